"""Gathers the values for each workbook and report."""

from dataclasses import replace

from assessment_core.language import current_speech, tr
from hcr_desk.desk.intake.review import review_return
from hcr_desk.desk.intake.submission import Review
from hcr_desk.desk.overview import books_in, books_of, overview_in, overview_of
from hcr_desk.desk.records import catch_rates, records_in
from hcr_desk.desk.settings.history import changes_in
from hcr_desk.desk.settings.setup import settings_of
from hcr_desk.desk.tracks.checking import checks_of_year
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.audit import month_audits
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language, Settings
from hcr_desk.ledger.records import Import
from hcr_desk.ledger.store import Store
from hcr_desk.reports.annual_review import annual_review_pdf
from hcr_desk.reports.effort_report import effort_report_pdf
from hcr_desk.reports.workbooks.fao import fao_workbook
from hcr_desk.reports.workbooks.owner_statement import owner_statement_workbook
from hcr_desk.reports.workbooks.query import query_workbook
from hcr_desk.reports.workbooks.record import trail_workbook
from hcr_desk.reports.workbooks.return_form import return_form
from hcr_desk.reports.workbooks.statement import statement_workbook
from hcr_desk.reports.workbooks.tracking import tracking_workbook
from hcr_desk.translation import spoken_in


def form(store: Store, processor_name: str, month: Month, language: Language | None = None) -> bytes:
    with store.reading() as ledger:
        settings = ledger.settings()
        processor = settings.processor(processor_name)
        recent = [e for e in ledger.entries() if e.processor_id == processor.id and e.month >= month - 12]
        seen = ledger.vessel_names(recent)
    keys = set(map(name_key, seen))
    registered = {key for vessel in settings.vessels for key in vessel.keys}
    active = [vessel for vessel in settings.vessels if vessel.is_active(month)]
    company = {name_key(settings.company_of(processor))} - {""}
    own = [vessel.name for vessel in active if vessel.keys & keys or name_key(vessel.company) in company]
    own += [name for name in seen if name_key(name) not in registered]
    vessels = sorted(own or (vessel.name for vessel in active), key=name_key)
    return return_form(settings.letterhead, processor.name, month, vessels, language or settings.letterhead.language)


def query(store: Store, review: Review, language: Language | None = None) -> bytes:
    if not review.upload.sheets:
        raise Refusal(tr("{file} cannot be read, so there are no rows to query.", file=review.upload.name))
    processor = "" if review.processor_id is None else review.processor_name
    months = review.request.months or review.reading.declaration.months
    language = language or review.before.settings.letterhead.language
    is_in_another_language = current_speech().code != language
    with spoken_in(language):
        if is_in_another_language:  # a problem is put into words as it is found
            review = review_return(store, review.upload, review.request)
        return query_workbook(review.reading, review.problems, review.upload.name, processor, months, language)


def other_owners(settings: Settings, month: Month) -> list[str]:
    """The companies with a vessel or a share in the month that get no statement as a processor."""
    plants = {name_key(settings.company_of(one)) for one in settings.processors if one.is_active(month)}
    vessels = (vessel for vessel in settings.vessels if vessel.is_active(month))
    owners = {name_key(one.owner_on(day)[0]) for one in vessels for day in (month.first_day, month.last_day)}
    owners |= {name_key(share.holder) for share in settings.allocation.shares}
    plants |= {key for one in settings.processors for key in one.keys}
    return [name for name in settings.companies() if name_key(name) in owners - plants]


def owner_statement(store: Store, name: str, month: Month, language: Language | None = None) -> bytes:
    view = overview_of(store)
    books = books_of(store, view, [month, Month.of(store.today)])
    company, language = view.settings.company(name), language or view.settings.letterhead.language
    with spoken_in(language):
        return owner_statement_workbook(books, company, month, language)


def statement(store: Store, name: str, month: Month, language: Language | None = None) -> bytes:
    """The month's statement for the processor of that name, or else for the vessel-owning company."""
    settings = settings_of(store)
    is_processor = any(name_key(name) in processor.keys for processor in settings.processors)
    is_owner = not is_processor and name_key(name) in map(name_key, settings.companies())
    return (owner_statement if is_owner else _processor_statement)(store, name, month, language)


def _processor_statement(store: Store, processor_name: str, month: Month, language: Language | None) -> bytes:
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        processor = view.settings.processor(processor_name)
        records = records_in(ledger, view.standing, lambda other: other == month)
        entries = view.standing.entries_of(month, processor.id)
        counted = {entry.import_id for entry in entries}
        imports = [(entry, ledger.problems(entry.id)) for entry in ledger.imports() if entry.id in counted]
        books = books_in(ledger, view, [month, Month.of(store.today)])
    own = [record for record in records if record.import_id in counted and record.processor == processor.name]
    rows = {(e.import_id, e.sheet, e.row) for e in entries}
    rows |= {(record.import_id, record.trip.sheet, record.trip.row) for record in own}
    imports = [(entry, problems) if entry.processor_id else (_own_part(entry, rows), []) for entry, problems in imports]
    language = language or view.settings.letterhead.language
    with spoken_in(language):
        return statement_workbook(books, processor, month, own, imports, language)


def _own_part(entry: Import, rows: set[tuple[int, str, int | None]]) -> Import:
    """An import of several processors, cut down to what concerns these rows."""
    mends = (mend for mend in entry.how.mends if (entry.id, mend.sheet, mend.row) in rows)
    return replace(entry, how=replace(entry.how, mends=tuple(mends), set_aside=0))


def tracking(store: Store) -> bytes:
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        standing = view.standing
        if not standing.tallies:
            raise Refusal(tr("Nothing has been imported yet, so there is nothing to export."))
        files = {entry.id: entry.file_name for entry in ledger.imports()}
        records = records_in(ledger, standing)
        months = sorted({*standing.tallies, *view.latest_notices})
        books = books_in(ledger, view, months)
    return tracking_workbook(standing, records, files, [account_of(books, month) for month in months])


def effort_report(store: Store, month: Month, language: Language | None = None) -> bytes:
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        if month not in view.standing.tallies:
            raise Refusal(tr("Nothing has been reported for {month}.", month=month.name))
        records = records_in(ledger, view.standing, lambda other: other == month)
        books = books_in(ledger, view, [month])
    return effort_report_pdf(books, month, records, language or view.settings.letterhead.language)


def annual_review(store: Store, year: int, language: Language | None = None) -> bytes:
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        if not any(month.year == year for month in view.standing.tallies):
            raise Refusal(tr("Nothing has been reported for {year}.", year=year))
        books = books_in(ledger, view, Month(year, 1).through(Month(year, 12)))
        imports = [entry for entry in ledger.imports() if any(month.year == year for month in entry.months)]
        audits = month_audits(books, books.months, ledger.calendars())
        checks = checks_of_year(ledger, view, year)
    language, rates = language or view.settings.letterhead.language, catch_rates(store, year)
    return annual_review_pdf(books, audits, set(view.outdated), year, imports, rates, language, checks)


def audit_trail(store: Store) -> bytes:
    with store.reading() as ledger:
        changes = [(key, one.what, one.was, one.becomes) for key, found in changes_in(ledger).items() for one in found]
        return trail_workbook(list(ledger.events()), changes)


def fao_sheet(store: Store, year: int) -> bytes:
    with store.reading() as ledger:
        standing = ledger.standing(store.today)
    if not any(month.year == year for month in standing.tallies):
        raise Refusal(tr("Nothing has been reported for {year}.", year=year))
    if not (country := standing.settings.letterhead.country):
        raise Refusal(tr("The sheet needs a flag state. Set it in the window, under Settings, Letterhead."))
    return fao_workbook(standing, year, country)
