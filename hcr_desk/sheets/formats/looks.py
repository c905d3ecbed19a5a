"""What a cell's style says about its meaning: a unit in its number format, or a line through it."""

import re
from dataclasses import dataclass

from hcr_desk.sheets.grid import Sheet, Spot, is_blank

_LITERAL = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(;)|(General|[eE][-+]|[0#?])|(.)', re.DOTALL
)


@dataclass(frozen=True)
class Look:
    words: str = ""
    struck: bool = False

    def __bool__(self) -> bool:
        return bool(self.words) or self.struck

    def put_on(self, sheet: Sheet, spot: Spot) -> None:
        if is_blank(sheet.cell(*spot)):
            return
        if self.words:
            sheet.shown[spot] = self.words
        if self.struck:
            sheet.struck.add(spot)


def words_in_format(code: str) -> str:
    """What an Excel number format shows beside a positive number, such as 'lb'. Empty for dates and bare numbers."""
    shown, has_number = [], False
    for in_quotes, escaped, currency, section_ends, digit, bare in _LITERAL.findall(code):
        if section_ends:
            break
        has_number |= bool(digit)
        shown.append(in_quotes or escaped or currency or bare)
    text = " ".join("".join(shown).strip(" ,.()-").split())
    return text if has_number and any(map(str.isalpha, text)) and ":" not in text else ""
