"""Sets a return that has been read beside what is on file: what it repeats, changes or replaces."""

from collections.abc import Sequence
from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.desk.effects import total_changes, trip_changes
from hcr_desk.desk.intake.coverage import (
    Batch,
    already_reporting,
    coverage_problems,
    double_counts,
    months_lost_to_strays,
    replaced,
)
from hcr_desk.desk.intake.plausibility import implausible
from hcr_desk.desk.intake.resending import Resent, settle_totals, settle_trips
from hcr_desk.desk.intake.submission import Mode, Review
from hcr_desk.desk.intake.told_before import without_old_news
from hcr_desk.desk.intake.year_to_date import is_reported, is_year_to_date, late_trips, repeats_sentence
from hcr_desk.fishery.months import Month, month_list
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.tally import Entry, deduction
from hcr_desk.fishery.trips import Landing, Repeat, repeats
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.records import Import
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.returns.checks.rates import HISTORY_MONTHS
from hcr_desk.returns.checks.trips import MOST_LISTED, NEW, overlaps, repeated
from hcr_desk.returns.model.inquiry import Inquiry
from hcr_desk.sheets.problems import Code, Problem


def compare_with_file(review: Review, ledger: Reader, inquiry: Inquiry) -> None:
    before, request = review.before, review.request
    is_stated = bool(request.months or review.reading.declaration.months)
    coverage = list(coverage_problems(review.reading, review.batches, stated=is_stated, today=before.today))
    review.problems += coverage if request.reports_months else [p for p in coverage if p.code is Code.NO_DATA]
    review.fingerprint = review.fingerprint_now()
    if (not request.corrects and _is_on_file(review, ledger)) or not _settle_what_it_replaces(review, ledger):
        return
    gone = {entry.id for entry in review.replaces}
    old = [entry for entry in before.entries if entry.id in gone]
    kept = _settle_totals(review, [entry for entry in before.entries if entry.id not in gone], ledger, inquiry)
    review.problems += double_counts(review.batches, kept)
    if review.batches:
        _settle_trips(review, old, kept, ledger, inquiry)


def _is_on_file(review: Review, ledger: Reader) -> bool:
    sha256 = sha256_of(review.upload.content)
    replacing = review.request.mode is Mode.REPLACE
    imports = ledger.imports()
    for earlier in reversed(imports):
        if earlier.sha256 != sha256 or earlier.withdrawn_for is not None:
            continue
        if earlier.processor_id != review.processor_id:
            name = review.before.settings.processor_name(earlier.processor_id)
            message = tr(
                "This very file is already import {import_id}, from {processor}. Check whose it is.",
                import_id=earlier.id,
                processor=name,
            )
            review.problems.append(Problem(Code.SAME_FILE, message, private=True))
        elif earlier.how.fingerprint == review.fingerprint and _has_more_to_give(review, earlier, imports):
            return False
        elif earlier.how.fingerprint == review.fingerprint and not (replacing and earlier.state != "counted"):
            review.same_as = earlier.id
            return True
        elif not replacing and set(earlier.months) & set(review.months):
            message = tr(
                "This file is already import {import_id}, read another way. Replace that reading, or leave it.",
                import_id=earlier.id,
            )
            review.problems.append(Problem(Code.ALREADY_REPORTED, message))
            return True
    return False


def _has_more_to_give(review: Review, earlier: Import, imports: list[Import]) -> bool:
    """The months that a file only repeated were not stored. They are needed to correct, or after a withdrawal."""
    passed = {batch.entry.month for batch in review.batches} - set(earlier.touched)
    withdrawn = {month for one in imports if one.withdrawn_for is not None for month in one.touched}
    return bool(passed if review.request.mode is Mode.REPLACE else passed & withdrawn)


def _settle_what_it_replaces(review: Review, ledger: Reader) -> bool:
    """False where the officer has yet to say."""
    entries, request = review.before.entries, review.request
    reported = {sender: review.months_of(sender) for sender in review.senders}
    if request.corrects:
        review.replaces = ledger.entries_behind(request.corrects)
        gone = {entry.id for entry in review.replaces}
        had = {
            (entry.processor_id, entry.month)
            for entry in review.replaces
            if entry.import_id == request.corrects and entry.declared
        }
        entries = tuple(entry for entry in entries if entry.id not in gone)
        reported = {sender: [m for m in months if (sender, m) not in had] for sender, months in reported.items()}
    if request.mode is Mode.REPLACE:
        stated = request.months or review.reading.declaration.months
        if not stated and (at_risk := months_lost_to_strays(review.batches, entries)):
            message = tr(
                "A few landings would replace the whole return for {months}. Say which months this file reports.",
                months=month_list(at_risk),
            )
            review.problems.append(Problem(Code.WRONG_MONTH, message))
            return False
        live = ledger.entries(replaced_too=True)
        found = (entry for sender, months in reported.items() for entry in replaced(entries, live, months, sender))
        review.replaces = list(dict.fromkeys((*review.replaces, *found)))
    elif request.mode is None:
        return _is_a_first_return(review, reported, entries, ledger)
    return True


def _is_a_first_return(
    review: Review, reported: dict[int | None, list[Month]], entries: Sequence[Entry], ledger: Reader
) -> bool:
    taken = [entry for sender, months in reported.items() for entry in already_reporting(entries, months, sender)]
    if taken and not is_year_to_date(review, taken, ledger):
        names = listed(sorted({review.before.settings.processor_name(entry.processor_id) for entry in taken}))
        message = tr(
            "There is already a return for {months} from {names}. Say whether this file replaces it (a "
            "correction) or adds to it (a further instalment).",
            months=month_list(list({entry.month for entry in taken})),
            names=names,
        )
        review.problems.append(Problem(Code.ALREADY_REPORTED, message))
        return False
    return True


def _settle_totals(review: Review, kept: list[Entry], ledger: Reader, inquiry: Inquiry) -> list[Entry]:
    """The entries that are still kept after it."""
    found = settle_totals(review.batches, kept, inquiry)
    stays_outside = {(batch.entry.sheet, batch.entry.row) for batch in found.batches if not batch.entry.declared}
    totals = {(batch.entry.sheet, batch.entry.row) for batch in review.batches if batch.entry.row} - stays_outside
    review.problems = [
        p for p in review.problems if p.code is not Code.OUTSIDE_MONTHS or (p.sheet, p.row) not in totals
    ]
    same = {(entry.month, entry.processor_id) for entry in found.unchanged}
    passed = [batch for batch in review.batches if (batch.entry.month, batch.entry.processor_id) in same]
    _pass_over(review, passed, ledger)
    review.batches, review.changes = found.batches, found.changes
    if found.unchanged and not found.batches and not review.replaces and not review.blocking:
        review.same_as = found.unchanged[-1].import_id
    if found.replaces:
        live = ledger.entries(replaced_too=True)
        earlier = (entry for old in found.replaces for entry in already_reporting(live, [old.month], old.processor_id))
        review.replaces = list(dict.fromkeys((*review.replaces, *earlier)))
    return [entry for entry in kept if entry not in found.replaces]


def _settle_trips(review: Review, old: list[Entry], kept: list[Entry], ledger: Reader, inquiry: Inquiry) -> None:
    before, months = review.before, [entry.month for entry in (*old, *(batch.entry for batch in review.batches))]
    first, last = min(months) - HISTORY_MONTHS, max(months) + 1
    nearby = ledger.landings(entry for entry in kept if first <= entry.month <= last)
    aliases = before.settings.vessel_aliases()
    own = [Landing(trip, batch.entry.processor_id, NEW) for batch in review.batches for trip in batch.trips]
    replaced_landings = ledger.landings(old)
    resent = settle_trips(own, nearby, replaced_landings, aliases, inquiry)
    review.replaced_trips = {id(landing.trip): landing.replaces for landing in resent.landings if landing.replaces}
    if review.request.mode is None:
        review.problems += late_trips(review.batches, kept, resent)
    unchanged = _settle_unchanged(review, resent, kept, ledger, inquiry)
    new = [batch.entry for batch in review.batches]
    stored = {id(trip) for batch in review.batches for trip in batch.trips}
    landings = nearby + [landing for landing in resent.landings if id(landing.trip) in stored]
    again = repeats(landings, aliases)
    elsewhere = [repeat for repeat in before.repeats if not first <= repeat.landing.trip.month <= last]
    review.after = replace(before, entries=(*kept, *new), repeats=(*elsewhere, *again))
    if old:
        _show_corrections(review, old, replaced_landings, inquiry)
    review.changes += resent.changes
    _check_trips(review, landings, again, unchanged, _vessels_seen(review, ledger))


def _vessels_seen(review: Review, ledger: Reader) -> list[str]:
    """They stand in for a register, once the sender has trips on file."""
    before, senders = review.before, review.senders
    own_history = any(entry.processor_id in senders and not entry.row for entry in before.entries)
    return ledger.vessel_names(before.entries) if own_history and not before.settings.vessels else []


def _check_trips(
    review: Review, landings: list[Landing], again: list[Repeat], unchanged: set[int], seen: list[str]
) -> None:
    settings = review.before.settings
    # An unchanged trip is left to its twin on file, which a new trip is still checked against.
    checked = [landing for landing in landings if id(landing.trip) not in unchanged]
    twice = repeats(checked, settings.vessel_aliases()) if len(checked) < len(landings) else again
    review.problems += [*repeated(twice, settings), *overlaps(checked, twice, settings)]
    fresh = [trip for trip in review.reading.trips if id(trip) not in unchanged]
    review.problems += implausible(review, fresh, landings, seen)


def _pass_over(review: Review, batches: Sequence[Batch], ledger: Reader) -> None:
    """Drops what was said of months that are on file as they are."""
    rows = {(batch.entry.sheet, batch.entry.row) for batch in batches if batch.entry.row}
    rows |= {(part.sheet, part.row) for batch in batches for part in batch.parts}
    firsts = rows | {(batch.trips[0].sheet, batch.trips[0].row) for batch in batches if batch.trips}
    review.problems = [
        problem
        for problem in without_old_news(review, rows, ledger)
        if problem.code not in (Code.OUTSIDE_MONTHS, Code.PART_MONTH) or (problem.sheet, problem.row) not in firsts
    ]


def _settle_unchanged(review: Review, resent: Resent, kept: list[Entry], ledger: Reader, inquiry: Inquiry) -> set[int]:
    """Tells of the unchanged trips in one sentence, and gives their id(). A few that stray in are each warned of."""
    old_months = [batch for batch in review.batches if batch.trips and is_reported(batch, kept)]
    is_of_several = len({batch.entry.month for batch in review.batches}) > 1
    if len(resent.unchanged) <= (0 if old_months and is_of_several else MOST_LISTED):
        return set()
    trips = [landing.trip for landing in resent.landings if id(landing.trip) in resent.unchanged]
    changed = len(resent.changes)
    inquiry.notes.append(repeats_sentence(trips, len(resent.landings) - len(trips) - changed, changed))
    rows = {(trip.sheet, trip.row) for trip in trips} | {(p.sheet, p.row) for trip in trips for p in trip.parts}
    review.problems = without_old_news(review, rows, ledger)
    same = [batch for batch in old_months if resent.unchanged.issuperset(map(id, batch.trips))]
    _pass_over(review, same, ledger)
    if review.request.mode is None:
        _leave_unstored(review, same, kept, inquiry)
    return resent.unchanged


def _leave_unstored(review: Review, same: list[Batch], kept: list[Entry], inquiry: Inquiry) -> None:
    """Only unchanged months. One with anything new is stored whole, to stay whole if the earlier file is withdrawn."""
    left = set(map(id, same))
    if rest := [batch for batch in review.batches if id(batch) not in left]:
        review.batches = rest
    elif not (review.replaces or review.blocking or inquiry.problems):
        review.same_as = max(entry.import_id for entry in kept if is_reported(same[-1], [entry]))


def _show_corrections(review: Review, old: list[Entry], landings: list[Landing], inquiry: Inquiry) -> None:
    aliases, months = review.before.settings.vessel_aliases(), {entry.month for entry in old}
    # A month that was sent twice holds its trips twice, and counts them once.
    copies = [r for r in repeats(landings, aliases) if r.same_catch and r.landing.processor_id == r.first.processor_id]
    uncounted = {repeat.landing.id for repeat in copies}
    old_trips = [landing.trip for landing in landings if landing.id not in uncounted]
    trips = [
        trip for batch in review.batches if batch.entry.declared or batch.entry.month in months for trip in batch.trips
    ]
    was, new = [*old, *map(deduction, copies)], [batch.entry for batch in review.batches]
    review.changes += [*total_changes(was, new), *trip_changes(old_trips, trips, aliases)]
    removed = sum(change.kind == "removed" for change in review.changes)
    if removed > max(1, len(trips)):
        message = tr(
            "As a correction, this file removes {removed:,} of the {count:,} trips on file. If it holds "
            "only the trips to be changed, take it as an instalment.",
            removed=removed,
            count=len(old_trips),
        )
        inquiry.warn(Problem(Code.CHANGED, message))
