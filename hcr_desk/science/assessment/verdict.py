"""An assessment's result in plain words."""

import math
from dataclasses import asdict

from assessment_core.advice import Advice, Situation
from assessment_core.advice.fit_checks import RUNS_LEVEL, fit_checks
from assessment_core.projection.loop import Fit
from assessment_core.projection.performance import RISK_BAR
from assessment_core.size_model import SizeFit
from assessment_core.summaries import Estimate
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted, listed

SIZE_ESTIMATES = {
    "msy_kg_per_month": "Maximum sustainable yield (MSY), kg a month",
    "effort_msy_days": "Effort at MSY, days a month",
    "index_msy": "Catch rate at MSY (the target), kg a day",
    "index_trigger": "Trigger, kg a day",
    "index_limit": "Limit, kg a day",
    "ssb_over_ssb_msy": "Spawning stock ÷ its level at MSY, last month",
    "ssb_over_unfished": "Spawning stock ÷ its unfished level, last month",
    "f_over_f_msy": "Fishing pressure ÷ its level at MSY, last month",
}
PARAMETERS = {
    "r": "growth rate r",
    "K": "unfished stock K",
    "initial_depletion": "stock at the start",
    "shape": "shape m",
}
MODELS = {"size": "size-structured model", "production": "production model"}
_AGREEMENT = 0.1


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
    """Each estimate's name, its median and interval in the base case, and the same with all the doubt."""

    def span(found: Estimate | None) -> str:
        return (
            "–"
            if not found or found.low is None or found.high is None
            else f"{figure(found.low)} to {figure(found.high)}"
        )

    rows = []
    for key, name in estimate_names(fit).items():
        if base := fit.estimates.get(key):
            wider = fit.ensemble.get(key)
            rows.append([name, figure(base.median), span(base), figure(wider.median) if wider else "–", span(wider)])
    return rows


def advice_words(fit: Fit, advice: Advice) -> tuple[str, str]:
    """A few sentences, and their tone. It is green only if every check has passed."""
    if not (rule := advice.rule):
        return f"Advice: keep the present rule, since these data support no new one. {advice.would_help}", "caution"
    _, effort, index = units_of(fit)
    words = (
        f"Advice: allow at most {figure(rule.f_max_days)} {effort} a month. Cut them when the index is under "
        f"{figure(rule.index_trigger)} {index}, and close at {figure(rule.index_limit)}. "
        f"The risk is {percent(advice.risk)}."
    )
    if advice.failed:
        return (
            f"{words} With {counted(len(advice.failed), 'check')} failed, it may not loosen a present rule.",
            "caution",
        )
    return f"{words} Every check has passed.", "good"


def advice_record(advice: Advice) -> dict[str, object]:
    rule = advice.rule and {name: getattr(advice.rule, name) for name in ("f_max_days", "index_trigger", "index_limit")}
    checks = [asdict(check) for check in advice.checks]
    return {"rule": rule, "risk": advice.risk, "checks": checks, "would_help": advice.would_help}


def verdict(fit: Fit) -> tuple[str, str]:
    """A few sentences, and their tone."""
    if fit.by_mode:
        return (
            "This is a run by the mode. It is quick but biased: use it to compare settings, never for advice.",
            "caution",
        )
    if fit.faults:
        return "This fit has not converged. Its figures cannot be trusted or adopted.", "danger"
    fit = fit.widened
    if isinstance(fit, SizeFit):
        stock, effort, last = fit.estimates["ssb_over_ssb_msy"], fit.estimates["effort_msy_days"], fit.months[-1]
    else:
        stock, effort, last = fit.estimates["b_over_bmsy"], fit.estimates["effort_msy"], fit.data.periods[-1]
    chance, points = (
        float((fit.draws["ssb_over_ssb_msy" if isinstance(fit, SizeFit) else "b_over_bmsy"] < 0.5).mean()),
        fit.points,
    )
    assert stock.low is not None and stock.high is not None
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
    return words, "danger" if stock.median < 0.5 else "caution" if worrying else "accent"


def reservations(fit: Fit, advice: Advice | None = None) -> list[str]:
    """Every failed check, and what else a reader should know."""
    checks = advice.checks if advice else fit_checks(fit, Situation())
    failed = [check.message for check in checks if fit.converged and not check.passed]
    found = [*fit.faults, *failed, *fit.notes]
    if isinstance(fit, SizeFit):
        sizes = {name: entry for name, entry in fit.residuals.items() if name != "effort"}
        if patterned := [
            name for name, entry in sizes.items() if entry.runs_p is not None and entry.runs_p < RUNS_LEVEL
        ]:
            found.append(f"The model misses in long runs for {listed(patterned)}, so its intervals may be too narrow.")
    elif fit.mostly_prior:
        names = listed(f"the {PARAMETERS[name]}" for name in fit.mostly_prior)
        found.append(f"The base case is mostly the prior for {names}: the data hardly changed it.")
    return found


def second_opinion(fit: Fit, other: Fit) -> str:
    """Sets the other model's reference points beside this one's. Less effort and a higher trigger are cautious."""
    ours, theirs = fit.widened.points, other.widened.points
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
