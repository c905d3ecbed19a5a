"""The deadlines, and what makes a notice fit for law: its wording in each language, and its approver."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QFrame, QWidget

from assessment_core.language import Later, tr
from hcr_desk.fishery.deadlines import LAST_DAY, Calendar
from hcr_desk.fishery.settings import LANGUAGE_NAMES, Formalities, Language, LegalText
from hcr_desk.ui.kit.form_dialog import ask, choice_input, lines_input, values_of
from hcr_desk.ui.kit.widgets import button, card, label, lay_out, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.settings.section import save

_SHOWN_LETTERS = 220


def _day_words(day: int) -> str:
    return tr("the last day") if day == LAST_DAY else tr("day {number}", number=day)


def _shortened(words: str) -> str:
    words = " ".join(words.split())
    return f"{words[:_SHOWN_LETTERS]}…" if len(words) > _SHOWN_LETTERS else words or "–"


class FormalitiesSection(QWidget):
    title = Later("Notices")

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.procedure, self.texts = label(), {language: label() for language in Language}
        top = card(tr("Deadlines and approval"), row((self.procedure, 1), button(tr("E&dit…"), self._edit_procedure)))
        cards = ((self._card(language), 1) for language in Language)
        lay_out(self, top, (row(*cards, spacing=10), 1), margins=(0, 10, 0, 0))

    def _card(self, language: Language) -> QFrame:
        is_english = language is Language.ENGLISH
        title = tr("Legal wording in English") if is_english else tr("Legal wording in Dutch")
        verb = tr("Edit the En&glish…") if is_english else tr("Edit the Du&tch…")
        return card(title, self.texts[language], None, row(button(verb, partial(self._edit_text, language)), None))

    def refresh(self) -> None:
        calendar, formalities = self.session.view.settings.calendar, self.session.view.settings.formalities
        lines = [
            tr("Returns are due by {day} of the month after their own.", day=_day_words(calendar.returns_due_day)),
            tr("A notice is issued by {day} of the month before its own.", day=_day_words(calendar.issue_by_day)),
            tr("Each notice must name its approver.") if formalities.needs_approver else tr("An approver is optional."),
            *([tr("Notices are issued in both languages, under one number.")] if formalities.in_both_languages else []),
        ]
        self.procedure.setText("\n".join(lines))
        for language, shown in self.texts.items():
            own = formalities.written_in(language)
            parts = {
                tr("Legal basis"): own.basis,
                tr("Penalties and appeal"): own.penalties,
                tr("Contact"): own.contact,
            }
            shown.setText("\n\n".join(f"{title}: {_shortened(words)}" for title, words in parts.items()))

    def _edit_procedure(self) -> None:
        before = self.session.view.settings
        days = {day: _day_words(day) for day in (*range(1, 29), LAST_DAY)}
        yes_or_no, formalities = {False: tr("No"), True: tr("Yes")}, before.formalities

        def take(values: dict[str, Any]) -> None:
            calendar = Calendar(returns_due_day=values.pop("returns_due"), issue_by_day=values.pop("issue_by"))
            after = replace(before, calendar=calendar, formalities=replace(formalities, **values))
            save(self, self.session, before, after)

        inputs = {
            "returns_due": choice_input(tr("&Returns are due by"), days, before.calendar.returns_due_day),
            "issue_by": choice_input(tr("The &notice is issued by"), days, before.calendar.issue_by_day),
            "needs_approver": choice_input(tr("An &approver is required"), yes_or_no, formalities.needs_approver),
            "in_both_languages": choice_input(tr("Issue in &both languages"), yes_or_no, formalities.in_both_languages),
        }
        note = tr("Both days fall in the month between: January's returns come in February, for March's notice.")
        ask(self, tr("Deadlines and approval"), inputs, take, note=note)

    def _with_text(self, text: LegalText) -> Formalities:
        formalities = self.session.view.settings.formalities
        texts = [one for one in formalities.texts if one.language is not text.language] + [text]
        return replace(formalities, texts=tuple(sorted(texts, key=lambda one: one.language)))

    def _edit_text(self, language: Language) -> None:
        before = self.session.view.settings
        own = before.formalities.written_in(language)
        inputs = {
            "basis": lines_input(tr("&Legal basis"), own.basis, tr("The act and section that give the power"), 4),
            "penalties": lines_input(tr("Penalties and &appeal"), own.penalties, lines=6),
            "contact": lines_input(tr("&Contact"), own.contact, tr("An office, a telephone number, an address"), 3),
        }

        def typed() -> Formalities:
            return self._with_text(LegalText(language=language, **values_of(inputs)))

        ask(
            self,
            f"{tr('Legal wording')} ({LANGUAGE_NAMES[language]})",
            inputs,
            lambda _: save(self, self.session, before, replace(before, formalities=typed())),
            note=tr("These words go on each new notice and its letters. Have the ministry's lawyer write them."),
            beside=button(tr("&Preview…"), lambda: self._preview(typed(), language)),
        )

    def _preview(self, formalities: Formalities, language: Language) -> None:
        from hcr_desk.desk.notices import issuing
        from hcr_desk.ui.parts.preview import preview

        store = self.session.store
        pdf = run_work(self, tr("Preparing the notice"), lambda _: issuing.specimen(store, formalities, language))
        preview(self, self.session, tr("Preview of a notice"), pdf)
