"""Beverton and Holt's yield per recruit. CRFM 2004, sections 4.5.4 and 11.6.4."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from assessment_core.language import tr
from assessment_core.methods.growth import Growth, weight_at_death
from assessment_core.methods.values import Floats, above_zero, amounts, require


@dataclass(frozen=True)
class YieldCurve:
    """F is that of a fully selected fish. `f_max` is None if yield never stops rising. `at(f)` gives the yield of a
    recruit of age 0, in the unit of `w_inf`. With a catchability q, effort is F / q."""

    f_01: float
    f_max: float | None
    at: Callable[[ArrayLike], Floats]


def yield_per_recruit(
    growth: Growth,
    m: float,
    *,
    first_length: float | None = None,
    selectivity: Mapping[float, float] | None = None,
    w_inf: float = 1.0,
    b: float = 3.0,
) -> YieldCurve:
    """F0.1 is where the curve's slope is a tenth of that at no fishing. The report calls Fmax "F MSY".

    Args:
        m: natural mortality, in growth's unit of time.
        first_length: of knife-edge capture. Give this or `selectivity`.
        selectivity: by age. Each holds until the next age, and the last for life. The largest counts as 1.
        w_inf, b: weight is w_inf (length / L-infinity) ** b.
    """
    above_zero(m=m, first_length=first_length, w_inf=w_inf)
    require((first_length is None) == bool(selectivity), tr("Give 'first_length' or selectivity at age, but not both."))
    if first_length is not None:
        require(first_length < growth.l_inf, tr("'first_length' must be under 'l_inf', or no fish is ever caught."))
        selectivity = {max(0.0, float(growth.age_at(first_length))): 1}
    assert selectivity
    ages = amounts("age", sorted(selectivity))
    chosen = amounts("selectivity", [selectivity[age] for age in ages])
    require(chosen.any(), tr("Selectivity is 0 at every age."))
    ends = np.append(ages[1:], np.inf)

    def at(f: ArrayLike) -> Floats:
        fishing = np.multiply.outer(f, chosen / chosen.max())
        z = fishing + m
        survive = np.exp(-z * (ends - ages))
        alive = np.exp(-m * ages[0]) * np.cumprod(np.insert(survive[..., :-1], 0, 1, axis=-1), axis=-1)
        dying = weight_at_death(growth, ages, z, b) - survive * weight_at_death(growth, ends, z, b)
        return np.asarray(w_inf * (alive * fishing / z * dying).sum(axis=-1))

    def slope(f: Floats | float) -> Floats:
        step = 1e-5 * (f + m)
        return np.asarray((at(f + step) - at(f - step)) / (2 * step))

    grid = m * np.geomspace(1e-4, 1e4, 400)
    require(slope(0.0) > 0, tr("No fish lives to be caught. Are 'm' and the ages in the same unit of time?"))
    tenth, top = 0.1 * slope(0.0), int(np.argmax(at(grid)))
    past = int(np.argmax(slope(grid) < tenth))
    f_01 = brentq(lambda f: slope(f) - tenth, 0, grid[past])
    falls = at(grid[top]) > at(grid[-1]) * (1 + 1e-9)
    return YieldCurve(f_01, brentq(slope, grid[top - 1], grid[top + 1]) if falls else None, at)
