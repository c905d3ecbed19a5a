"""One case: what has happened in it, and what the officer can do next."""

import math
from typing import Any

from PySide6.QtWidgets import QDialog, QSpinBox, QWidget

from assessment_core.language import Later, capitalised, tr
from hcr_desk.desk.notices import accounts, cases
from hcr_desk.fishery.acts import CaseEntry, Remedy
from hcr_desk.fishery.cases import Case, CaseState, lines_behind
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.settings import LANGUAGE_NAMES
from hcr_desk.reports.act_words import act_sentence, breach_words, holder_words, state_words
from hcr_desk.reports.wording import window_wording
from hcr_desk.ui.days.lines_dialog import Behind, show_lines
from hcr_desk.ui.kit.form_dialog import ask, choice_input, lines_input, month_input, whole_input
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Banner, Choice, button, caption, fit_to_screen, label, lay_out, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.session import Session

CASE_TONES = {CaseState.OPEN: "danger", CaseState.CLOSED: "good", CaseState.LAPSED: "accent"}
_REMEDIES = {
    Remedy.WARNING: Later("A warning"),
    Remedy.PAY_BACK: Later("Days are paid back"),
    Remedy.REFERRED: Later("Referred for enforcement"),
    Remedy.NO_ACTION: Later("No action"),
}


class CaseDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, case: Case) -> None:
        super().__init__(parent)
        self._session, self._case = session, case
        say = window_wording()
        self.setWindowTitle(tr("Case {number}", number=case.number))
        self.state, self.doubts = Banner("heading"), Banner()
        self.entries: Table[CaseEntry] = Table(
            tr("What has happened"),
            [
                Field(tr("Date"), lambda entry: entry.day),
                Field(tr("What has happened"), lambda entry: act_sentence(entry, say), stretch=True),
            ],
            wrap=True,
        )
        self.language = Choice((text, value) for value, text in LANGUAGE_NAMES.items())
        self.language.choose(session.view.settings.letterhead.language)
        self.trips_button = button(tr("See the &trips…"), self._show_trips)
        lay_out(
            self,
            label(f"{holder_words(case.holder, say)}, {case.month.name}", "lead"),
            *(self.state, self.doubts, (self.entries, 1)),
            row(
                caption(tr("&Language"), self.language),
                self.language,
                button(tr("Open the l&etter…"), self._letter),
                None,
            ),
            row(
                button(tr("Record the &outcome…"), self._decide, primary=True),
                button(tr("Add a &note…"), self._note),
                self.trips_button,
                None,
                button(tr("Close"), self.reject),
            ),
        )
        fit_to_screen(self, 900, 540)
        self._show()

    def _show(self) -> None:
        case, say = self._case, window_wording()
        self.state.say(
            f"{state_words(case, say)}\n{capitalised(breach_words(case.breach, say))}", CASE_TONES[case.state]
        )
        self.doubts.say("\n".join(f"⚠ {doubt}" for doubt in cases.case_doubts(case)), "caution")
        self.entries.show_items(case.entries)
        self.trips_button.setEnabled(case.state is not CaseState.LAPSED)

    def _changed(self, news: str = "") -> None:
        self._session.refresh(news)
        self._case = cases.case_numbered(self._session.view.acts, self._case.number)
        self._show()

    def _show_trips(self) -> None:
        case, say = self._case, window_wording()
        account = accounts.account_for(self._session.store, self._session.view, case.month)
        title = f"{holder_words(case.holder, say)}, {case.month.name}"
        show_lines(self, self._session, Behind(title, say("case.how"), lines_behind(account, case.holder)))

    def _note(self) -> None:
        ask(
            self,
            tr("Add a note"),
            {"note": lines_input(tr("&Note"), lines=5)},
            lambda values: cases.work_on(self._session.store, self._case.number, note=values["note"]),
            note=tr("It is dated today, and cannot be changed. It is not printed on the letter."),
        )
        self._changed(tr("The note is recorded."))

    def _decide(self) -> None:
        case, store = self._case, self._session.store
        remedy, days = (
            choice_input(tr("&Outcome"), _REMEDIES, case.outcome.remedy if case.outcome else Remedy.WARNING),
            whole_input(tr("&Days to pay back")),
        )
        month = month_input(tr("In the &month"), cases.first_pay_back_month(case, Month.of(store.today)))
        assert isinstance(remedy.widget, Choice) and isinstance(days.widget, QSpinBox)
        days.widget.setValue(math.ceil(case.breach.days - case.breach.settled_days))

        def show_pay_back() -> None:
            for one in (days, month):
                one.widget.setEnabled(remedy.read() is Remedy.PAY_BACK)

        def take(values: dict[str, Any]) -> None:
            owed = (values["days"], values["month"]) if values["remedy"] is Remedy.PAY_BACK else (None, None)
            cases.work_on(store, case.number, decision=cases.Decision(values["remedy"], values["reason"], *owed))

        remedy.widget.currentIndexChanged.connect(show_pay_back)
        show_pay_back()
        note = tr("Days that are paid back come off the holder's days, and the fleet's, in a later quarter.")
        if case.breach.over_days and case.month != case.month.quarter[-1]:
            note += " " + tr(
                "The days over have already come off the rest of their own quarter, so a pay-back is on top of that."
            )
        ask(
            self,
            tr("Record the outcome"),
            {"remedy": remedy, "days": days, "month": month, "reason": lines_input(tr("&Reason"), lines=3)},
            take,
            note=f"{note} {tr('This replaces the earlier outcome, with any pay-back.')}" if case.outcome else note,
            verb=tr("verb::Record"),
        )
        self._changed(tr("The outcome is recorded. Open the letter, to tell the holder."))

    def _letter(self) -> None:
        from hcr_desk.ui.parts.preview import preview  # it loads the PDF viewer

        store, number, language = self._session.store, self._case.number, self.language.value
        if cases.standing_letter(self._case, language) is None:
            draft = run_work(
                self, tr("Preparing the letter"), lambda _: cases.draft_letter(store, self._case, language)
            )
            if not preview(
                self, self._session, tr("Case {number}", number=number), draft, issue=tr("&Issue this letter")
            ):
                return
        pdf = run_work(
            self, tr("Preparing the letter"), lambda _: cases.work_on(store, number, letter_in=language), writes=True
        )
        self._changed()
        preview(self, self._session, tr("Case {number}", number=number), pdf)


def open_case(parent: QWidget, session: Session, case: Case) -> None:
    dialog = CaseDialog(parent, session, case)
    dialog.exec()
    dialog.deleteLater()
