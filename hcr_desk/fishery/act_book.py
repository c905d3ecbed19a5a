"""The book of the ministry's acts, and the look-ups that everything else makes in it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import count
from typing import TypeVar

from hcr_desk.fishery.acts import Act, Issued, Lost, Notice, Outcome, PaperNotice, SeasonOrder
from hcr_desk.fishery.holders import Roll
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key

A = TypeVar("A", bound=Act)


def in_turn(versions: Sequence[A]) -> list[tuple[date, A]]:
    """Acts that each replace the last, in their true order, each with the day on which it counts as made.

    The order of recording holds whatever the clock said, so none counts as later than the one that replaced it.
    Only a paper notice takes its place by its own date.
    """
    dated, replaced_on = [], date.max
    for act in reversed(versions):
        dated.append((day := min(act.day, replaced_on), act))
        if not isinstance(act, PaperNotice):
            replaced_on = day
    dated.reverse()
    return sorted(dated, key=lambda pair: pair[0])


def _quarters_touched(act: Act) -> set[Month]:
    """The first month of each."""
    if isinstance(act, SeasonOrder):
        return {month.quarter[0] for month in act.month.through(Month.of(act.last_day))}
    return {act.month.quarter[0]}


@dataclass(frozen=True)
class ActBook:
    acts: tuple[Act, ...] = ()  # in the order of their recording
    roll: Roll = field(default_factory=Roll)

    def all_of(self, kind: type[A]) -> list[A]:
        return [act for act in self.acts if isinstance(act, kind)]

    def with_act(self, act: Act) -> "ActBook":
        return replace(self, acts=(*self.acts, act))

    @cached_property
    def by_quarter(self) -> dict[Month, list[Act]]:
        """Under each quarter's first month, the acts that bear on it. A case's outcomes go where any is paid back."""
        paid_in: dict[str, set[Month]] = {}
        for outcome in self.all_of(Outcome):
            if outcome.pay_back:
                paid_in.setdefault(outcome.case, set()).add(outcome.pay_back.month.quarter[0])
        found: dict[Month, list[Act]] = {}
        for act in self.acts:
            for first in _quarters_touched(act) | (paid_in.get(act.case, set()) if isinstance(act, Outcome) else set()):
                found.setdefault(first, []).append(act)
        return found

    @cached_property
    def versions(self) -> dict[Month, list[tuple[date, Notice | Lost]]]:
        """Each month's notices, first to last, with the day on which each counts as made."""
        found: dict[Month, list[Notice | Lost]] = {}
        for act in self.acts:
            if isinstance(act, Notice | Lost):
                found.setdefault(act.month, []).append(act)
        return {month: in_turn(found[month]) for month in sorted(found)}

    def last_issued(self, month: Month) -> Notice | Lost | None:
        return self.versions[month][-1][1] if month in self.versions else None

    def latest_in(self, quarter: Sequence[Month]) -> tuple[Notice, ...]:
        """The last word on each month that has one."""
        known = ([one for _, one in self.versions.get(month, ()) if isinstance(one, Notice)] for month in quarter)
        return tuple(own[-1] for own in known if own)

    @cached_property
    def seasons(self) -> list[SeasonOrder]:
        """The orders that have not been lifted."""
        lifted = {order.lifts for order in self.all_of(SeasonOrder)}
        return [order for order in self.all_of(SeasonOrder) if not order.lifts and order.number not in lifted]

    @cached_property
    def _by_number(self) -> dict[str, Act]:
        return {number_key(act.number): act for act in self.acts}

    def numbered(self, number: str) -> Act | None:
        return self._by_number.get(number_key(number))

    def next_number(self, stem: str) -> str:
        """The first of `stem`1, `stem`2 and so on that is free."""
        return next(number for serial in count(1) if not self.numbered(number := f"{stem}{serial}"))

    def next_notice(self, month: Month) -> tuple[str, int]:
        """The number of the month's next notice, and which amendment that is."""
        if month not in self.versions:
            return f"HCR-{month}", 0
        highest = max((one.amendment for _, one in self.versions[month] if isinstance(one, Issued)), default=0)
        return next((number, n) for n in count(highest + 1) if not self.numbered(number := f"HCR-{month}-A{n}"))


def number_key(number: str) -> str:
    """The same for two ways of writing a number. Its groups of digits stay apart, so 1/12 is not 11/2."""
    groups = "".join(letter if letter.isalnum() else " " for letter in number).split()
    return " ".join(map(name_key, groups))
