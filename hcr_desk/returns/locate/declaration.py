"""What one of our own workbooks says about itself: whose it is, its months, and how to read it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import msgspec

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.resources import template
from hcr_desk.returns.model import Options
from hcr_desk.sheets.dates import read_month
from hcr_desk.sheets.grid import Cell, Sheet, is_blank, quoted, text_of
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.words import tokens, words

FORM_MARK = "HCR Desk form 1"
ASIDE_MARK = "HCR Desk notes 1"  # on a sheet that holds no trips
OPTIONS_LABEL = "Reading"  # read back from the workbook, so it is never translated
_HEAD_ROWS = 16


@dataclass(frozen=True)
class Declaration:
    processor: str = ""
    months: tuple[Month, ...] = ()
    nil: bool = False
    options: Options = field(default_factory=Options)
    problems: tuple[Problem, ...] = ()


def has_mark(sheet: Sheet, mark: str) -> bool:
    return any(mark in row for row in sheet.rows[:_HEAD_ROWS])


def declaration_of(sheets: Sequence[Sheet]) -> Declaration:
    found = Declaration()
    labels = {label: key for key, names in template("vocabulary")["declaration"].items() for label in names}
    labels[OPTIONS_LABEL.lower()] = "options"
    for sheet in sheets:
        if has_mark(sheet, FORM_MARK) or has_mark(sheet, ASIDE_MARK):
            for row in range(min(_HEAD_ROWS, len(sheet.rows))):
                key, value = labels.get(" ".join(tokens(text_of(sheet.cell(row, 0))))), sheet.cell(row, 1)
                if key and not is_blank(value):
                    try:
                        found = _with(found, key, value, sheet)
                    except Unreadable as fault:
                        problem = Problem(Code.BAD_DECLARATION, fault.message, sheet.name, row + 1, 1)
                        found = replace(found, problems=(*found.problems, problem))
    return found


def _with(found: Declaration, key: str, value: Cell, sheet: Sheet) -> Declaration:
    text = text_of(value)
    if key == "processor":
        return replace(found, processor=text)
    if key == "months":
        cells: Sequence[Cell] = text.split(",") if isinstance(value, str) else [value]
        months = {*found.months, *(read_month(cell, "", None, sheet.epoch_1904) for cell in cells)}
        return replace(found, months=tuple(sorted(months)))
    if key == "nil":
        if text.lower() not in words("yes") | words("no"):
            message = tr("The nil-return box holds {text}. Write yes or no.", text=quoted(value))
            raise Unreadable(Code.BAD_DECLARATION, message)
        return replace(found, nil=text.lower() in words("yes"))
    try:
        return replace(found, options=msgspec.json.decode(str(value), type=Options))
    except msgspec.DecodeError as error:
        raise Unreadable(Code.BAD_DECLARATION, tr("This cell has been changed. Empty it.")) from error
