"""What the words that mark a row say about it."""

import re

from hcr_desk.returns.vocabulary.labels import is_a_size
from hcr_desk.returns.vocabulary.titles import own_words
from hcr_desk.sheets.dates import looks_like_date
from hcr_desk.sheets.numbers import is_value
from hcr_desk.sheets.total_labels import names_a_total, names_a_whole
from hcr_desk.sheets.words import mentions, tokens, words

_NAME_WORDS = 4  # a longer text is a sentence, which may speak of fish without being about its row's species


def is_figure(text: str) -> bool:
    return is_value(text) or looks_like_date(text) or sum(map(str.isdigit, text)) > 2


def is_a_sum(text: str) -> bool:
    return names_a_total(text) or names_a_whole(text)


def is_a_part(text: str) -> bool:
    own = " ".join(own_words(text))
    return (
        mentions(own, "parts")
        or (is_a_size(own) and len(own) > 2)
        or (bool(re.search(r"\d{2,3} ?[-/] ?\d{2,3}", text)) and not own)
    )


def is_code(text: str) -> bool:
    return len(text) == 3 and text.isalpha() and text.isupper()


def is_seabob(text: str) -> bool:
    return (
        mentions(text, "seabob")
        and not mentions(text, "other_species", "negations")
        and len(tokens(text)) <= _NAME_WORDS
    )


def is_other_species(text: str, *, coded: bool = False) -> bool:
    """With seabob as BOB, another code of three letters is another species."""
    return (
        not mentions(text, "seabob")
        and tokens(text)[:1] not in (("no",), ("geen",))
        and (mentions(text, "other_species") or (coded and is_code(text)))
    )


def is_void(text: str) -> bool:
    is_denied = re.search(r"(?i)\b(not? (landed|seabob|count|ours)|geen seabob|niet (mee)?tellen|leave out)", text)
    return (mentions(text, "voids") and not mentions(text, "stores")) or bool(is_denied)


def is_ordinary(text: str) -> bool:
    return (
        bool(tokens(text)) and words("ordinary").issuperset(tokens(text)) and text.lower() not in ("no", "not", "none")
    )
