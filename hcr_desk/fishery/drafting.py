"""The figures of a month's next notice: the rule's, joined to what the book of acts has already settled."""

import math
from dataclasses import dataclass, replace

from assessment_core.language import tr
from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import Issued, Notice
from hcr_desk.fishery.allocation import Method, Portion, allocate, apportion
from hcr_desk.fishery.holders import Holder, Roll
from hcr_desk.fishery.limits import Allowance, Limit, Status, whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import Figures, Ruling, figures_of
from hcr_desk.fishery.parameters import in_force
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.terms import Terms

_MOST_TIMES_NORMAL = 10  # a larger limit is a slip of the hand


@dataclass(frozen=True)
class Shares:
    """How a notice shares its days out."""

    method: Method = Method.NONE
    portions: tuple[Portion, ...] = ()


def allowance_of(month: Month, days: int | None, settings: Settings) -> Allowance:
    """A figure that the ministry chose. With None, the month has no limit of its own."""
    normal_days = in_force(settings.parameters, month).rule.f_max_days
    if days is not None and not 0 <= days <= _MOST_TIMES_NORMAL * normal_days:
        words = {"normal": whole_days(normal_days), "most": whole_days(_MOST_TIMES_NORMAL * normal_days)}
        raise Refusal(tr("A normal month has {normal:,} days. Give a limit from 0 to {most:,}.", **words))
    if days is None:
        return Allowance(month, normal_days, Status.NORMAL)
    return Allowance(month, days, Status.REDUCED if days else Status.CLOSED)


def _as_notified(book: ActBook, own: Allowance, unsettled: tuple[Allowance, ...]) -> tuple[Allowance, ...]:
    """The quarter with `own` in it. Its other months stay as notices gave them, or else are as in `unsettled`."""
    notices = book.latest_in(own.month.quarter)
    terms = Terms(own.month, notices, book.roll) if notices else None

    def chosen(default: Allowance) -> Allowance:
        if default.month == own.month:
            return own
        is_settled = terms and (terms.allowance(default.month).status or terms.notices[-1].month > own.month)
        return terms.allowance(default.month) if terms and is_settled else default

    return tuple(map(chosen, unsettled))


def _with_quarter(limit: Limit, quarter: tuple[Allowance, ...]) -> Limit:
    own = next(allowance for allowance in quarter if allowance.month == limit.month)
    assert own.status
    return replace(limit, status=own.status, monthly_limit_days=own.days if own.restricted else None, quarter=quarter)


def stated_limit(limit: Limit, book: ActBook, departure: Allowance | None = None) -> Limit:
    """The rule's limit as a notice would state it today."""
    if before := book.latest_in([limit.month - 1]):
        limit = replace(limit, previous_status=before[0].figures.status)
    return _with_quarter(limit, _as_notified(book, departure or limit.allowance, limit.quarter))


def on_todays_data(notice: Issued, limit: Limit, settings: Settings) -> Figures:
    """The notice's figures worked out again. What it took from other notices, or from a departure, stays."""
    kept = [one for one in notice.figures.quarter if one.status and (one.month != notice.month or notice.departure)]
    quarter = {one.month: one for one in (*limit.quarter, *kept)}
    return figures_of(_with_quarter(limit, tuple(quarter.values())), settings)


def paper_ruling(own: Allowance, book: ActBook, settings: Settings) -> tuple[Ruling, Method]:
    """What a paper notice says. Nobody knows that it limited any other month, so it is not taken to."""
    unlimited = tuple(replace(allowance_of(one, None, settings), status=None) for one in own.month.quarter)
    quarter = _as_notified(book, own, unlimited)
    shares = shares_for(own.month, quarter, book, settings)
    return Ruling(month=own.month, quarter=quarter, portions=shares.portions), shares.method


def shares_for(
    month: Month, quarter: tuple[Allowance, ...], book: ActBook, settings: Settings, *, afresh: bool = False
) -> Shares:
    """An amendment keeps its notice's shares, unless the allocation has been changed or `afresh` is asked for."""
    own = [one for one in quarter if one.month == month and one.restricted]
    days = whole_days(math.fsum(one.days for one in own or [one for one in quarter if not one.restricted]))
    amended = next(iter(book.latest_in([month])), None)
    if amended and amended.figures.portions and not afresh and not allocation_has_changed(amended, book, settings):
        return _repeated(amended, days, book.roll)
    try:
        return _by_settings(month, days, book, settings)
    except Refusal:
        if days:
            raise
        return Shares()  # a fault in the register must never hold up a closure


def _by_settings(month: Month, days: int, book: ActBook, settings: Settings) -> Shares:
    """At the level of the quarter's first notice. Set shares for the other level must wait for the next quarter."""
    allocation = settings.allocation
    earlier = [notice for notice in book.latest_in(month.quarter) if notice.figures.portions]
    level = (earlier[0].figures.level if earlier else None) or allocation.level
    if allocation.method is Method.SHARES and level is not allocation.level:
        return _repeated(next((one for one in earlier if one.month == month), earlier[-1]), days, book.roll)
    portions = allocate(replace(allocation, level=level), settings.vessels, month, days)
    named = (replace(one, holder_id=book.roll.called(one.company, one.licence).id) for one in portions)
    return Shares(allocation.method, tuple(named))


def _repeated(notice: Notice, days: int, roll: Roll) -> Shares:
    """The notice's shares of another number of days, under the holders' present names."""
    portions = notice.figures.portions
    given = apportion(days, [portion.share for portion in portions])
    holders = (roll.now(Holder.of(portion)) for portion in portions)
    repeated = (
        replace(portion, company=holder.company, licence=holder.licence, days=own)
        for portion, holder, own in zip(portions, holders, given, strict=True)
    )
    return Shares(notice.method, tuple(repeated))


def share_of_each(portions: tuple[Portion, ...], roll: Roll) -> dict[Holder, float]:
    found: dict[Holder, float] = {}
    for portion in portions:
        holder = roll.now(Holder.of(portion))
        found[holder] = found.get(holder, 0) + portion.share
    return {holder: round(share, 9) for holder, share in found.items()}


def shares_would_differ(notice: Notice, book: ActBook, settings: Settings) -> bool:
    """Whether today's settings and register would share the notice's days otherwise. New names are no difference."""
    try:
        now = _by_settings(notice.month, 0, book, settings)
    except Refusal:
        return False
    return share_of_each(now.portions, book.roll) != share_of_each(notice.figures.portions, book.roll)


def allocation_has_changed(notice: Notice, book: ActBook, settings: Settings) -> bool:
    """Whether the officer has chosen another method, or other set shares. Vessels that come and go are no choice."""
    method = settings.allocation.method
    return (method is not notice.method or method is Method.SHARES) and shares_would_differ(notice, book, settings)
