"""Makes whole dates of day numbers, '8-Mar' and dates in several columns."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.returns.locate.periods import period_for
from hcr_desk.returns.model import DATE_ROLES, WEIGHTS, Column, Draft, Inquiry, Role
from hcr_desk.returns.vocabulary.titles import Period, Section, line_of, period_in, sections_of
from hcr_desk.sheets.date_order import settle_order
from hcr_desk.sheets.dates import full_year, is_date_filler, is_month_name, month_number, read_date
from hcr_desk.sheets.grid import Cell, quoted, text_of
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.sheets.words import tokens

_PARTS = {
    Role.DEPARTURE: (Role.DEPARTURE_MONTH, Role.DEPARTURE_YEAR),
    Role.RETURN: (Role.RETURN_MONTH, Role.RETURN_YEAR),
}


@dataclass(frozen=True)
class _Part:
    """As much of a date as a cell gives."""

    day: int
    month: int | None = None
    year: int | None = None


def part_of(cell: Cell, order: Order | None) -> _Part | None:
    """The day, or the day and month, in a cell that holds no whole date."""
    if isinstance(cell, bool) or not isinstance(cell, str | int | float) or (isinstance(cell, float) and cell % 1):
        return None
    parts = [word for word in tokens(text_of(cell)) if not is_date_filler(word)]
    numbers = [int(word) for word in parts if word.isdecimal() and len(word) <= 2]
    names = [month_number(word) for word in parts if is_month_name(word)]
    if len(numbers) + len(names) != len(parts) or not numbers or len(parts) > 2 or text_of(cell).startswith("-"):
        return None
    if len(numbers) == 2 and order is Order.MONTH_FIRST:
        numbers.reverse()
    day, month = (*numbers, *names, None)[:2]
    return _Part(day, month) if day and day <= 31 else None


def complete_dates(table: Draft, inquiry: Inquiry) -> None:
    columns = table.columns(*DATE_ROLES)
    if not _are_partial(table, columns):
        return
    texts = (text for column in columns for text in table.texts(column))
    order = inquiry.options.order or settle_order(texts, usual=columns[0].label.order, yearless=True).order
    for section in sections_of(table):
        if not _complete_section(table, section, _Known(table, order), inquiry):
            return
    inquiry.notes.append(tr("Dates that lack their month or year take it from their row, heading, title or tab."))


def _are_partial(table: Draft, columns: list[Column]) -> bool:
    partial: list[list[_Part | None]] = []
    for column in columns:
        cells = table.values(column, table.rows[:200])
        parts = [part_of(cell, None) for cell in cells if any(map(str.isdigit, text_of(cell)))]
        if 2 * sum(map(bool, parts)) > len(parts):
            partial.append(parts)
    if not partial or len({column.role for column in columns}) < len(columns):
        return False
    # Beside whole dates, a bare number is more likely a slip than a day.
    has_months = any(part and part.month for parts in partial for part in parts)
    return len(partial) == len(columns) or has_months or any(column.index in table.sources for column in columns)


def _complete_section(table: Draft, section: Section, known: "_Known", inquiry: Inquiry) -> bool:
    """False where the officer must first say the order or the month."""
    columns = table.columns(*DATE_ROLES)
    last = table.column(Role.RETURN) or columns[0]
    first = table.column(Role.DEPARTURE) if last.role is Role.RETURN else None

    def parts_in(row: int) -> list[tuple[Column, _Part]]:
        return [(column, part) for column in (first, last) if column and (part := known.part(row, column))]

    given = [[part for _, part in own] for own in map(parts_in, section.rows) if own]
    period = _period_needed(table, section, given, inquiry)
    if given and known.is_unordered(columns, period):
        message = tr("Dates such as {text} could be day first or month first. Say which.", text=quoted(known.example))
        inquiry.warn(table.problem(Code.ORDER_NEEDED, message, section.rows[0], last))
        return False
    previous: date | None = None
    for row in section.rows:
        own, shared = parts_in(row), known.period(row, period)
        if own and not _is_whole([part for _, part in own], shared):
            message = tr(
                "'{column}' gives no whole date, and no title states the month. Say which month it is.",
                column=last.shown,
            )
            inquiry.warn(table.problem(Code.WRONG_MONTH, message, row, last))
            return False
        previous = _complete_row(table, row, own, shared, previous, inquiry) if own else previous
    return True


def _period_needed(table: Draft, section: Section, given: list[list[_Part]], inquiry: Inquiry) -> Period:
    """What the titles say, if any row lacks its month or year. Else nothing is asked about them."""
    needs_month = not table.column(Role.MONTH) and not all(any(part.month for part in own) for own in given)
    needs_year = not all(any(part.year for part in own) for own in given)
    return period_for(table, section, inquiry, monthly=needs_month) if needs_year or needs_month else Period()


def _is_whole(parts: list[_Part], shared: Period) -> bool:
    has_year = shared.years or any(part.year for part in parts)
    return bool(has_year and (shared.month or any(part.month for part in parts)))


def _complete_row(
    table: Draft, row: int, own: list[tuple[Column, _Part]], shared: Period, previous: date | None, inquiry: Inquiry
) -> date | None:
    """Puts whole dates in the row, and gives the last return that could be made."""
    (column, back), out = own[-1], own[0][1] if len(own) == 2 else None
    with suppress(ValueError):  # no such day: the cell stays as it is, and is an error
        spans_months = out is not None and not out.month and not back.month and out.day > back.day
        is_next_month = spans_months and _month_is_of_departure(table, row, inquiry)
        month = _month_of_return(out or _Part(0), back, shared, previous) + is_next_month
        previous = date(month.year, month.number, back.day)
        table.put(row, column.index, previous)
        if out:
            table.put(row, own[0][0].index, _whole_departure(out, previous))
    return previous


class _Known:
    """What a row says of its dates, in the date cells and in columns of months and years."""

    def __init__(self, table: Draft, order: Order | None) -> None:
        self._table, self._order, self.example = table, order, ""
        self._shared = Period()

    def is_unordered(self, columns: list[Column], period: Period) -> bool:
        """Whether 3/8 is left open. A stated month settles it if it stands on one side in every return."""
        texts = [text for text in self._table.texts(columns[-1]) if re.match(r"\d\d?[-/.]\d\d?(?!\d)", text)]
        if self._order or not texts:
            return False
        sides = [all(int(tokens(text)[side]) == period.month for text in texts) for side in (0, 1)]
        self._order = Order.MONTH_FIRST if sides[0] else Order.DAY_FIRST if sides[1] else None
        self.example = texts[0]
        return self._order is None

    def _number(self, row: int, role: Role) -> int | None:
        column = self._table.column(role)
        words = tokens(text_of(self._table.cell(row, column.index))) if column else ()
        if len(words) != 1:
            return None
        is_year = role in (Role.YEAR, Role.DEPARTURE_YEAR, Role.RETURN_YEAR)
        return (full_year(words[0]) if words[0].isdecimal() else None) if is_year else month_number(words[0]) or None

    def part(self, row: int, column: Column) -> _Part | None:
        cell = self._table.cell(row, column.index)
        if part := part_of(cell, self._order):
            month, year = (
                (self._number(row, role) for role in _PARTS.get(column.role or Role.DAY, ()))
                if column.role in _PARTS
                else (None, None)
            )
            return _Part(part.day, part.month or month, year)
        with suppress(Unreadable):
            day = read_date(cell, self._order or Order.DAY_FIRST, self._table.sheet.epoch_1904)
            return _Part(day.day, day.month, day.year)
        return None

    def period(self, row: int, stated: Period) -> Period:
        """A month or year in a column holds for the rows below it too."""
        column = self._table.column(Role.MONTH)
        written = period_in([line_of([self._table.cell(row, column.index)])]) if column else Period()
        month, year = self._number(row, Role.MONTH) or written.month, self._number(row, Role.YEAR)
        self._shared = Period(month or self._shared.month, (year,) if year else written.years or self._shared.years)
        return Period(self._shared.month or stated.month, self._shared.years or stated.years)


def _month_is_of_departure(table: Draft, row: int, inquiry: Inquiry) -> bool:
    message = tr(
        "This trip leaves on a later day of the month than it returns. Is the stated month that of its return?"
    )
    readings = {"return": tr("The month is that of the return"), "departure": tr("The month is that of the departure")}
    problem = table.problem(Code.MEANING_IN_DOUBT, message, row)
    figures = table.addresses(table.columns(*WEIGHTS), [row])
    return inquiry.habit("stated month", problem, readings, figures) == "departure"


def _month_of_return(out: _Part, back: _Part, stated: Period, previous: date | None) -> Month:
    number = back.month or out.month or stated.month or 0
    if not 1 <= number <= 12:
        raise ValueError(number)
    month = Month(back.year or out.year or stated.years[0], number)
    if not back.month:
        return month + bool(out.month and out.day > back.day)
    if back.year:
        return month
    if out.year:
        return month + 12 * ((back.month, back.day) < (out.month or 0, out.day))
    return month + 12 * _years_on(month, out, stated, previous)


def _years_on(month: Month, out: _Part, stated: Period, previous: date | None) -> int:
    """To the year that puts it nearest the stated month; or to the next one, once the rows have passed December."""
    if stated.month:
        return 0 if abs(month.number - stated.month) <= 6 else 1 if month.number < stated.month else -1
    if previous and (len(stated.years) > 1 or out.month == 12):
        return previous.year > month.year or previous.month - month.number > 6
    return 0


def _whole_departure(out: _Part, returned: date) -> date:
    if out.month:
        is_earlier_year = (out.month, out.day) > (returned.month, returned.day) and out.month - returned.month > 6
        return date(out.year or returned.year - is_earlier_year, out.month, out.day)
    month = Month.of(returned) - (out.day > returned.day)
    return date(month.year, month.number, out.day)
