"""Simulated samples, grades and earlier years to go with the demo's trips."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from assessment_core.size_model import SizeData
from assessment_core.size_model.simulate import Stock, deviations, simulate
from hcr_desk.fishery.tally import Tally

_EARLIER_MONTHS, _SAMPLED_MONTHS, _RECRUIT_LAG = 60, 60, 4
_STOCK = Stock(r0=9.5e8, q=1.55e-4)


def demo_stock(tallies: Sequence[Tally]) -> SizeData:
    chance = np.random.default_rng(2019)
    log_deviations = deviations(chance, _EARLIER_MONTHS + len(tallies), 0.25, 0.3)
    # Recruitment fails ahead of the collapse in the trips' catch rate, so that the two tell one story.
    fished = [(at, tally.catch_rate) for at, tally in enumerate(tallies) if tally.catch_rate]
    rates = np.interp(np.arange(len(tallies)) + _RECRUIT_LAG, [at for at, _ in fished], [rate for _, rate in fished])
    log_deviations[_EARLIER_MONTHS:] = 0.4 * log_deviations[_EARLIER_MONTHS:] + 1.8 * np.log(rates / rates[:24].mean())
    effort = [*(1700 * np.exp(deviations(chance, _EARLIER_MONTHS, 0.15, 0.8))), *(t.effort_days for t in tallies)]
    first, known = str(tallies[0].month - _EARLIER_MONTHS), [tally.catch_kg for tally in tallies]
    data, _ = simulate(_STOCK, first, effort, log_deviations, chance, known_kg=known, sampled_months=_SAMPLED_MONTHS)
    return replace(data, monthly=data.monthly[:_EARLIER_MONTHS])
