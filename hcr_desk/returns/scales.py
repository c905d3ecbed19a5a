"""Finds the unit and the product form of each weight. A unit is never guessed."""

from collections.abc import Sequence
from dataclasses import dataclass

from hcr_desk.fishery.weights import Form, Unit, processed_kg
from hcr_desk.returns.grid import Cell, is_blank, quoted, text_of
from hcr_desk.returns.headers import Column
from hcr_desk.returns.labels import forms_in, tokens, unit_named, units_in
from hcr_desk.returns.options import Habits, Options, Role
from hcr_desk.returns.problems import Code, Problem, Unreadable
from hcr_desk.returns.tables import Table

WEIGHT_ROLES = (Role.CATCH, Role.GRADE_WEIGHT, Role.RATE_CATCH)
_WEIGHT_WORDS = {"weight", "weights", "gewicht", "gewichten", "tails", "staarten"}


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
    total = table.column(Role.CATCH)
    for column in table.columns(*WEIGHT_ROLES):
        label = column.label
        # Grades with no unit of their own are in that of their total.
        unit = label.unit or (total.label.unit if total and not label.odd_unit else None)
        form = label.form or (total.label.form if total else None)
        for stated, said in ((unit, options.unit), (form, options.form)):
            if stated and said and stated != said:
                message = f"The header '{column.name}' says {stated}, but you said {said}."
                problems.append(table.problem(Code.ANSWER_CONFLICT, message, column=column))
        noted = [note for note in notes if len(units_in(note) - {Unit.TONNE}) == 1]
        # A remembered unit gives way to any hint that the processor has changed it.
        habit = habits.units.get(column.name)
        habit = None if any(habit not in units_in(note) for note in noted) else habit
        remembered = not unit and not options.unit and bool(habit)
        unit = unit or options.unit or habit
        form = form or options.form or habits.forms.get(column.name)
        if not scales:
            problems += _doubts(table, column, unit, form, noted, notes)
        scales[column.index] = Scale(column, unit, form or Form.PROCESSED, remembered)
    return scales, problems


def _doubts(
    table: Table, column: Column, unit: Unit | None, form: Form | None, noted: Sequence[str], notes: Sequence[str]
) -> list[Problem]:
    problems = []
    if other := next((note for note in noted if unit and unit not in units_in(note)), None):
        message = f"Weights are read in {unit}, but the sheet also says {quoted(other)}."
        problems.append(table.problem(Code.ASSUMED, message, column=column))
    if form is None and not table.column(Role.FORM):
        about_weight = (note for note in notes if units_in(note) or _WEIGHT_WORDS & set(tokens(note)))
        if hint := next((note for note in about_weight if forms_in(note) - {Form.PROCESSED}), None):
            message = f"The sheet says {quoted(hint)}. Say whether the weights are processed, unpeeled or live."
            problems.append(table.problem(Code.FORM_NEEDED, message, column=column))
        elif column.label.tails:
            problems.append(table.problem(Code.ASSUMED, f"'{column.name}' is read as peeled tails.", column=column))
    return problems
