"""Works out who has how many days left, and whether a limit was broken. docs/account.md gives the reasons."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from hcr_desk.fishery.account import Account, Balance, Line, Stage, Verdict
from hcr_desk.fishery.allocation import apportion
from hcr_desk.fishery.books import Books, Use
from hcr_desk.fishery.closures import Closure, closures_in
from hcr_desk.fishery.holders import Holder, Ownership, Transfer
from hcr_desk.fishery.limits import Grant, open_days, whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import Issued
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.terms import Terms


@dataclass(frozen=True)
class _State:
    """The notices and transfers on record at one moment."""

    day: date  # it binds the trips that sail after this
    terms: Terms | None
    transfers: tuple[Transfer, ...] = ()


@dataclass(frozen=True)
class _Judge:
    """Does the same sum for the fleet, where `holder` is None, and for each holder."""

    month: Month
    history: list[_State]  # from before the first notice
    final: _State
    in_closed_season: bool
    complete: bool

    def grant(self, state: _State, holder: Holder | None) -> Grant | None:
        if self.in_closed_season:
            return Grant(month=self.month, quarter_days=0, restricted_days={}, month_limit_days=0)
        if state.terms is None:
            return None
        if holder is None:
            return state.terms.fleet
        allocated = state.terms.level and self.final.terms and state.terms.level is self.final.terms.level
        return state.terms.grant(holder, state.transfers) if allocated else None

    def allowed(self, state: _State, holder: Holder | None, used_days: Mapping[Month, float]) -> int | None:
        grant = self.grant(state, holder)
        return whole_days(grant.open_days(used_days)) if grant else None

    def over_days(self, holder: Holder | None, uses: Sequence[Use], used_days: Mapping[Month, float]) -> list[float]:
        """For each use, the part that takes the running sum past what was allowed when it sailed."""
        allowed = [self.allowed(state, holder, used_days) for state in (*self.history, self.final)]
        caps = [math.inf if days is None else days for days in allowed]
        # A raised cap counts from the start, so each cap is the highest of itself and those that followed.
        caps = [max(caps[at:]) for at in range(len(self.history))]
        at, running, found = 0, 0.0, []
        for use in uses:
            while at + 1 < len(self.history) and self.history[at + 1].day < use.sailed:
                at += 1
            running += use.days
            found.append(_tidy(min(use.days, running - caps[at])) if running > caps[at] else 0)
        return found

    def balance(
        self, holder: Holder | None, used_days: Mapping[Month, float], over_days: float, closure_days: float
    ) -> Balance:
        used, allowed = _tidy(used_days.get(self.month, 0)), self.allowed(self.final, holder, used_days)
        excused = 0 if allowed is None else _tidy(max(0, used - allowed - over_days))
        if over_days or closure_days:
            verdict = Verdict.BREACH
        elif allowed is None:
            verdict = Verdict.NO_NOTICE
        elif excused:
            verdict = Verdict.EXCUSED
        else:
            verdict = Verdict.WITHIN if self.complete else Verdict.INCOMPLETE
        before, after = self.grant(replace(self.final, transfers=()), holder), self.grant(self.final, holder)
        return Balance(
            allocated_days=before.nominal_days if before else None,
            transfer_days=after.nominal_days - before.nominal_days if before and after else 0,
            allowed_days=allowed,
            used_days=used,
            left_days=None if allowed is None else whole_days(max(0, allowed - used)),
            over_days=_tidy(over_days),
            excused_days=excused,
            closure_days=_tidy(closure_days),
            verdict=verdict,
            figure_days=allowed,
            short_days=max(0, -whole_days(after.net_days(used_days))) if after and not self.in_closed_season else 0,
        )


def account_of(books: Books, month: Month, *, late_too: bool = False) -> Account:
    """With `late_too`, notices issued after the month ended count as well: that is what their papers print."""
    assert month in books.months, f"the trips of {month} are not loaded"
    standing = books.standing
    unreported = standing.unreported(month)
    history = _history(books, month)
    issued_by = standing.today if late_too else min(standing.today, month.last_day)
    terms = next(state.terms for state in reversed(history) if state.day <= issued_by)
    final = _State(standing.today, terms, history[-1].transfers)
    judge = _Judge(month, history, final, standing.settings.is_closed_throughout(month), not unreported)
    uses, closures = books.uses.get(month, []), list(closures_in(books, month))
    fleet_over = judge.over_days(None, uses, standing.used_days)
    fleet = judge.balance(None, standing.used_days, sum(fleet_over), sum(closure.days for closure in closures))
    ownership = Ownership(standing.settings, (terms and terms.level) or standing.settings.allocation.level)
    holders, holder_over = _holders(books, judge, ownership, closures)
    lines = _lines(month, uses, fleet_over, holder_over, closures, ownership)
    first_day, last_day = _period(standing, month, terms)
    return Account(
        month=month,
        terms=terms,
        in_closed_season=judge.in_closed_season,
        seasons=standing.settings.seasons_between(month.first_day, last_day),
        fleet=fleet,
        holders=_within_fleet(_with_fleet_over(holders, lines), fleet),
        lines=lines,
        stages=_stages(judge, standing, uses),
        transfers=final.transfers,
        unreported=unreported,
        first_day=first_day,
        last_day=last_day,
        rule_days=_by_rule(standing, month),
    )


def _tidy(days: float) -> float:
    """Monthly totals may hold fractions, and a floating-point crumb must not be a breach."""
    rounded = round(float(days), 6)
    return int(rounded) if rounded.is_integer() else rounded


def _history(books: Books, month: Month) -> list[_State]:
    """The state before the quarter's first notice, and after each notice and transfer up to today."""
    events: list[tuple[date, int, Issued | Transfer]] = [
        (notice.issued_on, notice.event_id, notice) for notice in books.notices if notice.month in month.quarter
    ]
    events += [(one.day, one.event_id, one) for one in books.transfers if one.bears_on(month)]
    history = [_State(date.min, None)]
    for day, _, event in sorted(events, key=lambda event: event[:2]):
        if day > books.standing.today:
            break
        last = history[-1]
        if isinstance(event, Transfer):
            history.append(_State(day, last.terms, (*last.transfers, event)))
        else:
            earlier = last.terms.notices if last.terms else ()
            history.append(_State(day, Terms(month, (*earlier, event)), last.transfers))
    return history


def _holders(
    books: Books, judge: _Judge, ownership: Ownership, closures: Sequence[Closure]
) -> tuple[dict[Holder, Balance], dict[int, float]]:
    """Each holder's balance, and by the `id` of each use, the days that took its holder over."""
    month, terms = judge.month, judge.final.terms
    named = [*(terms.holders if terms else ())]
    named += [holder for transfer in judge.final.transfers for holder in (transfer.giver, transfer.receiver)]
    used: dict[Holder, dict[Month, float]] = {holder: {} for holder in named}
    own_uses: dict[Holder, list[Use]] = {}
    for other in month.quarter[0].through(month):
        for use in books.uses.get(other, ()):
            if holder := ownership.holder(use.trip, use.processor_id):
                days = used.setdefault(holder, {})
                days[other] = days.get(other, 0) + use.days
                if other == month:
                    own_uses.setdefault(holder, []).append(use)
    closed: dict[Holder, float] = {}
    for closure in closures:
        if holder := ownership.holder(closure.use.trip, closure.use.processor_id):
            closed[holder] = closed.get(holder, 0) + closure.days
            used.setdefault(holder, {})
    balances: dict[Holder, Balance] = {}
    over_by_use: dict[int, float] = {}
    for holder in sorted(used):
        uses = own_uses.get(holder, [])
        over = judge.over_days(holder, uses, used[holder])
        over_by_use.update(zip(map(id, uses), over, strict=True))
        balances[holder] = judge.balance(holder, used[holder], sum(over), closed.get(holder, 0))
    return balances, over_by_use


def _with_fleet_over(holders: dict[Holder, Balance], lines: Sequence[Line]) -> dict[Holder, Balance]:
    over: dict[Holder | None, float] = {}
    for line in lines:
        if line.over_days:
            over[line.holder] = over.get(line.holder, 0) + line.over_days
    return {holder: replace(own, fleet_over_days=_tidy(over.get(holder, 0))) for holder, own in holders.items()}


def _within_fleet(holders: dict[Holder, Balance], fleet: Balance) -> dict[Holder, Balance]:
    """No holder is promised a day that the fleet does not have."""
    if fleet.left_days is None or fleet.allowed_days is None:
        return holders
    own_left = [balance.left_days or 0 for balance in holders.values()]
    scaled = apportion(fleet.left_days, own_left) if sum(own_left) > fleet.left_days else own_left
    found = dict(holders)
    for (holder, balance), own, left in zip(holders.items(), own_left, scaled, strict=True):
        if balance.allowed_days is not None:
            figure = min(balance.allowed_days - (own - left), fleet.allowed_days)
            found[holder] = replace(balance, left_days=left, figure_days=figure)
    return found


def _lines(
    month: Month,
    uses: Sequence[Use],
    fleet_over: Sequence[float],
    holder_over: Mapping[int, float],
    closures: Sequence[Closure],
    ownership: Ownership,
) -> tuple[Line, ...]:
    closed = {id(closure.use): closure for closure in closures}

    def line(use: Use, used_days: float, over_days: float) -> Line:
        closure = closed.get(id(use))
        return Line(
            use,
            ownership.vessel_name(use.trip) if use.trip else "",
            ownership.holder(use.trip, use.processor_id),
            used_days,
            over_days,
            holder_over.get(id(use), 0),
            closure.days if closure else 0,
            closure.in_season if closure else False,
        )

    counted = (line(use, use.days, over) for use, over in zip(uses, fleet_over, strict=True))
    return (*counted, *(line(closure.use, 0, 0) for closure in closures if closure.use.month != month))


def _stages(judge: _Judge, standing: Standing, uses: Sequence[Use]) -> tuple[Stage, ...]:
    """The notices that the month's figures rest on, and the others that set a cap for any of its trips."""
    month, governing = judge.month, judge.final.terms.governing if judge.final.terms else ()
    first_sailing = min([month.first_day, *(use.sailed for use in uses[:1])])
    stages: list[Stage] = []
    for before, state in pairwise(judge.history):
        if state.terms is None or state.terms is before.terms:
            continue
        notice, allowed = state.terms.notices[-1], judge.allowed(state, None, standing.used_days) or 0
        if state.day > month.last_day:
            matters = bool(stages) and allowed > stages[-1].allowed_days
        else:
            matters = not stages or allowed != stages[-1].allowed_days or notice.month == month
        if matters or notice in governing:
            if state.day < first_sailing:
                stages = [stage for stage in stages if stage.notice in governing]
            stages.append(Stage(notice, allowed))
    return tuple(stages)


def _period(standing: Standing, month: Month, terms: Terms | None) -> tuple[date, date]:
    """A month with no limit of its own draws on one pool with its neighbours."""

    def is_open(other: Month) -> bool:
        return other in month.quarter and not standing.settings.is_closed_throughout(other)

    if terms is None or terms.fleet.month_limit_days is not None or not is_open(month):
        return month.first_day, month.last_day
    first = month
    # The days of an earlier month are in the figure for as long as none of them has been taken off.
    while is_open(before := first - 1) and before not in terms.fleet.restricted_days:
        if standing.used_days.get(before) or standing.tally_of(before).complete:
            break
        first = before
    if month.last_day < standing.today:
        return first.first_day, month.last_day  # what it left over is now in a later month's figure
    last = max(entry.month if entry.days and is_open(entry.month) else month for entry in terms.quarter)
    return first.first_day, max(month, last).last_day


def _by_rule(standing: Standing, month: Month) -> int | None:
    limit = standing.limits.get(month)
    if limit is None:
        return None
    return 0 if limit.in_closed_season else whole_days(open_days(month, limit.quarter, standing.used_days))
