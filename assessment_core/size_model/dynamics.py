"""The population: growth, deaths and recruitment, month by month and at equilibrium.

Equations are numbered as in CRFM Fishery Report 2019/1, Annex 1. Numbers are by sex (females first) and
weight bin, at the start of a month, in units of the unfished recruitment.
"""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array
from jax.scipy.linalg import solve_triangular
from jax.scipy.special import ndtr

from assessment_core import runtime  # noqa: F401
from assessment_core.size_model import biology as common
from assessment_core.size_model.biology import ENTRY, WEIGHTS_KG, Biology
from assessment_core.size_model.sizes import BINS

HIGHEST_F = 20.0  # the search for MSY ends here
growth_matrix = partial(common.growth_matrix, xp=jnp, ndtr=ndtr)
exposure = partial(common.exposure, xp=jnp)


def per_recruit(f: Array | float, selectivity: Array, growth: Array, biology: Biology) -> Array:
    """The numbers that one recruit a month sustains under a steady F."""
    kept = jnp.exp(-biology.natural_mortality - f * selectivity)[:, None] * growth
    entry = jnp.broadcast_to(ENTRY[:, None], (2, BINS, 1))
    return jnp.asarray(solve_triangular(jnp.eye(BINS) - kept, entry, trans="T"))[..., 0]


class Curve(NamedTuple):
    """The parameters of equation 6, for a stock whose unfished recruitment is 1."""

    most_recruits: Array  # R_0 of equation 6: what a very large spawning stock gives
    half_saturation_kg: Array  # R_b: the spawning biomass that gives half of that


def beverton_holt(spawners_kg: Array, most_recruits: Array, half_saturation_kg: Array) -> Array:
    """Equation 6: R = R_0 S / (R_b + S), the recruits that a month's spawning biomass S gives to the next month."""
    return most_recruits * spawners_kg / (half_saturation_kg + spawners_kg)


def stock_recruit(selectivity: Array, growth: Array, biology: Biology) -> Curve:
    """Equation 7, R = 4 h R_0 S / (R_0 S_R (1 - h) + S (5 h - 1)), in the form of equation 6.

    Here R_0 is the unfished recruitment, taken as 1. h is steepness. S_R is the unfished spawning kg for each recruit.
    """
    unfished_kg = per_recruit(0.0, selectivity, growth, biology)[0] @ biology.spawning_kg
    h = jnp.asarray(biology.steepness)
    return Curve(4 * h / (5 * h - 1), unfished_kg * (1 - h) / (5 * h - 1))


def recruitment_multiplier(deviation: Array, sd: Array) -> Array:
    """Section 3.5: a month's recruits over those of equation 6. It is log-normal with a mean of 1; `sd` is sigma_R."""
    return jnp.exp(deviation - sd**2 / 2)


def seasonal_multiplier(terms: Array) -> Array:
    """Recruitment in each calendar month over the year's mean: two waves a year in its log. Not in the report."""
    angles = 2 * jnp.pi * jnp.arange(12) / 12
    waves = jnp.exp(terms @ jnp.stack([jnp.cos(angles), jnp.sin(angles), jnp.cos(2 * angles), jnp.sin(2 * angles)]))
    return waves / waves.mean()


def steady_recruits(numbers_per_recruit: Array, curve: Curve, biology: Biology) -> Array:
    """Equation 6 solved for the recruitment that replaces itself. Negative where F is more than the stock can bear."""
    return curve.most_recruits - curve.half_saturation_kg / (numbers_per_recruit[0] @ biology.spawning_kg)


def equilibrium(f: Array | float, selectivity: Array, growth: Array, curve: Curve, biology: Biology) -> Array:
    """The numbers that a steady F leads to. Negative where F is more than the stock can bear."""
    numbers = per_recruit(f, selectivity, growth, biology)
    return numbers * steady_recruits(numbers, curve, biology)


@jax.custom_vjp
def project(
    start: Array, survival: Array, growth: Array, most_recruits: Array, half_saturation_kg: Array, spawning_kg: Array
) -> Array:
    """N_wt, the numbers at the start of each month: survival (section 3.2), growth (equation 3), recruits (equation 6).

    `survival` and `most_recruits` are by month; the latter includes the month's recruitment multiplier.
    The gradient is written out: JAX's own would add to the growth matrix's inside the loop, at several times the cost.
    """

    def month(numbers: Array, now: tuple[Array, Array]) -> tuple[Array, Array]:
        survival_now, most_recruits_now = now
        spawners_kg = jnp.sum(numbers[0] * spawning_kg)
        grown = jnp.sum((numbers * survival_now)[:, :, None] * growth, axis=1)
        return grown + ENTRY * beverton_holt(spawners_kg, most_recruits_now, half_saturation_kg), numbers

    return jax.lax.scan(month, start, (survival, most_recruits))[1]


def _project_forward(*inputs: Array) -> tuple[Array, tuple[Array, ...]]:
    numbers = project(*inputs)
    return numbers, (numbers, *inputs[1:])


def _project_backward(saved: tuple[Array, ...], by_numbers: Array) -> tuple[Array, ...]:
    """The gradient for each argument of `project`, from that for its result. The months are run backwards."""
    numbers, survival, growth, most_recruits, half_saturation_kg, spawning_kg = saved
    spawners_kg = numbers[:, 0] @ spawning_kg
    saturation_kg = half_saturation_kg + spawners_kg
    recruits_per_kg = most_recruits * half_saturation_kg / saturation_kg**2  # the slope of equation 6
    back = jnp.swapaxes(growth, 1, 2)
    females = jnp.stack([spawning_kg, jnp.zeros(BINS)])

    def month(later: Array, now: tuple[Array, ...]) -> tuple[Array, Array]:
        direct, survival_now, slope = now
        through_growth = jnp.sum(later[:, :, None] * back, axis=1)
        through_spawning = females * slope * (later[0, 0] + later[1, 0]) / 2
        return direct + survival_now * through_growth + through_spawning, later

    months = by_numbers, survival, recruits_per_kg
    by_start, later = jax.lax.scan(month, jnp.zeros_like(numbers[0]), months, reverse=True)
    by_recruits = later[:, :, 0].sum(axis=1) / 2
    by_survival = numbers[:, 0] * (later[:, 0] @ back[0]) + numbers[:, 1] * (later[:, 1] @ back[1])
    by_growth = jnp.stack([(numbers[:, sex] * survival).T @ later[:, sex] for sex in (0, 1)])
    by_most_recruits = by_recruits * spawners_kg / saturation_kg
    by_half_saturation = -jnp.sum(by_recruits * most_recruits * spawners_kg / saturation_kg**2)
    by_spawning_kg = (by_recruits * recruits_per_kg) @ numbers[:, 0]
    return by_start, by_survival, by_growth, by_most_recruits, by_half_saturation, by_spawning_kg


project.defvjp(_project_forward, _project_backward)


def maximum_yield(selectivity: Array, growth: Array, biology: Biology) -> tuple[Array, Array, Array]:
    """F at MSY, with the yield and the spawning biomass there in kg for each unfished recruit."""
    curve = stock_recruit(selectivity, growth, biology)

    def at(log_f: Array) -> tuple[Array, Array]:
        f = jnp.exp(log_f)
        numbers = equilibrium(f, selectivity, growth, curve, biology)
        _, caught_per_f = exposure(f, selectivity, biology)
        return f * jnp.sum(numbers * caught_per_f * WEIGHTS_KG), numbers[0] @ biology.spawning_kg

    def halve(_: int, ends: tuple[Array, Array]) -> tuple[Array, Array]:
        middle = (ends[0] + ends[1]) / 2
        here, spawners = at(middle)
        rising = (at(middle + 1e-6)[0] > here) & (spawners > 0)
        return jnp.where(rising, middle, ends[0]), jnp.where(rising, ends[1], middle)

    best = jax.lax.fori_loop(0, 18, halve, (jnp.log(1e-3), jnp.log(HIGHEST_F)))[0]
    return jnp.exp(best), *at(best)
