"""Runs a fit and saves it, in this process or in a child that can be stopped."""

import multiprocessing
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from assessment_core.runs import RUN_FILE
from assessment_core.size_model import DataError, SizeData, SizeFit, SizeSettings, load_fit
from hcr_desk.desk.outputs import save
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Letterhead

REPORT_FILE = "assessment.pdf"
Progress = Callable[[str], None]


@dataclass(frozen=True, kw_only=True)
class Job:
    data: SizeData
    settings: SizeSettings
    folder: Path
    letterhead: Letterhead
    seed: int = 1
    by_mode: bool = False
    checks: bool = True


def run(job: Job, progress: Progress) -> SizeFit:
    from hcr_desk.desk.assessment.gathering import describe
    from hcr_desk.reports.assessment import assessment_pdf

    describe(job.data, job.settings)
    save(job.folder / ".writable", b"")  # better found out now than after the fit
    (job.folder / ".writable").unlink()
    from assessment_core.size_model import fit_size

    try:
        fit = fit_size(job.data, job.settings, seed=job.seed, by_mode=job.by_mode, checks=job.checks, progress=progress)
        progress("Writing the report")
        fit.save(job.folder)
    except (DataError, OSError) as error:
        raise Refusal(str(error)) from error
    save(job.folder / REPORT_FILE, assessment_pdf(fit, job.letterhead))
    return fit


def _child(job: Job, pipe: Any) -> None:
    try:
        run(job, lambda text: pipe.send(("progress", text)))  # if the window has gone, this fails and ends the fit
        pipe.send(("done", ""))
    except Refusal as refusal:
        pipe.send(("refused", str(refusal)))
    except Exception:
        pipe.send(("failed", traceback.format_exc()))


def run_in_child(job: Job, progress: Progress) -> SizeFit:
    """`progress` is called several times a second. If it raises, the child is killed."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=_child, args=(job, theirs), daemon=True)
    child.start()
    theirs.close()
    try:
        kind, text = "progress", "Starting"
        while kind == "progress":
            progress(text)
            if ours.poll(0.1):
                kind, text = ours.recv()
    except EOFError:
        raise Refusal("The fit ended without a result. The computer may have run out of memory.") from None
    finally:
        child.kill()
        child.join()
        ours.close()
    if kind != "done":
        raise Refusal(text) if kind == "refused" else RuntimeError(text)
    return open_run(job.folder)


def open_run(folder: Path) -> SizeFit:
    try:
        return load_fit(folder)
    except DataError as error:
        raise Refusal(str(error)) from error


def report_of(folder: Path, letterhead: Letterhead) -> bytes:
    from hcr_desk.reports.assessment import assessment_pdf

    path = folder / REPORT_FILE
    return path.read_bytes() if path.is_file() else assessment_pdf(open_run(folder), letterhead)


def runs_folder(fishery: Path) -> Path:
    return fishery.with_name(f"{fishery.name} assessments")


def saved_runs(fishery: Path) -> list[Path]:
    """Newest first."""
    return sorted((path.parent for path in runs_folder(fishery).glob(f"*/{RUN_FILE}")), reverse=True)
