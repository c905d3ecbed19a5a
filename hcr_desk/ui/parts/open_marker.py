"""Lets windows know of each other. It only informs: the file itself takes one change at a time."""

import os
import socket
import time
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from assessment_core.language import tr
from hcr_desk.ledger.backups import folder_of

# Qt can tell that a marker's program has ended only on this computer. Any marker lapses after a working day.
_LAPSES_SECONDS = 12 * 3600


class OpenMarker:
    def __init__(self, fishery: Path) -> None:
        self._folder, self._name = folder_of(fishery), f"open {os.urandom(4).hex()}.lock"
        with suppress(OSError):
            self._folder.mkdir(exist_ok=True)
        self._lock = QLockFile(str(self._folder / self._name))
        self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def other_window(self) -> str:
        """The computer on which another window has the file open, if one has."""
        for path in self._folder.glob("open *.lock"):
            with suppress(OSError, IndexError):
                if path.name != self._name and (computer := _holder(path)):
                    return computer
        return ""


def _holder(path: Path) -> str:
    theirs = QLockFile(str(path))
    theirs.setStaleLockTime(0)
    if theirs.tryLock(0):  # its program has ended
        theirs.unlock()
        return ""
    if time.time() - path.stat().st_mtime > _LAPSES_SECONDS:
        return ""
    computer = path.read_text(encoding="utf-8", errors="replace").splitlines()[2]
    return tr("this computer") if computer.casefold() == socket.gethostname().casefold() else computer
