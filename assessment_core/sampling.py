"""NumPyro's NUTS in a whitened space, with the chains in parallel.

A pilot run is whitened by the curvature at the mode. The main run is whitened by the mean curvature over the
pilot's draws, which suits the posterior's bulk: with random effects, the mode lies well away from it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from numpyro.infer.hmc import hmc
from numpyro.infer.util import ParamInfo

from assessment_core import runtime  # noqa: F401
from assessment_core.curvature import Floats, Objective, calibrated, hessian, whitener
from assessment_core.language import tr
from assessment_core.progress import Progress, Report
from assessment_core.summaries import DIVERGENT_SHARE, KEY_ESS, Estimate
from assessment_core.warp import NoSeries, Series, Warp

BATCH = 50  # draws between two reports of progress
_CURVATURES = 6
_ROUND = 250  # draws between two looks at convergence
_SHORTER, _SHORTENINGS = 0.6, 3


@dataclass(frozen=True)
class Tuning:
    warm_up: int = 100
    pilot: int = 50
    acceptance: float = 0.85
    depth: int = 8
    warm_up_depth: int = 8


@dataclass(frozen=True, eq=False)
class Draws:
    values: Floats  # chain by draw by parameter
    divergent: Floats
    steps: Floats


def divergent_share_of(parts: Sequence[Draws]) -> float:
    return float(np.concatenate([part.divergent for part in parts], axis=1).mean())


def is_hopeless(key: Iterable[Estimate], parts: Sequence[Draws], most: int) -> bool:
    """Whether going on to `most` draws could not make the run converge."""
    at_best = min(estimate.ess or 0 for estimate in key) * most / (len(parts) * _ROUND)
    return divergent_share_of(parts) > 10 * DIVERGENT_SHARE or at_best < KEY_ESS / 3


class Sampler:
    def __init__(
        self,
        potential: Callable[[Array, Any], Array],
        inputs: Any,
        series: Series | NoSeries,
        tuning: Tuning,
        chains: int,
        seed: int,
    ) -> None:
        def whitened(centre: Array, scale: Array, warp: Warp, data: Any) -> Callable[[Array], Array]:
            def at(z: Array) -> Array:
                free, jacobian = series.unwarp(centre + scale @ z, warp)
                return potential(free, data) - jacobian

            return at

        start, step = hmc(potential_fn_gen=whitened, algo="NUTS")

        def begin(z: Array, key: Array, frame: tuple[Any, ...]) -> Any:
            # The value and gradient are filled in afterwards, which spares compiling the model twice.
            known = ParamInfo(z, jnp.zeros(()), jnp.zeros_like(z))
            return start(
                known, tuning.warm_up, step_size=0.1, adapt_mass_matrix=False, target_accept_prob=tuning.acceptance,
                max_tree_depth=(tuning.warm_up_depth, tuning.depth), model_args=frame, rng_key=key,
            )  # fmt: skip

        def batch(state: Any, frame: tuple[Any, ...]) -> tuple[Any, tuple[Array, ...]]:
            def one(now: Any, _: None) -> tuple[Any, tuple[Array, ...]]:
                now = step(now, frame)
                return now, (now.z, now.diverging, now.num_steps)

            return jax.lax.scan(one, state, length=BATCH)

        self._begin, self._batch = jax.jit(begin), jax.pmap(batch, in_axes=(0, None))
        self._abreast = max(n for n in range(1, jax.local_device_count() + 1) if chains % n == 0)
        self._inputs, self._chains, self._key = inputs, chains, jax.random.PRNGKey(seed)
        self._random, self._series, self._tuning = np.random.default_rng(seed), series, tuning
        self._unwarp, self._warped = jax.jit(series.unwarp), jax.jit(series.warped)

        def warped_gradient(point: Any, warp: Warp, plain_gradient: Any) -> Any:
            """The chain rule through `unwarp`, whose log Jacobian is taken off the objective."""
            _, backward = jax.vjp(lambda warped: series.unwarp(warped, warp), point)
            return backward((plain_gradient, -1.0))[0]

        self._warped_gradient = jax.jit(warped_gradient)

    def tune(self, plain: Objective, mode: Floats, stock_wide: int, progress: Report) -> None:
        """The first `stock_wide` parameters hold for every month."""
        objective, warm_up = self._through_warp(plain), self._tuning.warm_up
        length = warm_up + self._tuning.pilot
        self._warp = jax.device_put(self._series.warp_at(mode[None], hessian(plain, mode)))
        curvature = hessian(objective, mode)
        for at in self._series.held:  # fixed to find the mode, so their curvature with the others is not to be trusted
            own = abs(curvature[at, at])
            curvature[at], curvature[:, at], curvature[at, at] = 0, 0, own
        scale = whitener(curvature)
        self._restart(
            objective, mode, scale, mode + 0.5 * self._random.normal(size=(self._chains, len(mode))) @ scale.T
        )
        pilot = self.draw(length, lambda done: progress(Progress(tr("Pilot run"), done, length))).values
        kept = pilot[:, warm_up // 2 :].reshape(-1, len(mode))
        progress(Progress(tr("Measuring the posterior's shape")))
        self._warp = jax.device_put(self._series.warp_at(kept, _mean_curvature(plain, kept, _CURVATURES // 2)))
        kept, last = (np.array([self._warped(free, self._warp) for free in part]) for part in (kept, pilot[:, -1]))
        scale = whitener(_mean_curvature(objective, kept, _CURVATURES))
        scale = calibrated(scale, kept, np.array([objective(point)[1] for point in kept]), stock_wide)
        self._restart(objective, kept.mean(axis=0), scale, last)
        self.draw(warm_up, lambda done: progress(Progress(tr("Warming up"), done, warm_up)))

    def change_inputs(self, plain: Objective, inputs: Any, points: Floats) -> None:
        """Warms up on like data, from these draws, with no new compilation."""
        self._inputs, starts = inputs, np.array([self._warped(free, self._warp) for free in points])
        self._restart(self._through_warp(plain), self._centre, self._scale, starts)
        self.draw(self._tuning.warm_up, lambda _: None)

    def _through_warp(self, objective: Objective) -> Objective:
        def evaluate(point: Floats) -> tuple[float, Floats]:
            free, jacobian = self._unwarp(point, self._warp)
            value, gradient = objective(np.asarray(free))
            return value - float(jacobian), np.asarray(self._warped_gradient(point, self._warp, gradient))

        return evaluate

    def _restart(self, objective: Objective, centre: Floats, scale: Floats, points: Floats) -> None:
        self._centre, self._scale, states = centre, scale, []
        self._frame = centre, scale, jax.device_get(self._warp), self._inputs
        for point in points:
            self._key, key = jax.random.split(self._key)
            value, gradient = objective(point)
            state = self._begin(np.linalg.solve(scale, point - centre), key, self._frame)
            state = state._replace(potential_energy=value, z_grad=gradient @ scale)
            states.append(state)
        # Plain arrays, so that every batch has the same types and compiles once.
        self._groups = [
            jax.tree.map(lambda *leaves: np.stack(leaves), *states[at : at + self._abreast])
            for at in range(0, self._chains, self._abreast)
        ]

    def rounds(self, least: int, most: int, progress: Report) -> Iterator[list[Draws]]:
        """The kept draws, whenever they are worth judging. If they diverge, it starts anew with shorter steps."""
        parts: list[Draws] = []
        shortenings = 0
        while (done := len(parts) * _ROUND) < max(least, most):
            goal = max(least, done + _ROUND)
            parts.append(self.draw(_ROUND, partial(_report_drawing, progress, done, goal)))
            has_room = parts[-1].steps.mean() < _SHORTER * 2**self._tuning.depth  # for the same path in more steps
            if divergent_share_of(parts) >= DIVERGENT_SHARE and shortenings < _SHORTENINGS and has_room:
                parts, shortenings = [], shortenings + 1
                self._groups = [
                    group._replace(
                        adapt_state=group.adapt_state._replace(step_size=group.adapt_state.step_size * _SHORTER)
                    )
                    for group in self._groups
                ]
            elif done + _ROUND >= least:
                yield parts

    def draw(self, count: int, progress: Callable[[int], None]) -> Draws:
        """At least `count` more draws from each chain."""
        batches = []
        for done in range(0, count, BATCH):
            progress(done)
            results = [jax.tree.map(np.asarray, self._batch(group, self._frame)) for group in self._groups]
            self._groups = [group for group, _ in results]
            batches.append([np.concatenate(part) for part in zip(*(drawn for _, drawn in results), strict=True)])
        z, divergent, steps = (np.concatenate(part, axis=1) for part in zip(*batches, strict=True))
        points = self._centre + z @ self._scale.T
        values = np.array([[self._unwarp(point, self._warp)[0] for point in chain] for chain in points])
        return Draws(values, divergent, steps)


def _report_drawing(progress: Report, earlier: int, goal: int, done: int) -> None:
    progress(Progress(tr("sampling::Drawing"), earlier + done, goal))


def _mean_curvature(objective: Objective, draws: Floats, count: int) -> Floats:
    points = draws[np.linspace(0, len(draws) - 1, count).astype(int)]
    return np.asarray(np.mean([hessian(objective, point) for point in points], axis=0))
