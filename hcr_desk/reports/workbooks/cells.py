"""Writes sheets row by row. A string is always text: only a `Formula` is a formula."""

import io
import textwrap
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill

from hcr_desk.reports.palette import LIGHT
from hcr_desk.reports.workbooks.long_sheets import LIKE_A_FORMULA, Formula, Rows, cell_text, with_rows
from hcr_desk.sheets.grid import column_letter

DATE, MONTH, WHOLE, DECIMAL, PRECISE = "d mmm yyyy", "mmm yyyy", "#,##0", "#,##0.0", "#,##0.000"


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor=colour.lstrip("#"))


TITLE: dict[str, Any] = {"font": Font("Calibri", size=14, bold=True, color=LIGHT.accent[1:])}
BOLD: dict[str, Any] = {"font": Font("Calibri", size=11, bold=True)}
STRUCK: dict[str, Any] = {"font": Font(strike=True)}
MUTED: dict[str, Any] = {"font": Font("Calibri", size=9, color=LIGHT.muted[1:])}
LEFT: dict[str, Any] = {"alignment": Alignment(horizontal="left")}
CENTRED: dict[str, Any] = {"alignment": Alignment(horizontal="center")}
WRAPPED: dict[str, Any] = {"alignment": Alignment(wrap_text=True, vertical="top")}
HEADER: dict[str, Any] = {
    "font": Font("Calibri", size=11, bold=True, color="FFFFFF"),
    "fill": fill(LIGHT.accent),
    "alignment": Alignment(wrap_text=True, vertical="center", horizontal="center"),
}


class Book:
    def __init__(self) -> None:
        self.workbook = Workbook(write_only=True)
        self.workbook.properties.creator = "HCR Desk"
        self._long: dict[int, Rows] = {}

    def sheet(self, title: str, widths: Sequence[float], freeze: str | None = None) -> "Tab":
        sheet = self.workbook.create_sheet(title)
        for column, width in enumerate(widths):
            sheet.column_dimensions[column_letter(column)].width = width
        sheet.freeze_panes = freeze
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToHeight = 0
        sheet.page_setup.orientation = "landscape" if sum(widths) > 110 else "portrait"
        return Tab(sheet)

    def finish(self, tab: "Tab", rows: Iterable[Sequence[object]], formats: Sequence[str]) -> None:
        """Ends a sheet with any number of plain rows. Each column needs a format, or an empty text."""
        styles = [tab.cell(0, number_format).style_id for number_format in formats]
        number = self.workbook.worksheets.index(tab.sheet) + 1
        self._long[number] = Rows(tab.rows + 1, rows, styles, tab.cell("=").style_id)

    def to_bytes(self) -> bytes:
        out = io.BytesIO()
        self.workbook.save(out)
        return with_rows(out.getvalue(), self._long) if self._long else out.getvalue()


class Tab:
    def __init__(self, sheet: Any) -> None:
        self.sheet = sheet
        self.rows = 0

    def cell(self, value: object, number_format: str = "", **style: Any) -> Any:
        if isinstance(value, Formula):
            cell = WriteOnlyCell(self.sheet, f"={value.text}")
        elif isinstance(value, str):
            cell = WriteOnlyCell(self.sheet, cell_text(value) or None)
            cell.data_type = "s" if cell.value else "n"
            if value.startswith(LIKE_A_FORMULA):
                cell.quotePrefix = True  # so that it stays text when someone edits the cell
        else:
            cell = WriteOnlyCell(self.sheet, value)
            if isinstance(value, date) and not number_format:
                number_format = f"{DATE} hh:mm" if isinstance(value, datetime) else DATE
        if number_format:
            cell.number_format = number_format
        for name, setting in style.items():
            setattr(cell, name, setting)
        return cell

    def add(self, *values: object, formats: Sequence[str] = (), **style: Any) -> None:
        """Appends a row of values, or of cells made by `cell`."""
        padded = [*formats, *[""] * len(values)]
        self.sheet.append(
            [
                value if hasattr(value, "data_type") else self.cell(value, number_format, **style)
                for value, number_format in zip(values, padded, strict=False)
            ]
        )
        self.rows += 1

    def header(self, *titles: str) -> None:
        widths = (self.sheet.column_dimensions[column_letter(at)].width for at in range(len(titles)))
        lines = max(
            len(textwrap.wrap(title, max(1, int(width) - 1))) for title, width in zip(titles, widths, strict=True)
        )
        self.sheet.row_dimensions[self.rows + 1].height = 15 * lines + 5
        self.add(*titles, **HEADER)
