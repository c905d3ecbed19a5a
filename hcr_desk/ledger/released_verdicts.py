"""The verdicts that formats 1 and 2 gave, kept only so that an upgrade can say which of them it corrects.

There a raised figure counted from the start whenever it came, the newest notice restated earlier months, a holder was
its name, and a closed season held whenever it was entered.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import Act, Notice, Transfer
from hcr_desk.fishery.books import Books, Use
from hcr_desk.fishery.holders import Holder, Roll
from hcr_desk.fishery.judging import Used, tidy
from hcr_desk.fishery.limits import Status, whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.ownership import Ownership
from hcr_desk.fishery.terms import Terms
from hcr_desk.fishery.verdict_changes import BreachDays, Verdicts, changes_between, verdicts_of


class _ReleasedTerms(Terms):
    """Its notices are all those of the quarter so far, oldest first."""

    def own_notice(self, month: Month) -> Notice | None:
        return next((notice for notice in reversed(self.notices) if notice.month == month), None)

    def deciding(self, month: Month) -> Notice:
        return next((one for one in reversed(self.notices) if one.figures.allowance(month).status), self.notices[-1])

    @cached_property
    def pool_shares(self) -> Counter[Holder]:
        pooled = [one for one in self.quarter if not one.restricted]
        return self.divided(whole_days(math.fsum(one.days for one in pooled)), pooled)

    @cached_property
    def own_limit(self) -> tuple[float, Counter[Holder]] | None:
        """The month's limit and its shares, which only its own notice gave."""
        own = self.own_notice(self.month)
        if own is None or not (allowance := own.figures.allowance(self.month)).restricted:
            return None
        return allowance.days, self.divided(whole_days(allowance.days), [allowance])

    def allowed(self, holder: Holder | None, moved: Counter[Month], used: Used) -> int:
        left, limit = self.fleet.quarter_days, self.own_limit[0] if self.own_limit else math.inf
        restricted = dict(self.fleet.restricted_days)
        if holder:
            restricted = {month: shares[holder] + moved[month] for month, shares in self.month_shares.items()}
            left = self.pool_shares[holder] + sum(own[holder] for own in self.month_shares.values()) + moved.total()
            limit = min(limit, self.own_limit[1][holder] + moved[self.month]) if self.own_limit else limit
        left -= sum(max(used.get(one, 0), restricted.get(one, 0)) for one in self.month.quarter if one < self.month)
        return whole_days(max(0, min(left, limit)))


@dataclass
class _ReleasedMonth:
    books: Books
    month: Month
    acts: Sequence[Act]  # those that bore on it, by date

    def __post_init__(self) -> None:
        self.terms: list[_ReleasedTerms | None] = [None]  # before the first act, and after each
        for act in self.acts:
            last = self.terms[-1]
            notices = (*(last.notices if last else ()), act) if isinstance(act, Notice) else ()
            self.terms.append(_ReleasedTerms(self.month, notices, Roll()) if notices else last)
        self.final = self.terms[sum(act.day <= self.month.last_day for act in self.acts)]
        self.is_in_season = self.books.standing.settings.is_closed_throughout(self.month)

    def _cap(self, terms: _ReleasedTerms | None, holder: Holder | None, moved: Counter[Month], used: Used) -> float:
        if self.is_in_season:
            return 0
        if terms is None or (holder and not (self.final and terms.level is self.final.level is holder.level)):
            return math.inf
        return terms.allowed(holder, moved, used)

    def over_days(self, holder: Holder | None, uses: Sequence[Use]) -> float:
        """`uses` are the holder's in the quarter."""
        used: dict[Month, float] = defaultdict(float)
        moved, caps = Counter[Month](), list[float]()
        for use in uses:
            used[use.month] += use.days
        for act, terms in zip((None, *self.acts), self.terms, strict=True):
            if holder and isinstance(act, Transfer):
                moved[act.month] += act.days_for(holder)
            is_as_before = caps and isinstance(act, Transfer) and holder not in (act.giver, act.receiver)
            caps.append(caps[-1] if is_as_before else self._cap(terms, holder, moved, used))
        running, over, final = 0.0, 0.0, self._cap(self.final, holder, moved, used)
        for use in (use for use in uses if use.month == self.month):
            running += use.days
            if running > final:
                cap = max(final, *caps[sum(act.day < use.sailed for act in self.acts) :])
                over += max(0, min(use.days, running - cap))
        return tidy(over)

    @cached_property
    def _closed_from(self) -> date | None:
        first_day = None
        for notice in (act for act in self.acts if isinstance(act, Notice) and act.month == self.month):
            first_day = (first_day or notice.binds_from) if notice.figures.status is Status.CLOSED else None
        return first_day

    def closure_days(self, use: Use) -> float:
        if self.is_in_season or (self._closed_from and use.sailed >= self._closed_from):
            return use.days_in(self.month)
        last_day = min(use.trip.returned, self.month.last_day) if use.trip else date.min
        return self.books.standing.settings.closed_days(max(use.sailed, self.month.first_day), last_day)

    def verdicts(self) -> Verdicts:
        """The days over and the days in a closure, of the fleet and of each holder."""
        settings = self.books.standing.settings
        ownership = Ownership(settings, Roll(), (self.final and self.final.level) or settings.allocation.level)
        own: dict[Holder | None, list[Use]] = {}
        closed: dict[Holder | None, float] = {}
        for use in (use for one in self.month.quarter for use in self.books.uses.get(one, ())):
            for who in {None, ownership.holder(use.trip, use.processor_id)}:
                own.setdefault(who, []).append(use)
        for use in self.books.at_sea_in(self.month):
            for who in {None, ownership.holder(use.trip, use.processor_id)} if (days := self.closure_days(use)) else ():
                closed[who] = closed.get(who, 0) + days
        return {
            who: BreachDays(self.over_days(who, own.get(who, ())), tidy(closed.get(who, 0))) for who in {*own, *closed}
        }


def corrections(as_released: Books, books: Books, released: Sequence[Act]) -> Iterator[str]:
    """A sentence for each verdict that was another in the old format. `released` are its notices and transfers."""
    dated = sorted((act for act in released if act.day <= books.standing.today), key=lambda act: act.day)
    for month in books.months:
        quarter = [act for act in dated if act.month in month.quarter and isinstance(act, Notice | Transfer)]
        acts = [act for act in quarter if isinstance(act, Notice) or act.month <= month or act.day <= month.last_day]
        verdicts = verdicts_of(account_of(books, month)).items()
        now = {who and Roll().called(who.company, who.licence): days for who, days in verdicts}
        yield from map(str, changes_between(month, _ReleasedMonth(as_released, month, acts).verdicts(), now))
