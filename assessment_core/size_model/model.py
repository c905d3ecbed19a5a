"""Joins the equations: from parameters to what they predict, and to the log posterior."""

from functools import cached_property, partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from assessment_core.densities import normal
from assessment_core.size_model import dynamics, likelihood, observation
from assessment_core.size_model.biology import WEIGHTS_KG, Biology, biology_of
from assessment_core.size_model.densities import dirichlet_multinomial
from assessment_core.size_model.observation import TINY
from assessment_core.size_model.parameters import Values, parameters_of, usual_kg
from assessment_core.size_model.prepare import Observed, Prepared, Sampled
from assessment_core.size_model.selectivity import selectivity as selectivity_of
from assessment_core.size_model.settings import SizeSettings
from assessment_core.size_model.sizes import Floats

SOURCES = ("catch", "effort", "grades", "counts", "samples")
_SHARPNESS = 50  # of the smooth floor under the first recruitment


class Inputs(NamedTuple):
    """All that may change between runs without a new compilation."""

    observed: Observed
    biology: Biology


class Predicted(NamedTuple):
    """The first axis is the month, but for selectivity, growth and the last numbers."""

    f: Array  # F_t, by the month
    selectivity: Array  # S_w
    growth: Array  # G_ij, for each sex
    last_numbers: Array  # N_w at the start of the last month, with unfished recruitment 1
    spawning_kg: Array  # S
    recruits: Array  # R, with its deviation
    caught_per_f: Array  # numbers, by month, sex and bin
    catch_kg: Array  # C
    cpue_catch_kg: Array  # e_k of equation 9
    grade_share: Array  # of the catch's weight
    mean_count: Array  # tails in a pound of each grade


class Model:
    """The free parameters are one vector, in the order of `parameters`."""

    def __init__(self, prepared: Prepared, settings: SizeSettings) -> None:
        self.settings = settings
        self.inputs = Inputs(prepared.observed, biology_of(settings))
        self.parameters = parameters_of(prepared.observed, settings)
        self._usual_kg = {
            "effort": usual_kg(prepared.observed.cpue_catch_kg),
            "grade": usual_kg(prepared.observed.graded.catch_kg),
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
        seen, biology = inputs
        selectivity = selectivity_of(values, biology.basis, self.settings)
        l_inf_mm = values["female_l_inf_mm"] + jnp.array([0, 1]) * values["male_l_inf_gap_mm"]
        growth = dynamics.growth_matrix(l_inf_mm, values["growth_sd_mm"], biology)
        curve = dynamics.stock_recruit(selectivity, growth, biology)

        initial_f = jnp.exp(values["log_initial_f"])
        f = (initial_f * seen.lead).at[seen.fished].set(jnp.exp(values["log_f"]))
        survival, share_caught_per_f = dynamics.exposure(f, selectivity, biology)
        multiplier = dynamics.recruitment_multiplier(values["recruitment_deviation"], values["recruitment_sd"])
        most_recruits = curve.most_recruits * jnp.ones(len(f)).at[seen.deviating].set(multiplier)
        if "season" in values:
            most_recruits *= dynamics.seasonal_multiplier(values["season"])[seen.calendar]

        start = _first_numbers(initial_f, selectivity, growth, curve, biology)
        numbers = dynamics.project(
            start, survival, growth, most_recruits, curve.half_saturation_kg, jnp.asarray(biology.spawning_kg)
        )
        spawners_kg = numbers[:, 0] @ biology.spawning_kg

        unfished_recruits = jnp.exp(values["log_r0"])
        caught_per_f = unfished_recruits * numbers * share_caught_per_f[:, None, :]
        both_sexes = caught_per_f[:, 0] + caught_per_f[:, 1]
        catch_kg_per_f = both_sexes @ WEIGHTS_KG
        catchability = jnp.exp(values["log_q"])[seen.period]
        return Predicted(
            f=f,
            selectivity=selectivity,
            growth=growth,
            last_numbers=numbers[-1],
            spawning_kg=unfished_recruits * spawners_kg,
            recruits=unfished_recruits * dynamics.beverton_holt(spawners_kg, most_recruits, curve.half_saturation_kg),
            caught_per_f=caught_per_f,
            catch_kg=f * catch_kg_per_f,
            cpue_catch_kg=observation.catch_from_effort_kg(catchability, seen.effort, catch_kg_per_f),
            grade_share=observation.grade_catch_kg(both_sexes, seen.graded.shares) / catch_kg_per_f[:, None],
            mean_count=observation.count_per_pound(both_sexes, seen.graded.shares),
        )

    def log_parts(self, free: Array, inputs: Inputs) -> Values:
        """The log prior and each source's log likelihood."""
        values, prior = self.constrain(free)
        seen, found = inputs.observed, self.predict(values, inputs)
        in_use, log_catch_kg = jnp.asarray(seen.in_use), jnp.log(seen.catch_kg[seen.fished])
        prior += likelihood.recruitment_prior(
            values["recruitment_deviation"], values["recruitment_sd"], values["recruitment_autocorrelation"]
        )
        prior += likelihood.fishing_prior(values["log_f"], log_catch_kg, self.settings.priors)

        parts = {"priors": prior, **dict.fromkeys(SOURCES, jnp.zeros(()))}
        log_expected_kg = jnp.log(found.catch_kg[seen.fished])
        parts["catch"] = in_use[seen.fished] @ normal(log_catch_kg, log_expected_kg, self.settings.catch_log_sd)
        parts["effort"] = likelihood.weights(
            seen.cpue_catch_kg, found.cpue_catch_kg, self.error(values, "effort"), in_use * (seen.effort > 0)
        )
        if "grade_scale" in values:
            graded, sd_of = seen.graded, self.error(values, "grade")
            expected_kg = found.grade_share * found.catch_kg[:, None]
            parts["grades"] = likelihood.weights(graded.catch_kg, expected_kg, sd_of, in_use[:, None] * graded.exact)
            if graded.partial[0].size:
                parts["grades"] += likelihood.partly_graded(graded, found.grade_share, sd_of, in_use)
            parts["counts"] = likelihood.mean_counts(graded, found.mean_count, in_use)
        for sampled in seen.samples:
            counts = sampled.counts.reshape(len(sampled.months), -1)
            shares = sample_shares(values, found, sampled).reshape(counts.shape)
            parts["samples"] += in_use[sampled.months] @ dirichlet_multinomial(
                counts, shares, values["sample_precision"]
            )
        return parts

    def error(self, values: Values, source: str) -> likelihood.SdOfWeight:
        """Equation 8's spread for a source, which is 'effort' or 'grade'."""
        scale, power = values[f"{source}_scale"], values[f"{source}_variance_power"]
        return partial(observation.catch_sd_kg, scale=scale, power=power, usual_kg=self._usual_kg[source])

    def potential(self, free: Array, inputs: Inputs) -> Array:
        return -jnp.stack(list(self.log_parts(free, inputs).values())).sum()


def _first_numbers(f: Array, selectivity: Array, growth: Array, curve: dynamics.Curve, biology: Biology) -> Array:
    """The equilibrium under the initial F, held smoothly above zero where that F would wipe the stock out."""
    numbers = dynamics.per_recruit(f, selectivity, growth, biology)
    recruits = dynamics.steady_recruits(numbers, curve, biology)
    return numbers * (jax.nn.softplus(_SHARPNESS * recruits) / _SHARPNESS + TINY)


def sample_shares(values: Values, found: Predicted, sampled: Sampled) -> Array:
    """Section 3.4: a sample's mature females, identified males and the rest, by class, as shares of the month."""
    slope, midpoint_g = values["ogive_slope"], values["ogive_midpoint_g"]
    caught = found.caught_per_f[sampled.months]
    caught = caught / caught.sum(axis=(1, 2), keepdims=True)
    females, males = caught[:, 0], caught[:, 1]
    mature = females * observation.mature_female_share(values["female_ceiling"], slope[0], midpoint_g[0])
    identified = males * observation.identified_male_share(values["male_identified"], slope[1], midpoint_g[1])
    groups = jnp.stack([mature, identified, females + males - mature - identified], axis=1)
    weighed_finely = sampled.merge.shape[0] == sampled.merge.shape[1]
    return (groups if weighed_finely else groups @ sampled.merge) + TINY
