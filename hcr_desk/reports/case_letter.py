"""The letter about a case: the breach, the trips behind it, and what follows. It holds no other holder's figures."""

from reportlab.platypus import Flowable, KeepTogether

from hcr_desk.fishery.account import Account
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import CaseLetter
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.cases import Case, CaseState, lines_behind
from hcr_desk.reports.act_words import breach_words, holder_words, outcome_words
from hcr_desk.reports.findings import settled_sentence, versions
from hcr_desk.reports.letters import legal_clauses
from hcr_desk.reports.page import Page, gap, heading, small, text
from hcr_desk.reports.wording import Wording


def case_letter_pdf(case: Case, letter: CaseLetter, books: Books, *, draft: bool = False) -> bytes:
    settings, say = books.standing.settings, Wording(letter.language)
    page, title = Page(settings.letterhead, say), say("case.title", month=say.month(case.month))
    facts = [
        (say("letter.to"), holder_words(case.holder, say)),
        (say("notice.number"), letter.number),
        (say("date"), say.date(letter.day)),
    ]
    story: list[Flowable] = [*page.head(title), page.facts(facts, (4, 3, 3))]
    annex: list[Flowable] = []
    if case.state is CaseState.LAPSED:
        story += [page.banner(say("case.withdrawn", breach=breach_words(case.breach, say)), "good", 10.5, bold=True)]
        story += [*_outcome(page, case), text(say("case.still_owed"))] if case.outcome and case.outcome.pay_back else []
    else:
        account = account_of(books, case.month)
        story += [*_breach(page, case, account), *_outcome(page, case)]
        annex = _trips(page, case, account)
    story += [gap(), *legal_clauses(settings, say), KeepTogether(page.signature()), *annex]
    return page.build(story, f"{title} {letter.number}", say("notice.draft_mark") if draft else "")


def _breach(page: Page, case: Case, account: Account) -> list[Flowable]:
    say, breach = page.say, case.breach
    balance = account.holders.get(case.holder, account.fleet) if case.holder else account.fleet
    values = {"name": case.holder.full_name if case.holder else say("case.the_fleet"), "month": say.month(case.month)}
    faults = (("was_over", balance.over_days), ("was_in_closure", balance.closure_days))
    lead = " ".join(say(f"case.{key}", days=say.days(days), **values) for key, days in faults if days)
    rows = [
        [say("account.allowed"), say.figure(balance.allowed_days)],
        [say("account.used"), say.figure(balance.used_days)],
        *([[say("case.excused"), say.figure(balance.excused_days)]] if balance.excused_days else []),
        [say("case.over"), say.figure(balance.over_days)],
        *([[say("effort.closed_days"), say.figure(balance.closure_days)]] if balance.closure_days else []),
    ]
    notes = [settled_sentence(balance, say)]
    notes += [say("case.unanswered", days=say.days(breach.days))] if account.allocated and not case.holder else []
    notes += [say("statement.judged_by", numbers=versions(account))] if account.stages else []
    notes += [say("case.may_change")] if account.unreported else []
    return [
        page.banner(lead, "danger", 10.5, bold=True),
        page.table((), rows, "l8 r2", size=9),
        text(" ".join(filter(None, notes)), after=4),
    ]


def _outcome(page: Page, case: Case) -> list[Flowable]:
    say, outcome = page.say, case.outcome
    if outcome is None or case.state is CaseState.OPEN:
        return [*heading(say("case.next")), text(say("case.reply"))]
    words = [say("case.decided", day=say.date(outcome.day), outcome=outcome_words(outcome, say))]
    if owed := outcome.pay_back:
        words.append(say("case.pay_back_means", month=say.month(owed.month), quarter=say.quarter(owed.month)))
    return [
        *heading(say("case.outcome")),
        page.banner(" ".join(words), "caution", 9.5),
        text(say("notice.reason", reason=outcome.reason)),
    ]


def _trips(page: Page, case: Case, account: Account) -> list[Flowable]:
    say, rows = page.say, []
    lines = lines_behind(account, case.holder)
    over = [line.holder_over_days if case.holder else line.over_days for line in lines]
    for line, over_days in zip(lines, over, strict=True):
        trip = line.use.trip
        dates = [say.date(day, "d MMM y") for day in (line.use.sailed, trip.returned)] if trip else ["–", "–"]
        days = (line.use.days, over_days or None, line.closure_days or None)
        rows.append([line.vessel or say("effort.monthly_total"), *dates, *map(say.figure, days)])
    sums = (sum(line.use.days for line in lines), sum(over), sum(line.closure_days for line in lines))
    header = [say(key) for key in ("vessel", "departure", "return", "days_at_sea", "case.over", "effort.closed_days")]
    total = [say("total"), "", "", *(say.figure(days or None) for days in sums)]
    return [
        *heading(say("case.trips")),
        small(f"{say('notice.counting')} {say('case.how')} {say('case.only_over')}"),
        page.table(header, rows, "l28 l16 l16 r13 r13 r14", total=total),
    ]
