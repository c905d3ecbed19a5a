"""An auditor's two questions about a month: was its notice on time, and did effort stay within the rule?"""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from hcr_desk.fishery.account import Account, Verdict
from hcr_desk.fishery.notice import Issued, Lost


class Answer(StrEnum):
    """The worst comes first."""

    NO = "no"
    UNKNOWN = "unknown"
    YES = "yes"


@dataclass(frozen=True, kw_only=True)
class MonthAudit:
    account: Account
    first_notice: Issued | Lost | None
    issue_by: date  # by the deadlines that stood then

    @property
    def days_late(self) -> int:
        return max(0, (self.first_notice.issued_at.date() - self.issue_by).days) if self.first_notice else 0

    @property
    def on_time(self) -> Answer:
        return Answer.YES if self.first_notice and not self.days_late else Answer.NO

    @property
    def days_over_the_rule(self) -> float:
        """On today's data. Lawful fishing can pass it, under a notice that was late or has since proved too high."""
        rule_days = self.account.rule_days
        return 0 if rule_days is None else max(0, self.account.fleet.used_days - rule_days)

    @property
    def within_the_rule(self) -> Answer:
        fleet = self.account.fleet
        if fleet.verdict in (Verdict.BREACH, Verdict.EXCUSED) or self.days_over_the_rule:
            return Answer.NO
        if self.account.unreported or self.account.rule_days is None:
            return Answer.UNKNOWN
        return Answer.YES
