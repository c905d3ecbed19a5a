"""A running hash of each table's rows, so that damage which leaves the database well formed still shows."""

import hashlib
import sqlite3
from collections.abc import Iterable

from hcr_desk.ledger.connection import format_of
from hcr_desk.ledger.schema import tables_of

# Originals and PDFs are large, and have hashes of their own.
_COLUMNS = {
    "source": "sha256",
    "paper": "event_id, act, holder_id, name, sha256",
    "notice": "event_id, month, amendment, reason, language, figures, pdf_sha256",  # up to format 2
}


def _summed(db: sqlite3.Connection) -> list[str]:
    return [table for table in tables_of(format_of(db)) if table != "checksum"]


def _carried_on(db: sqlite3.Connection, table: str, last_row: int, sha256: str) -> tuple[int, str]:
    """Part of the format: it must give the same for the same rows."""
    digest = bytes.fromhex(sha256)
    for row in db.execute(f"SELECT rowid, {_COLUMNS.get(table, '*')} FROM {table} WHERE rowid > ?", (last_row,)):
        last_row, digest = row[0], hashlib.sha256(digest + ascii(row[1:]).encode()).digest()
    return last_row, digest.hex()


def _stored(db: sqlite3.Connection, table: str) -> tuple[int, str]:
    sql = "SELECT last_row, sha256 FROM checksum WHERE name = ? ORDER BY last_row DESC"
    last_row, sha256 = db.execute(sql, (table,)).fetchone() or (0, "")
    return last_row, sha256


def add_checksums(db: sqlite3.Connection) -> None:
    """Covers the rows added since the last call."""
    for table in _summed(db):
        before = _stored(db, table)
        if (after := _carried_on(db, table, *before)) != before:
            db.execute("INSERT INTO checksum VALUES (?, ?, ?)", (table, *after))


def altered(db: sqlite3.Connection, tables: Iterable[str] = (), most_rows: int | None = None) -> list[str]:
    """The tables whose rows are not as they were written. Those with over `most_rows` are passed over."""
    stored = {table: _stored(db, table) for table in tables or _summed(db)}
    return [
        table
        for table, (last_row, sha256) in stored.items()
        if (most_rows is None or last_row <= most_rows) and _carried_on(db, table, 0, "") != (last_row, sha256)
    ]
