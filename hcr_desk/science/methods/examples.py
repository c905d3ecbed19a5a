"""An example for each method: figures from its report where it prints enough, and simulated ones otherwise."""

from collections.abc import Callable, Iterable
from itertools import product
from typing import Any

import numpy as np

from hcr_desk.fishery.months import Month
from hcr_desk.science.methods.forms import Filled

_PUBLISHED: dict[str, dict[str, Any]] = {
    "yield-per-recruit": {"l_inf": 95, "k": 0.3, "m": 0.3, "first_length": 40},
    "natural-mortality": {"time_unit": "month", "k": 0.14, "maturity_age": 15.41},
    "surplus": {"total_catch": 366_900, "coastal_catch": 10_290, "f_current": 0.9443, "f_msy": 0.36, "msy": 272_400},
}
Chance = np.random.Generator


def _table(columns: str, rows: Iterable[Iterable[Any]]) -> dict[str, list[Any]]:
    return dict(zip(columns.split(), map(list, zip(*rows, strict=True)), strict=True))


def _season(month: Month) -> float:
    return float(1 + 0.3 * np.sin(month.number * np.pi / 6))


def _fish(chance: Chance, z: float, count: int, cv: float, l_inf: float = 85, k: float = 0.3) -> Any:
    """The lengths of fish drawn from a steady stock."""
    return l_inf * -np.expm1(-k * chance.exponential(1 / z, count)) * chance.lognormal(0, cv, count)


def _classes(lengths: Any, width: int, first: int, last: int) -> tuple[list[float], list[int]]:
    counts, edges = np.histogram(lengths, range(first, last + 1, width))
    return (edges[1:] - width / 2).tolist(), counts.tolist()


def _biomass_dynamics(chance: Chance) -> Filled:
    stock, rows = 8000.0, []
    for at, days in enumerate(np.interp(range(25), (0, 9, 13, 18, 24), (600, 5200, 4200, 1200, 2600))):
        rows.append((2000 + at, round(stock * -np.expm1(-1e-4 * days)), round(days * chance.lognormal(0, 0.06))))
        stock += 0.6 * stock * (1 - stock / 10_000) - rows[-1][1]
    return Filled({}, {"series": _table("period catch effort", rows)})


def _age_length_key(chance: Chance) -> Filled:
    rows: list[tuple[Any, ...]] = []
    for year, z in ((2022, 0.5), (2023, 0.7)):
        ages = chance.choice(range(1, 7), 5000, p=(weights := np.exp(-z * np.arange(6))) / weights.sum())
        lengths = 85 * -np.expm1(-0.3 * (ages + chance.random(5000))) * chance.lognormal(0, 0.05, 5000)
        rows += [(year, *row) for row in zip(*_classes(lengths, 4, 16, 88), strict=True)]
    values = {"l_inf": 85, "k": 0.3, "cv": 0.05, "first_age": 1, "last_age": 6}
    return Filled(values, {"lengths": _table("period length count", rows)})


def _catch_at_age(chance: Chance) -> Filled:
    alive, catches, efforts = 1e5 * np.exp(-0.45 * np.arange(6)), [], []
    for year in range(2005, 2025):
        efforts.append((year, round(chance.uniform(100, 400))))
        f = 0.002 * efforts[-1][1] * np.array([0.1, 0.4, 0.8, 1, 1, 1]) * chance.lognormal(0, 0.05, 6)
        catches += [(year, age, round(n)) for age, n in enumerate(alive * f / (f + 0.2) * -np.expm1(-f - 0.2), 1)]
        alive = np.r_[1e5 * chance.lognormal(0, 0.3), (alive * np.exp(-f - 0.2))[:-1]]
    tables = {"catch_at_age": _table("period age catch", catches), "effort": _table("period effort", efforts)}
    return Filled({"m": 0.2}, tables)


def _open_or_close(chance: Chance) -> Filled:
    sample = _table("length count", zip(*_classes(chance.lognormal(3.4, 0.18, 400), 2, 16, 54), strict=True))
    return Filled(
        {"l_inf": 80, "k": 0.2, "m": 0.25, "f": 0.24, "closure": 1, "discount_rate": 0.0126}, {"sample": sample}
    )


def _catch_curve(chance: Chance) -> Filled:
    lengths = _fish(chance, 0.8, 20_000, 0.01)
    caught = lengths[chance.logistic(25, 1.5, len(lengths)) < lengths]
    sample = _table("length count", zip(*_classes(caught, 4, 16, 84), strict=True))
    return Filled({"l_inf": 85, "k": 0.3, "m": 0.46}, {"sample": sample})


def _probability_catch_curve(chance: Chance) -> Filled:
    trawled, netted = _fish(chance, 0.6, 6000, 0.07), _fish(chance, 0.6, 20_000, 0.07)
    netted = netted[chance.random(len(netted)) < np.exp(-0.5 * ((netted - 70) / 10) ** 2)]
    rows = zip(*_classes(trawled, 4, 24, 104), _classes(netted, 4, 24, 104)[1], strict=True)
    return Filled(
        {"l_inf": 85, "k": 0.3, "cv": 0.07, "from_length": 26}, {"samples": _table("length trawl gillnet", rows)}
    )


def _rate_change(chance: Chance) -> Filled:
    rows, first = [], Month(2024, 1)
    for past, (gear, rate), _ in product(range(48), {"line": 9, "net": 20}.items(), range(5)):
        month = Month(2021, 1) + past
        mean = rate * _season(month) * (0.65 if month >= first else 1)
        rows.append((month, gear, round(chance.gamma(3, mean / 3), 1)))
    return Filled(
        {"first_month": first, "years": 15, "discount_rate": 0.15}, {"days": _table("month gear catch", rows)}
    )


def _missing_catches(chance: Chance) -> Filled:
    rows = []
    for past, (gear, size) in product(range(30), {"seine": 900, "trawl": 4000}.items()):
        month, sampled = Month(2022, 1) + past, chance.random() > 0.15
        total = round(size * chance.lognormal(0, 0.3))
        for name, share in (("large", 0.1), ("small", 0.3)):
            rows.append((month, gear, name, total, chance.poisson(share * total * _season(month)) if sampled else None))
    return Filled({}, {"catches": _table("month gear size_class total catch", rows)})


_SIMULATED: dict[str, Callable[[Chance], Filled]] = {
    "biomass-dynamics": _biomass_dynamics,
    "age-length-key": _age_length_key,
    "catch-at-age": _catch_at_age,
    "open-or-close": _open_or_close,
    "catch-curve": _catch_curve,
    "probability-catch-curve": _probability_catch_curve,
    "rate-change": _rate_change,
    "missing-catches": _missing_catches,
}


def example(method: str) -> Filled:
    if method in _PUBLISHED:
        return Filled(dict(_PUBLISHED[method]))
    filled = _SIMULATED[method](np.random.default_rng(1))
    filled.simulated = True
    return filled
