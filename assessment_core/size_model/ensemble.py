"""Carries the doubt in natural mortality, effort creep and steepness into the draws.

Sampling with these free mixes slowly. So the mode is found at several values of each, and every draw of the base fit
is moved by as much as the mode moves. Values are picked by their prior and by Laplace's marginal likelihood.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import jax
import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import softmax

from assessment_core.curvature import find_mode, hessian
from assessment_core.progress import Progress, Report
from assessment_core.size_model.model import Inputs
from assessment_core.size_model.posterior import Posterior
from assessment_core.size_model.settings import SizeSettings
from assessment_core.size_model.sizes import Floats

DRAWS = 1000
_GRID = 201
_HOPELESS = 60  # a fall in log likelihood beyond which no further value is tried


@dataclass(frozen=True)
class _Axis:
    title: str
    base: float
    others: Sequence[float]
    prior: tuple[float, float]  # a normal's mean and sd
    least_sd: float  # the model is never quite right, so the data may narrow the doubt only so far


@dataclass(frozen=True)
class _Path:
    """How the mode moves along one axis, and how likely each point of it is."""

    values: Floats
    chances: Floats
    shift: Callable[[Floats], Floats]


def _axes(settings: SizeSettings) -> dict[str, _Axis]:
    """M's prior covers the report's range of 0.09 to 0.29 a month. The other two are assumed."""
    log_m, h = float(np.log(settings.natural_mortality)), settings.steepness
    ratios = (0.45, 0.6, 0.77, 1.25, 1.55)
    steepnesses = [one for one in (0.5, 0.64, 0.95) if abs(one - h) > 0.03]
    return {
        "log_m": _Axis("natural mortality", log_m, (log_m + np.log(ratios)).tolist(), (log_m - 0.1, 0.3), 0.1),
        "creep": _Axis("effort creep", 0.0, (-0.015, 0.02, 0.04), (0.01, 0.012), 0.005),
        "steepness": _Axis("steepness", h, steepnesses, (h - 0.04, 0.11), 0.08),
    }


def _inputs_at(base: Inputs, log_m: float, creep: float, steepness: float) -> Inputs:
    """With creep, an earlier day at sea was less effort than a day is now."""
    years_ago = np.arange(len(base.observed.effort))[::-1] / 12
    observed = base.observed._replace(effort=np.asarray(base.observed.effort) * np.exp(-creep * years_ago))
    return Inputs(observed, base.biology._replace(natural_mortality=float(np.exp(log_m)), steepness=float(steepness)))


def ensemble_draws(
    posterior: Posterior, draws: Floats, mode: Floats, curvature: Floats, seed: int, progress: Report
) -> tuple[dict[str, Any], list[str]]:
    """What follows from each moved draw, as one chain; and why it cannot be trusted, if it cannot."""
    axes = _axes(posterior.model.settings)
    at, paths, faults = {name: axis.base for name, axis in axes.items()}, {}, []
    for done, (name, axis) in enumerate(axes.items()):
        progress(Progress("Widening by the doubt in what is assumed", done, len(axes)))
        nodes = _nodes(posterior, axis, lambda value, name=name: {**at, name: value}, mode, curvature)  # type: ignore[misc]
        if len(nodes) < 3 or axis.base not in nodes:
            return {}, [f"The model could not be refitted under other values of {axis.title}."]
        paths[name] = _path(axis, nodes)
        if max(paths[name].chances[0], paths[name].chances[-1]) > 4 / _GRID and name == "log_m":
            faults.append(f"The data point to a {axis.title} at the edge of what was tried.")
        at[name] = min(nodes, key=lambda value: abs(value - paths[name].values @ paths[name].chances))
        mode, curvature, _ = nodes[at[name]]
    flat, chance = draws.reshape(-1, draws.shape[-1]), np.random.default_rng(seed)
    moved = flat[np.arange(DRAWS) * len(flat) // DRAWS]
    picks = {name: chance.choice(path.values, DRAWS, p=path.chances) for name, path in paths.items()}
    moved = moved + sum(path.shift(picks[name]) for name, path in paths.items())
    inputs, rows = posterior.model.inputs, []
    for number, free in enumerate(moved):
        own = {name: float(values[number]) for name, values in picks.items()}
        found = posterior.derive(free, _inputs_at(inputs, **own))
        assumed = {"steepness": own["steepness"], "creep": own["creep"]}
        rows.append({**found["values"], **found["onward"], **assumed, **found["estimates"]})
    sound = [row for row in rows if all(np.isfinite(value).all() for value in row.values())]
    if len(sound) < 0.95 * DRAWS:
        return {}, ["Under other assumptions, the model often found no stock that could give these data."]
    return jax.tree.map(lambda *leaves: np.stack(leaves)[None], *sound), faults


_Node = tuple[Floats, Floats, float]  # the mode, the curvature there, and the log marginal likelihood


def _nodes(
    posterior: Posterior, axis: _Axis, values_at: Callable[[float], dict[str, float]], mode: Floats, curvature: Floats
) -> dict[float, _Node]:
    free = np.setdiff1d(np.arange(len(mode)), posterior.held)

    def node(value: float, start: Floats, nearby: Floats) -> _Node | None:
        objective = posterior.objective(_inputs_at(posterior.model.inputs, **values_at(value)))
        point, _, settled = find_mode(objective, start, posterior.held, nearby, rounds=4)
        own = hessian(objective, point)
        sign, log_volume = np.linalg.slogdet(own[np.ix_(free, free)])
        return (point, own, -objective(point)[0] - log_volume / 2) if settled and sign > 0 else None

    first = node(axis.base, mode, curvature)
    nodes = {axis.base: first} if first else {}
    for side in (-1, 1):
        last = first
        for value in sorted((one for one in axis.others if side * (one - axis.base) > 0), key=lambda one: side * one):
            is_hopeless = last and len(nodes) > 3 and last[2] < max(one[2] for one in nodes.values()) - _HOPELESS
            if last and not is_hopeless and (last := node(float(value), last[0], last[1])):
                nodes[float(value)] = last
    return nodes


def _path(axis: _Axis, nodes: dict[float, _Node]) -> _Path:
    known = sorted(nodes)
    values = np.linspace(known[0], known[-1], _GRID)
    likelihood = CubicSpline(known, [nodes[value][2] for value in known])(values)
    prior = -(((values - axis.prior[0]) / axis.prior[1]) ** 2) / 2
    for weight in 0.8 ** np.arange(40):
        chances = softmax(prior + weight * likelihood)
        if chances @ (values - chances @ values) ** 2 >= axis.least_sd**2:
            break
    return _Path(values, chances, CubicSpline(known, [nodes[value][0] - nodes[axis.base][0] for value in known]))
