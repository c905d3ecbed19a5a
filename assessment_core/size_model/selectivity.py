"""S_w of section 3.2: a cubic spline over tail weight, shared by the sexes."""

import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.nn import sigmoid
from scipy.interpolate import make_interp_spline
from scipy.special import expit, logit

from assessment_core.size_model.settings import SizeSettings
from assessment_core.size_model.sizes import WEIGHTS_G, Floats

# Assumed: a trawl lets most of the smallest shrimp through, and may lose up to about two thirds of the largest.
_REFERENCE_G = 2.5
_PRIOR_G = (0.1, 0.7, 1.5, 2.5, 4.0, 5.9)
_PRIOR_MEAN = (-3.9, -2.0, -0.5, 0.0, 0.0, -0.15)
_PRIOR_SD = (1.0, 0.7, 0.4, 0.2, 0.25, 0.45)


def reference_knot(settings: SizeSettings) -> int:
    return int(np.argmin(np.abs(np.array(settings.knots_g) - _REFERENCE_G)))


def dome_prior(settings: SizeSettings) -> tuple[Floats, Floats]:
    """The mean and sd of log selectivity at each knot but the reference, against that at the reference."""
    knots = np.delete(settings.knots_g, reference_knot(settings))
    return np.interp(knots, _PRIOR_G, _PRIOR_MEAN), np.interp(knots, _PRIOR_G, _PRIOR_SD)


def selectivity(values: dict[str, Array], basis: Floats, settings: SizeSettings) -> Array:
    """Its scale is aliased with F, so one knot is held. That forbids a dome on the logit scale, not on the log."""
    if settings.dome:
        return jnp.exp(basis @ jnp.insert(values["log_selectivity"], reference_knot(settings), 0.0))
    return sigmoid(basis @ jnp.insert(values["selectivity_logit"], settings.fixed_knot, settings.fixed_knot_logit))


def as_logits(curves: Floats, settings: SizeSettings) -> Floats:
    """Domes, each with a top of 1, as the 2019 parameter: the logit at each free knot."""
    knots = np.clip(np.delete(settings.knots_g, settings.fixed_knot), WEIGHTS_G[0], WEIGHTS_G[-1])
    at_knots = make_interp_spline(WEIGHTS_G, curves, k=1, axis=-1)(knots)
    return np.asarray(logit(at_knots * expit(settings.fixed_knot_logit)))
