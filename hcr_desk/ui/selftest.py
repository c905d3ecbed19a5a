"""The self-test's window, opened in a child process, since Qt ends a process that it cannot serve."""

import sys
import time
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from assessment_core.progress import Report
from hcr_desk.demo.selftest import expect
from hcr_desk.desk.child import in_child
from hcr_desk.ui.display import go_off_screen, has_display

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

_CHART_SECONDS = 120  # the first chart on a computer waits for its fonts to be listed


def check_window(fishery: Path) -> None:
    in_child(partial(_turn_every_page, fishery))


def _pass_on(message: str) -> None:
    if "propagateSizeHints" not in message:  # said of every window off screen, and reads like a failure
        print(message, file=sys.stderr)


def _turn_every_page(fishery: Path, _: Report) -> None:
    if not has_display():
        go_off_screen()
    from PySide6.QtCore import qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    from hcr_desk.ui import app
    from hcr_desk.ui.kit.chart_view import ChartView
    from hcr_desk.ui.parts.preferences import Preferences
    from hcr_desk.ui.workspace import PAGES

    errors: list[BaseException] = []
    sys.excepthook = lambda _kind, error, _trace: errors.append(error)  # Qt hands a slot's errors to the hook
    qInstallMessageHandler(lambda _kind, _context, message: _pass_on(message))
    application = QApplication(["hcr-desk"])
    window = app.start(None, Preferences(fishery.with_name("window.ini")))
    window.open_fishery(fishery)
    assert window.workspace
    for title in PAGES:
        page, deadline = window.workspace.go(title), time.monotonic() + _CHART_SECONDS
        application.processEvents()
        for chart in (chart for chart in page.findChildren(ChartView) if chart.isVisible()):
            while chart.image is None and not errors and time.monotonic() < deadline:
                application.processEvents()
                time.sleep(0.01)
            expect(errors or chart.image, f"A chart on '{title}' was not drawn.")
    if errors:
        raise errors[0]
    expect(not application.windowIcon().pixmap(32).isNull(), "The icon cannot be drawn.")
    check_manual(window)


def check_manual(parent: "QWidget") -> None:
    """By its shape, since its words follow the computer's language."""
    from hcr_desk.ui.shell.manual import Manual

    manual = Manual(parent)
    page = manual.text.document()
    expect(page.firstBlock().blockFormat().headingLevel() == 1 and page.blockCount() > 1, "The manual cannot be read.")
