"""A return written as a letter, with a sentence for each trip."""

from datetime import date

from assessment_core.language import Later, tr
from hcr_desk.fishery.names import counted
from hcr_desk.returns.model import Draft, Header, Inquiry, Label, Role
from hcr_desk.returns.vocabulary.prose import dates_and_figures, first_name_in
from hcr_desk.returns.vocabulary.titles import line_of, period_in
from hcr_desk.sheets.date_order import settle_order
from hcr_desk.sheets.grid import Cell, Sheet
from hcr_desk.sheets.problems import Code

_MOST_ROWS = 1000
_COLUMNS = {
    Role.VESSEL: Later("Vessel"),
    Role.DEPARTURE: Later("Departure"),
    Role.RETURN: Later("Return"),
    Role.CATCH: Later("Catch"),
}


def table_of_a_letter(sheet: Sheet, inquiry: Inquiry) -> Draft | None:
    """A row for each line with a name, two dates and one weight in a stated unit. Its year must be stated somewhere."""
    lines = [line_of(cells) for cells in sheet.rows] if len(sheet.rows) < _MOST_ROWS else []
    stated = next((period for line in lines if (period := period_in([line])).month and period.years), None)
    if stated is None:
        return None
    near = date(stated.years[0], stated.month or 1, 15)
    order = inquiry.options.order or settle_order(" ".join(lines).split(), yearless=True).order
    trips: dict[int, tuple[Cell, ...]] = {}
    for row, line in enumerate(lines):
        name = first_name_in(line)
        days, figures = dates_and_figures(line.replace(name, " ", 1), order, near)
        if name and len(days) == 2 and len(weights := [figure for figure in figures if figure[1]]) == 1:
            trips[row] = name, min(days), max(days), "{:.15g} {}".format(*weights[0])
    if len(trips) < 2:
        return None
    first = min(trips)
    table = Draft(sheet, Header(first, first, ()), list(trips), recast={row: [] for row in trips})
    for at, (role, title) in enumerate(_COLUMNS.items()):
        cells = {row: trip[at] for row, trip in trips.items()}
        table.add_column(title, Label(role=role), cells, lambda row: (sheet.name, row, 0))
    message = tr("{trips} are read from sentences. Check them against the letter.", trips=counted(len(trips), "trip"))
    inquiry.warn(table.problem(Code.ASSUMED, message, max(trips)))
    return table
