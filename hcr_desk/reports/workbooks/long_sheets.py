"""Adds many plain rows to a saved workbook. openpyxl is slow at that: it makes an object of each cell."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import islice
from xml.sax.saxutils import escape

from hcr_desk.sheets.grid import column_letter

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_TEXT = 32_767  # that Excel opens
_DAY_ZERO = date(1899, 12, 30).toordinal()
LIKE_A_FORMULA = ("=", "+", "-", "@")


@dataclass(frozen=True, slots=True)
class Formula:
    text: str


@dataclass(frozen=True)
class Rows:
    first: int  # from 1
    values: Iterable[Sequence[object]]
    styles: Sequence[int]  # by column
    quoted_style: int  # keeps text that looks like a formula as text when someone edits the cell


def cell_text(text: str) -> str:
    return _NOT_XML.sub("", text)[:_LONGEST_TEXT]


@lru_cache(maxsize=4096)
def _inline(text: str) -> str:
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(cell_text(text))}</t></is></c>'


def _lines(rows: Rows) -> Iterator[str]:
    columns = [(column_letter(at), style) for at, style in enumerate(rows.styles)]
    for number, values in enumerate(rows.values, rows.first):
        cells, row = [], str(number)
        for (letter, style), value in zip(columns, values, strict=True):
            if isinstance(value, int | float):
                cells.append(f'<c r="{letter}{row}" s="{style}"><v>{value}</v></c>')
            elif isinstance(value, Formula):
                cells.append(f'<c r="{letter}{row}" s="{style}"><f>{escape(value.text)}</f></c>')
            elif isinstance(value, date):
                cells.append(f'<c r="{letter}{row}" s="{style}"><v>{value.toordinal() - _DAY_ZERO}</v></c>')
            elif isinstance(value, str) and value:
                own = rows.quoted_style if value.startswith(LIKE_A_FORMULA) else style
                cells.append(f'<c r="{letter}{row}" s="{own}"{_inline(value)}')
        yield f'<row r="{row}">{"".join(cells)}</row>'


def with_rows(workbook: bytes, by_sheet: Mapping[int, Rows]) -> bytes:
    """Sheets are counted from 1."""
    out, more = io.BytesIO(), {f"xl/worksheets/sheet{number}.xml": rows for number, rows in by_sheet.items()}
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            if name not in more:
                new.writestr(name, old.read(name))
                continue
            (start, mark, end), lines = old.read(name).partition(b"</sheetData>"), _lines(more[name])
            with new.open(name, "w") as part:
                part.write(start)
                while block := "".join(islice(lines, 1000)):
                    part.write(block.encode())
                part.write(mark + end)
    return out.getvalue()
