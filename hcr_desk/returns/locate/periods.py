"""The month and year that hold for rows which do not state their own."""

from dataclasses import astuple

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed
from hcr_desk.returns.model import SHEET, Inquiry, Role, Table
from hcr_desk.returns.vocabulary.titles import Period, Section, line_of, period_in, top_lines
from hcr_desk.sheets.grid import Sheet, quoted, spot_of
from hcr_desk.sheets.problems import Code


def pointed_text(sheet: Sheet, place: str) -> str:
    spot = spot_of(place)
    return sheet.name if place == SHEET else line_of([sheet.cell(*spot)]) if spot else ""


def period_for(table: Table, section: Section, inquiry: Inquiry, *, monthly: bool) -> Period:
    """The nearest statement wins; a title and a tab that disagree are asked about. `monthly` if the month matters."""
    places = [place for role, place in inquiry.layout.cells.items() if role in (Role.MONTH, Role.YEAR)]
    pointed = period_in(pointed_text(table.sheet, place) for place in places)
    last = section.titles[-1:]
    nearest = [period_in(line_of(table.row(row)) for row in rows) for rows in (last, section.titles, table.titles)]
    title = first_of(period_in([table.over]), *nearest, period_in(top_lines(table)))
    tab = period_in([table.sheet.name])
    is_sheet_wide = section.titles == table.titles and first_of(period_in(top_lines(table))) == title
    if is_sheet_wide and _differ(title, tab, pointed, monthly=monthly) and _tab_holds(table, title, tab, inquiry):
        title, tab = tab, title
    months = inquiry.context.months
    years = tuple(sorted({month.year for month in months}))
    declared = Period(months[0].number if len(months) == 1 else None, years if len(years) < 3 else ())
    return first_of(pointed, title, tab, declared)


def _differ(title: Period, tab: Period, pointed: Period, *, monthly: bool) -> bool:
    years_differ = title.years and tab.years and not set(title.years) & set(tab.years) and not pointed.years
    months_differ = monthly and title.month and tab.month and title.month != tab.month and not pointed.month
    return bool(years_differ or months_differ)


def _tab_holds(table: Table, title: Period, tab: Period, inquiry: Inquiry) -> bool:
    """The answer holds for a later file only if its title and its tab say just the same."""
    name = quoted(table.sheet.name)
    message = tr("The title says {period}, but the tab is named {text}. Which holds?", period=_words(title), text=name)
    readings = {
        "title": tr("The title holds ({period})", period=_words(title)),
        "tab": tr("The tab holds ({period})", period=_words(tab)),
    }
    problem, figures = table.problem(Code.MEANING_IN_DOUBT, message), table.addresses(table.columns(Role.CATCH))
    return inquiry.habit("title or tab", problem, readings, figures, str((*astuple(title), *astuple(tab)))) == "tab"


def first_of(*periods: Period) -> Period:
    """The first month and the first years that any of them states."""
    month = next((period.month for period in periods if period.month), None)
    return Period(month, next((period.years for period in periods if period.years), ()))


def _words(period: Period) -> str:
    years = listed(period.years)
    return f"{Month(2000, period.month).name.split()[0]} {years}".strip() if period.month else years
