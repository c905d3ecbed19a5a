"""A month's days account, as issued or as its draft notice would make it."""

from datetime import datetime, time

from hcr_desk.desk.overview import Overview, books_of
from hcr_desk.fishery.account import Account
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import Notice, stamp
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import figures_of
from hcr_desk.ledger.store import Store


def account_for(store: Store, view: Overview, month: Month) -> Account:
    return account_of(books_of(store, view, [month]), month)


def as_the_rule_gives(books: Books, view: Overview, month: Month) -> Account:
    """The month's account on its notice, or where that is still to be issued or amended, on the draft."""
    if month not in view.latest_notices or month in view.outdated:
        figures = figures_of(view.stated_limit(month) or view.standing.limit_for(month), view.settings)
        now = datetime.combine(view.standing.today, time())
        books = books.with_act(Notice(**stamp(view.acts.next_notice(month)[0], month, now), figures=figures))
    return account_of(books, month, late_too=True)
