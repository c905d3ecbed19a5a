"""Gives columns their roles by what they hold, where their headers are not known. Words only tip the score."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, time
from itertools import pairwise, permutations, product
from statistics import median

from assessment_core.language import tr
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.trips import LONG_TRIP_DAYS
from hcr_desk.fishery.weights import Form
from hcr_desk.returns.locate.cells import day_in, is_dated, is_month, is_name, swapped
from hcr_desk.returns.model import DATE_ROLES, WEIGHTS, ChosenBy, Column, Draft, Inquiry, Options, Role, Table
from hcr_desk.returns.model.wording import ROLE_WORDS
from hcr_desk.returns.vocabulary.labels import grade_named, names_something_else, unit_named
from hcr_desk.sheets.date_order import settle_order
from hcr_desk.sheets.dates import looks_like_date
from hcr_desk.sheets.grid import Cell, is_blank, text_of
from hcr_desk.sheets.notation import DecimalMark, Order
from hcr_desk.sheets.numbers import is_value, number_in, words_after
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.questions import Choice
from hcr_desk.sheets.words import mentions, tokens

_SAMPLE_ROWS = 200
_MOST = 0.7  # of a column's filled cells; the others may be slips, totals or notes
_CLEAR = 1  # the lead in score that makes a question needless
_LEAST_CATCH = 100  # in a trip, in kg or lb; a column of smaller numbers counts something else


def _filled(table: Table, column: Column) -> list[Cell]:
    """The column's cells in the first rows that hold a date or a month."""
    rows = [row for row in table.rows[:_SAMPLE_ROWS] if any(is_dated(c) or is_month(c) for c in table.row(row))]
    return [cell for cell in table.values(column, rows or table.rows[:_SAMPLE_ROWS]) if not is_blank(cell)]


def _holding(table: Table, test: Callable[[Cell], object]) -> list[Column]:
    """The columns with no role in which most cells pass the test."""
    cells = {column: _filled(table, column) for column in table.columns(None)}
    return [column for column, own in cells.items() if own and sum(bool(test(c)) for c in own) >= _MOST * len(own)]


def _take(table: Draft, column: Column, role: Role) -> None:
    if column.role is None:
        table.relabel(column, replace(column.label, role=role, rank=0, is_by_content=True))


def say_what_was_inferred(table: Draft, inquiry: Inquiry) -> None:
    if columns := [column for column in table.header.columns if column.label.is_by_content and column.role]:
        roles = (
            tr("'{column}' is the {field}", column=c.shown, field=ROLE_WORDS[c.role or Role.IGNORE]) for c in columns
        )
        inquiry.notes.append(tr("Going by what they hold, {columns}.", columns=listed(roles)))


@dataclass(frozen=True)
class _Dates:
    """One reading of which columns are the departure and the return."""

    out: Column
    back: Column
    trips: tuple[tuple[int, int], ...]  # the month and the days of each trip whose length is believable
    score: float


def find_dates(table: Draft, inquiry: Inquiry) -> None:
    """Of two columns of dates, the one that is never later is the departure."""
    _drop_clock_times(table)
    _free_dated_columns(table)
    if table.columns(Role.DAY, Role.DATES) or (table.column(Role.DEPARTURE) and table.column(Role.RETURN)):
        return
    unknown = _holding(table, lambda cell: any(day_in(cell, order) for order in Order))
    ranked = _date_readings(table, unknown)
    if rivals := [one for one in ranked if one.score > ranked[0].score - _CLEAR and one.trips != ranked[0].trips]:
        _ask_which_dates(table, [ranked[0], *rivals[:3]], inquiry)
    elif ranked:
        _take(table, ranked[0].out, Role.DEPARTURE)
        _take(table, ranked[0].back, Role.RETURN)
    elif len(unknown) + len(table.columns(*DATE_ROLES)) < 2:
        _take_dates_by_words(table, unknown)


def _date_readings(table: Table, unknown: Sequence[Column]) -> list[_Dates]:
    """The readings that will do, the best first."""
    outs, backs = (table.columns(role) or unknown for role in (Role.DEPARTURE, Role.RETURN))
    readings = (_dates(table, out, back) for out, back in product(outs, backs) if out != back)
    return sorted((reading for reading in readings if reading.score >= 0), key=lambda reading: -reading.score)


def _take_dates_by_words(table: Draft, dated: Sequence[Column]) -> None:
    """A lone date, or bare days of the month, cannot show which end of a trip they are."""
    columns = dated or _holding(table, lambda cell: text_of(cell).isdecimal() and 1 <= int(text_of(cell)) <= 31)
    outs, backs = (
        [column for column in columns if mentions(column.name, own) and not mentions(column.name, other, "supplies")]
        for own, other in permutations(("leaving", "coming_back"))
    )
    if len(outs) <= 1 >= len(backs) and (dated or (outs and backs)) and not table.columns(*DATE_ROLES):
        for column, role in (*product(outs, [Role.DEPARTURE]), *product(backs, [Role.RETURN])):
            _take(table, column, role)


def _free_dated_columns(table: Draft) -> None:
    """A column of dates is no trip number, catch or span of dates, whatever its header seems to say."""
    has_another = bool(table.columns(Role.DEPARTURE, Role.RETURN) or _holding(table, looks_like_date))
    for column in table.columns(Role.TRIP, Role.CATCH, *([Role.DATES] if has_another else [])):
        cells = _filled(table, column)
        if column.label.chosen_by is ChosenBy.VOCABULARY and len(cells) > 1 and all(map(looks_like_date, cells)):
            table.relabel(column, replace(column.label, role=None))


def _drop_clock_times(table: Draft) -> None:
    """'Time in' may hold whole dates, or only the hour beside them."""
    for column in table.columns(Role.DEPARTURE, Role.RETURN):
        cells = _filled(table, column)
        are_hours = all(
            isinstance(cell, time) or re.fullmatch(r"\d\d?[:.h]\d\d\D*(:00)?", text_of(cell)) for cell in cells
        )
        if (
            cells
            and are_hours
            and mentions(column.name, "particulars")
            and column.label.chosen_by is ChosenBy.VOCABULARY
        ):
            table.relabel(column, replace(column.label, role=Role.IGNORE))


def _dates(table: Table, out: Column, back: Column) -> _Dates:
    """The score is below 0 where the reading will not do."""
    cells = list(zip(*(table.values(column, table.rows[:_SAMPLE_ROWS]) for column in (out, back)), strict=True))
    may_be_swapped = all(cell.day <= 12 for pair in cells for cell in pair if isinstance(cell, date))
    ways = [cells, [(swapped(first), swapped(last)) for first, last in cells if may_be_swapped]]
    spans = max((_spans(own, order) for own in ways for order in Order), key=lambda own: len(_believable(own)))
    trips = _believable(spans)
    if not trips or len(trips) < _MOST * len(spans):
        return _Dates(out, back, (), -1)
    score = _said_for(out, "leaving", "coming_back") + _said_for(back, "coming_back", "leaving")
    # Dates a day apart are more likely a landing and its weighing than a trip.
    score -= median(days for _, days in trips) < 3
    for column in table.columns(Role.EFFORT):
        stated = [number_in(cell, DecimalMark.POINT) or 0 for cell in _filled(table, column)]
        score += 2 * (0 <= median(days for _, days in trips) - median(stated or [0]) <= 1)
    return _Dates(out, back, trips, score)


def _spans(cells: Sequence[tuple[Cell, Cell]], order: Order) -> list[tuple[date, date]]:
    days = ((day_in(first, order), day_in(last, order)) for first, last in cells)
    return [(first, last) for first, last in days if first and last]


def _believable(spans: Sequence[tuple[date, date]]) -> tuple[tuple[int, int], ...]:
    """A date with no year may lie on the other side of New Year."""
    lengths = (
        (last.month, (last - first).days % 366 if first.year == last.year else (last - first).days)
        for first, last in spans
    )
    return tuple((month, days + 1) for month, days in lengths if 0 <= days < LONG_TRIP_DAYS)


def _said_for(column: Column, own: str, opposite: str) -> int:
    """What the header's words add to the score: they may name this end of a trip, the other, or paperwork."""
    if column.role:
        return 0
    words = tokens(column.name)
    name = " ".join(word for word in words if len(word) > 3 or len(words) < 3)  # not the 'to' of 'Put to sea'
    return 1 if mentions(name, own) else -2 * mentions(name, opposite, "supplies", "paperwork")


def _ask_which_dates(table: Table, readings: Sequence[_Dates], inquiry: Inquiry) -> None:
    choices = [
        Choice(
            f"{one.out.name} to {one.back.name}",
            tr("'{first}' is the departure and '{last}' the return", first=one.out.shown, last=one.back.shown),
            Options(columns={one.out.name: Role.DEPARTURE, one.back.name: Role.RETURN}),
        )
        for one in readings
    ]
    inquiry.ask("dates", table.problem(Code.MISSING_COLUMN, tr("Which dates are the trip's?")), choices)


def find_days(table: Draft, inquiry: Inquiry) -> None:
    """Numbers alone cannot show that they are days at sea, so a word of the header must."""
    if not table.column(Role.EFFORT) and len(table.columns(*DATE_ROLES)) < 2:
        days = [c for c in _holding(table, is_value) if mentions(c.name, "days_only") and not c.label.unit]
        if len(days) == 1 and not days[0].label.is_no_weight and days[0].name.lower() not in ("day", "dag"):
            _take(table, days[0], Role.EFFORT)


def find_catch(table: Draft, inquiry: Inquiry) -> None:
    """The column of numbers that is most like a catch. `classify` asks about any other that could be."""
    if not table.columns(*WEIGHTS, Role.BOXES) and _has_dates(table):
        scores = {column: score for column in _holding(table, is_value) if (score := _as_catch(table, column))[0] >= 0}
        if len(scores) == 1 or any(points for points, _ in scores.values()):
            _take(table, max(scores, key=scores.__getitem__), Role.CATCH)


def find_grades(table: Draft, inquiry: Inquiry) -> None:
    if not table.columns(Role.GRADE, Role.GRADE_WEIGHT):
        for column in _holding(table, lambda cell: grade_named(text_of(cell)))[:1]:
            _take(table, column, Role.GRADE)


def _has_dates(table: Table) -> bool:
    return bool(
        table.columns(*DATE_ROLES, Role.DATES, Role.MONTH) or _holding(table, lambda c: is_dated(c) or is_month(c))
    )


def _as_catch(table: Table, column: Column) -> tuple[int, float]:
    """The column's score as the catch, which is below 0 if it cannot be; and its usual figure."""
    cells, name = _filled(table, column), column.name
    figures = [number for cell in cells for mark in DecimalMark if (number := number_in(cell, mark))] or [0]
    has_unit = bool(column.label.unit) or any(unit_named(words_after(cell)) for cell in cells)
    is_fish = mentions(name, "other_species") and not mentions(name, "seabob")
    score = 2 * has_unit + mentions(name, "weights", "catches") + mentions(name, "seabob", "corrections")
    score += 2 * (column.label.form is Form.PROCESSED) or bool(column.label.form)
    is_a_date = column.dated or all(isinstance(cell, str) and is_dated(cell) for cell in cells)  # as '22 Jun'
    if column.label.is_no_weight or is_a_date or is_fish or not (score or could_be_catches(figures)):
        return -1, 0
    return score - 2 * names_something_else(column) - mentions(name, "stores", "running"), median(figures)


def could_be_catches(figures: Sequence[float]) -> bool:
    """Whether they are neither small counts nor the rising numbers of tickets."""
    is_numbering = len(set(figures)) > 3 and all(0 <= later - one <= 0.02 * one + 1 for one, later in pairwise(figures))
    return max(figures) >= _LEAST_CATCH and not is_numbering


def find_vessel(table: Draft, inquiry: Inquiry) -> None:
    """A column of names under which no trips overlap. Any such column gives the same totals."""
    scores = {column: _as_vessel(table, column, inquiry) for column in _holding(table, is_name)}
    if scores and max(scores.values()) > 0:
        _take(table, max(scores, key=scores.__getitem__), Role.VESSEL)


def _as_vessel(table: Table, column: Column, inquiry: Inquiry) -> float:
    names = {name_key(text_of(cell)) for cell in _filled(table, column)}
    registered = len(names & inquiry.context.vessels) / len(names)
    is_said = mentions(column.name, "vessels")
    is_other = mentions(column.name, "parts", "particulars", "remarks", "supplies", "companies") and not is_said
    # Where the trips overlap, they are not one vessel's, so some column must tell them apart.
    tells_apart = _overlaps(table, column) <= _overlaps(table, None) / 4 and _overlaps(table, None) > 0
    has_words = all(sum(map(str.isalpha, name)) > 2 for name in names)
    return 4 * registered + 2 * is_said + tells_apart * (1 + has_words / 2) - 2 * is_other


def _overlaps(table: Table, column: Column | None) -> int:
    """How many trips leave before the one before them is back, among the rows with one name in the column."""
    out, back = table.column(Role.DEPARTURE), table.column(Role.RETURN)
    if not out or not back:
        return 0
    rows = table.rows[:_SAMPLE_ROWS]
    names = map(text_of, table.values(column, rows)) if column else [""] * len(rows)
    order = settle_order(table.values(back, rows), usual=Order.DAY_FIRST).order or Order.DAY_FIRST
    firsts, lasts = ([day_in(cell, order) for cell in table.values(one, rows)] for one in (out, back))
    trips = sorted(
        {(name, first, last) for name, first, last in zip(names, firsts, lasts, strict=True) if first and last}
    )
    return sum(one[0] == later[0] and later[1] < one[2] for one, later in pairwise(trips))
