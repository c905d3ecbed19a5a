"""Tells a damaged fishery file from a whole one."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.checksums import altered
from hcr_desk.ledger.connection import InUse, damaged, format_of, transaction
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.writer import sha256_of

QUICK_ROWS = 20_000  # a longer table is checked only by Verify, and before a notice or a restore
_checked: dict[Path, tuple[int, ...]] = {}


def stamp_of(path: Path) -> tuple[int, ...]:
    about = path.stat()
    return about.st_mtime_ns, about.st_size, about.st_ino


def has_checksums(db: sqlite3.Connection) -> bool:
    return format_of(db) > 1


def require_unaltered(db: sqlite3.Connection, path: Path) -> None:
    """Quick enough for every look at the file. It is done again only when the file has changed."""
    if _checked.get(path) != (stamp := stamp_of(path)):
        if has_checksums(db) and altered(db, most_rows=QUICK_ROWS):
            raise damaged(path)
        _checked[path] = stamp


def is_whole(db: sqlite3.Connection) -> bool:
    if Reader(db).structure_faults() or (has_checksums(db) and altered(db)):
        return False
    papers = "content, sha256 FROM paper" if format_of(db) > 2 else "pdf, pdf_sha256 FROM notice"
    kept = db.execute(f"SELECT content, sha256 FROM source UNION ALL SELECT {papers}")
    return all(sha256_of(content) == sha256 for content, sha256 in kept)


def is_sound(path: Path) -> bool:
    """A file that is merely in use is neither sound nor damaged: that is refused."""
    try:
        with transaction(path) as db:
            return is_whole(db)
    except InUse:
        raise
    except Exception:  # damage can make any step fail in any way
        return False


@contextmanager
def blaming_damage(path: Path) -> Iterator[None]:
    """An unforeseen error is put down to damage only if the file does turn out to be damaged."""
    try:
        yield
    except Refusal:
        raise
    except (sqlite3.Error, ValueError, TypeError, LookupError, ArithmeticError, AttributeError, MemoryError) as error:
        if is_sound(path):
            raise
        raise damaged(path) from error
