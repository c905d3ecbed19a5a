"""The home page: the state, who has reported, the quarter's days, and the next step."""

from dataclasses import dataclass

from PySide6.QtWidgets import QProgressBar

from hcr_desk.desk import intake
from hcr_desk.desk.next_step import Task, next_step
from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import amount, counted, listed
from hcr_desk.fishery.register import Processor
from hcr_desk.fishery.standing import Standing
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.working import decision
from hcr_desk.ui.chart_view import ChartView
from hcr_desk.ui.form_dialog import ask, choice_input, lines_input, month_input
from hcr_desk.ui.messages import confirm
from hcr_desk.ui.pages.page import Page
from hcr_desk.ui.session import Session
from hcr_desk.ui.table import Field, Table
from hcr_desk.ui.widgets import SIGNS, Banner, button, card, column, label, lay_out, named, row

_CHART_MONTHS = 24
_VERBS = {
    Task.IMPORT: "&Import returns…",
    Task.ISSUE: "&Open the notice…",
    Task.AMEND: "&Open the amendment…",
    Task.WAIT: "&Open the latest notice…",
}


@dataclass(frozen=True)
class _Reporter:
    name: str
    state: str
    tone: str


def _reporter(processor: Processor, month: Month, standing: Standing) -> _Reporter:
    if processor.name in standing.tally_of(month).missing:
        waived = any((w.month, w.processor_id) == (month, processor.id) for w in standing.waivers)
        return _Reporter(processor.name, "! Going on without" if waived else "○ Missing", "caution")
    own = standing.processor_tally(month, processor.id)
    entries = standing.entries_of(month, processor.id)
    if own.effort_days or own.catch_kg:
        return _Reporter(processor.name, f"✓ {counted(own.effort_days, 'day')}", "good")
    nil = any(entry.nil for entry in entries)
    return _Reporter(processor.name, "✓ Nil return" if nil else "✓ No landings" if entries else "✓ None needed", "good")


class ThisMonth(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.state, self.cautions = Banner("lead"), Banner()
        self.next_button = button("", self._take_next_step, primary=True)
        self.next = Banner("", self.next_button)
        self.index_title = label(kind="heading")
        self.chart = ChartView("index_chart", "Chart of the index against the trigger and the limit", log=False)
        self.returns_title, self.quarter_title = label(kind="heading"), label(kind="heading")
        self.reporters: Table[_Reporter] = Table(
            "Who has reported",
            [
                Field("Processor", lambda r: r.name, stretch=True),
                Field("Return", lambda r: r.state, tone=lambda r: r.tone),
            ],
        )
        self.reporters.setMinimumHeight(110)
        self.waive_button = button("&Go on without…", self._waive)
        self.figures = {name: label(kind="figure", wrap=False) for name in ("Limit", "Used", "Left")}
        self.bar = named(QProgressBar(textVisible=False), style="use", spoken="Days used of the quarter's limit")
        self.quarter_note = label(kind="muted")
        self.working_button = button("See the &working", self._show_working)
        returns = card(
            self.returns_title,
            (self.reporters, 1),
            row(button("&Nil return…", self.record_nil), self.waive_button, None),
        )
        tiles = (column(label(name, "muted"), value, spacing=0) for name, value in self.figures.items())
        quarter = card(self.quarter_title, row(*tiles), self.bar, self.quarter_note)
        index = card(row((self.index_title, 1), self.working_button), (self.chart, 1))
        lay_out(
            self,
            row(
                label("This month", "title", wrap=False),
                None,
                label("Drop processors' files anywhere on this window", "muted", wrap=False),
            ),
            *(self.state, self.next, self.cautions),
            (row((index, 3), (column((returns, 1), quarter, spacing=10), 2), spacing=10), 1),
        )

    def refresh(self) -> None:
        view = self.session.view
        standing, limit = view.standing, view.standing.newest_limit
        self._step = next_step(view)
        self.next.say(f"Next: {self._step.sentence}")
        self.next_button.setText(_VERBS[self._step.task])
        self.next_button.setVisible(self._step.task is not Task.WAIT or limit is not None)
        self.working_button.setVisible(limit is not None)
        cautions = [
            view.outdated_sentence(month)
            for month in view.outdated
            if view.outdated_sentence(month) != self._step.sentence
        ]
        if len(cautions) > 1:
            cautions = [f"{len(cautions)} issued notices no longer match the data. See Limits and notices."]
        if limit:
            marks = ["provisional"] if limit.step.provisional else []
            marks += ["differs from the issued notice"] if limit.month in view.outdated else []
            marks += [] if limit.month in view.latest_notices else ["not yet issued"]
            mark = f"{', '.join(marks).capitalize()}: " if marks else ""
            self.state.say(f"{SIGNS[limit.status]}  {mark}{decision(limit, view.settings, Wording())}", limit.status)
            self.index_title.setText(f"Index for {limit.step.month.name}: {limit.step.index:,.1f} kg a day")
            cautions += standing.cautions(limit.step.month)
        else:
            self.state.say("No limit can be set until a month's returns are complete.")
            self.index_title.setText("Index")
        self.cautions.say("\n".join(f"⚠ {caution}" for caution in cautions), "caution")
        self.chart.show_months(standing, list(standing.steps)[-_CHART_MONTHS:])
        self._show_reporters(standing)
        self._show_quarter(standing)

    def _show_reporters(self, standing: Standing) -> None:
        awaited = standing.awaited
        self._month = awaited.month if awaited.ended or awaited.month in standing.tallies else awaited.month - 1
        active = [processor for processor in standing.settings.processors if processor.is_active(self._month)]
        self.returns_title.setText(f"Returns for {self._month.name}")
        self.reporters.show_items([_reporter(processor, self._month, standing) for processor in active])
        self.waive_button.setEnabled(bool(standing.tallies and awaited.ended and awaited.missing))

    def _show_quarter(self, standing: Standing) -> None:
        limit = standing.current_limit
        use = standing.quarter_use(limit) if limit else None
        self.quarter_title.setText(f"Days at sea, {use.month.quarter_name}" if use else "Days at sea in the quarter")
        values = (whole_days(use.limit_days), use.used_days, whole_days(use.left_days)) if use else (None,) * 3
        for figure, value in zip(self.figures.values(), values, strict=True):
            figure.setText("–" if value is None else amount(value))
        self.bar.setRange(0, max(1, whole_days(use.limit_days)) if use else 1)
        self.bar.setValue(self.bar.maximum() - whole_days(use.left_days) if use else 0)
        notes = []
        if use and use.used_days > use.limit_days:
            notes.append(
                "More days are used than the limit now gives. The effort report says whether that is a breach."
            )
        if use and whole_days(use.lost_days):
            notes.append(f"{counted(whole_days(use.lost_days), 'unused day')} of restricted months are lost.")
        if use and use.unreported:
            notes.append(f"Not fully reported yet: {listed(month.name for month in use.unreported)}.")
        self.quarter_note.setText(" ".join(notes))

    def _take_next_step(self) -> None:
        if self._step.task is Task.IMPORT:
            self.session.wants_import.emit()
        else:
            month = max(self.session.view.standing.limits) if self._step.task is Task.WAIT else self._step.month
            self.session.wants_notice.emit(month)

    def _show_working(self) -> None:
        self.session.wants_limit.emit(max(self.session.view.standing.limits))

    def _likeliest(self, names: list[str]) -> str:
        chosen = self.reporters.current
        return chosen.name if chosen else next(iter(self.session.view.standing.tally_of(self._month).missing), names[0])

    def _declare_nil(self, month: Month, processor: str) -> None:
        if caution := intake.nil_caution(self.session.store, month):
            confirm(self, caution, "Record it anyway")
        intake.declare_nil(self.session.store, month, processor)

    def record_nil(self) -> None:
        names = [processor.name for processor in self.session.view.settings.processors]
        ask(
            self,
            "Record a nil return",
            {
                "processor": choice_input("&Processor", {name: name for name in names}, self._likeliest(names)),
                "month": month_input("&Month", self._month),
            },
            lambda values: self._declare_nil(values["month"], values["processor"]),
            note="Only if the processor has told you that nothing was landed. A late return is not a nil return.",
            verb="Record",
        )
        self.session.refresh("The nil return is recorded.")

    def _waive(self) -> None:
        awaited = self.session.view.standing.awaited
        names = list(awaited.missing)
        ask(
            self,
            f"Go on without a return for {awaited.month.name}",
            {
                "processor": choice_input("&Processor", {name: name for name in names}, self._likeliest(names)),
                "reason": lines_input("&Reason", lines=3),
            },
            lambda values: intake.waive(self.session.store, awaited.month, values["processor"], values["reason"]),
            note="The index and its limits will be provisional until the return comes. The reason is printed on "
            "the notice.",
            verb="Go on without it",
        )
        self.session.refresh("Recorded. What follows is provisional.")
