"""An unexpected error gives a plain dialog and a line in the log file."""

import sys
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from platformdirs import user_log_path

from assessment_core.language import tr
from hcr_desk import __version__
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ui.kit import messages

_showing: list[BaseException] = []


def log_path() -> Path:
    return user_log_path("HCR Desk", appauthor=False) / "hcr-desk.log"


def install() -> None:
    sys.excepthook = report


def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    if not isinstance(error, Refusal):
        with suppress(OSError):
            _write_log(error)
    if _showing:
        return  # an error in painting would otherwise open dialogs without end
    _showing.append(error)
    try:
        messages.warn(
            None,
            str(error)
            if isinstance(error, Refusal)
            else tr(
                "Something went wrong inside HCR Desk, and the last step may not have been done. The fishery "
                "file is whole: each change is saved completely or not at all.\n\nPlease send this file to "
                "whoever supports you:\n{log_path}",
                log_path=log_path(),
            ),
        )
    finally:
        _showing.clear()


def _write_log(error: BaseException) -> None:
    import logging.handlers  # slow to load, and seldom needed

    log_path().parent.mkdir(parents=True, exist_ok=True)
    handler = logging.handlers.RotatingFileHandler(log_path(), maxBytes=1_000_000, backupCount=2, encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    message = f"HCR Desk {__version__} on {sys.platform}"
    handler.handle(logging.makeLogRecord({"msg": message, "exc_info": (type(error), error, error.__traceback__)}))
    handler.close()
