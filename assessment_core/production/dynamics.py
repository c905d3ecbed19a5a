"""Pella and Tomlinson's surplus production, in JABBA's form. `xp` is numpy or jax.numpy.

Depletion is B / K. The shape m is 2 for Schaefer's model and 1 for Fox's. Rates are per period.
"""

from typing import Any

import numpy as np

FLOOR = 0.001  # of depletion
_NEAR_FOX = 1e-7


def _bend(m: Any, xp: Any) -> Any:
    return xp.where(xp.abs(m - 1) < _NEAR_FOX, _NEAR_FOX, m - 1)


def surplus(depletion: Any, r: Any, m: Any, xp: Any = np) -> Any:
    """r / (m - 1) * P * (1 - P ** (m - 1)), as a share of K."""
    bend = _bend(m, xp)
    return -r * depletion * xp.expm1(bend * xp.log(depletion)) / bend


def next_depletion(depletion: Any, catch: Any, r: Any, m: Any, xp: Any = np) -> Any:
    """`catch` is a share of K."""
    return xp.maximum(depletion + surplus(depletion, r, m, xp) - catch, FLOOR)


def depletion_at_msy(m: Any) -> Any:
    bend = _bend(m, np)
    return np.exp(-np.log1p(bend) / bend)
