"""Reads a table's rows as monthly totals."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Part
from hcr_desk.returns.dates import read_month
from hcr_desk.returns.grid import Cell, is_blank, quoted, text_of
from hcr_desk.returns.labels import label_of
from hcr_desk.returns.numbers import looks_like_number
from hcr_desk.returns.options import Role
from hcr_desk.returns.problems import Code, Problem, Unreadable, row_name
from hcr_desk.returns.rows import Findings, RowReader
from hcr_desk.returns.scales import Scale
from hcr_desk.returns.tables import Table


@dataclass(frozen=True)
class MonthLine:
    entry: Entry
    subject: tuple[str, ...]  # the vessel or processor, where a month has a row for each
    parts: tuple[Part, ...]


class MonthRows(RowReader):
    def __init__(self, table: Table, scales: dict[int, Scale], findings: Findings, *, add_day_per_trip: bool) -> None:
        super().__init__(table, scales, findings)
        self._add_day_per_trip = add_day_per_trip
        self._year: Cell = ""

    def lines(self) -> Iterator[MonthLine]:
        for _ in self.each_row():
            figures = [self.cells[column.index] for column in (*self.weight_columns, self.by_role[Role.EFFORT])]
            if (label := self.total_label()) and not self._names_a_month():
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
        if not is_blank(self.cell(Role.YEAR)):
            self._year = self.cell(Role.YEAR)
        cell = self.filled(self.by_role[Role.MONTH])
        return read_month(cell, self._year, self.findings.conventions.order, self.table.sheet.epoch_1904)

    def _names_a_month(self) -> bool:
        year = self._year
        try:
            self._month()
        except Unreadable as fault:
            if not looks_like_number(self._year):
                self._year = year
            return fault.code is Code.ORDER_NEEDED
        return True

    def _line(self) -> MonthLine | None:
        month = None
        try:
            month = self._month()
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
    for line in lines:
        groups.setdefault((line.entry.month, line.subject), []).append(line)
    kept, problems = [], []
    for group in groups.values():
        agree = len({(line.entry.catch_kg, line.entry.effort_days) for line in group}) == 1
        kept += group[:1] if agree else []
        for line in group[1:] if agree else group:
            entry, other = line.entry, (group[1] if line is group[0] else group[0]).entry
            message = f"{entry.month.name} is also in {row_name(other.sheet, other.row or 0, entry.sheet)}. Keep one."
            problems.append(Problem(Code.DUPLICATE_ROW, message, entry.sheet, entry.row))
    return kept, problems
