"""Runs work in a child process, where it can be stopped and where a crash harms nothing else."""

import multiprocessing
import pickle
import traceback
from collections.abc import Callable
from typing import Any

from assessment_core.language import Speech, current_speech, set_usual_speech, tr
from assessment_core.progress import Progress, Report, unreported
from hcr_desk.fishery.refusal import Refusal


class Died(Exception):
    """The child ended without a word."""


def _child(pickled: bytes, pipe: Any, speech: Speech) -> None:
    set_usual_speech(speech)
    try:
        work = pickle.loads(pickled)  # here, so that a failed import is reported like any other error
        work(lambda news: pipe.send(("progress", news)))  # if the parent has gone, this fails and ends the work
        pipe.send(("done", ""))
    except Refusal as refusal:
        pipe.send(("refused", str(refusal)))
    except Exception:
        pipe.send(("failed", traceback.format_exc()))


def in_child(work: Callable[[Report], object], progress: Report = unreported) -> None:
    """`work` must pickle. `progress` is called several times a second; if it raises, the child is killed."""
    context = multiprocessing.get_context("spawn")  # the only kind on Windows, and safe beside threads
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=_child, args=(pickle.dumps(work), theirs, current_speech()), daemon=True)
    child.start()
    theirs.close()
    try:
        kind, message = "progress", Progress(tr("Starting"))
        while kind == "progress":
            progress(message)
            try:
                if ours.poll(0.1):
                    kind, message = ours.recv()
                elif not child.is_alive() and not ours.poll():
                    raise EOFError  # on Windows, a child that dies early leaves the pipe open
            except (EOFError, BrokenPipeError):  # Windows raises the second
                child.join(5)
                raise Died(tr("The process ended with code {code}.", code=child.exitcode)) from None
    finally:
        child.kill()
        child.join()
        ours.close()
    if kind != "done":
        raise Refusal(message) if kind == "refused" else RuntimeError(message)
