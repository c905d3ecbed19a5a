"""Whether a closure pays, from a length sample of the catch. CRFM 2004, section 4.5.5."""

import numpy as np
from numpy.typing import ArrayLike

from assessment_core.language import tr
from assessment_core.methods.growth import Growth, require_same_unit, weight_at_death
from assessment_core.methods.values import above_zero, amounts, require


def closure_gain(
    lengths: ArrayLike,
    counts: ArrayLike,
    growth: Growth,
    *,
    f: float,
    m: float,
    closure: float,
    discount_rate: float = 0.0,
    b: float = 3.0,
) -> float:
    """The change in the sampled animals' discounted yield, as a share, if fishing waits. Above 0, close.

    The report's score is printed as yield now less yield later, but read as the reverse; this is later less now. Its
    integral also leaves t0 in the age, where it should cancel. An animal at or beyond L-infinity counts as fully
    grown, since leaving it out would favour closing.

    Args:
        f, m, discount_rate: rates in growth's unit of time; `f` holds whenever the fishery is open.
        closure: its length, in that unit.
        b: the power of length that gives weight.
    """
    sizes = amounts("length", lengths)
    found = amounts("count", counts, len(sizes))
    require_same_unit(growth, sizes, found)
    require(0 <= discount_rate < 1, tr("'discount_rate' must lie between 0 and 1. Write 5% as 0.05."))
    above_zero(f=f, m=m, closure=closure)
    require(
        found[sizes < growth.l_inf].any(), tr("No animal in the sample is under 'l_inf'. Are they in the same unit?")
    )
    loss, ages = m + discount_rate, growth.age_at(sizes)
    now, later = (found @ weight_at_death(growth, ages + wait, f + loss, b) for wait in (0, closure))
    return float(np.exp(-loss * closure) * later / now - 1)
