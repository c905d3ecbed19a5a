"""The dates and figures in a sentence, in whatever language the rest of it is."""

import re
from contextlib import suppress
from datetime import date

from hcr_desk.fishery.names import plain
from hcr_desk.returns.vocabulary.labels import unit_named
from hcr_desk.returns.vocabulary.titles import own_words
from hcr_desk.sheets.dates import full_year, is_month_name, month_number
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.words import mentions

_DAY = r"(\d\d?)(?:st|nd|rd|th|e|ste|de)?"
_DATES = re.compile(
    r"(?<![\d.,/-])(?:(?P<iso>(\d{4})-(\d\d)-(\d\d))(?: \d\d:\d\d)?"
    r"|(?P<numbers>(\d\d?)(?:[-/.](\d\d?)[-/.](\d{4}|\d\d)|[-/](\d\d?)))"
    r"|(?P<ordinal>(\d\d?)(?:st|nd|rd|th|ste)))(?![\d/-]|[.,]\d)"
)
_NUMBER = re.compile(r"(?<![\w/#$.,-])(\d{1,3}(?:[,. ]\d{3})+|\d+)(?:[.,](\d\d?))?(?![\d/%-]) ?([a-z]*)")


def is_prose(text: str, least: int = 6) -> bool:
    """Whether it has so many unknown words in lower case. A letterhead or a signature has few."""
    lower = " ".join(word for word in text.split() if word.islower() and word.strip(".,;:()").isalpha())
    return len(own_words(lower)) >= least


def first_name_in(text: str) -> str:
    """The first run of capitalised words that is no date, such as 'Golden Arrow II'; or ''."""
    runs = re.findall(r"\b[A-Z][\w'.-]+(?: (?:[A-Z][\w'.-]*|\d{1,2}(?= [a-z]{4})))*", text)
    return next((run for run in runs if own_words(run)), "")


def dates_and_figures(text: str, order: Order | None, near: date | None) -> tuple[list[date], list[tuple[float, str]]]:
    """The dates, of which `near` supplies what is left out; and each other number, with its unit or ''."""
    parts, rest = _named_dates(plain(text))
    for found in _DATES.finditer(rest):
        numbers = [int(number) for number in re.findall(r"\d+", found[0])]
        if found["iso"]:
            parts.append((numbers[2], numbers[1], numbers[0]))
        elif found["ordinal"]:
            parts.append((numbers[0], parts[0][1] if parts else 0, 0))
        else:
            day, month = numbers[1::-1] if order is Order.MONTH_FIRST or numbers[1] > 12 else numbers[:2]
            parts.append((day, month, full_year(f"{numbers[2]:02}") if len(numbers) > 2 else 0))
    days = []
    for day, month, year in parts if near else ():
        with suppress(ValueError):
            days.append(_nearest(day, month, year, near or date.min))
    return list(dict.fromkeys(days)), _figures(_DATES.sub(" ", rest))


def _named_dates(text: str) -> tuple[list[tuple[int, int, int]], str]:
    """The day, month and year of each '3 to 9 May' or 'May 3rd, 2025', with 0 for no year; and the other text."""
    parts: list[tuple[int, int, int]] = []
    for name in {word for word in re.findall(r"[a-z]+", text) if is_month_name(word)}:
        year = r"(?:,? ((?:19|20)\d\d)(?! ?(?:kg|lb)))?"
        day_first = rf"\b(?:{_DAY} ?(?:-|to|tot|t/m|until) ?)?{_DAY}(?: of |[ -]?){name}\b\.?{year}"
        for pattern in (day_first, rf"\b{name}\.? {_DAY}(?: ?(?:-|to) ?{_DAY})?\b(?![.,]\d){year}"):
            for *days, stated in re.findall(pattern, text):
                parts += [(int(day), month_number(name), int(stated or 0)) for day in days if day]
            text = re.sub(pattern, " ", text)
        text = re.sub(rf"\b{name}\b\.?{year}", " ", text)
    return parts, text


def _nearest(day: int, month: int, year: int, near: date) -> date:
    month = month or near.month
    return date(year or near.year + round((near.month - month) / 12), month, day)


def _figures(text: str) -> list[tuple[float, str]]:
    """A number that the word before or after it calls fuel, money or a ticket is left out."""
    figures = []
    for found in _NUMBER.finditer(text):
        unit = found[3] if unit_named(found[3]) else ""
        before, after = re.findall(r"[a-z]+", text[: found.start()])[-1:], re.findall(r"[a-z]+", text[found.end(1) :])
        after = [word for word in after[: 3 if unit else 1] if word != "of"][: 2 if unit else 1]
        is_listed = re.match(r"\d[\d,. ]*[a-z]*[,;.]", text[found.start() :]) and unit  # 'ice' then starts a new clause
        beside = " ".join([*before, *([] if is_listed else after)])
        if not mentions(beside, "supplies", "not_weights", "other_species", "paperwork", "containers"):
            figures.append((float(f"{re.sub(r'[^0-9]', '', found[1])}.{found[2] or 0}"), unit))
    return figures
