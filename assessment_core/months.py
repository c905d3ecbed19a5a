"""Months written as YYYY-MM, and counted from the year 0."""

from assessment_core.errors import DataError
from assessment_core.language import tr


def month_number(month: str) -> int:
    year, _, number = month.partition("-")
    if not (len(year) == 4 and year.isdecimal() and number.isdecimal() and 1 <= int(number) <= 12):
        raise DataError(tr("'{month}' is not a month. Write it as YYYY-MM.", month=month))
    return int(year) * 12 + int(number) - 1


def month_text(number: int) -> str:
    return f"{number // 12:04}-{number % 12 + 1:02}"
