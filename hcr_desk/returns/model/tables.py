"""A table: a header and the rows under it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from operator import itemgetter

from assessment_core.language import Later, tr
from hcr_desk.fishery.names import listed
from hcr_desk.returns.model.columns import Column, Header, Label
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.model.wording import ROLE_WORDS
from hcr_desk.sheets.grid import Address, Cell, Sheet, text_of
from hcr_desk.sheets.numbers import is_value
from hcr_desk.sheets.problems import Code, Problem

_MOST_NOTE_ROWS = 200
WEIGHTS = (Role.CATCH, Role.GRADE_WEIGHT)
DATE_ROLES = (Role.DEPARTURE, Role.RETURN, Role.DAY)
_TRIPS_NEED = (Role.VESSEL, Role.DEPARTURE, Role.RETURN, Role.CATCH)
_MONTHS_NEED = (Role.MONTH, Role.CATCH, Role.EFFORT)

Source = Callable[[int], Address | None]  # from a row to where an added cell of it came from


@dataclass(eq=False)
class Table:
    """A table as plain rows, which keep the sheet's row numbers. It can only be read: see `Draft`."""

    sheet: Sheet
    header: Header
    rows: list[int] = field(default_factory=list)  # from 0; no blank row
    titles: list[int] = field(default_factory=list)  # the rows of words just above the header
    recast: dict[int, list[Cell]] = field(default_factory=dict)  # the rows that differ from the sheet's
    sources: dict[int, Source] = field(default_factory=dict)  # by added column
    over: str = ""  # the title over this table's own columns, where it stands beside others
    counts_stated_days: bool = False  # one of the two dates follows from the days at sea

    @property
    def is_monthly(self) -> bool:
        """Whether it holds monthly totals. Any other table holds trips."""
        roles = self.header.roles
        monthly = Role.MONTH in roles or (Role.YEAR in roles and Role.VESSEL not in roles)
        return monthly and not roles & {*DATE_ROLES, Role.DATES}

    @property
    def lacks(self) -> list[Role]:
        """The roles that it needs and has no column for."""
        roles = self.header.roles | ({Role.CATCH} if Role.GRADE_WEIGHT in self.header.roles else set())
        if Role.DAY in roles or self.counts_stated_days:
            roles |= {Role.DEPARTURE, Role.RETURN}
        return [role for role in (_MONTHS_NEED if self.is_monthly else _TRIPS_NEED) if role not in roles]

    def columns(self, *roles: Role | None) -> list[Column]:
        return [column for column in self.header.columns if column.role in roles]

    def own_columns(self) -> list[Column]:
        """Those that the officer can see in the sheet and give a role: by their header, or a form's label."""
        if self.header.width:
            return list(self.header.columns[: self.header.width])
        return [column for column in self.header.columns if not column.is_unnamed]

    def column(self, role: Role) -> Column | None:
        return next(iter(self.columns(role)), None)

    def row(self, row: int) -> list[Cell]:
        return self.recast[row] if row in self.recast else self.sheet.rows[row]

    def cell(self, row: int, column: int) -> Cell:
        cells = self.row(row)
        return cells[column] if column < len(cells) else ""

    def values(self, column: Column, rows: Iterable[int] | None = None) -> list[Cell]:
        at, cells_of = column.index, self.row if self.recast else self.sheet.rows.__getitem__
        whole = list(map(cells_of, self.rows if rows is None else rows))
        try:
            return list(map(itemgetter(at), whole))
        except IndexError:  # some rows stop short of it
            return [cells[at] if at < len(cells) else "" for cells in whole]

    def cells(self, *roles: Role) -> Iterator[tuple[int, Column, Cell]]:
        columns = self.columns(*roles)
        return ((row, column, self.cell(row, column.index)) for row in self.rows for column in columns)

    def texts(self, column: Column) -> set[str]:
        return {text_of(cell) for cell in set(self.values(column))} - {""}

    def cell_texts(self, row: int, *roles: Role | None) -> list[str]:
        return [text_of(self.cell(row, column.index)) for column in self.columns(*roles)]

    def has_figure(self, row: int) -> bool:
        return any(is_value(self.cell(row, column.index)) for column in self.columns(*WEIGHTS))

    def address(self, row: int, column: Column) -> Address | None:
        """Where a cell is in the file. None for one that came from no cell."""
        source = self.sources.get(column.index)
        return source(row) if source else (self.sheet.name, row, column.index)

    def addresses(self, columns: Iterable[Column], rows: Iterable[int] | None = None) -> list[Address]:
        rows = self.rows if rows is None else list(rows)
        return [found for column in columns for row in rows if (found := self.address(row, column))]

    def problem(self, code: Code, message: str, row: int | None = None, column: Column | None = None) -> Problem:
        row = self.header.last_row if row is None else row
        if column and (address := self.address(row, column)):
            return Problem(code, message, address[0], address[1] + 1, address[2])
        return Problem(code, message, self.sheet.name, row + 1)

    def lacking(self) -> str:
        own = (c for c in self.header.columns if not c.is_unnamed and c.index not in self.sources)
        found = listed((f"'{column.shown}'" for column in own), most=30)
        return tr(
            "No column was recognised for {fields}. The headers are {headers}. Match the columns.",
            fields=listed(ROLE_WORDS[role] for role in self.lacks),
            headers=found,
        )

    def wordy_rows(self) -> list[int]:
        """The rows that hold no weight."""
        first = next(iter(self.columns(*WEIGHTS)), None)
        cells = zip(self.rows, self.values(first) if first else [""] * len(self.rows), strict=True)
        return [row for row, cell in cells if type(cell) is not float and not self.has_figure(row)]

    def notes(self) -> list[str]:
        """The words in rows that hold no weight, and in headers with nothing under them."""
        found = [cell for row in self.wordy_rows()[:_MOST_NOTE_ROWS] for cell in self.row(row)]
        found += [column.name for column in self.columns(None) if len(self.texts(column)) == 0]
        return [cell for cell in found if isinstance(cell, str) and cell]


class Draft(Table):
    """A table while `locate` recasts it. The sheet itself is never changed."""

    def put(self, row: int, column: int, value: Cell) -> None:
        cells = self.recast.setdefault(row, list(self.row(row)))
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = value

    def add_column(self, name: str | Later, label: Label, cells: Mapping[int, Cell], source: Source) -> Column:
        """Adds a column of `cells`, by row. `source` says where each stands in the file."""
        widest = max((len(self.row(row)) for row in self.rows), default=0)
        columns = list(self.header.columns)
        columns += [Column(at, f"(column {at + 1})", Label(role=Role.IGNORE)) for at in range(len(columns), widest)]
        if isinstance(name, Later):
            column = Column(len(columns), name.message, label, our_name=name)
        else:
            column = Column(len(columns), name, label)
        self.header = replace(self.header, columns=(*columns, column))
        self.sources[column.index] = source
        for row, value in cells.items():
            self.put(row, column.index, value)
        return column

    def relabel(self, column: Column, label: Label) -> Column:
        new = replace(column, label=label)
        columns = tuple(new if one.index == column.index else one for one in self.header.columns)
        self.header = replace(self.header, columns=columns)
        return new
