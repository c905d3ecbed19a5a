"""Spells out trips that a clerk wrote in short, or that Excel has spoiled."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from itertools import pairwise

from assessment_core.language import Later, tr
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import counted, name_key
from hcr_desk.fishery.trips import LONG_TRIP_DAYS
from hcr_desk.returns.locate.cells import day_in, is_dated, is_name, swapped
from hcr_desk.returns.model import DATE_ROLES, WEIGHTS, Column, Draft, Inquiry, Label, Role
from hcr_desk.sheets.date_order import settle_order
from hcr_desk.sheets.grid import Cell, is_blank, quoted, text_of
from hcr_desk.sheets.notation import DecimalMark, Order
from hcr_desk.sheets.numbers import number_in
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.words import mentions

_BETWEEN_NAMES = re.compile(r"\s*(?:\s/|/\s|\s[-–—]\s|[(,;\n]|(?<=\w\w)/)\s*")


def swap_back_dates(table: Draft, inquiry: Inquiry) -> None:
    """Excel, set to the other order, turns 03/04 into the wrong date and leaves 13/04 as text."""
    columns = table.columns(Role.DEPARTURE)[:1] + table.columns(Role.RETURN)[:1]
    days = (cell for row in table.rows for c in columns if isinstance(cell := table.cell(row, c.index), date))
    if len(columns) < 2 or any(day.day > 12 for day in days):
        return
    written = {row: [table.cell(row, column.index) for column in columns] for row in table.rows}
    written = {row: cells for row, cells in written.items() if all(map(is_dated, cells))}
    back = {row: list(map(swapped, cells)) for row, cells in written.items()}
    if len(faulty := _unbelievable(written)) > 1 and not _unbelievable(back):
        for row, cells in back.items():
            for column, cell in zip(columns, cells, strict=True):
                table.put(row, column.index, cell)
        _say_swapped(table, faulty[0], written[faulty[0]], inquiry)


def _unbelievable(trips: dict[int, list[Cell]]) -> list[int]:
    """The rows whose two dates are no trip's."""
    order = settle_order(cell for cells in trips.values() for cell in cells).order or Order.DAY_FIRST
    days = {row: [day_in(cell, order) for cell in cells] for row, cells in trips.items()}
    return [row for row, (out, back) in days.items() if not (out and back and 0 <= (back - out).days < LONG_TRIP_DAYS)]


def _say_swapped(table: Draft, row: int, cells: list[Cell], inquiry: Inquiry) -> None:
    was = next(cell for cell in cells if isinstance(cell, date) and cell.day != cell.month)
    message = tr(
        "Excel has swapped day and month in the dates up to the 12th. They are swapped back: {was} is {day}.",
        was=day_name(was),
        day=day_name(date(was.year, was.day, was.month)),
    )
    inquiry.warn(table.problem(Code.ASSUMED, message, row))


def fill_down_dates(table: Draft, inquiry: Inquiry) -> None:
    """A date written once for the vessels that share it. One gap, or a date that is written twice, is a slip."""
    for column in table.columns(Role.DEPARTURE, Role.RETURN):
        other = next((other for other in table.columns(*DATE_ROLES, Role.EFFORT) if other != column), None)
        if other and "" in table.values(column):
            rows = [row for row in table.rows if table.has_figure(row) and not is_blank(table.cell(row, other.index))]
            _fill_down(table, column, rows, inquiry)


def _fill_down(table: Draft, column: Column, rows: list[int], inquiry: Inquiry) -> None:
    cells = table.values(column, rows)
    gaps = {row for row, cell in zip(rows, cells, strict=True) if is_blank(cell)}
    is_written_twice = any(one == later for one, later in pairwise(cell for cell in cells if not is_blank(cell)))
    if len(gaps) >= max(2, len(rows) / 5) and rows[0] not in gaps and not is_written_twice:
        for above, row in (pair for pair in pairwise(rows) if pair[1] in gaps):
            table.put(row, column.index, table.cell(above, column.index))
        message = tr(
            "{rows} with no '{column}' took the date above.", rows=counted(len(gaps), "row"), column=column.shown
        )
        inquiry.warn(table.problem(Code.ASSUMED, message, min(gaps), column))


def join_out_and_in(table: Draft, inquiry: Inquiry) -> None:
    """A log with one column of dates, in which a vessel has a row when it leaves and another when it is back."""
    dates = [c for c in table.columns(None, *DATE_ROLES) if _is_mostly(table, c, is_dated)]
    weight = next(iter(table.columns(*WEIGHTS)), None)
    if len(dates) != 1 or weight is None:
        return
    rows = [row for row in table.rows if is_dated(table.cell(row, dates[0].index))]
    ins = {row for row in rows if number_in(table.cell(row, weight.index), DecimalMark.POINT)}
    names = [column for column in table.columns(None, Role.VESSEL) if _is_mostly(table, column, is_name)]
    event = next((column for column in names if _marks(table, column, rows, ins)), None)
    vessel = table.column(Role.VESSEL) or next((column for column in names if column != event), None)
    if event and vessel:
        _pair_rows(table, rows, dates[0], event, vessel, text_of(table.cell(min(ins), event.index)).lower())
        inquiry.notes.append(tr("Each vessel's row for leaving is joined to its next row, for coming in."))


def _is_mostly(table: Draft, column: Column, test: Callable[[Cell], bool]) -> bool:
    return 2 * sum(map(test, table.values(column, table.rows[:50]))) > len(table.rows[:50])


def _marks(table: Draft, column: Column, rows: list[int], ins: set[int]) -> bool:
    """Whether the column has two words, of which only one ever stands beside a weight."""
    words = {row: text_of(table.cell(row, column.index)).lower() for row in rows}
    is_paired = len(ins) < 0.7 * len(rows) and len({words[row] for row in ins}) == 1
    return column.role is None and len(set(words.values())) == 2 and is_paired


def _pair_rows(table: Draft, rows: list[int], day: Column, event: Column, vessel: Column, word_for_in: str) -> None:
    """A row that finds no partner is left with one date, for the row reader to report."""
    at_sea: dict[str, int] = {}
    left: dict[int, int] = {}  # for each row that stays, the row with its departure
    for row in rows:
        name = name_key(text_of(table.cell(row, vessel.index)))
        if text_of(table.cell(row, event.index)).lower() != word_for_in:
            at_sea[name] = left[row] = row
        elif name in at_sea:
            left[row] = left.pop(at_sea.pop(name))
    joined = set(left.values()) - set(left)
    table.rows = [row for row in table.rows if row not in joined]
    departures = {row: table.cell(out, day.index) for row, out in left.items()}
    for row in (row for row, out in left.items() if row == out):
        table.put(row, day.index, "")
    table.relabel(event, Label(role=Role.IGNORE))
    table.relabel(vessel, replace(vessel.label, role=Role.VESSEL))
    table.relabel(day, replace(day.label, role=Role.RETURN, rank=0))
    places = {row: (table.sheet.name, out, day.index) for row, out in left.items()}
    table.add_column(Later("Departure"), Label(role=Role.DEPARTURE), departures, places.get)


def drop_captains(table: Draft, inquiry: Inquiry) -> None:
    """A boat and its captain in one cell. The register, or else the header, shows which is the boat."""
    column = table.column(Role.VESSEL)
    if not column or not any(map(_BETWEEN_NAMES.search, names := table.texts(column))):
        return
    halves = {name: [half.strip(") ") for half in _BETWEEN_NAMES.split(name, 1)] for name in names}
    halves = {
        name: pair for name, pair in halves.items() if len(pair) == 2 and name_key(name) not in inquiry.context.vessels
    }
    side = _side_of_the_vessel(column, list(halves.values()), inquiry) if 2 * len(halves) > len(names) else None
    if side is not None:
        for row, cell in zip(table.rows, table.values(column), strict=True):
            if pair := halves.get(text_of(cell)):
                table.put(row, column.index, pair[side])
        name = min(halves)
        inquiry.notes.append(
            tr("{written} is read as {vessel}.", written=quoted(name), vessel=quoted(halves[name][side]))
        )


def _side_of_the_vessel(column: Column, pairs: list[list[str]], inquiry: Inquiry) -> int | None:
    for side in (0, 1):
        if any(name_key(pair[side]) in inquiry.context.vessels for pair in pairs):
            return side
        if all(mentions(pair[1 - side], "captains") for pair in pairs):
            return side
    words = re.findall(r"[^\W\d]+", column.name)
    is_captain = [mentions(word, "captains") for word in words if mentions(word, "captains", "vessels")]
    return int(is_captain[0] and len(is_captain) > 1) if any(is_captain) else None
