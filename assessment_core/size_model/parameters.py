"""The parameters, where each starts, and its prior (CRFM Fishery Report 2019/1, Annex 1, section 3.7).

here                           report      unit
log_r0                         lR0         log of recruits a month
female_l_inf_mm                FLinf       mm of carapace
male_l_inf_gap_mm              dMLinf      mm, males less females
growth_sd_mm                   Gsig        mm in a month
selectivity_logit              Sy          logit, at each knot
log_selectivity                Sy          log, at each knot, where a dome is allowed
log_initial_f                  lF0         log of F a month
log_q                          lq_t        log of F for each day at sea
effort_scale, grade_scale      sce, sca    square root of kg
recruitment_sd                 lRs         log scale
recruitment_autocorrelation    lRac        from month to month
ogive_midpoint_g, ogive_slope  M50, Msp    g, and for each g; females first
female_ceiling                 f_1         share
male_identified                pMM, m_1    share
sample_precision               dmbeta      shrimp
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import jax.numpy as jnp
import numpy as np
import numpyro.distributions as dist
from jax import Array
from numpyro.distributions.transforms import biject_to
from scipy.special import lambertw

from assessment_core.size_model.prepare import Observed
from assessment_core.size_model.selectivity import dome_prior
from assessment_core.size_model.settings import Normal, SizeSettings
from assessment_core.size_model.sizes import Floats

Values = dict[str, Array]  # by parameter
_BEND = 1.0  # the logit at which a saturating parameter's tail is drawn in


@dataclass(frozen=True)
class Parameter:
    start: Floats
    prior: dist.Distribution | None  # None where `likelihood` gives it
    saturates: bool = False  # the data set only a floor to it, and its prior gives it a long upper tail

    @property
    def free_start(self) -> Floats:
        if self.saturates:
            return np.asarray(self.start - lambertw(np.exp(self.start - _BEND)).real)
        return self.start if self.prior is None else np.asarray(biject_to(self.prior.support).inv(self.start))

    def constrain(self, free: Array) -> tuple[Array, Array]:
        """The value, and the log density of its prior on the free scale."""
        if self.prior is None:
            return free, jnp.zeros(())
        if self.saturates:  # this only draws the tail in for the sampler; the prior is unchanged
            stretch = jnp.exp(free - _BEND)
            return free + stretch, jnp.sum(self.prior.log_prob(free + stretch) + jnp.log1p(stretch))
        transform = biject_to(self.prior.support)
        value = transform(free)
        return value, jnp.sum(self.prior.log_prob(value) + transform.log_abs_det_jacobian(free, value))


def usual_kg(kg: Floats) -> float:
    """The geometric mean of the weights that are not zero."""
    return float(np.exp(np.log(kg[kg > 0]).mean())) if kg.any() else 1.0


def parameters_of(seen: Observed, settings: SizeSettings) -> dict[str, Parameter]:
    priors = settings.priors

    def of(start: float | Floats, prior: dist.Distribution | None) -> Parameter:
        return Parameter(np.asarray(start, dtype=float), prior)

    def bell(prior: Normal, *shape: int, start: float | Floats | None = None, **bounds: float) -> Parameter:
        make: Callable[..., dist.Distribution] = dist.TruncatedNormal if bounds else dist.Normal
        return of(
            np.broadcast_to(prior.mean if start is None else start, shape),
            make(float(prior.mean), float(prior.sd), **bounds),
        )

    catch, days = seen.catch_kg[seen.fished], seen.effort[seen.effort > 0]
    fleet = float(days.mean() * catch.mean() / seen.cpue_catch_kg[seen.effort > 0].mean())
    log_q = Normal(priors.log_f_at_mean_effort.mean - float(np.log(fleet)), priors.log_f_at_mean_effort.sd)
    knots = np.delete(settings.knots_g, settings.fixed_knot)
    logits = bell(priors.selectivity_logit, len(knots), start=np.minimum(2 * knots - 3, 3))
    selectivity = {"selectivity_logit": replace(logits, saturates=True)}
    if settings.dome:
        mean, sd = dome_prior(settings)
        selectivity = {"log_selectivity": of(mean, dist.Normal(mean, sd))}
    # Without size data, free recruitment could follow every catch rate exactly, and the error would shrink to nothing.
    least_scale = settings.least_catch_rate_cv * float(np.sqrt(usual_kg(seen.cpue_catch_kg)))
    # The search starts from a lightly fished stock that could give the catches: about 0.6 g from each recruit.
    found = {
        "log_r0": bell(priors.log_r0, start=float(np.log(catch.mean() / 6e-4))),
        "female_l_inf_mm": bell(priors.female_l_inf_mm),
        "male_l_inf_gap_mm": bell(priors.male_l_inf_gap_mm),
        "growth_sd_mm": bell(priors.growth_sd_mm, start=max(priors.growth_sd_mm.mean, 0.5), low=0.0),
        **selectivity,
        "log_initial_f": bell(priors.log_initial_f),
        "log_q": bell(log_q, int(seen.period.max()) + 1),
        "effort_scale": of(
            least_scale + 0.2 * np.sqrt(seen.cpue_catch_kg.max()),
            dist.TruncatedCauchy(0.0, float(priors.error_scale), low=least_scale),
        ),
        "effort_variance_power": bell(priors.variance_power),
        "recruitment_sd": bell(priors.recruitment_sd, start=0.4, low=0.0),
        "recruitment_autocorrelation": bell(priors.recruitment_autocorrelation, start=0.3, low=-1.0, high=1.0),
    }
    if settings.seasonal_recruitment:
        found["season"] = bell(priors.season, 4)
    if seen.graded.shares.size:
        found["grade_scale"] = of(0.1 * np.sqrt(catch.mean()), dist.HalfCauchy(float(priors.error_scale)))
        found["grade_variance_power"] = bell(priors.variance_power)
    if seen.samples:
        found |= {
            "ogive_midpoint_g": bell(priors.ogive_midpoint_g, 2),
            "ogive_slope": bell(
                priors.ogive_slope, 2, start=settings.least_ogive_slope + 1, low=float(settings.least_ogive_slope)
            ),
            "female_ceiling": of(0.6, dist.Beta(*map(float, priors.female_ceiling))),
            "male_identified": of(0.9, dist.Beta(*map(float, priors.male_identified))),
            "sample_precision": of(100, dist.Gamma(*map(float, priors.sample_precision))),
        }
    return found | {
        "log_f": of(np.log(0.25 * catch / catch.mean()), None),
        "recruitment_deviation": of(np.zeros(len(seen.deviating)), None),
    }
