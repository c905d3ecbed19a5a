"""The fishery through time, and what next month's catch rate would do."""

from PySide6.QtWidgets import QDoubleSpinBox, QTabWidget

from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.outlook import Outlook
from hcr_desk.ui.fishery_chart import FisheryChart
from hcr_desk.ui.kit.widgets import Banner, Choice, caption, card, label, lay_out, panel, row
from hcr_desk.ui.pages.page import Page
from hcr_desk.ui.session import Session
from hcr_desk.ui.signs import SIGNS

_LOG_LINES = 4


class History(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._outlook: Outlook | None = None
        spans = [("Two years", 24), ("Five years", 60), ("Ten years", 120), ("Everything", 0)]
        self.span = Choice(spans, self.refresh)
        self.span.choose(60)
        self.index = FisheryChart("index_chart", "Chart of the catch rate and the index")
        self.effort = FisheryChart("effort_chart", "Chart of effort against limits")
        self.catch = FisheryChart("catch_chart", "Chart of the catch")
        self.rule = FisheryChart("rule_chart", "Diagram of the rule")
        self.log, self.needed, self.outcome = label(kind="muted"), label(), Banner("heading")
        self.rate = QDoubleSpinBox(decimals=1, maximum=1e6, singleStep=5, suffix=" kg a day")
        self.rate.valueChanged.connect(self._what_if)
        self.tabs = QTabWidget()
        self.tabs.addTab(panel(card("Catch rate and index", (self.index, 1))), "Index")
        self.tabs.addTab(
            panel((card("Effort against limits", (self.effort, 1)), 1), (card("Catch", (self.catch, 1)), 1)),
            "Effort and catch",
        )
        what_if = card("What if", self.needed, caption("Try a catch &rate", self.rate), self.rate, self.outcome, None)
        self.tabs.addTab(
            panel(row((card("The rule", (self.rule, 1)), 2), (what_if, 1), spacing=10)), "The rule and what if"
        )
        self.tabs.currentChanged.connect(lambda tab: self.log.setHidden(tab == 2))
        top = row(label("History", "title", wrap=False), None, caption("&Show", self.span), self.span)
        lay_out(self, top, (self.tabs, 1), self.log)

    def refresh(self) -> None:
        standing = self.session.view.standing
        months = list(standing.tallies)[-self.span.value :]
        for chart in (self.index, self.effort, self.catch):
            chart.show_months(standing, months)
        marks = [
            f"({number}) {day_name(entry.day)}: {entry.text}"
            for number, entry in enumerate(standing.settings.numbered_log, 1)
            if months and months[0].first_day <= entry.day <= months[-1].last_day
        ]
        earlier = ["Earlier marks are listed in Settings, under Log."] if len(marks) > _LOG_LINES else []
        self.log.setText("\n".join([*marks[-_LOG_LINES:], *earlier]))
        limit = standing.newest_limit
        self._outlook = outlook = Outlook(limit.step, standing.settings.parameters) if limit else None
        self.rate.setEnabled(outlook is not None)
        if outlook is None:
            self.needed.setText("There is no index yet.")
        else:
            self.needed.setText(
                f"To avoid a cut in {outlook.limit_month.name}, the catch rate of {outlook.month.name} must be at "
                "least "
                f"{outlook.rate_to_avoid_cut:,.1f} kg a day.\n\nBelow about {outlook.rate_to_stay_above_limit:,.1f} "
                "kg a day, the index falls to the cut-off.\n"
            )
            self.rate.setValue(outlook.rate_to_avoid_cut)
        self._what_if()

    def _what_if(self) -> None:
        standing = self.session.view.standing
        if self._outlook is None:
            self.outcome.say("")
            self.rule.show_months(standing, [])
            return
        index, allowance = self._outlook.at_rate(self.rate.value())
        status = str(allowance.status)
        days = counted(whole_days(allowance.days), "day") if allowance.restricted else "no monthly limit"
        if standing.settings.is_closed_throughout(allowance.month):
            status, days = "closed", "for the closed season"
        self.outcome.say(
            f"{SIGNS[status]} The index would be {index:,.1f}.\n{allowance.month.name}: {status}, {days}.", status
        )
        self.rule.show_months(standing, list(standing.steps), (index, allowance.days))
