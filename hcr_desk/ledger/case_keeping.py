"""Opens a case for each new breach, and records each change in an old one, with the event that showed it."""

from collections.abc import Collection

from assessment_core.language import tr
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import BreachFound, stamp
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.cases import Case, cases_in, changes_to_cases
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.verdict_changes import BreachDays, VerdictChange
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.writer import Writer

_LONGEST_CAUSE = 200  # characters; the audit trail has the rest


def judged_books(ledger: Writer, acts: ActBook, months: Collection[Month] | None = None) -> Books | None:
    """The books of those of the months' quarters that any act bears on. With no months given, of all."""
    # A clock that has been set back must not hide an act, and so let a case lapse.
    today = max([ledger.now.date(), *(act.day for act in acts.acts)])
    quarters = set(acts.by_quarter) if months is None else {month.quarter[0] for month in months} & set(acts.by_quarter)
    # A season can run for years, but no trip lands after today.
    if not (quarters := {first for first in quarters if first <= Month.of(today)}):
        return None
    return ledger.books(ledger.standing(today), acts, quarters)


def keep_cases(ledger: Writer, books: Books | None) -> list[str]:
    """Gives a sentence for each case that has shrunk or lapsed, which no page would otherwise point out."""
    if books is None:
        return []
    news = []
    cases: dict[Month, list[Case]] = {}
    for case in cases_in(books.acts):
        cases.setdefault(case.month, []).append(case)
    cause = ledger.last_summary().partition(";")[0][:_LONGEST_CAUSE]
    for month in books.months:
        own = cases.get(month, [])
        serial = max((int(case.number.rpartition("C")[2]) for case in own), default=0)
        for known, breach in changes_to_cases(own, account_of(books, month)):
            serial += known is None
            case_number = known.number if known else f"HCR-{month}-C{serial}"
            number = books.acts.next_number(f"{case_number}/")
            found = BreachFound(**stamp(number, month, ledger.now), case=case_number, breach=breach, reason=cause)
            ledger.add_act(found)
            if known and breach.days < known.last_found.breach.days:
                was, now = (BreachDays(one.over_days, one.closure_days) for one in (known.last_found.breach, breach))
                change = VerdictChange(month, known.holder, was, now)
                news.append(tr("Case {number} has changed. {change}", number=case_number, change=str(change)))
    return news


def months_touched(before: Reader, after: Writer) -> set[Month] | None:
    """The months whose account an event may have changed, or None where that is any month."""
    if after.has_changed_register:
        return None
    was, now = set(before.entries()), set(after.entries())
    # A trip can have been at sea in a closure some months before it landed, and a corrected one can change month.
    return after.months_acted_on | {entry.month + step for entry in was ^ now for step in range(-3, 2)}
