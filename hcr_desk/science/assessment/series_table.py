"""Reads a table of catch and indices, by year or by month, in whatever units it has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import log
from statistics import median
from types import MappingProxyType

from assessment_core.language import tr
from hcr_desk.fishery.months import LAST_YEAR, Month
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.weights import KG_PER_UNIT
from hcr_desk.returns.model.columns import header_key
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.vocabulary.labels import label_of, units_in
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
_ERROR = "error "  # likewise, for the standard errors of the index to its left
FIELDS = ("year", "month", "catch", "effort", "index", "error", "ignore")
_USUAL_ERROR = 0.15  # on the log scale
_EARLIEST_YEAR = 1800
RATE_INDEX = "catch rate"  # names an index that has no header. It is a key in a saved run, so it stays English


@dataclass(frozen=True, order=True)
class SeriesRow:
    period: str
    row: int
    catch: float | None
    indices: dict[str, float | None] = field(compare=False)
    errors: dict[str, float | None] = field(compare=False)


@dataclass(frozen=True)
class SeriesTable:
    rows: Sequence[SeriesRow] = ()
    catch_unit: str = ""
    notes: tuple[str, ...] = ()
    errors: dict[str, tuple[float | None, ...]] = field(default_factory=dict)  # by index, on the log scale


def read_series(sheets: Sequence[Sheet], columns: Mapping[str, str] | None = None) -> tuple[SeriesTable, list[Problem]]:
    """`columns` gives one of FIELDS by header."""
    problems: list[Problem] = []
    readers = [_Sheet(sheet, problems) for sheet in sheets]
    for reader in readers:
        reader.chosen = {header_key(header): name for header, name in (columns or {}).items()}
    found = [(reader, rows) for reader in readers if (rows := reader.rows())]
    if len(found) > 1:
        message = tr("Sheet '{sheet}' holds such a table too. Keep one.", sheet=found[0][0].sheet.name)
        problems.append(Problem(Code.AMBIGUOUS_COLUMN, message, found[1][0].sheet.name))
    elif not found and not problems:
        message = tr(
            "No table has figures under the headers year or month, catch, and an index (cpue, index or survey) "
            "or effort. Match the columns."
        )
        problems.append(Problem(Code.MISSING_COLUMN, message))
    if problems:
        return SeriesTable(), problems
    ((reader, rows),) = found
    unread = [tr("the column '{header}'", header=header) for header in reader.unread]
    unread += [
        tr("sheet '{sheet}'", sheet=other.sheet.name) for other in readers if other is not reader and other.has_figures
    ]
    unread += [tr("the figures above the header")] if reader.has_figures else []
    units, notes = (
        units_in(reader.columns["catch"][1]),
        [tr("Not read: {parts}.", parts=listed(unread))] if unread else [],
    )
    index = next((header for name, (_, header) in reader.columns.items() if name.startswith(_INDEX)), "")
    if len(units) == len(rate_units := units_in(index)) == 1 and units != rate_units:
        factor = KG_PER_UNIT[min(units)] / KG_PER_UNIT[min(rate_units)]
        notes += (
            tr(
                "The catch is in {catch_unit} but '{index}' is in {rate_unit}, so multiply every effort here "
                "by {factor:,.4g} to get the table's unit of effort. Better, give both in one unit.",
                catch_unit=min(units),
                index=index,
                rate_unit=min(rate_units),
                factor=factor,
            ),
        )
    last = max((at for at, row in enumerate(rows) if row.catch is not None), default=0)
    if last + 1 < len(rows):
        notes.append(
            tr("No catch is given after {period}, so that period's is assumed from then on.", period=rows[last].period)
        )
        rows[last + 1 :] = [replace(row, catch=rows[last].catch) for row in rows[last + 1 :]]
    errors = {name: _log_errors(name, rows, notes) for name in rows[0].errors}
    return SeriesTable(rows, str(units.pop()) if len(units) == 1 else "", tuple(notes), errors), problems


def _log_errors(name: str, rows: Sequence[SeriesRow], notes: list[str]) -> tuple[float | None, ...]:
    """Some tables give the error in the index's own unit, and some as a share. The likelier reading is taken."""
    pairs = [(row.errors[name], row.indices[name]) for row in rows]
    given = [(error, index) for error, index in pairs if error and index]
    as_is, as_share = (median(own or [1]) for own in ([e for e, _ in given], [e / index for e, index in given]))
    is_in_its_unit = abs(log(as_share / _USUAL_ERROR)) < abs(log(as_is / _USUAL_ERROR))
    notes.append(
        tr("The errors of '{index}' are read in its own unit.", index=name)
        if is_in_its_unit
        else tr("The errors of '{index}' are read as shares of it.", index=name)
    )
    return tuple(
        (error / index if is_in_its_unit else error) if error is not None and index else None for error, index in pairs
    )


def _field(header: str, chosen: Mapping[str, str]) -> str:
    said, role = set(tokens(header)), label_of(header).role
    if name := chosen.get(header_key(header)):
        return {"index": _INDEX + header, "error": _ERROR, "ignore": ""}.get(name, name)
    if said & words("spreads"):
        return _ERROR if said & {"se", "cv"} else ""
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
    chosen: Mapping[str, str] = MappingProxyType({})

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
        fields = [_field(text_of(cell), self.chosen) for cell in cells]
        indexed = any(name.startswith(_INDEX) for name in fields)
        if not ({"year", "month"} & {*fields} and "catch" in fields and (indexed or "effort" in fields)):
            return
        fields = ["" if indexed and name in ("effort", "rate_catch") else name for name in fields]
        for at in (at for at, name in enumerate(fields) if name == _ERROR):
            is_beside_an_index = at > 0 and fields[at - 1].startswith(_INDEX)
            fields[at] = _ERROR + fields[at - 1].removeprefix(_INDEX) if is_beside_an_index else ""
        earlier = [header for _, header in self.columns.values()]
        self.take_header(cells, fields)
        if earlier and earlier != [header for _, header in self.columns.values()]:
            raise Unreadable(Code.AMBIGUOUS_COLUMN, tr("A second table with other headers begins here. Keep one."))
        self.unread = [
            text_of(cell) for cell, name in zip(cells, fields, strict=True) if not name and not is_blank(cell)
        ]

    def _row(self) -> SeriesRow:
        period, catch = self.month() if "month" in self.columns else self._year(), self._known("catch")
        indices = {name.removeprefix(_INDEX): self._known(name) for name in self.columns if name.startswith(_INDEX)}
        if not indices:
            taken, effort = self._known("rate_catch") if "rate_catch" in self.columns else catch, self._known("effort")
            indices = {RATE_INDEX: taken / effort if taken and effort else None}
        for name, value in indices.items():
            if value == 0 and catch:
                self.column = self.columns[_INDEX + name][0]
                raise Unreadable(
                    Code.BAD_NUMBER, tr("An index of 0 cannot go with a catch. Leave it empty if it is unknown.")
                )
        errors = {name.removeprefix(_ERROR): self._known(name) for name in self.columns if name.startswith(_ERROR)}
        return SeriesRow(period, self.row, catch, {name: value or None for name, value in indices.items()}, errors)

    def _known(self, name: str) -> float | None:
        return None if text_of(self.cell(name)).lower() in words("gaps") else self.number(name)

    def _year(self) -> str:
        year = int(self.number("year", needed=True, whole=True) or 0)
        if not _EARLIEST_YEAR <= year <= LAST_YEAR:
            raise Unreadable(Code.BAD_MONTH, tr("{year} is not a year.", year=year))
        return str(year)

    def _require_unbroken(self, rows: Sequence[SeriesRow]) -> None:
        # Only the last rows may lack a catch, and only where they have an index.
        last = max((at for at, row in enumerate(rows) if row.catch is not None), default=len(rows))
        for at, row in enumerate(rows):
            if row.catch is None and (at < last or not any(row.indices.values())):
                self.row, self.column = row.row, self.columns["catch"][0]
                self.report(Unreadable(Code.MISSING_VALUE, tr("'{header}' is empty.", header=self.columns["catch"][1])))
        for one, other in pairwise(rows):
            due = str(Month.parse(one.period) + 1 if "month" in self.columns else int(one.period) + 1)
            self.row, self.column = other.row, self.columns.get("month", self.columns.get("year", (0, "")))[0]
            if other.period == one.period:
                message = tr("{period} is in row {row} too.", period=one.period, row=one.row + 1)
                self.report(Unreadable(Code.DUPLICATE_ROW, message))
            elif other.period != due:
                message = tr("{period} is missing. Give a catch of 0 if nobody fished.", period=due)
                self.report(Unreadable(Code.MISSING_VALUE, message))


def headers_of(sheets: Sequence[Sheet]) -> dict[str, str]:
    """The words over the first figures, each with the field that it would be read as."""
    for sheet in sheets:
        for above, cells in pairwise(sheet.rows[:50]):
            if sum(map(looks_like_number, cells)) > 1 and not any(map(looks_like_number, above)):
                guesses = {text: _field(text, {}).split(" ")[0] for text in map(text_of, above) if text}
                return {header: name if name in FIELDS else "ignore" for header, name in guesses.items()}
    return {}
