"""PDFs that hold text. All their pages make one sheet."""

import ctypes
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import pypdfium2
from pypdfium2 import raw

from assessment_core.language import tr
from hcr_desk.sheets.formats.aligned import Line, Piece, sheet_of
from hcr_desk.sheets.formats.documents import TYPE_IN, holds_a_table, is_figure, one_cell
from hcr_desk.sheets.formats.pdf_page import Drawn, Run, drawn_on
from hcr_desk.sheets.formats.printed import plain
from hcr_desk.sheets.formats.size import MOST_PAGES
from hcr_desk.sheets.grid import Sheet
from hcr_desk.sheets.problems import Code, Unreadable

_PAGE_NUMBER = re.compile(r"(page|pagina|blad|blz\.?) \d+( ?(of|van|/) ?\d+)?", re.IGNORECASE)
_Box = tuple[int, int, int, int]  # top, left, bottom, right


@dataclass(frozen=True)
class _Placed:
    base: float
    size: float
    piece: Piece


def read_pdf(content: bytes) -> list[Sheet]:
    lines: list[Line] = []
    printed, pictures = [], []
    with _opened(content) as document:
        if len(document) > MOST_PAGES:
            raise Unreadable(Code.TOO_LARGE, tr("The PDF has more than {count} pages. Split it.", count=MOST_PAGES))
        for number in range(len(document)):
            printed += _take_remarks(document[number])
            page = document[number]
            drawn = drawn_on(page)
            own = _lines(replace(drawn, runs=[run for run in drawn.runs if not _PAGE_NUMBER.fullmatch(run.text)]))
            if _is_picture(page, drawn, own):
                pictures.append(str(number + 1))
            lines += own
            printed.append(drawn.askew)
            page.close()
    sheet = sheet_of(lines)
    if not holds_a_table(sheet):
        is_scan = pictures or not lines
        what = (
            tr("This PDF is a scan or photo, which cannot be read.")
            if is_scan
            else tr("No table was found in this PDF.")
        )
        raise Unreadable(Code.NOT_A_SPREADSHEET, f"{what} {tr(TYPE_IN)}")
    sheet.printed = plain(printed)
    sheet.cautions.append(tr("This table was pieced together from a PDF. Check its rows and columns against the PDF."))
    if pictures:
        message = tr("A scan or photo on page {pages} of the PDF is not read.", pages=", ".join(pictures))
        sheet.cautions.append(f"{message} {tr(TYPE_IN)}")
    return [sheet]


def _opened(content: bytes) -> Any:
    broken = Unreadable(Code.NOT_A_SPREADSHEET, tr("This PDF is damaged or was cut short. Ask for it again."))
    if b"%%EOF" not in content[-4096:]:  # PDFium would show what is left of it
        raise broken
    try:
        return pypdfium2.PdfDocument(content)
    except pypdfium2.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_PASSWORD:
            message = tr("The PDF is protected by a password. Ask for a copy without one.")
            raise Unreadable(Code.PASSWORD, message) from error
        raise broken from error


def _take_remarks(page: Any) -> list[str]:
    """Gives the notes stuck on the page, and makes filled-in fields part of its text when it is next loaded."""
    remarks, text = [], (ctypes.c_ushort * 5000)()
    for index in range(count := raw.FPDFPage_GetAnnotCount(page)):
        note = raw.FPDFPage_GetAnnot(page, index)
        size = raw.FPDFAnnot_GetStringValue(note, b"Contents", text, ctypes.sizeof(text))
        if raw.FPDFAnnot_GetSubtype(note) != raw.FPDF_ANNOT_LINK and 2 < size <= ctypes.sizeof(text):
            remarks.append(bytes(text)[: size - 2].decode("utf-16-le", errors="replace"))
        raw.FPDFPage_CloseAnnot(note)
    if count:
        raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
    page.close()
    return remarks


def _is_picture(page: Any, drawn: Drawn, lines: Sequence[Line]) -> bool:
    """Whether the page may show figures that are not text. A logo is too small for that."""
    if not drawn.runs:
        return any(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_PATH]))
    bounds = (image.get_bounds() for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
    area = sum((right - left) * (top - bottom) for left, bottom, right, top in bounds)
    share = area / (page.get_width() * page.get_height())
    return bool(share > (0.2 if any(line.is_data for line in lines) else 0.1))


def _lines(drawn: Drawn) -> list[Line]:
    rows: list[list[_Placed]] = []
    for one in sorted(_placed(drawn), key=lambda one: one.base):
        if rows and one.base - rows[-1][0].base < 0.5 * max(one.size, rows[-1][0].size):
            rows[-1].append(one)
        else:
            rows.append([one])
    return [_line(row) for row in _unwrapped(rows)]


def _line(row: Sequence[_Placed]) -> Line:
    return Line(tuple(sorted((one.piece for one in row), key=lambda piece: piece.left)))


def _unwrapped(rows: list[list[_Placed]]) -> list[list[_Placed]]:
    """With no rules, words that lie closer to a row than rows do to each other are part of its cells."""
    data = [at for at, row in enumerate(rows) if _line(row).is_data]
    pitch = min((rows[low][0].base - rows[high][0].base for high, low in pairwise(data)), default=0)
    whole = {at: list(row) for at, row in enumerate(rows)}
    for at, row in enumerate(rows):
        if not pitch or any(is_figure(one.piece.text) for one in row):
            continue
        near = [(abs(rows[one][0].base - row[0].base), one) for one in (at - 1, at + 1) if one in data]
        distance, host = min(near, default=(pitch, at))
        if distance < min(0.85 * pitch, 1.35 * row[0].size) and len(row) * 2 <= len(rows[host]):
            for one in whole.pop(at):
                whole[host] = _with_words(whole[host], one)
    return list(whole.values())


def _with_words(row: list[_Placed], words: _Placed) -> list[_Placed]:
    own = [one for one in row if one.piece.left < words.piece.right and words.piece.left < one.piece.right]
    if len(own) != 1:
        return [*row, words]
    text = one_cell(one.piece.text for one in sorted((own[0], words), key=lambda one: one.base))
    return [replace(one, piece=replace(one.piece, text=text)) if one is own[0] else one for one in row]


def _placed(drawn: Drawn) -> Iterator[_Placed]:
    """A ruled cell is one piece, as wide as the cell and level with the others in its row."""
    cells: dict[_Box, list[Run]] = defaultdict(list)
    loose: list[Run] = []
    for run in drawn.runs:
        (cells[box] if (box := _box_of(run, drawn)) else loose).append(run)
    bands: dict[int, list[_Box]] = defaultdict(list)
    for box in sorted(cells):
        bands[next((top for top in bands if box[0] - top <= 2), box[0])].append(box)
    for boxes in bands.values():
        if len(boxes) < 2 or not _is_one_row([cells[box] for box in boxes]):
            loose += [run for box in boxes for run in cells[box]]
            continue
        first = min((run for box in boxes for run in cells[box]), key=lambda run: run.base)
        for box in boxes:
            runs = sorted(cells[box], key=lambda run: (round(run.base / run.size), run.left))
            is_struck = any(_is_struck(run, drawn) for run in runs)
            piece = Piece(box[1] + 2, box[3] - 2, one_cell(run.text for run in runs), is_struck)
            yield _Placed(first.base, first.size, piece)
    for run in loose:
        yield _Placed(run.base, run.size, Piece(run.left, run.right, run.text, _is_struck(run, drawn)))


def _is_one_row(cells: list[list[Run]]) -> bool:
    """Not so where rules stand only between columns, or only around groups of them."""
    return all(sum(is_figure(run.text) for run in runs) < 2 and not _side_by_side(runs) for runs in cells)


def _side_by_side(runs: list[Run]) -> bool:
    return any(abs(a.base - b.base) < 1 and b.left - a.right > a.size for a, b in pairwise(runs))


def _box_of(run: Run, drawn: Drawn) -> _Box | None:
    x, y = run.left + min(run.size, run.right - run.left) / 2, run.base - 0.3 * run.size
    sides = [rule.at for rule in drawn.upright if rule.start <= y <= rule.end]
    levels = [rule.at for rule in drawn.level if rule.start <= x <= rule.end] if sides else []
    top = max((at for at in levels if at < run.base - 0.55 * run.size), default=None)
    bottom = min((at for at in levels if at > run.base), default=None)
    left, right = max((at for at in sides if at < x), default=None), min((at for at in sides if at > x), default=None)
    if top is None or bottom is None or left is None or right is None:
        return None
    return round(top), round(left), round(bottom), round(right)


def _is_struck(run: Run, drawn: Drawn) -> bool:
    middle = (run.left + run.right) / 2
    return any(0.12 < (run.base - rule.at) / run.size < 0.5 and rule.start < middle < rule.end for rule in drawn.level)
