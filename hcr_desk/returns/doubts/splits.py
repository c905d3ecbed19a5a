"""Columns, headings and sheets that split the rows, where only some of the rows may be seabob landed here."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from hcr_desk.fishery.names import listed, name_key
from hcr_desk.returns.context import Context
from hcr_desk.returns.filters import said_about, uses_of
from hcr_desk.returns.headers import Column, header_key
from hcr_desk.returns.labels import ChosenBy, is_a_size
from hcr_desk.returns.options import HEADING, SHEET, Options, Role, Use
from hcr_desk.returns.questions import Choice, Inquiry
from hcr_desk.returns.rows import Claim, MonthRow, Row, State, TripRow, figures_of
from hcr_desk.returns.tables import Table, is_value
from hcr_desk.returns.titles import own_words, period_in, sections_of
from hcr_desk.sheets.dates import is_mangled_grade, looks_like_date
from hcr_desk.sheets.grid import Cell, quoted, text_of
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.total_labels import names_a_total, names_a_whole
from hcr_desk.sheets.words import mentions, tokens, words

EMPTY = "(empty)"
_MOST_VALUES = 12  # more than this is no way of sorting rows
_MOST_CHOICES = 6
_NAME_WORDS = 4  # a longer text is a sentence, which may speak of fish without being about its row's species


@dataclass
class Split:
    """One way in which the rows differ."""

    subject: str  # a header, SHEET or HEADING
    column: Column | None = None
    groups: dict[str, list[Row]] = field(default_factory=dict)  # by value

    @property
    def role(self) -> Role | None:
        return self.column.role if self.column else None

    @property
    def values(self) -> list[str]:
        return [value for value in self.groups if value != EMPTY]

    def problem(self, code: Code, message: str, value: str) -> Problem:
        row = self.groups[value][0]
        own = next((c for c in row.table.header.columns if self.column and c.name == self.column.name), None)
        return row.table.problem(code, message, row.index, own)

    def holds(self, values: Sequence[str]) -> str:
        names = listed(map(quoted, values))
        if self.column:
            return f"'{self.subject}' holds {names}"
        where = "on the sheet" if self.subject == SHEET else "under the heading"
        return f"Rows stand {where}{'s' * (len(values) > 1)} {names}"


def splits_of(rows: Sequence[Row], filtered: Collection[str] = ()) -> Iterator[Split]:
    """Each is made when it is asked for, from the rows that still count. `filtered` are keys of further headers."""

    def tables() -> Iterator[tuple[Table, list[Row]]]:
        landings = (row for row in rows if row.state is State.COUNTED and row.claim is not Claim.TOTAL)
        return ((table, list(own)) for table, own in groupby(landings, key=lambda row: row.table))

    sheets = Split(SHEET)
    for table, own in tables():
        sheets.groups.setdefault(table.sheet.name or EMPTY, []).extend(own)
    yield sheets
    headings = Split(HEADING)
    for table, own in tables():
        above = {row: section.heading for section in sections_of(table) for row in section.rows}
        for heading, under in groupby(own, key=lambda row: row.heading or above.get(row.index, "")):
            headings.groups.setdefault(heading or EMPTY, []).extend(under)
    yield headings
    columns = {c.name: c for table, _ in tables() for c in reversed(table.header.columns)}
    for column in sorted(columns.values(), key=lambda column: (column.role is not Role.SPECIES, column.index)):
        if column.role in (None, Role.SPECIES, Role.PROCESSOR, Role.GRADE) or header_key(column.name) in filtered:
            yield _by_column(column, tables())


def _by_column(column: Column, tables: Iterator[tuple[Table, list[Row]]]) -> Split:
    split = Split(column.name, column)
    spelt: dict[str, str] = {}
    for table, own in tables:
        if found := next((c for c in table.header.columns if c.name == column.name), None):
            cells = table.values(found, (row.index for row in own))
            names = {cell: _name_of(cell, spelt) for cell in dict.fromkeys(cells)}
            above, trip = EMPTY, None
            for row, cell in zip(own, cells, strict=True):
                name, identity = names[cell], row.identity if isinstance(row, TripRow) else None
                # What is written once for a trip holds for its further rows.
                if name != EMPTY or not identity or identity != trip or found.role is Role.GRADE:
                    above, trip = name, identity
                split.groups.setdefault(above, []).append(row)
    return split


def _name_of(cell: Cell, spelt: dict[str, str]) -> str:
    text = text_of(cell)
    return spelt.setdefault(header_key(text), text) if text.strip("-–— ") else EMPTY


class Sorter:
    """Sets aside the rows that do not count, and asks where the file does not say."""

    def __init__(self, context: Context, inquiry: Inquiry) -> None:
        self._context, self._inquiry = context, inquiry

    def sort(self, split: Split) -> None:
        layout = self._inquiry.layout
        uses = uses_of(layout, split.subject, list(split.groups))
        landed = [value for value, rows in split.groups.items() if any(row.claim is Claim.LANDING for row in rows)]
        open_ = [value for value in landed if value not in uses]
        if left := [value for value, use in uses.items() if use is Use.LEAVE]:
            self._set_aside(split, left)
            self._inquiry.notes.append(f"{split.holds(left)}: those rows are set aside, as you said.")
        if split.role not in (None, Role.SPECIES, Role.PROCESSOR, Role.GRADE) or not open_:
            return
        if self._is_about_species(split, open_):
            return
        kept = replace(split, groups={value: rows for value, rows in split.groups.items() if value not in left})
        if self._is_in_doubt(kept, open_, is_filtered=Use.LEAVE in said_about(layout, split.subject).values()):
            self._ask(split, open_)

    def _set_aside(self, split: Split, values: Sequence[str]) -> None:
        for row in (row for value in values for row in split.groups[value]):
            row.state = State.ASIDE

    def _ask(self, split: Split, open_: list[str]) -> None:
        def choice(key: str, said: str, counts: Callable[[str], bool]) -> Choice:
            uses = {value: Use.COUNT if counts(value) else Use.LEAVE for value in open_}
            return Choice(key, said, Options(rows={split.subject: uses}))

        by_size = sorted(open_, key=lambda value: -len(split.groups[value]))
        choices = [choice("all", "They all count" if len(open_) > 1 else "These rows count", lambda _: True)]
        if len(open_) < len(split.groups) or len(open_) == 1:
            choices.append(choice("none", "They are set aside", lambda _: False))
        are_notes = mentions(split.subject, "remarks")  # nobody wants only the row with a remark
        for value in [v for v in by_size if v == EMPTY or not are_notes][:_MOST_CHOICES] if len(open_) > 1 else ():
            choices.append(choice(f"only {value}", f"Only {_rows_with(value)}", value.__eq__))
        for value in by_size[-_MOST_CHOICES:] if len(open_) > 2 or (are_notes and EMPTY not in open_) else ():
            choices.append(choice(f"not {value}", f"All but {_rows_with(value)}", value.__ne__))
        whose = f" at {self._context.sender}" if self._context.sender else ""
        message = f"{split.holds([v for v in open_ if v != EMPTY] or open_)}. Which rows are seabob landed{whose}?"
        figures = figures_of(row for value in open_ for row in split.groups[value])
        topic = split.subject.strip("()") if not split.column else split.subject
        self._inquiry.ask(topic, split.problem(Code.ROWS_IN_DOUBT, message, by_size[-1]), choices, figures)

    def _is_about_species(self, split: Split, open_: list[str]) -> bool:
        """Deals with a column of species, in which seabob counts and the known others do not."""
        if not split.column or mentions(split.subject, "remarks", "parts"):
            return False
        seabob = [value for value in split.values if _is_seabob(value)]
        others = [value for value in open_ if _is_other_species(value, coded=any(map(_is_code, seabob)))]
        if not seabob and split.role is not Role.SPECIES:
            return False
        is_graded = split.role is Role.GRADE
        unknown = [
            v for v in open_ if v not in seabob + others and not _is_a_sum(v) and not (is_graded and is_a_size(v))
        ]
        if unknown == [EMPTY] and not others:
            return True
        if not seabob and len(split.values) == 1 and not others:
            message = f"{split.holds(split.values)}, which is taken to be seabob."
            self._inquiry.warn(split.problem(Code.MIXED_ROWS, message, split.values[0]))
        elif not seabob:
            self._ask(split, open_)
        else:
            self._set_aside(split, others)
            if others:
                message = f"{split.holds(others)}. Those rows are set aside: only seabob counts."
                self._inquiry.warn(split.problem(Code.MIXED_ROWS, message, others[0]))
            if unknown:
                self._ask(split, unknown)
        return True

    def _is_in_doubt(self, split: Split, open_: list[str], *, is_filtered: bool) -> bool:
        texts = [value for value in open_ if value != EMPTY and not _is_a_sum(value)]
        vessels = {} if split.column else {value: _vessels(rows) for value, rows in split.groups.items()}
        texts = [text for text in texts if not _names_its_vessel(text, vessels.get(text, set()))]
        if self._names_another_processor(split, texts):
            return True
        if split.column and not is_filtered:
            texts = [text for text in texts if not _is_ordinary(text)]
        if mentions(split.subject, "remarks") or (split.column and _holds_notes(split, texts)):
            return self._are_telling_remarks(split, texts)
        if is_filtered and any(_could_be_filtered(split, text) for text in texts):
            return True
        is_about_people = mentions(split.subject, "parts", "companies") or split.role is Role.PROCESSOR
        if not is_about_people and any(_is_void(text) or self._speaks_of_fish(split, text) for text in texts):
            return True
        if not split.column:
            return self._are_unlike_places(split, texts)
        if split.role is Role.GRADE:
            return self._are_unknown_grades(split, texts)
        if split.role is Role.PROCESSOR and len(split.values) > 1 and self._context.sender:
            message = f"{split.holds(split.values)}. Every row is counted for {self._context.sender}."
            self._inquiry.warn(split.problem(Code.MIXED_ROWS, message, split.values[0]))
        if is_about_people or mentions(split.subject, "particulars", "supplies", "queries"):
            return False
        texts = [text for text in texts if not _is_figure(text) or (text in ("0", "1") and len(split.groups) <= 2)]
        if len(split.groups) < 2 or not texts or len(texts) > _MOST_VALUES:
            return False
        return not (
            all(mentions(text, "parts") or (is_a_size(text) and len(text) > 2) for text in texts) or _tells_apart(split)
        )

    def _speaks_of_fish(self, split: Split, text: str) -> bool:
        if split.subject == HEADING and len(split.groups) == 1:
            # A letterhead may well say Fish.
            return _is_other_species(text) and not mentions(text, "companies") and mentions(text, "headings", "members")
        return _is_other_species(text)

    def _names_another_processor(self, split: Split, texts: list[str]) -> bool:
        sender = self._context.sender
        named = {text: self._context.processor_in(text) for text in texts}
        is_of_companies = split.role is Role.PROCESSOR or mentions(split.subject, "companies")
        if not sender or (split.column and not is_of_companies and not all(named.values())):
            return False
        if mentions(split.subject, "particulars") and not is_of_companies:
            return False
        is_among_others = is_of_companies and sender in named.values() and len(texts) > 1
        return is_among_others or bool(set(named.values()) - {"", sender})

    def _are_telling_remarks(self, split: Split, texts: list[str]) -> bool:
        if any(map(_is_void, texts)) or any(_is_other_species(text) and len(tokens(text)) <= 2 for text in texts):
            return True
        marked = [row for text in texts for row in split.groups[text]]
        if texts and len(marked) < len(split.groups.get(EMPTY, ())):
            if any(_gives_another_weight(text, split.groups[text]) for text in texts):
                return True
            message = f"{split.holds(texts)}. A remark changes nothing: its row is counted."
            self._inquiry.warn(split.problem(Code.ASSUMED, message, texts[0]))
        return False

    def _are_unknown_grades(self, split: Split, texts: list[str]) -> bool:
        unknown = [text for text in texts if not (is_a_size(text) or _is_figure(text) or is_mangled_grade(text))]
        unknown = [text for text in unknown if not _holds_sums(split, text)]
        assert split.column
        if not unknown or split.column.label.chosen_by is ChosenBy.OFFICER:
            return False
        if len(split.values) > 1 and (len(unknown) < len(texts) or not mentions(split.subject, "sizes")):
            return True
        self._inquiry.warn(
            split.problem(Code.ASSUMED, f"{split.holds(unknown)}, read as grades of seabob.", unknown[0])
        )
        return False

    def _are_unlike_places(self, split: Split, texts: list[str]) -> bool:
        """Of sheets and headings. They are harmless where they divide the landings by time, place, grade or plant."""
        if len(split.groups) < 2:
            return False
        known = [text for text in texts if self._context.processor_in(text) or _is_a_part(text)]
        unknown = [text for text in texts if text not in known]
        if not unknown:
            return False
        if _overlap(split, _key_of) and (split.subject == SHEET or len({own_words(text) for text in texts}) > 1):
            return True
        kinds = {own_words(text) if text != EMPTY else () for text in split.groups}
        if split.subject == SHEET:
            return any(map(own_words, unknown)) and len(kinds) > 1 and _overlap(split, month_of)
        # The title above a sheet's first rows sets them apart only from rows of the same months.
        titles = {own[0].sheet: value for value, own in reversed(split.groups.items())}.values()
        if any(own_words(text) for text in unknown if text not in titles):
            return len(kinds) > 1
        return len(titles) > 1 and any(map(own_words, unknown)) and len(kinds) > 1 and _overlap(split, month_of)


def _rows_with(value: str) -> str:
    return "the unmarked rows" if value == EMPTY else quoted(value)


def _gives_another_weight(text: str, rows: Sequence[Row]) -> bool:
    """Such as 'reweighed 5975'."""
    numbers = [
        float(re.sub(r"\D", "", number)) for number in re.findall(r"(?<![\d/-])\d{1,3}[,.]?\d{3}(?![\d/-])", text)
    ]
    is_of_weight = not mentions(text, "supplies", "other_species", "not_weights") and not period_in([text]).month
    return is_of_weight and any(
        0.3 * row.catch_kg < n < 3 * row.catch_kg and n != row.catch_kg for n in numbers for row in rows
    )


def _could_be_filtered(split: Split, text: str) -> bool:
    """Of a new value where others are set aside."""
    if not split.column:
        return bool(own_words(text))
    return not (is_a_size(text) if split.role is Role.GRADE else _is_figure(text))


def _is_figure(text: str) -> bool:
    return is_value(text) or looks_like_date(text) or sum(map(str.isdigit, text)) > 2


def _is_a_sum(text: str) -> bool:
    return names_a_total(text) or names_a_whole(text)


def _is_a_part(text: str) -> bool:
    own = " ".join(own_words(text))
    return (
        mentions(own, "parts")
        or (is_a_size(own) and len(own) > 2)
        or (bool(re.search(r"\d{2,3} ?[-/] ?\d{2,3}", text)) and not own)
    )


def _is_code(text: str) -> bool:
    return len(text) == 3 and text.isalpha() and text.isupper()


def _is_seabob(text: str) -> bool:
    return (
        mentions(text, "seabob")
        and not mentions(text, "other_species", "negations")
        and len(tokens(text)) <= _NAME_WORDS
    )


def _is_other_species(text: str, *, coded: bool = False) -> bool:
    """With seabob as BOB, another code of three letters is another species."""
    return (
        not mentions(text, "seabob")
        and tokens(text)[:1] not in (("no",), ("geen",))
        and (mentions(text, "other_species") or (coded and _is_code(text)))
    )


def _is_void(text: str) -> bool:
    return (mentions(text, "voids") and not mentions(text, "stores")) or "not landed" in text.lower()


def _holds_notes(split: Split, texts: list[str]) -> bool:
    """A few phrases or labels, no two alike, under no header."""
    is_unheaded = split.column is not None and split.column.is_unnamed and EMPTY in split.groups
    phrases = sum(len(tokens(text)) > 1 for text in texts)
    return (
        is_unheaded and (phrases > 0 or len(split.values) > 2) and all(len(split.groups[text]) == 1 for text in texts)
    )


def _is_ordinary(text: str) -> bool:
    return (
        bool(tokens(text)) and words("ordinary").issuperset(tokens(text)) and text.lower() not in ("no", "not", "none")
    )


def _vessels(rows: Sequence[Row]) -> set[str]:
    return {row.identity[0] for row in rows if isinstance(row, TripRow) and row.identity}


def _names_its_vessel(text: str, vessels: set[str]) -> bool:
    return len(vessels) == 1 and name_key(next(iter(vessels))) in name_key(text)


def _tells_apart(split: Split) -> bool:
    """True of a captain or a ticket: each value is one vessel's, or one trip's."""
    if EMPTY in split.groups or len(split.groups) < 3:
        return False
    fleets = [_vessels(rows) for rows in split.groups.values()]
    is_by_vessel = all(len(fleet) == 1 for fleet in fleets) and len(set().union(*fleets)) == len(fleets)
    return is_by_vessel or (
        all(len({_key_of(row) for row in rows}) == 1 for rows in split.groups.values()) and not _overlap(split, _key_of)
    )


def _holds_sums(split: Split, value: str) -> bool:
    """Whether each row with this value has the weight of its trip's other rows, and so is their total."""
    rest: dict[object, list[float]] = {}
    for row in (row for other, rows in split.groups.items() if other != value for row in rows):
        rest.setdefault(_key_of(row), []).append(row.catch_kg)
    pairs = [(row.catch_kg, rest.get(_key_of(row), [])) for row in split.groups[value]]
    return all(abs(kg - sum(others)) <= 0.5 for kg, others in pairs) and any(len(others) > 1 for _, others in pairs)


def _key_of(row: Row) -> object:
    if isinstance(row, TripRow) and row.identity:
        return name_key(row.identity[0]), *row.identity[2:]
    return (month_of(row), *row.table.cell_texts(row.index, Role.VESSEL)) if month_of(row) else None


def month_of(row: Row) -> object:
    if isinstance(row, TripRow) and row.identity:
        return row.identity[3].year, row.identity[3].month
    return row.entry.month if isinstance(row, MonthRow) and row.entry else None


def _overlap(split: Split, key_of: Callable[[Row], object]) -> bool:
    groups = [{key_of(row) for row in rows} - {None} for rows in split.groups.values()]
    return len(set().union(*groups)) < sum(map(len, groups))
