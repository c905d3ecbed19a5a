"""Makes Word files, PDFs and mails."""

import io
import struct
from email.message import EmailMessage

from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

from hcr_desk.sheets.formats.packing import zipped

_WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
_END, _FREE = 0xFFFFFFFE, 0xFFFFFFFF


def paragraph(text):
    return Paragraph(text, getSampleStyleSheet()["Normal"])


def pdf(rows, style=(), widths=None, before=(), after=(), repeat=1, **page):
    out = io.BytesIO()
    table = Table(rows, widths, style=list(style), repeatRows=repeat)
    SimpleDocTemplate(out, **page).build([*map(paragraph, before), table, *after])
    return out.getvalue()


def mail(text="", html="", files=(), subject="Landings"):
    message = EmailMessage()
    message["From"], message["Subject"] = "clerk@alpha.example", subject
    message.set_content(text)
    if html:
        message.add_alternative(html, subtype="html")
    for name, content in dict(files).items():
        message.add_attachment(content, "application", "octet-stream", filename=name)
    return message.as_bytes()


def html_table(rows):
    cells = ("".join(f"<td><p class=MsoNormal><span>{cell}</span><o:p></o:p></p></td>" for cell in row) for row in rows)
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


def word_text(text):
    return text if text.startswith("<") else f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p>"


def word_table(rows):
    cells = ("".join(f"<w:tc>{word_text(cell)}</w:tc>" for cell in row) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in cells) + "</w:tbl>"


def docx(*blocks, **parts):
    parts["document"] = f"<w:body>{''.join(map(word_text, blocks))}</w:body>"
    xml = {f"word/{name}.xml": f"<w:part {_WORD}>{word_text(text)}</w:part>".encode() for name, text in parts.items()}
    return zipped({"[Content_Types].xml": b"<Types/>", **xml})


def outlook_parts(texts=(), data=(), files=(), forwarded=None):
    """A mail's properties, by their tags."""
    parts = {"__properties_version1.0": bytes(32)}
    parts |= {f"__substg1.0_{tag}001F": text.encode("utf-16-le") for tag, text in dict(texts).items()}
    parts |= {f"__substg1.0_{tag}0102": content for tag, content in dict(data).items()}
    for number, (name, content) in enumerate(dict(files).items()):
        parts[f"__attach_version1.0_#{number:08}"] = outlook_parts({"3707": name}, {"3701": content})
    if forwarded:
        parts["__attach_version1.0_#000000FF"] = {"__substg1.0_3701000D": forwarded}
    return parts


def compound(parts):
    """A compound file of up to 64 kB."""
    sectors, chain, small, small_chain, entries = bytearray(), [], bytearray(), [], []

    def store(content, into, links, size):
        first, count = len(links), -(-len(content) // size)
        into += content.ljust(count * size, b"\0")
        links += [*range(first + 1, first + count), _END][:count]
        return first if count else _END

    def add(folder):
        following = _FREE
        for name, content in folder.items():
            if isinstance(content, dict):
                entry = (name, 1, following, add(content), 0, 0)
            else:
                place = (small, small_chain, 64) if len(content) < 4096 else (sectors, chain, 512)
                entry = (name, 2, following, _FREE, store(content, *place), len(content))
            entries.append(entry)
            following = len(entries)
        return following

    def numbers(values):
        return struct.pack(f"<{len(values)}I", *values).ljust(-(-len(values) // 128) * 512, b"\xff")

    root = ("Root Entry", 5, _FREE, add(parts), store(bytes(small), sectors, chain, 512), len(small))
    listing = b"".join(
        struct.pack("<64sHBB3I36xIQ", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, _FREE, *rest)
        for name, kind, *rest in (root, *entries)
    )
    small_at, listing_at = (store(one, sectors, chain, 512) for one in (numbers(small_chain), listing))
    head = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H10x", 62, 3, 0xFFFE, 9, 6)
    head += struct.pack("<9I", 1, listing_at, 0, 4096, small_at, -(-len(small_chain) // 128), _END, 0, len(chain))
    return head.ljust(512, b"\xff") + bytes(sectors) + numbers([*chain, 0xFFFFFFFD])
