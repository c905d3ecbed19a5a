"""The checks on one rule: its risk across the ensemble, and how far it goes beyond what is known."""

from dataclasses import dataclass

import numpy as np

from assessment_core.advice.findings import check_of
from assessment_core.advice.situation import Check, Situation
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
    days, trigger = rule.f_max_days, rule.index_trigger
    found = [
        check_of(
            "risk/projected",
            passed=outlook.is_safe,
            upper=outlook.risk + 2 * outlook.risk_error,
            risk=outlook.risk,
            error=2 * outlook.risk_error,
            bar=RISK_BAR,
            unsafe=outlook.unsafe_share,
            most=MOST_UNSAFE,
        ),
        check_of("effort-observed/compared", passed=days <= _SLACK * busiest, days=days, most=busiest),
        check_of("trigger-observed/compared", passed=_SLACK * trigger >= lowest, trigger=trigger, lowest=lowest),
    ]
    if (most := situation.fleet_days) is not None:
        found.append(check_of("fleet/compared", passed=days <= _SLACK * most, days=days, most=most))
    if situation.present:
        step, allowed = situation.loosening(rule), fit.settings.most_loosening
        finding = "step/looser" if step else "step/not-looser"
        found.append(check_of(finding, passed=step <= allowed + _SLACK - 1, step=step, most=allowed))
    return found
