"""An assessment's result in plain words."""

import math

from assessment_core.advice import Advice, Situation
from assessment_core.advice.fit_checks import RUNS_LEVEL, fit_checks
from assessment_core.language import Later, current_speech, noun_for, tr
from assessment_core.language import figure as formatted
from assessment_core.projection.loop import Fit
from assessment_core.projection.performance import RISK_BAR
from assessment_core.size_model import SizeFit
from assessment_core.summaries import Estimate
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.settings import Language
from hcr_desk.reports.wording import Wording
from hcr_desk.science.assessment.check_words import check_sentence

SIZE_ESTIMATES = {
    "msy_kg_per_month": Later("Maximum sustainable yield (MSY), kg a month"),
    "effort_msy_days": Later("Effort at MSY, days a month"),
    "index_msy": Later("Catch rate at MSY (the target), kg a day"),
    "index_trigger": Later("Trigger, kg a day"),
    "index_limit": Later("Cut-off, kg a day"),
    "ssb_over_ssb_msy": Later("Spawning stock ÷ its level at MSY, last month"),
    "ssb_over_unfished": Later("Spawning stock ÷ its unfished level, last month"),
    "f_over_f_msy": Later("Fishing pressure ÷ its level at MSY, last month"),
}
PARAMETERS = {
    "r": Later("the growth rate r"),
    "K": Later("the unfished stock K"),
    "initial_depletion": Later("the stock at the start"),
    "shape": Later("the shape m"),
}
MODELS = {"size": Later("size-structured model"), "production": Later("production model")}
_SOURCES = {
    "catch": Later("source::catch"),
    "effort": Later("source::effort"),
    "grades": Later("source::grades"),
    "counts": Later("source::counts"),
    "samples": Later("source::samples"),
    "priors": Later("source::priors"),
}
_AGREEMENT = 0.1
_PROBABLE, _CLEAR = 0.8, 0.975  # chances; at the second, the whole 95% interval lies on one side


def spoken_wording() -> Wording:
    """An assessment follows the window's language."""
    return Wording(Language(current_speech().code))


def figure(value: float) -> str:
    """Three or four figures that matter, whatever the unit."""
    digits = math.floor(math.log10(abs(value)) + 1e-9) if value else 0
    return formatted(value, f",.{max(0, (3 if digits > 0 else 2) - digits)}f")


def percent(share: float | None) -> str:
    if share is None:
        return "–"
    return f"<{formatted(0.001, '.1%')}" if 0 < share < 0.001 else formatted(share, ".1%")


def against_bar(risk: float, bar: float = RISK_BAR) -> str:
    return tr(
        "{risk}, under the {bar:g}% bar" if risk < bar else "{risk}, over the {bar:g}% bar",
        risk=percent(risk),
        bar=100 * bar,
    )


def units_of(fit: Fit) -> tuple[str, str, str]:
    """Of catch, effort and the index. A saved run holds them in English."""
    catch, effort = ("kg", "days") if isinstance(fit, SizeFit) else (fit.data.catch_unit, fit.data.effort_unit)
    return (
        catch or tr("catch units"),
        tr("days") if effort == "days" else effort or tr("effort units"),
        tr("{catch_unit} a day", catch_unit=catch) if effort else tr("index units"),
    )


def stock_name(fit: Fit) -> str:
    return tr("spawning stock" if isinstance(fit, SizeFit) else "stock")


def stock_key(fit: Fit) -> str:
    """Of the stock over its level at MSY, among the estimates, the draws and the series."""
    return "ssb_over_ssb_msy" if isinstance(fit, SizeFit) else "b_over_bmsy"


def source_name(key: str) -> str:
    return str(_SOURCES.get(key, key))


def estimate_names(fit: Fit) -> dict[str, str]:
    if isinstance(fit, SizeFit):
        return {key: tr(name) for key, name in SIZE_ESTIMATES.items()}
    (catch, effort, index), period = units_of(fit), noun_for(1, "month" if fit.data.monthly else "year")
    return {
        "msy": tr("Maximum sustainable yield (MSY), {unit} a {period}", unit=catch, period=period),
        "effort_msy": tr("Effort at MSY, {unit} a {period}", unit=effort, period=period),
        "index_msy": tr("Catch rate at MSY (the target), {unit}", unit=index),
        "index_trigger": tr("Trigger, {unit}", unit=index),
        "index_limit": tr("Cut-off, {unit}", unit=index),
        "b_over_bmsy": tr("Stock ÷ its level at MSY, last {period}", period=period),
        "h_over_hmsy": tr("Harvest rate ÷ its level at MSY, last {period}", period=period),
        "r": tr("Growth rate r, a {period}", period=period),
        "K": tr("Unfished stock K, {unit}", unit=catch),
    }


def estimate_rows(fit: Fit) -> list[list[str]]:
    """Each estimate's name, its median and interval in the base case, and the same with all the doubt."""

    def span(found: Estimate | None) -> str:
        if not found or found.low is None or found.high is None:
            return "–"
        return tr("{low} to {high}", low=figure(found.low), high=figure(found.high))

    rows = []
    for key, name in estimate_names(fit).items():
        if base := fit.estimates.get(key):
            wider = fit.ensemble.get(key)
            rows.append([name, figure(base.median), span(base), figure(wider.median) if wider else "–", span(wider)])
    return rows


def advice_record(advice: Advice) -> dict[str, object]:
    rule = advice.rule and {name: getattr(advice.rule, name) for name in ("f_max_days", "index_trigger", "index_limit")}
    checks = [{key: getattr(check, key) for key in ("code", "passed", "message", "checked")} for check in advice.checks]
    return {"rule": rule, "risk": advice.risk, "checks": checks, "would_help": advice.would_help}


def verdict(fit: Fit) -> tuple[str, str]:
    """A few sentences, and their tone."""
    if fit.by_mode:
        return (
            tr("This is a run by the mode. It is quick but biased: use it to compare settings, never for advice."),
            "caution",
        )
    if fit.faults:
        return tr("This fit has not converged. Its figures cannot be trusted or adopted."), "danger"
    key = stock_key(fit)
    base, fit = fit.estimates[key], fit.widened
    if isinstance(fit, SizeFit):
        effort, last = fit.estimates["effort_msy_days"], fit.months[-1]
    else:
        effort, last = fit.estimates["effort_msy"], fit.data.periods[-1]
    stock, points = fit.estimates[key], fit.points
    chance, under_msy = (float((fit.draws[key] < level).mean()) for level in (0.5, 1))
    risk = tr("under 1%") if chance < 0.01 else tr("over 99%") if chance > 0.99 else f"{chance:.0%}"
    pressure = points.status_quo_effort / points.effort_msy
    words = tr(
        "In {period} the {stock} was {above_or_below} the level that gives the largest lasting catch: about "
        "{share:.0%} of it, in a range from {low:.0%} to {high:.0%}. The chance that it was under half that level is "
        "{chance}. Recent effort, {effort} {effort_unit} a month, is {pressure:.0%} of the effort that gives that "
        "catch.",
        period=Month.parse(last).name if "-" in last else last,
        stock=stock_name(fit),
        above_or_below=_where(under_msy),
        share=stock.median,
        low=stock.low,
        high=stock.high,
        chance=risk,
        effort=figure(points.status_quo_effort),
        effort_unit=units_of(fit)[1],
        pressure=pressure,
    )
    if fit.ensemble:
        words += " " + tr(
            "These figures are with all doubt; the base case alone puts the {stock} at {share:.0%}.",
            stock=stock_name(fit),
            share=base.median,
        )
    worrying = under_msy >= _PROBABLE or chance > RISK_BAR or pressure * effort.median > (effort.high or math.inf)
    return words, "danger" if stock.median < 0.5 else "caution" if worrying else "accent"


def _where(chance_below: float) -> str:
    if chance_below >= _PROBABLE:
        return tr("level::below" if chance_below > _CLEAR else "level::probably below")
    if 1 - chance_below >= _PROBABLE:
        return tr("level::above" if 1 - chance_below > _CLEAR else "level::probably above")
    return tr("level::not clearly above or below")


def reservations(fit: Fit, advice: Advice | None = None) -> list[str]:
    """Every failed check, and what else a reader should know."""
    checks = advice.checks if advice else fit_checks(fit, Situation())
    failed = [check_sentence(check) for check in checks if fit.converged and not check.passed]
    found = [*fit.faults, *failed, *fit.notes]
    if isinstance(fit, SizeFit):
        sizes = {name: entry for name, entry in fit.residuals.items() if name != "effort"}
        if patterned := [
            name for name, entry in sizes.items() if entry.runs_p is not None and entry.runs_p < RUNS_LEVEL
        ]:
            found.append(
                tr(
                    "The model misses in long runs for {sources}, so its intervals may be too narrow.",
                    sources=listed(map(source_name, patterned)),
                )
            )
    elif fit.mostly_prior:
        names = listed(tr(PARAMETERS[name]) for name in fit.mostly_prior)
        found.append(
            tr("The base case is mostly the prior for {parameters}: the data hardly changed it.", parameters=names)
        )
    return found


def second_opinion(fit: Fit, other: Fit) -> str:
    """Sets the other model's reference points beside this one's. Less effort and a higher trigger are cautious."""
    ours, theirs = fit.widened.points, other.widened.points
    ratios = theirs.effort_msy / ours.effort_msy, ours.index_trigger / theirs.index_trigger
    words = tr(
        "The {model} puts effort at MSY at {its_days} days a month, against {days} here, and the "
        "trigger at {its_trigger}, against {trigger}.",
        model=tr(MODELS[other.model]),
        its_days=figure(theirs.effort_msy),
        days=figure(ours.effort_msy),
        its_trigger=figure(theirs.index_trigger),
        trigger=figure(ours.index_trigger),
    )
    cautious = [
        MODELS[(other if ratio < 1 else fit).model] for ratio in ratios if abs(math.log(ratio)) > math.log1p(_AGREEMENT)
    ]
    if not cautious:
        finding = tr("They agree within {share:.0%}.", share=_AGREEMENT)
    elif len(set(cautious)) == 1:
        finding = tr("They disagree, and the {model} is the more cautious.", model=tr(cautious[0]))
    else:
        finding = tr(
            "They disagree: the {model} is the more cautious on effort, and the other on the trigger.",
            model=tr(cautious[0]),
        )
    return f"{words} {finding}"
