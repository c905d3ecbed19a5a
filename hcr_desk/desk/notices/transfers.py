"""Records days passed from one holder to another."""

from datetime import date

from assessment_core.language import tr
from hcr_desk.desk.overview import Overview, books_in, overview_in
from hcr_desk.fishery.account import Account
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import Transfer, stamp
from hcr_desk.fishery.allocation import Level
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.holders import Holder, by_name, holder_called
from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.store import Store


def possible_holders(account: Account, view: Overview) -> list[Holder]:
    """Those with a share or with days used, and any newcomer in the register."""
    settings, called = view.settings, view.acts.roll.called
    if account.terms and account.terms.level is Level.LICENCE:
        registered = [called(one.company, one.licence or one.name) for one in settings.vessels if one.company]
    else:
        registered = [called(company) for company in settings.companies()]
    return by_name([*account.holders, *registered])


def transfer_doubts(account: Account, view: Overview) -> list[str]:
    """What to know before a transfer of the month's days."""
    doubts = []
    if account.month.last_day < view.standing.today:
        message = tr(
            "{month} is over, so a transfer now changes no verdict. It can cover days over, and the papers say so.",
            month=account.month.name,
        )
        doubts.append(message)
    if account.unreported:
        months = listed(month.name for month in account.unreported)
        doubts.append(tr("Returns for {months} are still to come, so the days left are an upper bound.", months=months))
    return doubts


def transfer(store: Store, month: Month, giver: str, receiver: str, days: int, reason: str) -> Transfer:
    """Records the transfer, and stores a letter to each side."""
    from hcr_desk.desk.notices.letters import store_letters  # it loads the PDF library

    if not reason.strip():
        raise Refusal(tr("Give a reason for the transfer."))
    if days < 1:
        raise Refusal(tr("A transfer is of one whole day or more. To undo one, transfer the days back."))
    with store.writing() as ledger:
        view = overview_in(ledger, store)
        books = books_in(ledger, view, [month])
        account = account_of(books, month, late_too=True)
        if account.terms is None or not account.allocated:
            raise Refusal(
                tr("No notice in force allocates the days of {month}, so there are none to transfer.", month=month.name)
            )
        holders = possible_holders(account, view)
        made = Transfer(
            **stamp(view.acts.next_number(f"HCR-{month}-T"), month, ledger.now),
            giver=holder_called(giver, holders),
            receiver=holder_called(receiver, holders),
            days=days,
            is_of_pool=not account.terms.allowance(month).restricted,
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
        ledger.record("transfer", f"{made.number}. {summary}")
        ledger.add_act(made)
        store_letters(ledger, made)
    return made


def days_to_give(account: Account, giver: Holder, today: date) -> int:
    """Its days left. Once the month is over nobody can fish them, so those that the fleet did not have count too."""
    own = account.holders.get(giver)
    if own is None:
        return 0
    is_over = account.month.last_day < today
    return whole_days(max(0, (own.allowed_days or 0) - own.used_days)) if is_over else own.left_days or 0


def _hands_back(account: Account, made: Transfer, *, same_day: bool) -> bool:
    """Whether the giver got at least these days from the receiver."""
    between = (one for one in account.transfers if {one.giver, one.receiver} == {made.giver, made.receiver})
    counted_ones = (one for one in between if one.month == made.month and (one.day == made.day or not same_day))
    return sum(one.days_for(made.giver) for one in counted_ones) >= made.days


def _require_days_to_give(books: Books, account: Account, made: Transfer) -> None:
    """`account` counts every act so far."""
    giver = made.giver
    if giver == made.receiver:
        raise Refusal(tr("{giver} cannot transfer days to itself.", giver=giver.name))
    if _hands_back(account, made, same_day=True):
        return  # they have bound nobody yet
    is_handed_back = _hands_back(account, made, same_day=False)
    left = days_to_give(account, giver, made.day)
    if made.days > left and not is_handed_back:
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
    after = books.with_act(made)
    for month in made.month.quarter:
        was, becomes = (account_of(one, month, late_too=True).holders.get(giver) for one in (books, after))
        if was is None or becomes is None:
            continue
        # Borrowed days that only covered a breach can be handed back. Those that were fished lawfully cannot.
        if becomes.excused_days > was.excused_days or (becomes.over_days > was.over_days and not is_handed_back):
            raise Refusal(
                tr("{giver} has already used some of those days, in {month}.", giver=giver.name, month=month.name)
            )
        moved = was.transfer_days - becomes.transfer_days
        if month == made.month and moved < made.days and not is_handed_back:
            message = tr(
                "{giver} can give only {days} of {month}. Its other days belong to a reduced month: transfer them "
                "in that month.",
                giver=giver.name,
                days=counted(moved, "day"),
                month=month.name,
            )
            raise Refusal(message)
