"""The report on a tested rule."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from reportlab.platypus import Flowable, PageBreak

from assessment_core.projection import Performance
from assessment_core.projection.loop import Fit
from assessment_core.projection.trial import Trial
from assessment_core.size_model import SizeFit
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.reports.page import Page, gap, heading, small, subheading, text
from hcr_desk.reports.palette import LIGHT
from hcr_desk.reports.wording import Wording
from hcr_desk.science.assessment import run_pages
from hcr_desk.science.assessment.verdict import MODELS, against_bar, figure, percent, reservations, stock_name, units_of

_BANDS = ("Under 0.5", "0.5 to 0.8", "0.8 to 1", "1 to 1.2", "Over 1.2")
_SIZE_MEASURES = {
    "ssb": "Spawners",
    "biomass": "Biomass",
    "exploitable": "Exploitable",
    "catch": "Catch",
    "f": "F",
    "index": "Index",
}
_PRODUCTION_MEASURES = {"biomass": "Stock", "catch": "Catch", "f": "Harvest rate", "index": "Index"}


def outcome(fit: Fit, trial: Trial) -> tuple[str, str]:
    """A few sentences, and their tone."""
    found, plan = trial.tested, trial.plan
    words = (
        f"Over {counted(plan.years, 'year')} of this rule, the risk is "
        f"{against_bar(found.p_ssb_below_limit, plan.risk)}. That is the "
        f"share of months in which the {stock_name(fit)} falls below half its level at MSY."
    )
    # With few draws none may fail, and the standard error is then 0.
    if close := abs(found.p_ssb_below_limit - plan.risk) < max(2 * found.p_error, 3 / plan.draws):
        words += " It is too close to call with so few projections."
    if not close and found.p_ssb_below_limit >= plan.risk:
        return words, "danger"
    # This test takes the base case to be right, which the checklist does not.
    words += " The checklist, which adoption needs, also weighs the doubt in what is assumed."
    return words, "caution" if close else "accent"


def search_result(fit: Fit, trial: Trial) -> str:
    if not (search := trial.search):
        return ""
    bar = f"{100 * trial.plan.risk:g}%"
    if search.f_max is None:
        return f"No number of days keeps the risk under {bar}: it is over that even with almost no fishing."
    days = f"{figure(search.f_max)} {units_of(fit)[1]} a month"
    if search.at_upper_end:
        return f"The risk stays under {bar} for every number of days tried, up to {days}."
    share = search.f_max / fit.points.effort_msy
    return (
        f"The most effort that keeps the risk under {bar} is {days}, {share:.0%} of the effort at MSY. "
        "That is a ceiling, not a target."
    )


def comparison_rows(trial: Trial, others: Mapping[str, Performance]) -> list[list[str]]:
    return [
        [
            title,
            f"{'✕ ' if found.p_ssb_below_limit >= trial.plan.risk else ''}{found.p_ssb_below_limit:.1%}",
            figure(found.mean_catch),
            f"{found.catch_variability:.0%}",
            figure(found.mean_effort),
            *("–" if share is None else f"{share:.1%}" for share in (found.share_cut, found.share_closed)),
        ]
        for title, found in {"The tested rule": trial.tested, **others}.items()
    ]


COMPARISON_HEADER = ["", "Risk", "Catch", "Change", "Effort", "Cut", "Closed"]


def rule_test_pdf(fit: Fit, trial: Trial, letterhead: Letterhead) -> bytes:
    page, title = Page(letterhead, Wording()), "Test of a harvest control rule"
    story = [*page.one_page([*page.head(title), *_summary(page, fit, trial)]), PageBreak(), *_tables(page, fit, trial)]
    return page.build([*story, *_comparisons(page, fit, trial)], title)


def _summary(page: Page, fit: Fit, trial: Trial) -> list[Flowable]:
    found, plan, (catch, effort, index) = trial.tested, trial.plan, units_of(fit)
    rule, season = plan.tested.rule, plan.tested.closed_season
    tested = (
        f"Up to {figure(rule.f_max_days)} {effort} a month (f_max). Cuts begin at a trigger of "
        f"{figure(rule.index_trigger)} "
        f"{index} and reach {rule.f_min_days:g} at a limit of {figure(rule.index_limit)}. The moving average "
        "weighs the "
        f"newest month by {rule.ma:g}, and recovers {rule.recovery_percent:g}% in a month of no fishing. "
        + (
            f"Fishing is closed each year from {season.first_day} to {season.last_day}."
            if season
            else "There is no closed season."
        )
    )
    tiles = [
        (f"Mean catch, {catch} a month", figure(found.mean_catch)),
        ("Yearly change in catch", f"{found.catch_variability:.0%}"),
        ("Months with effort cut", percent(found.share_cut)),
        ("Months closed by the rule", percent(found.share_closed)),
    ]
    failed = [
        title[0].lower() + title[1:] for title, case in trial.stresses.items() if case.p_ssb_below_limit >= plan.risk
    ]
    notes = [
        search_result(fit, trial),
        f"The rule fails the bar under these stresses: {'; '.join(failed)}." if failed else "",
        f"This is {plan.draws:,} projections of the {MODELS[fit.model]} (seed {plan.seed}). "
        "It takes that model to be right, "
        "and the fleet to use every day allowed. The real fishery is less certain.",
        *reservations(fit),
    ]
    about = f"{stock_name(fit).capitalize()} ÷ its level at MSY: the median, with the middle 50% and 90% of projections"
    return [
        page.banner(*outcome(fit, trial), 10.5, bold=True),
        text(tested, after=4),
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
    axes.set(title=title, xlabel="Years after the fit's data end", xlim=(0, len(years) / 12), ylim=(0, None))


def _tables(page: Page, fit: Fit, trial: Trial) -> list[Flowable]:
    found, measures = trial.tested, _SIZE_MEASURES if isinstance(fit, SizeFit) else _PRODUCTION_MEASURES
    bands = [[band, *(f"{found.bands[name][at]:.3f}" for name in measures)] for at, band in enumerate(_BANDS)]
    states = ("Index at or under the limit", "Index under the trigger", "Index clear of the trigger")
    marks = {-1: "needless  ", 0: "", 1: "missed  "}
    risks = [
        [states[row], *(f"{marks[(row > column) - (row < column)]}{share:.3f}" for column, share in enumerate(shares))]
        for row, shares in enumerate(found.risk_table or ())
    ]
    stock = stock_name(fit).capitalize()
    fans = [
        partial(_fan, found, "catch", "Catch ÷ MSY"),
        partial(_fan, found, "f", "Fishing pressure ÷ its level at MSY"),
    ]
    return [
        subheading("Performance: the share of months in each band of the level at MSY"),
        page.table(["", *measures.values()], bands, "l1" + " r1" * len(measures)),
        *heading("Risk: what the index said, and how the stock truly stood"),
        page.table(["", f"{stock} under 0.5", "0.5 to 0.8", "Over 0.8"], risks, "l4 r4 r3 r3"),
        small(
            f"A cut is missed, or too small, in {percent(found.missed_cuts)} of months: the index looks better "
            "than the "
            f"stock is. It is needless, or too deep, in {percent(found.needless_cuts)}."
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
        title="Risk, in %, as more days are allowed",
        xlabel=f"Most {units_of(fit)[1]} a month",
        xlim=(0, None),
        ylim=(0, None),
    )


def _comparisons(page: Page, fit: Fit, trial: Trial) -> list[Flowable]:
    if not trial.candidates:
        return []
    (catch, effort, _), layout = units_of(fit), "l46 r11 r12 r10 r9 r8 r9"
    key = (
        f"Risk is the share of months with the {stock_name(fit)} under half its level at MSY; ✕ marks those over the "
        f"bar. Catch ({catch}) and effort ({effort}) are true monthly means. Change is that in catch from year to "
        "year. "
        "Cut and closed are the shares of months that the rule restricts. Every row meets the same random numbers."
    )
    caveats = (
        "Days lost to a closed season may be fished in the rest of their quarter, and are, unless the row says not. "
        "The catch limits are after STECF's 2012 report; their assessments are imitated from the catch rate, not "
        "refitted."
    )
    return [
        PageBreak(),
        subheading("Other candidates"),
        page.table(COMPARISON_HEADER, comparison_rows(trial, trial.candidates), layout, size=7.5),
        small(key),
        small(caveats),
        *heading("The tested rule under stress"),
        page.table(COMPARISON_HEADER, comparison_rows(trial, trial.stresses), layout, size=7.5),
        small(
            "Unreported weight lowers the index, so it makes the rule stricter, and offsets part of the high "
            "index when all come at once."
        ),
    ]
