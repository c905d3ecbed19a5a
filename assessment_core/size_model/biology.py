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
    natural_mortality: float
    growth_rate: float
    steepness: float
    middle_mm: Floats
    upper_mm: Floats  # of every bin but the last, which has no end
    spawning_kg: Floats  # what one female of each bin adds to the spawning biomass
    basis: Floats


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


def growth_matrix(l_inf_mm: Any, sd_mm: Any, biology: Biology, xp: Any, ndtr: Any) -> Any:
    """Equations 2 and 3: sex by bin left by bin reached, after any leading axes. A shrimp never shrinks."""
    mean = biology.middle_mm + (l_inf_mm[..., None] - biology.middle_mm) * (1 - xp.exp(-biology.growth_rate))
    below = ndtr((biology.upper_mm - mean[..., None]) / sd_mm) * np.triu(np.ones((BINS, BINS - 1)))
    return xp.diff(below, axis=-1, prepend=0.0, append=1.0)


def exposure(f: Any, selectivity: Any, biology: Biology, xp: Any) -> tuple[Any, Any]:
    """By bin: the share that survives the month, and Baranov's share caught for each unit of F."""
    z = biology.natural_mortality + f[..., None] * selectivity
    survival = xp.exp(-z)
    return survival, selectivity * (1 - survival) / z
