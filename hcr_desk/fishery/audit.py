"""An auditor's two questions about a month: was its notice on time, and did effort stay within the rule?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from hcr_desk.fishery.account import Account, Verdict
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.deadlines import Calendar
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
        return max(0, (self.first_issued - self.issue_by).days) if self.first_issued else 0

    @property
    def on_time(self) -> Answer:
        return Answer.YES if self.first_issued and not self.days_late else Answer.NO

    @property
    def within_the_rule(self) -> Answer:
        if self.account.fleet.verdict in (Verdict.BREACH, Verdict.EXCUSED) or self.account.days_over_the_rule:
            return Answer.NO
        if self.account.unreported or self.account.rule_days is None:
            return Answer.UNKNOWN
        return Answer.YES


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
        if first_issued or issue_by < standing.today:
            audits.append(MonthAudit(account=account_of(books, month), first_issued=first_issued, issue_by=issue_by))
    return audits
