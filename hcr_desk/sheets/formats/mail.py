"""A saved mail: its sender, and what is attached to it."""

import codecs
import email
from collections.abc import Iterator
from email.message import EmailMessage, Message
from email.policy import default
from email.utils import getaddresses

from assessment_core.language import tr
from hcr_desk.sheets.formats.endings import COMPOUND
from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.problems import Code, Unreadable

_SIGNATURES = ("application/pkcs7-signature", "application/x-pkcs7-signature", "application/pgp-signature")


class _Part(EmailMessage):
    """Keeps a forwarded mail as the bytes that it came in. The parser would not undo their base64."""

    def get_content_maintype(self) -> str:
        kind = super().get_content_maintype()
        return "application" if kind == "message" else kind


def mail_in(content: bytes) -> Message:
    if content.startswith(COMPOUND):
        from hcr_desk.sheets.formats.outlook import mail_of_msg

        content = mail_of_msg(content).as_bytes()
    mail = email.message_from_bytes(content.removeprefix(codecs.BOM_UTF8).lstrip(), _Part, policy=default)
    for part in mail.walk():
        part.get_payload(decode=True)  # decoding notes its own faults
        # Half a CSV file would read as a whole one.
        if any("Boundary" in type(fault).__name__ or "Base64" in type(fault).__name__ for fault in part.defects):
            raise Unreadable(Code.DAMAGED, tr("This mail is damaged or was cut short. Save it again."))
    return mail


def sender_of(mail: Message) -> str:
    """Empty if unclear."""
    addresses = [address for _, address in getaddresses([str(line) for line in mail.get_all("From", [])]) if address]
    return addresses[0] if len(addresses) == 1 else ""


def attached_to(mail: Message) -> Iterator[tuple[str, bytes]]:
    """The name and content of all but signatures, and the pictures within the message's own text."""
    for part in mail.walk():
        kind, content = part.get_content_type(), part.get_payload(decode=True)
        is_mail = kind in ("message/rfc822", "message/global")
        is_sent_along = part.get_content_disposition() == "attachment"
        is_decoration = kind.startswith("image/") and (not is_sent_along or "Content-ID" in part)
        is_file = part.get_filename() or is_sent_along or is_mail or kind.startswith("application/")
        if isinstance(content, bytes) and is_file and not is_decoration and kind not in _SIGNATURES:
            name = part.get_filename() or (tr("Forwarded mail") + ".eml" if is_mail else "?")
            yield text_of(name).replace("\\", "/").rpartition("/")[2], content
