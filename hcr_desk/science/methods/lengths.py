"""The methods that work on a sample of lengths."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from assessment_core import methods
from assessment_core.language import Later, figure, tr
from assessment_core.methods.catch_curve import SPARSE
from assessment_core.methods.values import Flags, Interval
from hcr_desk.fishery.names import listed
from hcr_desk.science.methods.given import Given, estimated, with_span
from hcr_desk.science.methods.outcome import Outcome, Plot, Result, Series, listing, shown

_FITTED = {
    "l_inf": Later("L-infinity"),
    "cv": Later("Spread of length at age"),
    "net_mode": Later("The length that the gill net takes best"),
    "net_sd": Later("Spread of its selectivity"),
}
_POOR_FIT, _POOR_LINE, _SMALL_SAMPLE = 3, 0.8, 200


def _named(lengths: ArrayLike, chosen: Flags) -> str:
    return listed(figure(length, "g") for length in np.array(lengths)[chosen])


def _mortalities(z: Interval, m: float | None) -> tuple[list[Result], list[str]]:
    results = [estimated("z", tr("Total mortality Z, in the unit of K"), z)]
    if m is None:
        return results, []
    if m >= z.value:
        return results, [tr("Z is no higher than m, so fishing mortality cannot be told from 0, or m is too high.")]
    fishing = Result("f", tr("Fishing mortality, Z less M"), z.value - m, max(0.0, z.low - m), z.high - m)
    return [*results, fishing, Result("exploitation", tr("Share of deaths due to fishing"), 1 - m / z.value)], []


def open_or_close(given: Given) -> Outcome:
    (lengths, counts), closure = given.tables["sample"].values(), given.values["closure"]
    gain = partial(methods.closure_gain, lengths, counts, given.growth, **given.pick("f", "m", "discount_rate", "b"))
    best, waits = gain(closure=closure), closure * np.arange(1, 17) / 4
    gains, grown = np.array([gain(closure=wait) for wait in waits]), np.array(lengths) >= given.growth.l_inf
    cautions = []
    if (grown := grown & (np.array(counts) > 0)).any():
        cautions.append(
            tr("Lengths at or beyond L-infinity count as fully grown: {lengths}.", lengths=_named(lengths, grown))
        )
    return Outcome(
        tr(
            "Close. The closure would raise the yield of these animals by {share:.1%}."
            if best > 0
            else "Stay open. The closure would lower the yield of these animals by {share:.1%}.",
            share=abs(best),
        ),
        [Result("gain", tr("Change in yield from closing, as a share"), best)],
        Plot(
            tr("Length of the closure"),
            tr("Change in yield, %"),
            [Series("", [0, *waits], [0, *100 * gains])],
            {tr("The planned closure"): closure},
        ),
        [
            listing(
                "closures",
                closure=waits,
                gain=gains,
                decision=np.where(gains > 0, tr("decision::close"), tr("decision::open")),
            )
        ],
        cautions,
    )


def catch_curve(given: Given) -> Outcome:
    lengths, counts = given.tables["sample"].values()
    curve = methods.catch_curve(lengths, counts, given.growth, **given.pick("from_length", "to_length"))
    (results, cautions), ages, logs, used = (
        _mortalities(curve.z, given.values["m"]),
        curve.ages,
        curve.log_abundance,
        curve.used,
    )
    if (beyond := np.isnan(ages) & (np.array(counts) > 0)).any():
        cautions.append(
            tr(
                "Classes that reach L-infinity have no age, and are left out: {lengths}.",
                lengths=_named(lengths, beyond),
            )
        )
    if (np.array(counts)[used] < SPARSE).any():
        cautions.append(
            tr(
                "The line takes in classes with under {count} fish, so Z may be too low. Use wider classes.",
                count=SPARSE,
            )
        )
    elif (fish := np.array(counts)[used].sum()) < _SMALL_SAMPLE:
        cautions.append(
            tr("The line rests on only {count:g} fish. So small a sample tends to make Z too low.", count=fish)
        )
    if curve.r_squared < _POOR_LINE:
        cautions.append(
            tr("The points lie far from a straight line. Look at the chart, and at from_length and to_length.")
        )
    series = [
        Series(tr("Fitted classes"), ages[used], logs[used], "dots"),
        Series(tr("classes::Others"), ages[~used], logs[~used], "rings", 3),
        Series(tr("The line"), ages[used], curve.intercept - curve.z.value * ages[used], colour=1),
    ]
    fitted = np.array(lengths)[used]
    return Outcome(
        tr(
            "Total mortality is {z}, over lengths {first:g} to {last:g}.",
            z=with_span(curve.z),
            first=fitted[0],
            last=fitted[-1],
        ),
        [*results, Result("r_squared", tr("R squared"), curve.r_squared)],
        Plot(tr("Age"), tr("Log abundance"), series),
        [
            listing(
                "classes",
                length=lengths,
                count=counts,
                age=ages,
                log_abundance=logs,
                fitted=np.where(used, tr("yes"), tr("no")),
            )
        ],
        cautions,
    )


def probability_catch_curve(given: Given) -> Outcome:
    table = given.tables["samples"]
    lengths, options = table["length"], given.pick("cv", "from_length", "net_mode", "net_sd")
    options |= {gear: table.get(gear) for gear in ("trawl", "gillnet")}
    curve = methods.probability_catch_curve(
        lengths, given.growth, fit_growth=given.values["fit_growth"] == "yes", **options
    )
    (results, cautions), series = _mortalities(curve.estimates["z"], given.values["m"]), []
    for colour, (gear, expected) in enumerate(curve.expected.items()):
        name = tr("Trawl") if gear == "trawl" else tr("Gill net")
        series += [
            Series(name, lengths, table[gear], "rings", colour),
            Series(tr("{gear}, fitted", gear=name), lengths, expected, colour=colour),
        ]
        if (
            beyond := np.isnan(expected) & (np.array(lengths) > given.growth.l_inf) & (np.array(table[gear]) > 0)
        ).any():
            cautions.append(
                tr(
                    "{gear} lengths far beyond L-infinity are left out: {lengths}.",
                    gear=name,
                    lengths=_named(lengths, beyond),
                )
            )
    if curve.dispersion > _POOR_FIT:
        cautions.append(
            tr(
                "The samples scatter {ratio} times as much as they should, so the curve fits poorly.",
                ratio=shown(curve.dispersion),
            )
        )
    results += [
        estimated(key, tr(title), curve.estimates[key]) for key, title in _FITTED.items() if key in curve.estimates
    ]
    return Outcome(
        tr("Total mortality is {z}.", z=with_span(curve.estimates["z"])),
        [*results, Result("dispersion", tr("Scatter over that of random sampling"), curve.dispersion)],
        Plot(tr("listing::Length"), tr("Fish measured"), series),
        [
            listing(
                "classes", **table, **{f"expected_{gear}": counts.round(2) for gear, counts in curve.expected.items()}
            )
        ],
        cautions,
    )
