"""What holds for a row besides its cells' values: a line through it, its being hidden, a spelling."""

from collections.abc import Iterator, Sequence

from assessment_core.language import tr
from hcr_desk.fishery.matching import names_in
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.returns.locate.marks import is_left_as_struck
from hcr_desk.returns.model import DATE_ROLES, WEIGHTS, Claim, Inquiry, Role, Row, State, Table, TripRow, figures_of
from hcr_desk.returns.vocabulary.titles import line_of
from hcr_desk.sheets.grid import is_blank, quoted
from hcr_desk.sheets.numbers import is_value, number_in
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.words import mentions


def respell_vessels(rows: Sequence[Row], inquiry: Inquiry) -> Iterator[Row]:
    """Applies the officer's spellings. Excel drops the zeros of 007, so it and 7 are one vessel."""
    said = {name_key(written): meant for written, meant in inquiry.layout.spellings.items()}
    written = {row.key.vessel for row in rows if isinstance(row, TripRow)}
    padded = {name.lstrip("0"): name for name in sorted(written, key=len) if name.isdecimal()}
    changed = {}
    for name in sorted(written):
        meant = said.get(name_key(name)) or (padded[name.lstrip("0")] if name.isdecimal() else name)
        if meant != name:
            changed[name] = meant
            inquiry.notes.append(tr("{written} is read as {vessel}.", written=quoted(name), vessel=quoted(meant)))
    for row in rows if changed else ():
        if isinstance(row, TripRow) and row.key.vessel in changed:
            yield row.changed(key=row.key._replace(vessel=changed[row.key.vessel]))


def set_aside_struck_rows(rows: Sequence[Row], inquiry: Inquiry) -> Iterator[Row]:
    if struck := [row for row in rows if row.table.sheet.struck and row.counts and _is_struck(row)]:
        places = listed(row.index + 1 for row in struck)
        message = tr("Row {row} is struck through. Does it count?", row=places)
        if len(struck) > 1:
            message = tr("Rows {rows} are struck through. Do they count?", rows=places)
        if is_left_as_struck(struck[0].problem(Code.ROWS_IN_DOUBT, message), figures_of(struck), inquiry):
            yield from (row.ruled(State.ASIDE) for row in struck)


def _is_struck(row: Row) -> bool:
    """Whether a landing has a line through its vessel, a date or all of its weights."""

    def marks(*roles: Role) -> list[bool]:
        columns = (c for c in row.table.columns(*roles) if not is_blank(row.table.cell(row.index, c.index)))
        return [address[1:] in row.table.sheet.struck for address in row.table.addresses(columns, [row.index])]

    is_struck = any(marks(Role.VESSEL, Role.MONTH, *DATE_ROLES)) or set(marks(*WEIGHTS)) == {True}
    return is_struck and row.claim is Claim.LANDING


def warn_of_hidden(table: Table, inquiry: Inquiry) -> None:
    sheet = table.sheet
    if sheet.hidden and table.rows:
        inquiry.warn(table.problem(Code.HIDDEN, tr("This sheet is hidden. Its rows are counted.")))
        return
    for column in table.columns(*WEIGHTS):
        if column.index in sheet.hidden_columns and column.index not in table.sources:
            message = tr("'{column}' is hidden. It is counted.", column=column.shown)
            inquiry.warn(table.problem(Code.HIDDEN, message, column=column))
    if rows := list(filter(table.has_figure, sorted(sheet.hidden_rows.intersection(table.rows)))):
        message = tr("Hidden rows are counted: {rows}.", rows=listed(row + 1 for row in rows))
        inquiry.warn(table.problem(Code.HIDDEN, message, rows[0]))


def set_aside_furniture(rows: Sequence[Row], inquiry: Inquiry) -> Iterator[Row]:
    """Rows with no dates whose number in the weights' column is a page, a price, an invoice or a telephone."""
    loose = [row for row in rows if row.claim is Claim.LOOSE and row.counts and not row.table.is_monthly]
    trips = [row for row in rows if isinstance(row, TripRow)] if loose else []
    if weights := [figure for row in trips for figure in _weights_as_written(row)]:
        vessels, last = {name_key(row.key.vessel): row.key.vessel for row in trips}, {r.table: r.index for r in trips}
        for row in loose:
            line = line_of(cell for cell in row.table.row(row.index) if not is_value(cell))
            is_below = row.index > last.get(row.table, row.index) + 1
            if not names_in(line, vessels) and (
                _names_no_weight(line) or (is_below and _is_out_of_scale(row, weights))
            ):
                _warn_if_like_a_catch(row, weights, inquiry)
                yield row.ruled(State.ASIDE)


def _warn_if_like_a_catch(row: Row, weights: Sequence[float], inquiry: Inquiry) -> None:
    if any(min(weights) / 2 <= figure <= 2 * max(weights) for figure in _weights_as_written(row)):
        text = quoted(line_of(row.table.row(row.index)), 200)
        inquiry.warn(row.problem(Code.NOT_READ, tr("The sheet says {text}. It is taken to change nothing.", text=text)))


def _weights_as_written(row: Row) -> list[float]:
    numbers = (number_in(row.table.cell(row.index, column.index), None) for column in row.table.columns(*WEIGHTS))
    return [number for number in numbers if number]


def _names_no_weight(line: str) -> bool:
    return mentions(line, "supplies", "not_weights", "paperwork") and not mentions(line, "weights", "catches")


def _is_out_of_scale(row: Row, weights: Sequence[float]) -> bool:
    own = _weights_as_written(row)
    return bool(own) and not any(min(weights) / 20 <= figure <= 2 * sum(weights) for figure in own)
