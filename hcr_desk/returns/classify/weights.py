"""A second column of figures that may be the catch."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, permutations, product
from statistics import median

from assessment_core.language import tr
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.weights import KG_PER_UNIT, Unit
from hcr_desk.returns.model.columns import ChosenBy, Column, header_key
from hcr_desk.returns.model.inquiry import Choice, Inquiry
from hcr_desk.returns.model.options import Options, Role
from hcr_desk.returns.model.tables import Table
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.numbers import number_in
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.words import mentions

_SAMPLE_ROWS = 2000
_COMPARABLE = 5  # a column within this factor of the catch could be the catch
_MOST_COLUMNS = 12  # in which sums are looked for
_LB = KG_PER_UNIT[Unit.LB]

_Figures = Mapping[int, float]  # by row


@dataclass(frozen=True)
class _Beside:
    column: Column
    figures: _Figures

    @property
    def is_something_else(self) -> bool:
        name = self.column.name
        if mentions(name, "corrections", "seabob") and not self.column.label.is_no_weight:
            return False
        return self.column.label.is_no_weight or mentions(
            name, "supplies", "other_species", "particulars", "parts", "days_only"
        )


def ask_about_weights(
    table: Table, decimal: DecimalMark | None, settled: Sequence[str] | None, inquiry: Inquiry
) -> None:
    """`settled` are the headers that stood beside the catch when the officer chose it; None stands for any."""
    catch = table.column(Role.CATCH)
    if catch is None or catch.label.chosen_by is ChosenBy.OFFICER or table.column(Role.GRADE_WEIGHT):
        return
    own = _figures(table, catch, decimal)
    others = [_Beside(c, found) for c in table.columns(None) if (found := _figures(table, c, decimal))]
    in_sums = _in_sums(own, others[:_MOST_COLUMNS])
    if catch.label.chosen_by is ChosenBy.HABIT:
        others = [one for one in others if settled is not None and header_key(one.column.name) not in settled]
    rivals = []
    for other in others if own else ():
        is_included = re.search(r"(?i)of which|thereof|waarvan|\bincl", other.column.name)
        if is_included and not mentions(other.column.name, "seabob", "sizes", "grades"):
            _ask_about_deduction(table, catch, other.column, inquiry)
            continue
        if (other.is_something_else and other.column not in in_sums) or _restates(other.figures, own):
            continue
        ratio = _ratio(other, own, catch)
        is_more_than_seabob = mentions(catch.name, "seabob") and ratio > 1 and other.column in in_sums
        # However light, a grade beside the catch, or loose weight beside boxes, may be more of it.
        is_more = other.column.label.unit and (
            catch.index in table.sources or mentions(other.column.name, "grades", "sizes")
        )
        is_comparable = is_more or (1 / _COMPARABLE <= ratio <= _COMPARABLE and _could_be_weights(other, own, catch))
        if (is_comparable or other.column in in_sums or _runs_up(own, other.figures)) and not is_more_than_seabob:
            rivals.append(other)
        elif other.column.label.unit and not is_more_than_seabob:
            message = tr(
                "'{catch}' is read as the seabob catch, though '{column}' holds weights too.",
                catch=catch.shown,
                column=other.column.shown,
            )
            inquiry.warn(table.problem(Code.ASSUMED, message, column=catch))
    if rivals:
        sparse = [one.column for one in rivals if 2 * len(one.figures) <= len(own)]
        ask_which_is_the_catch(table, [catch, *(one.column for one in rivals)], inquiry, sparse)
        return
    fish = [f"'{one.column.shown}'" for one in others if mentions(one.column.name, "other_species")]
    if fish and mentions(catch.name, "totals") and not mentions(catch.name, "seabob"):
        message = tr("'{catch}' is read as seabob alone, without {fish}.", catch=catch.shown, fish=listed(fish))
        inquiry.warn(table.problem(Code.ASSUMED, message, column=catch))


def _ask_about_deduction(table: Table, catch: Column, column: Column, inquiry: Inquiry) -> None:
    choices = [
        Choice("off", tr("It is taken off"), Options(columns={column.name: Role.DEDUCTION})),
        Choice("keep", tr("It is seabob, and stays in"), Options(columns={column.name: Role.IGNORE})),
    ]
    message = tr("'{catch}' holds '{column}'. Is that taken off?", catch=catch.shown, column=column.shown)
    problem = table.problem(Code.AMBIGUOUS_COLUMN, message, column=column)
    inquiry.ask(column.name, problem, choices, table.addresses([catch, column]))


def drop_restated_catches(table: Table) -> None:
    """The same weights in kg and in lb are one column."""
    columns = sorted(table.columns(Role.CATCH), key=lambda column: column.label.unit is not Unit.KG)
    for first, other in product(columns[:1], columns[1:]):
        if first.label.unit and other.label.unit and first.label.form == other.label.form:
            own, again = _figures(table, first, None), _figures(table, other, None)
            is_same = own and own.keys() == again.keys() and abs(_ratio(_Beside(other, again), own, first) - 1) < 0.003
            if is_same and _restates(again, own):
                table.relabel(other, replace(other.label, role=Role.IGNORE))


def ask_which_is_the_catch(
    table: Table, columns: Sequence[Column], inquiry: Inquiry, sparse: Sequence[Column] = ()
) -> None:
    def says(roles: Mapping[Column, Role]) -> Options:
        return Options(columns={column.name: roles.get(column, Role.IGNORE) for column in columns})

    choices = [Choice(c.name, f"'{c.shown}'", says({c: Role.CATCH})) for c in columns if c not in sparse]
    for column in sparse:
        roles = {columns[0]: Role.CATCH, column: Role.CORRECTED_CATCH}
        words = tr("'{column}' where filled, else '{other}'", column=column.shown, other=columns[0].shown)
        choices.append(Choice(column.name, words, says(roles)))
    choices.append(Choice("sum", tr("They add up"), says(dict.fromkeys(columns, Role.GRADE_WEIGHT))))
    hidden = [f"'{column.shown}'" for column in columns if column.index in table.sheet.hidden_columns]
    names = listed(f"'{column.shown}'" for column in columns)
    if hidden:
        names = tr("{names} ({hidden} hidden)", names=names, hidden=listed(hidden))
    message = tr("{names} could each be the catch. Which is the seabob landed?", names=names)
    problem = table.problem(Code.AMBIGUOUS_COLUMN, message)
    inquiry.ask("catch", problem, choices, table.addresses(columns))


def _figures(table: Table, column: Column, decimal: DecimalMark | None) -> _Figures:
    """Empty for a column that is mostly words."""
    rows = [row for row in table.rows[:_SAMPLE_ROWS] if table.cell(row, column.index) != ""]
    numbers = {row: number_in(table.cell(row, column.index), decimal or DecimalMark.POINT) for row in rows}
    found = {row: number for row, number in numbers.items() if number}
    return found if 2 * sum(number is not None for number in numbers.values()) >= len(rows) else {}


def _ratio(other: _Beside, own: _Figures, catch: Column) -> float:
    units = other.column.label.unit, catch.label.unit
    factor = KG_PER_UNIT[units[0]] / KG_PER_UNIT[units[1]] if units[0] and units[1] else 1
    usual = median(own.values())
    return factor * median(number / own.get(row, usual) for row, number in other.figures.items())


def _could_be_weights(other: _Beside, own: _Figures, catch: Column) -> bool:
    """Where only the catch states a unit, other figures must rise and fall with it."""
    if other.column.label.unit or not catch.label.unit or mentions(other.column.name, "corrections", "weights"):
        return True
    ratios = [number / own[row] for row, number in other.figures.items() if row in own]
    is_constant = len(other.figures) > 2 and len(set(other.figures.values())) == 1
    usual = median(ratios or [1])
    return not is_constant and (not ratios or _mostly([0.75 < ratio / usual < 1.33 for ratio in ratios]))


def _mostly(truths: list[bool]) -> bool:
    return bool(truths) and sum(truths) >= 0.8 * len(truths)


def _restates(other: _Figures, own: _Figures) -> bool:
    """The same weights again, in the same or another unit; their running sum; or no weights but a row count."""
    shared = [row for row in other if row in own]
    for factor in (1, _LB, 1 / _LB, 1000, 0.001) if len(shared) == len(other) else ():
        if all(abs(other[row] - factor * own[row]) <= 0.003 * other[row] for row in shared):
            return True
    steps = {later - earlier for earlier, later in zip(other.values(), list(other.values())[1:], strict=False)}
    return _runs_up(other, own) or (steps == {1} and len(other) > 2)


def _runs_up(total: _Figures, parts: _Figures) -> bool:
    rows = [row for row in total if row in parts]
    sums = accumulate(parts[row] for row in rows)
    return len(rows) > 2 and _mostly([abs(total[row] - summed) <= 1 for row, summed in zip(rows, sums, strict=True)])


def _in_sums(own: _Figures, others: Sequence[_Beside]) -> set[Column]:
    """The columns that are the catch with another column, or a percentage of it, added or taken off."""
    found = set()
    for result, step in permutations(others, 2):
        rows = [row for row in result.figures if row in own]
        changes = [(abs(result.figures[row] - own[row]), step.figures.get(row, 0), own[row]) for row in rows]
        if not any(by for _, by, _ in changes):
            continue
        is_sum = _mostly([abs(change - by) <= 0.5 for change, by, _ in changes])
        is_share = _mostly(
            [min(abs(change - by * kg / whole) for whole in (1, 100)) <= 3 for change, by, kg in changes]
        )
        is_the_larger = sum(result.figures.values()) >= sum(step.figures.values())
        is_named_otherwise = result.column.label.is_no_weight or mentions(result.column.name, "other_species")
        if (
            (is_sum or is_share)
            and not is_named_otherwise
            and (is_the_larger or (step.is_something_else and not result.is_something_else))
        ):
            found.add(result.column)
    return found
