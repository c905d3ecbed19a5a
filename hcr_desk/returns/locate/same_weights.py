"""Whether two columns of figures are the same weights, written twice."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate, product
from statistics import median

from hcr_desk.fishery.weights import KG_PER_UNIT, Form, Unit
from hcr_desk.returns.model import ChosenBy, Column, Draft, Inquiry, Role, Table
from hcr_desk.sheets.grid import is_blank, text_of
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.numbers import is_value, number_in

_SAMPLE_ROWS = 2000


_LB = KG_PER_UNIT[Unit.LB]


Figures = Mapping[int, float]  # by row


def drop_restated_catches(table: Draft, inquiry: Inquiry) -> None:
    """The same weights in kg and in lb are one column. Where a row has only one of the two, that one counts."""
    peeled = [column for column in table.columns(Role.CATCH) if column.label.form is Form.PROCESSED]
    for column in table.columns(Role.CATCH) if len(peeled) == 1 else ():
        if column.label.form in (Form.LIVE, Form.UNPEELED) and column.label.chosen_by is ChosenBy.VOCABULARY:
            table.relabel(column, replace(column.label, role=None))  # `classify` weighs it against the peeled catch
    columns = sorted(table.columns(Role.CATCH), key=lambda column: column.label.unit is not Unit.KG)
    for first, other in product(columns[:1], columns[1:]):
        if first.label.unit and other.label.unit and _is_the_same_weight(table, first, other):
            table.relabel(other, replace(other.label, role=Role.IGNORE))
            for row, own, again in zip(table.rows, table.values(first), table.values(other), strict=True):
                if is_blank(own) and not is_blank(again):
                    table.put(row, first.index, f"{text_of(again)} {other.label.unit}" if is_value(again) else again)


def _is_the_same_weight(table: Table, first: Column, other: Column) -> bool:
    own, again = figures_in(table, first, None), figures_in(table, other, None)
    shared = {row: number for row, number in again.items() if row in own}
    if (
        (first.label.form or Form.PROCESSED) is not (other.label.form or Form.PROCESSED)
        or not own
        or not again
        or first.label.times != other.label.times
    ):
        return False
    if not shared:  # each trip is weighed in one unit or the other
        return first.label.unit is not other.label.unit
    return abs(usual_ratio(shared, other, own, first) - 1) < 0.003 and restates(shared, own)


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
