"""The rows behind the figures: trips, monthly totals, imports and the audit trail."""

from collections.abc import Callable

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.standardised import YearRate, yearly_rates
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.trips import Record
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.records import Event, Import
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.sheets.problems import Problem


def records_in(
    ledger: Reader, standing: Standing, wanted: Callable[[Month], bool] = lambda _: True, *, graded: bool = False
) -> list[Record]:
    """Every counted trip of the wanted months, with what it adds to the month's totals."""
    files = {entry.id: entry.file_name for entry in ledger.imports()}
    names = {key: standing.settings.processor_name(key) for key in {entry.processor_id for entry in standing.entries}}
    again = {repeat.landing.identity: repeat for repeat in standing.repeats}
    return [
        Record(
            landing.trip,
            names[landing.processor_id],
            landing.import_id,
            files[landing.import_id],
            again.get(landing.identity),
            landing.processor_id is None,
        )
        for landing in ledger.landings((entry for entry in standing.entries if wanted(entry.month)), graded=graded)
    ]


def trip_records(store: Store, wanted: Callable[[Month], bool]) -> list[Record]:
    with store.reading() as ledger:
        return records_in(ledger, ledger.standing(store.today), wanted)


def catch_rates(store: Store, last_year: int) -> list[YearRate]:
    """The nominal and standardised catch rate of each of the ten years to `last_year`."""
    with store.reading() as ledger:
        standing = ledger.standing(store.today)
        records = records_in(ledger, standing, lambda month: last_year - 10 < month.year <= last_year)
    return yearly_rates(records, standing.settings.vessel_aliases())


def imports_of(store: Store) -> list[Import]:
    with store.reading() as ledger:
        return ledger.imports()


def audit_trail(store: Store) -> list[Event]:
    with store.reading() as ledger:
        return list(ledger.events())


def original(store: Store, import_id: int) -> tuple[Import, bytes, list[Problem]]:
    """An import, its file exactly as it came, and the problems recorded with it."""
    with store.reading() as ledger:
        found = next((entry for entry in ledger.imports() if entry.id == import_id), None)
        if found is None:
            raise Refusal(tr("Import {import_id} does not exist.", import_id=import_id))
        if found.sha256 is None:
            raise Refusal(tr("Import {import_id} is a nil return with no file.", import_id=import_id))
        content = ledger.source(found.sha256)
        if sha256_of(content) != found.sha256:
            raise Refusal(
                tr("The stored copy of {file} is damaged. Restore the fishery from a backup.", file=found.file_name)
            )
        return found, content, ledger.problems(import_id)
