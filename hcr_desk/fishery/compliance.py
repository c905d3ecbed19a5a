"""Effort against the notice that was in force when it was fished."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum

from hcr_desk.fishery.allocation import Portion
from hcr_desk.fishery.limits import Status, open_days, whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.notice import Figures, Issued
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.trips import Record, totals_of


class Verdict(StrEnum):
    WITHIN = "within"
    BREACH = "breach"
    INCOMPLETE = "incomplete"  # within the limit so far, with returns still to come
    LATE_NOTICE = "late_notice"  # over the limit, but not by days known to be fished after the notice
    NO_NOTICE = "no_notice"


@dataclass(frozen=True)
class Judgement:
    month: Month
    used_days: float
    allowed_days: int | None  # by the notice; with no notice in force, by the rule as it stands today
    notice: Issued | None
    verdict: Verdict
    excused_days: float = 0  # not known to be fished after a late notice

    @property
    def over_days(self) -> float:
        return 0 if self.allowed_days is None else max(0, self.used_days - self.excused_days - self.allowed_days)


def judge(month: Month, standing: Standing, notices: Sequence[Issued], records: Sequence[Record]) -> Judgement:
    """`records` must hold the month's trips."""
    used = standing.used_days.get(month, 0)
    binding = _in_force(month, notices)
    if not binding:
        limit = standing.limits.get(month)
        by_rule = whole_days(open_days(month, limit.quarter, standing.used_days)) if limit else None
        return Judgement(month, used, by_rule, None, Verdict.NO_NOTICE)
    # A cut made during the month cannot condemn days fished before it, so each version answers for its own days.
    verdicts = []
    for position, notice in enumerate(binding):
        lenient = max(reversed(binding[position:]), key=lambda issued: _allowed(issued, standing.used_days))
        allowed, start = _allowed(lenient, standing.used_days), _start(notice)
        own = (record.trip for record in records if record.trip.month == month and not record.repeat)
        judged = used if start == month.first_day else sum(trip.days_between(start, month.last_day) for trip in own)
        if judged > allowed:
            return Judgement(month, used, allowed, lenient, Verdict.BREACH, used - judged)
        verdicts.append(Judgement(month, used, allowed, lenient, Verdict.LATE_NOTICE, used - judged))
    first = verdicts[0]
    if used > (first.allowed_days or 0):
        return first
    return replace(first, verdict=Verdict.WITHIN if standing.tally_of(month).complete else Verdict.INCOMPLETE)


def _allowed(notice: Issued, used_days: Mapping[Month, float]) -> int:
    return whole_days(open_days(notice.month, notice.figures.quarter, used_days))


def _start(notice: Issued) -> date:
    """A notice issued after its month's first day binds from the next day."""
    day, first_day = notice.issued_at.date(), notice.month.first_day
    return first_day if day <= first_day else day + timedelta(1)


def _in_force(month: Month, notices: Sequence[Issued]) -> list[Issued]:
    """The version in force on the month's first day, then any issued during the month."""
    own = [notice for notice in notices if notice.month == month and _start(notice) <= month.last_day]
    return own[max(0, sum(_start(notice) == month.first_day for notice in own) - 1) :]


def _closed_spans(notices: Sequence[Issued]) -> Iterator[tuple[date, date]]:
    for month in {notice.month for notice in notices if notice.figures.status is Status.CLOSED}:
        binding = _in_force(month, notices)
        ends = [*(_start(later) - timedelta(1) for later in binding[1:]), month.last_day]
        for notice, end in zip(binding, ends, strict=False):
            if notice.figures.status is Status.CLOSED:
                yield _start(notice), end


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
    records: Sequence[Record], settings: Settings, notices: Sequence[Issued], first_day: date, last_day: date
) -> list[tuple[Record, int, bool]]:
    """Each trip at sea in a closure between the two days, its days there, and whether that is a closed season."""
    spans = [(max(start, first_day), min(end, last_day)) for start, end in _closed_spans(notices)]
    found = []
    for record in records:
        trip = record.trip
        if trip.departed and not record.repeat:
            in_season = settings.closed_days(max(trip.departed, first_day), min(trip.returned, last_day))
            in_month = sum(trip.days_between(*span) for span in spans)
            if in_season or in_month:
                found.append((record, max(in_season, in_month), in_season >= in_month))
    return found


def allocation_use(figures: Figures, records: Sequence[Record], settings: Settings) -> list[tuple[Portion | None, int]]:
    """Days used by each holder in the allocated period; None stands for vessels with no allocation."""
    period = figures.allocated_months
    uses = use_by_vessel([record for record in records if record.trip.month in period], settings)
    aliases, days = settings.vessel_aliases(), {name_key(use.vessel): use.days for use in uses}
    used: list[tuple[Portion | None, int]] = [
        (portion, sum(days.pop(aliases.get(key, key), 0) for key in map(name_key, portion.vessels)))
        for portion in figures.portions
    ]
    return used + ([(None, sum(days.values()))] if days else [])
