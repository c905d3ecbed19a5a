"""What a layout says of the rows with each value."""

from collections import Counter
from collections.abc import Sequence

from hcr_desk.returns.model.columns import header_key
from hcr_desk.returns.model.options import HEADING, SHEET, Layout, Use
from hcr_desk.sheets.dates import is_month_name
from hcr_desk.sheets.words import tokens


def said_about(layout: Layout, subject: str) -> dict[str, Use]:
    own = (uses for name, uses in layout.rows.items() if header_key(name) == header_key(subject))
    return {header_key(value): use for uses in own for value, use in uses.items()}


def uses_of(layout: Layout, subject: str, values: Sequence[str]) -> dict[str, Use]:
    """A heading or a tab is the same one next month, though its month has changed, if no other could be meant."""
    said = said_about(layout, subject)
    found = {value: said[header_key(value)] for value in values if header_key(value) in said} if said else {}
    if subject in (SHEET, HEADING):
        counts = Counter(map(_undated, values))
        for value in values:
            alike = {use for name, use in said.items() if _undated(name) == _undated(value)}
            if _undated(value) and counts[_undated(value)] == 1 and len(alike) == 1:
                found.setdefault(value, alike.pop())
    return found


def _undated(text: str) -> tuple[str, ...]:
    return tuple(word for word in tokens(text) if not is_month_name(word) and not (word.isdecimal() and len(word) == 4))
