"""Joins the rows that count into trips or monthly totals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from assessment_core.language import tr
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.trips import Trip
from hcr_desk.returns.assemble import odd_trips
from hcr_desk.returns.assemble.months import MonthLine, month_lines, settle_months
from hcr_desk.returns.assemble.stated_days import stated_days_problems
from hcr_desk.returns.assemble.trips import join_trips
from hcr_desk.returns.classify.stage import Classified
from hcr_desk.returns.locate.stage import Located
from hcr_desk.returns.model import Brief, Inquiry, MonthRow, Observations, Row, State, TripRow, revised, under_rules
from hcr_desk.returns.parse.stage import Parsed
from hcr_desk.sheets.problems import row_name

# Each looks at the trips' rows that count, asks if it must, and gives the rows that the answer changes.
_TRIP_RULES = (
    odd_trips.ask_about_names,
    odd_trips.ask_about_second_returns,
    odd_trips.ask_about_years,
    odd_trips.ask_about_a_sum,
)


@dataclass(frozen=True)
class Assembled:
    rows: Sequence[Row]  # each in its final state
    passed_over: Sequence[tuple[str, int]]
    trips_by: Mapping[str, list[Trip]]
    totals_by: Mapping[str, list[MonthLine]]
    observations: Observations


def assemble(located: Located, parsed: Parsed, classified: Classified, brief: Brief) -> Assembled:
    inquiry = Inquiry(brief)
    counted = [row for row in classified.rows if row.state is State.COUNTED]
    trip_rows = [row for row in counted if isinstance(row, TripRow)]
    margins = [text for own in located.margins.values() for text in own]
    rules = (*_TRIP_RULES, partial(odd_trips.ask_about_running_weights, margins))
    trips_by, joined = join_trips(under_rules(trip_rows, rules, inquiry), inquiry)
    inquiry.problems += stated_days_problems(joined, parsed.conventions.decimal)
    month_rows = settle_months([row for row in counted if isinstance(row, MonthRow)], margins, inquiry)
    totals_by = month_lines(month_rows, inquiry)
    changed = [new for old, new in zip(trip_rows, joined, strict=True) if new is not old]
    rows = revised(classified.rows, [*changed, *month_rows])
    inquiry.problems[:0] = [problem for row in rows if row.problems and row.counts for problem in row.problems]
    passed_over = _passed_over(rows, classified, located.tables[0].sheet.name, inquiry)
    return Assembled(rows, passed_over, trips_by, totals_by, inquiry.observations())


def _passed_over(rows: Sequence[Row], classified: Classified, sheet: str, inquiry: Inquiry) -> list[tuple[str, int]]:
    totals = [(row.sheet, row.index + 1) for row in rows if row.state is State.TOTAL]
    if places := sorted({*classified.note_rows, *totals}):
        names = listed(row_name(*place, sheet) for place in places)
        inquiry.notes.append(tr("Passed over as totals or notes: {rows}.", rows=names))
    return places
