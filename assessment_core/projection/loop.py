"""The closed loop: stock, catch, reports, index, limit, effort."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from assessment_core.errors import DataError
from assessment_core.language import tr
from assessment_core.months import month_number, month_text
from assessment_core.production import ProductionFit
from assessment_core.projection import production_stock, size_stock
from assessment_core.projection.conditions import FAILURE_MONTHS, Conditions
from assessment_core.projection.procedures import ControlRule, Procedure, Seen
from assessment_core.projection.stock import Floats, Misses, Past, Stock, autocorrelation_of
from assessment_core.rule import Rule, next_index
from assessment_core.runs import Points
from assessment_core.size_model import SizeFit

__all__ = ["Course", "project"]

Fit = SizeFit | ProductionFit
DRAWS, YEARS = 500, 10
MEASURES = ("ssb", "biomass", "exploitable", "catch", "f", "index")
_BLOCK = 250  # draws projected together: their growth matrices then stay in the processor's cache
_SHORTEST_PAST = 12


@dataclass(frozen=True)
class Course:
    """Arrays are months by draws.

    Attributes:
        opening_index: of the month before the first.
        effort, catch: as they truly were.
        deciding_index: the earlier index that limits each month.
        reported_catch: the catch behind the index.
        relative: ssb, biomass, exploitable, catch, f and index, each over its own draw's level at MSY.
    """

    months: tuple[str, ...]
    opening_index: float
    effort: Floats
    catch: Floats
    reported_catch: Floats
    index: Floats
    deciding_index: Floats
    relative: dict[str, Floats]


def msy_rule(points: Points) -> Rule:
    return Rule(f_max_days=points.effort_msy, index_limit=points.index_limit, index_trigger=points.index_trigger)


def project(
    fit: Fit,
    procedure: Procedure,
    conditions: Conditions | None = None,
    *,
    draws: int = DRAWS,
    years: int = YEARS,
    seed: int = 1,
) -> Course:
    """Projects draws of a fit from its last month on. The same seed gives every procedure the same draws and noise.

    Raises:
        DataError: if the fit has not converged.
    """
    if reason := fit.obstacle(tr("used to test a rule")):
        raise DataError(reason)
    if not (1 <= draws <= 20_000 and 1 <= years <= 100):
        raise DataError("A projection takes 1 to 20,000 draws, over 1 to 100 years.")
    conditions = conditions or Conditions()
    past = size_stock.past_of(fit.data) if isinstance(fit, SizeFit) else production_stock.past_of(fit.data)
    rule = procedure.rule if isinstance(procedure, ControlRule) else msy_rule(fit.points)
    history, parts = _history(past, rule), []
    for block, stock in enumerate(_stocks(fit, draws)):
        start, shape = history.shape[1], (12 * years, len(stock.msy))
        series = (np.concatenate([np.tile(row[:, None], shape[1]), np.zeros(shape)]) for row in history)
        seen = Seen(start, past.next_month, conditions.delay_months, fit.points, *series)
        chance = np.random.default_rng([seed, block]) if conditions.noise else None
        parts.append(_run(stock, procedure, rule, seen, conditions, chance))
    joined = {name: np.concatenate([part[name] for part in parts], axis=1) for name in parts[0]}
    return Course(
        months=tuple(month_text(past.next_month + at) for at in range(12 * years)),
        opening_index=float(history[0, -1]),
        relative={name: joined.pop(f"relative {name}") for name in MEASURES},
        **joined,
    )


def _stocks(fit: Fit, count: int) -> Iterator[Stock]:
    """Draws are taken evenly along the chains, and more than once if there are too few."""
    flat = {name: values.reshape(-1, *values.shape[2:]) for name, values in fit.draws.items()}
    picks = np.arange(count) * len(flat["index_msy"]) // count
    for at in range(0, count, _BLOCK):
        draws = {name: values[picks[at : at + _BLOCK]] for name, values in flat.items()}
        if isinstance(fit, SizeFit):
            misses = Misses(autocorrelation_of(fit.residuals["effort"].values))
            yield size_stock.SizeStock(draws, fit.settings, month_number(fit.months[-1]) + 1, misses)
        else:
            misses = Misses(autocorrelation_of(next(iter(fit.index_fits.values())).residuals))
            yield production_stock.ProductionStock(draws, fit.data.per_year, misses)


def _history(past: Past, rule: Rule) -> Floats:
    """The past's index, landings, survey and effort. Where a catch has no rate, the index is held."""
    known = np.flatnonzero(np.isfinite(past.rate))
    survey = np.interp(np.arange(len(past.rate)), known, past.rate[known])
    index, now = np.full(len(survey), past.rate[known[0]]), past.rate[known[0]]
    for at in range(known[0] + 1, len(index)):
        if np.isfinite(past.rate[at]):
            now = float(next_index(now, past.rate[at], 1, rule))
        elif not past.catch[at]:
            now = float(next_index(now, 0, 0, rule))
        index[at] = now
    rows = np.stack([index, past.catch, survey, past.catch / np.maximum(survey, 1e-300)])
    return np.pad(rows, ((0, 0), (max(0, _SHORTEST_PAST - len(index)), 0)), "edge")


def _run(
    stock: Stock,
    procedure: Procedure,
    rule: Rule,
    seen: Seen,
    conditions: Conditions,
    chance: np.random.Generator | None,
) -> dict[str, Floats]:
    plan, at_msy, months = procedure.plan(seen), stock.at_msy, []
    for row in range(seen.start, len(seen.index)):
        effort = next(plan) * conditions.effort_factor
        power, sd = (1 + conditions.creep) ** ((row - seen.start + 1) / 12), conditions.f_log_sd
        implementation_error = np.exp(sd * chance.normal(size=len(effort)) - sd**2 / 2) if chance else 1
        failure = conditions.failure_share if row - seen.start in FAILURE_MONTHS else 1
        true, error = stock.step(effort * power * implementation_error, failure, chance)
        rate = power * at_msy.rate * (true.rate / at_msy.rate) ** conditions.index_power * error
        rate *= conditions.index_bias * conditions.reported_share
        catch, index = (
            true.rate * effort * power * implementation_error,
            next_index(seen.index[row - 1], rate * effort, effort, rule),
        )
        seen.index[row], seen.survey[row], seen.effort[row] = index, rate, effort
        seen.landed[row] = catch * conditions.reported_share
        relative = {
            name: getattr(true, name) / getattr(at_msy, name) for name in ("ssb", "biomass", "exploitable", "f")
        }
        relative |= {"catch": catch / stock.msy, "index": index / at_msy.rate}
        months.append(
            {"effort": effort, "catch": catch, "reported_catch": rate * effort, "index": index}
            | {f"relative {name}": value for name, value in relative.items()}
        )
    deciding = seen.index[seen.start - seen.delay_months : -seen.delay_months]
    return {name: np.stack([month[name] for month in months]) for name in months[0]} | {"deciding_index": deciding}
