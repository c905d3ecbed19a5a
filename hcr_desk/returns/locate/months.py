"""Finds the month and the year of monthly totals that have no plain column for them."""

from dataclasses import replace
from datetime import date

from assessment_core.language import Later, tr
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.returns.locate.cells import is_month
from hcr_desk.returns.locate.periods import period_for
from hcr_desk.returns.model import DATE_ROLES, Column, Draft, Inquiry, Label, Role
from hcr_desk.returns.vocabulary.titles import sections_of
from hcr_desk.sheets.dates import looks_like_date, month_number
from hcr_desk.sheets.grid import Cell, is_blank, quoted, text_of
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.words import tokens


def is_year(cell: Cell) -> bool:
    text = text_of(cell).removesuffix(".0")
    return len(text) == 4 and text.isdecimal() and text.startswith(("19", "20"))


def _bare_month(cell: Cell) -> int:
    """The number of a month that is given with no year, else 0."""
    parts = tokens(text_of(cell).removesuffix(".0"))
    return number if len(parts) == 1 and (number := month_number(parts[0])) <= 12 else 0


def find_month_column(table: Draft, inquiry: Inquiry) -> None:
    """Knows a column of months by its cells, as under a pivot table's 'Row Labels'."""
    roles = table.header.roles
    if Role.EFFORT not in roles or roles & {Role.MONTH, Role.DATES, *DATE_ROLES}:
        return
    for column in table.columns(None):
        cells = [cell for cell in table.values(column) if not is_blank(cell)]
        months = sum(map(is_month, cells))
        if months and months >= sum(map(looks_like_date, cells)) and months * 8 >= len(cells):
            table.relabel(column, replace(column.label, role=Role.MONTH))
            return


def month_from_titles(table: Draft, inquiry: Inquiry) -> None:
    """Adds a month column to a table of vessels or areas under a month's name."""
    if table.header.roles & {Role.MONTH, Role.DATES, *DATE_ROLES} or not table.column(Role.EFFORT):
        return
    if Role.CATCH in table.lacks or any(looks_like_date(cell) for row in table.rows[:20] for cell in table.row(row)):
        return
    months: dict[int, Cell] = {}
    for section in sections_of(table):
        period = period_for(table, section, inquiry, monthly=True)
        if not period.month or len(period.years) != 1:
            return
        months |= dict.fromkeys(filter(table.has_figure, section.rows), str(Month(period.years[0], period.month)))
    if months:
        table.add_column(Later("Month"), Label(role=Role.MONTH), months, lambda _: None)
        inquiry.notes.append(tr("The month is taken from the title or the tab."))


def supply_years(table: Draft, inquiry: Inquiry) -> None:
    column = table.column(Role.MONTH)
    if not table.is_monthly or column is None:
        return
    _ask_about_years_read_as_days(table, column, inquiry)
    if table.column(Role.YEAR) or not any(map(_bare_month, table.values(column))):
        return
    years: dict[int, Cell] = {}
    for section in sections_of(table):
        cells = dict(zip(section.rows, table.values(column, section.rows), strict=True))
        is_outlined = is_year(next(iter(cells.values())))
        stated = () if is_outlined else period_for(table, section, inquiry, monthly=False).years
        turns, seen = 0, [0]
        for row, cell in cells.items():
            if is_year(cell):  # a year on a row of its own heads the months below it
                stated, turns, seen = (int(text_of(cell)[:4]),), 0, [0]
            elif number := _bare_month(cell):
                turns += seen[-1] - number > 5 and number not in seen
                seen.append(number)
                # Past December the year is left out, unless two are stated, and the row is then an error.
                years[row] = stated[turns] if turns < len(stated) else ""
    if any(years.values()):
        table.add_column(Later("Year"), Label(role=Role.YEAR), years, lambda _: None)
        inquiry.notes.append(tr("Months with no year take it from the heading, the title or the tab."))


def _ask_about_years_read_as_days(table: Draft, column: Column, inquiry: Inquiry) -> None:
    """Excel turns Jan-15 into 15 January of the year in which it is typed."""
    cells = zip(table.rows, table.values(column), strict=True)
    odd = {row: cell for row, cell in cells if isinstance(cell, date) and not is_month(cell)}
    if not odd or table.column(Role.YEAR):
        return
    row, first = next(iter(odd.items()))
    if {cell.year for cell in odd.values()} != {first.year} or any(2000 + c.day > first.year for c in odd.values()):
        return
    _, short_name, _ = day_name(first).split()
    typed = f"{short_name}-{first.day:02}"
    message = tr(
        "{text} may have been typed as {typed}: Excel takes the year {day:02} for a day.",
        text=quoted(first),
        typed=typed,
        day=first.day,
    )
    if first.year == inquiry.context.today.year:
        readings = {
            "day": tr("It is {month}", month=Month.of(first).name),
            "year": tr("It is {month}", month=Month(2000 + first.day, first.month).name),
        }
        problem = table.problem(Code.MEANING_IN_DOUBT, message + " " + tr("Which is it?"), row, column)
        figures = table.addresses(table.columns(Role.CATCH), odd)
        as_year = inquiry.habit("day or year", problem, readings, figures) == "year"
        for row, cell in odd.items():
            table.put(row, column.index, str(Month(2000 + cell.day if as_year else cell.year, cell.month)))
    elif first.year == inquiry.context.today.year - 1 and first.day == 15:
        outcome = tr("It is read as {month}.", month=Month.of(first).name)
        inquiry.warn(table.problem(Code.ASSUMED, f"{message} {outcome}", row, column))
