"""What advice knows of the fishery, besides the fit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from assessment_core.projection import ClosedSeason
from assessment_core.rule import Rule

__all__ = ["Check", "Situation"]

_ROUNDING = 1e-3


@dataclass(frozen=True)
class Check:
    """One line of the checklist.

    Attributes:
        code: which check it is. It never changes.
        message: what was found, as an English sentence.
        checked: False if the check could not be made. It then stops nothing.
        finding, figures: what was found, as a code and the values that `message` quotes.
    """

    code: str
    passed: bool
    message: str
    checked: bool = True
    finding: str = field(default="", compare=False)
    figures: Mapping[str, object] = field(default_factory=dict, compare=False)


@dataclass(frozen=True, kw_only=True)
class Situation:
    """Whatever is None is not judged.

    Attributes:
        present: the rule in force.
        fleet_days: the most that the registered vessels could fish in a month.
        newest_month: the fishery's last complete month, as YYYY-MM.
        first_month: when the rule would take effect.
        other: a fit of the other model to the same fishery.
        index, index_month: the fishery's latest index, and its month.
        best_rate: the catch rate of the fishery's best month.
    """

    present: Rule | None = None
    closed_season: ClosedSeason | None = None
    fleet_days: float | None = None
    newest_month: str | None = None
    first_month: str | None = None
    other: Any = None
    index: float | None = None
    index_month: str | None = None
    best_rate: float | None = None

    def loosening(self, rule: Rule) -> float:
        """The largest share by which the rule raises the present days, or lowers the trigger or the limit."""
        if not (present := self.present):
            return 0.0
        points = ((rule.index_trigger, present.index_trigger), (rule.index_limit, present.index_limit))
        shares = [rule.f_max_days / present.f_max_days - 1, *(1 - new / old for new, old in points if old)]
        return max(shares) if max(shares) > _ROUNDING else 0.0
