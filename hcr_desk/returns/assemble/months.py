"""Sorts out the rows that share a month: parts add up, and their total does not."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from assessment_core.language import ENGLISH, speaking, tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import amount, listed
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Part
from hcr_desk.returns.classify.totals import is_close
from hcr_desk.returns.model.inquiry import Inquiry
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.model.rows import Claim, MonthRow, State, figures_of
from hcr_desk.sheets.problems import Code, row_name
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import mentions

_ROUNDED = 0.05  # a total may be rounded, where its days add up exactly


@dataclass(frozen=True)
class MonthLine:
    entry: Entry
    parts: tuple[Part, ...]


def _entry(row: MonthRow) -> Entry:
    assert row.entry
    return row.entry


def merge_months(rows: Sequence[MonthRow], inquiry: Inquiry) -> dict[str, list[MonthLine]]:
    """The monthly totals, by the processor that their rows name, if any."""
    months: dict[Month, list[MonthRow]] = {}
    for row in rows:
        if row.entry:
            months.setdefault(row.entry.month, []).append(row)
    for own in months.values():
        _mark_the_total(own, inquiry)
        _refuse_repeats([row for row in own if row.state is State.COUNTED], inquiry)
    kept = [[row for row in own if row.state is State.COUNTED] for own in months.values()]
    _settle_repeated_days(kept, inquiry)
    lines: dict[str, list[MonthLine]] = {}
    for own in kept:
        fished = {row.subject for row in own if _entry(row).effort_days}
        for row in own:
            entry = _entry(row)
            if row.grade and not entry.effort_days and row.subject in fished:
                entry = replace(entry, rate_catch_kg=entry.catch_kg)  # its days stand beside another grade
            elif row.grade and entry.catch_kg and not entry.effort_days:
                message = tr("This catch has no days, so it stays out of the catch rate.")
                inquiry.warn(row.problem(Code.NO_EFFORT, message))
            graded = row.graded or ([(row.grade, entry.catch_kg)] if row.grade and not row.label else [])
            parts = tuple(Part(row.sheet, row.index + 1, grade, kg) for grade, kg in graded)
            lines.setdefault(row.processor, []).append(MonthLine(entry, parts))
    return lines


def _own_names(row: MonthRow, rows: Sequence[MonthRow]) -> list[str]:
    """What tells this row from the month's others."""
    names = (*row.subject, row.grade)
    return [name for name in names if name and not all(name in (*one.subject, one.grade) for one in rows)]


def _mark_the_total(rows: list[MonthRow], inquiry: Inquiry) -> None:
    if len(rows) < 2:
        return
    row = max(rows, key=lambda one: (one.claim is Claim.EITHER, one.catch_kg, not _own_names(one, rows)))
    others = [one for one in rows if one is not row]
    summed, names = math.fsum(one.catch_kg for one in others), _own_names(row, rows)
    is_sum = bool(summed) and is_close(row.catch_kg, summed)
    is_about_the_sum = is_sum or (abs(row.catch_kg - summed) <= _ROUNDED * summed and bool(_entry(row).effort_days))
    is_named = row.claim is Claim.EITHER or any(names_a_total(n) or mentions(n, "wholes", "summaries") for n in names)
    has_named_parts = any(_own_names(one, rows) for one in others)
    if row.claim is Claim.EITHER and not (row.grade == row.label and not mentions(row.label, "totals") and not is_sum):
        row.state = State.TOTAL
        if not is_sum:
            message = tr(
                "The total is {catch_kg} kg, but its rows add to {summed} kg, which is used.",
                catch_kg=amount(row.catch_kg),
                summed=amount(summed),
            )
            inquiry.warn(row.problem(Code.TOTAL_DISAGREES, message))
    elif is_sum and is_named:
        row.state = State.TOTAL
    elif not names and has_named_parts:
        row.state = State.TOTAL if is_sum else row.state
        message = tr("This row names nobody, unlike the month's other rows.")
        outcome = tr("It equals their sum, so it is not counted." if is_sum else "It is added to them.")
        inquiry.warn(row.problem(Code.ASSUMED, f"{message} {outcome}"))
    elif is_about_the_sum and names and len(others) > 1 and _days_add_up(row, others) and not row.processor:
        name = listed(names)
        message = tr("'{name}' equals the sum of its month's other rows. What is it?", name=name)
        problem = row.problem(Code.ROWS_IN_DOUBT, message)
        readings = {
            "total": tr("The row '{name}' is their total", name=name),
            "part": tr("The row '{name}' adds to them", name=name),
        }
        with speaking(ENGLISH):  # a topic is a key
            topic = f"row {listed(names)}"
        if inquiry.choose(topic, problem, readings, figures_of([row])) == "total":
            row.state = State.TOTAL


def _days_add_up(row: MonthRow, others: list[MonthRow]) -> bool:
    days = _entry(row).effort_days
    summed = math.fsum(_entry(one).effort_days for one in others)
    return not days or not summed or is_close(float(days), summed)


def _refuse_repeats(rows: list[MonthRow], inquiry: Inquiry) -> None:
    """A month given twice is refused in both rows, unless they agree: nothing says which is right."""
    groups: dict[tuple[str, ...], list[MonthRow]] = {}
    for row in rows:
        groups.setdefault((*row.subject, row.grade), []).append(row)
    for group in groups.values():
        agree = len({(row.catch_kg, _entry(row).effort_days) for row in group}) == 1
        for row in group[1:] if agree else group:
            other = group[1] if row is group[0] else group[0]
            row.state = State.DOUBT
            message = tr(
                "{month} is also in {place}. Keep one.",
                month=_entry(row).month.name,
                place=row_name(other.sheet, other.index + 1, row.sheet),
            )
            inquiry.warn(row.problem(Code.DUPLICATE_ROW, message))


def _settle_repeated_days(months: list[list[MonthRow]], inquiry: Inquiry) -> None:
    """Rows by grade or product may each give the whole month's days."""
    groups: dict[tuple[object, ...], list[MonthRow]] = {}
    for row in (row for own in months for row in own if _entry(row).effort_days):
        fleet = row.table.cell_texts(row.index, Role.VESSEL, Role.PROCESSOR)
        groups.setdefault((_entry(row).month, row.sheet, row.processor, *fleet), []).append(row)
    split = [group for group in groups.values() if len(group) > 1]
    if not split or any(len({_entry(row).effort_days for row in group}) > 1 for group in split):
        return
    message = tr("A month has the same days on all of its rows. Do they add up?")
    problem = split[0][0].problem(Code.ROWS_IN_DOUBT, message)
    readings = {"once": tr("They are the month's days, and count once"), "each": tr("Each row has days of its own")}
    if inquiry.choose("repeated days", problem, readings, figures_of(r for g in split for r in g)) == "once":
        for row in (row for group in split for row in group[1:]):
            row.entry = replace(_entry(row), effort_days=0, trips=None if _entry(row).trips is None else 0)
