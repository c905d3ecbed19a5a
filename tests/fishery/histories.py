"""Random simulated histories of one quarter: trips, sales, every kind of act, new names, restores and wrong clocks."""

import random
from dataclasses import dataclass, field
from datetime import date, timedelta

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
    steps: list = field(default_factory=list)  # (day, kind, month, what that kind needs)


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
    for kind in ("departure", "paper", "pay-back", "pay-back", "season", "lift", "fast", "rename", "restore"):
        if chance.random() < 0.4:
            month, day = chance.choice(QUARTER), day_from(date(2024, 12, 2), 125)
            limit, first_day = chance.choice((None, 0, 15, 40, 80)), day_from(date(2025, 1, 1), 70)
            needs = {
                "departure": (chance.choice(RATES), limit),
                "paper": (day - timedelta(chance.randrange(12)), limit),
                "pay-back": (chance.choice((None, *COMPANIES)), chance.randint(1, 15)),
                "season": (first_day, day_from(first_day, 40)),
                "fast": (chance.choice(RATES), chance.randint(5, 60)),  # a notice, on a clock that many days ahead
                "rename": (chance.choice(COMPANIES), chance.choice(("Albatross NV", "Zeekoet NV"))),
            }
            steps.append((day, kind, month, *needs.get(kind, ())))
    return History(owners, season, voyages, totals, sorted(steps, key=lambda step: step[0]))
