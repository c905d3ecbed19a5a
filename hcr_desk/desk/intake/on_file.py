"""Sets a return that has been read beside what is on file: what it repeats, changes or replaces."""

from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.desk.effects import total_changes, trip_changes
from hcr_desk.desk.intake.coverage import (
    already_reporting,
    coverage_problems,
    double_counts,
    months_lost_to_strays,
    replaced,
)
from hcr_desk.desk.intake.plausibility import implausible
from hcr_desk.desk.intake.resending import settle_totals, settle_trips
from hcr_desk.desk.intake.submission import Mode, Review
from hcr_desk.fishery.months import month_list
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Landing, repeats
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.returns.checks.rates import HISTORY_MONTHS
from hcr_desk.returns.checks.trips import NEW, overlaps, repeated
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
    for earlier in reversed(ledger.imports()):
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
    elif request.mode is None and (
        taken := [entry for sender, months in reported.items() for entry in already_reporting(entries, months, sender)]
    ):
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
    review.batches, review.changes = found.batches, found.changes
    if found.unchanged and not found.batches and not review.replaces and not review.blocking:
        review.same_as = found.unchanged[-1].import_id
    if found.replaces:
        live = ledger.entries(replaced_too=True)
        earlier = (entry for old in found.replaces for entry in already_reporting(live, [old.month], old.processor_id))
        review.replaces = list(dict.fromkeys((*review.replaces, *earlier)))
    return [entry for entry in kept if entry not in found.replaces]


def _settle_trips(review: Review, old: list[Entry], kept: list[Entry], ledger: Reader, inquiry: Inquiry) -> None:
    before, new = review.before, [batch.entry for batch in review.batches]
    first, last = min(entry.month for entry in new + old) - HISTORY_MONTHS, max(entry.month for entry in new + old) + 1
    nearby = ledger.landings(entry for entry in kept if first <= entry.month <= last)
    aliases = before.settings.vessel_aliases()
    own = [Landing(trip, batch.entry.processor_id, NEW) for batch in review.batches for trip in batch.trips]
    replaced_landings = ledger.landings(old)
    resent = settle_trips(own, nearby, replaced_landings, aliases, inquiry)
    review.replaced_trips = {id(landing.trip): landing.replaces for landing in resent.landings if landing.replaces}
    landings = nearby + resent.landings
    again = repeats(landings, aliases)
    elsewhere = [repeat for repeat in before.repeats if not first <= repeat.landing.trip.month <= last]
    review.after = replace(before, entries=(*kept, *new), repeats=(*elsewhere, *again))
    if old:
        old_trips = [landing.trip for landing in replaced_landings]
        months = {entry.month for entry in old}
        trips = [
            trip
            for batch in review.batches
            if batch.entry.declared or batch.entry.month in months
            for trip in batch.trips
        ]
        review.changes += [*total_changes(old, new), *trip_changes(old_trips, trips, aliases)]
        removed = sum(change.kind == "removed" for change in review.changes)
        if removed > max(1, len(trips)):
            message = tr(
                "As a correction, this file removes {removed:,} of the {count:,} trips on file. If it holds "
                "only the trips to be changed, take it as an instalment.",
                removed=removed,
                count=len(old_trips),
            )
            inquiry.warn(Problem(Code.CHANGED, message))
    review.changes += resent.changes
    own_history = any(entry.processor_id in review.senders and not entry.row for entry in kept + old)
    seen = ledger.vessel_names(before.entries) if own_history and not before.settings.vessels else []
    review.problems += [*repeated(again, before.settings), *overlaps(landings, again, before.settings)]
    review.problems += implausible(review, landings, seen)
