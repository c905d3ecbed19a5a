"""What a projection needs of a stock, and what it knows of the past. Arrays run over posterior draws."""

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
        """Lives one month. Gives its levels, and the error that multiplies its catch rate.

        It draws the same random numbers whatever the effort, so that candidates meet the same noise.
        """
