"""The parts that the reports of both models share."""

import io
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import msgspec
from reportlab.lib.units import inch, mm
from reportlab.platypus import Flowable, Image, PageBreak

from assessment_core.advice import Advice
from assessment_core.projection.loop import Fit
from assessment_core.summaries import ANY_RHAT, DIVERGENT_SHARE, KEY_ESS, KEY_RHAT
from hcr_desk.reports.page import Page, gap, heading, small, subheading, text
from hcr_desk.science.assessment import charts
from hcr_desk.science.assessment.verdict import advice_words, estimate_names, estimate_rows, reservations, verdict

_ASSUMED = {
    "natural_mortality": "Natural deaths (M), a month",
    "steepness": "Steepness: recruits at a fifth of the unfished spawners, as a share",
    "creep": "Past yearly rise in what a day at sea catches",
    "initial_depletion": "Stock at the start, as a share of unfished",
    "shape": "Shape of the production curve (1 is Fox, 2 Schaefer)",
}


def panels(page: Page, drawn: Sequence[charts.Panel], columns: int, row_mm: float) -> Image:
    height = row_mm * mm * -(-len(drawn) // columns)
    return Image(io.BytesIO(charts.panels_png(drawn, columns, (page.width / inch, height / inch))), page.width, height)


def bullets(notes: Iterable[str]) -> list[Flowable]:
    return [*heading("What to keep in mind"), *(text(f"• {note}", after=3) for note in notes)]


def report(
    page: Page, fit: Fit, advice: Advice, title: str, stock: charts.Panel, caveat: str, parts: Iterable[list[Flowable]]
) -> bytes:
    """A first page for a minister, then each part on a page of its own."""
    header = ["", "At the mode" if fit.by_mode else "Base case", "95% interval", "With all doubt", "95% interval"]
    summary = [
        *page.head(title),
        page.banner(*verdict(fit), 10.5, bold=True),
        *([gap(4), page.banner(*advice_words(fit, advice), 10.5, bold=True)] if fit.converged else []),
        panels(page, [stock], 1, 48),
        gap(),
        page.table(header, estimate_rows(fit), "l42 r11 r21 r11 r21", size=7.5),
        *bullets([*reservations(fit, advice), caveat]),
    ]
    if fit.converged:
        summary += [
            gap(),
            text("Nothing changes for the fleet until the ministry adopts a rule.", bold=True),
        ]
    parts = (_checklist(page, fit, advice), *parts)
    story = [*page.one_page(summary), *(flowable for part in parts if part for flowable in (PageBreak(), *part))]
    return page.build(story, title, "BY MODE" if fit.by_mode else "NOT VALID" if fit.faults else "")


def _checklist(page: Page, fit: Fit, advice: Advice) -> list[Flowable]:
    if not fit.converged:
        return []
    rows = [["Passed" if check.passed else "FAILED", check.code, check.message] for check in advice.checks]
    story = [subheading("The checklist"), page.table(["Result", "Check", "Finding"], rows, "l10 l18 l72", size=8.5)]
    if fit.assumed:
        spans = [
            [_ASSUMED[name], *(f"{x or 0:.3f}" for x in (e.median, e.low, e.high))] for name, e in fit.assumed.items()
        ]
        note = (
            "The base case holds these at one value or under one prior. The advice, its risk and the figures with all "
            "doubt let them vary so. Risk is the share of months, over ten years, with the stock under half its level "
            "at MSY, while a day at sea catches 2% more each year."
        )
        story += [
            *heading("What the advice lets vary"),
            page.table(["", "Middle", "Low", "High"], spans, "l55 r15 r15 r15"),
            small(note),
        ]
    return story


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
