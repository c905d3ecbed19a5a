"""What kind of thing a cell holds, as far as can be told before the file's notation is settled."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache

from hcr_desk.fishery.months import Month
from hcr_desk.sheets.dates import (
    is_date_filler,
    is_month_name,
    is_serial,
    looks_like_date,
    month_number,
    read_date,
    read_month,
)
from hcr_desk.sheets.grid import Cell, text_of
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.numbers import is_value
from hcr_desk.sheets.problems import Unreadable
from hcr_desk.sheets.words import tokens

_LEAP_YEAR = 2000
_RECENT_DAY_NUMBERS = range(42_000, 50_000)  # Excel's, from 2015; an older one is more likely a weight


@lru_cache(maxsize=16384, typed=True)
def day_in(cell: Cell, order: Order) -> date | None:
    """The date in a cell, to compare with others. '8 Mar' and 8/3 are put in one year."""
    with suppress(Unreadable, ValueError):
        if looks_like_date(cell) or (is_serial(cell) and int(text_of(cell)[:5]) in _RECENT_DAY_NUMBERS):
            return read_date(cell, order, None)
        parts = [word for word in tokens(cell) if not is_date_filler(word)] if isinstance(cell, str) else []
        if len(parts) == 2 and not re.fullmatch(r"[\d.,]+", str(cell)) and all(map(month_number, parts)):
            is_month_first = is_month_name(parts[0]) or (order is Order.MONTH_FIRST and parts[1].isdecimal())
            day, month = parts[::-1] if is_month_first else parts
            return date(_LEAP_YEAR, month_number(month), int(day))
    return None


@lru_cache(maxsize=16384, typed=True)
def is_dated(cell: Cell) -> bool:
    """Whether it is a date, or a span of them such as '1-8 March'."""
    if not isinstance(cell, str):
        return bool(day_in(cell, Order.DAY_FIRST))
    is_a_span = len(cell) < 40 and re.search(r"\d\d?[-/.]\d\d?.*[ -]\d\d?[-/.]\d|\d ?[-–] ?\d\d? [^\W\d]{3}", cell)
    return bool(is_a_span) or any(day_in(cell, order) for order in Order)


@lru_cache(maxsize=16384, typed=True)
def is_month(cell: Cell) -> bool:
    if isinstance(cell, date):
        return cell.day in (1, Month.of(cell).last_day.day)
    if not isinstance(cell, str) or looks_like_date(cell):
        return False
    try:
        read_month(cell, "", None, None)
    except Unreadable:
        return len(tokens(cell)) == 1 and is_month_name(tokens(cell)[0])
    return not cell.strip().isdecimal() or len(cell.strip()) == 6


@lru_cache(maxsize=16384, typed=True)
def is_name(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell)) and not is_dated(cell) and not is_value(cell)


def swapped(cell: Cell) -> Cell:
    """A real date, whose day is 12 or less, with day and month changed over; any other cell as it is."""
    return date(cell.year, cell.day, cell.month) if isinstance(cell, date) else cell
