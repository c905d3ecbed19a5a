"""Puts a backup in the fishery file's place, whatever state that file is in."""

import shutil
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from assessment_core.language import tr
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.notice import Lost
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger import backups, second_place
from hcr_desk.ledger.checksums import add_checksums, altered
from hcr_desk.ledger.connection import InUse, apply_steps, transaction
from hcr_desk.ledger.files import replacing
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.soundness import blaming_damage, has_checksums, is_whole
from hcr_desk.ledger.store import Store, upgraded_copy


@dataclass(frozen=True)
class Glimpse:
    """What can still be trusted in a file that may be damaged."""

    origin: str = ""
    is_certain: bool = False  # of the origin; format 1 has no checksums
    notices: tuple[Lost, ...] = ()
    events: frozenset[tuple[object, ...]] = frozenset()


def glimpse(path: Path) -> Glimpse:
    try:
        with transaction(path) as db:
            if has_checksums(db):
                return _read(Reader(db), is_certain=True)
            with closing(upgraded_copy(db)) as copy:
                return _read(Reader(copy), is_certain=False)
    except Exception:  # damage can make any step fail in any way
        return Glimpse()


def _read(ledger: Reader, *, is_certain: bool) -> Glimpse:
    if altered(ledger.db, ("event", "setting")):
        return Glimpse()
    notices: list[Lost] = []
    if not altered(ledger.db, ("notice", "lost_notice", "lost_terms")):
        notices = [*ledger.lost_notices(), *(Lost(n.month, n.amendment, n.issued_at, n) for n in ledger.notices())]
    events = frozenset((e.id, e.at, e.summary) for e in ledger.events() if e.action != "upgrade")
    return Glimpse(ledger.origin(), is_certain, tuple(notices), events)


def all_backups(fishery: Path) -> list[backups.Backup]:
    """Those beside the file and those in its second place, newest first."""
    return sorted([*backups.backups_of(fishery), *second_place.copies_of(fishery)], reverse=True)


def lost_by_restoring(store: Store, backup: Path) -> list[Lost]:
    """The notices that the file or any of its backups knows of, and that this backup does not.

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
    known: dict[str, Lost] = {}
    for lost in (lost for other in others if other.origin == chosen.origin for lost in other.notices):
        known[lost.number] = lost if lost.terms else known.get(lost.number, lost)
    kept = {lost.number for lost in chosen.notices}
    return [known[number] for number in sorted(known) if number not in kept]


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
            apply_steps(db)
            writer = store.writer(db)
            summary = tr(
                "Restored from {backup}; issued notices not in it: {numbers}" if lost else "Restored from {backup}",
                backup=backup.name,
                numbers=listed(entry.number for entry in lost),
            )
            writer.record("restore", summary)
            for entry in lost:
                writer.add_lost_notice(entry)
            add_checksums(db)
        if kept:
            with replacing(kept) as copy:
                shutil.copyfile(store.path, copy)
        # A journal left by the old file would be played back into the new one.
        for ending in ("journal", "wal"):
            with suppress(FileNotFoundError):
                Path(f"{store.path}-{ending}").unlink()
    return kept
