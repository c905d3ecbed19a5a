"""Finds a file that is being taken as one processor's return, but names only another."""

from collections.abc import Iterator
from pathlib import PurePath

from hcr_desk.fishery.matching import names_in
from hcr_desk.fishery.names import name_key
from hcr_desk.returns.model import Context, Role
from hcr_desk.returns.reading import Reading
from hcr_desk.returns.vocabulary.titles import line_of, sections_of
from hcr_desk.sheets.words import mentions

_TITLE_ROWS = 20


def only_other_named(file_name: str, reading: Reading, context: Context) -> str:
    """The name of the only processor that the file names, if that is not its sender; else ''.

    Our own form says whose it is, and is judged on that.
    """
    if not context.sender or reading.declaration.processor:
        return ""
    texts = {PurePath(file_name).stem, *_texts_in(reading)}
    named = set[str]().union(
        *(names_in(text, context.processors) for text in texts if name_key(text) not in context.vessels)
    )
    return named.pop() if len(named) == 1 and context.sender not in named else ""


def _texts_in(reading: Reading) -> Iterator[str]:
    for table in reading.tables:
        yield table.sheet.name
        yield from (section.heading for section in sections_of(table))
        yield from (line_of(table.sheet.rows[row]) for row in table.titles[:_TITLE_ROWS])
        for column in table.columns(Role.PROCESSOR, None):
            if column.role or mentions(column.name, "companies"):
                yield from table.texts(column)
