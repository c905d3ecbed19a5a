"""Carries the doubt in natural mortality, effort creep and steepness into the draws.

Sampling with these free mixes slowly. So the mode is found at a few sets of values, and every draw of the base fit is
moved by as much as the mode moves. Values are picked by their prior and by Laplace's marginal likelihood.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import jax
import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import softmax

from assessment_core.curvature import find_mode, hessian
from assessment_core.language import tr
from assessment_core.progress import Progress, Report
from assessment_core.size_model.model import Inputs
from assessment_core.size_model.posterior import Posterior
from assessment_core.size_model.settings import SizeSettings
from assessment_core.size_model.sizes import Floats

DRAWS = 1000
_CANDIDATES = 60_000
_HOPELESS = 40  # a fall in log likelihood beyond which no further value is tried
# The model is never quite right, so its likelihood counts half, and may narrow log M only so far.
_TRUST, _LEAST_LOG_M_SD = 0.5, 0.1
# Without samples, growth can have two modes. A node that misses by this much log likelihood has found the other.
_ANOTHER_MODE = 3
_LOG_M = 0  # the first axis


@dataclass(frozen=True)
class _Axis:
    title: str
    base: float
    others: Sequence[float]
    prior: tuple[float, float]  # a normal's mean and sd


class _Node(NamedTuple):
    at: Floats  # a value on each axis
    mode: Floats
    curvature: Floats
    log_likelihood: float

    @property
    def outcome(self) -> Floats:
        return np.append(self.log_likelihood, self.mode)


def _axes(settings: SizeSettings) -> list[_Axis]:
    """M's prior covers the report's range of 0.09 to 0.29 a month. The other two are assumed."""
    log_m, h = float(np.log(settings.natural_mortality)), settings.steepness
    return [
        _Axis(
            tr("natural mortality"), log_m, (log_m + np.log((0.45, 0.6, 0.77, 1.25, 1.55))).tolist(), (log_m - 0.1, 0.3)
        ),
        _Axis(tr("effort creep"), 0.0, (-0.015, 0.02, 0.04), (0.01, 0.012)),
        _Axis(tr("steepness"), h, [one for one in (0.5, 0.64, 0.95) if abs(one - h) > 0.03], (h - 0.04, 0.11)),
    ]


def _inputs_at(base: Inputs, at: Floats) -> Inputs:
    """With creep, an earlier day at sea was less effort than a day is now."""
    log_m, creep, steepness = at.tolist()
    years_ago = np.arange(len(base.observed.effort))[::-1] / 12
    observed = base.observed._replace(effort=np.asarray(base.observed.effort) * np.exp(-creep * years_ago))
    return Inputs(observed, base.biology._replace(natural_mortality=float(np.exp(log_m)), steepness=steepness))


class _Unsettled(Exception):
    """The mode was not found often enough along an axis, whose title it holds."""


class _Surface:
    """The likelihood and the mode between the nodes: a spline along each axis, and a twist for each pair of axes."""

    def __init__(self, posterior: Posterior, mode: Floats, curvature: Floats, progress: Report) -> None:
        self._posterior, self.axes = posterior, _axes(posterior.model.settings)
        self._splines: list[CubicSpline] = []
        self._twists: dict[tuple[int, int], Floats] = {}
        base = np.array([axis.base for axis in self.axes])
        best = self._node(base, _Node(base, mode, curvature, 0))
        if best is None:
            raise _Unsettled(self.axes[0].title)
        self.first, self._bests = best, base.copy()
        for number, axis in enumerate(self.axes):
            progress(Progress(tr("Widening by the doubt in what is assumed"), number, len(self.axes) + 1))
            nodes = self._along(number, best)
            self._splines.append(CubicSpline([n.at[number] for n in nodes], [n.outcome - best.outcome for n in nodes]))
            best = max(nodes, key=lambda n: _TRUST * n.log_likelihood + _log_prior(axis, n.at[number]))
            self._bests[number] = best.at[number]
        progress(Progress(tr("Widening by the doubt in what is assumed"), len(self.axes), len(self.axes) + 1))
        for pair in combinations(range(len(self.axes)), 2):
            self._twist(pair, best)

    def _node(self, at: Floats, near: _Node) -> _Node | None:
        posterior = self._posterior
        objective = posterior.objective(_inputs_at(posterior.model.inputs, at))
        point, _, settled = find_mode(objective, near.mode, posterior.held, near.curvature, rounds=4)
        own, free = hessian(objective, point), np.setdiff1d(np.arange(len(point)), posterior.held)
        sign, log_volume = np.linalg.slogdet(own[np.ix_(free, free)])
        return _Node(at, point, own, -objective(point)[0] - log_volume / 2) if settled and sign > 0 else None

    def _along(self, number: int, start: _Node) -> list[_Node]:
        """Outward from the start on each side, so that each search begins near its end."""
        axis, nodes = self.axes[number], [start]
        for side in (-1, 1):
            last: _Node | None = start
            for value in sorted((one for one in axis.others if side * (one - axis.base) > 0), key=lambda x: side * x):
                top = max(node.log_likelihood for node in nodes)
                if last is None or (len(nodes) > 3 and last.log_likelihood < top - _HOPELESS):
                    break
                last = self._node(np.where(np.arange(len(self.axes)) == number, value, start.at), last)
                nodes += [last] if last else []
        if len(nodes) < 3:
            raise _Unsettled(axis.title)
        return sorted(nodes, key=lambda node: node.at[number])

    def _twist(self, pair: tuple[int, int], best: _Node) -> None:
        """Each axis was walked at the best of those before it, and at the base of those after it."""
        at = best.at.copy()
        at[pair[1] :] = self.first.at[pair[1] :]
        for number in pair:
            known, (mean, sd) = self._splines[number].x, self.axes[number].prior
            step = 0.7 * sd if number == _LOG_M else 1.3 * sd
            is_up = at[number] + step <= known[-1] and (at[number] < mean + sd / 4 or at[number] - step < known[0])
            at[number] = np.clip(at[number] + (step if is_up else -step), known[0], known[-1])
        node = self._node(at, best)
        if node is None or not (size := self._offsets(pair, at[None])[0]):
            raise _Unsettled(self.axes[pair[1]].title)
        surprise = node.outcome - self.first.outcome - self.change(at[None])[0]
        if self._posterior.model.inputs.observed.samples or abs(surprise[0]) < _ANOTHER_MODE:
            self._twists[pair] = surprise / size

    def _offsets(self, pair: tuple[int, int], at: Floats) -> Floats:
        return np.asarray((at[:, pair[0]] - self._bests[pair[0]]) * (at[:, pair[1]] - self.first.at[pair[1]]))

    def change(self, at: Floats, part: slice = slice(None)) -> Floats:
        """From the base case: of the log likelihood in the first column, and of the mode in the rest."""
        along = (CubicSpline(one.x, one(one.x)[:, part])(at[:, number]) for number, one in enumerate(self._splines))
        across = (np.outer(self._offsets(pair, at), twist[part]) for pair, twist in self._twists.items())
        return np.asarray(sum((*along, *across)))

    def picks(self, chance: np.random.Generator) -> Floats:
        ends = np.array([(spline.x[0], spline.x[-1]) for spline in self._splines])
        at = chance.uniform(ends[:, 0], ends[:, 1], (_CANDIDATES, len(ends)))
        prior = sum(_log_prior(axis, at[:, number]) for number, axis in enumerate(self.axes))
        # A twist rests on one node. Carried into a far corner, it must not make that the likeliest place.
        peak = sum(spline(np.linspace(spline.x[0], spline.x[-1]))[:, 0].max() for spline in self._splines)
        likelihood = np.minimum(self.change(at, slice(1))[:, 0], peak)
        for weight in _TRUST * 0.8 ** np.arange(40):
            chances = softmax(prior + weight * likelihood)
            if np.cov(at[:, _LOG_M], aweights=chances) >= _LEAST_LOG_M_SD**2:
                break
        return np.asarray(at[chance.choice(_CANDIDATES, DRAWS, p=chances)])


def _log_prior(axis: _Axis, values: Any) -> Any:
    return -(((values - axis.prior[0]) / axis.prior[1]) ** 2) / 2


def ensemble_draws(
    posterior: Posterior, draws: Floats, mode: Floats, curvature: Floats, seed: int, progress: Report
) -> tuple[dict[str, Any], list[str]]:
    """What follows from each moved draw, as one chain; and why it cannot be trusted, if it cannot."""
    try:
        surface = _Surface(posterior, mode, curvature, progress)
    except _Unsettled as axis:
        return {}, [tr("The model could not be refitted under other values of {assumption}.", assumption=axis)]
    flat, picks = draws.reshape(-1, draws.shape[-1]), surface.picks(np.random.default_rng(seed))
    moved = flat[np.arange(DRAWS) * len(flat) // DRAWS] + surface.change(picks)[:, 1:]
    rows = []
    for free, at in zip(moved, picks, strict=True):
        found = posterior.derive(free, _inputs_at(posterior.model.inputs, at))
        rows.append({**found["values"], **found["onward"], "creep": at[1], "steepness": at[2], **found["estimates"]})
    sound = [row for row in rows if all(np.isfinite(value).all() for value in row.values())]
    if len(sound) < 0.95 * DRAWS:
        return {}, [tr("Under other assumptions, the model often found no stock that could give these data.")]
    tried = surface.axes[_LOG_M].others
    is_at_an_end = not min(tried) + _LEAST_LOG_M_SD < np.median(picks[:, _LOG_M]) < max(tried) - _LEAST_LOG_M_SD
    faults = [tr("The data point to a natural mortality at the edge of what was tried.")] if is_at_an_end else []
    return jax.tree.map(lambda *leaves: np.stack(leaves)[None], *sound), faults
