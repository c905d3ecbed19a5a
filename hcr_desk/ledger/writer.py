"""Adds to the ledger. Every row belongs to an event of the audit trail, and none is ever changed."""

import hashlib
import sqlite3
import uuid
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, replace
from datetime import datetime

import msgspec

from hcr_desk.fishery.acts import KIND_NAMES, Act, Issued, Outcome, SeasonOrder, Transfer
from hcr_desk.fishery.holders import Roll
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.renaming import followed_through, roll_after
from hcr_desk.fishery.seasons import orders_for
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.tally import Entry, Waiver
from hcr_desk.fishery.trips import Part, Trip
from hcr_desk.ledger.clock import require_after
from hcr_desk.ledger.reader import SAME_DATES, Reader
from hcr_desk.ledger.records import HowRead, StoredPaper
from hcr_desk.returns.model.options import Habits
from hcr_desk.sheets.problems import Problem


def sha256_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def insert_act(db: sqlite3.Connection, act: Act) -> None:
    db.execute(
        "INSERT INTO act VALUES (NULL, ?, ?, ?, ?)", (act.event_id, KIND_NAMES[type(act)], act.number, _json(act))
    )


def insert_holders(db: sqlite3.Connection, event_id: int, before: Roll, after: Roll) -> None:
    changed = (entry for key, entry in after.entries.items() if before.entries.get(key) != entry)
    db.executemany("INSERT INTO holder VALUES (?, ?, ?, ?, ?)", ((event_id, e.id, *e.name, e.same_as) for e in changed))


class Writer(Reader):
    """Call `record` first: what follows belongs to that event."""

    def __init__(self, db: sqlite3.Connection, now: datetime, user: str, before_change: Callable[[], None]) -> None:
        super().__init__(db)
        self.now, self._user, self._before_change = now, user, before_change
        self.months_acted_on: set[Month] = set()
        self.has_changed_register = False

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
        """Also keeps the roll of holders and the book's closed seasons in step with them."""
        is_first = self._setting("letterhead") is None
        before = settings if is_first else self.settings()
        whose = (before.vessels, before.processors, before.allocation)
        if is_first or whose != (settings.vessels, settings.processors, settings.allocation):
            settings = followed_through(before, settings)
            self.put_roll(roll_after(self.roll(), before, settings))
        if is_first or before.closed_seasons != settings.closed_seasons:
            for order in orders_for(self.acts(), settings.closed_seasons, self.now):
                self.add_act(order)
        for field in fields(Settings):
            self._put(field.name, getattr(settings, field.name))

    def put_roll(self, roll: Roll) -> None:
        insert_holders(self.db, self.as_of, self.roll(), roll)
        self.has_changed_register = True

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

    def add_act(self, act: Act) -> None:
        # The rule's own first notice for a month may be issued on any date, as when past months are played through.
        is_by_rule = isinstance(act, Issued) and not act.amendment and not act.departure
        if isinstance(act, Issued | Transfer | SeasonOrder | Outcome) and not is_by_rule and not act.is_dropped:
            require_after(self.now, self.last_month_returned())
        insert_act(self.db, replace(act, event_id=self.as_of))
        last = Month.of(act.last_day) if isinstance(act, SeasonOrder) else act.month
        # An outcome brings a pay-back, or ends one, in some quarter since its case.
        self.months_acted_on.update(act.month.through(Month.of(act.day) if isinstance(act, Outcome) else last))

    def add_papers(self, act: Act, papers: Iterable[StoredPaper]) -> None:
        for one in papers:
            self.insert("paper", self.as_of, act.number, one.holder_id, one.name, sha256_of(one.content), one.content)
