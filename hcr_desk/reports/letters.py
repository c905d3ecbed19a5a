"""The letter that tells a company its days. It holds no other company's figures."""

from collections.abc import Sequence

from reportlab.platypus import Flowable, KeepTogether

from hcr_desk.fishery.allocation import Portion
from hcr_desk.fishery.notice import Figures, Issued
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.reports.page import Page, gap, subheading, text
from hcr_desk.reports.wording import Wording


def allocation_period(figures: Figures, say: Wording) -> str:
    *earlier, last = figures.allocated_months
    return (
        say.quarter(last)
        if len(earlier) == 2
        else say.listed([*(say.month(m, "LLLL") for m in earlier), say.month(last)])
    )


def portions_table(page: Page, portions: Sequence[Portion]) -> Flowable:
    say = page.say

    def figures(share: float, days: int) -> list[str]:
        return [f"{say.number(100 * share, 2)}%", say.number(days)]

    sums = figures(sum(portion.share for portion in portions), sum(portion.days for portion in portions))
    ends = [say("share"), say("days_at_sea")]
    if any(portion.licence for portion in portions):
        rows = [[p.company, p.licence, ", ".join(p.vessels), *figures(p.share, p.days)] for p in portions]
        header = [say("company"), say("licence"), say("vessel"), *ends]
        return page.table(header, rows, "l32 l18 l26 r11 r14", total=[say("total"), "", "", *sums])
    rows = [[p.company, say.number(len(p.vessels)), *figures(p.share, p.days)] for p in portions]
    vessels = say.number(sum(len(portion.vessels) for portion in portions))
    return page.table(
        [say("company"), say("vessels"), *ends], rows, "l5 r2 r2 r2", total=[say("total"), vessels, *sums]
    )


def company_letters(notice: Issued, letterhead: Letterhead) -> dict[str, bytes]:
    companies = dict.fromkeys(portion.company for portion in notice.figures.portions)
    return {company: _letter(notice, letterhead, company) for company in companies}


def _letter(notice: Issued, letterhead: Letterhead, company: str) -> bytes:
    say, figures = Wording(notice.language), notice.figures
    page = Page(letterhead, say)
    own = [portion for portion in figures.portions if portion.company == company]
    body = say(
        "letter.body",
        number=notice.number,
        fleet_days=say.days(figures.allocated_days),
        period=allocation_period(figures, say),
        days=say.days(sum(portion.days for portion in own)),
    )
    period = say("letter.whole_quarter" if figures.monthly_limit_days is None else "notice.no_carry_over")
    facts = [
        (say("letter.to"), company),
        (say("notice"), notice.number),
        (say("date"), say.date(notice.issued_at.date())),
    ]
    story: list[Flowable] = [
        *page.head(say("letter.title")),
        page.facts(facts, (2, 1, 1)),
        *([page.banner(say("letter.provisional"), "caution")] if figures.provisional else []),
        page.banner(body, figures.status, 11, bold=True),
        *(
            text(say("notice.season", first=say.date(a), last=say.date(b)), bold=True, after=3)
            for a, b in figures.closed_seasons
        ),
        text(f"{period} {say('letter.fleet_first')} {say('notice.counting')}", after=8),
        portions_table(page, own),
    ]
    if not own[0].licence and own[0].vessels:
        story += [gap(), subheading(say("vessels")), text(", ".join(own[0].vessels), 8.5)]
    return page.build([*story, KeepTogether(page.signature())], f"{say('letter.title')} {notice.number}")
