"""The processor's own rows, with the faulty cells marked. Every row keeps its number."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import msgspec

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.settings import Language
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.workbooks.cells import BOLD, HEADER, MUTED, STRUCK, TITLE, WRAPPED, Book, fill
from hcr_desk.returns.locate.declaration import ASIDE_MARK, OPTIONS_LABEL, has_mark
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.model.tables import DATE_ROLES
from hcr_desk.returns.parse.conventions import NUMBER_ROLES
from hcr_desk.returns.reading import Reading
from hcr_desk.sheets.dates import read_date
from hcr_desk.sheets.grid import Cell, Fault, Sheet, column_letter, text_of
from hcr_desk.sheets.numbers import read_quantity
from hcr_desk.sheets.problems import Code, Problem, Unreadable

_MUST, _CHECK = fill("#F8B9B4"), fill("#FFE699")
# These are for the officer to settle, not the processor.
_OFFICERS = (
    Code.ALREADY_REPORTED,
    Code.WRONG_PROCESSOR,
    Code.ANSWER_CONFLICT,
    Code.ASSUMED,
    Code.NO_DATA,
    Code.BAD_MEND,
)
_DATES_IN_DOUBT = (Code.ORDER_MIXED, Code.DATES_SWAPPED, Code.ANSWER_CONFLICT)


def query_workbook(
    reading: Reading,
    problems: Sequence[Problem],
    file_name: str,
    processor: str,
    months: Sequence[Month],
    language: Language,
) -> bytes:
    say, book = Wording(language), Book()
    in_doubt = any(problem.code in _DATES_IN_DOUBT for problem in problems)
    problems = [problem for problem in problems if not problem.private and problem.code not in _OFFICERS]
    about = book.sheet(say("query.sheet"), [26, 14, 100])
    about.add(about.cell(say("query.title"), **TITLE), "", about.cell(ASIDE_MARK, **MUTED))
    for label, value in (
        ("form.processor", processor),
        ("query.months", ", ".join(map(str, months))),
        ("query.file", file_name),
    ):
        if value:
            about.add(about.cell(say(label), **BOLD), value)
    options = reading.options
    if not in_doubt:
        options = replace(options, order=reading.parsed.conventions.order, decimal=reading.parsed.conventions.decimal)
    about.sheet.row_dimensions[about.rows + 1].hidden = True
    about.add(OPTIONS_LABEL, msgspec.json.encode(options).decode())
    about.add()
    for line in say.section("query")["instructions"]:
        about.add(line)
    about.add()
    about.header(say("query.place"), "", say("query.problem"))
    for problem in problems:
        kind = about.cell(
            say("query.must" if problem.blocks else "query.check"), fill=_MUST if problem.blocks else _CHECK, **WRAPPED
        )
        about.add(problem.place, kind, problem.message, **WRAPPED)
    for sheet in reading.sheets:
        if sheet.rows and not has_mark(sheet, ASIDE_MARK):
            own = [problem for problem in problems if problem.sheet == sheet.name and problem.row]
            _copy(book, sheet, reading, own, say, {} if in_doubt else _typed(reading, sheet))
    return book.to_bytes()


def _typed(reading: Reading, sheet: Sheet) -> dict[tuple[int, int], Cell]:
    """Readable dates and numbers as real ones, so that Excel and the processor cannot take them another way."""
    typed: dict[tuple[int, int], Cell] = {}
    for table in reading.tables:
        if table.sheet is sheet:
            for row, column, cell in table.cells(*DATE_ROLES, *NUMBER_ROLES):
                if column.index in table.sources or cell != sheet.cell(row, column.index):
                    continue  # the sheet keeps its own shape
                with suppress(Unreadable):
                    if column.role in DATE_ROLES:
                        typed[row, column.index] = read_date(cell, reading.parsed.conventions.order, sheet.epoch_1904)
                    elif not (quantity := read_quantity(cell, reading.parsed.conventions.decimal))[1]:
                        typed[row, column.index] = quantity[0]
    ragged = {p.row - 1 for p in reading.problems if p.code is Code.RAGGED_ROW and p.row and p.sheet == sheet.name}
    # A ragged row's cells are in the wrong columns, which a workbook cannot show: it must fail again if left.
    for table in reading.tables:
        for column in table.columns(Role.CATCH, Role.GRADE_WEIGHT) if table.sheet is sheet else ():
            for row in ragged.intersection(table.rows):
                typed[row, column.index] = f"? {text_of(sheet.cell(row, column.index))}"
    return typed


def _copy(
    book: Book,
    sheet: Sheet,
    reading: Reading,
    problems: Sequence[Problem],
    say: Wording,
    typed: dict[tuple[int, int], Cell],
) -> None:
    headers = [table.header for table in reading.tables if table.sheet is sheet]
    # A workbook that comes back still faulty has our column already.
    ours = [
        c.index for h in headers for c in h.columns if c.role is Role.IGNORE and c.name.lower() in ("query", "vraag")
    ]
    width = max(map(len, sheet.rows))
    query_column = ours[0] if ours else width
    title = re.sub(r"[\\*?:/\[\]]", "_", sheet.name).strip("'")[:31] or say("query.data_sheet")
    widths = [90 if column == query_column else 19 for column in range(max(width, query_column + 1))]
    tab = book.sheet(title, widths)
    header_rows = {row for header in headers for row in range(header.first_row, header.last_row + 1)}
    grades = {column.index for header in headers for column in header.columns if column.role is Role.GRADE}
    by_row: dict[int, list[Problem]] = {}
    for problem in problems:
        by_row.setdefault((problem.row or 0) - 1, []).append(problem)
    for row in range(len(sheet.rows)):
        own, cells = by_row.get(row, []), []
        for column in range(len(widths)):
            value = typed.get((row, column), sheet.cell(row, column))
            style = dict(HEADER) if row in header_rows else {}
            if column == query_column:
                is_header = any(row == header.last_row for header in headers)
                value = say("query.column") if is_header else "" if style else " ".join(p.message for p in own)
                style = style or dict(WRAPPED)
            elif marked := [problem for problem in own if problem.column in (None, column)]:
                style |= {
                    "fill": _MUST if any(problem.blocks for problem in marked) else _CHECK,
                    **(BOLD if style else {}),
                }
            as_text = row in header_rows or column in grades
            shown = value.text if isinstance(value, Fault) else value
            # A strike or a unit in the format is part of what the processor said.
            words = re.sub(r"[^\w ]", "", sheet.shown.get((row, column), ""))
            number_format = "@" if as_text and isinstance(shown, str) else f'General" {words}"' if words else ""
            style |= STRUCK if (row, column) in sheet.struck else {}
            cells.append(tab.cell(shown, number_format, **style))
        tab.add(*cells)
    for top, left, bottom, right in sheet.merged:
        if right < query_column:
            tab.sheet.merged_cells.add(f"{column_letter(left)}{top + 1}:{column_letter(right)}{bottom + 1}")
