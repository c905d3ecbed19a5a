"""The log-linear model with Poisson errors that two methods share."""

import warnings
from collections.abc import Hashable, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from assessment_core.language import tr
from assessment_core.methods.values import Flags, Floats, require


def design_of(rows: int, factors: Iterable[Sequence[Hashable]]) -> Floats:
    """A constant, then a column for each level of each factor but its first."""
    columns = [np.ones(rows)]
    for labels in factors:
        require(len(labels) == rows, f"Each factor needs {rows} entries, one for each row.")
        require(len(levels := dict.fromkeys(labels)) <= 200, tr("A factor has over 200 different values."))
        columns += [np.array([label == level for label in labels], dtype=float) for level in list(levels)[1:]]
    return np.column_stack(columns)


def determined(design: Floats, wanted: Floats) -> Flags:
    """Which of the wanted rows the design's own rows can predict. A library would return a number for any."""
    return np.asarray(np.abs(wanted - wanted @ np.linalg.pinv(design, 1e-10) @ design).max(axis=1) < 1e-6)


def coefficients(design: Floats, totals: ArrayLike, exposure: Floats | None = None) -> Floats:
    from statsmodels.genmod.families import Poisson
    from statsmodels.genmod.generalized_linear_model import GLM

    scale = np.asarray(totals).mean()  # so that convergence does not depend on the unit
    with warnings.catch_warnings(action="ignore"):  # of exact fits, and of factors that overlap
        fit = GLM(np.asarray(totals) / scale, design, family=Poisson(), exposure=exposure).fit()
    require(fit.converged, tr("The log-linear model did not converge."))
    return np.asarray(fit.params + np.log(scale) * (np.arange(design.shape[1]) == 0))
