"""Whether two columns of figures are the same weights, written twice."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate, product
from statistics import median

from hcr_desk.fishery.weights import KG_PER_UNIT, Unit
from hcr_desk.returns.model import Column, Draft, Inquiry, Role, Table
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.numbers import number_in

_SAMPLE_ROWS = 2000


_LB = KG_PER_UNIT[Unit.LB]


Figures = Mapping[int, float]  # by row


def drop_restated_catches(table: Draft, inquiry: Inquiry) -> None:
    """The same weights in kg and in lb are one column."""
    columns = sorted(table.columns(Role.CATCH), key=lambda column: column.label.unit is not Unit.KG)
    for first, other in product(columns[:1], columns[1:]):
        if first.label.unit and other.label.unit and first.label.form == other.label.form:
            own, again = figures_in(table, first, None), figures_in(table, other, None)
            is_same = own and own.keys() == again.keys() and abs(usual_ratio(again, other, own, first) - 1) < 0.003
            if is_same and restates(again, own):
                table.relabel(other, replace(other.label, role=Role.IGNORE))


def figures_in(table: Table, column: Column, decimal: DecimalMark | None) -> Figures:
    """The column's numbers other than 0, by row. Empty for a column that is mostly words."""
    rows = [row for row in table.rows[:_SAMPLE_ROWS] if table.cell(row, column.index) != ""]
    numbers = {row: number_in(table.cell(row, column.index), decimal or DecimalMark.POINT) for row in rows}
    found = {row: number for row, number in numbers.items() if number}
    return found if 2 * sum(number is not None for number in numbers.values()) >= len(rows) else {}


def usual_ratio(figures: Figures, column: Column, own: Figures, catch: Column) -> float:
    """The median of a column's figures over the catch's, in one unit."""
    units = column.label.unit, catch.label.unit
    factor = KG_PER_UNIT[units[0]] / KG_PER_UNIT[units[1]] if units[0] and units[1] else 1
    usual = median(own.values())
    return factor * median(number / own.get(row, usual) for row, number in figures.items())


def mostly(truths: list[bool]) -> bool:
    return bool(truths) and sum(truths) >= 0.8 * len(truths)


def restates(other: Figures, own: Figures) -> bool:
    """Whether `other` is the same weights again in any unit, their running sum, or only a row count."""
    shared = [row for row in other if row in own]
    for factor in (1, _LB, 1 / _LB, 1000, 0.001) if len(shared) == len(other) else ():
        if all(abs(other[row] - factor * own[row]) <= 0.003 * other[row] for row in shared):
            return True
    steps = {later - earlier for earlier, later in zip(other.values(), list(other.values())[1:], strict=False)}
    return runs_up(other, own) or (steps == {1} and len(other) > 2)


def runs_up(total: Figures, parts: Figures) -> bool:
    rows = [row for row in total if row in parts]
    sums = accumulate(parts[row] for row in rows)
    return len(rows) > 2 and mostly([abs(total[row] - summed) <= 1 for row, summed in zip(rows, sums, strict=True)])
