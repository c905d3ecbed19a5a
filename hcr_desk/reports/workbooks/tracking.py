"""The rule again, in live spreadsheet formulas, so that an auditor can check a notice without this program."""

from collections.abc import Mapping, Sequence

from openpyxl.chart import LineChart, Reference
from openpyxl.workbook.defined_name import DefinedName

from assessment_core.rule import DELAY_MONTHS
from hcr_desk.fishery.account import Account
from hcr_desk.fishery.limits import index_month_for
from hcr_desk.fishery.months import FIRST_YEAR, Month, day_name
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.parameters import by_date
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.trips import Record
from hcr_desk.reports.palette import LIGHT
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.workbooks import trips
from hcr_desk.reports.workbooks.account import add_accounts
from hcr_desk.reports.workbooks.cells import BOLD, CENTRED, DECIMAL, MONTH, MUTED, PRECISE, TITLE, Book, Tab
from hcr_desk.reports.workbooks.long_sheets import Formula
from hcr_desk.translation import spoken_in

_NAMES = {
    "first_month": "A",
    "ma_weight": "F",
    "recovery_percent": "G",
    "f_max": "I",
    "f_min": "J",
    "index_limit": "K",
    "index_trigger": "L",
}
_GUIDE = (
    "Months and Limits are formulas over Trips, Totals and Parameters. If they look empty, click Enable Editing.",
    "Months: 'Usable' is 1 once every return is in or waived; 'Nobody fished', where all were nil or in closed season.",
    "Limits: the index of a month sets the limit two months later. Notices round days down.",
    "Trips: days are return minus departure plus one. A trip that is reported twice has a 0 in its count columns.",
    "Days account: what the issued notices allowed, and what was used. These are values, not formulas.",
)


def tracking_workbook(
    standing: Standing, records: Sequence[Record], files: Mapping[int, str], accounts: Sequence[Account]
) -> bytes:
    with spoken_in(Language.ENGLISH):
        book, letterhead = Book(), standing.settings.letterhead
        about = book.sheet("About", [62, 62])
        about.add(f"{letterhead.fishery}: tracking workbook", **TITLE)
        about.add(
            f"Exported on {day_name(standing.today)}. {Wording()('simulated') if letterhead.simulated else ''}", **MUTED
        )
        for line in _GUIDE:
            about.add(line)
        months = _months(book, standing, len(records))
        _limits(book, standing)
        _parameters(book, standing)
        trips.add_trips(book, records, live=True)
        _totals(book, standing, files)
        add_accounts(book, accounts)
        if standing.steps:
            about.sheet.add_chart(_chart(months, standing), "A9")
        return book.to_bytes()


def _in_force(name: str, month: str) -> str:
    return f"INDEX({name},MATCH({month},first_month,1))"


def _months(book: Book, standing: Standing, trip_rows: int) -> Tab:
    def summed(trip_column: str, total_column: str, row: int) -> Formula:
        values, keys = (f"Trips!${c}$2:${c}${trip_rows + 2}" for c in (trip_column, trips.MONTH_COLUMN))
        return Formula(
            f"SUMIF({keys},A{row},{values})+SUMIF(Totals!$A:$A,A{row},Totals!${total_column}:${total_column})"
        )

    tab = book.sheet("Months", [11, 9, 9, 14, 14, 11, 12, 12, 11, 11, 9, 50], "B2")
    tab.header(
        "Month", "Usable", "Nobody fished", "Catch (kg)", "Catch with effort (kg)", "Days at sea", "Catch rate",
        "Index", "Trigger", "Cut-off", "Index runs", "Missing returns",
    )  # fmt: skip
    for row, tally in enumerate(standing.tallies.values(), 2):
        previous, ma = "opening_index" if row == 2 else f"H{row - 1}", _in_force("ma_weight", f"A{row}")
        fished = f"IF(ISNUMBER({previous}),{ma}*G{row}+(1-{ma})*{previous},G{row})"
        rested = f"{previous}*(1+C{row}*{_in_force('recovery_percent', f'A{row}')}/100)"
        tab.add(
            *(tally.month.first_day, int(tally.usable), int(tally.rested)),
            summed(trips.CATCH_COLUMN, "C", row),
            summed(trips.RATE_CATCH_COLUMN, "D", row),
            summed(trips.DAYS_COLUMN, "E", row),
            Formula(f'IF(F{row}>0,E{row}/F{row},"")'),
            Formula(f'IF(K{row}=0,"",IF(F{row}>0,{fished},IF(ISNUMBER({previous}),{rested},"")))'),
            *(Formula(_in_force(name, f"EDATE(A{row},{DELAY_MONTHS})")) for name in ("index_trigger", "index_limit")),
            Formula(f"MIN($B$2:B{row})"),
            listed(tally.missing, most=20) + (" (waived: provisional)" if tally.reasons else ""),
            formats=(MONTH, "", "", DECIMAL, DECIMAL, "", PRECISE, PRECISE, PRECISE, PRECISE),
        )
    return tab


def _limits(book: Book, standing: Standing) -> None:
    tab = book.sheet("Limits", [11, 11, 12, 10, 14, 14, 14, 14, 14], "B2")
    tab.header(
        "Month", "Based on", "Index", "Status", "Monthly limit (days)", "Quarter limit (days)", "Month's allowance",
        "Charged to the quarter", "Days left when the notice is written",
    )  # fmt: skip
    month_rows = {month: row for row, month in enumerate(standing.tallies, 2)}
    rows = {month: row for row, month in enumerate(standing.limits, 2)}
    for month, row in rows.items():
        based_on = index_month_for(month)
        at, index = month_rows[based_on], f"C{row}"
        trigger, limit = f"Months!I{at}", f"Months!J{at}"
        share = f"IF(ROUND({index}-{limit},9)<=0,0,({index}-{limit})/({trigger}-{limit}))"
        above = f"ROUND({index}-{trigger},9)>=0"
        f_max, f_min = (_in_force(name, f"A{row}") for name in ("f_max", "f_min"))
        terms = [
            f"G{rows[other]}"
            if other in rows and other <= month
            else _in_force("f_max", f"EDATE(A{row},{other.number - month.number})")
            for other in month.quarter
        ]
        charged = f"Months!F{at}" if based_on in month.quarter else "0"
        if based_on in month.quarter and based_on in rows:
            charged = f"MAX({charged},E{rows[based_on]})"
        capped = [rows.get(other) for other in (month - 1, month) if other in month.quarter]
        left = f"MAX(0,F{row}-H{row})"
        if None not in capped:
            span = f"E{capped[0]}:E{row}"
            left = f"IF(COUNT({span})={len(capped)},MIN(SUM({span}),{left}),{left})"
        tab.add(
            Formula(f"EDATE(B{row},{DELAY_MONTHS})"),
            Formula(f"Months!A{at}"),
            Formula(f"Months!H{at}"),
            tab.cell(Formula(f'IF({above},"normal",IF(G{row}>0,"reduced","closed"))'), **CENTRED),
            Formula(f'IF(D{row}="normal","",G{row})'),
            Formula("+".join(terms)),
            Formula(f"IF({above},{f_max},MAX({f_min},{f_max}*{share}))"),
            Formula(charged),
            Formula(left),
            formats=(MONTH, MONTH, PRECISE, "", *[PRECISE] * 5),
        )


def _parameters(book: Book, standing: Standing) -> None:
    tab = book.sheet("Parameters", [16, *[12] * 11, 60], "A2")
    tab.header(
        "First month", "Agreed f_max", "Agreed f_min", "Agreed cut-off", "Agreed trigger", "ma_weight",
        "Recovery percent", "Effort constant", "f_max", "f_min", "index_limit", "index_trigger", "Authority",
    )  # fmt: skip
    for row, entry in enumerate(by_date(standing.settings.parameters), 2):
        start = (entry.first_month or Month(FIRST_YEAR - 1, 1)).first_day
        tab.add(
            tab.cell(start, MONTH if entry.first_month else '"The start"'),
            *(entry.f_max_days, entry.f_min_days, entry.index_limit, entry.index_trigger),
            *(entry.ma, entry.recovery_percent, entry.effort_factor),
            *(Formula(f"{column}{row}{sign}H{row}") for column, sign in zip("BCDE", "**//", strict=True)),
            entry.authority,
        )
    ranges = {name: f"Parameters!${column}$2:${column}${tab.rows}" for name, column in _NAMES.items()}
    tab.add()
    tab.add(tab.cell("Opening index", **BOLD), standing.settings.opening_index or "none")
    for name, cells in (ranges | {"opening_index": f"Parameters!$B${tab.rows}"}).items():
        book.workbook.defined_names[name] = DefinedName(name, attr_text=cells)


def _totals(book: Book, standing: Standing, files: Mapping[int, str]) -> None:
    tab = book.sheet("Totals", [11, 28, 14, 14, 12, 8, 36, 14, 8], "A2")
    tab.header(
        "Month", "Processor", "Catch (kg)", "Catch with effort (kg)", "Days at sea", "Import", "File", "Sheet", "Row"
    )
    for entry in standing.entries:
        if entry.row or entry.nil:
            tab.add(
                *(entry.month.first_day, standing.settings.processor_name(entry.processor_id)),
                *(entry.catch_kg, entry.rate_catch_kg, entry.effort_days),
                *(entry.import_id, files[entry.import_id] or "Nil return", entry.sheet, entry.row),
                formats=(MONTH, "", DECIMAL, DECIMAL),
            )


def _chart(months: Tab, standing: Standing) -> LineChart:
    last = 2 + list(standing.tallies).index(max(standing.steps))
    chart = LineChart()
    chart.add_data(Reference(months.sheet, 8, 1, 10, last), titles_from_data=True)
    chart.set_categories(Reference(months.sheet, 1, 2, 1, last))
    looks = ((LIGHT.accent, "solid"), (LIGHT.caution, "dash"), (LIGHT.danger, "dashDot"))
    for series, (colour, dashes) in zip(chart.series, looks, strict=True):
        line = series.graphicalProperties.line
        line.solidFill, line.dashStyle, line.width, series.smooth = colour[1:], dashes, 22000, False
    chart.x_axis.number_format, chart.y_axis.number_format, chart.y_axis.title = MONTH, "#,##0", "kg a day"
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.legend.position = "b"
    chart.width, chart.height = 23, 10
    return chart
