"""Text that calls its row a total."""

from functools import lru_cache

from hcr_desk.fishery.names import name_key
from hcr_desk.sheets.dates import is_month_name
from hcr_desk.sheets.words import tokens, words


@lru_cache(maxsize=4096)
def names_a_total(text: str) -> bool:
    return bool(set(tokens(text)) & (words("totals") | words("statistics")))


def is_only_a_total(text: str, subject: str = "") -> bool:
    """True of 'Grand total', 'Total March' and '<subject> total'; not of a vessel called Total Eclipse."""
    if not names_a_total(text):
        return False
    rest = [word for word in tokens(text) if not names_a_total(word) and word not in ("grand", "sub", "for")]
    return "".join(rest) == name_key(subject) or all(word.isdecimal() or is_month_name(word) for word in rest)
