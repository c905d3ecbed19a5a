"""What reading a table of trips and a table of monthly totals have in common."""

import math
from collections import Counter
from collections.abc import Iterator

from assessment_core.language import Later, tr
from hcr_desk.fishery.names import amount
from hcr_desk.returns.model import Column, Inquiry, Role, Table
from hcr_desk.returns.parse.stage import Parsed
from hcr_desk.returns.vocabulary.labels import forms_in, unit_named
from hcr_desk.sheets.grid import DASHES, NO_STORED_VALUE, Cell, Fault, is_blank, text_of
from hcr_desk.sheets.numbers import LARGEST, looks_like_number, read_quantity
from hcr_desk.sheets.problems import Code, Problem, Severity, Unreadable
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import tokens, words

_WRITE_ZERO = Later("Write 0 if nothing was caught.")
_FILL_IT_IN = Later("Other rows fill it in, so this one must too.")


def is_nothing(cell: Cell) -> bool:
    """Whether the cell says 'nil', or holds a dash."""
    return isinstance(cell, str) and (cell.strip() in DASHES or " ".join(tokens(cell)) in words("nothing"))


class RowReader:
    """Walks down one table. `row`, `cells`, `problems` and `faulty` are those of the row that it has reached."""

    def __init__(self, table: Table, parsed: Parsed, inquiry: Inquiry) -> None:
        self.table, self.scales, self.conventions, self.inquiry = (
            table,
            parsed.scales[table],
            parsed.conventions,
            inquiry,
        )
        self.today, self.adds_a_day = inquiry.context.today, inquiry.options.add_day_per_trip
        self.note_rows: list[tuple[str, int]] = []
        self.by_role = {column.role: column for column in reversed(table.header.columns)}
        self.grades = table.columns(Role.GRADE_WEIGHT)
        self.weight_columns = [scale.column for scale in self.scales.values()]
        self.row = 0
        # An empty cell among these could mean "as above" or "as usual".
        self._needed = [c for c in table.columns(Role.UNIT, Role.FORM) if self._departs_from_the_usual(c)]
        self.cells: list[Cell] = []
        self.problems: list[Problem] = []
        self.faulty = False

    def _departs_from_the_usual(self, column: Column) -> bool:
        usual = self.scales[self.weight_columns[0].index]
        if column.role is Role.UNIT:
            return any(unit_named(text) not in (None, usual.unit) for text in self.table.texts(column))
        return any(forms_in(text) - {usual.form} for text in self.table.texts(column))

    def each_row(self) -> Iterator[None]:
        """Makes each row the current one in turn."""
        table, sheet = self.table, self.table.sheet
        width = len(table.header.columns)
        usual = Counter(len(sheet.rows[row]) for row in table.rows).most_common(1)
        for row in table.rows:
            cells = table.row(row)
            self.row, self.faulty, self.problems = row, False, []
            self.cells = cells if len(cells) >= width else [*cells, *[""] * (width - len(cells))]
            is_wide = sheet.separator and len(sheet.rows[row]) > table.header.width > 0
            if is_wide and self._is_ragged(sheet.rows[row], table.header.width, usual[0][0]):
                message = tr(
                    "The row has {count} cells but the header has {width}. A number or a name may hold a "
                    "'{separator}' without quotation marks.",
                    count=len(sheet.rows[row]),
                    width=table.header.width,
                    separator=sheet.separator,
                )
                self.inquiry.warn(table.problem(Code.RAGGED_ROW, message, row))
            else:
                yield

    def _is_ragged(self, cells: list[Cell], width: int, usual: int) -> bool:
        spilled = len(cells) != usual or not all(map(is_blank, cells[width:]))
        return spilled and any(map(looks_like_number, cells))

    def cell(self, role: Role) -> Cell:
        column = self.by_role.get(role)
        return self.cells[column.index] if column else ""

    def report(self, code: Code, message: str, column: Column | None = None) -> None:
        self.faulty |= code.severity is not Severity.WARNING
        self.problems.append(self.table.problem(code, message, self.row, column))

    def filled(self, column: Column, advice: Later | None = None) -> Cell:
        cell = self.cells[column.index]
        if isinstance(cell, str):
            if not cell.strip():
                message = tr("'{column}' is empty.", column=column.shown)
                raise Unreadable(Code.MISSING_VALUE, f"{message} {advice}" if advice else message)
            if cell[0] == "#" and (cell.endswith(("!", "?")) or cell in ("#N/A", "#N/B", NO_STORED_VALUE)):
                cell = Fault(cell)
        if isinstance(cell, Fault):
            if cell.text == NO_STORED_VALUE:
                message = tr("The formula has no stored value. Open the file in Excel and save it.")
                raise Unreadable(Code.CELL_ERROR, message)
            raise Unreadable(Code.CELL_ERROR, tr("The cell holds the error {error}.", error=cell.text))
        return cell

    def number(self, column: Column, advice: Later | None = None) -> tuple[float, str]:
        cell = self.cells[column.index]
        if type(cell) is float and 0 < cell < LARGEST:
            return cell, ""
        if is_nothing(cell):
            return 0.0, ""
        return read_quantity(self.filled(column, advice), self.conventions.decimal)

    def weight(self, column: Column) -> float:
        """Processed kg; NaN after a fault, which is reported."""
        try:
            value, suffix = self.number(column, _WRITE_ZERO)
            for needed in self._needed if value else ():
                self.filled(needed, _FILL_IT_IN)
            scale = self.scales[column.index]
            suffix = suffix or scale.shown.get(self.row, "")
            return scale.kg(value, suffix, self.cell(Role.UNIT), self.cell(Role.FORM))
        except Unreadable as fault:
            self.report(fault.code, fault.message, column)
            return math.nan

    def catch(self) -> tuple[float, list[tuple[str, float]]]:
        """The row's catch, and its weight in each grade column."""
        total = self.by_role.get(Role.CATCH)
        if not self.grades:
            assert total
            return self.weight(total), []
        given = [column for column in self.grades if text_of(self.cells[column.index]) not in ("", *DASHES)]
        graded = [(column.label.grade, self.weight(column)) for column in given]
        summed = math.fsum(kg for _, kg in graded)
        if total is None or (graded and is_blank(self.cells[total.index])):
            if all(is_blank(self.cells[column.index]) for column in self.grades):
                message = tr("No grade has a weight. Write 0 if nothing was caught.")
                self.report(Code.MISSING_VALUE, message, self.grades[0])
            return summed, graded
        stated = self.weight(total)
        if graded and abs(stated - summed) > 0.5 + 0.001 * stated:
            message = tr(
                "The grades add to {summed} kg but '{column}' is {stated} kg, which is used.",
                summed=amount(summed),
                column=total.shown,
                stated=amount(stated),
            )
            self.report(Code.TOTAL_DISAGREES, message, total)
        return stated, graded

    def has_weight(self) -> bool:
        cells = (self.cells[column.index] for column in self.weight_columns)
        return any(isinstance(cell, Fault) or looks_like_number(cell) for cell in cells)

    def total_label(self) -> str:
        """The first cell that calls the row a total. A remark beside a whole landing is never asked for one."""
        texts = (c for at, c in enumerate(self.cells) if type(c) is str and not self._is_ignored(at))
        return next((text for text in texts if names_a_total(text)), "")

    def _is_ignored(self, index: int) -> bool:
        columns = self.table.header.columns
        return index < len(columns) and columns[index].role is Role.IGNORE

    def pass_over(self) -> None:
        self.note_rows.append((self.table.sheet.name, self.row + 1))
