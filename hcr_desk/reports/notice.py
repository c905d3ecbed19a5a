"""The control notice: one page in each language, and an annex where days are allocated."""

from dataclasses import dataclass
from functools import cached_property

from reportlab.platypus import Flowable, PageBreak

from hcr_desk.fishery.account import Account, Verdict
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import Issued, Lost, Notice
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.limits import Limit, Status
from hcr_desk.fishery.notice import Figures
from hcr_desk.reports.act_words import departure_sentence
from hcr_desk.reports.amendment import amended_rows
from hcr_desk.reports.charts import Scene, index_chart
from hcr_desk.reports.findings import standing_verdict
from hcr_desk.reports.headline import Headline, headline
from hcr_desk.reports.letters import holders_table, season_lines
from hcr_desk.reports.page import InLanguage, Page, clause, gap, small, subheading, text
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.working import allowed_working, limit_working, provisional_sentence

_CHART_MONTHS = 24
_SHORT_LEGAL_TEXT = 400  # characters


@dataclass(frozen=True, kw_only=True)
class NoticeSheet:
    """A notice, with all that its pages print."""

    before: Books  # without this notice
    act: Issued
    limit: Limit  # as the notice states it
    draft: bool

    @property
    def figures(self) -> Figures:
        return self.act.figures

    @property
    def replaces(self) -> Notice | Lost | None:
        return self.before.acts.last_issued(self.act.month)

    @cached_property
    def books(self) -> Books:
        return self.before.with_act(self.act)

    @cached_property
    def account(self) -> Account:
        return account_of(self.books, self.figures.month, late_too=True)

    @cached_property
    def account_before(self) -> Account | None:
        """On the notice that this one amends."""
        amends = isinstance(self.replaces, Notice)
        return account_of(self.before, self.figures.month, late_too=True) if amends else None

    def headline(self, say: Wording) -> Headline:
        return headline(self.account, say, reopens=self.limit.reopens)


def notice_pdf(notice: NoticeSheet) -> bytes:
    """Whole in each of its languages, one after the other."""
    first, *others = (Page(notice.before.standing.settings.letterhead, Wording(one)) for one in notice.act.languages)
    story = _pages(notice, first)
    for page in others:
        story += [PageBreak(), InLanguage(page.say, _watermark(notice, page.say)), *_pages(notice, page)]
    titles = " / ".join(_title(notice, page.say) for page in (first, *others))
    return first.build(story, f"{titles} {_number(notice, first.say)}", _watermark(notice, first.say))


def _watermark(notice: NoticeSheet, say: Wording) -> str:
    return say("notice.draft_mark") if notice.draft else ""


def _title(notice: NoticeSheet, say: Wording) -> str:
    return say("notice.amended_title" if notice.replaces else "notice.title")


def _number(notice: NoticeSheet, say: Wording) -> str:
    return f"{notice.act.number} ({say('notice.draft_mark')})" if notice.draft else notice.act.number


def _pages(notice: NoticeSheet, page: Page) -> list[Flowable]:
    say, figures, limit, standing = page.say, notice.figures, notice.limit, notice.before.standing
    account, legal = notice.account, standing.settings.formalities.printed_in(say.language)
    months = [step for step in standing.steps if step <= limit.step.month][-_CHART_MONTHS:]
    facts = [
        (say("notice.number"), _number(notice, say)),
        (say("date"), say.date(notice.act.day)),
        (say("notice.binds"), say.date(notice.act.binds_from)),
    ]
    departure, by_rule = departure_sentence(notice.act, say), standing.limits[limit.month]
    # An amendment gives the chart's room to what has changed, and so do a departure and a long legal text.
    is_full = (
        notice.account_before or departure or len(legal.basis + legal.penalties + legal.contact) > _SHORT_LEGAL_TEXT
    )
    chart = [] if is_full else [page.chart(index_chart, Scene(standing, months, say, log=False), 46)]
    story: list[Flowable] = [
        *page.head(_title(notice, say)),
        page.facts(facts, (1, 1, 1)),
        *([page.banner(say("notice.draft"), "accent")] if notice.draft else []),
        *clause(say("notice.basis"), legal.basis),
        *([gap(4)] if legal.basis else []),
        *page.headline(notice.headline(say)),
        *([page.banner(departure, "caution")] if departure else []),
        *season_lines(figures.closed_seasons, account, standing.settings, say),
        *([page.banner(provisional_sentence(limit.step, say), "caution")] if figures.provisional else []),
        *_reach(notice, page),
        *_amendment(notice, page),
        text(" ".join(_terms(notice, say)), 8.5, after=6),
        *chart,
        gap(4),
        subheading(say("notice.working")),
        page.table(
            (), [*limit_working(by_rule, say, limit), *allowed_working(account, standing.used_days, say)], "l30 l70"
        ),
        small(" ".join(_footnotes(limit, say))),
        gap(4),
        *clause(say("notice.points_from"), _authority(limit, say)),
        *clause(say("notice.penalties"), legal.penalties),
        *clause(say("notice.contact"), legal.contact),
        *clause(say("notice.approved_by"), notice.act.signing.approver),
        *page.signature(),
    ]
    pages: list[Flowable] = page.one_page(story)
    if _has_annex(notice):
        pages += [
            PageBreak(),
            subheading(say("notice.annex", dates=say.period(account.first_day, account.last_day))),
            small(say("notice.annex_note")),
            holders_table(page, account, list(account.holders), notice.account_before),
        ]
        if account.unassigned_days:
            pages.append(small(say("notice.unassigned", days=say.days(account.unassigned_days))))
    return pages


def _has_annex(notice: NoticeSheet) -> bool:
    return notice.account.allocated and bool(notice.account.fleet.allowed_days)


def _reach(notice: NoticeSheet, page: Page) -> list[Flowable]:
    """Says so where the notice comes too late for its month, or also cuts a month that is still being fished."""
    say, month = page.say, notice.figures.month
    if notice.act.day >= month.last_day:
        judged = account_of(notice.books, month)
        verdict = (
            standing_verdict(judged.fleet, say) if judged.fleet.verdict is Verdict.BREACH else say("verdict.unchanged")
        )
        return [page.banner(f"{say('notice.too_late', month=say.month(month))} {verdict}", "caution")]
    found: list[Flowable] = []
    for other in month.quarter:
        if other != month and other.first_day <= notice.act.binds_from <= other.last_day:
            was, now = (account_of(books, other) for books in (notice.before, notice.books))
            if _is_cut(was, now):
                lead = headline(now, say)
                words = say("notice.also_binds", month=say.month(other, "LLLL"), day=say.date(notice.act.binds_from))
                found.append(page.banner(f"{words} {lead.order} {lead.balance}", "caution"))
    return found


def _is_cut(was: Account, now: Account) -> bool:
    before, after = was.fleet.allowed_days, now.fleet.allowed_days
    if after is None or now.terms is None:
        return False
    # With no earlier notice, only a restricted month makes the figure worth a line of its own.
    return bool(now.terms.fleet.restricted_days) if before is None else after < before


def _amendment(notice: NoticeSheet, page: Page) -> list[Flowable]:
    say, old = page.say, notice.replaces
    if old is None:
        return []
    act = notice.act
    words = [say("notice.amends", number=old.number, day=say.date(old.day))]
    words += [say("notice.amendment_binds", day=say.date(act.binds_from))] if act.day <= act.month.last_day else []
    is_said = act.departure is not None and act.departure.reason == act.reason
    words += [say("notice.reason", reason=act.reason)] if act.reason and not is_said else []
    found: list[Flowable] = [page.banner(" ".join(words), "accent")]
    if isinstance(old, Notice) and notice.account_before:
        rows = amended_rows((old.figures, notice.account_before), (notice.figures, notice.account), say)
        found += [page.table([say("notice.what"), say("notice.was"), say("notice.becomes")], rows, "l4 r3 r3"), gap(4)]
    return found


def _terms(notice: NoticeSheet, say: Wording) -> list[str]:
    limit, terms = notice.limit, []
    if notice.account.fleet.allowed_days:
        days = say.days(notice.figures.quarter_limit_days)
        terms.append(say("notice.quarter_limit", quarter=say.quarter(limit.month), days=days))
        if any(allowance.status is Status.REDUCED for allowance in limit.quarter):
            terms.append(say("notice.no_carry_over"))
        if paid := notice.account.fleet.pay_back_days:
            terms.append(say("notice.paid_back", days=say.days(paid)))
        if limit.status is Status.NORMAL and limit.month != limit.month.quarter[-1]:
            terms.append(say("notice.may_fall"))
    return [*terms, say("notice.counting"), *([say("notice.see_allocation")] if _has_annex(notice) else [])]


def _footnotes(limit: Limit, say: Wording) -> list[str]:
    notes = [say("working.rounding")]
    if limit.step.rests_on_few_days:
        notes.append(say("working.few_days", days=say.days(limit.step.tally.effort_days)))
    return notes + ([say("working.lifted")] if limit.lifted_by_recovery else [])


def _authority(limit: Limit, say: Wording) -> str:
    first, authority = limit.parameters.first_month, limit.parameters.authority.rstrip(". ")
    return say("notice.in_force", authority=authority, month=say.month(first)) if first else f"{authority}."
