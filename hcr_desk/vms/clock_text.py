"""Times of day and time zones, in cells and headers."""

import re
from datetime import datetime, time, timedelta

from assessment_core.language import tr
from hcr_desk.sheets.grid import Cell, quoted, text_of
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.vms.positions import DAY, HOUR

_OFFSET = r"([-+−])(\d\d?)(?::?(\d\d))?"
_CLOCK = re.compile(
    r"[T,_ ]*(?:(\d\d?)(?:[:.HU](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?|(?= ?[AP]))|(\d\d)(\d\d)(\d\d)?)"
    rf" ?(?:([AP])\.?M\.?|H|HRS|U|UUR)? ?\(?(Z|UTC|GMT|AST|GYT|SRT)? ?(?:{_OFFSET})?\)?"
)
_HOURS_OF = {"Z": 0, "UTC": 0, "GMT": 0, "AST": -4, "GYT": -4, "SRT": -3}


def _offset(name: str | None, sign: str | None, hours: str | None, minutes: str | None) -> float | None:
    if hours is None:
        return _HOURS_OF.get(name or "")
    return (int(hours) + int(minutes or 0) / 60) * (1 if sign == "+" else -1)


def zone_in(header: str) -> float | None:
    """The hours from UTC that a header states."""
    found = re.search(
        rf"(?<![A-Z])(UTC|GMT|AST|GYT|SRT)(?![A-Z]) ?(?:{_OFFSET})?", re.sub("(?<=[a-z])(?=UTC)", " ", header).upper()
    )
    return _offset(*found.groups()) if found else None


def read_clock(cell: Cell) -> tuple[int, float | None]:
    """The seconds since midnight, and the hours from UTC if the cell states them."""
    if isinstance(cell, datetime | time):
        return cell.hour * HOUR + cell.minute * 60 + cell.second + (cell.microsecond >= 500_000), None
    if isinstance(cell, timedelta) and timedelta(0) <= cell <= timedelta(1):
        return round(cell.total_seconds()), None
    if isinstance(cell, float) and 0 <= cell < 1:  # a spreadsheet's share of a day
        return round(cell * DAY), None
    if isinstance(cell, str) and (found := _CLOCK.fullmatch(cell.strip().upper())):
        hour, minute, second = (int(part or 0) for part in (found.group(1, 2, 3) if found[1] else found.group(4, 5, 6)))
        is_real = minute < 60 and second <= 60 and (hour <= 12 or not found[7])
        if found[7]:
            hour = hour % 12 + (12 if found[7] == "P" else 0)
        seconds, offset = hour * HOUR + minute * 60 + second, _offset(*found.group(8, 9, 10, 11))
        if is_real and seconds <= DAY and abs(offset or 0) <= 14:
            return seconds, offset
    raise Unreadable(Code.BAD_DATE, tr("{cell} is not a time of day.", cell=quoted(text_of(cell))))
