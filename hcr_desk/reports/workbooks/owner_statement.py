"""A company's days used and left, with its vessels' trips. It holds no other company's data, and no catch."""

from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.settings import Language
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.workbooks.cells import Book
from hcr_desk.reports.workbooks.statement import add_balances, statement_sheet


def owner_statement_workbook(books: Books, company: str, month: Month, language: Language) -> bytes:
    say, book = Wording(language), Book()
    tab = statement_sheet(book, books, month, say("statement.owner_title"), company, company, say)
    add_balances(tab, books, month, company, say)
    trips = book.sheet(say("trips"), [28, 14, 14, 12, 12, 16, 28], "A2")
    keys = ("vessel", "departure", "return", "account.used", "case.over", "effort.closed_days", "processor")
    trips.header(*map(say, keys))
    for line in account_of(books, month).lines:
        if line.holder and line.holder.key[0] == name_key(company):
            trip, processor_id = line.use.trip, line.use.processor_id
            trips.add(
                line.vessel or say("effort.monthly_total"),
                *(trip and trip.departed, trip and trip.returned),
                *(line.used_days, line.holder_over_days or None, line.closure_days or None),
                books.standing.settings.processor_name(processor_id),
            )
    return book.to_bytes()
