"""An open fishery: the list of pages, and the page in view. A page loads when it is first wanted."""

from collections.abc import Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QLocale, QSize, Qt
from PySide6.QtWidgets import QFrame, QListWidget, QScrollArea, QStackedWidget, QWidget

from assessment_core.language import Later, tr
from hcr_desk.fishery.limits import month_limited_by
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ui.kit.messages import guarded
from hcr_desk.ui.kit.widgets import label, lay_out, named, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.session import Session

if TYPE_CHECKING:
    from hcr_desk.desk.intake.submission import Request
    from hcr_desk.desk.uploads import Upload


class _Entry(NamedTuple):
    shown: Later
    module: str
    kind: str


# A page is known by its English title, whatever the window's language.
HOME, DAYS, LIMITS, RECORDS, REVIEW = "This month", "Days", "Limits and notices", "Records", "Check returns"
TRACKS = "Vessel tracks"
PAGES = {
    HOME: _Entry(Later("This month"), "this_month.page", "ThisMonth"),
    DAYS: _Entry(Later("Days"), "days.page", "Days"),
    LIMITS: _Entry(Later("Limits and notices"), "limits.page", "Limits"),
    RECORDS: _Entry(Later("Records"), "records.page", "Records"),
    "History": _Entry(Later("History"), "history.page", "History"),
    "Forms and reports": _Entry(Later("Forms and reports"), "documents.page", "Documents"),
    "Assessment": _Entry(Later("Assessment"), "assessment.page", "Assessment"),
    TRACKS: _Entry(Later("Vessel tracks"), "tracks.page", "Tracks"),
    "Settings": _Entry(Later("Settings"), "settings.page", "SettingsPage"),
    REVIEW: _Entry(Later("Check returns"), "review.page", "ReviewPage"),
}
_REVIEW_ROW, _TRACKS_ROW = list(PAGES).index(REVIEW), list(PAGES).index(TRACKS)


class Workspace(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.setLocale(QLocale())  # or number boxes inherit the one that the window was made with
        self._pages: dict[str, tuple[Any, QScrollArea]] = {}
        self.stack, self.name = QStackedWidget(), label(kind="muted")
        self.list = named(QListWidget(), style="pages", spoken=tr("Pages"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        titles = [tr(entry.shown) for entry in PAGES.values()]
        self.list.addItems(titles)
        # Never through list.item(): PySide keeps an item's wrapper after the list has gone, and then hands it
        # out for whichever object next gets that address.
        model, size = self.list.model(), QSize(0, self.fontMetrics().height() + 22)
        for at in range(len(PAGES)):
            model.setData(model.index(at, 0), size, Qt.ItemDataRole.SizeHintRole)
        self.list.setRowHidden(_REVIEW_ROW, True)
        self.list.currentRowChanged.connect(self._show)
        side = named(QFrame(), style="side")
        side.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, titles)) + 62)
        lay_out(side, label("HCR Desk", "lead"), self.name, (self.list, 1), margins=(12, 18, 12, 12))
        self.setLayout(row(side, (self.stack, 1), spacing=0))
        session.changed.connect(self._show_side)
        session.wants_import.connect(guarded(self.choose_returns))
        session.wants_positions.connect(guarded(self.choose_positions))
        session.wants_notice.connect(lambda month: guarded(lambda: self.open_notice(month))())
        session.wants_mend.connect(lambda import_id: guarded(lambda: self.mend(import_id))())
        session.wants_limit.connect(lambda month: self.go(LIMITS).select(month))
        session.wants_days.connect(lambda month: guarded(lambda: self.go(DAYS).show_month(month))())
        session.wants_cases.connect(lambda month: guarded(lambda: self.go(DAYS).show_cases(month))())
        session.wants_trips.connect(lambda month: guarded(lambda: self.go(RECORDS).show_month(month))())
        self._show_side()
        self.go(HOME)

    def _show_side(self) -> None:
        self.name.setText(self.session.view.settings.letterhead.fishery)
        # A ministry with no position files finds that page only in the View menu.
        is_wanted = self.session.view.has_positions or self.list.currentRow() == _TRACKS_ROW
        self.list.setRowHidden(_TRACKS_ROW, not is_wanted)

    def go(self, title: str) -> Any:
        self.list.setCurrentRow(list(PAGES).index(title))
        return self._pages[title][0]

    def _show(self, at: int) -> None:
        title = list(PAGES)[at]
        if title not in self._pages:
            _, module, kind = PAGES[title]
            page = getattr(import_module(f"hcr_desk.ui.{module}"), kind)(self.session)
            # On a screen smaller than the page, it scrolls rather than being cut off.
            frame = QScrollArea(widgetResizable=True)
            frame.setFrameShape(QFrame.Shape.NoFrame)
            frame.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            frame.setWidget(page)
            self._pages[title] = page, frame
            self.stack.addWidget(frame)
            if title == REVIEW:
                page.finished.connect(self._end_review)
        self.stack.setCurrentWidget(self._pages[title][1])
        self._show_side()

    def choose_returns(self) -> None:
        self.review(self.session.choose_returns(self))

    def choose_positions(self) -> None:
        self._import_positions(self.session.choose_returns(self, tr("Choose the position files"), "*.naf *.log"))

    def _import_positions(self, paths: Sequence[Path]) -> None:
        from hcr_desk.ui.tracks.importing import import_positions

        revision = self.session.view.revision
        for path in paths:
            guarded(partial(import_positions, self, self.session, path))()
        if self.session.view.revision != revision:
            self.go(TRACKS)

    def review(self, paths: Sequence[Path], *, whole_fleet: bool = False) -> None:
        from hcr_desk.desk.intake.inbox import is_position_file

        positions = run_work(self, tr("Opening the files"), lambda _: list(filter(is_position_file, paths)))
        if positions:
            self._import_positions(positions)
        if returns := [path for path in paths if path not in positions]:
            self.list.setRowHidden(_REVIEW_ROW, False)
            self.go(REVIEW).enqueue(returns, whole_fleet=whole_fleet)

    def type_in(self, *, trip: bool) -> None:
        from hcr_desk.ui.review.typing_dialogs import ask_for_total, ask_for_trip

        self.check_no_file_is_open()
        self._review_one(*(ask_for_trip if trip else ask_for_total)(self, self.session))

    def mend(self, import_id: int) -> None:
        from hcr_desk.desk.intake.submission import reopened

        self.check_no_file_is_open()
        title = tr("Opening import {number}", number=import_id)
        self._review_one(*run_work(self, title, lambda _: reopened(self.session.store, import_id)))

    def check_no_file_is_open(self) -> None:
        if not self.list.isRowHidden(_REVIEW_ROW):
            raise Refusal(tr("First accept or skip the file that is open under Check returns."))

    def _review_one(self, upload: "Upload", request: "Request") -> None:
        self.list.setRowHidden(_REVIEW_ROW, False)
        self.go(REVIEW).begin_with(upload, request)

    def _end_review(self) -> None:
        self.go(HOME).next_button.setFocus()
        self.list.setRowHidden(_REVIEW_ROW, True)

    def open_notice(self, month: Month | None = None) -> None:
        from hcr_desk.ui.limits.notice_dialog import NoticeDialog

        self.session.catch_up()
        standing = self.session.view.standing
        month = month or max(standing.limits, default=month_limited_by(standing.awaited.month))
        dialog = NoticeDialog(self, self.session, month)
        dialog.exec()
        dialog.deleteLater()
