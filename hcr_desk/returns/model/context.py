"""What is known about a return before it is opened."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from hcr_desk.fishery.matching import only_name_in
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.sheets.words import tokens, words


@dataclass(frozen=True, kw_only=True)
class Context:
    today: date
    sender: str = ""  # the processor's name; empty for the whole fleet
    each_processor: bool = False  # the file holds several, and each is to be credited with its own
    months: tuple[Month, ...] = ()  # as the officer declared them
    processors: Mapping[str, str] = field(default_factory=dict)  # names, by the key of each spelling
    vessels: frozenset[str] = frozenset()  # the keys of those in the register

    def processor_in(self, text: str) -> str:
        """The one processor that the text names, or ''. A vessel's name may hold a processor's, and names none."""
        bare = "".join(word for word in tokens(text) if word not in words("companies") and not _is_year(word))
        if name_key(text) in self.vessels:
            return self.processors.get(name_key(text), "")
        return self.processors.get(name_key(text)) or self.processors.get(bare) or only_name_in(text, self.processors)


def _is_year(word: str) -> bool:
    return word.isdecimal() and len(word) == 4 and word.startswith(("19", "20"))
