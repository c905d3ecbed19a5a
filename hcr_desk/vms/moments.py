"""When each position was taken, from a date and a time that may be in one column or two."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from itertools import pairwise
from typing import Any

import numpy as np

from assessment_core.language import tr
from hcr_desk.fishery.months import day_name
from hcr_desk.sheets.dates import open_parts, order_shown, read_date
from hcr_desk.sheets.grid import quoted, text_of
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.vms.cell_values import Column, Faults, is_nothing
from hcr_desk.vms.clock_text import read_clock
from hcr_desk.vms.positions import Floats, seconds_at

_SINCE_1970 = re.compile(r"(\d{9,10})(?:\d{3})?(?:\.\d*)?")  # in seconds or thousandths
_SERIAL = re.compile(r"(\d{5})(?:[.,](\d+))?")
_RUN_TOGETHER = re.compile(r"((?:19|20)\d{6})[T_ ]?(\d{4}(?:\d\d)?Z?)")
_TIME_LAST = re.compile(r"(.*\d{4}|.*[-/].*\d)[T ]+(\d\d?[.hu]\d\d.*|\d{4}.*|\d\d? ?[ap]m)", re.IGNORECASE)


@dataclass(frozen=True)
class Moments:
    seconds: Floats  # since 1970, as the clock read
    hours_from_utc: Floats  # NaN where the cell does not state it
    notes: list[Problem]


def _split(cell: Any) -> tuple[Any, Any]:
    """Its date and its time. Either is '' if the cell has none."""
    if isinstance(cell, datetime):
        return cell.date() if cell.year > 1904 else "", cell.time()
    if isinstance(cell, date):
        return cell, ""
    if not isinstance(cell, str | int | float):
        return "", cell
    text = cell.strip() if isinstance(cell, str) else text_of(cell)
    if (colon := text.find(":")) > 0:
        return text[: max(0, colon - 2)].rstrip("T,_ "), text[max(0, colon - 2) :]
    if found := _RUN_TOGETHER.fullmatch(text) or _TIME_LAST.fullmatch(text):
        return found[1], found[2]
    if found := _SINCE_1970.fullmatch(text):
        moment = datetime.fromtimestamp(int(found[1]), UTC)
        return moment.date(), f"{moment:%H:%M:%S}Z"
    if found := _SERIAL.fullmatch(text):
        return found[1], float(f"0.{found[2]}") if found[2] else ""
    return text, ""


def _parts(column: Column) -> tuple[Column, Column]:
    parts = [_split(cell) for cell in column.cells]
    return column.mapped([day for day, _ in parts]), column.mapped([clock for _, clock in parts])


def _share_filled(column: Column) -> float:
    return float(np.array([not is_nothing(cell) for cell in column.cells])[column.codes].mean())


def _has_dates(column: Column) -> bool:
    """Whether a column of times holds their dates as well."""
    parts = [_split(cell) for cell in column.cells[:200] if not is_nothing(cell)]
    return sum(day != "" and clock != "" for day, clock in parts) > len(parts) / 2


def _with_zeros(column: Column) -> Column:
    """A spreadsheet makes the number 415 of the time 0415, and of 00:04:15."""
    texts = [text_of(cell) if type(cell) in (str, int, float) else "" for cell in column.cells]
    numbers = sorted(int(text) for text in texts if re.fullmatch("[0-9]{1,6}", text))
    if not numbers or len(numbers) < len(texts) / 2:
        shares = [re.fullmatch(r"0|0[.,][0-9]{3,}", text) for text in texts]
        return column.mapped(
            [float(s[0].replace(",", ".")) if s else c for s, c in zip(shares, column.cells, strict=True)]
        )
    usual = numbers[len(numbers) * 3 // 4]
    are_hours = numbers[-1] <= 24 and all(len(text) <= 2 for text in texts if text.isdecimal())
    width = 6 if usual > 2400 or any(len(text) == 6 and text.startswith("0") for text in texts) else 4
    padded = [(f"{text}:00" if are_hours else text.zfill(width)) if text.isdecimal() else "" for text in texts]
    return column.mapped([text or cell for text, cell in zip(padded, column.cells, strict=True)])


def _days_in_a_row(texts: list[str], order: Order) -> int:
    days = set()
    for text in texts:
        try:
            days.add(read_date(text, order, False))
        except Unreadable:
            continue
    return sum((later - earlier).days == 1 for earlier, later in pairwise(sorted(days)))


def _order_of(days: Column, said: Order | None, usual: Order | None) -> tuple[Order | None, str]:
    """With a note, where it is worked out from the run of the dates."""
    texts = [cell for cell in days.cells if isinstance(cell, str) and open_parts(cell)]
    shown = {order: text for text in texts if (order := order_shown(text))}
    if len(shown) > 1 or (said and shown and said not in shown):
        examples = [tr("{cell} is {order}", cell=quoted(text), order=order.words) for order, text in shown.items()]
        message = tr("The dates do not keep to one order of day and month: {examples}.", examples="; ".join(examples))
        raise Unreadable(Code.ORDER_MIXED, message)
    open_ones = [text for text in texts if len(set((open_parts(text) or ())[:2])) > 1]
    if shown or said or usual or not open_ones:
        return next(iter(shown), said or usual), ""
    # A beacon reports every day, so only the true order gives days in a row.
    fitting = [order for order in Order if _days_in_a_row(texts, order)]
    if len(fitting) != 1:
        return None, ""
    note = tr(
        "The dates are read {order}, since only then do they follow on: {cell} is {day}.",
        order=fitting[0].words,
        cell=quoted(open_ones[0]),
        day=day_name(read_date(open_ones[0], fitting[0], False)),
    )
    return fitting[0], note


def moments_in(
    dates: Column | None, times: Column | None, faults: Faults, said: Order | None, usual: Order | None
) -> Moments:
    if dates and times and not _has_dates(times):
        days, clocks = _parts(dates)[0], _with_zeros(times)
    else:
        both = times or dates
        assert both
        days, clocks = _parts(both)
        if _share_filled(clocks) < 0.3 * _share_filled(days) or not _share_filled(days):
            message = tr("A position needs both a date and a time of day. Say which columns hold them.")
            raise Unreadable(Code.MISSING_COLUMN, message)
        # Some programs write midnight as the date alone.
        clocks = clocks.mapped([time() if cell == "" else cell for cell in clocks.cells])
    order, note = _order_of(days, said, usual)
    midnights = faults.read(days, lambda cell: seconds_at(read_date(cell, order, faults.table.epoch_1904)))
    if asked := next((problem for problem in faults.problems if problem.code is Code.ORDER_NEEDED), None):
        raise Unreadable(asked.code, asked.message)
    since_midnight, hours_from_utc = faults.read(clocks, read_clock, 2).T
    return Moments(midnights + since_midnight, hours_from_utc, [Problem(Code.ASSUMED, note)] if note else [])
