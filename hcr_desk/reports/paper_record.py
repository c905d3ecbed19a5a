"""What the desk has on record of a paper notice, for the officer to check against the paper."""

from reportlab.platypus import Flowable

from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import PaperNotice
from hcr_desk.fishery.books import Books
from hcr_desk.reports.act_words import act_sentence
from hcr_desk.reports.letters import holders_table
from hcr_desk.reports.page import Page, heading, small
from hcr_desk.reports.wording import Wording


def paper_record_pdf(notice: PaperNotice, books: Books, say: Wording) -> bytes:
    page, title = Page(books.standing.settings.letterhead, say), say("act.record_title")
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
    account = account_of(books, notice.month, late_too=True)
    if account.allocated and account.own_notice == notice:
        story += [*heading(say("effort.by_holder")), holders_table(page, account, list(account.holders))]
    return page.build(story, f"{title} {notice.number}")
