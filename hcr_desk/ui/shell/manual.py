"""Shows the manual's pages, which are shipped with the program."""

import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from PySide6.QtCore import QMarginsF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QImage,
    QPageLayout,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from assessment_core.language import current_speech, tr
from hcr_desk.reports.palette import LIGHT, Palette
from hcr_desk.resources import DOCS
from hcr_desk.ui.kit import theme
from hcr_desk.ui.kit.widgets import Choice, button, caption, fit_to_screen, lay_out, row

FIRST_PAGE = "routine"
_ORDER = (
    FIRST_PAGE,
    "office",
    "processors",
    "rule",
    "account",
    "returns",
    "assessment",
    "production",
    "testing",
    "methods",
    "glossary",
)
_PICTURE_WIDTH = 800


def _path_of(page: str) -> Path:
    """The pages for assessors and developers are only in English."""
    translated = DOCS / current_speech().code / f"{page}.md"
    return translated if translated.exists() else DOCS / f"{page}.md"


def _markdown(page: str) -> str:
    return _path_of(page).read_text(encoding="utf-8")


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _as_translated(page: str, section: str) -> str:
    """An English page names a translated page's section in English. Both have their headings in one order."""
    english, shown = (
        [anchor_of(heading) for heading in re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)]
        for path in (DOCS / f"{page}.md", _path_of(page))
    )
    return section if section in shown else dict(zip(english, shown, strict=False)).get(section, section)


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    return (document.findBlockByNumber(number) for number in range(document.blockCount()))


def _typeset(document: QTextDocument, page: str, colours: Palette, ratio: float) -> None:
    """Qt's own look for Markdown is cramped, and shows pictures at their full size."""
    document.setMarkdown(_markdown(page))
    for block in _blocks(document):
        cursor, form = QTextCursor(block), block.blockFormat()
        if form.headingLevel():
            form.setTopMargin(18 if block.blockNumber() else 0)
            form.setBottomMargin(8)
            cursor.setBlockFormat(form)
        for run in block.textFormats():
            cursor.setPosition(block.position() + run.start)
            cursor.setPosition(block.position() + run.start + run.length, QTextCursor.MoveMode.KeepAnchor)
            change = QTextCharFormat()
            if run.format.isImageFormat():
                picture = run.format.toImageFormat()
                image = QImage(str(_path_of(page).parent / picture.name()))
                image = image.scaledToWidth(round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
                document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), image)
                picture.setWidth(_PICTURE_WIDTH)
                change = picture
            elif run.format.isAnchor() or form.headingLevel():
                change.setForeground(QColor(colours.accent))
            cursor.mergeCharFormat(change)
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            look = table.format()
            look.setBorderCollapse(True)
            look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            look.setBorderBrush(QColor(colours.line))
            look.setCellPadding(5)
            look.setTopMargin(6)
            look.setBottomMargin(10)
            table.setFormat(look)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        names = dict.fromkeys((*_ORDER, *sorted(path.stem for path in DOCS.glob("*.md"))))
        titles = ((_markdown(name).partition("\n")[0].lstrip("# "), name) for name in names)
        self.pages = Choice(titles, lambda: self.turn_to(self.pages.value))
        self.pages.setMaxVisibleItems(len(names))
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName(tr("The manual"))
        self.text.document().setDocumentMargin(18)
        self.text.anchorClicked.connect(self._follow)
        top = row(
            caption(tr("&Page"), self.pages),
            self.pages,
            None,
            button(tr("P&rint…"), self._print),
            button(tr("Close"), self.reject),
        )
        lay_out(self, top, (self.text, 1))
        self.setWindowTitle(tr("HCR Desk manual"))
        fit_to_screen(self, 920, 900)
        self.turn_to(FIRST_PAGE)

    def turn_to(self, page: str, section: str = "") -> None:
        self.pages.choose(page)
        document = self.text.document()
        _typeset(document, page, theme.palette(), self.devicePixelRatioF())
        headings = (block for block in _blocks(document) if block.blockFormat().headingLevel())
        section = _as_translated(page, section)
        wanted = next((block for block in headings if anchor_of(block.text()) == section), None)
        document.size()  # finishes the layout, without which the page cannot scroll that far
        top = document.documentLayout().blockBoundingRect(wanted).top() if wanted else 0
        self.text.verticalScrollBar().setValue(int(top))
        self.text.setFocus()

    def _follow(self, link: QUrl) -> None:
        self.turn_to(PurePosixPath(link.path()).stem or self.pages.value, link.fragment())

    def _print(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        from hcr_desk.ui.kit.pdf_view import require_printer

        printer = QPrinter()
        require_printer(printer)
        printer.setPageMargins(QMarginsF(0, 0, 0, 0), QPageLayout.Unit.Millimeter)  # the document adds its own
        if QPrintDialog(printer, self).exec():
            on_paper(self.pages.value).print_(printer)


def on_paper(page: str) -> QTextDocument:
    document = QTextDocument()
    document.setDefaultFont(QFont(document.defaultFont().family(), 9))
    _typeset(document, page, LIGHT, 1)
    return document
