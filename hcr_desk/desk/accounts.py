"""Loads the books for the days account, and records transfers."""

from collections.abc import Iterable
from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.desk.overview import Overview, overview_in
from hcr_desk.fishery.account import Account
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.holders import Holder, Transfer, holder_called
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.notice import figures_of
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.store import Store


def books_in(ledger: Reader, view: Overview, months: Iterable[Month]) -> Books:
    """Enough to account for these months and the rest of their quarters."""
    entries = view.standing.entries
    loaded = {other for month in months for other in month.quarter}
    landings = ledger.landings((entry for entry in entries if entry.month in loaded), graded=False)
    later = [entry for entry in entries if entry.month not in loaded]
    still_out = {
        landing.identity: landing
        for month in sorted(loaded)
        if month + 1 not in loaded
        for landing in ledger.at_sea_after(month, later)
    }
    transfers = tuple(ledger.transfers())
    return Books(
        view.standing, view.binding_notices, transfers, tuple(sorted(loaded)), (*landings, *still_out.values())
    )


def books_of(store: Store, view: Overview, months: Iterable[Month]) -> Books:
    with store.reading() as ledger:
        return books_in(ledger.at(view.revision), view, months)


def account_for(store: Store, view: Overview, month: Month) -> Account:
    return account_of(books_of(store, view, [month]), month)


def as_the_rule_gives(books: Books, view: Overview, month: Month) -> Account:
    """The month's account on its notice, or where that is still to be issued or amended, on the draft."""
    if month not in view.latest_notices or month in view.outdated:
        books = books.with_notice(figures_of(view.standing.limit_for(month), view.settings, allocated=False))
    return account_of(books, month, late_too=True)


def possible_holders(account: Account, view: Overview) -> list[Holder]:
    """Those with a share or with days used, and any newcomer in the register."""
    settings = view.settings
    if any(holder.licence for holder in account.holders):
        registered = [Holder.named(v.company, v.licence or v.name) for v in settings.vessels if v.company]
    else:
        registered = [Holder.named(company) for company in settings.companies()]
    return sorted(dict.fromkeys([*account.holders, *registered]))


def transfer_doubts(account: Account, view: Overview) -> list[str]:
    """What to know before a transfer of the month's days."""
    doubts = []
    if account.month.last_day < view.standing.today:
        doubts.append(
            tr("{month} is over. A transfer now can clear the receiver of a breach.", month=account.month.name)
        )
    if account.unreported:
        months = listed(month.name for month in account.unreported)
        doubts.append(tr("Returns for {months} are still to come, so the days left are an upper bound.", months=months))
    return doubts


def transfer(store: Store, month: Month, giver: str, receiver: str, days: int, reason: str) -> Transfer:
    if not reason.strip():
        raise Refusal(tr("Give a reason for the transfer."))
    if days < 1:
        raise Refusal(tr("A transfer is of one whole day or more. To undo one, transfer the days back."))
    with store.writing() as ledger:
        view = overview_in(ledger, store)
        books = books_in(ledger, view, [month])
        account = account_of(books, month)
        if not account.allocated:
            raise Refusal(
                tr("No notice in force allocates the days of {month}, so there are none to transfer.", month=month.name)
            )
        holders = possible_holders(account, view)
        made = Transfer(
            event_id=view.revision + 1,
            day=store.today,
            month=month,
            giver=holder_called(giver, holders),
            receiver=holder_called(receiver, holders),
            days=days,
            reason=reason.strip(),
        )
        _require_days_to_give(books, account, made)
        summary = tr(
            "{days} of {month} from {giver} to {receiver}: {reason}",
            days=counted(days, "day"),
            month=month,
            giver=made.giver.full_name,
            receiver=made.receiver.full_name,
            reason=made.reason,
        )
        ledger.record("transfer", summary)
        ledger.add_transfer(made)
    return made


def _require_days_to_give(books: Books, account: Account, made: Transfer) -> None:
    giver = made.giver
    if giver == made.receiver:
        raise Refusal(tr("{giver} cannot transfer days to itself.", giver=giver.name))
    left = (account.holders[giver].left_days or 0) if giver in account.holders else 0
    if made.days > left:
        raise Refusal(
            tr(
                "{giver} has {days_left} left in {month}, so it cannot give {days:,}.",
                giver=giver.name,
                days_left=counted(left, "day"),
                month=made.month.name,
                days=made.days,
            )
        )
    # Days that one month left over may have been spent in another, since they share the quarter's pool.
    after = replace(books, transfers=(*books.transfers, made))
    for month in made.month.quarter:
        was, becomes = (account_of(one, month).holders.get(giver) for one in (books, after))
        if was and becomes and becomes.over_days + becomes.excused_days > was.over_days + was.excused_days:
            raise Refusal(
                tr("{giver} has already used some of those days, in {month}.", giver=giver.name, month=month.name)
            )
