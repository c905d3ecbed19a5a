"""The PDF of a method's results."""

import io

from reportlab.lib.units import inch, mm
from reportlab.platypus import Flowable, Image

from assessment_core.language import current_speech, figure, tr
from hcr_desk.fishery.settings import Language, Letterhead
from hcr_desk.reports.page import Page, gap, heading, small, text
from hcr_desk.reports.palette import LIGHT
from hcr_desk.reports.wording import Wording
from hcr_desk.science.methods.chart import plot_png
from hcr_desk.science.methods.outcome import Listing, Study, credit, shown, spoken

_CHART, _MOST_ROWS, _MOST_COLUMNS = 68 * mm, 120, 13


def _listing(page: Page, table: Listing) -> list[Flowable]:
    if len(table.rows) > _MOST_ROWS or len(table.columns) > _MOST_COLUMNS:
        return [
            gap(),
            small(
                tr(
                    "The table '{name}' is too large to print. Save the results as a workbook.",
                    name=spoken(table.name),
                )
            ),
        ]
    spare = max(0, 7 - len(table.columns))  # an empty column keeps a narrow table's figures together
    layout = [*("c1.3" if isinstance(cell, str) else "r1" for cell in table.rows[0]), f"l{spare + 0.2}"]
    header, rows = [*map(spoken, table.columns), ""], [[*map(shown, row), ""] for row in table.rows]
    return [*heading(spoken(table.name)), page.table(header, rows, " ".join(layout), size=7)]


def method_pdf(study: Study) -> bytes:
    say, outcome = Wording(Language(current_speech().code)), study.outcome
    page = Page(Letterhead(fishery=study.data, simulated=study.simulated), say)
    chart = plot_png(outcome.plot, LIGHT, (page.width / inch, _CHART / inch), 200, 7.5)
    spans = tr("95% interval") if any(result.span for result in outcome.results) else ""
    results = [[result.title, shown(result.value), result.span] for result in outcome.results]
    values = "; ".join(
        f"{name} = {figure(v, '.10g') if isinstance(v, float) else v}" for name, v in study.values.items()
    )
    story = [
        *page.head(study.title),
        page.banner(outcome.summary, "accent", 10.5, bold=True),
        *(page.banner(caution, "caution") for caution in outcome.cautions),
        Image(io.BytesIO(chart), page.width, _CHART),
        gap(),
        page.table(["", tr("Result"), spans], results, "l5 r2 r3", size=8.5),
        *heading(tr("What it assumes")),
        *(text(f"• {assumption}", after=3) for assumption in study.assumptions),
        small(" ".join([credit(study.source), *([tr("Values used: {values}.", values=values)] if values else [])])),
        *(part for table in outcome.listings for part in _listing(page, table)),
    ]
    return page.build(story, study.title)
