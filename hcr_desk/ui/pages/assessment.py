"""Checks the assessment's data, runs the fit, and adopts its reference points."""

from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QFileDialog

from assessment_core.size_model import SizeData, SizeFit, SizeSettings
from hcr_desk.desk.assessment import adoption, gathering, running
from hcr_desk.desk.assessment.adoption import Option
from hcr_desk.desk.submission import load
from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.reports.verdict import ESTIMATES, interval, reservations, verdict
from hcr_desk.ui.form_dialog import ask, choice_input, month_input, text_input
from hcr_desk.ui.pages.page import Page
from hcr_desk.ui.session import Session
from hcr_desk.ui.table import Field, Table
from hcr_desk.ui.widgets import SIGNS, Banner, Choice, button, caption, card, label, lay_out, row
from hcr_desk.ui.work import run_work

_KINDS = {False: "Full fit (a few minutes)", True: "By the mode (quick; cannot be adopted)"}


def _limit(option: Option) -> str:
    if not (found := option.allowance):
        return ""
    days = f", {counted(whole_days(found.days), 'day')}" if found.restricted else ""
    return f"{SIGNS[str(found.status)]} {found.month.name}: {found.status}{days}"


class Assessment(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.fit: SizeFit | None = None
        self._settings_file: Path | None = None
        self.data_state, self.verdict, self.notes, self.figures = (
            Banner(),
            Banner("heading"),
            label(kind="muted"),
            label(),
        )
        self.runs = Choice(chosen=self._open_run)
        self.options: Table[Option] = Table(
            "Present and proposed reference points",
            [
                Field("Rule", lambda o: o.title),
                Field("Most days", lambda o: o.parameters.rule.f_max_days, ",.1f"),
                Field("Trigger", lambda o: o.parameters.rule.index_trigger, ",.1f"),
                Field("Limit", lambda o: o.parameters.rule.index_limit, ",.1f"),
                Field(
                    "At the newest index it gives",
                    _limit,
                    tone=lambda o: str(o.allowance.status) if o.allowance else "",
                ),
            ],
            empty="No assessment has been run yet.",
        )
        self.options.setMinimumHeight(self.fontMetrics().height() * 4 + 48)
        self.run_button = button("&Run the fit…", self._run, primary=True)
        self.report_button, self.adopt_button = (
            button("Open the re&port…", self._report),
            button("&Adopt…", self._adopt),
        )
        data_buttons = row(
            self.run_button,
            button("Save the data &workbook…", self._save_workbook),
            button("&Load a filled workbook…", self._attach),
            button("&Use a settings file…", self._choose_settings),
            None,
        )
        result = card(
            row(label("Result", "heading"), None, caption("Ru&n", self.runs), self.runs),
            *(
                self.verdict,
                self.figures,
                self.notes,
                (self.options, 1),
                row(self.report_button, self.adopt_button, None),
            ),
        )
        lay_out(self, label("Assessment", "title"), card("Data", self.data_state, data_buttons), (result, 1))

    def _checked(self, q_breaks: list[str]) -> tuple[SizeData, SizeSettings, list[str]]:
        store, file = self.session.store, self._settings_file

        def work(_: object) -> tuple[SizeData, SizeSettings, list[str]]:
            data, settings = gathering.fishery_data(store), gathering.settings_at(file, q_breaks)
            return data, settings, gathering.describe(data, settings)

        return run_work(self, "Checking the assessment's data", work)

    def refresh(self) -> None:
        self.runs.offer((path.name, path) for path in running.saved_runs(self.session.store.path))
        self.data_state.say("The data have not been checked.")
        try:
            using = [f"Settings are from {self._settings_file.name}."] if self._settings_file else []
            self.data_state.say(" ".join(["✓", *self._checked([])[2], *using]), "good")
            self.run_button.setEnabled(True)
        except Refusal as refusal:
            self.data_state.say(f"✕ {str(refusal).splitlines()[0]}", "danger")
            self.run_button.setEnabled(False)
        finally:
            self._open_run()

    def _open_run(self) -> None:
        self.fit = None
        try:
            self.fit = running.open_run(self.runs.value) if self.runs.value else None
        finally:
            self._show_run()

    def _show_run(self) -> None:
        fit = self.fit
        self.verdict.say(*(verdict(fit) if fit else ("", "accent")))
        self.notes.setText(" ".join(reservations(fit)) if fit else "")
        shown = (
            [(name, fit.estimates[key], pattern) for key, (name, pattern) in list(ESTIMATES.items())[:3]] if fit else []
        )
        self.figures.setText(
            "\n".join(f"{name}: {e.median:{p}}" + (f" ({interval(e, p)})" if e.low else "") for name, e, p in shown)
        )
        self.options.show_items(adoption.options(fit, self.session.view.standing) if fit else [])
        self.runs.setEnabled(self.runs.count() > 0)
        self.report_button.setEnabled(fit is not None)
        self.adopt_button.setEnabled(bool(fit and fit.converged))

    def _run(self) -> None:
        jobs, store = [], self.session.store

        def take(values: dict[str, Any]) -> None:
            breaks = [str(Month.parse(text)) for text in values["breaks"].replace(",", " ").split()]
            data, settings, _ = self._checked(breaks)
            folder = (
                running.runs_folder(store.path)
                / f"{store.clock():%Y-%m-%d %H%M%S}{' by mode' if values['by_mode'] else ''}"
            )
            letterhead = self.session.view.settings.letterhead
            jobs.append(
                running.Job(
                    data=data, settings=settings, folder=folder, letterhead=letterhead, by_mode=values["by_mode"]
                )
            )

        inputs = {"by_mode": choice_input("&Kind", _KINDS, False), "breaks": text_input("New &catchability from")}
        note = "If a change of gear made the fleet catch more or less in a day, give its first month, such as 2012-01."
        ask(self, "Run the fit", inputs, take, note=note, verb="Run")
        run_work(self, "Fitting the stock model", lambda progress: running.run_in_child(jobs[0], progress), writes=True)
        self.runs.offer([(jobs[0].folder.name, jobs[0].folder)])
        self.session.refresh(f"The run is saved in {jobs[0].folder}")

    def _save_workbook(self) -> None:
        self.session.save_document(
            self, "Assessment data", ".xlsx", lambda: gathering.workbook_to_fill(self.session.store)
        )

    def _attach(self) -> None:
        path, store = self.session.choose_returns(self, "Choose the assessment workbook")[0], self.session.store
        run_work(self, f"Reading {path.name}", lambda _: gathering.attach_workbook(store, load(path)), writes=True)
        self.session.refresh(f"{path.name} is now the fishery's assessment workbook.")

    def _choose_settings(self) -> None:
        """Cancelling goes back to the defaults."""
        name, _ = QFileDialog.getOpenFileName(
            self, "Choose the settings", str(self.session.preferences.folder), "*.toml"
        )
        self._settings_file = Path(name) if name else None
        self.refresh()

    def _report(self) -> None:
        from hcr_desk.ui.pdf_view import preview

        folder, letterhead = self.runs.value, self.session.view.settings.letterhead
        preview(
            self,
            self.session,
            f"Assessment {folder.name}",
            run_work(self, "Opening the report", lambda _: running.report_of(folder, letterhead)),
        )

    def _adopt(self) -> None:
        fit, view = self.fit, self.session.view
        assert fit
        at_msy, recent = (option.parameters.f_max_days for option in adoption.options(fit, view.standing)[1:])
        efforts = {False: f"Effort at MSY: {at_msy:,.1f} days", True: f"Status quo effort: {recent:,.1f} days"}
        inputs = {
            "status_quo": choice_input("Most &days a month", efforts, False),
            "first_month": month_input(
                "First &month", adoption.first_open_month(view.standing, list(view.latest_notices))
            ),
            "authority": text_input("&Authority (who, in what document)"),
        }
        note = "The proposed trigger and limit apply from the first month on. Issued notices stay as they are."
        ask(
            self,
            "Adopt the reference points",
            inputs,
            lambda values: adoption.adopt(self.session.store, fit, **values),
            note=note,
            verb="Adopt",
        )
        self.session.refresh("The reference points are adopted. They are listed in Settings, under Rule.")
