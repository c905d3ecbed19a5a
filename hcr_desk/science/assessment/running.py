"""Runs a fit and saves it, in this process or in a child that can be stopped."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import msgspec
from platformdirs import user_cache_path

from assessment_core.advice import Advice, Situation, advise
from assessment_core.language import tr
from assessment_core.production import ProductionData, ProductionFit, ProductionSettings
from assessment_core.production import fit as production
from assessment_core.progress import Progress, Report
from assessment_core.projection.loop import Fit
from assessment_core.runs import RUN_FILE, load_run
from assessment_core.size_model import SizeData, SizeFit, SizeSettings
from hcr_desk.desk.child import Died, in_child
from hcr_desk.desk.outputs import save
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.science.assessment.gathering import describe
from hcr_desk.science.assessment.totals import refusing, totals_of

REPORT_FILE, TRIAL_REPORT_FILE, TRIAL_FILE = "assessment.pdf", "rule-test.pdf", "rule-test.json"
_ADVICE_FILE = "advice.json"
_LETTERHEAD_FILE = "letterhead.json"  # so that a later test of a simulated stock still says that it is one


@dataclass(frozen=True, kw_only=True)
class Job:
    data: SizeData | ProductionData
    settings: SizeSettings | ProductionSettings
    folder: Path
    letterhead: Letterhead
    seed: int = 1
    by_mode: bool = False
    checks: bool = True
    situation: Situation = field(default_factory=Situation)


@dataclass(frozen=True)
class Advised:
    """The advice that a run gave, and what it knew of the fishery then."""

    advice: Advice
    situation: Situation


def run(job: Job, progress: Report) -> Fit:
    with refusing():
        fit_now = _checked(job)
        _keep_compiled_code()
        save(job.folder / ".writable", b"")  # better found out now than after the fit
        with suppress(OSError):
            (job.folder / ".writable").unlink()
        fit = fit_now(seed=job.seed, checks=job.checks, progress=progress)
    progress(Progress(tr("Looking for the rule to advise")))
    advice = advise(fit, job.situation)
    progress(Progress(tr("Writing the report")))
    try:
        for stale in (_ADVICE_FILE, REPORT_FILE, TRIAL_REPORT_FILE, TRIAL_FILE):  # they would pass for this run's
            (job.folder / stale).unlink(missing_ok=True)
        fit.save(job.folder)
    except OSError as error:
        raise Refusal(tr("The run cannot be saved in {folder}: {error}", folder=job.folder, error=error)) from error
    save(job.folder / _LETTERHEAD_FILE, msgspec.json.encode(job.letterhead))
    save(job.folder / _ADVICE_FILE, msgspec.json.encode(Advised(advice, replace(job.situation, other=None))))
    save(job.folder / REPORT_FILE, _report(fit, Advised(advice, job.situation), job.letterhead))
    return fit


def advised_in(folder: Path) -> Advised | None:
    """None for a run from release 0.1."""
    try:
        return msgspec.json.decode((folder / _ADVICE_FILE).read_bytes(), type=Advised)
    except (OSError, ValueError, msgspec.DecodeError):
        return None


def with_checks(fit: Fit, progress: Report) -> Fit:
    """The run with the ensemble and the checks of a new fit to its data. Its own estimates stay."""
    job = Job(data=fit.data, settings=fit.settings, folder=Path(), letterhead=Letterhead(fishery="Stock"))
    with refusing():
        again = _checked(job)(seed=fit.seed, checks=True, progress=progress)
    if reason := again.obstacle(tr("checked")):
        raise Refusal(reason)
    return replace(again, estimates=fit.estimates)


def second_opinion_on(fit: SizeFit, progress: Report) -> Fit | None:
    with suppress(Refusal), refusing():
        other = production.run_fit(
            totals_of(fit.data), ProductionSettings(), seed=fit.seed, checks=False, progress=progress
        )
        return other if other.converged else None
    return None


def _keep_compiled_code() -> None:
    """A second run on data of the same size and scale then starts sooner."""
    from assessment_core.runtime import keep_compiled_in

    keep_compiled_in(user_cache_path("HCR Desk", appauthor=False) / "compiled")


def _checked(job: Job) -> Callable[..., Fit]:
    if isinstance(job.data, ProductionData):
        assert isinstance(job.settings, ProductionSettings)
        job.data.recent(job.settings.recent_years)
        job.settings.completed(job.data)
        return partial(production.run_fit, job.data, job.settings)
    assert isinstance(job.settings, SizeSettings)
    describe(job.data, job.settings)
    from assessment_core.size_model.fit import run_fit  # it loads JAX

    return partial(run_fit, job.data, job.settings, by_mode=job.by_mode)


def _report(fit: Fit, advised: Advised, letterhead: Letterhead) -> bytes:
    from hcr_desk.science.assessment.production_report import production_pdf
    from hcr_desk.science.assessment.size_report import assessment_pdf

    if isinstance(fit, SizeFit):
        return assessment_pdf(fit, advised.advice, advised.situation, letterhead)
    return production_pdf(fit, advised.advice, advised.situation, letterhead)


def run_in_child(job: Job, progress: Report) -> Fit:
    try:
        in_child(partial(run, job), progress)
    except Died:
        raise Refusal(tr("The fit ended without a result. The computer may have run out of memory.")) from None
    return open_run(job.folder)


def open_run(folder: Path) -> Fit:
    kinds: dict[str, Any] = {"size": SizeFit, "production": ProductionFit}
    with refusing():
        fit: Fit = load_run(folder, kinds)
    return fit


def letterhead_of(folder: Path) -> Letterhead:
    try:
        return msgspec.json.decode((folder / _LETTERHEAD_FILE).read_bytes(), type=Letterhead)
    except (OSError, msgspec.DecodeError, Refusal):
        return Letterhead(fishery=folder.resolve().name or tr("Stock"))


def report_of(folder: Path, letterhead: Letterhead) -> bytes:
    path = folder / REPORT_FILE
    if path.is_file():
        return path.read_bytes()
    fit, advised = open_run(folder), advised_in(folder)
    return _report(fit, advised or Advised(advise(fit), Situation()), letterhead)


def runs_folder(fishery: Path) -> Path:
    return fishery.with_name(f"{fishery.name} assessments")


def saved_runs(fishery: Path) -> list[Path]:
    """Newest first."""
    return sorted((path.parent for path in runs_folder(fishery).glob(f"*/{RUN_FILE}")), reverse=True)
