from functools import cache

import numpy as np

from assessment_core.size_model.simulate import Stock, deviations, simulate


@cache
def small_stock():
    """Four simulated years from 2010, closed in September 2011 and sampled in the last two; and its truth."""
    chance, stock = np.random.default_rng(5), Stock()
    effort = 260 * np.exp(deviations(chance, 48, 0.3, 0.8))
    effort[20] = 0
    data, _ = simulate(stock, "2010-01", effort.tolist(), deviations(chance, 48, 0.35, 0.3), chance, sampled_months=24)
    return data, stock.truth()
