"""Drafts, issues, reprints and amends control notices."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from hcr_desk.desk.overview import Overview, overview_in, overview_of
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import Issued, Lost, figures_of, notice_number
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language
from hcr_desk.ledger import backups
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.reports.letters import company_letters
from hcr_desk.reports.notice import Notice, notice_pdf


@dataclass(frozen=True)
class Printed:
    pdf: bytes
    number: str
    kind: str  # draft, issued or reprint
    revision: int
    remarks: tuple[str, ...] = ()


def _compose(
    view: Overview, month: Month, language: Language | None, reason: str, today: date, *, draft: bool
) -> Notice:
    limit = view.standing.limit_for(month)
    return Notice(
        standing=view.standing,
        figures=figures_of(limit, view.settings),
        language=language or view.settings.letterhead.language,
        day=today,
        draft=draft,
        replaces=view.last_issued(month),
        reason=reason.strip(),
    )


def _remarks(view: Overview, notice: Notice) -> tuple[str, ...]:
    lost = notice.replaces if isinstance(notice.replaces, Lost) else None
    dropped = [f"Notice {lost.number} was issued before a backup was restored. This one replaces it."] if lost else []
    return (*dropped, *view.standing.cautions(notice.limit.step.month))


def draft(store: Store, month: Month, language: Language | None = None, reason: str = "") -> Printed:
    view = overview_of(store)
    notice = _compose(view, month, language, reason, store.today, draft=True)
    stale = (view.outdated_sentence(month),) if month in view.outdated else ()
    return Printed(notice_pdf(notice), notice.number, "draft", view.revision, (*stale, *_remarks(view, notice)))


def issue(
    store: Store,
    month: Month,
    language: Language | None = None,
    reason: str | None = None,
    deliver: Callable[[bytes], None] = lambda _: None,
    revision: int | None = None,
) -> Printed:
    """Issues the notice, or reprints it if it is issued; with a reason, amends it.

    If `deliver` fails, nothing is issued. `revision` is that of the draft which the officer approved.
    """
    if reason is not None and not reason.strip():
        raise Refusal("An amendment needs a reason.")
    if reason is None and (earlier := overview_of(store).latest_notices.get(month)):
        printed = reprint(store, earlier, language)
        deliver(printed.pdf)
        return printed
    with store.writing() as ledger:
        view = overview_in(ledger, store)
        if revision not in (None, view.revision) or (reason is None and month in view.latest_notices):
            raise Refusal("The fishery file changed after this draft was made. Look at the new draft first.")
        notice = _compose(view, month, language, reason or "", store.today, draft=False)
        pdf = notice_pdf(notice)
        ledger.record(
            "notice", f"{notice_number(month, notice.amendment)}, {notice.figures.status}. {notice.reason}".strip()
        )
        ledger.add_notice(notice.figures, notice.amendment, notice.reason, notice.language, pdf)
        deliver(pdf)
    remarks = _remarks(view, notice)
    if store.automatic_backups:
        try:
            backups.back_up(store.path, store.clock(), backups.NOTICE)
        except Refusal as refusal:
            remarks += (f"The notice is issued, but no backup was made. {refusal}",)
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
    """A letter for each company, by title, from the figures and letterhead of the issued notice."""
    with store.reading() as ledger:
        notice = next((notice for notice in reversed(ledger.notices()) if notice.month == month), None)
        if notice is None:
            raise Refusal(f"Issue the notice for {month.name} first: the letters go with it.")
        letterhead = ledger.at(notice.event_id).settings().letterhead
    if not notice.figures.portions:
        raise Refusal(f"Notice {notice.number} allocates no days, so there are no letters.")
    return {f"{notice.number} {company}": pdf for company, pdf in company_letters(notice, letterhead).items()}
