"""The home page: what is in force today, the next step, the coming limit, and who has reported."""

from dataclasses import dataclass

from PySide6.QtWidgets import QSizePolicy

from assessment_core.language import Later, tr
from hcr_desk.desk.agenda.file_cautions import file_cautions
from hcr_desk.desk.agenda.next_step import Task, next_step
from hcr_desk.desk.agenda.today import Today, season_now, today_of
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.register import Processor
from hcr_desk.fishery.standing import Standing
from hcr_desk.reports.headline import headline
from hcr_desk.reports.wording import window_wording
from hcr_desk.ui.kit.form_dialog import ask, choice_input, lines_input, month_input
from hcr_desk.ui.kit.messages import confirm
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Banner, button, card, column, label, lay_out, row
from hcr_desk.ui.parts.drafts import prepare_drafts
from hcr_desk.ui.parts.estimate import EstimateBanner
from hcr_desk.ui.parts.fishery_chart import FisheryChart
from hcr_desk.ui.parts.page import Page
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.parts.signs import SIGNS
from hcr_desk.ui.this_month.days_card import DaysCard

_CHART_MONTHS = 24
_MOST_BREACHES = 3
_VERBS = {
    Task.IMPORT: Later("&Import returns…"),
    Task.ISSUE: Later("&Open the notice…"),
    Task.AMEND: Later("&Open the amendment…"),
    Task.LOOK: Later("&Open its case"),
    Task.WAIT: Later("&Open the latest notice…"),
}


@dataclass(frozen=True)
class _Reporter:
    name: str
    state: str
    tone: str


def _reporter(processor: Processor, month: Month, standing: Standing) -> _Reporter:
    if processor.name in standing.tally_of(month).missing:
        waived = any((w.month, w.processor_id) == (month, processor.id) for w in standing.waivers)
        calendar = standing.settings.calendar
        if late := calendar.days_overdue(month, standing.today):
            words, tone = tr("! {days} overdue", days=counted(late, "day")), "danger"
        else:
            words, tone = tr("○ Due by {day}", day=day_name(calendar.return_due(month))), "caution"
        return _Reporter(processor.name, tr("! Going on without") if waived else words, "caution" if waived else tone)
    own = standing.processor_tally(month, processor.id)
    entries = standing.entries_of(month, processor.id)
    if own.effort_days or own.catch_kg:
        return _Reporter(processor.name, f"✓ {counted(own.effort_days, 'day')}", "good")
    nil = any(entry.nil for entry in entries)
    words = tr("✓ Nil return" if nil else "✓ No landings" if entries else "✓ None needed")
    return _Reporter(processor.name, words, "good")


class ThisMonth(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.state, self.cautions = Banner("lead"), Banner()
        self.cases_button = button(tr("See the &cases"), self._show_cases)
        self.breaches = Banner("heading", self.cases_button)
        self.next_button = button("", self._take_next_step, primary=True)
        self.next = Banner("", self.next_button)
        self.index_title = label(kind="muted")
        self.chart = FisheryChart(
            "index_chart", tr("Chart of the index against the trigger and the cut-off"), log=False
        )
        self.returns_title, self.coming_title, self.coming = label(kind="heading"), label(kind="heading"), Banner()
        self.reporters: Table[_Reporter] = Table(
            tr("Who has reported"),
            [
                Field(tr("Processor"), lambda r: r.name, stretch=True),
                Field(tr("Return"), lambda r: r.state, tone=lambda r: r.tone),
            ],
        )
        self.reporters.setMinimumHeight(110)
        self.reporters.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)  # so the page fits
        self.waive_button = button(tr("&Go on without…"), self._waive)
        self.remind_button = button(tr("Mail &reminders"), self._remind)
        self.news = label(kind="muted")
        self.days = DaysCard(button(tr("See the &days"), self._show_days))
        self.estimate = EstimateBanner(session, self.days.estimate)
        self.working_button = button(tr("See the &working"), self._show_working)
        returns = card(
            row((self.returns_title, 1), self.remind_button),
            (self.reporters, 1),
            row(button(tr("&Nil return…"), self.record_nil), self.waive_button, None),
        )
        coming = card(row((self.coming_title, 1), self.working_button), self.coming, self.index_title, (self.chart, 1))
        lay_out(
            self,
            row(
                label(tr("This month"), "title", wrap=False),
                None,
                label(tr("Drop processors' files or saved mails anywhere on this window"), "muted", wrap=False),
            ),
            *(self.news, self.state, self.estimate, self.breaches, self.next, self.cautions),
            (row((column(self.days, (returns, 1), spacing=10), 2), (coming, 3), spacing=10), 1),
        )

    def refresh(self) -> None:
        view = self.session.view
        standing, limit, today = view.standing, view.standing.newest_limit, today_of(self.session.store, view)
        lead = headline(today.account, window_wording())
        season = season_now(view)
        state, tone = (season, "danger") if season else (lead.state, lead.tone)
        is_upper_bound = today.account.unreported and today.account.fleet.is_reported and today.account.fleet.left_days
        so_far = " " + tr("Returns are still to come, so fewer may be left.") if is_upper_bound else ""
        self.state.say(f"{SIGNS[tone]}  {state} {lead.order}\n{lead.balance}{so_far}", tone)
        breaches = list(today.breaches.values())
        if len(breaches) > _MOST_BREACHES:
            breaches[_MOST_BREACHES - 1 :] = [tr("Earlier months have open cases too. See Days, Cases.")]
        self.breaches.say("\n".join(f"⚠ {words}" for words in breaches), "danger")
        self._step = next_step(view, list(today.breaches))
        self._breached = list(today.breaches)
        self.cases_button.setVisible(self._step.task is not Task.LOOK)
        self.next.say(tr("Next: {step}", step=self._step.sentence))
        self.next_button.setText(tr(_VERBS[self._step.task]))
        self.next_button.setVisible(self._step.task is not Task.WAIT or limit is not None)
        cautions = [words for words in map(view.outdated_sentence, view.outdated) if words != self._step.sentence]
        if len(cautions) > 1:
            cautions = [
                tr("{count} issued notices no longer match the data. See Limits and notices.", count=len(cautions))
            ]
        if limit:
            cautions += [*view.cautions(limit.step.month), *view.recovery_doubts(limit.step.month - 1)]
        cautions += [*file_cautions(self.session.store, view), *self.session.sharing]
        self.cautions.say("\n".join(f"⚠ {caution}" for caution in (*today.cautions, *cautions)), "caution")
        self.news.setText(self.session.news)
        self.news.setVisible(bool(self.session.news))
        self.days.show_account(today.account)
        self.estimate.show_month(today.account.month)
        self._show_reporters(standing)
        self._show_coming(today)

    def _show_coming(self, today: Today) -> None:
        view = self.session.view
        standing, limit, now = view.standing, view.standing.newest_limit, today.account.month
        self.working_button.setVisible(limit is not None)
        self.chart.show_months(standing, list(standing.steps)[-_CHART_MONTHS:])
        self.index_title.setText(
            tr("Index for {month}: {index:,.1f} kg a day", month=limit.step.month.name, index=limit.step.index)
            if limit
            else ""
        )
        if limit is None or today.newest is None:
            self.coming_title.setText(tr("The next limit"))
            self.coming.say(tr("No limit can be set until a month's returns are complete."))
        elif limit.month <= now and limit.month in view.latest_notices and limit.month not in view.outdated:
            self.coming_title.setText(tr("The limit for {month}", month=(limit.month + 1).name))
            self.coming.say(tr("It is set once the returns for {month} are in.", month=standing.awaited.month.name))
        else:
            lead = headline(today.newest, window_wording(), reopens=limit.reopens)
            self.coming_title.setText(tr("The limit for {month}", month=limit.month.name))
            words = " ".join((lead.state, lead.order, *lead.seasons))
            self.coming.say(f"{SIGNS[lead.tone]}  {view.marks(limit)}{words}", lead.tone)

    def _show_reporters(self, standing: Standing) -> None:
        awaited = standing.awaited
        self._month = awaited.month if awaited.ended or awaited.month in standing.tallies else awaited.month - 1
        active = [processor for processor in standing.settings.processors if processor.is_active(self._month)]
        self.returns_title.setText(tr("Returns for {month}", month=self._month.name))
        self.reporters.show_items([_reporter(processor, self._month, standing) for processor in active])
        self.waive_button.setEnabled(bool(standing.tallies and awaited.ended and awaited.missing))
        self.remind_button.setVisible(self.waive_button.isEnabled())

    def _remind(self) -> None:
        from hcr_desk.desk.papers import mailing

        prepare_drafts(self, self.session, lambda: mailing.reminders(self.session.store, self._month))

    def _take_next_step(self) -> None:
        if self._step.task is Task.IMPORT:
            self.session.wants_import.emit()
        elif self._step.task is Task.LOOK:
            self.session.wants_cases.emit(self._step.month)
        else:
            month = max(self.session.view.standing.limits) if self._step.task is Task.WAIT else self._step.month
            self.session.wants_notice.emit(month)

    def _show_cases(self) -> None:
        self.session.wants_cases.emit(self._breached[0])

    def _show_days(self) -> None:
        self.session.wants_days.emit(Month.of(self.session.view.standing.today))

    def _show_working(self) -> None:
        self.session.wants_limit.emit(max(self.session.view.standing.limits))

    def _likeliest(self, names: list[str]) -> str:
        chosen = self.reporters.current
        return chosen.name if chosen else next(iter(self.session.view.standing.tally_of(self._month).missing), names[0])

    def _declare_nil(self, month: Month, processor: str) -> None:
        from hcr_desk.desk.intake import accepting  # it loads the returns' reader, which the window can open without

        if caution := accepting.nil_caution(self.session.store, month):
            confirm(self, caution, tr("Record it anyway"))
        accepting.declare_nil(self.session.store, month, processor)

    def record_nil(self) -> None:
        names = [processor.name for processor in self.session.view.settings.processors]
        ask(
            self,
            tr("Record a nil return"),
            {
                "processor": choice_input(tr("&Processor"), {name: name for name in names}, self._likeliest(names)),
                "month": month_input(tr("&Month"), self._month),
            },
            lambda values: self._declare_nil(values["month"], values["processor"]),
            note=tr("Only if the processor has told you that nothing was landed. A late return is not a nil return."),
            verb=tr("verb::Record"),
        )
        self.session.refresh(tr("The nil return is recorded."))

    def _waive(self) -> None:
        from hcr_desk.desk.intake import accepting

        awaited = self.session.view.standing.awaited
        names = list(awaited.missing)
        ask(
            self,
            tr("Go on without a return for {month}", month=awaited.month.name),
            {
                "processor": choice_input(tr("&Processor"), {name: name for name in names}, self._likeliest(names)),
                "reason": lines_input(tr("&Reason"), lines=3),
            },
            lambda values: accepting.waive(self.session.store, awaited.month, values["processor"], values["reason"]),
            note=tr(
                "The index and its limits will be provisional until the return comes. The reason is printed "
                "on the notice."
            ),
            verb=tr("Go on without it"),
        )
        self.session.refresh(tr("Recorded. What follows is provisional."))
