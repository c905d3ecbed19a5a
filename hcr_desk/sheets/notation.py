"""The two ways to write a date in figures, and the two decimal marks."""

from enum import StrEnum

from assessment_core.language import tr


class Order(StrEnum):
    DAY_FIRST = "dmy"
    MONTH_FIRST = "mdy"

    @property
    def words(self) -> str:
        return tr("day first" if self is Order.DAY_FIRST else "month first")


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"
