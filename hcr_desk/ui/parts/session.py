"""The open fishery, shared by the pages."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from assessment_core.language import tr
from hcr_desk.desk.agenda.news import news_since
from hcr_desk.desk.outputs import ending_of, file_name, save, save_all
from hcr_desk.desk.overview import overview_of, revision_of
from hcr_desk.ledger.store import Store
from hcr_desk.sheets.formats.endings import CONTAINER_ENDINGS, DOCUMENT_ENDINGS, ENDINGS
from hcr_desk.ui.kit.messages import Cancelled, confirm
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.open_marker import OpenMarker
from hcr_desk.ui.parts.preferences import Preferences

_ENDINGS = " ".join(f"*{ending}" for ending in (*ENDINGS, *DOCUMENT_ENDINGS, *CONTAINER_ENDINGS))


def returns_filter(more: str = "") -> str:
    return f"{tr('Spreadsheets')} ({f'{_ENDINGS} {more}'.strip()});;{tr('All files')} (*)"


def fisheries_filter() -> str:
    return f"{tr('Fishery files')} (*.hcr);;{tr('All files')} (*)"


class Session(QObject):
    changed = Signal()
    said = Signal(str)
    wants_import = Signal()
    wants_positions = Signal()
    wants_mend = Signal(int)  # an import
    wants_notice = Signal(object)  # a Month
    wants_limit = Signal(object)
    wants_days = Signal(object)
    wants_cases = Signal(object)
    wants_trips = Signal(object)

    def __init__(self, store: Store, preferences: Preferences) -> None:
        super().__init__()
        self.store, self.preferences = store, preferences
        self.view = overview_of(store)
        self.marker = OpenMarker(store.path)
        last = preferences.last_visit(store.path)
        self.news = news_since(store, self.view, *last) if last else ""
        self._note_visit()

    def _note_visit(self) -> None:
        self.preferences.note_visit(self.store.path, self.view.revision, self.view.standing.today)

    @property
    def sharing(self) -> list[str]:
        if where := self.marker.other_window():
            return [tr("This file is also open in another window, on {where}. Work in one at a time.", where=where)]
        return []

    def refresh(self, news: str = "") -> None:
        self.view = overview_of(self.store)
        self._note_visit()
        self.changed.emit()
        if news:
            self.said.emit(news)

    def catch_up(self) -> None:
        """Another program may have written to the file, or midnight may have passed."""
        if revision_of(self.store) != self.view.revision or self.store.today != self.view.standing.today:
            self.refresh()

    def choose_returns(self, parent: QWidget, title: str = "", more_endings: str = "") -> list[Path]:
        title = title or tr("Choose the returns")
        names, _ = QFileDialog.getOpenFileNames(
            parent, title, str(self.preferences.folder), returns_filter(more_endings)
        )
        if not names:
            raise Cancelled
        self.preferences.set("folder", Path(names[0]).parent)
        return [Path(name) for name in names]

    def save_document(self, parent: QWidget, title: str, suffix: str, make: Callable[[], bytes]) -> None:
        path = choose_new_file(parent, self.preferences, title, suffix)
        save(path, run_work(parent, tr("Writing {file}", file=path.name), lambda _: make()), self.store)
        self.said.emit(tr("Saved {path}", path=path))

    def save_documents(self, parent: QWidget, suffix: str, make: Callable[[], dict[str, bytes]]) -> None:
        documents = run_work(parent, tr("Writing the files"), lambda _: make())
        name = QFileDialog.getExistingDirectory(parent, tr("Choose a folder"), str(self.preferences.folder))
        if not name:
            raise Cancelled
        names = (file_name(title, suffix or ending_of(content)) for title, content in documents.items())
        if taken := [one for one in names if Path(name, one).exists()]:
            confirm(parent, "\n".join([tr("These files are already in that folder:"), *taken]), tr("Replace them"))
        self.preferences.set("folder", name)
        saved = save_all(Path(name), documents, suffix)
        self.said.emit(tr("Saved {count} files in {folder}", count=len(saved), folder=name))


def choose_new_file(parent: QWidget, preferences: Preferences, title: str, suffix: str) -> Path:
    suggested = preferences.folder / file_name(title, suffix)
    name, _ = QFileDialog.getSaveFileName(parent, tr("Save as"), str(suggested), f"*{suffix}")
    if not name:
        raise Cancelled
    path = Path(name if name.lower().endswith(suffix.lower()) else name + suffix)
    if path != Path(name) and path.exists():
        confirm(parent, tr("{file} already exists.", file=path.name), tr("Replace it"))
    preferences.set("folder", path.parent)
    return path
