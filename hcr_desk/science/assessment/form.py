"""The workbook that holds samples, mean counts and earlier history for an assessment."""

from collections.abc import Sequence
from dataclasses import astuple

from assessment_core.language import ENGLISH, speaking
from assessment_core.size_model import SizeData
from hcr_desk.reports.workbooks.cells import BOLD, MUTED, TITLE, WRAPPED, Book
from hcr_desk.resources import template
from hcr_desk.returns.locate.declaration import ASIDE_MARK
from hcr_desk.science.assessment.tables import Artisanal

_TEXT = ("month", "grade", "group")  # or Excel makes dates of them
_SPARE_ROWS = 500


@speaking(ENGLISH)  # since it is read back by its sheets and headers
def assessment_form(title: str, data: SizeData, artisanal: Sequence[Artisanal] = ()) -> bytes:
    book, tables = Book(), template("forms/assessment")
    about = book.sheet("Read me", [14, 100])
    about.add(about.cell(f"Assessment data: {title}", **TITLE))
    about.add(ASIDE_MARK, **MUTED)
    about.add("Every sheet is optional. Write months as 2024-03, and weights as peeled tails.")
    for name, table in tables.items():
        about.sheet.row_dimensions[about.rows + 1].height = 48
        about.add(about.cell(name, **BOLD, **WRAPPED), table["about"], **WRAPPED)
    for name, table in tables.items():
        tab = book.sheet(name, [19] * len(table["columns"]), "A2")
        tab.header(*table["columns"])
        formats = ["@" if column in _TEXT else "" for column in table["columns"]]
        for row in getattr(data, name):
            cells = astuple(row)
            if name == "samples":
                cells = (
                    row.month,
                    row.group,
                    *((None, row.weight_g) if row.unpeeled else (row.weight_g, None)),
                    row.count,
                )
            tab.add(*cells, formats=formats)
        for entry in artisanal if name == "monthly" else ():
            tab.add(entry.month, None, None, None, entry.catch_kg, formats=formats)
        for _ in range(_SPARE_ROWS):
            tab.add(*[None] * len(formats), formats=formats)
    return book.to_bytes()
