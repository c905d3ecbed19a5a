"""Reads samples, mean counts and earlier history, with the same cell readers as a return."""

from collections.abc import Iterator, Sequence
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
from hcr_desk.sheets.grid import Cell, Sheet, is_blank, quoted, text_of
from hcr_desk.sheets.plain_sheet import PlainSheet
from hcr_desk.sheets.problems import Code, Problem, Unreadable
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
    rows: list[Row] = []
    problems: list[Problem] = []
    for sheet in sheets:
        if not has_mark(sheet, ASIDE_MARK):
            rows += _Sheet(sheet, problems).rows()
    return rows, problems


def _field(header: str) -> str:
    name = "_".join(tokens(header))
    if name.startswith("artisanal"):
        return "artisanal_kg"
    known = {column for table in template("forms/assessment").values() for column in table["columns"]}
    return name if name in known else _BY_ROLE.get(label_of(header).role or Role.IGNORE, "")


class _Sheet(PlainSheet):
    _kind = ""

    def rows(self) -> Iterator[Row]:
        for self.row, cells in enumerate(self.sheet.rows):  # noqa: B020
            self.column = 0
            try:
                if not self.holds_data(cells):
                    self._look_for_header(cells)
                elif not self._kind:
                    if sum(not is_blank(cell) for cell in cells) > 1:
                        raise Unreadable(
                            Code.MISSING_COLUMN, tr("These figures have no header that the assessment form has.")
                        )
                elif self.counts(cells):
                    yield getattr(self, f"_{self._kind}")()
            except Unreadable as fault:
                if not self.report(fault):
                    return

    def _look_for_header(self, cells: Sequence[Cell]) -> None:
        fields, tables = [_field(text_of(cell)) for cell in cells], template("forms/assessment")
        kinds = (
            kind for kind in ("samples", "grades", "monthly", "annual") if set(tables[kind]["needs"]) <= set(fields)
        )
        if kind := next(kinds, ""):
            self._kind = kind
            self.take_header(cells, fields)

    def _number(self, field: str, *, needed: bool = False) -> Any:
        value = self.number(field, needed=needed, whole=field in ("count", "year"))
        if value is None or not field.endswith("_kg"):
            return value
        header = self.columns[field][1]
        units, forms = units_in(header), forms_in(header) or {Form.PROCESSED}
        if len(units) != 1 or len(forms) != 1 or label_of(header).odd_unit:
            raise Unreadable(
                Code.UNIT_NEEDED,
                tr("The header '{header}' must say one unit: {units}.", header=header, units=", ".join(Unit)),
            )
        return processed_kg(value, units.pop(), forms.pop())

    def _monthly(self) -> Row:
        month, artisanal = self.month(), self._number("artisanal_kg")
        rest = self._number("cpue_catch_kg"), self._number("effort_days")
        catch_kg = self._number("catch_kg", needed=artisanal is None or rest != (None, None))
        return Artisanal(month, artisanal) if catch_kg is None else MonthCatch(month, catch_kg, *rest, artisanal)

    def _grades(self) -> Row:
        month, cell = self.month(), self.cell("grade", needed=True)
        grade = grade_named(text_of(cell))
        if not grade and is_mangled_grade(cell):
            raise Unreadable(
                Code.GRADE_IS_DATE, tr("The grade {cell} is a date: Excel has changed it.", cell=quoted(cell))
            )
        return GradeCatch(month, grade or text_of(cell), *map(self._number, ("catch_kg", "mean_count", "count_sd")))

    def _samples(self) -> Row:
        month, group = self.month(), "_".join(tokens(text_of(self.cell("group", needed=True))))
        if group not in _GROUPS:
            raise Unreadable(
                Code.MISSING_VALUE, tr("'{group}' is no group. Use {groups}.", group=group, groups=", ".join(_GROUPS))
            )
        peeled, unpeeled = self._number("weight_g"), self._number("unpeeled_weight_g")
        if (peeled is None) == (unpeeled is None):
            raise Unreadable(Code.MISSING_VALUE, tr("Give either weight_g or unpeeled_weight_g."))
        return Sample(
            month,
            group,
            unpeeled if peeled is None else peeled,
            int(self._number("count", needed=True)),
            peeled is None,
        )

    def _annual(self) -> Row:
        if not FIRST_YEAR <= (year := int(self._number("year", needed=True))) <= LAST_YEAR:
            raise Unreadable(Code.BAD_MONTH, tr("{year} is not a year.", year=year))
        return AnnualCatch(year, self._number("catch_kg", needed=True))
