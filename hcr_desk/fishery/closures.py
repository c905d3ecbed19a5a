"""Days at sea in a closed season, or in a month that a notice closed."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from hcr_desk.fishery.books import Books, Use
from hcr_desk.fishery.in_force import InForce, Timeline
from hcr_desk.fishery.months import Month


@dataclass(frozen=True)
class Closure:
    use: Use
    days: float
    in_season: bool  # else some of them are only in a closed month


def closed_from(books: Books, month: Month) -> date | None:
    """The day from which a departure breaks the month's closure. None unless it was closed at its end."""
    timeline, first_day = books.timeline(month), None
    for state in (state for state in timeline.states if state.day <= month.last_day):
        first_day = (first_day or state.day + timedelta(1)) if state.is_closed_by_notice else None
    return first_day


def closures_in(books: Books, timeline: Timeline, final: InForce) -> Iterator[Closure]:
    """By the calendar, whichever month a trip returned in. A day must be closed both when it sailed and in `final`."""
    month = final.month
    closed_days = final.season_days(month)
    if not closed_days and not final.is_closed_by_notice:
        return
    for use in books.at_sea_in(month):
        bound_by = timeline.binding(use.sailed)
        both = closed_days & bound_by.season_days(month)
        if use.trip:
            in_season: float = len(both.intersection(range(use.sailed.toordinal(), use.trip.returned.toordinal() + 1)))
        else:
            # A total has no dates, so its days are known to be in a closure only when the whole month is.
            in_season = use.days if len(both) == month.last_day.day else 0
        days = use.days_in(month) if final.is_closed_by_notice and bound_by.is_closed_by_notice else in_season
        if days:
            yield Closure(use, days, days == in_season)
