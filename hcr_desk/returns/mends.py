"""The officer's corrections to single cells. They are laid over the file, which is kept as it came."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase

from assessment_core.language import tr
from hcr_desk.sheets.dates import looks_like_date, read_date
from hcr_desk.sheets.grid import Cell, Sheet, quoted, spot_of, text_of
from hcr_desk.sheets.numbers import looks_like_number, read_quantity
from hcr_desk.sheets.problems import Code, Problem, Unreadable


@dataclass(frozen=True, kw_only=True)
class Mend:
    sheet: str
    cell: str  # such as D7
    was: str = ""
    becomes: str
    reason: str

    @property
    def row(self) -> int:
        return int(self.cell.lstrip(ascii_uppercase))

    @property
    def place(self) -> str:
        """Part of an import's fingerprint, so it is the same in any speech."""
        return f"sheet '{self.sheet}', cell {self.cell}" if self.sheet else f"cell {self.cell}"

    @property
    def shown_place(self) -> str:
        if self.sheet:
            return tr("sheet '{sheet}', cell {cell}", sheet=self.sheet, cell=self.cell)
        return tr("cell {cell}", cell=self.cell)

    def __str__(self) -> str:
        was, becomes = (quoted(text) if text else tr("cell::empty") for text in (self.was, self.becomes))
        return tr(
            "{place} was {was} and becomes {becomes}: {reason}",
            place=self.shown_place,
            was=was,
            becomes=becomes,
            reason=self.reason,
        )


def mended(sheets: Sequence[Sheet], mends: Sequence[Mend]) -> tuple[list[Sheet], list[Mend], list[Problem]]:
    """The sheets with the mends in them, and the mends with what each cell was."""
    originals = {sheet.name: sheet for sheet in sheets}
    copies = dict(originals)
    made: list[Mend] = []
    problems = []
    for mend in mends:
        filled = [sheet.name for sheet in sheets if sheet.rows]
        name = filled[0] if not mend.sheet and len(filled) == 1 else mend.sheet
        try:
            row, column = _spot(mend, originals.get(name))
            value = typed_value(mend.becomes)
        except Unreadable as fault:
            message = tr("The mend of {place} cannot be made.", place=mend.shown_place)
            problems.append(Problem(Code.BAD_MEND, f"{message} {fault.message}"))
            continue
        sheet = copies[name]
        rows = [list(cells) if at == row else cells for at, cells in enumerate(sheet.rows)]
        copies[name] = replace(sheet, rows=rows, struck=sheet.struck - {(row, column)})
        copies[name].put(row, column, value)
        made = [one for one in made if (one.sheet, spot_of(one.cell)) != (name, (row, column))]
        made.append(
            replace(mend, sheet=name, cell=mend.cell.strip().upper(), was=text_of(originals[name].cell(row, column)))
        )
    return [copies[s.name] if s is originals[s.name] else s for s in sheets], made, problems


def _spot(mend: Mend, sheet: Sheet | None) -> tuple[int, int]:
    spot = spot_of(mend.cell)
    if not mend.reason.strip():
        raise Unreadable(Code.BAD_MEND, tr("It needs a reason."))
    if sheet is None:
        message = tr("The file has no such sheet." if mend.sheet else "Say which sheet it is on.")
        raise Unreadable(Code.BAD_MEND, message)
    if spot is None or spot[0] >= len(sheet.rows) or spot[1] >= max(map(len, sheet.rows)):
        raise Unreadable(Code.BAD_MEND, tr("The sheet has no such cell."))
    return spot


def typed_value(text: str) -> Cell:
    """What the officer types must stand by itself, whatever the file's own date order and decimal mark."""
    text = text_of(text)
    try:
        if looks_like_date(text) and not text.isdecimal():
            return read_date(text, None, False)
        if looks_like_number(text) and not (text.isdecimal() and text.startswith("0") and len(text) > 1):
            number, unit = read_quantity(text, None, signed=True)
            return text if unit else number
    except Unreadable as fault:
        message = tr("{text} can be read in two ways.", text=quoted(text))
        is_a_date = fault.code is Code.ORDER_NEEDED
        advice = tr("Write it as in 8 March 2024." if is_a_date else "Write it with no thousands mark.")
        raise Unreadable(Code.BAD_MEND, f"{message} {advice}") from fault
    return text
