"""Target and limit effort by the decision analysis of CRFM Fishery Report 2004, section 4.5.3.

Each draw is projected without noise under each constant effort. Catch and effort are counted as changes from the
status quo, in proportion.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assessment_core.production.dynamics import next_depletion, surplus
from assessment_core.production.settings import ProductionSettings

Floats = NDArray[np.float64]
_YEARS, _EFFORTS, _DRAWS = 50, 161, 500
_WIDEST = 2.0  # the efforts run to this many times the median at MSY


@dataclass(frozen=True)
class Decision:
    """Efforts are a period's. `target_effort` is None if utility is still rising at the last effort tried."""

    target_effort: float | None
    limit_effort: float
    efforts: tuple[float, ...]
    utility: tuple[float, ...]
    overfished_chance: tuple[float, ...]


def decide(
    draws: Mapping[str, Floats], recent: tuple[float, float], per_year: int, settings: ProductionSettings
) -> Decision:
    """`draws` are flat; `recent` is the status quo catch and effort."""
    efforts = np.linspace(0, _WIDEST * np.median(draws["effort_msy"]), _EFFORTS)
    # The stock settles where surplus equals catch, so each draw has one effort beyond which it is overfished.
    line = settings.overfished_depletion
    critical = surplus(line, draws["r"], draws["shape"]) / line / draws["q"]
    step = max(1, len(critical) // _DRAWS)
    r, m, k, q, depletion = (draws[name][::step] for name in ("r", "shape", "K", "q", "next_depletion"))
    rate, keep = np.minimum(efforts[:, None] * q, 1), np.exp(-settings.discount_rate / per_year)
    utility, periods = np.zeros(len(efforts)), _YEARS * per_year
    for period in range(periods + 1):
        catch = rate * depletion
        score = settings.price_cost_ratio * ((catch * k).mean(axis=1) / recent[0] - 1) - (efforts / recent[1] - 1)
        utility += score * keep**period / (1 - keep if period == periods else 1)
        depletion = next_depletion(depletion, catch, r, m)
    best = int(np.argmax(utility))
    return Decision(
        None if best == len(efforts) - 1 else float(efforts[best]),
        float(np.quantile(critical, settings.overfishing_chance)),
        tuple(efforts.tolist()),
        tuple((utility / per_year).tolist()),
        tuple((critical < efforts[:, None]).mean(axis=1).tolist()),
    )
