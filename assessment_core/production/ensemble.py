"""Carries the doubt in the production model's start and shape, by stacking runs.

The runs count equally. On simulated shrimp stocks, estimating the start put it far too high: such a stock recovers
faster than one pool of biomass can, which the model takes for light fishing.
"""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from assessment_core.curvature import Floats
from assessment_core.language import tr
from assessment_core.production.data import ProductionData
from assessment_core.production.dynamics import depletion_at_msy
from assessment_core.production.posterior import Posterior
from assessment_core.production.settings import LogNormal, Priors, ProductionSettings
from assessment_core.progress import Progress, Report
from assessment_core.summaries import estimate_of

# Size-structured seabob stocks give MSY at about a quarter of unfished, which is a shape of 0.5; Fox's is 1.
_SHAPE = LogNormal(0.65, 0.4)
_START = LogNormal(1.15, 0.45)  # of the stock at MSY; assumed
_SHAPE_RANKS = (4, 7, 1, 2, 8, 5, 0, 6, 3)  # so that each start meets another shape
_BETWEEN_RUNS = 0.1  # the log-sd that fills the gaps between the runs
_DRAWS, _KEPT = 250, 55  # a chain, in each run
_WORST_RHAT, _MOST_DIVERGENT = 1.1, 0.05


def ensemble_priors(data: ProductionData, settings: ProductionSettings) -> tuple[Priors, set[str]]:
    """The middle run's priors, and those that differ between runs. What the settings state is kept."""
    given, usual, varied = settings.priors, Priors(), set()
    hmsy = LogNormal(0.2 if data.monthly else 0.5, 0.6)
    shape, start = given.shape, given.initial_depletion
    if shape is None or not shape.log_sd:
        shape = LogNormal(_SHAPE.median, _BETWEEN_RUNS)
        varied.add("shape")
    is_unfished = _starts_small(data) if settings.unfished_start is None else settings.unfished_start
    if start == usual.initial_depletion and not is_unfished:
        start = LogNormal(_start_over_bmsy(data) * float(depletion_at_msy(shape.median)), _BETWEEN_RUNS)
        varied.add("initial_depletion")
    k = given.K or LogNormal(2.5 * max(data.catch) / hmsy.median, 1)
    is_hmsy = given.r is None or given.r_is_hmsy
    return replace(given, r=given.r or hmsy, r_is_hmsy=is_hmsy, K=k, initial_depletion=start, shape=shape), varied


def _start_over_bmsy(data: ProductionData) -> float:
    """A stock whose catch rate later rose began low. One whose rate fell is not taken to have begun high."""
    index = data.index_table[:, 0]
    first_year = index[: data.per_year]
    if np.isnan(first_year).all():
        return _START.median
    return _START.median * min(1.0, float(np.nanmean(first_year) / np.nanmean(index)))


def _starts_small(data: ProductionData) -> bool:
    """Whether the first two years' catches were under a fifth of the best year's, as a new fishery's are."""
    year, catch = data.per_year, data.catch
    best = max(sum(catch[at : at + year]) for at in range(len(catch)))
    return sum(catch[: 2 * year]) / 2 < best / 5


def ensemble_draws(
    data: ProductionData, settings: ProductionSettings, seed: int, progress: Report
) -> tuple[dict[str, Floats], list[str]]:
    """The stacked draws, by chain; and why they cannot be trusted, if they cannot."""
    priors, varied = ensemble_priors(data, settings)
    posterior = Posterior(data, replace(settings, model="pella", priors=priors), seed, lambda _: None)
    inputs, scores = posterior.model.inputs, ndtri((np.arange(len(_SHAPE_RANKS)) + 0.5) / len(_SHAPE_RANKS))
    runs, unsettled = [], 0
    for done, rank in enumerate(_SHAPE_RANKS):
        progress(Progress(tr("Widening by the doubt in what is assumed"), done, len(_SHAPE_RANKS)))
        medians = dict(inputs.medians)
        if "shape" in varied:
            medians["shape"] = float(_SHAPE.median * np.exp(_SHAPE.log_sd * scores[rank]))
        if "initial_depletion" in varied:
            share = _start_over_bmsy(data) * np.exp(_START.log_sd * scores[done]) * depletion_at_msy(medians["shape"])
            medians["initial_depletion"] = min(float(share), 0.9)
        draws, divergent_share = posterior.resample(inputs._replace(medians=medians), _DRAWS)
        unsettled += divergent_share > _MOST_DIVERGENT or (estimate_of(draws["effort_msy"]).rhat or 99) > _WORST_RHAT
        runs.append({name: values[:, :: _DRAWS // _KEPT] for name, values in draws.items()})
    fault = tr("{count} of the {runs} runs under other assumptions did not settle.", count=unsettled, runs=len(runs))
    faults = [fault] if unsettled > 2 else []
    return {name: np.concatenate([run[name] for run in runs], axis=1) for name in runs[0]}, faults
