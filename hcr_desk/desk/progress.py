"""Reads the count in a report of progress."""

import re

_COUNTED = re.compile(r": (\d[\d,]*) of (\d[\d,]*)$")


def share_done(text: str) -> float | None:
    """'Drawing: 50 of 1,000' gives 0.05. None for a step that is not counted."""
    if not (found := _COUNTED.search(text)):
        return None
    done, total = (int(count.replace(",", "")) for count in found.groups())
    return done / total if total else None
