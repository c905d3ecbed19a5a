"""Every sentence that a person reads passes through `tr`. It stays English unless a program chooses another speech.

A message may begin with a context, as in "date::Return", where one English word has two meanings.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from numbers import Real
from string import Formatter
from typing import Any

CONTEXT_MARK = "::"
_SWAPPED_MARKS = str.maketrans(",.", ".,")


@dataclass(frozen=True)
class Speech:
    code: str = "en"
    messages: Mapping[str, str] = field(default_factory=dict)
    nouns: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # singular and plural, by the English singular
    has_decimal_comma: bool = False


ENGLISH = Speech()
_usual = ENGLISH  # of the whole process, since a new thread starts with no context
_for_now: ContextVar[Speech | None] = ContextVar("speech", default=None)


def current_speech() -> Speech:
    return _for_now.get() or _usual


def set_usual_speech(speech: Speech) -> None:
    global _usual
    _usual = speech


@contextmanager
def speaking(speech: Speech) -> Iterator[None]:
    """For a document whose language is not the window's."""
    token = _for_now.set(speech)
    try:
        yield
    finally:
        _for_now.reset(token)


@dataclass(frozen=True)
class Later:
    """A message in a constant. It is translated each time that `str` or `tr` is called on it."""

    message: str

    def __str__(self) -> str:
        return tr(self.message)


def figure(number: Any, pattern: str = "") -> str:
    """As `format` gives it, with the reader's decimal and thousands marks."""
    text = format(number, pattern)
    return text.translate(_SWAPPED_MARKS) if current_speech().has_decimal_comma else text


class _Filler(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        return figure(value, format_spec) if isinstance(value, Real) else format(value, format_spec)

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion == "c":  # lets a translation begin with a month, which Dutch writes in lower case
            return capitalised(str(value))
        return super().convert_field(value, conversion)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def tr(message: str | Later, /, **values: object) -> str:
    """`message` is always ours. What people typed goes in `values`, which are never translated."""
    key = message.message if isinstance(message, Later) else message
    text = current_speech().messages.get(key) or key.rpartition(CONTEXT_MARK)[2]
    return _Filler().vformat(text, (), values) if values else text


def noun_for(number: float, noun: str) -> str:
    singular, plural = current_speech().nouns.get(noun, (noun, f"{noun}s"))
    return singular if number == 1 else plural
