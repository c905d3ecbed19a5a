"""When each row of a position file was taken, from a date and a time that may be in one column or two."""

import re
from datetime import UTC, date, datetime, time
from typing import Any

import numpy as np

from assessment_core.language import tr
from hcr_desk.fishery.months import FIRST_YEAR
from hcr_desk.sheets.dates import read_date
from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.sheets.words import tokens
from hcr_desk.vms.clock_text import read_clock, zone_in
from hcr_desk.vms.columns import Field
from hcr_desk.vms.date_order import order_of, require_unswapped
from hcr_desk.vms.options import Times
from hcr_desk.vms.positions import DAY, HOUR, Floats, seconds_at
from hcr_desk.vms.rows import Column, Rows, is_nothing, lacking

_SINCE_1970 = re.compile(r"(\d{9,10})(?:\d{3})?(?:\.\d*)?")  # in seconds or thousandths
_SERIAL = re.compile(r"(\d{5})(?:[.,](\d+))?")
_RUN_TOGETHER = re.compile(r"((?:19|20)\d{6})[T_ ]?(\d{4}(?:\d\d)?Z?)")
_TIME_LAST = re.compile(r"(.*\d{4}|.*[-/].*\d)[T ]+(\d\d?[.hu]\d\d.*|\d{4}.*|\d\d? ?[ap]m)", re.IGNORECASE)


def _split(cell: Any) -> tuple[Any, Any]:
    """Its date and its time. Either is '' if the cell has none."""
    if isinstance(cell, datetime):
        return cell.date() if cell.year > 1904 else "", cell.time()
    if isinstance(cell, date):
        return cell, ""
    if not isinstance(cell, str | int | float):
        return "", cell
    text = cell.strip() if isinstance(cell, str) else text_of(cell)
    if (hour := text.find(":") - 2) > -2 and text[hour + 1].isdecimal():
        return (text[:hour].rstrip("T,_ "), text[hour:]) if hour > 0 else ("", text)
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


def _has_dates(column: Column) -> bool:
    """Whether a column of times holds their dates as well."""
    parts = [_split(cell) for cell in column.cells[:200] if not is_nothing(cell)]
    return sum(day != "" and clock != "" for day, clock in parts) > len(parts) / 2


def _as_clocks(column: Column) -> Column:
    """A spreadsheet makes the number 415 of 0415 and of 00:04:15, 4.3 of 4.30, and 0.25 of six o'clock."""
    texts = [text_of(cell).replace(",", ".") if type(cell) in (str, int, float) else "" for cell in column.cells]
    numbers = sorted(float(text) for text in texts if re.fullmatch(r"[0-9]{1,6}(\.[0-9]+)?", text))
    if len(numbers) < len(texts) / 2:
        return column
    usual = numbers[len(numbers) * 3 // 4]

    def clock(text: str) -> str | float:
        if usual < 1:
            return float(text)
        if usual <= 24 and len(text.partition(".")[0]) <= 2:
            return f"{float(text):.2f}" if len(text) <= 5 else text
        return text.zfill(6 if usual > 2400 or len(text) == 6 else 4)

    pairs = zip(texts, column.cells, strict=True)
    return column.mapped([clock(text) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text) else cell for text, cell in pairs])


def _days_and_clocks(rows: Rows) -> tuple[Column, Column]:
    dates, times = (rows.column(field) if field in rows.at else None for field in (Field.DATE, Field.TIME))
    if dates and times and not _has_dates(times):
        days = _parts(dates)[0]
        return rows.filled_down(days, days.where(is_nothing)), _as_clocks(times)
    both = times or dates
    assert both
    days, clocks = _parts(both)
    dated, timed = ((~column.where(is_nothing)).sum() for column in (days, clocks))
    if not dated or timed < 0.3 * dated:
        message = tr("A position needs both a date and a time of day. Say which columns hold them.")
        raise Unreadable(Code.MISSING_COLUMN, message)
    # Some programs write midnight as the date alone.
    return days, clocks.mapped([time() if cell == "" else cell for cell in clocks.cells])


def _from_cells(rows: Rows, usual: Order | None) -> tuple[Floats, Floats]:
    """The seconds since 1970 as the clock read, and the hours from UTC, which are NaN where a cell does not say."""
    days, clocks = _days_and_clocks(rows)
    require_unswapped(days.cells)
    order, note = order_of(days.cells, rows.answers.dates, usual)
    midnights = rows.read(days, lambda cell: seconds_at(read_date(cell, order, rows.table.epoch_1904)))
    if asked := next((problem for problem in rows.problems if problem.code is Code.ORDER_NEEDED), None):
        raise Unreadable(asked.code, asked.message)
    if note:
        rows.note(Code.ASSUMED, note)
    since_midnight, hours_from_utc = rows.read(clocks, read_clock, 2).T
    return midnights + since_midnight, hours_from_utc


def _from_stamps(rows: Rows, field: Field) -> tuple[Floats, Floats]:
    """The same, for a column that pandas has already read."""
    stamps = rows.cells(field)
    zone = stamps.dt.tz
    seconds = stamps.dt.tz_localize(None).to_numpy().astype("datetime64[s]").astype(np.int64).astype(float)
    rows.leave_out(stamps.isna().to_numpy(), rows.at[field], lambda _: lacking())

    def too_early(at: int) -> Unreadable:
        return Unreadable(Code.BAD_DATE, tr("{cell} is not a date.", cell=f"'{stamps.iloc[at]}'"))

    rows.leave_out(seconds < seconds_at(date(FIRST_YEAR, 1, 1)), rows.at[field], too_early)
    return seconds, np.full(len(seconds), zone.utcoffset(None).total_seconds() / HOUR if zone else np.nan)


def _unstated_zone(rows: Rows, usual: Times | None) -> float:
    """The hours from UTC of the times that do not state them."""
    header, local, answer = (
        rows.header(Field.TIME) or rows.header(Field.DATE),
        rows.context.hours_from_utc,
        rows.answers.times,
    )
    stated = local if {"local", "lokaal", "lokale"} & set(tokens(header)) else zone_in(header)
    if stated is None and not (answer or usual):
        message = tr(
            "The times do not say which zone they are in. Say whether they are UTC or local time (UTC{hours:+g}).",
            hours=local,
        )
        rows.note(Code.ZONE_NEEDED, message)
    said = local if answer is Times.LOCAL else 0
    if stated is not None and answer and said != stated:
        message = tr("The file says that its times are UTC{hours:+g}, which is not what you said.", hours=stated)
        rows.note(Code.ANSWER_CONFLICT, message)
    return said if stated is None else stated


def seconds_in(rows: Rows) -> Floats:
    """Since 1970, in UTC."""
    field = Field.TIME if Field.TIME in rows.at else Field.DATE
    is_tacsat = rows.header(field).upper() in ("SI_DATE", "SI_TIME")
    if rows.cells(field).dtype.kind == "M":
        seconds, hours = _from_stamps(rows, field)
    else:
        seconds, hours = _from_cells(rows, Order.DAY_FIRST if is_tacsat else None)
    if (np.isnan(hours) & rows.kept).any():
        hours = np.where(np.isnan(hours), _unstated_zone(rows, Times.UTC if is_tacsat else None), hours)
    elif rows.answers.times is Times.LOCAL and (hours[rows.kept] != rows.context.hours_from_utc).any():
        rows.note(Code.ASSUMED, tr("Each time states its own zone, and is read by that."))
    seconds, fault = seconds - hours * HOUR, Unreadable(Code.FUTURE_DATE, tr("The position is dated in the future."))
    rows.leave_out(
        seconds > rows.context.now.timestamp() + DAY, rows.at.get(Field.DATE, rows.at[field]), lambda _: fault
    )
    return seconds
