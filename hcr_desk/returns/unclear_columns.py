"""Columns that could change the catch if they were read another way."""

from collections.abc import Iterator

from hcr_desk.fishery.names import listed
from hcr_desk.fishery.weights import Form
from hcr_desk.returns.headers import Column
from hcr_desk.returns.labels import forms_in, unit_named
from hcr_desk.returns.options import Role
from hcr_desk.returns.tables import Table
from hcr_desk.sheets.numbers import looks_like_number
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import tokens, words


def unclear_columns(table: Table) -> Iterator[Problem]:
    yield from _same_role(table)
    for column in table.columns(None):
        yield from _unused(table, column)
    yield from _other_catches(table)


def _same_role(table: Table) -> Iterator[Problem]:
    meanings: dict[str, list[Column]] = {}
    for column in table.header.columns:
        if column.role not in (None, Role.IGNORE):
            meaning = f"weight of {column.label.grade}" if column.role is Role.GRADE_WEIGHT else str(column.role)
            meanings.setdefault(meaning, []).append(column)
    for meaning, columns in meanings.items():
        if len(columns) > 1:
            names = listed(f"'{column.name}'" for column in columns)
            yield table.problem(Code.AMBIGUOUS_COLUMN, f"{names} could each be the {meaning}. Say which one is.")


def _unused(table: Table, column: Column) -> Iterator[Problem]:
    texts, total = table.texts(column), table.column(Role.CATCH)
    grades = [other.index for other in table.columns(Role.GRADE_WEIGHT)]
    if not any(map(looks_like_number, texts)):
        short = all(len(tokens(text)) <= 4 for text in texts)
        forms = short and all(map(forms_in, texts)) and any(forms_in(text) != {Form.PROCESSED} for text in texts)
        stated = total.label.unit if total else None
        if forms or (all(map(unit_named, texts)) and any(unit_named(text) != stated for text in texts)):
            message = (
                f"'{column.name}' holds {listed(sorted(texts))}. Say if it is the "
                f"{'form' if forms else 'unit'} of the catch, or to be ignored."
            )
            yield table.problem(Code.AMBIGUOUS_COLUMN, message, column=column)
    elif column.dated:
        message = f"The header '{column.name}' is a date: Excel may have made it from a grade. Retype it."
        yield table.problem(Code.GRADE_HEADER_IS_DATE, message, column=column)
    elif column.label.is_no_weight:
        return
    elif grades and not total and (column.label.unit or _among(table, column, grades)):
        message = f"'{column.name}' holds numbers beside the grades. Say if it is a grade or to be ignored."
        yield table.problem(Code.UNKNOWN_GRADE, message, column=column)
    elif total and total.label.rank > 0 and column.label.unit and not grades:
        message = f"'{total.name}' is read as the seabob catch, though '{column.name}' holds weights too."
        yield table.problem(Code.ASSUMED, message, column=total)


def _among(table: Table, column: Column, grades: list[int]) -> bool:
    """In the unbroken run of columns that holds the grades."""
    between = table.header.columns[max(grades) + 1 : column.index]
    return column.index >= min(grades) - 1 and all(other.role is None for other in between)


def _other_catches(table: Table) -> Iterator[Problem]:
    def names(kind: str, text: str) -> bool:
        return bool(words(kind) & set(tokens(text)))

    if table.rows and names("other_species", table.sheet.name) and not names("seabob", table.sheet.name):
        yield table.problem(Code.MIXED_ROWS, "This sheet's name is not that of seabob, but its rows are counted.")
    for column in table.columns(Role.SPECIES, Role.PROCESSOR, Role.GRADE):
        texts = sorted(text for text in table.texts(column) if not names_a_total(text))
        if column.role is Role.PROCESSOR:
            odd = texts if len(texts) > 1 else []
        elif column.role is Role.SPECIES:
            odd = [text for text in texts if not names("seabob", text)]
        else:
            odd = [text for text in texts if names("other_species", text)]
        if odd:
            message = f"'{column.name}' holds {listed(odd)}. Every row is counted, whichever it names."
            yield table.problem(Code.MIXED_ROWS, message, column=column)
