"""The trips and monthly totals behind a figure of the days account."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtWidgets import QDialog, QWidget

from assessment_core.language import tr
from hcr_desk.fishery.account import Line
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ui.kit.messages import guarded
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import button, fit_to_screen, label, lay_out, row
from hcr_desk.ui.parts.session import Session


@dataclass(frozen=True)
class Behind:
    """A figure, how it comes about, and the lines that make it up."""

    title: str
    explanation: str
    lines: Sequence[Line]


def _sum_of(lines: Sequence[Line]) -> str:
    return tr(
        "{rows}, {days} used",
        rows=counted(len(lines), "row"),
        days=counted(sum(line.used_days for line in lines), "day"),
    )


def show_lines(parent: QWidget, session: Session, behind: Behind) -> None:
    settings, dialog = session.view.settings, QDialog(parent)
    table: Table[Line] = Table(
        tr("Trips"),
        [
            Field(tr("Vessel"), lambda line: line.vessel or tr("(monthly total)")),
            Field(tr("Holder"), lambda line: line.holder.full_name if line.holder else tr("No holder")),
            Field(tr("Departure"), lambda line: line.use.trip and line.use.trip.departed),
            Field(
                tr("date::Return"), lambda line: line.use.trip.returned if line.use.trip else line.use.month.last_day
            ),
            Field(tr("Used"), lambda line: line.used_days, ""),
            Field(tr("Fleet over"), lambda line: line.over_days or None, "", lambda _: "danger"),
            Field(tr("Holder over"), lambda line: line.holder_over_days or None, "", lambda _: "danger"),
            Field(tr("In a closure"), lambda line: line.closure_days or None, "", lambda _: "danger"),
            Field(tr("Processor"), lambda line: settings.processor_name(line.use.processor_id), stretch=True),
        ],
        empty=tr("No trip or monthly total is behind this figure."),
    )

    def open_original() -> None:
        from hcr_desk.ui.parts.original_dialog import show_original  # it loads the file readers, which is slow

        if table.current is None:
            raise Refusal(tr("Select a row first."))
        use = table.current.use
        show_original(dialog, session, use.import_id, use.sheet, use.row)

    table.activated.connect(guarded(open_original))
    table.show_items(behind.lines)
    buttons = button(tr("See the &original file…"), open_original), button(tr("&Copy"), table.copy_selected_or_all)
    lay_out(
        dialog,
        label(behind.title, "lead"),
        label(behind.explanation),
        (table, 1),
        row((label(_sum_of(behind.lines), "heading"), 1), *buttons, button(tr("Close"), dialog.reject)),
    )
    dialog.setWindowTitle(tr("Trips behind the figure"))
    fit_to_screen(dialog, 1120, 620)
    dialog.exec()
    dialog.deleteLater()
