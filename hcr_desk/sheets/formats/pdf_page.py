"""What is drawn on a PDF's page, by PDFium. Measures are in points, to the right and down as the text is read."""

import ctypes
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from pypdfium2 import raw

_THIN = 2.5  # a filled box up to this thick is a rule
_Point = tuple[float, float]


@dataclass(frozen=True)
class Run:
    """Letters on one line, with no more than a space between them."""

    left: float
    right: float
    base: float
    size: float
    text: str


@dataclass(frozen=True)
class Rule:
    at: float
    start: float
    end: float


@dataclass(frozen=True)
class Drawn:
    runs: list[Run]
    upright: list[Rule]
    level: list[Rule]
    askew: str  # text that runs another way, such as a stamp


@dataclass(frozen=True)
class _Letter:
    run: Run
    angle: int
    source: int  # the drawing order that it is part of; most programs give each cell its own


def drawn_on(page: Any) -> Drawn:
    letters = list(_letters(page.get_textpage()))
    angle = next((angle for angle, _ in Counter(letter.angle for letter in letters).most_common(1)), 0)
    upright, level = [], []
    for ends in _strokes(page):
        (x0, y0), (x1, y1) = (_turned(point, angle) for point in ends)
        if abs(x0 - x1) <= _THIN < abs(y0 - y1):
            upright.append(Rule((x0 + x1) / 2, min(y0, y1), max(y0, y1)))
        elif abs(y0 - y1) <= _THIN < abs(x0 - x1):
            level.append(Rule((y0 + y1) / 2, min(x0, x1), max(x0, x1)))
    askew = " ".join(run.text for run in _runs([letter for letter in letters if letter.angle != angle]))
    return Drawn(_runs([letter for letter in letters if letter.angle == angle]), upright, level, askew)


def _turned(point: _Point, angle: int) -> _Point:
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return point[0] * cos + point[1] * sin, point[0] * sin - point[1] * cos


def _letters(text: Any) -> Iterator[_Letter]:
    matrix, box, x, y = raw.FS_MATRIX(), raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    for index in range(text.count_chars()):
        source = raw.FPDFText_GetTextObject(text, index)
        # Invisible text is a machine's guess at a scan, and may have any digit wrong.
        is_unseen = raw.FPDFTextObj_GetTextRenderMode(source) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
        if is_unseen or raw.FPDFText_IsGenerated(text, index):
            continue
        raw.FPDFText_GetMatrix(text, index, matrix)
        raw.FPDFText_GetLooseCharBox(text, index, box)
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        angle = round(math.degrees(math.atan2(matrix.b, matrix.a))) % 360
        left, right = sorted(_turned(corner, angle)[0] for corner in ((box.left, box.bottom), (box.right, box.top)))
        size = abs(raw.FPDFText_GetFontSize(text, index)) * math.hypot(matrix.c, matrix.d)
        letter = "-" if raw.FPDFText_IsHyphen(text, index) else chr(raw.FPDFText_GetUnicode(text, index))
        letter = letter if letter.isprintable() or letter.isspace() else "\N{REPLACEMENT CHARACTER}"
        run = Run(left, right, _turned((x.value, y.value), angle)[1], size, letter)
        yield _Letter(run, angle, ctypes.cast(source, ctypes.c_void_p).value or 0)


def _runs(letters: list[_Letter]) -> list[Run]:
    runs: list[Run] = []
    space, source = 0.0, 0
    for letter in letters:
        new = letter.run
        if new.text.isspace():
            space = space or new.right - new.left
            continue
        joint = _joint(runs[-1], new, space, is_one_order=letter.source == source) if runs else None
        if joint is None:
            runs.append(new)
        else:
            runs[-1] = replace(runs[-1], right=new.right, text=runs[-1].text + joint + new.text)
        space, source = 0.0, letter.source
    return runs


def _joint(run: Run, letter: Run, space: float, *, is_one_order: bool) -> str | None:
    """What stands between a run and the next letter. None if that starts another run."""
    gap, em = letter.left - run.right, run.size
    if abs(letter.base - run.base) > 0.15 * em or gap < -(1 if is_one_order else 0.25) * em:
        return None
    if space:
        return " " if gap < space + 0.3 * em else None
    if gap < (0.17 if is_one_order else 0.08) * em:
        return ""
    return " " if is_one_order and gap < 0.45 * em else None


def _strokes(page: Any) -> Iterator[tuple[_Point, _Point]]:
    """The ends of each drawn line, and the corners of each filled shape."""
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    for path in page.get_objects([raw.FPDF_PAGEOBJ_PATH]):
        raw.FPDFPath_GetDrawMode(path, fill, stroke)
        for points in _outlines(path):
            if stroke.value:
                yield from pairwise(points)
            elif fill.value:
                xs, ys = zip(*points, strict=True)
                yield (min(xs), min(ys)), (max(xs), max(ys))


def _outlines(path: Any) -> list[list[_Point]]:
    matrix, outer = path.get_matrix(), path.container
    while outer is not None:
        matrix, outer = matrix.multiply(outer.get_matrix()), outer.container
    outlines: list[list[_Point]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not outlines or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            outlines.append([])
        outlines[-1].append(matrix.on_point(x.value, y.value))
    return outlines
