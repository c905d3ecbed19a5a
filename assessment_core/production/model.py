"""The production model's posterior. It works on catches and indices scaled to 1, so their units cannot matter."""

from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from assessment_core import runtime  # noqa: F401
from assessment_core.curvature import Floats, Objective
from assessment_core.densities import normal
from assessment_core.production.data import ProductionData
from assessment_core.production.dynamics import next_depletion
from assessment_core.production.settings import InverseGamma, LogNormal, ProductionSettings

LOGNORMALS = ("r", "K", "initial_depletion", "shape")
_DECIMALS = 9  # scaling leaves crumbs that differ by unit, and a sampler would magnify them


class Inputs(NamedTuple):
    catch: Floats
    log_index: Floats  # periods by indices
    in_use: Floats
    error: Floats  # each value's own, on the log scale
    medians: dict[str, float]  # of the lognormal priors


class Model:
    """The free parameters are one vector. Those with lognormal priors are counted in sds from their medians."""

    def __init__(self, data: ProductionData, settings: ProductionSettings) -> None:
        self.settings, table = settings, data.index_table
        self._catch_scale, self._index_scale = max(data.catch), np.nanmax(table, axis=0)
        self._timing = np.array([settings.index_timing.get(name, 0.0) for name in data.indices])
        self._priors: dict[str, LogNormal] = {name: getattr(settings.priors, name) for name in LOGNORMALS}
        self._priors["K"] = LogNormal(
            round(self._priors["K"].median / self._catch_scale, _DECIMALS), self._priors["K"].log_sd
        )
        self.inputs = Inputs(
            np.round(np.array(data.catch, dtype=float) / self._catch_scale, _DECIMALS),
            np.round(np.nan_to_num(np.log(table / self._index_scale)), _DECIMALS),
            np.isfinite(table).astype(float),
            data.error_table,
            {name: float(prior.median) for name, prior in self._priors.items()},
        )
        periods, indices = table.shape
        sizes = {name: int(prior.log_sd > 0) for name, prior in self._priors.items()}
        sizes |= {"process": 1, "observation": indices, "unfished_index": indices, "depletion": periods}
        sizes["catch_error"] = periods if settings.catch_log_sd else 0
        self.slices = {
            name: slice(end - size, end)
            for (name, size), end in zip(sizes.items(), np.cumsum([*sizes.values()]), strict=True)
        }
        self._gradient = jax.jit(jax.value_and_grad(self.potential))

    @property
    def start(self) -> Floats:
        free = np.zeros(self.slices["catch_error"].stop)
        free[self.slices["process"]] = free[self.slices["observation"]] = np.log(0.15**2)
        free[self.slices["depletion"]] = np.log(self._priors["initial_depletion"].median)
        # A stock large enough to bear the catches, since the gradient vanishes where one has collapsed.
        if (k := self._priors["K"]).log_sd:
            free[self.slices["K"]] = max(0, np.log(4 / k.median)) / k.log_sd
        return free

    def _values(self, free: Any, inputs: Inputs, xp: Any) -> dict[str, Any]:
        """`free` may have leading axes. Single numbers keep a last axis of 1."""
        part = {name: free[..., at] for name, at in self.slices.items()}
        error = part["catch_error"] if self.settings.catch_log_sd else 0 * part["depletion"]
        single = {
            name: inputs.medians[name] * xp.exp(prior.log_sd * part[name].sum(axis=-1, keepdims=True))
            for name, prior in self._priors.items()
        }
        if self.settings.priors.r_is_hmsy:
            single["r"] = single["r"] * single["shape"]
        return {
            **single,
            "process_sd": xp.exp(part["process"] / 2),
            "observation_sd": xp.sqrt(xp.exp(part["observation"]) + self.settings.fixed_observation_sd**2),
            "unfished_index": xp.exp(part["unfished_index"]),  # q K
            "depletion": xp.exp(part["depletion"]),
            "catch": inputs.catch * xp.exp(self.settings.catch_log_sd * error),
        }

    def values(self, draws: Floats, inputs: Inputs | None = None) -> dict[str, Floats]:
        """In the data's own units."""
        found = self._values(draws, inputs or self.inputs, np)
        scales = {"K": self._catch_scale, "catch": self._catch_scale, "unfished_index": self._index_scale}
        single = (*LOGNORMALS, "process_sd")
        return {
            name: (value[..., 0] if name in single else value) * scales.get(name, 1) for name, value in found.items()
        }

    def potential(self, free: Array, inputs: Inputs) -> Array:
        part, priors = {name: free[at] for name, at in self.slices.items()}, self.settings.priors
        value = self._values(free, inputs, jnp)
        grown = next_depletion(value["depletion"], value["catch"] / value["K"], value["r"], value["shape"], jnp)
        expected = jnp.log(jnp.concatenate([value["initial_depletion"], grown[:-1]]))
        fitted = part["unfished_index"] + part["depletion"][:, None]
        if self._timing.any():
            change = jnp.concatenate([part["depletion"][1:], jnp.log(grown[-1:])]) - part["depletion"]
            fitted += self._timing * change[:, None]
        sd = value["observation_sd"]
        if self.inputs.error.any():
            sd = jnp.sqrt(sd**2 + inputs.error**2)
        return -(
            sum(normal(part[name], 0, 1).sum() for name in (*LOGNORMALS, "catch_error"))
            + _log_variance_prior(part["process"], priors.process_variance)
            + _log_variance_prior(part["observation"], priors.observation_variance)
            + priors.flat_in_q * jnp.sum(part["unfished_index"] - jnp.log(value["K"]))
            + normal(part["depletion"], expected, value["process_sd"]).sum()
            + jnp.sum(inputs.in_use * normal(inputs.log_index, fitted, sd))
        )

    def objective(self, inputs: Inputs) -> Objective:
        def evaluate(free: Floats) -> tuple[float, Floats]:
            value, gradient = self._gradient(free, inputs)
            return float(value), np.asarray(gradient)

        return evaluate


def _log_variance_prior(log_variance: Array, prior: InverseGamma) -> Array:
    return -jnp.sum(prior.shape * log_variance + prior.scale * jnp.exp(-log_variance))
