"""How a return was read, as marks on its sheet."""

from PySide6.QtWidgets import QWidget

from assessment_core.language import Later, tr
from hcr_desk.desk.intake.submission import Review
from hcr_desk.returns.figures import Figures
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.model.rows import State
from hcr_desk.returns.model.tables import Table
from hcr_desk.sheets.grid import Sheet, spot_of
from hcr_desk.ui.kit.sheet_view import Marks, tint
from hcr_desk.ui.kit.widgets import label, row

ROLES = {
    Role.IGNORE: Later("Not used"),
    Role.VESSEL: Later("Vessel"),
    Role.TRIP: Later("Trip number"),
    Role.DEPARTURE: Later("Departure"),
    Role.RETURN: Later("date::Return"),
    Role.DATES: Later("Both dates"),
    Role.DAY: Later("Date of a day trip"),
    Role.DEPARTURE_MONTH: Later("Month of departure"),
    Role.DEPARTURE_YEAR: Later("Year of departure"),
    Role.RETURN_MONTH: Later("Month of return"),
    Role.RETURN_YEAR: Later("Year of return"),
    Role.CATCH: Later("Catch"),
    Role.CORRECTED_CATCH: Later("Corrected catch"),
    Role.DEDUCTION: Later("Taken off the catch"),
    Role.BOXES: Later("Boxes"),
    Role.BOX_WEIGHT: Later("Weight of a box"),
    Role.GRADE: Later("Grade name"),
    Role.GRADE_WEIGHT: Later("One grade"),
    Role.YEAR: Later("Year"),
    Role.MONTH: Later("Month"),
    Role.EFFORT: Later("Days at sea"),
    Role.TRIPS: Later("Number of trips"),
    Role.RATE_CATCH: Later("Catch with effort"),
    Role.UNIT: Later("Unit"),
    Role.FORM: Later("Product form"),
    Role.SPECIES: Later("Species"),
    Role.PROCESSOR: Later("Processor"),
}


TONES = {State.COUNTED: "good", State.TOTAL: "accent", State.ASIDE: "muted", State.DOUBT: "caution"}
_STATES = {
    State.COUNTED: Later("Counted"),
    State.TOTAL: Later("Total"),
    State.ASIDE: Later("Set aside"),
    State.DOUBT: Later("In doubt"),
}


def marks_of(review: Review, figures: Figures, sheet: Sheet) -> Marks:
    reading = review.reading
    tables = [table for table in reading.tables if table.sheet is sheet]
    titles: dict[int, str] = {}
    for table in sorted(tables, key=lambda table: len(table.rows)):
        titles |= _titles(table)

    def state(row: int, at: int) -> tuple[str, str]:
        found = figures.states.get((sheet.name, row, at))
        return (TONES[found], tr(_STATES[found])) if found else ("", "")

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
        column.index: column.label.grade if column.role is Role.GRADE_WEIGHT else tr(ROLES[column.role or Role.IGNORE])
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
