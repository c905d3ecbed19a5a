"""The weight bins, and the fixed curves over them: length, maturity, the spline's basis and grading."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.special import expit, ndtr

from assessment_core.size_model.settings import SizeSettings

Floats = NDArray[np.float64]
BINS, BIN_G = 30, 0.2
WEIGHTS_G: Floats = (np.arange(BINS) + 0.5) * BIN_G
POUND_G = 453.59237


def length_mm(weight_g: Floats, settings: SizeSettings) -> Floats:
    return np.asarray((weight_g / settings.weight_scale) ** (1 / settings.weight_power))


def maturity(settings: SizeSettings) -> Floats:
    return np.asarray(expit(settings.maturity_slope * (length_mm(WEIGHTS_G, settings) - settings.maturity_midpoint_mm)))


def spline_basis(knots_g: Sequence[float]) -> Floats:
    """Bins by knots: a natural cubic spline is linear in its values at the knots. It is flat beyond them."""
    spline = CubicSpline(knots_g, np.eye(len(knots_g)), bc_type="natural")
    return np.asarray(spline(np.clip(WEIGHTS_G, knots_g[0], knots_g[-1])))


@dataclass(frozen=True, order=True)
class Grade:
    """A range of counts per pound. An open end is 0 or infinity."""

    low: float
    high: float

    @staticmethod
    def parse(name: str) -> "Grade | None":
        found = re.fullmatch(r"(\d+|u) ?[/-] ?(\d+|up)", name.strip().lower())
        if not found:
            return None
        grade = Grade(0 if found[1] == "u" else float(found[1]), math.inf if found[2] == "up" else float(found[2]))
        return grade if grade.low < grade.high and (grade.low or grade.high < math.inf) else None

    def __str__(self) -> str:
        return f"{f'{self.low:g}' if self.low else 'U'}/{f'{self.high:g}' if self.high < math.inf else 'up'}"

    def overlaps(self, other: "Grade") -> bool:
        # Plants write both 90/110, 110/130 and 91/110, 111/130.
        return min(self.high, other.high) - max(self.low, other.low) > 1


def grading(grades: Sequence[Grade], sd_share: float) -> Floats:
    """Bins by grades, largest shrimp first. Each takes its share of what is left; the smallest takes the rest."""
    shares, left = np.zeros((BINS, len(grades))), np.ones(BINS)
    for at, grade in enumerate(grades[:-1]):
        lightest = POUND_G / grade.high
        width = POUND_G / grade.low - lightest if grade.low else lightest / 4
        shares[:, at] = left * ndtr((WEIGHTS_G - lightest) / (sd_share * width))
        left = left - shares[:, at]
    if grades:
        shares[:, -1] = left
    return shares


def whole_gram_classes(peeled_share: float) -> NDArray[np.int64]:
    """For each bin, the reading that a scale of whole grams gives for the unpeeled tail."""
    return np.asarray(np.rint(WEIGHTS_G / peeled_share), dtype=np.int64)
