"""Reads and checks a return, and works out what taking it would do. Nothing is stored."""

from collections.abc import Iterator
from dataclasses import replace

from assessment_core.language import tr
from assessment_core.progress import Progress, Report, unreported
from hcr_desk.desk.bulk import collector_paused
from hcr_desk.desk.intake.coverage import batches_of
from hcr_desk.desk.intake.on_file import compare_with_file
from hcr_desk.desk.intake.shared_trips import with_shared_dates
from hcr_desk.desk.intake.submission import Request, Review
from hcr_desk.desk.intake.told_before import accepted_habits
from hcr_desk.desk.settings.address_book import processor_at
from hcr_desk.desk.uploads import Upload
from hcr_desk.fishery.months import month_list
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.register import Processor
from hcr_desk.fishery.trips import Landing
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.store import Store
from hcr_desk.returns.checks.sender import only_other_named
from hcr_desk.returns.checks.trips import NEW
from hcr_desk.returns.locate.set_aside import said_about
from hcr_desk.returns.mends import mended
from hcr_desk.returns.model.columns import header_key
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.inquiry import Brief, Inquiry
from hcr_desk.returns.model.options import Habits, Options
from hcr_desk.returns.outcomes import with_outcomes
from hcr_desk.returns.reading import Reading, read_return
from hcr_desk.sheets.grid import quoted
from hcr_desk.sheets.problems import Code, Problem, Severity


@collector_paused()
def review_return(store: Store, upload: Upload, request: Request, progress: Report = unreported) -> Review:
    with store.reading() as ledger:
        before = ledger.standing(store.today)
        processor = None if request.processor is None else before.settings.processor(request.processor)
        processor_id = processor.id if processor else None
        habits, revision = ledger.habits(processor_id), ledger.as_of
    review = Review(upload, request, processor_id, revision, before, before, problems=list(upload.problems))
    if any(problem.blocks for problem in review.problems):
        return review
    sheets, review.mends, faults = mended(upload.sheets, request.mends)
    review.problems += _reversed_answers(habits, request.options)
    sender = processor_at(before.settings, upload.sender)
    if sender and sender != processor and not request.each_processor:
        message = tr(
            "The mail came from the address of {processor}, yet the file is not being taken as its return.",
            processor=sender.name,
        )
        review.problems.append(Problem(Code.ASSUMED, message))
    habits = request.habits or (habits.for_typing() if request.typed_from else habits)
    context = _context(review, processor)

    def read(says: Options) -> Reading:
        return read_return(sheets, request.options.amended(says), habits, context, progress)

    reading = review.reading = with_outcomes(read(Options()), read)
    review.questions = list(reading.questions)
    review.problems += [*faults, *reading.problems, *_against_declaration(reading, request, processor)]
    if not any(problem.code.severity is Severity.STOP for problem in review.problems):
        progress(Progress(tr("Checking against earlier returns")))
        inquiry = Inquiry(Brief(reading.options, Habits(), context))
        with store.reading() as ledger:
            _against_ledger(review, ledger.at(revision), inquiry)
        seen = inquiry.observations()
        questions = [question.spelt_out() for question in seen.questions]
        review.questions += questions
        review.problems += [*(question.problem for question in questions), *seen.problems]
        said = replace(seen, questions=(), problems=())  # its notes, and that its answers are not remembered
        review.reading = replace(review.reading, observations=reading.observations + said)
    review.problems[:0] = _against_names(review, context)
    order = {sheet.name: position for position, sheet in enumerate(upload.sheets)}
    ranks = {severity: rank for rank, severity in enumerate(Severity)}
    review.problems.sort(key=lambda p: (ranks[p.code.severity], order.get(p.sheet, -1), p.row or 0))
    return review


def _reversed_answers(habits: Habits, options: Options) -> Iterator[Problem]:
    for subject, uses in options.rows.items():
        before = said_about(habits, subject)
        if changed := [quoted(value) for value, use in uses.items() if before.get(header_key(value), use) is not use]:
            message = tr(
                "Other files were read with another answer on {values}. They stay so until they are mended.",
                values=listed(changed),
            )
            yield Problem(Code.ASSUMED, message)


def _context(review: Review, sender: Processor | None) -> Context:
    settings = review.before.settings
    return Context(
        today=review.before.today,
        sender=sender.name if sender else "",
        each_processor=review.request.each_processor,
        months=review.request.months,
        processors={key: processor.name for processor in settings.processors for key in processor.keys},
        vessels=frozenset(key for vessel in settings.vessels for key in vessel.keys),
    )


def _against_declaration(reading: Reading, request: Request, processor: Processor | None) -> Iterator[Problem]:
    declared = reading.declaration
    if declared.processor and (processor is None or name_key(declared.processor) not in processor.keys):
        chosen = processor.name if processor else tr("the whole fleet")
        message = tr(
            "This workbook says that it is from {processor}, not {chosen}.", processor=declared.processor, chosen=chosen
        )
        yield Problem(Code.WRONG_PROCESSOR, message)
    if declared.nil and request.months and set(request.months) != set(declared.months):
        message = tr("This nil return is for {months}.", months=month_list(list(declared.months)))
        yield Problem(Code.WRONG_MONTH, message)


def _against_names(review: Review, context: Context) -> Iterator[Problem]:
    """Says that the file names another processor.

    That stops the file if nobody has confirmed the sender, or if a question waits, whose answer would be remembered
    for the wrong plant. Otherwise it is a warning, since the officer has chosen the processor.
    """
    request = review.request
    if not request.typed_from and (other := only_other_named(review.upload.name, review.reading, context)):
        message = tr(
            "This file names {processor}, not {chosen}. Check whose return it is.",
            processor=other,
            chosen=context.sender,
        )
        is_stopped = any(problem.code.severity is Severity.STOP for problem in review.problems)
        yield Problem(Code.WRONG_PROCESSOR if request.is_presumed or is_stopped else Code.ASSUMED, message)


def _against_ledger(review: Review, ledger: Reader, inquiry: Inquiry) -> None:
    reading, request, settings = review.reading, review.request, review.before.settings
    names = {*reading.trips_by, *reading.totals_by} or {""}
    senders = {name: settings.processor(name).id if name else review.processor_id for name in sorted(names)}
    _join_shared_trips(review, senders, ledger, inquiry)
    declared = request.months or reading.declaration.months
    review.batches = batches_of(review.reading, declared if request.reports_months else None, senders)
    compare_with_file(review, ledger, inquiry)
    review.habitual = accepted_habits(review, ledger)


def _join_shared_trips(review: Review, senders: dict[str, int | None], ledger: Reader, inquiry: Inquiry) -> None:
    trips_by = dict(review.reading.trips_by)
    credited = [entry for entry in review.before.entries if entry.processor_id is not None]
    is_shared = len(senders) > 1 or any(entry.processor_id not in senders.values() for entry in credited)
    touched = {trip.month for trip in review.reading.trips} if is_shared else set()
    months = {month + step for month in touched for step in (-1, 0, 1)}
    stored = ledger.landings((entry for entry in credited if entry.month in months), graded=False)
    for name, sender in senders.items():
        if sender is not None and name in trips_by:
            if stored:
                trips_by[name] = with_shared_dates(trips_by[name], sender, stored, review.before.settings, inquiry)
            if len(senders) > 1:
                stored += [Landing(trip, sender, NEW) for trip in trips_by[name]]
    review.reading = replace(review.reading, trips_by=trips_by)
