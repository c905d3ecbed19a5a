"""The change in catch rate after an event, and compensation for it. CRFM 2004, section 9.1.4."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from assessment_core.language import tr
from assessment_core.methods.log_linear import coefficients, design_of, determined
from assessment_core.methods.values import Floats, Interval, amounts, interval, require

_FEWEST = 5


@dataclass(frozen=True)
class RateChange:
    """`change` is a share: -0.38 is a fall of 38%. `draws` are its bootstraps."""

    change: Interval
    draws: Floats


def rate_change(
    catch: ArrayLike, after: Sequence[bool], *factors: Sequence[Hashable], bootstraps: int = 500, seed: int = 1
) -> RateChange:
    """Fits log catch = factors + a step, by Poisson likelihood, and resamples observed over expected catch.

    Args:
        catch: each the catch of one day's fishing.
        after: whether each came after the event.
        factors: a label for each, such as its calendar month and its gear.
    """
    taken, step = amounts("catch", catch), np.array(after, dtype=bool)
    require(step.shape == taken.shape, "'after' needs one entry for each catch.")
    fewest = min(np.count_nonzero(taken[step]), np.count_nonzero(taken[~step]))
    require(
        fewest >= _FEWEST,
        tr("There must be at least {fewest} catches before the event, and {fewest} after it.", fewest=_FEWEST),
    )
    require(bootstraps >= 20, tr("'bootstraps' must be at least 20."))
    # A Poisson fit needs only each cell's total, which makes the bootstrap quick.
    design, cell = np.unique(np.c_[design_of(len(taken), factors), step], axis=0, return_inverse=True)
    days = np.bincount(cell).astype(float)
    require(
        determined(design[np.bincount(cell, taken) > 0], np.eye(design.shape[1])[-1:])[0],
        tr("No month and gear can be compared before and after the event, so the change cannot be told from them."),
    )
    best = coefficients(design, np.bincount(cell, taken), days)
    expected, chance = np.exp(design @ best)[cell], np.random.default_rng(seed)
    ratios = (taken / expected)[expected > 1e-6 * taken.mean()]  # a gear that never caught has no residuals
    steps = [
        coefficients(design, np.bincount(cell, expected * chance.choice(ratios, len(taken))), days)[-1]
        for _ in range(bootstraps)
    ]
    return RateChange(interval(np.expm1(best[-1]), np.expm1(steps)), np.expm1(steps))


def compensation(loss: float, years: int, discount_rate: float) -> float:
    """The present value, in years of earnings, of losing this share of them in each year from now."""
    require(1 <= years <= 100, tr("'years' must lie between 1 and 100."))
    require(0 <= discount_rate < 1, tr("'discount_rate' must lie between 0 and 1. Write 15% as 0.15."))
    return float(loss * np.exp(-discount_rate * np.arange(years)).sum())
