"""A change of variables that straightens the funnel between an AR(1) series and its sd and autocorrelation.

In a cosine basis the series' prior is nearly diagonal. The data pin down the slow waves and say little of the quick
ones, so each wave is rescaled only as far as it rests on the prior. The posterior is unchanged.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from scipy.fft import dct

from assessment_core import runtime  # noqa: F401
from assessment_core.curvature import Floats, whitener


class Warp(NamedTuple):
    centre: Floats  # of each wave
    data: Floats  # each wave's precision from the data
    usual: Floats  # and in all, at the usual sd and autocorrelation
    follow: Floats  # how every parameter moves with each wave


@dataclass(frozen=True)
class Series:
    """Where the series and its two hyperparameters lie among the free parameters."""

    at: slice
    held: Sequence[int]
    shape: Callable[[Array], tuple[Array, Array]]  # from the free parameters to the sd and the autocorrelation

    @cached_property
    def _waves(self) -> Floats:
        return np.asarray(dct(np.eye(self.at.stop - self.at.start), axis=0, norm="ortho"))

    def _precision(self, free: Array) -> Array:
        waves, (sd, rho) = self._waves, self.shape(free)
        inner, neighbours = np.sum(waves[:, 1:-1] ** 2, axis=1), np.sum(waves[:, 1:] * waves[:, :-1], axis=1)
        return jnp.asarray((1 + rho**2 * inner - 2 * rho * neighbours) / (sd**2 * (1 - rho**2)))

    def warp_at(self, points: Floats, curvature: Floats) -> Warp:
        """`curvature` is the mean over `points`."""
        scale = whitener(curvature, self.held)
        waves = self._waves @ scale[self.at]
        covariance = waves @ waves.T
        prior = np.asarray(jax.jit(jax.vmap(self._precision))(points)).mean(axis=0)
        data = np.maximum(1 / np.diag(covariance) - prior, 0)
        follow = np.asarray(np.linalg.solve(covariance, waves @ scale.T).T, dtype=float)
        return Warp(self._waves @ points[:, self.at].mean(axis=0), data, data + prior, follow)

    def unwarp(self, point: Array, warp: Warp) -> tuple[Array, Array]:
        """The model's own parameters, and the log of the Jacobian."""
        slack = self._slack(point, warp)
        return self._moved(point, warp, slack, back=False), jnp.log(slack).sum() / 2

    def warped(self, free: Array, warp: Warp) -> Array:
        return self._moved(free, warp, self._slack(free, warp), back=True)

    def _slack(self, point: Array, warp: Warp) -> Array:
        """Each wave's variance, as a share of its usual one."""
        return jnp.divide(warp.usual, warp.data + self._precision(point))

    def _moved(self, point: Array, warp: Warp, slack: Array, *, back: bool) -> Array:
        waves, shrunk = self._waves @ point[self.at], slack * warp.centre
        if back:
            return point + warp.follow @ (warp.centre + (waves - shrunk) / jnp.sqrt(slack) - waves)
        return point + warp.follow @ (shrunk + jnp.sqrt(slack) * (waves - warp.centre) - waves)


class NoSeries:
    """For a model that needs no warp."""

    held: Sequence[int] = ()

    def warp_at(self, points: Floats, curvature: Floats) -> Warp:
        return Warp(*np.zeros((4, 0)))

    def unwarp(self, point: Array, warp: Warp) -> tuple[Array, Array]:
        return point, jnp.zeros(())

    def warped(self, free: Array, warp: Warp) -> Array:
        return free
