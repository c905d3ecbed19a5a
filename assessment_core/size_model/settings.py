"""Every prior and assumed value of the size-structured model.

Defaults are from CRFM Fishery Report 2019/1, Annex 1, sections 2 and 3.7, except those in `ASSUMED`.
"""

import math
from dataclasses import dataclass, field, fields, replace
from typing import Any

from assessment_core.errors import DataError
from assessment_core.language import Later, tr
from assessment_core.months import month_number
from assessment_core.rule import MOST_LOOSENING

__all__ = ["Normal", "Priors", "SizeSettings"]

_ASSUMED = {
    "weight_scale": Later("Tail weight in g of a 1 mm carapace: a stand-in for the local relation"),
    "weight_power": Later("Power of that relation"),
    "maturity_slope": Later("Slope of maturity, per mm"),
    "knots_g": Later("Knots of the selectivity spline"),
    "fixed_knot": Later("The knot that is held, counted from 0"),
    "fixed_knot_logit": Later("Its value"),
    "dome": Later("Whether selectivity may fall again for large shrimp; if so, no knot is held as above"),
    "seasonal_recruitment": Later("Whether recruitment follows the calendar"),
    "least_ogive_slope": Later("Floor of the sample ogives' slopes, per g"),
    "catch_log_sd": Later("Error of the total catch; the report fitted it almost exactly"),
    "least_catch_rate_cv": Later("Floor of the error of a usual month's catch rate"),
    "count_cv": Later("Error of a mean count that comes with none"),
    "ungraded_shortfall": Later("Shortfall of the grades from the catch beyond which the rest is ungraded"),
    "lead_months": Later("Months of free recruitment before the data"),
    "recent_months": Later("Months that make up status quo effort"),
}
ASSUMED = {name: why.message for name, why in _ASSUMED.items()}  # in English: show each through `tr`
ASSUMED_PRIORS = ("female_ceiling", "log_f_at_mean_effort", "variance_power", "season")


@dataclass(frozen=True)
class Normal:
    mean: float
    sd: float

    def __post_init__(self) -> None:
        if not (math.isfinite(self.mean) and 0 < self.sd < math.inf):
            raise DataError(tr("A normal prior needs a mean, and an sd above zero."))


@dataclass(frozen=True, kw_only=True)
class Priors:
    """Pairs are the two shapes of a beta, or the shape and rate of a gamma."""

    log_r0: Normal = Normal(19, 3)  # unfished recruits a month
    female_l_inf_mm: Normal = Normal(31.41, 5)
    male_l_inf_gap_mm: Normal = Normal(-1.99, 2)
    growth_sd_mm: Normal = Normal(2, 1)
    selectivity_logit: Normal = Normal(0, 5)
    ogive_midpoint_g: Normal = Normal(4.32, 0.5)
    ogive_slope: Normal = Normal(1.58, 1)
    male_identified: tuple[float, float] = (9.5, 0.5)
    female_ceiling: tuple[float, float] = (1, 1)  # assumed
    sample_precision: tuple[float, float] = (6, 0.1)
    recruitment_sd: Normal = Normal(0.5, 0.5)
    recruitment_autocorrelation: Normal = Normal(0, 0.5)
    log_initial_f: Normal = Normal(-1.61, 1)
    log_f_step_sd: float = 0.5
    log_f_at_mean_effort: Normal = Normal(-1.2, 3)  # assumed: a weak prior on catchability, free of units
    variance_power: Normal = Normal(1, 0.5)  # assumed: the report holds it at 1
    season: Normal = Normal(0, 0.3)  # assumed: each of the four terms of two waves a year in log recruitment
    error_scale: float = 10  # of the half-Cauchy on each variance factor's square root


@dataclass(frozen=True, kw_only=True)
class SizeSettings:
    """Rates are per month."""

    natural_mortality: float = 0.2
    growth_rate: float = 0.2
    steepness: float = 0.8
    weight_scale: float = 2.97e-4
    weight_power: float = 2.86
    maturity_midpoint_mm: float = 15.5
    maturity_slope: float = 0.5
    knots_g: tuple[float, ...] = (0.1, 0.7, 1.5, 2.5, 4.0, 5.9)
    fixed_knot: int = 4
    fixed_knot_logit: float = 4.0
    dome: bool | None = None  # see `completed`
    seasonal_recruitment: bool | None = None
    least_ogive_slope: float = 0.5
    grading_sd_share: float = 0.16
    catch_log_sd: float = 0.05
    least_catch_rate_cv: float = 0.04
    count_cv: float = 0.05
    count_sd_factor: float = 1.0
    ungraded_shortfall: float = 0.15
    peeled_share: float = 0.78
    whitebelly_share: float = 0.0  # of the smallest grade
    with_artisanal: bool = False
    without_smallest_grade: bool = False
    standardise_effort: bool = False
    q_breaks: tuple[str, ...] = ()  # the first month of each new catchability
    lead_months: int = 6
    recent_months: int = 36
    trigger_share: float = 0.8
    limit_share: float = 0.5
    most_loosening: float = MOST_LOOSENING
    chains: int = 2
    draws: int = 500  # a chain; more are drawn, up to `most_draws`, while the fit has not converged
    most_draws: int = 4000
    priors: Priors = field(default_factory=Priors)

    def __post_init__(self) -> None:
        for owner in (self, self.priors):
            for entry in fields(owner):
                value: Any = getattr(owner, entry.name)
                numbers = value if isinstance(value, tuple) else (value,)
                may_be_zero = entry.name in ("whitebelly_share", "lead_months", "fixed_knot", "most_loosening")
                for number in (n for n in numbers if type(n) in (int, float) and entry.name != "fixed_knot_logit"):
                    if not 0 <= number < math.inf or (number == 0 and not may_be_zero):
                        raise DataError(
                            tr("The setting {name} must be above zero, not {number}.", name=entry.name, number=number)
                        )
        checks = {
            Later("steepness must lie between 0.2 and 1"): 0.2 < self.steepness < 1,
            Later("whitebelly_share must be below 1"): self.whitebelly_share < 1,
            Later("most_loosening must be below 1"): self.most_loosening < 1,
            Later("limit_share must be below trigger_share"): self.limit_share < self.trigger_share <= 1,
            Later("knots_g must be three or more rising weights"): len(self.knots_g) > 2
            and list(self.knots_g) == sorted(set(self.knots_g)),
            Later("fixed_knot must be one of the knots"): self.fixed_knot < len(self.knots_g),
            Later("chains must be at least 2, and draws at least 100"): self.chains >= 2 and self.draws >= 100,
        }
        for message, holds in checks.items():
            if not holds:
                raise DataError(tr("The setting {requirement}.", requirement=message))
        for month in self.q_breaks:
            month_number(month)

    def completed(self, *, has_samples: bool) -> "SizeSettings":
        """A dome and seasons are estimated, unless the settings say otherwise or shape the 2019 spline themselves."""
        usual = SizeSettings()
        shaping = ("knots_g", "fixed_knot", "fixed_knot_logit")
        is_shaped = any(getattr(self, name) != getattr(usual, name) for name in shaping)
        is_shaped |= self.priors.selectivity_logit != usual.priors.selectivity_logit
        dome = not is_shaped if self.dome is None else self.dome
        unstated = [name for name in _WITHOUT_SAMPLES if getattr(self.priors, name) == getattr(usual.priors, name)]
        firmer = {name: _WITHOUT_SAMPLES[name] for name in unstated if dome and not has_samples}
        return replace(
            self,
            dome=dome,
            seasonal_recruitment=self.seasonal_recruitment is not False,
            priors=replace(self.priors, **firmer),
        )


# Assumed. Grades alone cannot tell the sexes apart, or one month's recruits from the next month's.
_WITHOUT_SAMPLES: dict[str, Any] = {
    "male_l_inf_gap_mm": Normal(-1.99, 0.3),
    "recruitment_sd": Normal(0.4, 0.12),
    "recruitment_autocorrelation": Normal(0.3, 0.2),
}
