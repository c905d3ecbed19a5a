"""What is remembered about each processor's files."""

from PySide6.QtWidgets import QWidget

from hcr_desk.desk import intake
from hcr_desk.fishery.register import WHOLE_FLEET
from hcr_desk.returns.layout_file import layout_sentences, layout_text
from hcr_desk.ui.kit.messages import confirm
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Choice, button, caption, label, lay_out, row
from hcr_desk.ui.session import Session


class Layouts(QWidget):
    title = "Layouts"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.processor = Choice(chosen=self._show)
        self.table: Table[str] = Table(
            "Layout", [Field("Remembered", str, stretch=True)], wrap=True, empty="Its files have needed no answer."
        )
        self._buttons = (button("&Save as a file…", self._save), button("For&get…", self._forget))
        lay_out(
            self,
            label("Your answers about a processor's file are remembered, so that next month it asks nothing.", "muted"),
            row(caption("&Processor", self.processor), self.processor, None),
            (self.table, 1),
            row(*self._buttons, None),
            margins=(0, 10, 0, 0),
        )

    def refresh(self) -> None:
        names = [processor.name for processor in self._session.view.settings.processors]
        self.processor.offer([*((name, name) for name in names), (WHOLE_FLEET, None)])
        self._show()

    def _show(self) -> None:
        self._habits = intake.layout_of(self._session.store, self.processor.value)
        self.table.show_items(layout_sentences(self._habits))
        for one in self._buttons:
            one.setEnabled(bool(self.table.items))

    def _save(self) -> None:
        text = layout_text(self._habits)
        self._session.save_document(self, f"Layout of {self.processor.currentText()}", ".toml", text.encode)

    def _forget(self) -> None:
        name = self.processor.currentText()
        confirm(
            self, f"Forget the layout of {name}? Its next file asks again. What is on file stays as it is.", "Forget"
        )
        intake.forget_layout(self._session.store, self.processor.value)
        self._session.refresh(f"The layout of {name} is forgotten.")
