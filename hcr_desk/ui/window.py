"""The main window: menus, dropped files, and which fishery is open."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QFileDialog, QMainWindow, QMenu, QStackedWidget

from assessment_core.language import Later, tr
from hcr_desk import __version__
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import LANGUAGE_NAMES
from hcr_desk.ledger.store import Clock, Store, local_now
from hcr_desk.resources import template
from hcr_desk.ui.kit import messages, theme
from hcr_desk.ui.kit.messages import Cancelled, guarded
from hcr_desk.ui.kit.widgets import fit_to_screen
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.preferences import Preferences
from hcr_desk.ui.parts.session import Session, fisheries_filter
from hcr_desk.ui.shell import crash, language, safety
from hcr_desk.ui.start.welcome import Welcome
from hcr_desk.ui.workspace import HOME, PAGES, REVIEW, TRACKS, Workspace

_HELP = {
    "routine": Later("The &monthly routine"),
    "processors": Later("A guide for &processors"),
    "rule": Later("The &rule"),
    "office": Later("Deadlines, mail and &audits"),
    "account": Later("&Days left and breaches"),
    "returns": Later("&Files and problems"),
    "tracks": Later("&Vessel tracks"),
    "assessment": Later("&Updating reference points"),
    "methods": Later("&Other methods"),
    "glossary": Later("&Glossary"),
}


class Window(QMainWindow):
    def __init__(self, preferences: Preferences, clock: Clock = local_now) -> None:
        super().__init__()
        self._verdict_news: list[str] = []
        self._preferences, self._clock = preferences, clock
        self._wanted: Path | None = None  # the fishery last asked for, even if it would not open
        self._needs_fishery: list[QAction] = []
        self.workspace: Workspace | None = None
        language.apply(preferences.get("language"))
        theme.apply(preferences.get("theme"))
        self.welcome = Welcome(self.open_demo, self.set_up, self.choose_fishery, self.restore)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.welcome)
        self.setCentralWidget(self._stack)
        self.setAcceptDrops(True)
        self.statusBar()
        self._build_menus()
        self._close_fishery()
        fit_to_screen(self, 1340, 800)
        QApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    @property
    def _open(self) -> Workspace:
        assert self.workspace
        return self.workspace

    def _add(
        self, menu: QMenu, text: str, action: Callable[[], object], keys: str = "", *, always: bool = False
    ) -> QAction:
        made = QAction(text, self, shortcut=QKeySequence(keys))
        made.triggered.connect(guarded(action))
        menu.addAction(made)
        self._needs_fishery += [] if always else [made]
        return made

    def _build_menus(self) -> None:
        file, month, view, methods, help_ = map(
            self.menuBar().addMenu, (tr("&File"), tr("Ret&urns"), tr("&View"), tr("M&ethods"), tr("&Help"))
        )
        self._add(file, tr("&New fishery…"), self.set_up, "Ctrl+N", always=True)
        self._add(file, tr("&Open…"), self.choose_fishery, "Ctrl+O", always=True)
        self._add(file, tr("Open the &demo"), self.open_demo, always=True)
        self._add(file, tr("&Close"), self._close_fishery, "Ctrl+W")
        file.addSeparator()
        self._add(file, tr("&Verify"), lambda: safety.verify(self, self._open.session))
        self._add(file, tr("&Back up now"), lambda: safety.back_up(self, self._open.session))
        self._add(file, tr("&Second place for backups…"), lambda: safety.choose_second_place(self, self._open.session))
        self._add(file, tr("&Restore a backup…"), self.restore, always=True)
        self._add(file, tr("Confirm &today's date…"), self._confirm_date)
        file.addSeparator()
        self._add(file, tr("E&xit"), self.close, "Ctrl+Q", always=True)
        self._add(month, tr("&Import returns…"), lambda: self._open.choose_returns(), "Ctrl+I")
        self._add(month, tr("Type in a &trip…"), lambda: self._open.type_in(trip=True))
        self._add(month, tr("Type in a &monthly total…"), lambda: self._open.type_in(trip=False))
        self._add(month, tr("Record a &nil return…"), lambda: self._open.go(HOME).record_nil())
        self._add(month, tr("&Open the newest notice…"), lambda: self._open.open_notice(), "Ctrl+P")
        month.addSeparator()
        self._add(month, tr("Import &vessel positions…"), lambda: self._open.choose_positions())
        for number, title in enumerate([*(title for title in PAGES if title not in (TRACKS, REVIEW)), TRACKS], 1):
            self._add(view, tr(PAGES[title].shown), partial(self._go, title), f"Ctrl+{number}")
        self._add(view, tr("&Refresh"), lambda: self._open.session.refresh(), "F5")
        view.addSeparator()
        colours, group = view.addMenu(tr("&Colours")), QActionGroup(self)
        for choice, words in theme.CHOICES.items():
            action = group.addAction(self._add(colours, tr(words), partial(self._choose_theme, choice), always=True))
            action.setCheckable(True)
            action.setChecked(choice == self._preferences.get("theme"))
        languages, group = view.addMenu(tr("&Language (Taal)")), QActionGroup(self)
        for choice, text in (("", tr("As this &computer")), *LANGUAGE_NAMES.items()):
            action = group.addAction(self._add(languages, text, partial(self._choose_language, choice), always=True))
            action.setCheckable(True)
            action.setChecked(choice == self._preferences.get("language"))
        for name, form in template("forms/methods")["methods"].items():
            self._add(methods, f"{tr(form['title'])}…", partial(self.open_method, name), always=True)
        for page, words in _HELP.items():
            self._add(help_, tr(words), partial(self.open_manual, page), "F1" if page == "routine" else "", always=True)
        help_.addSeparator()
        about = tr(
            "HCR Desk {version}\n\nErrors are logged in:\n{log_path}", version=__version__, log_path=crash.log_path()
        )
        self._add(help_, tr("&About"), lambda: messages.inform(self, about), always=True)

    def open_method(self, name: str) -> None:
        from hcr_desk.ui.assessment.method_dialog import MethodDialog

        dialog = MethodDialog(self, self._preferences, name)
        dialog.exec()
        dialog.deleteLater()

    def open_manual(self, page: str) -> None:
        from hcr_desk.ui.shell.manual import Manual

        manual = self.findChild(Manual) or Manual(self)  # it stays open beside the work
        manual.show()
        manual.turn_to(page)
        manual.activateWindow()

    def _go(self, title: str) -> None:
        self._open.go(title)

    def _choose_theme(self, choice: str) -> None:
        self._preferences.set("theme", choice)
        self._apply_theme()

    def _choose_language(self, choice: str) -> None:
        """Everything is built afresh, so a file that is being checked would be lost."""
        from hcr_desk.ui.shell.manual import Manual

        try:
            if self.workspace:
                self.workspace.check_no_file_is_open()
            self._preferences.set("language", choice)
            language.apply(choice)
        finally:
            self.menuBar().clear()
            self._needs_fishery.clear()
            for action in self.findChildren(QAction):
                action.setShortcut(QKeySequence())  # the new menus take the keys
            self._build_menus()
        for old in (self.welcome, *self.findChildren(Manual)):
            old.setParent(None)
            old.deleteLater()
        self.welcome = Welcome(self.open_demo, self.set_up, self.choose_fishery, self.restore)
        self._stack.insertWidget(0, self.welcome)
        path = self.workspace.session.store.path if self.workspace else None
        self._close_fishery()
        if path:
            self.open_fishery(path)

    def _apply_theme(self) -> None:
        theme.apply(self._preferences.get("theme"))
        if self.workspace:
            self.workspace.session.changed.emit()

    def open_at_start(self, path: Path | None) -> str:
        """Returns why the fishery would not open, if it would not."""
        try:
            if path:
                self.open_fishery(path)
        except Refusal as refusal:
            return str(refusal)
        return ""

    def open_fishery(self, path: Path) -> None:
        self._wanted = path = path.absolute()
        session = Session(Store(path, self._clock, in_a_window=True, tell=self._verdict_news.append), self._preferences)
        session.said.connect(self.statusBar().showMessage)
        self._release()
        self._show(Workspace(session), f"{path.name} – HCR Desk")
        self._preferences.set("fishery", path)
        if session.view.settings.letterhead.simulated:
            self._preferences.set("folder", path.parent)
            self.statusBar().showMessage(
                tr("This fishery is simulated. The workbooks to import are in {folder}", folder=path.parent)
            )
        session.changed.connect(self._tell_verdict_news)
        QTimer.singleShot(0, self._open, self._tell_verdict_news)
        QTimer.singleShot(0, self._open, guarded(lambda: safety.settle_date(self, session)))

    def _tell_verdict_news(self) -> None:
        while self._verdict_news:
            messages.inform(self, self._verdict_news.pop(0))

    def _confirm_date(self) -> None:
        self.statusBar().clearMessage()
        safety.settle_date(self, self._open.session)
        self.statusBar().showMessage(tr("Today's date is not in doubt."))

    def _release(self) -> None:
        if self.workspace:
            self.workspace.session.marker.release()

    def _close_fishery(self) -> None:
        self._show(None, "HCR Desk")

    def _show(self, workspace: Workspace | None, title: str) -> None:
        self._release()
        if self.workspace:
            self._stack.removeWidget(self.workspace)
            self.workspace.deleteLater()
        self.workspace = workspace
        self._stack.setCurrentIndex(self._stack.addWidget(workspace) if workspace else 0)
        self.welcome.explain("")
        self.statusBar().clearMessage()
        self.setWindowTitle(title)
        for action in self._needs_fishery:
            action.setEnabled(workspace is not None)

    def _ask_for_fishery(self, title: str) -> Path:
        name, _ = QFileDialog.getOpenFileName(self, title, str(self._preferences.folder), fisheries_filter())
        if not name:
            raise Cancelled
        return Path(name)

    def choose_fishery(self) -> None:
        self.open_fishery(self._ask_for_fishery(tr("Open a fishery")))

    def open_demo(self) -> None:
        from hcr_desk.demo.build import default_folder, make_demo

        today = self._clock().date()
        demo = run_work(self, tr("Making the demo"), lambda say: make_demo(default_folder(), today, say), writes=True)
        self.open_fishery(demo.fishery)

    def set_up(self) -> None:
        from hcr_desk.ui.start.setup_dialog import SetupDialog

        dialog = SetupDialog(self, self._preferences, self._clock)
        dialog.exec()
        dialog.deleteLater()
        if dialog.path:
            self.open_fishery(dialog.path)
            if dialog.history:
                self._open.review([dialog.history], whole_fleet=True)

    def restore(self) -> None:
        path = self.workspace.session.store.path if self.workspace else self._wanted
        path = path or self._ask_for_fishery(tr("Which fishery is to be restored?"))
        safety.restore(self, Store(path, self._clock, tell=self._verdict_news.append))
        self.open_fishery(path)
        self.statusBar().showMessage(tr("The backup is restored."))

    def closeEvent(self, event: QCloseEvent) -> None:
        self._release()
        super().closeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.setDropAction(Qt.DropAction.CopyAction)  # a move would let the sender delete the file
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # The sender is frozen until this returns.
        QTimer.singleShot(0, self, guarded(lambda: self._take_dropped(paths)))

    def _take_dropped(self, paths: list[Path]) -> None:
        if len(paths) == 1 and paths[0].suffix.lower() == ".hcr":
            self.open_fishery(paths[0])
        elif self.workspace:
            self.workspace.review(paths)
        else:
            raise Refusal(tr("Open or set up a fishery first. Then drop the returns on it."))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self.workspace:
            with suppress(Refusal):  # the next operation will say what is wrong
                self.workspace.session.catch_up()
        super().changeEvent(event)
