"""The mail addresses of processors and companies."""

import re
from dataclasses import dataclass

from assessment_core.language import tr
from hcr_desk.fishery.refusal import Refusal

# Narrower than the standard allows, so that nothing in an address can mean anything else in a header.
_ADDRESS = re.compile(r"[\w'+-]+(\.[\w'+-]+)*@[a-z\d]([a-z\d-]*[a-z\d])?(\.[a-z\d]([a-z\d-]*[a-z\d])?)+", re.A | re.I)
_LONGEST_ADDRESS = 254
# The name before <an address> is quoted, or plain with perhaps a comma, or the address once more.
_NAMED = re.compile(r'(?:^|(?<=[;,\n]))\s*(?:"[^"]*"|[^\s<>;,@]+@[^\s<>;,]+|[^<>;@\n]*) *<([^<>]*)>')


def addresses_in(text: str) -> list[str]:
    """As a mail program copies them: 'Persaud, Anita <a@b.example>; c@d.example'. `Contact` judges each."""
    return [part.strip() for part in re.split(r"[;,\n]", _NAMED.sub(r"\1", text)) if part.strip()]


@dataclass(frozen=True, kw_only=True)
class Contact:
    """Of a processor, which keeps it when it is renamed; or else of a company."""

    processor_id: int | None = None
    company: str = ""
    emails: tuple[str, ...]

    def __post_init__(self) -> None:
        if not self.emails:
            raise Refusal(tr("A contact needs at least one mail address."))
        for address in self.emails:
            if len(address) > _LONGEST_ADDRESS or not _ADDRESS.fullmatch(address):
                raise Refusal(
                    tr("{address!r} is not a mail address. Write it as in clerk@plant.example.", address=address)
                )

    def has(self, address: str) -> bool:
        return address.lower() in map(str.lower, self.emails)
