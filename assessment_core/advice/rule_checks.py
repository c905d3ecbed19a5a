"""The checks on one rule: its risk across the ensemble, and how far it goes beyond what is known."""

from dataclasses import dataclass

import numpy as np

from assessment_core.advice.situation import Check, Situation
from assessment_core.language import tr
from assessment_core.projection import Conditions, ControlRule, production_stock, project, size_stock
from assessment_core.projection.loop import Fit
from assessment_core.projection.performance import BREAKS, RISK_BAR
from assessment_core.projection.stock import Past
from assessment_core.rule import Rule, is_restricted
from assessment_core.size_model import SizeFit

RULE_CODES = ("risk", "effort-observed", "trigger-observed", "fleet", "step")  # all other checks are on the fit
CREEP = 0.02  # a year
MOST_UNSAFE = 0.1  # the share of plausible stocks on which the rule may be over the bar
_BUSIEST = 0.95  # the quantile of monthly effort that counts as observed
_SLACK = 1.001  # for rounded figures


@dataclass(frozen=True)
class Outlook:
    """Ten projected years across the ensemble, with the closed season and with creep."""

    risk: float  # the share of months under half the stock at MSY
    risk_error: float
    unsafe_share: float  # of the stocks, those on which that share is over the bar
    mean_catch: float
    share_under_trigger: float
    index_low: float  # 95% of months lie between these
    index_high: float

    @property
    def is_safe(self) -> bool:
        return self.risk + 2 * self.risk_error < RISK_BAR and self.unsafe_share <= MOST_UNSAFE


def outlook_of(fit: Fit, rule: Rule, situation: Situation) -> Outlook:
    course = project(fit.widened, ControlRule(rule, situation.closed_season), Conditions(creep=CREEP))
    risks = (course.relative["ssb"] < BREAKS[0]).mean(axis=0)
    low, high = np.quantile(course.index, (0.025, 0.975))
    return Outlook(
        risk=float(risks.mean()),
        risk_error=float(risks.std() / np.sqrt(len(risks))),
        unsafe_share=float(np.mean(risks > RISK_BAR)),
        mean_catch=float(course.catch.mean()),
        share_under_trigger=float(is_restricted(course.index, rule).mean()),
        index_low=float(low),
        index_high=float(high),
    )


def past_of(fit: Fit) -> Past:
    return size_stock.past_of(fit.data) if isinstance(fit, SizeFit) else production_stock.past_of(fit.data)


def observed(fit: Fit) -> tuple[float, float]:
    """The most days that a month has commonly had, and the lowest catch rate."""
    past = past_of(fit)
    fished = (past.rate > 0) & (past.catch > 0)
    return float(np.quantile(past.catch[fished] / past.rate[fished], _BUSIEST)), float(past.rate[fished].min())


def rule_checks(fit: Fit, rule: Rule, outlook: Outlook, situation: Situation) -> list[Check]:
    busiest, lowest = observed(fit)
    risk = tr(
        "The stock is under half its level at MSY in {risk:.1%} of months, give or take {error:.1%} (two standard "
        "errors). The two together, {upper:.1%}, must be under the bar of {bar:.0%}. It is over the bar for "
        "{unsafe:.0%} of the stocks that fit the data; {most:.0%} is the most.",
        upper=outlook.risk + 2 * outlook.risk_error,
        risk=outlook.risk,
        error=2 * outlook.risk_error,
        bar=RISK_BAR,
        unsafe=outlook.unsafe_share,
        most=MOST_UNSAFE,
    )
    days = rule.f_max_days
    busy = tr("The rule allows {days:,.0f} days a month; busy months have had {most:,.0f}.", days=days, most=busiest)
    rates = tr(
        "The trigger is {trigger:,.4g}; the lowest catch rate on record is {lowest:,.4g}.",
        trigger=rule.index_trigger,
        lowest=lowest,
    )
    found = [
        Check("risk", outlook.is_safe, risk),
        Check("effort-observed", days <= _SLACK * busiest, busy),
        Check("trigger-observed", _SLACK * rule.index_trigger >= lowest, rates),
    ]
    if (most := situation.fleet_days) is not None:
        words = tr(
            "The rule allows {days:,.0f} days a month; the registered fleet can fish {most:,.0f}.", days=days, most=most
        )
        found.append(Check("fleet", days <= _SLACK * most, words))
    if situation.present:
        step, allowed = situation.loosening(rule), fit.settings.most_loosening
        words = tr(
            "It loosens the present rule by {step:.0%}; one adoption may by {most:.0%}.", step=step, most=allowed
        )
        found.append(
            Check("step", step <= allowed + _SLACK - 1, words if step else tr("It does not loosen the present rule."))
        )
    return found
