"""What is remembered about each processor's files."""

from PySide6.QtWidgets import QWidget

from assessment_core.language import Later, tr
from hcr_desk.desk.intake import accepting
from hcr_desk.fishery.register import whole_fleet
from hcr_desk.returns.layout_file import layout_sentences, layout_text
from hcr_desk.ui.kit.messages import confirm
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Choice, button, caption, label, lay_out, row
from hcr_desk.ui.parts.session import Session


class Layouts(QWidget):
    title = Later("Layouts")

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.processor = Choice(chosen=self._show)
        self.table: Table[str] = Table(
            tr("Layout"),
            [Field(tr("Remembered"), str, stretch=True)],
            wrap=True,
            empty=tr("Its files have needed no answer."),
        )
        self._buttons = (button(tr("&Save as a file…"), self._save), button(tr("For&get…"), self._forget))
        lay_out(
            self,
            label(
                tr("Your answers about a processor's file are remembered, so that next month it asks nothing."), "muted"
            ),
            row(caption(tr("&Processor"), self.processor), self.processor, None),
            (self.table, 1),
            row(*self._buttons, None),
            margins=(0, 10, 0, 0),
        )

    def refresh(self) -> None:
        names = [processor.name for processor in self._session.view.settings.processors]
        self.processor.offer([*((name, name) for name in names), (whole_fleet(), None)])
        self._show()

    def _show(self) -> None:
        self._habits = accepting.layout_of(self._session.store, self.processor.value)
        self.table.show_items(layout_sentences(self._habits))
        for one in self._buttons:
            one.setEnabled(bool(self.table.items))

    def _save(self) -> None:
        text = layout_text(self._habits)
        title = tr("Layout of {name}", name=self.processor.currentText())
        self._session.save_document(self, title, ".toml", text.encode)

    def _forget(self) -> None:
        name = self.processor.currentText()
        confirm(
            self,
            tr("Forget the layout of {name}? Its next file asks again. What is on file stays as it is.", name=name),
            tr("Forget"),
        )
        accepting.forget_layout(self._session.store, self.processor.value)
        self._session.refresh(tr("The layout of {name} is forgotten.", name=name))
