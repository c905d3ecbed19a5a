"""Settles whether the dates of a file are day first or month first."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from hcr_desk.sheets.dates import open_parts, read_date
from hcr_desk.sheets.grid import Cell
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Unreadable
from hcr_desk.sheets.words import tokens


@dataclass(frozen=True)
class SettledOrder:
    order: Order | None  # None where nothing settles it
    shown: Mapping[Order, str]  # the first date that can only be read in each order


def settle_order(
    cells: Iterable[Cell], *, said: Order | None = None, usual: Order | None = None, yearless: bool = False
) -> SettledOrder:
    """Returns the order that the dates show, else the one that the officer `said`, else the `usual` one.

    Where the dates show both orders, only `said` settles it. With `yearless`, a text such as 13/4 counts as a date.
    """
    shown: dict[Order, str] = {}
    for cell in cells:
        if isinstance(cell, str) and (order := _order_shown(cell, yearless)):
            shown.setdefault(order, cell)
    if len(shown) > 1:
        return SettledOrder(said, shown)
    return SettledOrder(next(iter(shown), said or usual), shown)


def _order_shown(text: str, yearless: bool) -> Order | None:
    """Returns the one order in which the text is a date, if there is only one."""
    parts = open_parts(text) or (_day_and_month(text) if yearless else None)
    if parts and min(parts[:2]) <= 12 < max(parts[:2]):
        order = Order.DAY_FIRST if parts[0] > 12 else Order.MONTH_FIRST
        with suppress(Unreadable):
            read_date("/".join(map(str, parts)), order, False)
            return order
    return None


def _day_and_month(text: str) -> tuple[int, int, int] | None:
    numbers = [int(word) for word in tokens(text)[:2] if word.isdecimal() and len(word) <= 2]
    return (numbers[0], numbers[1], 2000) if len(numbers) == 2 else None  # a leap year, so that 29/2 is a date
