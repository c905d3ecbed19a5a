"""Small building blocks. Labels are plain text, so a name is never taken for markup."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from hcr_desk.ui.kit.messages import guarded

TONES = {"normal": "good", "reduced": "caution", "closed": "danger"}


W = TypeVar("W", bound=QWidget)
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None  # a pair gives a stretch; None is a spring


def named(widget: W, *, style: str = "", spoken: str = "") -> W:
    """Gives a widget the name that the style sheet knows it by, or the one that a screen reader says."""
    widget.setObjectName(style)
    widget.setAccessibleName(spoken)
    return widget


def label(text: str = "", kind: str = "", *, wrap: bool = True) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    made.setProperty("kind", kind)
    return made


def caption(text: str, buddy: QWidget) -> QLabel:
    """A field's name. `text` is ours, and its & marks the access key."""
    made = label(text, "muted", wrap=False)
    made.setBuddy(buddy)
    buddy.setAccessibleName(text.replace("&", ""))
    return made


def literal(text: str) -> str:
    """For a button, tab or menu, where & would mark an access key."""
    return text.replace("&", "&&")


def button(text: str, action: Callable[[], object], *, primary: bool = False) -> QPushButton:
    made = QPushButton(text)
    made.setProperty("primary", primary)
    made.setAutoDefault(True)  # so that Enter presses the focused button
    made.clicked.connect(guarded(action))
    return made


def _filled(layout: QBoxLayout, items: Iterable[Item], spacing: int) -> QBoxLayout:
    layout.setSpacing(spacing)
    layout.setContentsMargins(0, 0, 0, 0)
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        else:
            layout.addWidget(part, stretch)
    return layout


def row(*items: Item, spacing: int = 8) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, spacing)


def column(*items: Item, spacing: int = 8) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, spacing)


def lay_out(
    widget: QWidget, *items: Item, margins: tuple[int, int, int, int] = (20, 14, 20, 12), spacing: int = 10
) -> None:
    layout = column(*items, spacing=spacing)
    layout.setContentsMargins(*margins)
    widget.setLayout(layout)


def panel(*items: Item) -> QWidget:
    made = QWidget()
    lay_out(made, *items, margins=(0, 10, 0, 0), spacing=8)
    return made


def scrolling(*widgets: QWidget, spoken: str, least_height: int = 0) -> QScrollArea:
    """For long text that changes, which a fixed place would cut off."""
    area, inner = named(QScrollArea(widgetResizable=True), spoken=spoken), QWidget()
    lay_out(inner, *widgets, None, margins=(0, 0, 0, 0))
    area.setWidget(inner)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setMinimumHeight(least_height)
    return area


def card(title: str | Item, *items: Item) -> QFrame:
    made = named(QFrame(), style="card")
    top = label(title, "heading") if isinstance(title, str) else title
    lay_out(made, top, *items, margins=(14, 10, 14, 10), spacing=6)
    return made


def fit_to_screen(window: QWidget, width: int, height: int) -> None:
    room = window.screen().availableGeometry()
    window.resize(min(width, room.width() - 20), min(height, room.height() - 60))


def restyle(widget: QWidget, *, tone: str) -> None:
    widget.setProperty("tone", tone)
    widget.style().unpolish(widget)
    widget.style().polish(widget)


class Banner(QFrame):
    def __init__(self, kind: str = "", *beside: QWidget) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.words = label(kind=kind)
        lay_out(self, row((self.words, 1), *beside), margins=(16, 9, 12, 9))

    def say(self, text: str, tone: str = "accent") -> None:
        """An empty text hides the banner."""
        self.words.setText(text)
        restyle(self, tone=TONES.get(tone, tone))
        self.setHidden(not text)


class Choice(QComboBox):
    """A drop-down of Python values, which Qt would otherwise convert."""

    def __init__(self, options: Iterable[tuple[str, Any]] = (), chosen: Callable[[], object] | None = None) -> None:
        super().__init__()
        self._values: list[Any] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.offer(options)
        if chosen:
            self.activated.connect(guarded(chosen))

    def offer(self, options: Iterable[tuple[str, Any]]) -> None:
        """Keeps the present value if it is still on offer."""
        before, pairs = self._values[self.currentIndex() :][:1], list(options)
        self._values = [value for _, value in pairs]
        self.clear()
        self.addItems([text for text, _ in pairs])
        for value in before:
            self.choose(value)

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()] if self._values else None

    def choose(self, value: Any) -> None:
        if value in self._values:
            self.setCurrentIndex(self._values.index(value))

    def wheelEvent(self, event: Any) -> None:
        event.ignore()  # scrolling past a drop-down must not change an answer
