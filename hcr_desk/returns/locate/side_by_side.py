"""Tables that stand side by side on one sheet."""

from dataclasses import replace
from itertools import islice

from hcr_desk.returns.locate.cells import is_dated, is_name
from hcr_desk.returns.locate.cutting import find_tables
from hcr_desk.returns.locate.headers import header_of
from hcr_desk.returns.model import DATE_ROLES, WEIGHTS, Chosen, Draft, Role, header_key
from hcr_desk.returns.vocabulary.labels import label_of
from hcr_desk.returns.vocabulary.titles import line_of
from hcr_desk.sheets.grid import Cell, Sheet, is_blank, text_of
from hcr_desk.sheets.numbers import is_value

_LOOK_ROWS = 60
_WHEN = {*DATE_ROLES, Role.DATES, Role.MONTH, Role.EFFORT}


def tables_side_by_side(sheet: Sheet, chosen: Chosen) -> list[Draft]:
    """Empty where the sheet has only one table across."""
    for strips in (_between_gutters(sheet), _by_repeated_headers(sheet, chosen)):
        top = replace(sheet, rows=sheet.rows[:_LOOK_ROWS])
        if len(strips) > 1 and sum(any(map(_stands_alone, _tables_in(top, one, chosen))) for one in strips) > 1:
            strips = _joined_up(top, strips, chosen)
            shared = set.intersection(*strips)
            return [_titled(table, own - shared) for own in strips for table in _tables_in(sheet, own, chosen)]
    return []


def _titled(table: Draft, own: set[int]) -> Draft:
    """A company or a year may head the table's columns, in the top row of its header."""
    for row in range(table.header.first_row, table.header.last_row):
        cells = [cell for at in sorted(own) if not is_blank(cell := table.sheet.cell(row, at))]
        if len(cells) == 1 and label_of(text_of(cells[0])).role is None:
            table.over = line_of(cells)
    return table


def _stands_alone(table: Draft) -> bool:
    roles = table.header.roles
    if roles & {*WEIGHTS, Role.BOXES} and roles & _WHEN and table.rows:
        return True
    return sum(_is_like_a_trip(table.row(row)) for row in table.rows) > 1


def _is_like_a_trip(cells: list[Cell]) -> bool:
    return sum(map(is_dated, cells)) > 1 and any(map(is_value, cells)) and any(map(is_name, cells))


def _joined_up(top: Sheet, strips: list[set[int]], chosen: Chosen) -> list[set[int]]:
    """A strip that is no table belongs to the one before it, so that its figures are still looked at."""
    joined: list[set[int]] = []
    waiting: set[int] = set()
    for strip in strips:
        if any(map(_stands_alone, _tables_in(top, strip, chosen))):
            joined.append(waiting | strip)
            waiting = set()
        else:
            (joined[-1] if joined else waiting).update(strip)
    return joined


def _tables_in(sheet: Sheet, strip: set[int], chosen: Chosen) -> list[Draft]:
    end = max(strip) + 1
    rows: list[list[Cell]] = [[cell if at in strip else "" for at, cell in enumerate(row[:end])] for row in sheet.rows]
    tables, _ = find_tables(replace(sheet, rows=rows), chosen)
    for table in tables:
        table.header = replace(table.header, width=0)
        table.sheet, table.recast = sheet, {row: rows[row] for row in (*table.titles, *table.rows)}
    return tables


def _between_gutters(sheet: Sheet) -> list[set[int]]:
    """Runs of columns with an empty one between them. A title may run over that."""
    rows = ([at for at, cell in enumerate(cells) if not is_blank(cell)] for cells in sheet.rows[:_LOOK_ROWS])
    used = {at for filled in rows if len(filled) > 1 for at in filled}
    starts = [0, *(at for at in sorted(used)[1:] if at - 1 not in used)]
    return _from_starts(sheet, starts) if len(starts) > 1 else []


def _from_starts(sheet: Sheet, starts: list[int]) -> list[set[int]]:
    ends = [*starts[1:], max(map(len, sheet.rows))]
    return [set(range(start, end)) for start, end in zip(starts, ends, strict=True)]


def _by_repeated_headers(sheet: Sheet, chosen: Chosen) -> list[set[int]]:
    """Columns to the left of the first repeated one, such as the month, belong to every strip."""
    for row, cells in islice(enumerate(sheet.rows), _LOOK_ROWS):
        keys = [header_key(text_of(cell)) for cell in cells]
        if any(map(is_value, cells)) or not any(label_of(key).role or key in chosen for key in keys):
            continue
        columns = header_of(sheet, row, row, chosen).columns
        if strips := _strips(sheet, keys, [column.role or label_of(keys[column.index]).role for column in columns]):
            return strips
    return []


def _strips(sheet: Sheet, keys: list[str], roles: list[Role | None]) -> list[set[int]]:
    first = next((at for at, key in enumerate(keys) if key and roles[at] and key in keys[at + 1 :]), None)
    if first is None:
        return []
    strips = _from_starts(sheet, [at for at, key in enumerate(keys) if key == keys[first]])
    are_dated = all(_WHEN & {roles[at] for at in strip if at < len(roles)} for strip in strips)
    are_dated = are_dated or all(
        any(is_dated(sheet.cell(row, at)) for row in range(_LOOK_ROWS) for at in strip) for strip in strips
    )
    return [set(range(first)) | strip for strip in strips] if are_dated else []
