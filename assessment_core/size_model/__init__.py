"""The size-structured seabob model of CRFM Fishery Report 2019/1, Annex 1.

Where each part of the report is. Each function's docstring gives the report's symbols and the units.

    section 3.2       survival and the catch equation    biology.exposure
    section 3.2       selectivity                        model.Model.selectivity
    equations 1, 2    mean growth in a month             biology.mean_length_mm
    equation 3        growth from bin to bin             biology.growth_matrix
    equation 4        females seen as mature             observation.mature_female_share
    equation 5        males seen as males                observation.identified_male_share
    equation 6        recruitment                        dynamics.beverton_holt
    equation 7        the same, from steepness           dynamics.stock_recruit
    section 3.5       recruitment deviations             dynamics.recruitment_multiplier
    equation 8        error in a weight of catch         observation.catch_sd_kg, likelihood.weights
    equation 9        catch from effort                  observation.catch_from_effort_kg
    equations 10-14   catch that was partly graded       densities.part_graded
    section 3.6       random samples                     densities.dirichlet_multinomial
    section 3.7       priors                             parameters.parameters_of, settings.Priors
    section 4         steps in F                         likelihood.fishing_prior

JAX loads only when `fit_size` is first used.
"""

from typing import TYPE_CHECKING, Any

from assessment_core.errors import DataError
from assessment_core.size_model.data import AnnualCatch, GradeCatch, MonthCatch, Sample, SizeData, TripCatch
from assessment_core.size_model.results import SizeFit, load_fit
from assessment_core.size_model.settings import Normal, Priors, SizeSettings

if TYPE_CHECKING:
    from assessment_core.size_model.fit import fit_size

__all__ = [
    "AnnualCatch", "DataError", "GradeCatch", "MonthCatch", "Normal", "Priors", "Sample", "SizeData", "SizeFit",
    "SizeSettings", "TripCatch", "fit_size", "load_fit",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name != "fit_size":
        raise AttributeError(name)
    from assessment_core.size_model.fit import fit_size

    return fit_size
