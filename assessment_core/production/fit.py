"""Fits the production model."""

import time
from collections.abc import Callable

import numpy as np

from assessment_core.language import tr
from assessment_core.production.data import ProductionData
from assessment_core.production.decision import decide
from assessment_core.production.results import ProductionFit
from assessment_core.production.settings import ProductionSettings
from assessment_core.progress import Progress, Report, as_text
from assessment_core.runs import versions
from assessment_core.summaries import band_of, kobe_of, spread_of

__all__ = ["fit_production"]


def fit_production(
    data: ProductionData,
    settings: ProductionSettings | None = None,
    *,
    seed: int = 1,
    checks: bool = True,
    progress: Callable[[str], None] = lambda _: None,
) -> ProductionFit:
    """Fits a state-space Schaefer, Fox or Pella-Tomlinson model, in the form of JABBA (Winker and others, 2018).

    Args:
        seed: the same seed, data, settings and versions give the same draws on one computer.
        checks: add the retrospective and the hindcast.
        progress: told what is being done. It may raise to stop the fit.

    Raises:
        DataError: if the data and settings cannot be fitted.
    """
    return run_fit(data, settings or ProductionSettings(), seed=seed, checks=checks, progress=as_text(progress))


def run_fit(
    data: ProductionData, settings: ProductionSettings, *, seed: int, checks: bool, progress: Report
) -> ProductionFit:
    started, given, settings = time.perf_counter(), settings, settings.completed(data)
    recent = data.recent(settings.recent_years)
    progress(Progress(tr("Compiling the model")))
    from threadpoolctl import threadpool_limits

    from assessment_core.production import diagnostics, ensemble
    from assessment_core.production.posterior import Posterior, joined

    with threadpool_limits(1):
        posterior = Posterior(data, settings, seed, progress)
        base = posterior.sample()
        flat, seconds = joined(base.draws), time.perf_counter() - started
        hindsight = diagnostics.hindsight(data, flat, posterior.refit, settings.index_timing) if checks else None
        wider, ensemble_faults = ({}, []) if base.faults else ensemble.ensemble_draws(data, given, seed, progress)
    wider_priors = ensemble.ensemble_priors(data, given)[0]
    ends = (
        tr("'{name}' ends in {period}, so the stock since then follows from the catches alone.", name=name, period=last)
        for name, last in data.early_ends.items()
    )
    biomass = flat["depletion"] * flat["K"][:, None]
    return ProductionFit(
        seed=seed,
        versions=versions(),
        data=data,
        settings=settings,
        estimates=base.estimates,
        faults=tuple(base.faults),
        notes=(*data.notes, *ends),
        status_quo_effort=recent[1],
        seconds=seconds,
        draws_per_chain=base.draws["r"].shape[1],
        divergent_share=base.divergent_share,
        parameters=base.parameters,
        series={
            "biomass": band_of(biomass),
            "b_over_bmsy": band_of(biomass / flat["bmsy"][:, None]),
            "h_over_hmsy": band_of(flat["catch"] / biomass / flat["hmsy"][:, None]),
        },
        kobe=kobe_of(flat["b_over_bmsy"], flat["h_over_hmsy"]),
        below_limit_chance=float(np.mean(flat["b_over_bmsy"] < 0.5)),
        index_fits=diagnostics.index_fits(data, flat, settings.index_timing),
        densities=diagnostics.densities(settings.priors, flat),
        mostly_prior=diagnostics.mostly_prior(settings.priors, flat),
        decision=decide(flat, recent, data.per_year, settings),
        hindsight=hindsight,
        draws=base.draws,
        ensemble={name: spread_of(wider[name]) for name in base.estimates if wider},
        assumed={name: spread_of(wider[name]) for name in ("initial_depletion", "shape") if wider},
        ensemble_faults=tuple(ensemble_faults),
        ensemble_mostly_prior=diagnostics.mostly_prior(wider_priors, joined(wider)) if wider else (),
        ensemble_draws=wider,
    )
