"""What is in force today, and what the officer must be alerted to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta

from assessment_core.language import tr
from hcr_desk.desk.accounts import as_the_rule_gives, books_of
from hcr_desk.desk.overview import Overview
from hcr_desk.fishery.account import Account, Verdict
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import Breach
from hcr_desk.fishery.cases import Case, CaseState
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import counted, listed
from hcr_desk.ledger.store import Store
from hcr_desk.reports.findings import overhang_sentence
from hcr_desk.reports.wording import window_wording

NEAR_DAYS = 31
_MOST_NAMED = 4


@dataclass(frozen=True)
class Today:
    account: Account
    newest: Account | None  # of the newest limit, issued or not
    breaches: dict[Month, str]  # those with an open case, newest first
    cautions: list[str]
    season: str  # the sentence for a closed season that is on today


def today_of(store: Store, view: Overview) -> Today:
    now, limit = Month.of(view.standing.today), view.standing.newest_limit
    books = books_of(store, view, [now, *([limit.month] if limit else [])])
    account = account_of(books, now)
    open_cases: dict[Month, list[Case]] = {}
    for case in (case for case in reversed(view.cases) if case.state is CaseState.OPEN):
        open_cases.setdefault(case.month, []).insert(0, case)
    return Today(
        account=account,
        newest=as_the_rule_gives(books, view, limit.month) if limit else None,
        breaches={month: breach_sentence(month, cases) for month, cases in open_cases.items()},
        cautions=[*_closures_near(view), *running_out(account)],
        season=season_now(view),
    )


def _faults(breach: Breach) -> str:
    faults = []
    if breach.over_days:
        faults.append(tr("is over by {days}", days=counted(breach.over_days, "day")))
    if breach.closure_days:
        faults.append(tr("spent {days} at sea in a closure", days=counted(breach.closure_days, "day")))
    return listed(faults)


def breach_sentence(month: Month, cases: Sequence[Case]) -> str:
    parts = [tr("the fleet {faults}", faults=_faults(case.breach)) for case in cases if case.holder is None]
    holders = [(case.holder, case.breach) for case in cases if case.holder]
    if len(holders) == 1:
        parts.append(f"{holders[0][0].name} {_faults(holders[0][1])}")
    elif holders:
        parts.append(tr("{names} are in breach", names=listed((holder.name for holder, _ in holders), most=4)))
    return tr("Breach in {month}: {breaches}.", month=month.name, breaches="; ".join(parts))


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


def season_now(view: Overview) -> str:
    today = view.standing.today
    ends = [season.last_day for season in view.settings.closed_seasons if season.first_day <= today <= season.last_day]
    return tr("The closed season is on: no fishing up to and including {day}.", day=day_name(max(ends))) if ends else ""


def _closures_near(view: Overview) -> Iterator[str]:
    today = view.standing.today
    for season in sorted(view.settings.closed_seasons, key=lambda season: season.first_day):
        if today < season.first_day <= today + timedelta(NEAR_DAYS):
            wait = counted((season.first_day - today).days, "day")
            yield tr(
                "The closed season starts in {days}: {first} to {last}.",
                days=wait,
                first=day_name(season.first_day),
                last=day_name(season.last_day),
            )
    notice = view.latest_notices.get(Month.of(today) + 1)
    if notice and notice.figures.status is Status.CLOSED:
        yield tr(
            "Notice {number} closes the fishery from {day}.", number=notice.number, day=day_name(notice.month.first_day)
        )
