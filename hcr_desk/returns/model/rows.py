"""A row as it was read, and whether it counts. A row never changes: a rule gives a revised copy."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple, Self, TypeVar

import msgspec

from hcr_desk.fishery.tally import Entry
from hcr_desk.returns.model.inquiry import Inquiry
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.model.tables import WEIGHTS, Table
from hcr_desk.sheets.grid import Address
from hcr_desk.sheets.problems import Code, Problem


class State(Enum):
    COUNTED = "counted"
    TOTAL = "total"
    ASIDE = "set aside"
    DOUBT = "in doubt"


class Claim(Enum):
    """What a row's own cells say that it is. Arithmetic has the last word."""

    LANDING = auto()
    LOOSE = auto()  # it has figures, but no dates or month: a total, or else a faulty landing
    TOTAL = auto()  # it calls itself a total, and cannot be a landing
    EITHER = auto()  # it calls itself a total, and could be a landing


class TripKey(NamedTuple):
    vessel: str
    number: str  # the processor's own, if it gives one
    departed: date | None  # None for a landing with no effort
    returned: date

    @property
    def dates(self) -> tuple[date | None, date]:
        return self.departed, self.returned


class Row(msgspec.Struct, frozen=True, eq=False):  # a frozen dataclass is too slow to make 100,000 of
    """A row with figures. A plain `Row` belongs to no trip or month: it is a total, or it has a fault."""

    table: Table
    index: int  # in the sheet, from 0
    catch_kg: float  # NaN where it was refused
    problems: Sequence[Problem] = ()  # reported only if the row is to count
    grade: str = ""
    graded: Sequence[tuple[str, float]] = ()  # each grade column's name and kg
    claim: Claim = Claim.LANDING
    label: str = ""  # the words that call it a total
    state: State = State.COUNTED
    heading: str = ""  # of a row with figures that heads this one, as in a pivot table
    processor: str = ""  # where the file names one for each row

    @property
    def sheet(self) -> str:
        return self.table.sheet.name

    @property
    def counts(self) -> bool:
        return self.state is State.COUNTED

    def problem(self, code: Code, message: str) -> Problem:
        return self.table.problem(code, message, self.index)

    def changed(self, **fields: object) -> Self:
        return msgspec.structs.replace(self, **fields)

    def ruled(self, state: State) -> Self:
        return self.changed(state=state)


class TripRow(Row, frozen=True, kw_only=True):
    key: TripKey


class MonthRow(Row, frozen=True, kw_only=True):
    entry: Entry
    subject: tuple[str, ...]  # the vessel, area or processor, where a month has a row for each


AnyRow = TypeVar("AnyRow", bound=Row)
Rule = Callable[[Sequence[AnyRow], Inquiry], Iterable[AnyRow]]  # looks at rows, and gives those that it revises


def revised(rows: Sequence[AnyRow], revisions: Iterable[AnyRow]) -> Sequence[AnyRow]:
    """The rows, with each revision in the place of the row that it was made from."""
    by_place = {(row.table, row.index): row for row in revisions}
    return [by_place.get((row.table, row.index), row) for row in rows] if by_place else rows


def under_rules(rows: Sequence[AnyRow], rules: Iterable[Rule[AnyRow]], inquiry: Inquiry) -> Sequence[AnyRow]:
    """The rows after each rule in turn. A rule sees what the rules before it have decided."""
    for rule in rules:
        rows = revised(rows, rule(rows, inquiry))
    return rows


def figures_of(rows: Iterable[Row]) -> list[Address]:
    """Where the rows' weights and days stand in the file."""
    found = []
    for table, own in groupby(rows, key=lambda row: row.table):
        found += table.addresses(table.columns(*WEIGHTS, Role.EFFORT), [row.index for row in own])
    return found
