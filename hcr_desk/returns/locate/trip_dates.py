"""Finds a trip's two dates where they share a cell, or where only one is given."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from statistics import median

from assessment_core.language import tr
from hcr_desk.returns.locate.part_dates import complete_dates, part_of
from hcr_desk.returns.model import DATE_ROLES, WEIGHTS, Column, Draft, Inquiry, Options, Role
from hcr_desk.returns.vocabulary.titles import line_of, top_lines
from hcr_desk.sheets.dates import looks_like_date, read_date
from hcr_desk.sheets.grid import Cell, is_blank, text_of
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.sheets.questions import Choice
from hcr_desk.sheets.words import tokens

_RANGE_MARKS = (r"\s+(?:-+|[a-z]{1,2}|até|till|until|t/m|tot(?: en met)?|/|>|->)\s+|\s*[–—→;\n]\s*", r"-", r"/")
_DAY_TRIPS = re.compile(
    r"\b(day|daily|one.day|single.day).?(trip|boat|fishing)s?\b|\bdag(reis|reizen|tocht)|date fished|fishing da(te|y)"
)


def supply_dates(table: Draft, inquiry: Inquiry) -> None:
    if not table.columns(*WEIGHTS):
        return
    _split_ranges(table)
    if not table.is_monthly:
        _settle_single_date(table, inquiry)
        complete_dates(table, inquiry)


def _halves(cell: Cell) -> tuple[str, str] | None:
    """The two dates of a cell such as '1-8 March 2024'."""
    if not isinstance(cell, str) or (looks_like_date(cell) and not re.match(r"\s*\d\d?\s*[-–]\s*\d\d?[ /]", cell)):
        return None
    text = re.sub(r"(?i)^\s*(from|van)\s", "", cell).strip()
    for mark in _RANGE_MARKS:
        cuts = [
            (text[: cut.start()].strip(), text[cut.end() :].strip()) for cut in re.finditer(mark, text, re.IGNORECASE)
        ]
        fitting = [pair for pair in cuts if all(looks_like_date(half) or part_of(half, None) for half in pair)]
        if fitting:
            return min(fitting, key=lambda pair: abs(len(pair[0]) - len(pair[1])))
    return None


def _split_ranges(table: Draft) -> None:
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


def _date_columns(table: Draft) -> list[Column]:
    """Those with no role whose cells are mostly dates, or whose header is a bare 'Date'."""

    def holds_dates(column: Column) -> bool:
        cells = [cell for cell in table.values(column, table.rows[:50]) if not is_blank(cell)]
        if {"date", "datum", "day", "dag"} & set(tokens(column.name)):
            return 2 * sum(bool(looks_like_date(cell) or part_of(cell, None)) for cell in cells) > len(cells)
        return 2 * sum(map(looks_like_date, cells)) > len(cells)

    return list(filter(holds_dates, table.columns(None)))


def _settle_single_date(table: Draft, inquiry: Inquiry) -> None:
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
            if column.role is Role.DEPARTURE:
                note = tr("The return is worked out from the stated days at sea, with both days included.")
            else:
                note = tr("The departure is worked out from the stated days at sea, with both days included.")
            inquiry.notes.append(note)
        elif table.column(Role.EFFORT):
            readings = {Role.RETURN: tr("It is the return"), Role.DEPARTURE: tr("It is the departure")}
            choices = [Choice(role, words, Options(columns={column.name: role})) for role, words in readings.items()]
            message = tr("Which of a trip's dates is '{column}'?", column=column.shown)
            problem = table.problem(Code.MISSING_COLUMN, message, column=column)
            inquiry.ask("date", problem, choices)
        elif column.role is not Role.DEPARTURE:
            _offer_day_trips(table, column, inquiry)


def _offer_pair(table: Draft, columns: list[Column], inquiry: Inquiry) -> None:
    with suppress(Unreadable):
        row = next((row for row in table.rows if all(looks_like_date(table.cell(row, c.index)) for c in columns)), None)
        days = [read_date(table.cell(row, column.index), None, None) for column in columns] if row else []
        columns = columns[::-1] if days and days[0] > days[1] else columns
    first, last = columns
    if first.role is not Role.RETURN and last.role is not Role.DEPARTURE:
        says = Options(columns={first.name: Role.DEPARTURE, last.name: Role.RETURN})
        words = tr("'{first}' is the departure and '{last}' the return", first=first.shown, last=last.shown)
        choice = Choice("yes", words, says)
        inquiry.ask("dates", table.problem(Code.MISSING_COLUMN, table.lacking()), [choice])


def _offer_day_trips(table: Draft, column: Column, inquiry: Inquiry) -> None:
    titles = (column.name, table.sheet.name, *top_lines(table), *(line_of(table.row(row)) for row in table.titles))
    if any(_DAY_TRIPS.search(title.lower()) for title in titles) or _lands_daily(table, column):
        table.relabel(column, replace(column.label, role=Role.DAY))
        inquiry.notes.append(tr("Each row has one date, and counts as a trip of one day."))
    else:
        message = tr(
            "Each row has one date, '{column}', and no departure or days at sea. "
            "Are these day trips? If not, ask the processor for the departure dates.",
            column=column.shown,
        )
        choice = Choice("yes", tr("Each is a trip of one day"), Options(columns={column.name: Role.DAY}))
        inquiry.ask("day trips", table.problem(Code.MISSING_COLUMN, message, column=column), [choice])


def _lands_daily(table: Draft, column: Column) -> bool:
    """A vessel that lands every day or two has no time for longer trips."""
    vessel, days = table.column(Role.VESSEL), set()
    for row in table.rows[:2000]:
        cell, name = table.cell(row, column.index), text_of(table.cell(row, vessel.index)) if vessel else ""
        with suppress(Unreadable):
            part = part_of(cell, None)
            days.add((name, part.day if part else read_date(cell, Order.DAY_FIRST, None).toordinal()))
    gaps = [later[1] - earlier[1] for earlier, later in pairwise(sorted(days)) if earlier[0] == later[0]]
    return vessel is not None and len(gaps) > 1 and median(gaps) < 2
