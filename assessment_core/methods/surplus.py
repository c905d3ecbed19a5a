"""The surplus that a coastal state can offer to foreign fleets. STECF 2012, sections 7.3, 8 and 8.4."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from assessment_core.language import tr
from assessment_core.methods.values import Floats, above_zero, amounts, require
from assessment_core.production import ProductionFit

_TRANSITION_YEARS = 5


@dataclass(frozen=True)
class Surplus:
    """Each array has the shape of the inputs, after a first axis for the three methods where it is a share-out:
    the coastal fleet keeps (0) its effort, (1) its share of the catch, or (2) its catch. `effort_ratio` is its effort
    over today's, and NaN if it does not fish."""

    f: Floats
    total: Floats
    surplus: Floats
    coastal: Floats
    effort_ratio: Floats


def foreign_surplus(
    *, f_current: ArrayLike, f_msy: ArrayLike, msy: ArrayLike, total_catch: ArrayLike, coastal_catch: ArrayLike
) -> dict[str, Surplus]:
    """The surplus next year at `fmsy`, next year in `transition` to it, and at `equilibrium`.

    Section 8 prints the transition as Fcur - 0.2 (Fmsy - Fcur). Its tables, and this, add that term.

    Args:
        f_current, f_msy: fishing mortalities or harvest rates.
        msy, total_catch, coastal_catch: in one unit. The last two are today's.
    """
    above_zero(f_current=f_current, f_msy=f_msy, msy=msy, total_catch=total_catch)
    inputs = f_current, f_msy, msy, total_catch, amounts("coastal_catch", coastal_catch)
    now, target, most, caught, own = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in inputs))
    require((own <= caught).all(), tr("'coastal_catch' is part of 'total_catch', so it cannot be larger."))
    own_f, step = now * own / caught, now + (target - now) / _TRANSITION_YEARS

    def shared(f: Floats, total: Floats) -> Surplus:
        coastal = np.minimum([total * own_f / f, total * own / caught, own], total)
        return Surplus(f, total, total - coastal, coastal, coastal / total * f / np.where(own > 0, own_f, np.nan))

    return {
        "fmsy": shared(target, caught * target / now),
        "transition": shared(step, caught * step / now),
        "equilibrium": shared(target, most),
    }


def surplus_from_fit(fit: ProductionFit, coastal_share: float) -> dict[str, Surplus]:
    """As `foreign_surplus`, for each draw of a converged fit, and for a year in the unit of its catch.

    Today's catch and harvest rate are means over the fit's `recent_years`, of which the coastal state takes the share.
    """
    require(fit.converged, fit.obstacle(tr("used for a surplus")))
    require(0 <= coastal_share <= 1, tr("The coastal state's share of the catch must lie between 0 and 1."))
    draws, per_year = fit.draws, fit.data.per_year
    recent = slice(-fit.settings.recent_years * per_year, None)
    require(any(fit.data.catch[recent]), tr("The fit's last years have no catch."))
    catch, biomass = draws["catch"][..., recent], draws["depletion"][..., recent] * draws["K"][..., None]
    yearly = np.broadcast_to(catch, biomass.shape).mean(axis=-1).ravel() * per_year
    return foreign_surplus(
        f_current=(catch / biomass).mean(axis=-1).ravel() * per_year,
        f_msy=draws["hmsy"].ravel() * per_year,
        msy=draws["msy"].ravel() * per_year,
        total_catch=yearly,
        coastal_catch=coastal_share * yearly,
    )
