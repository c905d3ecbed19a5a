"""What was accepted from one processor, and the days used and left. It holds no other company's data."""

from collections.abc import Sequence

from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.notice import Issued
from hcr_desk.fishery.register import Processor
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.trips import Record
from hcr_desk.ledger.records import Import
from hcr_desk.reports.letters import allocation_period
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.workbooks.cells import BOLD, DECIMAL, LEFT, MUTED, TITLE, WHOLE, Book, Tab
from hcr_desk.returns.declaration import ASIDE_MARK
from hcr_desk.returns.problems import Problem


def statement_workbook(
    standing: Standing,
    notices: Sequence[Issued],
    processor: Processor,
    month: Month,
    records: Sequence[Record],
    imports: Sequence[tuple[Import, Sequence[Problem]]],
    language: Language,
) -> bytes:
    say, book, letterhead = Wording(language), Book(), standing.settings.letterhead
    tab = book.sheet(say("statement.sheet"), [58, 16, 16, 16])
    tab.add(tab.cell(say("statement.title"), **TITLE), "", "", tab.cell(ASIDE_MARK, **MUTED))
    tab.add(f"{letterhead.fishery} · {say('prepared', day=say.date(standing.today))}", **MUTED)
    if letterhead.simulated:
        tab.add(say("simulated"), **MUTED)
    tab.add(f"{processor.name}, {say.month(month)}", **BOLD)
    _section(tab, say("statement.accepted"))
    if imports:
        tab.header(say("statement.file"), say("date"), say("statement.left_out"))
    for entry, problems in imports:
        rows = {(problem.sheet, problem.row) for problem in problems if problem.blocks}
        tab.add(entry.file_name or say("statement.nil"), entry.at.date(), len(rows))
    if not imports:
        tab.add(say("statement.nothing"))
    _section(tab, say("statement.quarter", quarter=say.quarter(month)))
    tab.header(say("month"), say("trips"), say("days_at_sea"), say("catch"))
    tallies = [standing.processor_tally(other, processor.id) for other in month.quarter]
    for own in tallies:
        if standing.entries_of(own.month, processor.id):
            tab.add(say.month(own.month), own.trips, own.effort_days, own.catch_kg, formats=("", WHOLE, "", DECIMAL))
        elif own.month <= month:
            tab.add(f"{say.month(own.month)}: {say('statement.no_return')}")
    _section(tab, say("statement.limits", quarter=say.quarter(month)))
    tab.add(say("statement.own_days"), sum(own.effort_days for own in tallies), formats=("", WHOLE))
    _limits(tab, standing, [notice for notice in notices if notice.month in month.quarter], processor, month, say)
    if left_out := [problem for _, problems in imports for problem in problems if problem.blocks]:
        _section(tab, say("statement.left_out"))
        for problem in left_out:
            tab.add(f"{problem.place}: {problem.message}")
    trips = book.sheet(say("trips"), [28, 14, 14, 12, 14, 18, 44], "A2")
    trips.header(
        *map(say, ("vessel", "departure", "return", "days_at_sea", "catch", "statement.row", "statement.remark"))
    )
    for record in sorted(records, key=lambda record: (record.trip.returned, record.trip.vessel)):
        trip, repeat = record.trip, record.repeat
        again = say("statement.repeated") if repeat and repeat.first.processor_id == processor.id else ""
        origin = trips.cell(f"{trip.sheet} {trip.row}".strip(), **LEFT)
        trips.add(
            trip.vessel,
            trip.departed,
            trip.returned,
            trip.days,
            trip.catch_kg,
            origin,
            again,
            formats=("", "", "", "", DECIMAL),
        )
    return book.to_bytes()


def _section(tab: Tab, title: str) -> None:
    tab.add()
    tab.add(title, **BOLD)


def _limits(
    tab: Tab, standing: Standing, notices: Sequence[Issued], processor: Processor, month: Month, say: Wording
) -> None:
    limits = [standing.limits[other] for other in month.quarter if other in standing.limits]
    if not limits:
        tab.add(say("statement.no_limit"))
        return
    use = standing.quarter_use(limits[-1])
    lines = [
        (say("statement.fleet_limit"), whole_days(use.limit_days)),
        (say("statement.fleet_left"), whole_days(use.left_days)),
    ]
    lines += [
        (say("statement.monthly_limit", month=say.month(limit.month)), whole_days(limit.monthly_limit_days))
        for limit in limits
        if limit.monthly_limit_days is not None
    ]
    for notice in notices[-1:]:
        if own := [portion.days for portion in notice.figures.portions if name_key(portion.company) in processor.keys]:
            lines.append(
                (
                    say("statement.allocation", period=allocation_period(notice.figures, say), number=notice.number),
                    sum(own),
                )
            )
    mark = f" ({say('status.provisional')})" if limits[-1].step.provisional else ""
    for label, days in lines:
        tab.add(label + mark, days, formats=("", WHOLE))
