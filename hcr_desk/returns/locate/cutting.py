"""Cuts a sheet into tables, each a header and the rows under it."""

from collections.abc import Iterable

from hcr_desk.returns.locate.headers import header_at, header_of
from hcr_desk.returns.model import WEIGHTS, Chosen, Draft
from hcr_desk.sheets.dates import looks_like_date
from hcr_desk.sheets.grid import Sheet, is_blank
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
            if row + 1 == header_row and not tables and not any(map(looks_like_date, cells)):
                header = header or header_of(sheet, row, row, chosen)
            if header:
                tables.append(Draft(sheet, header, titles=_titles_after(tables) if tables else above))
                last_header_row = header.last_row
                keys = [column.index for column in tables[-1].columns(*WEIGHTS)]
            else:
                rows.append(row)
    return tables, above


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
