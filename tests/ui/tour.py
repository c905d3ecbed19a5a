"""Walks through all that the window can show, in any language. Each dialog is left unanswered."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMenu, QMessageBox, QPushButton, QTabWidget, QWidget

from assessment_core.language import tr
from hcr_desk.ui.assessment.method_dialog import MethodDialog
from hcr_desk.ui.kit.table import Table
from hcr_desk.ui.limits.notice_dialog import NoticeDialog
from hcr_desk.ui.shell.manual import Manual
from hcr_desk.ui.start.setup_dialog import SetupDialog
from hcr_desk.ui.workspace import DAYS, HOME, PAGES, REVIEW

# These are slow, or end what is being looked at, and have no dialog of their own.
_PASSED_BY = (
    *("Open the &demo", "&Close", "E&xit", "&Accept", "&Skip this file", "Men&d…"),
    *("Save f&orms…", "Save &statements…", "Mail for&ms", "Mail sta&tements", "Save the &pack…"),
)


def _settle():
    for _ in range(3):  # a layout's change reaches its parent's on the next turn
        QApplication.processEvents()


def _plain(text):
    return text.replace("&", "").rstrip("…")


def _button(within, words):
    return next(one for one in within.findChildren(QPushButton) if one.text() == tr(words))


class _Tour:
    def __init__(self, window, monkeypatch):
        self._window, self._opened, self._seen = window, [], set()
        self._passed_by = {tr(words) for words in _PASSED_BY}
        for kind in (QDialog, QMessageBox):
            monkeypatch.setattr(kind, "exec", lambda dialog: self._hold(dialog))
        monkeypatch.setattr(QPrintDialog, "exec", lambda _: 0)
        monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: False)
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: "")
        for name in ("getSaveFileName", "getOpenFileName", "getOpenFileNames"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: ("", ""))

    def _hold(self, dialog):
        """A generator cannot yield from inside `exec`, so the dialog counts as cancelled and is shown afterwards."""
        dialog.hide()
        dialog.deleteLater = lambda: None
        self._opened.append(dialog)
        return QDialog.DialogCode.Rejected

    def doing(self, name, action):
        action()
        opened, self._opened = self._opened, []
        for dialog in opened:
            dialog.setWindowModality(Qt.WindowModality.NonModal)  # `Officer` closes a modal one that it did not expect
            dialog.show()
            _settle()
            assert dialog.isVisible(), name
            yield name, dialog
            yield from self._within(name, dialog)
            dialog.hide()
            del dialog.deleteLater
            dialog.deleteLater()
            QApplication.sendPostedEvents(dialog, QEvent.Type.DeferredDelete)

    def _within(self, name, dialog):
        if isinstance(dialog, SetupDialog):
            for step in range(2, dialog.pages.count() + 1):
                dialog.findChild(QWidget, "processors").setPlainText("Amber")
                dialog.next.click()
                _settle()
                yield f"{name}, step {step}", dialog
        elif isinstance(dialog, MethodDialog) and MethodDialog not in self._seen:  # one example is enough
            self._seen.add(MethodDialog)
            _button(dialog, "Try the e&xample").click()
            _settle()
            for at in range(dialog.tabs.count()):
                dialog.tabs.setCurrentIndex(at)
                _settle()
                yield f"{name}, example, {dialog.tabs.tabText(at)}", dialog
        elif isinstance(dialog, NoticeDialog) and dialog.issue.isVisible():
            yield from self.doing(f"{name}, issue", dialog.issue.click)

    def page(self, title, name="", *, pressing=True):
        page = self._window.workspace.go(title)
        tabs, pressed = page.findChild(QTabWidget), set()
        for at in [at for at in range(tabs.count()) if tabs.isTabVisible(at)] if tabs else [0]:
            place = f"{name or title}, {tabs.tabText(at)}" if tabs else name or title
            if tabs:
                tabs.setCurrentIndex(at)
            for table in page.findChildren(Table):
                if table.isVisible() and table.current is None:
                    table.selectRow(0)
            _settle()
            yield place, self._window
            for one in page.findChildren(QPushButton) if pressing else ():
                if one.isVisible() and one.isEnabled() and one not in pressed and one.text() not in self._passed_by:
                    pressed.add(one)
                    yield from self.doing(f"{place}, {_plain(one.text())}", one.click)
                    if popup := QApplication.activePopupWidget():
                        yield from self.menu(f"{place}, {_plain(one.text())}", popup, choosing=False)
                    self._window.workspace.go(title)

    def menu(self, name, menu, *, choosing=True):
        menu.adjustSize()
        yield name, menu
        inner = {one.menuAction(): one for one in menu.findChildren(QMenu)}
        for action in menu.actions():
            place = f"{name}, {_plain(action.text())}"
            if action in inner:
                yield from self.menu(place, inner[action], choosing=False)
            elif choosing and action.text() and action.text() not in self._passed_by:
                yield from self.doing(place, action.trigger)
        menu.close()


def tour_of_page(window, monkeypatch, title):
    return _Tour(window, monkeypatch).page(title)


def tour(window, monkeypatch, faulty, returns):
    """Yields (name, widget) with the widget on show: the window, a dialog or a menu.

    The demo must be open. The `faulty` return is skipped, and the month's `returns` are accepted.
    """
    walk = _Tour(window, monkeypatch)
    for title in PAGES:
        if title != REVIEW:
            yield from walk.page(title)
    menus = {menu.menuAction(): menu for menu in window.menuBar().findChildren(QMenu)}
    for action in window.menuBar().actions():
        yield from walk.menu(_plain(action.text()), menus[action])
    manual = window.findChild(Manual)
    _settle()
    yield "Manual", manual
    manual.close()
    window.workspace.review([faulty, *returns])
    page = window.workspace.go(REVIEW)
    page.sheets.go_to("", 2, 1)
    yield from walk.page(REVIEW, f"{REVIEW}, faulty")
    _button(page, "&Skip this file").click()
    for path in returns:
        yield from walk.page(REVIEW, f"{REVIEW}, {path.stem}", pressing=False)
        page.accept_warnings.setChecked(True)
        assert page.accept.isEnabled(), path.name
        page.accept.click()
    yield from walk.page(HOME, "The month is in", pressing=False)
    yield from walk.doing("The draft notice", window.workspace.go(HOME).next_button.click)
    window.workspace.go(DAYS).show_month(window.workspace.session.view.standing.newest_limit.step.month)
    yield from walk.page(DAYS, "Days of the month that is in")
    next(action for menu in menus.values() for action in menu.actions() if action.text() == tr("&Close")).trigger()
    _settle()
    yield "Welcome", window
