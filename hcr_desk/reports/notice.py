"""The control notice: one page, and an annex where days are allocated."""

from dataclasses import dataclass
from datetime import date

from reportlab.platypus import Flowable, PageBreak

from hcr_desk.fishery.limits import Limit, Status, whole_days
from hcr_desk.fishery.notice import Figures, Issued, Lost, notice_number
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.standing import Standing
from hcr_desk.reports.charts import Scene, index_chart
from hcr_desk.reports.letters import allocation_period, portions_table
from hcr_desk.reports.page import Page, gap, small, subheading, text
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.working import decision, limit_working, provisional_sentence

_CHART_MONTHS = 24


@dataclass(frozen=True, kw_only=True)
class Notice:
    standing: Standing
    figures: Figures
    language: Language
    day: date
    draft: bool
    replaces: Issued | Lost | None
    reason: str

    @property
    def limit(self) -> Limit:
        return self.standing.limits[self.figures.month]

    @property
    def amendment(self) -> int:
        return self.replaces.amendment + 1 if self.replaces else 0

    @property
    def number(self) -> str:
        return notice_number(self.figures.month, self.amendment)


def notice_pdf(notice: Notice) -> bytes:
    say, figures, limit, settings = Wording(notice.language), notice.figures, notice.limit, notice.standing.settings
    page, month = Page(settings.letterhead, say), figures.month
    title = say("notice.amended_title" if notice.replaces else "notice.title")
    period = say("range", first="1", last=say.date(month.last_day))
    number = f"{notice.number} ({say('notice.draft_mark')})" if notice.draft else notice.number
    months = [step for step in notice.standing.steps if step <= limit.step.month][-_CHART_MONTHS:]
    tone = Status.CLOSED if settings.is_closed_throughout(month) else figures.status
    story: list[Flowable] = [
        *page.head(title),
        page.facts(
            [(say("notice.number"), number), (say("date"), say.date(notice.day)), (say("notice.period"), period)],
            (1, 1, 1),
        ),
        *_flags(notice, page),
        page.banner(decision(limit, settings, say), tone, 11.5, bold=True),
        page.tiles(_tiles(limit, figures, say)),
        *(
            text(say("notice.season", first=say.date(a), last=say.date(b)), bold=True, after=3)
            for a, b in figures.closed_seasons
        ),
        text(" ".join(_terms(limit, figures, say)), 8.5, after=6),
        page.chart(index_chart, Scene(notice.standing, months, say, log=False), 50),
        gap(4),
        subheading(say("notice.working")),
        page.table((), limit_working(limit, say), "l30 l70"),
        small(" ".join(_footnotes(limit, say))),
        gap(4),
        text(f"{say('notice.authority')}: {_authority(limit, say)}", 8.5),
        *page.signature(),
    ]
    pages: list[Flowable] = [page.one_page(story)]
    if figures.portions:
        annex = say("notice.annex", days=say.days(figures.allocated_days), period=allocation_period(figures, say))
        pages += [
            PageBreak(),
            subheading(annex),
            small(say("notice.annex_note")),
            portions_table(page, figures.portions),
        ]
    return page.build(pages, f"{title} {number}", say("notice.draft_mark") if notice.draft else "")


def _flags(notice: Notice, page: Page) -> list[Flowable]:
    say = page.say
    flags: list[Flowable] = [page.banner(say("notice.draft"), "accent")] if notice.draft else []
    if old := notice.replaces:
        words = say("notice.amends", number=old.number, day=say.date(old.issued_at.date()))
        flags.append(
            page.banner(f"{words} {say('notice.reason', reason=notice.reason) if notice.reason else ''}", "accent")
        )
    if notice.figures.provisional:
        flags.append(page.banner(provisional_sentence(notice.limit.step, say), "caution"))
    return flags


def _tiles(limit: Limit, figures: Figures, say: Wording) -> list[tuple[str, str]]:
    month, monthly = say.month(limit.month, "LLLL"), figures.monthly_limit_days
    if before := limit.shared_with:
        left = say("notice.left_together", before=say.month(before.month, "LLLL"), month=month)
    else:
        left = say("notice.left_alone", month=month)
    return [
        (
            say("notice.monthly_limit", month=say.month(limit.month)),
            say("notice.no_monthly_limit") if monthly is None else say.days(monthly),
        ),
        (say("notice.quarter_limit", quarter=say.quarter(limit.month)), say.days(figures.quarter_limit_days)),
        (left, say.days(figures.days_left)),
    ]


def _terms(limit: Limit, figures: Figures, say: Wording) -> list[str]:
    terms = []
    if (before := limit.shared_with) and figures.days_left:
        name = say.month(before.month, "LLLL")
        terms.append(say("notice.unreported", before=name))
        if before.restricted and before.days:
            terms.append(say("notice.before_restricted", before=name, days=say.days(whole_days(before.days))))
    if any(allowance.status is Status.REDUCED for allowance in limit.quarter):
        terms.append(say("notice.no_carry_over"))
    if limit.month != limit.month.quarter[-1]:
        terms.append(say("notice.may_fall"))
    return [*terms, say("notice.counting"), *([say("notice.see_allocation")] if figures.portions else [])]


def _footnotes(limit: Limit, say: Wording) -> list[str]:
    notes = [say("working.rounding")]
    if limit.step.rests_on_few_days:
        notes.append(say("working.few_days", days=say.days(limit.step.tally.effort_days)))
    return notes + ([say("working.lifted")] if limit.lifted_by_recovery else [])


def _authority(limit: Limit, say: Wording) -> str:
    first, authority = limit.parameters.first_month, limit.parameters.authority.rstrip(". ")
    return say("notice.in_force", authority=authority, month=say.month(first)) if first else f"{authority}."
