"""Dated sets of the rule's parameters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from assessment_core.language import tr
from assessment_core.rule import Rule
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal

_DAWN = Month(0, 1)


@dataclass(frozen=True, kw_only=True)
class Adoption:
    """What a run expected of the rule that was adopted from it, and any checks that were overridden."""

    index_low: float  # 95% of projected months lay between these
    index_high: float
    share_under_trigger: float
    failed_checks: tuple[str, ...] = ()
    override: str = ""  # the reason


@dataclass(frozen=True, kw_only=True)
class ParameterSet:
    """Values as they were agreed. `rule` gives them in days at sea."""

    first_month: Month | None  # None for the set that holds from the start
    authority: str
    f_max_days: float
    index_limit: float
    index_trigger: float
    index_target: float | None = None
    f_min_days: float = 0.0
    ma: float = 0.75
    recovery_percent: float = 15.0
    effort_factor: float = 1.0  # days at sea in one standardised day
    run: str = ""  # the hash of the assessment run that they came from, whose record the fishery file keeps
    adoption: Adoption | None = None

    def __post_init__(self) -> None:
        place = tr("Parameters from {month}", month=self.first_month or tr("the start"))
        if not self.authority.strip():
            raise Refusal(tr("{place}: name the authority (who agreed them, in what document).", place=place))
        if not (math.isfinite(self.effort_factor) and self.effort_factor > 0):
            raise Refusal(tr("{place}: the effort constant must be above zero.", place=place))
        try:
            _ = self.rule
        except ValueError as error:
            raise Refusal(f"{place}: {error}") from error
        if self.index_target is not None and not self.index_trigger <= self.index_target < math.inf:
            raise Refusal(
                tr(
                    "{place}: the target ({target:g}) must not be below the trigger.",
                    place=place,
                    target=self.index_target,
                )
            )

    @cached_property
    def rule(self) -> Rule:
        return Rule(
            f_max_days=self.f_max_days * self.effort_factor,
            f_min_days=self.f_min_days * self.effort_factor,
            index_limit=self.index_limit / self.effort_factor,
            index_trigger=self.index_trigger / self.effort_factor,
            ma=self.ma,
            recovery_percent=self.recovery_percent,
        )

    @property
    def target(self) -> float | None:
        return None if self.index_target is None else self.index_target / self.effort_factor


def _start(entry: ParameterSet) -> Month:
    return entry.first_month or _DAWN


def by_date(sets: Sequence[ParameterSet]) -> list[ParameterSet]:
    return sorted(sets, key=_start)


def in_force(sets: Sequence[ParameterSet], month: Month) -> ParameterSet:
    return max((entry for entry in sets if _start(entry) <= month), key=_start)
