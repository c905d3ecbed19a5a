"""A read-only table over a list of values, with sorting and copying."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QTableView

from assessment_core.language import Later, figure, tr
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import amount
from hcr_desk.ui.kit import theme

T = TypeVar("T")
Index = QModelIndex | QPersistentModelIndex
_MEASURED_ROWS = 200
ROOT = QModelIndex()
_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag


@dataclass(frozen=True)
class Field(Generic[T]):
    title: str | Later
    value: Callable[[T], Any]
    # A format or a function, or "" for as many decimals as needed; None for a column that is no number.
    number: str | Callable[[Any], str] | None = None
    tone: Callable[[T], str] | None = None
    stretch: bool = False

    def text(self, item: T) -> str:
        value = self.value(item)
        if callable(self.number):
            return self.number(value)
        if isinstance(value, datetime):
            return f"{day_name(value)} {value:%H:%M}"
        if isinstance(value, date):
            return day_name(value)
        if isinstance(value, int | float):
            return figure(value, self.number) if self.number else amount(value)
        return "" if value is None else value.name if isinstance(value, Month) else str(value)

    def copied(self, item: T) -> str:
        """As a spreadsheet should receive it."""
        value = self.value(item)
        if isinstance(value, date) and not isinstance(value, datetime):
            return value.isoformat()
        if isinstance(value, int | float):
            return f"{value:.10g}".replace(".", QLocale.system().decimalPoint())
        return pasteable(self.text(item))


def pasteable(text: str) -> str:
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@", '"')) else text


def tooltip(text: str) -> str | None:
    return f"<qt>{html.escape(text)}</qt>" if len(text) > 24 else None


class _Model(QAbstractTableModel):
    def __init__(self, fields: Sequence[Field[Any]]) -> None:
        super().__init__()
        self.fields = fields
        self.items: list[Any] = []

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal:
            if role == _Role.DisplayRole:
                return str(self.fields[section].title) + self._gutter(section)
            if role == _Role.TextAlignmentRole:
                return self._alignment(section)
        return None

    def _gutter(self, section: int) -> str:
        """Keeps a number clear of the text in the next column."""
        return "" if self.fields[section].number is None else "\N{EN SPACE}\N{EN SPACE}"

    def _alignment(self, section: int) -> Qt.AlignmentFlag:
        return _Align.AlignVCenter | (_Align.AlignLeft if self.fields[section].number is None else _Align.AlignRight)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        field, item = self.fields[index.column()], self.items[index.row()]
        if role == _Role.DisplayRole:
            return field.text(item) + self._gutter(index.column())
        if role == _Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == _Role.ToolTipRole:
            return tooltip(field.text(item))
        if role == _Role.ForegroundRole and field.tone and (tone := field.tone(item)):
            return QColor(theme.palette().tone(tone)[0])
        return None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        def key(item: Any) -> tuple[int, Any]:
            value = self.fields[column].value(item)
            return (2, 0) if value is None else (1, value.casefold()) if isinstance(value, str) else (0, value)

        self.beginResetModel()
        if column >= 0:
            self.items.sort(key=key, reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()


class Table(QTableView, Generic[T]):
    moved = Signal()

    def __init__(self, name: str, fields: Sequence[Field[T]], *, wrap: bool = False, empty: str = "") -> None:
        super().__init__()
        self._model, self._wrap, self.empty_words = _Model(fields), wrap, empty or tr("Nothing here.")
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(wrap)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setMaximumSectionSize(900)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setStretchLastSection(not any(field.stretch for field in fields))
        for section, field in enumerate(fields):
            if field.stretch:
                header.setSectionResizeMode(section, QHeaderView.ResizeMode.Stretch)
        self.setSortingEnabled(True)
        self.selectionModel().currentRowChanged.connect(self.moved)
        self._model.modelReset.connect(self._after_reset)
        if wrap:
            later = QTimer(self, singleShot=True, interval=0)  # the widths are final only after the signal
            later.timeout.connect(self._fit_rows)
            header.sectionResized.connect(lambda: later.start())
            self.verticalScrollBar().valueChanged.connect(self._fit_rows)

    @property
    def items(self) -> list[T]:
        return self._model.items

    @property
    def current(self) -> T | None:
        index = self.currentIndex()
        return self.items[index.row()] if index.isValid() else None

    def say_when_empty(self, words: str) -> None:
        self.empty_words = words

    def show_items(self, items: Sequence[T]) -> None:
        header = self.horizontalHeader()
        self._model.beginResetModel()
        self._model.items = list(items)
        self._model.endResetModel()
        if header.sortIndicatorSection() >= 0:
            self._model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        for section, field in enumerate(self._model.fields):
            if not field.stretch:
                title = self.fontMetrics().horizontalAdvance(str(field.title)) + (18 if field.number is None else 30)
                # Asking Qt for the width would call back for every role of every cell.
                texts = sorted({field.text(item) for item in self.items[:_MEASURED_ROWS]}, key=len)[-5:]
                widest = max(map(self.fontMetrics().horizontalAdvance, texts), default=0)
                self.setColumnWidth(section, min(max(widest + (20 if field.number is None else 34), title), 300))

    def select(self, wanted: Callable[[T], bool]) -> None:
        """Selects the first match, or else the first row."""
        self.selectRow(next((at for at, item in enumerate(self.items) if wanted(item)), 0))

    def _after_reset(self) -> None:
        self._fit_rows()
        self.moved.emit()

    def _fit_rows(self) -> None:
        # Only the rows in view: measuring thousands would stall the window.
        first = max(0, self.rowAt(0))
        for at in range(first, min(first + 30, len(self.items))) if self._wrap else ():
            self.setRowHeight(at, self.sizeHintForRow(at) + 8)

    def copy(self) -> None:
        """The selected rows, under their headers."""
        fields = self._model.fields
        parts = self.selectionModel().selection()
        rows = sorted({at for n in range(parts.count()) for at in range(parts.at(n).top(), parts.at(n).bottom() + 1)})
        lines = [
            [str(field.title) for field in fields],
            *([field.copied(self.items[at]) for field in fields] for at in rows),
        ]
        QApplication.clipboard().setText("\n".join("\t".join(line) for line in lines))

    def copy_selected_or_all(self) -> None:
        if not self.selectionModel().hasSelection():
            self.selectAll()
        self.copy()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.items:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.palette().muted))
                painter.drawText(self.viewport().rect(), _Align.AlignCenter, self.empty_words)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)
