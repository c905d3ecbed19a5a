"""What a method found, in the one form that its window, PDF, workbook and JSON all show."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from numpy.typing import ArrayLike

from assessment_core.language import Later, figure, tr
from hcr_desk.science.assessment import verdict

Entry = str | int | float | None
# The keys of listings and their columns, as headings.
_SPOKEN = {
    "age": Later("Age"),
    "catch": Later("Catch"),
    "catch_at_age": Later("Catch at age"),
    "catches": Later("listing::Catches"),
    "classes": Later("listing::Classes"),
    "closure": Later("listing::Closure"),
    "closures": Later("listing::Closures"),
    "coastal": Later("listing::Coastal"),
    "coastal_state_keeps": Later("listing::Coastal state keeps"),
    "cohorts": Later("Cohorts"),
    "count": Later("listing::Count"),
    "curve": Later("listing::Curve"),
    "decision": Later("listing::Decision"),
    "effort": Later("Effort"),
    "effort_ratio": Later("listing::Effort ratio"),
    "expected_catch": Later("Expected catch"),
    "expected_gillnet": Later("Expected gillnet"),
    "expected_trawl": Later("Expected trawl"),
    "fit": Later("listing::Fit"),
    "fitted": Later("classes::Fitted"),
    "gain": Later("listing::Gain"),
    "gear": Later("Gear"),
    "gillnet": Later("listing::Gillnet"),
    "key": Later("listing::Key"),
    "length": Later("listing::Length"),
    "log_abundance": Later("Log abundance"),
    "month": Later("Month"),
    "name": Later("Name"),
    "numbers": Later("listing::Numbers"),
    "origin": Later("listing::Origin"),
    "period": Later("Period"),
    "selectivity": Later("Selectivity"),
    "shares": Later("listing::Shares"),
    "size_class": Later("Size class"),
    "state": Later("listing::State"),
    "surplus": Later("Surplus"),
    "target": Later("listing::Target"),
    "total": Later("Total"),
    "trawl": Later("Trawl"),
    "value": Later("Value"),
    "values_used": Later("Values used"),
    "yield_per_recruit": Later("Yield per recruit"),
}


def entry(value: Any) -> Entry:
    """A plain value, with None for a number that is not known."""
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int) else str(value)


def shown(value: Entry) -> str:
    if isinstance(value, float):
        if value.is_integer():
            return figure(value, ",.0f")
        return figure(value, ".2g") if abs(value) < 1e-6 else verdict.figure(value)
    return "–" if value is None else str(value)


def between(low: Entry, high: Entry) -> str:
    return tr("range::{low} to {high}", low=shown(low), high=shown(high))


def extent(low: Entry, high: Entry) -> str:
    """One figure, if both ends look the same."""
    return shown(low) if shown(low) == shown(high) else between(low, high)


@dataclass(frozen=True)
class Result:
    key: str
    title: str
    value: float | None
    low: float | None = None
    high: float | None = None

    @property
    def span(self) -> str:
        return "" if self.low is None else between(self.low, self.high)


@dataclass(frozen=True)
class Listing:
    name: str
    columns: tuple[str, ...]
    rows: Sequence[tuple[Entry, ...]]


def listing(name: str, /, **columns: Iterable[Any]) -> Listing:
    return Listing(name, tuple(columns), [tuple(map(entry, row)) for row in zip(*columns.values(), strict=True)])


def spoken(name: str) -> str:
    if name.startswith("age_"):
        return tr("Age {age}", age=name.removeprefix("age_"))
    return tr(_SPOKEN[name]) if name in _SPOKEN else name.replace("_", " ").capitalize()


def credit(source: str) -> str:
    return tr("After the {source}.", source=source)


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
