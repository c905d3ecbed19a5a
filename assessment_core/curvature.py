"""Modes and curvature of a posterior, from its gradient alone.

Differencing a compiled gradient is quicker than compiling a Hessian.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh
from scipy.optimize import minimize

Floats = NDArray[np.float64]
Objective = Callable[[Floats], tuple[float, Floats]]  # the negative log density and its gradient
_STEP = 1e-6
# No direction is taken to be flatter than a prior with an sd of 5.
_LEAST_CURVATURE = 0.04
_LEAST_SPREAD = 0.01  # a chain that was stuck says nothing of the posterior's width
_STIFFEST = 2.0  # a few directions may be this much stiffer than the rest before the step size suffers


def hessian(objective: Objective, point: Floats) -> Floats:
    here = objective(point)[1]
    columns = np.array([objective(point + step)[1] - here for step in _STEP * np.eye(len(point))]) / _STEP
    return np.asarray((columns + columns.T) / 2)


def whitener(curvature: Floats, held: Sequence[int] = ()) -> Floats:
    """A matrix L such that point + L z has unit curvature in z, and leaves the held parameters alone."""
    free = np.setdiff1d(np.arange(len(curvature)), held)
    values, vectors = eigh(curvature[np.ix_(free, free)])
    scale = np.zeros((len(curvature), len(free)))
    scale[free] = vectors / np.sqrt(np.maximum(np.abs(values), _LEAST_CURVATURE))
    return scale


def calibrated(scale: Floats, draws: Floats, gradients: Floats, stock_wide: int) -> Floats:
    """Corrects a whitener by draws and their gradients. The first `stock_wide` parameters hold for every month.

    A mean of some Hessians can be nearly flat where the posterior is not, which would shrink every step. It is also
    stiffer than the posterior along a curved ridge, where parameters then mix slowly.
    """
    offsets = draws - draws.mean(axis=0)
    spread = np.linalg.solve(scale, offsets.T).std(axis=1)
    scale = scale * np.sqrt(np.maximum(spread, _LEAST_SPREAD) / (gradients @ scale).std(axis=0))
    for at in range(stock_wide):
        length = np.linalg.norm(scale[at])
        way = scale[at] / length
        stretch = min(offsets[:, at].std() / length, _STIFFEST / (gradients @ scale @ way).std())
        scale = scale + max(stretch - 1, 0) * np.outer(scale @ way, way)
    return np.asarray(scale)


def find_mode(
    objective: Objective, start: Floats, held: Sequence[int] = (), curvature: Floats | None = None, rounds: int = 8
) -> tuple[Floats, Floats, bool]:
    """The mode, the curvature last used, and whether the search settled. Each round is L-BFGS in whitened space."""
    point = start
    for attempt in range(rounds):
        if attempt or curvature is None:
            curvature = hessian(objective, point)
        if not np.isfinite(curvature).all():
            break
        scale = whitener(curvature, held)

        def whitened(z: Floats, centre: Floats = point, scale: Floats = scale) -> tuple[float, Floats]:
            value, gradient = objective(centre + scale @ z)
            return (value, gradient @ scale) if np.isfinite(value) and np.isfinite(gradient).all() else (1e15, 0 * z)

        found = minimize(
            whitened,
            np.zeros(scale.shape[1]),
            jac=True,
            method="L-BFGS-B",
            options={"maxiter": 120, "gtol": 2e-3, "ftol": 0},
        )
        point = point + scale @ found.x
        if np.abs(found.jac).max() < 1e-2 and found.fun < 1e15:
            return point, curvature, True
    assert curvature is not None
    return point, curvature, False
