"""What a method found, in the one form that its window, PDF, workbook and JSON all show."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from numpy.typing import ArrayLike

from hcr_desk.science.assessment.verdict import figure

Entry = str | int | float | None


def entry(value: Any) -> Entry:
    """A plain value, with None for a number that is not known."""
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int) else str(value)


def shown(value: Entry) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value.is_integer() else f"{value:.2g}" if abs(value) < 1e-6 else figure(value)
    return "–" if value is None else str(value)


@dataclass(frozen=True)
class Result:
    key: str
    title: str
    value: float | None
    low: float | None = None
    high: float | None = None

    @property
    def span(self) -> str:
        return "" if self.low is None else f"{shown(self.low)} to {shown(self.high)}"


@dataclass(frozen=True)
class Listing:
    name: str
    columns: tuple[str, ...]
    rows: Sequence[tuple[Entry, ...]]


def listing(name: str, /, **columns: Iterable[Any]) -> Listing:
    return Listing(name, tuple(columns), [tuple(map(entry, row)) for row in zip(*columns.values(), strict=True)])


def spoken(name: str) -> str:
    return name.replace("_", " ").capitalize()


@dataclass(frozen=True)
class Series:
    label: str
    x: ArrayLike
    y: ArrayLike
    look: Literal["line", "dots", "rings", "bars"] = "line"
    colour: int = 0


@dataclass(frozen=True)
class Plot:
    x_label: str
    y_label: str
    series: Sequence[Series]
    marks: dict[str, float] = field(default_factory=dict)  # upright lines
    ticks: Sequence[str] = ()  # names for x = 0, 1, 2...


@dataclass(frozen=True)
class Outcome:
    """`cautions` are about these data; the assumptions are the method's own."""

    summary: str
    results: Sequence[Result]
    plot: Plot
    listings: Sequence[Listing] = ()
    cautions: Sequence[str] = ()


@dataclass(frozen=True)
class Study:
    method: str
    title: str
    source: str
    data: str
    simulated: bool
    values: dict[str, Entry]
    assumptions: Sequence[str]
    outcome: Outcome
