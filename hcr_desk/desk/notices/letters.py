"""The companies' letters. Each goes with a notice or a transfer, and is stored as it was issued."""

from dataclasses import dataclass

from assessment_core.language import tr
from hcr_desk.fishery.acts import Act, Issued, Transfer
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.records import StoredPaper
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import Writer
from hcr_desk.reports.letters import company_letters


@dataclass(frozen=True)
class Letter:
    number: str  # of its act
    company: str  # as it is called today
    pdf: bytes

    @property
    def title(self) -> str:
        return f"{self.number} {self.company}"


def whole_papers(ledger: Reader, act: Act) -> list[StoredPaper]:
    papers = ledger.papers(act)
    if not all(paper.is_whole for paper in papers):
        raise Refusal(tr("The stored copy of {number} is damaged. Restore the file from a backup.", number=act.number))
    return papers


def _written(ledger: Reader, act: Issued | Transfer) -> list[StoredPaper]:
    """`ledger` stands at the act's own event."""
    books = ledger.books(ledger.standing(act.day), ledger.acts(), [act.month])
    letters = company_letters(act, books)
    return [StoredPaper(company, pdf, books.acts.roll.called(company).id) for company, pdf in letters.items()]


def store_letters(ledger: Writer, act: Issued | Transfer) -> None:
    ledger.add_papers(act, _written(ledger, act))


def letters_of(ledger: Reader, act: Act) -> list[Letter]:
    if not isinstance(act, Issued | Transfer) or act.is_dropped:
        return []
    # Formats 1 and 2 stored none. Theirs are written from the file as it stood that day, and so are always the same.
    papers = [paper for paper in whole_papers(ledger, act) if paper.holder_id] or _written(ledger.at(act.event_id), act)
    roll = ledger.roll()
    return [Letter(act.number, roll.now(Holder(one.holder_id, one.name)).company, one.content) for one in papers]


def letters_for(store: Store, month: Month) -> list[Letter]:
    """Those of the month's newest notice, and of each transfer of its days."""
    with store.reading() as ledger:
        book = ledger.acts()
        acts = [book.last_issued(month), *(one for one in book.all_of(Transfer) if one.month == month)]
        return [letter for act in acts if act for letter in letters_of(ledger, act)]


def by_title(letters: list[Letter]) -> dict[str, bytes]:
    """Two companies that turned out to be one each had a letter."""
    found: dict[str, bytes] = {}
    for letter in letters:
        found[f"{letter.title} ({len(found) + 1})" if letter.title in found else letter.title] = letter.pdf
    return found


def letters(store: Store, month: Month) -> dict[str, bytes]:
    """`letters_for`, by title. It is refused where there are none."""
    if found := letters_for(store, month):
        return by_title(found)
    with store.reading() as ledger:
        notice = ledger.acts().last_issued(month)
    if notice is None:
        raise Refusal(tr("Issue the notice for {month} first: the letters go with it.", month=month.name))
    if not isinstance(notice, Issued) or notice.is_dropped:
        raise Refusal(
            tr("This file has no letters of notice {number}. An amendment has its own.", number=notice.number)
        )
    raise Refusal(tr("Notice {number} allocates no days, so there are no letters.", number=notice.number))


def papers_of(store: Store, act: Act) -> dict[str, bytes]:
    """All that is stored with an act, by title."""
    with store.reading() as ledger:
        own = next((paper for paper in whole_papers(ledger, act) if not paper.holder_id), None)
        return ({act.number: own.content} if own else {}) | by_title(letters_of(ledger, act))
