"""What samplers and plants would see of a catch. Equations are numbered as in CRFM Fishery Report 2019/1, Annex 1."""

import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.nn import sigmoid

from assessment_core.size_model.biology import WEIGHTS_KG
from assessment_core.size_model.sizes import POUND_G, WEIGHTS_G, Floats

TINY = 1e-9  # keeps an empty size class from giving an infinite likelihood


def mature_female_share(ceiling: Array, slope: Array, midpoint_g: Array) -> Array:
    """Equation 4: p_fi = f_1 / (1 + exp(-f_s (w_i - f_s0))), the share of females in bin i that are seen as mature.

    f_1 is `ceiling`, f_s is `slope` (for each gram) and f_s0 is `midpoint_g`. w_i is the peeled tail in grams.
    The table of priors calls the slope Msp and the midpoint M50.
    """
    return ceiling * sigmoid(slope * (WEIGHTS_G - midpoint_g))


def identified_male_share(floor: Array, slope: Array, midpoint_g: Array) -> Array:
    """Equation 5: p_mi = m_1 + (1 - m_1) / (1 + exp(-m_s (w_i - m_s0))), the share of males that are seen as males.

    m_1 is `floor`, m_s is `slope` (for each gram) and m_s0 is `midpoint_g`. w_i is the peeled tail in grams.
    The table of priors calls the slope Msp and the midpoint M50.
    """
    return floor + (1 - floor) * sigmoid(slope * (WEIGHTS_G - midpoint_g))


def catch_sd_kg(expected_kg: Array, scale: Array, power: Array, usual_kg: float) -> Array:
    """The standard deviation in equation 8: sigma sqrt(e_k), in kg. sigma is `scale`, and e_k the expected weight.

    That is a `power` of 1. Here the power is estimated, and `scale` keeps its meaning at a weight of `usual_kg`.
    """
    return jnp.asarray(scale * np.sqrt(usual_kg) * jnp.exp(power / 2 * jnp.log(expected_kg / usual_kg)))


def catch_from_effort_kg(catchability: Array, effort_days: Floats, catch_kg_per_f: Array) -> Array:
    """Equation 9: e_k = q f C / F. q is `catchability`, as F for each day; f is `effort_days`; C / F is in kg."""
    return catchability * effort_days * catch_kg_per_f


def grade_catch_kg(numbers: Array, grading: Floats) -> Array:
    """The weight in each grade, of a catch in numbers by month and bin. `grading` is each bin's share in each grade."""
    return numbers @ (grading * WEIGHTS_KG[:, None]) + TINY * (numbers @ WEIGHTS_KG)[:, None]


def count_per_pound(numbers: Array, grading: Floats) -> Array:
    """Section 3.6: the mean number of tails in a pound of each grade."""
    return POUND_G / 1000 * (numbers @ grading) / grade_catch_kg(numbers, grading)
