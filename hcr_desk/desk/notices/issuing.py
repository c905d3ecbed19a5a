"""Drafts, issues, reprints and amends control notices."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from assessment_core.language import tr
from hcr_desk.desk.notices.before_issue import doubts_about, transfers_cut
from hcr_desk.desk.notices.letters import store_letters, whole_papers
from hcr_desk.desk.overview import Overview, books_in, overview_in, overview_of
from hcr_desk.desk.safety import copy_to_second_place
from hcr_desk.fishery.acts import Departure, Issued, Notice, PaperNotice, Signing, stamp
from hcr_desk.fishery.drafting import allowance_of, shares_for, shares_would_differ, stated_limit
from hcr_desk.fishery.limits import Allowance, allowance_words, index_month_for
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.notice import figures_of
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import LANGUAGE_NAMES, Formalities, Language
from hcr_desk.ledger import backups
from hcr_desk.ledger.checksums import altered
from hcr_desk.ledger.connection import damaged
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.records import StoredPaper
from hcr_desk.ledger.store import Store
from hcr_desk.reports.act_words import departure_sentence
from hcr_desk.reports.notice import NoticeSheet, notice_pdf
from hcr_desk.reports.paper_record import paper_record_pdf
from hcr_desk.reports.wording import window_wording


@dataclass(frozen=True)
class Printed:
    pdf: bytes
    number: str
    kind: str  # draft, issued, reprint, or record (of a paper notice)
    revision: int
    remarks: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()  # those of a draft's remarks that the officer must confirm
    sentence: str = ""  # a draft's figure to obey, in the window's language


@dataclass(frozen=True)
class OwnFigure:
    """The ministry's figure for a month, in place of the rule's."""

    days: int | None  # None for no monthly limit
    authority: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What the officer decides about a notice. With none, it is the rule's, in the usual languages."""

    languages: Sequence[Language] = ()
    reason: str | None = None  # for an amendment
    approver: str = ""
    own_figure: OwnFigure | None = None
    new_shares: bool = False  # an amendment shares the days by today's register


AS_USUAL = Choices()


def _amended(view: Overview, month: Month) -> Issued | None:
    last = view.acts.last_issued(month)
    return last if isinstance(last, Issued) else None


def standing_departure(view: Overview, month: Month) -> OwnFigure | None:
    """The figure on the month's notice, where that departs from the rule."""
    notice = _amended(view, month)
    if notice is None or notice.departure is None:
        return None
    return OwnFigure(notice.figures.monthly_limit_days, notice.departure.authority, notice.departure.reason)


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


def departure_by(view: Overview, month: Month, own: OwnFigure | None) -> tuple[Allowance | None, Departure | None]:
    """The ministry's allowance and its grounds. A figure that is the rule's own is no departure."""
    if own is None:
        return None, None
    by_rule, chosen = view.standing.limit_for(month).allowance, allowance_of(month, own.days, view.settings)
    if not own.authority.strip() or not own.reason.strip():
        raise Refusal(tr("A departure from the rule needs the authority that decided it, and the reason."))
    if chosen.is_like(by_rule):
        return None, None
    return chosen, Departure(authority=" ".join(own.authority.split()), reason=own.reason.strip(), by_rule=by_rule)


def _compose(
    ledger: Reader, view: Overview, month: Month, choices: Choices, now: datetime, *, draft: bool
) -> tuple[NoticeSheet, tuple[str, ...]]:
    """The notice, and the doubts about issuing it."""
    chosen, departure = departure_by(view, month, choices.own_figure)
    limit = stated_limit(view.standing.limit_for(month), view.acts, chosen)
    shares = shares_for(month, limit.quarter, view.acts, view.settings, afresh=choices.new_shares)
    number, amendment = view.acts.next_notice(month)
    languages = tuple(choices.languages) or usual_languages(view, month)
    act = Issued(
        **stamp(number, month, now),
        figures=figures_of(limit, view.settings, shares.portions),
        method=shares.method,
        amendment=amendment,
        reason=(choices.reason or "").strip() if amendment else "",
        language=languages[0],
        signing=Signing(approver=" ".join(choices.approver.split()), in_both_languages=len(languages) > 1),
        departure=departure,
    )
    before = books_in(ledger, view, [index_month_for(month), month])
    sheet = NoticeSheet(before=before, act=act, limit=limit, draft=draft)
    doubts = (*_doubts_on_amending(view, act), *transfers_cut(before, sheet.books, month))
    return sheet, (*doubts, *doubts_about(month, view, sheet.books, ledger.imports()))


def _doubts_on_amending(view: Overview, act: Issued) -> Iterator[str]:
    last = view.acts.last_issued(act.month)
    if last and last.is_dropped:
        yield tr("Notice {number} was issued before a backup was restored. This one replaces it.", number=last.number)
    if not act.signing.approver and (unapproved := lost_approval(view, act.month)):
        yield unapproved
    if isinstance(last, Issued) and last.departure and not act.departure:
        limit = allowance_words(act.figures.allowance(act.month))
        yield tr("{number} departed from the rule. This one goes back to it: {limit}.", number=last.number, limit=limit)


def _on_shares(view: Overview, act: Issued) -> Iterator[str]:
    """Where the notice's shares are not those that the settings would give."""
    level = act.figures.level
    if level and level is not view.settings.allocation.level:
        yield tr("The quarter's first notice fixed who holds the days. The new choice holds from the next quarter.")
    if level and act.amendment and shares_would_differ(act, view.acts, view.settings):
        yield tr("The register has changed, but an amendment keeps its notice's shares unless you ask for new ones.")


def _gaps_in_wording(formalities: Formalities, languages: Sequence[Language]) -> Iterator[str]:
    if not formalities.printed_in(languages[0]).basis:
        yield tr("This notice names no legal basis. Set one under Settings, Notices.")
    for language in languages:
        if formalities.printed_in(language) != formalities.written_in(language):
            name = LANGUAGE_NAMES[language]
            yield tr(
                "Some of the legal wording is not written in {language}, so it is printed in the other language.",
                language=name,
            )


def draft(store: Store, month: Month, choices: Choices = AS_USUAL) -> Printed:
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        sheet, doubts = _compose(ledger, view, month, choices, store.clock(), draft=True)
    stale = (view.outdated_sentence(month),) if month in view.outdated else ()
    gaps = _gaps_in_wording(view.settings.formalities, sheet.act.languages)
    remarks, say = (*stale, *doubts, *_on_shares(view, sheet.act), *gaps), window_wording()
    sentence = f"{sheet.headline(say).sentence} {departure_sentence(sheet.act, say)}".strip()
    return Printed(notice_pdf(sheet), sheet.act.number, "draft", view.revision, remarks, doubts, sentence)


def specimen(store: Store, formalities: Formalities, language: Language) -> bytes:
    """The newest limit as a draft, under wording that is not saved yet."""
    with store.reading() as ledger:
        view = overview_in(ledger, store)
        if not view.standing.limits:
            raise Refusal(tr("A preview needs a limit to show. Import a month's returns first."))
        standing = replace(view.standing, settings=replace(view.settings, formalities=formalities))
        month = max(standing.limits)
        unissued = replace(view.acts, acts=tuple(act for act in view.acts.acts if act.month != month))
        trial, choices = replace(view, standing=standing, acts=unissued), Choices(languages=[language])
        return notice_pdf(_compose(ledger, trial, month, choices, store.clock(), draft=True)[0])


def issue(
    store: Store,
    month: Month,
    choices: Choices = AS_USUAL,
    prepare: Callable[[int], None] = lambda _: None,
    revision: int | None = None,
) -> Printed:
    """Issues the notice, or reprints it if it is issued; with a reason, amends it.

    Hand the PDF out only once this returns: no paper may exist without its record. If `prepare`, which is told
    its size, fails, nothing is issued. `revision` is that of the draft which the officer approved.
    """
    reason = choices.own_figure.reason if choices.own_figure and choices.reason is None else choices.reason
    if reason is not None and not reason.strip() and not choices.own_figure:
        raise Refusal(tr("An amendment needs a reason."))
    if reason is None and (earlier := overview_of(store).latest_notices.get(month)):
        if choices.new_shares:
            raise Refusal(tr("An amendment needs a reason."))
        return reprint(store, earlier, choices.languages)
    with store.writing() as ledger:
        if altered(ledger.db):
            raise damaged(store.path)
        view = overview_in(ledger, store)
        if revision not in (None, view.revision) or (reason is None and month in view.latest_notices):
            raise Refusal(tr("The fishery file changed after this draft was made. Look at the new draft first."))
        if view.settings.formalities.needs_approver and not choices.approver.strip():
            raise Refusal(tr("This fishery's notices need an approver. Name the person who approved this one."))
        sheet, remarks = _compose(ledger, view, month, replace(choices, reason=reason), ledger.now, draft=False)
        notice, pdf = sheet.act, notice_pdf(sheet)
        remarks += tuple(_on_shares(view, notice))
        approval = tr("Approved by {approver}.", approver=notice.signing.approver) if notice.signing.approver else ""
        why = departure_sentence(notice, window_wording()) or notice.reason
        ledger.record(
            "notice", " ".join(filter(None, (f"{notice.number}, {notice.figures.status.words}.", approval, why)))
        )
        ledger.add_act(notice)
        ledger.add_papers(notice, [StoredPaper("", pdf)])
        store_letters(ledger, notice)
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


def reprint(store: Store, notice: Notice, languages: Sequence[Language] = ()) -> Printed:
    if not isinstance(notice, Issued):
        message = tr(
            "Notice {number} was issued on paper, so the desk cannot print it. To replace it, issue an amendment, "
            "with a reason.",
            number=notice.number,
        )
        raise Refusal(message)
    with store.reading() as ledger:
        view, pdf = overview_in(ledger, store), whole_papers(ledger, notice)[0].content
    remarks = []
    if (latest := view.latest_notices[notice.month]).number != notice.number:
        remarks.append(tr("This notice has been replaced by {number}.", number=latest.number))
    elif notice.month in view.outdated:
        remarks.append(
            f"{view.outdated_sentence(notice.month)} {tr('Issue an amendment or decline to, with a reason.')}"
        )
    if languages and set(languages) != set(notice.languages):
        codes = listed(f"'{language}'" for language in notice.languages)
        remarks.append(tr("A reprint is identical to the issued notice, so its language stays {codes}.", codes=codes))
    return Printed(pdf, notice.number, "reprint", view.revision, tuple(remarks))


def as_on_record(store: Store, notice: Notice) -> Printed:
    """A reprint; or for a paper notice, a page on what is recorded of it."""
    if not isinstance(notice, PaperNotice):
        return reprint(store, notice)
    view = overview_of(store)
    pdf = paper_record_pdf(notice, view.settings.letterhead, window_wording())
    return Printed(pdf, notice.number, "record", view.revision)
