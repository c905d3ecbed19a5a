"""Recognises a table's header, of one row or several, and says what each column holds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from hcr_desk.returns.model import Chosen, ChosenBy, Column, Header, Label, Role, header_key
from hcr_desk.returns.vocabulary.labels import is_a_size, label_of
from hcr_desk.sheets.dates import is_day_and_month, is_serial, looks_like_date
from hcr_desk.sheets.grid import Cell, Sheet, column_letter, is_blank, text_of
from hcr_desk.sheets.numbers import looks_like_number
from hcr_desk.sheets.words import mentions, tokens

_CORE = {
    *(Role.VESSEL, Role.DEPARTURE, Role.RETURN, Role.DATES, Role.DAY, Role.MONTH, Role.YEAR),
    *(Role.CATCH, Role.GRADE_WEIGHT, Role.BOXES, Role.EFFORT),
}
_MOST_ROWS = 3


def header_at(sheet: Sheet, row: int, chosen: Chosen) -> Header | None:
    """The header that starts on this row, if one does."""
    filled = [at for at, cell in enumerate(sheet.rows[row]) if not is_blank(cell)]
    if not filled or sum(map(looks_like_number, sheet.rows[row])) * 2 > len(filled):
        return None
    if 1 < sum(text_of(sheet.cell(row, at)).endswith(":") for at in filled) < len(filled):
        return None  # labels, each with its value beside it
    best = header_of(sheet, row, row, chosen)
    for last in range(row + 1, min(row + _MOST_ROWS, len(sheet.rows))):
        if not _continues_header(sheet, last, best, filled):
            break
        longer = header_of(sheet, row, last, chosen)
        if _worth(longer) < _worth(best):
            break
        best = longer
    if best.last_row > row and _worth(best) <= _worth(header_of(sheet, row + 1, best.last_row, chosen)):
        return None  # this row adds nothing, so it is a title
    return best if len(best.roles & _CORE) >= 2 else None


def header_of(sheet: Sheet, first: int, last: int, chosen: Chosen) -> Header:
    columns = columns_under(_stacks(sheet, first, last), chosen)
    return Header(first, last, columns, len(columns))


def columns_under(stacks: Sequence[Sequence[Cell]], chosen: Chosen) -> tuple[Column, ...]:
    """Each stack is one column's header cells, from the top down."""
    names = [" ".join(map(text_of, stack)) for stack in stacks]
    counts = Counter(map(header_key, names))
    columns = []
    for index, (stack, name) in enumerate(zip(stacks, names, strict=True)):
        if not name or counts[header_key(name)] > 1:
            name = f"{name} (column {column_letter(index)})".strip()
        texts = [text_of(cell) for cell in stack]
        label = _stacked_label(texts)
        for key in map(
            header_key, (name, f"{names[index]} (column {column_letter(index)})", names[index], *reversed(texts))
        ):
            if key in chosen:
                role, chosen_by = chosen[key]
                grade = (label.grade or texts[-1] if texts else name) if role is Role.GRADE_WEIGHT else ""
                label = replace(label, role=role, chosen_by=chosen_by, rank=0, grade=grade)
                break
        dated = any(looks_like_date(cell) or is_day_and_month(cell) or is_serial(cell) for cell in stack[-1:])
        columns.append(Column(index, name, label, dated))
    return _without_losers(columns)


def _worth(header: Header) -> tuple[int, int]:
    labels = [column.label for column in header.columns if column.role]
    details = sum(1 + bool(label.unit or label.odd_unit) + bool(label.form) for label in labels)
    return len(header.roles & _CORE - {Role.GRADE_WEIGHT} | _weights(header)), details


def _weights(header: Header) -> set[Role]:
    return {Role.CATCH} if Role.GRADE_WEIGHT in header.roles else set()


def _continues_header(sheet: Sheet, row: int, above: Header, filled_on_top: Sequence[int]) -> bool:
    cells = {at: cell for at, cell in enumerate(sheet.rows[row]) if not is_blank(cell)}
    if not cells or any(map(looks_like_number, cells.values())):
        return False
    if len(filled_on_top) == 1 and filled_on_top[0] <= min(cells):
        return False
    dated = (c for c in above.columns if c.role in (Role.DEPARTURE, Role.RETURN) or mentions(c.name, "dates"))
    if any(looks_like_date(cells.get(column.index, "")) for column in dated):
        return False
    return any(map(_is_of_a_header, cells.values())) or {text_of(cell).lower() for cell in cells.values()} >= {"d", "m"}


def _is_of_a_header(cell: Cell) -> bool:
    label = label_of(text_of(cell))
    is_known = label.role or label.unit or label.order or text_of(cell).lower() in ("date", "datum")
    return bool(is_known) or isinstance(cell, date)


def _stacks(sheet: Sheet, first: int, last: int) -> list[list[Cell]]:
    """Each column's header cells from the top down, with a group's title given to all its columns."""
    width = max(len(sheet.rows[row]) for row in range(first, last + 1))
    grid = [[sheet.cell(row, column) for column in range(width)] for row in range(first, last + 1)]
    for level, cells in enumerate(grid[:-1]):
        spans = [span for span in sheet.merged if span[0] == first + level]
        for _, left, _, right in spans:
            for column in range(left + 1, min(right + 1, width)):
                cells[column] = sheet.cell(first + level, left)
        # With no merges to go by, a title reaches right for as long as there are headers under it.
        for column in range(1, width) if not spans else ():
            below = grid[level + 1]
            if is_blank(cells[column]) and not is_blank(below[column]) and not is_blank(below[column - 1]):
                cells[column] = cells[column - 1]
    return [[cells[column] for cells in grid if not is_blank(cells[column])] for column in range(width)]


def _stacked_label(texts: Sequence[str]) -> Label:
    if not texts:
        return Label()
    whole, labels = label_of(" ".join(texts)), [label_of(text) for text in reversed(texts)]
    if whole.role or len(texts) == 1:
        return whole
    own = labels[0]
    if labels[-1].role is Role.CATCH and not own.role and is_a_size(texts[-1]) and mentions(texts[-1], "sizes"):
        own = replace(own, role=Role.GRADE_WEIGHT, grade=texts[-1])
    if own.role is Role.CATCH and own.rank and labels[-1].role not in (Role.CATCH, Role.GRADE):
        own = replace(own, role=None)  # 'kg' or 'Total' under 'Fuel'
    if whole.is_no_weight and own.role in (Role.CATCH, Role.GRADE_WEIGHT):
        own = replace(own, role=None, is_no_weight=True)  # a grade under 'Price'
    stated = next((label for label in labels if label.unit or label.odd_unit), own)
    return replace(
        own,
        unit=stated.unit,
        times=stated.times,
        odd_unit=stated.odd_unit,
        form=next((label.form for label in labels if label.form), None),
        forms_differ=whole.forms_differ,
        tails=whole.tails,
        order=whole.order,
    )


def _without_losers(columns: Sequence[Column]) -> tuple[Column, ...]:
    if any({"price", "prijs"} & set(tokens(column.name)) for column in columns):
        # A bare 'Total' beside a price is money.
        bare = [
            c
            for c in columns
            if c.role is Role.CATCH and not c.label.unit and mentions(c.name, "totals") and c.label.rank
        ]
        columns = [replace(c, label=Label(is_no_weight=True)) if c in bare else c for c in columns]

    def loses(label: Label) -> bool:
        if label.role in (None, Role.GRADE_WEIGHT, Role.IGNORE):
            return False
        best = min((column.label for column in columns if column.role is label.role), key=_standing)
        could_be_catch = label.role is Role.CATCH and bool(label.unit or label.form or not best.unit)
        if could_be_catch and best.chosen_by is ChosenBy.VOCABULARY:
            return False  # between two columns of weights only the officer can choose
        return _standing(label) > _standing(best)

    return tuple(replace(c, label=replace(c.label, role=None)) if loses(c.label) else c for c in columns)


def _standing(label: Label) -> tuple[ChosenBy, int]:
    return label.chosen_by, label.rank
