"""The length-converted catch curve. CRFM 2004, sections 5.6.5 and 7.6.3."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from assessment_core.language import tr
from assessment_core.methods.growth import Growth, require_same_unit
from assessment_core.methods.values import Flags, Floats, Interval, amounts, class_bounds, require

_NEAR_L_INF = 0.95
SPARSE = 5  # fish in a class


@dataclass(frozen=True)
class CatchCurve:
    """`ages` and `log_abundance` are NaN for a class that is empty or reaches L-infinity. `used` marks the line's."""

    z: Interval
    intercept: float
    r_squared: float
    ages: Floats
    log_abundance: Floats
    used: Flags


def catch_curve(
    lengths: ArrayLike,
    counts: ArrayLike,
    growth: Growth,
    *,
    from_length: float | None = None,
    to_length: float | None = None,
) -> CatchCurve:
    """Regresses ln (count / the time taken to grow through the class) on age. The slope is -Z, in growth's unit.

    Args:
        lengths: mid-points of classes of one width.
        from_length: the first mid-point to use. Otherwise the class after the highest point.
        to_length: the last. Otherwise the last class that ends under 95% of L-infinity, beyond which length says
            little of age; and, if that leaves three, the last before a class with under 5 fish. A sparse tail shows
            its ones but not its zeros, which flattens the line.
    """
    (lower, upper), middles = class_bounds(lengths), amounts("length", lengths)
    found = amounts("count", counts, len(middles))
    require_same_unit(growth, upper, found)
    usable = (found > 0) & (upper < growth.l_inf)
    require(usable.any(), tr("No class with fish ends under 'l_inf'. Are they in the same unit?"))
    ages, logs = np.where(usable, growth.age_at(middles), np.nan), np.full(len(found), np.nan)
    logs[usable] = np.log(found[usable] / (growth.age_at(upper[usable]) - growth.age_at(lower[usable])))
    used = usable & (middles > middles[np.nanargmax(logs)] if from_length is None else middles >= from_length)
    used &= upper < _NEAR_L_INF * growth.l_inf if to_length is None else middles <= to_length
    start = middles[np.argmax(used)]
    gap_before = np.r_[False, lower[1:] - upper[:-1] > (upper - lower)[1:] / 2]
    full = used & (np.cumsum((middles >= start) & (found < SPARSE) | (middles > start) & gap_before) == 0)
    if to_length is None and full.sum() >= 3 and not (found % 1).any():  # shares are not counts
        used = full
    require(
        used.sum() >= 3,
        tr("The line needs 3 classes with fish, past the peak and under 'l_inf'. It has {count}.", count=used.sum()),
    )
    line = stats.linregress(ages[used], logs[used])
    require(line.slope < 0, tr("Abundance does not fall with age over these lengths, so they give no mortality."))
    z, reach = -float(line.slope), float(stats.t.ppf(0.975, used.sum() - 2) * line.stderr)
    return CatchCurve(Interval(z, z - reach, z + reach), float(line.intercept), float(line.rvalue**2), ages, logs, used)
