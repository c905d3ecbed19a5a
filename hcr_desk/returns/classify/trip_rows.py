"""Reads a table's rows as trips."""

import math
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from operator import itemgetter

from assessment_core.language import tr
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.trips import IMPOSSIBLE_TRIP_DAYS, days_at_sea
from hcr_desk.returns.classify.row_reader import RowReader, is_nothing
from hcr_desk.returns.model import Claim, Inquiry, Role, Row, State, Table, TripKey, TripRow
from hcr_desk.returns.parse.stage import Parsed
from hcr_desk.returns.vocabulary.labels import grade_named, label_of
from hcr_desk.returns.vocabulary.row_words import is_a_sum
from hcr_desk.returns.vocabulary.titles import is_note, labelled_cells
from hcr_desk.sheets.dates import is_mangled_grade, is_serial, looks_like_date, read_date
from hcr_desk.sheets.grid import DASHES, Cell, Fault, is_blank, quoted, text_of
from hcr_desk.sheets.numbers import LARGEST
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.total_labels import is_only_a_total, names_a_total, names_a_whole
from hcr_desk.sheets.words import mentions, words


class TripRows(RowReader):
    def __init__(self, table: Table, parsed: Parsed, inquiry: Inquiry) -> None:
        super().__init__(table, parsed, inquiry)
        if Role.DAY in self.by_role:
            self.by_role[Role.DEPARTURE] = self.by_role[Role.RETURN] = self.by_role[Role.DAY]
        self._vessel = ""
        self._above: Row | None = None  # the last row, if it was a trip's, valid or not
        self._names: dict[Cell, str] = {}
        self._plain_vessels: dict[Cell, str] = {}
        self._dates: dict[Cell, date] = {}

    def rows(self) -> Iterator[Row]:
        quick_row = self._quick_reader()
        for _ in self.each_row():
            if quick_row and (row := quick_row()):
                yield row
                continue
            vessel, out, back = self._name(Role.VESSEL), self.cell(Role.DEPARTURE), self.cell(Role.RETURN)
            is_dated = _may_be_date(out) or _may_be_date(back)
            if not is_dated and not self.has_weight() and self._is_note(vessel):
                self._above = None
                continue
            claim, label = self._claim(vessel, is_dated=is_dated)
            if claim is Claim.TOTAL:
                self._above = None
                yield Row(self.table, self.row, math.nan, claim=claim, label=label)
            elif is_dated and not self.has_weight() and self._is_dated_note():
                self._above = None
                self.pass_over()
            else:
                yield self._trip_row(vessel, claim, label)

    def _quick_reader(self) -> Callable[[], TripRow | None] | None:
        """For a long plain table: takes a row whose vessel and dates have passed before, and leaves any other."""
        roles = (Role.VESSEL, Role.DEPARTURE, Role.RETURN, Role.CATCH)
        if not set(roles) <= self.table.header.roles <= {*roles, Role.EFFORT, Role.TRIPS, Role.IGNORE, Role.PROCESSOR}:
            return None
        cells_of, scale = (
            itemgetter(*(self.by_role[role].index for role in roles)),
            self.scales[self.by_role[Role.CATCH].index],
        )

        def read() -> TripRow | None:
            name, out, back, weight = cells_of(self.cells)
            vessel, departed, returned = self._plain_vessels.get(name), self._dates.get(out), self._dates.get(back)
            if not (vessel and departed and returned and type(weight) is float and 0 < weight < LARGEST):
                return None
            if not 0 < days_at_sea(departed, returned) <= IMPOSSIBLE_TRIP_DAYS or returned > self.today:
                return None
            key = TripKey(vessel, "", departed, returned)
            row = TripRow(self.table, self.row, scale.kg(weight, "", "", ""), key=key)
            self._vessel, self._above = vessel, row
            return row

        return read if scale.unit and not scale.shown else None

    def _name(self, role: Role) -> str:
        cell = self.cell(role)
        if cell not in self._names:
            self._names[cell] = text_of(cell)
        return self._names[cell]

    def _claim(self, vessel: str, *, is_dated: bool) -> tuple[Claim, str]:
        """Only the cells that identify a trip can call it a total: 'Average' under Quality does not."""
        part = self._name(Role.GRADE) or self._name(Role.SPECIES)
        if is_dated and vessel and not (is_a_sum(vessel) or names_a_total(part)):
            dates = (self.cell(Role.DEPARTURE), self.cell(Role.RETURN))
            label = next((cell for cell in dates if type(cell) is str and names_a_total(cell)), "")
            return Claim.TOTAL if label else Claim.LANDING, label
        if is_only_a_total(vessel, self._vessel):
            return Claim.TOTAL, vessel
        is_part = bool(part) and self._continues(vessel)
        if names_a_total(part) and (is_dated or is_part):
            return Claim.EITHER, part
        if is_part and not names_a_total(self._name(Role.TRIP)):
            return Claim.LANDING, ""
        return self._claim_by_any_cell(vessel, is_dated=is_dated)

    def _claim_by_any_cell(self, vessel: str, *, is_dated: bool) -> tuple[Claim, str]:
        label = self.total_label() or (vessel if names_a_whole(vessel) else "")
        if is_dated:
            return Claim.EITHER if label else Claim.LANDING, label
        is_remark = bool(vessel) and label != vessel and not mentions(label, "totals")
        return (Claim.TOTAL, label) if label and not is_remark else (Claim.LOOSE, "")

    def _texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells if not is_blank(cell) and not isinstance(cell, Fault)]

    def _is_dated_note(self) -> bool:
        """Such as 'Date:' and the day of signing."""
        texts = self._texts()
        return len(texts) == 1 or texts[0].endswith(":") or is_note(texts[0])

    def _is_note(self, vessel: str) -> bool:
        """Whether a row with no date and no weight is only words. A vessel's name alone heads the trips below it."""
        texts = self._texts()
        if not texts:
            return True  # a form's empty row, with only its formula
        is_said = texts[0].endswith(":") or is_note(texts[0]) or bool(self.total_label())
        weights = [self.cells[column.index] for column in self.weight_columns]
        is_idle = any(map(is_nothing, weights)) and not any(map(str.isdigit, "".join(texts[1:])))
        if is_idle and self._name(Role.GRADE) and self._continues(vessel):
            return False
        if not (is_said or is_idle):
            if self._is_a_faulty_trip(vessel, texts, weights):
                return False
            self._vessel = vessel if texts[0] == vessel and len(texts) <= 3 else self._vessel
        labels = labelled_cells(self.cells, self.row)
        self._vessel = next((text_of(pair.value) for pair in labels if pair.role is Role.VESSEL), self._vessel)
        self.pass_over()
        return True

    def _is_a_faulty_trip(self, vessel: str, texts: list[str], weights: list[Cell]) -> bool:
        grade = self._name(Role.GRADE)
        is_dated = not (is_blank(self.cell(Role.DEPARTURE)) or is_blank(self.cell(Role.RETURN))) and len(texts) > 2
        is_weighed = not all(map(is_blank, weights)) and bool(vessel or grade)
        return len(texts) > 1 and (is_dated or is_weighed or bool(grade_named(grade)))

    def _trip_row(self, vessel: str, claim: Claim, label: str) -> Row:
        if waiting := self._still_at_sea(vessel):
            self._vessel, self._above = vessel or self._vessel, None
            self.inquiry.warn(waiting)
            return Row(self.table, self.row, 0.0, state=State.ASIDE)
        key = self._key(vessel, is_landing=claim is Claim.LANDING)
        catch_kg, graded = self.catch()
        grade = self._grade()
        catch = self.by_role.get(Role.CATCH)
        if catch and not catch_kg and not grade and self.cells[catch.index] in DASHES:
            self.report(Code.ASSUMED, tr("The dash is taken as no catch. The trip's days count."), catch)
        fields = self.table, self.row, math.nan if self.faulty else catch_kg, self.problems, grade, graded, claim, label
        row = TripRow(*fields, key=key) if key else Row(*fields)
        if key and vessel and claim is Claim.LANDING:
            self._plain_vessels[self.cell(Role.VESSEL)] = vessel
        self._above = None if claim is Claim.LOOSE else row
        return row

    @property
    def _key_above(self) -> TripKey | None:
        return self._above.key if isinstance(self._above, TripRow) else None

    def _still_at_sea(self, vessel: str) -> Problem | None:
        """A trip that has left, with no return and no catch yet."""
        back = self.cell(Role.RETURN)
        has_returned = type(back) is date and back <= self.today
        if has_returned or not _may_be_date(self.cell(Role.DEPARTURE)) or Role.RETURN not in self.by_role:
            return None
        for cell in (self.cells[column.index] for column in self.weight_columns):
            if isinstance(cell, Fault) or any(digit in text_of(cell) for digit in "123456789"):
                return None
        try:
            departed = self._read_date(Role.DEPARTURE)
            if any(map(str.isdigit, text_of(back))) and self._read_date(Role.RETURN) <= self.today:
                return None
        except Unreadable:
            return None
        message = tr(
            "{vessel} left on {day} and has no return or catch yet. The trip counts once it is reported as landed.",
            vessel=vessel or self._vessel,
            day=day_name(departed),
        )
        return self.table.problem(Code.AT_SEA, message, self.row, self.by_role[Role.RETURN])

    def _key(self, vessel: str, *, is_landing: bool) -> TripKey | None:
        """The trip that the row belongs to; None after a fault, which is reported."""
        if (self._name(Role.GRADE) or self._name(Role.SPECIES)) and self._continues(vessel):
            if self._key_above is None:
                self.report(Code.MISSING_VALUE, tr("This grade belongs to the trip above, which is not valid."))
            return self._key_above
        departed, returned = self._dates_of_trip()
        vessel = self._checked_vessel(vessel)
        if is_landing or not names_a_total(vessel):
            self._vessel = vessel
        if departed and returned:
            self._check_length(departed, returned)
        if returned and returned > self.today:
            message = tr("The return on {day} is in the future.", day=day_name(returned))
            self.report(Code.FUTURE_DATE, message, self.by_role.get(Role.RETURN))
        if self.faulty or not returned or not vessel:
            return None
        return TripKey(vessel, self._name(Role.TRIP), departed, returned)

    def _checked_vessel(self, vessel: str) -> str:
        """The name as written, or else the one above; '' after a fault."""
        column = self.by_role[Role.VESSEL]
        if not vessel and self._vessel:
            if not self.faulty:
                self.report(Code.VESSEL_REPEATED, tr("The row has no vessel, and took the name above."), column)
            return self._vessel
        try:
            self.filled(column)
        except Unreadable as fault:
            self.report(fault.code, fault.message, column)
            return ""
        return vessel

    def _continues(self, vessel: str) -> bool:
        """A further grade or species of the trip above, with the trip's own cells left empty."""
        above = self._above
        if not above or above.index != self.row - 1:
            return False
        if not (is_blank(self.cell(Role.DEPARTURE)) and is_blank(self.cell(Role.RETURN))):
            return False
        known = self._key_above
        return known is None or (vessel in ("", known.vessel) and self._name(Role.TRIP) in ("", known.number))

    def _dates_of_trip(self) -> tuple[date | None, date | None]:
        if self.table.counts_stated_days:
            return self._dates_from_days()
        cell = self.cell(Role.DEPARTURE)
        if type(cell) is str and cell.strip().lower() in words("no_effort"):
            self.report(Code.NO_EFFORT, tr("This landing counts in total catch only."), self.by_role[Role.DEPARTURE])
            return None, self._date(Role.RETURN)
        departed = self._date(Role.DEPARTURE)
        return departed, departed if Role.DAY in self.by_role else self._date(Role.RETURN)

    def _dates_from_days(self) -> tuple[date | None, date | None]:
        role, column = Role.RETURN if Role.RETURN in self.by_role else Role.DEPARTURE, self.by_role[Role.EFFORT]
        given, above = self._date(role), self._key_above
        is_further_row = above and above.vessel == self._name(Role.VESSEL) and is_blank(self.cell(Role.EFFORT))
        if above and is_further_row and given == (above.returned if role is Role.RETURN else above.departed):
            return above.dates
        try:
            days, suffix = self.number(column)
            days += self.adds_a_day
            if (
                days % 1
                or not 1 <= days <= IMPOSSIBLE_TRIP_DAYS
                or (suffix and label_of(suffix).role is not Role.EFFORT)
            ):
                message = tr("{text} is not a trip's whole days at sea.", text=quoted(self.cell(Role.EFFORT)))
                raise Unreadable(Code.BAD_NUMBER, message)
        except Unreadable as fault:
            self.report(fault.code, fault.message, column)
            return None, None
        if given is None:
            return None, None
        span = timedelta(days - 1)
        return (given - span, given) if role is Role.RETURN else (given, given + span)

    def _read_date(self, role: Role) -> date:
        cell = self.cell(role)
        if cell not in self._dates:
            order, epoch_1904 = self.conventions.order, self.table.sheet.epoch_1904
            self._dates[cell] = read_date(self.filled(self.by_role[role]), order, epoch_1904)
        return self._dates[cell]

    def _date(self, role: Role) -> date | None:
        try:
            return self._read_date(role)
        except Unreadable as fault:
            self.report(fault.code, fault.message, self.by_role[role])
            return None

    def _check_length(self, departed: date, returned: date) -> None:
        days = days_at_sea(departed, returned)
        if days < 1:
            message = tr(
                "The return on {returned} is before the departure on {departed}.",
                returned=day_name(returned),
                departed=day_name(departed),
            )
            self.report(Code.RETURN_BEFORE_DEPARTURE, message, self.by_role[Role.RETURN])
        elif days > IMPOSSIBLE_TRIP_DAYS:
            message = tr(
                "From {departed} to {returned} is {days:,} days. Check the years.",
                departed=day_name(departed),
                returned=day_name(returned),
                days=days,
            )
            self.report(Code.IMPOSSIBLE_LENGTH, message, self.by_role[Role.DEPARTURE])

    def _grade(self) -> str:
        cell, text = self.cell(Role.GRADE), self._name(Role.GRADE)
        if not text:
            return ""
        if not grade_named(text) and is_mangled_grade(cell):
            message = tr(
                "The grade {text} is a date: Excel has changed it. Retype it in a cell formatted as text.",
                text=quoted(cell),
            )
            self.report(Code.GRADE_IS_DATE, message, self.by_role[Role.GRADE])
        return grade_named(text) or text


def _may_be_date(cell: Cell) -> bool:
    if isinstance(cell, str):
        return (cell[:1].isdigit() and cell[-1].isdigit() and len(cell) > 4) or looks_like_date(cell)
    return isinstance(cell, date) or is_serial(cell)
