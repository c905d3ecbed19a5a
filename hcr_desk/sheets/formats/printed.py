"""The headers and footers that a sheet has on paper."""

import re
from collections.abc import Iterable

_PART = "\0"
_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-Fa-f]{2}[0-9A-Fa-f+-][0-9A-Fa-f]{3}|\d{1,3}|P[+-]\d+|.)', re.DOTALL)
_MEANS = {"&&": "&", "&L": _PART, "&C": _PART, "&R": _PART}


def plain(texts: Iterable[str]) -> list[str]:
    """Each on one line, and once."""
    return list(dict.fromkeys(filter(None, (" ".join(text.split()) for text in texts))))


def without_codes(texts: Iterable[str]) -> list[str]:
    """The left, middle and right parts of Excel's headers, without its codes for fonts, page numbers and the like."""
    bare = (_CODE.sub(lambda code: _MEANS.get(code[0], ""), text.replace("_x000a_", " ")) for text in texts)
    return plain(part for text in bare for part in text.split(_PART))
