"""Checks the assessment's data, runs either model, tests a rule, and adopts reference points."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtWidgets import QSizePolicy

from assessment_core.advice import Advice, Situation, advise
from assessment_core.language import capitalised, tr
from assessment_core.progress import Report
from assessment_core.projection.loop import Fit
from assessment_core.projection.performance import RISK_BAR
from assessment_core.size_model import SizeData
from hcr_desk.desk.records import catch_rates
from hcr_desk.desk.uploads import load
from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.reports.review_words import review_sentences
from hcr_desk.science.assessment import adoption, gathering, running, testing
from hcr_desk.science.assessment.adoption import KIND_TITLES, Option, RuleKind
from hcr_desk.science.assessment.consequences import advice_words, alarms, effect_now
from hcr_desk.science.assessment.situation import situation_now
from hcr_desk.science.assessment.verdict import (
    estimate_rows,
    percent,
    reservations,
    second_opinion,
    spoken_wording,
    verdict,
)
from hcr_desk.ui.assessment import dialogs as dialogs
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Banner, Choice, button, caption, card, label, lay_out, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.page import Page
from hcr_desk.ui.parts.session import Session


def _limit(option: Option) -> str:
    if not (found := option.allowance):
        return ""
    days = f", {counted(whole_days(found.days), 'day')}" if found.restricted else ""
    status = spoken_wording().status(found.status).lower()
    return f"{capitalised(found.month.name)}: {status}{days}"


def _checks(option: Option) -> str:
    if not option.advice or option.kind is RuleKind.PRESENT:
        return ""
    if option.advice.failed:
        return tr("✕ {count} failed", count=len(option.advice.failed))
    return tr("✓ All passed" if all(check.checked for check in option.advice.checks) else "✓ None failed")


@dataclass(frozen=True)
class _Run:
    fit: Fit
    advice: Advice
    situation: Situation
    advised_on: Situation  # empty where the run is not of this fishery
    options: list[Option]
    remark: str


class Assessment(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.fit: Fit | None = None
        self._data = SizeData(monthly=())
        self._settings_file: Path | None = None
        self.data_state, self.verdict, self.notes, self.figures = (
            Banner(),
            Banner(),
            label(kind="muted"),
            label(),
        )
        self.remark, self.advice, self.alarm, self.review = Banner(), Banner("heading"), Banner(), Banner()
        self.rates, self._situation = label(kind="muted"), Situation()
        self._options: list[Option] = []  # in their own order, however the table is sorted
        self.runs = Choice(chosen=self._open_run)
        self.options: Table[Option] = Table(
            tr("Present and proposed reference points"),
            [
                Field(tr("Rule"), lambda o: tr(KIND_TITLES[o.kind])),
                Field(tr("Most days"), lambda o: o.parameters.rule.f_max_days, ",.1f"),
                Field(tr("Trigger"), lambda o: o.parameters.rule.index_trigger, ",.1f"),
                Field(tr("Cut-off"), lambda o: o.parameters.rule.index_limit, ",.1f"),
                Field(
                    tr("Risk"), lambda o: percent(o.risk), tone=lambda o: "danger" if (o.risk or 0) >= RISK_BAR else ""
                ),
                Field(tr("Checks"), _checks, tone=lambda o: "danger" if o.advice and o.advice.failed else "good"),
                Field(tr("At the newest index it gives"), _limit),  # in no colour: green would seem to approve the rule
            ],
            empty=tr("No assessment has been run yet."),
        )
        self.options.setMinimumHeight(self.fontMetrics().height() * 5 + 58)
        self.options.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)  # so the page scrolls less
        self.run_button = button(tr("&Run the fit…"), self._run, primary=True)
        self.report_button, self.adopt_button = (
            button(tr("Open the re&port…"), self._report),
            button(tr("&Adopt…"), self._adopt),
        )
        self.test_button = button(tr("&Test a rule…"), self._test)
        data_buttons = row(
            self.run_button,
            button(tr("&Second opinion…"), self._second_opinion),
            button(tr("Save the data &workbook…"), self._save_workbook),
            button(tr("&Load a filled workbook…"), self._attach),
            button(tr("Use a sett&ings file…"), self._choose_settings),
            None,
        )
        result = card(
            row(label(tr("Result"), "heading"), None, caption(tr("Ru&n"), self.runs), self.runs),
            *(
                self.advice,
                self.alarm,
                (self.options, 1),
                self.notes,
                self.verdict,
                self.figures,
                self.remark,
                row(self.report_button, self.test_button, self.adopt_button, None),
            ),
        )
        lay_out(
            self,
            label(tr("Assessment"), "title"),
            self.review,
            card(tr("Data"), self.data_state, self.rates, data_buttons),
            (result, 1),
        )

    def refresh(self) -> None:
        store, file = self.session.store, self._settings_file
        self.runs.offer((path.name, path) for path in running.saved_runs(store.path))
        self.data_state.say(tr("The data have not been checked."))
        self.run_button.setEnabled(False)
        self._data = SizeData(monthly=())
        try:
            self._show_review()
            self._data = data = run_work(
                self, tr("Gathering the assessment's data"), lambda _: gathering.fishery_data(store)
            )
            found = run_work(
                self, tr("Checking the data"), lambda _: gathering.describe(data, gathering.settings_at(file))
            )
            self.data_state.say(
                " ".join(["✓", *found, *([tr("Settings are from {file}.", file=file.name)] if file else [])]), "good"
            )
            self.run_button.setEnabled(True)
        except Refusal as refusal:
            self.data_state.say(f"✕ {str(refusal).splitlines()[0]}", "danger")
        finally:
            self._open_run()

    def _show_review(self) -> None:
        store, standing = self.session.store, self.session.view.standing
        rates = run_work(self, tr("Standardising the catch rates"), lambda _: catch_rates(store, standing.today.year))
        reasons = review_sentences(standing, Month.of(standing.today), rates, spoken_wording())
        self.review.say(" ".join([tr("⚠ The reference points need review."), *reasons]) if reasons else "", "caution")
        years = "; ".join(
            tr(
                "{year}: {nominal:,.0f} and {standardised:,.0f}",
                year=one.year,
                nominal=one.nominal,
                standardised=one.standardised,
            )
            for one in rates[-3:]
        )
        self.rates.setText(
            tr(
                "Catch rate in kg a day, nominal and standardised by vessel, season and trip length. {years}.",
                years=years,
            )
        )
        self.rates.setVisible(bool(rates))

    def _open_run(self) -> None:
        self._show_run(None)
        if not (folder := self.runs.value):
            return
        own, store, standing = self._data, self.session.store, self.session.view.standing

        def work(_: object) -> _Run:
            fit = running.open_run(folder)
            other = adoption.other_opinion(fit, running.saved_runs(store.path), own)
            obstacle, situation = adoption.obstacle(fit, own), replace(situation_now(store), other=other)
            advised_on = Situation() if obstacle else situation
            advice = advise(fit, advised_on)
            options = adoption.options(fit, standing, situation, None if obstacle else advice)
            remark = second_opinion(fit, other) if other else obstacle if fit.converged else ""
            return _Run(fit, advice, situation, advised_on, options, remark)

        self._show_run(run_work(self, tr("Working out each rule's risk"), work))

    def _show_run(self, run: _Run | None) -> None:
        fit = self.fit = run.fit if run else None
        self._options, self._situation = (run.options, run.situation) if run else ([], Situation())
        self.verdict.say(*(verdict(fit) if fit else ("", "accent")))
        self.advice.say(
            *(advice_words(run.fit, run.advice, run.advised_on) if run and run.fit.converged else ("", "accent"))
        )
        self.alarm.say(" ".join(alarms(run.fit, run.advice.rule, run.advised_on)) if run else "", "danger")
        self.remark.say(run.remark if run else "")
        self.notes.setText(" ".join(reservations(run.fit, run.advice)) if run else "")
        rows = estimate_rows(fit.widened)[:3] if fit else []
        lines = [f"{name}: {best} ({span})".removesuffix(" (–)") for name, best, span, *_ in rows]
        if fit and fit.ensemble:
            lines.append(tr("These allow for doubt in what is assumed. The rule 'Days at MSY' does not."))
        self.figures.setText("\n".join(lines))
        self.options.show_items(self._options)
        self.runs.setEnabled(self.runs.count() > 0)
        self.report_button.setEnabled(fit is not None)
        self.test_button.setEnabled(bool(fit and fit.converged))
        self.adopt_button.setEnabled(len(self._options) > 1)

    def _run(self) -> None:
        self._fit(dialogs.size_job(self, self.session, self._data, self._settings_file))

    def _second_opinion(self) -> None:
        self._fit(dialogs.production_job(self, self.session))

    def _fit(self, job: running.Job) -> None:
        run_work(self, tr("Fitting the stock model"), lambda progress: running.run_in_child(job, progress), writes=True)
        self.runs.offer([(job.folder.name, job.folder)])
        self.session.refresh(tr("The run is saved in {folder}", folder=job.folder))

    def _save_workbook(self) -> None:
        self.session.save_document(
            self, tr("Assessment data"), ".xlsx", lambda: gathering.workbook_to_fill(self.session.store)
        )

    def _attach(self) -> None:
        path, store = self.session.choose_returns(self, tr("Choose the assessment workbook"))[0], self.session.store
        run_work(
            self,
            tr("Reading {file}", file=path.name),
            lambda _: gathering.attach_workbook(store, load(path)),
            writes=True,
        )
        self.session.refresh(tr("{file} is now the fishery's assessment workbook.", file=path.name))

    def _choose_settings(self) -> None:
        """Cancelling goes back to the defaults."""
        self._settings_file = dialogs.choose_settings(self, self.session)
        self.refresh()

    def _report(self) -> None:
        folder, letterhead = self.runs.value, self.session.view.settings.letterhead
        self._preview(tr("Assessment"), lambda _: running.report_of(folder, letterhead))

    def _test(self) -> None:
        fit, folder = self.fit, self.runs.value
        assert fit
        plan = dialogs.rule_plan(self, fit, self._options[-1], self._situation.closed_season)

        def work(progress: Report) -> bytes:
            testing.try_rule(fit, plan, folder, running.letterhead_of(folder), progress)
            return Path(folder, running.TRIAL_REPORT_FILE).read_bytes()

        self._preview(tr("Rule test"), work, writes=True)

    def _preview(self, title: str, make: Callable[[Report], bytes], *, writes: bool = False) -> None:
        from hcr_desk.ui.parts.preview import preview

        preview(self, self.session, f"{title} {self.runs.value.name}", run_work(self, title, make, writes=writes))

    def _adopt(self) -> None:
        assert self.fit
        adopted = dialogs.adopt(self, self.session, self.fit, self._options[:-1], self._situation)
        assert adopted.advice.rule
        effect, _ = effect_now(adopted.fit, adopted.advice.rule, adopted.situation)
        self.session.refresh(f"{tr('The rule is adopted. It is listed in Settings, under Rule.')} {effect}")
