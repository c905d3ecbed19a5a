"""The fleet's days allowed, used and left, with a bar."""

from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from assessment_core.language import tr
from hcr_desk.fishery.account import Account
from hcr_desk.fishery.names import amount, counted, listed
from hcr_desk.reports.headline import tone_of
from hcr_desk.ui.kit.widgets import column, label, lay_out, named, restyle, row


class DaysCard(QFrame):
    def __init__(self, *beside: QWidget) -> None:
        super().__init__()
        self.setObjectName("card")
        self.title, self.note = label(kind="heading"), label(kind="muted")
        self.estimate = label()
        self.figures = {name: label(kind="figure", wrap=False) for name in (tr("Allowed"), tr("Used"), tr("Left"))}
        self.bar = named(QProgressBar(textVisible=False, maximum=100), style="use", spoken=tr("Share of the days used"))
        tiles = (column(label(name, "muted"), value, spacing=0) for name, value in self.figures.items())
        top = row((self.title, 1), *beside)
        lay_out(self, top, row(*tiles), self.bar, self.note, self.estimate, None, margins=(14, 10, 14, 10), spacing=6)

    def show_account(self, account: Account) -> None:
        fleet = account.fleet
        self.title.setText(tr("Days at sea, {month}", month=account.month.name))
        values = (fleet.allowed_days, *((fleet.used_days, fleet.left_days) if fleet.is_reported else (None, None)))
        for figure, value in zip(self.figures.values(), values, strict=True):
            figure.setText("–" if value is None else amount(value))
        self.bar.setValue(100 if fleet.left_days == 0 else int(100 * (fleet.share_used or 0)))
        restyle(self.bar, tone=tone_of(account, fleet))
        notes = []
        if fleet.earlier_days and fleet.allocated_days:
            notes.append(
                tr(
                    "Earlier months took {earlier_days:,} of {days}.",
                    earlier_days=fleet.earlier_days,
                    days=counted(fleet.allocated_days, "day"),
                )
            )
        if fleet.pay_back_days:
            notes.append(tr("Paid back for an earlier breach: {days}.", days=counted(fleet.pay_back_days, "day")))
        if account.unreported:
            notes.append(
                tr("Not yet reported in full: {months}.", months=listed(month.name for month in account.unreported))
            )
        self.note.setText(" ".join(notes))
