"""Works the real widgets with mouse and keys. Only the system's file choosers are stood in for."""

from datetime import datetime

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QFileDialog, QLabel, QProgressDialog, QWidget

from hcr_desk.ui.parts.preferences import Preferences
from hcr_desk.ui.window import Window
from hcr_desk.ui.workspace import PAGES


def words_on(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


class Officer:
    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self._monkeypatch = qtbot, monkeypatch
        self.expected, self._handled, self._failures = [], [], []
        self.clicks = 0
        self.window = Window(Preferences(), lambda: datetime(2025, 12, 15, 9).astimezone())
        qtbot.addWidget(self.window)
        self.window.resize(1366, 697)
        self.window.show()
        self._watch()

    def _watch(self):
        # A fresh timer each time: one timer does not fire again while its own handler is running a dialog.
        QTimer.singleShot(10, self.window, self._answer)

    def _answer(self):
        self._watch()
        dialog = QApplication.activeModalWidget()
        if dialog is None or isinstance(dialog, QProgressDialog) or dialog in self._handled:
            return
        self._handled.append(dialog)
        try:
            assert self.expected, f"unexpected dialog: {words_on(dialog)}"
            self.expected.pop(0)(dialog)
            assert not dialog.isVisible(), f"the dialog stayed open: {words_on(dialog)}"
        except BaseException as failure:
            self._failures.append(failure)
            dialog.reject()

    @property
    def page(self):
        return self.window.workspace.stack.currentWidget().widget()

    def go(self, title):
        pages = self.window.workspace.list
        spot = pages.visualRect(pages.model().index(list(PAGES).index(title), 0)).center()
        self.qtbot.mouseClick(pages.viewport(), Qt.MouseButton.LeftButton, pos=spot)
        return self.page

    def button(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        (found,) = [b for b in buttons if b.isVisible() and b.text().replace("&", "").startswith(text)]
        return found

    def press(self, text, within=None, then=()):
        """`then` holds what to do in each dialog that the press opens."""
        QApplication.processEvents()
        button = self.button(text, within)
        assert button.isEnabled(), f"'{text}' is disabled"
        self.clicks += 1
        self.doing(
            lambda: self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton, pos=QPoint(9, button.height() // 2)), then
        )

    def doing(self, action, then=()):
        self.expected[:0] = then
        action()
        if self._failures:
            raise self._failures[0]

    def fills(self, verb, then=(), **fields):
        def fill(dialog):
            for name, text in fields.items():
                self.type(dialog.findChild(QWidget, name), text)
            self.press(verb, dialog, then)

        return fill

    def reads(self, words, verb="OK"):
        def read(dialog):
            assert words in words_on(dialog)
            self.press(verb, dialog)

        return read

    def type(self, field, text):
        field = field.lineEdit() if isinstance(field, QComboBox) else field
        field.selectAll()
        if text.isascii() and "\n" not in text:
            self.qtbot.keyClicks(field, text)
        else:
            QApplication.clipboard().setText(text)
            field.paste()

    def pick(self, choice, text):
        wanted = choice.findText(text)
        assert wanted >= 0
        while choice.currentIndex() != wanted:
            self.qtbot.keyClick(choice, Qt.Key.Key_Down if wanted > choice.currentIndex() else Qt.Key.Key_Up)

    def will_choose(self, path):
        for name, answer in (
            ("getSaveFileName", (str(path), "")),
            ("getOpenFileName", (str(path), "")),
            ("getOpenFileNames", ([str(path)], "")),
            ("getExistingDirectory", str(path)),
        ):
            self._monkeypatch.setattr(QFileDialog, name, lambda *_, answer=answer: answer)

    def drop(self, *paths, showing=""):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        for kind in (QDragEnterEvent, QDropEvent):
            event = kind(
                QPointF(600, 300),
                Qt.DropAction.CopyAction,
                data,
                Qt.MouseButton.LeftButton,
                Qt.KeyboardModifier.NoModifier,
            )
            QApplication.sendEvent(self.window, event)
            assert event.isAccepted()
        self.qtbot.waitUntil(lambda: (showing or paths[0].name) in words_on(self.window), timeout=30_000)
