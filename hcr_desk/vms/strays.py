"""Drops the positions that a vessel cannot have been at."""

from typing import Any

import numpy as np

from hcr_desk.vms.positions import HOUR, Flags, Positions, Whole

_FASTEST_KM_AN_HOUR = 20 * 1.852
_SLACK_KM = 1  # times are often rounded to the minute
_LONGEST_RUN = 3


def _too_fast(positions: Positions, these: Any, those: Any) -> Flags:
    hours = (positions.seconds[those] - positions.seconds[these]) / HOUR
    return np.asarray(positions.km_between(these, those) > _FASTEST_KM_AN_HOUR * hours + _SLACK_KM)


def _jumps(positions: Positions) -> Whole:
    """Each position from which the next cannot be reached."""
    return np.flatnonzero(_too_fast(positions, slice(None, -1), slice(1, None)))


def share_too_fast(positions: Positions) -> float:
    return len(_jumps(positions)) / max(10, len(positions))


def _detours(positions: Positions, jumps: Whole, length: int) -> Whole:
    """Runs of `length` positions that go away and come back, one way or both by a jump."""
    before = np.concatenate([jumps, jumps - length])
    before = before[(before >= 0) & (before + length + 1 < len(positions))]
    after = before + length + 1
    away = np.minimum(positions.km_between(before, before + 1), positions.km_between(after - 1, after))
    is_detour = (positions.km_between(before, after) < away / 2) & ~_too_fast(positions, before, after)
    return np.concatenate([before[is_detour] + step for step in range(1, length + 1)])


def without_strays(positions: Positions) -> Positions:
    jumps = _jumps(positions)
    for length in range(1, _LONGEST_RUN + 1):
        if len(jumps) and len(found := _detours(positions, jumps, length)):
            positions = positions[np.delete(np.arange(len(positions)), found)]
            jumps = _jumps(positions)
    # The first and the last have one neighbour only.
    last = len(positions) - 1
    is_first_stray, is_last_stray = 0 in jumps and 1 not in jumps, last - 1 in jumps and last - 2 not in jumps
    return positions[int(is_first_stray) : last + 1 - is_last_stray] if last > 1 else positions
