"""All the words of a file that are no header, name or figure of a landing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from hcr_desk.returns.locate.cells import is_dated, is_name
from hcr_desk.returns.locate.cutting import rows_with
from hcr_desk.returns.locate.declaration import FORM_MARK, has_mark
from hcr_desk.returns.model import (
    Row,
    Table,
)
from hcr_desk.returns.vocabulary.titles import sections_of
from hcr_desk.sheets.grid import Sheet, is_blank, text_of
from hcr_desk.sheets.numbers import is_value
from hcr_desk.sheets.words import mentions


@dataclass(frozen=True)
class Sentence:
    sheet: Sheet
    row: int | None  # from 0; None in a printed page header or footer
    text: str


def sentences_around(sheets: Sequence[Sheet], found: Sequence[Table], usable: Sequence[Table]) -> Iterator[Sentence]:
    """Each row that is no header and holds no weight, as one line; their comments; and the page's margins."""
    for sheet in sheets:
        own = [table for table in usable if table.sheet is sheet]
        read = set[int]().union(*map(_rows_in_use, own))
        if own and has_mark(sheet, FORM_MARK):  # what stands above the header of our own form is ours
            read.update(range(own[0].header.first_row))
        # Rows of figures in a table that is not read are reported with that table.
        unread = (row for t in found if t.sheet is sheet and t not in own for row in (t.header.last_row, *t.rows))
        yield from _lines(sheet, read.union(row for row in unread if any(map(is_value, sheet.rows[row]))))
        remarked = read.intersection(row for table in own for row in table.rows) if sheet.comments else set()
        yield from (Sentence(sheet, row, text) for (row, _), text in sheet.comments.items() if row not in remarked)
        yield from (Sentence(sheet, None, text) for text in sheet.printed)


def _lines(sheet: Sheet, taken: set[int]) -> Iterator[Sentence]:
    for row in sorted(set(range(len(sheet.rows))) - taken):
        if line := " ".join(text_of(cell) for cell in sheet.rows[row] if not is_blank(cell)):
            yield Sentence(sheet, row, line)


def _rows_in_use(table: Table) -> set[int]:
    wordy = set(table.wordy_rows())
    rows = {
        row for row in table.rows if row not in wordy or sum(map(is_dated, table.row(row))) > 1 < len(table.row(row))
    }
    added = [column for column in table.header.columns if column.index in table.sources]
    sources = {row for name, row, _ in table.addresses(added) if name == table.sheet.name}
    return {*range(table.header.first_row, table.header.last_row + 1), *rows, *sources}


def remarks_in(rows: Sequence[Row]) -> dict[Row, list[str]]:
    """The remarks and comments, by the row that they stand in."""
    found: dict[Row, list[str]] = {}
    for table, under in groupby(rows, key=lambda row: row.table):
        own = list(under) if table.columns(None) else []
        for column in table.columns(None):
            cells = table.values(column, (row.index for row in own))
            worded = set(filter(is_name, {cell for cell in cells if type(cell) is str}))
            # A column that is filled in most rows holds tickets or marks, not remarks.
            if mentions(column.name, "remarks") or 2 * sum(map(worded.__contains__, cells)) <= len(own):
                for row, cell in zip(own, cells, strict=True) if worded else ():
                    if cell in worded:
                        found.setdefault(row, []).append(str(cell))
    return found


def _texts_in(sheet: Sheet, rows: Sequence[int]) -> list[str]:
    return [cell for row in rows[:50] for cell in sheet.rows[row] if isinstance(cell, str) and cell]


def margin_of(sheet: Sheet, tables: Sequence[Table], titles: Sequence[int]) -> list[str]:
    """The sheet's name, and the text of each cell, comment and page margin outside its landings."""
    comments = (text for (row, _), text in sheet.comments.items() if not tables or row <= tables[0].header.last_row)
    # A heading further down speaks only for the rows under it, and is weighed as a sentence.
    headings = [one.heading for table in tables for one in sections_of(table) if any(map(table.has_figure, one.rows))][
        1:
    ]
    notes = (note for table in tables for note in table.notes() if text_of(note) not in headings)
    return [sheet.name, *_texts_in(sheet, titles), *sheet.printed, *comments, *notes]


def general_notes(sheets: Sequence[Sheet], usable: Sequence[Table]) -> list[str]:
    """What a sheet of only words says holds for the whole file."""
    short = (sheet for sheet in sheets if len(sheet.rows) < 50 and all(table.sheet is not sheet for table in usable))
    wordy = (sheet for sheet in short if len(rows_with(sheet, range(len(sheet.rows)), dates=0)) < 2)
    return [text for sheet in wordy for text in _texts_in(sheet, range(len(sheet.rows)))]
