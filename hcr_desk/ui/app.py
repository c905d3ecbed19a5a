"""Starts the window."""

import gc
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from hcr_desk.resources import TEMPLATES
from hcr_desk.ui.parts.preferences import Preferences
from hcr_desk.ui.shell import crash
from hcr_desk.ui.window import Window


def start(fishery: Path | None, preferences: Preferences) -> Window:
    gc.freeze()  # what has been imported is never garbage, and searching it slows every later step
    QApplication.setApplicationName("HCR Desk")
    QApplication.setWindowIcon(QIcon(str(TEMPLATES / "icon.svg")))
    window = Window(preferences)
    trouble = window.open_at_start(fishery or preferences.last_fishery)
    window.show()
    if trouble:
        QTimer.singleShot(0, window, lambda: window.welcome.explain(trouble))
    return window


def run(fishery: Path | None) -> int:
    app = QApplication.instance() or QApplication(["hcr-desk"])
    crash.install()
    window = start(fishery, Preferences())
    status = app.exec()
    window.close()
    return status
