"""A projection's performance and risk tables (CRFM Fishery Report 2019/1, Annex 1, Tables 6 and 7)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from assessment_core.errors import DataError
from assessment_core.language import tr
from assessment_core.progress import Progress, Report, as_text
from assessment_core.projection.conditions import Conditions
from assessment_core.projection.loop import Course, Fit, project
from assessment_core.projection.procedures import ControlRule, Procedure
from assessment_core.projection.stock import Floats
from assessment_core.rule import Rule, allowance_days, is_restricted

__all__ = ["Performance", "evaluate", "largest_f_max"]

BREAKS = (0.5, 0.8, 1.0, 1.2)
RISK_BAR = 0.05
FAN = (0.05, 0.25, 0.5, 0.75, 0.95)
SEARCHED = (0.05, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4)  # times effort at MSY
_HALVINGS = 6


@dataclass(frozen=True, kw_only=True)
class Performance:
    """Shares are of all projected months.

    Attributes:
        p_ssb_below_limit: the share under half of the spawning stock at MSY.
        p_error: that share's standard error, from the number of draws.
        mean_catch, mean_effort: a month.
        catch_variability: the mean change in catch from year to year, over the mean yearly catch.
        bands: by measure, the shares under 0.5, 0.5-0.8, 0.8-1, 1-1.2 and over 1.2 of its level at MSY.
        risk_table: rows are the index at or under the limit, under the trigger, and clear of it; columns are the
            spawning stock under 0.5, under 0.8, and clear. None, like the next four, where there is no rule.
        missed_cuts, needless_cuts: the shares in which the index looks better, or worse, than the stock is.
        share_cut, share_closed: those in which the rule reduces effort, and stops it. Closed seasons do not count.
        fans: by measure, the 5th, 25th, 50th, 75th and 95th percentile of each month, over the level at MSY.
    """

    p_ssb_below_limit: float
    p_error: float
    mean_catch: float
    mean_effort: float
    catch_variability: float
    bands: dict[str, tuple[float, ...]]
    fans: dict[str, tuple[tuple[float, ...], ...]]
    risk_table: tuple[tuple[float, ...], ...] | None = None
    missed_cuts: float | None = None
    needless_cuts: float | None = None
    share_cut: float | None = None
    share_closed: float | None = None


def evaluate(fit: Fit, procedure: Procedure, conditions: Conditions | None = None, **size: Any) -> Performance:
    """Projects and sums up. `size` takes the `draws`, `years` and `seed` of `project`."""
    return performance_of(project(fit, procedure, conditions, **size), procedure)


def performance_of(course: Course, procedure: Procedure) -> Performance:
    risks = (course.relative["ssb"] < BREAKS[0]).mean(axis=0)
    yearly = course.catch.reshape(-1, 12, course.catch.shape[1]).sum(axis=1)
    found = Performance(
        p_ssb_below_limit=float(risks.mean()),
        p_error=float(risks.std() / np.sqrt(len(risks))),
        mean_catch=float(course.catch.mean()),
        mean_effort=float(course.effort.mean()),
        catch_variability=float(np.abs(np.diff(yearly, axis=0)).mean() / yearly.mean()) if yearly[1:].any() else 0.0,
        bands={name: _shares(np.digitize(values, BREAKS), len(BREAKS) + 1) for name, values in course.relative.items()},
        fans={
            name: tuple(map(tuple, np.quantile(course.relative[name], FAN, axis=1).tolist()))
            for name in ("ssb", "catch", "f")
        },
    )
    if not isinstance(procedure, ControlRule):
        return found
    rule = procedure.rule
    states = 3 * _index_state(course.index, rule) + np.digitize(course.relative["ssb"], BREAKS[:2])
    table, allowed = np.reshape(_shares(states, 9), (3, 3)), allowance_days(course.deciding_index, rule)
    return replace(
        found,
        risk_table=tuple(map(tuple, table.tolist())),
        missed_cuts=float(np.tril(table, -1).sum()),
        needless_cuts=float(np.triu(table, 1).sum()),
        share_cut=float(np.mean(is_restricted(course.deciding_index, rule) & (allowed > 0))),
        share_closed=float(np.mean(allowed == 0)),
    )


def _index_state(index: Floats, rule: Rule) -> Any:
    return 2 - is_restricted(index, rule).astype(int) - (allowance_days(index, replace(rule, f_min_days=0)) == 0)


def _shares(classes: Any, count: int) -> tuple[float, ...]:
    return tuple((np.bincount(classes.ravel(), minlength=count) / classes.size).tolist())


def largest_f_max(
    fit: Fit,
    candidate: ControlRule,
    risk: float = RISK_BAR,
    progress: Callable[[str], None] = lambda _: None,
    **size: Any,
) -> tuple[float | None, dict[float, float]]:
    """The largest f_max up to which the risk stays under `risk`, and the risk at each value tried.

    It is None if even a twentieth of the effort at MSY is too risky. The search ends at four times that effort.
    """
    return search_f_max(fit, candidate, risk, as_text(progress), size)


def search_f_max(
    fit: Fit, candidate: ControlRule, risk: float, progress: Report, size: Mapping[str, Any]
) -> tuple[float | None, dict[float, float]]:
    """`size` holds the draws, years and seed of each projection."""
    if not 0 < risk < 1:
        raise DataError(tr("The level of risk must lie between 0 and 1, such as 0.05."))
    tried: dict[float, float] = {}

    def is_safe(days: float) -> bool:
        progress(Progress(tr("Searching for the largest safe effort: {days:,.4g}", days=days)))
        rule = replace(candidate.rule, f_max_days=days, f_min_days=min(days, candidate.rule.f_min_days))
        course = project(fit, replace(candidate, rule=rule), **size)
        tried[days] = float(np.mean(course.relative["ssb"] < BREAKS[0]))
        return tried[days] < risk

    safe = None
    for unsafe in (times * fit.points.effort_msy for times in SEARCHED):
        if not is_safe(unsafe):
            break
        safe = unsafe
    if safe is not None and safe < unsafe:
        for _ in range(_HALVINGS):
            middle = (safe + unsafe) / 2
            safe, unsafe = (middle, unsafe) if is_safe(middle) else (safe, middle)
    return safe, dict(sorted(tried.items()))
