"""Queries. Each can be asked of the file as it stood at any event."""

import hashlib
import json
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from datetime import date, datetime, timedelta
from functools import cache
from typing import Any

import msgspec

from assessment_core.language import tr
from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import KINDS, Act
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.deadlines import Calendar
from hcr_desk.fishery.holders import Enrolled, Roll
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Entry, Waiver
from hcr_desk.fishery.trips import IMPOSSIBLE_TRIP_DAYS, Landing, Part, Trip, repeats
from hcr_desk.ledger.records import Event, HowRead, Import, StoredPaper
from hcr_desk.ledger.schema import ACROSS_MONTHS
from hcr_desk.returns.model.options import Habits
from hcr_desk.sheets.problems import Code, Problem, Severity

_LIVE = """live AS (
    SELECT id, processor_id FROM import
    WHERE event_id <= :as_of AND id NOT IN (SELECT import_id FROM withdrawal WHERE event_id <= :as_of))"""
SAME_DATES = "other.returned = one.returned AND other.departed IS one.departed"
_IN_ENTRIES = "IN (SELECT value FROM json_each(:entries))"

_DECODERS = {name: msgspec.json.Decoder(kind) for name, kind in KINDS.items()}
_CODES = {str(code): code for code in Code}
_month = cache(Month.parse)
_day = cache(date.fromisoformat)


class Reader:
    def __init__(self, db: sqlite3.Connection, as_of: int | None = None) -> None:
        self.db = db
        self.as_of: int = db.execute("SELECT max(id) FROM event").fetchone()[0] if as_of is None else as_of

    def at(self, event_id: int) -> "Reader":
        return Reader(self.db, event_id)

    def _rows(self, sql: str, **values: object) -> sqlite3.Cursor:
        return self.db.execute(sql, {"as_of": self.as_of, **values})

    def _setting(self, name: str) -> str | None:
        sql = "SELECT value FROM setting WHERE name = :name AND event_id <= :as_of ORDER BY event_id DESC"
        return next((value for (value,) in self._rows(sql, name=name)), None)

    def settings(self) -> Settings:
        stored = {field.name: value for field in fields(Settings) if (value := self._setting(field.name))}
        return msgspec.json.decode("{" + ",".join(f'"{k}":{v}' for k, v in stored.items()) + "}", type=Settings)

    def settings_events(self) -> list[int]:
        """Those that changed a setting."""
        sql = """SELECT DISTINCT event_id FROM setting
            WHERE name IN (SELECT value FROM json_each(:names)) AND event_id BETWEEN 2 AND :as_of ORDER BY event_id"""
        return [key for (key,) in self._rows(sql, names=json.dumps([field.name for field in fields(Settings)]))]

    def processor_ids(self) -> list[int]:
        """Every id ever given out."""
        sql = "SELECT json_extract(one.value, '$.id') FROM setting, json_each(setting.value) AS one WHERE name = :name"
        return [key for (key,) in self._rows(sql, name="processors")]

    def habits(self, processor_id: int | None) -> Habits:
        return msgspec.json.decode(self._setting(f"habits:{processor_id}") or "{}", type=Habits).lasting()

    def standing(self, today: date) -> Standing:
        settings, entries = self.settings(), self.entries()
        aliases = settings.vessel_aliases()
        waivers = self._rows("SELECT month, processor_id, reason FROM waiver WHERE event_id <= :as_of ORDER BY rowid")
        return Standing(
            settings,
            tuple(entries),
            tuple(repeats(self._alike(entries, aliases), aliases)),
            tuple(Waiver(_month(month), processor_id, reason) for month, processor_id, reason in waivers),
            today,
        )

    def entries(self, *, replaced_too: bool = False) -> list[Entry]:
        """The entries that count: not withdrawn, and not replaced by an import that stands."""
        rows = self._rows(
            f"""WITH {_LIVE} SELECT entry.id, import_id, coalesce(credit.processor_id, live.processor_id), month,
                declared, nil, trips, effort_days, catch_kg, rate_catch_kg, sheet, row_no
            FROM entry JOIN live ON live.id = import_id LEFT JOIN credit ON credit.entry_id = entry.id
            WHERE :all OR entry.id NOT IN (
                SELECT entry_id FROM supersession WHERE import_id IN (SELECT id FROM live)
                UNION SELECT entry_id FROM held_back WHERE event_id <= :as_of AND import_id IN (SELECT id FROM live))
            ORDER BY entry.id""",
            all=replaced_too,
        )
        return [
            Entry(
                id=key,
                import_id=import_id,
                processor_id=processor_id,
                month=_month(month),
                declared=bool(declared),
                nil=bool(nil),
                trips=trips,
                effort_days=days,
                catch_kg=catch_kg,
                rate_catch_kg=rate_kg,
                sheet=sheet,
                row=row,
            )
            for key, import_id, processor_id, month, declared, nil, trips, days, catch_kg, rate_kg, sheet, row in rows
        ]

    def entries_behind(self, import_id: int) -> list[Entry]:
        """An import's own entries, and those that it replaced."""
        sql = """SELECT entry_id FROM supersession WHERE import_id = :id
            UNION SELECT entry_id FROM held_back WHERE import_id = :id AND event_id <= :as_of"""
        replaced = {key for (key,) in self._rows(sql, id=import_id)}
        return [e for e in self.entries(replaced_too=True) if e.import_id == import_id or e.id in replaced]

    def landings(self, entries: Iterable[Entry], *, graded: bool = True) -> list[Landing]:
        by_id = {entry.id: entry for entry in entries}
        return self._landings(by_id, f"entry_id {_IN_ENTRIES}", graded=graded, entries=json.dumps(list(by_id)))

    def at_sea_after(self, month: Month, entries: Iterable[Entry]) -> list[Landing]:
        """The trips that had sailed by the month's last day, and returned after it."""
        where = f"{ACROSS_MONTHS} AND departed BETWEEN :earliest AND :day AND returned > :day"
        days = {"day": month.last_day, "earliest": month.last_day - timedelta(IMPOSSIBLE_TRIP_DAYS)}
        by_id = {entry.id: entry for entry in entries}
        return self._landings(by_id, where, graded=False, **{name: day.isoformat() for name, day in days.items()})

    def _landings(self, entries: Mapping[int, Entry], where: str, /, *, graded: bool, **values: Any) -> list[Landing]:
        parts: dict[int, list[Part]] = {}
        if graded:
            sql = f"""SELECT trip_id, sheet, row_no, grade, catch_kg FROM part
                WHERE trip_id IN (SELECT id FROM trip WHERE {where})"""
            for trip_id, *part in self._rows(sql, **values):
                parts.setdefault(trip_id, []).append(Part(*part))
        earlier: dict[int, list[int]] = {}
        for trip_id, earlier_id in self._rows("SELECT trip_id, earlier_id FROM trip_change"):
            earlier.setdefault(trip_id, []).append(earlier_id)
        sql = f"""SELECT id, entry_id, vessel, reference, departed, returned, catch_kg, sheet, row_no
            FROM trip WHERE {where} ORDER BY id"""
        return [
            Landing(
                Trip(vessel, number, _day(out) if out else None, _day(back), kg, sheet, row, tuple(parts.get(key, ()))),
                entries[entry_id].processor_id,
                entries[entry_id].import_id,
                key,
                tuple(earlier.get(key, ())),
            )
            for key, entry_id, vessel, number, out, back, kg, sheet, row in self._rows(sql, **values)
            if entry_id in entries
        ]

    def _alike(self, entries: list[Entry], aliases: Mapping[str, str]) -> list[Landing]:
        """The few trips that share a vessel and both dates with another, or that change one."""
        twice = self._rows(
            f"""SELECT other.id FROM (
                SELECT DISTINCT vessel_key, returned, departed FROM twin CROSS JOIN trip ON trip.id = trip_id) AS one
            CROSS JOIN trip AS other ON other.vessel_key = one.vessel_key AND {SAME_DATES}"""
        )
        ids = {key for (key,) in twice}
        ids.update(key for pair in self._rows("SELECT trip_id, earlier_id FROM trip_change") for key in pair)
        sql = f"""SELECT id FROM trip AS one WHERE vessel_key = :one
            AND EXISTS (SELECT 1 FROM trip AS other WHERE other.vessel_key = :other AND {SAME_DATES})"""
        for alias, own in aliases.items():
            for other in (own, *(key for key, vessel in aliases.items() if vessel == own and key < alias)):
                for first, second in ((alias, other), (other, alias)):
                    ids.update(key for (key,) in self._rows(sql, one=first, other=second))
        where = f"id IN (SELECT value FROM json_each(:ids)) AND +entry_id {_IN_ENTRIES}"
        by_id = {entry.id: entry for entry in entries}
        return self._landings(by_id, where, graded=True, ids=json.dumps(list(ids)), entries=json.dumps(list(by_id)))

    def total_parts(self, entries: Iterable[Entry]) -> list[tuple[Month, Part]]:
        """The grades of monthly totals."""
        months = {entry.id: entry.month for entry in entries}
        sql = (
            "SELECT entry_id, sheet, row_no, grade, catch_kg FROM part WHERE trip_id IS NULL AND entry_id "
            f"{_IN_ENTRIES}"
        )
        return [(months[key], Part(*part)) for key, *part in self._rows(sql, entries=json.dumps(list(months)))]

    def attached(self, kind: str) -> tuple[str, bytes] | None:
        """The name and content of the newest file of this kind."""
        if not (stored := self._setting(f"attached:{kind}")):
            return None
        name, sha256 = json.loads(stored)
        return name, self.source(sha256)

    def attachments(self) -> list[tuple[str, str]]:
        """The name and hash of every file ever attached."""
        return [
            tuple(json.loads(value))
            for (value,) in self._rows("SELECT value FROM setting WHERE name LIKE 'attached:%'")
        ]

    def vessel_names(self, entries: Iterable[Entry]) -> list[str]:
        sql = f"SELECT min(vessel) FROM trip WHERE entry_id {_IN_ENTRIES} GROUP BY vessel_key"
        return [name for (name,) in self._rows(sql, entries=json.dumps([entry.id for entry in entries]))]

    def imports(self) -> list[Import]:
        standing = Counter(entry.import_id for entry in self.entries())
        months: dict[int, list[tuple[str, int]]] = {}
        for import_id, month, declared in self._rows("SELECT import_id, month, declared FROM entry"):
            months.setdefault(import_id, []).append((month, declared))
        problems: Counter[tuple[int, bool]] = Counter()
        for import_id, code, count in self._rows("SELECT import_id, code, count(*) FROM problem GROUP BY 1, 2"):
            problems[import_id, _CODES[code].severity is Severity.WARNING] += count
        rows = self._rows(
            """SELECT import.id, at, processor_id, file_name, sha256, reading, reason
            FROM import JOIN event ON event.id = import.event_id
            LEFT JOIN withdrawal ON import_id = import.id AND withdrawal.event_id <= :as_of
            WHERE import.event_id <= :as_of ORDER BY import.id"""
        )
        decode = msgspec.json.Decoder(HowRead).decode
        return [
            Import(
                id=key,
                at=datetime.fromisoformat(at),
                processor_id=processor_id,
                file_name=file_name,
                sha256=sha256,
                how=decode(how),
                months=tuple(sorted({_month(month) for month, declared in months[key] if declared})),
                touched=tuple(sorted({_month(month) for month, _ in months[key]})),
                entries=len(months[key]),
                standing_entries=standing[key],
                withdrawn_for=reason,
                warnings=problems[key, True],
                left_out=problems[key, False],
            )
            for key, at, processor_id, file_name, sha256, how, reason in rows
        ]

    def problems(self, import_id: int) -> list[Problem]:
        sql = "SELECT code, message, sheet, row_no, column_no, private FROM problem WHERE import_id = :id"
        return [
            Problem(_CODES[code], message, sheet, row, column, bool(private))
            for code, message, sheet, row, column, private in self._rows(sql, id=import_id)
        ]

    def has_source(self, sha256: str) -> bool:
        return bool(self._rows("SELECT 1 FROM source WHERE sha256 = :sha", sha=sha256).fetchone())

    def source(self, sha256: str) -> bytes:
        rows = self._rows("SELECT content FROM source WHERE sha256 = :sha", sha=sha256)
        return next((bytes(content) for (content,) in rows), b"")

    def roll(self) -> Roll:
        rows = self._rows("SELECT id, company, licence, same_as FROM holder WHERE event_id <= :as_of ORDER BY rowid")
        return Roll({key: Enrolled(key, (company, licence), same_as) for key, company, licence, same_as in rows})

    def acts(self) -> ActBook:
        rows = self._rows("SELECT kind, body FROM act WHERE event_id <= :as_of ORDER BY id")
        return ActBook(tuple(_DECODERS[kind].decode(body) for kind, body in rows), self.roll())

    def papers(self, act: Act) -> list[StoredPaper]:
        sql = "SELECT name, content, holder_id, sha256 FROM paper WHERE act = :number ORDER BY rowid"
        return [
            StoredPaper(name, bytes(content), holder_id, hashlib.sha256(content).hexdigest() == sha256)
            for name, content, holder_id, sha256 in self._rows(sql, number=act.number)
        ]

    def books(self, standing: Standing, acts: ActBook, months: Iterable[Month]) -> Books:
        """Enough to account for these months and the rest of their quarters."""
        loaded = {other for month in months for other in month.quarter}
        landings = self.landings((entry for entry in standing.entries if entry.month in loaded), graded=False)
        later = [entry for entry in standing.entries if entry.month not in loaded]
        still_out = {
            landing.identity: landing
            for month in sorted(loaded)
            if month + 1 not in loaded
            for landing in self.at_sea_after(month, later)
        }
        return Books(standing, acts, tuple(sorted(loaded)), (*landings, *still_out.values()))

    def calendars(self) -> list[tuple[Month | None, Calendar]]:
        """Each set of deadlines, with the month in which it was set, or None for the first."""
        rows = self._rows(
            """SELECT at, value FROM setting JOIN event ON event.id = event_id
            WHERE name = 'calendar' AND event_id BETWEEN 2 AND :as_of ORDER BY event_id"""
        )
        later = [(Month.of(datetime.fromisoformat(at)), msgspec.json.decode(text, type=Calendar)) for at, text in rows]
        return [(None, self.at(1).settings().calendar), *later]

    def has_positions(self) -> bool:
        """Whether a position file was ever imported."""
        return bool(self._rows("SELECT 1 FROM position_import WHERE event_id <= :as_of").fetchone())

    def last_month_returned(self) -> Month | None:
        """The last month with days at sea that was reported after it had ended. Today cannot lie in it.

        A month whose return opened a case counts even if that return has since been withdrawn.
        """
        rows = self._rows(
            f"""WITH {_LIVE} SELECT max(month) FROM entry
            JOIN import ON import.id = import_id JOIN event ON event.id = import.event_id
            WHERE effort_days > 0 AND declared AND month < substr(at, 1, 7) AND (
                import_id IN (SELECT id FROM live)
                OR month IN (SELECT substr(number, 5, 7) FROM act WHERE kind = 'breach'))"""
        )
        return next((_month(month) for (month,) in rows if month), None)

    def last_summary(self) -> str:
        return str(self._rows("SELECT summary FROM event WHERE id = :as_of").fetchone()[0])

    def last_dated(self) -> datetime | None:
        """When the last event happened, of those that check the clock."""
        sql = "SELECT at FROM event WHERE action NOT IN ('upgrade', 'restore') ORDER BY id DESC"
        return next((datetime.fromisoformat(at) for (at,) in self._rows(sql)), None)

    def origin(self) -> str:
        """The same for a fishery file and all its backups, and for no other fishery."""
        # Whole tables are scanned, as their checksums do. An index may be damaged while the rows are sound.
        rows = self._rows("SELECT at, user, summary FROM event WHERE +id = 1").fetchall()
        rows += self._rows("SELECT name, value FROM setting NOT INDEXED WHERE event_id = 1 ORDER BY name")
        return hashlib.sha256(ascii(rows).encode()).hexdigest()

    def events(self) -> Iterator[Event]:
        for key, at, *rest in self._rows("SELECT id, at, user, action, summary FROM event WHERE id <= :as_of"):
            yield Event(key, datetime.fromisoformat(at), *rest)

    def seal_of(self, import_id: int) -> str:
        """A hash of an import's stored rows. Part of the format: it must give the same for the same rows."""
        digest = hashlib.sha256()
        for sql in (
            """SELECT processor_id, month, declared, nil, trips, effort_days, catch_kg, rate_catch_kg
            FROM entry JOIN import ON import.id = import_id WHERE import_id = :id ORDER BY entry.id""",
            """SELECT vessel, vessel_key, reference, departed, returned, trip.catch_kg
            FROM trip JOIN entry ON entry.id = entry_id WHERE import_id = :id ORDER BY entry.id, trip.id""",
            "SELECT credit.* FROM credit JOIN entry ON entry.id = entry_id WHERE import_id = :id ORDER BY entry_id",
            """SELECT trip_change.* FROM trip_change CROSS JOIN trip ON trip.id = trip_id
            CROSS JOIN entry ON entry.id = entry_id WHERE import_id = :id ORDER BY trip_id, earlier_id""",
        ):
            for row in self._rows(sql, id=import_id):
                digest.update(ascii(row).encode())
        return digest.hexdigest()

    def unsealed_imports(self) -> list[int]:
        rows = self._rows("SELECT id, seal.sha256 FROM import LEFT JOIN seal ON import_id = id").fetchall()
        return [key for key, sha256 in rows if sha256 != self.seal_of(key)]

    def structure_faults(self) -> list[str]:
        return [text for (text,) in self.db.execute("PRAGMA integrity_check(5)") if text != "ok"]

    def missing_records(self) -> list[str]:
        orphans = {table for table, *_ in self.db.execute("PRAGMA foreign_key_check")}
        count, last = self.db.execute("SELECT count(*), max(id) FROM event").fetchone()
        sql = """SELECT id, summary FROM event
            WHERE action IN ('notice', 'transfer', 'decline', 'case') AND id NOT IN (SELECT event_id FROM act)"""
        return [
            *(tr("Table '{table}' refers to records that are gone.", table=table) for table in sorted(orphans)),
            *([tr("Events are missing from the audit trail.")] if count != last else []),
            *(
                tr("The act of event {event} is gone: {summary}", event=key, summary=summary)
                for key, summary in self.db.execute(sql)
            ),
        ]
