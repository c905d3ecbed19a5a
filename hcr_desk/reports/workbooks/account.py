"""The days account as sheets: the fleet and its holders, the vessels, the trips and the transfers."""

from collections.abc import Sequence

from hcr_desk.fishery.account import Account, Balance
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.standing import Standing
from hcr_desk.reports.findings import finding, finding_sentence, fleet_finding, versions
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.workbooks.cells import BOLD, MONTH, MUTED, TITLE, WHOLE, Book, Tab
from hcr_desk.translation import spoken_in

_WIDTHS = [11, 30, *[11] * 10, 36, 44, 11, 11]
_FORMATS = (MONTH, "", WHOLE, WHOLE, WHOLE, WHOLE, "", WHOLE, "0%")


def _add_balances(tab: Tab, accounts: Sequence[Account]) -> None:
    say = Wording()

    def add(account: Account, name: str, own: Balance, words: str, numbers: str = "") -> None:
        tab.add(
            *(account.month.first_day, name, own.allocated_days, own.transfer_days, own.earlier_days),
            *(
                own.allowed_days,
                own.used_days if own.is_reported else say("account.not_reported"),
                own.left_days,
                own.share_used,
            ),
            *(own.over_days, own.excused_days, own.closure_days, words, numbers),
            *(own.settled_days, own.pay_back_days),
            formats=_FORMATS,
        )

    tab.header(
        "Month", "Holder", "Allocation", "Transfers", "Taken by earlier months", "Allowed", "Used", "Left",
        "Share used", "Over", "Excused", "In a closure", "Finding", "Judged by", "Since covered", "Paid back",
    )  # fmt: skip
    for account in accounts:
        add(account, say("whole_fleet"), account.fleet, fleet_finding(account, say), versions(account))
        for holder, balance in account.holders.items():
            add(account, holder.full_name, balance, finding(balance, say))
        if account.holders and account.unassigned_days:
            tab.add(
                account.month.first_day, say("account.nobody"), *[None] * 4, account.unassigned_days, formats=[MONTH]
            )


def add_accounts(book: Book, accounts: Sequence[Account]) -> None:
    _add_balances(book.sheet("Days account", _WIDTHS, "C2"), accounts)


def year_workbook(accounts: Sequence[Account]) -> bytes:
    with spoken_in(Language.ENGLISH):
        add_accounts(book := Book(), accounts)
        return book.to_bytes()


def account_workbook(account: Account, standing: Standing) -> bytes:
    with spoken_in(Language.ENGLISH):
        return _account_workbook(account, standing)


def _account_workbook(account: Account, standing: Standing) -> bytes:
    book, say, settings = Book(), Wording(), standing.settings
    tab = book.sheet("Days account", _WIDTHS)
    tab.add(f"{settings.letterhead.fishery}: days at sea, {account.month.name}", **TITLE)
    simulated = say("simulated") if settings.letterhead.simulated else ""
    tab.add(f"Exported on {day_name(standing.today)}. {simulated}".strip(), **MUTED)
    tab.add(finding_sentence(account, say), **BOLD)
    tab.add()
    _add_balances(tab, [account])
    tab = book.sheet("Vessels", [28, 30, 9, 11, 11, 11], "A2")
    tab.header("Vessel", "Holder", "Trips", "Used", "Over", "In a closure")
    for own in account.vessels:
        holder = own.holder.full_name if own.holder else ""
        tab.add(own.vessel, holder, own.trips, own.used_days, own.over_days, own.closure_days)
    tab = book.sheet("Trips", [28, 30, 28, 13, 13, 11, 11, 11, 11, 8, 14, 8], "A2")
    tab.header(
        "Vessel", "Holder", "Processor", "Departure", "Return", "Used", "Over the fleet's", "Over the holder's",
        "In a closure", "Import", "Sheet", "Row",
    )  # fmt: skip
    for line in account.lines:
        use, trip = line.use, line.use.trip
        tab.add(
            *(line.vessel or "Monthly total", line.holder.full_name if line.holder else ""),
            *(settings.processor_name(use.processor_id), trip and trip.departed, trip and trip.returned),
            *(line.used_days, line.over_days, line.holder_over_days, line.closure_days),
            *(use.import_id, use.sheet, use.row),
        )
    if account.transfers:
        tab = book.sheet("Transfers", [13, 11, 30, 30, 9, 60, 18], "A2")
        tab.header("Recorded", "Month", "From", "To", "Days", "Reason", "Number")
        for one in account.transfers:
            names = one.giver.full_name, one.receiver.full_name
            tab.add(one.day, one.month.first_day, *names, one.days, one.reason, one.number, formats=("", MONTH))
    return book.to_bytes()
