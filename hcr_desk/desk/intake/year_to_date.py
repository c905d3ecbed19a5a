"""A file that holds the year so far: how it is known, and what need not be taken or said again."""

from collections.abc import Iterator, Sequence

from assessment_core.language import tr
from hcr_desk.desk.effects import trip_words
from hcr_desk.desk.intake.coverage import Batch, already_reporting
from hcr_desk.desk.intake.resending import Resent, by_month_and_sender, have_same_sums
from hcr_desk.desk.intake.submission import Review
from hcr_desk.fishery.months import month_list
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Trip, has_same_catch
from hcr_desk.ledger.reader import Reader
from hcr_desk.sheets.problems import Code, Problem


def is_year_to_date(review: Review, entries: Sequence[Entry], ledger: Reader) -> bool:
    """Whether the file repeats each of its months that `entries` report. It is then no correction or instalment.

    With no new month, a file that leaves trips out is more likely a correction, and so is a file of one month.
    """
    if review.request.corrects and any(entry.import_id > review.request.corrects for entry in entries):
        return False  # mending an old file must not undo a later one
    groups = by_month_and_sender(batch for batch in review.batches if batch.entry.declared)
    if len({month for month, _ in groups}) < 2:
        return False
    on_file = {key: old for key in groups if (old := already_reporting(entries, [key[0]], key[1]))}
    has_unchanged = False
    for key, old in on_file.items():
        is_repeated, is_same = _compare(groups[key], old, review, ledger, has_new_month=len(on_file) < len(groups))
        if not is_repeated:
            return False
        has_unchanged |= is_same
    return has_unchanged


def _compare(
    batches: Sequence[Batch], old: Sequence[Entry], review: Review, ledger: Reader, *, has_new_month: bool
) -> tuple[bool, bool]:
    """Whether one month of the file repeats what is on file, and whether any of it is unchanged."""
    first, trips = batches[0].entry, batches[0].trips
    if any(entry.processor_id != first.processor_id for entry in old):
        return False, False
    if first.row:
        is_same = have_same_sums(batches, old)
        return is_same or all(entry.row for entry in old), is_same
    if any(entry.row for entry in old):
        return False, False
    aliases, landings = review.before.settings.vessel_aliases(), ledger.landings(old)
    changed = {key for landing in landings for key in landing.replaces}
    stored = {landing.trip.voyage(aliases): landing.trip for landing in landings if landing.id not in changed}
    pairs = {voyage: (stored[voyage], trip) for trip in trips if (voyage := trip.voyage(aliases)) in stored}
    may_lack = len(pairs) if has_new_month else 0
    return bool(pairs) and len(stored) - len(pairs) <= may_lack, any(has_same_catch(*pair) for pair in pairs.values())


def is_reported(batch: Batch, entries: Sequence[Entry]) -> bool:
    new = batch.entry
    return any(old.declared and (old.month, old.processor_id) == (new.month, new.processor_id) for old in entries)


def late_trips(batches: Sequence[Batch], kept: Sequence[Entry], resent: Resent) -> Iterator[Problem]:
    """Nobody has called the file an instalment, so what it adds to a reported month must be seen."""
    known = resent.unchanged | {id(landing.trip) for landing in resent.landings if landing.replaces}
    for batch in (batch for batch in batches if batch.entry.declared and is_reported(batch, kept)):
        if late := [trip for trip in batch.trips if id(trip) not in known]:
            message = tr(
                "{month} is already reported. This file adds {trips} to it: {names}.",
                month=batch.entry.month.name,
                trips=counted(len(late), "trip"),
                names=listed((f"{trip.vessel}, {trip_words(trip)}" for trip in late), 3),
            )
            yield Problem(Code.CHANGED, message, late[0].sheet, late[0].row)


def repeats_sentence(unchanged: Sequence[Trip], new: int, changed: int) -> str:
    return tr(
        "Already on file and unchanged: {trips} of {months}; new: {new:,}; changed: {changed:,}.",
        trips=counted(len(unchanged), "trip"),
        months=month_list(list({trip.month for trip in unchanged})),
        new=new,
        changed=changed,
    )
