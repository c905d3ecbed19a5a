"""The first screen, shown while no fishery is open."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QWidget

from assessment_core.language import tr
from hcr_desk.resources import TEMPLATES
from hcr_desk.ui.kit.widgets import Banner, button, card, column, label, lay_out, row

Action = Callable[[], object]


class Welcome(QWidget):
    def __init__(self, demo: Action, set_up: Action, open_file: Action, restore: Action) -> None:
        super().__init__()
        self.trouble = Banner("", button(tr("&Restore a backup…"), restore))
        offers = (
            (
                tr("Try the demo"),
                tr("A simulated fishery with four years of trips, and a month for you to do by hand."),
                tr("Open the &demo"),
                demo,
            ),
            (
                tr("Set up a fishery"),
                tr("Five short steps: the rule, the ministry, processors, vessels and history."),
                tr("&Set up…"),
                set_up,
            ),
            (
                tr("Open a fishery"),
                tr("One file, ending in .hcr, holds all the returns, settings and notices."),
                tr("&Open a file…"),
                open_file,
            ),
        )
        cards = [
            (card(label(title, "lead"), label(about, "muted"), None, button(verb, action, primary=action is demo)), 1)
            for title, about, verb, action in offers
        ]
        for offer, _ in cards:
            offer.setMinimumHeight(170)
        mark = QLabel(pixmap=QIcon(str(TEMPLATES / "icon.svg")).pixmap(60), alignment=Qt.AlignmentFlag.AlignTop)
        names = column(
            label("HCR Desk", "title"),
            label(tr("From the processors' returns to a control notice, each month."), "muted"),
            spacing=2,
        )
        middle = QWidget()
        middle.setFixedWidth(860)
        middle.setLayout(column(row(mark, (names, 1), spacing=16), self.trouble, row(*cards, spacing=14), spacing=22))
        lay_out(self, None, row(None, middle, None), None, None)
        self.explain("")

    def explain(self, trouble: str) -> None:
        self.trouble.say(trouble and f"✕ {trouble}", "danger")
