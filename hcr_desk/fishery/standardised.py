"""Catch rates with the effects of vessel, season and trip length taken out. The legal index stays nominal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hcr_desk.fishery.trips import Record

FEWEST_TRIPS = 30  # in a year
DRIFT = 0.1
_LONGEST_DAYS = 15  # longer trips share one class
_ROUNDS, _SETTLED = 500, 1e-10


@dataclass(frozen=True)
class YearRate:
    year: int
    trips: int
    nominal: float
    standardised: float  # scaled to the nominal rate of the first year

    @property
    def drift(self) -> float:
        """How far the nominal rate has run ahead of the standardised one, as a share."""
        return self.nominal / self.standardised - 1


def yearly_rates(records: Sequence[Record], aliases: Mapping[str, str]) -> list[YearRate]:
    """Fits catch = days x year x vessel x calendar month x trip length, as a quasi-Poisson model.

    It is fitted by scaling each factor in turn, so that trips with no catch count. Empty with under two full years.
    """
    trips: dict[tuple[object, ...], list[float]] = {}
    for record in (record for record in records if record.trip.departed):
        own = trips.setdefault(
            (record.trip.returned.year, record.trip.returned.month, *record.trip.voyage(aliases)), [0, 0]
        )
        own[0] += record.counted_kg  # a trip's catch may be at two plants
        own[1] += record.counted_days
    counts = dict(zip(*np.unique([key[0] for key in trips], return_counts=True), strict=True))
    kept = {key: own for key, own in trips.items() if counts[key[0]] >= FEWEST_TRIPS and own[1]}
    years = sorted({int(str(key[0])) for key in kept})
    if len(years) < 2:
        return []
    catch, days = np.array(list(kept.values())).T
    labels = ([str(key[at]) for key in kept] for at in range(3))
    factors = [np.unique(own, return_inverse=True)[1] for own in (*labels, np.minimum(days, _LONGEST_DAYS))]
    expected, by_year = days.copy(), np.ones(len(years))
    for _ in range(_ROUNDS):
        before = by_year
        for levels in factors:
            fitted = np.bincount(levels, expected)
            scale = np.divide(np.bincount(levels, catch), fitted, out=np.zeros(len(fitted)), where=fitted > 0)
            expected = expected * scale[levels]
            by_year = by_year * scale if levels is factors[0] else by_year
        if np.allclose(by_year, before, rtol=_SETTLED):
            break
    nominal = np.bincount(factors[0], catch) / np.bincount(factors[0], days)
    if not by_year.all():
        return []
    standardised = by_year * nominal[0] / by_year[0]
    return [
        YearRate(year, int(counts[year]), float(nominal[at]), float(standardised[at])) for at, year in enumerate(years)
    ]
