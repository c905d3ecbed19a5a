"""Comparing and listing the names that people type."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache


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
        texts = [*texts[:most], f"{len(texts) - most} more"]
    return " and ".join(filter(None, (", ".join(texts[:-1]), *texts[-1:])))


def counted(number: float, noun: str) -> str:
    return f"{amount(number)} {noun}{'' if number == 1 else 's'}"


def amount(number: float) -> str:
    """A quantity with thousands marks and at most two decimals."""
    return f"{number:,.2f}".rstrip("0").rstrip(".")
