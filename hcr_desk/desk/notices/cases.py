"""What the officer does with a case: a note, an outcome and a letter."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from assessment_core.language import tr
from hcr_desk.desk.overview import books_in, books_of, overview_in, overview_of
from hcr_desk.fishery.act_book import ActBook, number_key
from hcr_desk.fishery.acts import BreachFound, CaseLetter, CaseNote, Outcome, PayBack, Remedy, Stamp, stamp
from hcr_desk.fishery.cases import Case, CaseState, cases_in
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.parameters import in_force
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language
from hcr_desk.ledger.records import StoredPaper
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import Writer
from hcr_desk.reports.act_words import outcome_words
from hcr_desk.reports.wording import window_wording

_MOST_MONTHS_AHEAD = 24


@dataclass(frozen=True)
class Decision:
    remedy: Remedy
    reason: str
    days: int | None = None  # these two are for a pay-back alone
    month: Month | None = None


def case_numbered(book: ActBook, number: str) -> Case:
    cases = cases_in(book)
    for case in cases:
        if number_key(case.number) == number_key(number):
            return case
    known = listed((case.number for case in reversed(cases)), most=12) or tr("none")
    raise Refusal(tr("There is no case '{number}'. The cases are: {known}.", number=number, known=known))


def first_pay_back_month(case: Case, today: Month) -> Month:
    return max(case.month.quarter[-1] + 1, today)


def _next_stamp(book: ActBook, case: Case, now: datetime) -> Stamp:
    return stamp(book.next_number(f"{case.number}/"), case.month, now)


def _pay_back(ledger: Writer, case: Case, decision: Decision) -> PayBack | None:
    days, month = decision.days, decision.month
    if decision.remedy is not Remedy.PAY_BACK:
        if days is not None or month:
            raise Refusal(tr("Only a pay-back has days and a month."))
        return None
    if days is None or month is None or days < 1:
        raise Refusal(tr("A pay-back needs one whole day or more, and the month that they come off."))
    if case.state is CaseState.LAPSED:
        raise Refusal(tr("Case {number} has lapsed, so there is nothing to pay back.", number=case.number))
    if month < (first := first_pay_back_month(case, Month.of(ledger.now))):
        message = tr(
            "Days are paid back in a later quarter than the breach, and in a month that has not ended. "
            "Choose {month} or later.",
            month=first.name,
        )
        raise Refusal(message)
    if month > first + _MOST_MONTHS_AHEAD:
        raise Refusal(tr("{month} is over two years away. Check the month.", month=month.name))
    if days > (most := 3 * in_force(ledger.settings().parameters, month).rule.f_max_days):
        raise Refusal(tr("A whole quarter has only {days}. Check the days.", days=counted(int(most), "day")))
    return PayBack(holder=case.holder, month=month, days=days)


def _add_note(ledger: Writer, case: Case, text: str) -> None:
    if not text.strip():
        raise Refusal(tr("The note is empty."))
    note = CaseNote(**_next_stamp(ledger.acts(), case, ledger.now), case=case.number, reason=text.strip())
    ledger.record("case", tr("Note on case {number}: {text}", number=case.number, text=note.reason))
    ledger.add_act(note)


def _add_outcome(ledger: Writer, case: Case, decision: Decision) -> None:
    if not decision.reason.strip():
        raise Refusal(tr("Give the reason for the outcome."))
    outcome = Outcome(
        **_next_stamp(ledger.acts(), case, ledger.now),
        case=case.number,
        remedy=decision.remedy,
        pay_back=_pay_back(ledger, case, decision),
        reason=decision.reason.strip(),
    )
    words = outcome_words(outcome, window_wording())
    summary = tr("Case {number}: {outcome}. {reason}", number=case.number, outcome=words, reason=outcome.reason)
    ledger.record("case", summary)
    ledger.add_act(outcome)


def standing_letter(case: Case, language: Language) -> CaseLetter | None:
    """The case's last letter in that language, unless the breach or the outcome has changed since."""
    for entry in reversed(case.entries):
        if isinstance(entry, BreachFound | Outcome):
            return None
        if isinstance(entry, CaseLetter) and entry.language is language and not entry.is_dropped:
            return entry
    return None


def draft_letter(store: Store, case: Case, language: Language) -> bytes:
    """The letter as it would be issued now, marked as a draft."""
    from hcr_desk.reports.case_letter import case_letter_pdf  # it loads the PDF library

    books = books_of(store, overview_of(store), [case.month])
    letter = CaseLetter(**_next_stamp(books.acts, case, store.clock()), case=case.number, language=language)
    return case_letter_pdf(case, letter, books, draft=True)


def _letter(ledger: Writer, store: Store, case: Case, language: Language) -> bytes:
    from hcr_desk.desk.notices.letters import whole_papers  # these load the PDF library
    from hcr_desk.reports.case_letter import case_letter_pdf

    if earlier := standing_letter(case, language):
        return whole_papers(ledger, earlier)[0].content
    letter = CaseLetter(**_next_stamp(ledger.acts(), case, ledger.now), case=case.number, language=language)
    pdf = case_letter_pdf(case, letter, books_in(ledger, overview_in(ledger, store), [case.month]))
    ledger.record("case", tr("Letter {number}", number=letter.number))
    ledger.add_act(letter)
    ledger.add_papers(letter, [StoredPaper("", pdf)])
    return pdf


def work_on(
    store: Store,
    number: str,
    *,
    note: str | None = None,
    decision: Decision | None = None,
    letter_in: Language | None = None,
    prepare: Callable[[int], None] = lambda _: None,
) -> bytes:
    """Does all that is asked, or nothing. Gives the letter, if one is wanted.

    `prepare` is told the letter's size, and if it fails, nothing is recorded.
    """
    pdf = b""
    with store.writing() as ledger:
        case = case_numbered(ledger.acts(), number)
        if note is not None:
            _add_note(ledger, case, note)
        if decision:
            _add_outcome(ledger, case, decision)
        if letter_in:
            pdf = _letter(ledger, store, case_numbered(ledger.acts(), number), letter_in)
            prepare(len(pdf))
    return pdf


def case_doubts(case: Case) -> list[str]:
    """What the officer should know about a case's outcome."""
    outcome, breach = case.outcome, case.breach
    if outcome is None:
        return []
    if case.state is CaseState.OPEN:
        return [
            tr("The breach in case {number} has grown since its outcome. Record the outcome again.", number=case.number)
        ]
    if outcome.pay_back and case.state is CaseState.LAPSED:
        return [
            tr(
                "Case {number} has lapsed, but its pay-back stands. Record a new outcome to lift it.",
                number=case.number,
            )
        ]
    if outcome.pay_back and outcome.pay_back.days >= breach.days + 1:
        words = {"days": counted(outcome.pay_back.days, "day"), "breach": counted(breach.days, "day")}
        return [tr("Case {number} takes back {days}, for a breach of {breach}.", number=case.number, **words)]
    return []
