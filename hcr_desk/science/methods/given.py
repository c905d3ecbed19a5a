"""A method's inputs, and the steps from them that several methods share."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from itertools import pairwise
from typing import Any, Literal

from assessment_core.language import tr
from assessment_core.methods import Growth
from assessment_core.methods.values import Interval, require
from assessment_core.production import ProductionFit
from hcr_desk.science.methods.outcome import Result, between, shown

LOOSE = 3  # an interval whose ends differ by this factor


@dataclass(frozen=True)
class Given:
    values: dict[str, Any]  # every one that the method takes, with None for those left empty
    tables: dict[str, dict[str, list[Any]]]
    fit: ProductionFit | None = None

    @property
    def growth(self) -> Growth:
        return Growth(self.values["l_inf"], self.values["k"], self.values.get("t0", 0))

    def pick(self, *names: str) -> dict[str, Any]:
        return {name: self.values[name] for name in names}


def require_unbroken(what: Literal["period", "age"], steps: Sequence[Any]) -> None:
    for one, other in pairwise(steps):
        fault = tr(
            "The age {missing} is missing: {later} follows {earlier}."
            if what == "age"
            else "The period {missing} is missing: {later} follows {earlier}.",
            missing=one + 1,
            later=other,
            earlier=one,
        )
        require(other == one + 1, fault)


def estimated(key: str, title: str, estimate: Interval) -> Result:
    return Result(key, title, *astuple(estimate))


def with_span(estimate: Interval) -> str:
    return tr("{value} (95% interval {span})", value=shown(estimate.value), span=between(estimate.low, estimate.high))
