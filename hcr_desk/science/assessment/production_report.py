"""The production model's report."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from reportlab.platypus import Flowable

from assessment_core.advice import Advice, Situation
from assessment_core.language import Later, capitalised, noun_for, tr
from assessment_core.language import figure as formatted
from assessment_core.production import ProductionFit
from assessment_core.production.results import KEY_ESTIMATES
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.reports.page import Page, gap, heading, small, subheading, text
from hcr_desk.reports.palette import LIGHT
from hcr_desk.science.assessment import charts, run_pages
from hcr_desk.science.assessment.totals import index_name
from hcr_desk.science.assessment.verdict import figure, spoken_wording, units_of

_CURVES = {"schaefer": "Schaefer", "fox": "Fox", "pella": "Pella-Tomlinson"}
_REMARKS = {
    **dict.fromkeys(("r", "K", "initial_depletion", "shape"), Later("Lognormal: median, log-sd")),
    **dict.fromkeys(("process_variance", "observation_variance"), Later("Inverse-gamma: shape, scale")),
}
_MOST_INDICES = 4  # that are drawn


def production_pdf(fit: ProductionFit, advice: Advice, situation: Situation, letterhead: Letterhead) -> bytes:
    page, periods = Page(letterhead, spoken_wording()), fit.data.periods
    about = tr("Stock ÷ its level at MSY (100% is the aim, 50% the danger line)")
    stock = charts.status(periods, fit.series["b_over_bmsy"], about, fit.ensemble.get("b_over_bmsy"))
    caveat = tr(
        "This is a {curve} model, which knows nothing of sizes and takes the index to follow the "
        "stock in proportion. Better gear would hide a decline from it.",
        curve=_CURVES[fit.settings.model],
    )
    if not fit.data.effort_unit:
        caveat += " " + tr("Effort is the catch divided by '{index}'.", index=index_name(next(iter(fit.data.indices))))
    remarks = {name: tr(remark) for name, remark in _REMARKS.items()}
    last = [*run_pages.priors_and_posteriors(page, fit, 5), gap(10), *run_pages.settings(page, fit, remarks)]
    parts = [*_stock(page, fit), *_decision(page, fit)], _fits(page, fit), last
    title = tr("Production model, {first} to {last}", first=periods[0], last=periods[-1])
    return run_pages.report(page, fit, advice, situation, title, stock, caveat, parts)


def _stock(page: Page, fit: ProductionFit) -> list[Flowable]:
    periods, series, unit = fit.data.periods, fit.series, units_of(fit)[0]

    def catch(axes: Axes) -> None:
        axes.bar(charts.years_of(periods), fit.data.catch, 0.8 / fit.data.per_year, color=LIGHT.accent, alpha=0.6)
        axes.axhline(fit.estimates["msy"].median, color=LIGHT.muted, linestyle="--", linewidth=0.8)
        axes.set_title(tr("Catch and MSY (dashed), {unit}", unit=unit))
        axes.locator_params(axis="x", integer=True, nbins=6)
        charts.mark_thousands(axes)

    drawn: list[charts.Panel] = [
        catch,
        charts.series(
            periods, series["biomass"], tr("Stock, {unit}", unit=unit), marks=(fit.estimates["bmsy"].median,)
        ),
        partial(charts.kobe, series["b_over_bmsy"], series["h_over_hmsy"], fit.kobe, periods[-1]),
        charts.series(periods, series["h_over_hmsy"], tr("Harvest rate ÷ its level at MSY"), marks=(1,)),
    ]
    return [subheading(tr("The stock through time")), run_pages.panels(page, drawn, 2, 52)]


def _decision(page: Page, fit: ProductionFit) -> list[Flowable]:
    found, chosen = fit.decision, fit.settings
    period = noun_for(1, "month" if fit.data.monthly else "year")
    unit = tr("{unit} a {period}", unit=units_of(fit)[1], period=period)

    def curve(values: tuple[float, ...], title: str, mark: float | None, axes: Axes) -> None:
        axes.plot(found.efforts, values, color=LIGHT.accent, linewidth=1)
        if mark is not None:
            axes.axvline(mark, color=LIGHT.danger, linestyle="--", linewidth=0.8)
        axes.set(title=title, xlabel=unit)

    target = tr("none found") if found.target_effort is None else figure(found.target_effort)
    rows = [
        [tr("Target: the largest discounted utility"), target],
        [
            tr("Limit: a {chance:g}% chance of overfishing", chance=100 * chosen.overfishing_chance),
            figure(found.limit_effort),
        ],
        [
            tr("Status quo: the mean of the last {count} years", count=chosen.recent_years),
            figure(fit.status_quo_effort),
        ],
    ]
    drawn = [
        partial(curve, found.utility, tr("Discounted utility"), found.target_effort),
        partial(curve, found.overfished_chance, tr("Chance of overfishing"), found.limit_effort),
    ]
    note = tr(
        "Utility is {price_cost_ratio:g} times the change in catch, less the change in effort, both "
        "as shares of the status quo, discounted at {discount_rate:g}% a year. Without real prices "
        "and costs the target is only a guide. Overfished means settling under "
        "{overfished_depletion:g}% of the unfished stock.",
        price_cost_ratio=chosen.price_cost_ratio,
        discount_rate=100 * chosen.discount_rate,
        overfished_depletion=100 * chosen.overfished_depletion,
    )
    table = page.table(["", capitalised(unit)], rows, "l6 r4")
    return [*heading(tr("Decision analysis")), table, run_pages.panels(page, drawn, 2, 48), small(note)]


def _fits(page: Page, fit: ProductionFit) -> list[Flowable]:
    names, past = list(fit.data.indices), fit.hindsight
    drawn = [partial(panel, fit, name) for name in names[:_MOST_INDICES] for panel in (_index, _residuals, _hindcast)]
    scores = ([index_name(name), fit.index_fits[name].runs_p, past and past.mase[name]] for name in names)
    rows = [
        [str(name), *("–" if score is None else formatted(score, ".3f") for score in rest)] for name, *rest in scores
    ]
    story = [
        subheading(tr("How well each index is fitted and forecast")),
        run_pages.panels(page, drawn, 3, 46 if len(names) < 3 else 30),
        page.table([tr("Index"), tr("Runs test, p"), tr("Hindcast MASE")], rows, "l6 r2 r2"),
        small(
            tr(
                "A small p means long runs of misses in one direction. A MASE under 1 beats guessing that "
                "nothing changes."
            )
        ),
    ]
    if past:
        rho = past.mohns_rho
        story += [
            *heading(tr("Retrospective")),
            run_pages.panels(page, [partial(_retrospective, fit, name) for name in rho], 2, 45),
            text(
                tr(
                    "Over {count} shorter refits, Mohn's rho is {stock_rho:+.2f} for the stock and "
                    "{share_rho:+.2f} for its share of the MSY level.",
                    count=len(past.peels),
                    stock_rho=rho["biomass"],
                    share_rho=rho["b_over_bmsy"],
                ),
                8,
            ),
        ]
    return [*story, *run_pages.convergence(page, fit, KEY_ESTIMATES)]


def _index(fit: ProductionFit, name: str, axes: Axes) -> None:
    charts.series(fit.data.periods, fit.index_fits[name].fitted, index_name(name)[:40])(axes)
    observed = np.array(fit.data.indices[name], dtype=float)
    axes.plot(charts.years_of(fit.data.periods), observed, ".", color=LIGHT.text, markersize=2.5)
    axes.set_ylim(0, max(axes.get_ylim()[1], 1.05 * np.nanmax(observed)))
    axes.locator_params(axis="x", nbins=4)


def _residuals(fit: ProductionFit, name: str, axes: Axes) -> None:
    misses = np.array(fit.index_fits[name].residuals, dtype=float)
    axes.bar(charts.years_of(fit.data.periods), misses, 0.6 / fit.data.per_year, color=LIGHT.accent)
    axes.axhline(0, color=LIGHT.muted, linewidth=0.6)
    axes.set_title(tr("Residuals, in logarithms"))
    axes.locator_params(axis="x", integer=True, nbins=4)


def _hindcast(fit: ProductionFit, name: str, axes: Axes) -> None:
    if not (past := fit.hindsight):
        axes.set_axis_off()
        return
    years, first = charts.years_of(fit.data.periods), max(0, past.peels[-1].periods - 2 * past.horizon)
    axes.plot(
        years[first:], np.array(fit.data.indices[name][first:], dtype=float), ".-", color=LIGHT.text, linewidth=0.5
    )
    for peel in past.peels:
        span = slice(peel.periods - 1, peel.periods + past.horizon)
        axes.plot(years[span], peel.indices[name][span], "o--", markevery=[-1], markersize=3, linewidth=0.9)
    axes.set(title=tr("Forecasts, dashed"), ylim=(0, None))
    axes.locator_params(axis="x", integer=True, nbins=4, min_n_ticks=1)


def _retrospective(fit: ProductionFit, name: str, axes: Axes) -> None:
    assert fit.hindsight
    years, first = charts.years_of(fit.data.periods), max(0, len(fit.data.periods) - 60)
    axes.plot(years[first:], fit.series[name].median[first:], color=LIGHT.text, linewidth=1.2)
    for peel in fit.hindsight.peels:
        span = slice(min(first, peel.periods - 1), peel.periods)
        axes.plot(years[span], getattr(peel, name)[span], "o-", markevery=[-1], markersize=3, linewidth=0.8)
    title = tr("Stock, {unit}", unit=units_of(fit)[0]) if name == "biomass" else tr("Stock ÷ its level at MSY")
    axes.set(title=title, ylim=(0, None))
    axes.locator_params(axis="x", integer=True, nbins=6)
    charts.mark_thousands(axes)
