"""Takes the attached files out of a saved mail."""

import email
from collections.abc import Iterator
from dataclasses import dataclass
from email.message import Message
from email.policy import default
from email.utils import getaddresses

from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.problems import Code, Unreadable

_SIGNATURES = ("application/pkcs7-signature", "application/x-pkcs7-signature", "application/pgp-signature")


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes
    sender: str  # of the mail that it was attached to, which may itself be an attachment; empty if unclear


def attachments_in(content: bytes) -> list[Attachment]:
    """All but signatures, and the pictures within the message's own text."""
    try:
        mail = email.message_from_bytes(content, policy=default)
        is_cut = any(_is_cut(part) for part in mail.walk())
        found = list(_attached(mail, ""))
    except Exception as error:  # the parser fails in many ways on a malformed header
        raise Unreadable(Code.DAMAGED, "This mail cannot be read. Save its attachments, and import those.") from error
    if not any(name in mail for name in ("From", "To", "Subject", "MIME-Version")):
        raise Unreadable(Code.NOT_A_SPREADSHEET, "This is not a saved mail. Save it again as an .eml file.")
    # Decoding notes its own faults, so look once more. Half a CSV file would read as a whole one.
    if is_cut or any(_is_cut(part) for part in mail.walk()):
        raise Unreadable(Code.DAMAGED, "This mail is damaged or was cut short. Save it again.")
    return found


def _is_cut(part: Message) -> bool:
    return any("Boundary" in type(fault).__name__ or "Base64" in type(fault).__name__ for fault in part.defects)


def _sender(mail: Message) -> str:
    addresses = [address for _, address in getaddresses([str(line) for line in mail.get_all("From", [])]) if address]
    return addresses[0] if len(addresses) == 1 else ""


def _attached(part: Message, sender: str, *, is_mail: bool = True) -> Iterator[Attachment]:
    sender = _sender(part) if is_mail else sender
    inner = part.get_payload()
    if isinstance(inner, list):
        for one in inner:
            assert isinstance(one, Message)
            yield from _attached(one, sender, is_mail=part.get_content_type() == "message/rfc822")
        return
    is_sent_along = part.get_content_disposition() == "attachment"
    is_decoration = part.get_content_maintype() == "image" and (not is_sent_along or "Content-ID" in part)
    if (part.get_filename() or is_sent_along) and not is_decoration and part.get_content_type() not in _SIGNATURES:
        name = text_of(part.get_filename() or "?").replace("\\", "/").rpartition("/")[2]
        decoded = part.get_payload(decode=True)
        yield Attachment(name, decoded if isinstance(decoded, bytes) else b"", sender)
