"""Previews and prints a PDF. Qt's own PDF module is not among its essentials, so PDFium draws the pages."""

import sys

import pypdfium2 as pdfium
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPainter, QPixmap
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QLabel, QScrollArea, QWidget

from assessment_core.language import tr
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ui.kit.widgets import lay_out, named

_PAGE_WIDTH = 780
_PRINT_DPI = 300
_DIALOG_NEEDS_A_PRINTER = sys.platform != "linux"  # there, it offers a file instead


def _image(page: pdfium.PdfPage, scale: float) -> QImage:
    bitmap = page.render(scale=scale, rev_byteorder=True, prefer_bgrx=True)
    return QImage(
        bytes(bitmap.buffer), bitmap.width, bitmap.height, bitmap.stride, QImage.Format.Format_RGBX8888
    ).copy()


def require_printer(printer: QPrinter) -> None:
    """With no printer, Qt falls back on PDF, and its print dialog then silently declines to open."""
    if _DIALOG_NEEDS_A_PRINTER and printer.outputFormat() != QPrinter.OutputFormat.NativeFormat:
        raise Refusal(
            tr("This computer has no printer, but you can save a notice or report as a PDF to print elsewhere.")
        )


def print_pdf(pdf: bytes, printer: QPrinter) -> None:
    with pdfium.PdfDocument(pdf) as document:
        numbers = range(len(document))
        if printer.fromPage():
            numbers = numbers[printer.fromPage() - 1 : printer.toPage()]
        copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
        printer.setFullPage(True)
        painter = QPainter()
        if not painter.begin(printer):
            raise Refusal(tr("The printer did not accept the job."))
        for position, number in enumerate([*numbers] * copies):
            if position:
                printer.newPage()
            image = _image(document[number], _PRINT_DPI / 72)
            size = QSizeF(image.size()).scaled(QSizeF(painter.viewport().size()), Qt.AspectRatioMode.KeepAspectRatio)
            painter.drawImage(QRectF(0, 0, size.width(), size.height()), image)
        painter.end()


class PdfView(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.pdf = b""
        self.setAccessibleName(tr("Preview"))
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.setStyleSheet("QScrollArea, #paper, #qt_scrollarea_viewport { background: #6b7480; }")

    def show_pdf(self, pdf: bytes) -> None:
        self.pdf, ratio, pages = pdf, self.devicePixelRatioF(), []
        with pdfium.PdfDocument(pdf) as document:
            for page in document:
                picture = QPixmap.fromImage(_image(page, ratio * _PAGE_WIDTH / page.get_width()))
                picture.setDevicePixelRatio(ratio)
                pages.append(QLabel(pixmap=picture))
        paper = named(QWidget(), style="paper")
        lay_out(paper, *pages, margins=(10, 10, 10, 10))
        self.setWidget(paper)

    def print_out(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        require_printer(printer)
        printer.setDocName(self.window().windowTitle())
        with pdfium.PdfDocument(self.pdf) as document:
            printer.setPageSize(QPageSize(QSizeF(*document[0].get_size()).toSize()))
            pages = len(document)
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, pages)
        if dialog.exec():
            print_pdf(self.pdf, printer)
