"""Finds the vessel of a table that has no column for it: in a labelled cell, a heading, a title or the tab."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from assessment_core.language import Later, capitalised, tr
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.returns.locate.by_content import find_vessel
from hcr_desk.returns.locate.cells import is_name
from hcr_desk.returns.locate.periods import pointed_text
from hcr_desk.returns.model import DATE_ROLES, SHEET, Column, Draft, Inquiry, Label, Options, Role
from hcr_desk.returns.model.wording import header_words
from hcr_desk.returns.vocabulary.titles import Section, labelled_cells, line_of, own_words, sections_of
from hcr_desk.sheets.dates import is_month_name, looks_like_date
from hcr_desk.sheets.grid import is_blank, text_of
from hcr_desk.sheets.numbers import is_value
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.questions import Choice
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import mentions, tokens

_Block = tuple[Draft, Section]


@dataclass(frozen=True)
class _Naming:
    place: str
    names: list[str]  # one for each block


def supply_vessels(tables: Sequence[Draft], inquiry: Inquiry) -> None:
    pointed = inquiry.layout.cells.get(Role.VESSEL)
    for table in tables if not pointed and inquiry.layout.answers.get("vessel") != "title" else ():
        if table.lacks == [Role.VESSEL] and not any(_labelled_vessel(table, one) for one in _sections(table)):
            find_vessel(table, inquiry)
    _supply_from_titles(tables, pointed, inquiry)


def _supply_from_titles(tables: Sequence[Draft], pointed: str | None, inquiry: Inquiry) -> None:
    lacking = [table for table in tables if table.lacks == [Role.VESSEL]]
    blocks = [(table, section) for table in lacking for section in _sections(table)]
    # Beside a table that names its vessels, one that does not is more likely a summary than one vessel's.
    if not pointed and any(not table.is_monthly and not table.lacks and table.rows for table in tables):
        blocks = [block for block in blocks if _labelled_vessel(*block)]
    if not blocks or not (naming := _naming(blocks, pointed, inquiry)):
        return
    for table in lacking:
        own = [(section, name) for (one, section), name in zip(blocks, naming.names, strict=True) if one is table]
        if own:
            _add_vessels(table, own)
    note = tr(
        "The vessel is taken from {place}: {names}.", place=naming.place, names=listed(dict.fromkeys(naming.names))
    )
    inquiry.notes.append(note)


def _add_vessels(table: Draft, named: Sequence[tuple[Section, str]]) -> None:
    names = {row: name for section, name in named for row in section.rows if _is_dated(table, row)}
    headings = {row for section, _ in named for row in section.titles if not table.has_figure(row)}
    table.rows = [row for row in table.rows if row not in headings]
    table.add_column(Later("Vessel"), Label(role=Role.VESSEL), names, lambda _: None)


def _is_dated(table: Draft, row: int) -> bool:
    cells = (table.cell(row, column.index) for column in table.columns(*DATE_ROLES))
    return any(looks_like_date(cell) or text_of(cell)[:1].isdigit() for cell in cells)


def _sections(table: Draft) -> list[Section]:
    """A heading may share its row with its rows' total."""
    found: list[Section] = []
    for section in sections_of(table):
        found.append(Section(section.titles, [], section.heading))
        for row in section.rows:
            first = next((cell for cell in table.row(row) if not is_blank(cell)), "")
            is_words = isinstance(first, str) and own_words(first) and not names_a_total(first)
            if is_words and not _is_dated(table, row) and not table.column(Role.GRADE):
                found.append(Section([row], [], text_of(first)))
            found[-1].rows.append(row)
    return [section for section in found if any(_is_dated(table, row) for row in section.rows)]


def _naming(blocks: Sequence[_Block], pointed: str | None, inquiry: Inquiry) -> _Naming | None:
    def each(place: str, name_of: Callable[[Draft, Section], str]) -> _Naming:
        return _Naming(place, [name_of(table, section) for table, section in blocks])

    if pointed:
        place = tr("source::sheet") if pointed == SHEET else pointed.strip("()")
        return each(place, lambda table, _: _after_label(pointed_text(table.sheet, pointed)))
    if all((labelled := each(tr("source::its label"), _labelled_vessel)).names):
        return labelled
    tabs = each(tr("source::the tab"), lambda table, _: _name_in(table.sheet.name))
    headings = each(tr("source::the heading"), lambda _, section: _name_in(section.heading))
    fitting = [
        one for one in (tabs, headings) if all(one.names) and not any(map(inquiry.context.processor_in, one.names))
    ]
    if not fitting:
        return None
    best = max(
        fitting, key=lambda one: (len(set(one.names)), sum(name_key(n) in inquiry.context.vessels for n in one.names))
    )
    rivals = list(dict.fromkeys(column.name for table, _ in blocks for column in _other_names(table)))
    if rivals and inquiry.layout.answers.get("vessel") != "title":
        choices = [
            Choice(name, tr("The column '{column}'", column=header_words(name)), Options(columns={name: Role.VESSEL}))
            for name in rivals
        ]
        words = tr("{place}, such as '{vessel}'", place=capitalised(best.place), vessel=best.names[0])
        choices.append(Choice("title", words, Options(answers={"vessel": "title"})))
        inquiry.ask("vessel", blocks[0][0].problem(Code.MISSING_COLUMN, tr("What names the vessel?")), choices)
        return None
    if len(set(best.names)) == 1 and name_key(best.names[0]) not in inquiry.context.vessels:
        message = tr(
            "No column names the vessel. Every trip is taken to be by '{vessel}', from {place}.",
            vessel=best.names[0],
            place=best.place,
        )
        inquiry.warn(blocks[0][0].problem(Code.ASSUMED, message))
    return best


def _other_names(table: Draft) -> list[Column]:
    """A column of names under an unknown header may be the vessel, whatever a title says."""
    unknown = (c for c in table.columns(None) if not mentions(c.name, "parts", "particulars", "remarks", "supplies"))
    rows = [row for row in table.rows[:50] if _is_dated(table, row)]
    return [column for column in unknown if rows and all(map(is_name, table.values(column, rows)))]


def _labelled_vessel(table: Draft, section: Section) -> str:
    for row in (*reversed(section.titles), *reversed(table.titles)):
        for pair in labelled_cells(table.row(row), row):
            if pair.role is Role.VESSEL:
                # A title may go on, as in "Vessel: Gull - March 2024".
                return re.split(r" [-–—|] |, ", line_of([pair.value]))[0]
    return ""


def _after_label(text: str) -> str:
    return text.partition(":")[2].strip() or text


def _name_in(title: str) -> str:
    """What is left of a title without its dates and its usual words, such as 'Landings of'."""
    whole = next((piece.strip() for piece in reversed(re.split(r" [-–—|] |[,:()]", title)) if own_words(piece)), "")
    found = whole.split()
    is_dated = any(len(word) == 4 and word.isdecimal() for word in tokens(whole))
    # The 'Sea' of Sea Wren and the 'Boat' of Boat A are usual words, but belong to a short name.
    if not is_dated and len(found) <= 3 and not mentions(whole, "catches") and "trips" not in tokens(whole):
        return whole
    while found and not own_words(found[0]) and (is_dated or not is_month_name(found[0].lower())):
        found.pop(0)
    while found and not own_words(found[-1]) and (is_dated or mentions(found[-1], "headings")):
        found.pop()
    before = "".join(whole.partition(" ".join(found))[0].split()[-1:]) if found else ""
    return " ".join([before, *found] if before.lower() == "sea" else found)


def take_vessels_across(table: Draft, inquiry: Inquiry) -> None:
    """A column for each vessel, and in each trip's row a weight under one of them."""
    if table.is_monthly or table.column(Role.VESSEL) or not table.columns(*DATE_ROLES):
        return
    if not (under := _columns_weighed_under(table)):
        return
    for column in set(under.values()):
        table.relabel(column, Label(role=Role.IGNORE))
    if not table.column(Role.CATCH):
        weights = {row: table.cell(row, column.index) for row, column in under.items()}
        places = {row: (table.sheet.name, row, column.index) for row, column in under.items()}
        table.add_column(Later("Catch"), Label(role=Role.CATCH), weights, places.get)
    table.add_column(
        Later("Vessel"), Label(role=Role.VESSEL), {row: c.name for row, c in under.items()}, lambda _: None
    )
    inquiry.notes.append(tr("Each trip's vessel is the header over its weight."))


def _columns_weighed_under(table: Draft) -> dict[int, Column]:
    """By row, the one named column that holds its figure. Empty unless each trip has one, and they differ."""
    named = [c for c in table.columns(None) if own_words(c.name) and not c.is_unnamed and not c.label.unit]
    named = [c for c in named if not mentions(c.name, "sizes", "supplies", "other_species")]
    under = {}
    for row in (row for row in table.rows if _is_dated(table, row)):
        filled = [column for column in named if is_value(table.cell(row, column.index))]
        if len(filled) != 1:
            return {}
        under[row] = filled[0]
    return under if len(set(under.values())) > 1 else {}
