"""The table in a mail's own text."""

import csv
import re
from collections.abc import Iterator
from email.message import Message
from typing import Any

import lxml.etree
import lxml.html

from assessment_core.language import tr
from hcr_desk.sheets.formats.aligned import Line, Piece, sheet_of
from hcr_desk.sheets.formats.delimited import decode
from hcr_desk.sheets.formats.documents import holds_a_table, one_cell
from hcr_desk.sheets.formats.html import read_html
from hcr_desk.sheets.grid import Sheet, text_of

_BLOCKS = ("p", "div", "br", "li", "tr", "h1", "h2", "h3", "h4", "h5", "h6", "pre", "blockquote")
_INLINE = ("a", "b", "i", "u", "em", "strong", "span", "font", "sup")
_BREAK = "\N{LINE SEPARATOR}"
_DRAWN_RULE = re.compile(r"[\s|+:]*[-=_]{3}[-=_\s|+:]*")
_WORDS = re.compile(r"\S+(?: \S+)*")


def table_in_text(mail: Message) -> Sheet | None:
    """Its subject is the title, and the text around the table is kept as rows."""
    subject = text_of(str(mail.get("Subject", "")))
    pages, texts = (list(_bodies(mail, kind)) for kind in ("text/html", "text/plain"))
    sheet = _from_html(subject, pages) if any(map(str.strip, pages)) else None
    if sheet is None or not holds_a_table(sheet):
        sheet = _from_text(subject, "\n".join(texts or [_shown(_parsed(page)) for page in pages if page.strip()]))
    if not holds_a_table(sheet):
        return None
    sheet.cautions.append(tr("This table was taken from a mail's text. Check its rows and columns against the mail."))
    return sheet


def _bodies(part: Message, kind: str) -> Iterator[str]:
    if part.get_content_maintype() == "multipart":
        for inner in part.get_payload():
            if isinstance(inner, Message):
                yield from _bodies(inner, kind)
    elif part.get_content_type() == kind and not part.get_filename() and part.get_content_disposition() != "attachment":
        content = part.get_payload(decode=True)
        assert isinstance(content, bytes)
        try:
            yield content.decode(part.get_content_charset() or "utf-8")
        except (LookupError, UnicodeError):
            yield decode(content)[0]


def _parsed(html: str) -> Any:
    page = lxml.html.document_fromstring(f"{html}<p></p>".encode(), lxml.html.HTMLParser(encoding="utf-8"))
    lxml.etree.strip_elements(page, "script", "title", lxml.etree.Comment, with_tail=False)
    for block in page.iter(*_BLOCKS):
        if block.tag != "br":
            block.text = _BREAK + (block.text or "")
        block.tail = _BREAK + (block.tail or "")
    for raised in page.iter("sup"):  # a footnote's mark must not become a digit of the weight before it
        if raised.text_content().strip().isdigit():
            raised.text = "^" + (raised.text or "")
    return page


def _shown(page: Any) -> str:
    lxml.etree.strip_elements(page, "style", with_tail=False)
    return re.sub(f"{_BREAK}+", "\n", page.text_content())


def _from_html(subject: str, pages: list[str]) -> Sheet:
    whole = lxml.html.document_fromstring("<p></p>")
    whole.body[0].text = subject
    for page in map(_parsed, pages):
        whole.body.append(page)
        for outer in page.iter("html", "head", "body"):
            outer.tag = "div"
    _drop_frames(whole)
    for cell in whole.xpath("//td|//th"):
        # Its elements stay, since they may strike it through.
        text = one_cell(cell.text_content().split(_BREAK))
        for inner in cell.iterdescendants():
            inner.text = inner.tail = None
        cell.text = text
    for inline in list(whole.iter(*_INLINE)):  # or each change of font would start a row
        if not inline.xpath("ancestor::td|ancestor::th"):
            inline.drop_tag()
    html = lxml.html.tostring(whole, encoding="unicode").replace(_BREAK, " ")
    return read_html(html)[0]


def _drop_frames(page: Any) -> None:
    """Mail programs also use tables to place things: a table of one cell, or one around other tables."""
    for is_frame in ("count(.//td|.//th) = 1", ".//table"):
        for table in page.xpath(f"//table[{is_frame}]"):
            for part in table.xpath(".|*|*/tr|tr/*|*/tr/*"):
                is_plain_row = part.xpath("ancestor-or-self::tr[1][not(.//table)][count(td|th) > 1]")
                if part is table or not is_plain_row:
                    part.tag = "div"


def _from_text(subject: str, text: str) -> Sheet:
    quoted = (re.sub(r"^(> ?)+", "", line) for line in text.replace("\N{NO-BREAK SPACE}", " ").splitlines())
    lines = [subject, *(line.rstrip(" ") for line in quoted if line.strip() and not _DRAWN_RULE.fullmatch(line))]
    for mark in "|\t;":
        if holds_a_table(sheet := _split(lines, mark)):
            return sheet
    spaced = _spaced([line.expandtabs() for line in lines])
    if holds_a_table(spaced):
        return spaced
    # Prose has commas too, but with a space after them.
    return _split(lines, ",") if sum(len(re.findall(r",\S", line)) > 1 for line in lines) > 1 else spaced


def _split(lines: list[str], mark: str) -> Sheet:
    if mark == "|":
        lines = [line.strip().removeprefix("|").removesuffix("|") for line in lines]
    rows = [[cell.strip() for cell in next(csv.reader([line], delimiter=mark), [])] for line in lines]
    full = [[cell for cell in row if cell] for row in rows]
    # Tabs may be doubled to line the columns up. If every row is then as long as the header, no cell is empty.
    if mark == "\t" and len({len(row) for row in full if len(row) > 2}) == 1:
        rows = [bare if len(bare) > 2 else row for row, bare in zip(rows, full, strict=True)]
    return Sheet("", [list(row) for row in rows], separator=mark)


def _spaced(texts: list[str]) -> Sheet:
    lines = [Line(tuple(Piece(*one.span(), one[0]) for one in _WORDS.finditer(text))) for text in texts]
    wide = [line for line in lines if len(line.pieces) > 2]
    # Typed in a font whose letters differ in width, columns do not line up. With no cell empty they need not.
    if len({len(line.pieces) for line in wide}) == 1 and wide[0].is_header:
        return Sheet("", [[piece.text for piece in line.pieces] for line in lines])
    return sheet_of(lines)
