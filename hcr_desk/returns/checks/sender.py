"""Finds a file that is being taken as one processor's return, but names only another."""

from collections.abc import Iterator
from itertools import accumulate
from pathlib import PurePath

from hcr_desk.fishery.names import name_key
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.reading import Reading
from hcr_desk.returns.vocabulary.titles import line_of, sections_of
from hcr_desk.sheets.words import mentions, tokens

_SHORTEST = 3  # letters; a shorter name may be any abbreviation
_TITLE_ROWS = 20


def only_other_named(file_name: str, reading: Reading, context: Context) -> str:
    """That processor's name, or ''. Our own form says whose it is, and is judged on that."""
    if not context.sender or reading.declaration.processor:
        return ""
    texts = {PurePath(file_name).stem, *_texts_in(reading)}
    named = {name for text in texts if name_key(text) not in context.vessels for name in _named_in(text, context)}
    return named.pop() if len(named) == 1 and context.sender not in named else ""


def _texts_in(reading: Reading) -> Iterator[str]:
    for table in reading.tables:
        yield table.sheet.name
        yield from (section.heading for section in sections_of(table))
        yield from (line_of(table.sheet.rows[row]) for row in table.titles[:_TITLE_ROWS])
        for column in table.columns(Role.PROCESSOR, None):
            if column.role or mentions(column.name, "companies"):
                yield from table.texts(column)


def _named_in(text: str, context: Context) -> Iterator[str]:
    """By whole words: 'Sea' is not named in 'Seabob'."""
    words = tokens(text)
    runs = {run for start in range(len(words)) for run in accumulate(words[start : start + 12])}
    for key, name in context.processors.items():
        if key == name_key(text) or (len(key) >= _SHORTEST and key in runs):
            yield name
