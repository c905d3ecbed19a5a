"""Reads tables that have one header row. A caller declares its columns as a `Layout` and is given each `Record`."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Generic, TypeVar

from assessment_core.language import tr
from hcr_desk.sheets.date_order import settle_order
from hcr_desk.sheets.dates import read_date, read_month
from hcr_desk.sheets.grid import Cell, Fault, Sheet, is_blank, quoted, text_of
from hcr_desk.sheets.notation import DecimalMark, Order
from hcr_desk.sheets.numbers import looks_like_number, mark_shown, read_quantity
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.total_labels import is_only_a_total

Value = TypeVar("Value")
_ENDS_THE_SHEET = (Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN, Code.UNIT_NEEDED, Code.DECIMAL_NEEDED)


class _CellFault(Unreadable):
    def __init__(self, code: Code, message: str, column: int) -> None:
        super().__init__(code, message)
        self.column = column


@dataclass(frozen=True)
class Header:
    row: int = 0  # as the spreadsheet shows it, from 1
    columns: Mapping[str, int] = field(default_factory=dict)  # by field, from 0
    titles: Mapping[str, str] = field(default_factory=dict)  # by field, as written
    unread: Mapping[int, str] = field(default_factory=dict)  # the other titles, by column
    width: int = 0

    def fault(self, name: str, code: Code, message: str) -> Unreadable:
        """Returns an error to raise, which is reported in the column of this field."""
        return _CellFault(code, message, self.columns.get(name, 0))


@dataclass(frozen=True)
class Record:
    """One row. Its getters take the name of a field, and read a column that the table lacks as empty."""

    sheet: Sheet
    row: int  # as the spreadsheet shows it, from 1
    cells: Sequence[Cell]
    header: Header
    mark: DecimalMark | None
    order: Order | None

    def has(self, name: str) -> bool:
        return name in self.header.columns

    def cell(self, name: str, *, needed: bool = False) -> Cell:
        cell = self.sheet.cell(self.row - 1, self.header.columns[name]) if self.has(name) else ""
        if isinstance(cell, Fault):
            raise self.header.fault(name, Code.CELL_ERROR, tr("The cell holds {error}, not a value.", error=cell))
        if needed and is_blank(cell):
            raise self.header.fault(name, Code.MISSING_VALUE, tr("'{field}' is empty.", field=name))
        return cell

    def parsed(self, name: str, parse: Callable[[Cell], Value]) -> Value:
        """Returns what `parse` makes of a cell that must be filled."""
        try:
            return parse(self.cell(name, needed=True))
        except Unreadable as fault:
            raise self.header.fault(name, fault.code, fault.message) from fault

    def text(self, name: str, *, needed: bool = False) -> str:
        return text_of(self.cell(name, needed=needed))

    def number(self, name: str, *, needed: bool = False, whole: bool = False, signed: bool = False) -> float | None:
        if is_blank(cell := self.cell(name, needed=needed)):
            return None
        value, rest = self.parsed(name, lambda cell: read_quantity(cell, self.mark, signed=signed))
        if rest or (whole and not value.is_integer()):
            message = tr(
                "{cell} is not a plain number." if rest else "{cell} is not a plain whole number.", cell=quoted(cell)
            )
            raise self.header.fault(name, Code.BAD_NUMBER, message)
        return value

    def whole(self, name: str) -> int:
        return int(self.number(name, needed=True, whole=True) or 0)

    def day(self, name: str) -> date | None:
        if is_blank(self.cell(name)):
            return None
        return self.parsed(name, lambda cell: read_date(cell, self.order, self.sheet.epoch_1904))

    def month(self, name: str = "month") -> str:
        year = self.cell("year")
        return str(self.parsed(name, lambda cell: read_month(cell, year, self.order, self.sheet.epoch_1904)))

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if not is_blank(cell)]

    def is_total(self) -> bool:
        return any(is_only_a_total(text_of(cell)) for cell in self.cells if isinstance(cell, str))

    def holds_figures(self) -> bool:
        """Tells whether the row has a number, an error cell, or a month with something beside it."""
        if any(isinstance(cell, Fault) or looks_like_number(cell) for cell in self.cells):
            return True
        with suppress(Unreadable):
            return bool(self.month()) and len(self.filled) > 1
        return False


@dataclass(frozen=True)
class Layout(Generic[Value]):
    """A kind of table. Any row that names all the fields that it `needs` is its header."""

    needs: Collection[str]
    fields_of: Callable[[Sequence[Cell]], Sequence[str]]  # the field that each cell names, or ''
    read: Callable[[Record], Value]
    stands_for: Callable[[str], str] = str  # another need that a field meets, as a year does for a period
    check_header: Callable[[Header], object] = lambda _: None
    skips: Callable[[Record], bool] = Record.is_total
    may_overflow: bool = False  # whether a row of a text file may be longer than its header


@dataclass(frozen=True)
class Table(Generic[Value]):
    sheet: str
    headers: list[Header]
    values: list[Value]

    def unread_columns(self) -> Iterator[Problem]:
        for header in self.headers:
            for at, title in header.unread.items():
                message = tr("The column {text} is not read.", text=quoted(title))
                yield Problem(Code.NOT_READ, message, self.sheet, header.row, at)


def read_table(
    sheet: Sheet,
    layouts: Sequence[Layout[Value]],
    problems: list[Problem],
    *,
    figures_only: bool = False,
    is_data: Callable[[Record], bool] = lambda _: False,
    is_note: Callable[[Record], bool] = lambda _: False,
    above_header: Callable[[Record], object] = lambda _: None,
) -> Table[Value]:
    """Reads each row by the layout of the last header above it. What a row raises as `Unreadable` joins `problems`.

    A row that `is_data` is never taken for a header. One that is no header and `is_note` is passed over.
    With `figures_only`, a row that holds figures is data, and any other is a header or a note.
    Nobody is asked, so a decimal mark or a date order that the sheet leaves open makes its cell a problem.
    """
    table, layout, header = Table[Value](sheet.name, [], []), None, Header()
    mark, order = _notation_of(sheet)
    for row, cells in enumerate(sheet.rows, 1):
        record = Record(sheet, row, cells, header, mark, order)
        try:
            may_be_header = not (record.holds_figures() if figures_only else is_data(record))
            if may_be_header and (begun := _layout_headed_by(cells, layouts)):
                layout, header = begun, _header(row, cells, begun.fields_of(cells))
                table.headers.append(header)
                begun.check_header(header)
            elif not record.filled or (figures_only and may_be_header) or is_note(record):
                continue
            elif layout is None:
                above_header(record)
            elif _counts(record, layout):
                if may_be_header:
                    _refuse_part_of_a_header(record, layout.fields_of(cells))
                table.values.append(layout.read(record))
        except Unreadable as fault:
            column = fault.column if isinstance(fault, _CellFault) else 0
            problems.append(Problem(fault.code, fault.message, sheet.name, row, column))
            if fault.code in _ENDS_THE_SHEET:
                break
    return table


def _notation_of(sheet: Sheet) -> tuple[DecimalMark | None, Order | None]:
    texts = {cell for row in sheet.rows for cell in row if isinstance(cell, str)}
    marks = set(map(mark_shown, texts)) - {None}
    usual = DecimalMark.POINT if sheet.separator == "," and not marks else None
    return marks.pop() if len(marks) == 1 else usual, settle_order(texts).order


def _layout_headed_by(cells: Sequence[Cell], layouts: Sequence[Layout[Value]]) -> Layout[Value] | None:
    for layout in layouts:
        fields = layout.fields_of(cells)
        if {*layout.needs} <= {*fields, *map(layout.stands_for, fields)}:
            return layout
    return None


def _header(row: int, cells: Sequence[Cell], fields: Sequence[str]) -> Header:
    columns = {name: at for at, name in enumerate(fields) if name}
    titles = {at: text_of(cell) for at, cell in enumerate(cells) if not is_blank(cell)}
    for at, name in enumerate(fields):
        if name and columns[name] != at:
            message = tr(
                "{header} and '{other}' hold the same thing. Keep one.",
                header=quoted(cells[at]),
                other=titles[columns[name]],
            )
            raise _CellFault(Code.AMBIGUOUS_COLUMN, message, at)
    unread = {at: title for at, title in titles.items() if not fields[at]}
    return Header(row, columns, {name: titles[at] for name, at in columns.items()}, unread, max(titles) + 1)


def _counts(record: Record, layout: Layout[Value]) -> bool:
    width = record.header.width
    if record.sheet.separator and not layout.may_overflow and not all(map(is_blank, record.cells[width:])):
        message = tr("The row has more cells than the header. Is a cell split at a comma?")
        raise _CellFault(Code.RAGGED_ROW, message, width)
    return not layout.skips(record)


def _refuse_part_of_a_header(record: Record, fields: Sequence[str]) -> None:
    """Such a row is neither read nor skipped, since the columns below it may have changed places."""
    cells = {at: record.cells[at] for at in record.header.columns.values() if at < len(record.cells)}
    titles = [at for at, cell in cells.items() if fields[at] and not looks_like_number(cell)]
    # A port may be called Haven, but then it has figures beside it.
    figures = [at for at, cell in cells.items() if at not in titles and any(map(str.isdigit, text_of(cell)))]
    if len(titles) > len(figures):
        message = tr(
            "{text} is a column's name, but the row is not a whole header. Correct the row or remove it.",
            text=quoted(cells[titles[0]]),
        )
        raise _CellFault(Code.AMBIGUOUS_COLUMN, message, titles[0])
