"""Takes returns into the ledger, and out of it again."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from assessment_core.language import tr
from assessment_core.progress import Progress, Report, unreported
from hcr_desk.desk.effects import Effect, effects_between
from hcr_desk.desk.intake.recognition import headers_of
from hcr_desk.fishery.clashes import clashes
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Entry, Waiver
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.records import HowRead
from hcr_desk.ledger.store import Store
from hcr_desk.returns.habits import habits_after
from hcr_desk.returns.layout_file import layout_sentences
from hcr_desk.returns.mends import Mend
from hcr_desk.returns.model.options import Habits, Options
from hcr_desk.returns.model.rows import State
from hcr_desk.sheets.problems import Code

if TYPE_CHECKING:
    from hcr_desk.desk.intake.submission import Review


class _Rehearsal(Exception):
    """Ends a transaction without saving it."""


def accept(store: Store, review: "Review", progress: Report = unreported) -> int:
    """Stores a reviewed return with its warnings, and gives the import's number."""
    if review.blocking:
        raise Refusal("\n".join(problem.sentence(review.upload.name) for problem in review.blocking))
    if review.same_as:
        return review.same_as
    reading, upload, request = review.reading, review.upload, review.request
    with store.writing() as ledger:
        if ledger.as_of != review.revision:
            raise Refusal(tr("The fishery file changed while this return was being checked. Check it again."))
        earlier = next(
            (entry.how for entry in ledger.imports() if entry.id == request.corrects), HowRead(options=Options())
        )
        ledger.record("correction" if review.replaces or review.changes else "import", _summary(review, earlier.mends))
        habits = ledger.habits(review.processor_id)
        layout = habits if request.typed_from else habits_after(reading, request.habits or habits)
        how = HowRead(
            options=reading.options,
            notes=tuple(reading.notes),
            fingerprint=review.fingerprint,
            layout=layout,
            set_aside=sum(row.state is State.ASIDE for row in reading.rows),
            mends=tuple(review.mends),
            typed_from=request.typed_from,
            each_processor=request.each_processor,
            months=request.months,
            headers=headers_of(reading),
        )
        key = ledger.add_import(review.processor_id, how, review.replaces, upload.name, upload.content, review.problems)
        for batch in review.batches:
            progress(Progress(tr("Storing {month}", month=batch.entry.month.name)))
            first = ledger.add_entry(key, batch.entry, batch.trips, batch.parts)
            for trip_id, trip in enumerate(batch.trips, first) if review.replaced_trips else ():
                ledger.add_trip_changes(trip_id, review.replaced_trips.get(id(trip), ()))
        ledger.seal(key)
        # Mending an old file must not bring back the answers of its day.
        if not request.typed_from and (earlier.layout is None or layout.lasting() != earlier.layout.lasting()):
            ledger.put_habits(review.processor_id, habits_after(reading, habits))
    return key


def _summary(review: "Review", earlier_mends: Sequence[Mend]) -> str:
    warnings = sum(not problem.blocks for problem in review.problems)
    parts = [
        tr(
            "{file} from {processor} for {months}",
            file=review.upload.name,
            processor=review.processor_name,
            months=review.coverage,
        ),
        tr("warnings accepted: {count}", count=warnings),
        tr("faults left out: {count}", count=len(review.problems) - warnings),
    ]
    if aside := [row.catch_kg for row in review.reading.rows if row.state is State.ASIDE]:
        parts.append(
            tr("set aside: {rows}, {kg:,.0f} kg", rows=counted(len(aside), "row"), kg=sum(kg for kg in aside if kg > 0))
        )
    if said := layout_sentences(Habits().overlaid(review.reading.options)):
        parts.append(tr("said: {layout}", layout=" ".join(said)))
    if review.request.typed_from:
        parts.append(tr("typed in from: {source}", source=review.request.typed_from))
    parts += [tr("mended: {mend}", mend=mend) for mend in review.mends if mend not in earlier_mends]
    parts += [tr("mend withdrawn: {mend}", mend=mend) for mend in earlier_mends if mend not in review.mends]
    return "; ".join(parts)


def layout_of(store: Store, processor_name: str | None) -> Habits:
    with store.reading() as ledger:
        return ledger.habits(None if processor_name is None else ledger.settings().processor(processor_name).id)


def forget_layout(store: Store, processor_name: str | None) -> None:
    """The next file is read as if it were the first. Stored imports stay as they were read."""
    with store.writing() as ledger:
        key = None if processor_name is None else ledger.settings().processor(processor_name).id
        summary = tr("Forgot the layout of {processor}", processor=ledger.settings().processor_name(key))
        ledger.record("settings", summary)
        ledger.put_habits(key, Habits())


def nil_caution(store: Store, month: Month) -> str:
    if month.first_day <= store.today <= month.last_day:
        return tr(
            "{month} has not ended. Unless it is withdrawn, a nil return will stand for all of it.", month=month.name
        )
    return ""


def declare_nil(store: Store, month: Month, processor_name: str) -> bool:
    """Returns False where the nil return was already on file."""
    with store.writing() as ledger:
        processor = ledger.settings().processor(processor_name)
        if month.first_day > store.today:
            raise Refusal(tr("{month} has not begun, so it cannot be declared nil.", month=month.name))
        own = [e for e in ledger.entries() if e.month == month and e.processor_id == processor.id and e.declared]
        if landed := next((entry for entry in own if entry.catch_kg or entry.effort_days), None):
            message = tr(
                "{processor} has reported landings for {month} (import {import_id}). Withdraw that import "
                "first if it is wrong.",
                processor=processor.name,
                month=month.name,
                import_id=landed.import_id,
            )
            raise Refusal(message)
        if any(entry.nil for entry in own):
            return False
        ledger.record("nil", tr("{processor} for {month}", processor=processor.name, month=month))
        key = ledger.add_import(processor.id, HowRead(options=Options()))
        ledger.add_entry(key, Entry(month=month, nil=True, trips=0))
        ledger.seal(key)
    return True


def waive(store: Store, month: Month, processor_name: str, reason: str) -> None:
    """Goes on without a missing return. The month is provisional until the return comes."""
    if not reason.strip():
        raise Refusal(tr("Give a reason for going on without the return."))
    with store.writing() as ledger:
        standing = ledger.standing(store.today)
        processor, tally = standing.settings.processor(processor_name), standing.tally_of(month)
        if not tally.ended:
            raise Refusal(tr("{month} has not ended.", month=month.name))
        if processor.name not in tally.missing or not standing.tallies or month < min(standing.tallies):
            message = tr(
                "The index is not waiting for a return from {processor} for {month}.",
                processor=processor.name,
                month=month.name,
            )
            raise Refusal(message)
        summary = tr("{processor} for {month}: {reason}", processor=processor.name, month=month, reason=reason.strip())
        ledger.record("waiver", summary)
        ledger.add_waiver(Waiver(month, processor.id, reason.strip()))


def withdraw(store: Store, import_id: int, reason: str, *, dry_run: bool = False) -> list[Effect]:
    """Stops counting an import; whatever it replaced counts again, unless that would count twice. It stays on file."""
    if not reason.strip():
        raise Refusal(tr("Give a reason for withdrawing the import."))
    try:
        with replace(store, automatic_backups=store.automatic_backups and not dry_run).writing() as ledger:
            found = next((entry for entry in ledger.imports() if entry.id == import_id), None)
            if found is None:
                raise Refusal(tr("Import {import_id} does not exist.", import_id=import_id))
            if found.withdrawn_for is not None:
                raise Refusal(tr("Import {import_id} is already withdrawn.", import_id=import_id))
            before, file = ledger.standing(store.today), found.file_name or tr("nil return")
            summary = tr("Import {import_id} ({file}): {reason}", import_id=import_id, file=file, reason=reason.strip())
            ledger.record("withdrawal", summary)
            ledger.add_withdrawal(import_id, reason.strip())
            for clash in set(clashes(ledger.entries())) - set(clashes(before.entries)):
                ledger.hold_back(clash.earlier, clash.later.import_id)
            after = ledger.standing(store.today)
            _require_no_revived_trip(before, after)
            _require_no_revived_total(before, after, ledger)
            effects = effects_between(before, after)
            if dry_run:
                raise _Rehearsal
    except _Rehearsal:
        pass
    return effects


def _require_no_revived_trip(before: Standing, after: Standing) -> None:
    """An old weight must not come back beside a later one for the same trip."""
    counted_imports = {(entry.import_id, entry.month) for entry in before.entries}
    for repeat in (repeat for repeat in after.repeats if not repeat.same_catch):
        pair = repeat.landing, repeat.first
        revived = [one for one in pair if (one.import_id, one.trip.month) not in counted_imports]
        if len(revived) == 1 and repeat.landing.processor_id == repeat.first.processor_id:
            old, later = sorted(one.import_id for one in pair)
            message = tr(
                "The trip of {vessel} that ended on {day} would count twice: import {old} would come back "
                "beside import {later}. Withdraw one of those first.",
                vessel=repeat.first.trip.vessel,
                day=day_name(repeat.first.trip.returned),
                old=old,
                later=later,
            )
            raise Refusal(message)


def _require_no_revived_total(before: Standing, after: Standing, ledger: Reader) -> None:
    """A total cannot be searched for repeats. Only what the officer accepted as a further landing may join one."""
    for old in set(after.entries) - set(before.entries):
        for later in (e for e in after.entries if e.month == old.month and e.import_id > old.import_id):
            may_repeat = (old.row or later.row) and old.catch_kg and later.catch_kg
            if (
                may_repeat
                and old.processor_id == later.processor_id
                and not any(problem.code is Code.ADDED_TO_TOTAL for problem in ledger.problems(later.import_id))
            ):
                raise Refusal(
                    tr(
                        "Landings of {month} could count twice: import {old} would come back beside import {later}. "
                        "Withdraw one of those first.",
                        month=old.month.name,
                        old=old.import_id,
                        later=later.import_id,
                    )
                )
