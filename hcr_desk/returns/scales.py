"""Finds the unit and the product form of each weight. A unit is never guessed."""

from collections.abc import Sequence
from dataclasses import dataclass

from hcr_desk.fishery.weights import Form, Unit, processed_kg
from hcr_desk.returns.headers import Column
from hcr_desk.returns.labels import forms_in, unit_named, units_in
from hcr_desk.returns.options import Habits, Options, Role
from hcr_desk.returns.tables import Table
from hcr_desk.sheets.grid import Cell, is_blank, quoted, text_of
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.words import tokens, words

WEIGHT_ROLES = (Role.CATCH, Role.GRADE_WEIGHT, Role.RATE_CATCH)


@dataclass(frozen=True)
class Scale:
    """How one column's numbers become processed kg."""

    column: Column
    unit: Unit | None
    form: Form
    remembered: bool

    def kg(self, amount: float, suffix: str, unit_cell: Cell, form_cell: Cell) -> float:
        unit, form = self.unit, self.form
        if suffix or unit_cell != "":
            stated = {_unit_of(text) for text in (suffix, text_of(unit_cell)) if text}
            if len(stated) > 1:
                raise Unreadable(
                    Code.UNKNOWN_UNIT, f"The cell says {quoted(suffix)}, the unit column {quoted(unit_cell)}."
                )
            unit = stated.pop() if stated else unit
        if not is_blank(form_cell):
            forms = forms_in(text_of(form_cell))
            if len(forms) != 1:
                raise Unreadable(Code.UNKNOWN_FORM, f"{quoted(form_cell)} is not peeled, unpeeled or live.")
            (form,) = forms
        if unit is None and amount:
            odd = self.column.label.odd_unit
            cause = f"has the unknown unit '{odd}'" if odd else "does not say its unit"
            raise Unreadable(Code.UNIT_NEEDED, f"'{self.column.name}' {cause}. Say whether it is kg, lb or t.")
        return processed_kg(amount, unit or Unit.KG, form)


def _unit_of(text: str) -> Unit:
    if unit := unit_named(text):
        return unit
    raise Unreadable(Code.UNKNOWN_UNIT, f"{quoted(text)} is not a known unit. Use kg, lb or t.")


def scales_of(
    table: Table, notes: Sequence[str], options: Options, habits: Habits
) -> tuple[dict[int, Scale], list[Problem]]:
    """A scale for each weight column, by index. `notes` is the sheet's text outside its tables."""
    scales: dict[int, Scale] = {}
    problems = []
    noted_units = [note for note in notes if len(units_in(note) - {Unit.TONNE}) == 1]
    noted_forms = [note for note in notes if forms_in(note) and _is_about_weight(note)]
    for column in table.columns(*WEIGHT_ROLES):
        unit, form = _stated(table, column)
        for stated, said in ((unit, options.unit), (form, options.form)):
            if stated and said and stated != said:
                message = f"The header '{column.name}' says {stated}, but you said {said}."
                problems.append(table.problem(Code.ANSWER_CONFLICT, message, column=column))
        unit, form = unit or options.unit, form or options.form
        # What is remembered gives way to any hint that the processor has changed it.
        old_unit, old_form = habits.units.get(column.name), habits.forms.get(column.name)
        old_unit = None if unit or any(old_unit not in units_in(note) for note in noted_units) else old_unit
        changed = not form and old_form and [note for note in noted_forms if old_form not in forms_in(note)]
        old_form = None if form or changed else old_form
        unit, form = unit or old_unit, form or old_form
        if other := next((note for note in noted_units if unit and unit not in units_in(note) and not scales), None):
            message = f"Weights are read in {unit}, but the sheet also says {quoted(other)}."
            problems.append(table.problem(Code.ASSUMED, message, column=column))
        hints = changed or [note for note in noted_forms if forms_in(note) != {Form.PROCESSED}]
        if form is None and not table.column(Role.FORM):
            problems += _form_doubts(table, column, hints, first=not scales)
        scales[column.index] = Scale(column, unit, form or Form.PROCESSED, bool(old_unit or old_form))
    return scales, problems


def _is_about_weight(note: str) -> bool:
    return len(tokens(note)) <= 2 or bool(units_in(note) or words("weights") & set(tokens(note)))


def _stated(table: Table, column: Column) -> tuple[Unit | None, Form | None]:
    """Grades and their total are in one unit and form, so either may state them for the other."""
    label = column.label
    kin = [c.label for c in table.columns(Role.GRADE_WEIGHT if column.role is Role.CATCH else Role.CATCH)]
    units, forms = {other.unit for other in kin}, {other.form for other in kin}
    unit = label.unit or (units.pop() if len(units) == 1 and not label.odd_unit else None)
    return unit, label.form or (forms.pop() if len(forms) == 1 else None)


def _form_doubts(table: Table, column: Column, hints: Sequence[str], *, first: bool) -> list[Problem]:
    label = column.label
    if label.forms_differ or hints:
        source = f"The header says '{column.name}'" if label.forms_differ else f"The sheet says {quoted(hints[0])}"
        message = f"{source}. Say whether the weights are processed, unpeeled or live."
        return [table.problem(Code.FORM_NEEDED, message, column=column)]
    if first and (label.tails or label.aside):
        return [table.problem(Code.ASSUMED, f"'{column.name}' is read as peeled tails.", column=column)]
    return []
