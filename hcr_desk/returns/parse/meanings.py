"""What a header, a title or a style says that would change the meaning of the figures."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from assessment_core.language import tr
from hcr_desk.fishery.names import listed
from hcr_desk.returns.model.columns import ChosenBy, Column
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.inquiry import Inquiry
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.model.rows import Claim, MonthRow, Row, State, figures_of
from hcr_desk.returns.model.tables import WEIGHTS, Kind, Table
from hcr_desk.returns.vocabulary.labels import units_in
from hcr_desk.sheets.grid import is_blank, quoted
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.words import mentions, tokens, words

_SURE_STEPS = 3  # so many steep rises in a row are no chance


def ask_about_effort(table: Table, notes: Sequence[str], inquiry: Inquiry) -> None:
    """Hauls or hours taken for days would move the index and the days used."""
    column = table.column(Role.EFFORT)
    if not column or not (table.kind is Kind.TOTALS or table.counts_stated_days):
        return
    own = set(tokens(column.name)) - {"effort", "inspanning", "column", "of", "in", "op"}
    says_days = bool(own & words("days_only"))
    odd = {word for word in own - words("days") if len(word) > 1 and not word.isdecimal()}
    is_of_one = table.kind is Kind.TOTALS and re.search(r"(?i)(per|/) ?(vessel|boat|trip|schip|boot|reis)", column.name)
    odd |= {"each"} if is_of_one and not table.column(Role.VESSEL) else set()
    unexplained = words("other_effort").union(*map(tokens, re.findall(r"\((?:in|x) .*\)", column.name)))
    shown = _words_shown(table, column)
    source = ""
    if column.label.chosen_by is ChosenBy.VOCABULARY and odd and (not says_days or odd & unexplained):
        source = tr("The header says '{column}'", column=column.shown)
    elif shown and not mentions(shown, "days"):
        source = tr("The cells of '{column}' show {text}", column=column.shown, text=quoted(shown))
    elif not says_days:
        about_effort = (note for note in notes if {"effort", "inspanning"} & set(tokens(note)))
        note = next((n for n in about_effort if mentions(n, "other_effort") and not mentions(n, "days_only")), "")
        source = tr("The sheet says {text}", text=quoted(note)) if note else ""
    if source:
        message = tr(
            "{source}, but effort must be the days at sea, all added up. If it is not, ask the processor for the days.",
            source=source,
        )
        problem = table.problem(Code.MEANING_IN_DOUBT, message, column=column)
        inquiry.choose(column.name, problem, {"days": tr("These are days at sea")}, table.addresses([column]))


def _words_shown(table: Table, column: Column) -> str:
    places = table.addresses([column]) if table.sheet.shown else []
    return next(filter(None, (table.sheet.shown.get(place[1:]) for place in places)), "")


def ask_about_catch(table: Table, inquiry: Inquiry) -> None:
    """A number format or a header that says the figures are no plain weights."""
    for column in table.columns(*WEIGHTS):
        shown, source = _words_shown(table, column), ""
        if shown and not units_in(shown) and column.label.times == 1:
            source = tr(
                "The cells of '{column}' show {text}, which is no known unit.", column=column.shown, text=quoted(shown)
            )
        elif mentions(column.name, "running") or re.search(r"(?i)so.far|to.date", column.name):
            source = tr("'{column}' seems to be a running total.", column=column.shown)
        if source:
            advice = tr("If these are not the weights landed, ask the processor for those.")
            problem = table.problem(Code.MEANING_IN_DOUBT, f"{source} {advice}", column=column)
            inquiry.choose(
                column.name, problem, {"weights": tr("These are the weights landed")}, table.addresses([column])
            )


def _struck_readings() -> dict[str, str]:
    return {"leave": tr("What is struck through does not count"), "count": tr("It counts all the same")}


def drop_struck_grades(table: Table, inquiry: Inquiry) -> None:
    """One weight struck through among several of a row."""
    columns = table.columns(Role.GRADE_WEIGHT)
    for row in sorted({row for row, _ in table.sheet.struck}.intersection(table.rows)):
        filled = [column for column in columns if not is_blank(table.cell(row, column.index))]
        struck = [column for column in filled if (row, column.index) in table.sheet.struck]
        if 0 < len(struck) < len(filled):
            message = tr("This weight is struck through. Does it count?")
            problem = table.problem(Code.ROWS_IN_DOUBT, message, row, struck[0])
            if inquiry.choose("struck", problem, _struck_readings(), table.addresses(struck, [row])) == "leave":
                for column in struck:
                    table.put(row, column.index, "")


def ask_about_struck_rows(rows: Sequence[Row], inquiry: Inquiry) -> None:
    struck = [row for row in rows if row.table.sheet.struck and row.claim is Claim.LANDING and _is_struck(row)]
    if struck := [row for row in struck if row.state is State.COUNTED]:
        places = listed(row.index + 1 for row in struck)
        message = tr("Row {row} is struck through. Does it count?", row=places)
        if len(struck) > 1:
            message = tr("Rows {rows} are struck through. Do they count?", rows=places)
        problem = struck[0].problem(Code.ROWS_IN_DOUBT, message)
        if inquiry.choose("struck", problem, _struck_readings(), figures_of(struck)) == "leave":
            for row in struck:
                row.state = State.ASIDE


def _is_struck(row: Row) -> bool:
    def marks(*roles: Role) -> list[bool]:
        columns = (c for c in row.table.columns(*roles) if not is_blank(row.table.cell(row.index, c.index)))
        return [address[1:] in row.table.sheet.struck for address in row.table.addresses(columns, [row.index])]

    weights = marks(*WEIGHTS)
    return any(marks(Role.VESSEL, Role.MONTH, Role.DEPARTURE, Role.RETURN, Role.DAY)) or (
        bool(weights) and all(weights)
    )


def ask_about_running_totals(rows: Sequence[MonthRow], notes: Sequence[str], inquiry: Inquiry) -> None:
    """Months that each hold the year so far."""
    own = [row for row in rows if row.entry and row.state is State.COUNTED]
    entries = [row.entry for row in own if row.entry]
    steps = [(one, later) for one, later in pairwise(entries) if later.month.year == one.month.year]
    rises = all(b.month == a.month + 1 and b.catch_kg > a.catch_kg and b.effort_days > a.effort_days for a, b in steps)
    is_said = any(mentions(note, "running") or "to date" in note.lower() for note in notes)
    first_year = [entry for entry in entries if entry.month.year == entries[0].month.year]
    if not (steps and rises and first_year[-1].effort_days > 0.7 * len(first_year) * first_year[0].effort_days):
        return
    if not is_said and len(steps) < _SURE_STEPS:
        if len(steps) > 1:
            message = tr(
                "Catch and days rise steeply with every month. If each row holds the year so far, ask for the months."
            )
            inquiry.warn(own[0].problem(Code.ASSUMED, message))
        return
    message = tr("Catch and days rise with every month. Does each row hold the year so far?")
    readings = {"month": tr("Each row holds its own month"), "year": tr("Each row holds the year so far")}
    if (
        inquiry.choose("running totals", own[0].problem(Code.MEANING_IN_DOUBT, message), readings, figures_of(own))
        == "year"
    ):
        for row, (before, entry) in zip(own[1:], pairwise(entries), strict=True):
            if entry.month.year == before.month.year:
                row.catch_kg, row.graded = entry.catch_kg - before.catch_kg, ()
                row.entry = replace(
                    entry,
                    catch_kg=row.catch_kg,
                    rate_catch_kg=entry.rate_catch_kg - before.rate_catch_kg,
                    effort_days=entry.effort_days - before.effort_days,
                    trips=None,
                )


def ask_about_colours(table: Table, notes: Sequence[str], context: Context, inquiry: Inquiry) -> None:
    """Colours are not read, so a key to them is all that can be seen."""
    for note in (
        note for note in notes if mentions(note, "colours") and re.search(r"(?i)=|:|\b(rows?|rijen|in)\b", note)
    ):
        message = tr("The sheet says {text}, but colours are not read.", text=quoted(note))
        others = {name for name in context.processors.values() if name != context.sender}
        names_another = context.sender and any(
            len(w) > 3 and w in tokens(note) for name in others for w in tokens(name)[:1]
        )
        if names_another or mentions(note, "voids", "other_species", "negations"):
            advice = tr("If some rows are not to count, have them taken out. Do all the rows count?")
            problem = table.problem(Code.ROWS_IN_DOUBT, f"{message} {advice}")
            inquiry.choose(
                "colours", problem, {"all": tr("All the rows count")}, table.addresses(table.columns(*WEIGHTS))
            )
        elif "=" in note:
            inquiry.warn(table.problem(Code.ASSUMED, message + " " + tr("Every row is counted.")))
