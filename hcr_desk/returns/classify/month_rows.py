"""Reads a table's rows as monthly totals."""

import math
from collections.abc import Iterator
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.tally import Entry
from hcr_desk.returns.classify.row_reader import RowReader
from hcr_desk.returns.model import Claim, Inquiry, MonthRow, Role, Row, Table
from hcr_desk.returns.model.wording import ROLE_WORDS
from hcr_desk.returns.parse.stage import Parsed
from hcr_desk.returns.vocabulary.labels import grade_named, label_of
from hcr_desk.returns.vocabulary.titles import sections_of
from hcr_desk.sheets.dates import is_month_name, read_month
from hcr_desk.sheets.grid import DASHES, Cell, is_blank, quoted, text_of
from hcr_desk.sheets.numbers import is_value, looks_like_number
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.sheets.total_labels import is_only_a_total, names_a_period, names_a_whole
from hcr_desk.sheets.words import mentions, tokens

_SUBJECTS = (Role.VESSEL, Role.PROCESSOR, Role.SPECIES)


class MonthRows(RowReader):
    def __init__(self, table: Table, parsed: Parsed, inquiry: Inquiry) -> None:
        super().__init__(table, parsed, inquiry)
        self._year: Cell = ""  # for months that have none of their own
        self._last: Month | None = None
        self._headings = {row: section.heading for section in sections_of(table) for row in section.rows}
        self._outer = ""  # the row that heads these months in a pivot table
        worded = (c for c in table.columns(None, Role.IGNORE) if not any(map(is_value, table.values(c))))
        self._subjects = [
            *table.columns(*_SUBJECTS),
            *(c for c in worded if not mentions(c.name, "remarks", "queries")),
        ]

    def rows(self) -> Iterator[Row]:
        for _ in self.each_row():
            if looks_like_number(self.cell(Role.YEAR)) and self.cell(Role.YEAR) != self._year:
                self._year, self._last = self.cell(Role.YEAR), None
            figures = [self.cells[column.index] for column in (*self.weight_columns, self.by_role[Role.EFFORT])]
            has_month = self._names_a_month() or self._continues()
            label = self.total_label()
            if label and (not has_month or is_only_a_total(text_of(self.cell(Role.YEAR)))):
                yield Row(self.table, self.row, math.nan, claim=Claim.TOTAL, label=label)
            elif all(is_blank(c) or c in DASHES for c in figures) or not (self.has_weight() or has_month):
                self._note_an_empty_row()
            else:
                yield self._month_row(has_month=has_month)

    def _note_an_empty_row(self) -> None:
        if self._names_a_month():
            self._last = self._month_or_none() or self._last
            message = tr("This month has no figures, so it is not reported. Write 0 and 0 for nil.")
            self.inquiry.warn(self.table.problem(Code.NOT_READ, message, self.row))
        else:
            self.pass_over()

    def _own_subject(self) -> list[str]:
        return [text_of(self.cells[column.index]) for column in self._subjects]

    def _continues(self) -> bool:
        """A further vessel, area or grade of the month above."""
        names = [name for name in (*self._own_subject(), text_of(self.cell(Role.GRADE))) if name]
        is_sum = any(is_only_a_total(name) or names_a_whole(name) or names_a_period(name) for name in names)
        return bool(self._last and is_blank(self.cell(Role.MONTH)) and names and not is_sum)

    def _month_or_none(self) -> Month | None:
        try:
            return self._month()
        except Unreadable:
            return None

    def _month_row(self, *, has_month: bool) -> Row:
        name = text_of(self.cell(Role.MONTH))
        is_outline = self._outer or self._last is None  # else such rows are the parts of the month above
        if is_outline and not has_month and any(map(str.isalpha, name)) and not names_a_period(name):
            self._outer = name
        catch_kg, graded = self.catch()
        entry = self._entry(catch_kg)
        grade = text_of(self.cell(Role.GRADE))
        label = next((n for n in (*self._own_subject(), grade) if is_only_a_total(n) or names_a_whole(n)), "")
        claim = Claim.LOOSE if not has_month else Claim.EITHER if label else Claim.LANDING
        fields = self.table, self.row, catch_kg, self.problems, grade_named(grade) or grade, graded, claim, label
        if entry is None:
            return Row(*fields, heading=self._outer)
        names = (*self._own_subject(), self.table.sheet.name, self._headings.get(self.row, ""), self._outer)
        return MonthRow(*fields, heading=self._outer, entry=entry, subject=tuple(filter(None, names)))

    def _month(self) -> Month:
        if self._last and self._continues():
            return self._last
        cell, year = self.filled(self.by_role[Role.MONTH]), self.cell(Role.YEAR)
        order, epoch_1904 = self.conventions.order, self.table.sheet.epoch_1904
        try:
            return read_month(cell, year, order, epoch_1904)
        except Unreadable:
            if not is_blank(year) or not self._year:
                raise
        month = read_month(cell, self._year, order, epoch_1904)
        if self._last and month < self._last and not any(self._own_subject()):
            message = tr(
                "{text} follows {month} but has no year. Write its year.", text=quoted(cell), month=self._last.name
            )
            raise Unreadable(Code.BAD_MONTH, message)
        return month

    def _names_a_month(self) -> bool:
        try:
            read_month(self.cell(Role.MONTH), "", self.conventions.order, self.table.sheet.epoch_1904)
        except Unreadable as fault:
            parts = tokens(text_of(self.cell(Role.MONTH)).removesuffix(".0"))
            return fault.code is Code.ORDER_NEEDED or (
                len(parts) == 1 and ((parts[0].isdecimal() and len(parts[0]) <= 2) or is_month_name(parts[0]))
            )
        return True

    def _entry(self, catch_kg: float) -> Entry | None:
        month = None
        try:
            month = self._last = self._month()
        except Unreadable as fault:
            self.report(fault.code, fault.message, self.by_role[Role.MONTH])
        if month and month.first_day > self.today:
            self.report(Code.FUTURE_DATE, tr("{month} is in the future.", month=month.name), self.by_role[Role.MONTH])
        days, trips = self._days_and_trips(catch_kg)
        rate_catch_kg = self._rate_catch(catch_kg) if days else 0.0
        if month is None or self.faulty:
            return None
        self._warn_of_assumptions(month, catch_kg, days, trips)
        return Entry(
            month=month,
            nil=not (catch_kg or days or trips),
            trips=None if trips is None else int(trips),
            effort_days=days or 0,
            catch_kg=catch_kg,
            rate_catch_kg=rate_catch_kg,
            sheet=self.table.sheet.name,
            row=self.row + 1,
        )

    def _days_and_trips(self, catch_kg: float) -> tuple[float | None, float | None]:
        days, trips = self._count(Role.EFFORT), self._count(Role.TRIPS)
        if days is None and catch_kg == 0 and not self.faulty:
            message = tr("The days are empty. Write 0 if nobody fished.")
            self.report(Code.MISSING_VALUE, message, self.by_role[Role.EFFORT])
        if self.adds_a_day and days is not None:
            if trips is None and days:
                message = tr("There is no trip count to add to the days.")
                self.report(Code.MISSING_VALUE, message, self.by_role.get(Role.TRIPS))
            days += trips or 0
        return days, trips

    def _warn_of_assumptions(self, month: Month, catch_kg: float, days: float | None, trips: float | None) -> None:
        if catch_kg and not days and is_blank(self.cell(Role.GRADE)):
            message = tr("This catch has no days, so it stays out of the catch rate.")
            self.report(Code.NO_EFFORT, message, self.by_role[Role.EFFORT])
        if not (catch_kg or days or trips):
            message = tr("No catch and no days is taken as a nil return: nobody fished in {month}.", month=month.name)
            self.report(Code.ASSUMED, message)
        if isinstance(cell := self.cell(Role.MONTH), date) and cell.day not in (1, 15, month.last_day.day):
            message = tr(
                "This is read as {month}. Excel may have taken the year {day:02} for a day.",
                month=month.name,
                day=cell.day,
            )
            self.report(Code.ASSUMED, message, self.by_role[Role.MONTH])

    def _count(self, role: Role) -> float | None:
        if is_blank(self.cell(role)):
            return None
        try:
            value, suffix = self.number(self.by_role[role])
            if (suffix and label_of(suffix).role is not role) or (role is Role.TRIPS and not value.is_integer()):
                message = tr("{text} is not a number of {field}.", text=quoted(self.cell(role)), field=ROLE_WORDS[role])
                raise Unreadable(Code.BAD_NUMBER, message)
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
            message = tr("'{column}' is more than the month's whole catch.", column=column.shown)
            self.report(Code.BAD_NUMBER, message, column)
        return part_kg
