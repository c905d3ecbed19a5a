"""A catch that is given as boxes, or that has a corrected figure beside it."""

from dataclasses import replace

from hcr_desk.returns.headers import Column
from hcr_desk.returns.labels import ChosenBy, Label, weight_of_one_box
from hcr_desk.returns.options import Role
from hcr_desk.returns.questions import Inquiry
from hcr_desk.returns.shapes.periods import top_lines
from hcr_desk.returns.tables import WEIGHTS, Table
from hcr_desk.sheets.grid import Cell, is_blank, text_of
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.numbers import read_quantity
from hcr_desk.sheets.problems import Unreadable


def supply_catch(table: Table, decimal: DecimalMark | None, inquiry: Inquiry) -> None:
    boxes, each = table.column(Role.BOXES), table.column(Role.BOX_WEIGHT)
    weights = table.columns(*WEIGHTS)
    if boxes and each and boxes.label.chosen_by is not ChosenBy.VOCABULARY:
        for column in weights:
            table.relabel(column, replace(column.label, role=Role.IGNORE))
        weights = []
    if boxes and not weights and len(table.columns(Role.BOXES)) == 1 and len(table.columns(Role.BOX_WEIGHT)) < 2:
        _multiply(table, boxes, each, decimal, inquiry)
    for column in table.columns(Role.BOXES, Role.BOX_WEIGHT) if weights or not table.sources else ():
        table.relabel(column, replace(column.label, role=None))
    catch, corrected = table.column(Role.CATCH), table.column(Role.CORRECTED_CATCH)
    if catch and corrected:
        for row, cell in zip(table.rows, table.values(corrected), strict=True):
            if not is_blank(cell):
                table.put(row, catch.index, cell)


def _multiply(table: Table, boxes: Column, each: Column | None, decimal: DecimalMark | None, inquiry: Inquiry) -> None:
    stated = next(filter(None, map(weight_of_one_box, (boxes.name, *top_lines(table)))), None)
    if each:
        pairs = zip(table.rows, table.values(boxes), table.values(each), strict=True)
        cells = {row: _product(count, weight, decimal) for row, count, weight in pairs}
        name = f"{boxes.name} × {each.name}"
        table.add_column(
            name, Label(role=Role.CATCH, unit=each.label.unit), cells, lambda row: table.address(row, boxes)
        )
        inquiry.notes.append(f"The catch is {name}.")
    elif stated:
        table.relabel(boxes, Label(role=Role.CATCH, unit=stated[1], times=stated[0]))


def _product(count: Cell, weight: Cell, decimal: DecimalMark | None) -> Cell:
    """Where there is none, a cell that the row reader will take as nil, pass over or refuse."""
    try:
        boxes = read_quantity(count, decimal)[0]
    except Unreadable:
        return count
    try:
        return boxes * read_quantity(weight, decimal)[0] if boxes else 0.0
    except Unreadable:
        return f"{text_of(count)} × {text_of(weight) or '?'}"
