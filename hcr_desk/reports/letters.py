"""The letter that tells a company its days. It holds no other company's figures."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from reportlab.platypus import Flowable, KeepTogether

from hcr_desk.fishery.account import Account, combined
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.notice import Figures, Issued
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.reports.headline import headline, season_sentence
from hcr_desk.reports.page import Page, gap, subheading, text
from hcr_desk.reports.wording import Wording


def season_lines(figures: Figures, account: Account, say: Wording) -> list[Flowable]:
    """Those on the notice, and any declared since."""
    seasons = sorted({*figures.closed_seasons, *account.seasons})
    return [text(season_sentence(*season, say), bold=True, after=3) for season in seasons]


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


def company_letters(notice: Issued, account: Account, letterhead: Letterhead, day: date) -> dict[str, bytes]:
    """The figures are those of `day`, so that no letter grants days that have gone since the notice."""
    companies: dict[str, list[Holder]] = {}
    for holder in account.holders:
        companies.setdefault(holder.key[0], []).append(holder)
    page = Page(letterhead, Wording(notice.language))
    return {own[0].company: _letter(page, notice, account, own, day) for own in companies.values()}


def _letter(page: Page, notice: Issued, account: Account, own: Sequence[Holder], day: date) -> bytes:
    say, company = page.say, own[0].company
    balance = account.company_balance(company)
    assert balance
    lead = headline(account, say, balance, company)
    if balance.withheld_days:
        lead = replace(lead, notes=(say("letter.withheld"), *lead.notes))
    facts = [
        (say("letter.to"), company),
        (say("notice"), notice.number),
        (say("date"), say.date(day)),
        (say("notice.binds"), say.date(notice.binds_from)),
    ]
    terms = [say("letter.fleet_first"), say("notice.counting")]
    if balance.figure_days and (account.status is not Status.NORMAL or account.month != account.month.quarter[-1]):
        terms.insert(0, say("letter.pool" if account.status is Status.NORMAL else "notice.no_carry_over"))
    story: list[Flowable] = [
        *page.head(say("letter.title")),
        page.facts(facts, (3, 2, 2, 2.4)),
        *page.headline(lead),
        *([page.banner(say("letter.provisional"), "caution")] if notice.figures.provisional else []),
        *([page.banner(say("letter.amended", reason=notice.reason), "accent")] if notice.reason else []),
        *season_lines(notice.figures, account, say),
        text(" ".join(terms), after=8),
    ]
    if own[0].licence:
        story.append(holders_table(page, account, own))
    elif balance.figure_days or balance.used_days:
        story += _sum(page, account, own[0])
    story += [*_transfers(page, account, own), *_vessels(page, account, own[0])]
    return page.build([*story, KeepTogether(page.signature())], f"{say('letter.title')} {notice.number}")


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
    rows = [
        [say.date(transfer.day, "d MMM y"), holder.name, say.month(transfer.month), say.signed(days)]
        for transfer in account.transfers
        for holder in own
        if (days := transfer.days_for(holder))
    ]
    header = [say("date"), say("account.holder"), say("month"), say("days_at_sea")]
    return [gap(), subheading(say("account.transfers")), page.table(header, rows, "l2 l4 l3 r2")] if rows else []


def _vessels(page: Page, account: Account, holder: Holder) -> list[Flowable]:
    portions = account.terms.portions(account.month) if account.terms and not holder.licence else ()
    names = [name for portion in portions if Holder.of(portion) == holder for name in portion.vessels]
    return [gap(), subheading(page.say("vessels")), text(", ".join(names), 8.5)] if names else []
