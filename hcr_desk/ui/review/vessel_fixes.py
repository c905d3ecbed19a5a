"""Buttons for a vessel that is not known: another spelling of one that is, or a new one."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from hcr_desk.desk import setup
from hcr_desk.desk.submission import Review
from hcr_desk.fishery.register import Vessel
from hcr_desk.returns.options import Options
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.ui.kit.form_dialog import ask, choice_input, suggesting_input, text_input
from hcr_desk.ui.kit.widgets import button, literal, row
from hcr_desk.ui.session import Session


class VesselFixes(QWidget):
    def __init__(self, session: Session, say: Callable[[Options], None]) -> None:
        super().__init__()
        self._session, self._say = session, say
        self._name = self._nearest = ""
        self._known: list[str] = []
        self.same = button("", self._learn_spelling)
        self.other = button("It is an&other…", self._ask_which)
        self.new = button("It is a &new vessel", self._add_vessel)
        self.setLayout(row(self.same, self.other, self.new, None))

    def offer(self, review: Review | None, problem: Problem | None) -> None:
        self._name = self._nearest = ""
        if review and problem and problem.code is Code.UNKNOWN_VESSEL:
            own = (t for t in review.reading.trips if (t.sheet, t.row) == (problem.sheet, problem.row))
            self._name = next(
                t.vessel for t in own if f"'{t.vessel}'" in problem.message and t.vessel in review.unknown_vessels
            )
            self._nearest = review.unknown_vessels[self._name]
            self._known = review.known_vessels
        self.setVisible(bool(self._name))
        self.same.setVisible(bool(self._nearest))
        self.same.setText(f"I&t is {literal(self._nearest)}")
        self.new.setVisible(bool(self._session.view.settings.vessels))

    def _learn_spelling(self, meant: str = "") -> None:
        """With no register, the spelling is kept in the processor's layout."""
        meant = meant or self._nearest
        if self._session.view.settings.vessels:
            setup.add_spelling(self._session.store, meant, self._name)
            self._session.refresh(f"{self._name} is now read as {meant}.")
            self._say(Options())
        else:
            self._say(Options(spellings={self._name: meant}))

    def _ask_which(self) -> None:
        chosen: list[str] = []
        inputs = {"vessel": choice_input("&Vessel", {name: name for name in self._known}, self._nearest)}
        ask(
            self,
            "Another spelling",
            inputs,
            lambda values: chosen.append(values["vessel"]),
            note=f"Which vessel is {self._name}?",
            verb="Use",
        )
        self._learn_spelling(chosen[0])

    def _add_vessel(self) -> None:
        store, name = self._session.store, self._name
        companies = setup.suggested_companies(self._session.view.settings)
        inputs = {"company": suggesting_input("&Company", companies, ""), "licence": text_input("&Licence")}
        note = f"Add {name} to the register. An allocation of days needs its company."
        ask(self, "New vessel", inputs, lambda values: setup.add_vessel(store, Vessel(name=name, **values)), note=note)
        self._session.refresh(f"{name} is in the register.")
        self._say(Options())
