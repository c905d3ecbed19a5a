"""A sheet of trips, each with its origin and what it adds to its month."""

from collections.abc import Sequence

from hcr_desk.fishery.register import whole_fleet
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.trips import Record
from hcr_desk.reports.workbooks.cells import DATE, DECIMAL, MONTH, Book
from hcr_desk.reports.workbooks.long_sheets import Formula
from hcr_desk.translation import spoken_in

_COLUMNS = {
    "Processor": 28, "Vessel": 24, "Trip number": 10, "Departure": 13, "Return": 13, "Catch (kg)": 12,
    "Days count (1/0)": 11, "Catch counts (1/0)": 12, "Month": 11, "Days counted": 10, "Catch counted (kg)": 13,
    "Catch with effort (kg)": 13, "Import": 8, "File": 36, "Sheet": 14, "Row": 8,
}  # fmt: skip
MONTH_COLUMN, DAYS_COLUMN, CATCH_COLUMN, RATE_CATCH_COLUMN = "IJKL"
_FORMATS = ("", "", "", DATE, DATE, DECIMAL, "", "", MONTH, "", DECIMAL, DECIMAL, "", "", "", "")


def add_trips(book: Book, records: Sequence[Record], *, live: bool) -> None:
    tab = book.sheet("Trips", list(_COLUMNS.values()), "A2")
    tab.header(*_COLUMNS)
    tab.sheet.auto_filter.ref = f"A1:P{len(records) + 1}"
    book.finish(tab, (_cells(record, row, live=live) for row, record in enumerate(records, 2)), _FORMATS)


def _cells(record: Record, row: int, *, live: bool) -> Sequence[object]:
    trip, repeat = record.trip, record.repeat
    processor = whole_fleet() if record.is_whole_fleets else record.processor
    derived: Sequence[object] = (
        (
            Formula(f"DATE(YEAR(E{row}),MONTH(E{row}),1)"),
            Formula(f'IF(D{row}="",0,(E{row}-D{row}+1)*G{row})'),
            Formula(f"F{row}*H{row}"),
            Formula(f'IF(D{row}="",0,K{row})'),
        )
        if live
        else (trip.month.first_day, record.counted_days, record.counted_kg, record.counted_kg if trip.departed else 0)
    )
    return (
        *(processor, trip.vessel, trip.reference, trip.departed, trip.returned, trip.catch_kg),
        *(int(not repeat), int(not (repeat and repeat.same_catch)), *derived),
        *(record.import_id, record.file_name, trip.sheet, trip.row),
    )


def trips_workbook(records: Sequence[Record]) -> bytes:
    with spoken_in(Language.ENGLISH):
        book = Book()
        add_trips(book, records, live=False)
        return book.to_bytes()
