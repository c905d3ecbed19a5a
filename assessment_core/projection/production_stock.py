"""The production model's stock, going on in monthly steps from the last period of its fit."""

from collections.abc import Mapping

import numpy as np

from assessment_core.months import month_number
from assessment_core.production import ProductionData
from assessment_core.production.dynamics import next_depletion
from assessment_core.projection.stock import Floats, Levels, Misses, Past

_MOST_TAKEN = 0.95  # of the stock in one month


def past_of(data: ProductionData) -> Past:
    months = 12 // data.per_year
    last = month_number(data.periods[-1] if data.monthly else f"{data.periods[-1]}-12")
    return Past(last + 1, np.repeat(data.catch, months) / months, np.repeat(data.index_table[:, 0], months))


class ProductionStock:
    """An annual fit's growth and process variance are spread over the months, which leaves its equilibria alone.

    Its index error is drawn once a year and held, since the fit cannot say how much of it would average out.
    """

    def __init__(self, draws: Mapping[str, Floats], per_year: int, misses: Misses) -> None:
        self._misses = misses
        self._draws, self._months, self._age = draws, 12 // per_year, 0
        self._depletion, self._error = draws["next_depletion"], np.ones_like(draws["K"])
        bmsy = draws["bmsy"]
        self.at_msy = Levels(bmsy, bmsy, bmsy, draws["hmsy"] / self._months, draws["index_msy"])
        self.msy = draws["msy"] / self._months

    def step(self, effort: Floats, recruitment: float, chance: np.random.Generator | None) -> tuple[Levels, Floats]:
        draws, depletion = self._draws, self._depletion
        if chance:
            shock, miss = chance.normal(size=(2, len(depletion)))
            # The fit ends before the process error of its last period, which the first month therefore carries whole.
            depletion = depletion * np.exp(draws["process_sd"] / np.sqrt(self._months if self._age else 1) * shock)
            if self._age % self._months == 0:
                self._error = np.exp(draws["observation_sd"][:, 0] * self._misses.following(miss))
        q = np.minimum(draws["q"], _MOST_TAKEN / np.maximum(effort, 1e-300))
        biomass, r = depletion * draws["K"], recruitment * draws["r"] / self._months
        self._depletion, self._age = next_depletion(depletion, q * effort * depletion, r, draws["shape"]), self._age + 1
        return Levels(biomass, biomass, biomass, q * effort, q * biomass), self._error
