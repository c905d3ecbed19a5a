"""Fits the size-structured model."""

import time
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import jax
import numpy as np
from threadpoolctl import threadpool_limits

from assessment_core.curvature import find_mode
from assessment_core.errors import DataError
from assessment_core.language import tr
from assessment_core.progress import Progress, Report, as_text
from assessment_core.runs import versions
from assessment_core.sampling import Sampler, Tuning, divergent_share_of, is_hopeless
from assessment_core.size_model.data import SizeData
from assessment_core.size_model.dynamics import HIGHEST_F
from assessment_core.size_model.ensemble import ensemble_draws
from assessment_core.size_model.mode_checks import mode_checks
from assessment_core.size_model.posterior import Posterior
from assessment_core.size_model.prepare import Prepared, prepare
from assessment_core.size_model.residuals import residuals_of
from assessment_core.size_model.results import KEY_ESTIMATES, SizeFit
from assessment_core.size_model.selectivity import as_logits
from assessment_core.size_model.settings import SizeSettings
from assessment_core.size_model.sizes import Floats
from assessment_core.summaries import (
    Band,
    Curves,
    Estimate,
    band_of,
    convergence_faults,
    curves_of,
    elements_of,
    estimate_of,
    kobe_of,
    spread_of,
)

__all__ = ["fit_size"]

# Until the posterior's shape is known, long paths are wasted.
_TUNING = Tuning(warm_up_depth=6, acceptance=0.9)


def fit_size(
    data: SizeData,
    settings: SizeSettings | None = None,
    *,
    seed: int = 1,
    by_mode: bool = False,
    checks: bool = True,
    progress: Callable[[str], None] = lambda _: None,
) -> SizeFit:
    """Fits the model of CRFM Fishery Report 2019/1, Annex 1.

    Args:
        seed: the same seed, data, settings and versions give the same draws on one computer.
        by_mode: find only the posterior's mode. That is quick, but biased: it cannot give reference points.
        checks: add the sensitivity runs, the retrospective and the profiles.
        progress: told what is being done. It may raise to stop the fit.

    Raises:
        DataError: if the data are too few or contradictory.
    """
    return run_fit(
        data, settings or SizeSettings(), seed=seed, by_mode=by_mode, checks=checks, progress=as_text(progress)
    )


def run_fit(
    data: SizeData, settings: SizeSettings, *, seed: int, by_mode: bool, checks: bool, progress: Report
) -> SizeFit:
    started, settings = time.perf_counter(), settings.completed(has_samples=bool(data.samples))
    prepared = prepare(data, settings)
    with threadpool_limits(1):  # idle BLAS threads spin, and take the cores that the chains need
        progress(Progress(tr("Compiling the model")))
        posterior = Posterior(prepared, settings)
        objective = posterior.objective(posterior.model.inputs)
        if not np.isfinite(objective(posterior.model.start)[0]):
            raise DataError(tr("The model cannot start from these data and settings. Check the units and the priors."))
        progress(Progress(tr("Finding the mode")))
        mode, _, settled = find_mode(objective, posterior.model.start, posterior.held, rounds=10 if by_mode else 4)
        if by_mode:
            draws, divergent_share = mode[None, None], 0.0
            found, fitted = posterior.derive_all(draws)
            estimates, parameters = _estimates(found)
            faults = [] if settled else [tr("The search for the mode did not settle.")]
        else:
            sampler = Sampler(
                posterior.model.potential,
                posterior.model.inputs,
                posterior.recruitment,
                _TUNING,
                settings.chains,
                seed,
            )
            sampler.tune(objective, mode, posterior.model.slices["log_f"].start, progress)
            draws, divergent_share, found, fitted, faults = _sample(sampler, posterior, progress)
            estimates, parameters = _estimates(found)
        if np.mean(found["estimates"]["f_msy"] > 0.99 * HIGHEST_F) > 0.025:
            faults.append(tr("Yield keeps rising with effort in some draws, so MSY is not defined."))
        seconds = time.perf_counter() - started
        wider: dict[str, Any] = {}
        ensemble_faults: list[str] = []
        compared = None
        if checks or not (by_mode or faults):
            mode, curvature, _ = find_mode(objective, np.median(draws, axis=(0, 1)), posterior.held)
            if not (by_mode or faults):
                wider, ensemble_faults = ensemble_draws(posterior, draws, mode, curvature, seed, progress)
            compared = mode_checks(posterior, data, mode, curvature, progress) if checks else None
    flat = jax.tree.map(lambda leaf: leaf.reshape(-1, *leaf.shape[2:]), found)
    stock, fishing = (flat["estimates"][name] for name in ("ssb_over_ssb_msy", "f_over_f_msy"))
    logits = {"selectivity_logit": as_logits(found["onward"]["selectivity"], settings)} if settings.dome else {}
    return SizeFit(
        by_mode=by_mode,
        seed=seed,
        versions=versions(),
        data=data,
        settings=settings,
        estimates=estimates,
        faults=tuple(faults),
        notes=prepared.notes,
        status_quo_days=prepared.status_quo_days,
        seconds=seconds,
        draws_per_chain=0 if by_mode else draws.shape[1],
        divergent_share=divergent_share,
        parameters=parameters,
        months=prepared.months[prepared.start :],
        series={name: band_of(series[:, prepared.start :]) for name, series in flat["series"].items()},
        selectivity=band_of(flat["onward"]["selectivity"]),
        kobe=kobe_of(stock, fishing),
        below_limit_chance=None if by_mode else float(np.mean(stock < 0.5)),
        residuals=residuals_of(prepared, settings, fitted, {name: e.median for name, e in parameters.items()}),
        densities={} if by_mode else _densities(posterior, flat["values"]),
        checks=compared,
        ssb_by_month=_by_calendar_month(flat["series"]["ssb_kg"], prepared),
        ensemble={name: spread_of(wider[name]) for name in estimates if wider},
        assumed={name: spread_of(wider[name]) for name in ("natural_mortality", "steepness", "creep") if wider},
        ensemble_faults=tuple(ensemble_faults),
        ensemble_draws=wider,
        draws=found["values"] | logits | found["estimates"] | found["onward"],
    )


def _sample(
    sampler: Sampler, posterior: Posterior, progress: Report
) -> tuple[Floats, float, dict[str, Any], dict[str, Any], list[str]]:
    """Draws until the fit has converged, or until more draws are not allowed or would not help."""
    settings, derive = posterior.model.settings, cache(lambda part: posterior.derive_all(part.values))
    for parts in sampler.rounds(settings.draws, settings.most_draws, progress):
        derived, means = zip(*map(derive, parts), strict=True)
        found = jax.tree.map(lambda *leaves: np.concatenate(leaves, axis=1), *derived)
        divergent_share, (estimates, parameters) = divergent_share_of(parts), _estimates(found)
        key = {name: estimates[name] for name in KEY_ESTIMATES}
        faults = convergence_faults(key, parameters, divergent_share)
        if not faults or is_hopeless(key.values(), parts, settings.most_draws):
            break
    fitted = jax.tree.map(lambda *leaves: np.mean(leaves, axis=0), *means)
    return np.concatenate([part.values for part in parts], axis=1), divergent_share, found, fitted, faults


def _by_calendar_month(ssb_kg: Floats, prepared: Prepared) -> Band:
    """Each draw's spawners in January to December, over its mean."""
    own, calendar = ssb_kg[:, prepared.start :], prepared.observed.calendar[prepared.start :]
    means = np.column_stack([own[:, calendar == month].mean(axis=1) for month in range(12)])
    return band_of(means / means.mean(axis=1, keepdims=True))


def _estimates(found: dict[str, Any]) -> tuple[dict[str, Estimate], dict[str, Estimate]]:
    if not all(np.isfinite(draws).all() for draws in found["estimates"].values()):
        raise DataError(tr("The model found no stock that could give these data. Check the units and the settings."))
    parameters = {name: estimate_of(draws) for name, (_, draws) in elements_of(found["values"], 2).items()}
    return {name: estimate_of(draws) for name, draws in found["estimates"].items()}, parameters


def _densities(posterior: Posterior, values: dict[str, Floats]) -> dict[str, Curves]:
    def density(prior: Any, name: str, safe: float, points: Floats) -> Floats:
        inside = np.asarray(prior.support(points))
        chances = np.exp(prior.log_prob(np.where(inside, points, safe)[:, None]))
        at = int(name.rstrip("]").partition("[")[2]) if prior.batch_shape else 0  # each knot has its own prior
        return np.asarray(inside * chances[:, at])

    return {
        name: curves_of(draws, partial(density, prior, name, draws[0]))
        for name, (parameter, draws) in elements_of(values, 1).items()
        if (prior := posterior.model.parameters[parameter].prior) is not None
    }
