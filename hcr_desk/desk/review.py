"""Reads and checks a return, and works out what taking it would do. Nothing is stored."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from assessment_core.progress import Progress, Report, unreported
from hcr_desk.desk.coverage import (
    already_reporting,
    batches_of,
    coverage_problems,
    double_counts,
    months_lost_to_strays,
    replaced,
)
from hcr_desk.desk.effects import total_changes, trip_changes
from hcr_desk.desk.plausibility import implausible
from hcr_desk.desk.submission import Mode, Request, Review, Upload
from hcr_desk.fishery.months import month_list
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.register import Processor
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Landing, repeats
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.returns import checks
from hcr_desk.returns.rate_check import HISTORY_MONTHS
from hcr_desk.returns.reading import Reading, read_return
from hcr_desk.sheets.problems import Code, Problem, Severity


def review_return(store: Store, upload: Upload, request: Request, progress: Report = unreported) -> Review:
    with store.reading() as ledger:
        before = ledger.standing(store.today)
        processor = None if request.processor is None else before.settings.processor(request.processor)
        processor_id = processor.id if processor else None
        habits, revision = ledger.habits(processor_id), ledger.as_of
    review = Review(upload, request, processor_id, revision, before, before, problems=list(upload.problems))
    if any(problem.blocks for problem in review.problems):
        return review
    reading = review.reading = read_return(upload.sheets, request.options, habits, before.today, progress)
    review.problems += [*reading.problems, *_against_declaration(reading, request, processor)]
    if not any(problem.code.severity is Severity.STOP for problem in review.problems):
        progress(Progress("Checking against earlier returns"))
        declared = request.months or reading.declaration.months
        review.batches = batches_of(reading, declared, processor_id)
        review.problems += coverage_problems(reading, review.batches, stated=bool(declared), today=before.today)
        with store.reading() as ledger:
            _against_ledger(review, ledger.at(revision))
    order = {sheet.name: position for position, sheet in enumerate(upload.sheets)}
    ranks = {severity: rank for rank, severity in enumerate(Severity)}
    review.problems.sort(key=lambda p: (ranks[p.code.severity], order.get(p.sheet, -1), p.row or 0))
    return review


def _against_declaration(reading: Reading, request: Request, processor: Processor | None) -> Iterator[Problem]:
    declared = reading.declaration
    if declared.processor and (processor is None or name_key(declared.processor) not in processor.keys):
        chosen = processor.name if processor else "the whole fleet"
        yield Problem(Code.WRONG_PROCESSOR, f"This workbook says that it is from {declared.processor}, not {chosen}.")
    if declared.nil and request.months and set(request.months) != set(declared.months):
        yield Problem(Code.WRONG_MONTH, f"This nil return is for {month_list(list(declared.months))}.")


def _against_ledger(review: Review, ledger: Reader) -> None:
    before, mode = review.before, review.request.mode
    if _is_on_file(review, ledger):
        return
    if mode is Mode.REPLACE:
        stated = review.request.months or review.reading.declaration.months
        if not stated and (at_risk := months_lost_to_strays(review.batches, before.entries, review.processor_id)):
            message = (
                f"A few landings would replace the whole return for {month_list(at_risk)}. Say which months "
                "this file reports."
            )
            review.problems.append(Problem(Code.WRONG_MONTH, message))
            return
        review.replaces = replaced(
            before.entries, ledger.entries(replaced_too=True), review.months, review.processor_id
        )
    elif mode is None and (taken := already_reporting(before.entries, review.months, review.processor_id)):
        names = listed(sorted({before.settings.processor_name(entry.processor_id) for entry in taken}))
        message = (
            f"There is already a return for {month_list(list({entry.month for entry in taken}))} from {names}. "
            "Say whether this file replaces it (a correction) or adds to it (a further instalment)."
        )
        review.problems.append(Problem(Code.ALREADY_REPORTED, message))
        return
    gone = {entry.id for entry in review.replaces}
    old = [entry for entry in before.entries if entry.id in gone]
    kept = [entry for entry in before.entries if entry.id not in gone]
    _drop_totals_on_file(review, kept)
    review.problems += double_counts(review.batches, kept)
    if not review.batches:
        return
    new = [batch.entry for batch in review.batches]
    first, last = min(entry.month for entry in new + old), max(entry.month for entry in new + old)
    nearby = ledger.landings(entry for entry in kept if first - HISTORY_MONTHS <= entry.month <= last + 1)
    landings = nearby + [Landing(trip, review.processor_id, checks.NEW) for trip in review.reading.trips]
    aliases = before.settings.vessel_aliases()
    again = repeats(landings, aliases)
    elsewhere = [r for r in before.repeats if not first - HISTORY_MONTHS <= r.landing.trip.month <= last + 1]
    review.after = replace(before, entries=(*kept, *new), repeats=(*elsewhere, *again))
    if old:
        old_trips = [landing.trip for landing in ledger.landings(old)]
        review.changes = [*total_changes(old, new), *trip_changes(old_trips, review.reading.trips, aliases)]
    own_history = any(entry.processor_id == review.processor_id and not entry.row for entry in before.entries)
    seen = ledger.vessel_names(before.entries) if own_history and not before.settings.vessels else []
    review.problems += [*checks.repeated(again, before.settings), *checks.overlaps(landings, again, before.settings)]
    review.problems += implausible(review, landings, seen)


def _is_on_file(review: Review, ledger: Reader) -> bool:
    sha256, fingerprint = sha256_of(review.upload.content), review.fingerprint
    replacing = review.request.mode is Mode.REPLACE
    for earlier in reversed(ledger.imports()):
        if earlier.sha256 != sha256 or earlier.withdrawn_for is not None:
            continue
        if earlier.processor_id != review.processor_id:
            name = review.before.settings.processor_name(earlier.processor_id)
            message = f"This very file is already import {earlier.id}, from {name}. Check whose it is."
            review.problems.append(Problem(Code.SAME_FILE, message, private=True))
        elif earlier.how.fingerprint == fingerprint and not (replacing and earlier.state != "counted"):
            review.same_as = earlier.id
            return True
        elif not replacing and set(earlier.months) & set(review.months):
            message = f"This file is already import {earlier.id}, read another way. Replace that reading, or leave it."
            review.problems.append(Problem(Code.ALREADY_REPORTED, message))
            return True
    return False


def _drop_totals_on_file(review: Review, kept: Sequence[Entry]) -> None:
    """A year-to-date sheet repeats earlier months, and a total, unlike a trip, cannot be recognised later."""
    for batch in list(review.batches):
        entry = batch.entry
        if entry.row and not entry.declared and already_reporting(kept, [entry.month], review.processor_id):
            review.batches.remove(batch)
            message = (
                f"{entry.month.name} is already on file and is not among this file's months, so this row is not used."
            )
            review.problems = [
                p for p in review.problems if (p.code, p.sheet, p.row) != (Code.OUTSIDE_MONTHS, entry.sheet, entry.row)
            ]
            review.problems.append(Problem(Code.NOT_READ, message, entry.sheet, entry.row))
