"""Writes a file whole or not at all, and tells a database from a document."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from assessment_core.language import tr
from assessment_core.moving import move
from hcr_desk.fishery.refusal import Refusal

_LONGEST_PATH = 247  # that Windows allows a folder


def is_database(path: Path) -> bool:
    if not os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, this never raises
        return False
    with path.open("rb") as file:
        return file.read(15) == b"SQLite format 3"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a temporary path beside `path`, which takes its place if all goes well."""
    temporary = path.parent / f".hcr-{os.getpid()}-{os.urandom(4).hex()}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        move(temporary, path)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EFBIG):
            cause = tr("the disk is full. Free some space and try again")
        elif isinstance(error, PermissionError):
            cause = tr("it is open in another program, or you may not save in that folder")
        elif os.name == "nt" and max(len(str(each.absolute())) for each in (path, temporary)) > _LONGEST_PATH:
            cause = tr("its path is too long for Windows. Use a folder nearer the top of the disk")
        else:
            cause = (error.strerror or str(error)).lower()
        raise Refusal(tr("{path} cannot be saved: {cause}.", path=path, cause=cause)) from error
    finally:
        with suppress(OSError):
            temporary.unlink()
