"""When returns are due, and by when a notice is to be issued."""

from dataclasses import dataclass
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal

LAST_DAY = 31  # stands for the last day of any month


@dataclass(frozen=True, kw_only=True)
class Calendar:
    """Days of the month that lies between a return's month and the month that it limits."""

    returns_due_day: int = 15
    issue_by_day: int = LAST_DAY  # a later notice cannot bind the first trips of its month

    def __post_init__(self) -> None:
        if not 1 <= self.returns_due_day <= self.issue_by_day <= LAST_DAY:
            raise Refusal(tr("Both days must be from 1 to 31, and the returns must be due no later than the notice."))

    def return_due(self, month: Month) -> date:
        return _day_in(month + 1, self.returns_due_day)

    def issue_by(self, month: Month) -> date:
        return _day_in(month - 1, self.issue_by_day)

    def days_overdue(self, month: Month, today: date) -> int:
        return days_late(self.return_due(month), today)


def days_late(deadline: date, day: date) -> int:
    """How long after its deadline a return or a notice is, on `day`. The deadline's own day is on time."""
    return max(0, (day - deadline).days)


def _day_in(month: Month, day: int) -> date:
    return date(month.year, month.number, min(day, month.last_day.day))
