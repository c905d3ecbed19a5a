"""Strips of days: declared above, seen below."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QWidget

from assessment_core.language import Later, tr
from hcr_desk.reports.track_strip import DECLARED_COLOUR, IN_A_FINDING, key_to, seen_colours
from hcr_desk.ui.kit import theme
from hcr_desk.ui.kit.table import Field, Index, Table
from hcr_desk.vms.check import Check, VesselMonth
from hcr_desk.vms.findings import overlap

_FIELDS: Sequence[Field[VesselMonth]] = (
    Field(Later("Vessel"), lambda own: own.vessel),
    Field("", lambda _: None, stretch=True),
    Field(Later("strip::Declared"), lambda own: own.declared_days, ","),
    Field(Later("Seen"), lambda own: own.seen_days, ","),
    Field(Later("No signal"), lambda own: own.no_signal_days or None, ",", lambda _: "caution"),
)
STRIP_COLUMN = 1


def _paint_strip(painter: QPainter, area: QRectF, check: Check, own: VesselMonth) -> None:
    step, bar, colours = area.width() / len(own.days), area.height() / 2 - 1, seen_colours(theme.palette())
    for at, day in enumerate(own.days):
        left = round(area.left() + at * step)
        width = round(area.left() + (at + 1) * step) - left - 1
        if day in own.comparison.declared_days:
            painter.fillRect(QRectF(left, area.top(), width, bar), QColor(DECLARED_COLOUR))
        if colour := colours.get(own.seen_on(day)):
            painter.fillRect(QRectF(left, area.bottom() - bar, width, bar), QColor(colour))
    painter.setPen(QPen(QColor(theme.palette().danger), 2))
    for days in (overlap(one.days, own.days) for one in check.open_findings if one.vessel == own.vessel):
        left = round(area.left() + (days.start - own.days.start) * step)
        painter.drawRect(QRectF(left - 1, area.top() - 2, len(days) * step + 1, area.height() + 4))


def _paint_numbers(painter: QPainter, area: QRectF, count: int) -> None:
    font, step = painter.font(), area.width() / count
    font.setPointSizeF(0.8 * font.pointSizeF())
    painter.setFont(font)
    painter.setPen(QColor(theme.palette().muted))
    has_room = step > painter.fontMetrics().horizontalAdvance("30") + 3
    for day in (day for day in range(1, count + 1) if has_room or day % 5 == 0 or day == 1):
        place = QRectF(area.left() + (day - 2) * step, area.top(), 3 * step, area.height())
        painter.drawText(place, Qt.AlignmentFlag.AlignCenter, str(day))


class _Painter(QStyledItemDelegate):
    def __init__(self, table: "Strips") -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if check := self._table.check:
            painter.save()
            # A selected row has the colour of a day at sea.
            painter.fillRect(option.rect.adjusted(0, 1, 0, -1), QColor(theme.palette().card))
            _paint_strip(painter, QRectF(option.rect).adjusted(3, 5, -3, -5), check, self._table.items[index.row()])
            painter.restore()


class _Numbers(QWidget):
    """Lies over the header of the strips' column."""

    def __init__(self, table: "Strips") -> None:
        super().__init__(table.horizontalHeader())
        self._table = table
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        table.horizontalHeader().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.resize(watched.size())
        return False

    def paintEvent(self, event: Any) -> None:
        if self._table.items:
            left, width = self._table.columnViewportPosition(STRIP_COLUMN), self._table.columnWidth(STRIP_COLUMN)
            with QPainter(self) as painter:
                _paint_numbers(painter, QRectF(left + 3, 0, width - 6, self.height()), len(self._table.items[0].days))


class Strips(Table[VesselMonth]):
    def __init__(self) -> None:
        super().__init__(tr("Vessels"), _FIELDS, empty=tr("No vessel has positions or trips in this month."))
        self.check: Check | None = None
        self.day: int | None = None  # that was last clicked
        self.setItemDelegateForColumn(STRIP_COLUMN, _Painter(self))
        _Numbers(self)

    def show_check(self, check: Check | None) -> None:
        self.check, self.day = check, None
        flagged = {finding.vessel for finding in check.open_findings} if check else set()
        self.show_items(sorted(check.vessels if check else (), key=lambda own: own.vessel not in flagged))

    def mousePressEvent(self, event: Any) -> None:
        index, self.day = self.indexAt(event.position().toPoint()), None
        if index.isValid() and index.column() == STRIP_COLUMN:
            area, days = self.visualRect(index).adjusted(3, 0, -3, 0), self.items[index.row()].days
            at = int((event.position().x() - area.left()) / area.width() * len(days))
            self.day = days[min(max(at, 0), len(days) - 1)]
        super().mousePressEvent(event)
        self.moved.emit()

    def keyPressEvent(self, event: Any) -> None:
        self.day = None
        super().keyPressEvent(event)


class OneStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[Check, VesselMonth] | None = None
        self.setAccessibleName(tr("The vessel's days"))
        self.setFixedHeight(self.fontMetrics().height() + 30)

    def show_vessel(self, shown: tuple[Check, VesselMonth] | None) -> None:
        self._shown = shown
        self.update()

    def paintEvent(self, event: Any) -> None:
        if self._shown:
            with QPainter(self) as painter:
                _paint_numbers(painter, QRectF(3, 0, self.width() - 6, self.height() - 30), len(self._shown[1].days))
                _paint_strip(painter, QRectF(3, self.height() - 26, self.width() - 6, 22), *self._shown)


class Key(QWidget):
    def sizeHint(self) -> QSize:
        return QSize(400, self.fontMetrics().height())

    def paintEvent(self, event: Any) -> None:
        colours, left, middle = theme.palette(), 3, self.height() / 2
        with QPainter(self) as painter:
            for colour, meaning in (*key_to(colours), ("", str(IN_A_FINDING))):
                painter.setPen(QPen(QColor(colours.danger), 2))
                if colour:
                    painter.fillRect(QRectF(left, middle - 4, 14, 8), QColor(colour))
                else:
                    painter.drawRect(QRectF(left, middle - 5, 14, 10))
                painter.setPen(QColor(colours.muted))
                painter.drawText(QRectF(left + 19, 0, 300, self.height()), Qt.AlignmentFlag.AlignVCenter, meaning)
                left += 36 + self.fontMetrics().horizontalAdvance(meaning)
