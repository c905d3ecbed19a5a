"""Verifies the fishery file, and backs it up."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from assessment_core.language import tr
from assessment_core.progress import Progress, Report, unreported
from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import Issued
from hcr_desk.fishery.clashes import clashes
from hcr_desk.fishery.drafting import shares_for, stated_limit
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.notice import differences, figures_of
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.standing import Standing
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
        return "\n".join(self.faults) or tr(
            "The file is whole. Source files checked against their hashes: {sources}. Notices checked "
            "against the data that stood at their issue: {notices}.",
            sources=self.sources,
            notices=self.notices,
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
        acts = ledger.acts().acts
        faults += (
            tr("{number}: a stored PDF does not match its hash.", number=act.number)
            for act in acts
            if not all(paper.is_whole for paper in ledger.papers(act))
        )
        notices = [act for act in acts if isinstance(act, Issued) and not act.is_dropped]
        for notice in notices:
            progress(Progress(tr("Checking notice {number}", number=notice.number)))
            before = ActBook(acts[: acts.index(notice)], ledger.at(notice.event_id).roll())
            faults += (
                tr("Notice {number}: {fault}.", number=notice.number, fault=fault)
                for fault in _notice_faults(ledger, notice, before)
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


def _notice_faults(ledger: Reader, notice: Issued, before: ActBook) -> list[str]:
    """Works the notice out again from the data of its day, and from the acts `before` it."""
    if not ledger.papers(notice):
        return [tr("its PDF is gone")]
    try:
        then = ledger.at(notice.event_id).standing(notice.day)
        faults = _figure_faults(notice, then, before)
        if faults and any(repeat.is_within_fleet for repeat in then.repeats):
            # Release 0.1 added a plant's copy to the whole fleet's catch. Its notice is outdated, but not damaged.
            added = (replace(one, same_catch=False) if one.is_within_fleet else one for one in then.repeats)
            faults = _figure_faults(notice, replace(then, repeats=tuple(added)), before)
        is_shared_rightly = _could_be_shared_so(notice, before, then.settings)
    except Refusal as refusal:
        return [tr("it cannot be worked out from the data of its day ({refusal})", refusal=refusal)]
    return faults + ([] if is_shared_rightly else [tr("the allocation differs")])


def _figure_faults(notice: Issued, then: Standing, before: ActBook) -> list[str]:
    limit, departure = then.limit_for(notice.month), notice.departure
    if departure and not departure.by_rule.is_like(limit.allowance):
        return [tr("it misstates what the rule gave")]
    stated = stated_limit(limit, before, notice.figures.allowance(notice.month) if departure else None)
    faults = differences(notice.figures, figures_of(stated, then.settings))
    # In formats 1 and 2 a notice took the quarter's earlier months from the rule, whatever their notices said.
    return faults if departure or differences(notice.figures, figures_of(limit, then.settings)) else []


def _could_be_shared_so(notice: Issued, before: ActBook, settings: Settings) -> bool:
    """By the amended notice's shares; by new ones; or, in formats 1 and 2, by the settings alone."""
    figures = notice.figures
    if not figures.portions and figures.status is Status.CLOSED:
        return True  # in format 1, a notice with no days to share named no holders
    ways = ((before, False), (before, True), (ActBook(), True))
    return any(
        shares_for(notice.month, figures.quarter, book, settings, afresh=afresh).portions == figures.portions
        for book, afresh in ways
    )
