"""Lone cells far to the right of a table. Left in, they would make every row thousands of cells wide."""

from collections.abc import Iterable

from hcr_desk.sheets.grid import Sheet

MOST_STRAYS = 100
_GAP = 100  # empty columns


def first_far_column(filled: Iterable[int]) -> int | None:
    """The first column after a wide gap, of those that hold anything."""
    last = 0
    for column in sorted(filled):
        if column - last > _GAP:
            return column
        last = column
    return None


def set_strays_apart(sheet: Sheet) -> None:
    """Also drops the empty cells at the end of very wide rows."""
    wide = [row for row, cells in enumerate(sheet.rows) if len(cells) > _GAP]
    spots = []
    for row in wide:
        cells = sheet.rows[row]
        if cells.count("") < len(cells) - sum(cell != "" for cell in cells[:_GAP]):
            spots += [(row, column) for column in range(_GAP, len(cells)) if cells[column] != ""]
    near = {column for row in wide for column, cell in enumerate(sheet.rows[row][:_GAP]) if cell != ""}
    columns = near | {column for _, column in spots}
    far = first_far_column(columns)
    strays = [spot for spot in spots if far is not None and spot[1] >= far]
    if far is not None and len(strays) <= MOST_STRAYS:
        sheet.strays += strays
        columns = {column for column in columns if column < far}
    # The cells of a text file are counted to find rows that have too many.
    if not sheet.separator or sheet.strays:
        for row in wide:
            del sheet.rows[row][max(columns, default=0) + 1 :]
