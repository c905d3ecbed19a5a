"""From a position file of any format to tables of cells under a header."""

import io
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment_core.language import tr
from hcr_desk.sheets.formats.delimited import decode
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.formats.size import MOST_BYTES
from hcr_desk.sheets.grid import Cell, Sheet, is_blank, text_of
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.vms.columns import (
    HEAD_BYTES,
    NAMING,
    Field,
    candidates,
    field_called,
    has_places,
    head_sheet,
    header_row,
    is_naf,
    is_plain_text,
)

QUICK_FROM_BYTES = 500_000  # a longer text file is read by pandas, which is quicker and stricter
_ISO_STAMP = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:\d\d)?")
_NAF_HEADERS = {
    "NA": "Vessel", "XR": "Licence", "RC": "Call sign", "DA": "Date (UTC)", "TI": "Time (UTC)",
    "LT": "Latitude", "LG": "Longitude",
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Table:
    sheet: str
    headers: list[str]
    header_row: int | None  # as the spreadsheet shows it; None for NAF, which has no columns to point at
    cells: pd.DataFrame  # its index is the row as the spreadsheet shows it, and its columns count from 0
    is_text: bool = False
    epoch_1904: bool = False


def tables_in(content: bytes, said: Mapping[Field, str]) -> list[Table]:
    head = content[:HEAD_BYTES]
    is_text = is_plain_text(head)
    if is_text and is_naf(head):
        return [_naf(decode(content)[0])]
    if is_text and len(content) > QUICK_FROM_BYTES and (table := _read_quickly(content, said)):
        return [table]
    if len(content) > MOST_BYTES:
        message = tr(
            "A file over {size} MB must be plain CSV, with one position a line and no row wider than its header. "
            "Mend it, or split it.",
            size=MOST_BYTES // 10**6,
        )
        raise Unreadable(Code.TOO_LARGE, message)
    return [_of_sheet(sheet, said) for sheet in read_sheets(content) if sheet.rows]


def _of_sheet(sheet: Sheet, said: Mapping[Field, str]) -> Table:
    at = header_row(sheet.rows, said) or 0
    headers, width = [text_of(cell) for cell in sheet.rows[at]], max(map(len, sheet.rows))
    rows = [cells + [""] * (width - len(cells)) for cells in sheet.rows[at + 1 :]]
    cells = pd.DataFrame(rows, index=range(at + 2, len(sheet.rows) + 1), columns=range(width), dtype=object)
    for top, left, bottom, _ in sheet.merged:  # a name or a date over its rows
        if top > at and left < cells.shape[1]:
            cells.loc[top + 1 : bottom + 1, left] = sheet.cell(top, left)
    if not candidates(headers, said).keys() & set(NAMING) and any(titled := _vessels_in_titles(sheet.rows)):
        cells.loc[[row + 1 for row in range(at + 1, len(sheet.rows)) if _vessel_in(sheet.rows[row])]] = ""
        cells.insert(len(headers), "titled", titled[at + 1 :])
        cells.columns, headers = range(width + 1), [*headers, "Vessel"]
    return Table(sheet.name, headers, at + 1, cells, bool(sheet.separator), bool(sheet.epoch_1904))


def _vessel_in(cells: list[Cell]) -> str:
    """Of a heading such as 'Vessel: Ibis', in one cell or two."""
    filled = [text_of(cell) for cell in cells if not is_blank(cell)]
    title, colon, name = " ".join(filled).partition(":") if len(filled) <= 2 else ("", "", "")
    return name.strip() if colon and field_called(title) in NAMING else ""


def _vessels_in_titles(rows: list[list[Cell]]) -> list[str]:
    """For each row, the vessel of the last heading above it."""
    names = [""]
    for cells in rows:
        names.append(_vessel_in(cells) or names[-1])
    return names[1:]


def _read_quickly(content: bytes, said: Mapping[Field, str]) -> Table | None:
    """None for a file that needs the common reader's patience."""
    try:
        head = head_sheet(content)
    except (Unreadable, UnicodeError):
        return None
    at = header_row(head.rows, said)
    if at is None:
        return None
    headers = [text_of(cell) for cell in head.rows[at]]
    if not has_places(head.rows[at], said):  # the columns must be asked about before any row matters
        return Table("", headers, at + 1, pd.DataFrame(columns=range(len(headers)), index=[at + 2]))
    if not content.isascii() or b"\0" in content[:HEAD_BYTES]:
        content = decode(content)[0].encode()
    content = content.removesuffix(b"\x1a")
    found = candidates(headers, said)
    if not found.keys() & set(NAMING) and any(map(_vessel_in, head.rows)):
        return None
    numbers = {*found[Field.LAT], *found[Field.LON]}
    stamps = [
        column
        for column in found.get(Field.TIME) or found.get(Field.DATE, [])
        if all(_ISO_STAMP.fullmatch(str(head.cell(row, column))) for row in range(at + 1, len(head.rows)))
    ]
    repeating = {column for own in found.values() for column in own} - numbers - set(stamps)
    try:
        with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
            warnings.simplefilter("error", pd.errors.ParserWarning)
            warnings.simplefilter("ignore", FutureWarning)  # of times in several zones, which then stay text
            cells = pd.read_csv(
                io.BytesIO(content), sep=head.separator, header=None, names=range(len(headers)), index_col=False,
                skiprows=at + 1, skip_blank_lines=False, skipinitialspace=True,
                dtype=dict.fromkeys(repeating, "category"), parse_dates=stamps, date_format="ISO8601",
                keep_default_na=False, na_values={column: ["", "-"] for column in numbers},
            )  # fmt: skip
    except (ValueError, pd.errors.ParserWarning):
        return None
    # A stray quotation mark folds lines together.
    if b'"' in content and len(cells) + at + 1 != len(content.splitlines()):
        return None
    cells.index = np.arange(at + 2, at + 2 + len(cells))
    return Table("", headers, at + 1, cells)


def _naf(text: str) -> Table:
    """A row for each message that holds a place, numbered by the line on which it starts."""
    rows, lines, line = [], [], 1
    before, *messages = re.split(r"(?<=//)SR(?=\s*//)", text)
    line += before.count("\n")
    for message in messages:
        pairs = (part.lstrip("/").partition("/") for part in message.split("//"))
        values = {code.strip(): value.strip() for code, _, value in pairs}
        if values.get("TM", "POS") == "POS" or values.keys() & {"LT", "LA"}:
            day = values.get("DA", "")
            values |= {"DA": f"20{day}" if len(day) == 6 else day}
            values |= {"LT": values.get("LT") or values.get("LA", ""), "LG": values.get("LG") or values.get("LO", "")}
            values |= {"XR": values.get("XR") or values.get("IR", "")}
            # A message that is cut short may end in half a number.
            is_whole = any(code.split()[:1] == ["ER"] for code in values)
            rows.append([values.get(code, "") for code in _NAF_HEADERS] + ["" if is_whole else "?"])
            lines.append(line)
        line += message.count("\n")
    cells = pd.DataFrame(rows, index=lines, columns=range(len(_NAF_HEADERS) + 1), dtype=object)
    return Table("", list(_NAF_HEADERS.values()), None, cells, is_text=True)
