"""Reads a method's values and tables, with the same cell readers as a return."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from assessment_core.language import Later, tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.returns.locate.declaration import ASIDE_MARK, has_mark
from hcr_desk.returns.vocabulary.labels import units_in
from hcr_desk.science.methods.forms import Filled, InputKind, MethodForm, TableForm, forms
from hcr_desk.sheets.grid import Cell, Sheet, is_blank, quoted, text_of
from hcr_desk.sheets.numbers import looks_like_number
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.records import Header, Layout, Record, read_table
from hcr_desk.sheets.words import tokens, words

SIMULATED_MARK = Later("These figures are simulated.").message  # read back, so always written in English
_VALUES = TableForm(("name", "value", "meaning"), "", optional=("meaning",))
_CALENDAR = {"year": "year", "jaar": "year", "month": "month", "maand": "month"}
_LONGEST_HEADER = 5  # words
_UNITS = ("cm", "mm", "days", "trips", "numbers", "years", "months")


@dataclass(frozen=True)
class _Row:
    sheet: str
    number: int
    cells: dict[str, Any]


def read_method(form: MethodForm, sheets: Sequence[Sheet]) -> tuple[Filled, list[Problem]]:
    book = _Book(form, Filled(simulated=any(has_mark(sheet, SIMULATED_MARK) for sheet in sheets)))
    for sheet in sheets:
        if not has_mark(sheet, ASIDE_MARK):
            book.read(sheet)
    for name, found in book.rows.items():
        if not book.problems:
            book.filled.tables[name] = _columns(form.tables[name], found, book.problems)
    return book.filled, book.problems


def read_setting(form: MethodForm, name: str, text: str) -> Any:
    """A value typed as a command's argument, where the decimal mark is a point."""
    if "," in text:
        raise Unreadable(Code.BAD_NUMBER, tr("Write a number with a point for decimals and no thousands mark."))
    book = _Book(form)
    book.read(Sheet("", [["name", "value"], [name, text]], separator=","))
    if book.problems:
        raise Unreadable(book.problems[0].code, book.problems[0].message)
    return book.filled.values


def _in_use(table: TableForm, rows: list[_Row]) -> list[str]:
    return [name for name in table.columns if name in table.needs or any(r.cells.get(name) is not None for r in rows)]


def _columns(table: TableForm, rows: list[_Row], problems: list[Problem]) -> dict[str, list[Any]]:
    def fault(code: Code, row: _Row, message: str) -> None:
        problems.append(Problem(code, message, row.sheet, row.number))

    names = _in_use(table, rows)
    key_names = [name for name in table.key if name in names]
    seen: dict[tuple[Any, ...], _Row] = {}
    for row in rows:
        key = tuple(map(row.cells.get, key_names))
        if empty := [name for name in names if row.cells.get(name) is None and name not in table.gaps]:
            fault(
                Code.MISSING_VALUE,
                row,
                tr("'{name}' is empty. Fill it in every row, with 0 for none, or in no row.", name=empty[0]),
            )
        elif type(row.cells.get("period")) is not type(rows[0].cells.get("period")):
            fault(Code.BAD_MONTH, row, tr("The periods must be all months, or all years."))
        elif key and (first := seen.setdefault(key, row)) is not row:
            message = tr(
                "Row {row} has the same {columns}."
                if first.sheet == row.sheet
                else "Row {row} of '{sheet}' has the same {columns}.",
                row=first.number,
                sheet=first.sheet,
                columns=listed(key_names),
            )
            fault(Code.DUPLICATE_ROW, row, message)
    ordered = [seen[key] for key in sorted(seen)] if seen and not problems else rows
    return {name: [row.cells.get(name) for row in ordered] for name in names}


def _field(header: str, table: TableForm) -> str:
    said = tokens(re.sub(r"[(\[].*", "", header))
    bare = said[:-1] if len(said) > 1 and (said[-1] in _UNITS or units_in(said[-1])) else said
    kinds = forms().columns
    for text in ("_".join(said), "_".join(bare)):
        if text in _CALENDAR and {"period", "month"} & {*table.columns}:
            return _CALENDAR[text]
        for name in table.columns:
            if text == name or (name in kinds and text in kinds[name].names):
                return name
    return ""


def _fields(cells: Sequence[Cell], table: TableForm) -> list[str]:
    headers = [cell if isinstance(cell, str) else "" for cell in cells]
    fields, kinds = [_field(header, table) for header in headers], forms().columns
    for name in (name for name in table.needs if name in kinds and name not in fields):
        for at, said in enumerate({*tokens(header)} for header in headers):
            if (
                not fields[at]
                and len(said) <= _LONGEST_HEADER
                and said & {*kinds[name].words}
                and not said & {"mean", *words("spreads")}
            ):
                fields[at] = name
    return fields


def _unit(header: str) -> str:
    return " ".join(sorted({*map(str, units_in(header)), *(word for word in tokens(header) if word in _UNITS)}))


def _stands_for(name: str) -> str:
    return "period" if name in ("year", "month") else name


def _is_remark(record: Record) -> bool:
    """A month alone in its row is no remark: its figures are missing."""
    cell, *others = record.filled
    if others or not isinstance(cell, str) or looks_like_number(cell) or re.fullmatch(r"[\d/. -]+", cell.strip()):
        return False
    for column in filter(record.has, ("month", "period")):
        with suppress(Unreadable):
            return not record.month(column)
    return True


def _period(record: Record, name: str, kind: InputKind, *, needed: bool) -> Month | int | None:
    field = next(filter(record.has, ("month", name, "year")), name)
    if is_blank(cell := record.cell(field, needed=needed)):
        return None
    is_in_two_columns = record.has("year") and record.has("month")
    if kind.kind == "period" and re.fullmatch(r"\d{1,4}(\.0)?", text_of(cell)) and not is_in_two_columns:
        return int(float(text_of(cell)))
    return Month.parse(record.month(field))


@dataclass(frozen=True)
class _Book:
    """Gathers the values and rows of all the sheets of one file."""

    form: MethodForm
    filled: Filled = field(default_factory=Filled)
    problems: list[Problem] = field(default_factory=list)
    rows: dict[str, list[_Row]] = field(default_factory=dict)
    headers: dict[tuple[str, str], str] = field(default_factory=dict)  # each column's first that states a unit
    spellings: dict[str, str] = field(default_factory=dict)

    def read(self, sheet: Sheet) -> None:
        layouts = [replace(self._layout("values", _VALUES, self._value), skips=lambda _: False, may_overflow=True)]
        layouts += [self._layout(name, table, partial(self._row, name)) for name, table in self.form.tables.items()]
        above_header = partial(self._refuse_figures, [])
        read_table(sheet, layouts, self.problems, is_data=self._is_value, is_note=_is_remark, above_header=above_header)

    def _layout(self, name: str, table: TableForm, read: Callable[[Record], None]) -> Layout[None]:
        return Layout(table.needs, partial(_fields, table=table), read, _stands_for, partial(self._check_header, name))

    def _is_value(self, record: Record) -> bool:
        return record.has("value") and record.text("name") in self.form.names

    def _refuse_figures(self, worded: list[Record], record: Record) -> None:
        """Refuses figures that have no header, and quotes the last row of words, which was probably meant as one."""
        numbers = sum(map(looks_like_number, record.filled))
        if not numbers:
            worded.append(record)
        elif numbers > 1:
            wanted = f", {tr('or')} ".join(listed(table.needs) for table in (*self.form.tables.values(), _VALUES))
            message = tr("These figures need the headers {headers}.", headers=wanted)
            if worded:
                message += " " + tr("The row above has {cells}.", cells=listed(map(quoted, worded[-1].filled)))
            raise Unreadable(Code.MISSING_COLUMN, message)

    def _check_header(self, table: str, header: Header) -> None:
        for name, title in header.titles.items():
            if _unit(title) and _unit(first := self.headers.setdefault((table, name), title)) != _unit(title):
                message = tr(
                    "'{header}' follows '{first}'. Give the column in one unit throughout.", header=title, first=first
                )
                raise header.fault(name, Code.UNIT_NEEDED, message)
        note = tr("Not read: the columns headed {headers}.", headers=listed(map(quoted, header.unread.values())))
        if header.unread and note not in self.filled.notes:
            self.filled.notes.append(note)

    def _value(self, record: Record) -> None:
        name, header = re.sub(r"[ -]", "_", record.text("name", needed=True).lower()), record.header
        if name not in self.form.names:
            names = listed(self.form.names, 20) or tr("values::none")
            message = tr("This method has no value '{name}'. It takes {names}.", name=name, names=names)
            raise header.fault("name", Code.MISSING_VALUE, message)
        if record.sheet.separator and any(map(looks_like_number, record.cells[header.columns["value"] + 1 :])):
            raise header.fault(
                "value", Code.RAGGED_ROW, tr("Another number follows the value. Is it split at a comma?")
            )
        if not is_blank(record.cell("value")):
            if name in self.filled.values:
                raise header.fault("value", Code.DUPLICATE_ROW, tr("'{name}' is given twice.", name=name))
            self.filled.values[name] = self._read(record, "value", forms().values[name])

    def _row(self, table: str, record: Record) -> None:
        form = self.form.tables[table]
        found = {name: self._entry(record, name, form) for name in form.columns}
        self.rows.setdefault(table, []).append(_Row(record.sheet.name, record.row, found))

    def _entry(self, record: Record, name: str, table: TableForm) -> Any:
        kind = forms().columns[name]
        if kind.kind in ("period", "month"):
            return _period(record, name, kind, needed=name in table.needs)
        if name in table.gaps and record.text(name).lower() in words("gaps"):
            return None
        if not is_blank(record.cell(name)):
            return self._read(record, name, kind)
        if name in table.needs and name not in table.gaps:
            hint = " " + tr("Write 0 if there were none.") if name in ("count", "catch") else ""
            raise record.header.fault(name, Code.MISSING_VALUE, tr("'{name}' is empty.", name=name) + hint)
        return None

    def _read(self, record: Record, field: str, kind: InputKind) -> Any:
        text = record.text(field)
        if kind.kind == "text":
            return self.spellings.setdefault(text if re.search(r"\d", text) else name_key(text), text)
        if kind.kind == "month":
            return Month.parse(record.month(field))
        if kind.choices:
            word = text.lower() if text.lower() in kind.choices else text.lower().removesuffix("s")
            if word not in kind.choices:
                message = tr("Write {choices}, not '{text}'.", choices=f" {tr('or')} ".join(kind.choices), text=text)
                raise record.header.fault(field, Code.MISSING_VALUE, message)
            return word
        value = record.number(field, needed=True, whole=kind.kind == "whole", signed=kind.kind == "signed") or 0
        if kind.most and value > kind.most:
            message = tr("'{text}' is too large: the most is {most:,}.", text=text, most=kind.most)
            raise record.header.fault(field, Code.BAD_NUMBER, message)
        return int(value) if kind.kind == "whole" else float(value)
