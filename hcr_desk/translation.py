"""Loads a language's gettext catalogue. It is read as the translator saved it, with no step to compile it."""

from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from string import Formatter

from assessment_core.language import CONTEXT_MARK, ENGLISH, Speech, speaking
from hcr_desk.resources import TEMPLATES


def catalogue_path(code: str) -> Path:
    return TEMPLATES / "window" / f"{code}.po"


def keeps_the_blanks(message: str, translation: str) -> bool:
    """A translation that drops a figure, or rounds it otherwise, is never used."""

    def blanks(text: str) -> set[tuple[str, str | None]]:
        parts = [part for part in Formatter().parse(text) if part[1] is not None]
        if any(conversion not in (None, "c", "r") for *_, conversion in parts):
            raise ValueError(text)
        return {(name or "", pattern) for _, name, pattern, _ in parts}

    try:
        return blanks(message) == blanks(translation)
    except ValueError:
        return False


@cache
def speech_of(code: str) -> Speech:
    if code == ENGLISH.code:
        return ENGLISH
    from babel.messages.pofile import read_po
    from babel.numbers import get_decimal_symbol

    with catalogue_path(code).open("rb") as file:
        entries = [entry for entry in read_po(file) if entry.id and not entry.fuzzy]
    messages, nouns = {}, {}
    for entry in entries:
        if isinstance(entry.id, str) and isinstance(entry.string, str):
            if entry.string and keeps_the_blanks(entry.id, entry.string):
                messages[f"{entry.context}{CONTEXT_MARK}{entry.id}" if entry.context else entry.id] = entry.string
        elif entry.string and all(entry.string):
            nouns[entry.id[0]] = (entry.string[0], entry.string[-1])
    return Speech(str(code), messages, nouns, has_decimal_comma=get_decimal_symbol(code) == ",")


def spoken_in(code: str) -> AbstractContextManager[None]:
    return speaking(speech_of(code))
