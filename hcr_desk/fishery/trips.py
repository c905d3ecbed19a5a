"""Trips, and the rule that one trip is effort once however often it is reported."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key

# Seabob trawlers carry ice for a week or two.
LONG_TRIP_DAYS, IMPOSSIBLE_TRIP_DAYS = 21, 366

Voyage = tuple[str, date | None, date]  # vessel key, departure, return


@dataclass(frozen=True, slots=True)
class Part:
    """One weight of a trip and the row it came from."""

    sheet: str
    row: int
    grade: str
    catch_kg: float


@dataclass(frozen=True, slots=True)
class Trip:
    vessel: str
    reference: str  # the processor's own trip number, if any
    departed: date | None  # None for a landing with no effort behind it
    returned: date
    catch_kg: float
    sheet: str
    row: int
    parts: tuple[Part, ...] = ()  # empty for one ungraded row

    @property
    def days(self) -> int:
        return days_at_sea(self.departed, self.returned) if self.departed else 0

    @property
    def month(self) -> Month:
        return Month.of(self.returned)

    def days_between(self, first_day: date, last_day: date) -> int:
        return max(0, days_at_sea(max(self.departed, first_day), min(self.returned, last_day))) if self.departed else 0

    def voyage(self, aliases: Mapping[str, str]) -> Voyage:
        key = name_key(self.vessel)
        return aliases.get(key, key), self.departed, self.returned


@dataclass(frozen=True, slots=True)
class Landing:
    """A trip as one processor reported it in one import."""

    trip: Trip
    processor_id: int | None
    import_id: int
    id: int = 0  # of the stored trip
    replaces: tuple[int, ...] = ()  # the stored trips that it was sent again to change

    @property
    def identity(self) -> tuple[object, ...]:
        """The same for one stored trip, whether or not its grades were loaded."""
        trip = self.trip
        return self.import_id, self.processor_id, trip.sheet, trip.row, trip.vessel, trip.returned, trip.catch_kg


@dataclass(frozen=True, slots=True)
class Repeat:
    """A landing whose days are already counted with another."""

    landing: Landing
    first: Landing
    same_catch: bool  # it was sent again, changed, or is within the whole fleet's landing, so its catch does not count

    @property
    def is_replaced(self) -> bool:
        return self.landing.id in self.first.replaces

    @property
    def is_within_fleet(self) -> bool:
        return self.first.processor_id is None and self.landing.processor_id is not None


def days_at_sea(departed: date, returned: date) -> int:
    return (returned - departed).days + 1


def repeats(landings: Sequence[Landing], aliases: Mapping[str, str]) -> list[Repeat]:
    """The landings that report a trip again. The totals do not depend on the order given."""
    groups: dict[Voyage, list[Landing]] = {}
    later = {key: landing for landing in landings for key in landing.replaces}
    replaced = [Repeat(landing, later[landing.id], True) for landing in landings if landing.id in later]
    for landing in landings:
        if landing.id not in later:
            groups.setdefault(landing.trip.voyage(aliases), []).append(landing)
    return replaced + [one for group in groups.values() if len(group) > 1 for one in _repeats_of_one_voyage(group)]


def _repeats_of_one_voyage(group: list[Landing]) -> list[Repeat]:
    group.sort(key=lambda entry: (entry.processor_id or 0, not entry.trip.reference, entry.import_id, entry.trip.row))
    by_sender: dict[int | None, list[Landing]] = {}
    for landing in group:
        by_sender.setdefault(landing.processor_id, []).append(landing)
    if fleet := by_sender.get(None):
        parts = (landing for landing in group if landing.processor_id is not None)
        return _of_one_sender(fleet)[1] + [Repeat(landing, fleet[0], True) for landing in parts]
    sorted_out = [_of_one_sender(own) for own in by_sender.values()]
    kept, *others = sorted((distinct for distinct, _ in sorted_out), key=len, reverse=True)
    shared = [Repeat(landing, kept[0], False) for own in others for landing in own]
    return [repeat for _, again in sorted_out for repeat in again] + shared


def _of_one_sender(landings: list[Landing]) -> tuple[list[Landing], list[Repeat]]:
    """The distinct trips, and the repeats. Only different trip numbers show that equal dates are different trips.

    Numbered landings come first. Earlier ones are filed by number and weight, so that many repeats stay quick.
    """
    distinct: dict[str, Landing] = {}
    earlier: dict[tuple[str, int], dict[object, Landing]] = {}
    found = []
    for landing in landings:
        trip, number, cents = landing.trip, landing.trip.reference, round(100 * landing.trip.catch_kg)
        if first := distinct.get(number) if number else next(iter(distinct.values()), None):
            alike = (other for near in (-1, 0, 1) for other in earlier.get((number, cents + near), {}).values())
            is_resent = any(
                other.import_id != landing.import_id and has_same_catch(other.trip, trip) for other in alike
            )
            found.append(Repeat(landing, first, is_resent))
        else:
            distinct[number] = landing
        for key in {number, ""}:
            kind = landing.import_id, trip.catch_kg, frozenset(part.grade for part in trip.parts)
            earlier.setdefault((key, cents), {})[kind] = landing
    return list(distinct.values()), found


def has_same_number(one: Trip, other: Trip) -> bool:
    return one.reference == other.reference or not one.reference or not other.reference


def has_same_catch(one: Trip, other: Trip) -> bool:
    grades = [{part.grade for part in trip.parts if part.grade} for trip in (one, other)]
    return abs(one.catch_kg - other.catch_kg) < 0.005 and (grades[0] == grades[1] or not all(grades))


@dataclass(frozen=True, slots=True)
class Record:
    """A stored trip with its origin, as lists and workbooks show it."""

    trip: Trip
    processor: str
    import_id: int
    file_name: str
    repeat: Repeat | None
    is_whole_fleets: bool = False  # if so, `processor` is in the language of the moment

    @property
    def counted_days(self) -> int:
        return 0 if self.repeat else self.trip.days

    @property
    def counted_kg(self) -> float:
        return 0.0 if self.repeat and self.repeat.same_catch else self.trip.catch_kg

    @property
    def remark(self) -> str:
        if self.repeat and self.repeat.is_replaced:
            return tr("Changed by import {import_id}; not counted", import_id=self.repeat.first.import_id)
        if self.repeat and self.repeat.is_within_fleet:
            return tr("Counted in the whole fleet's import {import_id}", import_id=self.repeat.first.import_id)
        if self.repeat:
            return tr("Sent twice; counted once") if self.repeat.same_catch else tr("Days counted with another landing")
        return "" if self.trip.departed else tr("No effort; outside the catch rate")


def totals_of(records: Sequence[Record]) -> tuple[int, int, float]:
    """Trips, days and kg, each counted once."""
    days = [record.counted_days for record in records]
    return sum(map(bool, days)), sum(days), math.fsum(record.counted_kg for record in records)
