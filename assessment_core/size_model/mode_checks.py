"""Sensitivity runs, the retrospective and profiles. All are by the mode, and share one compilation.

A title is saved in English, whatever the speech. `Later` puts it in the catalogue, so `tr` can show it.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from assessment_core.curvature import find_mode
from assessment_core.errors import DataError
from assessment_core.language import Later, tr
from assessment_core.progress import Progress, Report
from assessment_core.size_model.biology import biology_of
from assessment_core.size_model.data import SizeData
from assessment_core.size_model.model import Inputs
from assessment_core.size_model.posterior import Posterior
from assessment_core.size_model.prepare import Prepared, prepare
from assessment_core.size_model.results import ModeChecks, ModeRun, Profile
from assessment_core.size_model.sizes import Floats
from assessment_core.summaries import mase, mohns_rho

PEELS = (3, 6, 9, 12, 15)
_PROFILES = {"log_r0": 0.1, "female_l_inf_mm": 1.0}  # with the step between values


def mode_checks(posterior: Posterior, data: SizeData, mode: Floats, curvature: Floats, progress: Report) -> ModeChecks:
    model, prepared = posterior.model, posterior.prepared
    at_base, forecasts = posterior.objective(model.inputs)(mode)[0], {}

    def run(
        title: str, inputs: Inputs, own: Prepared = prepared, peel: int = 0, *, comparable: bool = False
    ) -> ModeRun:
        shown = tr("Without the last {count} months", count=peel) if peel else tr(title)
        progress(Progress(tr("By the mode: {title}", title=shown)))
        point, _, settled = find_mode(posterior.objective(inputs), mode, posterior.held, curvature, rounds=3)
        found = posterior.derive(point, inputs, own)
        ssb = found["series"]["ssb_kg"][prepared.start : len(prepared.months) - peel]
        if not np.isfinite([*ssb, *found["estimates"].values()]).all():
            return ModeRun(title, skipped=tr("the search failed"))
        if peel and settled:
            forecasts[len(prepared.months) - peel] = found["fitted"]["effort"]
        estimates = {name: float(value) for name, value in found["estimates"].items()}
        change = at_base - posterior.objective(inputs)(point)[0] if comparable else None
        return ModeRun(title, settled, estimates, tuple(ssb.tolist()), log_probability_change=change)

    def sensitivity(title: str, changes: dict[str, Any], lacking: str) -> ModeRun:
        if lacking:
            return ModeRun(title, skipped=lacking)
        settings = replace(model.settings, **changes)
        try:
            other = prepare(data, settings)
        except DataError as error:
            return ModeRun(title, skipped=str(error))
        if not np.array_equal(other.observed.fished, prepared.observed.fished):
            return ModeRun(title, skipped=tr("it changes which months were fished; run it as a fit of its own"))
        # Probabilities of different data cannot be compared.
        comparable = set(changes) <= {"natural_mortality", "growth_rate", "steepness", "standardise_effort"}
        return run(title, Inputs(other.observed, biology_of(settings)), other, comparable=comparable)

    def peeled(months: int) -> ModeRun:
        in_use = (np.arange(len(prepared.months)) < len(prepared.months) - months).astype(float)
        inputs = model.inputs._replace(observed=prepared.observed._replace(in_use=in_use))
        return run(f"Without the last {months} months", inputs, peel=months)

    def profile(name: str, step: float) -> Profile:
        progress(Progress(tr("By the mode: the profile of {name}", name=name)))
        at, parts = model.slices[name].start, {}
        for value in mode[at] + step * np.arange(-2, 3):
            point = np.where(np.arange(len(mode)) == at, value, mode)
            point, _, settled = find_mode(
                posterior.objective(model.inputs), point, [*posterior.held, at], curvature, rounds=3
            )
            if settled:
                parts[float(value)] = posterior.log_parts(point)
        sources = [source for source, value in next(iter(parts.values()), {}).items() if value]
        costs = {source: np.array([-part[source] for part in parts.values()]) for source in sources}
        return Profile(
            name, tuple(parts), {source: tuple((cost - cost.min()).tolist()) for source, cost in costs.items()}
        )

    base = run(Later("Base case").message, model.inputs)
    retrospective = tuple(map(peeled, PEELS))
    ends = [(run.ssb_kg[-1], base.ssb_kg[len(run.ssb_kg) - 1]) for run in retrospective if run.settled and base.settled]
    return ModeChecks(
        base,
        tuple(sensitivity(*case) for case in _cases(posterior, data)),
        retrospective,
        mohns_rho(*zip(*ends, strict=True)) if len(ends) == len(PEELS) else None,
        tuple(profile(name, step) for name, step in _PROFILES.items()),
        _forecast_skill(prepared, forecasts),
    )


def _forecast_skill(prepared: Prepared, forecasts: dict[int, Floats]) -> float | None:
    seen = prepared.observed
    days = np.where((seen.effort > 0) & (seen.cpue_catch_kg > 0), seen.effort, np.nan)
    return mase(seen.cpue_catch_kg / days, {cut: kg / days for cut, kg in forecasts.items()}, PEELS[0])


def _cases(posterior: Posterior, data: SizeData) -> list[tuple[str, dict[str, Any], str]]:
    """CRFM Fishery Report 2019/1, Session One, Table 1, and steepness: a title, the change, and any obstacle."""
    settings, graded = posterior.model.settings, posterior.prepared.observed.graded
    rates = [
        (f"M = {m}, K = {k}", {"natural_mortality": m, "growth_rate": k}, "")
        for m, k in ((0.2, 0.15), (0.2, 0.25), (0.1, 0.2), (0.3, 0.2))
    ]
    return [
        *rates,
        (Later("Steepness 0.6").message, {"steepness": 0.6}, ""),
        (
            Later("Without the artisanal catch" if settings.with_artisanal else "With the artisanal catch").message,
            {"with_artisanal": not settings.with_artisanal},
            "" if any(row.artisanal_kg for row in data.monthly) else tr("no artisanal catch was given"),
        ),
        (
            Later("Mean counts fitted five times as closely").message,
            {"count_sd_factor": settings.count_sd_factor / 5},
            "" if graded.counted.any() else tr("no mean counts were given"),
        ),
        (
            Later("Nominal days at sea" if settings.standardise_effort else "Standardised days at sea").message,
            {"standardise_effort": not settings.standardise_effort},
            "" if data.trips else tr("no trips were given"),
        ),
        (
            Later("Without the smallest grade").message,
            {"without_smallest_grade": True},
            "" if graded.shares.size else tr("no grades were given"),
        ),
    ]
