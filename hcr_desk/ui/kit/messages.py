"""Message boxes. Their text is always plain, since it may hold names that people typed."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from hcr_desk.fishery.refusal import Refusal


class Cancelled(Exception):
    """The officer backed out."""


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    lines = text.splitlines()
    box = QMessageBox(icon, "HCR Desk", "\n".join(lines[:16]), parent=parent or QApplication.activeWindow())
    box.setTextFormat(Qt.TextFormat.PlainText)
    if len(lines) > 16:
        box.setDetailedText(text)
    return box


def _show(box: QMessageBox) -> None:
    box.addButton(QMessageBox.StandardButton.Ok)
    box.exec()
    box.deleteLater()


def inform(parent: QWidget | None, text: str) -> None:
    _show(_box(parent, QMessageBox.Icon.Information, text))


def warn(parent: QWidget | None, text: str) -> None:
    _show(_box(parent, QMessageBox.Icon.Warning, text))


def confirm(parent: QWidget, text: str, verb: str) -> None:
    """Raises Cancelled unless the officer agrees."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    agree = box.addButton(verb, QMessageBox.ButtonRole.AcceptRole)
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.exec()
    agreed = box.clickedButton() is agree
    box.deleteLater()
    if not agreed:
        raise Cancelled


def guarded(action: Callable[[], object]) -> Callable[..., None]:
    """A slot that shows a refusal as a message, and takes a cancellation quietly."""

    def slot(*_: object) -> None:
        try:
            action()
        except Cancelled:
            pass
        except Refusal as refusal:
            warn(None, str(refusal))

    return slot
