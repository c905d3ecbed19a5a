"""Outlook's .msg files, recast as ordinary mails. The numbers are those of Microsoft's MS-OXMSG and MS-OXPROPS."""

import io
import mimetypes
import re
from email.message import EmailMessage

import olefile

from hcr_desk.sheets.formats.delimited import decode
from hcr_desk.sheets.formats.rtf import html_within, unpacked
from hcr_desk.sheets.formats.size import require_depth
from hcr_desk.sheets.grid import text_of

_SUBJECT, _TEXT, _RTF, _HTML, _HEADERS = "0037", "1000", "1009", "1013", "007D"
_SENDERS = ("5D02", "5D01", "0065", "0C1F")
_DATA, _CONTENT_ID, _NAMES = "3701", "3712", ("3707", "3704", "3001")
_INNER_MAIL = "__substg1.0_3701000D"


def is_outlook_mail(content: bytes) -> bool:
    if "__properties_version1.0".encode("utf-16-le") not in content:
        return False
    with olefile.OleFileIO(io.BytesIO(content)) as file:  # a workbook may have a mail embedded in it
        return bool(file.exists("__properties_version1.0"))


def mail_of_msg(content: bytes) -> EmailMessage:
    with olefile.OleFileIO(io.BytesIO(content), raise_defects=olefile.DEFECT_INCORRECT) as file:
        return _mail(file, "", 0)


def _bytes(file: olefile.OleFileIO, folder: str, tag: str, kind: str = "0102") -> bytes:
    path = f"{folder}__substg1.0_{tag}{kind}"
    if not file.exists(path):
        return b""
    content: bytes = file.openstream(path).read()
    if len(content) != file.get_size(path):
        raise ValueError("cut short")
    return content


def _text(file: olefile.OleFileIO, folder: str, tag: str) -> str:
    wide = _bytes(file, folder, tag, "001F").decode("utf-16-le", errors="replace")
    return (wide or decode(_bytes(file, folder, tag, "001E") or _bytes(file, folder, tag))[0]).rstrip("\0")


def _mail(file: olefile.OleFileIO, folder: str, depth: int) -> EmailMessage:
    require_depth(depth)
    mail = EmailMessage()
    mail["Subject"] = text_of(_text(file, folder, _SUBJECT))
    senders = [_text(file, folder, tag) for tag in _SENDERS]
    senders += re.findall(r"(?im)^From:.*?([\w.+-]+@[\w.-]+)>?\s*$", _text(file, folder, _HEADERS))
    if sender := next((one for one in senders if re.fullmatch(r"[\w.+'-]+@[\w.-]+", one)), ""):
        mail["From"] = sender
    mail.set_content(_text(file, folder, _TEXT))
    packed = _bytes(file, folder, _RTF)
    if html := _text(file, folder, _HTML) or (html_within(unpacked(packed)) if packed else ""):
        mail.add_alternative(html, subtype="html")
    level = folder.count("/")
    inside = {path[level] for path in file.listdir(storages=True) if "/".join(path).startswith(folder)}
    for name in sorted(name for name in inside if name.startswith("__attach_")):
        _attach(mail, file, f"{folder}{name}/", depth)
    return mail


def _attach(mail: EmailMessage, file: olefile.OleFileIO, folder: str, depth: int) -> None:
    if file.exists(f"{folder}{_INNER_MAIL}/__properties_version1.0"):
        mail.add_attachment(_mail(file, f"{folder}{_INNER_MAIL}/", depth + 1))
        return
    name = next(filter(None, (text_of(_text(file, folder, tag)) for tag in _NAMES)), "?")
    is_in_text = _text(file, folder, _CONTENT_ID) and (mimetypes.guess_type(name)[0] or "").startswith("image/")
    if not is_in_text:
        mail.add_attachment(_bytes(file, folder, _DATA), "application", "octet-stream", filename=name)
