"""Cell values of a zipped workbook, by calamine.

Calamine gives an error cell or an uncalculated formula as an empty cell and knows nothing of hidden
rows, so each format's own module finds those first, and checks the sheet's size before it is loaded.
"""

import io
import posixpath
import zipfile
from dataclasses import dataclass, field
from typing import cast

from defusedxml.ElementTree import fromstring
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from hcr_desk.sheets.formats.looks import Look
from hcr_desk.sheets.formats.packing import zipped
from hcr_desk.sheets.formats.size import require_cells
from hcr_desk.sheets.grid import Cell, Fault, Sheet, Span, Spot


@dataclass
class Marks:
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merged: list[Span] = field(default_factory=list)
    hidden: bool = False
    hidden_columns: set[int] = field(default_factory=set)
    looks: dict[Spot, Look] = field(default_factory=dict)
    comments: dict[Spot, str] = field(default_factory=dict)
    strays: list[Spot] = field(default_factory=list)
    printed: list[str] = field(default_factory=list)


def load_values(content: bytes, marks: dict[str, Marks], *, epoch_1904: bool) -> list[Sheet]:
    try:
        return _loaded(content, marks, epoch_1904=epoch_1904)
    except CalamineError:
        # Calamine refuses an entry whose two headers give different times. Unpacking still tests every checksum.
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = zipped({name: archive.read(name) for name in archive.namelist()})
        return _loaded(content, marks, epoch_1904=epoch_1904)


def _loaded(content: bytes, marks: dict[str, Marks], *, epoch_1904: bool) -> list[Sheet]:
    sheets, cells = [], 0
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            found, loaded = marks[about.name], book.get_sheet_by_name(about.name)
            last_row, last_column = loaded.end or (0, 0)
            require_cells(cells := cells + (last_row + 1) * (last_column + 1))
            sheet = Sheet(
                about.name,
                cast(list[list[Cell]], loaded.to_python(skip_empty_area=False)),
                found.merged,
                found.hidden_rows,
                hidden=found.hidden or about.visible != SheetVisibleEnum.Visible,
                epoch_1904=epoch_1904,
                hidden_columns=found.hidden_columns,
                comments=found.comments,
                strays=found.strays,
                printed=found.printed,
            )
            del loaded  # before the next one is loaded
            for spot, look in found.looks.items():
                look.put_on(sheet, spot)
            for (row, column), text in found.faults.items():
                sheet.put(row, column, Fault(text))
            sheets.append(sheet)
    return sheets


def part_paths(archive: zipfile.ZipFile, relationships: str) -> dict[str, str]:
    """Where each of the workbook's parts lies in the archive, by relationship id."""
    stored = {name.lower(): name for name in archive.namelist()}
    paths = {
        link.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")
        for link in fromstring(archive.read(relationships))
    }
    return {key: stored.get(path.lower(), path) for key, path in paths.items()}
