"""An auditor's two questions about a month: was its notice on time, and did effort stay within the rule?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from hcr_desk.fishery.account import Account
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.deadlines import Calendar, days_late
from hcr_desk.fishery.months import Month


class Answer(StrEnum):
    """The worst comes first."""

    NO = "no"
    UNKNOWN = "unknown"
    YES = "yes"


@dataclass(frozen=True, kw_only=True)
class MonthAudit:
    account: Account
    first_issued: date | None  # the day of the month's first notice
    issue_by: date  # by the deadlines that stood then

    @property
    def days_late(self) -> int:
        return days_late(self.issue_by, self.first_issued) if self.first_issued else 0

    @property
    def on_time(self) -> Answer:
        return Answer.YES if self.first_issued and not self.days_late else Answer.NO

    @property
    def within_the_rule(self) -> Answer:
        if self.account.is_over_its_notice or self.account.days_over_the_rule:
            return Answer.NO
        if self.account.unreported or self.account.rule_days is None:
            return Answer.UNKNOWN
        return Answer.YES


@dataclass(frozen=True)
class Compliance:
    """The answers to both questions over several months, as they stand on `today`."""

    months: Sequence[MonthAudit]
    today: date

    @property
    def issued_on_time(self) -> list[MonthAudit]:
        return [one for one in self.months if one.on_time is Answer.YES]

    @property
    def issued_late(self) -> list[MonthAudit]:
        return [one for one in self.months if one.days_late]

    @property
    def never_issued(self) -> list[MonthAudit]:
        return [one for one in self.months if one.first_issued is None]

    @property
    def on_time(self) -> Answer:
        return Answer.YES if all(one.on_time is Answer.YES for one in self.months) else Answer.NO

    @property
    def begun(self) -> list[MonthAudit]:
        """The months whose effort is judged. A notice can be judged before its month begins."""
        return [one for one in self.months if one.account.month.first_day <= self.today]

    def where_within_the_rule_is(self, answer: Answer) -> list[MonthAudit]:
        return [one for one in self.begun if one.within_the_rule is answer]

    @property
    def within_the_rule(self) -> Answer:
        """The worst month's answer, or UNKNOWN while no month has begun."""
        return next((answer for answer in Answer if self.where_within_the_rule_is(answer)), Answer.UNKNOWN)


def month_audits(
    books: Books, months: Iterable[Month], calendars: Sequence[tuple[Month | None, Calendar]]
) -> list[MonthAudit]:
    """Those of the months whose notice is issued or overdue.

    `calendars` holds each set of deadlines, with the month in which it was set, or None for the first.
    """
    standing, versions = books.standing, books.acts.versions
    first_limited = min([*standing.limits, *versions], default=None)
    audits = []
    for month in (month for month in months if first_limited and month >= first_limited):
        # A deadline counts only if it was set in an earlier month, so that moving it excuses nothing.
        issue_by = [calendar for since, calendar in calendars if since is None or since < month - 1][-1].issue_by(month)
        first_issued = versions[month][0][0] if month in versions else None
        if first_issued or days_late(issue_by, standing.today):
            audits.append(MonthAudit(account=account_of(books, month), first_issued=first_issued, issue_by=issue_by))
    return audits
