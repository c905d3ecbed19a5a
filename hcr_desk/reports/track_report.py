"""The month's check of declared days against positions, and the year's, on paper."""

from collections.abc import Sequence
from typing import Any

from reportlab.graphics.shapes import Drawing, Rect, String
from reportlab.lib.colors import HexColor
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable, Table

from assessment_core.language import figure, tr
from hcr_desk.fishery.settings import Language
from hcr_desk.reports import track_words as words
from hcr_desk.reports.page import Page, gap, heading, small, text
from hcr_desk.reports.palette import LIGHT
from hcr_desk.reports.track_strip import DECLARED_COLOUR, IN_A_FINDING, key_to, seen_colours
from hcr_desk.reports.wording import Wording
from hcr_desk.translation import spoken_in
from hcr_desk.vms.check import Check, VesselMonth
from hcr_desk.vms.findings import overlap
from hcr_desk.vms.fleet import days_of

_FONT, _BAR = "DejaVuSans", 4.2


def track_report_pdf(check: Check, language: Language) -> bytes:
    standing, say = check.fleet.books.standing, Wording(language)
    page = Page(standing.settings.letterhead, say)
    with spoken_in(language):
        title = tr("Vessel tracks, {month}", month=check.month.name)
        story: list[Flowable] = [
            *page.head(title),
            small(f"{say('prepared', day=say.date(standing.today))}. {words.ONLY_EVIDENCE}"),
            page.banner(*words.verdict(check), 10.5, bold=True),
            text(words.totals_sentence(check), after=5),
            *(page.banner(caution, "caution") for caution in words.cautions(check)),
            *_findings(page, check),
            *_what_if(page, check),
            *heading(tr("Each vessel's days")),
            _key(page.width),
            _strips(page, check),
        ]
        return page.build(story, title)


def _findings(page: Page, check: Check) -> list[Flowable]:
    rows = []
    for one in sorted(check.findings, key=lambda one: one in check.explained):
        about = words.finding_sentence(one)
        about += "\n" + tr("Explained: {reason}", reason=check.explained[one]) if one in check.explained else ""
        kind, dates = str(words.KIND_WORDS[one.kind]), words.dates_in_words(one.days)
        rows.append([one.vessel, kind, dates, about, words.processor_of(check, one)])
    header = [tr("Vessel"), tr("Finding"), tr("Dates"), tr("What the positions show"), tr("Declared by")]
    return [*heading(tr("Findings")), page.table(header, rows, "l14 l15 l19 l36 l16", size=7.5)] if rows else []


def _what_if(page: Page, check: Check) -> list[Flowable]:
    title = heading(tr("The index and the limit on seen days"))
    if not (rows := words.what_if_rows(check)):
        return [*title, text(tr("This needs all the month's returns, and positions on their trips."))]
    table = page.table(["", tr("As declared"), tr("On seen days")], rows, "l60 r20 r20")
    return [*title, table, small(words.what_if_method(check))]


def _box(x: float, y: float, width: float, height: float, colour: str) -> Rect:
    box = Rect(x, y, width, height)
    box.setProperties({"fillColor": HexColor(colour), "strokeColor": None})
    return box


def _frame(x: float, y: float, width: float, height: float) -> Rect:
    frame = Rect(x, y, width, height)
    frame.setProperties({"fillColor": None, "strokeColor": HexColor(LIGHT.danger), "strokeWidth": 0.9})
    return frame


def _key(width: float) -> Drawing:
    drawing, x = Drawing(width, 14), 0.0
    for colour, meaning in (*key_to(LIGHT), ("", str(IN_A_FINDING))):
        drawing.add(_box(x, 5, 9, _BAR, colour) if colour else _frame(x, 4, 9, 6))
        drawing.add(String(x + 12, 4.5, meaning, fontName=_FONT, fontSize=7))
        x += 24 + stringWidth(meaning, _FONT, 7)
    return drawing


def _strip(check: Check, own: VesselMonth, width: float) -> Drawing:
    drawing, step, colours = Drawing(width, 2 * _BAR + 3), width / len(own.days), seen_colours(LIGHT)
    for at, day in enumerate(own.days):
        if day in own.comparison.declared_days:
            drawing.add(_box(at * step + 0.3, _BAR + 1.8, step - 0.6, _BAR, DECLARED_COLOUR))
        if colour := colours.get(own.seen_on(day)):
            drawing.add(_box(at * step + 0.3, 1.2, step - 0.6, _BAR, colour))
    for days in (overlap(one.days, own.days) for one in check.open_findings if one.vessel == own.vessel):
        drawing.add(_frame((days.start - own.days.start) * step, 0.3, len(days) * step, 2 * _BAR + 2.4))
    return drawing


def _strips(page: Page, check: Check) -> Table:
    widths, count = [page.width * share for share in (0.18, 0.55, 0.11, 0.07, 0.09)], len(days_of(check.month))
    numbers = Drawing(widths[1], 8)
    for at in range(count):
        x = (at + 0.5) * widths[1] / count
        numbers.add(String(x, 1, str(at + 1), fontName=_FONT, fontSize=4.8, textAnchor="middle"))
    titles = (tr("strip::Declared"), tr("Seen"), tr("No signal"))
    rows: list[list[Any]] = [
        [text(tr("Vessel"), 7, bold=True), numbers, *(text(one, 7, bold=True, align="r") for one in titles)]
    ]
    for own in check.vessels:
        days = (text(str(one), 7, align="r") for one in (own.declared_days, own.seen_days, own.no_signal_days))
        rows.append([text(own.vessel, 7), _strip(check, own, widths[1]), *days])
    style: list[Any] = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT")]
    style += [(f"{side}PADDING", (0, 0), (-1, -1), 1.4) for side in ("TOP", "BOTTOM")]
    style += [("VALIGN", (0, 0), (-1, -1), "MIDDLE"), ("LINEBELOW", (0, 0), (-1, -1), 0.3, LIGHT.line)]
    return Table(rows, widths, style=[*style, ("BACKGROUND", (0, 0), (-1, 0), LIGHT.accent_tint)], repeatRows=1)


def year_section(page: Page, checks: Sequence[Check]) -> list[Flowable]:
    """For the annual review. Nothing where the year has no positions."""
    if not checks:
        return []
    standing = checks[0].fleet.books.standing
    whole = [check for check in checks if standing.tally_of(check.month).complete]
    watched, extra, idle = (
        sum(check.total(f"{name}_days") for check in whole) for name in ("watched", "extra", "idle")
    )
    # Monthly totals are days that no position can be set against.
    totals = sum(
        entry.effort_days for entry in standing.entries if entry.row and entry.month in {one.month for one in whole}
    )
    declared, seen = totals + sum(check.total("declared_days") for check in whole), watched + extra - idle
    fished = [own for check in checks for own in check.vessels if own.declared_days]
    findings = {finding: finding in check.explained for check in checks for finding in check.findings}
    with spoken_in(page.say.language):
        tracked, vessels = len({own.vessel for own in fished if own.has_positions}), len({own.vessel for own in fished})
        rows = [
            [
                tr("Declared days over seen days"),
                f"{figure(watched / seen, '.2f')} ({figure(watched, ',')} / {figure(seen, ',')})" if seen else "–",
            ],
            [tr("Share of the declared days with positions"), figure(watched / declared, ".0%") if declared else "–"],
            [tr("Vessels with positions"), page.say("out_of", part=tracked, whole=vessels)],
            [tr("Findings explained"), page.say("out_of", part=sum(findings.values()), whole=len(findings))],
        ]
        note = tr(
            "Only days with positions, in months with all their returns, are compared. A ratio under 1 means that "
            "fewer days were declared than seen, which raises the index."
        )
        return [*heading(tr("Days against vessel positions")), page.table((), rows, "l65 r35"), gap(2), small(note)]
