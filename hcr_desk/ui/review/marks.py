"""How a return was read, as marks on its sheet."""

from hcr_desk.returns.options import Role
from hcr_desk.returns.reading import Reading
from hcr_desk.sheets.grid import Sheet
from hcr_desk.ui.kit.sheet_view import Marks

ROLES = {
    Role.IGNORE: "Not used",
    Role.VESSEL: "Vessel",
    Role.TRIP: "Trip number",
    Role.DEPARTURE: "Departure",
    Role.RETURN: "Return",
    Role.CATCH: "Catch",
    Role.GRADE: "Grade name",
    Role.GRADE_WEIGHT: "One grade",
    Role.YEAR: "Year",
    Role.MONTH: "Month",
    Role.EFFORT: "Days at sea",
    Role.TRIPS: "Number of trips",
    Role.RATE_CATCH: "Catch with effort",
    Role.UNIT: "Unit",
    Role.FORM: "Product form",
    Role.SPECIES: "Species",
    Role.PROCESSOR: "Processor",
}


def marks_of(reading: Reading, sheet: Sheet) -> Marks:
    tables = [table for table in reading.tables if table.sheet is sheet]
    main = max(tables, key=lambda table: len(table.rows), default=None)
    titles = {
        column.index: column.label.grade if column.role is Role.GRADE_WEIGHT else ROLES[column.role or Role.IGNORE]
        for column in (main.header.columns if main else ())
    }
    return Marks(
        titles=titles,
        header_rows={row for table in tables for row in range(table.header.first_row, table.header.last_row + 1)},
        muted_rows={row - 1 for name, row in reading.passed_over if name == sheet.name},
        is_read=any(not table.lacks for table in tables),
    )
