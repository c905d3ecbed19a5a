"""Reads a method's values and tables, with the same cell readers as a return."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from assessment_core.language import Later, tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.returns.locate.declaration import ASIDE_MARK, has_mark
from hcr_desk.returns.vocabulary.labels import units_in
from hcr_desk.science.methods.forms import Filled, Kind, MethodForm, TableForm, forms
from hcr_desk.sheets.grid import Cell, Sheet, is_blank, quoted, text_of
from hcr_desk.sheets.numbers import looks_like_number
from hcr_desk.sheets.plain_sheet import PlainSheet
from hcr_desk.sheets.problems import Code, Problem, Unreadable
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
            _Sheet(sheet, book).read()
    for name, found in book.rows.items():
        if not book.problems:
            book.filled.tables[name] = _columns(form.tables[name], found, book.problems)
    return book.filled, book.problems


def read_setting(form: MethodForm, name: str, text: str) -> Any:
    """A value typed as a command's argument, where the decimal mark is a point."""
    if "," in text:
        raise Unreadable(Code.BAD_NUMBER, tr("Write a number with a point for decimals and no thousands mark."))
    _Sheet(Sheet("", [["name", "value"], [name, text]], separator=","), book := _Book(form)).read()
    if book.problems:
        raise Unreadable(book.problems[0].code, book.problems[0].message)
    return book.filled.values


def _columns(table: TableForm, rows: list[_Row], problems: list[Problem]) -> dict[str, list[Any]]:
    def fault(code: Code, row: _Row, message: str) -> None:
        problems.append(Problem(code, message, row.sheet, row.number))

    names = [name for name in table.columns if name in table.needs or any(r.cells.get(name) is not None for r in rows)]
    seen: dict[tuple[Any, ...], _Row] = {}
    for row in rows:
        key = tuple(row.cells.get(name) for name in table.key if name in names)
        if empty := [name for name in names if row.cells.get(name) is None and name not in table.gaps]:
            fault(
                Code.MISSING_VALUE,
                row,
                tr("'{name}' is empty. Fill it in every row, with 0 for none, or in no row.", name=empty[0]),
            )
        elif type(row.cells.get("period")) is not type(rows[0].cells.get("period")):
            fault(Code.BAD_MONTH, row, tr("The periods must be all months, or all years."))
        elif key and (first := seen.setdefault(key, row)) is not row:
            same = listed(name for name in table.key if name in names)
            message = tr(
                "Row {row} has the same {columns}."
                if first.sheet == row.sheet
                else "Row {row} of '{sheet}' has the same {columns}.",
                row=first.number,
                sheet=first.sheet,
                columns=same,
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


@dataclass
class _Book:
    """What the sheets of one file share."""

    form: MethodForm
    filled: Filled = field(default_factory=Filled)
    problems: list[Problem] = field(default_factory=list)
    rows: dict[str, list[_Row]] = field(default_factory=dict)
    headers: dict[tuple[str, str], str] = field(default_factory=dict)  # each column's first that states a unit
    spellings: dict[str, str] = field(default_factory=dict)


class _Sheet(PlainSheet):
    def __init__(self, sheet: Sheet, book: _Book) -> None:
        super().__init__(sheet, book.problems)
        self._form, self._filled, self._rows, self._table = book.form, book.filled, book.rows, ""
        self._headers, self._spellings = book.headers, book.spellings

    def read(self) -> None:
        above = ""
        for self.row, cells in enumerate(self.sheet.rows):  # noqa: B020
            self.column, given = 0, [cell for cell in cells if not is_blank(cell)]
            try:
                if self._is_header(cells) or not given or (len(given) == 1 and self._is_remark(given[0])):
                    continue
                if not self._table and not any(map(looks_like_number, given)):
                    above = " " + tr("The row above has {cells}.", cells=listed(map(quoted, given)))
                if not self._table:
                    if sum(map(looks_like_number, given)) > 1:
                        raise Unreadable(
                            Code.MISSING_COLUMN,
                            tr("These figures need the headers {headers}.", headers=self._wanted()) + above,
                        )
                elif self._table == "values":
                    self._value(cells)
                elif self.counts(cells):
                    table = self._form.tables[self._table]
                    found = {name: self._entry(name, table) for name in table.columns}
                    self._rows.setdefault(self._table, []).append(_Row(self.sheet.name, self.row + 1, found))
            except Unreadable as fault:
                if not self.report(fault):
                    return

    def _wanted(self) -> str:
        tables = (*self._form.tables.values(), _VALUES)
        return f", {tr('or')} ".join(listed(table.needs) for table in tables)

    def _is_remark(self, cell: Cell) -> bool:
        """A month alone in its row is no remark: its figures are missing."""
        if not isinstance(cell, str) or looks_like_number(cell) or re.fullmatch(r"[\d/. -]+", cell.strip()):
            return False
        for column in {"month", "period"} & {*self.columns}:
            with suppress(Unreadable):
                return not self.month(column)
        return True

    def _is_header(self, cells: Sequence[Cell]) -> bool:
        if self._table == "values" and text_of(self.cell("name")) in self._form.names:
            return False
        matches = {}
        for name, table in {"values": _VALUES, **self._form.tables}.items():
            fields = _fields(cells, table)
            if {*table.needs} <= {*fields, *(["period"] if {"year", "month"} & {*fields} else [])}:
                matches[name] = fields
        if not matches:
            return False
        self._table, fields = next(iter(matches.items()))
        self.take_header(cells, fields)
        for name, (self.column, header) in self.columns.items():  # noqa: B020
            if _unit(header) and _unit(first := self._headers.setdefault((self._table, name), header)) != _unit(header):
                raise Unreadable(
                    Code.UNIT_NEEDED,
                    tr(
                        "'{header}' follows '{first}'. Give the column in one unit throughout.",
                        header=header,
                        first=first,
                    ),
                )
        unread = [quoted(cell) for cell, name in zip(cells, fields, strict=True) if not name and not is_blank(cell)]
        if (
            unread
            and (note := tr("Not read: the columns headed {headers}.", headers=listed(unread)))
            not in self._filled.notes
        ):
            self._filled.notes.append(note)
        return True

    def _value(self, cells: Sequence[Cell]) -> None:
        name = re.sub(r"[ -]", "_", text_of(self.cell("name", needed=True)).lower())
        if name not in self._form.names:
            raise Unreadable(
                Code.MISSING_VALUE,
                tr(
                    "This method has no value '{name}'. It takes {names}.",
                    name=name,
                    names=listed(self._form.names, 20) or tr("values::none"),
                ),
            )
        if self.sheet.separator and any(looks_like_number(cell) for cell in cells[self.columns["value"][0] + 1 :]):
            raise Unreadable(Code.RAGGED_ROW, tr("Another number follows the value. Is it split at a comma?"))
        if not is_blank(self.cell("value")):
            if name in self._filled.values:
                raise Unreadable(Code.DUPLICATE_ROW, tr("'{name}' is given twice.", name=name))
            self._filled.values[name] = self._read("value", forms().values[name])

    def _entry(self, name: str, table: TableForm) -> Any:
        kind = forms().columns[name]
        if kind.kind in ("period", "month"):
            return self._period(name, kind, needed=name in table.needs)
        if name in table.gaps and text_of(self.cell(name)).lower() in words("gaps"):
            return None
        needed = name in table.needs and name not in table.gaps
        if not is_blank(self.cell(name)):
            return self._read(name, kind)
        if needed:
            hint = " " + tr("Write 0 if there were none.") if name in ("count", "catch") else ""
            raise Unreadable(Code.MISSING_VALUE, tr("'{name}' is empty.", name=name) + hint)
        return None

    def _period(self, name: str, kind: Kind, *, needed: bool) -> Month | int | None:
        field = next((field for field in ("month", name, "year") if field in self.columns), name)
        if is_blank(cell := self.cell(field, needed=needed)):
            return None
        if (
            kind.kind == "period"
            and re.fullmatch(r"\d{1,4}(\.0)?", text_of(cell))
            and not {"year", "month"} <= {*self.columns}
        ):
            return int(float(text_of(cell)))
        return Month.parse(self.month(field))

    def _read(self, field: str, kind: Kind) -> Any:
        text = text_of(self.cell(field))
        if kind.kind == "text":
            return self._spellings.setdefault(text if re.search(r"\d", text) else name_key(text), text)
        if kind.kind == "month":
            return Month.parse(self.month(field))
        if kind.choices:
            word = text.lower() if text.lower() in kind.choices else text.lower().removesuffix("s")
            if word not in kind.choices:
                raise Unreadable(
                    Code.MISSING_VALUE,
                    tr("Write {choices}, not '{text}'.", choices=f" {tr('or')} ".join(kind.choices), text=text),
                )
            return word
        value = self.number(field, needed=True, whole=kind.kind == "whole", signed=kind.kind == "signed") or 0
        if kind.most and value > kind.most:
            raise Unreadable(
                Code.BAD_NUMBER, tr("'{text}' is too large: the most is {most:,}.", text=text, most=kind.most)
            )
        return int(value) if kind.kind == "whole" else float(value)
