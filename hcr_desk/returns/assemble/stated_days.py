"""Compares the days that a trip's row states with the days between its dates."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from assessment_core.language import tr
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.trips import days_at_sea
from hcr_desk.returns.model import Role, Table, TripRow
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.numbers import number_in
from hcr_desk.sheets.problems import Code, Problem


def stated_days_problems(rows: Sequence[TripRow], decimal: DecimalMark | None) -> Iterator[Problem]:
    for table, own in groupby(rows, key=lambda row: row.table):
        yield from _of_table(table, own, decimal)


def _of_table(table: Table, rows: Iterable[TripRow], decimal: DecimalMark | None) -> Iterator[Problem]:
    column = table.column(Role.EFFORT)
    if column is None or table.counts_stated_days:
        return
    off, agree = [], 0
    for row in rows:
        stated = number_in(table.cell(row.index, column.index), decimal)
        if stated is not None and row.counts and row.key.departed:
            days = days_at_sea(row.key.departed, row.key.returned)
            agree += stated == days
            off += [] if stated == days else [(row.index, stated, days)]
    short = [index for index, stated, days in off if stated == days - 1]
    if len(short) > max(2, agree):
        message = tr(
            "The stated days leave out the extra day in {count:,} rows. Days are counted from the dates.",
            count=len(short),
        )
        yield table.problem(Code.DAYS_DISAGREE, message, column=column)
        off = [(index, stated, days) for index, stated, days in off if stated != days - 1]
    for index, stated, days in off:
        message = tr(
            "The row states {stated}, but its dates give {days}, which is used.",
            stated=counted(stated, "day"),
            days=days,
        )
        yield table.problem(Code.DAYS_DISAGREE, message, index, column)
