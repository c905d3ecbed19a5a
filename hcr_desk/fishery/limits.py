"""Monthly and quarterly effort limits, each with its working."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from assessment_core.rule import DELAY_MONTHS, Rule, allowance_days, charged_days, is_restricted
from hcr_desk.fishery.index import Basis, IndexStep
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import ParameterSet, in_force


class Status(StrEnum):
    NORMAL = "normal"
    REDUCED = "reduced"
    CLOSED = "closed"


@dataclass(frozen=True)
class Allowance:
    """What one month adds to its quarter's limit."""

    month: Month
    days: float
    status: Status | None  # None while no index has decided the month

    @property
    def restricted(self) -> bool:
        return self.status in (Status.REDUCED, Status.CLOSED)

    def charge(self, used_days: float) -> float:
        return float(charged_days(used_days, self.days, self.restricted))


@dataclass(frozen=True, kw_only=True)
class Limit:
    month: Month
    step: IndexStep
    parameters: ParameterSet
    status: Status
    previous_status: Status | None
    monthly_limit_days: float | None
    quarter: tuple[Allowance, ...]  # as it stands for this month: later months count f_max

    @property
    def quarter_limit_days(self) -> float:
        return math.fsum(allowance.days for allowance in self.quarter)

    @property
    def reopens(self) -> bool:
        return self.previous_status is Status.CLOSED and self.status is not Status.CLOSED

    @property
    def lifted_by_recovery(self) -> bool:
        """Whether recovery alone, with no catch rate behind it, took the index past a reference point."""
        if self.step.basis is not Basis.RECOVERY or self.step.previous is None:
            return False
        rule = self.parameters.rule
        return self.step.previous <= rule.index_limit < self.step.index or (
            self.step.previous < rule.index_trigger <= self.step.index
        )

    @property
    def charged_days(self) -> float:
        """What the quarter has been charged for the months known when the notice is written."""
        first = self.quarter[0]
        return first.charge(self.step.tally.effort_days) if first.month == self.step.month else 0.0

    @property
    def shared_with(self) -> Allowance | None:
        """The month before, if in this quarter: it is unreported when the notice is written."""
        return next((allowance for allowance in self.quarter if allowance.month == self.month - 1), None)

    @property
    def quarter_left_days(self) -> float:
        return max(0.0, self.quarter_limit_days - self.charged_days)

    @property
    def days_left(self) -> float:
        """The most that may be fished in this month and `shared_with` together."""
        cap = math.inf if self.monthly_limit_days is None else self.monthly_limit_days
        if before := self.shared_with:
            cap += before.days if before.restricted else math.inf
        return min(self.quarter_left_days, cap)


def whole_days(days: float) -> int:
    """Rounded down, but not by a floating-point crumb."""
    return math.floor(days + 1e-9)


@lru_cache(maxsize=2048)  # numpy is slow on scalars, and most months are the same from one look to the next
def decide(month: Month, index: float, rule: Rule) -> Allowance:
    days = float(allowance_days(index, rule))
    if not is_restricted(index, rule):
        return Allowance(month, days, Status.NORMAL)
    return Allowance(month, days, Status.REDUCED if days else Status.CLOSED)


def limits_of(steps: Sequence[IndexStep], sets: Sequence[ParameterSet]) -> list[Limit]:
    decided: dict[Month, Allowance] = {}
    limits: list[Limit] = []
    for step in steps:
        month = step.month + DELAY_MONTHS
        parameters = in_force(sets, month)
        own = decided[month] = decide(month, step.index, parameters.rule)
        assert own.status
        limits.append(
            Limit(
                month=month,
                step=step,
                parameters=parameters,
                status=own.status,
                previous_status=limits[-1].status if limits else None,
                monthly_limit_days=own.days if own.restricted else None,
                quarter=tuple(
                    decided.get(other) or Allowance(other, in_force(sets, other).rule.f_max_days, None)
                    for other in month.quarter
                ),
            )
        )
    return limits


def open_days(month: Month, quarter: Sequence[Allowance], used_days: Mapping[Month, float]) -> float:
    """Days that may be fished in the month, once the quarter's earlier months are known."""
    charged = math.fsum(entry.charge(used_days.get(entry.month, 0)) for entry in quarter if entry.month < month)
    left = max(0.0, math.fsum(entry.days for entry in quarter) - charged)
    own = next(entry for entry in quarter if entry.month == month)
    return min(left, own.days) if own.restricted else left
