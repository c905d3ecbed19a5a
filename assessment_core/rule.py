"""The seabob harvest control rule, on scalars or numpy arrays.

Source: CRFM Fishery Report 2019/1, Annex 1, Results Summary, section 4. Catch is in kg of peeled
tails, effort in days at sea, and the index in kg a day.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment_core.language import tr

__all__ = ["DELAY_MONTHS", "Rule", "allowance_days", "charged_days", "is_restricted", "next_index"]

DELAY_MONTHS = 2
"""The index of month t sets the limit of month t + DELAY_MONTHS."""

MOST_LOOSENING = 0.15  # the usual share by which one change may raise the days, or lower the trigger or the cut-off

# An index that equals a reference point on paper must not miss it by a floating-point crumb.
_DECIMALS = 9


@dataclass(frozen=True, kw_only=True)
class Rule:
    """The rule's parameters. The defaults are those of the report's Table 5.

    Attributes:
        f_max_days: effort allowed in an unrestricted month.
        index_limit: at or below this index, effort falls to `f_min_days`.
        index_trigger: below this index, effort is cut.
        f_min_days: the least effort that a month is allowed.
        ma: weight of the newest catch rate in the moving average.
        recovery_percent: rise of the index in a month with no fishing.

    Raises:
        ValueError: if the values cannot make a rule.
    """

    f_max_days: float
    index_limit: float
    index_trigger: float
    f_min_days: float = 0.0
    ma: float = 0.75
    recovery_percent: float = 15.0

    def __post_init__(self) -> None:
        if not all(math.isfinite(value) and value >= 0 for value in vars(self).values()):
            raise ValueError(tr("Every parameter of the rule must be a number, zero or more."))
        if self.index_trigger <= self.index_limit:
            raise ValueError(
                tr(
                    "The trigger ({trigger:g}) must be above the cut-off ({limit:g}).",
                    trigger=self.index_trigger,
                    limit=self.index_limit,
                )
            )
        if self.f_max_days == 0:
            raise ValueError(tr("The most days a month (f_max) must be above zero."))
        if self.f_min_days > self.f_max_days:
            raise ValueError(
                tr(
                    "f_min ({f_min:g}) must not be above f_max ({f_max:g}).",
                    f_min=self.f_min_days,
                    f_max=self.f_max_days,
                )
            )
        if not 0 < self.ma <= 1:
            raise ValueError(tr("The moving-average weight ma ({ma:g}) must be above 0 and at most 1.", ma=self.ma))


def next_index(previous: ArrayLike, catch_kg: ArrayLike, effort_days: ArrayLike, rule: Rule) -> NDArray[np.float64]:
    """The index after one month. Zero effort means that nobody fished, so recovery applies.

    Where `previous` is NaN there is no index yet, and the month's catch rate starts it.
    """
    before, catch, effort = (np.asarray(value, dtype=float) for value in (previous, catch_kg, effort_days))
    fished = effort != 0
    rate = catch / np.where(fished, effort, 1.0)
    averaged = np.where(np.isnan(before), rate, rule.ma * rate + (1 - rule.ma) * before)
    return np.asarray(np.where(fished, averaged, before * (1 + rule.recovery_percent / 100)))


def is_restricted(index: ArrayLike, rule: Rule) -> NDArray[np.bool_]:
    """Whether the index is below the trigger, so that a monthly limit applies."""
    return np.asarray(_gap(index, rule.index_trigger) < 0)


def allowance_days(index: ArrayLike, rule: Rule) -> NDArray[np.float64]:
    """What a month adds to its quarter's limit: its monthly limit if restricted, else f_max. NaN gives NaN."""
    share = (np.asarray(index, dtype=float) - rule.index_limit) / (rule.index_trigger - rule.index_limit)
    share = np.where(_gap(index, rule.index_limit) <= 0, 0.0, share)
    share = np.where(_gap(index, rule.index_trigger) >= 0, 1.0, share)
    return np.asarray(np.maximum(rule.f_max_days * share, rule.f_min_days))


def charged_days(used_days: ArrayLike, allowed_days: ArrayLike, restricted: ArrayLike) -> NDArray[np.float64]:
    """What a month costs its quarter. Days left unused in a restricted month are lost."""
    used = np.asarray(used_days, dtype=float)
    return np.asarray(np.where(restricted, np.maximum(used, allowed_days), used))


def _gap(index: ArrayLike, point: float) -> NDArray[np.float64]:
    return np.asarray(np.round(np.asarray(index, dtype=float) - point, _DECIMALS))
