"""The days seen so far by the vessels' positions, while returns are still to come."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLabel

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ui.kit.widgets import Banner
from hcr_desk.ui.parts.session import Session

_AFTER_THE_PAGE_MS = 60


class EstimateBanner(Banner):
    """It is worked out once the page is on show, so the page opens no slower. With no positions it stays hidden."""

    def __init__(self, session: Session, calm_place: QLabel | None = None) -> None:
        """An estimate that warns of nothing goes to `calm_place`, if there is one."""
        super().__init__()
        self._session, self._calm_place = session, calm_place
        self._timer = QTimer(self, singleShot=True, interval=_AFTER_THE_PAGE_MS)
        self._timer.timeout.connect(self._work_out)
        self._month: Month | None = None
        self._show("", [])

    def show_month(self, month: Month) -> None:
        if month != self._month or not self._session.view.has_positions:
            self._show("", [])
        self._month = month
        if self._session.view.has_positions:
            self._timer.start()

    def _work_out(self) -> None:
        from hcr_desk.desk.tracks.checking import estimate_for
        from hcr_desk.reports.track_words import estimate_sentence, estimate_warnings

        assert self._month
        try:
            estimate = estimate_for(self._session.store, self._session.view, self._month)
        except Refusal as refusal:
            self._show("", [str(refusal)])
        else:
            self._show(
                estimate_sentence(estimate) if estimate else "", list(estimate_warnings(estimate)) if estimate else []
            )

    def _show(self, sentence: str, warnings: list[str]) -> None:
        if warnings:
            self.say(" ".join(["⚠", sentence, *warnings]), "caution")
        else:
            self.say("" if self._calm_place else sentence)
        if self._calm_place:
            self._calm_place.setText(sentence)
            self._calm_place.setVisible(bool(sentence) and not warnings)
