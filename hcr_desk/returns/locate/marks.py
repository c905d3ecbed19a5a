"""Spells out what a clerk leaves to the eye: merged cells, ditto marks, comments and lines through weights."""

import re
from functools import lru_cache
from itertools import product

from assessment_core.language import tr
from hcr_desk.returns.model import WEIGHTS, Draft, Inquiry, Label, Role
from hcr_desk.returns.model.wording import COMMENTS, VESSEL_MARKS
from hcr_desk.returns.vocabulary.titles import top_lines
from hcr_desk.sheets.grid import Address, Cell, is_blank, quoted, text_of
from hcr_desk.sheets.numbers import is_value
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.words import mentions, tokens, words

_DITTO_MARKS = frozenset("\"'`\N{ACUTE ACCENT}‘’“”„″〃,^-–—= ")
_MARKED = re.compile(r"(.+?) ?([*†?!]+|\(.+\)|\[.+\]|- .+)")
_KEY = re.compile(r"\b([A-Z]{1,3}) ?= ?([^\W\d][^,;=]*?)(?=[,;.]|$| +[A-Z]{1,3} ?=)")
_FIGURES = (*WEIGHTS, Role.RATE_CATCH, Role.EFFORT, Role.TRIPS, Role.BOXES)


@lru_cache(maxsize=4096)
def is_ditto(cell: Cell) -> bool:
    text = text_of(cell) if isinstance(cell, str) else ""
    is_a_mark = bool(text.strip("-–—= ")) and _DITTO_MARKS.issuperset(text)
    return is_a_mark or (len(text) < 16 and " ".join(tokens(text)) in words("ditto"))


def spell_out_merges(table: Draft, inquiry: Inquiry) -> None:
    """A merged figure stays one figure. Any other merged cell holds for each of its rows."""
    sheet, rows = table.sheet, set(table.rows)
    columns = {c.index for c in table.header.columns if c.role not in _FIGURES and c.index not in table.sources}
    for top, left, bottom, _ in sheet.merged:
        if left in columns and top in rows:
            for row in rows.intersection(range(top + 1, min(bottom + 1, len(sheet.rows)))):
                table.put(row, left, table.cell(top, left))


def drop_figures_under_merges(table: Draft, inquiry: Inquiry) -> None:
    """A merge may hide an old figure, which the clerk can no longer see."""
    sheet, rows = table.sheet, set(table.rows)
    figures = {column.index for column in table.columns(*_FIGURES) if column.index not in table.sources}
    for top, left, bottom, right in (span for span in sheet.merged if span[0] in rows):
        for row, at in product(range(top, min(bottom + 1, len(sheet.rows))), range(left, right + 1)):
            if row in rows and at in figures and (row, at) != (top, left) and is_value(hidden := sheet.cell(row, at)):
                table.put(row, at, 0.0)
                message = tr("{text} lies unseen under a merged cell, and is not counted.", text=quoted(hidden))
                inquiry.warn(Problem(Code.NOT_READ, message, sheet.name, row + 1, at))


def spell_out_dittos(table: Draft, inquiry: Inquiry) -> None:
    for column in table.header.columns:
        cells = table.values(column)
        marks = {cell for cell in set(cells) if type(cell) is str and is_ditto(cell)}
        # Under a weight, the same figure again and the same landing again cannot be told apart, so it stays an error.
        if not marks or column.role in WEIGHTS:
            continue
        above: Cell = ""
        for row, cell in zip(table.rows, cells, strict=True):
            if cell in marks:
                table.put(row, column.index, above)
            elif not is_blank(cell):
                above = cell


def spell_out_codes(table: Draft, inquiry: Inquiry) -> None:
    """A key such as 'P = peeled, W = whole' gives a column of codes its words."""
    texts = (*top_lines(table), *table.sheet.printed, *table.notes())
    key = {code: meaning.strip() for text in texts for code, meaning in _KEY.findall(text)}
    for column in table.columns(None, Role.FORM, Role.UNIT, Role.SPECIES) if len(key) > 1 else ():
        codes = {row: text_of(table.cell(row, column.index)) for row in table.rows if table.has_figure(row)}
        for row, code in codes.items() if set(codes.values()) <= {*key, ""} else ():
            table.put(row, column.index, key.get(code, ""))


def spell_out_comments(table: Draft, inquiry: Inquiry) -> None:
    """A comment on a cell is weighed like a remark in its row."""
    rows = set(table.rows) if table.sheet.comments else set()
    own = {row: (at, text) for (row, at), text in table.sheet.comments.items() if row in rows}
    if own:
        places = {row: (table.sheet.name, row, at) for row, (at, _) in own.items()}
        table.add_column(COMMENTS, Label(), {row: text for row, (_, text) in own.items()}, places.get)


def spell_out_vessel_marks(table: Draft, inquiry: Inquiry) -> None:
    """A star, or a word in brackets, after the names of a few vessels marks their rows."""
    column = table.column(Role.VESSEL)
    if column is None or not any(map(_MARKED.fullmatch, table.texts(column))):
        return
    names = {text_of(table.cell(row, column.index)) for row in table.rows if table.has_figure(row)} - {""}
    if marked := _marked(names):
        own = {row: marked[name] for row in table.rows if (name := text_of(table.cell(row, column.index))) in marked}
        for row, found in own.items():
            table.put(row, column.index, found[1] if found[1] in names else found[0])
        marks = {row: found[2].strip("()[]- ") for row, found in own.items()}
        table.add_column(VESSEL_MARKS, Label(), marks, lambda row: table.address(row, column))


def _marked(names: set[str]) -> dict[str, re.Match[str]]:
    parts = {name: found for name in names if (found := _MARKED.fullmatch(name))}
    are_few = 2 * len(parts) < len(names)
    return {
        name: found
        for name, found in parts.items()
        if found[1] in names or mentions(found[2], "voids") or (are_few and not found[2][1:2].isupper())
        if not any(map(str.isdigit, found[2]))
    }


def drop_struck_grades(table: Draft, inquiry: Inquiry) -> None:
    """Empties a weight that is struck through among several of its row, if the officer says so."""
    columns = table.columns(Role.GRADE_WEIGHT)
    for row in sorted({row for row, _ in table.sheet.struck}.intersection(table.rows)):
        filled = [column for column in columns if not is_blank(table.cell(row, column.index))]
        struck = [column for column in filled if (row, column.index) in table.sheet.struck]
        if 0 < len(struck) < len(filled):
            problem = table.problem(
                Code.ROWS_IN_DOUBT, tr("This weight is struck through. Does it count?"), row, struck[0]
            )
            for column in struck if is_left_as_struck(problem, table.addresses(struck, [row]), inquiry) else ():
                table.put(row, column.index, "")


def is_left_as_struck(problem: Problem, figures: list[Address], inquiry: Inquiry) -> bool:
    readings = {"leave": tr("What is struck through does not count"), "count": tr("It counts all the same")}
    return inquiry.habit("struck", problem, readings, figures) == "leave"
