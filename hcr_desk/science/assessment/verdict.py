"""An assessment's result in plain words."""

import math

from assessment_core.production import ProductionFit
from assessment_core.projection.loop import Fit
from assessment_core.projection.performance import RISK_BAR
from assessment_core.size_model import SizeFit
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed

SIZE_ESTIMATES = {
    "msy_kg_per_month": "Maximum sustainable yield (MSY), kg a month",
    "effort_msy_days": "Effort at MSY, days a month",
    "index_msy": "Catch rate at MSY (the target), kg a day",
    "index_trigger": "Trigger, kg a day",
    "index_limit": "Limit, kg a day",
    "ssb_over_ssb_msy": "Spawning stock ÷ its level at MSY, last month",
    "f_over_f_msy": "Fishing pressure ÷ its level at MSY, last month",
}
PARAMETERS = {
    "r": "growth rate r",
    "K": "unfished stock K",
    "initial_depletion": "stock at the start",
    "shape": "shape m",
}
MODELS = {"size": "size-structured model", "production": "production model"}
_RUNS_LEVEL = 0.01  # five sources are tested, so one in twenty would cry wolf
_USUAL_RHO = (-0.22, 0.3)  # Hurtado-Ferro and others (2015), for a short-lived species
_AGREEMENT = 0.1
_VAGUE = 3  # the ratio of an interval's ends


def figure(value: float) -> str:
    """Three or four figures that matter, whatever the unit."""
    digits = math.floor(math.log10(abs(value)) + 1e-9) if value else 0
    return f"{value:,.{max(0, (3 if digits > 0 else 2) - digits)}f}"


def percent(share: float | None) -> str:
    return "–" if share is None else "<0.1%" if 0 < share < 0.001 else f"{share:.1%}"


def against_bar(risk: float, bar: float = RISK_BAR) -> str:
    return f"{percent(risk)}, {'under' if risk < bar else 'over'} the {100 * bar:g}% bar"


def units_of(fit: Fit) -> tuple[str, str, str]:
    """Of catch, effort and the index."""
    catch, effort = ("kg", "days") if isinstance(fit, SizeFit) else (fit.data.catch_unit, fit.data.effort_unit)
    return catch or "catch units", effort or "effort units", f"{catch} a day" if effort else "index units"


def stock_name(fit: Fit) -> str:
    return "spawning stock" if isinstance(fit, SizeFit) else "stock"


def estimate_names(fit: Fit) -> dict[str, str]:
    if isinstance(fit, SizeFit):
        return SIZE_ESTIMATES
    (catch, effort, index), period = units_of(fit), "month" if fit.data.monthly else "year"
    return {
        "msy": f"Maximum sustainable yield (MSY), {catch} a {period}",
        "effort_msy": f"Effort at MSY, {effort} a {period}",
        "index_msy": f"Catch rate at MSY (the target), {index}",
        "index_trigger": f"Trigger, {index}",
        "index_limit": f"Limit, {index}",
        "b_over_bmsy": f"Stock ÷ its level at MSY, last {period}",
        "h_over_hmsy": f"Harvest rate ÷ its level at MSY, last {period}",
        "r": f"Growth rate r, a {period}",
        "K": f"Unfished stock K, {catch}",
    }


def estimate_rows(fit: Fit) -> list[list[str]]:
    """Each estimate's name, median and interval."""
    found = {name: fit.estimates[key] for key, name in estimate_names(fit).items()}
    return [
        [name, figure(e.median), "–" if e.low is None or e.high is None else f"{figure(e.low)} to {figure(e.high)}"]
        for name, e in found.items()
    ]


def verdict(fit: Fit) -> tuple[str, str]:
    """A few sentences, and their tone."""
    if fit.by_mode:
        return (
            "This is a run by the mode. It is quick but biased: use it to compare settings, never for advice.",
            "caution",
        )
    if fit.faults:
        return "This fit has not converged. Its figures cannot be trusted or adopted.", "danger"
    if isinstance(fit, SizeFit):
        stock, effort, last = fit.estimates["ssb_over_ssb_msy"], fit.estimates["effort_msy_days"], fit.months[-1]
    else:
        stock, effort, last = fit.estimates["b_over_bmsy"], fit.estimates["effort_msy"], fit.data.periods[-1]
    chance, points = fit.below_limit_chance, fit.points
    assert stock.low is not None and stock.high is not None and chance is not None
    where = "above" if stock.low > 1 else "below" if stock.high < 1 else "not clearly above or below"
    risk = "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else f"{chance:.0%}"
    pressure = points.status_quo_effort / points.effort_msy
    words = (
        f"In {Month.parse(last).name if '-' in last else last} the {stock_name(fit)} was {where} the level that gives "
        f"the largest lasting catch ({stock.median:.0%} of it). The chance that it was under half that level is "
        f"{risk}. "
        f"Recent effort, {figure(points.status_quo_effort)} {units_of(fit)[1]} a month, is {pressure:.0%} of the "
        "effort "
        "that gives that catch."
    )
    worrying = where == "below" or chance > RISK_BAR or pressure * effort.median > (effort.high or math.inf)
    return words, "danger" if stock.median < 0.5 else "caution" if worrying or _effort_spread(fit) > _VAGUE else "good"


def _effort_spread(fit: Fit) -> float:
    effort = fit.estimates["effort_msy_days" if isinstance(fit, SizeFit) else "effort_msy"]
    return effort.high / effort.low if fit.converged and effort.low and effort.high else 1


def reservations(fit: Fit) -> list[str]:
    sources = fit.residuals if isinstance(fit, SizeFit) else fit.index_fits
    found = [*fit.faults, *fit.notes]
    if patterned := [
        name for name, entry in sources.items() if entry.runs_p is not None and entry.runs_p < _RUNS_LEVEL
    ]:
        found.append(f"The model misses in long runs for {listed(patterned)}, so its intervals may be too narrow.")
    if (spread := _effort_spread(fit)) > _VAGUE:
        found.append(
            f"The data say little about effort at MSY: the top of its interval is {spread:.1f} times the bottom. "
            "That is weak ground for allowing more days."
        )
    return found + (_size_doubts(fit) if isinstance(fit, SizeFit) else _production_doubts(fit))


def _retrospective_doubt(rho: float | None, subject: str) -> list[str]:
    if rho is None or _USUAL_RHO[0] <= rho <= _USUAL_RHO[1]:
        return []
    return [
        f"Earlier fits would have put {subject} {abs(rho):.0%} {'higher' if rho > 0 else 'lower'} than this one does."
    ]


def _size_doubts(fit: SizeFit) -> list[str]:
    if not fit.checks or not fit.checks.base.settled:
        return []
    base = fit.checks.base.estimates["effort_msy_days"]
    ratios = [run.estimates["effort_msy_days"] / base for run in fit.checks.sensitivities if run.settled]
    spread = f"effort at MSY is {min(ratios, default=1):.1f} to {max(ratios, default=1):.1f} times as much"
    found = [f"Under other assumptions, {spread}. The intervals do not include that doubt."] if ratios else []
    return found + _retrospective_doubt(fit.checks.mohns_rho, "the spawning stock")


def _production_doubts(fit: ProductionFit) -> list[str]:
    found = []
    if fit.mostly_prior:
        names = listed(f"the {PARAMETERS[name]}" for name in fit.mostly_prior)
        rests = " So MSY and its effort rest largely on what was assumed." if {"r", "K"} & {*fit.mostly_prior} else ""
        found.append(f"The result is mostly the prior for {names}: the data hardly changed it.{rests}")
    if fit.hindsight:
        found += _retrospective_doubt(fit.hindsight.mohns_rho["b_over_bmsy"], "the stock's status")
        if poor := [f"'{name}'" for name, mase in fit.hindsight.mase.items() if mase is not None and mase >= 1]:
            found.append(f"The model forecasts {listed(poor)} no better than guessing that nothing changes.")
    return found


def second_opinion(fit: Fit, other: Fit) -> str:
    """Sets the other model's reference points beside this one's. Less effort and a higher trigger are cautious."""
    ours, theirs = fit.points, other.points
    ratios = theirs.effort_msy / ours.effort_msy, ours.index_trigger / theirs.index_trigger
    words = (
        f"The {MODELS[other.model]} puts effort at MSY at {figure(theirs.effort_msy)} days a month, against "
        f"{figure(ours.effort_msy)} here, and the trigger at {figure(theirs.index_trigger)}, against "
        f"{figure(ours.index_trigger)}."
    )
    cautious = {
        aspect: MODELS[(other if ratio < 1 else fit).model]
        for aspect, ratio in zip(("effort", "the trigger"), ratios, strict=True)
        if abs(math.log(ratio)) > math.log1p(_AGREEMENT)
    }
    if not cautious:
        return f"{words} They agree within {_AGREEMENT:.0%}."
    if len(set(cautious.values())) == 1:
        return f"{words} They disagree, and the {next(iter(cautious.values()))} is the more cautious."
    return (
        f"{words} They disagree: the {cautious['effort']} is the more cautious on effort, and the other on the trigger."
    )
