"""Simulated positions for the demo's fleet, with one planted fault of each common kind."""

import random
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from hcr_desk.desk.settings.setup import settings_of
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.trips import Trip
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.tracks import PositionFile, add_positions
from hcr_desk.vms.options import Answers, Times
from hcr_desk.vms.positions import DAY, HOUR, Positions, seconds_at

HOURS_FROM_UTC = -4
_WHARF = np.array([6.775, -58.185])  # on the Demerara, so that the preset ports hold it
_MOUTH = np.array([6.87, -58.16])
_PACE = 0.7  # of the month before, for the month that has no returns yet
_NAME = "Positions (simulated)"


def add_tracks(store: Store, trips: Sequence[Trip], today: date) -> None:
    """For the last three months and this one so far. The faults are in the last month whose returns are in."""
    settings, latest = settings_of(store), Month.of(today) - 1
    first_day, chance = (latest - 2).first_day, random.Random(2019)
    voyages = [trip for trip in trips if trip.returned >= first_day]
    voyages += _still_to_report(settings, [trip for trip in voyages if trip.month == latest], latest)
    start = seconds_at(first_day)
    hours = np.arange(start, seconds_at(today), HOUR)
    silent = _plant_faults(voyages, latest if settings.is_closed_throughout(latest - 1) else latest - 1)
    positions = {}
    for vessel in settings.vessels:
        own = _track(hours, [trip for trip in voyages if trip.vessel == vessel.name], chance)
        if silent and silent.vessel == vessel.name:
            own = own[
                (own.seconds < seconds_at(silent.returned) - 3.5 * DAY)
                | (own.seconds > seconds_at(silent.returned) - DAY)
            ]
        positions[vessel.name,] = replace(own, seconds=own.seconds - HOURS_FROM_UTC * HOUR)
    file = PositionFile(
        name=_NAME,
        sha256="",
        answers=Answers(times=Times.UTC),
        spans=((start - HOURS_FROM_UTC * HOUR, int(hours[-1]) - HOURS_FROM_UTC * HOUR),),
        positions=sum(map(len, positions.values())),
        vessels=len(positions),
        left_out=0,
        remarks=(),
    )
    with store.writing() as ledger:
        ledger.record("positions", _NAME)
        add_positions(ledger, file, dict(positions.items()))


def _still_to_report(settings: Settings, trips: Sequence[Trip], latest: Month) -> list[Trip]:
    shift = timedelta(latest.last_day.day + 4)
    moved = [
        replace(trip, departed=trip.departed + shift, returned=trip.returned + shift) for trip in trips if trip.departed
    ]
    lawful = [trip for trip in moved if trip.departed and not settings.closed_days(trip.departed, trip.returned)]
    return random.Random(1).sample(lawful, int(_PACE * len(lawful)))


def _plant_faults(voyages: list[Trip], month: Month) -> Trip | None:
    """Changes what some vessels did, so that it differs from their returns. Gives a trip to be silent on."""

    def is_free(vessel: str, first_day: date, days: int) -> bool:
        own = (trip for trip in voyages if trip.vessel == vessel)
        return not any(trip.days_between(first_day, first_day + timedelta(days)) for trip in own)

    roomy = {
        trip.vessel: trip
        for trip in voyages
        if trip.month == month
        and trip.days > 5
        and trip.returned.day < 22
        and is_free(trip.vessel, trip.returned + timedelta(1), 8)
    }
    if len(roomy) < 4:
        return None
    longer, unmade, followed, silent = list(roomy.values())[:4]
    voyages[voyages.index(longer)] = replace(longer, returned=longer.returned + timedelta(3))
    voyages.remove(unmade)
    voyages.append(
        replace(followed, departed=followed.returned + timedelta(3), returned=followed.returned + timedelta(6))
    )
    return silent


def _track(hours: np.ndarray, voyages: Sequence[Trip], chance: random.Random) -> Positions:
    """In local time. The beacon reports each hour at sea, and every sixth in port."""
    places, is_reported = np.tile(_WHARF, (len(hours), 1)), np.arange(len(hours)) % 6 == 0
    for trip in voyages:
        assert trip.departed
        out, back = (
            seconds_at(trip.departed) + chance.randint(5, 15) * HOUR,
            seconds_at(trip.returned) + chance.randint(9, 19) * HOUR,
        )
        away = (hours >= out) & (hours <= back)
        since, until = (hours[away] - out) / HOUR, (back - hours[away]) / HOUR
        # It tows up and down the coast, which runs from north-west to south-east.
        along = chance.uniform(-0.15, 0.3) + 0.1 * np.sin(since / 3.1) + 0.08 * np.sin(since / 23)
        offshore = chance.uniform(0.2, 0.3) + 0.035 * np.sin(since / 11)
        ground = np.column_stack([offshore - 0.6 * along, 0.6 * offshore + along])
        steamed = np.minimum(since, until)[:, None]
        places[away] += (_MOUTH - _WHARF) * steamed.clip(0, 1) + ground * ((steamed - 1) / 4).clip(0, 1)
        is_reported |= away
    return Positions(hours, places[:, 0], places[:, 1])[is_reported]
