"""What the production model is fitted to."""

import math
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from assessment_core.errors import DataError
from assessment_core.language import tr
from assessment_core.months import month_number, month_text

__all__ = ["ProductionData"]

FEWEST_PERIODS, FEWEST_VALUES = 8, 5
_LARGEST_ERROR = 3


@dataclass(frozen=True, kw_only=True)
class ProductionData:
    """An unbroken series of years (YYYY) or months (YYYY-MM), in any units.

    Attributes:
        indices: catch rates or surveys by name, with None for a gap. Effort is the catch divided by the first of
            them, and the rule's reference points are on its scale.
        index_errors: by index, the standard error of each value's logarithm, or None where none is known.
        catch_unit, effort_unit: only for labels.
        notes: what a reader of the results should know about the data.

    Raises:
        DataError: if the series is broken or too short, or a figure is impossible.
    """

    periods: tuple[str, ...]
    catch: tuple[float, ...]
    indices: dict[str, tuple[float | None, ...]]
    catch_unit: str = ""
    effort_unit: str = ""
    notes: tuple[str, ...] = ()
    index_errors: dict[str, tuple[float | None, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if any(
            len(series) != len(self.periods)
            for series in (self.catch, *self.indices.values(), *self.index_errors.values())
        ):
            raise DataError("The catch and each index need one entry for each period.")
        if len(self.periods) < FEWEST_PERIODS:
            raise DataError(
                tr(
                    "There are {count} periods of catch. The model needs at least {fewest}.",
                    count=len(self.periods),
                    fewest=FEWEST_PERIODS,
                )
            )
        for before, after in pairwise(map(self._number, self.periods)):
            if after != before + 1:
                fault = tr(
                    "The catch of {period} is missing. Give each period once, in order, with 0 for no fishing."
                    if after > before
                    else "The catch of {period} comes again. Give each period once, in order, with 0 for no fishing.",
                    period=self._name(min(before + 1, after)),
                )
                raise DataError(fault)
        for period, catch in zip(self.periods, self.catch, strict=True):
            if not 0 <= catch < math.inf:
                raise DataError(tr("{period}: the catch must be a number, zero or more.", period=period))
        if not any(self.catch) or not self.indices:
            raise DataError(tr("The model needs some catch, and an index such as a catch rate."))
        for name, errors in self.index_errors.items():
            if name not in self.indices or not all(error is None or 0 <= error < _LARGEST_ERROR for error in errors):
                raise DataError(
                    tr(
                        "The errors of '{name}' must be of an index, and from 0 to {most} on the log scale.",
                        name=name,
                        most=_LARGEST_ERROR,
                    )
                )
        for name, values in self.indices.items():
            given = {period: value for period, value in zip(self.periods, values, strict=True) if value is not None}
            if odd := [period for period, value in given.items() if not 0 < value < math.inf]:
                raise DataError(
                    tr(
                        "{period}: '{name}' must be above zero. Leave it empty where it is not known.",
                        period=odd[0],
                        name=name,
                    )
                )
            if len(given) < FEWEST_VALUES:
                raise DataError(
                    tr(
                        "'{name}' has {count} values. The model needs at least {fewest}.",
                        name=name,
                        count=len(given),
                        fewest=FEWEST_VALUES,
                    )
                )

    def _number(self, period: str) -> int:
        if self.monthly:
            return month_number(period)
        if not (len(period) == 4 and period.isdecimal()):
            raise DataError(tr("'{period}' is not a year.", period=period))
        return int(period)

    def _name(self, number: int) -> str:
        return month_text(number) if self.monthly else str(number)

    @property
    def monthly(self) -> bool:
        return "-" in self.periods[0]

    @property
    def per_year(self) -> int:
        return 12 if self.monthly else 1

    @property
    def index_table(self) -> NDArray[np.float64]:
        """Periods by indices, with NaN for a gap."""
        return np.array(list(self.indices.values()), dtype=float).T

    @property
    def error_table(self) -> NDArray[np.float64]:
        """Periods by indices. A value with no error of its own takes its index's mean, if there is one."""
        table = np.zeros((len(self.periods), len(self.indices)))
        for at, name in enumerate(self.indices):
            errors = np.array(self.index_errors.get(name, ()), dtype=float)
            if np.isfinite(errors).any():
                table[:, at] = np.nan_to_num(errors, nan=np.nanmean(errors))
        return table

    @property
    def early_ends(self) -> dict[str, str]:
        """The last period of each index that ends a year or more before the catch."""
        ends = {name: max(at for at, value in enumerate(values) if value) for name, values in self.indices.items()}
        return {name: self.periods[at] for name, at in ends.items() if len(self.periods) - 1 - at >= self.per_year}

    def recent(self, years: int) -> tuple[float, float]:
        """The mean catch and effort a period, over the last years in which effort is known.

        Periods with no fishing are left out: a mean over a closed month would cut the days of every open one.
        """
        catch, rate = np.array(self.catch), self.index_table[:, 0]
        effort = np.where(catch > 0, catch / rate, 0)
        if not (effort > 0).any():
            raise DataError(
                tr(
                    "'{name}' has no value in a period with a catch, so effort is unknown.",
                    name=next(iter(self.indices)),
                )
            )
        end = np.flatnonzero(effort > 0)[-1] + 1
        window = slice(max(0, end - years * self.per_year), end)
        known = effort[window] > 0
        return float(catch[window][known].mean()), float(effort[window][known].mean())

    def by_year(self) -> "ProductionData":
        """Whole calendar years. A year's index is its catch over its effort, in the months that have both."""
        if not self.monthly:
            return self
        groups = {year: list(at) for year, at in groupby(range(len(self.periods)), lambda at: self.periods[at][:4])}
        whole = {year: at for year, at in groups.items() if len(at) == 12}
        catch = np.array(self.catch)

        def pooled(values: NDArray[np.float64], at: list[int]) -> float | None:
            known = [month for month in at if values[month] > 0]
            if not catch[known].any():
                return float(values[known].mean()) if known else None
            return float(catch[known].sum() / (catch[known] / values[known]).sum())

        left_out = f" {tr('and')} ".join(sorted({*groups} - {*whole}))
        notes = [tr("Only whole years are used, which leaves out {years}.", years=left_out)] if left_out else []
        return replace(
            self,
            periods=tuple(whole),
            catch=tuple(float(catch[at].sum()) for at in whole.values()),
            indices={
                name: tuple(pooled(values, at) for at in whole.values())
                for name, values in zip(self.indices, self.index_table.T, strict=True)
            },
            index_errors={},  # a year's error is no simple sum of its months'
            notes=(*self.notes, *notes),
        )
