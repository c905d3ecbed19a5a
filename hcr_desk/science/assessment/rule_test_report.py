"""The report on a tested rule."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from reportlab.platypus import Flowable, PageBreak

from assessment_core.language import Later, capitalised, tr
from assessment_core.language import figure as formatted
from assessment_core.projection import Performance
from assessment_core.projection.loop import Fit
from assessment_core.projection.trial import Trial
from assessment_core.size_model import SizeFit
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.reports.page import Page, gap, heading, small, subheading, text
from hcr_desk.reports.palette import LIGHT
from hcr_desk.science.assessment import run_pages
from hcr_desk.science.assessment.consequences import contradiction
from hcr_desk.science.assessment.verdict import (
    MODELS,
    against_bar,
    figure,
    percent,
    reservations,
    spoken_wording,
    stock_name,
    units_of,
)

_BANDS = (Later("Under 0.5"), Later("0.5 to 0.8"), Later("0.8 to 1"), Later("1 to 1.2"), Later("Over 1.2"))
_SIZE_MEASURES = {
    "ssb": Later("Spawners"),
    "biomass": Later("Biomass"),
    "exploitable": Later("Exploitable"),
    "catch": Later("Catch"),
    "f": Later("mortality::F"),
    "index": Later("Index"),
}
_PRODUCTION_MEASURES = {
    "biomass": Later("Stock"),
    "catch": Later("Catch"),
    "f": Later("Harvest rate"),
    "index": Later("Index"),
}


def outcome(fit: Fit, trial: Trial) -> tuple[str, str]:
    """A few sentences, and their tone."""
    found, plan = trial.tested, trial.plan
    words = tr(
        "Over {years} of this rule, the risk is {risk}. That is the share of months in which "
        "the {stock} falls below half its level at MSY.",
        years=counted(plan.years, "year"),
        risk=against_bar(found.p_ssb_below_limit, plan.risk),
        stock=stock_name(fit),
    )
    # With few draws none may fail, and the standard error is then 0.
    if close := abs(found.p_ssb_below_limit - plan.risk) < max(2 * found.p_error, 3 / plan.draws):
        words += " " + tr("It is too close to call with so few projections.")
    if not close and found.p_ssb_below_limit >= plan.risk:
        return words, "danger"
    # This test takes the base case to be right, which the checklist does not.
    words += " " + tr("The checklist, which adoption needs, also weighs the doubt in what is assumed.")
    return words, "caution" if close else "accent"


def search_result(fit: Fit, trial: Trial) -> str:
    if not (search := trial.search):
        return ""
    bar = formatted(100 * trial.plan.risk, "g") + "%"
    if search.f_max is None:
        return tr("No number of days keeps the risk under {bar}: it is over that even with almost no fishing.", bar=bar)
    days = tr("{effort} {unit} a month", effort=figure(search.f_max), unit=units_of(fit)[1])
    if search.at_upper_end:
        return tr("The risk stays under {bar} for every number of days tried, up to {days}.", bar=bar, days=days)
    share = search.f_max / fit.points.effort_msy
    return tr(
        "The most effort that keeps the risk under {bar} is {days}, {share:.0%} of the effort at "
        "MSY. That is a ceiling, not a target.",
        bar=bar,
        days=days,
        share=share,
    )


def comparison_rows(trial: Trial, others: Mapping[str, Performance]) -> list[list[str]]:
    return [
        [
            title,
            ("✕ " if found.p_ssb_below_limit >= trial.plan.risk else "") + formatted(found.p_ssb_below_limit, ".1%"),
            figure(found.mean_catch),
            f"{found.catch_variability:.0%}",
            figure(found.mean_effort),
            *("–" if share is None else formatted(share, ".1%") for share in (found.share_cut, found.share_closed)),
        ]
        for title, found in {tr("The tested rule"): trial.tested, **others}.items()
    ]


def comparison_header() -> list[str]:
    return [
        "",
        tr("Risk"),
        tr("Catch"),
        tr("yearly::Change"),
        tr("short::Effort"),
        tr("months::Cut"),
        tr("months::Closed"),
    ]


def rule_test_pdf(fit: Fit, trial: Trial, letterhead: Letterhead) -> bytes:
    page, title = Page(letterhead, spoken_wording()), tr("Test of a harvest control rule")
    story = [*page.one_page([*page.head(title), *_summary(page, fit, trial)]), PageBreak(), *_tables(page, fit, trial)]
    return page.build([*story, *_comparisons(page, fit, trial)], title)


def _summary(page: Page, fit: Fit, trial: Trial) -> list[Flowable]:
    found, plan, (catch, effort, index) = trial.tested, trial.plan, units_of(fit)
    rule, season = plan.tested.rule, plan.tested.closed_season
    tested = tr(
        "Up to {most} {effort_unit} a month (f_max). Cuts begin at a trigger of {trigger} {index_unit} and "
        "reach {fewest:g} at a cut-off of {limit}. The moving average weighs the newest month by "
        "{weight:g}, and recovers {recovery:g}% in a month of no fishing.",
        most=figure(rule.f_max_days),
        effort_unit=effort,
        trigger=figure(rule.index_trigger),
        index_unit=index,
        fewest=rule.f_min_days,
        limit=figure(rule.index_limit),
        weight=rule.ma,
        recovery=rule.recovery_percent,
    )
    closure = (
        tr("Fishing is closed each year from {first} to {last}.", first=season.first_day, last=season.last_day)
        if season
        else tr("There is no closed season.")
    )
    tiles = [
        (tr("Mean catch, {unit} a month", unit=catch), figure(found.mean_catch)),
        (tr("Yearly change in catch"), f"{found.catch_variability:.0%}"),
        (tr("Months with effort cut"), percent(found.share_cut)),
        (tr("Months closed by the rule"), percent(found.share_closed)),
    ]
    failed = [
        title[0].lower() + title[1:] for title, case in trial.stresses.items() if case.p_ssb_below_limit >= plan.risk
    ]
    notes = [
        search_result(fit, trial),
        tr("The rule fails the bar under these stresses: {stresses}.", stresses="; ".join(failed)) if failed else "",
        tr(
            "This is {draws:,} projections of the {model} (seed {seed}). It takes that model to be "
            "right, and the fleet to use every day allowed. The real fishery is less certain.",
            draws=plan.draws,
            model=tr(MODELS[fit.model]),
            seed=plan.seed,
        ),
        contradiction(fit),
        *reservations(fit),
    ]
    about = tr(
        "{stock} ÷ its level at MSY: the median, with the middle 50% and 90% of projections",
        stock=capitalised(stock_name(fit)),
    )
    return [
        page.banner(*outcome(fit, trial), 10.5, bold=True),
        text(f"{tested} {closure}", after=4),
        page.tiles(tiles),
        run_pages.panels(page, [partial(_fan, found, "ssb", about)], 1, 62),
        *run_pages.bullets(filter(None, notes)),
    ]


def _fan(found: Performance, name: str, title: str, axes: Axes) -> None:
    fan = found.fans[name]
    years = (np.arange(len(fan[0])) + 0.5) / 12
    for low, high in ((0, 4), (1, 3)):
        axes.fill_between(years, fan[low], fan[high], color=LIGHT.accent, alpha=0.18, linewidth=0)
    axes.plot(years, fan[2], color=LIGHT.accent, linewidth=1)
    axes.axhline(1, color=LIGHT.muted, linestyle="--", linewidth=0.8)
    if name == "ssb":
        axes.axhline(0.5, color=LIGHT.danger, linestyle="-.", linewidth=0.8)
    axes.set(title=title, xlabel=tr("Years after the fit's data end"), xlim=(0, len(years) / 12), ylim=(0, None))


def _tables(page: Page, fit: Fit, trial: Trial) -> list[Flowable]:
    found, measures = trial.tested, _SIZE_MEASURES if isinstance(fit, SizeFit) else _PRODUCTION_MEASURES
    bands = [
        [tr(band), *(formatted(found.bands[name][at], ".3f") for name in measures)] for at, band in enumerate(_BANDS)
    ]
    states = (tr("Index at or under the cut-off"), tr("Index under the trigger"), tr("Index clear of the trigger"))
    marks = {-1: tr("needless") + "  ", 0: "", 1: tr("missed") + "  "}
    risks = [
        [
            states[row],
            *(marks[(row > column) - (row < column)] + formatted(share, ".3f") for column, share in enumerate(shares)),
        ]
        for row, shares in enumerate(found.risk_table or ())
    ]
    stock = capitalised(stock_name(fit))
    fans = [
        partial(_fan, found, "catch", tr("Catch ÷ MSY")),
        partial(_fan, found, "f", tr("Fishing pressure ÷ its level at MSY")),
    ]
    return [
        subheading(tr("Performance: the share of months in each band of the level at MSY")),
        page.table(["", *map(tr, measures.values())], bands, "l1" + " r1" * len(measures)),
        *heading(tr("Risk: what the index said, and how the stock truly stood")),
        page.table(["", tr("{stock} under 0.5", stock=stock), tr("0.5 to 0.8"), tr("Over 0.8")], risks, "l4 r4 r3 r3"),
        small(
            tr(
                "A cut is missed, or too small, in {missed} of months: the index looks better than the "
                "stock is. It is needless, or too deep, in {needless}.",
                missed=percent(found.missed_cuts),
                needless=percent(found.needless_cuts),
            )
        ),
        gap(),
        run_pages.panels(page, fans, 2, 55),
        *([gap(), run_pages.panels(page, [partial(_search, fit, trial)], 1, 55)] if trial.search else []),
    ]


def _search(fit: Fit, trial: Trial, axes: Axes) -> None:
    assert trial.search
    risks = trial.search.risks
    axes.plot(list(risks), [100 * risk for risk in risks.values()], ".-", color=LIGHT.accent, linewidth=1)
    axes.axhline(100 * trial.plan.risk, color=LIGHT.danger, linestyle="-.", linewidth=0.8)
    axes.set(
        title=tr("Risk, in %, as more days are allowed"),
        xlabel=tr("Most {unit} a month", unit=units_of(fit)[1]),
        xlim=(0, None),
        ylim=(0, None),
    )


def _comparisons(page: Page, fit: Fit, trial: Trial) -> list[Flowable]:
    if not trial.candidates:
        return []
    (catch, effort, _), layout = units_of(fit), "l46 r11 r12 r10 r9 r8 r9"
    key = tr(
        "Risk is the share of months with the {stock} under half its level at MSY; ✕ marks "
        "those over the bar. Catch ({catch_unit}) and effort ({effort_unit}) are true monthly means. Change "
        "is that in catch from year to year. Cut and closed are the shares of months that the rule "
        "restricts. Every row meets the same random numbers.",
        stock=stock_name(fit),
        catch_unit=catch,
        effort_unit=effort,
    )
    caveats = tr(
        "Days lost to a closed season may be fished in the rest of their quarter, and are, unless "
        "the row says not. The catch limits are after STECF's 2012 report; their assessments are "
        "imitated from the catch rate, not refitted."
    )
    return [
        PageBreak(),
        subheading(tr("Other candidates")),
        page.table(comparison_header(), comparison_rows(trial, trial.candidates), layout, size=7.5),
        small(key),
        small(caveats),
        *heading(tr("The tested rule under stress")),
        page.table(comparison_header(), comparison_rows(trial, trial.stresses), layout, size=7.5),
        small(
            tr(
                "Unreported weight lowers the index, so it makes the rule stricter, and offsets part of the "
                "high index when all come at once."
            )
        ),
    ]
