"""Puts a backup in the fishery file's place, whatever state that file is in."""

import shutil
import sqlite3
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from assessment_core.language import tr
from hcr_desk.fishery.acts import Act, BreachFound, Lost
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.renaming import with_strangers
from hcr_desk.fishery.seasons import seasons_in
from hcr_desk.ledger import backups, second_place
from hcr_desk.ledger.case_keeping import judged_books, keep_cases
from hcr_desk.ledger.checksums import add_checksums, altered
from hcr_desk.ledger.connection import InUse, format_of, transaction
from hcr_desk.ledger.files import replacing
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.schema import REPLACED_IN_3, STEPS
from hcr_desk.ledger.soundness import blaming_damage, has_checksums, is_whole
from hcr_desk.ledger.store import Store, record_corrections
from hcr_desk.ledger.upgrading import bring_up_to_date, upgraded_copy
from hcr_desk.ledger.writer import Writer


@dataclass(frozen=True)
class Glimpse:
    """What can still be trusted in a file that may be damaged."""

    origin: str = ""
    is_certain: bool = False  # of the origin; format 1 has no checksums
    acts: tuple[Act, ...] = ()
    events: frozenset[tuple[object, ...]] = frozenset()


def glimpse(path: Path) -> Glimpse:
    try:
        with transaction(path) as db:
            if has_checksums(db) and altered(db, ("event", "setting")):
                return Glimpse()
            ledger = Reader(db)
            events = frozenset((e.id, e.at, e.summary) for e in ledger.events() if e.action != "upgrade")
            return Glimpse(ledger.origin(), has_checksums(db), _trusted_acts(db), events)
    except Exception:  # damage can make any step fail in any way
        return Glimpse()


def _trusted_acts(db: sqlite3.Connection) -> tuple[Act, ...]:
    if format_of(db) == len(STEPS):
        return () if altered(db, ["act"]) else Reader(db).acts().acts
    if has_checksums(db) and altered(db, REPLACED_IN_3):
        return ()
    with closing(upgraded_copy(db)[0]) as copy:
        return Reader(copy).acts().acts


def all_backups(fishery: Path) -> list[backups.Backup]:
    """Those beside the file and those in its second place, newest first."""
    return sorted([*backups.backups_of(fishery), *second_place.copies_of(fishery)], reverse=True)


def lost_by_restoring(store: Store, backup: Path) -> list[Act]:
    """The acts that the file or any of its backups knows of, and that this backup does not.

    Raises:
        Refusal: if the backup is damaged, or is another fishery's.
    """
    with blaming_damage(backup), transaction(backup) as db:
        if not is_whole(db):
            raise Refusal(tr("{backup} is damaged too. Choose an earlier backup.", backup=backup))
    chosen, present = glimpse(backup), glimpse(store.path)
    others = [present, *(glimpse(entry.path) for entry in all_backups(store.path))]
    origins = {present.origin} if present.is_certain else {other.origin for other in others} - {""}
    if origins and chosen.origin not in origins:
        raise Refusal(
            tr(
                "{backup} is a backup of another fishery than {path}. To use it, restore it under a new name.",
                backup=backup,
                path=store.path.name,
            )
        )
    known: dict[str, Act] = {}
    # The file itself has them in their true order. A backup adds any that damage has cost it.
    for act in (act for other in others if other.origin == chosen.origin for act in other.acts):
        if act.number not in known or isinstance(known[act.number], Lost):
            known[act.number] = act
    kept = {act.number for act in chosen.acts}
    return [act for act in known.values() if act.number not in kept]


def numbers_of(lost: Sequence[Act]) -> str:
    """For a reader. A case is named once, for all that was found in it."""
    numbers = dict.fromkeys(act.case if isinstance(act, BreachFound) else act.number for act in lost)
    return listed(numbers, most=len(numbers))


def _carry_over(ledger: Writer, lost: Sequence[Act]) -> None:
    """What the ministry did still binds, whatever becomes of the file."""
    for act in lost:
        ledger.add_act(replace(act, is_dropped=True))
    book, settings = ledger.acts(), ledger.settings()
    ledger.put_roll(with_strangers(book.roll, settings, lost))
    ledger.put_settings(replace(settings, closed_seasons=seasons_in(book, settings.closed_seasons)))


def _require_free(path: Path) -> None:
    if not path.stat().st_mode & 0o222:
        raise Refusal(tr("{path} is read-only, so it cannot be restored over. Nothing was changed.", path=path))
    try:
        with transaction(path, write=True):
            pass
    except InUse:
        raise
    except Exception:  # whatever else is wrong with it is the reason for restoring
        return


def restore(store: Store, backup: Path) -> Path | None:
    """Returns where the file that it replaced is kept."""
    if exists := store.path.is_file():
        _require_free(store.path)
    lost = lost_by_restoring(store, backup)
    kept = backups.new_path(store.path, store.clock(), "before restore") if exists else None
    with replacing(store.path) as temporary:
        backups.copy_database(backup, temporary, store.path)
        with transaction(temporary, write=True) as db:
            is_old, released = format_of(db) < 3, bring_up_to_date(db)
            writer = store.writer(db)
            summary = tr(
                "Restored from {backup}; acts not in it, which still bind: {numbers}"
                if lost
                else "Restored from {backup}",
                backup=backup.name,
                numbers=numbers_of(lost),
            )
            writer.record("restore", summary)
            news = record_corrections(writer, released) if is_old else ""
            _carry_over(writer, lost)
            keep_cases(writer, judged_books(writer, writer.acts()))
            add_checksums(db)
        if kept:
            with replacing(kept) as copy:
                shutil.copyfile(store.path, copy)
        # A journal left by the old file would be played back into the new one.
        for ending in ("journal", "wal"):
            with suppress(FileNotFoundError):
                Path(f"{store.path}-{ending}").unlink()
    if news:
        store.tell(news)
    return kept
