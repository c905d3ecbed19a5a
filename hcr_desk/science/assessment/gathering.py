"""Gathers an assessment's data from a fishery file, a workbook or a folder of CSV files."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from assessment_core.language import tr
from assessment_core.size_model import (
    AnnualCatch,
    DataError,
    GradeCatch,
    MonthCatch,
    Sample,
    SizeData,
    SizeSettings,
    TripCatch,
)
from hcr_desk.desk.records import records_in
from hcr_desk.desk.settings.setup import settings_of
from hcr_desk.desk.uploads import Upload, load
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.files import is_database
from hcr_desk.ledger.store import Store
from hcr_desk.science.assessment.settings_file import settings_in
from hcr_desk.science.assessment.tables import Artisanal, Row, read_assessment
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.problems import Problem


def refuse_faults(found: Iterable[tuple[Upload, Sequence[Problem]]]) -> None:
    faults = [p.sentence(upload.name) for upload, problems in found for p in (*upload.problems, *problems) if p.blocks]
    if faults:
        raise Refusal("\n".join(faults))


def _rows_of(uploads: Iterable[Upload]) -> list[Row]:
    read = [(upload, *read_assessment(upload.sheets)) for upload in uploads]
    refuse_faults((upload, problems) for upload, _, problems in read)
    return [row for _, rows, _ in read for row in rows]


def _joined(rows: Sequence[Row], trips: Sequence[TripCatch] = ()) -> SizeData:
    artisanal = {row.month: row.catch_kg for row in rows if isinstance(row, Artisanal)}
    monthly = [
        replace(row, artisanal_kg=artisanal.pop(row.month, row.artisanal_kg))
        for row in rows
        if isinstance(row, MonthCatch)
    ]
    if artisanal:
        raise Refusal(tr("There is an artisanal catch for {month}, but no monthly catch.", month=min(artisanal)))
    return SizeData(
        monthly=tuple(monthly),
        grades=tuple(row for row in rows if isinstance(row, GradeCatch)),
        samples=tuple(row for row in rows if isinstance(row, Sample)),
        annual=tuple(row for row in rows if isinstance(row, AnnualCatch)),
        trips=tuple(trips),
    )


def attach_workbook(store: Store, upload: Upload) -> None:
    """Keeps the workbook in the fishery file, in place of any earlier one."""
    rows = _rows_of([upload])
    with store.writing() as ledger:
        ledger.record("assessment data", tr("{file}, with {rows}", file=upload.name, rows=counted(len(rows), "row")))
        ledger.attach("assessment workbook", upload.name, upload.content)


def _attached_rows(store: Store) -> list[Row]:
    with store.reading() as ledger:
        workbook = ledger.attached("assessment workbook")
    return _rows_of([Upload(*workbook, read_sheets(workbook[1]))] if workbook else [])


def workbook_to_fill(store: Store) -> bytes:
    """A form that holds the rows of the workbook on file, if there is one."""
    from hcr_desk.science.assessment.form import assessment_form

    rows, letterhead = _attached_rows(store), settings_of(store).letterhead
    alone = tuple(row for row in rows if isinstance(row, Artisanal))
    return assessment_form(letterhead.fishery, _joined([row for row in rows if not isinstance(row, Artisanal)]), alone)


def fishery_data(store: Store) -> SizeData:
    """Complete months only: a missing return would look like a fall in the catch."""
    with store.reading() as ledger:
        standing = ledger.standing(store.today)
        stop = next((month for month, tally in standing.tallies.items() if not tally.complete), None)
        months = {month: tally for month, tally in standing.tallies.items() if stop is None or month < stop}
        records = records_in(ledger, standing, months.__contains__, graded=True)
        parts = ledger.total_parts(entry for entry in standing.entries if entry.month in months)
    parts += [(record.trip.month, part) for record in records if record.counted_kg for part in record.trip.parts]
    weights: dict[tuple[str, str], float] = defaultdict(float)
    for month, part in parts:
        if part.grade:
            weights[str(month), part.grade] += part.catch_kg
    for month in {month for month, part in parts if part.grade}:
        rest = months[month].catch_kg - sum(kg for (other, _), kg in weights.items() if other == str(month))
        if rest > 0.001 * months[month].catch_kg:
            weights[str(month), "ungraded"] += rest
    given = _attached_rows(store)
    graded = {month for month, _ in weights}
    for row in given:
        if isinstance(row, GradeCatch) and row.catch_kg is not None and row.month in graded:
            raise Refusal(
                tr(
                    "{month} has weights by grade both in the returns and in the assessment workbook. Keep one.",
                    month=row.month,
                )
            )
    own: list[Row] = [MonthCatch(str(m), t.catch_kg, t.rate_catch_kg, t.effort_days) for m, t in months.items()]
    own += [GradeCatch(month, grade, kg) for (month, grade), kg in sorted(weights.items())]
    shared = {(r.first.import_id, r.first.trip.sheet, r.first.trip.row) for r in standing.repeats if not r.is_replaced}
    trips = [
        TripCatch(str(record.trip.month), record.counted_days, record.counted_kg)
        for record in records
        if record.counted_days and (record.import_id, record.trip.sheet, record.trip.row) not in shared
    ]
    return _joined([*given, *own], trips)


def is_fishery(path: Path) -> bool:
    with suppress(OSError):  # `load` says why a file cannot be opened
        return is_database(path)
    return False


def data_at(path: Path) -> SizeData:
    if path.is_dir():
        if not (files := sorted(file for file in path.iterdir() if file.suffix.lower() in (".csv", ".tsv"))):
            raise Refusal(tr("{path} holds no CSV files.", path=path))
        return _joined(_rows_of(map(load, files)))
    return fishery_data(Store(path)) if is_fishery(path) else _joined(_rows_of([load(path)]))


def settings_at(path: Path | None, q_breaks: Sequence[str] = ()) -> SizeSettings:
    settings = settings_in(path, SizeSettings)
    return replace(settings, q_breaks=tuple(sorted({*settings.q_breaks, *q_breaks})))


def describe(data: SizeData, settings: SizeSettings) -> list[str]:
    """What the data hold, or a refusal that says why they cannot be fitted."""
    from assessment_core.size_model.prepare import prepare

    try:
        prepared = prepare(data, settings)
    except DataError as error:
        raise Refusal(str(error)) from error
    seen = prepared.observed
    held = tr(
        "Catch from {first} to {last} ({months}). Months with effort: {effort}, grades: {grades}, "
        "mean counts: {counts}, samples: {samples}.",
        first=prepared.months[prepared.start],
        last=prepared.months[-1],
        months=counted(len(data.monthly), "month"),
        effort=int((seen.effort > 0).sum()),
        grades=int((seen.graded.catch_kg.sum(axis=1) > 0).sum()),
        counts=int(seen.graded.counted.any(axis=1).sum()),
        samples=sum(len(sampled.months) for sampled in seen.samples),
    )
    return [held, *prepared.notes]
