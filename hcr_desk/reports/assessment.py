"""The assessment report. Its first page is for a minister; the rest is for the working group."""

import io
from collections.abc import Sequence
from functools import partial

import msgspec
from reportlab.lib.units import inch, mm
from reportlab.platypus import Flowable, Image, PageBreak

from assessment_core.size_model import SizeFit
from assessment_core.size_model.settings import ASSUMED, ASSUMED_PRIORS
from assessment_core.summaries import ANY_RHAT, DIVERGENT_SHARE, KEY_ESS, KEY_RHAT
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.reports import assessment_charts as charts
from hcr_desk.reports.page import Page, gap, heading, small, subheading, text
from hcr_desk.reports.verdict import ESTIMATES, interval, reservations, verdict
from hcr_desk.reports.wording import Wording

_SOURCES = {
    "catch": "Total catch",
    "effort": "Catch given effort",
    "grades": "Catch by grade",
    "counts": "Mean counts",
    "samples": "Samples",
}


def assessment_pdf(fit: SizeFit, letterhead: Letterhead) -> bytes:
    page, title = Page(letterhead, Wording()), f"Stock assessment, {fit.months[0]} to {fit.months[-1]}"
    story: list[Flowable] = [page.one_page(_summary(page, fit, title))]
    for part in (_stock, _fits, _by_mode, _parameters, _settings):
        if flowables := part(page, fit):
            story += [PageBreak(), *flowables]
    return page.build(story, title, "BY MODE" if fit.by_mode else "NOT VALID" if fit.faults else "")


def _panels(page: Page, panels: Sequence[charts.Panel], columns: int, row_mm: float) -> Image:
    height = row_mm * mm * -(-len(panels) // columns)
    return Image(io.BytesIO(charts.panels_png(panels, columns, (page.width / inch, height / inch))), page.width, height)


def _summary(page: Page, fit: SizeFit, title: str) -> list[Flowable]:
    rows = [
        [name, format(fit.estimates[key].median, pattern), interval(fit.estimates[key], pattern)]
        for key, (name, pattern) in ESTIMATES.items()
    ]
    stock = charts.series(
        fit, "ssb_over_ssb_msy", "Spawning stock ÷ its level at MSY (1 is the aim, 0.5 the danger line)", marks=(1, 0.5)
    )
    notes = [
        *reservations(fit),
        "Growth, deaths and the length-weight relation rest partly on assumed values, listed at the end.",
        "On simulated stocks this model's intervals were too narrow. Take them as the least doubt there is.",
    ]
    return [
        *page.head(title),
        page.banner(*verdict(fit), 10.5, bold=True),
        _panels(page, [stock], 1, 55),
        gap(),
        page.table(
            ["", "At the mode" if fit.by_mode else "Best estimate", "95% interval"], rows, "l54 r19 r27", size=8.5
        ),
        *heading("What to keep in mind"),
        *(text(f"• {note}", after=3) for note in notes),
        *(
            [gap(), text("Nothing changes for the fleet until the ministry adopts these reference points.", bold=True)]
            if fit.converged
            else []
        ),
    ]


def _stock(page: Page, fit: SizeFit) -> list[Flowable]:
    panels: list[charts.Panel] = [
        charts.series(fit, "ssb_kg", "Female spawning biomass, tonnes", 1000),
        charts.series(fit, "f", "Fishing mortality F, a month", marks=(fit.estimates["f_msy"].median,)),
        charts.series(fit, "recruits", "Recruits, millions a month", 1e6),
        partial(charts.selectivity, fit),
        partial(charts.kobe, fit),
        charts.series(fit, "f_over_f_msy", "F ÷ F at MSY", marks=(1,)),
    ]
    story: list[Flowable] = [subheading("The stock through time"), _panels(page, panels, 2, 52)]
    if not fit.by_mode:
        rows = [
            [name, f"{fit.estimates[key].rhat:.3f}", f"{fit.estimates[key].ess:,.0f}"]
            for key, (name, _) in list(ESTIMATES.items())[:3]
        ]
        every = fit.parameters.values()
        rows.append(
            [
                "The worst of all parameters",
                f"{max(e.rhat or 0 for e in every):.3f}",
                f"{min(e.ess or 0 for e in every):,.0f}",
            ]
        )
        run = (
            f"{fit.settings.chains} chains of {fit.draws_per_chain:,} draws, of which {fit.divergent_share:.2%} "
            "diverged."
        )
        bar = (
            f"A fit has converged with R-hat at most {KEY_RHAT} and ESS at least {KEY_ESS} on the first three, R-hat "
            f"at most {ANY_RHAT} on every parameter, and under {DIVERGENT_SHARE:.1%} divergent."
        )
        story += [*heading("Convergence"), page.table(["", "R-hat", "ESS"], rows, "l6 r2 r2"), small(f"{run} {bar}")]
    return story


def _fits(page: Page, fit: SizeFit) -> list[Flowable]:
    found = {title: fit.residuals[key] for key, title in _SOURCES.items() if key in fit.residuals}
    rows = [
        [title, f"{len(entry.values):,}", "–" if entry.runs_p is None else f"{entry.runs_p:.3f}"]
        for title, entry in found.items()
    ]
    return [
        subheading("How well each source is fitted"),
        _panels(page, [panel for title, entry in found.items() for panel in charts.residual_row(title, entry)], 4, 36),
        page.table(["Source", "Values", "Runs test, p"], rows, "l6 r2 r2"),
        small(
            "A small p means long runs of misses in one direction. For sources by size, the test is on each "
            "month's tilt towards large or small shrimp."
        ),
    ]


def _by_mode(page: Page, fit: SizeFit) -> list[Flowable]:
    if not (checks := fit.checks):
        return []
    keys = ("msy_kg_per_month", "effort_msy_days", "index_msy", "ssb_over_ssb_msy")
    rows = [
        [run.title, *(format(run.estimates[key], ESTIMATES[key][1]) for key in keys)]
        if run.settled
        else [f"{run.title} (not shown: {run.skipped or 'the search did not settle'})", *"––––"]
        for run in (checks.base, *checks.sensitivities)
    ]
    panels = [
        partial(charts.retrospective, fit, (checks.base, *checks.retrospective)),
        *(partial(charts.profile, entry) for entry in checks.profiles),
    ]
    rho = "could not be worked out" if checks.mohns_rho is None else f"is {checks.mohns_rho:+.3f}"
    return [
        subheading("Runs by the mode"),
        page.banner(
            "Everything on this page is by the mode, which is biased. Compare these runs with each other only.",
            "caution",
        ),
        page.table(
            ["Sensitivity run", "MSY, kg", "Effort, days", "Catch rate", "Spawners ÷ MSY level"],
            rows,
            "l44 r13 r14 r13 r16",
        ),
        gap(),
        _panels(page, panels, 3, 58),
        small(f"Mohn's rho for spawning biomass, over {len(checks.retrospective)} shortened runs, {rho}."),
    ]


def _parameters(page: Page, fit: SizeFit) -> list[Flowable]:
    if not fit.densities:
        return []
    panels = [partial(charts.prior_and_posterior, name, curves) for name, curves in fit.densities.items()]
    note = small("The dashed line is the prior. Where the shaded posterior follows it, the data said little.")
    return [subheading("Prior against posterior"), note, _panels(page, panels, 4, min(32, 215 / -(-len(panels) // 4)))]


def _settings(page: Page, fit: SizeFit) -> list[Flowable]:
    def shown(value: object) -> str:
        values = value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else [value]
        return ", ".join(map(str, values)) or "none"

    values = msgspec.to_builtins(fit.settings)
    priors = [
        [f"prior: {name}", shown(value), "Assumed" if name in ASSUMED_PRIORS else ""]
        for name, value in values.pop("priors").items()
    ]
    rows = [
        [name, shown(value), f"Assumed. {ASSUMED[name]}" if name in ASSUMED else ""] for name, value in values.items()
    ]
    versions = ", ".join(f"{name} {version}" for name, version in fit.versions.items())
    return [
        subheading("Settings"),
        page.table((), [*rows, *priors], "l30 l22 l52", size=6.5),
        small(f"Seed {fit.seed}; {versions}."),
    ]
