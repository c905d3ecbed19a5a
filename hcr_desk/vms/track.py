"""What a vessel's positions show: its voyages, its dates in port and its silences.

A date is a number here, as `date.toordinal` gives it, so that spans are ranges and sets.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hcr_desk.fishery.tracking import Port
from hcr_desk.vms.findings import meet
from hcr_desk.vms.ports import NEAR_KM, km_outside
from hcr_desk.vms.positions import DAY, HOUR, Flags, Floats, Positions, Whole, day_numbers
from hcr_desk.vms.strays import without_strays

_LEAVES_AT_KM = 1  # beyond a port's edge, so that a vessel anchored on it does not come and go
_SHORTEST_VOYAGE = 2 * HOUR
_SILENCE, _SILENCE_IN_PORT = DAY + HOUR, DAY + 4 * HOUR  # a beacon that reports once a day is never quite on time
_UNWATCHED = 4 * HOUR
_WAKING, _ON_THE_RIVER = 2 * HOUR, HOUR // 2
_STEAMING_KM_AN_HOUR = 18
_MOORED_KM, _MOORED_FOR = 0.3, 2 * DAY


@dataclass(frozen=True)
class Voyage:
    """Time at sea with no call in port and no silent date."""

    days: range
    part: slice  # of the track's positions
    has_ended: bool  # it was seen to come in


@dataclass(frozen=True)
class Silence:
    heard_on: int  # the dates of the positions before and after it
    heard_again_on: int
    began_at_sea: bool
    ended_at_sea: bool
    is_open: bool = False  # it runs to an end of the dates that were looked at

    @property
    def days(self) -> range:
        """Those with no position at all."""
        return range(self.heard_on + 1, self.heard_again_on)


@dataclass(frozen=True)
class Track:
    positions: Positions
    day_of: Whole  # each position's
    voyages: tuple[Voyage, ...]
    silences: tuple[Silence, ...]
    port_days: frozenset[int]  # with positions in port, and none at sea
    unwatched_days: frozenset[int]  # a short trip, or a call in port, could lie between their positions
    near_port_days: frozenset[int]
    edge_days: frozenset[int]  # on which a voyage may already have begun, or not yet ended
    gap_days: frozenset[int]  # with a gap, unusual for this beacon in port, that could hide a short trip

    @cached_property
    def sea_days(self) -> frozenset[int]:
        return frozenset(day for voyage in self.voyages for day in voyage.days)

    @cached_property
    def watched_port_days(self) -> frozenset[int]:
        """One position at the edge of a silence does not show where the day was spent."""
        edges = {day for silence in self.silences for day in (silence.heard_on, silence.heard_again_on)}
        return self.port_days - edges - self.gap_days

    @cached_property
    def proven_port_days(self) -> frozenset[int]:
        """From the first hour to the last."""
        return self.watched_port_days - self.edge_days

    @cached_property
    def sleeps_in_port(self) -> bool:
        return any(not one.began_at_sea and not one.is_open for one in self.silences)

    def during(self, days: range) -> Positions:
        """With the one before and the one after."""
        first, last = np.searchsorted(self.day_of, (days.start, days.stop))
        return self.positions[max(0, first - 1) : last + 1]

    def mooring(self, days: range) -> tuple[float, float] | None:
        """A place outside every port at which it lay still for days."""
        for voyage in (one for one in self.voyages if meet(one.days, days)):
            own = self.positions[voyage.part]
            later = np.searchsorted(own.seconds, own.seconds + _MOORED_FOR)
            starts = np.flatnonzero(later < len(own))
            for start in starts[own.km_between(starts, later[starts]) < _MOORED_KM][::6]:
                if np.quantile(own.km_between(start, slice(start, later[start])), 0.9) < _MOORED_KM:
                    return float(own.lat[start]), float(own.lon[start])
        return None


def _is_at_sea(km: Floats) -> Flags:
    """Between a port's edge and the line for leaving it, a vessel is where it last was."""
    is_clear = (km == 0) | (km > _LEAVES_AT_KM)
    return km[np.maximum.accumulate(np.where(is_clear, np.arange(len(km)), 0))] > _LEAVES_AT_KM


def _runs_at_sea(at_sea: Flags, is_break: Flags) -> tuple[Whole, Whole]:
    """The first and the last position of each. `is_break` is of the gaps between positions."""
    goes_on = at_sea[:-1] & at_sea[1:] & ~is_break
    return np.flatnonzero(at_sea & ~np.r_[False, goes_on]), np.flatnonzero(at_sea & ~np.r_[goes_on, False])


def _without_blips(positions: Positions, km: Floats, hours_from_utc: float) -> tuple[Positions, Floats]:
    """A position or two just out of port is a poor fix or a shift of berth, and shows nothing."""
    firsts, lasts = _runs_at_sea(_is_at_sea(km), np.diff(day_numbers(positions.seconds, hours_from_utc)) > 1)
    # One that is cut off by a silence may have gone on.
    is_silent_after = np.r_[np.diff(positions.seconds) > _SILENCE, True]
    is_cut_off = (is_silent_after[lasts] | is_silent_after[firsts - 1]) & (lasts > firsts)
    is_short = (positions.seconds[lasts] - positions.seconds[firsts] < _SHORTEST_VOYAGE) & ~is_cut_off
    if not is_short.any():
        return positions, km
    kept = np.ones(len(positions), bool)
    for first, last in zip(firsts[is_short], lasts[is_short], strict=True):
        kept[first : last + 1] = False
    return positions[kept], km[kept]


def _unseen_moments(seconds: Whole, at_sea: Flags) -> tuple[Whole, Whole]:
    """The earliest start and latest end of each voyage; and both ends of each unusual gap in port."""
    gaps, is_in_port = np.diff(seconds), ~at_sea[:-1] & ~at_sea[1:]
    usual = np.median(gaps[is_in_port]) if is_in_port.any() else DAY
    is_unusual, is_silence = gaps > max(2.5 * usual, _UNWATCHED), gaps > _SILENCE
    # A beacon that is slow in port wakes as the vessel moves. Only an unusual gap can hide many hours.
    hidden = np.where(is_unusual & ~is_silence, gaps, np.minimum(gaps, _WAKING)) + _ON_THE_RIVER
    hidden = np.where(is_silence, _UNWATCHED, hidden)
    leaves, enters = at_sea[1:] & (~at_sea[:-1] | is_silence), at_sea[:-1] & (~at_sea[1:] | is_silence)
    could_sail = is_in_port & is_unusual
    ends = (seconds[1:] - hidden)[leaves], (seconds[:-1] + hidden)[enters]
    return np.concatenate(ends), np.concatenate([seconds[:-1][could_sail], seconds[1:][could_sail]])


def track_of(reported: Positions, ports: Sequence[Port], hours_from_utc: float, span: range) -> Track:
    """`span` holds the dates that were looked at. A vessel is silent before its first position and after its last."""
    positions = without_strays(reported)
    km = km_outside(ports, positions.lat, positions.lon)
    if len(positions):
        positions, km = _without_blips(positions, km, hours_from_utc)
    day_of, nothing = day_numbers(positions.seconds, hours_from_utc), frozenset[int]()
    if not len(positions):
        throughout = Silence(span.start - 1, span.stop, began_at_sea=False, ended_at_sea=False, is_open=True)
        return Track(positions, day_of, (), (throughout,), nothing, nothing, nothing, nothing, nothing)
    at_sea, gaps = _is_at_sea(km), np.diff(positions.seconds)
    # Some beacons sleep from the moment that they are alongside, so the last position may be just outside.
    usual_hours = float(np.median(gaps[at_sea[1:]])) / HOUR if at_sea[1:].any() else 0
    is_out = at_sea & (km >= min(NEAR_KM, _STEAMING_KM_AN_HOUR * usual_hours))
    is_unseen_call = ~is_out[:-1] & ~is_out[1:] & (gaps > max(_UNWATCHED, 3 * HOUR * usual_hours))
    is_break = (np.diff(day_of) > 1) | is_unseen_call
    voyages = tuple(
        Voyage(
            range(day_of[first], day_of[last] + 1),
            slice(first, last + 1),
            has_ended=last + 1 < len(positions) and not at_sea[last + 1],
        )
        for first, last in zip(*(ends.tolist() for ends in _runs_at_sea(at_sea, is_break)), strict=True)
    )
    longest = np.where(at_sea[:-1] & at_sea[1:], _SILENCE, _SILENCE_IN_PORT)
    silences = [
        Silence(int(day_of[at]), int(day_of[at + 1]), bool(is_out[at]), bool(is_out[at + 1]))
        for at in np.flatnonzero((gaps > longest) | (np.diff(day_of) > 1))
    ]
    if day_of[0] > span.start:
        silences.insert(
            0, Silence(span.start - 1, int(day_of[0]), began_at_sea=False, ended_at_sea=False, is_open=True)
        )
    if day_of[-1] + 1 < span.stop:
        silences.append(Silence(int(day_of[-1]), span.stop, bool(is_out[-1]), ended_at_sea=False, is_open=True))
    edges, gaps_in_port = _unseen_moments(positions.seconds, at_sea)
    unwatched = np.flatnonzero(gaps > _UNWATCHED)
    return Track(
        positions,
        day_of,
        voyages,
        tuple(silences),
        port_days=_set_of(day_of[~at_sea]) - _set_of(day_of[at_sea]),
        unwatched_days=_set_of(day_of[np.r_[unwatched, unwatched + 1]]),
        near_port_days=_set_of(day_of[~is_out]),
        edge_days=_set_of(day_numbers(edges, hours_from_utc)),
        gap_days=_set_of(day_numbers(gaps_in_port, hours_from_utc)),
    )


def _set_of(days: Whole) -> frozenset[int]:
    is_new = np.diff(days, prepend=0) != 0  # most are in order, and the same as the one before
    return frozenset(days[is_new].tolist())
