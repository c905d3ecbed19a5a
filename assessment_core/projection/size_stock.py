"""The size-structured stock, going on from the last month of its fit."""

from collections.abc import Mapping

import numpy as np
from scipy.special import ndtr

from assessment_core.months import month_number
from assessment_core.projection.stock import Floats, Levels, Misses, Past
from assessment_core.size_model import SizeData, SizeSettings
from assessment_core.size_model.biology import ENTRY, WEIGHTS_KG, biology_of, exposure, growth_matrix

_NOISIEST = 1.0  # the CV of a catch rate that rests on almost no fishing


def past_of(data: SizeData) -> Past:
    rows = sorted(data.monthly, key=lambda row: month_number(row.month))
    catch, rates = np.array([(row.catch_kg, row.rate) for row in rows], dtype=float).T
    return Past(month_number(rows[-1].month) + 1, catch, rates)


class SizeStock:
    def __init__(self, draws: Mapping[str, Floats], settings: SizeSettings, month: int, misses: Misses) -> None:
        """A run from release 0.1 has no mortality, season or share in its draws."""
        self._draws, self._biology, self._month, self._misses = draws, biology_of(settings), month, misses
        if "natural_mortality" in draws:
            self._biology = self._biology._replace(natural_mortality=draws["natural_mortality"][:, None])  # type: ignore[arg-type]
        self._by_month = draws.get("by_month", np.ones((1, 12)))
        self._share = draws.get("trawlers_share", np.ones(1))
        l_inf = draws["female_l_inf_mm"][:, None] + np.array([0, 1]) * draws["male_l_inf_gap_mm"][:, None]
        self._growth = growth_matrix(l_inf, draws["growth_sd_mm"][:, None, None, None], self._biology, np, ndtr)
        self._selectivity, self._q = draws["selectivity"], draws["f_msy"] / draws["effort_msy_days"]
        self._deviation = draws["recruitment_deviation"][:, -1]
        survival, _ = exposure(draws["last_f"], self._selectivity, self._biology, np)
        self._numbers = self._grown(draws["last_numbers"], survival, draws["last_recruits"])
        kg = draws["numbers_at_msy"] * WEIGHTS_KG
        exploitable = (kg * self._selectivity).sum(axis=1)
        self.at_msy = Levels(draws["ssb_msy_kg"], kg.sum(axis=1), exploitable, draws["f_msy"], draws["index_msy"])
        self.msy = self._share * draws["msy_kg_per_month"]

    def _grown(self, numbers: Floats, survival: Floats, recruits: Floats) -> Floats:
        grown = ((numbers * survival[:, None])[:, :, None] @ self._growth)[:, :, 0]
        return np.asarray(grown + ENTRY * recruits[:, None, None])

    def step(self, effort: Floats, recruitment: float, chance: np.random.Generator | None) -> tuple[Levels, Floats]:
        draws, f = self._draws, self._q * effort
        survival, caught = exposure(f, self._selectivity, self._biology, np)
        kg, ssb = self._numbers.sum(axis=1) * WEIGHTS_KG, self._numbers[:, 0] @ self._biology.spawning_kg
        rate = self._share * self._q * (kg * caught).sum(axis=1)
        levels = Levels(ssb, kg.sum(axis=1), (kg * self._selectivity).sum(axis=1), f, rate)
        most_recruits = recruitment * draws["most_recruits"] * self._by_month[:, self._month % 12]
        recruits, error = most_recruits * ssb / (draws["half_recruits_kg"] + ssb), np.ones_like(f)
        self._month += 1
        if chance:
            shock, miss = chance.normal(size=(2, len(f)))
            sd, rho = draws["recruitment_sd"], draws["recruitment_autocorrelation"]
            self._deviation = rho * self._deviation + sd * np.sqrt(1 - rho**2) * shock
            recruits = recruits * np.exp(self._deviation - sd**2 / 2)
            size = np.maximum(levels.rate * effort / draws["recent_catch_kg"], 1e-6)
            cv = np.minimum(draws["recent_rate_cv"] * size ** (draws["effort_variance_power"] / 2 - 1), _NOISIEST)
            variance = np.log1p(cv**2)
            error = np.exp(np.sqrt(variance) * self._misses.following(miss) - variance / 2)
        self._numbers = self._grown(self._numbers, survival, recruits)
        return levels, error
