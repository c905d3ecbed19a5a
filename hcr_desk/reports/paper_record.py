"""What the desk has on record of a paper notice, for the officer to check against the paper."""

from reportlab.platypus import Flowable

from hcr_desk.fishery.acts import PaperNotice
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.reports.act_words import act_sentence
from hcr_desk.reports.page import Page, heading, small
from hcr_desk.reports.wording import Wording


def paper_record_pdf(notice: PaperNotice, letterhead: Letterhead, say: Wording) -> bytes:
    page, title = Page(letterhead, say), say("act.record_title")
    facts = [
        (say("notice.number"), notice.number),
        (say("date"), say.date(notice.day)),
        (say("notice.binds"), say.date(notice.binds_from)),
    ]
    story: list[Flowable] = [
        *page.head(title),
        page.facts(facts, (1, 1, 1)),
        page.banner(act_sentence(notice, say), "accent", 10.5, bold=True),
        small(say("act.record_note")),
    ]
    rows = [
        [Holder.of(one).full_name, f"{say.number(100 * one.share, 2)}%", say.number(one.days)]
        for one in notice.figures.portions
    ]
    if rows:
        header = [say("account.holder"), say("share"), say("days_at_sea")]
        story += [*heading(say("act.record_shares")), page.table(header, rows, "l6 r2 r2")]
    return page.build(story, f"{title} {notice.number}")
