"""A catch that is given as boxes, or that has a corrected figure beside it."""

from dataclasses import replace

from hcr_desk.returns.headers import Column, header_key
from hcr_desk.returns.labels import ChosenBy, Label, weight_of_one_box
from hcr_desk.returns.options import Role
from hcr_desk.returns.questions import Inquiry
from hcr_desk.returns.shapes.periods import top_lines
from hcr_desk.returns.tables import DATE_ROLES, WEIGHTS, Table
from hcr_desk.sheets.grid import Cell, is_blank, text_of
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.numbers import read_quantity
from hcr_desk.sheets.problems import Unreadable

_WHEN = (*DATE_ROLES, Role.DATES, Role.MONTH)


def supply_catch(table: Table, decimal: DecimalMark | None, inquiry: Inquiry) -> None:
    boxes, each = table.column(Role.BOXES), table.column(Role.BOX_WEIGHT)
    weights = table.columns(*WEIGHTS)
    said = {header_key(name): role for name, role in inquiry.layout.columns.items()}
    if boxes and each and said.get(header_key(f"{boxes.name} × {each.name}")) is Role.GRADE_WEIGHT:
        weights = []  # the other weights add to the boxes
    elif boxes and each and boxes.label.chosen_by is not ChosenBy.VOCABULARY:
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
        usual = set(table.values(each)) - {""}
        # A total of boxes has no dates, and no weight beside it.
        for_totals = usual.pop() if len(usual) == 1 else ""
        dated = {row for row in table.rows if any(map(str.isdigit, "".join(table.cell_texts(row, *_WHEN))))}
        cells = {
            row: _product(count, weight or ("" if row in dated else for_totals), decimal)
            for row, count, weight in pairs
        }
        name = f"{boxes.name} × {each.name}"
        label = Label(role=Role.CATCH, unit=each.label.unit)
        if role := inquiry.layout.columns.get(name):
            label = replace(label, role=role, chosen_by=ChosenBy.OFFICER, grade="boxed")
        table.add_column(name, label, cells, lambda row: table.address(row, boxes))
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
