"""The letter that tells a company its days. It holds no other company's figures."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from reportlab.platypus import Flowable, KeepTogether, PageBreak

from hcr_desk.fishery.account import Account, combined
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.notice import Figures, Issued
from hcr_desk.fishery.settings import Settings
from hcr_desk.reports.headline import headline, season_sentence
from hcr_desk.reports.page import InLanguage, Page, clause, gap, subheading, text
from hcr_desk.reports.wording import Wording


def season_lines(figures: Figures, account: Account, settings: Settings, say: Wording) -> list[Flowable]:
    """Those on the notice, and any declared since, each with the order that declared it."""
    lines: list[Flowable] = []
    for span in sorted({*figures.closed_seasons, *account.seasons}):
        orders = [one.authority for one in settings.closed_seasons if (one.first_day, one.last_day) == span]
        lines.append(text(season_sentence(*span, say), bold=True, after=3))
        lines += clause(say("notice.season_order"), "; ".join(filter(None, orders)))
    return lines


def holders_table(page: Page, account: Account, holders: Sequence[Holder], was: Account | None = None) -> Flowable:
    """With `was`, each holder's figure before an amendment too."""
    say, terms = page.say, account.terms
    portions = {Holder.of(portion): portion for portion in terms.portions(account.month)} if terms else {}
    by_licence = any(holder.licence for holder in holders)

    def figures(some: Sequence[Holder]) -> list[str]:
        now = combined([account.holders[holder] for holder in some])
        cells = [f"{say.number(100 * sum(portions[h].share for h in some if h in portions), 2)}%"]
        if was:
            before = [was.holders[holder] for holder in some if holder in was.holders]
            cells.append(say.figure(combined(before).figure_days if before else None))
        return [*cells, *map(say.figure, (now.figure_days, now.used_days, now.left_days))]

    def names(holder: Holder) -> list[str]:
        vessels = portions[holder].vessels if holder in portions else ()
        return [holder.company, holder.licence, ", ".join(vessels)] if by_licence else [holder.company]

    header = [say("company"), say("licence"), say("vessel")] if by_licence else [say("company")]
    total = [say("total"), *[""] * (len(header) - 1), *figures(holders)] if len(holders) > 1 else []
    header += [say("share"), *([say("notice.was")] if was else []), say("account.at_most")]
    header += [say("account.used"), say("account.left")]
    layout = ("l28 l16 l22" if by_licence else "l44") + " r12" * (5 if was else 4)
    return page.table(header, [[*names(holder), *figures([holder])] for holder in holders], layout, total=total)


def company_letters(
    notice: Issued, account: Account, earlier: Sequence[Account], settings: Settings, day: date
) -> dict[str, bytes]:
    """The figures are those of `day`, so that no letter grants days that have gone since the notice.

    `earlier` are the quarter's earlier months that have not ended: the notice may have cut them too.
    """
    companies: dict[str, list[Holder]] = {}
    for holder in account.holders:
        companies.setdefault(holder.key[0], []).append(holder)
    pages = [Page(settings.letterhead, Wording(language)) for language in notice.languages]
    title = f"{' / '.join(page.say('letter.title') for page in pages)} {notice.number}"
    letters = {}
    for own in companies.values():
        stories = (
            [InLanguage(page.say), *_letter(page, settings, notice, account, earlier, own, day)] for page in pages
        )
        story = [part for one in stories for part in (PageBreak(), *one)][1:]
        letters[own[0].company] = pages[0].build(story, title)
    return letters


def _letter(
    page: Page,
    settings: Settings,
    notice: Issued,
    account: Account,
    earlier: Sequence[Account],
    own: Sequence[Holder],
    day: date,
) -> list[Flowable]:
    say, company = page.say, own[0].company
    balance = account.company_balance(company)
    assert balance
    lead = headline(account, say, balance, company)
    if balance.withheld_days:
        lead = replace(lead, notes=(say("letter.withheld"), *lead.notes))
    # A later month's notice can cut this one, and then it is the later date that counts.
    cuts = (after.notice for before, after in pairwise(account.stages) if after.allowed_days < before.allowed_days)
    resting_on = [notice, *(one for one in cuts if one.event_id > notice.event_id)]
    facts = [
        (say("letter.to"), company),
        (say("notice"), ", ".join(one.number for one in resting_on)),
        (say("date"), say.date(day)),
        (say("notice.binds"), say.date(resting_on[-1].binds_from)),
    ]
    terms = [say("letter.fleet_first"), say("notice.counting")]
    if balance.figure_days and account.status is not Status.NORMAL:
        terms.insert(0, say("notice.no_carry_over"))
    elif balance.figure_days and account.last_day > account.month.last_day:
        terms.insert(0, say("letter.pool", day=say.date(account.last_day)))
    story: list[Flowable] = [
        *page.head(say("letter.title")),
        page.facts(facts, (3, 2, 2.3, 2.2)),
        *page.headline(lead),
        *_earlier_months(page, account, earlier, company),
        *([page.banner(say("letter.provisional"), "caution")] if notice.figures.provisional else []),
        *([page.banner(say("letter.amended", reason=notice.reason), "accent")] if notice.reason else []),
        *season_lines(notice.figures, account, settings, say),
        text(" ".join(terms), after=8),
    ]
    if own[0].licence:
        story.append(holders_table(page, account, own))
    elif balance.figure_days or balance.used_days or balance.transfer_days:
        story += _sum(page, account, own[0])
    story += [*_transfers(page, account, own), *_vessels(page, account, own[0])]
    legal = settings.formalities.printed_in(say.language)
    story += [gap(), *clause(say("notice.basis"), legal.basis), *clause(say("notice.penalties"), legal.penalties)]
    return [*story, *clause(say("notice.contact"), legal.contact), KeepTogether(page.signature())]


def _earlier_months(page: Page, account: Account, earlier: Sequence[Account], company: str) -> list[Flowable]:
    say = page.say
    banners: list[Flowable] = []
    for other in earlier:
        balance = other.company_balance(company)
        # A month within the headline's dates has no figure of its own.
        if balance and balance.figure_days is not None and other.month.first_day < account.first_day:
            figures = {"days": say.days(balance.figure_days), "balance": headline(other, say, balance).balance}
            banners.append(page.banner(say("letter.earlier_month", month=say.month(other.month), **figures), "caution"))
    return banners


def _sum(page: Page, account: Account, holder: Holder) -> list[Flowable]:
    say, balance = page.say, account.holders[holder]
    if not balance.allocated_days and not balance.transfer_days:
        return []
    steps = {
        "account.transfers": balance.transfer_days,
        "account.earlier": -(balance.earlier_days or 0),
        "account.withheld": -balance.withheld_days,
    }
    rows = [[say(key), say.signed(days)] for key, days in steps.items() if days]
    if not rows:
        return []
    rows.insert(0, [say("account.allocation"), say.figure(balance.allocated_days)])
    total = [say("account.at_most"), say.figure(balance.figure_days)]
    return [subheading(say("letter.sum")), page.table((), rows, "l8 r2", total=total)]


def _transfers(page: Page, account: Account, own: Sequence[Holder]) -> list[Flowable]:
    say = page.say
    rows = []
    for transfer in account.transfers:
        for holder, other in ((transfer.giver, transfer.receiver), (transfer.receiver, transfer.giver)):
            if holder in own:
                party = f"{other.name} ({holder.name})" if holder.licence else other.name
                days = say.signed(transfer.days_for(holder))
                rows.append([say.date(transfer.day, "d MMM y"), party, say.month(transfer.month), days])
    if not rows:
        return []
    header = [say("date"), say("letter.other_party"), say("month"), say("days_at_sea")]
    table = [gap(), subheading(say("account.transfers")), page.table(header, rows, "l2 l4 l3 r2")]
    received = sum(one.days_for(holder) for one in account.transfers if one.month == account.month for holder in own)
    is_capped = account.status is not Status.NORMAL and received > sum(account.holders[h].transfer_days for h in own)
    return [*table, text(say("letter.capped"), 8.5)] if is_capped else table


def _vessels(page: Page, account: Account, holder: Holder) -> list[Flowable]:
    portions = account.terms.portions(account.month) if account.terms and not holder.licence else ()
    names = [name for portion in portions if Holder.of(portion) == holder for name in portion.vessels]
    return [gap(), subheading(page.say("vessels")), text(", ".join(names), 8.5)] if names else []
