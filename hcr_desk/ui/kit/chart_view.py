"""Shows a chart. It is drawn in the background, so the window never waits for matplotlib."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QSizePolicy, QWidget

from assessment_core.language import tr
from hcr_desk.ui.kit import theme

_painter = ThreadPoolExecutor(1)
_SCREEN_DPI = 96


Drawing = Callable[[tuple[float, float], float], bytes]  # a PNG, from its inches and dots an inch


class ChartView(QWidget):
    def __init__(self, description: str, empty: str = "") -> None:
        super().__init__()
        self._empty = empty
        self._drawing: Drawing | None = None
        self._job: Future[bytes] | None = None
        self._stale = False
        self.image: QImage | None = None
        self.setAccessibleName(description)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._timer = QTimer(self, interval=50)
        self._timer.timeout.connect(self._advance)

    def minimumSizeHint(self) -> QSize:
        return QSize(300, 170)

    @property
    def is_drawn(self) -> bool:
        return not self._timer.isActive()

    def show_drawing(self, drawing: Drawing | None) -> None:
        self._drawing = drawing
        self._redraw()

    def _redraw(self) -> None:
        self._stale = True
        self._timer.start()

    def _advance(self) -> None:
        if self._job and self._job.done():
            job, self._job = self._job, None
            self.image = QImage.fromData(job.result())
            self.update()
        if self._job is None:
            if self._stale and self._drawing and self.isVisible():
                inches = self.width() / _SCREEN_DPI, self.height() / _SCREEN_DPI
                self._job = _painter.submit(self._drawing, inches, _SCREEN_DPI * self.devicePixelRatioF())
            else:
                self._timer.stop()
                self.update()
            self._stale = False

    def resizeEvent(self, event: Any) -> None:
        self._redraw()

    def showEvent(self, event: Any) -> None:
        self._redraw()

    def paintEvent(self, event: Any) -> None:
        with QPainter(self) as painter:
            if self.image and self._drawing:
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(QRectF(self.rect()), self.image)
            else:
                painter.setPen(QColor(theme.palette().muted))
                words = tr("Drawing…") if self._drawing else self._empty
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, words)
