"""Reads samples, mean counts and earlier history, with the same cell readers as a return."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from assessment_core.size_model import AnnualCatch, GradeCatch, MonthCatch, Sample
from hcr_desk.fishery.months import FIRST_YEAR, LAST_YEAR
from hcr_desk.fishery.weights import Form, Unit, processed_kg
from hcr_desk.resources import template
from hcr_desk.returns.dates import (
    is_mangled_grade,
    order_shown,
    read_month,
)
from hcr_desk.returns.declaration import ASIDE_MARK, has_mark
from hcr_desk.returns.grid import Cell, Fault, Sheet, is_blank, quoted, text_of
from hcr_desk.returns.labels import forms_in, grade_named, label_of, tokens, units_in
from hcr_desk.returns.numbers import looks_like_number, mark_shown, read_quantity
from hcr_desk.returns.options import DecimalMark, Role
from hcr_desk.returns.problems import Code, Problem, Unreadable
from hcr_desk.returns.rows import is_only_a_total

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


class _Sheet:
    def __init__(self, sheet: Sheet, problems: list[Problem]) -> None:
        self._sheet, self._problems = sheet, problems
        self._kind, self._row, self._column = "", 0, 0
        self._columns: dict[str, tuple[int, str]] = {}
        texts = {cell for row in sheet.rows for cell in row if isinstance(cell, str)}
        marks, orders = set(map(mark_shown, texts)) - {None}, set(map(order_shown, texts)) - {None}
        self._mark = (
            marks.pop() if len(marks) == 1 else DecimalMark.POINT if sheet.separator == "," and not marks else None
        )
        self._order = orders.pop() if len(orders) == 1 else None

    def rows(self) -> Iterator[Row]:
        for self._row, cells in enumerate(self._sheet.rows):  # noqa: B020
            self._column = 0
            try:
                if not self._holds_data(cells):
                    self._look_for_header(cells)
                elif not self._kind:
                    if sum(not is_blank(cell) for cell in cells) > 1:
                        raise Unreadable(
                            Code.MISSING_COLUMN, "These figures have no header that the assessment form has."
                        )
                elif not any(is_only_a_total(text_of(cell)) for cell in cells if isinstance(cell, str)):
                    yield getattr(self, f"_{self._kind}")()
            except Unreadable as fault:
                self._problems.append(Problem(fault.code, fault.message, self._sheet.name, self._row + 1, self._column))
                if fault.code in (Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN, Code.UNIT_NEEDED, Code.DECIMAL_NEEDED):
                    return

    def _holds_data(self, cells: Sequence[Cell]) -> bool:
        if any(isinstance(cell, Fault) or looks_like_number(cell) for cell in cells):
            return True
        try:
            return "month" in self._columns and bool(self._month()) and sum(not is_blank(cell) for cell in cells) > 1
        except Unreadable:
            return False

    def _look_for_header(self, cells: Sequence[Cell]) -> None:
        found = [(_field(text_of(cell)), at, text_of(cell)) for at, cell in enumerate(cells)]
        fields = [field for field, _, _ in found if field]
        tables = template("forms/assessment")
        kind = next(
            (k for k in ("samples", "grades", "monthly", "annual") if set(tables[k]["needs"]) <= set(fields)), ""
        )
        if kind and len(set(fields)) < len(fields):
            raise Unreadable(Code.AMBIGUOUS_COLUMN, "Two columns here hold the same thing. Keep one.")
        if kind:
            self._kind, self._columns = kind, {field: (at, header) for field, at, header in found if field}

    def _cell(self, field: str, *, needed: bool = False) -> Cell:
        self._column = self._columns.get(field, (0, ""))[0]
        cell = self._sheet.cell(self._row, self._column) if field in self._columns else ""
        if isinstance(cell, Fault):
            raise Unreadable(Code.CELL_ERROR, f"The cell holds {cell}, not a value.")
        if needed and is_blank(cell):
            raise Unreadable(Code.MISSING_VALUE, f"'{field}' is empty.")
        return cell

    def _number(self, field: str, *, needed: bool = False) -> Any:
        if is_blank(cell := self._cell(field, needed=needed)):
            return None
        value, rest = read_quantity(cell, self._mark)
        if rest or (field in ("count", "year") and not value.is_integer()):
            raise Unreadable(Code.BAD_NUMBER, f"{quoted(cell)} is not a plain {'number' if rest else 'whole number'}.")
        if not field.endswith("_kg"):
            return value
        header = self._columns[field][1]
        units, forms = units_in(header), forms_in(header) or {Form.PROCESSED}
        if len(units) != 1 or len(forms) != 1 or label_of(header).odd_unit:
            raise Unreadable(Code.UNIT_NEEDED, f"The header '{header}' must say one unit: {', '.join(Unit)}.")
        return processed_kg(value, units.pop(), forms.pop())

    def _month(self) -> str:
        year = self._cell("year")
        return str(read_month(self._cell("month", needed=True), year, self._order, self._sheet.epoch_1904))

    def _monthly(self) -> Row:
        month, artisanal = self._month(), self._number("artisanal_kg")
        rest = self._number("cpue_catch_kg"), self._number("effort_days")
        catch_kg = self._number("catch_kg", needed=artisanal is None or rest != (None, None))
        return Artisanal(month, artisanal) if catch_kg is None else MonthCatch(month, catch_kg, *rest, artisanal)

    def _grades(self) -> Row:
        month, cell = self._month(), self._cell("grade", needed=True)
        grade = grade_named(text_of(cell))
        if not grade and is_mangled_grade(cell):
            raise Unreadable(Code.GRADE_IS_DATE, f"The grade {quoted(cell)} is a date: Excel has changed it.")
        return GradeCatch(month, grade or text_of(cell), *map(self._number, ("catch_kg", "mean_count", "count_sd")))

    def _samples(self) -> Row:
        month, group = self._month(), "_".join(tokens(text_of(self._cell("group", needed=True))))
        if group not in _GROUPS:
            raise Unreadable(Code.MISSING_VALUE, f"'{group}' is no group. Use {', '.join(_GROUPS)}.")
        peeled, unpeeled = self._number("weight_g"), self._number("unpeeled_weight_g")
        if (peeled is None) == (unpeeled is None):
            raise Unreadable(Code.MISSING_VALUE, "Give either weight_g or unpeeled_weight_g.")
        return Sample(
            month,
            group,
            unpeeled if peeled is None else peeled,
            int(self._number("count", needed=True)),
            peeled is None,
        )

    def _annual(self) -> Row:
        if not FIRST_YEAR <= (year := int(self._number("year", needed=True))) <= LAST_YEAR:
            raise Unreadable(Code.BAD_MONTH, f"{year} is not a year.")
        return AnnualCatch(year, self._number("catch_kg", needed=True))
