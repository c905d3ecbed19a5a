"""Dates and months in cells."""

import re
from datetime import date, datetime, timedelta
from functools import cache, lru_cache

from assessment_core.language import tr
from hcr_desk.fishery.months import FIRST_YEAR, LAST_YEAR, Month
from hcr_desk.sheets.grid import Cell, quoted, text_of
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.sheets.words import tokens

_TIME = re.compile(
    r"[ T,]+\d{1,2}(?:[:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?(?: ?(?:[ap]\.?m\.?|u|uur|h|hrs?))?| ?[ap]\.?m\.?)"
    r" ?(?:Z|UTC|[-+]\d\d:?\d\d)?$",
    re.IGNORECASE,
)
_NUMERIC = re.compile(r"(\d{1,4}) ?[-/. ] ?(\d{1,2}) ?[-/. ] ?(\d{1,4})\.?")
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_ORDINALS = {"st", "nd", "rd", "th", "e", "of"}


@cache
def _calendar_words() -> tuple[dict[str, int], set[str]]:
    """Month numbers by name, and the names of weekdays."""
    from babel.dates import get_day_names, get_month_names

    months, weekdays = {"sept": 9, "maa": 3}, {"tues", "weds", "thur", "thurs"}
    for locale in ("en", "nl"):
        for width in ("wide", "abbreviated"):
            months |= {tokens(name)[0]: number for number, name in get_month_names(width, locale=locale).items()}
            weekdays |= {tokens(name)[0] for name in get_day_names(width, locale=locale).values()}
    return months, weekdays


def full_year(digits: str) -> int:
    year = int(digits)
    return year + (1900 if year >= 70 else 2000) if len(digits) == 2 else year


def _without_time(text: str) -> str:
    """Without the weekday before the date, or the hour after it."""
    text = _TIME.sub("", text_of(text).lstrip("'"))
    first, _, rest = text.partition(" ")
    return rest if rest and first.lower().rstrip(".,") in _calendar_words()[1] else text


@lru_cache(maxsize=65536)
def open_parts(text: str) -> tuple[int, int, int] | None:
    """(first, second, year) of a date such as 03/04/2024, whose order the text does not fix."""
    found = _NUMERIC.fullmatch(_without_time(text))
    if found and len(found[1]) <= 2 and len(found[3]) in (2, 4):
        return int(found[1]), int(found[2]), full_year(found[3])
    return None


def is_serial(cell: Cell) -> bool:
    return type(cell) in (int, float, str) and bool(_SERIAL.fullmatch(text_of(cell)))


def read_date(cell: Cell, order: Order | None, epoch_1904: bool | None) -> date:
    day: date | None
    if isinstance(cell, date):
        day = cell.date() if isinstance(cell, datetime) else cell
    else:
        day = _from_text(text_of(cell), order, bool(epoch_1904))
    if day is None or not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise Unreadable(Code.BAD_DATE, tr("{cell} is not a date.", cell=quoted(cell)))
    return day


def looks_like_date(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, date)
    return not is_serial(cell) and any(_from_text(text_of(cell), order, False) for order in Order)


def is_month_name(word: str) -> bool:
    return word in _calendar_words()[0]


def month_number(word: str) -> int:
    """Of a month's name or number; 0 for any other word."""
    return int(word) if word.isdecimal() and len(word) <= 2 else _calendar_words()[0].get(word, 0)


def is_date_filler(word: str) -> bool:
    """A weekday, or the end of an ordinal number."""
    return word in _ORDINALS or word in _calendar_words()[1]


def is_day_and_month(cell: Cell) -> bool:
    """Text such as 20-Oct or Oct-20, which is what Excel makes of the grade 10/20."""
    parts = tokens(cell) if isinstance(cell, str) else ()
    digits = [part for part in parts if part.isdecimal() and len(part) <= 2]
    return len(parts) == 2 and len(digits) == 1 and any(map(is_month_name, parts))


@lru_cache(maxsize=65536)
def _from_text(text: str, order: Order | None, epoch_1904: bool) -> date | None:
    if _SERIAL.fullmatch(text):
        return (date(1904, 1, 1) if epoch_1904 else date(1899, 12, 30)) + timedelta(int(text[:5]))
    bare = _without_time(text)
    if parts := open_parts(text):
        first, second, year = parts
        if order is None and first != second and min(first, second) > 0 and max(first, second) <= 12:
            message = tr(
                "{cell} could be day first or month first, and no date in the file settles it. Say which.",
                cell=quoted(text),
            )
            raise Unreadable(Code.ORDER_NEEDED, message)
        day, month = (second, first) if order is Order.MONTH_FIRST else (first, second)
    elif found := _NUMERIC.fullmatch(bare) or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", bare):
        year, month, day = map(int, found.groups())
    elif named := _named(bare):
        year, month, day = named
    else:
        return None
    try:
        return date(year, month, day)
    except (ValueError, OverflowError):
        return None


def _named(text: str) -> tuple[int, int, int] | None:
    parts = tokens(text)
    numbers = [part for part in parts if part.isdecimal() and len(part) <= 4]
    if len(numbers) != 2:
        return None
    months, weekdays = _calendar_words()
    names = [part for part in parts if part not in numbers and part not in weekdays | _ORDINALS]
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return (full_year(year), months[names[0]], int(day)) if len(names) == 1 and names[0] in months else None


def _year_digits(year: Cell) -> str:
    stated = text_of(year).removesuffix(".0")
    if stated and not re.fullmatch(r"[0-9]{4}", stated):
        raise Unreadable(Code.BAD_MONTH, tr("{cell} is not a year.", cell=quoted(year)))
    return stated


def read_month(cell: Cell, year: Cell, order: Order | None, epoch_1904: bool | None) -> Month:
    """The month of a cell that holds a whole date, a month and year, or a month of the year given."""
    # Some programs write every number with a point, as in 2024.0.
    parts = tokens(text_of(cell).removesuffix(".0")) if type(cell) in (str, int, float) else ()
    stated = _year_digits(year)
    if len(parts) == 1 and re.fullmatch(r"\d{6}", parts[0]):
        parts = (parts[0][:4], parts[0][4:])
    if len(parts) == 1 and (parts[0].isalpha() or len(parts[0]) < 5):
        if not stated:
            raise Unreadable(Code.BAD_MONTH, tr("{cell} has no year beside it.", cell=quoted(cell)))
        month = Month(int(stated), month_number(parts[0]))
    elif len(parts) == 2 and not is_serial(cell):
        name, digits = reversed(parts) if re.fullmatch(r"\d{4}", parts[0]) else parts
        # 2024.1 in a number cell may have been January or October.
        clear = not (isinstance(cell, float) and cell % 1) and re.fullmatch(
            r"\d{4}|\d\d" if name.isalpha() else r"\d{4}", digits
        )
        month = Month(full_year(digits), month_number(name)) if clear else Month(0, 0)
    else:
        month = Month.of(read_date(cell, order, epoch_1904))
    if not FIRST_YEAR <= month.year <= LAST_YEAR or not 1 <= month.number <= 12 or text_of(cell).startswith("-"):
        raise Unreadable(Code.BAD_MONTH, tr("{cell} is not a month.", cell=quoted(cell)))
    if stated and int(stated) != month.year:
        raise Unreadable(Code.BAD_MONTH, tr("{cell} is not in the year {year}.", cell=quoted(cell), year=stated))
    return month


def is_mangled_grade(cell: Cell) -> bool:
    """Whether a cell that is no known grade is what Excel makes of one such as 10/20."""
    return looks_like_date(cell) or is_day_and_month(cell) or is_serial(cell)
