"""A simulated fleet with gaps, stray positions, sleeping beacons and planted faults."""

import math
import random
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from tests.office import HEADER as TRIPS_HEADER

START, HOUR, DAY = datetime(2025, 2, 1), timedelta(hours=1), timedelta(1)
WHARF, MOUTH = (6.775, -58.185), (6.86, -58.16)
FAULTS = ("undeclared", "stayed longer", "left earlier", "padded", "moved", "invented", "silent")


@dataclass
class Fleet:
    positions: list = field(default_factory=list)  # lines of CSV, in UTC
    declared: list = field(default_factory=list)  # vessel, departure, return
    honest: list = field(default_factory=list)
    faults: list = field(default_factory=list)  # vessel, first day, last day, kind


def simulate(seed, vessels=30, days=120, fault_share=0.12):
    chance, fleet = random.Random(seed), Fleet()
    for number in range(vessels):
        _vessel(fleet, f"Simulated {number}", chance, START + days * DAY, fault_share)
    return fleet


def _vessel(fleet, name, chance, end, fault_share):
    voyages, silences, free, was_fault = [], [], START + chance.uniform(1, 5) * DAY, False
    while free < end - 25 * DAY:
        fault = chance.choice(FAULTS) if chance.random() < fault_share and not was_fault else ""
        rest = chance.choice([0.2, 0.5, 1, 2, 3, 6]) + (4 if fault in ("padded", "moved") else 0)
        out = free + rest * chance.uniform(0.8, 1.2) * DAY
        back = out + chance.uniform(5 if fault not in ("", "undeclared", "invented") else 1.5, 10) * DAY
        first, last, by = out.date(), back.date(), chance.randint(2, 3) * DAY
        said = {
            "undeclared": None, "stayed longer": (first, last - by), "left earlier": (first + by, last),
            "padded": (first - by, last), "moved": (first - by, last - by),
        }.get(fault, (first, last))  # fmt: skip
        if not fault and (last - first).days > 2:  # a clerk's dates are often a day out
            said = (
                first + chance.choice([0, 0, 0, 0, 0, -1, 1]) * DAY,
                last + chance.choice([0, 0, 0, 0, 0, -1, 1]) * DAY,
            )
        fleet.declared += [(name, *said)] if said else []
        voyages += [] if fault == "invented" else [(out, back)]
        if fault == "silent":
            silences.append((out + DAY, out + DAY + by))
        elif chance.random() < 0.3:
            silences.append((start := out + chance.random() * (back - out), start + chance.uniform(2, 20) * HOUR))
        if fault:
            fleet.faults.append((name, min(first, (said or [first])[0]), last, fault))
        else:
            fleet.honest.append((name, first, last))
        free, was_fault = back, bool(fault)
    _report(fleet, name, chance, voyages, silences, end)


def _report(fleet, name, chance, voyages, silences, end):
    every, in_port_every = chance.choice([1, 1, 2]), chance.choice([1, 1, 6, 24, None])  # None: asleep after two hours
    moment, last_heard, last_in = START + chance.random() * HOUR, START - DAY, START
    while moment < end:
        moment += every * HOUR + timedelta(seconds=chance.randint(-90, 90))
        voyage = next((one for one in voyages if one[0] <= moment <= one[1]), None)
        last_in = moment if voyage else last_in
        is_due = moment - last_heard > (in_port_every - 0.5) * HOUR if in_port_every else False
        is_asleep = not voyage and moment - last_in > 2.5 * HOUR and not is_due
        if is_asleep or chance.random() < 0.03 or any(start <= moment <= stop for start, stop in silences):
            continue
        lat, lon = _place(moment, voyage)
        if chance.random() < 0.002:
            reach = chance.choice([0.1, 0.5, 3])
            lat, lon = lat + chance.uniform(-reach, reach), lon + chance.uniform(-reach, reach)
        lat, lon, last_heard = lat + chance.gauss(0, 0.0003), lon + chance.gauss(0, 0.0003), moment
        fleet.positions.append(f"{name},{moment + 4 * HOUR:%Y-%m-%d %H:%M:%S},{lat:.5f},{lon:.5f}")


def _place(moment, voyage):
    if not voyage:
        return WHARF
    hours = min(moment - voyage[0], voyage[1] - moment) / HOUR
    since, river, sea = (moment - voyage[0]) / HOUR, min(hours / 0.7, 1), min(max(hours - 0.7, 0) / 3, 1)
    north, east = 0.25 + 0.06 * math.sin(since / 2.3), 0.2 + 0.15 * math.sin(since / 5.1 + voyage[0].day)
    return tuple(w + (m - w) * river + s * sea for w, m, s in zip(WHARF, MOUTH, (north, east), strict=True))


def findings_on(office, fleet, ok):
    months = sorted({f"{last:%Y-%m}" for _, _, last in fleet.declared})
    office.take(
        office.file(TRIPS_HEADER, *(f"{name},{a},{b},{300 * ((b - a).days + 1)}" for name, a, b in fleet.declared))
    )
    ok(office, "import", office.file("Vessel,Time (UTC),Lat,Lon", *fleet.positions))
    found = (one for month in months for one in ok(office, "check", "--month", month, "--json").json["findings"])
    return {
        (one["vessel"], *map(date.fromisoformat, (one["first_day"], one["last_day"])), one["code"]) for one in found
    }


def score(fleet, findings):
    """The faults missed, and the honest trips flagged. A finding that lies inside a fault is that fault's."""

    def meet(one, other):
        return one[0] == other[0] and one[1] <= other[2] and other[1] <= one[2]

    def is_inside(one, fault):
        return one[0] == fault[0] and fault[1] - DAY <= one[1] and one[2] <= fault[2] + DAY

    missed = [fault for fault in fleet.faults if not any(meet(fault, one) for one in findings)]
    false = [one for one in findings if not any(is_inside(one, fault) for fault in fleet.faults)]
    return missed, [trip for trip in fleet.honest if any(meet(trip, one) for one in false)]
