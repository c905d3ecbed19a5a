"""Says whose breach a change would make, move or clear."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from assessment_core.language import tr
from hcr_desk.fishery.account import Account
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.holders import Holder, by_name
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.register import whole_fleet


class BreachDays(NamedTuple):
    over: float = 0
    closure: float = 0

    def __str__(self) -> str:
        faults = [tr("{days} over", days=counted(self.over, "day"))] if self.over else []
        faults += [tr("{days} in a closure", days=counted(self.closure, "day"))] if self.closure else []
        return ", ".join(faults) or tr("no breach")


Verdicts = Mapping[Holder | None, BreachDays]  # the fleet's is under None


@dataclass(frozen=True)
class VerdictChange:
    month: Month
    holder: Holder | None
    was: BreachDays
    becomes: BreachDays

    def __str__(self) -> str:
        return tr(
            "{month}, {holder}: was {before}, now {after}.",
            month=self.month.name,
            holder=self.holder.full_name if self.holder else whole_fleet(),
            before=str(self.was),
            after=str(self.becomes),
        )


def verdicts_of(account: Account) -> Verdicts:
    balances = [(None, account.fleet), *account.holders.items()]
    return {who: BreachDays(own.over_days, own.closure_days) for who, own in balances}


def changes_between(month: Month, was: Verdicts, now: Verdicts) -> Iterator[VerdictChange]:
    for who in (None, *by_name(filter(None, (*now, *was)))):
        if (before := was.get(who, BreachDays())) != (after := now.get(who, BreachDays())):
            yield VerdictChange(month, who, before, after)


def verdict_changes(before: Books, after: Books, months: Iterable[Month]) -> list[VerdictChange]:
    return [
        change
        for month in months
        for change in changes_between(month, *(verdicts_of(account_of(books, month)) for books in (before, after)))
    ]
