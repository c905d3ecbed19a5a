"""The control notice: one page in each language, and an annex where days are allocated."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from reportlab.platypus import Flowable, PageBreak

from hcr_desk.fishery.account import Account
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.limits import Limit, Status
from hcr_desk.fishery.notice import Figures, Issued, Lost, notice_number
from hcr_desk.fishery.settings import Language
from hcr_desk.reports.amendment import amended_rows
from hcr_desk.reports.charts import Scene, index_chart
from hcr_desk.reports.headline import Headline, headline
from hcr_desk.reports.letters import holders_table, season_lines
from hcr_desk.reports.page import InLanguage, Page, clause, gap, small, subheading, text
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.working import allowed_working, limit_working, provisional_sentence

_CHART_MONTHS = 24
_SHORT_LEGAL_TEXT = 400  # characters


@dataclass(frozen=True, kw_only=True)
class Notice:
    before: Books  # without this notice
    figures: Figures
    languages: tuple[Language, ...]
    approver: str
    draft: bool
    replaces: Issued | Lost | None
    reason: str

    @property
    def day(self) -> date:
        return self.before.standing.today

    @property
    def binds_from(self) -> date:
        return self.day + timedelta(1)

    @property
    def limit(self) -> Limit:
        return self.before.standing.limits[self.figures.month]

    @property
    def amendment(self) -> int:
        return self.replaces.amendment + 1 if self.replaces else 0

    @property
    def number(self) -> str:
        return notice_number(self.figures.month, self.amendment)

    @cached_property
    def books(self) -> Books:
        return self.before.with_notice(self.figures, self.amendment)

    @cached_property
    def account(self) -> Account:
        return account_of(self.books, self.figures.month, late_too=True)

    @cached_property
    def account_before(self) -> Account | None:
        """On the notice that this one amends."""
        amends = isinstance(self.replaces, Issued)
        return account_of(self.before, self.figures.month, late_too=True) if amends else None

    def headline(self, say: Wording) -> Headline:
        return headline(self.account, say, reopens=self.limit.reopens)


def notice_pdf(notice: Notice) -> bytes:
    """Whole in each of its languages, one after the other."""
    first, *others = (Page(notice.before.standing.settings.letterhead, Wording(one)) for one in notice.languages)
    story = _pages(notice, first)
    for page in others:
        story += [PageBreak(), InLanguage(page.say, _watermark(notice, page.say)), *_pages(notice, page)]
    titles = " / ".join(_title(notice, page.say) for page in (first, *others))
    return first.build(story, f"{titles} {_number(notice, first.say)}", _watermark(notice, first.say))


def _watermark(notice: Notice, say: Wording) -> str:
    return say("notice.draft_mark") if notice.draft else ""


def _title(notice: Notice, say: Wording) -> str:
    return say("notice.amended_title" if notice.replaces else "notice.title")


def _number(notice: Notice, say: Wording) -> str:
    return f"{notice.number} ({say('notice.draft_mark')})" if notice.draft else notice.number


def _pages(notice: Notice, page: Page) -> list[Flowable]:
    say, figures, limit, standing = page.say, notice.figures, notice.limit, notice.before.standing
    account, legal = notice.account, standing.settings.formalities.printed_in(say.language)
    months = [step for step in standing.steps if step <= limit.step.month][-_CHART_MONTHS:]
    facts = [
        (say("notice.number"), _number(notice, say)),
        (say("date"), say.date(notice.day)),
        (say("notice.binds"), say.date(notice.binds_from)),
    ]
    # An amendment gives the chart's room to what has changed, and so does a long legal text.
    is_full = notice.account_before or len(legal.basis + legal.penalties + legal.contact) > _SHORT_LEGAL_TEXT
    chart = [] if is_full else [page.chart(index_chart, Scene(standing, months, say, log=False), 46)]
    story: list[Flowable] = [
        *page.head(_title(notice, say)),
        page.facts(facts, (1, 1, 1)),
        *([page.banner(say("notice.draft"), "accent")] if notice.draft else []),
        *clause(say("notice.basis"), legal.basis),
        *([gap(4)] if legal.basis else []),
        *page.headline(notice.headline(say)),
        *season_lines(figures, account, standing.settings, say),
        *([page.banner(provisional_sentence(limit.step, say), "caution")] if figures.provisional else []),
        *_reach(notice, page),
        *_amendment(notice, page),
        text(" ".join(_terms(notice, say)), 8.5, after=6),
        *chart,
        gap(4),
        subheading(say("notice.working")),
        page.table((), [*limit_working(limit, say), *allowed_working(account, standing.used_days, say)], "l30 l70"),
        small(" ".join(_footnotes(limit, say))),
        gap(4),
        *clause(say("notice.points_from"), _authority(limit, say)),
        *clause(say("notice.penalties"), legal.penalties),
        *clause(say("notice.contact"), legal.contact),
        *clause(say("notice.approved_by"), notice.approver),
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


def _has_annex(notice: Notice) -> bool:
    return notice.account.allocated and bool(notice.account.fleet.allowed_days)


def _reach(notice: Notice, page: Page) -> list[Flowable]:
    """Says so where the notice comes too late for its month, or also cuts a month that is still being fished."""
    say, month = page.say, notice.figures.month
    if notice.day >= month.last_day:
        return [page.banner(say("notice.too_late", month=say.month(month)), "caution")]
    found: list[Flowable] = []
    for other in month.quarter:
        if other != month and other.first_day <= notice.binds_from <= other.last_day:
            was, now = (account_of(books, other) for books in (notice.before, notice.books))
            if _is_cut(was, now):
                lead = headline(now, say)
                words = say("notice.also_binds", month=say.month(other, "LLLL"), day=say.date(notice.binds_from))
                found.append(page.banner(f"{words} {lead.order} {lead.balance}", "caution"))
    return found


def _is_cut(was: Account, now: Account) -> bool:
    before, after = was.fleet.allowed_days, now.fleet.allowed_days
    if after is None or now.terms is None:
        return False
    # With no earlier notice, only a restricted month makes the figure worth a line of its own.
    return bool(now.terms.fleet.restricted_days) if before is None else after < before


def _amendment(notice: Notice, page: Page) -> list[Flowable]:
    say, old = page.say, notice.replaces
    if old is None:
        return []
    words = [say("notice.amends", number=old.number, day=say.date(old.issued_at.date()))]
    words.append(say("notice.amendment_binds", day=say.date(notice.binds_from)))
    words += [say("notice.reason", reason=notice.reason)] if notice.reason else []
    found: list[Flowable] = [page.banner(" ".join(words), "accent")]
    if isinstance(old, Issued) and notice.account_before:
        rows = amended_rows((old.figures, notice.account_before), (notice.figures, notice.account), say)
        found += [page.table([say("notice.what"), say("notice.was"), say("notice.becomes")], rows, "l4 r3 r3"), gap(4)]
    return found


def _terms(notice: Notice, say: Wording) -> list[str]:
    limit, terms = notice.limit, []
    if notice.account.fleet.allowed_days:
        days = say.days(notice.figures.quarter_limit_days)
        terms.append(say("notice.quarter_limit", quarter=say.quarter(limit.month), days=days))
        if any(allowance.status is Status.REDUCED for allowance in limit.quarter):
            terms.append(say("notice.no_carry_over"))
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
