"""The methods that work on catches through time."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from assessment_core import methods
from assessment_core.errors import DataError
from assessment_core.language import Later, tr
from hcr_desk.fishery.names import counted, listed
from hcr_desk.science.methods.given import LOOSE, Given, estimated, require_unbroken, with_span
from hcr_desk.science.methods.outcome import Outcome, Plot, Result, Series, listing, shown

_BIOMASS = {
    "msy": Later("MSY, a period"),
    "effort_msy": Later("Effort at MSY"),
    "f_msy": Later("F at MSY"),
    "state": Later("The stock now, as a share of the unfished one"),
    "sustainable_yield": Later("The catch that would keep it there"),
    "r": Later("Growth rate r"),
    "K": Later("Unfished stock K"),
    "q": Later("Catchability q"),
    "initial_state": Later("The stock at first, as a share"),
}
_SHORT = {"msy": "MSY", "effort_msy": Later("effort at MSY"), "initial_state": Later("the stock at first")}
_OUTLIER = 0.5, 5  # the least gap in log catch, and in multiples of the median gap


def biomass_dynamics(given: Given) -> Outcome:
    periods, catch, effort = given.tables["series"].values()
    require_unbroken("period", periods)
    for period, taken, days in zip(periods, catch, effort, strict=True):
        if taken and days == 0:
            raise DataError(
                tr("{period} has catch but an effort of 0. Leave its effort empty if it is unknown.", period=period)
            )
    fit = methods.fit_biomass_dynamics(catch, effort, **given.values)
    msy, state, days = fit.estimates["msy"], fit.estimates["state"], np.array([d or np.nan for d in effort])
    cautions = []
    wide = [name for name in ("msy", "effort_msy", "K") if fit.estimates[name].high > LOOSE * fit.estimates[name].low]
    if loose := dict.fromkeys([*fit.unsettled, *wide]):
        cautions.append(
            tr(
                "The data do not fix {names}. Do not rely on these results.",
                names=listed(_SHORT.get(name, name) for name in loose),
            )
        )
    if idle := [period for period, taken, days in zip(periods, catch, effort, strict=True) if not (taken and days)]:
        cautions.append(
            tr("No catch rate was fitted for {periods}, for lack of catch or effort.", periods=listed(idle))
        )
    misses = np.abs(np.log(np.array([taken or np.nan for taken in catch]) / (fit.expected_catch + 0 * days)))
    if (odd := np.flatnonzero(misses > max(_OUTLIER[0], _OUTLIER[1] * np.nanmedian(misses)))).size:
        cautions.append(
            tr(
                "The catch rate is far from the fit in {periods}. Check those rows.",
                periods=listed(periods[at] for at in odd),
            )
        )
    where = tr("below" if state.high < 0.5 else "above" if state.low > 0.5 else "not clearly above or below")
    at = np.arange(len(periods))
    rates = [
        Series(tr("Observed"), at, catch / days, "dots"),
        Series(tr("Fitted"), at, fit.expected_catch / days, colour=1),
    ]
    return Outcome(
        tr(
            "MSY is {msy} a period. The stock is at {state:.0%} of its unfished size, {above_or_below} the "
            "50% that gives MSY.",
            msy=with_span(msy),
            state=state.value,
            above_or_below=where,
        ),
        [estimated(key, tr(title), fit.estimates[key]) for key, title in _BIOMASS.items()],
        Plot("", tr("Catch for a unit of effort"), rates, ticks=[*map(str, periods)]),
        [
            listing(
                "fit", period=periods, catch=catch, effort=effort, expected_catch=fit.expected_catch, state=fit.states
            )
        ],
        cautions,
    )


def rate_change(given: Given) -> Outcome:
    days, first = given.tables["days"], given.values["first_month"]
    after = [month >= first for month in days["month"]]
    factors = [[month.number for month in days["month"]], *([days["gear"]] if "gear" in days else [])]
    worth = methods.compensation(1, **given.pick("years", "discount_rate"))
    found = methods.rate_change(days["catch"], after, *factors, **given.pick("bootstraps", "seed"))
    change = found.change
    value, high, low = (worth * max(0.0, -share) for share in (change.value, change.low, change.high))
    heights, edges = np.histogram(100 * found.draws, 25)
    step = tr(
        "From {month} the catch rate is {share:.0%} lower."
        if change.value < 0
        else "From {month} the catch rate is {share:.0%} higher.",
        month=first.name,
        share=abs(change.value),
    )
    loss = tr("The loss is worth {years} years of earnings today.", years=shown(value))
    return Outcome(
        f"{step} {loss if value else tr('There is no loss to make good.')}",
        [
            estimated("change", tr("Change in catch rate, as a share"), change),
            Result("compensation", tr("Compensation, in years of earnings"), value, low, high),
            Result("days_before", tr("Days sampled before"), float(after.count(False))),
            Result("days_after", tr("Days sampled after"), float(after.count(True))),
        ],
        Plot(
            tr("Change in catch rate, %"),
            tr("Resampled fits"),
            [Series("", (edges[1:] + edges[:-1]) / 2, heights, "bars")],
            {tr("Best estimate"): 100 * change.value, tr("No change"): 0},
        ),
        cautions=[tr("The interval includes no change at all.")] if change.low <= 0 <= change.high else [],
    )


def missing_catches(given: Given) -> Outcome:
    table = given.tables["catches"]
    months, known = table["month"], np.array(table["catch"], dtype=float)
    filled, classes, cautions = known.copy(), defaultdict(list), []
    for at, name in enumerate(table.get("size_class", [""] * len(months))):
        classes[name].append(at)
    for name, rows in classes.items():
        part = {column: [values[at] for at in rows] for column, values in table.items()}
        factors = [[month.year for month in part["month"]], [month.number for month in part["month"]]]
        try:
            filled[rows] = methods.fill_catches(
                part["catch"], *factors, part.get("gear", [""] * len(rows)), total=part.get("total")
            )
        except DataError as error:
            raise DataError(tr("Size class {name}: {error}", name=name, error=error) if name else str(error)) from error
    gaps, left = np.isnan(known), np.isnan(filled)
    if left.any():
        cautions.append(
            tr(
                "Gaps remain in {months}: no known catch of that size class ties their year, month and gear "
                "to the rest.",
                months=listed(sorted({months[at] for at in np.flatnonzero(left)})),
            )
        )
    calendar = {month: at for at, month in enumerate(sorted({*months}))}
    if absent := [month + 1 for month, later in pairwise(calendar) if later != month + 1]:
        cautions.append(
            tr(
                "Months with no row are not filled, as from {months}. Add rows with an empty catch.",
                months=listed(absent),
            )
        )
    totals = np.array(table.get("total", np.inf))
    if 0 < (over := filled > totals).mean() < 0.5:  # if most are over, the two are in different units
        late = listed(sorted({months[at] for at in np.flatnonzero(over)}))
        cautions.append(
            tr("A catch, given or filled, is larger than its total in {months}. Check those rows.", months=late)
        )
    places, added = [calendar[month] for month in months], np.where(gaps & ~left, filled, 0)
    sums, x = np.bincount(places, np.nan_to_num(known)), np.arange(len(calendar))
    origin = np.where(left, tr("origin::unknown"), np.where(gaps, tr("origin::filled"), tr("origin::given")))
    share = float(added.sum() / (np.nansum(filled) or 1))
    return Outcome(
        tr(
            "Of {gaps}, {count} could be filled: {share:.1%} of the catch.",
            gaps=counted(gaps.sum(), "gap"),
            count=(gaps & ~left).sum(),
            share=share,
        ),
        [
            Result("filled", tr("Gaps filled"), float((gaps & ~left).sum())),
            Result("unfilled", tr("Gaps that remain"), float(left.sum())),
            Result("filled_share", tr("Share of the catch that is filled in"), share),
        ],
        Plot(
            "",
            tr("Catch"),
            [
                Series(tr("origin::Given"), x, sums, "bars"),
                Series(tr("With gaps filled"), x, sums + np.bincount(places, added), colour=1),
            ],
            ticks=[*map(str, calendar)],
        ),
        [listing("catches", **(table | {"catch": filled, "origin": origin}))],
        cautions,
    )
