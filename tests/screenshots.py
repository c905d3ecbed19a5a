"""Redraws the manual's pictures from the demo: python -m tests.screenshots"""

import tempfile
import time
from datetime import datetime
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QPushButton

from hcr_desk.__main__ import main
from hcr_desk.demo.build import make_demo
from hcr_desk.fishery.months import Month
from hcr_desk.resources import DOCS
from hcr_desk.science.assessment.running import runs_folder
from hcr_desk.ui.assessment.method_dialog import MethodDialog
from hcr_desk.ui.display import go_off_screen
from hcr_desk.ui.kit.chart_view import ChartView
from hcr_desk.ui.limits.notice_dialog import NoticeDialog
from hcr_desk.ui.parts.preferences import Preferences
from hcr_desk.ui.window import Window

NOW = datetime(2025, 12, 15, 9).astimezone()


def shoot(widget, name, size=(1280, 700)):
    widget.resize(*size)
    widget.show()
    end = time.monotonic() + 0.5
    while time.monotonic() < end or not all(chart.is_drawn for chart in widget.findChildren(ChartView)):
        QApplication.processEvents()
    widget.grab().save(str(path := DOCS / f"{name}.png"))
    Image.open(path).convert("RGB").quantize(255, dither=Image.Dither.NONE).save(path, optimize=True)


def press(widget, text):
    buttons = widget.findChildren(QPushButton)
    next(b for b in buttons if b.isVisible() and b.text().replace("&", "").startswith(text)).click()
    QApplication.processEvents()


def draw(folder):
    demo, preferences = make_demo(folder, NOW.date()), Preferences(folder / "window.ini")
    window = Window(preferences, lambda: NOW)
    window.open_fishery(demo.fishery)
    window.statusBar().hide()  # it names the folder
    shoot(window, "this-month")
    window.workspace.go("Days").show_month(Month(2025, 10))
    shoot(window, "days", (1280, 520))
    window.workspace.go("Vessel tracks")
    shoot(window, "tracks")
    window.workspace.review(demo.workbooks)
    shoot(window, "check-returns")
    for text in ("It is Amber", "Accept", "Accept", "Accept"):
        press(window, text)
    session = window.workspace.session
    shoot(notice := NoticeDialog(window, session, max(session.view.standing.limits)), "notice")
    notice.close()
    run = runs_folder(demo.fishery) / "2025-12-15 090000 production, monthly"
    main(["assess", "production", str(demo.fishery), "--out", str(run)])
    window.workspace.go("Assessment")
    shoot(window, "assessment")
    (method := MethodDialog(window, preferences, "catch-curve")).show()
    press(method, "Try the example")
    shoot(method, "method")


if __name__ == "__main__":
    go_off_screen()
    application = QApplication([])
    QLocale.setDefault(QLocale("en_GB"))
    with tempfile.TemporaryDirectory() as temporary:
        draw(Path(temporary))
