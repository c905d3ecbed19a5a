"""How large a return may be."""

from collections.abc import Iterable

from hcr_desk.sheets.grid import Sheet, column_letter
from hcr_desk.sheets.problems import Code, Unreadable

MOST_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 500_000_000
MOST_ROWS = 1_000_000
MOST_COLUMNS = 16_384  # as in Excel
# A sheet is held as a full rectangle, so one stray far-off cell could fill the memory.
MOST_CELLS = 40_000_000


def require_extent(rows: int, columns: int, sheet: str = "") -> None:
    subject = f"Sheet '{sheet}'" if sheet else "The file"
    if rows > MOST_ROWS:
        raise Unreadable(Code.TOO_LARGE, f"{subject} has more than {MOST_ROWS:,} rows. Split it into smaller files.")
    if rows * columns > MOST_CELLS:
        raise Unreadable(
            Code.TOO_LARGE,
            f"{subject} reaches row {rows:,} and column {column_letter(columns - 1)}, which is too large to read. "
            "Delete any stray cells far from the table.",
        )


def require_cells(count: int) -> None:
    """Of all the file's sheets so far."""
    if count > MOST_CELLS:
        message = f"The file's sheets together span over {MOST_CELLS:,} cells. Split it, or delete far-off cells."
        raise Unreadable(Code.TOO_LARGE, message)


def within_limit(sheets: Iterable[Sheet]) -> list[Sheet]:
    """Stops making them once they are too large together."""
    made, cells = [], 0
    for sheet in sheets:
        made.append(sheet)
        require_cells(cells := cells + sum(map(len, sheet.rows)))
    return made
