"""Drops the positions that a vessel cannot have been at."""

import numpy as np

from hcr_desk.vms.positions import HOUR, Flags, Positions, Whole

_FASTEST_KM_AN_HOUR = 20 * 1.852
_SLACK_KM = 1  # times are often rounded to the minute
_LONGEST_RUN = 3


def _too_fast(positions: Positions, these: Whole, those: Whole) -> Flags:
    hours = (positions.seconds[those] - positions.seconds[these]) / HOUR
    return positions.km_between(these, those) > _FASTEST_KM_AN_HOUR * hours + _SLACK_KM


def _detours(positions: Positions, length: int) -> Flags:
    """Runs of `length` positions that jump away and come back, one way or both faster than a vessel can."""
    legs = np.arange(len(positions) - 1)
    jumps = np.flatnonzero(_too_fast(positions, legs, legs + 1))
    before = np.union1d(jumps, jumps - length)
    before = before[(before >= 0) & (before + length + 1 < len(positions))]
    after = before + length + 1
    away, back = positions.km_between(before, before + 1), positions.km_between(after - 1, after)
    is_detour = (positions.km_between(before, after) < np.minimum(away, back) / 2) & ~_too_fast(
        positions, before, after
    )
    found = np.zeros(len(positions), bool)
    for step in range(1, length + 1):
        found[before[is_detour] + step] = True
    return found


def without_strays(positions: Positions) -> Positions:
    legs = np.arange(len(positions) - 1)
    if not _too_fast(positions, legs, legs + 1).any():
        return positions
    for length in range(1, _LONGEST_RUN + 1):
        positions = positions[~_detours(positions, length)]
    if len(positions) < 3:
        return positions
    # The first and the last have one neighbour only.
    ends = np.array([0, len(positions) - 2])
    inner = np.array([1, len(positions) - 3])
    first, last = _too_fast(positions, ends, ends + 1) & ~_too_fast(positions, inner, inner + 1)
    return positions[int(first) : len(positions) - int(last)]
