"""The population: growth, deaths and recruitment, month by month and at equilibrium.

Equations are numbered as in CRFM Fishery Report 2019/1, Annex 1. Numbers are by sex (females first) and
weight bin, at the start of a month, in units of the unfished recruitment.
"""

from functools import partial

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


def stock_recruit(selectivity: Array, growth: Array, biology: Biology) -> tuple[Array, Array]:
    """Equation 7 as recruits = a * S / (b + S), with unfished recruitment 1."""
    unfished = per_recruit(0.0, selectivity, growth, biology)[0] @ biology.spawning_kg
    h = jnp.asarray(biology.steepness)
    return 4 * h / (5 * h - 1), unfished * (1 - h) / (5 * h - 1)


def equilibrium(
    f: Array | float, selectivity: Array, growth: Array, curve: tuple[Array, Array], biology: Biology
) -> Array:
    """Negative where F is more than the stock can bear."""
    numbers = per_recruit(f, selectivity, growth, biology)
    return numbers * (curve[0] - curve[1] / (numbers[0] @ biology.spawning_kg))


@jax.custom_vjp
def project(start: Array, survival: Array, growth: Array, luck: Array, half_kg: Array, spawning_kg: Array) -> Array:
    """Numbers at the start of each month. A month's recruits are `luck` * S / (`half_kg` + S).

    The gradient is written out: JAX's own would add to the growth matrix's inside the loop, at several times the cost.
    """

    def month(numbers: Array, now: tuple[Array, Array]) -> tuple[Array, Array]:
        spawners = jnp.sum(numbers[0] * spawning_kg)
        grown = jnp.sum((numbers * now[0])[:, :, None] * growth, axis=1)
        return grown + ENTRY * now[1] * spawners / (half_kg + spawners), numbers

    return jax.lax.scan(month, start, (survival, luck))[1]


def _project_forward(*inputs: Array) -> tuple[Array, tuple[Array, ...]]:
    numbers = project(*inputs)
    return numbers, (numbers, *inputs[1:])


def _project_backward(saved: tuple[Array, ...], pull: Array) -> tuple[Array, ...]:
    numbers, survival, growth, luck, half_kg, spawning_kg = saved
    spawners = numbers[:, 0] @ spawning_kg
    slope = luck * half_kg / (half_kg + spawners) ** 2
    back = jnp.swapaxes(growth, 1, 2)
    females = jnp.stack([spawning_kg, jnp.zeros(BINS)])

    def month(later: Array, now: tuple[Array, ...]) -> tuple[Array, Array]:
        through_growth = jnp.sum(later[:, :, None] * back, axis=1)
        return now[0] + now[1] * through_growth + females * now[2] * (later[0, 0] + later[1, 0]) / 2, later

    first, later = jax.lax.scan(month, jnp.zeros_like(numbers[0]), (pull, survival, slope), reverse=True)
    on_recruits = later[:, :, 0].sum(axis=1) / 2
    return (
        first,
        sum(numbers[:, sex] * (later[:, sex] @ back[sex]) for sex in (0, 1)),
        jnp.stack([(numbers[:, sex] * survival).T @ later[:, sex] for sex in (0, 1)]),
        on_recruits * spawners / (half_kg + spawners),
        -jnp.sum(on_recruits * luck * spawners / (half_kg + spawners) ** 2),
        (on_recruits * slope) @ numbers[:, 0],
    )  # type: ignore[return-value]


project.defvjp(_project_forward, _project_backward)


def maximum_yield(selectivity: Array, growth: Array, biology: Biology) -> tuple[Array, Array, Array]:
    """F at MSY, with the yield and the spawning biomass there in kg for each unfished recruit."""
    curve = stock_recruit(selectivity, growth, biology)

    def at(log_f: Array) -> tuple[Array, Array]:
        f = jnp.exp(log_f)
        numbers = equilibrium(f, selectivity, growth, curve, biology)
        return f * jnp.sum(numbers * exposure(f, selectivity, biology)[1] * WEIGHTS_KG), numbers[
            0
        ] @ biology.spawning_kg

    def halve(_: int, ends: tuple[Array, Array]) -> tuple[Array, Array]:
        middle = (ends[0] + ends[1]) / 2
        here, spawners = at(middle)
        rising = (at(middle + 1e-6)[0] > here) & (spawners > 0)
        return jnp.where(rising, middle, ends[0]), jnp.where(rising, ends[1], middle)

    best = jax.lax.fori_loop(0, 18, halve, (jnp.log(1e-3), jnp.log(HIGHEST_F)))[0]
    return jnp.exp(best), *at(best)
