"""Tests a rule on a saved fit, and saves the result beside it."""

import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from assessment_core.language import tr
from assessment_core.progress import Progress, Report
from assessment_core.projection import ClosedSeason, ControlRule, Performance
from assessment_core.projection.loop import Fit, msy_rule
from assessment_core.projection.trial import Plan, Trial, run_trial
from hcr_desk.desk.outputs import save
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.science.assessment.running import TRIAL_FILE, TRIAL_REPORT_FILE
from hcr_desk.science.assessment.totals import refusing


def candidate(fit: Fit, season: tuple[str, str] | None, **changes: float | None) -> ControlRule:
    """The fit's MSY-based rule, with those of its values that are given changed."""
    try:
        rule = replace(msy_rule(fit.points), **{name: value for name, value in changes.items() if value is not None})
        return ControlRule(rule, ClosedSeason(*season) if season else None)
    except ValueError as error:
        raise Refusal(str(error)) from error


def try_rule(fit: Fit, plan: Plan, folder: Path, letterhead: Letterhead, progress: Report) -> Trial:
    from hcr_desk.science.assessment.rule_test_report import rule_test_pdf

    with refusing():
        trial = run_trial(fit, plan, progress)
    progress(Progress(tr("Writing the report")))
    save(folder / TRIAL_REPORT_FILE, rule_test_pdf(fit, trial, letterhead))
    save(folder / TRIAL_FILE, json.dumps(record_of(trial), indent=2, allow_nan=False).encode())
    return trial


def record_of(trial: Trial) -> dict[str, Any]:
    def figures(found: Performance) -> dict[str, Any]:
        return {name: value for name, value in asdict(found).items() if name != "fans"}

    plan, season = trial.plan, trial.plan.tested.closed_season
    return {
        **figures(trial.tested),
        "rule": asdict(plan.tested.rule),
        "closed_season": season and [season.first_day, season.last_day],
        **{name: getattr(plan, name) for name in ("draws", "years", "seed", "risk")},
        "largest_f_max": trial.search and trial.search.f_max,
        "candidates": [{"title": title, **figures(found)} for title, found in trial.candidates.items()],
        "stresses": [{"title": title, **figures(found)} for title, found in trial.stresses.items()],
    }
