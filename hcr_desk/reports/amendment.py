"""What an amendment changes: each figure as it was, and as it becomes."""

import math

from hcr_desk.fishery.account import Account
from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.notice import Figures, Ruling
from hcr_desk.reports.findings import status_words
from hcr_desk.reports.wording import Wording

Version = tuple[Ruling, Account]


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


def _printed(figures: Ruling, account: Account, say: Wording) -> dict[str, str]:
    """A paper notice has only the first few."""
    own, allowed = figures.allowance(figures.month), account.fleet.allowed_days
    quarter = account.terms.quarter if account.terms else figures.quarter
    stated = {
        "allowed": "–" if allowed is None else say.days(allowed),
        "period": say.period(account.first_day, account.last_day),
        "status": status_words(account, say),
        "monthly": say.days(whole_days(own.days)) if own.restricted else say("none"),
        "quarter": say.days(whole_days(math.fsum(one.days for one in quarter))),
    }
    if not isinstance(figures, Figures):
        return stated
    seasons = [say("range", first=say.date(a, "d MMM"), last=say.date(b, "d MMM y")) for a, b in figures.closed_seasons]
    return stated | {
        "index": say.number(figures.index, 3),
        "trigger": say.number(figures.index_trigger, 3),
        "cut_off": say.number(figures.index_limit, 3),
        "catch": say.number(figures.catch_kg),
        "effort": say.days(figures.effort_days),
        "season": say.listed(seasons) or say("none"),
    }
