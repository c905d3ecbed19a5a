"""What the officer can say by pointing at a cell."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from assessment_core.language import tr
from hcr_desk.returns.model.options import HEADING, SHEET, Layout, Options, Role, Use
from hcr_desk.returns.model.tables import Table
from hcr_desk.returns.reading import Reading
from hcr_desk.returns.vocabulary.titles import sections_of
from hcr_desk.sheets.grid import Sheet, Spot, cell_name, quoted, text_of
from hcr_desk.ui.kit.messages import guarded
from hcr_desk.ui.kit.widgets import literal
from hcr_desk.ui.review.marks import ROLES

_Offers = dict[str, Options]


def fill_menu(
    menu: QMenu, reading: Reading, sheet: Sheet, spot: Spot, say: Callable[[Options], None], mend: Callable[[], None]
) -> None:
    def add(to: QMenu, offers: _Offers) -> None:
        for words, says in offers.items():
            to.addAction(literal(words)).triggered.connect(guarded(partial(say, says)))

    row, at = spot
    tables = [table for table in reading.tables if table.sheet is sheet]
    menu.addAction(tr("&Mend this cell…")).triggered.connect(guarded(mend))
    menu.addSeparator()
    table = next((one for one in tables if _holds(one, spot)), None)
    if table:
        column = table.header.columns[at]
        add(
            menu.addMenu(tr("This &column holds")),
            {tr(words): Options(columns={column.name: role}) for role, words in ROLES.items()},
        )
        value = text_of(table.cell(row, at))
        if row in table.rows and column.role in (
            None,
            Role.IGNORE,
            Role.SPECIES,
            Role.PROCESSOR,
            Role.GRADE,
            Role.VESSEL,
        ):
            rows = tr("Rows with {value} here", value=quoted(value)) if value else tr("Rows with nothing here")
            add(menu, _uses(rows, column.name, value or "(empty)"))
    for heading in {s.heading for one in tables for s in sections_of(one) if row in s.titles and s.heading}:
        add(menu, _uses(tr("Rows under {heading}", heading=quoted(heading)), HEADING, heading))
    menu.addSeparator()
    add(menu, {tr("Row {row} holds the headers", row=row + 1): Options(header_row=row + 1)})
    for title, place in ((tr("This cell &gives the"), cell_name(row, at)), (tr("The sheet's &name gives the"), SHEET)):
        add(menu.addMenu(title), {tr(ROLES[role]): Options(cells={role: place}) for role in Layout.FROM_CELLS})
    if len(reading.sheets) > 1:
        add(menu, _uses(tr("Rows on this sheet"), SHEET, sheet.name))


def _holds(table: Table, spot: Spot) -> bool:
    row, at = spot
    is_within = table.header.first_row <= row <= max(table.rows, default=table.header.last_row)
    is_own_column = at < len(table.header.columns) and at not in table.sources
    return is_within and is_own_column and (table.header.width > 0 or not table.header.columns[at].is_unnamed)


def _uses(rows: str, subject: str, value: str) -> _Offers:
    return {
        tr("{these_rows} count", these_rows=rows): Options(rows={subject: {value: Use.COUNT}}),
        tr("{these_rows} are set aside", these_rows=rows): Options(rows={subject: {value: Use.LEAVE}}),
    }
