"""NumPyro's NUTS in a whitened space, with the chains in parallel.

A pilot run is whitened by the curvature at the mode. The main run is whitened by the mean curvature over the
pilot's draws, which suits the posterior's bulk: with random effects, the mode lies well away from it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from numpyro.infer.hmc import hmc
from numpyro.infer.util import ParamInfo

from assessment_core import runtime  # noqa: F401
from assessment_core.curvature import Floats, Objective, hessian, whitener

BATCH = 50  # draws between two reports of progress
_WARM_UP, _PILOT, _CURVATURES = 100, 50, 6
_ACCEPTANCE, _DEPTH = 0.85, 8


@dataclass(frozen=True)
class Draws:
    values: Floats  # chain by draw by parameter
    divergent: Floats
    steps: Floats


class Sampler:
    def __init__(self, potential: Callable[[Array, Any], Array], inputs: Any, chains: int, seed: int) -> None:
        def whitened(centre: Array, scale: Array, data: Any) -> Callable[[Array], Array]:
            return lambda z: potential(centre + scale @ z, data)

        start, step = hmc(potential_fn_gen=whitened, algo="NUTS")

        def begin(z: Array, key: Array, frame: tuple[Any, ...]) -> Any:
            # The value and gradient are filled in afterwards, which spares compiling the model twice.
            known = ParamInfo(z, jnp.zeros(()), jnp.zeros_like(z))
            return start(
                known, _WARM_UP, step_size=0.1, adapt_mass_matrix=False, target_accept_prob=_ACCEPTANCE,
                max_tree_depth=_DEPTH, model_args=frame, rng_key=key,
            )  # fmt: skip

        def batch(state: Any, frame: tuple[Any, ...]) -> tuple[Any, tuple[Array, ...]]:
            def one(now: Any, _: None) -> tuple[Any, tuple[Array, ...]]:
                now = step(now, frame)
                return now, (now.z, now.diverging, now.num_steps)

            return jax.lax.scan(one, state, length=BATCH)

        self._begin, self._batch = jax.jit(begin), jax.pmap(batch, in_axes=(0, None))
        self._abreast = max(n for n in range(1, jax.local_device_count() + 1) if chains % n == 0)
        self._inputs, self._chains, self._key = inputs, chains, jax.random.PRNGKey(seed)
        self._random = np.random.default_rng(seed)

    def tune(self, objective: Objective, mode: Floats, held: Sequence[int], progress: Callable[[str], None]) -> None:
        """`held` parameters were fixed to find the mode, so their curvature with the others is not to be trusted."""
        curvature = hessian(objective, mode)
        for at in held:
            own = abs(curvature[at, at])
            curvature[at], curvature[:, at], curvature[at, at] = 0, 0, own
        scale = whitener(curvature)
        self._restart(
            objective, mode, scale, mode + 0.5 * self._random.normal(size=(self._chains, len(mode))) @ scale.T
        )
        pilot = self.draw(_WARM_UP + _PILOT, lambda done: progress(f"Pilot run: {done} of {_WARM_UP + _PILOT}")).values
        kept = pilot[:, _WARM_UP // 2 :].reshape(-1, len(mode))
        progress("Measuring the posterior's shape")
        points = kept[np.linspace(0, len(kept) - 1, _CURVATURES).astype(int)]
        curvature = np.mean([hessian(objective, point) for point in points], axis=0)
        self._restart(objective, kept.mean(axis=0), whitener(curvature), pilot[:, -1])
        self.draw(_WARM_UP, lambda done: progress(f"Warming up: {done} of {_WARM_UP}"))

    def _restart(self, objective: Objective, centre: Floats, scale: Floats, points: Floats) -> None:
        self._centre, self._scale, states = centre, scale, []
        self._frame = centre, scale, self._inputs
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

    def draw(self, count: int, progress: Callable[[int], None]) -> Draws:
        """At least `count` more draws from each chain."""
        batches = []
        for done in range(0, count, BATCH):
            progress(done)
            results = [jax.tree.map(np.asarray, self._batch(group, self._frame)) for group in self._groups]
            self._groups = [group for group, _ in results]
            batches.append([np.concatenate(part) for part in zip(*(drawn for _, drawn in results), strict=True)])
        z, divergent, steps = (np.concatenate(part, axis=1) for part in zip(*batches, strict=True))
        return Draws(self._centre + z @ self._scale.T, divergent, steps)
