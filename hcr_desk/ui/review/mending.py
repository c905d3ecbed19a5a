"""Mending a cell, and the list of a file's mends."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from assessment_core.language import tr
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.returns.mends import Mend, typed_value
from hcr_desk.sheets.grid import Sheet, Spot, cell_name, quoted, text_of
from hcr_desk.sheets.problems import Unreadable
from hcr_desk.ui.kit.form_dialog import ask, text_input
from hcr_desk.ui.kit.table import Field, Table


def ask_for_mend(parent: QWidget, sheet: Sheet, spot: Spot, keep: Callable[[Mend], None]) -> None:
    def take(values: dict[str, str]) -> None:
        if not values["reason"]:
            raise Refusal(tr("Give a reason. It goes into the audit trail and onto the processor's statement."))
        try:
            typed_value(values["becomes"])
        except Unreadable as fault:
            raise Refusal(fault.message) from fault
        keep(Mend(sheet=sheet.name, cell=cell_name(*spot), becomes=values["becomes"], reason=values["reason"]))

    was = text_of(sheet.cell(*spot))
    if was:
        note = tr("The cell holds {value}. The processor's file is kept as it came.", value=quoted(was))
    else:
        note = tr("The cell is empty. The processor's file is kept as it came.")
    inputs = {"becomes": text_input(tr("It &becomes"), was), "reason": text_input(tr("&Reason"))}
    ask(parent, tr("Mend cell {cell}", cell=cell_name(*spot)), inputs, take, note=note, verb=tr("Mend"))


def mend_list() -> Table[Mend]:
    return Table(
        tr("Mends"),
        [
            Field(tr("Cell"), lambda mend: f"{mend.sheet} {mend.cell}".strip()),
            Field(tr("Was"), lambda mend: mend.was),
            Field(tr("Becomes"), lambda mend: mend.becomes),
            Field(tr("Reason"), lambda mend: mend.reason, stretch=True),
        ],
        wrap=True,
    )
