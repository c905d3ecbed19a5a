"""The rows of one table as they are read: which are kept, and why the others are not."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment_core.language import tr
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.tracking import Port
from hcr_desk.sheets.grid import Fault
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.vms.columns import Field
from hcr_desk.vms.identity import Identities
from hcr_desk.vms.options import Answers
from hcr_desk.vms.positions import Flags, Floats, Whole
from hcr_desk.vms.tables import Table

MOST_LISTED = 200  # of each kind of fault; all are counted
_NOTHING = {"", "-", "--", "–", "—", "na", "n/a", "nan", "null", "none"}


@dataclass(frozen=True)
class Context:
    ports: Sequence[Port]
    identities: Identities
    hours_from_utc: float
    now: datetime


@dataclass(frozen=True)
class Column:
    """Each row's cell is `cells[codes[row]]`, so that a cell that repeats is read once."""

    at: int | None
    codes: Whole
    cells: list[Any]

    def mapped(self, cells: list[Any]) -> "Column":
        """With other cells in the place of these."""
        inner = column_of(np.array(cells, object), self.at)
        return Column(self.at, inner.codes[self.codes], inner.cells)

    def where(self, holds: Callable[[Any], bool]) -> Flags:
        return np.array([holds(cell) for cell in self.cells], bool)[self.codes]


def column_of(values: pd.Series | NDArray[Any], at: int | None) -> Column:
    if isinstance(values.dtype, pd.CategoricalDtype):
        codes, cells = values.cat.codes.to_numpy(np.int64), values.cat.categories  # type: ignore[union-attr]
    else:
        codes, cells = pd.factorize(values)
    found = list(cells.tolist())
    return (
        Column(at, np.where(codes < 0, len(found), codes), [*found, ""])
        if (codes < 0).any()
        else Column(at, codes, found)
    )


def is_nothing(cell: Any) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _NOTHING


def lacking() -> Unreadable:
    return Unreadable(Code.MISSING_VALUE, tr("The row lacks its vessel, time or place."))


class Rows:
    def __init__(self, table: Table, at: dict[Field, int], answers: Answers, context: Context) -> None:
        self.table, self.at, self.answers, self.context = table, at, answers, context
        self.problems: list[Problem] = []
        self.column = cache(self._column)
        self.kept = ~self._holds_no_position()
        self.count = int(self.kept.sum())
        self._leave_out_ragged()

    def cells(self, field: Field) -> pd.Series:
        return self.table.cells[self.at[field]]

    def header(self, field: Field) -> str:
        return self.table.headers[self.at[field]] if field in self.at else ""

    def _column(self, field: Field) -> Column:
        return column_of(self.cells(field), self.at[field])

    def _is_empty(self, field: Field) -> Flags:
        cells = self.cells(field)
        return np.asarray(cells.isna() if cells.dtype.kind in "fiM" else cells.isna() | (cells == ""), bool)

    def _holds_no_position(self) -> Flags:
        """Blank rows, notes, and the header again where files were joined."""
        if self.table.header_row is None:
            return np.zeros(len(self.table.cells), bool)
        is_empty = self._is_empty(Field.LAT) & self._is_empty(Field.LON)
        for field in self.at.keys() & {Field.DATE, Field.TIME} if is_empty.any() else ():
            is_empty &= self._is_empty(field)
        lat = self.cells(Field.LAT)
        return is_empty if lat.dtype.kind in "fi" else is_empty | np.asarray(lat == self.header(Field.LAT), bool)

    def _leave_out_ragged(self) -> None:
        width = len(self.table.headers)
        if self.table.is_text and self.table.cells.shape[1] > width:
            is_ragged = (self.table.cells.iloc[:, width:].fillna("") != "").any(axis=1).to_numpy()
            message = tr(
                "The row has more cells than the header. Is a cell split at a comma?"
                if self.table.header_row
                else "The message is cut short: it does not end in ER."
            )
            self.leave_out(is_ragged, None, lambda _: Unreadable(Code.RAGGED_ROW, message))

    def note(self, code: Code, message: str, at: int | None = None, column: int | None = None) -> None:
        row = None if at is None else int(self.table.cells.index[at])
        self.problems.append(Problem(code, message, self.table.sheet, row, column if self.table.header_row else None))

    def leave_out(self, which: Flags, column: int | None, why: Callable[[int], Unreadable]) -> None:
        """A row is told of once, for its first fault."""
        new = np.flatnonzero(which & self.kept)
        self.kept[new] = False
        for at in new[:MOST_LISTED].tolist():
            fault = why(at)
            self.note(fault.code, fault.message, at, column)

    def filled_down(self, column: Column, is_blank: Flags) -> Column:
        """Where most rows leave a cell blank, it was written once for the rows below it."""
        is_filled, is_wanting = self.kept & ~is_blank, self.kept & is_blank
        if is_wanting.sum() <= is_filled.sum() or not is_filled[self.kept.argmax()]:
            return column
        message = tr(
            "Blank cells are taken to repeat the one above, in {rows}.", rows=counted(int(is_wanting.sum()), "row")
        )
        self.note(Code.ASSUMED, message, int(is_wanting.argmax()), column.at)
        above = np.maximum.accumulate(np.where(is_filled, np.arange(len(is_filled)), 0))
        return Column(column.at, column.codes[above], column.cells)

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
        raise lacking()
    return cell
