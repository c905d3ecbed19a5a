"""What the fits of every model share: a verdict, reference points, and the folder that they are saved in."""

import io
from dataclasses import dataclass, field, replace
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any, Self, TypeVar
from zipfile import BadZipFile

import msgspec
import numpy as np

from assessment_core.errors import DataError
from assessment_core.language import tr
from assessment_core.moving import move
from assessment_core.summaries import Curves, Estimate

RUN_FILE, DRAWS_FILE, ENSEMBLE_FILE, FORMAT = "run.json", "draws.npz", "ensemble.npz", 1


@dataclass(frozen=True)
class Points:
    """Medians, with effort by the month."""

    effort_msy: float
    status_quo_effort: float
    index_msy: float
    index_trigger: float
    index_limit: float


@dataclass(frozen=True, kw_only=True)
class Run:
    model: str
    format: int = FORMAT
    by_mode: bool = False
    seed: int
    versions: dict[str, str]
    estimates: dict[str, Estimate]
    faults: tuple[str, ...]
    notes: tuple[str, ...]
    seconds: float
    draws_per_chain: int
    divergent_share: float
    parameters: dict[str, Estimate]
    kobe: tuple[tuple[float, float], ...]  # draws of the latest stock and fishing, each over its MSY level
    below_limit_chance: float | None  # that the latest stock is under half of its level at MSY
    densities: dict[str, Curves]
    draws: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    # With the doubt in what is assumed. Empty for a fit that has not converged, and for one from release 0.1.
    ensemble: dict[str, Estimate] = field(default_factory=dict)
    assumed: dict[str, Estimate] = field(default_factory=dict)  # the values that the ensemble lets vary
    ensemble_faults: tuple[str, ...] = ()
    ensemble_draws: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)

    @property
    def widened(self) -> Self:
        """The fit with its ensemble, if it has one, in place of its base case."""
        return replace(self, estimates=self.ensemble, draws=self.ensemble_draws) if self.ensemble else self

    @property
    def converged(self) -> bool:
        return not self.by_mode and not self.faults

    @property
    def extras(self) -> dict[str, Any]:
        """Headline results that only this model has."""
        return {}

    def obstacle(self, use: str) -> str:
        """Why the fit cannot be put to a use, if it cannot. `use` is a participle in the reader's language."""
        if self.by_mode:
            return tr("A fit by the mode is biased, so it cannot be {use}.", use=use)
        if not self.faults:
            return ""
        return " ".join([tr("This fit has not converged, so it cannot be {use}.", use=use), *self.faults])

    def to_json(self) -> bytes:
        return json_of(replace(self, draws={}, ensemble_draws={}))

    def save(self, folder: Path | str) -> None:
        """Writes the draws, and run.json last, so that a folder that has it is whole."""
        folder = Path(folder)
        folder.mkdir(parents=True, exist_ok=True)
        (folder / RUN_FILE).unlink(missing_ok=True)
        files = {DRAWS_FILE: _packed(self.draws), ENSEMBLE_FILE: _packed(self.ensemble_draws), RUN_FILE: self.to_json()}
        for name, content in files.items():
            (part := folder / f"{name}.part").write_bytes(content)
            move(part, folder / name)


def _packed(draws: dict[str, Any]) -> bytes:
    content = io.BytesIO()
    np.savez_compressed(content, allow_pickle=False, **draws)
    return content.getvalue()


def _unpacked(path: Path) -> dict[str, Any]:
    with np.load(path, allow_pickle=False) as draws:
        return dict(draws)


R = TypeVar("R", bound=Run)


@dataclass
class _Heading:
    model: str
    format: int


def json_of(value: object) -> bytes:
    return msgspec.json.encode(value, enc_hook=lambda array: array.tolist())  # numpy's numbers and arrays


def load_run(folder: Path | str, kinds: dict[str, type[R]]) -> R:
    """`kinds` gives the class of each model that is wanted."""
    try:
        record = Path(folder, RUN_FILE).read_bytes()
        heading = msgspec.json.decode(record, type=_Heading)
        if heading.format <= FORMAT and heading.model in kinds:
            run = msgspec.json.decode(record, type=kinds[heading.model])
            wider = _unpacked(Path(folder, ENSEMBLE_FILE)) if run.ensemble else {}
            return replace(run, draws=_unpacked(Path(folder, DRAWS_FILE)), ensemble_draws=wider)
    except (OSError, ValueError, EOFError, BadZipFile, msgspec.DecodeError) as error:
        raise DataError(
            tr("{folder} holds no saved run that can be read ({error}).", folder=folder, error=error)
        ) from error
    if heading.format > FORMAT:
        raise DataError(tr("{folder} was saved by a newer version.", folder=folder))
    raise DataError(tr("{folder} holds a fit of the {model} model.", folder=folder, model=heading.model))


def versions() -> dict[str, str]:
    found = {}
    for name in ("hcr-desk", "jax", "jaxlib", "numpyro", "numpy", "scipy"):
        try:
            found[name] = version(name)
        except PackageNotFoundError:
            found[name] = "unknown"
    return found
