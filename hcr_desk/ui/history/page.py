"""The fishery through time, and what next month's catch rate would do."""

from PySide6.QtWidgets import QDoubleSpinBox, QTabWidget

from assessment_core.language import Later, tr
from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.outlook import Outlook
from hcr_desk.ui.kit.widgets import Banner, Choice, caption, card, label, lay_out, panel, row
from hcr_desk.ui.parts.fishery_chart import FisheryChart
from hcr_desk.ui.parts.page import Page
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.parts.signs import SIGNS

_LOG_LINES = 4
_STATUSES = {"normal": Later("normal"), "reduced": Later("reduced"), "closed": Later("closed")}


class History(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._outlook: Outlook | None = None
        spans = [(tr("Two years"), 24), (tr("Five years"), 60), (tr("Ten years"), 120), (tr("Everything"), 0)]
        self.span = Choice(spans, self.refresh)
        self.span.choose(60)
        self.index = FisheryChart("index_chart", tr("Chart of the catch rate and the index"))
        self.effort = FisheryChart("effort_chart", tr("Chart of effort against limits"))
        self.catch = FisheryChart("catch_chart", tr("Chart of the catch"))
        self.rule = FisheryChart("rule_chart", tr("Diagram of the rule"))
        self.log, self.needed, self.outcome = label(kind="muted"), label(), Banner("heading")
        self.rate = QDoubleSpinBox(decimals=1, maximum=1e6, singleStep=5, suffix=" " + tr("kg a day"))
        self.rate.valueChanged.connect(self._what_if)
        self.tabs = QTabWidget()
        self.tabs.addTab(panel(card(tr("Catch rate and index"), (self.index, 1))), tr("Index"))
        self.tabs.addTab(
            panel((card(tr("Effort against limits"), (self.effort, 1)), 1), (card(tr("Catch"), (self.catch, 1)), 1)),
            tr("Effort and catch"),
        )
        what_if = card(
            tr("What if"), self.needed, caption(tr("Try a catch &rate"), self.rate), self.rate, self.outcome, None
        )
        self.tabs.addTab(
            panel(row((card(tr("The rule"), (self.rule, 1)), 2), (what_if, 1), spacing=10)), tr("The rule and what if")
        )
        self.tabs.currentChanged.connect(lambda tab: self.log.setHidden(tab == 2))
        top = row(label(tr("History"), "title", wrap=False), None, caption(tr("&Show"), self.span), self.span)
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
        earlier = [tr("Earlier marks are listed in Settings, under Log.")] if len(marks) > _LOG_LINES else []
        self.log.setText("\n".join([*marks[-_LOG_LINES:], *earlier]))
        limit = standing.newest_limit
        self._outlook = outlook = Outlook(limit.step, standing.settings.parameters) if limit else None
        self.rate.setEnabled(outlook is not None)
        if outlook is None:
            self.needed.setText(tr("There is no index yet."))
        else:
            self.needed.setText(
                tr(
                    "To avoid a cut in {limit_month}, the catch rate of {month} must be at least "
                    "{rate_to_avoid_cut:,.1f} kg a day.\n\nBelow about {rate_to_stay_above_limit:,.1f} kg a day, "
                    "the index falls to the cut-off.\n",
                    limit_month=outlook.limit_month.name,
                    month=outlook.month.name,
                    rate_to_avoid_cut=outlook.rate_to_avoid_cut,
                    rate_to_stay_above_limit=outlook.rate_to_stay_above_limit,
                )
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
        days = counted(whole_days(allowance.days), "day") if allowance.restricted else tr("no monthly limit")
        if standing.settings.is_closed_throughout(allowance.month):
            status, days = "closed", tr("for the closed season")
        words = tr(
            "The index would be {index:,.1f}.\n{month}: {status}, {days}.",
            index=index,
            month=allowance.month.name,
            status=_STATUSES[status],
            days=days,
        )
        self.outcome.say(f"{SIGNS[status]} {words}", status)
        self.rule.show_months(standing, list(standing.steps), (index, allowance.days))
