"""A second column of figures that may be the catch."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from statistics import median

from assessment_core.language import tr
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.weights import Form
from hcr_desk.returns.locate.by_content import could_be_catches
from hcr_desk.returns.locate.same_weights import (
    Figures,
    figures_in,
    mostly,
    restates,
    runs_up,
    usual_ratio,
)
from hcr_desk.returns.model import ChosenBy, Column, Habits, Inquiry, Options, Role, Table, header_key
from hcr_desk.returns.vocabulary.labels import names_something_else
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.questions import Choice
from hcr_desk.sheets.words import mentions

_COMPARABLE = 5  # a column within this factor of the catch could be the catch
_PART = 0.25  # of the catch; more ice than this was loaded, not weighed in
_MOST_COLUMNS = 12  # in which sums are looked for


@dataclass(frozen=True)
class _Beside:
    column: Column
    figures: Figures


def ask_about_weights(table: Table, decimal: DecimalMark | None, inquiry: Inquiry) -> None:
    """Asks about the columns with no role whose figures could be the catch, or more of it."""
    catch = table.column(Role.CATCH)
    if catch is None or catch.label.chosen_by is ChosenBy.OFFICER or table.column(Role.GRADE_WEIGHT):
        return
    own = figures_in(table, catch, decimal)
    others = [_Beside(c, found) for c in table.columns(None) if (found := figures_in(table, c, decimal))]
    in_sums = _in_sums(own, others[:_MOST_COLUMNS])
    others = [one for one in others if not _was_seen_beside(one.column, catch, inquiry.habits)]
    if rivals := [one for one in others if own and _is_a_rival(table, catch, own, one, in_sums, inquiry)]:
        sparse = [one.column for one in rivals if 2 * len(one.figures) <= len(own)]
        ask_which_is_the_catch(table, [catch, *(one.column for one in rivals)], inquiry, sparse)
    elif mentions(catch.name, "totals") and not mentions(catch.name, "seabob"):
        _doubt_fish(table, catch, others, inquiry)


def _was_seen_beside(column: Column, catch: Column, habits: Habits) -> bool:
    """Whether the officer had the column in view when choosing the catch in an earlier file."""
    seen = habits.beside_catch
    return catch.label.chosen_by is ChosenBy.HABIT and (seen is None or header_key(column.name) in seen)


def _doubt_fish(table: Table, catch: Column, others: Sequence[_Beside], inquiry: Inquiry) -> None:
    """A total that stands after other species may hold them. One that stands before them is taken not to."""
    fish = [one.column for one in others if mentions(one.column.name, "other_species")]
    if fish and all(column.index < catch.index for column in fish):
        _ask_about_deduction(table, catch, fish, inquiry)
    elif fish:
        names = listed(f"'{column.shown}'" for column in fish)
        message = tr("'{catch}' is read as seabob alone, without {fish}.", catch=catch.shown, fish=names)
        inquiry.warn(table.problem(Code.ASSUMED, message, column=catch))


def _is_a_rival(table: Table, catch: Column, own: Figures, other: _Beside, sums: set[Column], inquiry: Inquiry) -> bool:
    """Whether it could be the catch. Weights that could not are a warning, and a part of the catch is a question."""
    column, name = other.column, other.column.name
    if re.search(r"(?i)of which|thereof|waarvan|\bincl", name) and not mentions(name, "seabob", "sizes", "grades"):
        _ask_about_deduction(table, catch, [column], inquiry)
        return False
    ratio = usual_ratio(other.figures, column, own, catch)
    is_more_than_seabob = mentions(catch.name, "seabob") and ratio > 1 and column in sums
    if is_more_than_seabob or _is_the_gross(other, own, catch) or restates(other.figures, own):
        return False
    if column in sums or _keeps_step(other, own, catch, ratio):
        return True
    if names_something_else(column) and not (column.label.unit and mentions(name, "deductions") and ratio < _PART):
        return False
    if not names_something_else(column) and _could_be_the_catch(table, catch, own, other, ratio):
        return True
    _doubt_lighter_weights(table, catch, own, other, ratio, bool(sums), inquiry)
    return False


def _could_be_the_catch(table: Table, catch: Column, own: Figures, other: _Beside, ratio: float) -> bool:
    """However light, a grade beside the catch, or loose weight beside boxes, may be more of it."""
    column = other.column
    is_more = column.label.unit and (catch.index in table.sources or mentions(column.name, "grades", "sizes"))
    is_comparable = 1 / _COMPARABLE <= ratio <= _COMPARABLE and _could_be_weights(other, own, catch)
    return bool(is_more) or is_comparable or runs_up(own, other.figures)


def _is_the_gross(other: _Beside, own: Figures, catch: Column) -> bool:
    """Whether it is called the gross or whole weight, beside a net or peeled catch that is never heavier."""
    is_before_peeling = catch.label.form is Form.PROCESSED and other.column.label.form in (Form.LIVE, Form.UNPEELED)
    is_said = is_before_peeling or (mentions(catch.name, "corrections") and mentions(other.column.name, "gross"))
    return is_said and all(number >= own.get(row, math.inf) for row, number in other.figures.items())


def _keeps_step(other: _Beside, own: Figures, catch: Column, ratio: float) -> bool:
    """Whether it stays close to the catch in every row, which no word in its header explains away."""
    column = other.column
    ratios = [number / own[row] for row, number in other.figures.items() if row in own]
    spread = 0.08 if mentions(column.name, "supplies") else 0.15  # ice and fuel go with the days, and so with the catch
    usual = median(ratios or [1])
    is_steady = len(ratios) > 2 and mostly([abs(one / usual - 1) < spread for one in ratios])
    may_be_a_weight = bool(column.label.unit or not catch.label.unit) and not column.label.is_no_weight
    return is_steady and 0.6 < ratio < 1.6 and may_be_a_weight


def _doubt_lighter_weights(
    table: Table, catch: Column, own: Figures, other: _Beside, ratio: float, is_netted: bool, inquiry: Inquiry
) -> None:
    """A light weight beside the catch may add to it or come off it. So may a number in only a few of its rows."""
    column, is_sparse = other.column, 2 * len(other.figures) <= len(own)
    if (
        0.01 < ratio < 1
        and (column.label.unit or is_sparse)
        and not is_netted
        and not mentions(catch.name, "corrections")
    ):
        _ask_about_deduction(table, catch, [column], inquiry)
    elif column.label.unit and not names_something_else(column):
        message = tr(
            "'{catch}' is read as the seabob catch, though '{column}' holds weights too.",
            catch=catch.shown,
            column=column.shown,
        )
        inquiry.warn(table.problem(Code.ASSUMED, message, column=catch))


def _ask_about_deduction(table: Table, catch: Column, columns: Sequence[Column], inquiry: Inquiry) -> None:
    def says(role: Role) -> Options:
        return Options(columns={column.name: role for column in columns})

    added = says(Role.GRADE_WEIGHT).amended(Options(columns={catch.name: Role.GRADE_WEIGHT}))
    choices = [
        Choice("off", tr("It is taken off"), says(Role.DEDUCTION)),
        Choice("keep", tr("It changes nothing"), says(Role.IGNORE)),
        *([] if any(map(names_something_else, columns)) else [Choice("add", tr("It is more seabob"), added)]),
    ]
    names = listed(f"'{column.shown}'" for column in columns)
    message = tr("Beside '{catch}' there is {names}. What does that do to the catch?", names=names, catch=catch.shown)
    problem = table.problem(Code.AMBIGUOUS_COLUMN, message, column=columns[0])
    inquiry.ask(columns[0].name, problem, choices, table.addresses([catch, *columns]))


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


def _could_be_weights(other: _Beside, own: Figures, catch: Column) -> bool:
    """Where only the catch states a unit, other figures must rise and fall with it."""
    if other.column.label.unit or not catch.label.unit or mentions(other.column.name, "corrections", "weights"):
        return True
    is_named = catch.label.form or mentions(catch.name, "weights", "catches", "corrections", "coming_back")
    if catch.label.is_by_content and not is_named and not other.column.label.odd_unit:  # the unit may be that of ice
        return could_be_catches(list(other.figures.values()))
    ratios = [number / own[row] for row, number in other.figures.items() if row in own]
    is_constant = len(other.figures) > 2 and len(set(other.figures.values())) == 1
    usual = median(ratios or [1])
    return not is_constant and (not ratios or mostly([0.75 < ratio / usual < 1.33 for ratio in ratios]))


def _in_sums(own: Figures, others: Sequence[_Beside]) -> set[Column]:
    """The columns that are the catch with another column, or a percentage of it, added or taken off."""
    found = set()
    for result, step in permutations(others, 2):
        rows = [row for row in result.figures if row in own]
        changes = [(abs(result.figures[row] - own[row]), step.figures.get(row, 0), own[row]) for row in rows]
        if not any(by for _, by, _ in changes):
            continue
        is_sum = mostly([abs(change - by) <= 0.5 for change, by, _ in changes])
        is_share = mostly([min(abs(change - by * kg / whole) for whole in (1, 100)) <= 3 for change, by, kg in changes])
        is_the_larger = sum(result.figures.values()) >= sum(step.figures.values())
        is_named_otherwise = result.column.label.is_no_weight or mentions(result.column.name, "other_species")
        if (
            (is_sum or is_share)
            and not is_named_otherwise
            and (is_the_larger or (names_something_else(step.column) and not names_something_else(result.column)))
        ):
            found.add(result.column)
    return found
