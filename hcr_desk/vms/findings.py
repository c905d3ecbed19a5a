"""Where a vessel's track and its declared trips disagree. docs/tracks.md gives the reasons."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import cached_property

from hcr_desk.fishery.trips import Landing
from hcr_desk.vms.track import Track, Voyage

_LONGEST_HIDDEN_DAYS = 14  # that a voyage is taken to go on for, once its beacon is silent


class Kind(StrEnum):
    """Scripts rely on these codes."""

    IN_CLOSURE = "at-sea-in-closure"
    UNDECLARED = "undeclared-trip"
    DATES_DIFFER = "dates-differ"
    NOT_SEEN = "trip-not-seen"
    NO_SIGNAL = "no-signal"


@dataclass(frozen=True)
class Declared:
    days: range
    landing: Landing


@dataclass(frozen=True)
class Finding:
    kind: Kind
    vessel: str
    days: range
    trip: Declared | None = None
    seen: range | None = None  # the track's dates, where they differ from the trip's
    is_unheard: bool = False  # the vessel has no position at all

    @property
    def first_day(self) -> date:
        return date.fromordinal(self.days[0])

    @property
    def last_day(self) -> date:
        return date.fromordinal(self.days[-1])


def span_of(days: Iterable[int]) -> range:
    ordered = sorted(days)
    return range(ordered[0], ordered[-1] + 1)


def runs_in(days: Iterable[int]) -> list[range]:
    runs: list[range] = []
    for day in sorted(days):
        if runs and runs[-1].stop == day:
            runs[-1] = range(runs[-1].start, day + 1)
        else:
            runs.append(range(day, day + 1))
    return runs


def overlap(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))


def _meet(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop


def _widened(days: range) -> range:
    """By the day that each end of a trip may be out."""
    return range(days.start - 1, days.stop + 1)


@dataclass(frozen=True)
class Comparison:
    """One vessel's track beside its declared trips."""

    vessel: str
    track: Track
    trips: Sequence[Declared]
    is_reported: Callable[[int], bool]  # whether a trip that returned on this date would be on file by now

    @cached_property
    def declared_days(self) -> frozenset[int]:
        return frozenset(day for trip in self.trips for day in trip.days)

    @cached_property
    def awaited_days(self) -> frozenset[int]:
        """At sea and not declared, on a voyage whose return may be still to come."""
        awaited = (voyage for voyage in self.track.voyages if not self._would_be_on_file(voyage))
        return frozenset(day for voyage in awaited for day in voyage.days) - self.declared_days

    @cached_property
    def silent_days(self) -> frozenset[int]:
        """With no position, after one at sea or on a declared trip."""
        silent = ((day, one) for one in self.track.silences for day in one.days)
        return frozenset(day for day, one in silent if one.began_at_sea or day in self.declared_days)

    def _would_be_on_file(self, voyage: Voyage) -> bool:
        """A voyage that was not seen to end may have gone on through the silence after it."""
        last = voyage.days[-1]
        if not voyage.has_ended:
            silence = next((one for one in self.track.silences if one.heard_on == last), None)
            if silence is None or silence.began_at_sea:
                later = next((one for one in self.track.voyages if one.days[0] > last), None)
                if silence and silence.ended_at_sea and later and len(silence.days) < _LONGEST_HIDDEN_DAYS:
                    return self.is_reported(last) and self._would_be_on_file(later)
                hidden = min(len(silence.days) + 1, _LONGEST_HIDDEN_DAYS) if silence else 1
                return self.is_reported(last) and self.is_reported(last + hidden)
        # A clerk may date the return a day later, which can put it in the next month.
        return self.is_reported(last) and (self.is_reported(last + 1) or not self.declared_days.isdisjoint(voyage.days))

    def findings(self) -> list[Finding]:
        beyond: dict[Declared, set[int]] = {}
        found = []
        for voyage in self.track.voyages:
            if own := self._trips_of(voyage):
                for run in runs_in(set(voyage.days).difference(*(trip.days for trip in own))):
                    if trip := self._trip_outrun(voyage, own, run):
                        beyond.setdefault(trip, set()).update(run)
            elif self._would_be_on_file(voyage):
                found.append(Finding(Kind.UNDECLARED, self.vessel, voyage.days))
        for trip in self.trips:
            found += self._about_trip(trip, beyond.get(trip, set()))
        return [*found, *self._silences()]

    @cached_property
    def _longest_overlaps(self) -> dict[range, int]:
        """The most dates that each trip shares with any one voyage."""
        voyages = [voyage.days for voyage in self.track.voyages]
        return {
            trip.days: max((len(overlap(trip.days, days)) for days in voyages if _meet(trip.days, days)), default=0)
            for trip in self.trips
        }

    def _trips_of(self, voyage: Voyage) -> list[Declared]:
        """A vessel often sails on the day that it came in, so a trip that only touches the voyage is another's."""
        own = []
        for trip in (trip for trip in self.trips if _meet(_widened(trip.days), voyage.days)):
            shared = len(overlap(trip.days, voyage.days))
            is_inside = overlap(_widened(trip.days), voyage.days) == voyage.days
            if (
                is_inside
                or shared > 2
                or (shared == self._longest_overlaps[trip.days] and (shared or len(trip.days) == 1))
            ):
                own.append(trip)
        return own

    def _trip_outrun(self, voyage: Voyage, own: Sequence[Declared], run: range) -> Declared | None:
        """The trip that a voyage goes on beyond, by more than a day at each end."""
        before = next((trip for trip in own if trip.days.stop == run.start), None)
        after = next((trip for trip in own if trip.days.start == run.stop), None)
        if len(run) <= bool(before) + bool(after):
            return None
        if before and not after and not self._would_be_on_file(voyage):
            # It may have called in port between two positions, and left on a trip that is still to be reported.
            chances = self.track.near_port_days | self.track.unwatched_days
            return before if chances.isdisjoint(range(run.start - 2, run.start + 1)) else None
        return before or after

    def _about_trip(self, trip: Declared, beyond: set[int]) -> Iterator[Finding]:
        track, days = self.track, trip.days
        others = {day for one in self.trips if one.days != days and _meet(one.days, days) for day in one.days}
        seen = track.sea_days.intersection(days)
        in_port = track.proven_port_days.intersection(days[1:-1])
        if not beyond and (not seen or (len(days) > 2 and seen <= others)):
            if in_port or self._is_short_and_in_port(days):
                yield Finding(Kind.NOT_SEEN, self.vessel, days, trip)
            return
        at_sea = span_of(seen | beyond)
        if beyond or in_port.difference(at_sea):
            yield Finding(Kind.DATES_DIFFER, self.vessel, span_of([*days, *at_sea]), trip, at_sea)
        for run in runs_in(in_port.intersection(at_sea)):
            if len(run) > 1:
                yield Finding(Kind.NOT_SEEN, self.vessel, run, trip)

    def _is_short_and_in_port(self, days: range) -> bool:
        """A trip of a day or two has no date between its ends, which may each be a day out."""
        track = self.track
        next_to = track.sea_days.intersection((days.start - 1, days.stop)) - self.declared_days
        is_watched = len(days) > 1 or days[0] not in track.unwatched_days
        return len(days) <= 2 and track.proven_port_days.issuperset(days) and not next_to and is_watched

    def _silences(self) -> Iterator[Finding]:
        for one in self.track.silences:
            if one.began_at_sea and (one.days or one.ended_at_sea):
                days = one.days or range(one.heard_on, one.heard_again_on + 1)
                yield Finding(
                    Kind.NO_SIGNAL, self.vessel, days, next((t for t in self.trips if overlap(t.days, days)), None)
                )
                continue
            for trip in self.trips:
                is_unseen = self.track.sea_days.isdisjoint(trip.days)
                # A sleeping beacon may be silent on a first or last day that is only a day out.
                if overlap(one.days, trip.days if is_unseen else trip.days[1:-1]):
                    yield Finding(Kind.NO_SIGNAL, self.vessel, overlap(one.days, trip.days), trip)
                elif is_unseen and not one.days and one.heard_on in trip.days and one.heard_again_on in trip.days:
                    yield Finding(Kind.NO_SIGNAL, self.vessel, range(one.heard_on, one.heard_again_on + 1), trip)
