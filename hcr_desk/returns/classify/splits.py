"""The ways in which a file's rows differ: by sheet, by heading, or by the words in a column."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from assessment_core.language import tr
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.returns.model.columns import Column, header_key
from hcr_desk.returns.model.options import HEADING, SHEET, Role
from hcr_desk.returns.model.rows import Claim, MonthRow, Row, State, TripRow
from hcr_desk.returns.model.tables import Table
from hcr_desk.returns.vocabulary.titles import sections_of
from hcr_desk.sheets.grid import Cell, quoted, text_of
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.words import tokens

EMPTY = "(empty)"  # a key of remembered answers


@dataclass
class Split:
    """One way in which the rows differ."""

    subject: str  # a header, SHEET or HEADING
    column: Column | None = None
    groups: dict[str, list[Row]] = field(default_factory=dict)  # by value

    @property
    def role(self) -> Role | None:
        return self.column.role if self.column else None

    @property
    def values(self) -> list[str]:
        return [value for value in self.groups if value != EMPTY]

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


def splits_of(rows: Sequence[Row], filtered: Collection[str] = ()) -> Iterator[Split]:
    """Each is made when it is asked for, from the rows that still count. `filtered` are keys of further headers."""

    def tables() -> Iterator[tuple[Table, list[Row]]]:
        landings = (row for row in rows if row.state is State.COUNTED and row.claim is not Claim.TOTAL)
        return ((table, list(own)) for table, own in groupby(landings, key=lambda row: row.table))

    sheets = Split(SHEET)
    for table, own in tables():
        sheets.groups.setdefault(table.sheet.name or EMPTY, []).extend(own)
    yield sheets
    headings = Split(HEADING)
    for table, own in tables():
        above = {row: section.heading for section in sections_of(table) for row in section.rows}
        for heading, under in groupby(own, key=lambda row: row.heading or above.get(row.index, "")):
            headings.groups.setdefault(heading or EMPTY, []).extend(under)
    yield headings
    columns = {c.name: c for table, _ in tables() for c in reversed(table.header.columns)}
    for column in sorted(columns.values(), key=lambda column: (column.role is not Role.SPECIES, column.index)):
        if column.role in (None, Role.SPECIES, Role.PROCESSOR, Role.GRADE) or header_key(column.name) in filtered:
            yield _by_column(column, tables())


def _by_column(column: Column, tables: Iterator[tuple[Table, list[Row]]]) -> Split:
    split = Split(column.name, column)
    spelt: dict[str, str] = {}
    for table, own in tables:
        if found := next((c for c in table.header.columns if c.name == column.name), None):
            cells = table.values(found, (row.index for row in own))
            names = {cell: _name_of(cell, spelt) for cell in dict.fromkeys(cells)}
            above, trip = EMPTY, None
            for row, cell in zip(own, cells, strict=True):
                name, identity = names[cell], row.identity if isinstance(row, TripRow) else None
                # What is written once for a trip holds for its further rows.
                if name != EMPTY or not identity or identity != trip or found.role is Role.GRADE:
                    above, trip = name, identity
                split.groups.setdefault(above, []).append(row)
    return split


def _name_of(cell: Cell, spelt: dict[str, str]) -> str:
    text = text_of(cell)
    return spelt.setdefault(header_key(text), text) if text.strip("-–— ") else EMPTY


def holds_notes(split: Split, texts: list[str]) -> bool:
    """A few phrases or labels, no two alike, under no header."""
    is_unheaded = split.column is not None and split.column.is_unnamed and EMPTY in split.groups
    phrases = sum(len(tokens(text)) > 1 for text in texts)
    return (
        is_unheaded and (phrases > 0 or len(split.values) > 2) and all(len(split.groups[text]) == 1 for text in texts)
    )


def vessels_of(rows: Sequence[Row]) -> set[str]:
    return {row.identity[0] for row in rows if isinstance(row, TripRow) and row.identity}


def tells_apart(split: Split) -> bool:
    """True of a captain or a ticket: each value is one vessel's, or one trip's."""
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
    if isinstance(row, TripRow) and row.identity:
        return name_key(row.identity[0]), *row.identity[2:]
    return (month_of(row), *row.table.cell_texts(row.index, Role.VESSEL)) if month_of(row) else None


def month_of(row: Row) -> object:
    if isinstance(row, TripRow) and row.identity:
        return row.identity[3].year, row.identity[3].month
    return row.entry.month if isinstance(row, MonthRow) and row.entry else None


def overlap(split: Split, key_of: Callable[[Row], object]) -> bool:
    groups = [{key_of(row) for row in rows} - {None} for rows in split.groups.values()]
    return len(set().union(*groups)) < sum(map(len, groups))


def splits_often(split: Split) -> bool:
    """Whether over one trip or month in twenty has rows with different values."""
    groups = [{key_of(row) for row in rows} - {None} for rows in split.groups.values()]
    return sum(map(len, groups)) > 1.05 * len(set().union(*groups))
