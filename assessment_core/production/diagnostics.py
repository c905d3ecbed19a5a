"""How well the production model fits, how well it forecasts, and how much of its result is the prior."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from assessment_core.production.data import FEWEST_VALUES, ProductionData
from assessment_core.production.results import Hindsight, IndexFit, Peel
from assessment_core.production.settings import Priors
from assessment_core.summaries import Curves, band_of, curves_of, mase, mohns_rho, runs_test

Floats = NDArray[np.float64]
Draws = Mapping[str, Floats]  # with the chains joined
_PEELS = 5
# A posterior is mostly its prior if it keeps this much of its width and has moved by less than one of its sds.
_KEPT_WIDTH = 0.75


def _when_seen(draws: Draws, timing: float) -> Floats:
    """The depletion so far through each period."""
    depletion = draws["depletion"]
    later = np.column_stack([depletion[:, 1:], draws["next_depletion"]]) if timing else depletion
    return np.asarray(depletion * (later / depletion) ** timing)


def index_fits(data: ProductionData, draws: Draws, timing: Mapping[str, float]) -> dict[str, IndexFit]:
    found = {}
    for at, (name, values) in enumerate(data.indices.items()):
        band = band_of(draws["unfished_index"][:, at, None] * _when_seen(draws, timing.get(name, 0)))
        misses = tuple(v and float(np.log(v / fitted)) for v, fitted in zip(values, band.median, strict=True))
        found[name] = IndexFit(band, misses, runs_test([miss for miss in misses if miss is not None]))
    return found


def _estimated(priors: Priors) -> dict[str, tuple[float, float]]:
    """The mean and sd of the logarithm of each parameter that is not held."""
    given = {name: getattr(priors, name) for name in ("r", "K", "initial_depletion", "shape")}
    return {name: (np.log(prior.median), prior.log_sd) for name, prior in given.items() if prior.log_sd}


def densities(priors: Priors, draws: Draws) -> dict[str, Curves]:
    def process_sd(sd: Floats) -> Floats:
        prior = priors.process_variance
        return np.asarray(2 * np.maximum(sd, 0) * stats.invgamma.pdf(sd**2, prior.shape, scale=prior.scale))

    found = {
        name: curves_of(draws[name], partial(stats.lognorm.pdf, s=sd, scale=np.exp(mean)))
        for name, (mean, sd) in _estimated(priors).items()
    }
    return found | {"process_sd": curves_of(draws["process_sd"], process_sd)}


def mostly_prior(priors: Priors, draws: Draws) -> tuple[str, ...]:
    draws = {**draws, "r": draws["hmsy"]} if priors.r_is_hmsy else draws
    scores = {name: (np.log(draws[name]) - mean) / sd for name, (mean, sd) in _estimated(priors).items()}
    return tuple(name for name, score in scores.items() if score.std() > _KEPT_WIDTH and abs(score.mean()) < 1)


def hindsight(
    data: ProductionData, full: Draws, refit: Callable[[int], Draws], timing: Mapping[str, float]
) -> Hindsight | None:
    """The retrospective and the hindcast share their refits. `refit` keeps the indices of so many periods."""
    table, horizon = data.index_table, 3 if data.monthly else 1
    known = np.isfinite(table)
    end = int(np.flatnonzero(known.any(axis=1))[-1]) + 1
    cuts = [end - horizon * peel for peel in range(1, _PEELS + 1)]
    # Each index must keep some values, or nothing would hold its catchability.
    cuts = [cut for cut in cuts if cut > 0 and known[:cut].sum(axis=0).min() >= FEWEST_VALUES - 2]
    if not cuts:
        return None
    peels = tuple(_peel(data, cut, refit(cut), timing) for cut in cuts)
    whole = _peel(data, end, full, timing)
    rho = {
        name: mohns_rho(
            *zip(*((getattr(p, name)[p.periods - 1], getattr(whole, name)[p.periods - 1]) for p in peels), strict=True)
        )
        for name in ("biomass", "b_over_bmsy")
    }
    skill = {
        name: mase(values, {peel.periods: np.array(peel.indices[name]) for peel in peels}, horizon)
        for name, values in zip(data.indices, table.T, strict=True)
    }
    return Hindsight(peels, rho, skill, horizon)


def _peel(data: ProductionData, periods: int, draws: Draws, timing: Mapping[str, float]) -> Peel:
    depletion = draws["depletion"]
    return Peel(
        periods,
        band_of(depletion * (draws["K"] / draws["bmsy"])[:, None]).median,
        band_of(depletion * draws["K"][:, None]).median,
        {name: found.fitted.median for name, found in index_fits(data, draws, timing).items()},
    )
