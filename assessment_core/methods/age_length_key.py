"""Turns catch at length into catch at age, with a key from a growth curve. CRFM 2004, section 4.5.4."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import simpson

from assessment_core.language import tr
from assessment_core.methods.growth import Growth, class_chances, require_same_unit
from assessment_core.methods.values import Flags, Floats, amounts, class_bounds, require

_ROUNDS, _POINTS, _LEAST_CHANCE = 10, 33, 1e-6


@dataclass(frozen=True)
class AgedCatch:
    """`key` is lengths by ages, for equal numbers at each age. `catch` is periods by ages. `unaged` marks the lengths
    that no age can reach: their rows of the key are 0, and their fish are left out."""

    key: Floats
    catch: Floats
    unaged: Flags


def age_length_key(
    lengths: ArrayLike, counts: ArrayLike, growth: Growth, cv: float, ages: range, *, reweight: bool = True
) -> AgedCatch:
    """Length is lognormal about the growth curve, and age a runs from a to a + 1.

    Equation 3 of the report weights the start, middle and end of an age 1, 1, 1. Simpson's weights are 1, 4, 1, and
    three points are too few where growth is fast, so the rule is applied in 16 panels.

    Args:
        lengths: mid-points of classes of one width.
        counts: numbers caught, periods by lengths.
        cv: the sd of log length at an age.
        reweight: the report's key supposes as many old fish as young, which makes the catch too old. This weights
            it by each period's own age composition, ten times over. In simulations, more rounds turned sampling noise
            into strong and missing cohorts.
    """
    lower, upper = class_bounds(lengths)
    caught = np.atleast_2d(amounts("count", counts))
    require(caught.shape[1] == len(lower), "Each period needs one count for each length.")
    require_same_unit(growth, upper, caught.sum(axis=0))
    require(0.01 <= cv <= 0.5, tr("'cv' must lie between 0.01 and 0.5."))
    require(2 <= len(ages) <= 100 and ages.step == 1, tr("There must be from 2 to 100 ages, in steps of one."))
    within = np.linspace(0, 1, _POINTS)
    medians = growth.length_at(np.add.outer(np.array(ages), within))
    chances = simpson(class_chances(lower, upper, medians, cv), x=within, axis=1).T
    unaged = chances.max(axis=1) < _LEAST_CHANCE
    require(caught[:, ~unaged].any(), tr("No fish has a length that these ages can reach. Check the unit of 'l_inf'."))
    chances[unaged], at_age = 0, np.ones((len(caught), len(ages)))
    for _ in range(_ROUNDS if reweight else 1):
        at_age = at_age * (caught / np.maximum(at_age @ chances.T, 1e-200) @ chances)
    return AgedCatch(chances / np.maximum(chances.sum(axis=1, keepdims=True), 1e-200), at_age, unaged)
