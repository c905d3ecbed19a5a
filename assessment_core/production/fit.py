"""Fits the production model."""

import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from assessment_core.errors import DataError
from assessment_core.production.data import ProductionData
from assessment_core.production.decision import decide
from assessment_core.production.dynamics import depletion_at_msy, next_depletion
from assessment_core.production.results import KEY_ESTIMATES, ProductionFit
from assessment_core.production.settings import ProductionSettings
from assessment_core.progress import Progress, Report, as_text
from assessment_core.runs import versions
from assessment_core.summaries import Estimate, band_of, convergence_faults, elements_of, estimate_of, kobe_of

__all__ = ["fit_production"]

Floats = NDArray[np.float64]
_PEEL_DRAWS = 500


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
    started, settings = time.perf_counter(), settings.completed(data)
    recent = data.recent(settings.recent_years)
    progress(Progress("Compiling the model"))
    from threadpoolctl import threadpool_limits

    from assessment_core.curvature import find_mode
    from assessment_core.production import diagnostics
    from assessment_core.production.model import Model
    from assessment_core.sampling import Sampler, Tuning, divergent_share_of, is_hopeless
    from assessment_core.warp import NoSeries

    model = Model(data, settings)
    with threadpool_limits(1):
        objective = model.objective(model.inputs)
        if not np.isfinite(objective(model.start)[0]):
            raise DataError("The model cannot start from these data and settings. Check the units and the priors.")
        sampler = Sampler(model.potential, model.inputs, NoSeries(), Tuning(300, 500, 0.95, 9), settings.chains, seed)
        sampler.tune(objective, find_mode(objective, model.start)[0], model.slices["depletion"].start, progress)
        for parts in sampler.rounds(settings.draws, settings.most_draws, progress):
            free, divergent_share = np.concatenate([part.values for part in parts], axis=1), divergent_share_of(parts)
            values = model.values(free)
            derived = _derived(values, settings)
            estimates, parameters = (
                _moving(derived),
                _moving({name: pair[1] for name, pair in elements_of(values, 2).items()}),
            )
            key = {name: estimates[name] for name in KEY_ESTIMATES if estimates[name].rhat}
            faults = convergence_faults(key, {name: e for name, e in parameters.items() if e.rhat}, divergent_share)
            if not faults or is_hopeless(key.values(), parts, settings.most_draws):
                break
        draws = values | derived | _onward(values)
        flat, seconds = _joined(draws), time.perf_counter() - started

        def refit(periods: int) -> dict[str, Floats]:
            progress(Progress(f"Refitting on the indices up to {data.periods[periods - 1]}"))
            in_use = model.inputs.in_use * (np.arange(len(data.periods)) < periods)[:, None]
            inputs = model.inputs._replace(in_use=in_use)
            sampler.change_inputs(model.objective(inputs), inputs, free[:, -1])
            found = model.values(sampler.draw(_PEEL_DRAWS, lambda _: None).values)
            return _joined(found | _derived(found, settings))

        hindsight = diagnostics.hindsight(data, flat, refit) if checks else None
    biomass = flat["depletion"] * flat["K"][:, None]
    return ProductionFit(
        seed=seed,
        versions=versions(),
        data=data,
        settings=settings,
        estimates=estimates,
        faults=tuple(faults),
        notes=data.notes,
        status_quo_effort=recent[1],
        seconds=seconds,
        draws_per_chain=free.shape[1],
        divergent_share=divergent_share,
        parameters=parameters,
        series={
            "biomass": band_of(biomass),
            "b_over_bmsy": band_of(biomass / flat["bmsy"][:, None]),
            "h_over_hmsy": band_of(flat["catch"] / biomass / flat["hmsy"][:, None]),
        },
        kobe=kobe_of(flat["b_over_bmsy"], flat["h_over_hmsy"]),
        below_limit_chance=float(np.mean(flat["b_over_bmsy"] < 0.5)),
        index_fits=diagnostics.index_fits(data, flat),
        densities=diagnostics.densities(settings.priors, flat),
        mostly_prior=diagnostics.mostly_prior(settings.priors, flat),
        decision=decide(flat, recent, data.per_year, settings),
        hindsight=hindsight,
        draws=draws,
    )


def _joined(draws: dict[str, Floats]) -> dict[str, Floats]:
    return {name: values.reshape(-1, *values.shape[2:]) for name, values in draws.items()}


def _moving(draws: dict[str, Floats]) -> dict[str, Estimate]:
    """What is held, or given exactly, has no interval and no mixing to judge."""
    if not all(np.isfinite(values).all() for values in draws.values()):
        raise DataError("The model found no stock that could give these data. Check the units and the settings.")
    return {name: estimate_of(values if np.ptp(values) else values[:1, :1]) for name, values in draws.items()}


def _derived(values: dict[str, Floats], settings: ProductionSettings) -> dict[str, Floats]:
    k, at_msy, hmsy = values["K"], depletion_at_msy(values["shape"]), values["r"] / values["shape"]
    index, last = values["unfished_index"][..., 0] * at_msy, values["depletion"][..., -1]
    return {
        **{name: values[name] for name in ("r", "K", "shape")},
        "msy": hmsy * k * at_msy,
        "bmsy": k * at_msy,
        "hmsy": hmsy,
        "effort_msy": hmsy * k * at_msy / index,
        "index_msy": index,
        "index_trigger": settings.trigger_share * index,
        "index_limit": settings.limit_share * index,
        "b_over_bmsy": last / at_msy,
        "h_over_hmsy": values["catch"][..., -1] / (k * last) / hmsy,
    }


def _onward(values: dict[str, Floats]) -> dict[str, Floats]:
    """What a projection starts from."""
    taken = values["catch"][..., -1] / values["K"]
    return {
        "q": values["unfished_index"][..., 0] / values["K"],
        "next_depletion": next_depletion(values["depletion"][..., -1], taken, values["r"], values["shape"]),
    }
