"""The parameters, their priors, what they predict, and the likelihood of each source (sections 3.6 and 3.7)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import numpyro.distributions as dist
from jax import Array
from jax.nn import sigmoid
from numpyro.distributions.transforms import biject_to
from scipy.special import lambertw

from assessment_core.densities import normal
from assessment_core.size_model import dynamics
from assessment_core.size_model.biology import WEIGHTS_KG, Biology, biology_of
from assessment_core.size_model.densities import dirichlet_multinomial, part_graded
from assessment_core.size_model.prepare import Observed, Prepared, Sampled
from assessment_core.size_model.settings import Normal, SizeSettings
from assessment_core.size_model.sizes import POUND_G, WEIGHTS_G, Floats

Values = dict[str, Array]
SOURCES = ("catch", "effort", "grades", "counts", "samples")
_BEND = 1.0
_TINY = 1e-9  # keeps an empty size class from giving an infinite likelihood


class Inputs(NamedTuple):
    """All that may change between runs without a new compilation."""

    observed: Observed
    biology: Biology


@dataclass(frozen=True)
class Parameter:
    start: Floats
    prior: dist.Distribution | None  # None where `log_parts` gives it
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


class Predicted(NamedTuple):
    f: Array
    selectivity: Array
    growth: Array
    last_numbers: Array
    spawning_kg: Array
    recruits: Array
    caught_per_f: Array  # numbers, by month, sex and bin
    catch_kg: Array
    cpue_catch_kg: Array
    grade_share: Array
    mean_count: Array


class Model:
    """The free parameters are one vector, in the order of `parameters`."""

    def __init__(self, prepared: Prepared, settings: SizeSettings) -> None:
        self.settings = settings
        self.inputs = Inputs(prepared.observed, biology_of(settings))
        self.parameters = _parameters(prepared.observed, settings)
        self._usual_kg = {
            "effort": _usual(prepared.observed.cpue_catch_kg),
            "grade": _usual(prepared.observed.graded.catch_kg),
        }
        ends = np.cumsum([parameter.start.size for parameter in self.parameters.values()])
        self.slices = {
            name: slice(end - p.start.size, end) for (name, p), end in zip(self.parameters.items(), ends, strict=True)
        }

    @cached_property
    def start(self) -> Floats:
        return np.concatenate([np.ravel(parameter.free_start) for parameter in self.parameters.values()])

    def constrain(self, free: Array) -> tuple[Values, Array]:
        pairs = {
            name: p.constrain(free[self.slices[name]].reshape(p.start.shape)) for name, p in self.parameters.items()
        }
        return {name: pair[0] for name, pair in pairs.items()}, jnp.stack([pair[1] for pair in pairs.values()]).sum()

    def predict(self, values: Values, inputs: Inputs) -> Predicted:
        seen, biology, months = inputs.observed, inputs.biology, len(inputs.observed.catch_kg)
        knots = jnp.insert(values["selectivity_logit"], self.settings.fixed_knot, self.settings.fixed_knot_logit)
        selectivity = sigmoid(biology.basis @ knots)
        l_inf = values["female_l_inf_mm"] + jnp.array([0, 1]) * values["male_l_inf_gap_mm"]
        growth = dynamics.growth_matrix(l_inf, values["growth_sd_mm"], biology)
        curve = dynamics.stock_recruit(selectivity, growth, biology)
        initial_f = jnp.exp(values["log_initial_f"])
        start = dynamics.per_recruit(initial_f, selectivity, growth, biology)
        # The equilibrium recruitment, held smoothly above zero where the initial F would wipe the stock out.
        start *= jax.nn.softplus(50 * (curve[0] - curve[1] / (start[0] @ biology.spawning_kg))) / 50 + _TINY
        f = (initial_f * seen.lead).at[seen.fished].set(jnp.exp(values["log_f"]))
        deviations = values["recruitment_deviation"] - values["recruitment_sd"] ** 2 / 2
        luck = curve[0] * jnp.exp(jnp.zeros(months).at[seen.deviating].set(deviations))
        survival, caught = dynamics.exposure(f, selectivity, biology)
        numbers = dynamics.project(start, survival, growth, luck, curve[1], jnp.asarray(biology.spawning_kg))
        r0, spawning = jnp.exp(values["log_r0"]), numbers[:, 0] @ biology.spawning_kg
        by_sex = r0 * numbers * caught[:, None, :]
        both = by_sex[:, 0] + by_sex[:, 1]
        kg_per_f = both @ WEIGHTS_KG
        grade_kg = both @ (seen.graded.shares * WEIGHTS_KG[:, None]) + _TINY * kg_per_f[:, None]
        q = jnp.exp(values["log_q"])[seen.period]
        return Predicted(
            f=f,
            selectivity=selectivity,
            growth=growth,
            last_numbers=numbers[-1],
            spawning_kg=r0 * spawning,
            recruits=r0 * luck * spawning / (curve[1] + spawning),
            caught_per_f=by_sex,
            catch_kg=f * kg_per_f,
            cpue_catch_kg=q * seen.effort * kg_per_f,  # equation 9
            grade_share=grade_kg / kg_per_f[:, None],
            mean_count=POUND_G / 1000 * (both @ seen.graded.shares) / grade_kg,
        )

    def log_parts(self, free: Array, inputs: Inputs) -> Values:
        """The log prior and each source's log likelihood."""
        values, prior = self.constrain(free)
        seen, found = inputs.observed, self.predict(values, inputs)
        use, log_catch = jnp.asarray(seen.in_use), jnp.log(seen.catch_kg[seen.fished])
        deviation, sd, rho = (values[f"recruitment_{name}"] for name in ("deviation", "sd", "autocorrelation"))
        priors = self.settings.priors
        prior += (
            normal(deviation[0], 0, sd) + normal(deviation[1:], rho * deviation[:-1], sd * jnp.sqrt(1 - rho**2)).sum()
        )
        prior += normal(jnp.diff(values["log_f"] - log_catch), 0, priors.log_f_step_sd).sum()
        prior += normal(values["log_f"].mean(), priors.log_f_at_mean_effort.mean, priors.log_f_at_mean_effort.sd)
        parts = {"priors": prior, **dict.fromkeys(SOURCES, jnp.zeros(()))}
        parts["catch"] = use[seen.fished] @ normal(
            log_catch, jnp.log(found.catch_kg[seen.fished]), self.settings.catch_log_sd
        )
        parts["effort"] = _normal_where(
            seen.cpue_catch_kg, found.cpue_catch_kg, self.error(values, "effort"), use * (seen.effort > 0)
        )
        graded = seen.graded
        if "grade_scale" in values:
            expected, error = found.grade_share * found.catch_kg[:, None], self.error(values, "grade")
            parts["grades"] = _normal_where(graded.catch_kg, expected, error, use[:, None] * graded.exact)
            parts["counts"] = jnp.sum(
                normal(graded.mean_count, found.mean_count, graded.count_sd) * graded.counted * use[:, None]
            )
        if (cells := graded.partial)[0].size:
            bounds = graded.catch_kg[cells], graded.unallocated_kg[cells], graded.total_kg[cells[0]]
            share = found.grade_share[cells]
            chances = part_graded(*bounds, share, error(share * bounds[2]) / jnp.sqrt(share * bounds[2]))
            parts["grades"] += chances @ (graded.partial_weight * use[cells[0]])
        for sampled in seen.samples:
            counts, shares = sampled.counts.reshape(len(sampled.months), -1), sample_shares(values, found, sampled)
            parts["samples"] += use[sampled.months] @ dirichlet_multinomial(
                counts, shares.reshape(counts.shape), values["sample_precision"]
            )
        return parts

    def error(self, values: Values, source: str) -> Callable[[Array], Array]:
        """The sd of an expected weight. Equation 8 has a power of 1: a variance in proportion to the weight."""
        usual, scale, power = self._usual_kg[source], values[f"{source}_scale"], values[f"{source}_variance_power"]
        return lambda kg: scale * np.sqrt(usual) * jnp.exp(power / 2 * jnp.log(kg / usual))

    def potential(self, free: Array, inputs: Inputs) -> Array:
        return -jnp.stack(list(self.log_parts(free, inputs).values())).sum()


def sample_shares(values: Values, found: Predicted, sampled: Sampled) -> Array:
    """Equations 4 and 5: the catch's numbers by month, group and class, as shares of the month."""
    rising = sigmoid(values["ogive_slope"][:, None] * (WEIGHTS_G - values["ogive_midpoint_g"][:, None]))
    caught = found.caught_per_f[sampled.months]
    caught = caught / caught.sum(axis=(1, 2), keepdims=True)
    mature = values["female_ceiling"] * rising[0] * caught[:, 0]
    male = (values["male_identified"] + (1 - values["male_identified"]) * rising[1]) * caught[:, 1]
    groups = jnp.stack([mature, male, caught[:, 0] + caught[:, 1] - mature - male], axis=1)
    return (groups if sampled.merge.shape[0] == sampled.merge.shape[1] else groups @ sampled.merge) + _TINY


def _usual(kg: Floats) -> float:
    return float(np.exp(np.log(kg[kg > 0]).mean())) if kg.any() else 1.0


def _normal_where(observed: Floats, expected: Array, error: Callable[[Array], Array], weight: Array) -> Array:
    safe = jnp.where(weight > 0, expected, 1.0)
    return jnp.sum(weight * normal(observed, safe, error(safe)))


def _parameters(seen: Observed, settings: SizeSettings) -> dict[str, Parameter]:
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
    # Without size data, free recruitment could follow every catch rate exactly, and the error would shrink to nothing.
    least_scale = settings.least_catch_rate_cv * float(np.sqrt(_usual(seen.cpue_catch_kg)))
    # The search starts from a lightly fished stock that could give the catches: about 0.6 g from each recruit.
    found = {
        "log_r0": bell(priors.log_r0, start=float(np.log(catch.mean() / 6e-4))),
        "female_l_inf_mm": bell(priors.female_l_inf_mm),
        "male_l_inf_gap_mm": bell(priors.male_l_inf_gap_mm),
        "growth_sd_mm": bell(priors.growth_sd_mm, start=max(priors.growth_sd_mm.mean, 0.5), low=0.0),
        "selectivity_logit": replace(
            bell(priors.selectivity_logit, len(knots), start=np.minimum(2 * knots - 3, 3)), saturates=True
        ),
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
