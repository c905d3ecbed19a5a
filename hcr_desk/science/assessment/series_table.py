"""Reads a table of catch and indices, by year or by month, in whatever units it has."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise
from math import log
from statistics import median

from assessment_core.language import tr
from hcr_desk.fishery.months import LAST_YEAR, Month
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.weights import KG_PER_UNIT
from hcr_desk.returns.model.columns import header_key
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.vocabulary.labels import label_of, units_in
from hcr_desk.sheets.grid import Cell, Sheet, text_of
from hcr_desk.sheets.numbers import looks_like_number
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.records import Header, Layout, Record, Table, read_table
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
    row: int  # as the spreadsheet shows it, from 1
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
    chosen = {header_key(header): name for header, name in (columns or {}).items()}
    outside: list[Record] = []
    found = [table for sheet in sheets if (table := _read_sheet(sheet, chosen, outside, problems)).values]
    if len(found) > 1:
        message = tr("Sheet '{sheet}' holds such a table too. Keep one.", sheet=found[0].sheet)
        problems.append(Problem(Code.AMBIGUOUS_COLUMN, message, found[1].sheet))
    elif not found and not problems:
        message = tr(
            "No table has figures under the headers year or month, catch, and an index (cpue, index or survey) "
            "or effort. Match the columns."
        )
        problems.append(Problem(Code.MISSING_COLUMN, message))
    if problems:
        return SeriesTable(), problems
    (table,) = found
    rows, titles, notes = sorted(table.values), table.headers[-1].titles, _not_read(table, outside)
    units = units_in(titles["catch"])
    index = next((title for name, title in titles.items() if name.startswith(_INDEX)), "")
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


def _not_read(table: Table[SeriesRow], outside: Sequence[Record]) -> list[str]:
    """Returns a note of the columns and figures that are no part of the table, if there are any."""
    sheets = dict.fromkeys(record.sheet.name for record in outside if sum(map(looks_like_number, record.cells)) > 1)
    unread = [tr("the column '{header}'", header=title) for title in table.headers[-1].unread.values()]
    unread += [tr("sheet '{sheet}'", sheet=name) for name in sheets if name != table.sheet]
    unread += [tr("the figures above the header")] if table.sheet in sheets else []
    return [tr("Not read: {parts}.", parts=listed(unread))] if unread else []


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


def _fields_of(chosen: Mapping[str, str], cells: Sequence[Cell]) -> list[str]:
    fields = [_field(text_of(cell), chosen) for cell in cells]
    if any(name.startswith(_INDEX) for name in fields):
        fields = ["" if name in ("effort", "rate_catch") else name for name in fields]
    for at in (at for at, name in enumerate(fields) if name == _ERROR):
        is_beside_an_index = at > 0 and fields[at - 1].startswith(_INDEX)
        fields[at] = _ERROR + fields[at - 1].removeprefix(_INDEX) if is_beside_an_index else ""
    return fields


def _stands_for(name: str) -> str:
    return "effort" if name.startswith(_INDEX) else "year" if name == "month" else name


def _read_sheet(
    sheet: Sheet, chosen: Mapping[str, str], outside: list[Record], problems: list[Problem]
) -> Table[SeriesRow]:
    """Returns the sheet's table, and adds the rows of figures that have no header to `outside`."""
    titles: set[tuple[str, ...]] = set()

    def require_one_table(header: Header) -> None:
        titles.add(tuple(header.titles.values()))
        if len(titles) > 1:
            raise Unreadable(Code.AMBIGUOUS_COLUMN, tr("A second table with other headers begins here. Keep one."))

    before = len(problems)
    layout = Layout(("year", "catch", "effort"), partial(_fields_of, chosen), _row, _stands_for, require_one_table)
    table = read_table(sheet, [layout], problems, figures_only=True, above_header=outside.append)
    if table.values and len(problems) == before:
        problems += _breaks(table)
    return table


def _row(record: Record) -> SeriesRow:
    def known(name: str) -> float | None:
        return None if record.text(name).lower() in words("gaps") else record.number(name)

    def each(prefix: str) -> dict[str, float | None]:
        return {name.removeprefix(prefix): known(name) for name in record.header.columns if name.startswith(prefix)}

    period, catch, indices = record.month() if record.has("month") else _year(record), known("catch"), each(_INDEX)
    if not indices:
        taken, effort = known("rate_catch") if record.has("rate_catch") else catch, known("effort")
        indices = {RATE_INDEX: taken / effort if taken and effort else None}
    for name, value in indices.items():
        if value == 0 and catch:
            message = tr("An index of 0 cannot go with a catch. Leave it empty if it is unknown.")
            raise record.header.fault(_INDEX + name, Code.BAD_NUMBER, message)
    return SeriesRow(period, record.row, catch, {name: value or None for name, value in indices.items()}, each(_ERROR))


def _year(record: Record) -> str:
    if not _EARLIEST_YEAR <= (year := record.whole("year")) <= LAST_YEAR:
        raise record.header.fault("year", Code.BAD_MONTH, tr("{year} is not a year.", year=year))
    return str(year)


def _breaks(table: Table[SeriesRow]) -> Iterator[Problem]:
    """Yields a problem for each missing catch, and for each period that is missing or given twice."""
    rows, header = sorted(table.values), table.headers[-1]
    # Only the last rows may lack a catch, and only where they have an index.
    last = max((at for at, row in enumerate(rows) if row.catch is not None), default=len(rows))
    for at, row in enumerate(rows):
        if row.catch is None and (at < last or not any(row.indices.values())):
            message = tr("'{header}' is empty.", header=header.titles["catch"])
            yield Problem(Code.MISSING_VALUE, message, table.sheet, row.row, header.columns["catch"])
    period = "month" if "month" in header.columns else "year"
    for one, other in pairwise(rows):
        due = str(Month.parse(one.period) + 1 if period == "month" else int(one.period) + 1)
        if other.period == one.period:
            message = tr("{period} is in row {row} too.", period=one.period, row=one.row)
            yield Problem(Code.DUPLICATE_ROW, message, table.sheet, other.row, header.columns[period])
        elif other.period != due:
            message = tr("{period} is missing. Give a catch of 0 if nobody fished.", period=due)
            yield Problem(Code.MISSING_VALUE, message, table.sheet, other.row, header.columns[period])


def headers_of(sheets: Sequence[Sheet]) -> dict[str, str]:
    """The words over the first figures, each with the field that it would be read as."""
    for sheet in sheets:
        for above, cells in pairwise(sheet.rows[:50]):
            if sum(map(looks_like_number, cells)) > 1 and not any(map(looks_like_number, above)):
                guesses = {text: _field(text, {}).split(" ")[0] for text in map(text_of, above) if text}
                return {header: name if name in FIELDS else "ignore" for header, name in guesses.items()}
    return {}
