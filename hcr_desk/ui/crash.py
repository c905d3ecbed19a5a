"""An unexpected error gives a plain dialog and a line in the log file."""

import logging
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from platformdirs import user_log_path

from hcr_desk import __version__
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ui import messages

_log = logging.getLogger("hcr_desk")
_showing: list[BaseException] = []


def log_path() -> Path:
    return user_log_path("HCR Desk", appauthor=False) / "hcr-desk.log"


def install() -> None:
    sys.excepthook = report


def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    if not isinstance(error, Refusal):
        with suppress(OSError):
            log_path().parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(log_path(), maxBytes=1_000_000, backupCount=2, encoding="utf-8")
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            _log.addHandler(handler)
            _log.error("HCR Desk %s on %s", __version__, sys.platform, exc_info=(kind, error, trace))
            _log.removeHandler(handler)
            handler.close()
    if _showing:
        return  # an error in painting would otherwise open dialogs without end
    _showing.append(error)
    try:
        messages.warn(
            None,
            str(error)
            if isinstance(error, Refusal)
            else "Something went wrong inside HCR Desk, and the last step may not have been done. The fishery file is "
            "whole: each change is saved completely or not at all.\n\nPlease send this file to whoever supports "
            f"you:\n{log_path()}",
        )
    finally:
        _showing.clear()
