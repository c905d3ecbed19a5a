"""A cursor over a sheet whose tables have one header row, with the same cell readers as a return."""

from collections.abc import Sequence
from datetime import date

from assessment_core.language import tr
from hcr_desk.sheets.dates import order_shown, read_date, read_month
from hcr_desk.sheets.grid import Cell, Fault, Sheet, is_blank, quoted, text_of
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.numbers import looks_like_number, mark_shown, read_quantity
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.total_labels import is_only_a_total


class PlainSheet:
    """Nobody is there to be asked, so a mark or a date order that the sheet leaves open makes its cell a fault."""

    def __init__(self, sheet: Sheet, problems: list[Problem]) -> None:
        self.sheet, self.problems, self.row, self.column = sheet, problems, 0, 0
        self.columns: dict[str, tuple[int, str]] = {}  # by field: its place and its header
        self.width = 0  # of the header
        texts = {cell for row in sheet.rows for cell in row if isinstance(cell, str)}
        marks, orders = set(map(mark_shown, texts)) - {None}, set(map(order_shown, texts)) - {None}
        usual = DecimalMark.POINT if sheet.separator == "," and not marks else None
        self._mark = marks.pop() if len(marks) == 1 else usual
        self._order = orders.pop() if len(orders) == 1 else None

    def report(self, fault: Unreadable) -> bool:
        """Whether the rest of the sheet can still be read."""
        self.problems.append(Problem(fault.code, fault.message, self.sheet.name, self.row + 1, self.column))
        return fault.code not in (Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN, Code.UNIT_NEEDED, Code.DECIMAL_NEEDED)

    def holds_data(self, cells: Sequence[Cell]) -> bool:
        if any(isinstance(cell, Fault) or looks_like_number(cell) for cell in cells):
            return True
        try:
            return "month" in self.columns and bool(self.month()) and sum(not is_blank(cell) for cell in cells) > 1
        except Unreadable:
            return False

    def require_width(self, cells: Sequence[Cell]) -> None:
        if self.sheet.separator and any(not is_blank(cell) for cell in cells[self.width :]):
            self.column = self.width
            raise Unreadable(Code.RAGGED_ROW, tr("The row has more cells than the header. Is a cell split at a comma?"))

    def counts(self, cells: Sequence[Cell]) -> bool:
        """Whether a row of figures is to be read: a total is not."""
        self.require_width(cells)
        return not any(is_only_a_total(text_of(cell)) for cell in cells if isinstance(cell, str))

    def take_header(self, cells: Sequence[Cell], fields: Sequence[str]) -> None:
        """`fields` runs beside the cells, with '' for a column that is not read."""
        self.columns = {field: (at, text_of(cells[at])) for at, field in enumerate(fields) if field}
        self.width = max(at + 1 for at, cell in enumerate(cells) if not is_blank(cell))
        if twice := [at for at, field in enumerate(fields) if field and self.columns[field][0] != at]:
            self.column = twice[0]
            other = self.columns[fields[twice[0]]][1]
            raise Unreadable(
                Code.AMBIGUOUS_COLUMN,
                tr(
                    "{header} and '{other}' hold the same thing. Keep one.", header=quoted(cells[twice[0]]), other=other
                ),
            )

    def note_unread(self, cells: Sequence[Cell], fields: Sequence[str]) -> None:
        """Of a header, as `take_header` is given it."""
        for at, (cell, field) in enumerate(zip(cells, fields, strict=True)):
            if not field and not is_blank(cell):
                message = tr("The column {text} is not read.", text=quoted(cell))
                self.problems.append(Problem(Code.NOT_READ, message, self.sheet.name, self.row + 1, at))

    def cell(self, field: str, *, needed: bool = False) -> Cell:
        self.column = self.columns.get(field, (0, ""))[0]
        cell = self.sheet.cell(self.row, self.column) if field in self.columns else ""
        if isinstance(cell, Fault):
            raise Unreadable(Code.CELL_ERROR, tr("The cell holds {error}, not a value.", error=cell))
        if needed and is_blank(cell):
            raise Unreadable(Code.MISSING_VALUE, tr("'{field}' is empty.", field=field))
        return cell

    def number(self, field: str, *, needed: bool = False, whole: bool = False, signed: bool = False) -> float | None:
        if is_blank(cell := self.cell(field, needed=needed)):
            return None
        value, rest = read_quantity(cell, self._mark, signed=signed)
        if rest or (whole and not value.is_integer()):
            raise Unreadable(
                Code.BAD_NUMBER,
                tr(
                    "{cell} is not a plain number." if rest else "{cell} is not a plain whole number.",
                    cell=quoted(cell),
                ),
            )
        return value

    def day(self, field: str) -> date | None:
        cell = self.cell(field)
        return None if is_blank(cell) else read_date(cell, self._order, self.sheet.epoch_1904)

    def month(self, field: str = "month") -> str:
        year = self.cell("year")
        return str(read_month(self.cell(field, needed=True), year, self._order, self.sheet.epoch_1904))
