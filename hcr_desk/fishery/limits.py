"""Monthly and quarterly effort limits, each with its working."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache

from assessment_core.language import Later, tr
from assessment_core.rule import DELAY_MONTHS, Rule, allowance_days, charged_days, is_restricted
from hcr_desk.fishery.index import Basis, IndexStep
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.parameters import ParameterSet, in_force
from hcr_desk.fishery.settings import Settings


class Status(StrEnum):
    NORMAL = "normal"
    REDUCED = "reduced"
    CLOSED = "closed"

    @property
    def words(self) -> str:
        """For a reader."""
        return tr(_STATUS_WORDS[self])


_STATUS_WORDS = {Status.NORMAL: Later("normal"), Status.REDUCED: Later("reduced"), Status.CLOSED: Later("closed")}


@dataclass(frozen=True)
class Allowance:
    """What one month adds to its quarter's limit."""

    month: Month
    days: float
    status: Status | None  # None while no index has decided the month

    @property
    def restricted(self) -> bool:
        return self.status in (Status.REDUCED, Status.CLOSED)

    def is_like(self, other: "Allowance") -> bool:
        """Whether a notice would print the same for both."""
        return self.status is other.status and whole_days(self.days) == whole_days(other.days)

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
    in_closed_season: bool  # throughout; it leaves the limits as they are

    @property
    def allowance(self) -> Allowance:
        return next(allowance for allowance in self.quarter if allowance.month == self.month)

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


def month_limited_by(index_month: Month) -> Month:
    """The month whose limit is set by the index of `index_month`."""
    return index_month + DELAY_MONTHS


def index_month_for(limited_month: Month) -> Month:
    """The month whose index sets the limit of `limited_month`."""
    return limited_month - DELAY_MONTHS


def whole_days(days: float) -> int:
    """Rounded down, but not by a floating-point crumb."""
    return math.floor(days + 1e-9)


def allowance_words(allowance: Allowance) -> str:
    return counted(whole_days(allowance.days), "day") if allowance.restricted else tr("no monthly limit")


@lru_cache(maxsize=2048)  # numpy is slow on scalars, and most months are the same from one look to the next
def decide(month: Month, index: float, rule: Rule) -> Allowance:
    days = float(allowance_days(index, rule))
    if not is_restricted(index, rule):
        return Allowance(month, days, Status.NORMAL)
    return Allowance(month, days, Status.REDUCED if days else Status.CLOSED)


def limits_of(steps: Sequence[IndexStep], settings: Settings) -> list[Limit]:
    sets = settings.parameters
    decided: dict[Month, Allowance] = {}
    limits: list[Limit] = []
    for step in steps:
        month = month_limited_by(step.month)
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
                in_closed_season=settings.is_closed_throughout(month),
            )
        )
    return limits


@dataclass(frozen=True, kw_only=True)
class Grant:
    """The days that the fleet, or one holder, is given for a month and its quarter."""

    month: Month
    quarter_days: float
    restricted_days: Mapping[Month, float]  # a reduced or closed month is charged at least this
    paid_back_days: Mapping[Month, int] = field(default_factory=dict)  # these count as used in their month
    spilt_days: int = 0  # paid back from the rest of the quarter, since their own month had too few

    @property
    def month_limit_days(self) -> float | None:
        return self.restricted_days.get(self.month)

    @property
    def nominal_days(self) -> int:
        """The figure before earlier months are taken off."""
        return whole_days(self.quarter_days if self.month_limit_days is None else self.month_limit_days)

    def charges(self, used_days: Mapping[Month, float]) -> dict[Month, float]:
        """What each earlier month costs the quarter."""
        return {
            other: self._charge(other, used_days.get(other, 0)) for other in self.month.quarter if other < self.month
        }

    def _charge(self, month: Month, used_days: float) -> float:
        spent = used_days + self.paid_back_days.get(month, 0)
        return float(charged_days(spent, self.restricted_days.get(month, 0), month in self.restricted_days))

    @property
    def still_to_pay_back(self) -> int:
        """In this month and the quarter's later ones, whose days this month could otherwise spend."""
        return self.spilt_days + sum(days for month, days in self.paid_back_days.items() if month >= self.month)

    def net_days(self, used_days: Mapping[Month, float]) -> float:
        """The month's days once earlier months and pay-backs are taken off. Under 0 where they took more than all."""
        left = self.quarter_days - math.fsum(self.charges(used_days).values()) - self.still_to_pay_back
        if self.month_limit_days is None:
            return left
        return min(left, self.month_limit_days - self.paid_back_days.get(self.month, 0))

    def open_days(self, used_days: Mapping[Month, float]) -> float:
        """Days that may be fished in the month."""
        return max(0.0, self.net_days(used_days))


def grant_of(month: Month, quarter: Sequence[Allowance]) -> Grant:
    restricted = {allowance.month: allowance.days for allowance in quarter if allowance.restricted}
    return Grant(
        month=month,
        quarter_days=math.fsum(allowance.days for allowance in quarter),
        restricted_days=restricted,
    )


def open_days(month: Month, quarter: Sequence[Allowance], used_days: Mapping[Month, float]) -> float:
    return grant_of(month, quarter).open_days(used_days)
