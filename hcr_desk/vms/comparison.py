"""Sets one vessel's track beside its declared trips. docs/tracks.md gives the reasons."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from hcr_desk.vms.findings import Declared, Finding, FindingKind, overlap, runs_in, span_of
from hcr_desk.vms.track import Silence, Track, Voyage

_LONGEST_HIDDEN_DAYS = 14  # that a voyage is taken to go on for, once its beacon is silent


def _widened(days: range) -> range:
    """By the day that each end of a trip may be out."""
    return range(days.start - 1, days.stop + 1)


class _Fit(NamedTuple):
    shared: int  # dates
    is_inside: bool  # the voyage lies within the trip, give or take a day


def _fit(voyage: Voyage, trip: Declared) -> _Fit:
    return _Fit(len(overlap(trip.days, voyage.days)), overlap(_widened(trip.days), voyage.days) == voyage.days)


@dataclass(frozen=True)
class Comparison:
    vessel: str
    track: Track
    trips: Sequence[Declared]  # in order of departure
    is_reported: Callable[[int], bool]  # whether a trip that returned on this date would be on file by now

    @cached_property
    def _trips_on(self) -> dict[int, list[Declared]]:
        found: dict[int, list[Declared]] = {}
        for trip in self.trips:
            for day in trip.days:
                found.setdefault(day, []).append(trip)
        return found

    def _trips_in(self, days: range) -> list[Declared]:
        return list(dict.fromkeys(trip for day in days for trip in self._trips_on.get(day, ())))

    @cached_property
    def declared_days(self) -> frozenset[int]:
        return frozenset(self._trips_on)

    @cached_property
    def _pairs(self) -> list[tuple[Voyage, list[Declared]]]:
        """Each voyage with its own trips. To touch is not enough, since a vessel often turns round in a day."""
        near = [
            (voyage, [(trip, _fit(voyage, trip)) for trip in self._trips_in(_widened(voyage.days))])
            for voyage in self.track.voyages
        ]
        best: dict[Declared, _Fit] = {}
        for trip, fit in (pair for _, pairs in near for pair in pairs):
            best[trip] = max(fit, best.get(trip, fit))

        def own_among(pairs: list[tuple[Declared, _Fit]]) -> list[Declared]:
            own = [
                (trip, fit)
                for trip, fit in pairs
                if fit.shared > 2 or fit.is_inside or (fit == best[trip] and (fit.shared or len(trip.days) == 1))
            ]
            return [trip for trip, fit in own if fit.shared] or [trip for trip, _ in own]

        return [(voyage, own_among(pairs)) for voyage, pairs in near]

    @cached_property
    def _seen_trips(self) -> set[Declared]:
        return {trip for _, own in self._pairs for trip in own}

    @cached_property
    def awaited_days(self) -> frozenset[int]:
        """At sea and not declared, on a voyage whose return may be still to come."""
        awaited = (voyage for voyage in self.track.voyages if not self._would_be_on_file(voyage))
        return frozenset(day for voyage in awaited for day in voyage.days) - self.declared_days

    @cached_property
    def extra_days(self) -> dict[int, int]:
        """At sea and not declared, though the returns are in. Each gives the date on which its catch was landed."""
        found = {}
        for voyage, own in self._pairs:
            for day in (day for day in voyage.days if day not in self.declared_days and day not in self.awaited_days):
                trip = min(own, key=lambda trip: min(abs(trip.days[0] - day), abs(trip.days[-1] - day)), default=None)
                found[day] = (trip or voyage).days[-1]
        return found

    @cached_property
    def idle_days(self) -> dict[int, int]:
        """Declared, and spent in port. Each gives its trip's date of return."""
        return {day: self._trips_on[day][0].days[-1] for day in self.declared_days & self.track.proven_port_days}

    @cached_property
    def silent_days(self) -> frozenset[int]:
        """With no position, after one at sea or on a declared trip."""
        at_sea = (day for one in self.track.silences if self._is_at_sea(one) for day in one.days)
        return frozenset(at_sea) | (self.declared_days - self.track.sea_days - self.track.port_days)

    def _is_at_sea(self, silence: Silence) -> bool:
        """A gap of some hours can hide the arrival of a beacon that then sleeps, as it always does in port."""
        if not silence.began_at_sea or silence.ended_at_sea or not self.track.sleeps_in_port:
            return silence.began_at_sea
        near = _widened(range(silence.heard_on, silence.heard_on + 1))
        return not any(trip.days[-1] in near for trip in self._trips_in(near))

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
        for voyage, own in self._pairs:
            if own:
                for run in runs_in(set(voyage.days).difference(*(trip.days for trip in own))):
                    if trip := self._trip_outrun(voyage, own, run):
                        beyond.setdefault(trip, set()).update(run)
            elif self._would_be_on_file(voyage):
                found.append(Finding(FindingKind.UNDECLARED, self.vessel, voyage.days))
        for trip in self.trips:
            found += self._about_trip(trip, beyond.get(trip, set()))
        return [*found, *(finding for silence in self.track.silences for finding in self._about_silence(silence))]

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
        in_port = track.proven_port_days.intersection(days[1:-1])
        if not beyond and not in_port and len(days) > 2:
            return
        seen = track.sea_days.intersection(days)
        if not beyond and (not seen or (len(days) > 2 and all(len(self._trips_on[day]) > 1 for day in seen))):
            if in_port or self._is_short_and_in_port(trip):
                yield Finding(FindingKind.NOT_SEEN, self.vessel, days, trip)
            return
        at_sea = span_of(seen | beyond)
        if beyond or in_port.difference(at_sea):
            yield Finding(FindingKind.DATES_DIFFER, self.vessel, span_of([*days, *at_sea]), trip, at_sea)
        for run in runs_in(in_port.intersection(at_sea)):
            if len(run) > 1:
                yield Finding(FindingKind.NOT_SEEN, self.vessel, run, trip)

    def _is_short_and_in_port(self, trip: Declared) -> bool:
        """A trip of a day or two has no date between its ends, which may each be a day out."""
        track, days = self.track, trip.days
        is_watched = len(days) > 1 or days[0] not in track.unwatched_days
        return (
            len(days) <= 2 and trip not in self._seen_trips and track.watched_port_days.issuperset(days) and is_watched
        )

    def _about_silence(self, silence: Silence) -> Iterator[Finding]:
        heard = range(silence.heard_on, silence.heard_again_on + 1)
        if self._is_at_sea(silence) and (silence.days or silence.ended_at_sea):
            days = silence.days or heard
            yield Finding(FindingKind.NO_SIGNAL, self.vessel, days, next(iter(self._trips_in(days)), None))
            return
        for trip in self._trips_in(heard):
            days = overlap(silence.days, trip.days)
            if trip in self._seen_trips:
                # A sleeping beacon may be silent on a first or last day that is only a day out.
                if set(overlap(silence.days, trip.days[1:-1])) - self.track.edge_days:
                    yield Finding(FindingKind.NO_SIGNAL, self.vessel, days, trip)
            elif days or overlap(heard, trip.days) == heard:
                yield Finding(FindingKind.NO_SIGNAL, self.vessel, days or heard, trip)
