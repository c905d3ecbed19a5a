"""Every prior and assumed value of the production model. Rates and variances are per period."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

from assessment_core.errors import DataError
from assessment_core.language import Later, tr
from assessment_core.production.data import ProductionData
from assessment_core.rule import MOST_LOOSENING

__all__ = ["InverseGamma", "LogNormal", "Priors", "ProductionSettings"]

_SHAPES = {"schaefer": 2.0, "fox": 1.0}


@dataclass(frozen=True)
class LogNormal:
    """A `log_sd` of 0 holds the parameter at its median."""

    median: float
    log_sd: float

    def __post_init__(self) -> None:
        if not (0 < self.median < math.inf and 0 <= self.log_sd < math.inf):
            raise DataError(tr("A lognormal prior needs a median above zero, and a log_sd of zero or more."))


@dataclass(frozen=True)
class InverseGamma:
    shape: float
    scale: float

    def __post_init__(self) -> None:
        if not (0 < self.shape < math.inf and 0 < self.scale < math.inf):
            raise DataError(tr("An inverse-gamma prior needs a shape and a scale above zero."))


@dataclass(frozen=True, kw_only=True)
class Priors:
    """None takes a default that suits the data: see `ProductionSettings.completed`."""

    r: LogNormal | None = None
    K: LogNormal | None = None  # in the unit of the catch
    initial_depletion: LogNormal = LogNormal(0.9, 0.246)
    shape: LogNormal | None = None  # for the model "pella" only
    process_variance: InverseGamma = InverseGamma(4, 0.01)
    observation_variance: InverseGamma = InverseGamma(0.001, 0.001)
    r_is_hmsy: bool = False  # the prior given as r is for the harvest rate at MSY, r / m
    flat_in_q: bool = False  # as JABBA's is; otherwise catchability's prior is flat in its logarithm


@dataclass(frozen=True, kw_only=True)
class ProductionSettings:
    model: Literal["schaefer", "fox", "pella"] = "schaefer"
    catch_log_sd: float = 0.0
    fixed_observation_sd: float = 0.0  # its square is added to the estimated variance
    trigger_share: float = 0.8
    limit_share: float = 0.5
    recent_years: int = 3  # that make up status quo catch and effort
    price_cost_ratio: float = 1.0  # this and the next three serve the decision analysis
    discount_rate: float = 0.1  # a year
    overfished_depletion: float = 0.5
    overfishing_chance: float = 0.1
    index_timing: dict[str, float] = field(default_factory=dict)  # by index: 0 at a period's start, 0.5 in its middle
    unfished_start: bool | None = None  # for the ensemble; None goes by the first catches
    most_loosening: float = MOST_LOOSENING
    chains: int = 2
    draws: int = 5000  # a chain; more are drawn, up to `most_draws`, while the fit has not converged
    most_draws: int = 15_000
    priors: Priors = field(default_factory=Priors)

    def __post_init__(self) -> None:
        checks = {
            Later("model must be schaefer, fox or pella"): self.model in (*_SHAPES, "pella"),
            Later("catch_log_sd must lie between 0 and 1"): 0 <= self.catch_log_sd <= 1,
            Later("fixed_observation_sd must lie between 0 and 1"): 0 <= self.fixed_observation_sd <= 1,
            Later("limit_share must be below trigger_share"): 0 < self.limit_share < self.trigger_share <= 1,
            Later("index_timing must lie between 0 and 1"): all(0 <= when <= 1 for when in self.index_timing.values()),
            Later("most_loosening must be from 0 to below 1"): 0 <= self.most_loosening < 1,
            Later("recent_years must be at least 1"): self.recent_years >= 1,
            Later("price_cost_ratio must be above zero"): 0 < self.price_cost_ratio < math.inf,
            Later("discount_rate must lie between 0 and 1"): 0 < self.discount_rate < 1,
            Later("overfished_depletion must lie between 0 and 1"): 0 < self.overfished_depletion < 1,
            Later("overfishing_chance must lie between 0 and 1"): 0 < self.overfishing_chance < 1,
            Later("chains must be at least 2, and draws at least 100"): self.chains >= 2 and self.draws >= 100,
        }
        for message, holds in checks.items():
            if not holds:
                raise DataError(tr("The setting {requirement}.", requirement=message))

    def completed(self, data: ProductionData) -> "ProductionSettings":
        """With every prior stated. The defaults for r are assumed, to suit shrimp; that for K is JABBA's."""
        given = self.priors
        if unknown := set(self.index_timing) - set(data.indices):
            raise DataError(tr("index_timing names '{name}', which is no index of the data.", name=min(unknown)))
        shape = LogNormal(_SHAPES[self.model], 0) if self.model in _SHAPES else given.shape or LogNormal(2, 0.3)
        if given.shape not in (None, shape):
            raise DataError(
                tr('The model "{model}" has a fixed shape. For a prior on it, set model = "pella".', model=self.model)
            )
        r = given.r or (LogNormal(0.25, 0.75) if data.monthly else LogNormal(0.8, 0.5))
        return replace(
            self, priors=replace(given, r=r, K=given.K or LogNormal(8 * max(data.catch), 0.833), shape=shape)
        )
