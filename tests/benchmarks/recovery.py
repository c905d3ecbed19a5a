"""Bias and interval coverage on simulated stocks: python -m tests.benchmarks.recovery [how many]"""

import statistics
import sys
from dataclasses import replace

import jax
import numpy as np

from assessment_core.size_model import SizeSettings, fit_size
from assessment_core.size_model.simulate import Stock, deviations, simulate

MONTHS = 120


def simulated(seed):
    """Ten years, sampled in the last seven, with effort swinging around 0.6 to 1.3 of that at MSY."""
    chance = np.random.default_rng(seed)
    female = chance.normal(31.5, 1.5)
    stock = Stock(
        r0=chance.lognormal(20, 0.4),
        l_inf_mm=(female, female - chance.uniform(1, 4)),
        growth_sd_mm=chance.uniform(1.6, 2.4),
        logits=(*(np.array([-4, -2.2, 0.2, 2.5]) + chance.normal(0, 0.4)), 4, chance.uniform(2, 5)),
    )
    stock = replace(stock, q=stock.f_msy / chance.uniform(300, 2000))
    swings = np.exp(deviations(chance, MONTHS, 0.25, 0.9))
    effort = (chance.uniform(0.6, 1.3) * stock.f_msy / stock.q * swings).tolist()
    luck = deviations(chance, MONTHS, chance.uniform(0.3, 0.5), chance.uniform(0, 0.5))
    data, status = simulate(stock, "2010-01", effort, luck, chance, sampled_months=84)
    return data, stock.truth() | {"ssb_over_ssb_msy": status}


def main(count):
    errors, covered, converged = {}, {}, 0
    for seed in range(1, count + 1):
        data, truth = simulated(seed)
        fit = fit_size(data, SizeSettings(), seed=seed, checks=False)
        jax.clear_caches()
        converged += fit.converged
        for name, value in truth.items():
            errors.setdefault(name, []).append(fit.estimates[name].median / value - 1)
            covered.setdefault(name, []).append(fit.estimates[name].low <= value <= fit.estimates[name].high)
        gaps = ", ".join(f"{found[-1]:+.1%}" for found in errors.values())
        print(f"stock {seed}: {fit.seconds:.0f} s, {fit.draws_per_chain} draws, {gaps}", *fit.faults, flush=True)
    print(f"converged: {converged} of {count}")
    for name, found in errors.items():
        print(
            f"{name}: bias {statistics.fmean(found):+.1%}, worst {max(found, key=abs):+.1%}, covered "
            f"{sum(covered[name])} of {count}"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 20)
