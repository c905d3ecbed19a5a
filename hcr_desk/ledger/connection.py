"""Opens the fishery file for one transaction, and puts its failures into plain words."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any
from weakref import WeakSet

from assessment_core.language import Later, tr
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.schema import APPLICATION_ID, STEPS, tables_of

WAIT_SECONDS = 2.0
_READ_ONLY = Later(
    "{path} is read-only, or its folder is. Copy it to a folder where you may save. Nothing was changed."
)
_CAUSES = {
    sqlite3.SQLITE_BUSY: Later(
        "{path} is in use by another program or person. Try again when they are done. Nothing was changed."
    ),
    sqlite3.SQLITE_FULL: Later(
        "{path} cannot be saved: the disk is full. Free some space and try again. Nothing was changed."
    ),
    sqlite3.SQLITE_READONLY: _READ_ONLY,
    sqlite3.SQLITE_CANTOPEN: Later(
        "{path} cannot be opened or saved here. Check that you may use its folder. Nothing was changed."
    ),
    sqlite3.SQLITE_IOERR: Later(
        "{path} cannot be read or saved: the disk is full, faulty or unplugged. Nothing was changed."
    ),
    sqlite3.SQLITE_NOTADB: Later("{path} is not a fishery file."),
    sqlite3.SQLITE_CORRUPT: Later("{path} is damaged. Restore it from a backup."),
}


class Damaged(Refusal):
    """The file cannot be read whole."""


class InUse(Refusal):
    """Another program holds the file."""


def damaged(path: Path) -> Damaged:
    return Damaged(tr(_CAUSES[sqlite3.SQLITE_CORRUPT], path=path))


class _Connection(sqlite3.Connection):
    """A half-read cursor in a traceback would keep the file open, and Windows could then not restore over it."""

    @cached_property
    def _cursors(self) -> WeakSet[sqlite3.Cursor]:
        return WeakSet()

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        self._cursors.add(cursor := self.cursor())
        return cursor.execute(sql, parameters)

    def close(self) -> None:
        for cursor in [*self._cursors]:
            cursor.close()
        super().close()


@contextmanager
def connected(path: Path, shown: Path | None = None) -> Iterator[sqlite3.Connection]:
    """Closing without a commit rolls back. `shown` is the name for messages, where `path` is a temporary file."""
    try:
        with closing(sqlite3.connect(path, timeout=WAIT_SECONDS, isolation_level=None, factory=_Connection)) as db:
            db.execute("PRAGMA foreign_keys = ON")
            yield db
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code not in _CAUSES:
            raise
        kinds = {sqlite3.SQLITE_CORRUPT: Damaged, sqlite3.SQLITE_NOTADB: Damaged, sqlite3.SQLITE_BUSY: InUse}
        raise kinds.get(code, Refusal)(tr(_CAUSES[code], path=shown or path)) from error


@contextmanager
def transaction(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    if not os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, this never raises
        raise Refusal(tr("There is no fishery file {path}.", path=path))
    if write and not path.stat().st_mode & 0o222:
        raise Refusal(tr(_READ_ONLY, path=path))
    with connected(path) as db:
        db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        _require_known_format(db, path)
        yield db
        db.execute("COMMIT")


def _require_known_format(db: sqlite3.Connection, path: Path) -> None:
    if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise Refusal(tr("{path} is not a fishery file. If it was one, restore it from a backup.", path=path))
    if (version := format_of(db)) > len(STEPS):
        raise Refusal(
            tr(
                "{path} was saved by a newer HCR Desk (format {version}; this one reads up to {newest}). "
                "Install the newer version.",
                path=path,
                version=version,
                newest=len(STEPS),
            )
        )
    # One changed letter in a table's definition can change every figure that is read from it.
    found = {sql for (sql,) in db.execute("SELECT sql FROM sqlite_master")}
    starts = ("CREATE INDEX", *(f"CREATE TABLE {name} " for name in tables_of(version)))
    needed = {sql for step in STEPS[:version] for sql in step if sql.startswith(starts)}
    if version < 1 or not needed <= found:
        raise damaged(path)


def format_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])
