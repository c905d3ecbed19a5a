"""What the officer should know about a month's account, besides its figures."""

from collections.abc import Iterator

from assessment_core.language import tr
from hcr_desk.fishery.account import Account, Verdict
from hcr_desk.fishery.names import counted, listed
from hcr_desk.reports.findings import overhang_sentence
from hcr_desk.reports.wording import window_wording

_MOST_NAMED = 4


def running_out(account: Account) -> Iterator[str]:
    fleet = account.fleet
    if fleet.verdict is Verdict.EXCUSED:
        beyond = counted(fleet.excused_days, "day")
        yield tr(
            "The fleet is {days} over what is now allowed, by trips that were lawful when they sailed.", days=beyond
        )
    elif fleet.nearly_spent and not fleet.over_days:
        left = counted(fleet.left_days or 0, "day")
        yield tr(
            "The fleet has used {percent}% of its days, and has {days} left.",
            percent=int(100 * (fleet.share_used or 0)),
            days=left,
        )
    yield from (overhang_sentence(one, account.month, window_wording()) for one in account.overhangs[:_MOST_NAMED])
    yield from unpaid_sentences(account)
    for holder, own in account.holders.items():
        if own.overdrawn_days:
            yield tr(
                "{holder} gave away {days} that it turns out not to have. Transfer them back, or the other "
                "holders bear them.",
                holder=holder.name,
                days=counted(own.overdrawn_days, "day"),
            )
    low = {holder.name: own for holder, own in account.holders.items() if own.nearly_spent and not own.over_days}
    if names := [name for name, own in low.items() if not own.left_days]:
        yield tr("No days are left to {names}.", names=listed(names, most=4))
    if names := [name for name, own in low.items() if own.left_days]:
        yield tr("80% or more of the allocation is used by {names}.", names=listed(names, most=4))


def unpaid_sentences(account: Account) -> Iterator[str]:
    holdings = account.in_force.holdings
    for holder, days in holdings.unpaid_days.items() if holdings else ():
        yield tr(
            "{holder} holds too few days in {quarter} for its pay-back, and {days} of it cannot be taken. Record "
            "another outcome in its case.",
            holder=holder.full_name,
            quarter=account.month.quarter_name,
            days=counted(days, "day"),
        )


def unassigned_sentence(account: Account) -> str:
    days = counted(account.unassigned_days, "day")
    return tr(
        "Some days at sea belong to no holder: {days} in {month}. They count for the fleet, and for "
        "nobody's allocation. Give each vessel a company, or tie its processor to one.",
        days=days,
        month=account.month.name,
    )
