"""The region's other assessment methods, each a pure function. None loads JAX.

"CRFM 2004" is the report of the CRFM's scientific workshops of that year. "STECF 2012" is the STECF's report on the
surplus of fish stocks. Each function raises DataError on input that is impossible or too little.
"""

from assessment_core.errors import DataError
from assessment_core.methods.age_length_key import age_length_key
from assessment_core.methods.biomass_dynamics import fit_biomass_dynamics, logistic_points
from assessment_core.methods.catch_at_age import fit_catch_at_age
from assessment_core.methods.catch_curve import catch_curve
from assessment_core.methods.growth import Growth
from assessment_core.methods.missing_catches import fill_catches
from assessment_core.methods.natural_mortality import m_from_growth, m_pauly, m_rikhter_efanov
from assessment_core.methods.open_or_close import closure_gain
from assessment_core.methods.probability_catch_curve import probability_catch_curve
from assessment_core.methods.rate_change import compensation, rate_change
from assessment_core.methods.surplus import foreign_surplus, surplus_from_fit
from assessment_core.methods.yield_per_recruit import yield_per_recruit

__all__ = [
    "DataError", "Growth", "age_length_key", "catch_curve", "closure_gain", "compensation", "fill_catches",
    "fit_biomass_dynamics", "fit_catch_at_age", "foreign_surplus", "logistic_points", "m_from_growth", "m_pauly",
    "m_rikhter_efanov", "probability_catch_curve", "rate_change", "surplus_from_fit", "yield_per_recruit",
]  # fmt: skip
