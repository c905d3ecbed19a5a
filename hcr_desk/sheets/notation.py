"""The two ways to write a date in figures, and the two decimal marks."""

from enum import StrEnum


class Order(StrEnum):
    DAY_FIRST = "dmy"
    MONTH_FIRST = "mdy"

    @property
    def words(self) -> str:
        return "day first" if self is Order.DAY_FIRST else "month first"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"
