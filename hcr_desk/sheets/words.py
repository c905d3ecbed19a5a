"""The words in a cell, and the lists of them in templates/vocabulary.toml."""

import re
from functools import cache, lru_cache

from hcr_desk.fishery.names import plain
from hcr_desk.resources import template

_JOINED = (
    ("shell.on", "shellon"),
    ("heads?.on|met kop", "headon"),
    ("(un|not|non|niet).(peeled|gepelde?)", "unpeeled"),
    ("heads?.(off|removed)|(de|be).?headed|(zonder|sans) kop(pen)?|ontkopte?", "headless"),
    ("(before|prior to|not yet|voor het|nog niet) (peel|pel|gepeld|process|verwerk)[a-z]*|in (the )?shell", "unpeeled"),
    ("with heads?", "headon"),
    ("metric tons?", "tonne"),
    ("sea.bobs?|seabobs", "seabob"),
    ("white.belly", "whitebelly"),
    ("by.catch", "bycatch"),
)


@cache
def words(kind: str) -> frozenset[str]:
    return frozenset(template("vocabulary")["words"][kind])


@lru_cache(maxsize=4096)
def tokens(text: str) -> tuple[str, ...]:
    text = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text))
    for pattern, joined in _JOINED:
        text = re.sub(pattern, joined, text)
    return tuple(re.findall(r"[^\W\d_]+|\d+", text))


def mentions(text: str, *kinds: str) -> bool:
    """Whether the text has a word from any of these lists."""
    return any(not words(kind).isdisjoint(tokens(text)) for kind in kinds)
