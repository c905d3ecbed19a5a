"""What the next month's catch rate would do to the limit."""

import math
from dataclasses import dataclass

from assessment_core.rule import next_index
from hcr_desk.fishery.index import IndexStep
from hcr_desk.fishery.limits import Allowance, decide, month_limited_by
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import ParameterSet, in_force


@dataclass(frozen=True)
class Outlook:
    latest: IndexStep
    sets: tuple[ParameterSet, ...]

    @property
    def month(self) -> Month:
        return self.latest.month + 1

    @property
    def limit_month(self) -> Month:
        return month_limited_by(self.month)

    @property
    def rate_to_avoid_cut(self) -> float:
        return self._rate_for(in_force(self.sets, self.limit_month).rule.index_trigger)

    @property
    def rate_to_stay_above_limit(self) -> float:
        return self._rate_for(in_force(self.sets, self.limit_month).rule.index_limit)

    def at_rate(self, catch_rate: float) -> tuple[float, Allowance]:
        index = float(next_index(self.latest.index, catch_rate, 1, in_force(self.sets, self.month).rule))
        return index, decide(self.limit_month, index, in_force(self.sets, self.limit_month).rule)

    def _rate_for(self, index: float) -> float:
        """Rounded up to a tenth, so that the figure shown is enough."""
        ma = in_force(self.sets, self.month).ma
        return max(0.0, math.ceil(10 * (index - (1 - ma) * self.latest.index) / ma - 1e-9) / 10)
