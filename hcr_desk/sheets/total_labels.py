"""Text that calls its row a total."""

import re
from functools import lru_cache

from hcr_desk.fishery.names import name_key
from hcr_desk.sheets.dates import is_month_name
from hcr_desk.sheets.words import tokens, words


@lru_cache(maxsize=4096)
def names_a_total(text: str) -> bool:
    return bool(set(tokens(text)) & (words("totals") | words("statistics")))


@lru_cache(maxsize=4096)
def is_only_a_total(text: str, subject: str = "") -> bool:
    """True of 'Grand total', 'Total March' and '<subject> total'; not of a vessel called Total Eclipse."""
    if not names_a_total(text):
        return False
    rest = without_total_words(text).split()
    return "".join(rest) == name_key(subject) or all(word.isdecimal() or is_month_name(word) for word in rest)


@lru_cache(maxsize=4096)
def names_a_whole(text: str) -> bool:
    """True of 'All vessels' and 'Whole fleet'; not of a vessel called All Saints."""
    own = set(tokens(text))
    return bool(own & words("wholes")) and own <= words("wholes") | words("members")


def names_a_period(text: str) -> bool:
    """A quarter, half a year or a year."""
    return bool(
        re.fullmatch(
            r"(\d{4} )?((q|qtr|quarter|kw|kwartaal|h) \d|\d \w+ (quarter|kwartaal)|\d{4})( \d{4})?",
            " ".join(tokens(text)),
        )
    )


@lru_cache(maxsize=4096)
def without_total_words(text: str) -> str:
    if not names_a_total(text):
        return text
    return " ".join(word for word in tokens(text) if not names_a_total(word) and word not in ("grand", "sub", "for"))
