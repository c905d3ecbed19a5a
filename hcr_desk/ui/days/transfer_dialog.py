"""The form for a transfer of days."""

from typing import Any

from PySide6.QtWidgets import QWidget

from assessment_core.language import Later, tr
from hcr_desk.desk.notices import transfers
from hcr_desk.fishery.account import Account
from hcr_desk.fishery.holders import Holder
from hcr_desk.ui.kit.form_dialog import (
    ask,
    choice_input,
    lines_input,
    whole_input,
)
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.session import Session

_ABOUT_TRANSFERS = Later(
    "It is dated today, and trips that have already sailed stay lawful. To undo a transfer, transfer the days back."
)


def ask_for_transfer(parent: QWidget, session: Session, account: Account, chosen: Holder | None) -> None:
    """`account` counts every act so far."""
    givers = {
        holder.full_name: tr(
            "{holder} ({days:,} left)",
            holder=holder.full_name,
            days=transfers.days_to_give(account, holder, session.store.today),
        )
        for holder in account.holders
    }
    names = [holder.full_name for holder in transfers.possible_holders(account, session.view)]
    giver = chosen.full_name if chosen else names[0]
    receiver = next((name for name in names if name != giver), giver)
    doubts = transfers.transfer_doubts(account, session.view)

    def take(values: dict[str, Any]) -> None:
        title = tr("Recording the transfer")
        run_work(parent, title, lambda _: transfers.transfer(session.store, account.month, **values), writes=True)

    ask(
        parent,
        tr("Transfer days of {month}", month=account.month.name),
        {
            "giver": choice_input(tr("transfer::&From"), givers, giver),
            "receiver": choice_input(tr("transfer::&To"), {name: name for name in names}, receiver),
            "days": whole_input(tr("&Days")),
            "reason": lines_input(tr("&Reason"), lines=3),
        },
        take,
        note="\n\n".join([tr(_ABOUT_TRANSFERS), *(f"⚠ {doubt}" for doubt in doubts)]),
        verb=tr("verb::Record"),
    )
