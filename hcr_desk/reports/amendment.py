"""What an amendment changes: each figure as it was, and as it becomes."""

from hcr_desk.fishery.account import Account
from hcr_desk.fishery.notice import Figures
from hcr_desk.reports.findings import status_words
from hcr_desk.reports.wording import Wording

Version = tuple[Figures, Account]


def amended_rows(was: Version, becomes: Version, say: Wording) -> list[list[str]]:
    """The figure to obey, whether or not it changes, and then each other that does."""
    old, new = _printed(*was, say), _printed(*becomes, say)
    rows = [
        [say(f"amended.{name}"), old[name], new[name]] for name in old if name == "allowed" or old[name] != new[name]
    ]
    if _holders_days(was[1]) != _holders_days(becomes[1]) and becomes[1].allocated and becomes[1].fleet.allowed_days:
        rows.append([say("amended.allocation"), "", say("amended.see_annex")])
    return rows


def _holders_days(account: Account) -> dict[object, int | None]:
    return {holder: balance.figure_days for holder, balance in account.holders.items()}


def _printed(figures: Figures, account: Account, say: Wording) -> dict[str, str]:
    monthly, allowed = figures.monthly_limit_days, account.fleet.allowed_days
    seasons = [say("range", first=say.date(a, "d MMM"), last=say.date(b, "d MMM y")) for a, b in figures.closed_seasons]
    return {
        "allowed": "–" if allowed is None else say.days(allowed),
        "period": say.period(account.first_day, account.last_day),
        "status": status_words(account, say),
        "monthly": say("none") if monthly is None else say.days(monthly),
        "quarter": say.days(figures.quarter_limit_days),
        "index": say.number(figures.index, 3),
        "trigger": say.number(figures.index_trigger, 3),
        "cut_off": say.number(figures.index_limit, 3),
        "catch": say.number(figures.catch_kg),
        "effort": say.days(figures.effort_days),
        "season": say.listed(seasons) or say("none"),
    }
