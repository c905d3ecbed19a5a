"""The ways in which a file's rows differ: by sheet, by heading, or by the words in a column."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from assessment_core.language import tr
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.returns.model import HEADING, SHEET, Claim, Column, MonthRow, Role, Row, State, Table, TripRow, header_key
from hcr_desk.returns.vocabulary.titles import sections_of
from hcr_desk.sheets.grid import Cell, quoted, text_of
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.words import tokens

EMPTY = "(empty)"  # a key of remembered answers
MARKING_ROLES = (None, Role.SPECIES, Role.PROCESSOR, Role.GRADE)


@dataclass(frozen=True)
class Split:
    """One way in which the rows differ."""

    subject: str  # a header, SHEET or HEADING
    column: Column | None
    groups: dict[str, list[Row]]  # by value

    @property
    def role(self) -> Role | None:
        return self.column.role if self.column else None

    @property
    def values(self) -> list[str]:
        return [value for value in self.groups if value != EMPTY]

    @property
    def landed(self) -> list[str]:
        """The values that stand with at least one landing."""
        return [value for value, rows in self.groups.items() if any(row.claim is Claim.LANDING for row in rows)]

    def cells(self, values: Sequence[str]) -> Iterator[list[Cell]]:
        return (row.table.row(row.index) for value in values for row in self.groups[value])

    def problem(self, code: Code, message: str, value: str) -> Problem:
        row = self.groups[value][0]
        own = next((c for c in row.table.header.columns if self.column and c.name == self.column.name), None)
        return row.table.problem(code, message, row.index, own)

    def holds(self, values: Sequence[str]) -> str:
        names = listed(map(value_words, values))
        if self.column:
            return tr("'{column}' holds {names}", column=self.column.shown, names=names)
        if self.subject == SHEET:
            return tr(
                "Rows stand on the sheets {names}" if len(values) > 1 else "Rows stand on the sheet {names}",
                names=names,
            )
        return tr(
            "Rows stand under the headings {names}" if len(values) > 1 else "Rows stand under the heading {names}",
            names=names,
        )


def value_words(value: str) -> str:
    return quoted(tr("(empty)") if value == EMPTY else value)


def splits_of(rows: Sequence[Row]) -> Iterator[Split]:
    yield by_sheet(rows)
    yield by_heading(rows)
    yield from (by_column(rows, column) for column in marking_columns(rows))


def _by_table(rows: Sequence[Row]) -> Iterator[tuple[Table, list[Row]]]:
    landings = (row for row in rows if row.state is State.COUNTED and row.claim is not Claim.TOTAL)
    return ((table, list(own)) for table, own in groupby(landings, key=lambda row: row.table))


def by_sheet(rows: Sequence[Row]) -> Split:
    groups: dict[str, list[Row]] = {}
    for table, own in _by_table(rows):
        groups.setdefault(table.sheet.name or EMPTY, []).extend(own)
    return Split(SHEET, None, groups)


def by_heading(rows: Sequence[Row]) -> Split:
    groups: dict[str, list[Row]] = {}
    for table, own in _by_table(rows):
        above = {row: section.heading for section in sections_of(table) for row in section.rows}
        for heading, under in groupby(own, key=lambda row: row.heading or above.get(row.index, "")):
            groups.setdefault(heading or EMPTY, []).extend(under)
    return Split(HEADING, None, groups)


def marking_columns(rows: Sequence[Row], filtered: Collection[str] = ()) -> list[Column]:
    """The columns whose words may sort the rows, the species first. `filtered` are the keys of further headers."""
    tables = dict.fromkeys(row.table for row in rows if row.state is State.COUNTED)
    columns = {c.name: c for table in tables for c in reversed(table.header.columns)}.values()
    worded = {c.name for table in tables for c in table.columns(*MARKING_ROLES) if c.role or _has_marks(table, c)}
    marking = (c for c in columns if (c.role in MARKING_ROLES and c.name in worded) or header_key(c.name) in filtered)
    return sorted(marking, key=lambda column: (column.role is not Role.SPECIES, column.index))


def _has_marks(table: Table, column: Column) -> bool:
    """Whether it holds anything but figures. A 0 or a 1 may be a mark."""
    return any(type(cell) is not float or cell in (0, 1) for cell in set(table.values(column)) - {""})


def by_column(rows: Sequence[Row], column: Column) -> Split:
    groups: dict[str, list[Row]] = {}
    spelt: dict[str, str] = {}
    for table, own in _by_table(rows):
        if found := next((c for c in table.header.columns if c.name == column.name), None):
            cells = table.values(found, (row.index for row in own))
            names = {cell: _name_of(cell, spelt) for cell in dict.fromkeys(cells)}
            above, trip = EMPTY, None
            for row, cell in zip(own, cells, strict=True):
                name, key = names[cell], row.key if isinstance(row, TripRow) else None
                # What is written once for a trip holds for its further rows.
                if name != EMPTY or not key or key != trip or found.role is Role.GRADE:
                    above, trip = name, key
                groups.setdefault(above, []).append(row)
    return Split(column.name, column, groups)


def _name_of(cell: Cell, spelt: dict[str, str]) -> str:
    text = text_of(cell)
    return spelt.setdefault(header_key(text), text) if text.strip("-–— ") else EMPTY


def holds_notes(split: Split, texts: list[str]) -> bool:
    """Whether the column is a few phrases or labels, no two alike, under no header."""
    is_unheaded = split.column is not None and split.column.is_unnamed and EMPTY in split.groups
    phrases = sum(len(tokens(text)) > 1 for text in texts)
    return (
        is_unheaded and (phrases > 0 or len(split.values) > 2) and all(len(split.groups[text]) == 1 for text in texts)
    )


def vessels_of(rows: Sequence[Row]) -> set[str]:
    return {row.key.vessel for row in rows if isinstance(row, TripRow)}


def tells_apart(split: Split) -> bool:
    """Whether each value is one vessel's or one trip's, as a captain or a ticket is."""
    if EMPTY in split.groups or len(split.groups) < 3:
        return False
    fleets = [vessels_of(rows) for rows in split.groups.values()]
    is_by_vessel = all(len(fleet) == 1 for fleet in fleets) and len(set().union(*fleets)) == len(fleets)
    return is_by_vessel or (
        all(len({key_of(row) for row in rows}) == 1 for rows in split.groups.values()) and not overlap(split, key_of)
    )


def holds_sums(split: Split, value: str) -> bool:
    """Whether each row with this value has the weight of its trip's other rows, and so is their total."""
    rest: dict[object, list[float]] = {}
    for row in (row for other, rows in split.groups.items() if other != value for row in rows):
        rest.setdefault(key_of(row), []).append(row.catch_kg)
    pairs = [(row.catch_kg, rest.get(key_of(row), [])) for row in split.groups[value]]
    return all(abs(kg - sum(others)) <= 0.5 for kg, others in pairs) and any(len(others) > 1 for _, others in pairs)


def key_of(row: Row) -> object:
    """What rows of one trip, or of one vessel's month, have in common; None for a row with a fault."""
    if isinstance(row, TripRow):
        return name_key(row.key.vessel), *row.key.dates
    return (row.entry.month, *row.table.cell_texts(row.index, Role.VESSEL)) if isinstance(row, MonthRow) else None


def month_of(row: Row) -> object:
    if isinstance(row, TripRow):
        return row.key.returned.year, row.key.returned.month
    return row.entry.month if isinstance(row, MonthRow) else None


def overlap(split: Split, key_of: Callable[[Row], object]) -> bool:
    groups = [{key_of(row) for row in rows} - {None} for rows in split.groups.values()]
    return len(set().union(*groups)) < sum(map(len, groups))


def splits_often(split: Split) -> bool:
    """Whether over one trip or month in twenty has rows with different values."""
    groups = [{key_of(row) for row in rows} - {None} for rows in split.groups.values()]
    return sum(map(len, groups)) > 1.05 * len(set().union(*groups))
