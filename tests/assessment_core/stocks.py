from functools import cache

import numpy as np

from assessment_core.production import ProductionData
from assessment_core.size_model.simulate import Stock, deviations, simulate


@cache
def small_stock():
    """Four simulated years from 2010, closed in September 2011 and sampled in the last two; and its truth."""
    chance, stock = np.random.default_rng(5), Stock()
    effort = 260 * np.exp(deviations(chance, 48, 0.3, 0.8))
    effort[20] = 0
    data, _ = simulate(stock, "2010-01", effort.tolist(), deviations(chance, 48, 0.35, 0.3), chance, sampled_months=24)
    return data, stock.truth()


# With r 0.3 a month, K 4,000 t and q 0.0001: MSY is r K / 4, its effort r / 2q, and its catch rate q K / 2.
SCHAEFER = {"r": 0.3, "K": 4e6, "msy": 300_000, "effort_msy": 1500, "index_msy": 200}


@cache
def schaefer_stock():
    """Six simulated years from 2018, fished down and let up again, and closed in July 2020."""
    chance, biomass, catches, rates = np.random.default_rng(8), 3.6e6, [], []
    for at, days in enumerate(np.interp(range(72), (0, 24, 36, 48, 71), (400, 2600, 600, 900, 1700))):
        catches.append(0.0 if at == 30 else float(1e-4 * days * biomass))
        rates.append(float(1e-4 * biomass * chance.lognormal(0, 0.06)) if catches[-1] else None)
        biomass = (biomass + 0.3 * biomass * (1 - biomass / 4e6) - catches[-1]) * chance.lognormal(0, 0.05)
    months = tuple(f"{2018 + at // 12}-{at % 12 + 1:02}" for at in range(72))
    return ProductionData(periods=months, catch=tuple(catches), indices={"cpue": tuple(rates)})
