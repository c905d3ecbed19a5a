"""A row as it was read, before it is known whether it counts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from hcr_desk.fishery.tally import Entry
from hcr_desk.returns.model.inquiry import Address
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.model.tables import WEIGHTS, Table
from hcr_desk.sheets.problems import Code, Problem

Identity = tuple[str, str, date | None, date]  # vessel, trip number, departure, return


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


@dataclass(slots=True, eq=False)
class Row:
    table: Table
    index: int  # from 0
    problems: Sequence[Problem]  # reported only if the row is to count
    catch_kg: float  # NaN where it was refused
    grade: str
    graded: Sequence[tuple[str, float]]
    claim: Claim = Claim.LANDING
    label: str = ""  # the words that call it a total
    state: State = State.COUNTED
    heading: str = ""  # of a row with figures that heads this one, as in a pivot table
    processor: str = ""  # where the file names one for each row

    @property
    def sheet(self) -> str:
        return self.table.sheet.name

    def problem(self, code: Code, message: str) -> Problem:
        return self.table.problem(code, message, self.index)


@dataclass(slots=True, eq=False)
class TripRow(Row):
    identity: Identity | None = None  # None where it was refused


@dataclass(slots=True, eq=False)
class MonthRow(Row):
    entry: Entry | None = None  # None where it was refused
    subject: tuple[str, ...] = ()  # the vessel, area or processor, where a month has a row for each


def figures_of(rows: Iterable[Row]) -> list[Address]:
    return [
        address
        for row in rows
        for address in row.table.addresses(row.table.columns(*WEIGHTS, Role.EFFORT), [row.index])
    ]
