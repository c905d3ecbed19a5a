"""Random simulated histories of one quarter, and a plain day-by-day reading of docs/account.md to check them by."""

import math
import random
from dataclasses import dataclass, field
from datetime import date, timedelta
from fractions import Fraction

from hcr_desk.fishery.months import Month

QUARTER = Month(2025, 1).quarter
COMPANIES = ("Auk Ltd", "Gull Ltd", "Tern Ltd")
F_MAX = 60.7  # small, so that a few trips reach a limit
END = date(2025, 5, 20)
RATES = (110, 170, 205, 300, 340)


@dataclass(frozen=True)
class Voyage:
    vessel: str
    departed: date
    returned: date

    @property
    def days(self):
        return (self.returned - self.departed).days + 1


@dataclass
class History:
    owners: dict  # vessel: [(first day, company)]
    season: tuple | None
    voyages: list
    totals: dict  # month: days, from a processor that is tied to the first company
    steps: list = field(default_factory=list)  # (day, "notice", month, catch rate) or (day, "transfer", ...)


def random_history(seed):
    chance = random.Random(seed)

    def day_from(first, span):
        return first + timedelta(chance.randrange(span))

    owners = {f"Boat {n}": [(date.min, COMPANIES[n % 3])] for n in range(chance.randint(3, 8))}
    if chance.random() < 0.5:
        owners["Boat 0"].append((day_from(date(2025, 1, 2), 80), COMPANIES[1]))
    voyages, idle = [], chance.choice((6, 20, 45))
    for vessel in (*owners, "Unlisted"):
        day = day_from(date(2024, 12, 22), 25)
        while day < date(2025, 4, 5):
            voyages.append(Voyage(vessel, day, day_from(day, 14)))
            day = day_from(voyages[-1].returned + timedelta(1), idle)
    first_closed = day_from(date(2024, 12, 20), 80)
    season = (first_closed, day_from(first_closed, 60)) if chance.random() < 0.3 else None
    totals = {month: chance.randint(1, 25) for month in QUARTER if chance.random() < 0.3}
    steps = []
    for month in QUARTER:
        day = day_from((month - 1).first_day, chance.choice((25, 25, 70)))
        for _ in range(chance.choice((0, 1, 1, 1, 2, 2, 3))):
            steps.append((day, "notice", month, chance.choice(RATES)))
            day = day_from(day, 18)
    for _ in range(chance.randrange(4)):
        giver, receiver = chance.sample(COMPANIES, 2)
        day = day_from(date(2025, 1, 1), 100)
        steps.append((day, "transfer", chance.choice(QUARTER), giver, receiver, chance.randint(1, 12)))
    return History(owners, season, voyages, totals, sorted(steps, key=lambda step: step[0]))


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


class PlainAccount:
    """`events` are the issued notices and the transfers, oldest first. `who` is a company, or None for the fleet."""

    def __init__(self, history, events, month):
        self.history, self.month = history, month
        self.events = [e for e in events if hasattr(e, "figures") or e.month <= month or e.day <= month.last_day]

    def owner(self, voyage):
        held = [name for first, name in self.history.owners.get(voyage.vessel, ()) if first <= voyage.returned]
        return held[-1] if held else None

    def voyages(self, who):
        return [voyage for voyage in self.history.voyages if who in (None, self.owner(voyage))]

    def total(self, who, month):
        return self.history.totals.get(month, 0) if who in (None, COMPANIES[0]) else 0

    def used(self, who, month):
        return self.total(who, month) + sum(v.days for v in self.voyages(who) if Month.of(v.returned) == month)

    def in_season(self, day):
        return bool(self.history.season) and self.history.season[0] <= day <= self.history.season[1]

    @property
    def season_throughout(self):
        return all(map(self.in_season, days_of(self.month.first_day, self.month.last_day)))

    def allowed(self, who, events):
        notices = [event for event in events if hasattr(event, "figures")]
        if self.season_throughout:
            return 0
        if not notices:
            return math.inf
        days, cut, own = dict.fromkeys(QUARTER, F_MAX), dict.fromkeys(QUARTER, False), {}
        for notice in notices:
            own[notice.month] = notice
            for allowance in notice.figures.quarter:
                if allowance.month <= notice.month:
                    days[allowance.month], cut[allowance.month] = allowance.days, allowance.status != "normal"
        limit = own[self.month].figures.monthly_limit_days if self.month in own else None
        quarter = sum(days.values())
        if who:

            def part(amounts):
                weights = dict.fromkeys(COMPANIES, Fraction(0))
                for month, amount in amounts.items():
                    portions = own.get(month, notices[-1]).figures.portions
                    for portion in portions:
                        share = Fraction(len(portion.vessels), sum(len(other.vessels) for other in portions))
                        weights[portion.company] += share * Fraction(amount)
                return largest_remainders(math.floor(sum(amounts.values()) + 1e-9), weights)[who]

            moved = dict.fromkeys(QUARTER, 0)
            for one in (event for event in events if not hasattr(event, "figures")):
                moved[one.month] += one.days * ((one.receiver.company == who) - (one.giver.company == who))
            quarter = part({month: days[month] for month in QUARTER if not cut[month]}) + sum(moved.values())
            for month in (month for month in QUARTER if cut[month]):
                days[month] = part({month: days[month]}) + moved[month]
                quarter += days[month] - moved[month]
            limit = None if limit is None else min(limit, part({self.month: limit}) + moved[self.month])
        for month in QUARTER[: QUARTER.index(self.month)]:
            quarter -= max(self.used(who, month), days[month] if cut[month] else 0)
        return max(0, math.floor(min(quarter, math.inf if limit is None else limit) + 1e-9))

    def allowed_at_end(self, who):
        return self.allowed(
            who, [e for e in self.events if not hasattr(e, "figures") or when(e) <= self.month.last_day]
        )

    def over(self, who):
        running = over = 0
        after_each = [self.allowed(who, self.events[:count]) for count in range(len(self.events) + 1)]
        at_end, own = self.allowed_at_end(who), self.voyages(who)
        for day in days_of(date(2024, 12, 1), self.month.last_day):
            sailing = sum(v.days for v in own if v.departed == day and Month.of(v.returned) == self.month)
            sailing += self.total(who, self.month) if day == self.month.first_day + timedelta(1) else 0
            if sailing:
                in_force = sum(when(event) < day for event in self.events)
                since = after_each[in_force:]
                cap = max(*since, at_end)
                for _ in range(sailing):
                    running += 1
                    over += running > cap
        return over

    def closed_for(self, departed):
        own = [e for e in self.events if hasattr(e, "figures") and e.month == self.month]
        in_force = sum(when(notice) < departed for notice in own)
        return in_force > 0 and all(notice.figures.status == "closed" for notice in own[in_force - 1 :])

    def closure(self, who):
        days = sum(
            Month.of(day) == self.month and (self.in_season(day) or self.closed_for(voyage.departed))
            for voyage in self.voyages(who)
            for day in days_of(voyage.departed, voyage.returned)
        )
        wholly = self.season_throughout or self.closed_for(self.month.first_day + timedelta(1))
        return days + (self.total(who, self.month) if wholly else 0)

    def figures(self, who):
        """Allowed, used, over, excused and closure days."""
        allowed, used, over = self.allowed_at_end(who), self.used(who, self.month), self.over(who)
        return None if allowed == math.inf else allowed, used, over, max(0, used - allowed - over), self.closure(who)


def when(event):
    return event.issued_at.date() if hasattr(event, "figures") else event.day
