"""What was accepted from one processor, and the days used and left. It holds no other company's data."""

from collections.abc import Sequence

from hcr_desk.fishery.account import Account
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.register import Processor
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.trips import Record
from hcr_desk.ledger.records import Import
from hcr_desk.reports.findings import finding, versions
from hcr_desk.reports.headline import Headline, headline
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.workbooks.cells import BOLD, DECIMAL, LEFT, MUTED, TITLE, WHOLE, WRAPPED, Book, Tab
from hcr_desk.returns.locate.declaration import ASIDE_MARK
from hcr_desk.sheets.problems import Problem


def statement_workbook(
    books: Books,
    processor: Processor,
    month: Month,
    records: Sequence[Record],
    imports: Sequence[tuple[Import, Sequence[Problem]]],
    language: Language,
) -> bytes:
    standing, say, book = books.standing, Wording(language), Book()
    company = standing.settings.company_of(processor)
    tab = statement_sheet(book, books, month, say("statement.title"), processor.name, company, say)
    _section(tab, say("statement.accepted"))
    if imports:
        tab.header(say("statement.file"), say("date"), say("statement.left_out"))
    for entry, problems in imports:
        rows = {(problem.sheet, problem.row) for problem in problems if problem.blocks}
        tab.add(entry.file_name or say("statement.nil"), entry.at.date(), len(rows) + entry.how.set_aside)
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
    add_balances(tab, books, month, company, say)
    if left_out := [problem for _, problems in imports for problem in problems if problem.blocks]:
        _section(tab, say("statement.left_out"))
        for problem in left_out:
            tab.add(f"{problem.place}: {problem.message}")
    _edits(tab, [entry for entry, _ in imports], say)
    trips = book.sheet(say("trips"), [28, 14, 14, 12, 14, 18, 44], "A2")
    trips.header(
        *map(say, ("vessel", "departure", "return", "days_at_sea", "catch", "statement.row", "statement.remark"))
    )
    for record in sorted(records, key=lambda record: (record.trip.returned, record.trip.vessel)):
        trip, repeat = record.trip, record.repeat
        again = say("statement.repeated") if repeat and repeat.first.processor_id == processor.id else ""
        again = say("statement.replaced") if repeat and repeat.is_replaced else again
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


def statement_sheet(book: Book, books: Books, month: Month, title: str, name: str, company: str, say: Wording) -> Tab:
    """A statement's first sheet, down to the figure to obey."""
    standing, letterhead = books.standing, books.standing.settings.letterhead
    tab = book.sheet(say("statement.sheet"), [58, 16, 16, 16, 36])
    tab.add(tab.cell(title, **TITLE), "", "", tab.cell(ASIDE_MARK, **MUTED))
    tab.add(f"{letterhead.fishery} · {say('prepared', day=say.date(standing.today))}", **MUTED)
    if letterhead.simulated:
        tab.add(say("simulated"), **MUTED)
    tab.add(f"{name}, {say.month(month)}", **BOLD)
    _lead(tab, books, month, company, say)
    return tab


def _edits(tab: Tab, imports: Sequence[Import], say: Wording) -> None:
    if any(entry.how.mends or entry.how.typed_from for entry in imports):
        _section(tab, say("statement.edits"))
        tab.header(say("statement.file"), *(say(f"statement.{key}") for key in ("cell", "was", "becomes", "reason")))
    for entry in imports:
        if entry.how.typed_from:
            tab.add(entry.file_name, "", "", say("statement.typed"), tab.cell(entry.how.typed_from, **WRAPPED))
        for mend in entry.how.mends:
            place = f"{mend.sheet} {mend.cell}".strip()
            tab.add(entry.file_name, place, mend.was, mend.becomes, tab.cell(mend.reason, **WRAPPED))


def _section(tab: Tab, title: str) -> None:
    tab.add()
    tab.add(title, **BOLD)


def _headline(account: Account, company: str, say: Wording) -> Headline:
    """The company's own where it holds days, else the fleet's."""
    own = account.company_balance(company) if company and account.allocated else None
    return headline(account, say, own, company if own else "")


def _lead(tab: Tab, books: Books, month: Month, company: str, say: Wording) -> None:
    account = account_of(books, month)
    lead = _headline(account, company, say)
    tab.add()
    if lead.figure:
        tab.add(lead.subject, **BOLD)
        tab.add(f"{lead.figure} {lead.dates}.", **TITLE)
    else:
        tab.add(lead.state, **BOLD)
    tab.add(lead.balance, **BOLD)
    for note in (*lead.seasons, *lead.notes):
        tab.add(note)
    if account.stages:
        tab.add(say("statement.judged_by", numbers=versions(account)), **MUTED)
    today = Month.of(books.standing.today)
    if today > month and (now := _headline(account_of(books, today), company, say)).figure:
        _section(tab, say("statement.today"))
        for words in (now.state, now.order, now.balance, *now.seasons, *now.notes):
            tab.add(words)


def add_balances(tab: Tab, books: Books, month: Month, company: str, say: Wording) -> None:
    _section(tab, say("statement.limits", quarter=say.quarter(month)))
    tab.header(*map(say, ("month", "account.allowed", "account.used", "account.left", "account.finding")))
    for account in (account_of(books, other) for other in month.quarter if other <= month):
        own = account.company_balance(company) if company and account.allocated else None
        for name, balance in ((company, own), (say("whole_fleet"), account.fleet)):
            if balance:
                used = balance.used_days if balance.is_reported else say("account.not_reported")
                figures = (balance.allowed_days, used, balance.left_days)
                title = f"{say.month(account.month)}: {name}"
                tab.add(title, *figures, finding(balance, say), formats=("", WHOLE, "", WHOLE))
