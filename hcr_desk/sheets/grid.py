"""A sheet as a grid of cells, whatever format it came from."""

import re
import unicodedata
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

DASHES = ("-", "–", "—", "--", "---")
NO_STORED_VALUE = "#NOT CALCULATED"


@dataclass(frozen=True, slots=True)
class Fault:
    """An error cell, or a formula with no stored value."""

    text: str

    def __str__(self) -> str:
        return self.text


Cell = str | int | float | bool | date | datetime | time | timedelta | Fault
Spot = tuple[int, int]  # row and column, from 0
Address = tuple[str, int, int]  # a sheet's name, and a row and column from 0
Span = tuple[int, int, int, int]  # top, left, bottom, right; from 0, both ends included


@dataclass
class Sheet:
    name: str
    rows: list[list[Cell]]  # an empty cell is ""
    merged: list[Span] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden: bool = False
    epoch_1904: bool | None = None  # None where the format has no date system
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Spot] = field(default_factory=set)  # cells that are struck through
    shown: dict[Spot, str] = field(default_factory=dict)  # words that a cell's number format shows beside its number
    comments: dict[Spot, str] = field(default_factory=dict)
    strays: list[Spot] = field(default_factory=list)  # lone cells far to the right, which are not in `rows`
    separator: str = ""  # of a text file
    encoding: str = ""  # of a text file that is not Unicode
    printed: list[str] = field(default_factory=list)  # page headers and footers, as plain text
    cautions: list[str] = field(default_factory=list)  # what the officer must check, since the format leaves doubt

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


def quoted(cell: Cell, longest: int = 60) -> str:
    text = text_of(cell)
    return f"'{text if len(text) <= longest else text[: longest - 1] + '…'}'"


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def cell_name(row: int, column: int) -> str:
    return f"{column_letter(column)}{row + 1}"


def spot_of(name: str) -> Spot | None:
    """The row and column of a name such as B3."""
    found = re.fullmatch(r"([A-Z]{1,3})([1-9][0-9]{0,6})", name.strip().upper())
    return (int(found[2]) - 1, column_index(found[1])) if found else None


def column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1
