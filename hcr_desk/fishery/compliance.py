"""Effort against the notice that was in force when it was fished."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from hcr_desk.fishery.allocation import Portion
from hcr_desk.fishery.limits import Status, open_days, whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.notice import Figures, Issued
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.trips import Record, days_at_sea, totals_of


class Verdict(StrEnum):
    WITHIN = "within"
    BREACH = "breach"
    INCOMPLETE = "incomplete"  # within the limit so far, with returns still to come
    NO_NOTICE = "no_notice"


@dataclass(frozen=True)
class Judgement:
    month: Month
    used_days: float
    allowed_days: int | None  # by the notice; with no notice in force, by the rule as it stands today
    notice: Issued | None
    verdict: Verdict

    @property
    def over_days(self) -> float:
        return 0 if self.allowed_days is None else max(0, self.used_days - self.allowed_days)


def judge(month: Month, standing: Standing, notices: Sequence[Issued]) -> Judgement:
    used = standing.used_days.get(month, 0)
    binding = _in_force(month, notices)
    if not binding:
        limit = standing.limits.get(month)
        by_rule = whole_days(open_days(month, limit.quarter, standing.used_days)) if limit else None
        return Judgement(month, used, by_rule, None, Verdict.NO_NOTICE)
    # A cut made during the month cannot condemn days fished before it, so the most generous version counts.
    notice = max(reversed(binding), key=lambda issued: _allowed(issued, standing.used_days))
    allowed = _allowed(notice, standing.used_days)
    unbroken = Verdict.WITHIN if standing.tally_of(month).complete else Verdict.INCOMPLETE
    return Judgement(month, used, allowed, notice, Verdict.BREACH if used > allowed else unbroken)


def _allowed(notice: Issued, used_days: Mapping[Month, float]) -> int:
    return whole_days(open_days(notice.month, notice.figures.quarter, used_days))


def _in_force(month: Month, notices: Sequence[Issued]) -> list[Issued]:
    """The version in force on the month's first day, then any issued during the month."""
    own = [notice for notice in notices if notice.month == month and notice.issued_at.date() <= month.last_day]
    before = [notice for notice in own if notice.issued_at.date() <= month.first_day]
    return own[len(before) - 1 :] if before else []


@dataclass(frozen=True)
class VesselUse:
    vessel: str
    trips: int
    days: int
    catch_kg: float
    rate_catch_kg: float


def use_by_vessel(records: Sequence[Record], settings: Settings) -> list[VesselUse]:
    names = {key: vessel.name for vessel in settings.vessels for key in vessel.keys}
    groups: dict[str, list[Record]] = {}
    for record in records:
        groups.setdefault(names.setdefault(name_key(record.trip.vessel), record.trip.vessel), []).append(record)
    return [
        VesselUse(
            name,
            *totals_of(groups[name]),
            sum(record.counted_kg for record in groups[name] if record.trip.departed),
        )
        for name in sorted(groups, key=name_key)
    ]


def closure_trips(
    records: Sequence[Record], settings: Settings, notice: Issued | None
) -> list[tuple[Record, int, bool]]:
    """Each trip at sea in a closure, its days there, and whether that is a closed season or the notice's month."""
    closed = notice.month if notice and notice.figures.status is Status.CLOSED else None
    found = []
    for record in records:
        trip = record.trip
        if record.repeat or not trip.departed:
            continue
        if days := settings.closed_days(trip.departed, trip.returned):
            found.append((record, days, True))
        elif trip.month == closed:
            found.append((record, days_at_sea(max(trip.departed, trip.month.first_day), trip.returned), False))
    return found


def allocation_use(figures: Figures, records: Sequence[Record], settings: Settings) -> list[tuple[Portion | None, int]]:
    """Days used by each holder in the allocated period; None stands for vessels with no allocation."""
    period = figures.month.quarter if figures.monthly_limit_days is None else (figures.month,)
    uses = use_by_vessel([record for record in records if record.trip.month in period], settings)
    aliases, days = settings.vessel_aliases(), {name_key(use.vessel): use.days for use in uses}
    used: list[tuple[Portion | None, int]] = [
        (portion, sum(days.pop(aliases.get(key, key), 0) for key in map(name_key, portion.vessels)))
        for portion in figures.portions
    ]
    return used + ([(None, sum(days.values()))] if days else [])
