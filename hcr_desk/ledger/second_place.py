"""A second home for backups, such as a USB stick. It is noted beside the backups, so damage to the file keeps it."""

import os
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

import msgspec

from assessment_core.language import tr
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger import backups
from hcr_desk.ledger.files import replacing


@dataclass(frozen=True)
class SecondPlace:
    folder: str
    copied_at: datetime | None = None


def _note_of(fishery: Path) -> Path:
    return backups.folder_of(fishery) / "second place.json"


def second_place_of(fishery: Path) -> SecondPlace | None:
    try:
        return msgspec.json.decode(_note_of(fishery).read_bytes(), type=SecondPlace | None)
    except (OSError, msgspec.DecodeError):
        return None


def _note(fishery: Path, place: SecondPlace | None) -> None:
    with replacing(_note_of(fishery)) as temporary:
        temporary.write_bytes(msgspec.json.encode(place))


def choose(fishery: Path, folder: Path, now: datetime) -> Path:
    """Makes the first copy too, which proves the place."""
    if folder.resolve() == fishery.resolve().parent:
        raise Refusal(tr("That is the fishery file's own folder. Choose one on another disk, or a synced one."))
    return copy(fishery, SecondPlace(str(folder.absolute())), now, "manual")


def forget(fishery: Path) -> None:
    _note(fishery, None)


def copy(fishery: Path, place: SecondPlace, now: datetime, cause: str) -> Path:
    # Making the folder would put the copy on this disk, where an unplugged stick should be.
    if not os.path.isdir(place.folder):  # noqa: PTH112 - unlike Path.is_dir, this never raises
        raise Refusal(tr("{folder} cannot be reached. Plug it in, and back up again.", folder=place.folder))
    path = backups.back_up(fishery, now, cause, Path(place.folder))
    _note(fishery, replace(place, copied_at=now))
    return path


def copies_of(fishery: Path) -> list[backups.Backup]:
    place = second_place_of(fishery)
    try:
        return backups.backups_of(Path(place.folder, fishery.name)) if place else []
    except OSError:
        return []
