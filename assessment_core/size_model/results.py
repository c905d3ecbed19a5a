"""A finished run, and the folder that it is saved in. Reading one loads no JAX."""

import io
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import msgspec
import numpy as np

from assessment_core.size_model.data import DataError, SizeData
from assessment_core.size_model.settings import SizeSettings
from assessment_core.summaries import Band, Estimate

__all__ = ["SizeFit", "load_fit"]

RUN_FILE, DRAWS_FILE, FORMAT = "run.json", "draws.npz", 1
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


@dataclass(frozen=True, kw_only=True)
class SizeFit:
    """`estimates` holds msy_kg_per_month, effort_msy_days, index_msy, index_trigger, index_limit, and the last
    month's ssb_over_ssb_msy and f_over_f_msy. `faults` says why a run has not converged. `draws` holds each
    parameter and estimate by chain and draw. The other fields serve the report, and may change.
    """

    model: str = "size"
    format: int = FORMAT
    by_mode: bool
    seed: int
    versions: dict[str, str]
    data: SizeData
    settings: SizeSettings
    estimates: dict[str, Estimate]
    faults: tuple[str, ...]
    notes: tuple[str, ...]
    status_quo_days: float
    seconds: float
    draws_per_chain: int
    divergent_share: float
    parameters: dict[str, Estimate]
    months: tuple[str, ...]
    series: dict[str, Band]
    selectivity: Band
    kobe: tuple[tuple[float, float], ...]  # draws of the last month's SSB and F, each over its MSY level
    below_limit_chance: float | None  # that the last month's SSB is under half of SSB at MSY
    residuals: dict[str, Residuals]
    densities: dict[str, tuple[tuple[float, ...], ...]]  # by parameter: values, prior density, posterior density
    checks: ModeChecks | None
    draws: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)

    @property
    def converged(self) -> bool:
        return not self.by_mode and not self.faults

    def to_json(self) -> bytes:
        return msgspec.json.encode(replace(self, draws={}), enc_hook=lambda number: number.item())  # numpy's numbers

    def save(self, folder: Path | str) -> None:
        """Writes run.json and draws.npz. The first comes last, so a folder that has it is whole."""
        folder, draws = Path(folder), io.BytesIO()
        folder.mkdir(parents=True, exist_ok=True)
        np.savez_compressed(draws, allow_pickle=False, **self.draws)
        (folder / RUN_FILE).unlink(missing_ok=True)
        for name, content in ((DRAWS_FILE, draws.getvalue()), (RUN_FILE, self.to_json())):
            (part := folder / f"{name}.part").write_bytes(content)
            part.replace(folder / name)


def load_fit(folder: Path | str) -> SizeFit:
    """Reopens a saved run. Raises DataError if the folder holds none."""
    try:
        fit = msgspec.json.decode(Path(folder, RUN_FILE).read_bytes(), type=SizeFit)
        with np.load(Path(folder, DRAWS_FILE), allow_pickle=False) as draws:
            fit = replace(fit, draws=dict(draws))
    except (OSError, ValueError, EOFError, BadZipFile, msgspec.DecodeError) as error:
        raise DataError(f"{folder} holds no saved run that can be read ({error}).") from error
    if fit.format > FORMAT:
        raise DataError(f"{folder} was saved by a newer version.")
    return fit
