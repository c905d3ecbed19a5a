"""What a person must be told of a rule before it is adopted, whatever the checklist says."""

from assessment_core.advice import Advice, Situation
from assessment_core.advice.rule_checks import RULE_CODES, past_of
from assessment_core.language import tr
from assessment_core.projection.loop import Fit
from assessment_core.rule import Rule, allowance_days, is_restricted
from assessment_core.size_model import SizeFit
from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted
from hcr_desk.science.assessment.check_words import help_sentence
from hcr_desk.science.assessment.verdict import figure, percent, units_of


def _rates(fit: Fit) -> list[float]:
    return [float(rate) for rate in past_of(fit).rate if rate > 0]


def _latest(fit: Fit, situation: Situation) -> float:
    """A run on a table or a workbook knows of no index."""
    return _rates(fit)[-1] if situation.index is None else situation.index


def effect_now(fit: Fit, rule: Rule, situation: Situation) -> tuple[str, str]:
    """What the rule gives at the latest index, and its tone."""
    index, (_, effort_unit, unit) = _latest(fit, situation), units_of(fit)
    if situation.index_month:
        month = Month.parse(situation.index_month).name
        at = tr("At today's index of {index} {unit} ({month})", index=figure(index), unit=unit, month=month)
    else:
        at = tr("At the latest catch rate of {index} {unit}", index=figure(index), unit=unit)
    if not (allowed := float(allowance_days(index, rule))):
        return tr("{at_index} this rule closes the fishery.", at_index=at), "danger"
    is_in_days = isinstance(fit, SizeFit) or fit.data.effort_unit == "days"
    days = counted(whole_days(allowed), "day") if is_in_days else f"{figure(allowed)} {effort_unit}"
    if is_restricted(index, rule):
        return tr("{at_index} this rule cuts the month to {days}.", at_index=at, days=days), "caution"
    return tr("{at_index} this rule makes no cut: the month has {days}.", at_index=at, days=days), "accent"


def _beyond_the_record(fit: Fit, rule: Rule, situation: Situation) -> str:
    # A fit by the year hides the best months, and an old fit the newest.
    best = max(*_rates(fit), situation.best_rate or 0)
    values = {"trigger": figure(rule.index_trigger), "cut_off": figure(rule.index_limit), "best": figure(best)}
    if rule.index_limit > best:
        return tr(
            "The trigger ({trigger}) and the cut-off ({cut_off}) are above every catch rate on record, the "
            "assessment's data included; the best is {best}. Even that rate would leave the fleet the fewest days "
            "that the rule allows.",
            **values,
        )
    if rule.index_trigger > best:
        return tr(
            "The trigger ({trigger}) is above every catch rate on record, the assessment's data included; the best "
            "is {best}. Even that rate would bring a cut.",
            **values,
        )
    return ""


def contradiction(fit: Fit) -> str:
    """More doubt should widen the base case's interval, not move away from it."""
    name = "effort_msy_days" if isinstance(fit, SizeFit) else "effort_msy"
    base, wider = fit.estimates[name], fit.ensemble.get(name)
    if not (wider and base.low and base.high and wider.low and wider.high):
        return ""
    if base.low <= wider.high and wider.low <= base.high:
        return ""
    return tr(
        "The two estimates of effort at MSY contradict each other: {base} in the base case, but {wider} with all "
        "doubt. The model does not fit these data well. An assessor should look at it before anything is adopted.",
        base=tr("{low} to {high}", low=figure(base.low), high=figure(base.high)),
        wider=tr("{low} to {high}", low=figure(wider.low), high=figure(wider.high)),
    )


def alarms(fit: Fit, rule: Rule | None, situation: Situation) -> list[str]:
    """They refuse nothing: a depleted stock may rightly need a trigger above all that was seen."""
    return [words for words in (_beyond_the_record(fit, rule, situation) if rule else "", contradiction(fit)) if words]


def doubt_about_fit(advice: Advice) -> str:
    if not (failed := [check for check in advice.failed if check.code not in RULE_CODES]):
        return ""
    return tr(
        "The fit failed {checks}, so this rule and its risk may be wrong."
        if advice.rule
        else "The fit failed {checks}.",
        checks=counted(len(failed), "check"),
    )


def all_passed(advice: Advice) -> str:
    if unmade := sum(not check.checked for check in advice.checks):
        return tr("No check has failed; {checks} could not be made.", checks=counted(unmade, "check"))
    return tr("Every check has passed.")


def advice_words(fit: Fit, advice: Advice, situation: Situation) -> tuple[str, str]:
    """A few sentences, and their tone. It is green only if no check has failed, and the rule brings no cut."""
    doubt = doubt_about_fit(advice)
    if not (rule := advice.rule):
        words = tr("Advice: keep the present rule, since these data support no new one.")
        return " ".join(filter(None, (words, doubt, help_sentence(advice)))), "caution"
    _, effort, index = units_of(fit)
    words = tr(
        "Advice: allow at most {most} {effort_unit} a month. Cut them when the index is under {trigger} "
        "{index_unit}, down to {fewest} at {limit}. The risk is {risk}."
        if rule.f_min_days
        else "Advice: allow at most {most} {effort_unit} a month. Cut them when the index is under {trigger} "
        "{index_unit}, and close at {limit}. The risk is {risk}.",
        most=figure(rule.f_max_days),
        fewest=figure(rule.f_min_days),
        effort_unit=effort,
        trigger=figure(rule.index_trigger),
        index_unit=index,
        limit=figure(rule.index_limit),
        risk=percent(advice.risk),
    )
    effect, tone = effect_now(fit, rule, situation)
    if doubt:
        checks = f"{doubt} {tr('Advice from such a fit may not loosen a present rule.')}"
    elif advice.failed:
        checks = tr(
            "With {checks} failed, it may not loosen a present rule.", checks=counted(len(advice.failed), "check")
        )
    else:
        checks = all_passed(advice)
    if tone == "accent":
        tone = "caution" if advice.failed or alarms(fit, rule, situation) else "good"
    return f"{words} {effect} {checks}", tone
