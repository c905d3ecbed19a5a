"""The question that a file waits for, with a button for each reading."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from hcr_desk.returns.model.options import Options
from hcr_desk.sheets.questions import Question
from hcr_desk.ui.kit.widgets import button, literal

_SHORT = 42  # characters; three such buttons fit across a laptop's screen
_LONGEST = 60  # characters on a button's line


class QuestionBox(QWidget):
    def __init__(self, say: Callable[[Options], None]) -> None:
        super().__init__()
        self._say = say
        self.buttons: list[QPushButton] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)

    def show_first(self, questions: Sequence[Question[Options]]) -> None:
        for old in self.buttons:
            old.hide()
            old.deleteLater()  # it may be the sender
        self.buttons = []
        choices = questions[0].choices if questions else ()
        across = 3 if all(len(choice.words) <= _SHORT for choice in choices) else 2
        for at, choice in enumerate(choices):
            lines = (
                line if len(line) <= _LONGEST else line[: _LONGEST - 1] + "…" for line in (choice.words, choice.outcome)
            )
            made = button(literal("\n".join(filter(None, lines))), partial(self._say, choice.says))
            self._grid.addWidget(made, *divmod(at, across))
            self.buttons.append(made)
        self.setVisible(bool(self.buttons))
