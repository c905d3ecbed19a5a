"""The printed page: letterhead, type, tables and page numbers. All text is escaped here."""

import io
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib as mpl
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import inch, mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    HRFlowable,
    Image,
    KeepInFrame,
    PageTemplate,
    Paragraph,
    Spacer,
    Table,
)
from reportlab.platypus.doctemplate import LayoutError

from hcr_desk.fishery.settings import Letterhead, Paper
from hcr_desk.reports.charts import Chart, Scene, png
from hcr_desk.reports.headline import Headline
from hcr_desk.reports.palette import LIGHT
from hcr_desk.reports.wording import Wording

_REGULAR, _BOLD = "DejaVuSans", "DejaVuSans-Bold"
_MARGIN = 18 * mm
_MOST_SHRUNK = 1.6
_ALIGN: dict[str, Any] = {"l": TA_LEFT, "c": TA_CENTER, "r": TA_RIGHT}


@cache
def _register_fonts() -> None:
    for name in (_REGULAR, _BOLD):
        pdfmetrics.registerFont(TTFont(name, str(Path(mpl.get_data_path(), "fonts", "ttf", f"{name}.ttf"))))


@cache
def _style(size: float, bold: bool, colour: str, align: str, after: float) -> ParagraphStyle:
    _register_fonts()
    font = _BOLD if bold else _REGULAR
    return ParagraphStyle(
        "",
        fontName=font,
        fontSize=size,
        leading=size * 1.32,
        textColor=HexColor(colour),
        alignment=_ALIGN[align],
        spaceAfter=after,
    )


def text(
    words: str, size: float = 9, *, bold: bool = False, colour: str = LIGHT.text, align: str = "l", after: float = 0
) -> Paragraph:
    return Paragraph(escape(words).replace("\n", "<br/>"), _style(size, bold, colour, align, after))


def clause(title: str, words: str) -> list[Flowable]:
    """Nothing where there are no words."""
    markup = f'<font name="{_BOLD}">{escape(title)}:</font> ' + escape(words).replace("\n", "<br/>")
    return [Paragraph(markup, _style(8.5, False, LIGHT.text, "l", 3))] if words else []


def small(words: str) -> Paragraph:
    return text(words, 7.5, colour=LIGHT.muted, after=2)


def gap(points: float = 6) -> Spacer:
    return Spacer(1, points)


def heading(words: str) -> list[Flowable]:
    return [CondPageBreak(30 * mm), gap(10), subheading(words)]


def subheading(words: str) -> Paragraph:
    return text(words, 10.5, bold=True, colour=LIGHT.accent, after=4)


def _padding(across: float, down: float) -> list[Any]:
    sides = (("LEFT", across), ("RIGHT", across), ("TOP", down), ("BOTTOM", down))
    return [(f"{side}PADDING", (0, 0), (-1, -1), amount) for side, amount in sides]


class InLanguage(Flowable):
    """From this page on, the margins and the watermark are in another language."""

    def __init__(self, say: Wording, watermark: str = "") -> None:
        super().__init__()
        self._furniture = say, watermark

    def draw(self) -> None:
        vars(self.canv)["furniture"] = self._furniture


class Page:
    def __init__(self, letterhead: Letterhead, say: Wording) -> None:
        self.letterhead, self.say = letterhead, say
        self.size = A4 if letterhead.paper is Paper.A4 else LETTER
        self.width, self.height = self.size[0] - 2 * _MARGIN, self.size[1] - 2 * _MARGIN

    def head(self, title: str) -> list[Flowable]:
        about = self.letterhead
        names: list[Flowable] = [text(about.ministry or about.fishery, 12, bold=True, colour=LIGHT.accent)]
        names += [small(about.address)] if about.address else []
        cells: list[Any] = [names]
        widths = [self.width]
        if about.logo_png:
            logo = Image(io.BytesIO(about.logo_png), 34 * mm, 17 * mm, kind="proportional")
            cells, widths = [logo, names], [logo.drawWidth + 10, self.width - logo.drawWidth - 10]
        return [
            Table([cells], widths, style=[*_padding(0, 0), ("VALIGN", (0, 0), (-1, -1), "MIDDLE")]),
            HRFlowable("100%", 1.2, color=HexColor(LIGHT.accent), spaceBefore=5, spaceAfter=8),
            text(title, 16, bold=True),
            *([text(about.fishery, 10, colour=LIGHT.muted)] if about.ministry else []),
            gap(),
        ]

    def facts(self, facts: Sequence[tuple[str, str]], shares: Sequence[float]) -> Table:
        cells = [[small(label), text(value, bold=True)] for label, value in facts]
        widths = [self.width * share / sum(shares) for share in shares]
        return Table([cells], widths, style=[*_padding(0, 0), ("VALIGN", (0, 0), (-1, -1), "TOP")], spaceAfter=8)

    def banner(self, words: str, tone: str, size: float = 8.5, *, bold: bool = False) -> Table:
        strong, tint = LIGHT.tone(tone)
        style = [
            *_padding(9, size * 0.55),
            ("BACKGROUND", (0, 0), (-1, -1), tint),
            ("LINEBEFORE", (0, 0), (0, -1), 3, strong),
        ]
        return Table([[text(words, size, bold=bold)]], [self.width], style=style, spaceAfter=5)

    def headline(self, lead: Headline) -> list[Flowable]:
        """The figure to obey, larger than anything else on the page."""
        strong, tint = LIGHT.tone(lead.tone)
        parts = [
            text(lead.state, 10.5, bold=True, after=3),
            text(lead.subject, 10.5),
            text(lead.figure, 24, bold=True, colour=strong),
            text(f"{lead.dates}.", 13, bold=True, after=3),
            text(lead.balance, 11),
            *([gap(3), text(" ".join(lead.notes), 8.5)] if lead.notes else []),
        ]
        style = [*_padding(12, 8), ("BACKGROUND", (0, 0), (-1, -1), tint), ("LINEBEFORE", (0, 0), (0, -1), 4, strong)]
        return [Table([[parts]], [self.width], style=style, spaceAfter=7)]

    def tiles(self, tiles: Sequence[tuple[str, str]]) -> Table:
        labels = [text(label, 7.5, colour=LIGHT.muted, align="c") for label, _ in tiles]
        values = [text(value, 14, bold=True, align="c") for _, value in tiles]
        style = [
            *_padding(4, 1),
            ("TOPPADDING", (0, 0), (-1, 0), 6),
            ("BOTTOMPADDING", (0, 1), (-1, 1), 6),
            ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
            ("BOX", (0, 0), (-1, -1), 0.6, LIGHT.line),
            ("LINEAFTER", (0, 0), (-1, -1), 0.6, LIGHT.line),
        ]
        return Table([labels, values], self.width / len(tiles), style=style, spaceBefore=2, spaceAfter=7)

    def table(
        self,
        header: Sequence[str],
        rows: Sequence[Sequence[str]],
        layout: str,
        *,
        total: Sequence[str] = (),
        size: float = 8,
    ) -> Table:
        """`layout` gives each column's alignment and relative width, as in 'l3 r1 r1'."""
        columns = [(spec[0], float(spec[1:])) for spec in layout.split()]

        def cells(row: Sequence[str], *, bold: bool = False) -> list[Paragraph]:
            return [text(cell, size, bold=bold, align=align) for cell, (align, _) in zip(row, columns, strict=True)]

        style = [
            *_padding(4, 2.2),
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            ("LINEBELOW", (0, 0), (-1, -1), 0.4, LIGHT.line),
        ]
        data = [cells(row) for row in rows]
        if header:
            data.insert(0, cells(header, bold=True))
            style += [("BACKGROUND", (0, 0), (-1, 0), LIGHT.accent_tint), ("VALIGN", (0, 0), (-1, 0), "BOTTOM")]
        if total:
            data.append(cells(total, bold=True))
            style.append(("NOSPLIT", (0, -2), (-1, -1)))
        widths = [self.width * share / sum(share for _, share in columns) for _, share in columns]
        return Table(data, widths, style=style, repeatRows=1 if header else 0, spaceAfter=4)

    def chart(self, chart: Chart, scene: Scene, height_mm: float) -> Image:
        picture = png(chart, scene, (self.width / inch, height_mm * mm / inch), dpi=200, font_size=7.5)
        return Image(io.BytesIO(picture), self.width, height_mm * mm)

    def signature(self) -> list[Flowable]:
        about = self.letterhead
        who = [text(about.signatory, bold=True)] if about.signatory else []
        who += [small(about.signatory_title or self.say("signature"))]
        style = [*_padding(0, 3), ("VALIGN", (0, 0), (-1, -1), "TOP")]
        style += [("LINEABOVE", (column, 0), (column, 0), 0.6, LIGHT.text) for column in (0, 2)]
        widths = [self.width * share for share in (0.5, 0.2, 0.3)]
        return [gap(38), Table([[who, "", small(self.say("date"))]], widths, style=style)]

    def one_page(self, story: list[Flowable]) -> list[Flowable]:
        """Shrunk to fit, unless that would make it too small to read."""
        canvas = Canvas(io.BytesIO())
        if sum(part.wrapOn(canvas, self.width, self.height)[1] for part in story) > _MOST_SHRUNK * self.height:
            return story
        return [KeepInFrame(self.width, self.height, story, mode="shrink")]

    def build(self, story: Sequence[Flowable], title: str, watermark: str = "") -> bytes:
        with suppress(LayoutError):
            return self._built(story, title, watermark)
        return self._built([self._fitted(part) for part in story], title, watermark)

    def _fitted(self, part: Flowable) -> Flowable:
        """A table cannot break inside a row, so one with very long text is shrunk to a page."""
        vars(part).pop("_postponed", None)  # reportlab's mark on what did not fit
        if isinstance(part, Table) and part.wrapOn(Canvas(io.BytesIO()), self.width, self.height)[1] > self.height:
            return KeepInFrame(self.width, self.height, [part], mode="shrink")
        return part

    def _built(self, story: Sequence[Flowable], title: str, watermark: str) -> bytes:
        out, page = io.BytesIO(), self

        class Numbered(Canvas):
            """Holds the pages back until their number is known."""

            def __init__(self, *args: Any, **kwargs: Any) -> None:
                super().__init__(*args, **kwargs)
                self.held: list[dict[str, Any]] = []
                self.furniture = page.say, watermark

            def showPage(self) -> None:
                self.held.append(dict(self.__dict__))
                self._startPage()  # type: ignore[attr-defined]

            def save(self) -> None:
                for number, state in enumerate(self.held, 1):
                    self.__dict__.update(state)
                    say, mark = self.furniture
                    page._furnish(self, say, title, say("page", page=number, pages=len(self.held)), mark)
                    super().showPage()
                super().save()

        frame = Frame(_MARGIN, _MARGIN, self.width, self.height, 0, 0, 0, 0)
        document = BaseDocTemplate(
            out,
            pagesize=self.size,
            pageTemplates=[PageTemplate(frames=[frame])],
            title=title,
            author=self.letterhead.ministry,
            subject=self.letterhead.fishery,
            creator="HCR Desk",
            lang=str(self.say.language),
            initialFontName=_REGULAR,
            invariant=True,
        )
        document.build(list(story), canvasmaker=Numbered)
        return out.getvalue()

    def _furnish(self, canvas: Canvas, say: Wording, title: str, page_number: str, watermark: str) -> None:
        canvas.saveState()
        canvas.setFont(_REGULAR, 7)
        canvas.setFillColor(LIGHT.muted)
        canvas.drawString(_MARGIN, 11 * mm, title)
        canvas.drawRightString(self.size[0] - _MARGIN, 11 * mm, page_number)
        if self.letterhead.simulated:
            canvas.setFont(_BOLD, 7)
            canvas.setFillColor(LIGHT.danger)
            canvas.drawCentredString(self.size[0] / 2, self.size[1] - 11 * mm, say("simulated"))
        if watermark:
            canvas.setFont(_BOLD, 100)
            canvas.setFillColor(LIGHT.muted, alpha=0.1)
            canvas.translate(self.size[0] / 2, self.size[1] / 2)
            canvas.rotate(45)
            canvas.drawCentredString(0, -30, watermark)
        canvas.restoreState()
