"""Finds the columns of text that is only lined up, as on a PDF's page or in a plain mail."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from hcr_desk.sheets.formats.documents import is_figure, one_cell
from hcr_desk.sheets.grid import Sheet


@dataclass(frozen=True)
class Piece:
    """Words that stand together."""

    left: float
    right: float
    text: str
    is_struck: bool = False


@dataclass(frozen=True)
class Line:
    pieces: tuple[Piece, ...]  # from the left

    @cached_property
    def is_data(self) -> bool:
        return len(self.pieces) > 1 and any(is_figure(piece.text) for piece in self.pieces)

    @property
    def is_header(self) -> bool:
        return len(self.pieces) > 1 and not self.is_data


_Column = tuple[float, float]


def sheet_of(lines: Sequence[Line]) -> Sheet:
    sheet = Sheet("", [])
    for section in _sections(lines):
        columns = _columns(section)
        for line in section:
            _add_row(sheet, line, columns)
    return sheet


def _under(piece: Piece, columns: Sequence[_Column]) -> list[int]:
    return [at for at, (left, right) in enumerate(columns) if piece.left < right and left < piece.right]


def _widened(columns: Sequence[_Column], line: Line) -> list[_Column]:
    """A piece that spans several columns changes none, and nor do two that share one."""
    wider = list(columns)
    places = [_under(piece, columns) for piece in line.pieces]
    for piece, under in zip(line.pieces, places, strict=True):
        if not under:
            wider.append((piece.left, piece.right))
        elif len(under) == 1 and sum(under[0] in other for other in places) == 1:
            left, right = wider[under[0]]
            wider[under[0]] = (min(left, piece.left), max(right, piece.right))
    return sorted(wider)


def _fits(line: Line, columns: Sequence[_Column]) -> bool:
    places = [_under(piece, columns) for piece in line.pieces]
    return all(len(under) == 1 for under in places) and len({under[0] for under in places}) == len(places)


def _sections(lines: Sequence[Line]) -> Iterator[Sequence[Line]]:
    """Only a header over rows that stand elsewhere starts new columns. So an empty cell shifts nothing on page 2."""
    start = after_data = 0
    columns: list[_Column] = []
    for at, line in enumerate(lines):
        if not line.is_data:
            continue
        is_headed = any(len(one.pieces) * 2 > len(line.pieces) for one in lines[after_data:at] if one.is_header)
        if columns and is_headed and not _fits(line, columns):
            yield lines[start:after_data]
            start, columns = after_data, []
        columns, after_data = _widened(columns, line), at + 1
    yield lines[start:]


def _columns(section: Sequence[Line]) -> list[_Column]:
    data = sorted((line for line in section if line.is_data), key=lambda line: -len(line.pieces))
    if not data:
        return []
    # The header may itself hold figures, such as grades or years, and is then among the data.
    first = next(at for at, line in enumerate(section) if line.is_data and len(line.pieces) * 2 > len(data[0].pieces))
    headers = [line for line in section[max(0, first - 3) : first] if line.is_header]
    header = max(reversed(headers), key=lambda line: len(line.pieces), default=None)
    columns: list[_Column] = []
    for line in (*data, *([header] if header else ())):
        columns = _widened(columns, line)
    return _paired(columns, header or section[first], data)


def _paired(columns: list[_Column], header: Line, data: Sequence[Line]) -> list[_Column]:
    """Joins figures on a cell's right to their header on its left, and the like, where only one header can be meant."""
    headed = {at for piece in header.pieces for at in _under(piece, columns)}
    filled = {
        frozenset(at for piece in line.pieces for at in _under(piece, columns)) for line in data if line is not header
    }
    for at in sorted(set(range(len(columns))) - headed):
        beside = [one for one in (at - 1, at + 1) if one in headed and not any({at, one} <= row for row in filled)]
        if len(beside) == 1:
            low, high = sorted((at, beside[0]))
            return _paired([*columns[:low], (columns[low][0], columns[high][1]), *columns[high + 1 :]], header, data)
    return columns


def _nearest(piece: Piece, line: Line, columns: Sequence[_Column]) -> list[int]:
    """One column; or two, for a header that is centred over both, such as 'Dates' over 'Out' and 'In'."""
    spans = [[at] for at in _under(piece, columns) or range(len(columns))]
    if line.is_header and not any(left <= piece.left and piece.right <= right for left, right in columns):
        taken = {at for other in line.pieces if other is not piece for at in _under(other, columns)}
        spans += [[at, at + 1] for at in range(len(columns) - 1) if taken.isdisjoint((at, at + 1))]
    return min(spans, key=lambda span: abs(columns[span[0]][0] + columns[span[-1]][1] - piece.left - piece.right))


def _add_row(sheet: Sheet, line: Line, columns: Sequence[_Column]) -> None:
    row = len(sheet.rows)
    sheet.rows.append([])
    for number, piece in enumerate(line.pieces):
        under = _under(piece, columns)
        if not columns or (len(line.pieces) == 1 and len(under) != 1):  # a title or a note
            under = [number]
        elif len(under) < 2:
            under = _nearest(piece, line, columns)
        # A long name may run on under its neighbour, so a span takes the first of its columns that is free.
        column = next((at for at in under if not sheet.cell(row, at)), under[0])
        sheet.put(row, column, one_cell((str(sheet.cell(row, column)), piece.text)))
        if under[-1] > column and line.is_header:
            sheet.merged.append((row, column, row, under[-1]))
        if piece.is_struck:
            sheet.struck.add((row, column))
