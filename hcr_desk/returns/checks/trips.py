"""Checks a return's trips against each other, the register and what is already on file. All are warnings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date

from rapidfuzz import process
from rapidfuzz.distance import DamerauLevenshtein

from assessment_core.language import tr
from hcr_desk.fishery.matching import nearest_name
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import amount, counted, listed, name_key
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.trips import LONG_TRIP_DAYS, Landing, Repeat, Trip, has_same_catch
from hcr_desk.sheets.problems import Code, Problem, row_name

NEW = 2**62  # the import id of trips that are not stored yet; it sorts after every real one
USUAL_MONTHS = 3
MOST_LISTED = 3  # of trips sent again: more are told in one sentence


def _at(trip: Trip, code: Code, message: str, *, private: bool = False) -> Problem:
    return Problem(code, message, trip.sheet, trip.row, private=private)


def _dates(trip: Trip) -> str:
    return tr("{first} to {last}", first=day_name(trip.departed or trip.returned), last=day_name(trip.returned))


def single_trips(trips: Sequence[Trip], settings: Settings) -> Iterator[Problem]:
    for trip in trips:
        if trip.days > LONG_TRIP_DAYS:
            message = tr("{dates} is {days} days, which is long for a seabob trip.", dates=_dates(trip), days=trip.days)
            yield _at(trip, Code.LONG_TRIP, message)
    for trip, days in in_closed_season(trips, settings):
        message = tr(
            "{vessel} was at sea for {days} of a closed season.", vessel=trip.vessel, days=counted(days, "day")
        )
        yield _at(trip, Code.CLOSED_SEASON, message)


def in_closed_season(trips: Sequence[Trip], settings: Settings) -> Iterator[tuple[Trip, int]]:
    days: dict[tuple[date, date], int] = {}
    for trip in trips if settings.closed_seasons else ():
        if trip.departed:
            span = trip.departed, trip.returned
            if span not in days:
                days[span] = settings.closed_days(*span)
            if days[span]:
                yield trip, days[span]


def repeated(repeats: Sequence[Repeat], settings: Settings) -> Iterator[Problem]:
    fresh = [r for r in repeats if NEW in (r.landing.import_id, r.first.import_id) and not r.is_replaced]
    in_fleet = [r.landing.trip for r in fresh if _is_the_fleet_s(r) and r.landing.import_id == NEW]
    if len(in_fleet) > MOST_LISTED:
        message = tr(
            "{trips} from here on are already on file, unchanged. Each counts once.",
            trips=counted(len(in_fleet), "trip"),
        )
        yield _at(min(in_fleet, key=lambda trip: trip.row), Code.DUPLICATE_TRIP, message)
        fresh = [repeat for repeat in fresh if not _is_the_fleet_s(repeat)]
    for repeat in fresh:
        own, other = sorted((repeat.landing, repeat.first), key=lambda landing: landing.import_id != NEW)
        trip = own.trip
        voyage = {"vessel": trip.vessel, "dates": _dates(trip)}
        if repeat.is_within_fleet:
            message = tr(
                "The trip of {vessel}, {dates}, is also in {place}. It counts once, at the whole fleet's weight.",
                place=_origin(other, trip),
                **voyage,
            )
            yield _at(trip, Code.DUPLICATE_TRIP, message)
        elif own.processor_id != other.processor_id:
            message = tr(
                "The trip of {vessel}, {dates}, is also reported by {processor}, with {catch_kg} kg. "
                "Both catches count; the days count once.",
                processor=settings.processor_name(other.processor_id),
                catch_kg=amount(other.trip.catch_kg),
                **voyage,
            )
            yield _at(trip, Code.SHARED_TRIP, message, private=True)
        else:
            outcome = tr("It counts once.") if repeat.same_catch else tr("Both weights count; the days count once.")
            message = tr("The trip of {vessel}, {dates}, is also in {place}.", place=_origin(other, trip), **voyage)
            yield _at(trip, Code.DUPLICATE_TRIP, f"{message} {outcome}")


def _is_the_fleet_s(repeat: Repeat) -> bool:
    return repeat.is_within_fleet and has_same_catch(repeat.landing.trip, repeat.first.trip)


def _origin(landing: Landing, seen_from: Trip) -> str:
    if landing.import_id == NEW:
        return row_name(landing.trip.sheet, landing.trip.row, seen_from.sheet)
    place = row_name(landing.trip.sheet, landing.trip.row, "")
    return tr("import {import_id}, {place}", import_id=landing.import_id, place=place)


def overlaps(landings: Sequence[Landing], repeats: Sequence[Repeat], settings: Settings) -> Iterator[Problem]:
    """A warning for each new trip that overlaps another of its vessel. Leaving on the day of return is no overlap."""
    aliases, again = settings.vessel_aliases(), {id(repeat.landing) for repeat in repeats}
    by_vessel: dict[str, list[tuple[date, date, int]]] = {}
    for position, landing in enumerate(landings):
        vessel, departed, returned = landing.trip.voyage(aliases)
        if departed and id(landing) not in again:
            by_vessel.setdefault(vessel, []).append((departed, returned, position))
    for voyages in by_vessel.values():
        voyages.sort()
        latest = voyages[0]
        for voyage in voyages[1:]:
            if voyage[0] < latest[1] or voyage[:2] == latest[:2]:
                own, other = sorted((landings[voyage[2]], landings[latest[2]]), key=lambda x: x.import_id != NEW)
                if own.import_id == NEW:
                    message = tr(
                        "{vessel}, {dates}, overlaps its trip of {other_dates} in {place}. Both are counted.",
                        vessel=own.trip.vessel,
                        dates=_dates(own.trip),
                        other_dates=_dates(other.trip),
                        place=_origin(other, own.trip),
                    )
                    yield _at(own.trip, Code.OVERLAP, message, private=own.processor_id != other.processor_id)
            latest = voyage if voyage[1] >= latest[1] else latest


def unknown_vessels(trips: Sequence[Trip], settings: Settings, seen: Sequence[str]) -> dict[str, tuple[Trip, str]]:
    """Each unknown vessel's first trip, and the nearest known name. With no register, known means seen before."""
    known = {key: vessel.name for vessel in settings.vessels for key in vessel.keys}
    known = known or {name_key(name): name for name in seen} or _usual_names(trips)
    found: dict[str, tuple[Trip, str]] = {}
    for trip in trips if known else ():
        key = name_key(trip.vessel)
        if key not in known and key not in found:
            found[key] = trip, nearest_name(trip.vessel, known, 50)
    return {trip.vessel: (trip, nearest) for trip, nearest in found.values()}


def _usual_names(trips: Sequence[Trip]) -> dict[str, str]:
    """The names of a first file, without any that occurs once and is a letter away from one that occurs more."""
    names = {name_key(name): name for name in {trip.vessel for trip in trips}}
    counts = Counter(name_key(trip.vessel) for trip in trips)
    common = [key for key, count in counts.items() if count > 1 and key.isalpha()]

    def is_a_slip(key: str) -> bool:
        near = process.extract(key, common, scorer=DamerauLevenshtein.distance, score_cutoff=1)
        # A sister ship differs at the end, as in Gull I and Gull II.
        return len(key) > 5 and any(
            other[-1] == key[-1] and other[:-1] != key and key[:-1] != other for other, *_ in near
        )

    return {key: name for key, name in names.items() if counts[key] > 1 or not is_a_slip(key)}


def vessel_problems(
    trips: Sequence[Trip], unknown: dict[str, tuple[Trip, str]], settings: Settings
) -> Iterator[Problem]:
    for name, (trip, nearest) in unknown.items():
        message = tr("'{name}' is not a known vessel.", name=name)
        if nearest:
            message += " " + tr("The nearest known name is '{name}'.", name=nearest)
        yield _at(trip, Code.UNKNOWN_VESSEL, message)
    dated = {key: v for v in settings.vessels if v.active_from or v.active_to for key in v.keys}
    for trip in trips if dated else ():
        vessel = dated.get(name_key(trip.vessel))
        if vessel and not vessel.is_active(trip.month):
            del dated[name_key(trip.vessel)]
            message = tr("{vessel} is not registered as active in {month}.", vessel=vessel.name, month=trip.month.name)
            yield _at(trip, Code.INACTIVE, message)


def missing_vessels(own: Sequence[Trip], month: Month, settings: Settings) -> Iterator[Problem]:
    """Vessels that landed in each of the processor's last three fishing months, but not in this one."""
    aliases = settings.vessel_aliases()
    fleets: dict[Month, dict[str, str]] = {}
    for trip in own:
        fleets.setdefault(trip.month, {})[trip.voyage(aliases)[0]] = trip.vessel
    earlier = sorted(other for other in fleets if other < month)[-USUAL_MONTHS:]
    counts = Counter(key for other in earlier for key in fleets[other])
    retired = {name_key(vessel.name) for vessel in settings.vessels if not vessel.is_active(month)}
    gone = sorted(
        fleets[earlier[-1]][key]
        for key, count in counts.items()
        if count == USUAL_MONTHS and key not in retired and month in fleets and key not in fleets[month]
    )
    if gone:
        message = tr(
            "{vessels} landed in each of the last {count} fishing months, but not in {month}.",
            vessels=listed(gone),
            count=USUAL_MONTHS,
            month=month.name,
        )
        yield Problem(Code.VESSEL_MISSING, message)
