"""Growth and deaths within a month, for the fit (`xp` is jax.numpy) and for projections (numpy) alike.

Equations are numbered as in CRFM Fishery Report 2019/1, Annex 1. The sexes come females first.
"""

from typing import Any, NamedTuple

import numpy as np

from assessment_core.size_model.settings import SizeSettings
from assessment_core.size_model.sizes import BIN_G, BINS, WEIGHTS_G, Floats, length_mm, maturity, spline_basis

WEIGHTS_KG = WEIGHTS_G / 1000
ENTRY = np.eye(BINS)[0] / 2  # recruits, half of each sex, join the first bin


class Biology(NamedTuple):
    natural_mortality: float  # M, by the month
    growth_rate: float  # K, by the month
    steepness: float  # h
    middle_mm: Floats  # m_i
    upper_mm: Floats  # h_i, of every bin but the last, which has no end
    spawning_kg: Floats  # what one female of each bin adds to the spawning biomass
    basis: Floats  # of the selectivity spline: bins by knots


def biology_of(settings: SizeSettings) -> Biology:
    return Biology(
        float(settings.natural_mortality),
        float(settings.growth_rate),
        float(settings.steepness),
        length_mm(WEIGHTS_G, settings),
        length_mm(WEIGHTS_G[:-1] + BIN_G / 2, settings),
        maturity(settings) * WEIGHTS_KG,
        spline_basis(settings.knots_g),
    )


def mean_length_mm(l_inf_mm: Any, biology: Biology, xp: Any) -> Any:
    """Equation 2, which is equation 1 over one month: mu_i = m_i + (L_inf - m_i)(1 - exp(-K)).

    m_i is the carapace length at the middle of bin i, in mm. L_inf is `l_inf_mm`, for each sex. K is by the month.
    """
    return biology.middle_mm + (l_inf_mm[..., None] - biology.middle_mm) * (1 - xp.exp(-biology.growth_rate))


def growth_matrix(l_inf_mm: Any, sd_mm: Any, biology: Biology, xp: Any, ndtr: Any) -> Any:
    """Equation 3: G_ij = N(h_j | mu_i, sigma) - N(l_j | mu_i, sigma), the share of bin i that grows into bin j.

    l_j and h_j are the bin's bounds and sigma is `sd_mm`, all in mm. A shrimp that would shrink stays in its bin.
    The last three axes are sex, i and j. `ndtr` is the standard normal distribution function, scipy's or JAX's.
    """
    mean_mm = mean_length_mm(l_inf_mm, biology, xp)
    below = ndtr((biology.upper_mm - mean_mm[..., None]) / sd_mm) * np.triu(np.ones((BINS, BINS - 1)))
    return xp.diff(below, axis=-1, prepend=0.0, append=1.0)


def exposure(f: Any, selectivity: Any, biology: Biology, xp: Any) -> tuple[Any, Any]:
    """Section 3.2: the share of bin w that survives the month, exp(-Z), and the share caught for each unit of F.

    Z = M + F_t S_w, by the month. The share caught is Baranov's, F_t S_w (1 - exp(-Z)) / Z.
    """
    z = biology.natural_mortality + f[..., None] * selectivity
    survival = xp.exp(-z)
    return survival, selectivity * (1 - survival) / z
