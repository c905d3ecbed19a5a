"""How a return was read, as marks on its sheet."""

from PySide6.QtWidgets import QWidget

from hcr_desk.desk.submission import Review
from hcr_desk.returns.figures import Figures
from hcr_desk.returns.options import Role
from hcr_desk.returns.rows import State
from hcr_desk.returns.tables import Table
from hcr_desk.sheets.grid import Sheet, spot_of
from hcr_desk.ui.kit.sheet_view import Marks, tint
from hcr_desk.ui.kit.widgets import label, row

ROLES = {
    Role.IGNORE: "Not used",
    Role.VESSEL: "Vessel",
    Role.TRIP: "Trip number",
    Role.DEPARTURE: "Departure",
    Role.RETURN: "Return",
    Role.DATES: "Both dates",
    Role.DAY: "Date of a day trip",
    Role.DEPARTURE_MONTH: "Month of departure",
    Role.DEPARTURE_YEAR: "Year of departure",
    Role.RETURN_MONTH: "Month of return",
    Role.RETURN_YEAR: "Year of return",
    Role.CATCH: "Catch",
    Role.CORRECTED_CATCH: "Corrected catch",
    Role.DEDUCTION: "Taken off the catch",
    Role.BOXES: "Boxes",
    Role.BOX_WEIGHT: "Weight of a box",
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


TONES = {State.COUNTED: "good", State.TOTAL: "accent", State.ASIDE: "muted", State.DOUBT: "caution"}


def marks_of(review: Review, figures: Figures, sheet: Sheet) -> Marks:
    reading = review.reading
    tables = [table for table in reading.tables if table.sheet is sheet]
    titles: dict[int, str] = {}
    for table in sorted(tables, key=lambda table: len(table.rows)):
        titles |= _titles(table)

    def state(row: int, at: int) -> tuple[str, str]:
        found = figures.states.get((sheet.name, row, at))
        return (TONES[found], found.value.capitalize()) if found else ("", "")

    return Marks(
        titles=titles,
        header_rows={row for table in tables for row in range(table.header.first_row, table.header.last_row + 1)},
        muted_rows={row - 1 for name, row in reading.passed_over if name == sheet.name},
        state=state,
        edited={spot for mend in review.mends if mend.sheet == sheet.name and (spot := spot_of(mend.cell))},
        is_read=any(not table.lacks for table in tables),
    )


def _titles(table: Table) -> dict[int, str]:
    return {
        column.index: column.label.grade if column.role is Role.GRADE_WEIGHT else ROLES[column.role or Role.IGNORE]
        for column in table.own_columns()
        if column.index not in table.sources
    }


class Legend(QWidget):
    """The four colours, with what each adds up to."""

    def __init__(self) -> None:
        super().__init__()
        self._labels = {state: label(wrap=False) for state in State}
        self.setLayout(row(*self._labels.values(), None))

    def show_figures(self, figures: Figures | None) -> None:
        self.setVisible(bool(figures and figures.states))
        for share in figures.shares if figures else ():
            self._labels[share.state].setText(str(share))
            self._labels[share.state].setStyleSheet(f"background: {tint(TONES[share.state])}; padding: 3px 8px")
