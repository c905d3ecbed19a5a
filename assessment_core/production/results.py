"""A finished run of the production model."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from assessment_core.production.data import ProductionData
from assessment_core.production.decision import Decision
from assessment_core.production.settings import ProductionSettings
from assessment_core.runs import Points, Run, load_run
from assessment_core.summaries import Band

__all__ = ["ProductionFit", "load_fit"]

KEY_ESTIMATES = ("r", "K", "msy", "effort_msy", "index_msy", "b_over_bmsy")


@dataclass(frozen=True)
class IndexFit:
    fitted: Band
    residuals: tuple[float | None, ...]  # of the logarithms
    runs_p: float | None


@dataclass(frozen=True)
class Peel:
    """A refit without the last indices. Its series go on as a forecast from the catches alone."""

    periods: int  # whose indices were kept
    b_over_bmsy: tuple[float, ...]
    biomass: tuple[float, ...]
    indices: dict[str, tuple[float, ...]]


@dataclass(frozen=True)
class Hindsight:
    peels: tuple[Peel, ...]
    mohns_rho: dict[str, float]  # for biomass and b_over_bmsy
    mase: dict[str, float | None]  # by index; under 1 beats the guess that it stays as it is
    horizon: int


@dataclass(frozen=True, kw_only=True)
class ProductionFit(Run):
    """`estimates` holds r, K, shape, msy, bmsy, hmsy, effort_msy, index_msy, index_trigger, index_limit, and the
    last period's b_over_bmsy and h_over_hmsy, each in the data's units and for one period. `faults` says why a run
    has not converged, and `mostly_prior` names what the data hardly changed. `draws` holds each parameter and
    estimate by chain and draw. `decision` has `target_effort` and `limit_effort`. The other fields serve the
    report, and may change.
    """

    model: str = "production"
    data: ProductionData
    settings: ProductionSettings
    status_quo_effort: float
    series: dict[str, Band]
    index_fits: dict[str, IndexFit]
    mostly_prior: tuple[str, ...]
    decision: Decision
    hindsight: Hindsight | None
    ensemble_mostly_prior: tuple[str, ...] = ()

    @property
    def extras(self) -> dict[str, Any]:
        return {
            "mostly_prior": self.mostly_prior,
            "target_effort": self.decision.target_effort,
            "limit_effort": self.decision.limit_effort,
            "mohns_rho": self.hindsight and self.hindsight.mohns_rho,
            "mase": self.hindsight and self.hindsight.mase,
        }

    @property
    def points(self) -> Points:
        months = 12 / self.data.per_year
        indices = (self.estimates[name].median for name in ("index_msy", "index_trigger", "index_limit"))
        return Points(self.estimates["effort_msy"].median / months, self.status_quo_effort / months, *indices)


def load_fit(folder: Path | str) -> ProductionFit:
    """Reopens a saved run. Raises DataError if the folder holds none."""
    return load_run(folder, {"production": ProductionFit})
