"""Reads a table of catch and indices, by year or by month, in whatever units it has."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from hcr_desk.fishery.months import LAST_YEAR, Month
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.weights import KG_PER_UNIT
from hcr_desk.returns.labels import label_of, units_in
from hcr_desk.returns.options import Role
from hcr_desk.sheets.grid import Cell, Sheet, is_blank, text_of
from hcr_desk.sheets.numbers import looks_like_number
from hcr_desk.sheets.plain_sheet import PlainSheet
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.words import tokens, words

_INDEX = "index "  # begins an index's field; its header follows
_BY_ROLE = {
    Role.YEAR: "year",
    Role.MONTH: "month",
    Role.CATCH: "catch",
    Role.RATE_CATCH: "rate_catch",
    Role.EFFORT: "effort",
}
_EARLIEST_YEAR = 1800
_WANTED = "year or month, catch, and an index (cpue, index or survey) or effort"


@dataclass(frozen=True, order=True)
class SeriesRow:
    period: str
    row: int
    catch: float
    indices: dict[str, float | None] = field(compare=False)


@dataclass(frozen=True)
class SeriesTable:
    rows: Sequence[SeriesRow] = ()
    catch_unit: str = ""
    notes: tuple[str, ...] = ()


def read_series(sheets: Sequence[Sheet]) -> tuple[SeriesTable, list[Problem]]:
    problems: list[Problem] = []
    readers = [_Sheet(sheet, problems) for sheet in sheets]
    found = [(reader, rows) for reader in readers if (rows := reader.rows())]
    if len(found) > 1:
        message = f"Sheet '{found[0][0].sheet.name}' holds such a table too. Keep one."
        problems.append(Problem(Code.AMBIGUOUS_COLUMN, message, found[1][0].sheet.name))
    elif not found and not problems:
        problems.append(Problem(Code.MISSING_COLUMN, f"No table has figures under the headers {_WANTED}."))
    if problems:
        return SeriesTable(), problems
    ((reader, rows),) = found
    unread = [f"the column '{header}'" for header in reader.unread]
    unread += [f"sheet '{other.sheet.name}'" for other in readers if other is not reader and other.has_figures]
    unread += ["the figures above the header"] if reader.has_figures else []
    units, notes = units_in(reader.columns["catch"][1]), [f"Not read: {listed(unread)}."] if unread else []
    index = next((header for name, (_, header) in reader.columns.items() if name.startswith(_INDEX)), "")
    if len(units) == len(rate_units := units_in(index)) == 1 and units != rate_units:
        factor = KG_PER_UNIT[min(units)] / KG_PER_UNIT[min(rate_units)]
        notes += (
            f"The catch is in {min(units)} but '{index}' is in {min(rate_units)}, so multiply every effort here by "
            f"{factor:,.4g} to get the table's unit of effort. Better, give both in one unit.",
        )
    return SeriesTable(rows, str(units.pop()) if len(units) == 1 else "", tuple(notes)), problems


def _field(header: str) -> str:
    said, role = set(tokens(header)), label_of(header).role
    if said & words("spreads"):
        return ""
    if role is not Role.RATE_CATCH and (
        said & words("indices") or {"catch", "rate"} <= said or {"catch", "per"} <= said
    ):
        return _INDEX + header
    if role in _BY_ROLE:
        return _BY_ROLE[role]
    return "effort" if "effort" in said else "catch" if said & words("catches") else ""


class _Sheet(PlainSheet):
    has_figures = False  # outside the table
    unread: Sequence[str] = ()

    def rows(self) -> list[SeriesRow]:
        rows, before = [], len(self.problems)
        for self.row, cells in enumerate(self.sheet.rows):  # noqa: B020
            self.column = 0
            try:
                if not self.holds_data(cells):
                    self._look_for_header(cells)
                elif not self.columns:
                    self.has_figures |= sum(map(looks_like_number, cells)) > 1
                elif self.counts(cells):
                    rows.append(self._row())
            except Unreadable as fault:
                if not self.report(fault):
                    return []
        rows.sort()
        if len(self.problems) == before:
            self._require_unbroken(rows)
        return rows

    def _look_for_header(self, cells: Sequence[Cell]) -> None:
        fields = [_field(text_of(cell)) for cell in cells]
        indexed = any(name.startswith(_INDEX) for name in fields)
        if not ({"year", "month"} & {*fields} and "catch" in fields and (indexed or "effort" in fields)):
            return
        fields = ["" if indexed and name in ("effort", "rate_catch") else name for name in fields]
        earlier = [header for _, header in self.columns.values()]
        self.take_header(cells, fields)
        if earlier and earlier != [header for _, header in self.columns.values()]:
            raise Unreadable(Code.AMBIGUOUS_COLUMN, "A second table with other headers begins here. Keep one.")
        self.unread = [
            text_of(cell) for cell, name in zip(cells, fields, strict=True) if not name and not is_blank(cell)
        ]

    def _row(self) -> SeriesRow:
        period, catch = self.month() if "month" in self.columns else self._year(), self.number("catch", needed=True)
        assert catch is not None
        indices = {name.removeprefix(_INDEX): self._known(name) for name in self.columns if name.startswith(_INDEX)}
        if not indices:
            taken, effort = self._known("rate_catch") if "rate_catch" in self.columns else catch, self._known("effort")
            indices = {"catch rate": taken / effort if taken and effort else None}
        for name, value in indices.items():
            if value == 0 and catch:
                self.column = self.columns[_INDEX + name][0]
                raise Unreadable(
                    Code.BAD_NUMBER, "An index of 0 cannot go with a catch. Leave it empty if it is unknown."
                )
        return SeriesRow(period, self.row, catch, {name: value or None for name, value in indices.items()})

    def _known(self, name: str) -> float | None:
        return None if text_of(self.cell(name)).lower() in words("gaps") else self.number(name)

    def _year(self) -> str:
        year = int(self.number("year", needed=True, whole=True) or 0)
        if not _EARLIEST_YEAR <= year <= LAST_YEAR:
            raise Unreadable(Code.BAD_MONTH, f"{year} is not a year.")
        return str(year)

    def _require_unbroken(self, rows: Sequence[SeriesRow]) -> None:
        for one, other in pairwise(rows):
            due = str(Month.parse(one.period) + 1 if "month" in self.columns else int(one.period) + 1)
            self.row, self.column = other.row, self.columns.get("month", self.columns.get("year", (0, "")))[0]
            if other.period == one.period:
                self.report(Unreadable(Code.DUPLICATE_ROW, f"{one.period} is in row {one.row + 1} too."))
            elif other.period != due:
                self.report(Unreadable(Code.MISSING_VALUE, f"{due} is missing. Give a catch of 0 if nobody fished."))
