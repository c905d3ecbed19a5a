"""Verifies the fishery file, and backs it up."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from assessment_core.language import tr
from assessment_core.progress import Progress, Report, unreported
from hcr_desk.fishery.clashes import clashes
from hcr_desk.fishery.notice import Issued, differences, figures_of, given_days
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.tally import entry_of
from hcr_desk.ledger import backups, second_place, tracks
from hcr_desk.ledger.checksums import altered
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of


@dataclass(frozen=True)
class Verification:
    faults: list[str]
    sources: int = 0
    notices: int = 0

    def __str__(self) -> str:
        return "\n".join(self.faults) or (
            tr(
                "The file is whole. Source files checked against their hashes: {sources}. Notices checked "
                "against the data that stood at their issue: {notices}.",
                sources=self.sources,
                notices=self.notices,
            )
        )


def back_up_now(store: Store) -> Path:
    with store.reading():
        return backups.back_up(store.path, store.clock(), "manual")


def copy_to_second_place(store: Store, cause: str = "manual") -> Path | None:
    place = second_place.second_place_of(store.path)
    return second_place.copy(store.path, place, store.clock(), cause) if place else None


def choose_second_place(store: Store, folder: Path) -> Path:
    with store.reading():
        return second_place.choose(store.path, folder, store.clock())


def verify(store: Store, progress: Report = unreported) -> Verification:
    with store.reading(checked=False) as ledger:
        progress(Progress(tr("Checking the file's structure")))
        if faults := ledger.structure_faults() or ledger.missing_records():
            return Verification(faults)
        faults += (tr("Table '{table}' is not as it was written.", table=table) for table in altered(ledger.db))
        faults += (tr("{clash} Withdraw one of them.", clash=clash) for clash in clashes(ledger.entries()))
        sources = {entry.sha256: entry for entry in ledger.imports() if entry.sha256}
        for sha256, entry in sources.items():
            progress(Progress(tr("Checking import {import_id}", import_id=entry.id)))
            if sha256_of(ledger.source(sha256)) != sha256:
                faults.append(
                    tr(
                        "Import {import_id}: the stored copy of {file} does not match its hash.",
                        import_id=entry.id,
                        file=entry.file_name,
                    )
                )
        for name, sha256 in ledger.attachments():
            if sha256_of(ledger.source(sha256)) != sha256:
                faults.append(tr("The stored copy of {file} does not match its hash.", file=name))
        faults += (
            tr("Position import {import_id}: its stored positions do not match their hash.", import_id=import_id)
            for import_id in tracks.damaged_imports(ledger)
        )
        faults += _unsupported_sums(ledger, progress)
        notices = ledger.notices()
        for notice in notices:
            progress(Progress(tr("Checking notice {number}", number=notice.number)))
            faults += (
                tr("Notice {number}: {fault}.", number=notice.number, fault=fault)
                for fault in _notice_faults(ledger, notice)
            )
    return Verification(faults, len(sources), len(notices))


def _unsupported_sums(ledger: Reader, progress: Report) -> Iterator[str]:
    for entry in ledger.entries(replaced_too=True):
        if entry.row is None:
            progress(Progress(tr("Adding up {month}", month=entry.month.name)))
            trips = [landing.trip for landing in ledger.landings([entry], graded=False)]
            summed = entry_of(entry.month, trips, declared=entry.declared)
            pairs = (
                (getattr(summed, n), getattr(entry, n)) for n in ("trips", "effort_days", "catch_kg", "rate_catch_kg")
            )
            if not all(math.isclose(one, other) for one, other in pairs) or any(t.month != entry.month for t in trips):
                yield tr(
                    "Import {import_id}: the trips of {month} do not add up to its stored totals.",
                    import_id=entry.import_id,
                    month=entry.month,
                )
    for import_id in ledger.unsealed_imports():
        yield tr("Import {import_id}: its rows have been altered since it was taken.", import_id=import_id)


def _notice_faults(ledger: Reader, notice: Issued) -> list[str]:
    pdf, sha256 = ledger.notice_pdf(notice)
    faults = [] if sha256_of(pdf) == sha256 else [tr("the stored PDF does not match its hash")]
    try:
        then = ledger.at(notice.event_id).standing(notice.issued_at.date())
        figures = figures_of(then.limit_for(notice.month), then.settings)
        if differences(notice.figures, figures) and any(repeat.is_within_fleet for repeat in then.repeats):
            # Release 0.1 added a plant's copy to the whole fleet's catch. Its notice is outdated, but not damaged.
            added = (replace(one, same_catch=False) if one.is_within_fleet else one for one in then.repeats)
            figures = figures_of(replace(then, repeats=tuple(added)).limit_for(notice.month), then.settings)
    except Refusal as refusal:
        return [*faults, tr("it cannot be worked out from the data of its day ({refusal})", refusal=refusal)]
    faults += differences(notice.figures, figures)
    # In format 1, a notice with no days to share named no holders.
    unnamed = not notice.figures.portions and not given_days(figures)
    return faults + ([] if unnamed or figures.portions == notice.figures.portions else [tr("the allocation differs")])
