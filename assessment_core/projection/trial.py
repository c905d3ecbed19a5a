"""A whole test of one rule: beside other candidates, under stress, and with the search for its largest f_max."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from assessment_core.language import Later, tr
from assessment_core.progress import Progress, Report
from assessment_core.projection.conditions import Conditions
from assessment_core.projection.loop import DRAWS, YEARS, Fit, msy_rule
from assessment_core.projection.performance import RISK_BAR, SEARCHED, Performance, evaluate, search_f_max
from assessment_core.projection.procedures import (
    AssessmentBased,
    ClosedSeason,
    ConstantEffort,
    ControlRule,
    MeanCatch,
    Procedure,
    SurveyBased,
)
from assessment_core.runs import Points

# After STECF's 2012 report on surplus, section 7.2. The first two sizes are from it; the rest are assumed.
_STRESSES: dict[Later, dict[str, Any]] = {
    Later("20% of the catch goes unreported"): {"reported_share": 0.8},
    Later("The index reads 50% too high"): {"index_bias": 1.5},
    Later("The index is hyperstable (square root of the stock)"): {"index_power": 0.5},
    Later("Effort runs 20% over the limit"): {"effort_factor": 1.2},
    Later("A day at sea catches 2% more each year"): {"creep": 0.02},
    Later("Limits come three months late, not two"): {"delay_months": 3},
    Later("Recruitment falls to a quarter in the third year"): {"failure_share": 0.25},
}
_STRESSES[Later("All of these at once")] = {k: v for change in _STRESSES.values() for k, v in change.items()}
STRESSES = {title.message: Conditions(**change) for title, change in _STRESSES.items()}
_SEASON = ClosedSeason("08-15", "10-02")  # seven weeks, assumed


@dataclass(frozen=True, kw_only=True)
class Plan:
    tested: ControlRule
    others: Mapping[str, Procedure] | None = None  # to compare with, besides the usual ones
    compare: bool = True  # False tests the one rule alone
    risk: float = RISK_BAR
    draws: int = DRAWS
    years: int = YEARS
    seed: int = 1


@dataclass(frozen=True)
class Search:
    f_max: float | None
    at_upper_end: bool
    risks: dict[float, float]


@dataclass(frozen=True)
class Trial:
    plan: Plan
    tested: Performance
    candidates: dict[str, Performance]
    stresses: dict[str, Performance]
    search: Search | None


def usual_candidates(tested: ControlRule, points: Points) -> dict[str, Procedure]:
    """Each rule differs from the tested one in one thing."""
    rule, target = tested.rule, points.index_msy

    def varied(**changes: float) -> ControlRule:
        most = changes.get("f_max_days", rule.f_max_days)
        return replace(tested, rule=replace(rule, **changes, f_min_days=min(most, rule.f_min_days)))

    other_season = (
        {tr("No closed season"): replace(tested, closed_season=None)}
        if tested.closed_season
        else {tr("Closed from 15 August to 2 October"): replace(tested, closed_season=_SEASON)}
    )
    found: dict[str, Procedure] = {
        tr("The 2019 rule at this fit's MSY"): ControlRule(msy_rule(points)),
        tr("Status quo effort as the most"): varied(f_max_days=points.status_quo_effort),
        **{tr("Moving average weight {ma:g}", ma=ma): varied(ma=ma) for ma in (0.5, 1.0)},
        **{tr("Recovery {percent}% a month", percent=percent): varied(recovery_percent=percent) for percent in (5, 30)},
        **{
            tr("Trigger {trigger:g} and cut-off {limit:g} of the target", trigger=trigger, limit=limit): varied(
                index_trigger=trigger * target, index_limit=limit * target
            )
            for trigger, limit in ((1.0, 0.6), (0.6, 0.3))
        },
        **other_season,
        tr("The season's days are not made up"): replace(
            tested, closed_season=tested.closed_season or _SEASON, make_up=1
        ),
        tr("Constant effort at MSY"): ConstantEffort(points.effort_msy),
        tr("Constant status quo effort"): ConstantEffort(points.status_quo_effort),
        tr("Catch limit from a yearly assessment"): AssessmentBased(),
        tr("Catch limit from an assessment every 3 years"): AssessmentBased(lag_years=3),
        tr("Catch limit from the 5-year mean catch"): MeanCatch(),
        tr("Catch limit from survey percentiles"): SurveyBased(),
    }
    return {title: procedure for title, procedure in found.items() if procedure != tested}


def run_trial(fit: Fit, plan: Plan, progress: Report) -> Trial:
    size = {"draws": plan.draws, "years": plan.years, "seed": plan.seed}
    if not plan.compare:
        progress(Progress(tr("Projecting the tested rule")))
        return Trial(plan, evaluate(fit, plan.tested, None, **size), {}, {}, None)
    others = {**(plan.others or {}), **usual_candidates(plan.tested, fit.points)}
    done, total = count(), 1 + len(others) + len(STRESSES)

    def outcome(procedure: Procedure, conditions: Conditions | None = None) -> Performance:
        progress(Progress(tr("Projecting rules and stress cases"), next(done), total))
        return evaluate(fit, procedure, conditions, **size)

    f_max, risks = search_f_max(fit, plan.tested, plan.risk, progress, size)
    return Trial(
        plan,
        outcome(plan.tested),
        {title: outcome(procedure) for title, procedure in others.items()},
        {tr(title): outcome(plan.tested, conditions) for title, conditions in STRESSES.items()},
        Search(f_max, f_max == SEARCHED[-1] * fit.points.effort_msy, risks),
    )
