"""Dated copies of the fishery file, in a folder beside it."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from hcr_desk.ledger.connection import connected
from hcr_desk.ledger.files import replacing

DAILY, NOTICE = "daily", "notice"
KEPT = 24  # of each automatic kind; other backups are never deleted
_NAME = re.compile(r"(\d{4}-\d\d-\d\d \d{6})(?:\.(\d+))? (.+)\.hcr")
_STAMP = "%Y-%m-%d %H%M%S"


@dataclass(frozen=True, order=True)
class Backup:
    taken_at: datetime
    serial: int
    cause: str
    path: Path


def folder_of(fishery: Path) -> Path:
    return fishery.with_name(f"{fishery.name} backups")


def backups_of(fishery: Path) -> list[Backup]:
    """Newest first."""
    found = []
    for path in folder_of(fishery).glob("*.hcr"):
        if parts := _NAME.fullmatch(path.name):
            with suppress(ValueError):
                found.append(Backup(datetime.strptime(parts[1], _STAMP), int(parts[2] or 0), parts[3], path))
    return sorted(found, reverse=True)


def new_path(fishery: Path, now: datetime, cause: str) -> Path:
    stamp = now.strftime(_STAMP)
    taken = [backup.serial for backup in backups_of(fishery) if backup.path.name.startswith(stamp)]
    return folder_of(fishery) / f"{stamp}{f'.{max(taken) + 1}' if taken else ''} {cause}.hcr"


def copy_database(source: Path, target: Path, shown: Path) -> None:
    """SQLite's own copy, which is whole even while another program writes."""
    with connected(source) as db:
        db.execute("BEGIN")
        db.execute("SELECT count(*) FROM sqlite_master")  # takes the read lock, or fails, before the copy starts
        with connected(target, shown) as copy:
            copy.execute("PRAGMA journal_mode = OFF")
            db.backup(copy)


def back_up(fishery: Path, now: datetime, cause: str, place: Path | None = None) -> Path:
    """The folder of backups is beside the file, or in `place`."""
    named = place / fishery.name if place else fishery
    path = new_path(named, now, cause)
    with replacing(path) as temporary:
        copy_database(fishery, temporary, path)
    if cause in (DAILY, NOTICE):
        for old in [backup for backup in backups_of(named) if backup.cause == cause and backup.path != path][
            KEPT - 1 :
        ]:
            with suppress(OSError):
                old.path.unlink()
    return path


def back_up_daily(fishery: Path, now: datetime) -> None:
    if not any(backup.taken_at.date() == now.date() for backup in backups_of(fishery)):
        back_up(fishery, now, DAILY)
