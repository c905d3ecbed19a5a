"""A logistic biomass dynamics model by least squares. CRFM 2004, sections 4.5.3 and 8.6.4."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from assessment_core.language import tr
from assessment_core.methods.values import Floats, Interval, above_zero, amounts, interval, require
from assessment_core.production.dynamics import FLOOR, next_depletion, surplus

_NAMES = ("r", "K", "q", "initial_state")
_FEWEST, _TRIES, _STARTS, _STEP = 8, 4000, 8, 1e-6


@dataclass(frozen=True)
class BiomassFit:
    """`estimates` holds r, K, q, initial_state, msy, f_msy, effort_msy, and the state (B / K) and sustainable_yield
    after the last catch. `states` are at the start of each period. `unsettled` names the parameters that ended on a
    bound of the search, which means that the data do not fix them."""

    estimates: dict[str, Interval]
    states: Floats
    expected_catch: Floats
    unsettled: tuple[str, ...]


def logistic_points(r: float, capacity: float, q: float) -> dict[str, float]:
    """`msy`, `f_msy` and `effort_msy`, a period. At MSY the catch is r / 2 of the stock, so F is -ln(1 - r / 2)."""
    above_zero(r=r, capacity=capacity, q=q)
    require(r < 2, "'r' must be under 2.")
    f_msy = -float(np.log1p(-r / 2))
    return {"msy": r * capacity / 4, "f_msy": f_msy, "effort_msy": f_msy / q}


def _course(logs: Floats, catch: Floats, effort: Floats) -> tuple[Floats, Floats]:
    """States and expected catches, for each row of log parameters."""
    r, capacity, q, state = np.exp(logs).T
    states = [state]
    for taken in catch:
        states.append(next_depletion(states[-1], taken / capacity, r, 2.0))
    course = np.array(states).T
    return course, -np.expm1(-q[:, None] * effort) * capacity[:, None] * course[:, :-1]


def fit_biomass_dynamics(
    catch: ArrayLike, effort: ArrayLike, *, initial_state: float | None = None, bootstraps: int = 200, seed: int = 1
) -> BiomassFit:
    """Minimises the squared gaps between log catch and log B (1 - e^-q effort), and resamples those gaps.

    The report prints no equations. This catch equation is the one from which its Table 1 follows. That table's
    "current state" of 7% repeats its initial state: its sustainable yield belongs to a state of 20%.

    Args:
        catch, effort: for each of an unbroken series of periods, in any units. A period with no catch, or with
            effort None, gives no residual.
        initial_state: holds the first B / K, which is otherwise estimated.
    """
    taken = amounts("catch", catch)
    days = amounts("effort", effort, len(taken), gaps=True)
    require(
        not (taken[days == 0] > 0).any(), tr("A period has catch but no effort. Leave its effort empty if unknown.")
    )
    used = (taken > 0) & (days > 0)
    require(
        used.sum() >= _FEWEST,
        tr(
            "{count} periods have catch and effort. The model needs at least {fewest}.",
            count=used.sum(),
            fewest=_FEWEST,
        ),
    )
    require(initial_state is None or 0 < initial_state <= 1, tr("'initial_state' must be above 0 and at most 1."))
    require(bootstraps >= 20, tr("'bootstraps' must be at least 20."))
    most, usual, chance = taken.max(), days[used].mean(), np.random.default_rng(seed)
    low, high = np.log([(0.005, most, 1e-5 / usual, 0.01), (1.9, 1000 * most, 10 / usual, 1.2)])
    free = 4 if initial_state is None else 3

    def whole(logs: Floats) -> Floats:
        return np.hstack([logs, np.full((len(logs), 4 - free), np.log(initial_state or 1))])

    def predicted(logs: Floats) -> Floats:
        return np.asarray(np.log(_course(whole(logs), taken, days)[1][:, used]))

    def fitted(start: Floats, target: Floats) -> tuple[float, Floats]:
        def slopes(logs: Floats) -> Floats:
            around = predicted(logs + _STEP * np.eye(free + 1, free))  # the last row is the point itself
            return np.asarray((around[:-1] - around[-1]).T / _STEP)

        bounds = low[:free], high[:free]
        end = least_squares(lambda x: predicted(x[None])[0] - target, start, slopes, bounds, ftol=1e-6, max_nfev=150)
        return end.cost, end.x

    observed, tries = np.log(taken[used]), chance.uniform(low, high, (_TRIES, 4))[:, :free]
    tries[:, 2] = np.clip(tries[:, 2] + (observed - predicted(tries)).mean(axis=1), low[2], high[2])
    starts = tries[np.argsort(((predicted(tries) - observed) ** 2).sum(axis=1))[:_STARTS]]
    best = min((fitted(start, observed) for start in starts), key=lambda end: end[0])[1]
    centre = predicted(best[None])[0]
    gaps = (observed - centre - (observed - centre).mean()) * np.sqrt(used.sum() / (used.sum() - free))
    ends = whole(
        np.array([best, *(fitted(best, centre + chance.choice(gaps, len(gaps)))[1] for _ in range(bootstraps))])
    )
    (states, expected), values = _course(ends, taken, days), dict(zip(_NAMES, np.exp(ends).T, strict=True))
    require(
        states[0].min() > FLOOR, tr("The best fit empties the stock, so the logistic model does not suit these data.")
    )
    points = [logistic_points(*row[:3]) for row in np.exp(ends)]
    values |= {name: np.array([row[name] for row in points]) for name in points[0]}
    values |= {"state": states[:, -1], "sustainable_yield": values["K"] * surplus(states[:, -1], values["r"], 2.0)}
    room = np.minimum(best - low[:free], high[:free] - best)
    return BiomassFit(
        {name: interval(draws[0], draws[1:]) for name, draws in values.items()},
        states[0, :-1],
        expected[0],
        tuple(_NAMES[at] for at in np.flatnonzero(room < 0.02)),
    )
