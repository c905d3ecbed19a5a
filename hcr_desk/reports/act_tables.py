"""A year's cases, and its acts out of the ordinary, as the annual review and the audit pack list them."""

from reportlab.platypus import Flowable

from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import Act, CaseEntry, Declined, Issued, Notice, PaperNotice, SeasonOrder
from hcr_desk.fishery.cases import Case, CaseState, cases_in
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.names import name_key
from hcr_desk.reports.act_words import act_sentence, breach_words, holder_words, state_words
from hcr_desk.reports.page import Page, heading, small, text
from hcr_desk.reports.wording import Wording


def _what_was_found(case: Case, say: Wording) -> str:
    """With the first finding, where a correction has since changed its days or its holder."""
    first, now = case.first_found, case.breach
    is_same = first.days == now.days and holder_words(first.holder, say) == holder_words(case.holder, say)
    then = say("case.at_first", holder=holder_words(first.holder, say), days=say.days(first.days))
    return breach_words(now, say) + ("" if is_same else f"\n{then}")


def _what_was_done(case: Case, say: Wording) -> str:
    lines = [state_words(case, say), *([case.outcome.reason] if case.outcome else [])]
    if case.state is CaseState.LAPSED:
        lines.append(say("case.lapsed_on", day=say.date(case.last_found.day, "d MMM y"), cause=case.last_found.reason))
    return "\n".join(lines)


def cases_section(page: Page, book: ActBook, year: int) -> list[Flowable]:
    say = page.say
    rows = [
        [
            case.number,
            holder_words(case.holder, say),
            _what_was_found(case, say),
            say.date(case.entries[0].day, "d MMM y"),
            _what_was_done(case, say),
        ]
        for case in cases_in(book)
        if case.month.year == year
    ]
    header = [say(key) for key in ("case.case", "account.holder", "account.finding", "case.opened", "case.outcome")]
    table = page.table(header, rows, "l18 l17 l20 l13 l32", size=7.5) if rows else text(say("case.none"))
    return [*heading(say("case.cases")), table]


def _is_unusual(act: Act) -> bool:
    """An auditor would ask about it: it is not the rule's, not the desk's, or came after its time."""
    if isinstance(act, CaseEntry):
        return False
    is_late = act.day > (act.last_day if isinstance(act, SeasonOrder) else act.month.last_day)
    is_backdated = isinstance(act, PaperNotice) or (isinstance(act, SeasonOrder) and act.declared_on is not None)
    departs = isinstance(act, Declined) or (isinstance(act, Issued) and act.departure is not None)
    return is_late or is_backdated or departs or act.is_dropped


def unusual_acts_section(page: Page, book: ActBook, year: int) -> list[Flowable]:
    say = page.say
    rows = [
        [act.number, say.date(act.day, "d MMM y"), act_sentence(act, say)]
        for act in book.acts
        if act.month.year == year and _is_unusual(act)
    ]
    header = [say("notice.number"), say("date"), say("act.what")]
    body = [small(say("act.unusual_note")), page.table(header, rows, "l19 l13 l68", size=7.5)]
    renamed = [small(words) for words in _new_names(book, year, say)]
    return [*heading(say("act.unusual")), *(body if rows else [text(say("act.none_unusual"))]), *renamed]


def _new_names(book: ActBook, year: int, say: Wording) -> list[str]:
    """The companies that the year's notices call by another name than today's."""
    printed = (Holder.of(one) for act in book.all_of(Notice) if act.month.year == year for one in act.figures.portions)
    names = {(holder.company, book.roll.now(holder).company): None for holder in printed}
    return [say("act.renamed", old=old, new=new) for old, new in names if name_key(old) != name_key(new)]
