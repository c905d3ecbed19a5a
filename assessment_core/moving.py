"""Puts a finished file in its place."""

import time
from contextlib import suppress
from pathlib import Path


def move(source: Path, target: Path) -> None:
    # On Windows a virus scanner or a sync client holds a new file for a moment.
    for pause in (0.05, 0.2, 0.75):
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)
