"""Zip folders and mails: files that hold other files."""

import codecs
import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass

from assessment_core.language import tr
from hcr_desk.sheets.formats.endings import COMPOUND
from hcr_desk.sheets.formats.size import MOST_BYTES, MOST_FILES, MOST_HELD_BYTES, require_depth
from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.problems import Code, Unreadable

_OFFICE_PARTS = {"[content_types].xml", "_rels/.rels", "mimetype", "xl/workbook.xml", "xl/workbook.bin"}
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.DS_Store$|Thumbs\.db$|desktop\.ini$|~\$|\.~lock\.)", re.IGNORECASE)
_HEADERS = re.compile(rb"(?:From |[!-9;-~]+:).*?\n\r?\n", re.DOTALL)


@dataclass(frozen=True)
class Held:
    name: str
    content: bytes
    sender: str = ""  # of the nearest mail around it; empty if unclear
    is_mail: bool = False  # it stands for the mail's own text


def is_zip_folder(content: bytes) -> bool:
    """Workbooks and Word files are zips too."""
    if not content.startswith(b"PK"):
        return False
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return _OFFICE_PARTS.isdisjoint(name.replace("\\", "/").lstrip("/").lower() for name in archive.namelist())
    except Exception:  # reading it says that it is damaged
        return False


def is_mail(content: bytes) -> bool:
    if content.startswith(COMPOUND):
        from hcr_desk.sheets.formats.outlook import is_outlook_mail

        return is_outlook_mail(content)
    found = _HEADERS.match(content[:200_000].removeprefix(codecs.BOM_UTF8).lstrip())
    head = found[0].lower() if found else b""
    has_address = re.search(rb"(?m)^(from|to):.*(\n[ \t].*)*@|^(received|message-id):", head)
    if not re.search(rb"(?m)^(mime-version|content-type):", head):  # a text file may start with 'From:' too
        return bool(has_address and re.search(rb"(?m)^subject:", head)) and not re.search(rb"[,;\t]{2}", head)
    # A web archive is built like a mail, but is from nobody.
    return bool(has_address or not re.search(rb"multipart/related|content-location:|text/html", head))


def files_in(name: str, content: bytes) -> list[Held]:
    """All that is no container, however deep it lies, and each mail itself after its attachments."""
    files, size = [], 0
    for one in _opened(Held(name, content), 0):
        files.append(one)
        size += 0 if one.is_mail else len(one.content)
        if len(files) > MOST_FILES or size > MOST_HELD_BYTES:
            raise _too_much()
    return files


def _too_much() -> Unreadable:
    message = tr(
        "It holds more than {count} files, more than {total} MB, or a file of more than {size} MB. "
        "Save the returns from it, and import those.",
        count=MOST_FILES,
        total=MOST_HELD_BYTES // 10**6,
        size=MOST_BYTES // 10**6,
    )
    return Unreadable(Code.TOO_LARGE, message)


def _opened(held: Held, depth: int) -> Iterator[Held]:
    if is_zip_folder(held.content):
        require_depth(depth)
        for name, content in _unzipped(held.content):
            yield from _opened(Held(name, content, held.sender), depth + 1)
    elif is_mail(held.content):
        from hcr_desk.sheets.formats.mail import attached_to, mail_in, sender_of

        require_depth(depth)
        mail = mail_in(held.content)
        for name, content in attached_to(mail):
            yield from _opened(Held(name, content, sender_of(mail)), depth + 1)
        yield Held(held.name, held.content, sender_of(mail), is_mail=True)
    else:
        yield held


def _unzipped(content: bytes) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [one for one in archive.infolist() if not one.is_dir() and not _CLUTTER.search(one.filename)]
        if len(members) > MOST_FILES or any(one.file_size > MOST_BYTES for one in members):
            raise _too_much()
        if any(one.flag_bits & 1 for one in members):
            message = tr("The zip folder is protected by a password. Unpack it, and import what it holds.")
            raise Unreadable(Code.PASSWORD, message)
        paths = [text_of(one.filename).replace("\\", "/").split("/") for one in members]
        for member, path in zip(members, paths, strict=True):
            is_unique = sum(other[-1] == path[-1] for other in paths) == 1
            try:
                with archive.open(member) as file:
                    yield path[-1] if is_unique else " - ".join(path), file.read(MOST_BYTES)
            except NotImplementedError as error:
                message = tr("The zip folder is packed in an unusual way. Unpack it, and import what it holds.")
                raise Unreadable(Code.NOT_A_SPREADSHEET, message) from error
