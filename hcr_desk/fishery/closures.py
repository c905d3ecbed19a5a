"""Days at sea in a closed season, or in a month that a notice closed."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from hcr_desk.fishery.books import Books, Use
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.months import Month


@dataclass(frozen=True)
class Closure:
    use: Use
    days: float
    in_season: bool  # else some of them are only in a closed month


def closed_from(books: Books, month: Month) -> date | None:
    """The day from which a departure breaks the month's closure. An amendment that reopens it counts from the start."""
    versions = [n for n in books.notices if n.month == month and n.issued_on <= books.standing.today]
    first_day = None
    for notice in sorted(versions, key=lambda notice: notice.amendment):
        first_day = (first_day or notice.binds_from) if notice.figures.status is Status.CLOSED else None
    return first_day


def closures_in(books: Books, month: Month) -> Iterator[Closure]:
    """By the calendar, whichever month a trip returned in."""
    settings, closed = books.standing.settings, closed_from(books, month)
    first_day, last_day = month.first_day, month.last_day
    if closed is None and not settings.closed_days(first_day, last_day):
        return
    for use in (use for other, uses in books.uses.items() if other >= month for use in uses):
        if use.sailed > last_day:
            continue
        if use.trip:
            at_sea: float = use.trip.days_between(first_day, last_day)
            in_season: float = settings.closed_days(max(use.sailed, first_day), min(use.trip.returned, last_day))
        else:
            # A total has no dates, so its days are known to be in a closure only when the whole month is.
            at_sea, in_season = use.days, use.days if settings.is_closed_throughout(month) else 0
        days = at_sea if closed and use.sailed >= closed else in_season
        if days:
            yield Closure(use, days, days == in_season)
