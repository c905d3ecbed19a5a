"""Saves documents under safe names, whole or not at all."""

import io
import os
import re
import zipfile
from contextlib import suppress
from pathlib import Path

from assessment_core.language import tr
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.files import is_database, replacing
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.sheets.formats.size import MOST_BYTES

SCAN_ENDINGS = {b"%PDF": ".pdf", b"\x89PNG": ".png", b"\xff\xd8\xff": ".jpg", b"II*\x00": ".tif", b"MM\x00*": ".tif"}
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def file_name(text: str, suffix: str) -> str:
    """A name that Windows accepts, and that cannot point outside its folder."""
    stem = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", text).strip(" .")[:100].rstrip(" .") or "unnamed"
    return f"{'_' if _DEVICES.match(stem) else ''}{stem}{suffix}"


def _require_replaceable(path: Path, store: Store | None) -> None:
    if is_database(path):
        raise Refusal(tr("{path} is a fishery file or another database. Choose another name.", path=path))
    if path.is_dir():
        raise Refusal(tr("{path} cannot be saved: it is a directory.", path=path))
    if store and path.is_file() and path.stat().st_size <= MOST_BYTES:
        with store.reading() as ledger:
            if ledger.has_source(sha256_of(path.read_bytes())):
                raise Refusal(tr("{path} is a file that was imported. Choose another name.", path=path))


def save(path: Path, content: bytes, store: Store | None = None) -> None:
    """It will not overwrite a database, or a file that `store` has imported."""
    with replacing(path) as temporary:
        _require_replaceable(path, store)
        temporary.write_bytes(content)


def save_named(path: Path, content: bytes, store: Store) -> list[str]:
    """Saves a PDF, a workbook or a zip file under a name that was typed. Gives a warning if its ending misleads."""
    save(path, content, store)
    if path.suffix.lower() == (ending := ending_of(content)):
        return []
    return [
        tr(
            "{file} holds a {ending} file, and may not open under that name. Rename it to end in {ending}.",
            file=path.name,
            ending=ending,
        )
    ]


def ending_of(content: bytes) -> str:
    """The file ending of a scan, a PDF, a workbook or a zip file."""
    if ending := next((ending for start, ending in SCAN_ENDINGS.items() if content.startswith(start)), ""):
        return ending
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return ".xlsx" if "xl/workbook.xml" in archive.namelist() else ".zip"


class _Rehearsed(Exception):
    """Ends a save before the file takes its place."""


def rehearse_saving(path: Path, size: int, store: Store) -> None:
    """Refuses as `save` would, and leaves nothing."""
    with suppress(_Rehearsed), replacing(path) as temporary:
        _require_replaceable(path, store)
        temporary.write_bytes(bytes(size))
        if os.name == "nt" and path.exists():
            path.open("ab").close()  # a PDF viewer locks its file
        raise _Rehearsed


def save_all(folder: Path, documents: dict[str, bytes], suffix: str = "") -> list[Path]:
    """With no `suffix`, each gets the one that its content calls for."""
    paths: dict[str, Path] = {}
    for title, content in documents.items():
        ending = suffix or ending_of(content)
        name = file_name(title, ending)
        if name.casefold() in paths:
            name = file_name(title, f" ({len(paths) + 1}){ending}")
        paths[name.casefold()] = folder / name
        save(folder / name, content)
    return list(paths.values())
