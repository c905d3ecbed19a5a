"""CSV and TSV files, in any common encoding and with any common separator."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import cast

from assessment_core.language import Later, tr
from hcr_desk.sheets.formats.size import require_extent
from hcr_desk.sheets.grid import Cell, Sheet
from hcr_desk.sheets.problems import Code, Unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    "cp1252": Later("Windows Western"),
    "cp850": Later("MS-DOS Western"),
    "mac_roman": Later("Macintosh Western"),
}
_USUAL = "áàâãäçéèêëíïñóôõöúüÁÉËÍÑÓÖÚÜÇ‘’“”–—€°\N{NO-BREAK SPACE}"
_MOST_PADDED_LINES = 10_000
_SEPARATORS = ",;\t|"


def decode(content: bytes) -> tuple[str, str]:
    """The text, and the name of its code page if it is not Unicode."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding), ""
    head = content[:2000]
    for zeros, others, encoding in ((head[1::2], head[::2], "utf-16-le"), (head[::2], head[1::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros) and others.count(0) < 0.1 * len(others):
            return content.decode(encoding, errors="replace"), ""
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return content.decode("utf-8"), ""
    except UnicodeDecodeError:
        mended = content.decode("utf-8", errors="replace")
        if len(re.findall(r"[\xc0-\xff]", mended)) >= mended.count("\N{REPLACEMENT CHARACTER}"):
            return mended, tr("UTF-8 with some unreadable letters")
        high = bytes(byte for byte in content[:200_000] if byte > 127)
        # General detectors need more text than a few accented names. A tie goes to the first, Windows.
        encoding = max(_CODE_PAGES, key=lambda name: sum(c in _USUAL for c in high.decode(name, errors="replace")))
        return content.decode(encoding, errors="replace"), tr(_CODE_PAGES[encoding])


def read_delimited(text: str, encoding: str) -> Sheet:
    text = text.rstrip("\x1a\x00")
    if _lines_in(text) > _MOST_PADDED_LINES:
        text = _without_padding(text)
    require_extent(_lines_in(text), 1)
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    separator = declared[1] if declared else _separator_of(text[:200_000])
    rows = _split(text, separator)
    if max(map(len, rows), default=0) < 2:
        raise Unreadable(Code.NOT_A_SPREADSHEET, tr("This is plain text with no columns, not a spreadsheet."))
    if '"' in text:
        _require_closed_quotes(rows, separator)
    return Sheet("", cast(list[list[Cell]], rows), separator=separator, encoding=encoding)


def _lines_in(text: str) -> int:
    return max(text.count("\n"), text.count("\r"))


def _without_padding(text: str) -> str:
    """Excel saves every formatted row, down to its millionth."""
    end = len(text.rstrip('\r\n\t ,;|"'))
    return text[:end] + re.split(r"[\r\n]", text[end:], maxsplit=1)[0] + "\n"


def _split(text: str, separator: str, most: int | None = None) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        return list(islice(reader, most))
    except csv.Error as error:
        raise Unreadable(
            Code.DAMAGED,
            tr(
                "A quotation mark before line {line} is never closed, or a cell is too long.",
                line=reader.line_num,
            ),
        ) from error


def _separator_of(text: str) -> str:
    """The mark that splits many rows into the same, large number of cells."""
    shapes = {mark: _usual_shape(text, mark) for mark in _SEPARATORS}
    # Where every number has a decimal comma, commas give the most cells, but they leave the header out.
    if any(rows > shapes[","][0] for rows, _ in shapes.values()):
        del shapes[","]
    return max(shapes, key=lambda mark: shapes[mark][0] * shapes[mark][1])


def _usual_shape(text: str, separator: str) -> tuple[int, int]:
    """How many rows have the telling number of separators, and that number."""
    try:
        widths = Counter(len(row) - 1 for row in _split(text, separator, 200) if len(row) > 1)
    except Unreadable:
        return 0, 0
    return max(((rows, marks) for marks, rows in widths.items()), key=lambda s: s[0] * s[1], default=(0, 0))


def _require_closed_quotes(rows: list[list[str]], separator: str) -> None:
    """A stray quotation mark folds the following lines into one cell, and their trips would vanish."""
    width = Counter(len(row) for row in rows if len(row) > 1).most_common(1)[0][0]
    for number, row in enumerate(rows, 1):
        for cell in row:
            if ("\n" in cell or "\r" in cell) and cell.count(separator) >= width - 1 and re.search(r"\d", cell):
                raise Unreadable(
                    Code.DAMAGED, tr("Row {row} opens a quotation mark that swallows the next lines.", row=number)
                )
