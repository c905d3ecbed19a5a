"""A model with its data, compiled: the density to search or sample, and what follows from any draw."""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from assessment_core.curvature import Objective
from assessment_core.size_model import dynamics
from assessment_core.size_model.model import Inputs, Model, sample_shares
from assessment_core.size_model.prepare import Prepared
from assessment_core.size_model.settings import SizeSettings
from assessment_core.size_model.sizes import Floats
from assessment_core.warp import Series

_SHAPE = ("recruitment_sd", "recruitment_autocorrelation")


class Posterior:
    def __init__(self, prepared: Prepared, settings: SizeSettings) -> None:
        self.prepared, self.model = prepared, Model(prepared, settings)
        # At the joint mode these two collapse towards no recruitment variation at all, so they are held.
        self.held = [self.model.slices[name].start for name in _SHAPE]
        self.recruitment = Series(self.model.slices["recruitment_deviation"], self.held, self._shape)
        self._gradient = jax.jit(jax.value_and_grad(self._potential, has_aux=True))
        self._derived = jax.jit(self._derive)

    def _shape(self, free: Array) -> tuple[Array, Array]:
        sd, rho = (self.model.parameters[name].constrain(free[self.model.slices[name].start])[0] for name in _SHAPE)
        return sd, rho

    def _potential(self, free: Array, inputs: Inputs) -> tuple[Array, dict[str, Array]]:
        parts = self.model.log_parts(free, inputs)
        return -jnp.stack(list(parts.values())).sum(), parts

    def objective(self, inputs: Inputs) -> Objective:
        placed = jax.device_put(inputs)

        def evaluate(free: Floats) -> tuple[float, Floats]:
            (value, _), gradient = self._gradient(free, placed)
            return float(value), np.asarray(gradient)

        return evaluate

    def log_parts(self, free: Floats) -> dict[str, float]:
        return {name: float(value) for name, value in self._gradient(free, self.model.inputs)[0][1].items()}

    def _derive(self, free: Array, inputs: Inputs, nominal: float, trawlers_share: float) -> dict[str, Any]:
        settings, values = self.model.settings, self.model.constrain(free)[0]
        found, r0 = self.model.predict(values, inputs), jnp.exp(values["log_r0"])
        f_msy, yield_kg, spawning_kg = dynamics.maximum_yield(found.selectivity, found.growth, inputs.biology)
        # The trawlers' days give only their share of F, and take only their share of the yield.
        effort = trawlers_share * nominal * f_msy / jnp.exp(values["log_q"][-1])
        index = trawlers_share * r0 * yield_kg / effort
        top = found.selectivity.max() if settings.dome else 1.0  # F is told for the size that is caught best
        unfished_kg = dynamics.per_recruit(0.0, found.selectivity, found.growth, inputs.biology)[0]
        series = {
            "ssb_kg": found.spawning_kg,
            "f": top * found.f,
            "recruits": found.recruits,
            "ssb_over_ssb_msy": found.spawning_kg / (r0 * spawning_kg),
            "ssb_over_unfished": found.spawning_kg / (r0 * unfished_kg @ inputs.biology.spawning_kg),
            "f_over_f_msy": found.f / f_msy,
        }
        estimates = {
            "msy_kg_per_month": r0 * yield_kg,
            "effort_msy_days": effort,
            "index_msy": index,
            "index_trigger": settings.trigger_share * index,
            "index_limit": settings.limit_share * index,
            "f_msy": top * f_msy,
            "ssb_msy_kg": r0 * spawning_kg,
            **{name: series[name][-1] for name in ("ssb_over_ssb_msy", "ssb_over_unfished", "f_over_f_msy")},
        }
        fitted = {
            "catch": found.catch_kg,
            "effort": found.cpue_catch_kg,
            "effort_sd": self.model.error(values, "effort")(found.cpue_catch_kg + 1),
            "shares": found.grade_share,
            "counts": found.mean_count,
            "samples": [sample_shares(values, found, sampled) for sampled in inputs.observed.samples],
        }
        if "grade_scale" in values:
            graded = inputs.observed.graded
            whole = jnp.where(graded.exact > 0, found.catch_kg[:, None], graded.total_kg[:, None])
            fitted["grade_sd"] = self.model.error(values, "grade")(found.grade_share * whole + 1)
        recent = jnp.where(inputs.observed.effort > 0, found.cpue_catch_kg, jnp.nan)[-settings.recent_months :]
        curve = dynamics.stock_recruit(found.selectivity, found.growth, inputs.biology)
        onward = {  # what a projection starts from
            "last_numbers": r0 * found.last_numbers,
            "last_f": top * found.f[-1],
            "last_recruits": found.recruits[-1],
            "numbers_at_msy": r0
            * dynamics.equilibrium(f_msy, found.selectivity, found.growth, curve, inputs.biology).sum(axis=0),
            "most_recruits": r0 * curve.most_recruits,
            "half_recruits_kg": r0 * curve.half_saturation_kg,
            "selectivity": found.selectivity / top,
            "natural_mortality": jnp.asarray(inputs.biology.natural_mortality),
            "trawlers_share": jnp.asarray(trawlers_share),
            "by_month": dynamics.seasonal_multiplier(values.get("season", jnp.zeros(4))),
            "recent_catch_kg": jnp.nanmean(found.catch_kg[-settings.recent_months :] * recent / recent),
            "recent_rate_cv": self.model.error(values, "effort")(jnp.nanmean(recent)) / jnp.nanmean(recent),
        }
        return {
            "values": values,
            "onward": onward,
            "estimates": estimates,
            "series": series,
            "fitted": fitted,
        }

    def derive(self, free: Floats, inputs: Inputs, prepared: Prepared | None = None) -> dict[str, Any]:
        own = prepared or self.prepared
        return dict(jax.tree.map(np.asarray, self._derived(free, inputs, own.nominal_per_effort, own.trawlers_share)))

    def derive_all(self, draws: Floats) -> tuple[dict[str, Any], dict[str, Any]]:
        """What follows from each draw, by chain and position; and the mean of the fitted values."""
        inputs, rows, total = jax.device_put(self.model.inputs), [], None
        for free in draws.reshape(-1, draws.shape[-1]):
            rows.append(self.derive(free, inputs))
            fitted = rows[-1].pop("fitted")
            total = fitted if total is None else jax.tree.map(np.add, total, fitted)
        stacked = jax.tree.map(lambda *leaves: np.stack(leaves).reshape(*draws.shape[:2], *leaves[0].shape), *rows)
        return stacked, jax.tree.map(lambda leaf: leaf / len(rows), total)
