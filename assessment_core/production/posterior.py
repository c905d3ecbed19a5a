"""Samples the production model, and works out what follows from each draw."""

from dataclasses import dataclass

import numpy as np

from assessment_core.curvature import Floats, find_mode
from assessment_core.errors import DataError
from assessment_core.language import tr
from assessment_core.production.data import ProductionData
from assessment_core.production.dynamics import depletion_at_msy, next_depletion
from assessment_core.production.model import Inputs, Model
from assessment_core.production.results import KEY_ESTIMATES
from assessment_core.production.settings import ProductionSettings
from assessment_core.progress import Progress, Report
from assessment_core.sampling import Sampler, Tuning, divergent_share_of, is_hopeless
from assessment_core.summaries import Estimate, convergence_faults, elements_of, estimate_of
from assessment_core.warp import NoSeries

_PEEL_DRAWS = 500
_TUNING = Tuning(300, 500, 0.95, 9)


class Posterior:
    def __init__(self, data: ProductionData, settings: ProductionSettings, seed: int, progress: Report) -> None:
        self._data, self._settings, self._progress = data, settings, progress
        self.model = model = Model(data, settings)
        objective = model.objective(model.inputs)
        if not np.isfinite(objective(model.start)[0]):
            raise DataError(tr("The model cannot start from these data and settings. Check the units and the priors."))
        self._sampler = Sampler(model.potential, model.inputs, NoSeries(), _TUNING, settings.chains, seed)
        self._sampler.tune(objective, find_mode(objective, model.start)[0], model.slices["depletion"].start, progress)
        self._last: Floats | None = None

    def sample(self) -> "Sampled":
        """Draws until the fit has converged, or until more draws are not allowed or would not help."""
        settings = self._settings
        for parts in self._sampler.rounds(settings.draws, settings.most_draws, self._progress):
            free, divergent_share = np.concatenate([part.values for part in parts], axis=1), divergent_share_of(parts)
            values = self.model.values(free)
            derived = _derived(values, settings)
            estimates = moving(derived)
            parameters = moving({name: pair[1] for name, pair in elements_of(values, 2).items()})
            key = {name: estimates[name] for name in KEY_ESTIMATES if estimates[name].rhat}
            faults = convergence_faults(key, {name: e for name, e in parameters.items() if e.rhat}, divergent_share)
            if not faults or is_hopeless(key.values(), parts, settings.most_draws):
                break
        self._last = free[:, -1]
        return Sampled(values | derived | _onward(values), estimates, parameters, divergent_share, faults)

    def resample(self, inputs: Inputs, count: int) -> tuple[dict[str, Floats], float]:
        """Draws under like inputs, by chain, and the share that diverged."""
        starts = self._sampler.draw(1, lambda _: None).values[:, -1] if self._last is None else self._last
        self._sampler.change_inputs(self.model.objective(inputs), inputs, starts)
        drawn = self._sampler.draw(count, lambda _: None)
        values, self._last = self.model.values(drawn.values, inputs), starts
        return values | _derived(values, self._settings) | _onward(values), divergent_share_of([drawn])

    def refit(self, periods: int) -> dict[str, Floats]:
        """With the indices of only so many periods."""
        inputs, names = self.model.inputs, self._data.periods
        self._progress(Progress(tr("Refitting on the indices up to {period}", period=names[periods - 1])))
        in_use = inputs.in_use * (np.arange(len(names)) < periods)[:, None]
        return joined(self.resample(inputs._replace(in_use=in_use), _PEEL_DRAWS)[0])


@dataclass(frozen=True)
class Sampled:
    draws: dict[str, Floats]  # by chain
    estimates: dict[str, Estimate]
    parameters: dict[str, Estimate]
    divergent_share: float
    faults: list[str]


def joined(draws: dict[str, Floats]) -> dict[str, Floats]:
    return {name: values.reshape(-1, *values.shape[2:]) for name, values in draws.items()}


def moving(draws: dict[str, Floats]) -> dict[str, Estimate]:
    """What is held, or given exactly, has no interval and no mixing to judge."""
    if not all(np.isfinite(values).all() for values in draws.values()):
        raise DataError(tr("The model found no stock that could give these data. Check the units and the settings."))
    return {name: estimate_of(values if np.ptp(values) else values[:1, :1]) for name, values in draws.items()}


def _derived(values: dict[str, Floats], settings: ProductionSettings) -> dict[str, Floats]:
    k, at_msy, hmsy = values["K"], depletion_at_msy(values["shape"]), values["r"] / values["shape"]
    index, last = values["unfished_index"][..., 0] * at_msy, values["depletion"][..., -1]
    return {
        **{name: values[name] for name in ("r", "K", "shape")},
        "msy": hmsy * k * at_msy,
        "bmsy": k * at_msy,
        "hmsy": hmsy,
        "effort_msy": hmsy * k * at_msy / index,
        "index_msy": index,
        "index_trigger": settings.trigger_share * index,
        "index_limit": settings.limit_share * index,
        "b_over_bmsy": last / at_msy,
        "h_over_hmsy": values["catch"][..., -1] / (k * last) / hmsy,
    }


def _onward(values: dict[str, Floats]) -> dict[str, Floats]:
    """What a projection starts from."""
    taken = values["catch"][..., -1] / values["K"]
    return {
        "q": values["unfished_index"][..., 0] / values["K"],
        "next_depletion": next_depletion(values["depletion"][..., -1], taken, values["r"], values["shape"]),
    }
