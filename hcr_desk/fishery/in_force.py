"""The fold over the book of acts: what was in force for a month, day by day."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import groupby

from hcr_desk.fishery.act_book import ActBook, in_turn
from hcr_desk.fishery.acts import Act, Notice, Outcome, PayBack, SeasonOrder, Transfer
from hcr_desk.fishery.holders import Holder, Roll
from hcr_desk.fishery.holdings import Holdings
from hcr_desk.fishery.limits import Grant, Status
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.terms import Terms


@dataclass(frozen=True)
class InForce:
    """The acts that stand for a month at the end of `day`. They bind the trips that sail after it."""

    month: Month
    day: date
    terms: Terms | None = None  # None before the quarter's first notice
    transfers: tuple[Transfer, ...] = ()
    pay_backs: tuple[PayBack, ...] = ()
    seasons: tuple[SeasonOrder, ...] = ()

    @cached_property
    def holdings(self) -> Holdings | None:
        return Holdings(self.terms, self.transfers, self.pay_backs) if self.terms else None

    def season_days(self, month: Month) -> frozenset[int]:
        """The ordinals of that month's days that lie in a closed season."""
        spans = ((max(one.first_day, month.first_day), min(one.last_day, month.last_day)) for one in self.seasons)
        return frozenset(day for first, last in spans for day in range(first.toordinal(), last.toordinal() + 1))

    def is_season_throughout(self, month: Month) -> bool:
        return len(self.season_days(month)) == month.last_day.day

    @cached_property
    def in_closed_season(self) -> bool:
        return self.is_season_throughout(self.month)

    @property
    def is_closed_by_notice(self) -> bool:
        return self.terms is not None and self.terms.allowance(self.month).status is Status.CLOSED

    def grant(self, holder: Holder | None) -> Grant | None:
        """The fleet's where `holder` is None. There is none where no act caps its days."""
        if self.in_closed_season:
            return Grant(month=self.month, quarter_days=0, restricted_days={self.month: 0})
        if self.terms is None or self.holdings is None or (holder and holder.level is not self.terms.level):
            return None
        return self.holdings.grant(holder)


@dataclass(frozen=True)
class Timeline:
    states: tuple[InForce, ...]  # from before the first act, and then one for each day with an act

    @cached_property
    def _days(self) -> list[date]:
        return [state.day for state in self.states]

    def binding(self, sailed: date) -> InForce:
        """What bound a trip that sailed on that day."""
        return self.states[max(0, bisect_left(self._days, sailed) - 1)]

    @property
    def at_month_end(self) -> InForce:
        """Or today, while the month runs. No later act changes it."""
        return self.states[bisect_right(self._days, self.states[0].month.last_day) - 1]

    @property
    def newest(self) -> InForce:
        return self.states[-1]


def timeline_of(book: ActBook, month: Month, today: date) -> Timeline:
    """A day's acts are taken together, so one that is replaced or undone that day never counts."""
    states = [InForce(month, date.min)]
    notices: dict[Month, Notice] = {}
    transfers: list[Transfer] = []
    pay_backs: dict[str, PayBack | None] = {}  # by case
    seasons: dict[str, SeasonOrder] = {}
    dated = sorted((pair for pair in _dated_acts(book, month) if pair[0] <= today), key=lambda pair: pair[0])
    for day, pairs in groupby(dated, key=lambda pair: pair[0]):
        terms, acts = states[-1].terms, [act for _, act in pairs]
        for act in acts:
            match act:
                case Notice():
                    notices[act.month] = act
                case Transfer():
                    transfers.append(replace(act, giver=book.roll.now(act.giver), receiver=book.roll.now(act.receiver)))
                case Outcome():
                    pay_backs[act.case] = _pay_back_in(month, act, book.roll)
                case SeasonOrder(lifts=""):
                    seasons[act.number] = act
                case SeasonOrder():
                    seasons.pop(act.lifts, None)
        if any(isinstance(act, Notice) for act in acts):
            terms = Terms(month, tuple(notices[one] for one in sorted(notices)), book.roll)
        owed = tuple(filter(None, pay_backs.values()))
        state = InForce(month, day, terms, tuple(transfers), owed, tuple(seasons.values()))
        states = [state] if day == date.min else [*states, state]
    return Timeline(tuple(states))


def _pay_back_in(month: Month, outcome: Outcome, roll: Roll) -> PayBack | None:
    owed = outcome.pay_back
    if owed is None or owed.month not in month.quarter:
        return None
    return replace(owed, holder=owed.holder and roll.now(owed.holder))


def _dated_acts(book: ActBook, month: Month) -> Iterator[tuple[date, Act]]:
    """The acts that bear on the month, each with the day on which it counts as made."""
    for other in month.quarter:
        yield from book.versions.get(other, ())
    outcomes: dict[str, list[Outcome]] = {}
    declared: dict[str, date] = {}
    has_notice = False
    for act in book.by_quarter.get(month.quarter[0], ()):
        match act:
            case Notice():
                has_notice = True
            # Days for a later month leave the quarter's pool at once, but never reach back into a month that is over.
            case Transfer() if act.month <= month or act.day <= month.last_day:
                yield act.day, act
            case Outcome():
                outcomes.setdefault(act.case, []).append(act)
            case SeasonOrder():
                # Until the quarter has a notice, its seasons are part of the fishery's past, and count from the start.
                day = max(act.declared_on or act.day, declared.get(act.lifts, date.min)) if has_notice else date.min
                declared[act.number] = day
                yield day, act
    for versions in outcomes.values():
        yield from in_turn(versions)
