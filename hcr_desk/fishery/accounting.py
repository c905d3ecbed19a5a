"""Works out who has how many days left, and whether a limit was broken. docs/account.md gives the reasons."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from hcr_desk.fishery.account import Account, Balance, Line, Overhang, Stage
from hcr_desk.fishery.allocation import apportion
from hcr_desk.fishery.books import Books, Use
from hcr_desk.fishery.closures import Closure, closures_in
from hcr_desk.fishery.holders import Holder, by_name
from hcr_desk.fishery.in_force import InForce
from hcr_desk.fishery.judging import Judge, tidy
from hcr_desk.fishery.limits import open_days, whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.ownership import Ownership
from hcr_desk.fishery.standing import Standing


def account_of(books: Books, month: Month, *, late_too: bool = False) -> Account:
    """With `late_too`, acts made after the month ended count as well: that is what their papers print."""
    assert month in books.months, f"the trips of {month} are not loaded"
    standing, timeline = books.standing, books.timeline(month)
    final = timeline.newest if late_too else timeline.at_month_end
    judge, terms = Judge(standing, timeline, final), final.terms
    uses, closures = books.uses.get(month, []), list(closures_in(books, timeline, final))
    fleet, fleet_over = judge.balance(None, uses, standing.used_days, sum(closure.days for closure in closures))
    level = (terms and terms.level) or standing.settings.allocation.level
    ownership = Ownership(standing.settings, books.acts.roll, level, terms.portions(month) if terms else ())
    holders, holder_over = _holders(books, judge, ownership, closures)
    lines = _lines(month, uses, fleet_over, holder_over, closures, ownership)
    first_day, last_day = _period(standing, final)
    seasons = {(one.first_day, one.last_day) for one in final.seasons}
    return Account(
        month=month,
        in_force=final,
        seasons=tuple(sorted(span for span in seasons if span[0] <= last_day and span[1] >= month.first_day)),
        fleet=fleet,
        holders=_within_fleet(_with_fleet_over(holders, lines), fleet),
        lines=lines,
        stages=_stages(judge, uses),
        overhangs=_overhangs(books, final, [(None, fleet), *holders.items()], ownership),
        unreported=standing.unreported(month),
        first_day=first_day,
        last_day=last_day,
        rule_days=_by_rule(standing, month),
    )


def _named_in(state: InForce) -> list[Holder]:
    """The holders that the acts name."""
    if state.terms is None or state.holdings is None:
        return []
    parties = [holder for transfer in state.transfers for holder in (transfer.giver, transfer.receiver)]
    return [one for one in (*state.terms.holders, *parties, *state.holdings.debtors) if one.level is state.terms.level]


def _holders(
    books: Books, judge: Judge, ownership: Ownership, closures: Sequence[Closure]
) -> tuple[dict[Holder, Balance], dict[int, float]]:
    """Each holder's balance, and by the `id` of each use, the days that took its holder over."""
    month = judge.final.month
    used: dict[Holder, dict[Month, float]] = {holder: {} for holder in _named_in(judge.final)}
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
    for holder in by_name(used):
        uses = own_uses.get(holder, [])
        balances[holder], over = judge.balance(holder, uses, used[holder], closed.get(holder, 0))
        over_by_use.update(zip(map(id, uses), over, strict=True))
    return balances, over_by_use


def _with_fleet_over(holders: dict[Holder, Balance], lines: Sequence[Line]) -> dict[Holder, Balance]:
    over: dict[Holder | None, float] = {}
    for line in lines:
        if line.over_days:
            over[line.holder] = over.get(line.holder, 0) + line.over_days
    return {holder: replace(own, fleet_over_days=tidy(over.get(holder, 0))) for holder, own in holders.items()}


def _within_fleet(holders: dict[Holder, Balance], fleet: Balance) -> dict[Holder, Balance]:
    """No holder is promised a day that the fleet does not have."""
    if fleet.left_days is None or fleet.allowed_days is None:
        return holders
    by_id = sorted(holders, key=lambda holder: holder.id)
    own_left = [holders[holder].left_days or 0 for holder in by_id]
    scaled = apportion(fleet.left_days, own_left) if sum(own_left) > fleet.left_days else own_left
    found = dict(holders)
    for holder, own, left in zip(by_id, own_left, scaled, strict=True):
        if (allowed := holders[holder].allowed_days) is not None:
            figure = min(allowed - (own - left), fleet.allowed_days)
            found[holder] = replace(holders[holder], left_days=left, figure_days=figure)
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


def _overhangs(
    books: Books, final: InForce, balances: Sequence[tuple[Holder | None, Balance]], ownership: Ownership
) -> tuple[Overhang, ...]:
    """Whoever was at sea in a reduced month for more days than allowed, counting trips that landed after it."""
    month = final.month
    if not final.terms or not final.terms.fleet.month_limit_days or final.in_closed_season:
        return ()
    at_sea: dict[Holder | None, float] = defaultdict(float)
    later: dict[Holder | None, list[Line]] = {}
    for use in books.at_sea_in(month):
        holder = ownership.holder(use.trip, use.processor_id)
        for who in {None, holder}:
            at_sea[who] += use.days_in(month)
            if use.trip and use.month > month:
                later.setdefault(who, []).append(Line(use, ownership.vessel_name(use.trip), holder, 0, 0, 0, 0, False))
    return tuple(
        Overhang(who, tidy(at_sea[who]), own.allowed_days, tuple(later[who]))
        for who, own in balances
        if who in later and own.allowed_days is not None and at_sea[who] > own.allowed_days
    )


def _stages(judge: Judge, uses: Sequence[Use]) -> tuple[Stage, ...]:
    """The notices that the month's figures rest on, and the others that set a cap for any of its trips."""
    final, month = judge.final, judge.final.month
    governing = {notice.number for notice in final.terms.governing} if final.terms else set()
    first_sailing = min([month.first_day, *(use.sailed for use in uses[:1])])
    stages: list[Stage] = []
    for before, state in pairwise(judge.timeline.states):
        if state.terms is None or state.terms is before.terms or state.day > final.day:
            continue
        known = {notice.number for notice in before.terms.notices} if before.terms else set()
        allowed = judge.allowed(state, None, judge.standing.used_days) or 0
        for notice in (notice for notice in state.terms.notices if notice.number not in known):
            if not stages or allowed != stages[-1].allowed_days or notice.month == month or notice.number in governing:
                if state.day < first_sailing:
                    stages = [stage for stage in stages if stage.notice.number in governing]
                stages.append(Stage(notice, allowed))
    return tuple(stages)


def _period(standing: Standing, final: InForce) -> tuple[date, date]:
    """A month with no limit of its own draws on one pool with its neighbours."""
    month, terms = final.month, final.terms

    def is_open(other: Month) -> bool:
        return other in month.quarter and not final.is_season_throughout(other)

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
