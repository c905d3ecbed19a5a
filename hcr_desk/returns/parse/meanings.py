"""What a header, a title or a style says that would change the meaning of the figures."""

import re
from collections.abc import Sequence

from assessment_core.language import tr
from hcr_desk.fishery.matching import names_in
from hcr_desk.returns.model import WEIGHTS, ChosenBy, Column, Inquiry, Role, Table
from hcr_desk.returns.vocabulary.labels import units_in
from hcr_desk.sheets.grid import quoted
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.words import mentions, tokens, words


def ask_about_effort(table: Table, notes: Sequence[str], inquiry: Inquiry) -> None:
    """Hauls or hours taken for days would move the index and the days used."""
    column = table.column(Role.EFFORT)
    if not column or not (table.is_monthly or table.counts_stated_days):
        return
    if source := _other_effort(table, column, notes):
        message = tr(
            "{source}, but effort must be the days at sea, all added up. If it is not, ask the processor for the days.",
            source=source,
        )
        problem = table.problem(Code.MEANING_IN_DOUBT, message, column=column)
        inquiry.habit(column.name, problem, {"days": tr("These are days at sea")}, table.addresses([column]))


def _other_effort(table: Table, column: Column, notes: Sequence[str]) -> str:
    """What says that the column may not hold days, as the start of a sentence; or ''."""
    says_days, shown = mentions(column.name, "days_only"), _words_shown(table, column)
    odd = _odd_words(table, column) if column.label.chosen_by is ChosenBy.VOCABULARY else set()
    unexplained = words("other_effort").union(*map(tokens, re.findall(r"\((?:in|x) .*\)", column.name)))
    if odd and (not says_days or odd & unexplained):
        return tr("The header says '{column}'", column=column.shown)
    if shown and not mentions(shown, "days"):
        return tr("The cells of '{column}' show {text}", column=column.shown, text=quoted(shown))
    about_effort = (note for note in notes if not says_days and {"effort", "inspanning"} & set(tokens(note)))
    note = next((n for n in about_effort if mentions(n, "other_effort") and not mentions(n, "days_only")), "")
    return tr("The sheet says {text}", text=quoted(note)) if note else ""


def _odd_words(table: Table, column: Column) -> set[str]:
    """The words of an effort header that do not speak of days."""
    own = set(tokens(column.name)) - {"effort", "inspanning", "column", "of", "in", "op"} - words("days")
    is_of_one = table.is_monthly and re.search(r"(?i)(per|/) ?(vessel|boat|trip|schip|boot|reis)", column.name)
    each = {"each"} if is_of_one and not table.column(Role.VESSEL) else set()
    return each | {word for word in own if len(word) > 1 and not word.isdecimal()}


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
            inquiry.habit(
                column.name, problem, {"weights": tr("These are the weights landed")}, table.addresses([column])
            )


def ask_about_colours(table: Table, notes: Sequence[str], inquiry: Inquiry) -> None:
    """Colours are not read, so a key to them is all that can be seen."""
    for note in (
        note for note in notes if mentions(note, "colours") and re.search(r"(?i)=|:|\b(rows?|rijen|in)\b", note)
    ):
        message = tr("The sheet says {text}, but colours are not read.", text=quoted(note))
        context = inquiry.context
        # A key to colours gives a company by its first word.
        short = {word: name for name in context.processors.values() for word in tokens(name)[:1] if len(word) > 3}
        names_another = context.sender and names_in(note, short) - {context.sender}
        if names_another or mentions(note, "voids", "other_species", "negations"):
            advice = tr("If some rows are not to count, have them taken out. Do all the rows count?")
            problem = table.problem(Code.ROWS_IN_DOUBT, f"{message} {advice}")
            inquiry.habit(
                "colours", problem, {"all": tr("All the rows count")}, table.addresses(table.columns(*WEIGHTS)), note
            )
        elif "=" in note:
            inquiry.warn(table.problem(Code.ASSUMED, message + " " + tr("Every row is counted.")))
