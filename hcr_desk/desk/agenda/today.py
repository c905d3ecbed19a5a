"""What is in force today, and what the officer must be alerted to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta

from assessment_core.language import tr
from hcr_desk.desk.notices.accounts import as_the_rule_gives
from hcr_desk.desk.notices.cautions import running_out
from hcr_desk.desk.overview import Overview, books_of
from hcr_desk.fishery.account import Account
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import Breach
from hcr_desk.fishery.cases import Case, CaseState
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import counted, listed
from hcr_desk.ledger.store import Store

NEAR_DAYS = 31


@dataclass(frozen=True)
class Today:
    account: Account
    newest: Account | None  # of the newest limit, issued or not
    breaches: dict[Month, str]  # those with an open case, newest first
    cautions: list[str]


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


def season_now(view: Overview) -> str:
    """The sentence for a closed season that is on today, or ''."""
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
