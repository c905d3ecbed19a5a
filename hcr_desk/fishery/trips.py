"""Trips, and the rule that one trip is effort once however often it is reported."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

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
    same_catch: bool  # the same processor sent the same weight again, or changed it, so this catch does not count

    @property
    def is_replaced(self) -> bool:
        return self.landing.id in self.first.replaces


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
    # Only different trip numbers from one processor show that equal dates are different trips.
    group.sort(key=lambda entry: (entry.processor_id or 0, not entry.trip.reference, entry.import_id, entry.trip.row))
    distinct: dict[int | None, list[Landing]] = {}
    found: list[Repeat] = []
    for position, landing in enumerate(group):
        own = distinct.setdefault(landing.processor_id, [])
        first = next((other for other in own if has_same_number(other.trip, landing.trip)), None)
        if first is None:
            own.append(landing)
        else:
            found.append(Repeat(landing, first, any(_resent(other, landing) for other in group[:position])))
    kept, *others = sorted(distinct.values(), key=len, reverse=True)
    return found + [Repeat(landing, kept[0], False) for own in others for landing in own]


def has_same_number(one: Trip, other: Trip) -> bool:
    return one.reference == other.reference or not one.reference or not other.reference


def has_same_catch(one: Trip, other: Trip) -> bool:
    grades = [{part.grade for part in trip.parts if part.grade} for trip in (one, other)]
    return abs(one.catch_kg - other.catch_kg) < 0.005 and (grades[0] == grades[1] or not all(grades))


def _resent(earlier: Landing, later: Landing) -> bool:
    return (
        earlier.processor_id == later.processor_id
        and earlier.import_id != later.import_id
        and has_same_number(earlier.trip, later.trip)
        and has_same_catch(earlier.trip, later.trip)
    )


@dataclass(frozen=True, slots=True)
class Record:
    """A stored trip with its origin, as lists and workbooks show it."""

    trip: Trip
    processor: str
    import_id: int
    file_name: str
    repeat: Repeat | None

    @property
    def counted_days(self) -> int:
        return 0 if self.repeat else self.trip.days

    @property
    def counted_kg(self) -> float:
        return 0.0 if self.repeat and self.repeat.same_catch else self.trip.catch_kg

    @property
    def remark(self) -> str:
        if self.repeat and self.repeat.is_replaced:
            return f"Changed by import {self.repeat.first.import_id}; not counted"
        if self.repeat:
            return "Sent twice; counted once" if self.repeat.same_catch else "Days counted with another landing"
        return "" if self.trip.departed else "No effort; outside the catch rate"


def totals_of(records: Sequence[Record]) -> tuple[int, int, float]:
    """Trips, days and kg, each counted once."""
    days = [record.counted_days for record in records]
    return sum(map(bool, days)), sum(days), math.fsum(record.counted_kg for record in records)
