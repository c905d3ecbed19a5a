"""Shows by arithmetic that a row is a total of others."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby

from assessment_core.language import tr
from hcr_desk.fishery.names import amount, name_key
from hcr_desk.returns.model import WEIGHTS, Claim, Column, Inquiry, MonthRow, Role, Row, State, TripRow
from hcr_desk.returns.vocabulary.titles import month_as_text
from hcr_desk.sheets.grid import is_blank, quoted, text_of
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.numbers import number_in
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.total_labels import names_a_period, names_a_total, without_total_words
from hcr_desk.sheets.words import mentions

_Measure = tuple[Role | None, str]  # a column's role and grade, so that tables with other headers add up too
_NEAREST_BREAKS = 8


def is_close(stated: float, summed: float) -> bool:
    """Allows for a total shown without its decimals."""
    return abs(stated - summed) <= (0.5 if stated.is_integer() and stated >= 100 else 0.051)


@dataclass
class _Series:
    """One measure down the whole file. A row that is no landing adds nothing to it."""

    rows: Sequence[Row]
    values: list[float]
    breaks: list[int]  # where a run of landings may start or end

    @cached_property
    def _sums(self) -> list[float]:
        return [0.0, *accumulate(self.values)]

    @cached_property
    def _counts(self) -> list[int]:
        return [0, *accumulate(map(bool, self.values))]

    @cached_property
    def _sums_at_breaks(self) -> list[float]:
        return [self._sums[at] for at in self.breaks]

    @cached_property
    def _groups(self) -> dict[tuple[str, str], list[float]]:
        groups = defaultdict(list)
        for row, value in zip(self.rows, self.values, strict=True):
            for name in _names_of(row) if value else ():
                groups[row.sheet, name].append(value)
                groups["*", name].append(value)
        return groups

    def since_last(self, at: int) -> float:
        starts = reversed(self.breaks[: bisect_right(self.breaks, at)])
        return next(filter(None, (self._sums[at] - self._sums[start] for start in starts)), self._sums[-1])

    def rows_summed(self, at: int, stated: float) -> int | None:
        """How many landings add up to the figure: a run that ends or starts at its row, or a group that it names."""
        found = [len(self.values)] if is_close(stated, self._sums[-1]) and self._counts[-1] > 1 else []
        for target in (self._sums[at] - stated, self._sums[at] + stated):
            first = bisect_left(self._sums_at_breaks, target - 0.5)
            for edge in self.breaks[first : first + _NEAREST_BREAKS]:
                if is_close(stated, abs(self._sums[edge] - self._sums[at])):
                    found.append(abs(self._counts[edge] - self._counts[at]))
        if max(found, default=0) < 2:
            row = self.rows[at]
            for key in ((sheet, name) for name in _names_of(row) for sheet in (row.sheet, "*")):
                if (group := self._groups.get(key)) and is_close(stated, sum(group)):
                    found.append(len(group))
        return max(found, default=None)

    def is_mean(self, at: int, stated: float) -> bool:
        for start in (0, *self.breaks[: bisect_right(self.breaks, at)][-_NEAREST_BREAKS:]):
            count = self._counts[at] - self._counts[start]
            if count and abs(stated - (self._sums[at] - self._sums[start]) / count) <= 0.5:
                return True
        return False


def _names_of(row: Row) -> set[str]:
    """The groups that a row belongs to, or may be the total of. The empty name is its whole sheet."""
    names = {name_key(without_total_words(cell)) for cell in row.table.row(row.index) if type(cell) is str}
    if isinstance(row, TripRow):
        names |= {name_key(row.key.vessel), repr(row.key)}
    if isinstance(row, MonthRow):
        names |= {name_key(month_as_text(row.entry.month)), str(row.entry.month.year)}
    if row.claim is Claim.LANDING or row.label or not any(names):
        return names | {""}
    return names - {""}


def mark_totals(rows: Sequence[Row], decimal: DecimalMark | None, inquiry: Inquiry) -> list[Row]:
    """The rows that are totals. A row that is not shown to be one stays a landing, if it can be."""
    prover = _Prover(rows, decimal, inquiry)
    states = {at: prover.state_of(at) for at in prover.proofs}
    loose = [at for at, state in states.items() if rows[at].claim is Claim.LOOSE and state is not State.TOTAL]
    states |= dict.fromkeys(prover.breakdowns(loose), State.TOTAL)
    return [rows[at].ruled(state) for at, state in states.items()]


class _Prover:
    def __init__(self, rows: Sequence[Row], decimal: DecimalMark | None, inquiry: Inquiry) -> None:
        self._rows, self._decimal, self._warn = rows, decimal, inquiry.warn
        self._series: dict[tuple[_Measure, bool], _Series] = {}
        self.proofs = {at: self._proof(at) for at, row in enumerate(rows) if row.claim is not Claim.LANDING}

    def state_of(self, at: int) -> State:
        row, summed = self._rows[at], self.proofs[at]
        if row.claim is Claim.TOTAL:
            return State.TOTAL if summed is not None else self._state_of_a_wrong_total(at)
        if summed is None:
            return row.state
        is_total = self._is_total(row, summed) if row.claim is Claim.EITHER else summed > 1 or self._is_an_echo(at)
        return State.TOTAL if is_total else row.state

    def _is_an_echo(self, at: int) -> bool:
        """Whether a row with one other's weight is its total. It may be a second landing with its dates left out."""
        row, texts = self._rows[at], self._texts(self._rows[at])
        beside_a_sum = any((self.proofs.get(other) or 0) > 1 for other in (at - 2, at - 1, at + 1, at + 2))
        has_days_too = row.table.is_monthly and len(self._stated(row)) > 1
        return beside_a_sum or has_days_too or not texts or any(map(names_a_period, texts))

    def _texts(self, row: Row) -> list[str]:
        figures = {column.index for column in self._columns(row)}
        cells = (cell for at, cell in enumerate(row.table.row(row.index)) if at not in figures and not is_blank(cell))
        return [text_of(cell) for cell in cells if type(cell) is str or names_a_period(text_of(cell))]

    def _columns(self, row: Row) -> list[Column]:
        return row.table.columns(*WEIGHTS, *([Role.EFFORT] if row.table.is_monthly else []))

    def _stated(self, row: Row) -> list[tuple[Column, float]]:
        numbers = ((c, number_in(row.table.cell(row.index, c.index), self._decimal)) for c in self._columns(row))
        return [(column, number) for column, number in numbers if number is not None]

    @cached_property
    def _breaks(self) -> list[int]:
        found = [0]
        for at, (above, row) in enumerate(zip(self._rows, self._rows[1:], strict=False), 1):
            is_plain = above.claim is Claim.LANDING and row.claim is Claim.LANDING
            if not is_plain or above.table is not row.table or above.index + 1 != row.index:
                found.append(at)
        return [*found, len(self._rows)]

    def _of(self, column: Column, *, with_aside: bool) -> _Series:
        """The clerk's total may or may not hold the rows that were set aside."""
        key = (column.role, column.label.grade), with_aside
        if key not in self._series:
            values = []
            for table, rows in groupby(self._rows, key=lambda row: row.table):
                own = next((c for c in table.columns(column.role) if c.label.grade == column.label.grade), None)
                for row in rows:
                    adds = own and row.claim is Claim.LANDING and (with_aside or row.state is not State.ASIDE)
                    values.append((own and adds and number_in(table.cell(row.index, own.index), self._decimal)) or 0.0)
            self._series[key] = _Series(self._rows, values, self._breaks)
        return self._series[key]

    def _summed(self, at: int, column: Column, stated: float) -> int | None:
        for with_aside in (False, True):
            series = self._of(column, with_aside=with_aside)
            if (count := series.rows_summed(at, stated)) is not None:
                return count
            if self._rows[at].claim is not Claim.EITHER and series.is_mean(at, stated):
                return 2 if mentions(self._rows[at].label, "statistics") else None
        return None

    def _proof(self, at: int) -> int | None:
        """How many rows it is the total of, if each of its figures is a total."""
        counts = [self._summed(at, column, stated) for column, stated in self._stated(self._rows[at])]
        return None if not counts or None in counts else max(count or 0 for count in counts)

    def _state_of_a_wrong_total(self, at: int) -> State:
        row = self._rows[at]
        for column, stated in self._stated(row):
            if self._summed(at, column, stated) is not None:
                continue
            if mentions(row.label, "statistics"):
                message = tr(
                    "{text} is no landing, and no sum or mean of the rows above. It is not counted.",
                    text=quoted(row.label),
                )
                self._warn(row.table.problem(Code.NOT_READ, message, row.index, column))
                return State.ASIDE
            summed = self._of(column, with_aside=False).since_last(at)
            message = tr(
                "The total of '{column}' is {stated}, but its rows add to {summed}. The rows are used.",
                column=column.shown,
                stated=amount(stated),
                summed=amount(summed),
            )
            self._warn(row.table.problem(Code.TOTAL_DISAGREES, message, row.index, column))
        return State.TOTAL

    def _is_total(self, row: Row, summed: int) -> bool:
        """Whether a row that calls itself a total, but could be a landing, is one."""
        if row.table.is_monthly:
            return False  # a month's rows are weighed against each other when they are joined
        if names_a_total(row.grade) or row.label in row.table.cell_texts(row.index, Role.SPECIES):
            return summed > 1 and mentions(row.label, "totals")  # else it is weighed against its own trip's rows
        if summed > 1:
            message = tr("{text} is taken as a total of other rows, and is not counted.", text=quoted(row.label))
        else:
            message = tr("{text} is taken as a trip, though it may be a total.", text=quoted(row.label))
        self._warn(row.problem(Code.ASSUMED, message))
        return summed > 1

    def breakdowns(self, loose: list[int]) -> Iterator[int]:
        """The rows in which a pivot table lists a month's parts under the month. They are counted in it."""
        for _, pairs in groupby(enumerate(loose), key=lambda pair: pair[1] - pair[0]):
            run = [at for _, at in pairs]
            whole, parts = self._rows[run[0] - 1], [self._rows[at] for at in run]
            if not run[0] or not isinstance(whole, MonthRow):
                continue
            if any(mentions(text, "seabob", "other_species", "voids") for part in parts for text in self._texts(part)):
                continue  # then the month holds more than seabob, and the rows stay errors
            sums: dict[Column, float] = defaultdict(float)
            for column, number in (figure for part in parts for figure in self._stated(part)):
                sums[column] += number
            if all(is_close(stated, sums[column]) for column, stated in self._stated(whole)):
                yield from run
