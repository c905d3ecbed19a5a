"""How large a return may be."""

from collections.abc import Iterable

from assessment_core.language import tr
from hcr_desk.sheets.grid import Sheet, column_letter
from hcr_desk.sheets.problems import Code, Unreadable

MOST_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 500_000_000
MOST_ROWS = 1_000_000
MOST_COLUMNS = 16_384  # as in Excel
# A sheet is held as a full rectangle, so one stray far-off cell could fill the memory.
MOST_CELLS = 40_000_000
MOST_PAGES = 200  # of a PDF
# Of a zip folder or a mail, with all that lies within it.
MOST_FILES = 100
MOST_HELD_BYTES = 100_000_000
MOST_LEVELS = 5


def require_depth(around: int) -> None:
    """Of a container that lies within so many others."""
    if around >= MOST_LEVELS:
        message = tr(
            "Mails and zip folders lie more than {count} deep in each other. Save the returns, and import those.",
            count=MOST_LEVELS,
        )
        raise Unreadable(Code.TOO_LARGE, message)


def require_extent(rows: int, columns: int, sheet: str = "") -> None:
    subject = tr("Sheet '{sheet}'", sheet=sheet) if sheet else tr("The file")
    if rows > MOST_ROWS:
        raise Unreadable(
            Code.TOO_LARGE,
            tr(
                "{sheet_or_file} has more than {most_rows:,} rows. Split it into smaller files.",
                sheet_or_file=subject,
                most_rows=MOST_ROWS,
            ),
        )
    if rows * columns > MOST_CELLS:
        raise Unreadable(
            Code.TOO_LARGE,
            tr(
                "{sheet_or_file} reaches row {rows:,} and column {column}, which is too large to read. "
                "Delete any stray cells far from the table.",
                sheet_or_file=subject,
                rows=rows,
                column=column_letter(columns - 1),
            ),
        )


def require_cells(count: int) -> None:
    """Of all the file's sheets so far."""
    if count > MOST_CELLS:
        message = tr(
            "The file's sheets together span over {most_cells:,} cells. Split it, or delete far-off cells.",
            most_cells=MOST_CELLS,
        )
        raise Unreadable(Code.TOO_LARGE, message)


def within_limit(sheets: Iterable[Sheet]) -> list[Sheet]:
    """Stops making them once they are too large together."""
    made, cells = [], 0
    for sheet in sheets:
        made.append(sheet)
        require_cells(cells := cells + sum(map(len, sheet.rows)))
    return made
