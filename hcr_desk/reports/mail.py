"""A mail draft as an .eml file, which a mail program opens unsent."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from email.message import EmailMessage
from email.policy import SMTP
from pathlib import PurePath

_KINDS = {".pdf": "pdf", ".xlsx": "vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
_LONGEST_SUBJECT = 200


@dataclass(frozen=True, kw_only=True)
class Draft:
    recipient: str
    addresses: tuple[str, ...]
    subject: str
    body: str
    attachments: Mapping[str, bytes]  # by file name


def _header_text(words: str) -> str:
    """On one line, and with nothing that a mail program would decode."""
    printable = "".join(" " if unicodedata.category(letter).startswith("C") else letter for letter in words)
    return " ".join(printable.split()).replace("=?", "= ?")


def eml_of(draft: Draft) -> bytes:
    """It has no sender and no date: the mail program adds the officer's own."""
    message = EmailMessage(SMTP)
    message["X-Unsent"] = "1"
    if draft.addresses:
        message["To"] = ", ".join(draft.addresses)
    message["Subject"] = _header_text(draft.subject)[:_LONGEST_SUBJECT]
    message.set_content(draft.body, cte="quoted-printable")
    for name, content in draft.attachments.items():
        message.add_attachment(content, "application", _KINDS[PurePath(name).suffix], filename=_header_text(name))
    return message.as_bytes()
