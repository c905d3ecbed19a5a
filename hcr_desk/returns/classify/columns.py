"""Columns that could change the catch if they were read another way."""

from contextlib import suppress

from assessment_core.language import tr
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.weights import Form
from hcr_desk.returns.classify.weights import ask_which_is_the_catch
from hcr_desk.returns.model import ChosenBy, Column, Inquiry, Options, Role, Table
from hcr_desk.returns.model.wording import ROLE_WORDS
from hcr_desk.returns.vocabulary.labels import forms_in, unit_named
from hcr_desk.sheets.dates import looks_like_date, read_date
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.numbers import looks_like_number
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.sheets.questions import Choice
from hcr_desk.sheets.words import mentions, tokens


def ask_about_columns(table: Table, inquiry: Inquiry) -> None:
    _ask_about_same_roles(table, inquiry)
    _ask_about_a_third_date(table, inquiry)
    for column in table.columns(None):
        texts = table.texts(column)
        if any(map(looks_like_number, texts)):
            _ask_about_numbers(table, column, inquiry)
        elif texts and not mentions(column.name, "remarks"):  # each remark is weighed for its own row
            _ask_about_words(table, column, texts, inquiry)


def _ask_about_same_roles(table: Table, inquiry: Inquiry) -> None:
    meanings: dict[str, list[Column]] = {}
    for column in table.header.columns:
        if column.role not in (None, Role.IGNORE, Role.DEDUCTION):
            meaning = f"weight of {column.label.grade}" if column.role is Role.GRADE_WEIGHT else str(column.role)
            meanings.setdefault(meaning, []).append(column)
    for meaning, columns in meanings.items():
        if len(columns) > 1 and meaning == Role.CATCH:
            ask_which_is_the_catch(table, columns, inquiry)
        elif len(columns) > 1 and columns[0].role:
            _ask_which(table, columns, columns[0].role, meaning, inquiry)


def _ask_about_a_third_date(table: Table, inquiry: Inquiry) -> None:
    """A landing date stands in for the return only while no other date falls between it and the departure."""
    out, back = table.column(Role.DEPARTURE), table.column(Role.RETURN)
    if not out or not back or not back.label.rank or back.label.chosen_by is not ChosenBy.VOCABULARY:
        return
    for column in table.columns(None):
        rows = ([table.cell(row, one.index) for one in (out, column, back)] for row in table.rows[:50])
        dated = [cells for cells in rows if all(map(looks_like_date, cells))]
        with suppress(Unreadable):
            days = [[read_date(cell, Order.DAY_FIRST, None) for cell in cells] for cells in dated]
            is_nearer_the_end = all(first < own <= last and last - own < own - first for first, own, last in days)
            if is_nearer_the_end and any(own < last for _, own, last in days):
                _ask_which(table, [column, back], Role.RETURN, "return", inquiry)


def _ask_which(table: Table, columns: list[Column], role: Role, topic: str, inquiry: Inquiry) -> None:
    ignored = {column.name: Role.IGNORE for column in columns}
    choices = [Choice(c.name, f"'{c.shown}'", Options(columns=ignored | {c.name: role})) for c in columns]
    names = listed(f"'{column.shown}'" for column in columns)
    field = tr("weight of {grade}", grade=columns[0].label.grade) if role is Role.GRADE_WEIGHT else ROLE_WORDS[role]
    message = tr("{names} could each be the {field}. Which one is?", names=names, field=field)
    problem = table.problem(Code.AMBIGUOUS_COLUMN, message)
    inquiry.ask(topic, problem, choices, table.addresses(columns))


def _offer(table: Table, column: Column, role: Role, words: str, code: Code, message: str, inquiry: Inquiry) -> None:
    choices = [
        Choice(role, words, Options(columns={column.name: role})),
        Choice(Role.IGNORE, tr("It is to be ignored"), Options(columns={column.name: Role.IGNORE})),
    ]
    inquiry.ask(column.name, table.problem(code, message, column=column), choices, table.addresses([column]))


def _ask_about_words(table: Table, column: Column, texts: set[str], inquiry: Inquiry) -> None:
    total = table.column(Role.CATCH)
    short = all(len(tokens(text)) <= 6 for text in texts)
    forms = short and all(map(forms_in, texts)) and any(forms_in(text) != {Form.PROCESSED} for text in texts)
    stated = total.label.unit if total else None
    if forms or (all(map(unit_named, texts)) and any(unit_named(text) != stated for text in texts)):
        role = Role.FORM if forms else Role.UNIT
        message = tr("'{column}' holds {names}. What is it?", column=column.shown, names=listed(sorted(texts)))
        words = tr("It is the form of the catch" if forms else "It is the unit of the catch")
        _offer(table, column, role, words, Code.AMBIGUOUS_COLUMN, message, inquiry)


def _ask_about_numbers(table: Table, column: Column, inquiry: Inquiry) -> None:
    grades = [other.index for other in table.columns(Role.GRADE_WEIGHT)]
    is_something_else = mentions(column.name, "other_species", "supplies") and not mentions(column.name, "seabob")
    if column.dated:
        message = tr(
            "The header '{column}' is a date: Excel may have made it from a grade. Retype it.", column=column.shown
        )
        inquiry.warn(table.problem(Code.GRADE_HEADER_IS_DATE, message, column=column))
    elif column.label.is_no_weight or is_something_else or not grades or table.column(Role.CATCH):
        return
    elif column.label.unit or _among(table, column, grades):
        message = tr("'{column}' holds numbers beside the grades. What is it?", column=column.shown)
        _offer(table, column, Role.GRADE_WEIGHT, tr("It is a grade of seabob"), Code.UNKNOWN_GRADE, message, inquiry)


def _among(table: Table, column: Column, grades: list[int]) -> bool:
    """In the unbroken run of columns that holds the grades."""
    between = table.header.columns[max(grades) + 1 : column.index]
    return column.index >= min(grades) - 1 and all(other.role is None for other in between)
