"""Runs long work beside the window, with progress and a Cancel button."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QProgressDialog, QWidget

from assessment_core.language import tr
from assessment_core.progress import Progress, Report
from hcr_desk.ui.kit.messages import Cancelled
from hcr_desk.ui.kit.widgets import label

T = TypeVar("T")
_QUIET_SECONDS = 0.25  # quicker work shows no dialog


def run_work(parent: QWidget, title: str, work: Callable[[Report], T], *, writes: bool = False) -> T:
    """Work that only reads is dropped at once on Cancel. Work that writes stops at its next progress, undone."""
    stop, latest = threading.Event(), [Progress("")]
    outcome: Future[T] = Future()

    def progress(news: Progress) -> None:
        if stop.is_set():
            raise Cancelled
        latest[0] = news

    def run() -> None:
        try:
            outcome.set_result(work(progress))
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    thread.join(_QUIET_SECONDS)
    if not outcome.done():
        dialog = QProgressDialog("", tr("Cancel"), 0, 0, parent.window())
        bar = QProgressBar(maximum=0, textVisible=False)
        dialog.setLabel(label(title))
        dialog.setBar(bar)  # set directly: the dialog's own setValue would run the event loop again
        dialog.setWindowTitle("HCR Desk")
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.setMinimumWidth(420)
        dialog.canceled.connect(stop.set)
        loop, timer = QEventLoop(), QTimer(interval=30)

        def look() -> None:
            news = latest[0]
            text = tr("Stopping…") if stop.is_set() else f"{title}\n{news}".strip()
            dialog.setLabelText(text)  # through the dialog, which grows to hold it
            share = None if stop.is_set() else news.share_done
            bar.setMaximum(0 if share is None else 100)
            bar.setValue(int(100 * (share or 0)))
            if outcome.done() or (stop.is_set() and not writes):
                loop.quit()
            elif not dialog.isVisible():
                dialog.show()

        timer.timeout.connect(look)
        timer.start()
        dialog.show()
        loop.exec()
        timer.stop()
        dialog.hide()
        dialog.deleteLater()
    if not outcome.done() and writes:
        stop.set()  # the application is closing
        thread.join()
    if not outcome.done() or (stop.is_set() and not writes):
        raise Cancelled
    return outcome.result()
