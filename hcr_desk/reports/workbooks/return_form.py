"""The blank return that a processor fills in."""

from collections.abc import Sequence

from openpyxl.styles import Border, Side
from openpyxl.worksheet.datavalidation import DataValidation

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.settings import Language, Letterhead
from hcr_desk.reports.palette import LIGHT
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.workbooks.cells import BOLD, LEFT, MUTED, TITLE, Book, Tab, fill
from hcr_desk.reports.workbooks.long_sheets import Formula
from hcr_desk.resources import template
from hcr_desk.returns.locate.declaration import ASIDE_MARK, FORM_MARK
from hcr_desk.sheets.grid import column_letter

HEADER_ROW = 10
_NIL_CELL = "B5"
_BOXED = Border(*[Side("thin", color=LIGHT.line[1:])] * 4)


def return_form(
    letterhead: Letterhead, processor: str, month: Month, vessels: Sequence[str], language: Language
) -> bytes:
    say, layout, book = Wording(language), template("forms/return"), Book()
    columns = layout["columns"]
    at = {column["field"]: column_letter(position) for position, column in enumerate(columns)}
    tab = book.sheet(say("form.sheet"), [column["width"] for column in columns], f"A{HEADER_ROW + 1}")
    tab.add(tab.cell(say("form.title"), **TITLE), *[""] * (len(columns) - 2), tab.cell(FORM_MARK, **MUTED))
    simulated = say("simulated") if letterhead.simulated else ""
    tab.add(" · ".join(filter(None, (letterhead.ministry, letterhead.fishery, simulated))), **MUTED)
    tab.add(tab.cell(say("form.processor"), **BOLD), processor)
    tab.add(tab.cell(say("form.month"), **BOLD), tab.cell(month.first_day, "mmmm yyyy", **LEFT))
    box = tab.cell(say("form.no"), fill=fill(LIGHT.caution_tint), border=_BOXED)
    tab.add(tab.cell(say("form.nil"), **BOLD), box, tab.cell(say("form.nil_hint"), **MUTED))
    for line in say.section("form")["instructions"]:
        tab.add(line)
    while tab.rows < HEADER_ROW - 1:
        tab.add()
    tab.header(*(say(f"form.{column['field']}") for column in columns))
    for row in range(HEADER_ROW + 1, HEADER_ROW + 1 + layout["rows"]):
        out, back = f"{at['departure']}{row}", f"{at['return']}{row}"
        days = tab.cell(
            Formula(f'IF(COUNT({out},{back})=2,{back}-{out}+1,"")'), "0", border=_BOXED, fill=fill(LIGHT.page)
        )
        cells = (days if column["field"] == "effort" else None for column in columns)
        tab.add(*cells, formats=[column["format"] for column in columns], border=_BOXED)
    tab.sheet.print_title_rows = f"{HEADER_ROW}:{HEADER_ROW}"
    _validate(tab, say, at, month, len(vessels))
    names = book.sheet(say("form.vessels_sheet"), [30])
    names.add(ASIDE_MARK, **MUTED)
    for vessel in vessels:
        names.add("", vessel)
    names.sheet.sheet_state = "hidden"
    return book.to_bytes()


def _validate(tab: Tab, say: Wording, at: dict[str, str], month: Month, vessels: int) -> None:
    def check(field: str, kind: str, *bounds: str, operator: str | None = None, style: str = "stop") -> None:
        rule = DataValidation(
            kind, *bounds, operator=operator, errorStyle=style, allow_blank=True, showErrorMessage=True
        )
        rule.error = say(f"form.{field}_error")
        rule.add(f"{at[field]}{HEADER_ROW + 1}:{at[field]}{tab.rows}")
        tab.sheet.data_validations.append(rule)

    first, last = (f"DATE({day.year},{day.month},{day.day})" for day in (month.first_day, month.last_day))
    if vessels:
        check("vessel", "list", f"'{say('form.vessels_sheet')}'!$B$2:$B${vessels + 1}", style="warning")
    check("departure", "date", f"{first}-60", last, operator="between")
    check("return", "date", f"MAX({first},{at['departure']}{HEADER_ROW + 1})", last, operator="between")
    check("catch", "decimal", "0", operator="greaterThanOrEqual")
    nil = DataValidation("list", f'"{say("form.no")},{say("form.yes")}"', showErrorMessage=True)
    nil.add(_NIL_CELL)
    tab.sheet.data_validations.append(nil)
