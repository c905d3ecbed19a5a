"""Settles day and month order and the decimal mark for a whole file, from its own evidence."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.trips import LONG_TRIP_DAYS
from hcr_desk.fishery.weights import Unit
from hcr_desk.returns.model import DATE_ROLES, Column, Options, Role, Table
from hcr_desk.returns.model.wording import MARK_WORDS
from hcr_desk.returns.vocabulary.labels import unit_named
from hcr_desk.sheets.date_order import settle_order
from hcr_desk.sheets.dates import is_serial, read_date
from hcr_desk.sheets.grid import Cell, quoted
from hcr_desk.sheets.notation import DecimalMark, Order
from hcr_desk.sheets.numbers import is_ambiguous, mark_shown, words_after
from hcr_desk.sheets.problems import Code, Problem, Unreadable, row_name

NUMBER_ROLES = (Role.CATCH, Role.GRADE_WEIGHT, Role.RATE_CATCH, Role.EFFORT)


@dataclass(frozen=True)
class _Witness:
    """A cell at the first place where its value occurs, so that a problem can point to it."""

    table: Table
    row: int
    column: Column
    cell: Cell

    def problem(self, code: Code, message: str) -> Problem:
        return self.table.problem(code, message, self.row, self.column)


@dataclass(frozen=True)
class Conventions:
    """How a file writes dates and numbers. A field is None where neither the file nor the officer settles it."""

    order: Order | None = None
    decimal: DecimalMark | None = None
    problems: tuple[Problem, ...] = ()


def settle(tables: Sequence[Table], options: Options, *, in_kg_or_lb: bool) -> Conventions:
    """Returns the date order and decimal mark of a file's tables, with what was assumed or is contradicted."""
    dates = _distinct(tables, DATE_ROLES) or _distinct(tables, (Role.MONTH,))
    order, of_order = _date_order(tables, dates, options.order)
    decimal, of_decimal = _decimal_mark(_distinct(tables, NUMBER_ROLES, only_text=True), options.decimal, in_kg_or_lb)
    return Conventions(order, decimal, (*of_order, *of_decimal, *_day_numbers(dates)))


def _day_numbers(dates: Sequence[_Witness]) -> Iterator[Problem]:
    """Warns once if a bare number is read as a date in a file that does not say which day it counts from."""
    serial = next((w for w in dates if w.table.sheet.epoch_1904 is None and is_serial(w.cell)), None)
    if serial:
        message = tr(
            "{text} is read as Excel's day number for {date}.",
            text=quoted(serial.cell),
            date=read_date(serial.cell, None, False),
        )
        yield serial.problem(Code.ASSUMED, message)


def _distinct(tables: Sequence[Table], roles: Sequence[Role], *, only_text: bool = False) -> list[_Witness]:
    """Returns each different cell in the columns with these roles, in reading order."""
    seen: dict[Cell, _Witness] = {}
    for table in tables:
        found = []
        for column in table.columns(*roles):
            cells = table.values(column)
            first_rows = dict(zip(reversed(cells), reversed(table.rows), strict=True))
            found += [
                (row, column.index, cell) for cell, row in first_rows.items() if not only_text or type(cell) is str
            ]
        for row, at, cell in sorted(found, key=lambda one: one[:2]):
            seen.setdefault(cell, _Witness(table, row, table.header.columns[at], cell))
    return list(seen.values())


def _date_order(
    tables: Sequence[Table], dates: Sequence[_Witness], said: Order | None
) -> tuple[Order | None, list[Problem]]:
    """Returns the order that the dates show, else the officer's, else the headers', with what contradicts it."""
    stated = {c.label.order for table in tables for c in table.columns(*DATE_ROLES)} - {None}
    by_cell = {witness.cell: witness for witness in dates}
    settled = settle_order(by_cell, said=said, usual=stated.pop() if len(stated) == 1 else None)
    shown, problems = {order: by_cell[text] for order, text in settled.shown.items()}, []
    if len(shown) == 2 and not said:
        one, other = shown[Order.DAY_FIRST], shown[Order.MONTH_FIRST]
        place = row_name(one.table.sheet.name, one.row + 1, other.table.sheet.name)
        message = tr(
            "{text} is month first, but {other} in {place} is day first. Correct one.",
            text=quoted(other.cell),
            other=quoted(one.cell),
            place=place,
        )
        problems.append(other.problem(Code.ORDER_MIXED, message))
    elif len(shown) == 1:
        ((order, witness),) = shown.items()
        if said and said is not order:
            message = tr(
                "{text} can only be {order}, but you said {said}.",
                text=quoted(witness.cell),
                order=order.words,
                said=said.words,
            )
            problems.append(witness.problem(Code.ANSWER_CONFLICT, message))
        problems.extend(_swapped(dates, order))
    return settled.order, problems


def _swapped(dates: Sequence[_Witness], order: Order) -> Iterator[Problem]:
    """Reports the work of an Excel set to the other order, which misreads 03/04 and leaves 13/04 as text."""
    real = [(w, w.cell) for w in dates if isinstance(w.cell, date)]
    if not real or any(day.day > 12 for _, day in real):
        return
    anchors = [read_date(w.cell, order, None).toordinal() for w in dates if settle_order([w.cell]).shown]

    def distance(day: date) -> int:
        return min(abs(day.toordinal() - anchor) for anchor in anchors)

    swaps = [(w, day, date(day.year, day.day, day.month)) for w, day in real]
    nearer = sum(distance(day) - distance(other) for _, day, other in swaps)
    trips_say = _length_evidence({id(w.table): w.table for w in dates}.values(), order)
    if trips_say > 0 or (trips_say == 0 and nearer > 0):
        witness, day, other = max(swaps, key=lambda entry: distance(entry[1]) - distance(entry[2]))
        message = tr(
            "Some dates are text and Excel seems to have swapped day and month in the others: "
            "{day:%Y-%m-%d} fits better as {other}. Have the dates retyped with the month's name.",
            day=day,
            other=other,
        )
        yield witness.problem(Code.DATES_SWAPPED, message)


def _length_evidence(tables: Iterable[Table], order: Order) -> int:
    """Counts how many more trips have a believable length once day and month are swapped in Excel's own dates."""
    gain = 0
    for table in tables:
        columns = [table.column(role) for role in (Role.DEPARTURE, Role.RETURN)]
        for row in table.rows:
            cells = [table.cell(row, column.index) for column in columns if column]
            with suppress(Unreadable, ValueError):
                days = [read_date(cell, order, table.sheet.epoch_1904) for cell in cells]
                swaps = [
                    date(d.year, d.day, d.month) if isinstance(c, date) else d for c, d in zip(cells, days, strict=True)
                ]
                before, after = (0 <= (back - out).days <= LONG_TRIP_DAYS for out, back in (days, swaps))
                gain += after - before
    return gain


def _decimal_mark(
    numbers: Sequence[_Witness], said: DecimalMark | None, in_kg_or_lb: bool
) -> tuple[DecimalMark | None, list[Problem]]:
    """Returns the mark that the numbers show, else the officer's, else the likely one, with any doubt about it."""
    problems = []
    shown: dict[DecimalMark, _Witness] = {}
    for witness in numbers:
        if mark := mark_shown(str(witness.cell)):
            shown.setdefault(mark, witness)
    if len(shown) == 1:
        ((mark, witness),) = shown.items()
        if said and said is not mark:
            message = tr(
                "{text} needs a decimal {mark}, but you said {said}.",
                text=quoted(witness.cell),
                mark=MARK_WORDS[mark],
                said=MARK_WORDS[said],
            )
            problems.append(witness.problem(Code.ANSWER_CONFLICT, message))
        # One 12,50 among 1,200 and 2,350 may be a slip of the finger.
        doubtful = [w for w in numbers if is_ambiguous(str(w.cell))]
        lone = sum(mark_shown(str(w.cell)) is mark for w in numbers) == 1
        if not said and lone and len(doubtful) > 3:
            message = tr(
                "{text} is read with a decimal {mark}, going only by {other}.",
                text=quoted(doubtful[0].cell),
                mark=MARK_WORDS[mark],
                other=quoted(witness.cell),
            )
            problems.append(doubtful[0].problem(Code.ASSUMED, message))
        return mark, problems
    return (said, []) if shown or said else _likely_mark([w for w in numbers if is_ambiguous(str(w.cell))], in_kg_or_lb)


def _likely_mark(doubtful: Sequence[_Witness], in_kg_or_lb: bool) -> tuple[DecimalMark | None, list[Problem]]:
    """Nobody weighs a landing to a thousandth of a kg or a lb, so there 4,250 and 4.250 are both 4250."""
    texts = [str(witness.cell) for witness in doubtful]
    marks = {DecimalMark.POINT if "," in text else DecimalMark.COMMA for text in texts}
    if in_kg_or_lb and len(marks) == 1 and not any(unit_named(words_after(text)) is Unit.TONNE for text in texts):
        return marks.pop(), []
    # Where the decimal mark is a comma, spreadsheets separate cells with semicolons.
    if first := next((witness for witness in doubtful if witness.table.sheet.separator == ","), None):
        text = quoted(first.cell)
        message = tr("{text} is read with the point as decimal mark, since commas separate the cells.", text=text)
        return DecimalMark.POINT, [first.problem(Code.ASSUMED, message)]
    return None, []
