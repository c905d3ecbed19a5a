"""The size-structured seabob model. JAX loads only when `fit_size` is first used."""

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
