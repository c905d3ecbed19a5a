"""A Bayesian state-space surplus production model. JAX loads only when `fit_production` is called."""

from assessment_core.errors import DataError
from assessment_core.production.data import ProductionData
from assessment_core.production.fit import fit_production
from assessment_core.production.results import ProductionFit, load_fit
from assessment_core.production.settings import InverseGamma, LogNormal, Priors, ProductionSettings

__all__ = [
    "DataError", "InverseGamma", "LogNormal", "Priors", "ProductionData", "ProductionFit", "ProductionSettings",
    "fit_production", "load_fit",
]  # fmt: skip
