"""Summaries of draws and residuals that do not depend on the model."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from assessment_core.language import tr

__all__ = ["Band", "Estimate"]

KEY_RHAT, KEY_ESS, ANY_RHAT, DIVERGENT_SHARE = 1.01, 400, 1.05, 0.005
_QUANTILES = (0.5, 0.025, 0.975)
_KOBE_DRAWS = 400
Curves = tuple[tuple[float, ...], ...]  # values, the prior's density there, and the posterior's


@dataclass(frozen=True)
class Estimate:
    """`low` and `high` bound a 95% interval. A fit by the mode has only `median`, which is then the mode."""

    median: float
    low: float | None = None
    high: float | None = None
    rhat: float | None = None
    ess: float | None = None


@dataclass(frozen=True)
class Band:
    """The median and the 95% interval along a series."""

    median: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]


def estimate_of(draws: NDArray[np.float64]) -> Estimate:
    """From draws by chain and position. R-hat and ESS are NumPyro's, on normal scores of the ranks."""
    if draws.size == 1:
        return Estimate(float(draws.item()))
    from numpyro.diagnostics import effective_sample_size, split_gelman_rubin
    from scipy.stats import norm, rankdata

    scores = norm.ppf((rankdata(draws).reshape(draws.shape) - 0.375) / (draws.size + 0.25))
    with np.errstate(all="ignore"):
        mixing = np.array([split_gelman_rubin(scores), effective_sample_size(scores)])
    # A chain that never moves has no variance, and must not pass for a settled one.
    rhat, ess = mixing if np.isfinite(mixing).all() and mixing[1] > 0 else (99, 0)
    return Estimate(*map(float, (*np.quantile(draws, _QUANTILES), rhat, ess)))


def spread_of(draws: NDArray[np.float64]) -> Estimate:
    """Of draws that come from no chain, and so have no mixing to judge."""
    return Estimate(*map(float, np.quantile(draws, _QUANTILES)))


def band_of(draws: NDArray[np.float64]) -> Band:
    return Band(*(tuple(row) for row in np.quantile(draws, _QUANTILES, axis=0).tolist()))


def kobe_of(stock: NDArray[np.float64], fishing: NDArray[np.float64]) -> tuple[tuple[float, float], ...]:
    """Enough of the draws for a picture."""
    pairs = np.column_stack([stock.ravel(), fishing.ravel()])
    return tuple(map(tuple, pairs[:: max(1, len(pairs) // _KOBE_DRAWS)].tolist()))


def curves_of(draws: NDArray[np.float64], prior: Callable[[NDArray[np.float64]], NDArray[np.float64]]) -> Curves:
    low, high = np.quantile(draws, (0.001, 0.999))
    margin = 0.4 * (high - low) + 1e-9
    heights, edges = np.histogram(draws, 36, (low - margin, high + margin), density=True)
    middles = (edges[1:] + edges[:-1]) / 2
    return tuple(tuple(column.tolist()) for column in (middles, prior(middles), heights))


def elements_of(values: Mapping[str, NDArray[np.float64]], axes: int) -> dict[str, tuple[str, NDArray[np.float64]]]:
    """Each single number's draws by its own name, with the name of its parameter."""
    return {
        name + (f"[{at[0]}]" if at else ""): (name, draws[..., *at])
        for name, draws in values.items()
        for at in np.ndindex(draws.shape[axes:])
    }


def convergence_faults(
    key: Mapping[str, Estimate], parameters: Mapping[str, Estimate], divergent_share: float
) -> list[str]:
    def disagreement(name: str, rhat: float | None, most: float) -> str:
        return tr("The chains disagree on {name} (R-hat {rhat:.3f}, over {most}).", name=name, rhat=rhat, most=most)

    faults = []
    for name, estimate in key.items():
        if (estimate.rhat or 99) > KEY_RHAT:
            faults.append(disagreement(name, estimate.rhat, KEY_RHAT))
        if (estimate.ess or 0) < KEY_ESS:
            faults.append(
                tr(
                    "There are too few effective draws of {name} ({ess:.0f}, under {least}).",
                    name=name,
                    ess=estimate.ess,
                    least=KEY_ESS,
                )
            )
    name, worst = max(((name, estimate.rhat or 99) for name, estimate in parameters.items()), key=lambda pair: pair[1])
    if worst > ANY_RHAT:
        faults.append(disagreement(name, worst, ANY_RHAT))
    if divergent_share >= DIVERGENT_SHARE:
        faults.append(
            tr(
                "{share:.1%} of the draws diverged; under {most:.1%} is needed.",
                share=divergent_share,
                most=DIVERGENT_SHARE,
            )
        )
    return faults


def runs_test(residuals: Sequence[float]) -> float | None:
    """Wald and Wolfowitz: the chance of so few runs of one sign if the order were random. None with one sign only."""
    signs = np.asarray(residuals) > 0
    n, pairs = len(signs), 2.0 * signs.sum() * (~signs).sum()
    if pairs <= n:
        return None
    runs = 1 + np.count_nonzero(signs[1:] != signs[:-1])
    return NormalDist(1 + pairs / n, float(np.sqrt(pairs * (pairs - n) / (n**2 * (n - 1))))).cdf(float(runs))


def mohns_rho(peeled: Sequence[float], full: Sequence[float]) -> float:
    """The mean relative gap between each shortened run's last value and the full run's value in that month."""
    return float(np.mean(np.asarray(peeled) / np.asarray(full) - 1))


def mase(observed: NDArray[np.float64], forecasts: Mapping[int, NDArray[np.float64]], horizon: int) -> float | None:
    """The forecasts' mean log error, over that of guessing the last value seen. Keys are the periods that were seen."""
    errors = np.array(
        [
            np.abs(np.log(observed[at] / np.array([forecast[at], observed[:cut][np.isfinite(observed[:cut])][-1]])))
            for cut, forecast in forecasts.items()
            for at in range(cut, cut + horizon)
            if np.isfinite(observed[at])
        ]
    )
    return float(errors[:, 0].sum() / errors[:, 1].sum()) if errors.size and errors[:, 1].any() else None
