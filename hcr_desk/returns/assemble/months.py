"""Sorts out the rows that share a month: parts add up, and their total does not."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from assessment_core.language import ENGLISH, speaking, tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import amount, listed
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Part
from hcr_desk.returns.classify.totals import is_close
from hcr_desk.returns.model import Claim, Inquiry, MonthRow, Role, State, figures_of, under_rules
from hcr_desk.sheets.problems import Code, row_name
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import mentions

_ROUNDED = 0.05  # a total may be rounded, where its days add up exactly
_SURE_STEPS = 3  # so many steep rises in a row are no chance


@dataclass(frozen=True)
class MonthLine:
    entry: Entry
    parts: tuple[Part, ...]


def settle_months(rows: Sequence[MonthRow], margins: Sequence[str], inquiry: Inquiry) -> Sequence[MonthRow]:
    """The rows, revised so that those which count can be added up. `margins` is the text around the tables."""
    return under_rules(rows, (partial(_running_totals, margins), _totals, _repeats, _repeated_days), inquiry)


def month_lines(rows: Sequence[MonthRow], inquiry: Inquiry) -> dict[str, list[MonthLine]]:
    """The monthly totals, by the processor that their rows name, if any."""
    lines: dict[str, list[MonthLine]] = {}
    for own in _by_month(rows):
        fished = {row.subject for row in own if row.entry.effort_days}
        for row in own:
            entry = row.entry
            if row.grade and not entry.effort_days and row.subject in fished:
                entry = replace(entry, rate_catch_kg=entry.catch_kg)  # its days stand beside another grade
            elif row.grade and entry.catch_kg and not entry.effort_days:
                message = tr("This catch has no days, so it stays out of the catch rate.")
                inquiry.warn(row.problem(Code.NO_EFFORT, message))
            graded = row.graded or ([(row.grade, entry.catch_kg)] if row.grade and not row.label else [])
            parts = tuple(Part(row.sheet, row.index + 1, grade, kg) for grade, kg in graded)
            lines.setdefault(row.processor, []).append(MonthLine(entry, parts))
    return lines


def _by_month(rows: Sequence[MonthRow]) -> list[list[MonthRow]]:
    """The rows that count, in a list for each month."""
    months: dict[Month, list[MonthRow]] = {}
    for row in rows:
        months.setdefault(row.entry.month, []).extend([row] if row.counts else [])
    return list(months.values())


def _running_totals(margins: Sequence[str], rows: Sequence[MonthRow], inquiry: Inquiry) -> Iterator[MonthRow]:
    """Months that each hold the year so far."""
    steps = [(one.entry, later) for one, later in pairwise(rows) if later.entry.month.year == one.entry.month.year]
    if not steps or not all(_rises(before, row.entry) for before, row in steps) or not _is_steep(rows):
        return
    is_said = any(mentions(text, "running") or "to date" in text.lower() for text in margins)
    if is_said or len(steps) >= _SURE_STEPS:
        message = tr("Catch and days rise with every month. Does each row hold the year so far?")
        readings = {"month": tr("Each row holds its own month"), "year": tr("Each row holds the year so far")}
        problem = rows[0].problem(Code.MEANING_IN_DOUBT, message)
        if inquiry.habit("running totals", problem, readings, figures_of(rows)) == "year":
            yield from (_less(row, before) for before, row in steps)
    elif len(steps) > 1:
        message = tr(
            "Catch and days rise steeply with every month. If each row holds the year so far, ask for the months."
        )
        inquiry.warn(rows[0].problem(Code.ASSUMED, message))


def _rises(one: Entry, later: Entry) -> bool:
    return later.month == one.month + 1 and later.catch_kg > one.catch_kg and later.effort_days > one.effort_days


def _is_steep(rows: Sequence[MonthRow]) -> bool:
    days = [row.entry.effort_days for row in rows if row.entry.month.year == rows[0].entry.month.year]
    return days[-1] > 0.7 * len(days) * days[0]


def _less(row: MonthRow, before: Entry) -> MonthRow:
    entry = replace(
        row.entry,
        catch_kg=row.entry.catch_kg - before.catch_kg,
        rate_catch_kg=row.entry.rate_catch_kg - before.rate_catch_kg,
        effort_days=row.entry.effort_days - before.effort_days,
        trips=None,
    )
    return row.changed(entry=entry, catch_kg=entry.catch_kg, graded=())


def _own_names(row: MonthRow, rows: Sequence[MonthRow]) -> list[str]:
    """What tells this row from the month's others."""
    names = (*row.subject, row.grade)
    return [name for name in names if name and not all(name in (*one.subject, one.grade) for one in rows)]


def _totals(rows: Sequence[MonthRow], inquiry: Inquiry) -> Iterator[MonthRow]:
    """In each month, the row that is called a total, or else the heaviest, may be the total of the others."""
    for own in (own for own in _by_month(rows) if len(own) > 1):
        row = max(own, key=lambda one: (one.claim is Claim.EITHER, one.catch_kg, not _own_names(one, own)))
        if _is_the_total(row, own, inquiry):
            yield row.ruled(State.TOTAL)


def _is_the_total(row: MonthRow, month: Sequence[MonthRow], inquiry: Inquiry) -> bool:
    others = [one for one in month if one is not row]
    summed, names = math.fsum(one.catch_kg for one in others), _own_names(row, month)
    is_sum = bool(summed) and is_close(row.catch_kg, summed)
    may_be_a_grade = row.grade == row.label and not mentions(row.label, "totals")
    if is_sum and (row.claim is Claim.EITHER or any(map(_names_a_sum, names))):
        return True
    if row.claim is Claim.EITHER and not may_be_a_grade:
        message = tr(
            "The total is {catch_kg} kg, but its rows add to {summed} kg, which is used.",
            catch_kg=amount(row.catch_kg),
            summed=amount(summed),
        )
        inquiry.warn(row.problem(Code.TOTAL_DISAGREES, message))
        return True
    if not names and any(_own_names(one, month) for one in others):
        message = tr("This row names nobody, unlike the month's other rows.")
        outcome = tr("It equals their sum, so it is not counted." if is_sum else "It is added to them.")
        inquiry.warn(row.problem(Code.ASSUMED, f"{message} {outcome}"))
        return is_sum
    return bool(names) and _may_sum_up(row, others, summed) and _is_said_to_be_the_total(row, names, inquiry)


def _names_a_sum(name: str) -> bool:
    return names_a_total(name) or mentions(name, "wholes", "summaries")


def _may_sum_up(row: MonthRow, others: Sequence[MonthRow], summed_kg: float) -> bool:
    days, summed_days = row.entry.effort_days, math.fsum(one.entry.effort_days for one in others)
    is_rounded = bool(days) and abs(row.catch_kg - summed_kg) <= _ROUNDED * summed_kg
    catch_fits = is_rounded or (bool(summed_kg) and is_close(row.catch_kg, summed_kg))
    days_fit = not days or not summed_days or is_close(float(days), summed_days)
    return catch_fits and days_fit and len(others) > 1 and not row.processor


def _is_said_to_be_the_total(row: MonthRow, names: Sequence[str], inquiry: Inquiry) -> bool:
    name = listed(names)
    message = tr("'{name}' equals the sum of its month's other rows. What is it?", name=name)
    readings = {
        "total": tr("The row '{name}' is their total", name=name),
        "part": tr("The row '{name}' adds to them", name=name),
    }
    with speaking(ENGLISH):  # a topic is a key
        topic = f"row {listed(names)}"
    return inquiry.habit(topic, row.problem(Code.ROWS_IN_DOUBT, message), readings, figures_of([row])) == "total"


def _repeats(rows: Sequence[MonthRow], inquiry: Inquiry) -> Iterator[MonthRow]:
    """A month given twice is refused in both rows, unless they agree: nothing says which is right."""
    groups: dict[tuple[object, ...], list[MonthRow]] = {}
    for row in (row for own in _by_month(rows) for row in own):
        groups.setdefault((row.entry.month, *row.subject, row.grade), []).append(row)
    for group in groups.values():
        agree = len({(row.catch_kg, row.entry.effort_days) for row in group}) == 1
        for row in group[1:] if agree else group:
            other = group[1] if row is group[0] else group[0]
            place = row_name(other.sheet, other.index + 1, row.sheet)
            message = tr("{month} is also in {place}. Keep one.", month=row.entry.month.name, place=place)
            inquiry.warn(row.problem(Code.DUPLICATE_ROW, message))
            yield row.ruled(State.DOUBT)


def _repeated_days(rows: Sequence[MonthRow], inquiry: Inquiry) -> Iterator[MonthRow]:
    """Rows by grade or product may each give the whole month's days."""
    groups: dict[tuple[object, ...], list[MonthRow]] = {}
    for row in (row for own in _by_month(rows) for row in own if row.entry.effort_days):
        fleet = row.table.cell_texts(row.index, Role.VESSEL, Role.PROCESSOR)
        groups.setdefault((row.entry.month, row.sheet, row.processor, *fleet), []).append(row)
    split = [group for group in groups.values() if len(group) > 1]
    if not split or any(len({row.entry.effort_days for row in group}) > 1 for group in split):
        return
    problem = split[0][0].problem(
        Code.ROWS_IN_DOUBT, tr("A month has the same days on all of its rows. Do they add up?")
    )
    readings = {"once": tr("They are the month's days, and count once"), "each": tr("Each row has days of its own")}
    if inquiry.habit("repeated days", problem, readings, figures_of(r for g in split for r in g)) == "once":
        for row in (row for group in split for row in group[1:]):
            yield row.changed(entry=replace(row.entry, effort_days=0, trips=row.entry.trips and 0))
