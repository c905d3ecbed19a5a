"""Whether a text names a processor, a vessel or a company. A name is never matched by part of a word."""

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import accumulate

from hcr_desk.fishery.names import name_key, plain

_SHORTEST = 3  # letters; among other words, a shorter name may be any abbreviation
_MOST_WORDS = 12  # of a name


def names_in(text: str, known: Mapping[str, str], shortest: int = _SHORTEST) -> set[str]:
    """The names that the text holds as whole words. `known` gives each name by the `name_key` of each spelling.

    'Seabob March' does not name Sea, and 'Sea Harvest March' names only Sea Harvest where both are known.
    """
    if whole := known.get(name_key(text)):
        return {whole}
    words, found, taken = _words(text), set(), 0
    for start in range(len(words)):
        runs = enumerate(accumulate(words[start : start + _MOST_WORDS]), start + 1)
        end, key = max(((end, run) for end, run in runs if len(run) >= shortest and run in known), default=(0, ""))
        if end > taken:
            found.add(known[key])
            taken = end
    return found


def only_name_in(text: str, known: Mapping[str, str]) -> str:
    """The one known name that the text holds, or '' where it holds none or several."""
    found = names_in(text, known)
    return found.pop() if len(found) == 1 else ""


def nearest_name(name: str, known: Mapping[str, str], likeness: int) -> str:
    """The known name that this one may be a misspelling of, or ''. `likeness` is the least that will do, in percent."""
    from rapidfuzz import fuzz, process  # not loaded at start-up

    nearest = process.extractOne(name_key(name), list(known), scorer=fuzz.ratio, score_cutoff=likeness)
    return known[nearest[0]] if nearest else ""


@lru_cache(maxsize=4096)
def _words(text: str) -> list[str]:
    spaced = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text))  # as in the file name TernFoodsMarch
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"sea.bob", "seabob", spaced))
