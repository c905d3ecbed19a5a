"""Cases: each breach, from the day it was found to what the ministry did about it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from hcr_desk.fishery.account import Account, Line
from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import Breach, BreachFound, CaseEntry, Outcome
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.judging import tidy
from hcr_desk.fishery.months import Month


class CaseState(StrEnum):
    """Scripts rely on these codes."""

    OPEN = "open"
    CLOSED = "closed"
    LAPSED = "lapsed"  # the breach is no longer found


@dataclass(frozen=True)
class Case:
    number: str
    month: Month
    holder: Holder | None  # as it is known today; None for the fleet
    entries: tuple[CaseEntry, ...]  # oldest first

    @property
    def first_found(self) -> Breach:
        return next(entry.breach for entry in self.entries if isinstance(entry, BreachFound))

    @property
    def last_found(self) -> BreachFound:
        return [entry for entry in self.entries if isinstance(entry, BreachFound)][-1]

    @property
    def breach(self) -> Breach:
        """As it stands, or as it stood before it lapsed."""
        return [one.breach for one in self.entries if isinstance(one, BreachFound) and one.breach.days][-1]

    @property
    def outcome(self) -> Outcome | None:
        return next((entry for entry in reversed(self.entries) if isinstance(entry, Outcome)), None)

    @property
    def state(self) -> CaseState:
        """A case opens again when its breach grows past the days that the outcome was decided on."""
        if not self.last_found.breach.days:
            return CaseState.LAPSED
        if self.outcome is None:
            return CaseState.OPEN
        decided_on = replace(self, entries=self.entries[: self.entries.index(self.outcome)]).breach
        return CaseState.OPEN if self.breach.days > decided_on.days else CaseState.CLOSED


def cases_in(book: ActBook) -> list[Case]:
    """By month, and then in the order of their opening."""
    entries: dict[str, list[CaseEntry]] = {}
    for entry in book.all_of(CaseEntry):
        entries.setdefault(entry.case, []).append(entry)
    cases = []
    for number, own in entries.items():
        if isinstance(opening := own[0], BreachFound):
            holder = opening.breach.holder
            cases.append(Case(number, opening.month, holder and book.roll.now(holder), tuple(own)))
    return sorted(cases, key=lambda case: case.month)


def lines_behind(account: Account, holder: Holder | None) -> list[Line]:
    """The trips and monthly totals that make up a holder's breach, or the fleet's."""
    if holder:
        return [
            line for line in account.lines if line.holder == holder and (line.holder_over_days or line.closure_days)
        ]
    is_own = not account.allocated
    return [line for line in account.lines if line.over_days or (line.closure_days and (is_own or not line.holder))]


def breaches_in(account: Account) -> Iterator[Breach]:
    """One for each holder in breach, and one for the fleet where it has days that no holder answers for."""
    holders = account.holders if account.allocated else {}
    days: dict[Holder | None, float] = {}
    for line in account.lines:
        days[line.holder] = days.get(line.holder, 0) + max(line.holder_over_days, line.closure_days)
    for holder, own in holders.items():
        if own.over_days or own.closure_days:
            figures = {"over_days": own.over_days, "closure_days": own.closure_days, "settled_days": own.settled_days}
            yield Breach(holder=holder, days=tidy(days[holder]), **figures)
    fleet = account.fleet
    over = tidy(max(0, fleet.over_days - sum(own.over_days for own in holders.values())))
    closure = tidy(fleet.closure_days - sum(own.closure_days for own in holders.values()))
    whole = max(over, closure) if holders else sum(max(line.over_days, line.closure_days) for line in account.lines)
    if whole:
        settled = min(over, fleet.settled_days)
        yield Breach(holder=None, days=tidy(whole), over_days=over, closure_days=closure, settled_days=settled)


def changes_to_cases(cases: list[Case], account: Account) -> Iterator[tuple[Case | None, Breach]]:
    """Each breach that is not on record as it now stands, with its case if it has one. `cases` are the month's."""
    now = {breach.holder: breach for breach in breaches_in(account)}
    for case in cases:
        breach = now.pop(case.holder, Breach(holder=case.holder))
        if breach != replace(case.last_found.breach, holder=case.holder):
            yield case, breach
    yield from ((None, breach) for breach in now.values())
