"""Drafts, issues, reprints and amends control notices."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from assessment_core.language import tr
from assessment_core.rule import DELAY_MONTHS
from hcr_desk.desk.accounts import books_in
from hcr_desk.desk.before_issue import doubts_about
from hcr_desk.desk.overview import Overview, overview_in, overview_of
from hcr_desk.desk.safety import copy_to_second_place
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.notice import Issued, Lost, Signing, figures_of, notice_number
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import LANGUAGE_NAMES, Formalities, Language
from hcr_desk.ledger import backups
from hcr_desk.ledger.checksums import altered
from hcr_desk.ledger.connection import damaged
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.reports.letters import company_letters
from hcr_desk.reports.notice import Notice, notice_pdf
from hcr_desk.reports.wording import window_wording


@dataclass(frozen=True)
class Printed:
    pdf: bytes
    number: str
    kind: str  # draft, issued or reprint
    revision: int
    remarks: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()  # those of a draft's remarks that the officer must confirm
    sentence: str = ""  # a draft's figure to obey, in the window's language


def _amended(view: Overview, month: Month) -> Issued | None:
    last = view.last_issued(month)
    return last.terms if isinstance(last, Lost) else last


def usual_languages(view: Overview, month: Month) -> tuple[Language, ...]:
    """Whoever could read a notice must be able to read its amendment."""
    amended = _amended(view, month)
    return amended.languages if amended else view.settings.notice_languages


def lost_approval(view: Overview, month: Month) -> str:
    """What to say of the month's next notice if it names no approver."""
    if not (amended := _amended(view, month)) or not amended.signing.approver:
        return ""
    return tr(
        "Notice {number} was approved by {approver}, but this amendment names no approver.",
        number=amended.number,
        approver=amended.signing.approver,
    )


def _compose(
    ledger: Reader,
    view: Overview,
    month: Month,
    languages: Sequence[Language],
    reason: str,
    approver: str,
    *,
    draft: bool,
) -> tuple[Notice, tuple[str, ...]]:
    """The notice, and the doubts about issuing it."""
    notice = Notice(
        figures=figures_of(view.standing.limit_for(month), view.settings),
        before=books_in(ledger, view, [month - DELAY_MONTHS, month]),
        languages=tuple(languages) or usual_languages(view, month),
        approver=" ".join(approver.split()),
        draft=draft,
        replaces=view.last_issued(month),
        reason=reason.strip(),
    )
    lost = notice.replaces if isinstance(notice.replaces, Lost) else None
    dropped = []
    if lost:
        dropped.append(
            tr("Notice {number} was issued before a backup was restored. This one replaces it.", number=lost.number)
        )
    if not notice.approver and (unapproved := lost_approval(view, month)):
        dropped.append(unapproved)
    return notice, (*dropped, *doubts_about(month, view, notice.books, ledger.imports()))


def _gaps_in_wording(formalities: Formalities, languages: Sequence[Language]) -> Iterator[str]:
    if not formalities.printed_in(languages[0]).basis:
        yield tr("This notice names no legal basis. Set one in the window, under Settings, Notices.")
    for language in languages:
        if formalities.printed_in(language) != formalities.written_in(language):
            name = LANGUAGE_NAMES[language]
            yield tr(
                "Some of the legal wording is not written in {language}, so it is printed in the other language.",
                language=name,
            )


def draft(
    store: Store, month: Month, languages: Sequence[Language] = (), reason: str = "", approver: str = ""
) -> Printed:
    """With no languages, it is in the usual ones."""
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        notice, doubts = _compose(ledger, view, month, languages, reason, approver, draft=True)
    stale = (view.outdated_sentence(month),) if month in view.outdated else ()
    remarks = (*stale, *doubts, *_gaps_in_wording(view.settings.formalities, notice.languages))
    sentence = notice.headline(window_wording()).sentence
    return Printed(notice_pdf(notice), notice.number, "draft", view.revision, remarks, doubts, sentence)


def specimen(store: Store, formalities: Formalities, language: Language) -> bytes:
    """The newest limit as a draft, under wording that is not saved yet."""
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        if not view.standing.limits:
            raise Refusal(tr("A preview needs a limit to show. Import a month's returns first."))
        standing = replace(view.standing, settings=replace(view.settings, formalities=formalities))
        month = max(standing.limits)
        unissued = tuple(notice for notice in view.notices if notice.month != month)
        trial = replace(view, standing=standing, notices=unissued, lost=())
        return notice_pdf(_compose(ledger, trial, month, [language], "", "", draft=True)[0])


def issue(
    store: Store,
    month: Month,
    languages: Sequence[Language] = (),
    reason: str | None = None,
    prepare: Callable[[int], None] = lambda _: None,
    revision: int | None = None,
    approver: str = "",
) -> Printed:
    """Issues the notice, or reprints it if it is issued; with a reason, amends it.

    Hand the PDF out only once this returns: no paper may exist without its record. If `prepare`, which is told
    its size, fails, nothing is issued. `revision` is that of the draft which the officer approved.
    """
    if reason is not None and not reason.strip():
        raise Refusal(tr("An amendment needs a reason."))
    if reason is None and (earlier := overview_of(store).latest_notices.get(month)):
        return reprint(store, earlier, languages)
    with store.writing() as ledger:
        if altered(ledger.db):
            raise damaged(store.path)
        view = overview_in(ledger, store)
        if revision not in (None, view.revision) or (reason is None and month in view.latest_notices):
            raise Refusal(tr("The fishery file changed after this draft was made. Look at the new draft first."))
        if view.settings.formalities.needs_approver and not approver.strip():
            raise Refusal(tr("This fishery's notices need an approver. Name the person who approved this one."))
        notice, remarks = _compose(ledger, view, month, languages, reason or "", approver, draft=False)
        pdf = notice_pdf(notice)
        approval = tr("Approved by {approver}.", approver=notice.approver) if notice.approver else ""
        about = f"{notice_number(month, notice.amendment)}, {notice.figures.status.words}."
        ledger.record("notice", " ".join(filter(None, (about, approval, notice.reason))))
        ledger.add_notice(notice.figures, notice.amendment, notice.reason, notice.languages[0], pdf)
        ledger.add_signing(Signing(approver=notice.approver, in_both_languages=len(notice.languages) > 1))
        prepare(len(pdf))
    if store.automatic_backups:
        try:
            backups.back_up(store.path, store.clock(), backups.NOTICE)
        except Refusal as refusal:
            remarks += (tr("The notice is issued, but no backup was made. {refusal}", refusal=refusal),)
        try:
            copy_to_second_place(store, backups.NOTICE)
        except Refusal as refusal:
            remarks += (tr("The notice is issued, but no second copy was made. {refusal}", refusal=refusal),)
    return Printed(pdf, notice.number, "issued", ledger.as_of, remarks)


def reprint(store: Store, notice: Issued, languages: Sequence[Language] = ()) -> Printed:
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        pdf, sha256 = ledger.notice_pdf(notice)
    if sha256_of(pdf) != sha256:
        raise Refusal(
            tr("The stored copy of notice {number} is damaged. Restore the file from a backup.", number=notice.number)
        )
    remarks = []
    if (latest := view.latest_notices[notice.month]).amendment > notice.amendment:
        remarks.append(tr("This notice has been replaced by {number}.", number=latest.number))
    elif notice.month in view.outdated:
        remarks.append(f"{view.outdated_sentence(notice.month)} {tr('Issue an amendment, with a reason.')}")
    if languages and set(languages) != set(notice.languages):
        codes = listed(f"'{language}'" for language in notice.languages)
        remarks.append(tr("A reprint is identical to the issued notice, so its language stays {codes}.", codes=codes))
    return Printed(pdf, notice.number, "reprint", view.revision, tuple(remarks))


def letters(store: Store, month: Month) -> dict[str, bytes]:
    """By title."""
    made = letters_by_company(store, month)
    number = overview_of(store).latest_notices[month].number
    return {f"{number} {company}": pdf for company, pdf in made.items()}


def letters_by_company(store: Store, month: Month) -> dict[str, bytes]:
    """With the issued notice's letterhead and legal wording, and the account as it stands today."""
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        notice = view.latest_notices.get(month)
        if notice is None:
            raise Refusal(tr("Issue the notice for {month} first: the letters go with it.", month=month.name))
        then = ledger.at(notice.event_id).settings()
        books = books_in(ledger, view, [month])
    account = account_of(books, month, late_too=notice.issued_on > month.last_day)
    if not account.allocated:
        raise Refusal(tr("Notice {number} allocates no days, so there are no letters.", number=notice.number))
    running = (other for other in month.quarter if other < month and other.last_day >= store.today)
    earlier = [account_of(books, other) for other in running]
    settings = replace(view.settings, letterhead=then.letterhead, formalities=then.formalities)
    return company_letters(notice, account, earlier, settings, store.today)
