"""The fishery file. It is opened for each operation, so between them it is one whole file that can be copied."""

import getpass
import os
import sqlite3
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

import msgspec

from assessment_core.language import tr
from hcr_desk.fishery.acts import Act
from hcr_desk.fishery.clashes import clashes
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.ledger import backups
from hcr_desk.ledger.case_keeping import judged_books, keep_cases, months_touched
from hcr_desk.ledger.checksums import add_checksums
from hcr_desk.ledger.clock import date_doubt
from hcr_desk.ledger.connection import Damaged, connected, damaged, format_of, transaction
from hcr_desk.ledger.files import replacing
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.released_verdicts import corrections
from hcr_desk.ledger.schema import STEPS
from hcr_desk.ledger.soundness import blaming_damage, is_whole, require_unaltered, stamp_of
from hcr_desk.ledger.upgrading import bring_up_to_date, upgraded_copy, with_renames_finished
from hcr_desk.ledger.writer import Writer

Clock = Callable[[], datetime]
_upgraded: dict[Path, tuple[tuple[int, ...], bytes]] = {}  # each older file that cannot be saved, as last upgraded


def local_now() -> datetime:
    return datetime.now().astimezone()


def _to_error_stream(news: str) -> None:
    print(news, file=sys.stderr)


def _login() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"


@dataclass(frozen=True)
class Store:
    path: Path
    clock: Clock = local_now
    user: str = ""  # the computer's login, unless given
    automatic_backups: bool = True
    in_a_window: bool = False  # which asks about a jump ahead too; a script may run after any pause
    tell: Callable[[str], None] = _to_error_stream  # is told of a past verdict that an upgrade or a write changes

    @property
    def today(self) -> date:
        return self.clock().date()

    def writer(self, db: sqlite3.Connection, before_change: Callable[[], None] = lambda: None) -> Writer:
        return Writer(db, self.clock(), self.user or _login(), before_change)

    def create(self, settings: Settings, summary: str) -> None:
        if os.path.lexists(self.path):
            raise Refusal(tr("{path} already exists. Choose another name.", path=self.path))
        with replacing(self.path) as temporary, connected(temporary, self.path) as db:
            db.execute("BEGIN")
            bring_up_to_date(db)
            db.execute("COMMIT")
            db.execute("VACUUM")  # of the tables that a later format drops
            db.execute("BEGIN")
            writer = self.writer(db)
            writer.record("create", summary)
            writer.put_origin()
            writer.put_settings(settings)
            add_checksums(db)
            db.execute("COMMIT")

    @contextmanager
    def reading(self, *, checked: bool = True) -> Iterator[Reader]:
        with blaming_damage(self.path), self._decoding():
            # An older file that cannot be saved, being read-only or in use, is still read: through a copy in memory.
            with suppress(Refusal):
                self._upgrade()
            with transaction(self.path) as db:
                if checked:
                    require_unaltered(db, self.path)
                if format_of(db) == len(STEPS):
                    yield Reader(db)
                else:
                    with closing(self._upgraded_in_memory(db)) as copy:
                        yield Reader(copy)

    @contextmanager
    def writing(self) -> Iterator[Writer]:
        with self._writing(checks_date=True) as writer:
            yield writer

    @contextmanager
    def _writing(self, *, checks_date: bool) -> Iterator[Writer]:
        news = []
        with blaming_damage(self.path), self._decoding():
            self._upgrade()
            with transaction(self.path, write=True) as db:
                require_unaltered(db, self.path)
                before = Reader(db)

                def before_change() -> None:
                    if checks_date and (doubt := self.date_doubt(before)):
                        raise Refusal(
                            tr(
                                "Nothing was changed. {doubt} If it is right, {remedy}.",
                                doubt=doubt,
                                remedy=self._remedy,
                            )
                        )
                    self.back_up_daily()

                yield (writer := self.writer(db, before_change))
                _require_no_new_clash(before, writer)
                if writer.as_of != before.as_of and (months := months_touched(before, writer)) != set():
                    news = keep_cases(writer, judged_books(writer, writer.acts(), months))
                add_checksums(db)
        if news:
            self.tell("\n".join(news))

    @property
    def _remedy(self) -> str:
        if self.in_a_window:
            return tr("choose File, Confirm today's date")
        return f"run 'hcr-desk confirm-date FISHERY {self.today}'"

    def date_doubt(self, ledger: Reader) -> str:
        return date_doubt(self.clock(), ledger.last_dated(), ahead_too=self.in_a_window)

    def confirm_date(self, day: date) -> None:
        if day != self.today:
            raise Refusal(
                tr("This computer says that today is {day}. Correct its clock first.", day=day_name(self.today))
            )
        with self._writing(checks_date=False) as ledger:
            last = ledger.last_dated() or day
            ledger.record(
                "date",
                tr(
                    "Confirmed that today is {day}; the last change is dated {last_day}",
                    day=day_name(day),
                    last_day=day_name(last),
                ),
            )

    def back_up_daily(self) -> None:
        if self.automatic_backups:
            backups.back_up_daily(self.path, self.clock())

    @contextmanager
    def _decoding(self) -> Iterator[None]:
        try:
            yield
        except msgspec.DecodeError as error:
            raise Damaged(
                tr("{path} is damaged ({error}). Restore it from a backup.", path=self.path, error=error)
            ) from error

    def _upgrade(self) -> None:
        with transaction(self.path) as db:
            if format_of(db) == len(STEPS):
                return
        with transaction(self.path, write=True) as db:
            if (old := format_of(db)) == len(STEPS):
                return  # another program has just done it
            if not is_whole(db):  # the checksums would vouch for the damage
                raise damaged(self.path)
            backups.back_up(self.path, self.clock(), f"format {old}")
            news = self._finish_upgrade(db, old, bring_up_to_date(db))
        if news:
            self.tell(news)

    def _finish_upgrade(self, db: sqlite3.Connection, old: int, released: Sequence[Act]) -> str:
        writer = self.writer(db)
        writer.record("upgrade", tr("Format {old} to {new}", old=old, new=len(STEPS)))
        news = record_corrections(writer, released)
        keep_cases(writer, judged_books(writer, writer.acts()))
        add_checksums(db)
        return news

    def _upgraded_in_memory(self, db: sqlite3.Connection) -> sqlite3.Connection:
        stamp, content = _upgraded.get(self.path, ((), b""))
        if stamp != stamp_of(self.path):
            copy, released = upgraded_copy(db)
            with closing(copy):
                news = self._finish_upgrade(copy, format_of(db), released)
                copy.commit()
                _upgraded[self.path] = stamp_of(self.path), (content := copy.serialize())
            if news:
                self.tell(news)
        copy = sqlite3.connect(":memory:")
        copy.deserialize(content)
        return copy


def record_corrections(ledger: Writer, released: Sequence[Act]) -> str:
    """Ends an upgrade from format 1 or 2. Gives the past verdicts that it corrects, which go in the audit trail too."""
    as_released = judged_books(ledger, ledger.acts())
    ledger.put_settings(with_renames_finished(ledger))
    if as_released is None:
        return ""
    books = as_released if ledger.settings() == as_released.standing.settings else judged_books(ledger, ledger.acts())
    if not (found := list(corrections(as_released, books or as_released, released))):
        return ""
    lead = tr(
        "This version judges a month by the acts made up to its end, and a holder keeps its days under a new name. "
        "That corrects these past verdicts:"
    )
    ledger.record("upgrade", " ".join([lead, *found]))
    return "\n".join([lead, *found])


def _require_no_new_clash(before: Reader, after: Reader) -> None:
    """One that release 0.1 let in must not block the work that mends it."""
    if (found := list(clashes(after.entries()))) and (new := set(found) - set(clashes(before.entries()))):
        raise Refusal(tr("Nothing was changed, since a landing would count twice. {clash}", clash=min(map(str, new))))
