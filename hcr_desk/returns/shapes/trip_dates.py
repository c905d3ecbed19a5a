"""Makes whole dates of day numbers, '8-Mar', split dates and two dates in one cell; and finds one that is missing."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from statistics import median

from hcr_desk.fishery.months import Month
from hcr_desk.returns.context import Context
from hcr_desk.returns.headers import Column
from hcr_desk.returns.options import Options, Role
from hcr_desk.returns.questions import Choice, Inquiry
from hcr_desk.returns.shapes.periods import period_for, top_lines
from hcr_desk.returns.tables import DATE_ROLES, WEIGHTS, Kind, Table
from hcr_desk.returns.titles import Period, line_of, period_in, sections_of
from hcr_desk.sheets.dates import full_year, is_date_filler, is_month_name, looks_like_date, month_number, read_date
from hcr_desk.sheets.grid import Cell, is_blank, quoted, text_of
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.sheets.words import tokens

_RANGE_MARKS = (r"\s+(?:-+|to|till|until|t/m|tot(?: en met)?|/|>|->)\s+|\s*[–—→;\n]\s*", r"-", r"/")
_DAY_TRIPS = re.compile(
    r"\b(day|daily|one.day|single.day).?(trip|boat|fishing)s?\b|\bdag(reis|reizen|tocht)|date fished|fishing da(te|y)"
)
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


def supply_dates(table: Table, order: Order | None, context: Context, inquiry: Inquiry) -> None:
    if not table.columns(*WEIGHTS):
        return
    _split_ranges(table)
    if table.kind is Kind.TRIPS:
        _settle_single_date(table, inquiry)
        _complete(table, order, context, inquiry)


def _part_of(cell: Cell, order: Order | None) -> _Part | None:
    """Of a cell that is a day, or a day and month, but no whole date."""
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


def _halves(cell: Cell) -> tuple[str, str] | None:
    """The two dates of a cell such as '1-8 March 2024'."""
    if not isinstance(cell, str) or (looks_like_date(cell) and not re.match(r"\s*\d\d?\s*[-–]\s*\d\d?[ /]", cell)):
        return None
    text = re.sub(r"(?i)^\s*(from|van)\s", "", cell).strip()
    for mark in _RANGE_MARKS:
        cuts = [
            (text[: cut.start()].strip(), text[cut.end() :].strip()) for cut in re.finditer(mark, text, re.IGNORECASE)
        ]
        fitting = [pair for pair in cuts if all(looks_like_date(half) or _part_of(half, None) for half in pair)]
        if fitting:
            return min(fitting, key=lambda pair: abs(len(pair[0]) - len(pair[1])))
    return None


def _split_ranges(table: Table) -> None:
    if table.column(Role.DEPARTURE) and table.column(Role.RETURN):
        return
    for column in table.columns(Role.DATES, None, Role.TRIP, Role.MONTH):
        cells = [cell for cell in table.values(column, table.rows[:50]) if not is_blank(cell)]
        found = [pair for cell in cells if (pair := _halves(cell))]
        # Under an unknown header, 1-8 could be anything; and a whole month is a monthly total.
        is_plain = any(len(tokens(last)) > 1 for _, last in found) and not all(_is_whole_month(*pair) for pair in found)
        if column.role is Role.DATES or (is_plain and 2 * len(found) > len(cells)):
            whole = dict(zip(table.rows, table.values(column), strict=True))
            pairs = {row: _halves(cell) or (cell, cell if looks_like_date(cell) else "") for row, cell in whole.items()}
            table.relabel(column, replace(column.label, role=Role.DATES))
            for half, role in enumerate((Role.DEPARTURE, Role.RETURN)):
                halves: dict[int, Cell] = {row: pair[half] for row, pair in pairs.items()}
                label = replace(column.label, role=role)
                table.add_column(column.name, label, halves, lambda row, c=column: table.address(row, c))  # type: ignore[misc]
            return


def _is_whole_month(first: str, last: str) -> bool:
    return tokens(first)[:1] in (("1",), ("01",)) and tokens(last)[:1] in (("28",), ("29",), ("30",), ("31",))


def _date_columns(table: Table) -> list[Column]:
    """Those with no role whose cells are mostly dates, or whose header is a bare 'Date'."""

    def holds_dates(column: Column) -> bool:
        cells = [cell for cell in table.values(column, table.rows[:50]) if not is_blank(cell)]
        if {"date", "datum", "day", "dag"} & set(tokens(column.name)):
            return 2 * sum(bool(looks_like_date(cell) or _part_of(cell, None)) for cell in cells) > len(cells)
        return 2 * sum(map(looks_like_date, cells)) > len(cells)

    return list(filter(holds_dates, table.columns(None)))


def _settle_single_date(table: Table, inquiry: Inquiry) -> None:
    known = table.columns(*DATE_ROLES)
    if len(known) > 1 or table.column(Role.DAY):
        return
    unknown = _date_columns(table)
    if len(known) + len(unknown) == 2:
        _offer_pair(table, sorted((*known, *unknown), key=lambda column: column.index), inquiry)
    elif len(known) + len(unknown) == 1:
        (column,) = (*known, *unknown)
        if table.column(Role.EFFORT) and known:
            table.counts_stated_days = True
            other = "return" if column.role is Role.DEPARTURE else "departure"
            inquiry.notes.append(f"The {other} is worked out from the stated days at sea, with both days included.")
        elif table.column(Role.EFFORT):
            roles = (Role.RETURN, Role.DEPARTURE)
            choices = [Choice(role, f"It is the {role}", Options(columns={column.name: role})) for role in roles]
            problem = table.problem(Code.MISSING_COLUMN, f"Which of a trip's dates is '{column.name}'?", column=column)
            inquiry.ask("date", problem, choices)
        elif column.role is not Role.DEPARTURE:
            _offer_day_trips(table, column, inquiry)


def _offer_pair(table: Table, columns: list[Column], inquiry: Inquiry) -> None:
    with suppress(Unreadable):
        row = next((row for row in table.rows if all(looks_like_date(table.cell(row, c.index)) for c in columns)), None)
        days = [read_date(table.cell(row, column.index), None, None) for column in columns] if row else []
        columns = columns[::-1] if days and days[0] > days[1] else columns
    first, last = columns
    if first.role is not Role.RETURN and last.role is not Role.DEPARTURE:
        says = Options(columns={first.name: Role.DEPARTURE, last.name: Role.RETURN})
        choice = Choice("yes", f"'{first.name}' is the departure and '{last.name}' the return", says)
        inquiry.ask("dates", table.problem(Code.MISSING_COLUMN, table.lacking()), [choice])


def _offer_day_trips(table: Table, column: Column, inquiry: Inquiry) -> None:
    titles = (column.name, table.sheet.name, *top_lines(table), *(line_of(table.row(row)) for row in table.titles))
    if any(_DAY_TRIPS.search(title.lower()) for title in titles) or _lands_daily(table, column):
        table.relabel(column, replace(column.label, role=Role.DAY))
        inquiry.notes.append("Each row has one date, and counts as a trip of one day.")
    else:
        message = (
            f"Each row has one date, '{column.name}', and no departure or days at sea. Are these day trips? "
            "If not, ask the processor for the departure dates."
        )
        choice = Choice("yes", "Each is a trip of one day", Options(columns={column.name: Role.DAY}))
        inquiry.ask("day trips", table.problem(Code.MISSING_COLUMN, message, column=column), [choice])


def _lands_daily(table: Table, column: Column) -> bool:
    """A vessel that lands every day or two has no time for longer trips."""
    vessel, days = table.column(Role.VESSEL), set()
    for row in table.rows[:2000]:
        cell, name = table.cell(row, column.index), text_of(table.cell(row, vessel.index)) if vessel else ""
        with suppress(Unreadable):
            part = _part_of(cell, None)
            days.add((name, part.day if part else read_date(cell, Order.DAY_FIRST, None).toordinal()))
    gaps = [later[1] - earlier[1] for earlier, later in pairwise(sorted(days)) if earlier[0] == later[0]]
    return vessel is not None and len(gaps) > 1 and median(gaps) < 2


def _complete(table: Table, order: Order | None, context: Context, inquiry: Inquiry) -> None:
    columns = table.columns(*DATE_ROLES)
    sample = {
        column: [c for c in table.values(column, table.rows[:200]) if any(map(str.isdigit, text_of(c)))]
        for column in columns
    }
    partial = [c for c, cells in sample.items() if 2 * sum(bool(_part_of(cell, None)) for cell in cells) > len(cells)]
    # Beside whole dates, a bare number is more likely a slip than a day.
    has_months = any(part and part.month for c in partial for part in (_part_of(cell, None) for cell in sample[c]))
    if len(partial) < len(columns) and not has_months and not any(c.index in table.sources for c in columns):
        return
    if not partial or len({column.role for column in columns}) < len(columns):
        return
    last = table.column(Role.RETURN) or columns[0]
    first = table.column(Role.DEPARTURE) if last.role is Role.RETURN else None
    for section in sections_of(table):
        known = _Known(table, order or _order_shown(table, columns))
        rows = {row: (known.part(row, first) if first else None, known.part(row, last)) for row in section.rows}
        given = [part for pair in rows.values() for part in pair if part]
        needs_month = any(back and not back.month and not (out and out.month) for out, back in rows.values())
        needs_year = any(back and not back.year and not (out and out.year) for out, back in rows.values())
        is_stated = bool(table.column(Role.MONTH)) or not needs_month
        period = (
            period_for(table, section, context, inquiry, monthly=not is_stated)
            if needs_year or not is_stated
            else Period()
        )
        if given and known.is_unordered(columns, period):
            message = f"Dates such as {quoted(known.example)} could be day first or month first. Say which."
            inquiry.warn(table.problem(Code.ORDER_NEEDED, message, section.rows[0], last))
            return
        previous: date | None = None
        for row in section.rows:
            out, back = known.part(row, first) if first else None, known.part(row, last)
            shared = known.period(row, period)
            if back is None:
                out, back, column = None, out, first
            else:
                column = last
            if back is None or column is None:
                continue
            if not (back.year or (out and out.year) or shared.years) or not (
                back.month or (out and out.month) or shared.month
            ):
                message = f"'{last.name}' gives no whole date, and no title states the month. Say which month it is."
                inquiry.warn(table.problem(Code.WRONG_MONTH, message, row, last))
                return
            with suppress(ValueError):  # no such day: the cell stays as it is, and is an error
                is_late = bool(out and not out.month and not back.month and out.day > back.day)
                is_late = is_late and _month_is_of_departure(table, row, inquiry)
                previous = _whole_return(out, back, shared, previous, next_month=is_late)
                table.put(row, column.index, previous)
                if out and first:
                    table.put(row, first.index, _whole_departure(out, previous))
    inquiry.notes.append("Dates that lack their month or year take it from their row, heading, title or tab.")


def _order_shown(table: Table, columns: list[Column]) -> Order | None:
    pairs = [tokens(text)[:2] for column in columns for text in table.texts(column)]
    numbers = [
        tuple(map(int, pair)) for pair in pairs if len(pair) == 2 and all(p.isdecimal() and len(p) < 3 for p in pair)
    ]
    if any(first > 12 for first, _ in numbers):
        return Order.DAY_FIRST
    return Order.MONTH_FIRST if any(second > 12 for _, second in numbers) else columns[0].label.order


class _Known:
    """What a row says of its dates, in the date cells and in columns of months and years."""

    def __init__(self, table: Table, order: Order | None) -> None:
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
        if part := _part_of(cell, self._order):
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


def _month_is_of_departure(table: Table, row: int, inquiry: Inquiry) -> bool:
    message = "This trip leaves on a later day of the month than it returns. Is the stated month that of its return?"
    readings = {"return": "The month is that of the return", "departure": "The month is that of the departure"}
    problem = table.problem(Code.MEANING_IN_DOUBT, message, row)
    figures = table.addresses(table.columns(*WEIGHTS), [row])
    return inquiry.choose("stated month", problem, readings, figures) == "departure"


def _whole_return(out: _Part | None, back: _Part, stated: Period, previous: date | None, *, next_month: bool) -> date:
    number = back.month or (out and out.month) or stated.month
    year = back.year or (out and out.year) or stated.years[0]
    assert number
    if not 1 <= number <= 12:
        raise ValueError(number)
    month = Month(year, number)
    if not back.month and out and out.month and out.day > back.day:
        month += 1
    elif back.month and out and out.year and not back.year and (back.month, back.day) < (out.month or 0, out.day):
        month += 12
    elif back.month and not back.year and not (out and out.year):
        # The year that puts it nearest the stated month; or the next one, once the rows have passed December.
        if stated.month and abs(number - stated.month) > 6:
            month += 12 if number < stated.month else -12
        elif not stated.month and previous and (len(stated.years) > 1 or (out and out.month == 12)):
            month += 12 if previous.year > year or previous.month - number > 6 else 0
    month += next_month
    return date(month.year, month.number, back.day)


def _whole_departure(out: _Part, returned: date) -> date:
    if out.month:
        is_earlier_year = (out.month, out.day) > (returned.month, returned.day) and out.month - returned.month > 6
        return date(out.year or returned.year - is_earlier_year, out.month, out.day)
    month = Month.of(returned) - (out.day > returned.day)
    return date(month.year, month.number, out.day)
