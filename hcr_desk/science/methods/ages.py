"""The methods that work on ages."""

from itertools import product

import numpy as np

from assessment_core import methods
from assessment_core.methods.values import above_zero, require
from hcr_desk.fishery.names import listed
from hcr_desk.science.methods.given import LOOSE, Given, estimated, require_unbroken
from hcr_desk.science.methods.outcome import Outcome, Plot, Result, Series, listing, shown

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
        odd = listed(f"{length:g}" for length in np.array(lengths)[aged.unaged & counts.any(axis=0)])
        cautions.append(f"{shown(lost)} fish are left out, since no age reaches their length: {odd}.")
    if totals[-1] > totals[-2]:
        cautions.append("The oldest age has more fish than the one before it. Try a higher last_age.")
    by_period, by_age = zip(*product(periods, ages), strict=True)
    return Outcome(
        f"{shown(round(totals.sum(), 0))} fish are shared among ages {ages[0]} to {ages[-1]}. "
        f"The commonest age is {ages[int(totals.argmax())]}.",
        [Result("aged", "Fish given an age", round(float(totals.sum()), 6)), Result("left_out", "Fish left out", lost)],
        Plot("Age", "Catch, in numbers", [Series("", range(len(ages)), totals, "bars")], ticks=[*map(str, ages)]),
        [
            listing("catch_at_age", period=by_period, age=by_age, catch=aged.catch.ravel().round(3)),
            listing("key", length=lengths, **{f"age_{age}": aged.key[:, at].round(4) for at, age in enumerate(ages)}),
        ],
        cautions,
    )


def catch_at_age(given: Given) -> Outcome:
    table, efforts = given.tables["catch_at_age"], dict(zip(*given.tables["effort"].values(), strict=True))
    require(all(age.is_integer() for age in table["age"]), "Ages must be whole numbers of periods.")
    periods, ages = sorted({*table["period"]}), sorted({*map(int, table["age"])})
    require_unbroken("period", periods)
    require_unbroken("age", ages)
    cells = {*zip(table["period"], table["age"], strict=True)}
    absent = [f"age {age} in {period}" for period, age in product(periods, ages) if (period, age) not in cells]
    require(not absent, f"There is no catch for {listed(absent)}. Write 0 if none was caught.")
    unmatched = [period for period in periods if period not in efforts]
    require(not unmatched, f"The effort table has no row for {listed(unmatched)}.")
    catch = np.reshape(table["catch"], (len(periods), len(ages)))
    fit = methods.fit_catch_at_age(catch, [efforts[period] for period in periods], **given.values)
    cautions = []
    if fit.residual_sd > _POOR_FIT:
        cautions.append("Fishing mortality follows effort poorly. Do not rely on these results.")
    if fit.q.high > LOOSE * fit.q.low:
        cautions.append("The data hardly fix catchability, nor therefore the numbers. Effort must vary more for that.")
    if np.isnan(fit.numbers).any():
        cautions.append("A cohort with no catch in any period of known effort has no estimate.")
    best = int(fit.selectivity.argmax())
    return Outcome(
        f"Selectivity peaks at age {ages[best]}, where one unit of effort gives an F of {shown(fit.q.value)}.",
        [
            estimated("q", "Catchability q, at full selectivity", fit.q),
            Result("residual_sd", "Scatter of log F about effort", fit.residual_sd),
        ],
        Plot("Age", "Selectivity", [Series("", range(len(ages)), fit.selectivity, "bars")], ticks=[*map(str, ages)]),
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
            Result(f"yield_{suffix}", f"Yield per recruit at {name}", f and float(curve.at(f))),
        ]
        results += [Result(f"effort_{suffix}", f"Effort at {name}", f and f / q)] if q else []
    grid = np.linspace(0, max(4 * curve.f_01, 1.5 * (curve.f_max or 0)), 201)
    top = f"Fmax is {shown(curve.f_max)}." if curve.f_max else "There is no Fmax: yield per recruit never stops rising."
    marks = {name: f / (q or 1) for name, f in points.items() if f}
    return Outcome(
        f"F0.1 is {shown(curve.f_01)}. {top}",
        results,
        Plot("Effort" if q else "F", "Yield per recruit", [Series("", grid / (q or 1), curve.at(grid))], marks),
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
        require(None not in (k, l_inf, warmth), "Pauly's formula needs all of 'k', 'l_inf_cm' and 'temperature'.")
        found["pauly", "Pauly"] = methods.m_pauly(l_inf, k * per_year, warmth)
    if maturity is not None:
        found["rikhter_efanov", "Rikhter and Efanov"] = methods.m_rikhter_efanov(maturity / per_year)
    if k is not None:
        found["from_growth", "1.5 K"] = methods.m_from_growth(k * per_year)
    require(found, "Give 'k' or 'maturity_age'.")
    rates, names = [m / per_year for m in found.values()], [name for _, name in found]
    span = " to ".join(dict.fromkeys(map(shown, (min(rates), max(rates)))))
    return Outcome(
        f"Natural mortality comes to {span} a {unit}.",
        [Result(key, f"M a {unit}, by {name}", m / per_year) for (key, name), m in found.items()],
        Plot("", f"M, a {unit}", [Series("", range(len(rates)), rates, "bars")], ticks=names),
    )
