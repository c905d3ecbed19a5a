"""Reads samples, mean counts and earlier history, with the same cell readers as a return."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from assessment_core.language import tr
from assessment_core.size_model import AnnualCatch, GradeCatch, MonthCatch, Sample
from hcr_desk.fishery.months import FIRST_YEAR, LAST_YEAR
from hcr_desk.fishery.weights import Form, Unit, processed_kg
from hcr_desk.resources import template
from hcr_desk.returns.locate.declaration import ASIDE_MARK, has_mark
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.vocabulary.labels import forms_in, grade_named, label_of, units_in
from hcr_desk.sheets.dates import is_mangled_grade
from hcr_desk.sheets.grid import Cell, Sheet, quoted, text_of
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.records import Layout, Record, read_table
from hcr_desk.sheets.words import tokens

_BY_ROLE = {
    Role.MONTH: "month",
    Role.YEAR: "year",
    Role.CATCH: "catch_kg",
    Role.RATE_CATCH: "cpue_catch_kg",
    Role.EFFORT: "effort_days",
    Role.GRADE: "grade",
}
_GROUPS = ("mature_female", "male", "immature", "unknown")


@dataclass(frozen=True)
class Artisanal:
    """An estimate for a month whose catch is given elsewhere."""

    month: str
    catch_kg: float


Row = MonthCatch | GradeCatch | Sample | AnnualCatch | Artisanal


def read_assessment(sheets: Sequence[Sheet]) -> tuple[list[Row], list[Problem]]:
    tables = template("forms/assessment")
    readers = {"samples": _sample, "grades": _grade, "monthly": _monthly, "annual": _annual}
    layouts = [Layout(tables[kind]["needs"], _fields_of, read) for kind, read in readers.items()]
    rows: list[Row] = []
    problems: list[Problem] = []
    for sheet in sheets:
        if not has_mark(sheet, ASIDE_MARK):
            rows += read_table(sheet, layouts, problems, figures_only=True, above_header=_refuse_figures).values
    return rows, problems


def _fields_of(cells: Sequence[Cell]) -> list[str]:
    return [_field(text_of(cell)) for cell in cells]


def _field(header: str) -> str:
    name = "_".join(tokens(header))
    if name.startswith("artisanal"):
        return "artisanal_kg"
    known = {column for table in template("forms/assessment").values() for column in table["columns"]}
    return name if name in known else _BY_ROLE.get(label_of(header).role or Role.IGNORE, "")


def _refuse_figures(record: Record) -> None:
    if len(record.filled) > 1:
        raise Unreadable(Code.MISSING_COLUMN, tr("These figures have no header that the assessment form has."))


def _weight_kg(record: Record, name: str, *, needed: bool = False) -> Any:
    """Returns the weight as kg of peeled tails, whatever unit and form its header states."""
    if (value := record.number(name, needed=needed)) is None:
        return None
    header = record.header.titles[name]
    units, forms = units_in(header), forms_in(header) or {Form.PROCESSED}
    if len(units) != 1 or len(forms) != 1 or label_of(header).odd_unit:
        message = tr("The header '{header}' must say one unit: {units}.", header=header, units=", ".join(Unit))
        raise record.header.fault(name, Code.UNIT_NEEDED, message)
    return processed_kg(value, units.pop(), forms.pop())


def _monthly(record: Record) -> Row:
    month, artisanal = record.month(), _weight_kg(record, "artisanal_kg")
    rest = _weight_kg(record, "cpue_catch_kg"), record.number("effort_days")
    catch_kg = _weight_kg(record, "catch_kg", needed=artisanal is None or rest != (None, None))
    return Artisanal(month, artisanal) if catch_kg is None else MonthCatch(month, catch_kg, *rest, artisanal)


def _grade(record: Record) -> Row:
    month, cell = record.month(), record.cell("grade", needed=True)
    grade = grade_named(text_of(cell))
    if not grade and is_mangled_grade(cell):
        message = tr("The grade {cell} is a date: Excel has changed it.", cell=quoted(cell))
        raise record.header.fault("grade", Code.GRADE_IS_DATE, message)
    catch_kg = _weight_kg(record, "catch_kg")
    return GradeCatch(month, grade or text_of(cell), catch_kg, record.number("mean_count"), record.number("count_sd"))


def _sample(record: Record) -> Row:
    month, group = record.month(), "_".join(tokens(record.text("group", needed=True)))
    if group not in _GROUPS:
        message = tr("'{group}' is no group. Use {groups}.", group=group, groups=", ".join(_GROUPS))
        raise record.header.fault("group", Code.MISSING_VALUE, message)
    peeled, unpeeled = record.number("weight_g"), record.number("unpeeled_weight_g")
    if (peeled is None) == (unpeeled is None):
        raise record.header.fault("weight_g", Code.MISSING_VALUE, tr("Give either weight_g or unpeeled_weight_g."))
    return Sample(month, group, peeled or unpeeled or 0.0, record.whole("count"), peeled is None)


def _annual(record: Record) -> Row:
    if not FIRST_YEAR <= (year := record.whole("year")) <= LAST_YEAR:
        raise record.header.fault("year", Code.BAD_MONTH, tr("{year} is not a year.", year=year))
    return AnnualCatch(year, _weight_kg(record, "catch_kg", needed=True))
