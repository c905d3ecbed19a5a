"""A report in a dialog, to read, print or save."""

from PySide6.QtWidgets import QDialog, QWidget

from assessment_core.language import tr
from hcr_desk.ui.kit.pdf_view import PdfView
from hcr_desk.ui.kit.widgets import button, fit_to_screen, lay_out, row
from hcr_desk.ui.parts.session import Session


def preview(parent: QWidget, session: Session, title: str, pdf: bytes, *, issue: str = "") -> bool:
    """With `issue`, it is a draft and has a button of those words. Gives whether that was pressed."""
    dialog, view = QDialog(parent), PdfView()
    dialog.setWindowTitle(title)
    view.show_pdf(pdf)
    keep = button(tr("&Save as PDF…"), lambda: session.save_document(dialog, title, ".pdf", lambda: pdf))
    actions = (
        [button(issue, dialog.accept, primary=True)]
        if issue
        else [button(tr("&Print…"), view.print_out, primary=True), keep]
    )
    lay_out(dialog, (view, 1), row(None, *actions, button(tr("Close"), dialog.reject)))
    fit_to_screen(dialog, 880, 1000)
    is_accepted = bool(dialog.exec())
    dialog.deleteLater()
    return is_accepted
