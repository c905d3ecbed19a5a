"""Fills gaps in a table of catches from a log-linear model. CRFM 2004, section 12.1.4."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from assessment_core.language import tr
from assessment_core.methods.log_linear import coefficients, design_of, determined
from assessment_core.methods.values import Floats, amounts, require


def fill_catches(catch: ArrayLike, *factors: Sequence[Hashable], total: ArrayLike | None = None) -> Floats:
    """The catches, with each gap replaced by its expected value. Call it once for each size class.

    A gap stays NaN where the known catches say nothing of it, as in a year with none.

    Args:
        catch: with None for a gap.
        factors: a label for each row, such as its year, its calendar month and its gear.
        total: the catch of all species. The report does not say how it enters; here its logarithm does, so that
            the catch may be in proportion to it. Where it is 0, so is the catch.
    """
    taken = amounts("catch", catch, gaps=True)
    design, fished = design_of(len(taken), factors), np.ones(len(taken), dtype=bool)
    if total is not None:
        totals = amounts("total", total, len(taken))
        fished = totals > 0
        require(not (taken[~fished] > 0).any(), tr("A row has a catch but a total of 0."))
        design = np.c_[design, np.log(np.where(fished, totals, 1))]
    known, gaps = fished & ~np.isnan(taken), fished & np.isnan(taken)
    require(
        known.any() and known.sum() > np.linalg.matrix_rank(design[known]),
        tr("{count} known catches are too few for the model's terms.", count=known.sum()),
    )
    expected = np.exp(design[gaps] @ coefficients(design[known], taken[known])) if taken[known].any() else 0
    taken[gaps], taken[~fished] = np.where(determined(design[known], design[gaps]), expected, np.nan), 0
    return taken
