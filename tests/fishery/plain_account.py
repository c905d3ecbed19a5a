"""A plain day-by-day reading of docs/account.md, to check the account by. It knows each company by its first name."""

import math
from collections import Counter
from datetime import date, timedelta
from fractions import Fraction
from itertools import permutations

from hcr_desk.fishery.acts import Issued, Outcome, PaperNotice, SeasonOrder, Transfer
from hcr_desk.fishery.months import Month
from tests.fishery.histories import COMPANIES, END, QUARTER

FIRST_NAMES = {company.lower().replace(" ", ""): company for company in COMPANIES}


def days_of(first, last):
    return [first + timedelta(n) for n in range((last - first).days + 1)]


def largest_remainders(days, weights):
    if not days:
        return dict.fromkeys(weights, 0)
    exact = {name: Fraction(days) * weight / sum(weights.values()) for name, weight in weights.items()}
    given = {name: math.floor(share) for name, share in exact.items()}
    while sum(given.values()) < days:
        given[max(sorted(exact), key=lambda name: exact[name] - given[name])] += 1
    return given


def transferred(shares, transfers):
    flows = dict.fromkeys(permutations(COMPANIES, 2), 0)
    for one in transfers:
        flows[FIRST_NAMES[one.giver.id], FIRST_NAMES[one.receiver.id]] += one.days
    flows = {(giver, taker): max(0, days - flows[taker, giver]) for (giver, taker), days in flows.items()}

    def held(name):
        return shares[name] + sum(days * ((taker == name) - (giver == name)) for (giver, taker), days in flows.items())

    while short := [name for name in COMPANIES if held(name) < 0]:
        for name in short:
            given = {taker: days for (giver, taker), days in flows.items() if giver == name and days}
            for taker, days in largest_remainders(-held(name), given).items():
                flows[name, taker] -= days
    return {name: held(name) for name in COMPANIES}


class PlainAccount:
    """`acts` are in the order of their recording. `who` is a company, or None for the fleet."""

    def __init__(self, history, acts, month):
        self.history, self.acts, self.month = history, acts, month

    def owner(self, voyage):
        held = [name for first, name in self.history.owners.get(voyage.vessel, ()) if first <= voyage.returned]
        return held[-1] if held else None

    def voyages(self, who):
        return [voyage for voyage in self.history.voyages if who in (None, self.owner(voyage))]

    def total(self, who, month):
        return self.history.totals.get(month, 0) if who in (None, COMPANIES[0]) else 0

    def used(self, who, month):
        return self.total(who, month) + sum(v.days for v in self.voyages(who) if Month.of(v.returned) == month)

    def made(self, kind, day):
        return [act for act in self.acts if isinstance(act, kind) and act.day <= day]

    def notices(self, day):
        """Of the desk's, the highest number; and then whichever is later, that or a paper one."""
        found = {}
        for month in QUARTER:
            desks = [one for one in self.made(Issued, day) if one.month == month]
            last = max(desks, key=lambda one: one.amendment, default=None)
            rivals = [one for one in self.made(Issued | PaperNotice, day) if one.month == month]
            rivals = [one for one in rivals if one is last or isinstance(one, PaperNotice)]
            if rivals:
                found[month] = max(reversed(rivals), key=lambda one: one.day)
        return found

    def allowances(self, day):
        notices = self.notices(day)
        stated = {one.month: one for one in list(notices.values())[-1].figures.quarter} if notices else {}
        for notice in notices.values():
            stated |= {one.month: one for one in notice.figures.quarter if one.status}
        return stated | {month: notice.figures.allowance(month) for month, notice in notices.items()}

    def closed_days(self, day):
        """A season that was entered before the first notice counts from the start."""
        standing, has_notice = {}, False
        for act in self.acts:
            has_notice |= isinstance(act, Issued | PaperNotice)
            if isinstance(act, SeasonOrder) and (act.day <= day or not has_notice):
                standing[act.lifts or act.number] = [] if act.lifts else days_of(act.first_day, act.last_day)
        return {one for days in standing.values() for one in days if Month.of(one) == self.month}

    def shared(self, days, amounts, day):
        notices, weights = self.notices(day), dict.fromkeys(COMPANIES, Fraction(0))
        for month, amount in amounts.items():
            portions = notices.get(month, list(notices.values())[-1]).figures.portions
            for portion in portions:
                share = Fraction(len(portion.vessels), sum(len(other.vessels) for other in portions))
                weights[FIRST_NAMES[portion.holder_id]] += share * Fraction(amount)
        return largest_remainders(math.floor(days + 1e-9), weights)

    def held(self, who, day):
        """The days of the pool, and of each reduced or closed month."""
        allowances = self.allowances(day)
        cut = {month: one.days for month, one in allowances.items() if one.status in ("reduced", "closed")}
        pooled = {month: one.days for month, one in allowances.items() if month not in cut}
        pool = sum(pooled.values())
        if who is None:
            return pool, cut
        moves = [one for one in self.made(Transfer, day) if one.month <= self.month or one.day <= self.month.last_day]
        pool += sum(days % 1 for month, days in cut.items() if month > self.month)
        shares = self.shared(pool, pooled, day) if pooled else dict.fromkeys(COMPANIES, 0)
        pool = transferred(shares, [one for one in moves if one.is_of_pool or one.month not in cut])[who]
        for month, days in cut.items():
            own = [one for one in moves if one.month == month and not one.is_of_pool]
            cut[month] = transferred(self.shared(days, {month: days}, day), own)[who]
        return pool, cut

    def paid_back(self, who, day):
        """By month, and under None what a reduced month left to the pool. It is taken a day at a time."""
        paid = Counter()
        outcomes = {one.case: one.pay_back for one in self.made(Outcome, day)}
        for company in [who] if who else COMPANIES:
            own = Counter()
            for owed in filter(None, outcomes.values()):
                pool, cut = self.held(company, day)
                shares = (
                    {FIRST_NAMES[owed.holder.id]: owed.days}
                    if owed.holder
                    else self.shared(owed.days, {owed.month: 1}, day)
                )
                for _ in range(shares.get(company, 0)):
                    if own[owed.month] < cut.get(owed.month, 0):
                        own[owed.month] += 1
                    elif sum(days for month, days in own.items() if month not in cut) < pool:
                        own[None if owed.month in cut else owed.month] += 1
            paid += own
        return paid

    def allowed(self, who, day):
        """At the end of that day."""
        if len(self.closed_days(day)) == self.month.last_day.day:
            return 0
        if not self.allowances(day):
            return math.inf
        (pool, cut), paid = self.held(who, day), self.paid_back(who, day)
        left = pool + sum(cut.values()) - paid[None]
        for month in QUARTER:
            left -= max(self.used(who, month) + paid[month], cut.get(month, 0)) if month < self.month else paid[month]
        return max(0, math.floor(min(left, cut.get(self.month, math.inf) - paid[self.month]) + 1e-9))

    def over(self, who, at_least):
        running = over = 0
        for day in days_of(date(2024, 12, 1), self.month.last_day):
            own = (v for v in self.voyages(who) if v.departed == day and Month.of(v.returned) == self.month)
            sailing = sum(voyage.days for voyage in own)
            sailing += self.total(who, self.month) if day == self.month.first_day + timedelta(1) else 0
            cap = max(self.allowed(who, day - timedelta(1)), at_least) if sailing else 0
            for _ in range(sailing):
                running += 1
                over += running > cap
        return over

    def closed_to(self, departed):
        """The days of the month on which a trip that sailed then may not be at sea."""
        then, end = departed - timedelta(1), self.month.last_day
        if all(getattr(self.allowances(day).get(self.month), "status", "") == "closed" for day in (then, end)):
            return set(days_of(self.month.first_day, end))
        return self.closed_days(then) & self.closed_days(end)

    def closure(self, who):
        at_sea = (
            v for v in self.voyages(who) if v.departed <= self.month.last_day and v.returned >= self.month.first_day
        )
        days = sum(len(self.closed_to(v.departed).intersection(days_of(v.departed, v.returned))) for v in at_sea)
        wholly = len(self.closed_to(self.month.first_day + timedelta(1))) == self.month.last_day.day
        return days + (self.total(who, self.month) if wholly else 0)

    def figures(self, who):
        """Allowed, used, over, settled, excused and closure days."""
        allowed, used = self.allowed(who, self.month.last_day), self.used(who, self.month)
        over = self.over(who, allowed)
        settled = over - self.over(who, max(allowed, self.allowed(who, END))) if over else 0
        excused = max(0, used - allowed - over)
        return None if allowed == math.inf else allowed, used, over, settled, excused, self.closure(who)
