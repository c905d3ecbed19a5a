"""Checks the totals that a file states against the rows that were read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hcr_desk.fishery.names import amount
from hcr_desk.returns.headers import Column
from hcr_desk.returns.tables import Table
from hcr_desk.sheets.problems import Code, Problem

Sums = dict[int, float]  # by column, in the file's own units


@dataclass(frozen=True)
class _Stated:
    table: Table
    row: int
    column: Column
    value: float
    since_last: float


class Subtotals:
    """A total may cover the rows since any earlier total or header, or the whole sheet."""

    def __init__(self) -> None:
        self._running: Sums = defaultdict(float)
        self._latest: Sums = {}
        self._marks: list[Sums] = []
        self._sheet_starts: dict[str, Sums] = {}
        self._doubted: list[_Stated] = []

    def start(self, sheet: str) -> None:
        self._marks.append(dict(self._running))
        self._sheet_starts.setdefault(sheet, self._marks[-1])

    def add(self, column: int, value: float) -> None:
        self._running[column] += value
        self._latest[column] = value

    def is_of_several(self, column: int, value: float) -> bool:
        """Whether a matching sum is more than an echo of the row above."""
        return value > 0 and not _close(value, self._latest.get(column, 0))

    def matches(self, column: int, value: float) -> bool:
        return any(_close(value, self._running[column] - mark.get(column, 0)) for mark in reversed(self._marks))

    def state(self, table: Table, row: int, totals: Sequence[tuple[Column, float]]) -> None:
        for column, value in totals:
            # A column that was not read, such as stated days, has nothing to be compared with.
            if column.index in self._running and not self.matches(column.index, value):
                sums = (self._running[column.index] - mark.get(column.index, 0) for mark in reversed(self._marks))
                self._doubted.append(_Stated(table, row, column, value, next(filter(None, sums), 0)))
            elif not self._running:
                self._doubted.append(_Stated(table, row, column, value, 0))
        self._marks.append(dict(self._running))

    def problems(self) -> Iterator[Problem]:
        starts = [*self._sheet_starts.values(), self._running]
        for stated in self._doubted:
            at, index = list(self._sheet_starts).index(stated.table.sheet.name), stated.column.index
            whole = starts[at + 1].get(index, 0) - starts[at].get(index, 0)
            if index in self._running and not _close(stated.value, whole):
                message = (
                    f"The total of '{stated.column.name}' is {amount(stated.value)}, but its rows add to "
                    f"{amount(stated.since_last or whole)}. The rows are used."
                )
                yield stated.table.problem(Code.TOTAL_DISAGREES, message, stated.row, stated.column)


def _close(stated: float, summed: float) -> bool:
    """Allows for a total shown without its decimals."""
    return abs(stated - summed) <= (0.5 if stated.is_integer() and stated >= 100 else 0.051)
