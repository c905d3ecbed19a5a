"""Reads a table's rows as monthly totals."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Part
from hcr_desk.returns.labels import label_of
from hcr_desk.returns.options import Role
from hcr_desk.returns.row_reader import Findings, RowReader
from hcr_desk.returns.scales import Scale
from hcr_desk.returns.tables import Table
from hcr_desk.sheets.dates import is_month_name, read_month
from hcr_desk.sheets.grid import Cell, is_blank, quoted, text_of
from hcr_desk.sheets.numbers import looks_like_number
from hcr_desk.sheets.problems import Code, Problem, Unreadable, row_name
from hcr_desk.sheets.total_labels import is_only_a_total
from hcr_desk.sheets.words import tokens


@dataclass(frozen=True)
class MonthLine:
    entry: Entry
    subject: tuple[str, ...]  # the vessel or processor, where a month has a row for each
    parts: tuple[Part, ...]


_SUBJECTS = (Role.YEAR, Role.VESSEL, Role.PROCESSOR, Role.SPECIES, Role.GRADE)  # where 'Total' may stand by a month


class MonthRows(RowReader):
    def __init__(self, table: Table, scales: dict[int, Scale], findings: Findings, *, add_day_per_trip: bool) -> None:
        super().__init__(table, scales, findings)
        self._add_day_per_trip = add_day_per_trip
        years = re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", table.sheet.name)
        self._year: Cell = years[0] if len(years) == 1 else ""  # for months that have none of their own
        self._last: Month | None = None

    def lines(self) -> Iterator[MonthLine]:
        for _ in self.each_row():
            if looks_like_number(self.cell(Role.YEAR)):
                self._year, self._last = self.cell(Role.YEAR), None
            figures = [self.cells[column.index] for column in (*self.weight_columns, self.by_role[Role.EFFORT])]
            subjects = (text_of(self.cell(role)) for role in _SUBJECTS)
            if (label := self.total_label()) and (any(map(is_only_a_total, subjects)) or not self._names_a_month()):
                self.take_total(label)
            elif all(map(is_blank, figures)) or not (self.has_weight() or self._names_a_month()):
                if self._names_a_month():
                    self.report(
                        Code.NOT_READ, "This month has no figures, so it is not reported. Write 0 and 0 for nil."
                    )
                else:
                    self.pass_over()
            elif is_blank(self.cell(Role.MONTH)) and self.is_bare_total():
                self.take_total("")
            elif line := self._line():
                yield line

    def _month(self) -> Month:
        cell, year = self.filled(self.by_role[Role.MONTH]), self.cell(Role.YEAR)
        order, epoch_1904 = self.findings.conventions.order, self.table.sheet.epoch_1904
        try:
            return read_month(cell, year, order, epoch_1904)
        except Unreadable:
            if not is_blank(year) or not self._year:
                raise
        month = read_month(cell, self._year, order, epoch_1904)
        if self._last and month < self._last:
            raise Unreadable(
                Code.BAD_MONTH, f"{quoted(cell)} follows {self._last.name} but has no year. Write its year."
            )
        return month

    def _names_a_month(self) -> bool:
        try:
            read_month(self.cell(Role.MONTH), "", self.findings.conventions.order, self.table.sheet.epoch_1904)
        except Unreadable as fault:
            parts = tokens(text_of(self.cell(Role.MONTH)).removesuffix(".0"))
            return fault.code is Code.ORDER_NEEDED or (
                len(parts) == 1 and (parts[0].isdecimal() or is_month_name(parts[0]))
            )
        return True

    def _line(self) -> MonthLine | None:
        month = None
        try:
            month = self._last = self._month()
        except Unreadable as fault:
            self.report(fault.code, fault.message, self.by_role[Role.MONTH])
        if month and month.first_day > self.findings.today:
            self.report(Code.FUTURE_DATE, f"{month.name} is in the future.", self.by_role[Role.MONTH])
        catch_kg, graded = self.catch()
        days, trips = self._count(Role.EFFORT), self._count(Role.TRIPS)
        if days is None and catch_kg == 0 and not self.faulty:
            self.report(Code.MISSING_VALUE, "The days are empty. Write 0 if nobody fished.", self.by_role[Role.EFFORT])
        if self._add_day_per_trip and days is not None:
            if trips is None and days:
                self.report(
                    Code.MISSING_VALUE, "There is no trip count to add to the days.", self.by_role.get(Role.TRIPS)
                )
            days += trips or 0
        rate_catch_kg = self._rate_catch(catch_kg) if days else 0.0
        if month is None or self.faulty:
            return None
        if catch_kg and not days:
            self.report(
                Code.NO_EFFORT, "This catch has no days, so it stays out of the catch rate.", self.by_role[Role.EFFORT]
            )
        if not (catch_kg or days or trips):
            self.report(Code.ASSUMED, f"No catch and no days is taken as a nil return: nobody fished in {month.name}.")
        if isinstance(cell := self.cell(Role.MONTH), date) and cell.day not in (1, 15, month.last_day.day):
            message = f"This is read as {month.name}. Excel may have taken the year {cell.day:02} for a day."
            self.report(Code.ASSUMED, message, self.by_role[Role.MONTH])
        sheet, row = self.table.sheet.name, self.row + 1
        entry = Entry(
            month=month,
            nil=not (catch_kg or days or trips),
            trips=None if trips is None else int(trips),
            effort_days=days or 0,
            catch_kg=catch_kg,
            rate_catch_kg=rate_catch_kg,
            sheet=sheet,
            row=row,
        )
        subject = tuple(text_of(self.cell(role)) for role in (Role.VESSEL, Role.PROCESSOR))
        return MonthLine(entry, subject, tuple(Part(sheet, row, grade, kg) for grade, kg in graded))

    def _count(self, role: Role) -> float | None:
        if is_blank(self.cell(role)):
            return None
        try:
            value, suffix = self.number(self.by_role[role])
            if (suffix and label_of(suffix).role is not role) or (role is Role.TRIPS and not value.is_integer()):
                raise Unreadable(Code.BAD_NUMBER, f"{quoted(self.cell(role))} is not a number of {role}.")
        except Unreadable as fault:
            self.report(fault.code, fault.message, self.by_role[role])
            return None
        return value

    def _rate_catch(self, catch_kg: float) -> float:
        column = self.by_role.get(Role.RATE_CATCH)
        if column is None:
            return catch_kg
        part_kg = self.weight(column)
        if part_kg > catch_kg and not math.isclose(part_kg, catch_kg):
            self.report(Code.BAD_NUMBER, f"'{column.name}' is more than the month's whole catch.", column)
        return part_kg


def without_repeats(lines: Sequence[MonthLine]) -> tuple[list[MonthLine], list[Problem]]:
    """A month given twice is refused in both rows, unless they agree: nothing says which is right."""
    groups: dict[tuple[Month, tuple[str, ...]], list[MonthLine]] = {}
    kept, problems = [], []
    named: dict[Month, float] = {}
    for line in lines:
        if any(line.subject):
            named[line.entry.month] = named.get(line.entry.month, 0) + line.entry.catch_kg
    for line in lines:
        entry = line.entry
        if entry.month in named and not any(line.subject):
            is_total = abs(named[entry.month] - entry.catch_kg) <= 0.5
            outcome = "equals their sum, so it is not counted" if is_total else "is added to them"
            message = f"This row names nobody, unlike the month's other rows. It {outcome}."
            problems.append(Problem(Code.ASSUMED, message, entry.sheet, entry.row))
            if is_total:
                continue
        groups.setdefault((entry.month, line.subject), []).append(line)
    for group in groups.values():
        agree = len({(line.entry.catch_kg, line.entry.effort_days) for line in group}) == 1
        kept += group[:1] if agree else []
        for line in group[1:] if agree else group:
            entry, other = line.entry, (group[1] if line is group[0] else group[0]).entry
            message = f"{entry.month.name} is also in {row_name(other.sheet, other.row or 0, entry.sheet)}. Keep one."
            problems.append(Problem(Code.DUPLICATE_ROW, message, entry.sheet, entry.row))
    return kept, problems
