"""A finished run of the size-structured model. Reading one loads no JAX."""

from dataclasses import dataclass, field
from pathlib import Path

from assessment_core.runs import Points, Run, load_run
from assessment_core.size_model.data import SizeData
from assessment_core.size_model.settings import SizeSettings
from assessment_core.summaries import Band

__all__ = ["SizeFit", "load_fit"]

KEY_ESTIMATES = ("msy_kg_per_month", "effort_msy_days", "index_msy")


@dataclass(frozen=True)
class Residuals:
    """One source's fit. `values` are standardised; the other tuples run beside them."""

    months: tuple[str, ...]
    sizes: tuple[str, ...]
    observed: tuple[float, ...]
    expected: tuple[float, ...]
    values: tuple[float, ...]
    runs_p: float | None


@dataclass(frozen=True)
class ModeRun:
    """A run by the mode. It compares configurations, and never supplies reference points."""

    title: str
    settled: bool = False
    estimates: dict[str, float] = field(default_factory=dict)
    ssb_kg: tuple[float, ...] = ()
    skipped: str = ""
    log_probability_change: float | None = None  # from the base case, where the data are the same


@dataclass(frozen=True)
class Profile:
    """How far each source's negative log likelihood lies above its best, as one parameter is held at each value."""

    parameter: str
    values: tuple[float, ...]
    costs: dict[str, tuple[float, ...]]


@dataclass(frozen=True)
class ModeChecks:
    base: ModeRun
    sensitivities: tuple[ModeRun, ...]
    retrospective: tuple[ModeRun, ...]
    mohns_rho: float | None
    profiles: tuple[Profile, ...]
    mase: float | None = None  # of the retrospective runs' forecasts of the catch rate


@dataclass(frozen=True, kw_only=True)
class SizeFit(Run):
    """`estimates` holds msy_kg_per_month, effort_msy_days, index_msy, index_trigger, index_limit, and the last
    month's ssb_over_ssb_msy, ssb_over_unfished and f_over_f_msy. `ensemble` holds the same, with the doubt in what
    is assumed. `faults` says why a run has not converged. `draws` holds each
    parameter and estimate by chain and draw. The other fields serve the report, and may change.
    """

    model: str = "size"
    data: SizeData
    settings: SizeSettings
    status_quo_days: float
    months: tuple[str, ...]
    series: dict[str, Band]
    selectivity: Band
    residuals: dict[str, Residuals]
    checks: ModeChecks | None
    ssb_by_month: Band | None = None

    @property
    def points(self) -> Points:
        effort, *indices = (
            self.estimates[name].median for name in ("effort_msy_days", "index_msy", "index_trigger", "index_limit")
        )
        return Points(effort, self.status_quo_days, *indices)


def load_fit(folder: Path | str) -> SizeFit:
    """Reopens a saved run. Raises DataError if the folder holds none."""
    return load_run(folder, {"size": SizeFit})
