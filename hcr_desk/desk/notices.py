"""Drafts, issues, reprints and amends control notices."""

from collections.abc import Callable
from dataclasses import dataclass

from assessment_core.rule import DELAY_MONTHS
from hcr_desk.desk.accounts import books_in
from hcr_desk.desk.before_issue import doubts_about
from hcr_desk.desk.overview import Overview, overview_in, overview_of
from hcr_desk.desk.safety import copy_to_second_place
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import Issued, Lost, figures_of, notice_number
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language
from hcr_desk.ledger import backups
from hcr_desk.ledger.checksums import altered
from hcr_desk.ledger.connection import damaged
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.reports.letters import company_letters
from hcr_desk.reports.notice import Notice, notice_pdf
from hcr_desk.reports.wording import Wording


@dataclass(frozen=True)
class Printed:
    pdf: bytes
    number: str
    kind: str  # draft, issued or reprint
    revision: int
    remarks: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()  # those of a draft's remarks that the officer must confirm
    sentence: str = ""  # a draft's figure to obey, in English


def _compose(
    ledger: Reader, view: Overview, month: Month, language: Language | None, reason: str, *, draft: bool
) -> tuple[Notice, tuple[str, ...]]:
    """The notice, and the doubts about issuing it."""
    notice = Notice(
        figures=figures_of(view.standing.limit_for(month), view.settings),
        before=books_in(ledger, view, [month - DELAY_MONTHS, month]),
        language=language or view.settings.letterhead.language,
        draft=draft,
        replaces=view.last_issued(month),
        reason=reason.strip(),
    )
    lost = notice.replaces if isinstance(notice.replaces, Lost) else None
    dropped = [f"Notice {lost.number} was issued before a backup was restored. This one replaces it."] if lost else []
    return notice, (*dropped, *doubts_about(month, view, notice.books, ledger.imports()))


def draft(store: Store, month: Month, language: Language | None = None, reason: str = "") -> Printed:
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        notice, doubts = _compose(ledger, view, month, language, reason, draft=True)
    stale = (view.outdated_sentence(month),) if month in view.outdated else ()
    sentence = notice.headline(Wording()).sentence
    return Printed(notice_pdf(notice), notice.number, "draft", view.revision, (*stale, *doubts), doubts, sentence)


def issue(
    store: Store,
    month: Month,
    language: Language | None = None,
    reason: str | None = None,
    prepare: Callable[[int], None] = lambda _: None,
    revision: int | None = None,
) -> Printed:
    """Issues the notice, or reprints it if it is issued; with a reason, amends it.

    Hand the PDF out only once this returns: no paper may exist without its record. If `prepare`, which is told
    its size, fails, nothing is issued. `revision` is that of the draft which the officer approved.
    """
    if reason is not None and not reason.strip():
        raise Refusal("An amendment needs a reason.")
    if reason is None and (earlier := overview_of(store).latest_notices.get(month)):
        return reprint(store, earlier, language)
    with store.writing() as ledger:
        if altered(ledger.db):
            raise damaged(store.path)
        view = overview_in(ledger, store)
        if revision not in (None, view.revision) or (reason is None and month in view.latest_notices):
            raise Refusal("The fishery file changed after this draft was made. Look at the new draft first.")
        notice, remarks = _compose(ledger, view, month, language, reason or "", draft=False)
        pdf = notice_pdf(notice)
        ledger.record(
            "notice", f"{notice_number(month, notice.amendment)}, {notice.figures.status}. {notice.reason}".strip()
        )
        ledger.add_notice(notice.figures, notice.amendment, notice.reason, notice.language, pdf)
        prepare(len(pdf))
    if store.automatic_backups:
        try:
            backups.back_up(store.path, store.clock(), backups.NOTICE)
        except Refusal as refusal:
            remarks += (f"The notice is issued, but no backup was made. {refusal}",)
        try:
            copy_to_second_place(store, backups.NOTICE)
        except Refusal as refusal:
            remarks += (f"The notice is issued, but no second copy was made. {refusal}",)
    return Printed(pdf, notice.number, "issued", ledger.as_of, remarks)


def reprint(store: Store, notice: Issued, language: Language | None = None) -> Printed:
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        pdf, sha256 = ledger.notice_pdf(notice)
    if sha256_of(pdf) != sha256:
        raise Refusal(f"The stored copy of notice {notice.number} is damaged. Restore the file from a backup.")
    remarks = []
    if (latest := view.latest_notices[notice.month]).amendment > notice.amendment:
        remarks.append(f"This notice has been replaced by {latest.number}.")
    elif notice.month in view.outdated:
        remarks.append(f"{view.outdated_sentence(notice.month)} Issue an amendment, with a reason.")
    if language not in (None, notice.language):
        remarks.append(f"A reprint is identical to the issued notice, so its language stays '{notice.language}'.")
    return Printed(pdf, notice.number, "reprint", view.revision, tuple(remarks))


def letters(store: Store, month: Month) -> dict[str, bytes]:
    """A letter for each company, by title: the issued notice's letterhead, and the account as it stands today."""
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        notice = view.latest_notices.get(month)
        if notice is None:
            raise Refusal(f"Issue the notice for {month.name} first: the letters go with it.")
        letterhead = ledger.at(notice.event_id).settings().letterhead
        books = books_in(ledger, view, [month])
    account = account_of(books, month, late_too=notice.issued_on > month.last_day)
    if not account.allocated:
        raise Refusal(f"Notice {notice.number} allocates no days, so there are no letters.")
    running = (other for other in month.quarter if other < month and other.last_day >= store.today)
    earlier = [account_of(books, other) for other in running]
    made = company_letters(notice, account, earlier, letterhead, store.today)
    return {f"{notice.number} {company}": pdf for company, pdf in made.items()}
