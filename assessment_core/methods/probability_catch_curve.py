"""A catch curve that allows for the spread of length at age, and for a gill net. CRFM 2004, section 7.6.5."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares
from scipy.special import kl_div

from assessment_core.language import tr
from assessment_core.methods.growth import Growth, class_chances, require_same_unit
from assessment_core.methods.values import Floats, Interval, above_zero, amounts, class_bounds, require

_GROWN = np.linspace(0, 1, 601)  # shares of L-infinity
_WIDEST_LOG_SD = 1.0


@dataclass(frozen=True)
class ProbabilityCurve:
    """`estimates` holds z, and those of l_inf, cv, net_mode and net_sd that were fitted. `expected` holds the counts
    of each gear given, NaN where a class was not used. A `dispersion` far over 1 shows a poor fit."""

    estimates: dict[str, Interval]
    expected: dict[str, Floats]
    dispersion: float


def probability_catch_curve(
    lengths: ArrayLike,
    growth: Growth,
    cv: float,
    *,
    trawl: ArrayLike | None = None,
    gillnet: ArrayLike | None = None,
    from_length: float | None = None,
    net_mode: float | None = None,
    net_sd: float | None = None,
    fit_growth: bool = False,
) -> ProbabilityCurve:
    """Fits total mortality, in growth's unit of time, by maximum likelihood.

    The report sums over ages with Simpson weights of 1/3, 1/4, 1/3, where 1, 4, 1 is meant. No such sum is needed:
    the share of the stock grown past x of L-infinity is exactly (1 - x) ** (Z / K). That also shows that lengths fix
    only Z / K, so K is held here although the report estimates it.

    Args:
        lengths: mid-points of classes of one width.
        cv: the sd of log length at an age.
        trawl: counts from a gear that takes all lengths alike, from `from_length` (or the class after its peak) up.
        gillnet: counts from a gear whose selectivity is a normal curve of length.
        net_mode, net_sd: hold that curve. Without a trawl sample both are needed.
        fit_growth: estimate L-infinity and cv too, starting from those given.
    """
    (lower, upper), middles = class_bounds(lengths), amounts("length", lengths)
    given = {"trawl": trawl, "gillnet": gillnet}
    samples = {gear: amounts(gear, counts, len(middles)) for gear, counts in given.items() if counts is not None}
    above_zero(net_mode=net_mode, net_sd=net_sd)
    require(0.01 <= cv <= 0.5, tr("'cv' must lie between 0.01 and 0.5."))
    require(
        "trawl" in samples or (samples and net_mode and net_sd),
        tr("Give a trawl sample, or a gill-net sample with 'net_mode' and 'net_sd'."),
    )
    every = np.sum([*samples.values()], axis=0)
    require_same_unit(growth, upper, every)
    l_inf = max(growth.l_inf, 0.85 * middles[every > 0].max()) if fit_growth else growth.l_inf
    reachable = lower < l_inf * np.exp(4 * cv)
    used = dict.fromkeys(samples, reachable)
    if "trawl" in samples:
        past_peak = middles > middles[np.argmax(samples["trawl"])]
        used["trawl"] = reachable & (past_peak if from_length is None else middles >= from_length)
    for gear, counts in samples.items():
        require(
            np.count_nonzero(counts[used[gear]]) >= 4,
            tr("The {gear} sample needs fish in 4 classes that can be used.", gear=gear),
        )
    values = {"z": 2 * growth.k, "l_inf": l_inf, "cv": cv}
    free = ["z", "l_inf", "cv"] if fit_growth else ["z"]
    if "gillnet" in samples:
        mean = float(np.average(middles, weights=samples["gillnet"]))
        values |= {"net_mode": net_mode or mean, "net_sd": net_sd or mean / 5}
        free += [name for name, held in (("net_mode", net_mode), ("net_sd", net_sd)) if held is None]

    def expected(logs: Floats) -> dict[str, Floats]:
        now = values | dict(zip(free, np.exp(logs), strict=True))
        chances = class_chances(lower, upper, now["l_inf"] * (_GROWN[1:] + _GROWN[:-1]) / 2, now["cv"])
        shapes = {"trawl": -np.diff((1 - _GROWN) ** (now["z"] / growth.k)) @ chances}
        if "gillnet" in samples:
            shapes["gillnet"] = shapes["trawl"] * np.exp(-0.5 * ((middles - now["net_mode"]) / now["net_sd"]) ** 2)
        kept = {gear: np.where(used[gear], shapes[gear] + 1e-200, np.nan) for gear in samples}
        return {gear: shape / np.nansum(shape) * samples[gear][used[gear]].sum() for gear, shape in kept.items()}

    seen = np.concatenate([counts[used[gear]] for gear, counts in samples.items()])

    def deviance_residuals(logs: Floats) -> Floats:
        means = np.concatenate([counts[used[gear]] for gear, counts in expected(logs).items()])
        return np.asarray(np.sign(seen - means) * np.sqrt(2 * np.maximum(kl_div(seen, means), 0)))

    start, spare = np.log([values[name] for name in free]), np.count_nonzero(seen) - len(free) - len(samples)
    require(spare >= 1, tr("There are too few length classes for so many unknowns."))
    end = least_squares(deviance_residuals, start, bounds=(start - 5, start + 5))
    dispersion = 2 * end.cost / spare
    sds = np.sqrt(np.diag(np.linalg.inv(end.jac.T @ end.jac + 1e-9 * np.eye(len(free)))) * max(1, dispersion))
    loose = [name for name, sd, edge in zip(free, sds, end.active_mask, strict=True) if edge or not sd < _WIDEST_LOG_SD]
    require(
        end.success and not loose,
        tr("These lengths do not fix {names}. Check the growth curve.", names=f" {tr('or')} ".join(loose or free)),
    )
    spans = np.exp(end.x[:, None] + np.outer(sds, (0, -1.96, 1.96))).tolist()
    estimates = {name: Interval(*span) for name, span in zip(free, spans, strict=True)}
    return ProbabilityCurve(estimates, expected(end.x), float(dispersion))
