"""Opens what the officer dropped: a return, a mail or zip folder that holds returns, or vessel positions."""

import re
import zipfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath

from assessment_core.language import tr
from hcr_desk.desk.bulk import collector_paused
from hcr_desk.desk.uploads import Upload, cautions_on, unsaved_changes
from hcr_desk.fishery.names import listed
from hcr_desk.sheets.formats.containers import Held, files_in, is_mail, is_zip_folder
from hcr_desk.sheets.formats.detect import damage_named, file_bytes, read_sheets, text_table_of
from hcr_desk.sheets.formats.documents import TYPE_IN
from hcr_desk.sheets.formats.endings import COMPOUND, CONTAINER_ENDINGS, DOCUMENT_ENDINGS, ENDINGS
from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.vms.columns import HEAD_BYTES, begins_with_positions, holds_positions, is_plain_text

_WORDS_BYTES = 50_000
# These may be a read-me or a mail's footer, so one that holds no table is only named.
_PROSE_ENDINGS = (".txt", ".htm", ".html", ".xml")


def is_position_file(path: Path) -> bool:
    """Only the start of a file is looked at. One that cannot be opened is left to the returns' reader to explain."""
    try:
        with path.open("rb") as file:
            head = file.read(HEAD_BYTES)
        if path.suffix.lower() in (*CONTAINER_ENDINGS, *DOCUMENT_ENDINGS):
            return False
        if is_plain_text(head):
            return begins_with_positions(head)
        return _may_name_a_latitude(path) and holds_positions(read_sheets(file_bytes(path)))
    except (OSError, Unreadable):
        return False


def _may_name_a_latitude(path: Path) -> bool:
    """Spares a large return from being read twice."""
    with suppress(Exception), zipfile.ZipFile(path) as archive:  # damage can make it fail in any way
        starts = []
        for name in archive.namelist()[:100]:
            with archive.open(name) as part:
                starts.append(part.read(_WORDS_BYTES))
        return any(re.search(rb"(?i)>[^<]*(lat|breedte)|l\0a\0t\0|b\0r\0e\0e\0d\0", start) for start in starts)
    return True


def uploads_at(path: Path) -> list[Upload]:
    """At least one. What cannot be read comes as an upload with a problem and no sheets."""
    name = text_of(path.name)
    try:
        content = file_bytes(path)
        with damage_named():
            files = files_in(name, content) if is_zip_folder(content) or is_mail(content) else None
        if files is not None:
            return _among(files, is_in_mail=is_mail(content))
    except Unreadable as fault:
        return [Upload(name, problems=[Problem(fault.code, fault.message)])]
    upload = _upload(Held(name, content))
    return [_warned(upload, unsaved_changes(path)) if upload.sheets else upload]


def sole_return(uploads: list[Upload]) -> Upload | None:
    """For a command, which takes one file. None if there are several; tables that came beside one are named."""
    first, *others = uploads
    if not all(other.is_extra for other in others):
        return None
    message = tr(
        "There is also a table in {files}, which is not imported. To import it, drop the file on the window.",
        files=listed(other.name for other in others),
    )
    return _warned(first, [Problem(Code.ASSUMED, message)] if others else [])


def _warned(upload: Upload, warnings: list[Problem]) -> Upload:
    return replace(upload, problems=[*upload.problems, *warnings])


def _ending(name: str) -> str:
    return PurePath(name).suffix.lower()


def _among(files: list[Held], *, is_in_mail: bool) -> list[Upload]:
    """Each file is either offered or named. Spreadsheets come first."""
    spreadsheets: list[Upload] = []
    documents: list[Upload] = []
    unread: list[Upload] = []
    for held in files:
        upload, ending = _upload(held) if _may_hold_a_table(held) else Upload(held.name), _ending(held.name)
        if held.is_mail:
            documents += [upload] if upload.sheets or upload.problems else []
        elif upload.sheets:
            (documents if ending in DOCUMENT_ENDINGS else spreadsheets).append(upload)
        elif ending in ENDINGS and ending not in _PROSE_ENDINGS:
            spreadsheets.append(upload)
        else:
            unread.append(upload)
    uploads = [*spreadsheets, *(replace(one, is_extra=bool(spreadsheets)) for one in documents)]
    if not uploads:
        raise Unreadable(Code.NO_DATA, _why_nothing(unread, is_in_mail=is_in_mail))
    names = listed(one.name for one in unread)
    message = (
        tr("The mail also holds {files}. That is not read, so look at it yourself.", files=names)
        if is_in_mail
        else tr("The zip folder also holds {files}. That is not read, so look at it yourself.", files=names)
    )
    return [_warned(upload, [Problem(Code.ASSUMED, message)] if unread else []) for upload in uploads]


def _may_hold_a_table(held: Held) -> bool:
    return held.is_mail or _ending(held.name) in ENDINGS or held.content.startswith((b"PK", b"%PDF", COMPOUND))


def _why_nothing(unread: list[Upload], *, is_in_mail: bool) -> str:
    names = listed(one.name for one in unread)
    if not unread:
        held = tr("This mail has no attachment, and no table in its text.") if is_in_mail else tr("The file is empty.")
    elif is_in_mail:
        held = tr("This mail holds no spreadsheet, only {files}.", files=names)
    else:
        held = tr("This zip folder holds no spreadsheet, only {files}.", files=names)
    if len(unread) == 1 and unread[0].problems:
        return f"{held} {unread[0].problems[0].message}"
    return f"{held} {tr('A scan or photo cannot be read.')} {tr(TYPE_IN)}"


@collector_paused()
def _upload(held: Held) -> Upload:
    try:
        sheets = text_table_of(held.content) if held.is_mail else read_sheets(held.content)
    except Unreadable as fault:
        return Upload(held.name, problems=[Problem(fault.code, fault.message)], sender=held.sender)
    return Upload(held.name, held.content, sheets, cautions_on(sheets), held.sender)
