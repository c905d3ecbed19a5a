"""Buttons for a vessel that is not known: another spelling of one that is, or a new one."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from assessment_core.language import tr
from hcr_desk.desk.intake.submission import Review
from hcr_desk.desk.settings import setup
from hcr_desk.fishery.register import Vessel
from hcr_desk.returns.model.options import Options
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.ui.kit.form_dialog import ask, choice_input, suggesting_input, text_input
from hcr_desk.ui.kit.widgets import button, literal, row
from hcr_desk.ui.parts.session import Session


class VesselFixes(QWidget):
    def __init__(self, session: Session, say: Callable[[Options], None]) -> None:
        super().__init__()
        self._session, self._say = session, say
        self._name = self._nearest = ""
        self._known: list[str] = []
        self.same = button("", self._learn_spelling)
        self.other = button(tr("It is an&other…"), self._ask_which)
        self.new = button(tr("It is a &new vessel"), self._add_vessel)
        self.setLayout(row(self.same, self.other, self.new, None))

    def offer(self, review: Review | None, problem: Problem | None) -> None:
        self._name = self._nearest = ""
        if review and problem and problem.code is Code.UNKNOWN_VESSEL:
            own = (t.vessel for t in review.reading.trips if (t.sheet, t.row) == (problem.sheet, problem.row))
            named = (name for name in own if name in review.unknown_vessels and name in problem.message)
            # A row may hold several vessels. In any language, the message names its own before the nearest known one.
            self._name = min(named, key=lambda name: (problem.message.index(name), -len(name)))
            self._nearest = review.unknown_vessels[self._name]
            self._known = review.known_vessels
        self.setVisible(bool(self._name))
        self.same.setVisible(bool(self._nearest))
        self.same.setText(tr("I&t is {vessel}", vessel=literal(self._nearest)))
        self.new.setVisible(bool(self._session.view.settings.vessels))

    def _learn_spelling(self, meant: str = "") -> None:
        """With no register, the spelling is kept in the processor's layout."""
        meant = meant or self._nearest
        if self._session.view.settings.vessels:
            setup.add_spelling(self._session.store, meant, self._name)
            self._session.refresh(tr("{name} is now read as {meant}.", name=self._name, meant=meant))
            self._say(Options())
        else:
            self._say(Options(spellings={self._name: meant}))

    def _ask_which(self) -> None:
        chosen: list[str] = []
        inputs = {"vessel": choice_input(tr("&Vessel"), {name: name for name in self._known}, self._nearest)}
        ask(
            self,
            tr("Another spelling"),
            inputs,
            lambda values: chosen.append(values["vessel"]),
            note=tr("Which vessel is {name}?", name=self._name),
            verb=tr("Use"),
        )
        self._learn_spelling(chosen[0])

    def _add_vessel(self) -> None:
        store, name = self._session.store, self._name
        companies = setup.suggested_companies(self._session.view.settings)
        inputs = {"company": suggesting_input(tr("&Company"), companies, ""), "licence": text_input(tr("&Licence"))}
        note = tr("Add {name} to the register. An allocation of days needs its company.", name=name)
        ask(
            self,
            tr("New vessel"),
            inputs,
            lambda values: setup.add_vessel(store, Vessel(name=name, **values)),
            note=note,
        )
        self._session.refresh(tr("{name} is in the register.", name=name))
        self._say(Options())
