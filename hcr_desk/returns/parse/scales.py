"""Finds the unit and the product form of each weight. A unit is never guessed."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from assessment_core.language import Later, tr
from hcr_desk.fishery.names import amount, counted
from hcr_desk.fishery.weights import KG_PER_UNIT, PROCESSED_SHARE, Form, Unit, processed_kg
from hcr_desk.returns.model import Column, Habits, Inquiry, Role, Table
from hcr_desk.returns.model.wording import FORM_WORDS
from hcr_desk.returns.vocabulary.labels import (
    box_weights_in,
    forms_in,
    thousands_in,
    unit_named,
    units_in,
)
from hcr_desk.returns.vocabulary.prose import is_prose
from hcr_desk.returns.vocabulary.titles import line_of, own_words
from hcr_desk.sheets.grid import Cell, is_blank, quoted, text_of
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.words import mentions, tokens, words

_WHICH_UNIT = Later("Say whether it is kg, lb or t.")
_WHICH_FORM = Later("Say whether the weights are processed, unpeeled or live.")
_HEAVIEST_MEASURE = 1000
_WEIGHING = re.compile(
    r"(?i)\b(weigh(ed|ing)|gewogen|pesad[oa]|(weights?|gewicht(en)?|figures) (is|are|zijn|as|before|incl))"
)
WEIGHT_ROLES = (Role.CATCH, Role.GRADE_WEIGHT, Role.RATE_CATCH)


@dataclass(frozen=True)
class Scale:
    """How one column's numbers become processed kg."""

    column: Column
    unit: Unit | None
    form: Form
    remembered: bool
    times: float = 1  # as in thousands of lb, or boxes of 25 kg
    shown: Mapping[int, str] = field(default_factory=dict)  # by row: the unit that its cell's format shows

    @property
    def sentence(self) -> str:
        unit = self.unit if self.times == 1 else tr("units of {times:,g} {unit}", times=self.times, unit=self.unit)
        weight = tr("{unit} of {form} weight", unit=unit, form=FORM_WORDS[self.form])
        if self.form is not Form.PROCESSED:
            weight = tr("{weight}, times {share}", weight=weight, share=PROCESSED_SHARE[self.form])
        if self.remembered:
            return tr("Weights are in {weight}, as in this processor's earlier file.", weight=weight)
        return tr("Weights are in {weight}.", weight=weight)

    def kg(self, figure: float, suffix: str, unit_cell: Cell, form_cell: Cell) -> float:
        unit, form = self.unit, self.form
        if suffix or unit_cell != "":
            stated = {_unit_of(text) for text in (suffix, text_of(unit_cell)) if text}
            if len(stated) > 1:
                message = tr(
                    "The cell says {text}, the unit column {other}.", text=quoted(suffix), other=quoted(unit_cell)
                )
                raise Unreadable(Code.UNKNOWN_UNIT, message)
            unit = stated.pop() if stated else unit
        if not is_blank(form_cell):
            forms = forms_in(text_of(form_cell))
            if len(forms) != 1:
                message = tr("{text} is not peeled, unpeeled or live.", text=quoted(form_cell))
                raise Unreadable(Code.UNKNOWN_FORM, message)
            (form,) = forms
        if unit is None and figure:
            cause = tr("'{column}' does not say its unit.", column=self.column.shown)
            if odd := self.column.label.odd_unit:
                cause = tr("'{column}' has the unknown unit '{unit}'.", column=self.column.shown, unit=odd)
            raise Unreadable(Code.UNIT_NEEDED, f"{cause} {_WHICH_UNIT}")
        return processed_kg(figure * (1 if suffix else self.times), unit or Unit.KG, form)


def _unit_of(text: str) -> Unit:
    if unit := unit_named(text):
        return unit
    raise Unreadable(Code.UNKNOWN_UNIT, tr("{text} is not a known unit. Use kg, lb or t.", text=quoted(text)))


def scales_of(table: Table, notes: Sequence[str], inquiry: Inquiry) -> dict[int, Scale]:
    """A scale for each weight column, by index. `notes` is the sheet's text outside its tables."""
    scales: dict[int, Scale] = {}
    noted_units = [
        note
        for note in notes
        if len(_units_noted(_without_quantities(note))) == 1 and not mentions(note, "rates", "containers")
    ]
    noted_forms = [note for note in notes if _may_name_a_form(note)]
    for column in table.columns(*WEIGHT_ROLES):
        unit, form = _stated_or_said(table, column, inquiry)
        old_unit = None if unit else _remembered_unit(column, noted_units, inquiry.habits)
        old_form, hints = (None, []) if form else _remembered_form(column, noted_forms, inquiry.habits)
        unit = unit or old_unit or _unit_to_fall_back_on(table, column, notes, inquiry.habits)
        unit = _against_notes(table, column, unit, noted_units, inquiry)
        if not (form or old_form or table.column(Role.FORM)):
            inquiry.problems += _form_doubts(table, column, hints, first=not scales)
        times = column.label.times * _thousands(table, column, notes, inquiry)
        shown = _units_shown(table, column, unit, inquiry)
        form = _form_against_notes(table, column, form, noted_forms, inquiry) or old_form or Form.PROCESSED
        scales[column.index] = Scale(column, unit, form, bool(old_unit or old_form), times, shown)
    return scales


def _stated_or_said(table: Table, column: Column, inquiry: Inquiry) -> tuple[Unit | None, Form | None]:
    """The unit and form in the header, or else those that the officer gave for this file."""
    (unit, form), options = _stated(table, column), inquiry.options
    for stated, said in ((unit, options.unit), (form, options.form)):
        if stated and said and stated != said:
            message = tr(
                "The header '{column}' says {stated}, but you said {said}.",
                column=column.shown,
                stated=_words(stated),
                said=_words(said),
            )
            inquiry.warn(table.problem(Code.ANSWER_CONFLICT, message, column=column))
    return unit or options.unit, form or options.form


def _remembered_unit(column: Column, notes: Sequence[str], habits: Habits) -> Unit | None:
    """What is remembered gives way to any hint that the processor has changed it."""
    unit = habits.units.get(column.name)
    return unit if all(unit in units_in(note) for note in notes) else None


def _remembered_form(column: Column, notes: Sequence[str], habits: Habits) -> tuple[Form | None, list[str]]:
    """The form, if no note speaks against it; and the notes that put the form in doubt."""
    form = habits.forms.get(column.name)
    if against := [note for note in notes if form and forms_in(note) and form not in forms_in(note)]:
        return None, against
    return form, [note for note in notes if forms_in(note) != {Form.PROCESSED}]


def _unit_to_fall_back_on(table: Table, column: Column, notes: Sequence[str], habits: Habits) -> Unit | None:
    """The one unit that the text around the table gives for its weights."""
    is_said_elsewhere = column.name in habits.units or column.label.odd_unit or table.column(Role.UNIT)
    stated = (note for note in notes if not mentions(note, "rates", "containers", "stores", "other_species"))
    units = {unit for note in stated for unit in _units_noted(_without_quantities(note))}
    return None if is_said_elsewhere else _unit_of_the_title(table) or (units.pop() if len(units) == 1 else None)


def _without_quantities(note: str) -> str:
    """'A sample of 5 kg' says nothing of the table's unit, and nor does 'counts/lb'."""
    return re.sub(r"(?i)((?<!\d)(?!(?:19|20)\d\d)\d[\d.,]*|(?<=\w)/|to the) ?(kgs?|kilos?|lbs?|pounds?)\b", " ", note)


def _words(said: Unit | Form) -> str:
    return tr(FORM_WORDS[said]) if isinstance(said, Form) else said


def _units_noted(note: str) -> set[Unit]:
    """A lone t may be anyone's initial."""
    return units_in(note) - (set() if {"tonne", "tonnes", "tonnen"} & set(tokens(note)) else {Unit.TONNE})


def _unit_of_the_title(table: Table) -> Unit | None:
    """The unit in a title that says nothing else, such as 'Seabob landed, kg'."""
    titles = (table.sheet.name, *(line_of(table.row(row)) for row in table.titles))
    usual = words("weights") | {"all", "are", "alle", "thousand", "thousands"}
    plain = [title for title in titles if usual.issuperset(own_words(title))]
    units = {unit for title in plain for unit in _units_noted(title)}
    return units.pop() if len(units) == 1 else None


def _against_notes(
    table: Table, column: Column, unit: Unit | None, notes: Sequence[str], inquiry: Inquiry
) -> Unit | None:
    note = next((note for note in notes if unit and unit not in units_in(_without_quantities(note))), None)
    if note is None or unit is None:
        return unit
    (other,) = _units_noted(_without_quantities(note))
    message = tr(
        "'{column}' is read in {unit}, but the sheet also says {text}. Which is the unit?",
        column=column.shown,
        unit=unit,
        text=quoted(note),
    )
    readings = {str(one): tr("The weights are in {unit}", unit=one) for one in (unit, other)}
    problem = table.problem(Code.MEANING_IN_DOUBT, message, column=column)
    return Unit(inquiry.habit(f"{unit} or {other}", problem, readings, table.addresses([column])))


def _form_against_notes(
    table: Table, column: Column, form: Form | None, notes: Sequence[str], inquiry: Inquiry
) -> Form | None:
    """A note may overrule a header that is left over from another month."""
    note = next(
        (note for note in notes if len(forms_in(note)) == 1 and form not in forms_in(note) and is_prose(note, 2)), ""
    )
    if not (form and note) or inquiry.options.form or mentions(note, "rates"):
        return form
    readings = {str(one): tr("The weights are {form}", form=FORM_WORDS[one]) for one in (form, *forms_in(note))}
    message = tr("'{column}' does not agree with {text}. Which holds?", column=column.shown, text=quoted(note, 200))
    problem = table.problem(Code.MEANING_IN_DOUBT, message, column=column)
    return Form(inquiry.choose("header or note", problem, readings, table.addresses([column])))


def _thousands(table: Table, column: Column, notes: Sequence[str], inquiry: Inquiry) -> float:
    """What a title says that the figures are to be multiplied by, where the header does not."""
    for note in notes if column.label.times == 1 else ():
        times, rest = thousands_in(note)
        if times > 1 and units_in(rest) and not column.label.unit and _unit_of_the_title(table):
            return times
        if not table.columns(Role.BOXES) and (measures := _measures_in(note, column)):
            return _chosen_measure(table, column, note, measures, inquiry)
        if times > 1 and (
            units_in(rest) or mentions(rest, "weights") or "thousand" in note.lower() or len(tokens(rest)) < 3
        ):
            message = tr("The sheet says {text}. Are the weights in thousands?", text=quoted(note))
            problem = table.problem(Code.MEANING_IN_DOUBT, message)
            readings = {"yes": tr("The weights are in thousands"), "no": tr("The weights are as written")}
            return times if inquiry.habit("thousands", problem, readings, table.addresses([column])) == "yes" else 1
    return 1


def _measures_in(note: str, column: Column) -> list[float]:
    """What one carton, basket or other measure may weigh by a note, in the column's unit."""
    found = re.search(
        r"\b1 [^\W\d]+ ?= ?(\d+) ?(kg|lb)|(\d+) ?(kg|lb)s?\.? (?:each|apiece|per stuk|elk|cada)", note.lower()
    )
    boxes = box_weights_in(note) or ([(float(found[1] or found[3]), Unit(found[2] or found[4]))] if found else [])
    if unit_named(note.lower().partition("=")[0].strip("1 ")):  # as in '1 t = 1000 kg'
        return []
    light = (box for box in boxes if box[0] <= _HEAVIEST_MEASURE)
    return [weight * KG_PER_UNIT[unit] / KG_PER_UNIT[column.label.unit or unit] for weight, unit in light]


def _chosen_measure(table: Table, column: Column, note: str, measures: Sequence[float], inquiry: Inquiry) -> float:
    times = {"yes": measures[0]} | {f"{measure:g}": measure for measure in measures[1:]}
    readings = {key: tr("Each figure is times {measure}", measure=amount(measure)) for key, measure in times.items()}
    readings["no"] = tr("The weights are as written")
    message = tr("The sheet says {text}. Are the weights counted so?", text=quoted(note))
    problem = table.problem(Code.MEANING_IN_DOUBT, message)
    return times.get(inquiry.habit("measure", problem, readings, table.addresses([column])), 1)


def _units_shown(table: Table, column: Column, unit: Unit | None, inquiry: Inquiry) -> dict[int, str]:
    shown = {}
    for row in table.rows if table.sheet.shown else ():
        address = table.address(row, column)
        units = units_in(table.sheet.shown.get(address[1:], "")) if address else set()
        if len(units) == 1 and unit not in units:
            shown[row] = str(units.pop())
    if not shown or unit is None:
        return shown
    row, other = next(iter(shown.items()))
    cells = counted(len(shown), "cell")
    message = tr(
        "'{column}' is read in {unit}, but the number format of {cells} shows {other}. Which holds?",
        column=column.shown,
        unit=unit,
        cells=cells,
        other=other,
    )
    readings = {
        "format": tr("Each cell is in the unit that it shows"),
        "column": tr("They are all in {unit}", unit=unit),
    }
    problem = table.problem(Code.MEANING_IN_DOUBT, message, row, column)
    return shown if inquiry.habit("unit shown", problem, readings, table.addresses([column], shown)) == "format" else {}


def _may_name_a_form(note: str) -> bool:
    if forms_in(note):
        return (
            _is_about_weight(note)
            or is_prose(note, least=3)
            or Form.UNPEELED in forms_in(note)
            or "headon" in tokens(note)
        )
    if _WEIGHING.search(note) and is_prose(note, least=4) and not any(map(str.isdigit, note)):
        return True  # it says how the shrimp were weighed, in words that are not known
    return mentions(note, "form_hints") and (mentions(note, "weights") or bool(units_in(note)))


def _is_about_weight(note: str) -> bool:
    return len(tokens(note)) <= 2 or bool(units_in(note) or words("weights") & set(tokens(note)))


def _stated(table: Table, column: Column) -> tuple[Unit | None, Form | None]:
    """Grades and their total are in one unit and form, so either may state them for the other."""
    label = column.label
    kin = [c.label for c in table.columns(Role.GRADE_WEIGHT if column.role is Role.CATCH else Role.CATCH)]
    kin = kin or [
        c.label for c in table.columns(Role.GRADE_WEIGHT) if c.label.unit and column.role is Role.GRADE_WEIGHT
    ]
    units, forms = {other.unit for other in kin}, {other.form for other in kin}
    unit = label.unit or (units.pop() if len(units) == 1 and not label.odd_unit else None)
    return unit, label.form or (forms.pop() if len(forms) == 1 else None)


def _form_doubts(table: Table, column: Column, hints: Sequence[str], *, first: bool) -> list[Problem]:
    label = column.label
    is_unclear = label.forms_differ or mentions(column.name, "form_hints")
    if is_unclear or hints:
        source = (
            tr("The header says '{column}'", column=column.shown)
            if is_unclear
            else tr("The sheet says {text}", text=quoted(hints[0]))
        )
        message = f"{source}. {_WHICH_FORM}"
        return [table.problem(Code.FORM_NEEDED, message, column=column)]
    titles = (line_of(table.row(row)) for row in table.titles)
    if first and (
        how := next((title for title in titles if re.search(r"(?i)weighed (as|with)|gewogen met", title)), "")
    ):
        source = tr("The sheet says {text}", text=quoted(how))
        return [table.problem(Code.FORM_NEEDED, f"{source}. {_WHICH_FORM}", column=column)]
    if first and (label.tails or label.aside):
        message = tr("'{column}' is read as peeled tails.", column=column.shown)
        return [table.problem(Code.ASSUMED, message, column=column)]
    return []
