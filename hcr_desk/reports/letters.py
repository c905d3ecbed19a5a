"""The letter that tells a company its days. It holds no other company's figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from reportlab.platypus import Flowable, KeepTogether, PageBreak

from hcr_desk.fishery.account import Account, combined
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import Issued, Transfer
from hcr_desk.fishery.allocation import Portion
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.settings import Settings
from hcr_desk.reports.act_words import act_sentence, departure_sentence
from hcr_desk.reports.findings import standing_verdict, used_cell
from hcr_desk.reports.headline import headline, season_sentence
from hcr_desk.reports.page import InLanguage, Page, clause, gap, subheading, text
from hcr_desk.reports.wording import Wording


def season_lines(
    stated: Sequence[tuple[date, date]], account: Account, settings: Settings, say: Wording
) -> list[Flowable]:
    """Those that a notice states, and the account's, each with the order that declared it."""
    lines: list[Flowable] = []
    for span in sorted({*stated, *account.seasons}):
        orders = [one.authority for one in settings.closed_seasons if (one.first_day, one.last_day) == span]
        lines.append(text(season_sentence(*span, say), bold=True, after=3))
        lines += clause(say("notice.season_order"), "; ".join(filter(None, orders)))
    return lines


def legal_clauses(settings: Settings, say: Wording) -> list[Flowable]:
    legal = settings.formalities.printed_in(say.language)
    parts = {"basis": legal.basis, "penalties": legal.penalties, "contact": legal.contact}
    return [line for key, words in parts.items() for line in clause(say(f"notice.{key}"), words)]


def _portions(account: Account) -> dict[Holder, list[Portion]]:
    """Two names on a notice may have turned out to be one holder."""
    found: dict[Holder, list[Portion]] = {}
    for portion in account.terms.portions(account.month) if account.terms else ():
        assert account.terms
        found.setdefault(account.terms.holder_of(portion), []).append(portion)
    return found


def holders_table(page: Page, account: Account, holders: Sequence[Holder], was: Account | None = None) -> Flowable:
    """With `was`, each holder's figure before an amendment too."""
    say, portions = page.say, _portions(account)
    by_licence = any(holder.licence for holder in holders)
    is_reported = any(account.holders[holder].is_reported for holder in holders)

    def figures(some: Sequence[Holder]) -> list[str]:
        now = combined([account.holders[holder] for holder in some])
        cells = [f"{say.number(100 * sum(one.share for h in some for one in portions.get(h, ())), 2)}%"]
        if was:
            before = [was.holders[holder] for holder in some if holder in was.holders]
            cells.append(say.figure(combined(before).figure_days if before else None))
        return [
            *cells,
            say.figure(now.figure_days),
            *([used_cell(now, say), say.figure(now.left_days)] if is_reported else []),
        ]

    def names(holder: Holder) -> list[str]:
        vessels = [name for portion in portions.get(holder, ()) for name in portion.vessels]
        return [holder.company, holder.licence, ", ".join(vessels)] if by_licence else [holder.company]

    header = [say("company"), say("licence"), say("vessel")] if by_licence else [say("company")]
    total = [say("total"), *[""] * (len(header) - 1), *figures(holders)] if len(holders) > 1 else []
    header += [say("share"), *([say("notice.was")] if was else []), say("account.at_most")]
    header += [say("account.used"), say("account.left")] if is_reported else []
    layout = ("l28 l16 l22" if by_licence else "l44") + " r12" * (len(header) - (3 if by_licence else 1))
    return page.table(header, [[*names(holder), *figures([holder])] for holder in holders], layout, total=total)


@dataclass(frozen=True)
class _Occasion:
    """An act, and the accounts as they stand once it is made."""

    act: Issued | Transfer
    settings: Settings
    account: Account  # counting the act, even if it comes after its month
    as_judged: Account
    earlier: Sequence[Account]  # the quarter's earlier months that have not ended: the act may have cut them too


def company_letters(act: Issued | Transfer, books: Books) -> dict[str, bytes]:
    """By company: for a notice to each, and for a transfer to its two sides. `books` are of the act's day."""
    settings, month = books.standing.settings, act.month
    account = account_of(books, month, late_too=True)
    if not account.allocated:
        return {}
    running = [account_of(books, other) for other in month.quarter if other < month and other.last_day >= act.day]
    occasion = _Occasion(
        act, settings, account, account_of(books, month) if month.last_day < act.day else account, running
    )
    companies: dict[str, list[Holder]] = {}
    for holder in account.holders:
        companies.setdefault(holder.key[0], []).append(holder)
    if isinstance(act, Transfer):
        companies = {key: own for key, own in companies.items() if act.giver in own or act.receiver in own}
    notice = act if isinstance(act, Issued) else account.own_notice
    languages = notice.languages if isinstance(notice, Issued) else settings.notice_languages
    pages = [Page(settings.letterhead, Wording(language)) for language in languages]
    title = f"{' / '.join(_title(act, page.say) for page in pages)} {act.number}"
    letters = {}
    for own in companies.values():
        stories = ([InLanguage(page.say), *_letter(page, occasion, own)] for page in pages)
        story = [part for one in stories for part in (PageBreak(), *one)][1:]
        letters[own[0].company] = pages[0].build(story, title)
    return letters


def _title(act: Issued | Transfer, say: Wording) -> str:
    return say("letter.title" if isinstance(act, Issued) else "letter.transfer_title")


def _letter(page: Page, occasion: _Occasion, own: Sequence[Holder]) -> list[Flowable]:
    say, act, company = page.say, occasion.act, own[0].company
    facts = [
        (say("letter.to"), company),
        (say("notice" if isinstance(act, Issued) else "notice.number"), act.number),
        (say("date"), say.date(act.day)),
        (say("notice.binds"), say.date(act.binds_from)),
    ]
    is_late = act.month.last_day < act.day
    return [
        *page.head(_title(act, say)),
        page.facts(facts[:3] if is_late else facts, (3, 2.4, 2.3, 2.2)[: 3 if is_late else 4]),
        *([page.banner(act_sentence(act, say), "accent", 10, bold=True)] if isinstance(act, Transfer) else []),
        *([_too_late(page, occasion, company)] if is_late else []),
        *([] if is_late and isinstance(act, Transfer) else _days(page, occasion, own)),
        *_transfers(page, occasion.account, own),
        *(_vessels(page, occasion.account, own[0]) if isinstance(act, Issued) else []),
        gap(),
        *legal_clauses(occasion.settings, say),
        KeepTogether(page.signature()),
    ]


def _about_the_notice(page: Page, act: Issued | Transfer) -> list[Flowable]:
    if not isinstance(act, Issued):
        return []
    say = page.say
    return [
        *([page.banner(say("letter.provisional"), "caution")] if act.figures.provisional else []),
        *([page.banner(departure_sentence(act, say), "caution")] if act.departure else []),
        *([page.banner(say("letter.amended", reason=act.reason), "accent")] if act.reason else []),
    ]


def _too_late(page: Page, occasion: _Occasion, company: str) -> Flowable:
    """An act made after its month grants nothing in it."""
    say, balance = page.say, occasion.as_judged.company_balance(company)
    verdict = standing_verdict(balance, say) if balance else say("verdict.unchanged")
    words = say("letter.too_late", month=say.month(occasion.act.month))
    return page.banner(f"{words} {verdict}", "caution", 10)


def _days(page: Page, occasion: _Occasion, own: Sequence[Holder]) -> list[Flowable]:
    say, act, account, company = page.say, occasion.act, occasion.account, own[0].company
    balance = account.company_balance(company)
    assert balance
    lead = headline(account, say, balance, company)
    terms = [say("letter.fleet_first"), say("notice.counting")]
    if balance.figure_days and account.status is Status.REDUCED:
        terms.insert(0, say("notice.no_carry_over"))
    elif balance.figure_days and account.last_day > account.month.last_day:
        terms.insert(0, say("letter.pool", day=say.date(account.last_day)))
    if balance.pay_back_days:
        terms.insert(0, say("notice.paid_back", days=say.days(balance.pay_back_days)))
    return [
        *page.headline(lead),
        *_earlier_months(page, account, occasion.earlier, company),
        *_about_the_notice(page, act),
        *season_lines(act.figures.closed_seasons if isinstance(act, Issued) else (), account, occasion.settings, say),
        text(" ".join(terms), after=8),
        *([holders_table(page, account, own)] if own[0].licence else _sum(page, account, own[0])),
    ]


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
    has_sum = balance.allocated_days and (balance.figure_days or balance.used_days or balance.pay_back_days)
    if not has_sum and not balance.transfer_days:
        return []
    steps = {
        "account.transfers": balance.transfer_days,
        "account.paid_back": -balance.pay_back_days,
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
    rows, mine = [], set(own)
    for transfer in account.transfers:
        for holder, other in ((transfer.giver, transfer.receiver), (transfer.receiver, transfer.giver)):
            if holder in mine:
                party = f"{other.name} ({holder.name})" if holder.licence else other.name
                days = say.signed(transfer.days_for(holder))
                rows.append(
                    [transfer.number, say.date(transfer.day, "d MMM y"), party, say.month(transfer.month), days]
                )
    if not rows:
        return []
    header = [say(key) for key in ("notice.number", "date", "letter.other_party", "month", "days_at_sea")]
    table = [gap(), subheading(say("account.transfers")), page.table(header, rows, "l3 l2.2 l4 l2.6 r2")]
    agreed = sum(one.days_for(holder) for one in account.transfers for holder in mine & {one.giver, one.receiver})
    is_capped = agreed != sum(account.holders[holder].transfer_days for holder in own)
    return [*table, text(say("letter.capped"), 8.5)] if is_capped else table


def _vessels(page: Page, account: Account, holder: Holder) -> list[Flowable]:
    portions = () if holder.licence else _portions(account).get(holder, ())
    names = [name for portion in portions for name in portion.vessels]
    return [gap(), subheading(page.say("vessels")), text(", ".join(names), 8.5)] if names else []
