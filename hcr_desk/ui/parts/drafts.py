"""Writes mail drafts into a new folder beside the fishery file, and shows them."""

from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from assessment_core.language import tr
from hcr_desk.desk.outputs import file_name
from hcr_desk.fishery.names import counted
from hcr_desk.ui.kit.messages import inform, warn
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.session import Session

if TYPE_CHECKING:
    from hcr_desk.desk.papers.mailing import Mailing


def _new_folder(session: Session, title: str) -> Path:
    """Never one that holds earlier drafts, which may be out of date."""
    home, name = session.store.path.with_name(f"{session.store.path.name} mail"), f"{session.store.today} {title}"
    folders = (home / file_name(name, f" ({number})" if number > 1 else "") for number in count(1))
    return next(folder for folder in folders if not folder.exists())


def prepare_drafts(parent: QWidget, session: Session, make: Callable[[], "Mailing"]) -> None:
    made = run_work(parent, tr("Preparing the mail"), lambda _: make())
    folder = _new_folder(session, made.title)
    paths = made.save_in(folder)
    news = tr(
        "Nothing is sent yet. To send, open each draft. {drafts} in {folder}",
        drafts=counted(len(paths), "draft"),
        folder=folder,
    )
    session.said.emit(news)
    if made.warnings:
        warn(parent, "\n\n".join([*(f"⚠ {warning}" for warning in made.warnings), news]))
    is_shown = QDesktopServices.openUrl(QUrl.fromLocalFile(str(paths[0] if len(paths) == 1 else folder)))
    if not is_shown and not made.warnings:
        inform(parent, news)
