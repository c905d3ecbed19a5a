"""The assessment report. Its first page is for a minister; the rest is for the working group."""

from functools import partial

from reportlab.platypus import Flowable

from assessment_core.advice import Advice, Situation
from assessment_core.language import Later, tr
from assessment_core.language import figure as formatted
from assessment_core.size_model import SizeFit
from assessment_core.size_model.results import KEY_ESTIMATES, ModeRun
from assessment_core.size_model.settings import ASSUMED, ASSUMED_PRIORS
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.reports.page import Page, gap, small, subheading
from hcr_desk.science.assessment import charts, run_pages
from hcr_desk.science.assessment.verdict import figure, spoken_wording

_SOURCES = {
    "catch": Later("Total catch"),
    "effort": Later("Catch given effort"),
    "grades": Later("Catch by grade"),
    "counts": Later("Mean counts"),
    "samples": Later("Samples"),
}


def assessment_pdf(fit: SizeFit, advice: Advice, situation: Situation, letterhead: Letterhead) -> bytes:
    page = Page(letterhead, spoken_wording())
    title = tr("Stock assessment, {first} to {last}", first=fit.months[0], last=fit.months[-1])
    about = tr("Spawning stock ÷ its level at MSY (100% is the aim, 50% the danger line)")
    stock = charts.status(fit.months, fit.series["ssb_over_ssb_msy"], about, fit.ensemble.get("ssb_over_ssb_msy"))
    caveat = tr("Growth, deaths and the length-weight relation rest partly on assumed values, listed at the end.")
    remarks = dict.fromkeys(ASSUMED_PRIORS, tr("Assumed")) | {
        name: tr("Assumed. {why}", why=tr(why)) for name, why in ASSUMED.items()
    }
    parts = (
        _stock(page, fit),
        _fits(page, fit),
        _by_mode(page, fit),
        run_pages.priors_and_posteriors(page, fit, 4),
        run_pages.settings(page, fit, remarks),
    )
    return run_pages.report(page, fit, advice, situation, title, stock, caveat, parts)


def _stock(page: Page, fit: SizeFit) -> list[Flowable]:
    months, series = fit.months, fit.series
    panels: list[charts.Panel] = [
        charts.series(months, series["ssb_kg"], tr("Female spawning biomass, tonnes"), 1000),
        charts.series(months, series["f"], tr("Fishing mortality F, a month"), marks=(fit.estimates["f_msy"].median,)),
        charts.series(months, series["recruits"], tr("Recruits, millions a month"), 1e6),
        partial(charts.selectivity, fit),
        partial(charts.kobe, series["ssb_over_ssb_msy"], series["f_over_f_msy"], fit.kobe, months[-1]),
        charts.series(months, series["f_over_f_msy"], tr("F ÷ F at MSY"), marks=(1,)),
    ]
    if fit.ssb_by_month:
        panels.append(charts.series(months, series["ssb_over_unfished"], tr("Spawners ÷ their unfished level")))
        panels.append(partial(charts.by_month, fit.ssb_by_month))
    return [
        subheading(tr("The stock through time")),
        run_pages.panels(page, panels, 2, 42),
        *run_pages.convergence(page, fit, KEY_ESTIMATES),
    ]


def _fits(page: Page, fit: SizeFit) -> list[Flowable]:
    found = {tr(title): fit.residuals[key] for key, title in _SOURCES.items() if key in fit.residuals}
    rows = [
        [title, formatted(len(entry.values), ","), "–" if entry.runs_p is None else formatted(entry.runs_p, ".3f")]
        for title, entry in found.items()
    ]
    return [
        subheading(tr("How well each source is fitted")),
        run_pages.panels(
            page, [panel for title, entry in found.items() for panel in charts.residual_row(title, entry)], 4, 36
        ),
        page.table([tr("Source"), tr("Values"), tr("Runs test, p")], rows, "l6 r2 r2"),
        small(
            tr(
                "A small p means long runs of misses in one direction. For sources by size, the test is on "
                "each month's tilt towards large or small shrimp."
            )
        ),
    ]


def _change(run: ModeRun) -> str:
    return "–" if run.log_probability_change is None else formatted(run.log_probability_change, "+.1f")


def _by_mode(page: Page, fit: SizeFit) -> list[Flowable]:
    if not (checks := fit.checks):
        return []
    keys = ("msy_kg_per_month", "effort_msy_days", "index_msy", "ssb_over_ssb_msy")
    rows = [  # a run saves its title in English
        [tr(run.title), *(figure(run.estimates[key]) for key in keys), _change(run)]
        if run.settled
        else [
            tr("{title} (not shown: {why})", title=tr(run.title), why=run.skipped or tr("the search did not settle")),
            *"–––––",
        ]
        for run in (checks.base, *checks.sensitivities)
    ]
    panels = [
        partial(charts.retrospective, fit, (checks.base, *checks.retrospective)),
        *(partial(charts.profile, entry) for entry in checks.profiles),
    ]
    count = len(checks.retrospective)
    rho = (
        tr("Mohn's rho for spawning biomass, over {count} shortened runs, could not be worked out.", count=count)
        if checks.mohns_rho is None
        else tr(
            "Mohn's rho for spawning biomass, over {count} shortened runs, is {rho:+.3f}.",
            count=count,
            rho=checks.mohns_rho,
        )
    )
    return [
        subheading(tr("Runs by the mode")),
        page.banner(
            tr("Everything on this page is by the mode, which is biased. Compare these runs with each other only."),
            "caution",
        ),
        page.table(
            [
                tr("Sensitivity run"),
                "MSY, kg",
                tr("Effort, days"),
                tr("Catch rate"),
                tr("Spawners ÷ MSY level"),
                tr("Change in log probability"),
            ],
            rows,
            "l38 r12 r12 r11 r14 r14",
        ),
        gap(),
        run_pages.panels(page, panels, 3, 58),
        small(rho),
    ]
