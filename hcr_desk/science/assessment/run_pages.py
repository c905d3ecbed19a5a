"""The parts that the reports of both models share."""

import io
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import msgspec
from reportlab.lib.units import inch, mm
from reportlab.platypus import Flowable, Image, PageBreak

from assessment_core.projection.loop import Fit
from assessment_core.summaries import ANY_RHAT, DIVERGENT_SHARE, KEY_ESS, KEY_RHAT
from hcr_desk.reports.page import Page, gap, heading, small, subheading, text
from hcr_desk.science.assessment import charts
from hcr_desk.science.assessment.verdict import estimate_names, estimate_rows, reservations, verdict


def panels(page: Page, drawn: Sequence[charts.Panel], columns: int, row_mm: float) -> Image:
    height = row_mm * mm * -(-len(drawn) // columns)
    return Image(io.BytesIO(charts.panels_png(drawn, columns, (page.width / inch, height / inch))), page.width, height)


def bullets(notes: Iterable[str]) -> list[Flowable]:
    return [*heading("What to keep in mind"), *(text(f"• {note}", after=3) for note in notes)]


def report(
    page: Page, fit: Fit, title: str, stock: charts.Panel, caveat: str, parts: Iterable[list[Flowable]]
) -> bytes:
    """A first page for a minister, then each part on a page of its own."""
    header = ["", "At the mode" if fit.by_mode else "Best estimate", "95% interval"]
    summary = [
        *page.head(title),
        page.banner(*verdict(fit), 10.5, bold=True),
        panels(page, [stock], 1, 55),
        gap(),
        page.table(header, estimate_rows(fit), "l53 r17 r30", size=8.5),
        *bullets([*reservations(fit), caveat]),
    ]
    if fit.converged:
        summary += [
            gap(),
            text("Nothing changes for the fleet until the ministry adopts these reference points.", bold=True),
        ]
    story = [page.one_page(summary), *(flowable for part in parts if part for flowable in (PageBreak(), *part))]
    return page.build(story, title, "BY MODE" if fit.by_mode else "NOT VALID" if fit.faults else "")


def convergence(page: Page, fit: Fit, keys: Sequence[str]) -> list[Flowable]:
    if fit.by_mode:
        return []
    names, every = estimate_names(fit), [estimate for estimate in fit.parameters.values() if estimate.rhat]
    mixing = [(names[key], fit.estimates[key].rhat, fit.estimates[key].ess) for key in keys if fit.estimates[key].rhat]
    mixing.append(("The worst of all parameters", max(e.rhat or 0 for e in every), min(e.ess or 0 for e in every)))
    note = (
        f"{fit.settings.chains} chains of {fit.draws_per_chain:,} draws, of which {fit.divergent_share:.2%} diverged. "
        f"A fit has converged with R-hat at most {KEY_RHAT} and ESS at least {KEY_ESS} on those named, R-hat at most "
        f"{ANY_RHAT} on every parameter, and under {DIVERGENT_SHARE:.1%} divergent."
    )
    rows = [[name, f"{rhat:.3f}", f"{ess:,.0f}"] for name, rhat, ess in mixing]
    return [*heading("Convergence"), page.table(["", "R-hat", "ESS"], rows, "l6 r2 r2"), small(note)]


def priors_and_posteriors(page: Page, fit: Fit, columns: int) -> list[Flowable]:
    if not fit.densities:
        return []
    drawn = [partial(charts.prior_and_posterior, name, curves) for name, curves in fit.densities.items()]
    note = small("The dashed line is the prior. Where the shaded posterior follows it, the data said little.")
    return [
        subheading("Prior against posterior"),
        note,
        panels(page, drawn, columns, min(32, 215 / -(-len(drawn) // columns))),
    ]


def settings(page: Page, fit: Fit, remarks: Mapping[str, str]) -> list[Flowable]:
    def shown(value: object) -> str:
        values = value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else [value]
        return ", ".join(f"{one:.10g}" if isinstance(one, float) else str(one) for one in values) or "none"

    values = msgspec.to_builtins(fit.settings)
    priors = [[f"prior: {name}", shown(value), remarks.get(name, "")] for name, value in values.pop("priors").items()]
    rows = [[name, shown(value), remarks.get(name, "")] for name, value in values.items()]
    versions = ", ".join(f"{name} {version}" for name, version in fit.versions.items())
    return [
        subheading("Settings"),
        page.table((), [*rows, *priors], "l30 l22 l52", size=6.3),
        small(f"Seed {fit.seed}; {versions}."),
    ]
