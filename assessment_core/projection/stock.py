"""What a projection needs of a stock, and what it knows of the past. Arrays run over posterior draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Levels(NamedTuple):
    """A month's true values. `rate` is the catch for each unit of effort, which exists even with no fishing."""

    ssb: Floats
    biomass: Floats
    exploitable: Floats
    f: Floats
    rate: Floats


@dataclass(frozen=True)
class Past:
    """The fit's data by month, oldest first. `rate` is NaN where it is not known."""

    next_month: int
    catch: Floats
    rate: Floats


class Stock(Protocol):
    at_msy: Levels
    msy: Floats

    def step(self, effort: Floats, recruitment: float, chance: np.random.Generator | None) -> tuple[Levels, Floats]:
        """Lives one month, fished by so many of the fit's last days. Gives its levels, and its catch rate's error.

        It draws the same random numbers whatever the effort, so that candidates meet the same noise.
        """


class Misses:
    """Standard normal errors that carry over in part from one step to the next."""

    def __init__(self, autocorrelation: float) -> None:
        self._kept, self._last = autocorrelation, np.zeros(0)

    def following(self, shock: Floats) -> Floats:
        self._last = self._kept * self._last + np.sqrt(1 - self._kept**2) * shock if self._last.size else shock
        return self._last


def autocorrelation_of(residuals: Sequence[float | None]) -> float:
    """From one residual to the next, kept from 0 to 0.9."""
    known = np.array([value for value in residuals if value is not None])
    is_varied = len(known) > 3 and known[1:].std() > 0 and known[:-1].std() > 0
    return float(np.clip(np.corrcoef(known[1:], known[:-1])[0, 1], 0, 0.9)) if is_varied else 0.0
