"""An earlier choice between two columns of weights holds only while they compare as they did then."""

import math
from collections.abc import Sequence
from statistics import median

from hcr_desk.returns.classify.weights import ask_which_is_the_catch
from hcr_desk.returns.locate.same_weights import figures_in, mostly
from hcr_desk.returns.model import ChosenBy, Column, Inquiry, Role, Table
from hcr_desk.returns.vocabulary.labels import grade_named, names_something_else
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.words import mentions

_STEADY = 0.15  # a column keeps step with the catch while its ratio to it varies by less than this
_SAME = 0.05


def ask_again_about_weights(tables: Sequence[Table], decimal: DecimalMark | None, inquiry: Inquiry) -> None:
    """Asks if a column that was ignored no longer keeps step with the catch, or one that was added now repeats it."""
    chosen = {table: columns for table in tables if len(columns := _chosen_weights(table)) > 1}
    ratios: dict[Column, list[float]] = {}
    for table, (first, *others) in chosen.items():
        own = figures_in(table, first, decimal)
        for column in others if own else ():
            figures = figures_in(table, column, decimal).items()
            ratios.setdefault(column, []).extend(kg / own[row] if row in own else math.inf for row, kg in figures)
    changed = {column for column, own in ratios.items() if own and _compares_otherwise(column, own, inquiry)}
    for table, columns in chosen.items():
        if changed.intersection(columns):
            ask_which_is_the_catch(table, columns, inquiry)


def _chosen_weights(table: Table) -> list[Column]:
    """The catch and the weights that the officer had ignored beside it; or the weights that were said to add up."""
    catch = table.columns(Role.CATCH)
    return catch + [
        column
        for column in table.columns(Role.IGNORE if catch else Role.GRADE_WEIGHT)
        if column.label.unit or mentions(column.name, "weights", "catches", "corrections")
        if column.label.chosen_by is not ChosenBy.VOCABULARY
        if not (grade_named(column.label.grade) or names_something_else(column))
    ]


def _compares_otherwise(column: Column, ratios: list[float], inquiry: Inquiry) -> bool:
    """`ratios` are its figures over the catch's, row by row. The evidence is their steady value, or 0 for none."""
    usual = median(ratios)
    steady = usual if mostly([abs(ratio / usual - 1) < _STEADY for ratio in ratios]) else 0
    kept = inquiry.earlier_evidence(f"beside {column.name}", f"{steady:.3f}")
    if column.label.chosen_by is ChosenBy.OFFICER:
        return False
    if column.role is Role.GRADE_WEIGHT:
        return abs(steady - 1) < _SAME <= abs(float(kept or 0) - 1) and len(ratios) > 1
    before = float(kept or usual)  # formats 1 and 2 kept no evidence
    holds_the_catch = before > 1 + _STEADY and min(ratios) >= 1 and math.inf not in ratios  # as with the bycatch
    return bool(before) and not holds_the_catch and not abs(steady / before - 1) <= 2 * _STEADY
