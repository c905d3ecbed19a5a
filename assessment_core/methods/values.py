"""Checks on the numbers that go into a method, and the form of those that come out."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment_core.errors import DataError
from assessment_core.language import tr

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Interval:
    """An estimate, and the ends of its 95% interval."""

    value: float
    low: float
    high: float


def interval(value: float, draws: ArrayLike) -> Interval:
    return Interval(float(value), *np.quantile(np.asarray(draws, dtype=float), (0.025, 0.975)).tolist())


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise DataError(otherwise)


def above_zero(**values: ArrayLike | None) -> None:
    for name, value in values.items():
        given = np.asarray(1 if value is None else value, dtype=float)
        require((np.isfinite(given) & (given > 0)).all(), tr("'{name}' must be a number above zero.", name=name))


def amounts(name: str, values: ArrayLike, rows: int | None = None, *, gaps: bool = False) -> Floats:
    """Numbers that are zero or more. With `gaps`, None and NaN stand for what is unknown."""
    found = np.array(values, dtype=float)
    require(found.size, tr("'{name}' is empty.", name=name))
    require(rows is None or found.shape[:1] == (rows,), f"'{name}' needs {rows} entries, one for each row.")
    if len(odd := np.argwhere(~((np.isfinite(found) & (found >= 0)) | (gaps & np.isnan(found))))):
        place = f"Entry {odd[0, 0] + 1} of " if found.ndim else ""
        raise DataError(f"{place}'{name}' must be a number, zero or more.")
    return found


def class_bounds(lengths: ArrayLike) -> tuple[Floats, Floats]:
    """Of classes of one width, given by rising mid-points. Classes may be missing."""
    middles = amounts("length", lengths)
    require(middles.ndim == 1 and len(middles) > 1, tr("There must be at least two length classes."))
    steps = np.diff(middles)
    require(steps.min() > 0, tr("The lengths must rise, each given once."))
    widths = steps / steps.min()
    require(
        np.allclose(widths, widths.round(), atol=0.02), tr("The lengths must be mid-points of classes of one width.")
    )
    return np.maximum(middles - steps.min() / 2, 0), middles + steps.min() / 2
