"""The words in a cell, and the lists of them in templates/vocabulary.toml."""

import re
from functools import cache, lru_cache

from hcr_desk.fishery.names import plain
from hcr_desk.resources import template

_JOINED = (
    ("shell.on", "shellon"),
    ("heads?.on|met kop", "headon"),
    ("(un|not|non|niet).(peeled|gepelde?)", "unpeeled"),
    ("metric tons?", "tonne"),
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
