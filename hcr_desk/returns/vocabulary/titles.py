"""What the words above and between a table's rows say: its headings, labelled cells, month and year."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from assessment_core.language import ENGLISH, speaking
from hcr_desk.fishery.months import FIRST_YEAR, LAST_YEAR, Month
from hcr_desk.fishery.names import plain
from hcr_desk.resources import template
from hcr_desk.returns.model import DATE_ROLES, WEIGHTS, Role, Table
from hcr_desk.returns.vocabulary.labels import forms_in, label_of, units_in
from hcr_desk.sheets.dates import full_year, is_date_filler, is_month_name, looks_like_date, month_number
from hcr_desk.sheets.grid import Cell, is_blank, text_of
from hcr_desk.sheets.numbers import is_value
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import tokens, words

_TOP_ROWS = 12
_MOST_HEADING_CELLS = 6
_LABELLED = re.compile(r"\s*([^\W\d][^:]{0,40}):\s*(\S.*)", re.DOTALL)


@dataclass
class Section:
    """A run of a table's rows, and the rows of words above it."""

    titles: list[int]
    rows: list[int] = field(default_factory=list)
    heading: str = ""


@dataclass(frozen=True)
class Labelled:
    label: str
    value: Cell
    row: int
    column: int

    @property
    def role(self) -> Role | None:
        return label_of(self.label).role


@dataclass(frozen=True)
class Period:
    """What some text says of the time that it covers."""

    month: int | None = None
    years: tuple[int, ...] = ()  # two where it runs over a new year


def month_as_text(month: Month) -> str:
    """For text that is read again, matched or remembered, and so may not change with the speech."""
    with speaking(ENGLISH):
        return month.name


def line_of(cells: Iterable[Cell]) -> str:
    return " ".join(month_as_text(Month.of(c)) if isinstance(c, date) else text_of(c) for c in cells if not is_blank(c))


def is_note(text: str) -> bool:
    return bool(set(tokens(text)[:1]) & words("notes"))


def sections_of(table: Table) -> list[Section]:
    sections = [Section(list(table.titles))]
    first = next(iter(table.columns(*WEIGHTS)), None)
    weights = table.values(first) if first else [""] * len(table.rows)
    for row, weight in zip(table.rows, weights, strict=True):
        if type(weight) is not float and _is_heading(table, row):
            if sections[-1].rows:
                sections.append(Section([]))
            sections[-1].titles.append(row)
        else:
            sections[-1].rows.append(row)
    heading = ""
    for section in sections:
        lines = (line_of(table.row(row)) for row in reversed(section.titles))
        section.heading = heading = next((line for line in lines if line and not is_note(line)), heading)
    for section in sections if table.over else ():
        section.heading = table.over if section.titles == table.titles else f"{table.over}, {section.heading}"
    return [section for section in sections if section.rows]


def _is_heading(table: Table, row: int) -> bool:
    cells = table.row(row)
    filled = [cell for cell in cells if not is_blank(cell)]
    if not filled or len(filled) > _MOST_HEADING_CELLS or names_a_total(line_of(filled)):
        return False
    if len(filled) == 1 and not is_value(filled[0]):
        return not any(table.cell_texts(row, Role.MONTH)) or bool(own_words(line_of(filled)))
    if text_of(filled[0]).endswith(":"):
        return True
    keys = table.columns(*WEIGHTS, *DATE_ROLES, Role.MONTH, Role.EFFORT, Role.GRADE)
    return all(is_blank(table.cell(row, column.index)) for column in keys) and not any(map(looks_like_date, filled))


def labelled_cells(cells: Sequence[Cell], row: int) -> Iterator[Labelled]:
    """'Vessel: Gull' in one cell, or a label with its value in the next filled cell."""
    filled = [(at, cell) for at, cell in enumerate(cells) if not is_blank(cell)]
    while filled:
        at, cell = filled.pop(0)
        if not isinstance(cell, str) or is_value(cell):
            continue
        if both := _LABELLED.fullmatch(cell):
            yield Labelled(text_of(both[1]), text_of(both[2]), row, at)
        elif filled and not text_of(filled[0][1]).endswith(":"):
            column, value = filled.pop(0)
            yield Labelled(text_of(cell).rstrip(": "), value, row, column)


def own_words(text: str) -> tuple[str, ...]:
    """The words of a title or a tab that could tell its rows from others."""
    usual = words("headings") | set(template("vocabulary")["filler"])
    return tuple(
        word
        for word in tokens(text)
        if not (word in usual or word.isdecimal() or is_month_name(word) or units_in(word) or forms_in(word))
        and not (is_date_filler(word) and any(map(str.isdecimal, tokens(text))))
    )


def period_in(lines: Iterable[str]) -> Period:
    """A month or a year counts only if the lines agree on it."""
    months: set[int] = set()
    years: set[int] = set()
    dated_years: set[int] = set()
    for line in (plain(line) for line in lines if not is_note(line)):
        years |= _years_in(line)
        for year, number in (*_numbered_months(line), *_named_months(line)):
            months.add(number)
            dated_years |= {year} if year else set()
    found = sorted(year for year in dated_years or years if FIRST_YEAR <= year <= LAST_YEAR)
    is_clear = len(found) == 1 or (len(found) == 2 and found[1] == found[0] + 1)
    return Period(months.pop() if len(months) == 1 else None, tuple(found) if is_clear else ())


def _numbered_months(line: str) -> Iterator[tuple[int, int]]:
    """The year and month of each 2024-03 or 03/2024."""
    alone = r"(?<![\d/.-])(?:{})(?![/.-]?\d)"
    for year, number, first, last in re.findall(alone.format(r"(\d{4})[-/.](\d\d)|(\d\d?)[-/.](\d{4})"), line):
        if 1 <= int(number or first) <= 12:
            yield int(year or last), int(number or first)


def top_lines(table: Table) -> list[str]:
    """The titles of the whole sheet: its first rows, as far as they hold little."""
    lines = []
    for cells in table.sheet.rows[: min(table.header.first_row, _TOP_ROWS)]:
        if sum(cell != "" for cell in cells) > 2 and not any(str(cell).rstrip().endswith(":") for cell in cells):
            break
        lines.append(line_of(cells))
    return lines


def _named_months(line: str) -> Iterator[tuple[int | None, int]]:
    """Each month that is given by name, with the year that follows it, if one does."""
    parts = tokens(line)
    for part, following in zip(parts, (*parts[1:], ""), strict=False):
        if not is_month_name(part):
            continue
        if following.isdecimal() and (len(following) == 4 or len(following) == len(parts) == 2):
            yield full_year(following), month_number(part)
        elif not own_words(line) or _years_in(line):  # alone among other words, it may be a name such as Lady May
            yield None, month_number(part)


def _years_in(line: str) -> set[int]:
    """2023/24 is both of its years."""
    seasons = re.findall(r"\b(\d{4})[-/](\d\d)\b(?![-/]\d)", line)
    later = {int(first) + 1 for first, second in seasons if (int(first) + 1) % 100 == int(second) > 12}
    return later | {int(part) for part in tokens(line) if part.isdecimal() and len(part) == 4}
