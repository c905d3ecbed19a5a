"""What may go wrong between the sea and the desk."""

import math
from dataclasses import dataclass

from assessment_core.errors import DataError
from assessment_core.rule import DELAY_MONTHS

__all__ = ["Conditions"]

FAILURE_MONTHS = range(24, 36)


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """The defaults are a world that is as the fit says.

    Attributes:
        reported_share: of each landing's weight. Days are still reported in full.
        index_bias: multiplies the catch rate that the desk sees.
        index_power: under 1, the catch rate follows the stock only in part (hyperstability). It is true at MSY.
        effort_factor: days fished for each day allowed.
        delay_months: from a month's index to the month that it limits.
        failure_share: of recruitment, or of surplus production, in the third year.
        creep: the yearly rise in what a day at sea catches, such as 0.02.
        f_log_sd: of a month's fishing mortality about what its days would give. It does not show in the index.
        noise: whether recruitment and catch rates vary.
    """

    reported_share: float = 1.0
    index_bias: float = 1.0
    index_power: float = 1.0
    effort_factor: float = 1.0
    delay_months: int = DELAY_MONTHS
    failure_share: float = 1.0
    noise: bool = True
    creep: float = 0.0
    f_log_sd: float = 0.25  # assumed, so that F passes 1.2 of F at MSY about as often as in the 2019 Table 6

    def __post_init__(self) -> None:
        factors = self.reported_share, self.index_bias, self.index_power, self.effort_factor, self.failure_share
        if not (-0.5 < self.creep < 0.5 and 0 <= self.f_log_sd <= 1):
            raise DataError("Creep must lie between -0.5 and 0.5 a year, and f_log_sd between 0 and 1.")
        if not all(0 < factor < math.inf for factor in factors) or not 1 <= self.delay_months <= 12:
            raise DataError("Each factor of the conditions must be above zero, and the delay 1 to 12 months.")
