"""Reads a register of vessels: a row for each vessel, or for each of its owners."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.register import Vessel
from hcr_desk.resources import template
from hcr_desk.sheets.grid import Cell, Sheet, is_blank, quoted, text_of
from hcr_desk.sheets.plain_sheet import PlainSheet
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.total_labels import is_only_a_total


@dataclass(frozen=True)
class RegisterRow:
    vessel: Vessel
    fields: frozenset[str]  # those that its sheet has a column for
    sheet: str
    row: int


def read_register(sheets: Sequence[Sheet]) -> tuple[list[RegisterRow], list[Problem]]:
    rows: list[RegisterRow] = []
    problems: list[Problem] = []
    for sheet in sheets:
        rows += _read_sheet(sheet, problems)
    if not rows and not any(problem.blocks for problem in problems):
        message = tr("No vessels were found under a header row with the columns 'Vessel' and 'Company'.")
        problems.append(Problem(Code.MISSING_COLUMN, message))
    return rows, problems


def _fields_of(cells: Sequence[Cell]) -> list[str]:
    known = {
        name_key(header): name for name, headers in template("vocabulary")["register"].items() for header in headers
    }
    return [known.get(name_key(text_of(cell).partition("(")[0]), "") for cell in cells]


def _read_sheet(sheet: Sheet, problems: list[Problem]) -> list[RegisterRow]:
    cursor, found = PlainSheet(sheet, problems), []
    for at, cells in enumerate(sheet.rows):
        cursor.row, fields = at, _fields_of(cells)
        try:
            if {"name", "company"} <= set(fields):
                cursor.take_header(cells, fields)
                cursor.note_unread(cells, fields)
            elif cursor.columns and _holds_a_vessel(cursor, cells):
                found.append(RegisterRow(_vessel(cursor), frozenset(cursor.columns), sheet.name, at + 1))
        except Unreadable as fault:
            if not cursor.report(fault):
                break
    if not cursor.columns and any(not is_blank(cell) for cells in sheet.rows for cell in cells):
        message = tr("It has no 'Vessel' and 'Company' header, and is not read.")
        problems.append(Problem(Code.NOT_READ, message, sheet.name))
    return found


def _holds_a_vessel(cursor: PlainSheet, cells: Sequence[Cell]) -> bool:
    cursor.require_width(cells)
    if all(is_blank(cursor.cell(name)) for name in cursor.columns):
        return False
    # A vessel may be called Total, but then it has a company.
    company = text_of(cursor.cell("company"))
    return any(map(str.isalpha, company)) or not is_only_a_total(text_of(cursor.cell("name")))


def _vessel(cursor: PlainSheet) -> Vessel:
    name, company = (text_of(cursor.cell(field, needed=True)) for field in ("name", "company"))
    if not any(map(str.isalnum, company)):
        message = tr("{text} is no company. Write its name on every row.", text=quoted(company))
        raise Unreadable(Code.MISSING_VALUE, message)
    first_day, last_day = cursor.day("active_from"), cursor.day("active_to")
    if (last_day or date.max) < (first_day or date.min):
        raise Unreadable(Code.BAD_DATE, tr("The last active day is before the first."))
    return Vessel(
        name=name,
        company=company,
        licence=text_of(cursor.cell("licence")),
        call_sign=text_of(cursor.cell("call_sign")),
        mmsi=text_of(cursor.cell("mmsi")),
        active_from=first_day,
        active_to=last_day,
    )
