import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike


def normal(value: ArrayLike, mean: ArrayLike, sd: ArrayLike) -> Array:
    """The log density, less its constant."""
    return -0.5 * (jnp.subtract(value, mean) / sd) ** 2 - jnp.log(sd)
