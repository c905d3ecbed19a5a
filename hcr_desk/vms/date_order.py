"""What the daily run of a beacon's reports adds to the evidence on day first or month first."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from itertools import pairwise

from assessment_core.language import tr
from hcr_desk.fishery.months import day_name
from hcr_desk.sheets.date_order import settle_order
from hcr_desk.sheets.dates import open_parts, read_date
from hcr_desk.sheets.grid import Cell, quoted
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code, Unreadable


def _in_a_row(days: Iterable[date]) -> int:
    """A beacon reports every day, so true dates follow on."""
    return sum((later - earlier).days == 1 for earlier, later in pairwise(sorted(set(days))))


def _dates(texts: list[str], order: Order) -> list[date]:
    days = []
    for text in texts:
        with suppress(Unreadable):
            days.append(read_date(text, order, False))
    return days


def require_unswapped(cells: list[Cell]) -> None:
    """Excel, set for another country, turns 04/03 into 3 April and leaves 13/03 as text."""
    days = [cell for cell in cells if isinstance(cell, date)]
    if days and all(day.day <= 12 for day in days):
        swapped = [date(day.year, day.day, day.month) for day in days]
        if _in_a_row(swapped) > max(1, _in_a_row(days)):
            message = tr(
                "Excel seems to have swapped day and month: {day} is probably {other}. Import the file as it came, "
                "without saving it in Excel.",
                day=day_name(max(days)),
                other=day_name(swapped[days.index(max(days))]),
            )
            raise Unreadable(Code.DATES_SWAPPED, message)


def order_of(cells: list[Cell], said: Order | None, usual: Order | None) -> tuple[Order | None, str]:
    """Returns the order, with a note where it is worked out from the run of the dates."""
    texts = [cell for cell in cells if isinstance(cell, str) and open_parts(cell)]
    settled = settle_order(texts, said=said, usual=usual)
    shown = settled.shown
    if len(shown) > 1 or (said and shown and said not in shown):
        examples = [tr("{cell} is {order}", cell=quoted(text), order=order.words) for order, text in shown.items()]
        message = tr("The dates do not keep to one order of day and month: {examples}.", examples="; ".join(examples))
        raise Unreadable(Code.ORDER_MIXED, message)
    open_ones = [text for text in texts if len(set((open_parts(text) or ())[:2])) > 1]
    if settled.order or not open_ones:
        return settled.order, ""
    fitting = [order for order in Order if _in_a_row(_dates(texts, order))]
    if len(fitting) != 1:
        return None, ""
    note = tr(
        "The dates are read {order}, since only then do they follow on: {cell} is {day}.",
        order=fitting[0].words,
        cell=quoted(open_ones[0]),
        day=day_name(read_date(open_ones[0], fitting[0], False)),
    )
    return fitting[0], note
