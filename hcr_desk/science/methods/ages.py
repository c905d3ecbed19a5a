"""The methods that work on ages."""

from itertools import product

import numpy as np

from assessment_core import methods
from assessment_core.language import figure, tr
from assessment_core.methods.values import above_zero, require
from hcr_desk.fishery.names import listed
from hcr_desk.science.methods.given import LOOSE, Given, estimated, require_unbroken
from hcr_desk.science.methods.outcome import Outcome, Plot, Result, Series, extent, listing, shown

_POOR_FIT = 0.5  # of log F


def age_length_key(given: Given) -> Outcome:
    table, values = given.tables["lengths"], given.values
    each = table.get("period", [1] * len(table["length"]))
    periods, lengths, ages = (
        sorted({*each}),
        sorted({*table["length"]}),
        range(values["first_age"], values["last_age"] + 1),
    )
    cells = dict(zip(zip(each, table["length"], strict=True), table["count"], strict=True))
    counts = np.array([[cells.get((period, length), 0) for length in lengths] for period in periods])
    aged = methods.age_length_key(
        lengths, counts, given.growth, values["cv"], ages, reweight=values["reweight"] == "yes"
    )
    totals, lost = aged.catch.sum(axis=0), float(counts[:, aged.unaged].sum())
    cautions = []
    if lost:
        odd = listed(figure(length, "g") for length in np.array(lengths)[aged.unaged & counts.any(axis=0)])
        cautions.append(
            tr(
                "{count} fish are left out, since no age reaches their length: {lengths}.",
                count=shown(lost),
                lengths=odd,
            )
        )
    if totals[-1] > totals[-2]:
        cautions.append(tr("The oldest age has more fish than the one before it. Try a higher last_age."))
    by_period, by_age = zip(*product(periods, ages), strict=True)
    return Outcome(
        tr(
            "{count} fish are shared among ages {first} to {last}. The commonest age is {commonest}.",
            count=shown(round(totals.sum(), 0)),
            first=ages[0],
            last=ages[-1],
            commonest=ages[int(totals.argmax())],
        ),
        [
            Result("aged", tr("Fish given an age"), round(float(totals.sum()), 6)),
            Result("left_out", tr("Fish left out"), lost),
        ],
        Plot(
            tr("Age"), tr("Catch, in numbers"), [Series("", range(len(ages)), totals, "bars")], ticks=[*map(str, ages)]
        ),
        [
            listing("catch_at_age", period=by_period, age=by_age, catch=aged.catch.ravel().round(3)),
            listing("key", length=lengths, **{f"age_{age}": aged.key[:, at].round(4) for at, age in enumerate(ages)}),
        ],
        cautions,
    )


def catch_at_age(given: Given) -> Outcome:
    table, efforts = given.tables["catch_at_age"], dict(zip(*given.tables["effort"].values(), strict=True))
    require(all(age.is_integer() for age in table["age"]), tr("Ages must be whole numbers of periods."))
    periods, ages = sorted({*table["period"]}), sorted({*map(int, table["age"])})
    require_unbroken("period", periods)
    require_unbroken("age", ages)
    cells = {*zip(table["period"], table["age"], strict=True)}
    absent = [
        tr("age {age} in {period}", age=age, period=period)
        for period, age in product(periods, ages)
        if (period, age) not in cells
    ]
    require(not absent, tr("There is no catch for {ages}. Write 0 if none was caught.", ages=listed(absent)))
    unmatched = [period for period in periods if period not in efforts]
    require(not unmatched, tr("The effort table has no row for {periods}.", periods=listed(unmatched)))
    catch = np.reshape(table["catch"], (len(periods), len(ages)))
    fit = methods.fit_catch_at_age(catch, [efforts[period] for period in periods], **given.values)
    cautions = []
    if fit.residual_sd > _POOR_FIT:
        cautions.append(tr("Fishing mortality follows effort poorly. Do not rely on these results."))
    if fit.q.high > LOOSE * fit.q.low:
        cautions.append(
            tr("The data hardly fix catchability, nor therefore the numbers. Effort must vary more for that.")
        )
    if np.isnan(fit.numbers).any():
        cautions.append(tr("A cohort with no catch in any period of known effort has no estimate."))
    best = int(fit.selectivity.argmax())
    return Outcome(
        tr(
            "Selectivity peaks at age {age}, where one unit of effort gives an F of {f}.",
            age=ages[best],
            f=shown(fit.q.value),
        ),
        [
            estimated("q", tr("Catchability q, at full selectivity"), fit.q),
            Result("residual_sd", tr("Scatter of log F about effort"), fit.residual_sd),
        ],
        Plot(
            tr("Age"),
            tr("Selectivity"),
            [Series("", range(len(ages)), fit.selectivity, "bars")],
            ticks=[*map(str, ages)],
        ),
        [
            listing("selectivity", age=ages, selectivity=fit.selectivity),
            listing("cohorts", **(table | {"numbers": fit.numbers.ravel(), "f": fit.f.ravel()})),
        ],
        cautions,
    )


def yield_per_recruit(given: Given) -> Outcome:
    table, q = given.tables.get("selectivity"), given.values["q"]
    above_zero(q=q)
    selectivity = dict(zip(*table.values(), strict=True)) if table else None
    curve = methods.yield_per_recruit(
        given.growth, selectivity=selectivity, **given.pick("m", "first_length", "w_inf", "b")
    )
    results, points = [], {"F0.1": curve.f_01, "Fmax": curve.f_max}
    for suffix, (name, f) in zip(("01", "max"), points.items(), strict=True):
        results += [
            Result(f"f_{suffix}", name, f),
            Result(f"yield_{suffix}", tr("Yield per recruit at {point}", point=name), f and float(curve.at(f))),
        ]
        results += [Result(f"effort_{suffix}", tr("Effort at {point}", point=name), f and f / q)] if q else []
    grid = np.linspace(0, max(4 * curve.f_01, 1.5 * (curve.f_max or 0)), 201)
    top = (
        tr("Fmax is {f}.", f=shown(curve.f_max))
        if curve.f_max
        else tr("There is no Fmax: yield per recruit never stops rising.")
    )
    marks = {name: f / (q or 1) for name, f in points.items() if f}
    return Outcome(
        f"{tr('F0.1 is {f}.', f=shown(curve.f_01))} {top}",
        results,
        Plot(tr("Effort") if q else "F", tr("Yield per recruit"), [Series("", grid / (q or 1), curve.at(grid))], marks),
        [
            listing(
                "curve",
                f=grid[::10],
                **({"effort": grid[::10] / q} if q else {}),
                yield_per_recruit=curve.at(grid[::10]),
            )
        ],
    )


def natural_mortality(given: Given) -> Outcome:
    unit, k, l_inf, warmth, maturity = given.pick("time_unit", "k", "l_inf_cm", "temperature", "maturity_age").values()
    per_year, found = 12 if unit == "month" else 1, {}
    if (l_inf, warmth) != (None, None):
        require(None not in (k, l_inf, warmth), tr("Pauly's formula needs all of 'k', 'l_inf_cm' and 'temperature'."))
        found["pauly", "Pauly"] = methods.m_pauly(l_inf, k * per_year, warmth)
    if maturity is not None:
        found["rikhter_efanov", tr("Rikhter and Efanov")] = methods.m_rikhter_efanov(maturity / per_year)
    if k is not None:
        found["from_growth", f"{figure(1.5)} K"] = methods.m_from_growth(k * per_year)
    require(found, tr("Give 'k' or 'maturity_age'."))
    rates, names = [m / per_year for m in found.values()], [name for _, name in found]
    span, per_unit = extent(min(rates), max(rates)), tr("per::a month" if unit == "month" else "per::a year")
    return Outcome(
        tr("Natural mortality comes to {span} {per_unit}.", span=span, per_unit=per_unit),
        [
            Result(key, tr("M {per_unit}, by {formula}", per_unit=per_unit, formula=name), m / per_year)
            for (key, name), m in found.items()
        ],
        Plot("", f"M, {per_unit}", [Series("", range(len(rates)), rates, "bars")], ticks=names),
    )
