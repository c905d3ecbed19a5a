"""The one figure to obey, in words. The window and every paper take it from here."""

from dataclasses import dataclass
from datetime import date, timedelta

from hcr_desk.fishery.account import Account, Balance, Verdict
from hcr_desk.fishery.limits import Status
from hcr_desk.reports.findings import settled_sentence
from hcr_desk.reports.wording import Wording


@dataclass(frozen=True, kw_only=True)
class Headline:
    state: str  # "Fishing in May 2024 is reduced."
    subject: str  # "The fleet may spend at most"; this and the next two are empty with no notice in force
    figure: str  # "1,679 days at sea"
    dates: str  # "from 1 to 31 May 2024"
    balance: str  # "Used 400, 1,279 left."
    seasons: tuple[str, ...]  # a sentence for each closed season in those dates
    notes: tuple[str, ...]
    tone: str

    @property
    def order(self) -> str:
        return f"{self.subject} {self.figure} {self.dates}." if self.figure else ""

    @property
    def sentence(self) -> str:
        return " ".join(filter(None, (self.state, self.order, self.balance, *self.seasons)))


def headline(
    account: Account, say: Wording, balance: Balance | None = None, name: str = "", *, reopens: bool = False
) -> Headline:
    """The fleet's, or with `balance` and `name`, a holder's."""
    balance = balance or account.fleet
    used, days = say.number(balance.used_days, 2, exact=False), balance.figure_days
    if not balance.is_reported:
        counts = say("headline.not_reported")
    elif days is None:
        counts = say("headline.used", used=used)
    else:
        counts = say("headline.balance", used=used, left=say.number(balance.left_days or 0))
    if balance.over_days:
        counts = f"{counts} {say('headline.over', days=say.days(balance.over_days))} {settled_sentence(balance, say)}"
    return Headline(
        state=say(f"headline.{_state(account, reopens)}", month=say.month(account.month)),
        subject=say("headline.holder", name=name) if name else say("headline.fleet"),
        figure="" if days is None else say("headline.figure", days=say.days(days)),
        dates=say.period(*_open_dates(account)),
        balance=counts.strip(),
        seasons=tuple(season_sentence(*season, say) for season in account.seasons),
        notes=(
            *([say("headline.withheld")] if balance.withheld_days else []),
            *_late_start(account, say),
            *(_notes(account, say) if days else ()),
        ),
        tone=tone_of(account, balance),
    )


def _open_dates(account: Account) -> tuple[date, date]:
    """The account's dates, less a closed season at either end."""
    first_day, last_day = account.first_day, account.last_day
    for closed_from, closed_to in account.seasons:
        if closed_from <= first_day <= closed_to < last_day:
            first_day = closed_to + timedelta(1)
        elif first_day < closed_from <= last_day <= closed_to:
            last_day = closed_from - timedelta(1)
    return first_day, last_day


def _late_start(account: Account, say: Wording) -> tuple[str, ...]:
    notice = account.terms.deciding(account.month) if account.terms else None
    is_cut = account.status in (Status.REDUCED, Status.CLOSED) and not account.in_closed_season
    if notice and is_cut and account.month.first_day < notice.binds_from <= account.month.last_day:
        return (say("headline.late", day=say.date(notice.binds_from)),)
    return ()


def season_sentence(first_day: date, last_day: date, say: Wording) -> str:
    return say("notice.season", first=say.date(first_day), last=say.date(last_day))


def _state(account: Account, reopens: bool) -> str:
    if account.in_closed_season:
        return "season"
    if account.terms is None:
        return "no_notice"
    if account.status is Status.CLOSED:
        return "closed"
    if not account.fleet.allowed_days and account.fleet.earlier_days:
        return "spent"
    if account.status is None:
        return "no_own_notice"
    return f"reopens_{account.status}" if reopens else str(account.status)


def tone_of(account: Account, balance: Balance) -> str:
    """Green only for an open month under its own notice, with days to spare."""
    if balance.verdict is Verdict.BREACH or balance.left_days == 0:
        return "danger"
    at_ease = account.status is Status.NORMAL and balance.left_days and not balance.nearly_spent
    partly_closed = any(first_day <= account.month.last_day for first_day, _ in account.seasons)
    return "good" if at_ease and not partly_closed else "caution"


def _notes(account: Account, say: Wording) -> tuple[str, ...]:
    earlier = [month for month in account.unreported if month < account.month]
    inside = [month for month in earlier if month.first_day >= account.first_day]
    notes = [
        say(f"headline.{key}", months=say.listed(say.month(month, "LLLL") for month in months))
        for key, months in (("unreported", inside), ("may_lower", [month for month in earlier if month not in inside]))
        if months
    ]
    if account.provisional:
        notes.append(say("headline.upper_bound"))
    return tuple(notes)
