"""Von Bertalanffy growth."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import binom, ndtr

from assessment_core.language import tr
from assessment_core.methods.values import Floats, above_zero, require

_TERMS = np.arange(120)


@dataclass(frozen=True)
class Growth:
    """`l_inf` is in the unit of the lengths. `k`, `t0`, ages and rates share one unit of time: years or months."""

    l_inf: float
    k: float
    t0: float = 0.0

    def __post_init__(self) -> None:
        above_zero(l_inf=self.l_inf, k=self.k)
        require(math.isfinite(self.t0), "'t0' must be a number.")

    def length_at(self, age: ArrayLike) -> Floats:
        return np.asarray(-self.l_inf * np.expm1(-self.k * np.maximum(np.subtract(age, self.t0), 0)))

    def age_at(self, length: ArrayLike) -> Floats:
        """Infinite from L-infinity up."""
        with np.errstate(divide="ignore"):
            return np.asarray(self.t0 - np.log1p(-np.minimum(np.divide(length, self.l_inf), 1)) / self.k)


def require_same_unit(growth: Growth, lengths: Floats, counts: Floats) -> None:
    """Centimetres against an L-infinity in millimetres would pass for a catch of the very young."""
    require(counts.any(), tr("The sample holds no animals."))
    largest = lengths[counts > 0].max()
    require(
        largest > 0.15 * growth.l_inf, tr("Even the largest animal is under 15% of 'l_inf'. Are they in the same unit?")
    )


def weight_at_death(growth: Growth, age: ArrayLike, z: ArrayLike, b: float) -> Floats:
    """The mean weight, as a share of W-infinity, at which fish now of this age die under total mortality z.

    Weight goes as length to the power b. Expanding (1 - e^-Kt)^b gives Beverton and Holt's four terms for b = 3.
    """
    require(1 <= b <= 5, tr("'b', the power of length that gives weight, must lie between 1 and 5."))
    to_grow, ratio = 1 - growth.length_at(age)[..., None] / growth.l_inf, np.divide(z, growth.k)[..., None]
    terms = _TERMS[: int(b) + 1] if b == int(b) else _TERMS
    return np.asarray((binom(b, terms) * (-to_grow) ** terms * ratio / (ratio + terms)).sum(axis=-1))


def class_chances(lower: Floats, upper: Floats, median: Floats, cv: float) -> Floats:
    """The chance of each length class (last axis) for fish that are lognormal about each median length."""
    centre = np.log(np.maximum(median, 1e-300))[..., None]
    low, high = ((np.log(np.maximum(bound, 1e-300)) - centre) / cv for bound in (lower, upper))
    # Each tail is taken from its own side, where it keeps its digits.
    return np.asarray(np.where(low > 0, ndtr(-low) - ndtr(-high), ndtr(high) - ndtr(low)))
