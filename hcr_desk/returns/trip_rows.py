"""Reads a table's rows as trips."""

import math
import re
from collections.abc import Iterator
from datetime import date

from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.trips import IMPOSSIBLE_TRIP_DAYS, days_at_sea
from hcr_desk.returns.labels import grade_named
from hcr_desk.returns.options import Role
from hcr_desk.returns.row_reader import Findings, RowReader
from hcr_desk.returns.scales import Scale
from hcr_desk.returns.tables import Table
from hcr_desk.returns.trip_merging import Identity, Line
from hcr_desk.sheets.dates import is_mangled_grade, is_serial, looks_like_date, read_date
from hcr_desk.sheets.grid import Cell, Fault, is_blank, quoted, text_of
from hcr_desk.sheets.numbers import read_quantity
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.sheets.total_labels import is_only_a_total, names_a_total
from hcr_desk.sheets.words import tokens, words


class TripRows(RowReader):
    def __init__(self, table: Table, scales: dict[int, Scale], findings: Findings) -> None:
        super().__init__(table, scales, findings)
        self._vessel = ""
        self._above: tuple[int, Identity | None] | None = None  # the last trip row, None for one that was refused
        self._filled_down: list[int] = []
        self._days_off: list[tuple[int, float, int]] = []
        self._days_agree = 0

    def lines(self) -> Iterator[Line]:
        for _ in self.each_row():
            if self._is_trip() and (line := self._line()):
                yield line
        self._warn()

    def _is_trip(self) -> bool:
        """Deals with the rows that are no trips: totals, notes, and a vessel's name above its trips."""
        vessel, grade = text_of(self.cell(Role.VESSEL)), text_of(self.cell(Role.GRADE))
        out, back = self.cell(Role.DEPARTURE), self.cell(Role.RETURN)
        label = self.total_label()
        dated = _may_be_date(out) + _may_be_date(back)
        if label and (dated == 2 or (dated and vessel)):
            # The word may be in a remark, or in the name of a vessel.
            sure = is_only_a_total(vessel or label, self._vessel) or any(
                names_a_total(text_of(c)) for c in (grade, out, back)
            )
            if not (sure or (dated == 2 and (names_a_total(vessel) or not vessel) and self._adds_up(label))):
                label = ""
        if not label:
            return dated == 2 or self._is_faulty_trip(vessel, grade, out, back)
        self.take_total(label)
        self._above = None
        return False

    def _adds_up(self, label: str) -> bool:
        """Whether a row that looks like a trip is a total. Its figures may match by chance, so the officer is told."""
        if not self.is_bare_total():
            return False
        several = any(self.findings.subtotals.is_of_several(c.index, value) for c, value in self.stated_totals())
        outcome = "a total of the rows above, and is not counted" if several else "a trip, though it may be a total"
        self.findings.add(self.table.problem(Code.ASSUMED, f"{quoted(label)} is taken as {outcome}.", self.row))
        return several

    def _is_faulty_trip(self, vessel: str, grade: str, out: Cell, back: Cell) -> bool:
        if self.has_weight():
            if vessel or grade or not is_blank(out) or not is_blank(back) or not self.is_bare_total():
                return True
            self.take_total("")
            return False
        texts = [text_of(cell) for cell in self.cells if not is_blank(cell) and not isinstance(cell, Fault)]
        if not texts:
            return False  # a form's empty row, with only its formula
        note = texts[0].endswith(":") or bool(set(tokens(texts[0])[:1]) & words("notes"))
        dated = any(looks_like_date(cell) for cell in (out, back)) or not (is_blank(out) or is_blank(back))
        weighed = any(not is_blank(self.cells[column.index]) for column in self.weight_columns)
        if not note and (dated or (weighed and (vessel or grade)) or grade_named(grade)) and len(texts) > 1:
            return True
        if texts == [vessel] or (texts[0] == vessel and len(texts) <= 3 and not note):
            self._vessel = re.sub(r"(?i)^(vessel|boat|vaartuig|schip|boot) ?: ?", "", vessel)
        self._above = None
        self.pass_over()
        return False

    def _line(self) -> Line | None:
        identity = self._identity()
        self._above = self.row, identity
        catch_kg, graded = self.catch()
        grade = self._grade()
        if identity is None:
            return None
        catch_kg = math.nan if self.faulty else catch_kg
        return Line(identity, self.table.sheet.name, self.row + 1, catch_kg, grade, graded, self.cells)

    def _identity(self) -> Identity | None:
        vessel, reference = text_of(self.cell(Role.VESSEL)), text_of(self.cell(Role.TRIP))
        vessel = "" if vessel.lower() in words("ditto") else vessel
        if self._above and self._above[0] == self.row - 1 and self._continues(vessel, reference, self._above[1]):
            if self._above[1] is None:
                self.report(Code.MISSING_VALUE, "This grade belongs to the trip above, which is not valid.")
            return self._above[1]
        departed = None if self._has_no_effort() else self._date(Role.DEPARTURE)
        returned = self._date(Role.RETURN)
        if not vessel and self._vessel:
            vessel = self._vessel
            self._filled_down += [] if self.faulty else [self.row]
        else:
            try:
                self.filled(self.by_role[Role.VESSEL])
            except Unreadable as fault:
                self.report(fault.code, fault.message, self.by_role[Role.VESSEL])
                vessel = ""
        self._vessel = vessel
        if departed and returned:
            self._check_length(departed, returned)
        if returned and returned > self.findings.today:
            self.report(
                Code.FUTURE_DATE, f"The return on {day_name(returned)} is in the future.", self.by_role[Role.RETURN]
            )
        return None if self.faulty or not returned or not vessel else (vessel, reference, departed, returned)

    def _continues(self, vessel: str, reference: str, above: Identity | None) -> bool:
        """A further grade of the trip above, with the trip's own cells left empty."""
        if is_blank(self.cell(Role.GRADE)):
            return False
        if any(text_of(self.cell(role)).lower() not in ("", *words("ditto")) for role in (Role.DEPARTURE, Role.RETURN)):
            return False
        return above is None or (vessel in ("", above[0]) and reference in ("", above[1]))

    def _has_no_effort(self) -> bool:
        cell = self.cell(Role.DEPARTURE)
        if not isinstance(cell, str) or cell.strip().lower() not in words("no_effort"):
            return False
        self.report(Code.NO_EFFORT, "This landing counts in total catch only.", self.by_role[Role.DEPARTURE])
        return True

    def _date(self, role: Role) -> date | None:
        column = self.by_role[role]
        try:
            return read_date(self.filled(column), self.findings.conventions.order, self.table.sheet.epoch_1904)
        except Unreadable as fault:
            self.report(fault.code, fault.message, column)
            return None

    def _check_length(self, departed: date, returned: date) -> None:
        days = days_at_sea(departed, returned)
        if days < 1:
            message = f"The return on {day_name(returned)} is before the departure on {day_name(departed)}."
            self.report(Code.RETURN_BEFORE_DEPARTURE, message, self.by_role[Role.RETURN])
        elif days > IMPOSSIBLE_TRIP_DAYS:
            message = f"From {day_name(departed)} to {day_name(returned)} is {days:,} days. Check the years."
            self.report(Code.IMPOSSIBLE_LENGTH, message, self.by_role[Role.DEPARTURE])
        elif Role.EFFORT in self.by_role:
            try:
                stated, _ = read_quantity(self.cell(Role.EFFORT), self.findings.conventions.decimal)
            except Unreadable:
                return  # days are always counted from the dates
            if stated == days:
                self._days_agree += 1
            else:
                self._days_off.append((self.row, stated, days))

    def _grade(self) -> str:
        cell = self.cell(Role.GRADE)
        if cell == "":
            return ""
        text = text_of(cell)
        if not grade_named(text) and is_mangled_grade(cell):
            message = (
                f"The grade {quoted(cell)} is a date: Excel has changed it. Retype it in a cell formatted as text."
            )
            self.report(Code.GRADE_IS_DATE, message, self.by_role[Role.GRADE])
        return grade_named(text) or text

    def _warn(self) -> None:
        table, add = self.table, self.findings.add
        if self._filled_down:
            message = f"{counted(len(self._filled_down), 'row')} with no vessel, from here on, took the name above."
            add(table.problem(Code.VESSEL_REPEATED, message, self._filled_down[0], self.by_role[Role.VESSEL]))
        column, off = self.by_role.get(Role.EFFORT), self._days_off
        short = [entry for entry in off if entry[1] == entry[2] - 1]
        if len(short) > max(2, self._days_agree):
            message = (
                f"The stated days leave out the extra day in {len(short):,} rows. Days are counted from the dates."
            )
            add(table.problem(Code.DAYS_DISAGREE, message, column=column))
            off = [entry for entry in off if entry[1] != entry[2] - 1]
        for row, stated, days in off:
            message = f"The row states {counted(stated, 'day')}, but its dates give {days}, which is used."
            add(table.problem(Code.DAYS_DISAGREE, message, row, column))


def _may_be_date(cell: Cell) -> bool:
    if isinstance(cell, str):
        return (cell[:1].isdigit() and cell[-1].isdigit() and len(cell) > 4) or looks_like_date(cell)
    return isinstance(cell, date) or is_serial(cell)
