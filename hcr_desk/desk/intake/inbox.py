"""Opens what the officer dropped: a return, a saved mail with returns attached, or vessel positions."""

import re
import zipfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath

from assessment_core.language import tr
from hcr_desk.desk.bulk import collector_paused
from hcr_desk.desk.uploads import Upload, load
from hcr_desk.fishery.names import listed
from hcr_desk.sheets.formats.detect import file_bytes, read_sheets
from hcr_desk.sheets.formats.endings import ENDINGS
from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.saved_mail import Attachment, attachments_in
from hcr_desk.vms.columns import HEAD_BYTES, begins_with_positions, holds_positions, is_plain_text

_WORDS_BYTES = 50_000


def is_position_file(path: Path) -> bool:
    """Only the start of a file is looked at. One that cannot be opened is left to the returns' reader to explain."""
    try:
        with path.open("rb") as file:
            head = file.read(HEAD_BYTES)
        if path.suffix.lower() in (".eml", ".msg"):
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
    try:
        if path.suffix.lower() == ".msg":
            advice = tr("Outlook's .msg files are not read. Save the attachments from the mail, and import those.")
            raise Unreadable(Code.NOT_A_SPREADSHEET, advice)
        return _in_mail(file_bytes(path)) if path.suffix.lower() == ".eml" else [load(path)]
    except Unreadable as fault:
        return [Upload(text_of(path.name), problems=[Problem(fault.code, fault.message)])]


def _in_mail(content: bytes) -> list[Upload]:
    attached = attachments_in(content)
    returns = [one for one in attached if PurePath(one.name).suffix.lower() in ENDINGS]
    others = listed(one.name for one in attached if one not in returns)
    if not returns:
        held = (
            tr("This mail holds no spreadsheet, only {files}.", files=others)
            if others
            else tr("This mail has no attachment.")
        )
        advice = tr("Figures in its text can be typed in, from the Returns menu.")
        raise Unreadable(Code.NO_DATA, f"{held} {advice}")
    message = tr("The mail also holds {files}. That is not read, so look at it yourself.", files=others)
    unread = Problem(Code.ASSUMED, message)
    uploads = [_upload(one) for one in returns]
    return [replace(upload, problems=[*upload.problems, unread]) if others else upload for upload in uploads]


@collector_paused()
def _upload(attachment: Attachment) -> Upload:
    try:
        return Upload(attachment.name, attachment.content, read_sheets(attachment.content), sender=attachment.sender)
    except Unreadable as fault:
        return Upload(attachment.name, problems=[Problem(fault.code, fault.message)], sender=attachment.sender)
