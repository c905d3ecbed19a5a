"""The log likelihood of each source of data, and the priors of the two series.

Sections and equations are those of CRFM Fishery Report 2019/1, Annex 1. `in_use` is 1 for each month that is fitted.
"""

from collections.abc import Callable

import jax.numpy as jnp
from jax import Array

from assessment_core.densities import normal
from assessment_core.size_model.densities import part_graded
from assessment_core.size_model.grades import Graded
from assessment_core.size_model.settings import Priors
from assessment_core.size_model.sizes import Floats

SdOfWeight = Callable[[Array], Array]  # from an expected weight to its standard deviation, both in kg


def recruitment_prior(deviation: Array, sd: Array, autocorrelation: Array) -> Array:
    """Section 3.5: the log deviations are a first-order autoregression whose long-run sd is sigma_R."""
    step_sd = sd * jnp.sqrt(1 - autocorrelation**2)
    return normal(deviation[0], 0, sd) + normal(deviation[1:], autocorrelation * deviation[:-1], step_sd).sum()


def fishing_prior(log_f: Array, log_catch_kg: Array, priors: Priors) -> Array:
    """Section 4: ldF_t = lF_t - lF_t-1 - lC_t + lC_t-1 is normal about 0. A weak prior on the mean sets F's level."""
    level = priors.log_f_at_mean_effort
    steps = normal(jnp.diff(log_f - log_catch_kg), 0, priors.log_f_step_sd).sum()
    return steps + normal(log_f.mean(), level.mean, level.sd)


def weights(observed_kg: Floats, expected_kg: Array, sd_of: SdOfWeight, in_use: Array) -> Array:
    """Equation 8: each observed weight o_k is normal about its expected weight e_k."""
    safe_kg = jnp.where(in_use > 0, expected_kg, 1.0)  # a month with nothing expected has no spread
    return jnp.sum(in_use * normal(observed_kg, safe_kg, sd_of(safe_kg)))


def partly_graded(graded: Graded, grade_share: Array, sd_of: SdOfWeight, in_use: Array) -> Array:
    """Equation 14, for each month and grade to which some ungraded catch may belong."""
    cells = graded.partial
    months = cells[0]
    share, total_kg = grade_share[cells], graded.total_kg[months]
    scale = sd_of(share * total_kg) / jnp.sqrt(share * total_kg)
    chances = part_graded(graded.catch_kg[cells], graded.unallocated_kg[cells], total_kg, share, scale)
    return chances @ (graded.partial_weight * in_use[months])


def mean_counts(graded: Graded, expected_count: Array, in_use: Array) -> Array:
    """Section 3.6: each grade's mean count for a pound is normal, with the sd that the plant gave."""
    return jnp.sum(normal(graded.mean_count, expected_count, graded.count_sd) * graded.counted * in_use[:, None])
