"""A file's sheets, with titles over their columns and each problem's cell marked."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QTabBar, QTableView, QWidget

from assessment_core.language import figure, tr
from hcr_desk.fishery.months import day_name
from hcr_desk.sheets.grid import Sheet, Spot, column_letter, text_of
from hcr_desk.sheets.problems import Problem, Severity
from hcr_desk.ui.kit import theme
from hcr_desk.ui.kit.table import ROOT, Index, pasteable, tooltip
from hcr_desk.ui.kit.widgets import column, literal, named

_Role = Qt.ItemDataRole


@dataclass(frozen=True, kw_only=True)
class Marks:
    """Rows and columns count from 0."""

    titles: Mapping[int, str] = field(default_factory=dict)
    header_rows: Collection[int] = ()
    muted_rows: Collection[int] = ()
    state: Callable[[int, int], tuple[str, str]] = lambda _row, _column: ("", "")  # a cell's tone, and in words
    edited: Collection[Spot] = ()
    is_read: bool = False  # the view opens on the first such sheet


Marker = Callable[[Sheet], Marks]


def tint(tone: str) -> str:
    colours = theme.palette()
    return colours.line if tone == "muted" else str(getattr(colours, f"{tone}_tint"))


def unmarked(_: Sheet) -> Marks:
    return Marks()


class _Model(QAbstractTableModel):
    def __init__(self, sheet: Sheet, marks: Marks, problems: Sequence[Problem]) -> None:
        super().__init__()
        self.sheet, self._width = sheet, max(map(len, sheet.rows), default=0)
        self._roles, self._headers, self._passed = marks.titles, marks.header_rows, marks.muted_rows
        self._state, self._edited = marks.state, marks.edited
        self._problems: dict[int, list[Problem]] = {}
        for problem in problems:
            if problem.sheet == sheet.name and problem.row:
                self._problems.setdefault(problem.row - 1, []).append(problem)
        filled = (row for row, cells in enumerate(sheet.rows[:20]) if sum(cell != "" for cell in cells) > 1)
        self.first_row = min(self._headers, default=next(filled, 0))

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.sheet.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return self._width

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return column_letter(section) + (f": {self._roles[section]}" if section in self._roles else "")
        own = self._problems.get(section, ())
        return f"{section + 1}{' ✕' if any(p.blocks for p in own) else ' ⚠' if own else ''}"

    def text(self, row: int, at: int) -> str:
        cell = self.sheet.cell(row, at)
        if isinstance(cell, date) and not (isinstance(cell, datetime) and cell.time() != time()):
            return day_name(cell)
        # A stored number has no marks of its own, so it gets the reader's, as in Excel. Text stays as it was typed.
        text = figure(cell, ".15g") if isinstance(cell, float) else text_of(cell)
        return f"{text} {self.sheet.shown.get((row, at), '')}".strip()

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, at, colours = index.row(), index.column(), theme.palette()
        if role == _Role.DisplayRole:
            return self.text(row, at)
        own = [problem for problem in self._problems.get(row, ()) if problem.column in (None, at)]
        if role == _Role.BackgroundRole:
            if any(problem.code.severity is Severity.INVALID for problem in own):
                return QColor(colours.danger_tint)
            if tone := self._state(row, at)[0] or ("caution" if own else ""):
                return QColor(tint(tone))
            return QColor(colours.accent_tint) if row in self._headers else None
        if role == _Role.ForegroundRole and (row in self._passed or row < self.first_row):
            return QColor(colours.muted)
        if role == _Role.FontRole and ((row, at) in self._edited or (row, at) in self.sheet.struck):
            font = QApplication.font()
            font.setBold((row, at) in self._edited)
            font.setStrikeOut((row, at) in self.sheet.struck)
            return font
        if role == _Role.AccessibleDescriptionRole:
            return self._state(row, at)[1]
        if role == _Role.TextAlignmentRole and isinstance(self.sheet.cell(row, at), int | float):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ToolTipRole:
            return tooltip(
                " ".join(problem.message for problem in own) or self._state(row, at)[1] or self.text(row, at)
            )
        return None


class _Grid(QTableView):
    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scrollTo(self.currentIndex())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            QApplication.clipboard().setText(pasteable(self.currentIndex().data() or ""))
        else:
            super().keyPressEvent(event)


class SheetView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._sheets: Sequence[Sheet] = ()
        self._marker: Marker = unmarked
        self._problems: Sequence[Problem] = ()
        self.grid = named(_Grid(wordWrap=False), spoken=tr("The sheet as read"))
        self.grid.setTabKeyNavigation(False)
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.tabs = named(QTabBar(expanding=False, drawBase=False), spoken=tr("Sheets"))
        self.tabs.currentChanged.connect(self._show_sheet)
        self.setLayout(column((self.grid, 1), self.tabs, spacing=0))

    def show_sheets(
        self, sheets: Sequence[Sheet], marker: Marker, problems: Sequence[Problem], *, keep_place: bool = False
    ) -> None:
        same = [sheet.name for sheet in sheets] == [sheet.name for sheet in self._sheets] and keep_place
        place = self.grid.currentIndex().row(), self.grid.currentIndex().column()
        self._sheets, self._marker, self._problems = sheets, marker, problems
        if not same:
            self.tabs.blockSignals(True)
            while self.tabs.count():
                self.tabs.removeTab(0)
            for sheet in sheets:
                self.tabs.addTab(literal(sheet.name))
            self.tabs.setCurrentIndex(next((at for at, sheet in enumerate(sheets) if marker(sheet).is_read), 0))
            self.tabs.blockSignals(False)
            self.tabs.setVisible(len(sheets) > 1)
        self._show_sheet()
        if same and place[0] >= 0:
            self.grid.setCurrentIndex(self._model.index(*place))

    @property
    def pointed(self) -> tuple[Sheet, Spot] | None:
        index = self.grid.currentIndex()
        return (self._model.sheet, (index.row(), index.column())) if index.isValid() else None

    def _show_sheet(self) -> None:
        sheet = self._sheets[self.tabs.currentIndex()] if self._sheets else Sheet("", [])
        self._model = _Model(sheet, self._marker(sheet), self._problems)
        self.grid.setModel(self._model)
        self.grid.clearSpans()
        self.grid.scrollToTop()
        self.grid.horizontalScrollBar().setValue(0)
        metrics, top = self.fontMetrics(), self._model.first_row
        for row, cells in enumerate(sheet.rows[:top]):
            if len(cells) > 1 and cells[0] != "" and all(cell == "" for cell in cells[1:]):
                self.grid.setSpan(row, 0, 1, len(cells))  # a title, which a spreadsheet lets run on
        for at in range(min(self._model.columnCount(), 100)):
            texts = [self._model.text(row, at) for row in range(top + 1, min(top + 40, len(sheet.rows)))]
            texts += [self._model.headerData(at, Qt.Orientation.Horizontal), self._model.text(top, at)]
            self.grid.setColumnWidth(at, min(max(map(metrics.horizontalAdvance, texts)) + 20, 220))

    def go_to(self, sheet_name: str, row: int, at: int | None = None) -> None:
        """`row` counts from 1."""
        self.tabs.setCurrentIndex(next((n for n, sheet in enumerate(self._sheets) if sheet.name == sheet_name), 0))
        index = self._model.index(row - 1, at or 0)
        self.grid.setCurrentIndex(index)
        if at is None:
            self.grid.selectRow(row - 1)
        self.grid.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)
