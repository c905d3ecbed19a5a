"""An imported file as it came, with the problems that were recorded."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from assessment_core.language import tr
from hcr_desk.desk.records import original
from hcr_desk.fishery.months import day_name
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.ui.kit.sheet_view import SheetView, unmarked
from hcr_desk.ui.kit.widgets import button, fit_to_screen, label, lay_out, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.problem_list import problem_list
from hcr_desk.ui.parts.session import Session


def show_original(
    parent: QWidget, session: Session, import_id: int, sheet_name: str = "", row_number: int | None = None
) -> None:
    entry, content, problems = original(session.store, import_id)
    sheets = run_work(parent, tr("Opening {file_name}", file_name=entry.file_name), lambda _: read_sheets(content))
    dialog, view, name = QDialog(parent), SheetView(), Path(entry.file_name)
    listed = problem_list(view)
    keep = button(tr("&Save a copy…"), lambda: session.save_document(dialog, name.stem, name.suffix, lambda: content))
    notes = [*entry.how.notes, *(tr("Mended: {mend}.", mend=mend) for mend in entry.how.mends)]
    notes += [tr("Typed in from: {source}.", source=entry.how.typed_from)] if entry.how.typed_from else []
    about = tr(
        "Import {number}, taken on {day}, {state}.", number=entry.id, day=day_name(entry.at), state=entry.state_words
    )
    lay_out(
        dialog,
        label(entry.file_name, "lead"),
        label(f"{about} {' '.join(notes)}", "muted"),
        (row((view, 3), (listed, 2)), 1),
        row(
            label(f"SHA-256 {entry.sha256}", "muted", wrap=False),
            None,
            keep,
            button(tr("Close"), dialog.reject),
        ),
    )
    view.show_sheets(sheets, unmarked, problems)
    listed.show_items(problems)
    listed.setVisible(bool(problems))
    dialog.setWindowTitle(tr("Original file"))
    fit_to_screen(dialog, 1100, 660)
    dialog.setModal(True)
    dialog.show()
    if row_number:
        view.go_to(sheet_name, row_number)
    dialog.exec()
    dialog.deleteLater()
