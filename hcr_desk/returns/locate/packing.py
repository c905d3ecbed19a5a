"""A catch that is given by size or as boxes, or that has a correction or a deduction beside it."""

from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.fishery.weights import Unit
from hcr_desk.returns.model import DATE_ROLES, WEIGHTS, ChosenBy, Column, Draft, Inquiry, Label, Role, header_key
from hcr_desk.returns.vocabulary.labels import box_weights_in, forms_in, is_a_size, units_in, weight_of_one_box
from hcr_desk.returns.vocabulary.titles import top_lines
from hcr_desk.sheets.grid import DASHES, Cell, is_blank, quoted, text_of
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.numbers import number_in, read_quantity
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.sheets.words import mentions, tokens, words

_WHEN = (*DATE_ROLES, Role.DATES, Role.MONTH)


def correct_catch(table: Draft, inquiry: Inquiry) -> None:
    """Puts any correction in the place of the catch, and takes any deduction off it."""
    catch, corrected = table.column(Role.CATCH), table.column(Role.CORRECTED_CATCH)
    if catch and corrected:
        for row, cell in zip(table.rows, table.values(corrected), strict=True):
            if not is_blank(cell):
                table.put(row, catch.index, cell)
    if catch:
        _deduct(table, catch, inquiry.options.decimal)


def unpack_boxes(table: Draft, inquiry: Inquiry) -> None:
    """Where no column gives the weight, it is the boxes times the weight of one."""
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
        _multiply(table, boxes, each, inquiry.options.decimal, inquiry)
    for column in table.columns(Role.BOXES, Role.BOX_WEIGHT) if weights or not table.sources else ():
        table.relabel(column, replace(column.label, role=None))


def find_form_column(table: Draft, inquiry: Inquiry) -> None:
    """Logbook exports keep the weight's form under 'Processing'; a plant may keep anything there."""
    for column in table.columns(None) if not table.column(Role.FORM) else ():
        if header_key(column.name) == "processing" and any(map(forms_in, table.texts(column))):
            table.relabel(column, replace(column.label, role=Role.FORM))


def _deduct(table: Draft, catch: Column, decimal: DecimalMark | None) -> None:
    for column in table.columns(Role.DEDUCTION):
        for row, whole, part in zip(table.rows, table.values(catch), table.values(column), strict=True):
            if not (is_blank(part) or is_blank(whole) or part in DASHES):
                numbers = number_in(whole, decimal), number_in(part, decimal)
                left = f"{text_of(whole)} less {text_of(part)}"  # which the row reader refuses
                table.put(
                    row, catch.index, left if numbers[0] is None or numbers[1] is None else numbers[0] - numbers[1]
                )


def take_sizes_as_grades(table: Draft, inquiry: Inquiry) -> None:
    """Columns such as Large and Small, where there is no total or they add up to it."""

    def size_of(column: Column) -> str:
        return " ".join(word for word in tokens(column.name) if word not in words("weights") and not units_in(word))

    sizes = [c for c in table.columns(None) if mentions(c.name, "sizes") and is_a_size(size_of(c))]
    sizes = [column for column in sizes if not mentions(column.name, "negations")]
    catch = table.column(Role.CATCH)
    if len(sizes) < 2 or len(table.columns(Role.CATCH)) > 1:
        return
    parts = [*sizes, *table.columns(Role.GRADE_WEIGHT)]
    for row in table.rows[:200] if catch else ():
        summed = sum(number_in(table.cell(row, column.index), DecimalMark.POINT) or 0 for column in parts)
        if catch and summed and abs(summed - (number_in(table.cell(row, catch.index), DecimalMark.POINT) or 0)) > 1:
            return
    for column in sizes:
        table.relabel(column, replace(column.label, role=Role.GRADE_WEIGHT, grade=size_of(column)))


def _multiply(table: Draft, boxes: Column, each: Column | None, decimal: DecimalMark | None, inquiry: Inquiry) -> None:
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
        inquiry.notes.append(tr("The catch is {product}.", product=name))
    elif stated := _weight_of_a_box(table, boxes, inquiry):
        table.relabel(boxes, Label(role=Role.CATCH, unit=stated[1], times=stated[0]))


def _weight_of_a_box(table: Draft, boxes: Column, inquiry: Inquiry) -> tuple[float, Unit] | None:
    """From the header or the text around the table. Where that has several numbers, the officer says which is meant."""
    texts = (boxes.name, *top_lines(table), *table.sheet.printed, *table.sheet.comments.values(), *table.notes())
    stated = list(filter(weight_of_one_box, texts))
    found = {box for text in stated for box in box_weights_in(text)}
    if len(found) < 2:
        return next(iter(found), None)
    boxed = {f"{weight:g} {unit}": (weight, unit) for weight, unit in sorted(found)}
    message = tr("The sheet says {text}. What does one weigh?", text=quoted(stated[0], 200))
    problem, readings = table.problem(Code.MEANING_IN_DOUBT, message, column=boxes), {key: key for key in boxed}
    return boxed[inquiry.habit("measure", problem, readings, table.addresses([boxes]), " ".join(boxed))]


def _product(count: Cell, weight: Cell, decimal: DecimalMark | None) -> Cell:
    """The boxes times their weight. Where that fails, a cell that the row reader will pass over or refuse."""
    try:
        boxes = read_quantity(count, decimal)[0]
    except Unreadable:
        return count
    try:
        return boxes * read_quantity(weight, decimal)[0] if boxes else 0.0
    except Unreadable:
        return f"{text_of(count)} × {text_of(weight) or '?'}"
