"""A page redraws when the fishery changes, but only once it is looked at."""

from typing import Any

from PySide6.QtWidgets import QWidget

from hcr_desk.ui.kit.messages import guarded
from hcr_desk.ui.parts.session import Session


class Page(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._stale = True
        session.changed.connect(self._on_change)

    def refresh(self) -> None:
        raise NotImplementedError

    def _on_change(self) -> None:
        self._stale = True
        if self.isVisible():
            self._catch_up()

    def showEvent(self, event: Any) -> None:
        self._catch_up()

    def _catch_up(self) -> None:
        if self._stale:
            self._stale = False
            guarded(self.refresh)()
