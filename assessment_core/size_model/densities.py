"""Log densities, less the terms that hold no parameter: those are large, and stop an optimiser early."""

import jax.numpy as jnp
from jax import Array
from jax.scipy.special import log_ndtr
from jax.typing import ArrayLike


def log_rising(a: Array, n: ArrayLike) -> Array:
    """log Gamma(a + n) - log Gamma(a), to 1e-8: Stirling's series four steps up, quicker than the library's."""

    def series(x: Array) -> Array:
        y = 1 / (x * x)
        return (x - 0.5) * jnp.log(x) + (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y / 1680))) / x

    def steps(x: Array) -> Array:
        return x * (x + 1) * (x + 2) * (x + 3)

    top = a + n
    return series(top + 4) - series(a + 4) - n + jnp.log(steps(a) / steps(top))


def dirichlet_multinomial(counts: ArrayLike, shares: Array, precision: Array) -> Array:
    """Section 3.6, random sampling: one value for each row of counts. `precision` is the report's dmbeta."""
    return log_rising(precision * shares, counts).sum(axis=-1) - log_rising(
        precision, jnp.sum(jnp.asarray(counts), axis=-1)
    )


def part_graded(graded: ArrayLike, unallocated: ArrayLike, total: ArrayLike, share: Array, scale: ArrayLike) -> Array:
    """The integral of equation 14: the chance that a grade's true catch lies between what was graded as it,
    and that plus all that might have been.

    x_a is `graded`, x_c is `unallocated` and x_a + x_b + x_c is `total`, all in kg. `share` is mu_a / (mu_a + mu_b).
    Equations 10 to 13 derive it: a binomial share of a Poisson total, taken as normal. `scale` widens that normal.
    The report prints the lower bound as 0; its text makes it x_a.
    """
    mean, sd = share * total, scale * jnp.sqrt(total * share * (1 - share))
    low, high = (graded - mean) / sd, (jnp.add(graded, unallocated) - mean) / sd
    # Mirrored into the lower tail, where the logarithm keeps its precision.
    low, high = jnp.where(low > 0, -high, low), jnp.where(low > 0, -low, high)
    upper = log_ndtr(high)
    return jnp.asarray(upper + jnp.log(-jnp.expm1(log_ndtr(low) - upper)))
