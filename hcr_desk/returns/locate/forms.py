"""A form for each trip: labelled cells, and perhaps a small table of weights by grade."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from hcr_desk.returns.locate.cutting import rows_with
from hcr_desk.returns.locate.headers import columns_under, header_of
from hcr_desk.returns.model import DATE_ROLES, WEIGHTS, Chosen, Draft, Header, Role, header_key
from hcr_desk.returns.vocabulary.titles import Labelled, labelled_cells
from hcr_desk.sheets.dates import looks_like_date
from hcr_desk.sheets.grid import Address, Sheet, is_blank, text_of
from hcr_desk.sheets.numbers import is_value

_MOST_ROWS = 20_000


def tables_of_forms(sheet: Sheet, chosen: Chosen) -> list[Draft]:
    """A table for each form on the sheet. Every label becomes a column, so that it is checked as one."""
    if len(sheet.rows) > _MOST_ROWS:
        return []
    pairs = [pair for row, cells in enumerate(sheet.rows) for pair in labelled_cells(cells, row)]
    if not (dated := _dated(sheet, pairs, chosen)):
        return []
    opening = _opening(pairs, dated[0], chosen)
    if (turned := _turned(sheet, pairs, opening, dated[0])) is not None:
        return [_form(sheet, own, range(0), chosen) for own in turned]
    starts = sorted({pair.row for pair in pairs if header_key(pair.label) == header_key(opening.label)})
    forms = ((span, [pair for pair in pairs if pair.row in span]) for span in _spans(sheet, starts))
    return [_form(sheet, own, span, chosen) for span, own in forms if own]


def _dated(sheet: Sheet, pairs: Sequence[Labelled], chosen: Chosen) -> list[Labelled]:
    """The labelled dates of the forms' trips: by their labels, or else by their values."""
    if known := [pair for pair in pairs if _role(pair, chosen) in (*DATE_ROLES, Role.DATES) and not _is_label(pair)]:
        return known
    dated = [pair for pair in pairs if looks_like_date(pair.value) and not _stands_in_a_table(sheet, pair)]
    holds_trip_rows = len(rows_with(sheet, range(len(sheet.rows)), dates=2)) > 1
    if len(dated) > 1 and not holds_trip_rows:  # one date alone is that of a letter
        return dated
    is_monthly = any(_role(pair, chosen) is Role.EFFORT and is_value(pair.value) for pair in pairs)
    return [pair for pair in pairs if is_monthly and _role(pair, chosen) is Role.MONTH]


def _stands_in_a_table(sheet: Sheet, pair: Labelled) -> bool:
    """Whether its row has more than a label and dates, and no colon."""
    others = [cell for cell in sheet.rows[pair.row] if not is_blank(cell) and not looks_like_date(cell)]
    return len(others) > 1 and not any(":" in text_of(cell) for cell in others)


def _opening(pairs: Sequence[Labelled], dated: Labelled, chosen: Chosen) -> Labelled:
    """The label that opens each form: the first that names a trip, or that is there as often as the first date."""
    counts = Counter(header_key(pair.label) for pair in pairs)
    forms = counts[header_key(dated.label)]
    for pair in pairs:
        if (
            pair is dated
            or _role(pair, chosen) in (Role.VESSEL, Role.TRIP)
            or 1 < forms == counts[header_key(pair.label)]
        ):
            return pair
    return dated


def _spans(sheet: Sheet, starts: list[int]) -> list[range]:
    """The rows of each form. What stands above the first one's opening label stands above each of the others too."""
    lead = starts[0] - next(row for row, cells in enumerate(sheet.rows) if not all(map(is_blank, cells)))
    edges = [0, *(_top_of(sheet, start, lead) for start in starts[1:]), len(sheet.rows)]
    return [range(top, end) for top, end in pairwise(edges)]


def _top_of(sheet: Sheet, start: int, lead: int) -> int:
    top = start
    while top > start - lead and not all(map(is_blank, sheet.rows[top - 1])):
        top -= 1
    is_set_off = top == 0 or all(map(is_blank, sheet.rows[top - 1]))
    return top if is_set_off else start


def _role(pair: Labelled, chosen: Chosen) -> Role | None:
    return chosen[key][0] if (key := header_key(pair.label)) in chosen else pair.role


def _is_label(pair: Labelled) -> bool:
    """Whether the value is only the next header of an ordinary table."""
    return isinstance(pair.value, str) and not any(map(str.isdigit, pair.value))


def _turned(sheet: Sheet, pairs: Sequence[Labelled], opening: Labelled, dated: Labelled) -> list[list[Labelled]] | None:
    """A table on its side has the labels down its first column, and a trip in each of the others."""
    cells = sheet.rows[dated.row]
    trips = [at for at in range(dated.column, len(cells)) if not is_blank(cells[at])]
    if len(trips) < 2 or opening.column != dated.column or not looks_like_date(cells[trips[1]]):
        return None
    firsts = [pair for pair in pairs if sum(not is_blank(cell) for cell in sheet.rows[pair.row][: dated.column]) == 1]
    labels = {pair.row: pair for pair in reversed(firsts)}
    if len({header_key(pair.label) for pair in labels.values()}) < len(labels):
        return None
    filled = sorted({at for row in labels for at, cell in enumerate(sheet.rows[row]) if not is_blank(cell)})
    return [
        [replace(pair, value=sheet.cell(row, at), column=at) for row, pair in sorted(labels.items())]
        for at in filled
        if at >= dated.column
    ]


def _form(sheet: Sheet, pairs: Sequence[Labelled], span: range, chosen: Chosen) -> Draft:
    table = _weights_table(sheet, span, chosen)
    if table:
        inside = range(table.header.first_row, table.rows[-1] + 1)
        pairs = [pair for pair in pairs if pair.row not in inside]
    else:
        weighed = (pair for pair in pairs if _role(pair, chosen) in WEIGHTS)
        row = next(weighed, pairs[0]).row
        table = Draft(sheet, Header(row, row, ()), [row], recast={row: []})
    labelled_rows = {pair.row for pair in pairs}
    table.titles = [row for row in span if row < table.rows[0] and row not in labelled_rows][:1]
    has_weights = bool(table.columns(*WEIGHTS))
    for pair, column in zip(pairs, columns_under([[pair.label] for pair in pairs], chosen), strict=True):
        label = column.label
        if has_weights and label.role is Role.CATCH:
            label = replace(label, role=Role.IGNORE)  # the form's own total
        cells = dict.fromkeys(table.rows, pair.value)
        table.add_column(pair.label, label, cells, partial(_fixed, (sheet.name, pair.row, pair.column)))
    return table


def _fixed(address: Address, _: int) -> Address:
    return address


def _weights_table(sheet: Sheet, span: range, chosen: Chosen) -> Draft | None:
    for row in span[:-1]:
        cells = sheet.rows[row]
        if any(is_value(cell) or looks_like_date(cell) for cell in cells):
            continue
        table = Draft(sheet, replace(header_of(sheet, row, row, chosen), width=0))
        if table.columns(*WEIGHTS) and table.has_figure(row + 1):
            table.rows = list(_rows_below(table, range(row + 1, span.stop)))
            return table
    return None


def _rows_below(table: Draft, rows: range) -> Iterator[int]:
    """Down to the last weight. Grades that were not landed may be left empty."""
    for row in rows:
        cells = (table.cell(row, column.index) for column in table.columns(*WEIGHTS))
        is_labelled = any(isinstance(cell, str) and cell.rstrip().endswith(":") for cell in table.row(row))
        if table.has_figure(row) or not (is_labelled or all(map(is_blank, cells))):
            yield row
