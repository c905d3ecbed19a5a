"""Plays a random history, either straight into a book of acts or through the commands."""

from dataclasses import replace
from datetime import datetime, time, timedelta
from functools import cache

from hcr_desk.desk import safety
from hcr_desk.desk.settings import setup
from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import Issued, Outcome, PaperNotice, PayBack, Remedy, Transfer, stamp
from hcr_desk.fishery.allocation import Allocation, Method
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.drafting import allowance_of, paper_ruling, shares_for, stated_limit
from hcr_desk.fishery.holders import Holder, Roll
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import figures_of
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.renaming import followed_through, roll_after
from hcr_desk.fishery.seasons import orders_for
from hcr_desk.fishery.settings import ClosedSeason, Language
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Entry, entry_of
from hcr_desk.fishery.terms import Terms
from hcr_desk.fishery.trips import Landing, Trip
from tests.fishery.histories import COMPANIES, END, F_MAX, QUARTER, random_history
from tests.fishery.plain_account import FIRST_NAMES

IDS = {company: key for key, company in FIRST_NAMES.items()}


def settings_for(history):
    vessels = []
    for name, ((_, company), *sales) in history.owners.items():
        vessels.append(Vessel(name=name, company=company))
        for day, buyer in sales:
            vessels[-1] = vessels[-1].sold(buyer, "", day)
    return replace(
        setup.new_settings("guyana-status-quo", ["Plant", COMPANIES[0]], f_max_days=F_MAX),
        vessels=tuple(vessels),
        allocation=Allocation(Method.VESSELS),
        closed_seasons=(ClosedSeason(*history.season),) if history.season else (),
    )


def renamed(settings, old, new):
    """As an officer would: every vessel that the company has now is corrected. One with none is left alone."""
    return replace(
        settings, vessels=tuple(replace(v, company=new) if v.company == old else v for v in settings.vessels)
    )


def noon(day):
    return datetime.combine(day, time(12))


class Ministry:
    """Makes acts with the desk's own drafting, but with no file and no checks."""

    def __init__(self, history):
        self.settings, self.rates = settings_for(history), dict.fromkeys((month - 2 for month in QUARTER), 300)
        self.book = ActBook((), roll_after(Roll(), self.settings, self.settings))
        self.change(self.settings, QUARTER[0].first_day - timedelta(40))
        trips = [Trip(v.vessel, "", v.departed, v.returned, 100, "", row) for row, v in enumerate(history.voyages, 2)]
        months = Month(2024, 12).through(Month(2025, 4))
        self.entries = (
            *(entry_of(month, [trip for trip in trips if trip.month == month], declared=True) for month in months),
            *(Entry(month=month, processor_id=2, effort_days=days, row=2) for month, days in history.totals.items()),
        )
        self.landings = tuple(Landing(trip, 1, 1) for trip in trips)

    @property
    def books(self):
        return Books(Standing(self.settings, self.entries, (), (), END), self.book, QUARTER, self.landings)

    def holder(self, company):
        return company and self.book.roll.now(Holder(IDS[company], company))

    def stamp(self, month, day):
        return stamp(f"Act {len(self.book.acts)}", month, noon(day))

    def change(self, settings, day):
        settings = followed_through(self.settings, settings)
        acts = (*self.book.acts, *orders_for(self.book, settings.closed_seasons, noon(day)))
        self.book, self.settings = ActBook(acts, roll_after(self.book.roll, self.settings, settings)), settings

    def notice(self, day, month, rate, departure=None):
        self.rates[month - 2] = rate
        totals = (Entry(month=m, effort_days=1, catch_kg=kg, rate_catch_kg=kg, row=2) for m, kg in self.rates.items())
        limit = stated_limit(Standing(self.settings, tuple(totals), (), (), END).limits[month], self.book, departure)
        shares = shares_for(month, limit.quarter, self.book, self.settings)
        number, amendment = self.book.next_notice(month)
        about = {"figures": figures_of(limit, self.settings, shares.portions), "method": shares.method}
        return Issued(**stamp(number, month, noon(day)), amendment=amendment, language=Language.ENGLISH, **about)

    def act_for(self, day, kind, month, *rest):
        if kind in ("notice", "fast"):
            return self.notice(day + timedelta(rest[1] if kind == "fast" else 0), month, rest[0])
        if kind == "departure":
            return self.notice(day, month, rest[0], allowance_of(month, rest[1], self.settings))
        if kind == "paper":
            figures, method = paper_ruling(allowance_of(month, rest[1], self.settings), self.book, self.settings)
            return PaperNotice(**self.stamp(month, day) | {"day": rest[0]}, figures=figures, method=method)
        if kind == "pay-back":
            owed = PayBack(holder=self.holder(rest[0]), month=month, days=rest[1])
            return Outcome(**self.stamp(Month(2024, 11), day), case=str(rest[0]), remedy=Remedy.PAY_BACK, pay_back=owed)
        notices = self.book.latest_in(QUARTER)
        is_of_pool = not (notices and Terms(month, notices, self.book.roll).allowance(month).restricted)
        sides = {"giver": self.holder(rest[0]), "receiver": self.holder(rest[1])}
        return Transfer(**self.stamp(month, day), **sides, days=rest[2], is_of_pool=is_of_pool)

    def take(self, day, kind, month, *rest):
        seasons = self.settings.closed_seasons
        if kind == "rename":
            self.change(renamed(self.settings, self.holder(rest[0]).company, rest[1]), day)
        elif kind in ("season", "lift"):
            self.change(
                replace(self.settings, closed_seasons=(*seasons, ClosedSeason(*rest)) if rest else seasons[1:]), day
            )
        elif kind == "restore":
            self.book = replace(self.book, acts=tuple(replace(act, is_dropped=True) for act in self.book.acts))
        else:
            self.book = self.book.with_act(self.act_for(day, kind, month, *rest))


@cache
def played(seed):
    """The history; its books before any step, and after each; and the ministry as it ends."""
    history = random_history(seed)
    ministry = Ministry(history)
    stages = [ministry.books]
    for step in history.steps:
        ministry.take(*step)
        stages.append(ministry.books)
    return history, stages, ministry


class Clerk:
    """Takes a history's steps through the commands. A step that the desk refuses is simply not taken."""

    def __init__(self, office, history):
        self.office, self.history, self.rates, self.arrived = office, history, {}, []
        office.today = "2024-11-20"
        wanted = settings_for(history)
        office.change(
            **{name: getattr(wanted, name) for name in ("parameters", "vessels", "allocation", "closed_seasons")}
        )
        self.backup, self.names = safety.back_up_now(office.store), {name: name for name in COMPANIES}
        arrivals = [((month + 1).first_day, "arrive", month) for month in (QUARTER[0] - 2).through(QUARTER[2] + 1)]
        self.steps = sorted([*arrivals, *history.steps], key=lambda step: step[:2])

    def send(self, month):
        rate, days = self.rates.get(month, 300), self.history.totals.get(month, 0)
        own = [v for v in self.history.voyages if month.first_day <= v.returned <= month.last_day]
        rows = [f"{v.vessel},{v.departed},{v.returned},{v.days * rate}" for v in own]
        self.office.trips(*rows, f"Boat 1,{month}-01,{month}-01,{rate}", flags=["--replace"], processor="Plant")
        self.office.totals(f"{month},{days * 200},{days}", flags=["--replace"], processor=COMPANIES[0])

    def attempt(self, *words):
        result = self.office.run(*words)
        assert result.code in (0, 1), result.err
        return result.code == 0

    def issue(self, month, rate, *flags):
        """The notice's PDF, if it could be issued. Its catch rate comes as a correction."""
        if month - 2 not in self.arrived:
            return None
        self.rates[month - 2] = rate
        self.send(month - 2)
        out = self.office.folder / "issued.pdf"
        is_issued = self.attempt("notice", "--month", month, "--issue", "--reason", "Simulated", "--out", out, *flags)
        return out.read_bytes() if is_issued else None

    def take(self, day, kind, month, *rest):
        office = self.office
        office.today = day.isoformat()
        match kind:
            case "arrive":
                self.arrived.append(month)
                self.send(month)
            case "notice":
                return self.issue(month, rest[0])
            case "departure":
                return self.issue(
                    month, rest[0], "--days", "none" if rest[1] is None else rest[1], "--authority", "Order"
                )
            case "fast":
                office.today = (day + timedelta(rest[1])).isoformat()
                self.attempt(
                    "notice", "--month", month, "--issue", "--reason", "Fast", "--out", office.folder / "fast.pdf"
                )
                office.today = day.isoformat()
            case "paper":
                days = () if rest[1] is None else ("--days", rest[1])
                self.attempt("record-notice", "--month", month, "--issued", rest[0], "--number", f"P {day}", *days)
            case "transfer":
                sides = ("--from", self.names[rest[0]], "--to", self.names[rest[1]])
                self.attempt("transfer", *sides, "--days", rest[2], "--month", month, "--reason", "Simulated")
            case "pay-back":
                for case in office.ok("cases", "--json").json["cases"][:1]:
                    owed = ("--days", rest[1], "--month", month)
                    self.attempt("case", case["id"], "--outcome", "pay-back", "--reason", "Simulated", *owed)
            case "season":
                office.ok("closed-season", *rest)
            case "lift":
                office.change(closed_seasons=setup.settings_of(office.store).closed_seasons[1:])
            case "rename":
                before = setup.settings_of(office.store)
                if (after := renamed(before, rest[0], rest[1])) != before:
                    office.change(vessels=after.vessels)
                    self.names[rest[0]] = rest[1]
            case "restore":
                office.ok("restore", self.backup)
                self.names = {name: name for name in COMPANIES}
                for one in self.arrived:
                    self.send(one)
        return None
