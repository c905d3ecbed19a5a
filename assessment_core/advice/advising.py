"""Finds the rule that takes most of the yield while it passes the checklist."""

from dataclasses import dataclass, replace

from assessment_core.advice.findings import check_of
from assessment_core.advice.fit_checks import fit_checks
from assessment_core.advice.rule_checks import Outlook, observed, outlook_of, rule_checks
from assessment_core.advice.situation import Check, Situation
from assessment_core.language import Later
from assessment_core.projection.loop import Fit, msy_rule
from assessment_core.rule import Rule
from assessment_core.size_model import SizeFit

__all__ = ["Advice", "advise", "judge"]

_EFFORTS = (1.1, 1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4)  # times the days at MSY
_TRIGGERS = (1.0, 1.125, 1.25)  # times the usual trigger and limit
_MOST_OF_THE_YIELD = 0.98  # yield is flat near MSY, so the last 2% costs many days
_GROUNDS = ("convergence", "interval-width", "mostly-prior")  # without these, the data support no rule


@dataclass(frozen=True)
class Advice:
    """A rule in days a month, or None where the data support none; its risk; and the checklist."""

    rule: Rule | None
    checks: tuple[Check, ...]
    outlook: Outlook | None = None
    would_help: str = ""  # the data that would, in English, where there is no rule

    @property
    def risk(self) -> float | None:
        return self.outlook.risk if self.outlook else None

    @property
    def failed(self) -> list[Check]:
        return [check for check in self.checks if not check.passed]


def judge(fit: Fit, rule: Rule, situation: Situation | None = None) -> Advice:
    """The checklist for any rule.

    Raises:
        DataError: if the fit has not converged.
    """
    situation = situation or Situation()
    outlook = outlook_of(fit, rule, situation)
    return Advice(rule, (*fit_checks(fit, situation), *rule_checks(fit, rule, outlook, situation)), outlook)


def advise(fit: Fit, situation: Situation | None = None) -> Advice:
    """While any check on the fit fails, the advised rule does not loosen the present one."""
    situation = situation or Situation()
    checks = tuple(fit_checks(fit, situation))
    if not all(check.passed for check in checks if check.code in _GROUNDS):
        return Advice(None, checks, would_help=_would_help(fit).message)
    step = fit.settings.most_loosening if all(check.passed for check in checks) else 0
    tried = {rule: outlook_of(fit, rule, situation) for rule in dict.fromkeys(_candidates(fit, situation, step))}
    safe = {rule: outlook for rule, outlook in tried.items() if outlook.is_safe}
    if not safe:
        rebuild = Later("The stock may need to rebuild first: test a closure.")
        return Advice(None, (*checks, check_of("risk/no-safe-rule", passed=False)), would_help=rebuild.message)
    enough = _MOST_OF_THE_YIELD * max(outlook.mean_catch for outlook in safe.values())
    rule = min(
        (rule for rule in safe if safe[rule].mean_catch >= enough), key=lambda r: (r.f_max_days, r.index_trigger)
    )
    return Advice(rule, (*checks, *rule_checks(fit, rule, safe[rule], situation)), safe[rule])


def _candidates(fit: Fit, situation: Situation, step: float) -> list[Rule]:
    usual, present = msy_rule(fit.widened.points), situation.present
    busiest, lowest = observed(fit)
    most_days = min(busiest, situation.fleet_days or busiest, (1 + step) * present.f_max_days if present else busiest)
    least_trigger = max(lowest, (1 - step) * present.index_trigger if present else 0)
    least_limit = (1 - step) * present.index_limit if present else 0
    found = []
    for times in _TRIGGERS:
        trigger = max(times * usual.index_trigger, least_trigger)
        limit = max(times * usual.index_limit, least_limit)
        for share in _EFFORTS:
            days = min(share * usual.f_max_days, most_days)
            base = replace(present, f_min_days=min(present.f_min_days, days)) if present else usual
            found.append(replace(base, f_max_days=days, index_trigger=trigger, index_limit=limit))
    return found


def _would_help(fit: Fit) -> Later:
    if not fit.converged or not fit.ensemble:
        return Later("Run a full fit again, with its checks.")
    if not isinstance(fit, SizeFit) or not fit.data.grades:
        return Later("Five years of the processors' weights by grade, fitted with the size model, would help most.")
    return (
        Later("More years of data would help.")
        if fit.data.samples
        else Later("Monthly samples of size and sex would help most.")
    )
