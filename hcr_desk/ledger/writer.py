"""Adds to the ledger. Every row belongs to an event of the audit trail, and none is ever changed."""

import hashlib
import sqlite3
import uuid
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from datetime import datetime

import msgspec

from hcr_desk.fishery.holders import Transfer
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.notice import Figures, Lost, Signing
from hcr_desk.fishery.settings import Language, Settings
from hcr_desk.fishery.tally import Entry, Waiver
from hcr_desk.fishery.trips import Part, Trip
from hcr_desk.ledger.reader import SAME_DATES, Reader
from hcr_desk.ledger.records import HowRead
from hcr_desk.returns.options import Habits
from hcr_desk.sheets.problems import Problem


def sha256_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()


class Writer(Reader):
    """Call `record` first: what follows belongs to that event."""

    def __init__(self, db: sqlite3.Connection, now: datetime, user: str, before_change: Callable[[], None]) -> None:
        super().__init__(db)
        self.now, self._user, self._before_change = now, user, before_change

    def insert(self, table: str, *values: object) -> int:
        cursor = self.db.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(values))})", values)
        assert cursor.lastrowid
        return cursor.lastrowid

    def record(self, action: str, summary: str) -> None:
        self._before_change()
        self.as_of = self.insert("event", None, self.now.isoformat(timespec="seconds"), self._user, action, summary)

    def _put(self, name: str, value: object) -> None:
        if _json(value) != self._setting(name):
            self.insert("setting", self.as_of, name, _json(value))

    def put_settings(self, settings: Settings) -> None:
        for field in fields(Settings):
            self._put(field.name, getattr(settings, field.name))

    def put_origin(self) -> None:
        self._put("origin", uuid.uuid4().hex)

    def put_habits(self, processor_id: int | None, habits: Habits) -> None:
        self._put(f"habits:{processor_id}", habits)

    def keep(self, content: bytes) -> str:
        self.db.execute("INSERT OR IGNORE INTO source VALUES (?, ?)", (sha256 := sha256_of(content), content))
        return sha256

    def attach(self, kind: str, name: str, content: bytes) -> None:
        self._put(f"attached:{kind}", (name, self.keep(content)))

    def add_import(
        self,
        processor_id: int | None,
        how: HowRead,
        replaces: Iterable[Entry] = (),
        file_name: str = "",
        content: bytes | None = None,
        problems: Sequence[Problem] = (),
    ) -> int:
        sha256 = None if content is None else self.keep(content)
        key = self.insert("import", None, self.as_of, processor_id, file_name, sha256, _json(how))
        self.db.executemany("INSERT INTO supersession VALUES (?, ?)", ((key, entry.id) for entry in replaces))
        self.db.executemany(
            "INSERT INTO problem VALUES (?, ?, ?, ?, ?, ?, ?)",
            ((key, str(p.code), p.message, p.sheet, p.row, p.column, p.private) for p in problems),
        )
        return key

    def add_entry(self, import_id: int, entry: Entry, trips: Sequence[Trip] = (), parts: Sequence[Part] = ()) -> int:
        """Gives the id of its first trip; the others follow on."""
        figures = (entry.trips, entry.effort_days, entry.catch_kg, entry.rate_catch_kg)
        origin = (entry.sheet, entry.row)
        key = self.insert("entry", None, import_id, str(entry.month), entry.declared, entry.nil, *figures, *origin)
        if entry.processor_id is not None:
            self.db.execute(
                "INSERT INTO credit SELECT ?, ? FROM import WHERE id = ? AND processor_id IS NULL",
                (key, entry.processor_id, import_id),
            )
        first: int = self.db.execute("SELECT coalesce(max(id), 0) + 1 FROM trip").fetchone()[0]
        self.db.executemany(
            "INSERT INTO trip VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                (
                    *(trip_id, key, trip.vessel, name_key(trip.vessel), trip.reference),
                    *(trip.departed and trip.departed.isoformat(), trip.returned.isoformat()),
                    *(trip.catch_kg, trip.sheet, trip.row),
                )
                for trip_id, trip in enumerate(trips, first)
            ),
        )
        self.db.execute(
            f"""INSERT INTO twin SELECT id FROM trip AS one WHERE id >= ? AND EXISTS (
                SELECT 1 FROM trip AS other WHERE other.vessel_key = one.vessel_key AND {SAME_DATES}
                    AND other.id < one.id
            )""",
            (first,),
        )
        owned = [(None, parts), *((trip_id, trip.parts) for trip_id, trip in enumerate(trips, first))]
        self.db.executemany(
            "INSERT INTO part VALUES (?, ?, ?, ?, ?, ?)",
            ((key, trip_id, p.sheet, p.row, p.grade, p.catch_kg) for trip_id, own in owned for p in own),
        )
        return first

    def add_trip_changes(self, trip_id: int, earlier_ids: Iterable[int]) -> None:
        self.db.executemany("INSERT INTO trip_change VALUES (?, ?)", ((trip_id, key) for key in earlier_ids))

    def seal(self, import_id: int) -> None:
        self.insert("seal", import_id, self.seal_of(import_id))

    def add_withdrawal(self, import_id: int, reason: str) -> None:
        self.insert("withdrawal", self.as_of, import_id, reason)

    def hold_back(self, entry: Entry, import_id: int) -> None:
        self.insert("held_back", self.as_of, import_id, entry.id)

    def add_waiver(self, waiver: Waiver) -> None:
        self.insert("waiver", self.as_of, str(waiver.month), waiver.processor_id, waiver.reason)

    def add_transfer(self, transfer: Transfer) -> None:
        names = (name for holder in (transfer.giver, transfer.receiver) for name in (holder.company, holder.licence))
        self.insert("transfer", self.as_of, str(transfer.month), *names, transfer.days, transfer.reason)

    def add_lost_notice(self, lost: Lost) -> None:
        self.insert("lost_notice", self.as_of, str(lost.month), lost.amendment, lost.issued_at.isoformat())
        if terms := lost.terms:
            about = (terms.amendment, terms.reason, str(terms.language), _json(terms.figures))
            self.insert("lost_terms", self.as_of, terms.issued_at.isoformat(), *about)

    def add_notice(self, figures: Figures, amendment: int, reason: str, language: Language, pdf: bytes) -> None:
        about = (str(figures.month), amendment, reason, str(language), _json(figures))
        self.insert("notice", self.as_of, *about, sha256_of(pdf), pdf)

    def add_signing(self, signing: Signing) -> None:
        self.insert("setting", self.as_of, "signing", _json(signing))
