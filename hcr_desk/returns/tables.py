"""Cuts a sheet into tables, each a header and the rows under it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from itertools import islice

from hcr_desk.fishery.names import listed
from hcr_desk.returns.headers import Chosen, Column, Header, header_at, header_of
from hcr_desk.returns.options import Role
from hcr_desk.sheets.dates import looks_like_date
from hcr_desk.sheets.grid import Cell, Sheet, is_blank, text_of
from hcr_desk.sheets.numbers import looks_like_number
from hcr_desk.sheets.problems import Code, Problem

# No header is looked for this far past the last one, or the top: a large sheet with none would take long.
_SEARCH_ROWS = 200
_WEIGHTS = (Role.CATCH, Role.GRADE_WEIGHT)


class Kind(Enum):
    TRIPS = (Role.VESSEL, Role.DEPARTURE, Role.RETURN, Role.CATCH)
    TOTALS = (Role.MONTH, Role.CATCH, Role.EFFORT)


@dataclass
class Table:
    sheet: Sheet
    header: Header
    rows: list[int] = field(default_factory=list)  # from 0; no blank row

    @cached_property
    def kind(self) -> Kind:
        roles = self.header.roles
        monthly = Role.MONTH in roles or (Role.YEAR in roles and Role.VESSEL not in roles)
        return Kind.TOTALS if monthly and not roles & {Role.DEPARTURE, Role.RETURN} else Kind.TRIPS

    @cached_property
    def lacks(self) -> list[Role]:
        roles = self.header.roles | ({Role.CATCH} if Role.GRADE_WEIGHT in self.header.roles else set())
        return [role for role in self.kind.value if role not in roles]

    def columns(self, *roles: Role | None) -> list[Column]:
        return [column for column in self.header.columns if column.role in roles]

    def column(self, role: Role) -> Column | None:
        return next(iter(self.columns(role)), None)

    def cells(self, *roles: Role) -> Iterator[tuple[int, Column, Cell]]:
        columns = self.columns(*roles)
        return ((row, column, self.sheet.cell(row, column.index)) for row in self.rows for column in columns)

    def problem(self, code: Code, message: str, row: int | None = None, column: Column | None = None) -> Problem:
        row = self.header.last_row if row is None else row
        return Problem(code, message, self.sheet.name, row + 1, column.index if column else None)

    def lacking(self) -> str:
        found = listed((f"'{c.name}'" for c in self.header.columns if not c.name.startswith("(column")), most=30)
        return f"No column was recognised for {listed(self.lacks)}. The headers are {found}. Match the columns."

    def texts(self, column: Column) -> set[str]:
        return {text_of(cell) for cell in {self.sheet.cell(row, column.index) for row in self.rows}} - {""}

    def notes(self) -> list[str]:
        """The words in rows that hold no weight, and in headers with nothing under them."""
        keys = [column.index for column in self.columns(*_WEIGHTS)]
        rows = (row for row in self.rows if not any(_is_value(self.sheet.cell(row, key)) for key in keys))
        cells = [cell for row in islice(rows, _SEARCH_ROWS) for cell in self.sheet.rows[row]]
        cells += [column.name for column in self.columns(None) if len(self.texts(column)) == 0]
        return [cell for cell in cells if isinstance(cell, str) and cell]


def find_tables(sheet: Sheet, chosen: Chosen) -> tuple[list[Table], list[int]]:
    """The sheet's tables, and the filled rows above the first."""
    tables: list[Table] = []
    above: list[int] = []
    keys: list[int] = []
    last_header_row = -1
    for row, cells in enumerate(sheet.rows):
        if row <= last_header_row:
            continue
        rows = tables[-1].rows if tables else above
        if keys and keys[0] < len(cells) and _is_value(cells[keys[0]]):
            rows.append(row)
        elif not all(map(is_blank, cells)):
            header = header_at(sheet, row, chosen) if keys or len(rows) < _SEARCH_ROWS else None
            if header:
                tables.append(Table(sheet, header))
                last_header_row = header.last_row
                keys = [] if tables[-1].lacks else [column.index for column in tables[-1].columns(*_WEIGHTS)]
            else:
                rows.append(row)
    return tables, above


def _is_value(cell: Cell) -> bool:
    return type(cell) in (int, float) or (isinstance(cell, str) and cell.isdecimal()) or looks_like_number(cell)


def likeliest_table(sheet: Sheet, rows: list[int], chosen: Chosen) -> Table:
    """For a sheet with no known header: its fullest row of words, so that the officer can match the columns."""

    def words(row: int) -> int:
        return sum(not (is_blank(c) or looks_like_number(c) or looks_like_date(c)) for c in sheet.rows[row])

    top = max(rows[:30], key=words)
    return Table(sheet, header_of(sheet, top, top, chosen), [row for row in rows if row > top])


def rows_with(sheet: Sheet, rows: Iterable[int], *, dates: int) -> list[int]:
    """The rows that hold a number and at least so many dates, and so may be data."""
    return [
        row
        for row in rows
        if any(map(looks_like_number, sheet.rows[row])) and sum(map(looks_like_date, sheet.rows[row])) >= dates
    ]
