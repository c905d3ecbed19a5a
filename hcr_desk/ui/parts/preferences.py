"""What the window remembers on this computer. None of it is fishery data."""

import hashlib
from datetime import date
from pathlib import Path

from platformdirs import user_config_path, user_documents_path
from PySide6.QtCore import QSettings


class Preferences:
    def __init__(self, path: Path | None = None) -> None:
        path = path or user_config_path("HCR Desk", appauthor=False) / "window.ini"
        self._stored = QSettings(str(path), QSettings.Format.IniFormat)

    def get(self, key: str) -> str:
        return str(self._stored.value(key, ""))

    def set(self, key: str, value: object) -> None:
        self._stored.setValue(key, str(value))
        self._stored.sync()

    @property
    def last_fishery(self) -> Path | None:
        return Path(self.get("fishery")) if self.get("fishery") else None

    @property
    def folder(self) -> Path:
        """Where file dialogs open."""
        return Path(self.get("folder")) if self.get("folder") else user_documents_path()

    def last_visit(self, fishery: Path) -> tuple[int, date] | None:
        """The newest event that was seen then, and the day."""
        revision, _, day = self.get(_visit_key(fishery)).partition(" ")
        try:
            return int(revision), date.fromisoformat(day)
        except ValueError:
            return None

    def note_visit(self, fishery: Path, revision: int, day: date) -> None:
        self.set(_visit_key(fishery), f"{revision} {day}")


def _visit_key(fishery: Path) -> str:
    return f"visits/{hashlib.sha256(bytes(fishery)).hexdigest()[:16]}"
