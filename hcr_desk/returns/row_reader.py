"""What reading a table of trips and a table of monthly totals have in common."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from hcr_desk.fishery.names import amount
from hcr_desk.returns.conventions import Conventions
from hcr_desk.returns.headers import Column
from hcr_desk.returns.labels import forms_in, unit_named
from hcr_desk.returns.options import Role
from hcr_desk.returns.scales import Scale
from hcr_desk.returns.subtotals import Subtotals
from hcr_desk.returns.tables import Table
from hcr_desk.sheets.grid import NO_STORED_VALUE, Cell, Fault, is_blank, text_of
from hcr_desk.sheets.numbers import looks_like_number, read_quantity
from hcr_desk.sheets.problems import Code, Problem, Severity, Unreadable
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import tokens, words

_LETTER = re.compile(r"[a-zA-Z]")
_DASHES = ("-", "–", "—")
_MERGED_DOWN = (Role.VESSEL, Role.TRIP, Role.DEPARTURE, Role.RETURN, Role.YEAR, Role.MONTH, Role.UNIT, Role.FORM)


@dataclass
class Findings:
    """What the tables of one file add to, in turn."""

    conventions: Conventions
    today: date
    subtotals: Subtotals = field(default_factory=Subtotals)
    problems: list[Problem] = field(default_factory=list)
    passed_over: list[tuple[str, int]] = field(default_factory=list)  # notes and totals, by sheet and row
    _asked: set[Code] = field(default_factory=set)

    def add(self, problem: Problem) -> None:
        """A question about the whole file is put once, at its first cause."""
        if problem.code.severity is Severity.STOP:
            if problem.code in self._asked:
                return
            self._asked.add(problem.code)
        self.problems.append(problem)


class RowReader:
    def __init__(self, table: Table, scales: dict[int, Scale], findings: Findings) -> None:
        self.table, self.scales, self.findings = table, scales, findings
        self.by_role = {column.role: column for column in reversed(table.header.columns)}
        self.grades = table.columns(Role.GRADE_WEIGHT)
        self.weight_columns = [scale.column for scale in scales.values()]
        self.row = 0
        # An empty cell among these could mean "as above" or "as usual".
        self._needed = [c for c in table.columns(Role.UNIT, Role.FORM) if self._departs_from_the_usual(c)]
        self.cells: list[Cell] = []
        self.faulty = False

    def _departs_from_the_usual(self, column: Column) -> bool:
        usual = self.scales[self.weight_columns[0].index]
        if column.role is Role.UNIT:
            return any(unit_named(text) not in (None, usual.unit) for text in self.table.texts(column))
        return any(forms_in(text) - {usual.form} for text in self.table.texts(column))

    def each_row(self) -> Iterator[None]:
        """Makes each row the current one in turn."""
        sheet, width = self.table.sheet, len(self.table.header.columns)
        merged = self._merged_cells()
        usual = Counter(len(sheet.rows[row]) for row in self.table.rows).most_common(1)
        self.findings.subtotals.start(sheet.name)
        for row in self.table.rows:
            cells = sheet.rows[row]
            self.row, self.faulty = row, False
            self.cells = cells if len(cells) >= width else [*cells, *[""] * (width - len(cells))]
            if row in merged:
                self.cells = [merged[row].get(at, cell) for at, cell in enumerate(self.cells)]
            if sheet.separator and len(cells) > width and self._is_ragged(cells, width, usual[0][0]):
                self.report(
                    Code.RAGGED_ROW,
                    f"The row has {len(cells)} cells but the header has {width}. "
                    f"A number or a name may hold a '{sheet.separator}' without quotation marks.",
                )
            else:
                yield

    def _is_ragged(self, cells: list[Cell], width: int, usual: int) -> bool:
        spilled = len(cells) != usual or not all(map(is_blank, cells[width:]))
        return spilled and any(map(looks_like_number, cells))

    def _merged_cells(self) -> dict[int, dict[int, Cell]]:
        sheet, rows = self.table.sheet, self.table.rows
        columns = {column.index for column in self.table.columns(*_MERGED_DOWN)}
        merged: dict[int, dict[int, Cell]] = {}
        for top, left, bottom, _ in sheet.merged if rows else ():
            if left in columns and self.table.header.last_row < top <= rows[-1]:
                for row in range(top + 1, min(bottom, rows[-1]) + 1):
                    merged.setdefault(row, {})[left] = sheet.cell(top, left)
        return merged

    def cell(self, role: Role) -> Cell:
        column = self.by_role.get(role)
        return self.cells[column.index] if column else ""

    def report(self, code: Code, message: str, column: Column | None = None) -> None:
        self.faulty |= code.severity is not Severity.WARNING
        self.findings.add(self.table.problem(code, message, self.row, column))

    def filled(self, column: Column, advice: str = "") -> Cell:
        cell = self.cells[column.index]
        if isinstance(cell, str):
            if not cell.strip():
                raise Unreadable(Code.MISSING_VALUE, f"'{column.name}' is empty.{advice}")
            if cell[0] == "#" and (cell.endswith(("!", "?")) or cell in ("#N/A", "#N/B", NO_STORED_VALUE)):
                cell = Fault(cell)
        if isinstance(cell, Fault):
            if cell.text == NO_STORED_VALUE:
                raise Unreadable(
                    Code.CELL_ERROR, "The formula has no stored value. Open the file in Excel and save it."
                )
            raise Unreadable(Code.CELL_ERROR, f"The cell holds the error {cell.text}.")
        return cell

    def number(self, column: Column, advice: str = "") -> tuple[float, str]:
        found = read_quantity(self.filled(column, advice), self.findings.conventions.decimal)
        self.findings.subtotals.add(column.index, found[0])
        return found

    def weight(self, column: Column) -> float:
        """Processed kg; NaN after a fault, which is reported."""
        try:
            value, suffix = self.number(column, " Write 0 if nothing was caught.")
            for needed in self._needed if value else ():
                self.filled(needed, " Other rows fill it in, so this one must too.")
            return self.scales[column.index].kg(value, suffix, self.cell(Role.UNIT), self.cell(Role.FORM))
        except Unreadable as fault:
            self.report(fault.code, fault.message, column)
            return math.nan

    def catch(self) -> tuple[float, list[tuple[str, float]]]:
        """The row's catch, and its weight in each grade column."""
        total = self.by_role.get(Role.CATCH)
        if not self.grades:
            assert total
            return self.weight(total), []
        given = [column for column in self.grades if text_of(self.cells[column.index]) not in ("", *_DASHES)]
        graded = [(column.label.grade, self.weight(column)) for column in given]
        summed = math.fsum(kg for _, kg in graded)
        if total is None or (graded and is_blank(self.cells[total.index])):
            if all(is_blank(self.cells[column.index]) for column in self.grades):
                self.report(Code.MISSING_VALUE, "No grade has a weight. Write 0 if nothing was caught.", self.grades[0])
            return summed, graded
        stated = self.weight(total)
        if graded and abs(stated - summed) > 0.5 + 0.001 * stated:
            message = f"The grades add to {amount(summed)} kg but '{total.name}' is {amount(stated)} kg, which is used."
            self.report(Code.TOTAL_DISAGREES, message, total)
        return stated, graded

    def has_weight(self) -> bool:
        cells = (self.cells[column.index] for column in self.weight_columns)
        return any(isinstance(cell, Fault) or looks_like_number(cell) for cell in cells)

    def total_label(self) -> str:
        texts = (c for at, c in enumerate(self.cells) if type(c) is str and not self._is_ignored(at))
        return next((text for text in texts if _LETTER.search(text) and names_a_total(text)), "")

    def _is_ignored(self, index: int) -> bool:
        columns = self.table.header.columns
        return index < len(columns) and columns[index].role is Role.IGNORE

    def stated_totals(self) -> list[tuple[Column, float]]:
        found = []
        for column in (*self.weight_columns, *self.table.columns(Role.EFFORT)):
            try:
                found.append((column, read_quantity(self.cells[column.index], self.findings.conventions.decimal)[0]))
            except Unreadable:
                continue  # a total is never counted, so one that cannot be read is only not checked
        return found

    def take_total(self, label: str) -> None:
        checked = not set(tokens(label)) & words("statistics")
        self.findings.subtotals.state(self.table, self.row, self.stated_totals() if checked else [])
        self.pass_over()

    def is_bare_total(self) -> bool:
        """A row with no label whose figures equal the sum of the rows above."""
        stated = self.stated_totals()
        return bool(stated) and all(self.findings.subtotals.matches(c.index, value) for c, value in stated)

    def pass_over(self) -> None:
        self.findings.passed_over.append((self.table.sheet.name, self.row + 1))
