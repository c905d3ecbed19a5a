"""Cuts a sheet into tables, each a header and the rows under it."""

from collections.abc import Iterable

from hcr_desk.returns.locate.cells import is_dated, is_month
from hcr_desk.returns.locate.headers import header_at, header_of
from hcr_desk.returns.model import DATE_ROLES, WEIGHTS, Chosen, Draft, Header, Role
from hcr_desk.sheets.dates import looks_like_date
from hcr_desk.sheets.grid import Cell, Sheet, is_blank
from hcr_desk.sheets.numbers import is_value, looks_like_number

# No header is looked for this far past the last one, or the top: a large sheet with none would take long.
_SEARCH_ROWS = 200


def find_tables(sheet: Sheet, chosen: Chosen, header_row: int | None = None) -> tuple[list[Draft], list[int]]:
    """The sheet's tables, and the filled rows above the first. `header_row` is the officer's, from 1."""
    tables: list[Draft] = []
    above: list[int] = []
    keys: list[int] = []
    last_header_row = -1
    for row, cells in enumerate(sheet.rows):
        if row <= last_header_row:
            continue
        rows = tables[-1].rows if tables else above
        if keys and keys[0] < len(cells) and is_value(cells[keys[0]]):
            rows.append(row)
        elif not all(map(is_blank, cells)):
            header = header_at(sheet, row, chosen) if keys or len(rows) < _SEARCH_ROWS else None
            if not header and len(rows) < _SEARCH_ROWS:
                header = _header_over_landings(sheet, row, tables[-1] if tables else None, chosen)
            if row + 1 == header_row and not tables and not any(map(looks_like_date, cells)):
                header = header or header_of(sheet, row, row, chosen)
            if header:
                tables.append(Draft(sheet, header, titles=_titles_after(tables) if tables else above))
                last_header_row = header.last_row
                keys = [column.index for column in tables[-1].columns(*WEIGHTS)]
            else:
                rows.append(row)
    return tables, above


def _header_over_landings(sheet: Sheet, row: int, open_table: Draft | None, chosen: Chosen) -> Header | None:
    """One or two rows of unknown words are a header if rows of dates and figures stand in line under them."""
    top, second = _wordy_columns(sheet, row), _wordy_columns(sheet, row + 1)
    last = row + bool(len(top) > 1 and second and top - second)  # a second row stands under the first one's groups
    headed = top | second if last > row else top
    dated = _dated_in_line(sheet, last + 1) & headed if len(headed) > 2 else set()
    if not dated:
        return None
    header = header_of(sheet, row, last, chosen)
    # Among a known table's rows it is more likely a remark, unless it states a unit.
    known = open_table.columns(*DATE_ROLES, Role.DATES, Role.MONTH) if open_table and not open_table.lacks else []
    is_a_remark = any(c.index in dated for c in known) and not any(c.label.unit for c in header.columns)
    return None if is_a_remark else header


def _dated_in_line(sheet: Sheet, start: int) -> set[int]:
    """The columns that hold dates both in the first row of several cells from `start`, and in the next dated row."""
    rows = [row for row in range(start, min(start + 9, len(sheet.rows))) if len(_filled_columns(sheet, row)) > 1]
    dated = [_dated_columns(sheet, row) for row in rows]
    return dated[0] & next(filter(None, dated[1:]), set()) if dated else set()


def _filled_columns(sheet: Sheet, row: int) -> dict[int, Cell]:
    return {at: cell for at, cell in enumerate(sheet.rows[row] if row < len(sheet.rows) else ()) if not is_blank(cell)}


def _wordy_columns(sheet: Sheet, row: int) -> set[int]:
    """The filled columns of a row that has only words, and no labels with their values."""
    cells = _filled_columns(sheet, row)
    are_words = all(isinstance(cell, str) and not (is_value(cell) or is_dated(cell)) for cell in cells.values())
    return set(cells) if are_words and not 0 < sum(":" in str(cell) for cell in cells.values()) < len(cells) else set()


def _dated_columns(sheet: Sheet, row: int) -> set[int]:
    """The columns with a date or a month, in a row of three cells or more."""
    cells = _filled_columns(sheet, row)
    return {at for at, cell in cells.items() if len(cells) > 2 and (is_dated(cell) or is_month(cell))}


def _titles_after(tables: list[Draft]) -> list[int]:
    """The rows that end the last table and hold no weight. If that is all of them, it was no table but titles too."""
    last = tables[-1]
    weighed = [at for at, row in enumerate(last.rows) if last.has_figure(row)]
    if weighed or not last.lacks:
        return last.rows[max(weighed, default=-1) + 1 :]
    return [*last.titles, *range(last.header.first_row, last.header.last_row + 1), *last.rows[-10:]]


def likeliest_table(sheet: Sheet, rows: list[int], chosen: Chosen) -> Draft:
    """For a sheet with no known header: its fullest row of words, so that the officer can match the columns."""

    def words(row: int) -> int:
        return sum(not (is_blank(c) or looks_like_number(c) or looks_like_date(c)) for c in sheet.rows[row])

    top = max(rows[:30], key=words)
    header = header_of(sheet, top, top, chosen)
    return Draft(sheet, header, [row for row in rows if row > top], [row for row in rows if row < top])


def rows_with(sheet: Sheet, rows: Iterable[int], *, dates: int) -> list[int]:
    """The rows that hold a number and at least so many dates, and so may be data."""
    return [
        row
        for row in rows
        if any(map(looks_like_number, sheet.rows[row])) and sum(map(looks_like_date, sheet.rows[row])) >= dates
    ]
