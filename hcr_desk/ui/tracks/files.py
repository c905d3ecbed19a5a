"""The position files on record."""

from PySide6.QtWidgets import QWidget

from assessment_core.language import tr
from hcr_desk.desk.tracks import checking
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.tracks import PositionImport
from hcr_desk.ui.kit.form_dialog import ask, lines_input
from hcr_desk.ui.kit.messages import inform
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import button, lay_out, row
from hcr_desk.ui.parts.session import Session


def _state(one: PositionImport) -> str:
    return tr("Withdrawn: {reason}", reason=one.withdrawn_for) if one.withdrawn_for else tr("import::counted")


class Files(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.table: Table[PositionImport] = Table(
            tr("Position files"),
            [
                Field(tr("Import"), lambda one: one.id, "d"),
                Field(tr("Taken"), lambda one: one.at),
                Field(tr("File"), lambda one: one.file.name),
                Field(tr("Positions"), lambda one: one.file.positions, ","),
                Field(tr("Vessels"), lambda one: one.file.vessels, ","),
                Field(tr("Left out"), lambda one: one.file.left_out or None, ",", lambda _: "caution"),
                Field(tr("State"), _state, stretch=True),
            ],
            empty=tr("No position file has been imported."),
        )
        buttons = button(tr("See its &warnings…"), self._show_remarks), button(tr("With&draw…"), self._withdraw)
        lay_out(self, (self.table, 1), row(*buttons, None), margins=(0, 10, 0, 0))

    def refresh(self) -> None:
        self.table.show_items(checking.position_imports(self._session.store)[::-1])
        self.table.selectRow(0)

    def _selected(self) -> PositionImport:
        if self.table.current is None:
            raise Refusal(tr("Select an import first."))
        return self.table.current

    def _show_remarks(self) -> None:
        inform(self, "\n".join(self._selected().file.remarks) or tr("It had no warnings."))

    def _withdraw(self) -> None:
        chosen = self._selected()
        ask(
            self,
            tr("Withdraw {file}", file=chosen.file.name),
            {"reason": lines_input(tr("&Reason"), lines=3)},
            lambda values: checking.withdraw_positions(self._session.store, chosen.id, values["reason"]),
            note=tr("Its positions stop counting. They stay in the record."),
            verb=tr("Withdraw"),
        )
        self._session.refresh(tr("The positions are withdrawn."))
