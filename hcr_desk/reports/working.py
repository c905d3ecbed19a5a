"""A limit's sums, with the real numbers in them. The window and the notice show the same."""

from collections.abc import Mapping

from hcr_desk.fishery.account import Account
from hcr_desk.fishery.index import Basis, IndexStep
from hcr_desk.fishery.limits import Limit
from hcr_desk.fishery.months import Month
from hcr_desk.reports.act_words import limit_words
from hcr_desk.reports.wording import Wording

_DECIMALS = 3


def index_working(step: IndexStep, say: Wording) -> list[tuple[str, str]]:
    tally, rule, month = step.tally, step.rule, say.month(step.month)
    rate = say.number(tally.catch_rate or 0, _DECIMALS)
    lines = []
    if tally.effort_days:
        catch = say.number(tally.rate_catch_kg, 1, exact=False)
        text = say("working.rate_sum", catch=catch, days=say.days(tally.effort_days), rate=rate)
        lines.append((say("working.rate", month=month), text))
    text = say(
        f"working.{Basis(step.basis)}",
        ma=say.number(rule.ma, 4, exact=False),
        rest=say.number(1 - rule.ma, 4, exact=False),
        rate=rate,
        previous=say.number(step.previous or 0, _DECIMALS),
        growth=say.number(1 + rule.recovery_percent / 100, 5, exact=False),
        index=say.number(step.index, _DECIMALS),
    )
    return [*lines, (say("working.index", month=month), text)]


def limit_working(limit: Limit, say: Wording, stated: Limit | None = None) -> list[tuple[str, str]]:
    """`stated` is the limit as its notice has it, where other notices or a departure make it differ from the rule's."""

    def number(value: float) -> str:
        return say.number(value, _DECIMALS)

    def days(value: float) -> str:
        return say("days", n=say.number(value, _DECIMALS, exact=False))

    rule, index, monthly = limit.parameters.rule, limit.step.index, limit.monthly_limit_days
    points = {"index": number(index), "trigger": number(rule.index_trigger), "limit": number(rule.index_limit)}
    place = "normal" if monthly is None else "between" if monthly and index > rule.index_limit else "below"
    lines = [*index_working(limit.step, say), (say("working.compared"), say(f"working.{place}", **points))]
    if monthly is not None:
        key = "slope" if monthly > rule.f_min_days else "floor"
        text = say(f"working.{key}", f_max=number(rule.f_max_days), days=days(monthly), **points)
        lines.append((say("working.monthly", month=say.month(limit.month)), text))
    if stated and not stated.allowance.is_like(limit.allowance):
        lines.append((say("working.departure"), limit_words(stated.allowance, say)))
    limit = stated or limit
    monthly = limit.monthly_limit_days
    terms = (
        say("working.term", days=say.number(part.days, _DECIMALS, exact=False), month=say.month(part.month, "LLL"))
        for part in limit.quarter
    )
    lines.append((say("working.quarter"), f"{' + '.join(terms)} = {days(limit.quarter_limit_days)}"))
    if limit.in_closed_season:
        return lines
    if limit.quarter[0].month == limit.step.month:
        text = say(
            "working.left_sum",
            limit=say.number(limit.quarter_limit_days, _DECIMALS, exact=False),
            charged=say.number(limit.charged_days, _DECIMALS, exact=False),
            month=say.month(limit.step.month, "LLLL"),
            left=days(limit.quarter_left_days),
        )
        text = _floored(text, limit.quarter_limit_days - limit.charged_days, say)
        lines.append((say("working.left", month=say.month(limit.step.month, "LLLL")), text))
    if (before := limit.shared_with) and 0 < limit.days_left < limit.quarter_left_days:
        names = {"before": say.month(before.month, "LLL"), "month": say.month(limit.month, "LLL")}
        caps = (say.number(cap, _DECIMALS, exact=False) for cap in (before.days, monthly or 0))
        lines.append((say("working.together", **names), f"{' + '.join(caps)} = {days(limit.days_left)}"))
    return lines


def allowed_working(account: Account, used_days: Mapping[Month, float], say: Wording) -> list[tuple[str, str]]:
    """From the quarter's limit down to the figure to obey."""

    def number(value: float) -> str:
        return say.number(value, _DECIMALS, exact=False)

    allowed = account.fleet.allowed_days
    if allowed is None:
        return []
    title = say("working.allowed", month=say.month(account.month, "LLLL"))
    grant = account.in_force.grant(None)
    if account.in_closed_season or grant is None:
        return [(title, say("working.season", days=say.days(allowed)))]
    charges = [
        say("working.term", days=number(days), month=say.month(month, "LLL"))
        for month, days in grant.charges(used_days).items()
    ]

    def less_paid_back(sum_: str, days: int) -> str:
        return f"{sum_} − {say('working.paid_back', days=number(days))}" if days else sum_

    left = less_paid_back(" − ".join([number(grant.quarter_days), *charges]), grant.still_to_pay_back)
    if grant.month_limit_days is not None:
        monthly = less_paid_back(number(grant.month_limit_days), grant.paid_back_days.get(account.month, 0))
        left = say("working.lesser", monthly=monthly, quarter=left)
    return [(title, _floored(say("working.gives", sum=left, days=say.days(allowed)), grant.net_days(used_days), say))]


def _floored(text: str, days: float, say: Wording) -> str:
    """Without a word, a sum that is held at 0 looks wrong."""
    return say("working.never_under", sum=text) if round(days, _DECIMALS) < 0 else text


def provisional_sentence(step: IndexStep, say: Wording) -> str:
    gaps = (
        say(
            "notice.gap",
            names=say.listed(gap.missing),
            month=say.month(gap.month),
            reasons="; ".join(dict.fromkeys(gap.reasons)),
        )
        for gap in step.gaps
    )
    return say("notice.provisional", gaps=say.listed(gaps))
