"""One trip that landed at two plants, whose clerks wrote dates a day apart."""

from collections.abc import Sequence
from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.desk.effects import trip_words
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.trips import Landing, Trip
from hcr_desk.returns.model.inquiry import Inquiry
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.questions import Scope


def with_shared_dates(
    trips: Sequence[Trip], sender: int, stored: Sequence[Landing], settings: Settings, inquiry: Inquiry
) -> list[Trip]:
    """A trip that the officer calls one with another plant's takes its dates, so that the days count once."""
    aliases = settings.vessel_aliases()
    by_return: dict[tuple[str, int], list[Landing]] = {}
    own = {landing.trip.voyage(aliases) for landing in stored if landing.processor_id == sender}
    for landing in (landing for landing in stored if landing.processor_id != sender):
        by_return.setdefault((landing.trip.voyage(aliases)[0], landing.trip.returned.toordinal()), []).append(landing)
    found = []
    for trip in trips:
        vessel, day = trip.voyage(aliases)[0], trip.returned.toordinal()
        near = [one for gap in (0, -1, 1) for one in by_return.get((vessel, day + gap), ()) if _is_near(one.trip, trip)]
        if near and not any(one.trip.voyage(aliases) == trip.voyage(aliases) for one in near):
            other = near[0]
            message = tr(
                "{vessel}, {trip}, is within a day of its trip at {processor}, {other_trip}. Is it one trip?",
                vessel=trip.vessel,
                trip=trip_words(trip),
                processor=settings.processor_name(other.processor_id),
                other_trip=trip_words(other.trip),
            )
            readings = {
                "one": tr("One trip, on the other plant's dates: both catches count"),
                "two": tr("They are two trips"),
            }
            problem = Problem(Code.SAME_TRIP, message, trip.sheet, trip.row, private=True)
            # A trip that is sent again was answered for the first time, which its dates on file show.
            is_known, is_one = trip.voyage(aliases) in own, other.trip.voyage(aliases) in own
            topic = f"{trip.vessel} {trip.returned}"
            if not is_known and (is_one or inquiry.choose(topic, problem, readings, scope=Scope.ROW) == "one"):
                message = tr(
                    "{vessel}, back on {day}, takes its dates at the other plant.",
                    vessel=trip.vessel,
                    day=day_name(trip.returned),
                )
                inquiry.notes.append(message)
                trip = replace(trip, departed=other.trip.departed, returned=other.trip.returned)
        found.append(trip)
    return found


def _is_near(one: Trip, other: Trip) -> bool:
    """Short trips a day apart may well follow one another."""
    if not (one.departed and other.departed) or abs((one.departed - other.departed).days) > 1:
        return False
    return min(one.returned, other.returned) > max(one.departed, other.departed) or (
        (one.departed, one.returned) == (other.departed, other.returned)
    )
