"""Previews a month's notice, and issues, amends, prints or saves it."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QCheckBox, QDialog, QLineEdit, QWidget

from assessment_core.language import tr
from assessment_core.progress import Progress
from hcr_desk.desk.notices import issuing, letters
from hcr_desk.desk.papers import mailing
from hcr_desk.fishery.acts import Issued, Notice
from hcr_desk.fishery.drafting import shares_would_differ
from hcr_desk.fishery.limits import allowance_words
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import LANGUAGE_NAMES, Language, both_languages
from hcr_desk.reports.wording import window_wording
from hcr_desk.ui.kit.form_dialog import ask, lines_input, text_input
from hcr_desk.ui.kit.messages import confirm, guarded
from hcr_desk.ui.kit.pdf_view import PdfView
from hcr_desk.ui.kit.widgets import (
    Banner,
    Choice,
    button,
    caption,
    column,
    fit_to_screen,
    label,
    lay_out,
    row,
    scrolling,
)
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.limits.act_dialogs import ask_to_decline, limit_in, limit_inputs
from hcr_desk.ui.parts.drafts import prepare_drafts
from hcr_desk.ui.parts.session import Session


class NoticeDialog(QDialog):
    _printed: issuing.Printed

    def __init__(self, parent: QWidget, session: Session, month: Month) -> None:
        super().__init__(parent)
        self._session, self._month = session, month
        self._own_figure: issuing.OwnFigure | None = None
        self.setWindowTitle(tr("Notice for {month}", month=month.name))
        self.preview, self.state, self.remarks = PdfView(), Banner(), Banner()
        self.version = Choice(chosen=self._load)
        settings = session.view.settings
        self._both = both_languages(settings.letterhead.language)
        singles = ((text, (value,)) for value, text in LANGUAGE_NAMES.items())
        self.language = Choice([*singles, (tr("Both languages"), self._both)], self._load)
        self._choose_languages(issuing.usual_languages(session.view, month))
        self.approver = QLineEdit(placeholderText="" if settings.formalities.needs_approver else tr("Optional"))
        self.approver.setObjectName("approver")
        self.approver.textEdited.connect(lambda _: self._show_remarks(self._printed.remarks))
        self.mail = button(tr("&Mail it to the companies"), self._mail)
        self.issue = button(tr("&Issue this notice…"), self._issue, primary=True)
        self.print_button = button(tr("&Print…"), self.preview.print_out)
        self.letters = button(tr("Save the &companies' letters…"), self._save_letters)
        self.depart, self.keep = button("", self._depart), button(tr("&Keep the notice as it is…"), self._keep)
        self.amend = button(tr("Draft an am&endment"), self._amend)
        self.new_shares = QCheckBox(tr("Share the days by today's &register"))
        self.new_shares.clicked.connect(guarded(self._load))
        side = QWidget()
        side.setFixedWidth(290)
        side.setLayout(
            column(
                label(tr("Notice for {month}", month=month.name), "lead"),
                self.state,
                (scrolling(self.remarks, spoken=tr("Warnings")), 1),
                *(caption(tr("&Version"), self.version), self.version),
                *(caption(tr("&Language"), self.language), self.language),
                *(caption(tr("&Approved by"), self.approver), self.approver),
                self.new_shares,
                *(
                    self.issue,
                    self.keep,
                    self.depart,
                    self.amend,
                    self.print_button,
                    button(tr("&Save as PDF…"), self._save),
                    self.mail,
                    self.letters,
                ),
                button(tr("Close"), self.reject),
            )
        )
        lay_out(self, row((self.preview, 1), side, spacing=16), margins=(12, 12, 16, 12))
        fit_to_screen(self, 1160, 1000)
        self._offer_versions()

    def _offer_versions(self) -> None:
        view = self._session.view
        issued = [notice for notice in reversed(view.notices) if notice.month == self._month]
        options: list[tuple[str, Any]] = [(f"{n.number}, {day_name(n.day)}", n) for n in issued]
        can_draft = self._month in view.standing.limits or not issued
        self._can_amend = can_draft and bool(issued)
        options += [(tr("Draft amendment") if issued else tr("Draft"), None)] if can_draft else []
        self.version.offer(options)
        self.version.choose(None if can_draft and (self._month in view.outdated or not issued) else issued[0])
        self._own_figure = issuing.standing_departure(view, self._month)
        self.new_shares.setChecked(False)
        self._load()

    def _choices(self, reason: str | None = None, approver: str = "") -> issuing.Choices:
        return issuing.Choices(
            languages=self.language.value,
            reason=reason,
            approver=approver,
            own_figure=self._own_figure,
            new_shares=self.new_shares.isChecked(),
        )

    def _choose_languages(self, languages: tuple[Language, ...]) -> None:
        self.language.choose(self._both if len(languages) > 1 else languages)

    def _still_true(self, remarks: Sequence[str]) -> list[str]:
        """A draft is made before its approver is typed."""
        answered = issuing.lost_approval(self._session.view, self._month) if self.approver.text().strip() else ""
        return [f"⚠ {remark}" for remark in remarks if remark != answered]

    def _show_remarks(self, remarks: Sequence[str]) -> None:
        self.remarks.say("\n\n".join(self._still_true(remarks)), "caution")

    def _load(self) -> None:
        if not self.version.value and not self.language.isEnabled():  # it still shows an issued version's
            self._choose_languages(issuing.usual_languages(self._session.view, self._month))
        store, issued, choices = self._session.store, self.version.value, self._choices()
        self.issue.setEnabled(False)
        self._printed = run_work(
            self if self.isVisible() else self.parentWidget() or self,
            tr("Preparing the notice"),
            lambda _: issuing.as_on_record(store, issued) if issued else issuing.draft(store, self._month, choices),
        )
        self.preview.show_pdf(self._printed.pdf)
        if isinstance(issued, Issued):
            self._choose_languages(issued.languages)
            self.state.say(tr("✓ Issued on {day}. Every reprint is identical.", day=day_name(issued.day)), "good")
        elif issued:
            self._choose_languages((window_wording().language,))
            self.state.say(tr("✓ Issued on paper on {day}.", day=day_name(issued.day)), "good")
        else:
            self.state.say(tr("Draft. Read it through, then issue it."))
        self.language.setEnabled(not issued)
        if issued or not self.approver.isEnabled():
            self.approver.setText(issued.signing.approver if isinstance(issued, Issued) else "")
        self.approver.setEnabled(not issued)
        self._show_remarks(self._printed.remarks)
        self._show_buttons(issued)

    def _show_buttons(self, issued: Notice | None) -> None:
        view = self._session.view
        latest = view.latest_notices.get(self._month)
        is_to_send = isinstance(issued, Issued) and issued == latest
        self.mail.setVisible(is_to_send)
        self.letters.setVisible(bool(is_to_send and latest and latest.figures.portions))
        self.issue.setText(tr("&Issue this amendment…") if latest else tr("&Issue this notice…"))
        self.issue.setEnabled(True)
        self.issue.setVisible(not issued)
        self.keep.setVisible(not issued and self._month in view.outdated)
        self.depart.setText(tr("Go back to the r&ule") if self._own_figure else tr("&Depart from the rule…"))
        self.depart.setVisible(not issued)
        self.amend.setVisible(bool(issued and self._can_amend))
        can_reshare = latest and latest.figures.portions and shares_would_differ(latest, view.acts, view.settings)
        self.new_shares.setVisible(bool(not issued and can_reshare))
        (self.print_button if issued else self.issue).setFocus()

    def _amend(self) -> None:
        self.version.choose(None)
        self._load()

    def _depart(self) -> None:
        if self._own_figure:
            self._own_figure = None
        else:
            by_rule = allowance_words(self._session.view.standing.limit_for(self._month).allowance)
            note = tr(
                "For {month} the rule gives {limit}. As authority, name the order or meeting that decided otherwise. "
                "The notice, the annual review and the audit pack will print both figures, with that and the reason.",
                month=self._month.name,
                limit=by_rule,
            )
            inputs = {
                **limit_inputs(None),
                "authority": text_input(tr("&Authority")),
                "reason": lines_input(tr("&Reason"), lines=3),
            }
            ask(self, tr("Depart from the rule"), inputs, self._take_own_figure, note=note, verb=tr("Show the draft"))
        self._load()

    def _take_own_figure(self, values: dict[str, Any]) -> None:
        own = issuing.OwnFigure(limit_in(values), values["authority"], values["reason"])
        issuing.departure_by(self._session.view, self._month, own)  # so that a refusal shows in the form
        self._own_figure = own

    def _keep(self) -> None:
        ask_to_decline(self, self._session, self._month)
        self._offer_versions()

    def _issue(self) -> None:
        view, month = self._session.view, self._month
        if view.settings.formalities.needs_approver and not self.approver.text().strip():
            self.approver.setFocus()
            raise Refusal(tr("This fishery's notices need an approver. Name the person who approved this one."))
        doubts = self._still_true(self._printed.doubts)
        sentence, verb = "\n\n".join([self._printed.sentence, *doubts]), tr("Issue anyway") if doubts else tr("Issue")
        if month in view.latest_notices and self._own_figure in (None, issuing.standing_departure(view, month)):
            note = f"{sentence}\n\n" + tr("The reason is printed on amendment {number}.", number=self._printed.number)
            title, inputs = tr("Issue an amendment"), {"reason": lines_input(tr("&Reason"))}
            ask(self, title, inputs, lambda values: self._store(values["reason"]), note=note, verb=verb)
        else:
            confirm(self, f"{sentence}\n\n" + tr("Once issued, the notice can only be changed by an amendment."), verb)
            self._store(None)
        self._session.refresh(tr("Notice {number} is issued.", number=self._printed.number))
        self._offer_versions()
        self._show_remarks(self._outcome.remarks)

    def _store(self, reason: str | None) -> None:
        store, choices, revision = (
            self._session.store,
            self._choices(reason, self.approver.text()),
            self._printed.revision,
        )
        self._outcome = run_work(
            self,
            tr("Issuing the notice"),
            lambda progress: issuing.issue(
                store, self._month, choices, lambda _: progress(Progress(tr("Saving"))), revision
            ),
            writes=True,
        )

    def _save(self) -> None:
        is_draft = self._printed.kind == "draft"
        title = tr("Notice {number} draft" if is_draft else "Notice {number}", number=self._printed.number)
        self._session.save_document(self, title, ".pdf", lambda: self._printed.pdf)

    def _save_letters(self) -> None:
        self._session.save_documents(self, ".pdf", lambda: letters.letters(self._session.store, self._month))

    def _mail(self) -> None:
        prepare_drafts(self, self._session, lambda: mailing.notice(self._session.store, self._month))
