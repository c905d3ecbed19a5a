"""The fishery file. It is opened for each operation, so between them it is one whole file that can be copied."""

import getpass
import os
import shutil
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

import msgspec

from hcr_desk.fishery.names import listed
from hcr_desk.fishery.notice import Lost
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.ledger import backups
from hcr_desk.ledger.connection import Damaged, apply_steps, connected, format_of, transaction
from hcr_desk.ledger.files import replacing
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.schema import STEPS
from hcr_desk.ledger.writer import Writer

Clock = Callable[[], datetime]


def local_now() -> datetime:
    return datetime.now().astimezone()


def _login() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"


def _numbers_used(path: Path) -> list[Lost]:
    try:
        with transaction(path) as db:
            ledger = Reader(db)
            return [*ledger.lost_notices(), *(Lost(n.month, n.amendment, n.issued_at) for n in ledger.notices())]
    except (Refusal, msgspec.DecodeError):
        return []


@dataclass(frozen=True)
class Store:
    path: Path
    clock: Clock = local_now
    user: str = ""  # the computer's login, unless given
    automatic_backups: bool = True

    @property
    def today(self) -> date:
        return self.clock().date()

    def _writer(self, db: sqlite3.Connection, before_change: Callable[[], None] = lambda: None) -> Writer:
        return Writer(db, self.clock(), self.user or _login(), before_change)

    def create(self, settings: Settings, summary: str) -> None:
        if os.path.lexists(self.path):
            raise Refusal(f"{self.path} already exists. Choose another name.")
        with replacing(self.path) as temporary, connected(temporary, self.path) as db:
            db.execute("BEGIN")
            apply_steps(db)
            writer = self._writer(db)
            writer.record("create", summary)
            writer.put_settings(settings)
            db.execute("COMMIT")

    @contextmanager
    def reading(self) -> Iterator[Reader]:
        # An older file that cannot be saved, being read-only or in use, is still read: through a copy in memory.
        with suppress(Refusal):
            self._upgrade()
        with self._decoding(), transaction(self.path) as db:
            if format_of(db) == len(STEPS):
                yield Reader(db)
            else:
                with closing(sqlite3.connect(":memory:")) as copy:
                    db.backup(copy)
                    apply_steps(copy)
                    yield Reader(copy)

    @contextmanager
    def writing(self) -> Iterator[Writer]:
        self._upgrade()
        with self._decoding(), transaction(self.path, write=True) as db:
            yield self._writer(db, self.back_up_daily)

    def back_up_daily(self) -> None:
        if self.automatic_backups:
            backups.back_up_daily(self.path, self.clock())

    @contextmanager
    def _decoding(self) -> Iterator[None]:
        try:
            yield
        except msgspec.DecodeError as error:
            raise Damaged(f"{self.path} is damaged ({error}). Restore it from a backup.") from error

    def _upgrade(self) -> None:
        with transaction(self.path) as db:
            if format_of(db) == len(STEPS):
                return
        with transaction(self.path, write=True) as db:
            old = format_of(db)
            backups.back_up(self.path, self.clock(), f"format {old}")
            apply_steps(db)
            self._writer(db).record("upgrade", f"Format {old} to {len(STEPS)}")

    def lost_by_restoring(self, backup: Path) -> list[Lost]:
        """The notices that the file or any of its backups knows of, and that this backup does not."""
        others = (self.path, *(entry.path for entry in backups.backups_of(self.path)))
        known = {lost.number: lost for path in others for lost in _numbers_used(path)}
        kept = {lost.number for lost in _numbers_used(backup)}
        return [known[number] for number in sorted(known) if number not in kept]

    def restore(self, backup: Path) -> Path | None:
        """Puts a backup in the file's place. Returns where the file that it replaced is kept."""
        with transaction(backup):
            if not backups.is_sound(backup):
                raise Refusal(f"{backup} is damaged too. Choose an earlier backup.")
        exists = self.path.is_file()
        if exists and backups.is_sound(self.path):
            with transaction(self.path, write=True):
                pass  # refuses a file that is in use, read-only or no fishery
        lost = self.lost_by_restoring(backup)
        kept = backups.new_path(self.path, self.clock(), "before restore") if exists else None
        with replacing(self.path) as temporary:
            backups.copy_database(backup, temporary, self.path)
            with transaction(temporary, write=True) as db:
                apply_steps(db)
                writer = self._writer(db)
                dropped = f"; issued notices not in it: {listed(entry.number for entry in lost)}" if lost else ""
                writer.record("restore", f"Restored from {backup.name}{dropped}")
                for entry in lost:
                    writer.add_lost_notice(entry)
            if kept:
                with replacing(kept) as copy:
                    shutil.copyfile(self.path, copy)
            # A journal left by the old file would be played back into the new one.
            Path(f"{self.path}-journal").unlink(missing_ok=True)
        return kept
