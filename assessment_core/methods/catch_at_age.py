"""Separable catch-at-age analysis, tuned to effort. CRFM 2004, section 4.5.4."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import approx_fprime, least_squares

from assessment_core.language import tr
from assessment_core.methods.values import Floats, Interval, above_zero, amounts, require


@dataclass(frozen=True)
class CohortFit:
    """`numbers` (at the start of a period) and `f` are periods by ages, and NaN for a cohort with no catch in a
    period of known effort. F is about `q` x `selectivity` x effort; `residual_sd` is that of log F about it."""

    numbers: Floats
    f: Floats
    selectivity: Floats
    q: Interval
    residual_sd: float


def _f_given_survivors(catch: Floats, survivors: Floats, m: float) -> Floats:
    """Solves catch = survivors (e^Z - 1) F / Z, by Newton's method from Pope's approximation."""
    ratio = catch / survivors
    f = np.log1p(ratio * np.exp(-m / 2))
    for _ in range(8):
        z = f + m
        f -= (np.expm1(z) * f / z - ratio) / (np.exp(z) * f / z + np.expm1(z) * m / z**2)
    return np.asarray(f)


def fit_catch_at_age(catch: ArrayLike, effort: ArrayLike, m: float, *, flat_ages: int = 2) -> CohortFit:
    """Takes the catches as exact, and finds the cohort sizes that bring log F nearest to log (selectivity x effort).

    The report works forward from recruitment by Pope's approximation, and its equations 5, 6 and 11 slip in their
    signs and lags. This works back from each cohort's survivors by the exact catch equation, which has the same
    minimum and can never run out of fish.

    Args:
        catch: numbers, periods by ages. A cohort moves up one age each period; the oldest age is no plus group.
        effort: for each period, or None where it is unknown.
        m: natural mortality a period.
        flat_ages: how many of the oldest ages share one selectivity. With 1, as in the report, cohort sizes can
            trade against a dome in selectivity.
    """
    caught = amounts("catch", catch)
    require(caught.ndim == 2 and min(caught.shape) >= 3, tr("The catch needs at least 3 periods and 3 ages."))
    (periods, ages), days = caught.shape, amounts("effort", effort, len(caught), gaps=True)
    above_zero(m=m)
    require(1 <= flat_ages <= ages, tr("'flat_ages' must lie between 1 and the {ages} ages.", ages=ages))
    require(not caught[days == 0].any(), tr("A period has catch but no effort. Leave its effort empty if unknown."))
    used, group = (caught > 0) & (days > 0)[:, None], np.minimum(np.arange(ages), ages - flat_ages)
    cohort = np.subtract.outer(np.arange(periods), np.arange(ages)) + ages - 1
    known, (row, column) = np.unique(cohort[used]), np.nonzero(used)
    require({*group[column]} == {*group}, tr("An age has no catch in any period of known effort. Leave that age out."))
    spare = used.sum() - len(known) - group.max() - 1
    require(spare >= 3, tr("There are too few catches in periods of known effort."))
    totals = np.bincount(cohort.ravel(), caught.ravel())

    def worked_back(logs: Floats) -> tuple[Floats, Floats]:
        alive, numbers, f = np.ones(len(totals)), np.empty(caught.shape), np.empty(caught.shape)
        alive[known] = totals[known] * np.exp(logs)
        for age in reversed(range(ages)):
            f[:, age] = _f_given_survivors(caught[:, age], alive[cohort[:, age]], m)
            numbers[:, age] = alive[cohort[:, age]] = alive[cohort[:, age]] * np.exp(f[:, age] + m)
        return numbers, f

    def tuned(logs: Floats) -> tuple[Floats, Floats]:
        log_q = np.log(worked_back(logs)[1][used] / days[row])
        means = np.bincount(group[column], log_q) / np.bincount(group[column])
        return log_q - means[group[column]], np.exp(means[group])

    end = least_squares(lambda logs: tuned(logs)[0], np.zeros(len(known)), bounds=(-40, 40), max_nfev=200)
    (numbers, f), (gaps, catchability) = worked_back(end.x), tuned(end.x)
    require(
        end.success and np.median(f[used]) > 1e-3 * m,
        tr("The catches show no effect of fishing, so the stock's size cannot be told. Is 'm' right for one period?"),
    )
    blank = np.where(np.isin(cohort, known), 1, np.nan)
    q, top, sd = float(catchability.max()), int(catchability.argmax()), float(np.sqrt(gaps @ gaps / spare))
    # The error of log q comes from the cohorts' sizes, and from the scatter at its own ages.
    slopes = approx_fprime(end.x, lambda logs: np.log(tuned(logs)[1][top]), 1e-6)
    variance = slopes @ np.linalg.pinv(end.jac.T @ end.jac) @ slopes + 1 / np.sum(group[column] == group[top])
    span = q * np.exp(min(1.96 * sd * np.sqrt(variance), 20) * np.array([0, -1, 1]))
    return CohortFit(numbers * blank, f * blank, catchability / q, Interval(*span.tolist()), sd)
