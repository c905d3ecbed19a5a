"""The sheets and rows that the officer has set aside, and whether the reason for that still holds."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.returns.model import HEADING, SHEET, Inquiry, Layout, Options, Use, header_key
from hcr_desk.returns.vocabulary.row_words import is_other_species, is_void
from hcr_desk.returns.vocabulary.titles import period_in
from hcr_desk.sheets.dates import is_month_name, looks_like_date, read_date
from hcr_desk.sheets.grid import Cell, Sheet, quoted
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.numbers import is_value
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.questions import Choice
from hcr_desk.sheets.words import tokens

_Rows = Iterable[Sequence[Cell]]


def said_about(layout: Layout, subject: str) -> dict[str, Use]:
    """What the layout says of each value of a column, or of each sheet or heading, by its key."""
    own = (uses for name, uses in layout.rows.items() if header_key(name) == header_key(subject))
    return {header_key(value): use for uses in own for value, use in uses.items()}


def uses_of(layout: Layout, subject: str, values: Sequence[str]) -> dict[str, Use]:
    """A heading or a tab is the same one next month, though its month has changed, if no other could be meant."""
    said = said_about(layout, subject)
    found = {value: said[header_key(value)] for value in values if header_key(value) in said} if said else {}
    if subject in (SHEET, HEADING):
        counts = Counter(map(_undated, values))
        for value in values:
            alike = {use for name, use in said.items() if _undated(name) == _undated(value)}
            if _undated(value) and counts[_undated(value)] == 1 and len(alike) == 1:
                found.setdefault(value, alike.pop())
    return found


def _undated(text: str) -> tuple[str, ...]:
    return tuple(word for word in tokens(text) if not is_month_name(word) and not (word.isdecimal() and len(word) == 4))


def without_sheets_set_aside(sheets: Sequence[Sheet], inquiry: Inquiry) -> list[Sheet]:
    uses = uses_of(inquiry.layout, SHEET, [sheet.name for sheet in sheets])
    kept = [sheet for sheet in sheets if uses.get(sheet.name) is not Use.LEAVE]
    for sheet in (sheet for sheet in sheets if uses.get(sheet.name) is Use.LEAVE):
        inquiry.notes.append(tr("Sheet '{sheet}' is set aside, as you said.", sheet=sheet.name))
        place = Problem(Code.ROWS_IN_DOUBT, "", sheet.name)
        reconsider(SHEET, sheet.name, sheet.rows, (row for one in kept for row in one.rows), place, inquiry)
    return kept


def reconsider(subject: str, name: str, left: _Rows, kept: _Rows, place: Problem, inquiry: Inquiry) -> None:
    """Asks again about a sheet or a heading that was set aside as a second copy, if it no longer is one."""
    own = _landings_in(left)
    if not own or is_other_species(name) or is_void(name) or inquiry.context.processor_in(name):
        return
    unmatched = len(own - _landings_in(kept))
    now = "its own" if 2 * unmatched > len(own) else f"a copy but for {unmatched}"
    before = inquiry.earlier_evidence(" ".join((subject, *_undated(name))), now)
    if unmatched and before not in ("its own", now) and not uses_of(inquiry.options, subject, [name]):
        message = tr(
            "{name} was set aside in an earlier file. It now holds landings that no other rows have. Do they count?",
            name=quoted(name),
        )
        choices = [
            Choice("all", tr("These rows count"), Options(rows={subject: {name: Use.COUNT}})),
            Choice("none", tr("They are set aside"), Options(rows={subject: {name: Use.LEAVE}})),
        ]
        inquiry.ask(subject.strip("()"), replace(place, message=message), choices)


def _landings_in(rows: _Rows) -> set[object]:
    """What tells each row of figures from others, whatever its weight: its dates, or else its month."""
    found: set[object] = set()
    for cells in (cells for cells in rows if any(map(is_value, cells))):
        dates = tuple(_day(cell) for cell in cells if looks_like_date(cell))
        found.add(dates or period_in(cell for cell in cells if isinstance(cell, str)).month)
    return found - {None}


def _day(cell: Cell) -> object:
    with suppress(Unreadable):
        return read_date(cell, Order.DAY_FIRST, None)
    return cell
