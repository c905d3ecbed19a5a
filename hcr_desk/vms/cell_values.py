"""Reads a long column by reading each different cell once, and keeps why any row cannot be used."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment_core.language import tr
from hcr_desk.sheets.grid import Fault
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.vms.positions import Flags, Floats, Whole
from hcr_desk.vms.tables import Table

MOST_LISTED = 200  # of each kind of fault; all are counted
_NOTHING = {"", "-", "--", "–", "—", "na", "n/a", "nan", "null", "none"}


@dataclass(frozen=True)
class Column:
    """Each row's cell is `cells[codes[row]]`."""

    at: int | None
    codes: Whole
    cells: list[Any]

    def mapped(self, cells: list[Any]) -> "Column":
        """With other cells in the place of these."""
        inner = column_of(np.array(cells, object), self.at)
        return Column(self.at, inner.codes[self.codes], inner.cells)


def column_of(values: pd.Series | NDArray[Any], at: int | None) -> Column:
    codes, cells = pd.factorize(values)
    found = list(cells.tolist())
    return Column(at, np.where(codes < 0, len(found), codes), [*found, ""] if (codes < 0).any() else found)


def is_nothing(cell: Any) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _NOTHING


@dataclass
class Faults:
    """The rows of one table that are left out."""

    table: Table
    passed_over: Flags  # blank rows and repeated headers
    problems: list[Problem] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.left_out: Flags = np.zeros(len(self.passed_over), bool)

    @property
    def kept(self) -> Flags:
        return ~(self.left_out | self.passed_over)

    def problem(self, code: Code, message: str, at: int, column: int | None) -> Problem:
        row = int(self.table.cells.index[at])
        return Problem(code, message, self.table.sheet, row, column if self.table.header_row else None)

    def leave_out(self, rows: Flags, column: int | None, why: Callable[[int], Unreadable]) -> None:
        """A row is told of once, for its first fault."""
        new = np.flatnonzero(rows & self.kept)
        self.left_out[new] = True
        for at in new[:MOST_LISTED]:
            fault = why(int(at))
            self.problems.append(self.problem(fault.code, fault.message, int(at), column))

    def read(self, column: Column, reader: Callable[[Any], Any], width: int = 1) -> Floats:
        """`reader` gives a number for a cell, or `width` of them. A row that it refuses is left out."""
        values: list[Any] = []
        refused: dict[int, Unreadable] = {}
        for code, cell in enumerate(column.cells):
            try:
                values.append(reader(_required(cell)))
            except Unreadable as fault:
                refused[code] = fault
                values.append(None if width == 1 else (None,) * width)
        if refused:
            self.leave_out(np.isin(column.codes, list(refused)), column.at, lambda at: refused[int(column.codes[at])])
        return np.array(values, float)[column.codes]


def _required(cell: Any) -> Any:
    if isinstance(cell, Fault):
        raise Unreadable(Code.CELL_ERROR, tr("The cell holds {error}, not a value.", error=cell))
    if is_nothing(cell):
        raise Unreadable(Code.MISSING_VALUE, tr("The row lacks its vessel, time or place."))
    return cell
