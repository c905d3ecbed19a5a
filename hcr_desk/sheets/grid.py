"""A sheet as a grid of cells, whatever format it came from."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

NO_STORED_VALUE = "#NOT CALCULATED"


@dataclass(frozen=True, slots=True)
class Fault:
    """An error cell, or a formula with no stored value."""

    text: str

    def __str__(self) -> str:
        return self.text


Cell = str | int | float | bool | date | datetime | time | timedelta | Fault
Span = tuple[int, int, int, int]  # top, left, bottom, right; from 0, both ends included


@dataclass
class Sheet:
    name: str
    rows: list[list[Cell]]  # an empty cell is ""
    merged: list[Span] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden: bool = False
    epoch_1904: bool | None = None  # None where the format has no date system
    formats: Sequence[str] = ()  # words that the workbook's number formats show beside numbers
    separator: str = ""  # of a text file
    encoding: str = ""  # of a text file that is not Unicode

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if row < len(self.rows) else []
        return cells[column] if column < len(cells) else ""

    def put(self, row: int, column: int, value: Cell) -> None:
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        self.rows[row].extend([""] * (column + 1 - len(self.rows[row])))
        self.rows[row][column] = value


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def text_of(cell: Cell) -> str:
    """The cell on one line, much as a spreadsheet would show it."""
    if isinstance(cell, str):
        text = " ".join(unicodedata.normalize("NFC", cell).split())
        return text if text.isprintable() else "".join(filter(str.isprintable, text))
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    return str(cell)


def quoted(cell: Cell) -> str:
    text = text_of(cell)
    return f"'{text if len(text) <= 60 else text[:59] + '…'}'"


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1
