"""Comparing and listing the names that people type."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from assessment_core.language import figure, noun_for, tr


def plain(text: str) -> str:
    """Lower case, without accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)).casefold()


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """Equal for names that differ only in case, accents, spaces, punctuation or an MV or FV. Stored with each trip."""
    return "".join(filter(str.isalnum, re.sub(r"^\s*[mf][./]?v[. ]+(?=[^\W\d])", "", plain(name)))) or name.strip()


def listed(items: Iterable[object], most: int = 8) -> str:
    """'A, B and C', cut short after `most` items."""
    texts = [str(item) for item in items]
    if len(texts) > most:
        texts = [*texts[:most], tr("{count} more", count=len(texts) - most)]
    if len(texts) < 2:
        return "".join(texts)
    return tr("{others} and {last}", others=", ".join(texts[:-1]), last=texts[-1])


def counted(number: float, noun: str) -> str:
    """Write `noun` out in the call, where the catalogue can find it."""
    return f"{amount(number)} {noun_for(number, noun)}"


def amount(number: float) -> str:
    """A quantity with thousands marks and at most two decimals."""
    return figure(number, ",.2f").rstrip("0").rstrip(".,")
