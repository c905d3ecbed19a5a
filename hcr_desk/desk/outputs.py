"""Saves documents under safe names, whole or not at all."""

import re
from pathlib import Path

from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.files import is_database, replacing

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def file_name(text: str, suffix: str) -> str:
    """A name that Windows accepts, and that cannot point outside its folder."""
    stem = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", text).strip(" .")[:100].rstrip(" .") or "unnamed"
    return f"{'_' if _DEVICES.match(stem) else ''}{stem}{suffix}"


def save(path: Path, content: bytes) -> None:
    with replacing(path) as temporary:
        if is_database(path):
            raise Refusal(f"{path} is a fishery file or another database. Choose another name.")
        temporary.write_bytes(content)


def save_all(folder: Path, documents: dict[str, bytes], suffix: str) -> list[Path]:
    paths: dict[str, Path] = {}
    for title, content in documents.items():
        name = file_name(title, suffix)
        if name.casefold() in paths:
            name = file_name(title, f" ({len(paths) + 1}){suffix}")
        paths[name.casefold()] = folder / name
        save(folder / name, content)
    return list(paths.values())
