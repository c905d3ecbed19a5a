"""Each month's catch and effort, and whether everyone has reported it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.trips import Repeat, Trip


@dataclass(frozen=True, kw_only=True, slots=True)
class Entry:
    """What one import adds to one month."""

    month: Month
    processor_id: int | None = None  # None for totals of the whole fleet
    declared: bool = True  # False for landings outside the months that the file reports
    nil: bool = False
    trips: int | None = None  # None where a total came without a trip count
    effort_days: float = 0
    catch_kg: float = 0.0
    rate_catch_kg: float = 0.0  # the part of the catch that has effort behind it
    sheet: str = ""
    row: int | None = None  # set for a monthly total; trips carry their own rows
    id: int = 0
    import_id: int = 0


@dataclass(frozen=True)
class Waiver:
    """The officer's decision to go on without a return."""

    month: Month
    processor_id: int
    reason: str


@dataclass(frozen=True, kw_only=True)
class Tally:
    month: Month
    ended: bool
    missing: tuple[str, ...]
    reasons: tuple[str, ...]  # filled only when every missing return is waived
    rested: bool  # it is known that nobody fished
    trips: int | None
    effort_days: float
    catch_kg: float
    rate_catch_kg: float

    @property
    def complete(self) -> bool:
        return self.ended and not self.missing

    @property
    def usable(self) -> bool:
        return self.complete or (self.ended and bool(self.reasons))

    @property
    def catch_rate(self) -> float | None:
        return self.rate_catch_kg / self.effort_days if self.effort_days else None


def entry_of(month: Month, trips: Sequence[Trip], *, declared: bool) -> Entry:
    fished = [trip for trip in trips if trip.departed]
    return Entry(
        month=month,
        declared=declared,
        trips=len(fished),
        effort_days=sum(trip.days for trip in fished),
        catch_kg=math.fsum(trip.catch_kg for trip in trips),
        rate_catch_kg=math.fsum(trip.catch_kg for trip in fished),
    )


def deduction(repeat: Repeat) -> Entry:
    """The negative entry that undoes a repeat's double counting."""
    trip = repeat.landing.trip
    catch_kg = -trip.catch_kg if repeat.same_catch else 0.0
    return Entry(
        month=trip.month,
        processor_id=repeat.landing.processor_id,
        declared=False,
        trips=-1 if trip.departed else 0,
        effort_days=-trip.days,
        catch_kg=catch_kg,
        rate_catch_kg=catch_kg if trip.departed else 0.0,
    )


def tally_months(entries: Iterable[Entry], waivers: Sequence[Waiver], settings: Settings, today: date) -> list[Tally]:
    """One tally for every month from the first with data to the last."""
    by_month: dict[Month, list[Entry]] = {}
    for entry in entries:
        by_month.setdefault(entry.month, []).append(entry)
    if not by_month:
        return []
    last = max([*by_month, *(waiver.month for waiver in waivers)])
    while (last + 1).last_day < today and settings.is_closed_throughout(last + 1):
        last += 1
    return [tally(month, by_month.get(month, []), waivers, settings, today) for month in min(by_month).through(last)]


def tally(month: Month, entries: Sequence[Entry], waivers: Sequence[Waiver], settings: Settings, today: date) -> Tally:
    effort_days = math.fsum(entry.effort_days for entry in entries)
    catch_kg = math.fsum(entry.catch_kg for entry in entries)
    idle = not effort_days and not catch_kg
    closed = idle and settings.is_closed_throughout(month)
    reported = {entry.processor_id for entry in entries if entry.declared}
    nil = {entry.processor_id for entry in entries if entry.nil}
    active = [processor for processor in settings.processors if processor.is_active(month)]
    missing = [] if closed or None in reported else [p for p in active if p.id not in reported]
    reasons = {waiver.processor_id: waiver.reason for waiver in waivers if waiver.month == month}
    counts = [entry.trips for entry in entries]
    return Tally(
        month=month,
        ended=month.last_day < today,
        missing=tuple(processor.name for processor in missing),
        reasons=tuple(reasons[p.id] for p in missing) if all(p.id in reasons for p in missing) else (),
        rested=closed or (idle and bool(nil) and (None in nil or all(p.id in nil for p in active))),
        trips=None if None in counts else sum(count or 0 for count in counts),
        effort_days=int(effort_days) if effort_days.is_integer() else effort_days,
        catch_kg=catch_kg,
        rate_catch_kg=math.fsum(entry.rate_catch_kg for entry in entries),
    )
