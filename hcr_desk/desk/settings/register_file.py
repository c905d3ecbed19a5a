"""Reads a register of vessels: a row for each vessel, or for each of its owners."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.register import Vessel
from hcr_desk.resources import template
from hcr_desk.sheets.grid import Cell, Sheet, is_blank, quoted, text_of
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.records import Layout, Record, read_table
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
    before = len(problems)
    table = read_table(sheet, [Layout(("name", "company"), _fields_of, _row, skips=_holds_no_vessel)], problems)
    problems += table.unread_columns()
    if (
        not table.headers
        and len(problems) == before
        and any(not is_blank(cell) for cells in sheet.rows for cell in cells)
    ):
        message = tr("It has no 'Vessel' and 'Company' header, and is not read.")
        problems.append(Problem(Code.NOT_READ, message, sheet.name))
    return table.values


def _holds_no_vessel(record: Record) -> bool:
    if all(is_blank(record.cell(name)) for name in record.header.columns):
        return True
    # A vessel may be called Total, but then it has a company.
    return not any(map(str.isalpha, record.text("company"))) and is_only_a_total(record.text("name"))


def _row(record: Record) -> RegisterRow:
    name, company = record.text("name", needed=True), record.text("company", needed=True)
    if not any(map(str.isalnum, company)) or any(_fields_of([company])):
        message = tr("{text} is no company. Write its name on every row.", text=quoted(company))
        raise record.header.fault("company", Code.MISSING_VALUE, message)
    first_day, last_day = record.day("active_from"), record.day("active_to")
    if (last_day or date.max) < (first_day or date.min):
        raise record.header.fault("active_to", Code.BAD_DATE, tr("The last active day is before the first."))
    vessel = Vessel(
        name=name,
        company=company,
        licence=record.text("licence"),
        call_sign=record.text("call_sign"),
        mmsi=record.text("mmsi"),
        active_from=first_day,
        active_to=last_day,
    )
    return RegisterRow(vessel, frozenset(record.header.columns), record.sheet.name, record.row)
