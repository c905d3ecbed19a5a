"""A month's check of the whole fleet: each vessel's days, the findings, and what could not be judged."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum, auto
from functools import cache, cached_property

from hcr_desk.fishery.books import Books
from hcr_desk.fishery.closures import closed_from
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.vms.findings import Comparison, Declared, Finding, Kind, overlap, runs_in, span_of
from hcr_desk.vms.identity import Identities
from hcr_desk.vms.ports import ports_of
from hcr_desk.vms.positions import Positions, merged
from hcr_desk.vms.track import track_of

_FEWEST_FOR_AN_OUTAGE = 3


class Seen(Enum):
    AT_SEA = auto()
    IN_PORT = auto()
    NO_SIGNAL = auto()  # while at sea or on a declared trip
    UNKNOWN = auto()  # silent in port, or outside the files


def days_of(month: Month) -> range:
    return range(month.first_day.toordinal(), month.last_day.toordinal() + 1)


@cache
def month_of(day: int) -> Month:
    return Month.of(date.fromordinal(day))


@dataclass(frozen=True)
class VesselMonth:
    comparison: Comparison
    days: range
    is_known: bool  # to the register or the returns
    covered: frozenset[int]

    @property
    def vessel(self) -> str:
        return self.comparison.vessel

    def _count(self, days: frozenset[int]) -> int:
        return len(days.intersection(self.days))

    @property
    def has_positions(self) -> bool:
        return bool(self.seen_days or self._count(self.comparison.track.port_days))

    @property
    def declared_days(self) -> int:
        return self._count(self.comparison.declared_days)

    @property
    def seen_days(self) -> int:
        return self._count(self.comparison.track.sea_days)

    @property
    def seen_dates(self) -> list[date]:
        return [date.fromordinal(day) for day in self.days if day in self.comparison.track.sea_days]

    @property
    def no_signal_days(self) -> int:
        return sum(self.seen_on(day) is Seen.NO_SIGNAL for day in self.days)

    @property
    def awaited_days(self) -> int:
        return self._count(self.comparison.awaited_days)

    @property
    def extra_days(self) -> int:
        """At sea and not declared, though the returns are in."""
        both = self.comparison
        return self._count(both.track.sea_days - both.declared_days - both.awaited_days)

    @property
    def idle_days(self) -> int:
        """Declared, and spent in port."""
        return self._count(self.comparison.declared_days & self.comparison.track.proven_port_days)

    @property
    def watched_days(self) -> int:
        """Declared, with positions to judge them by."""
        return self._count(self.comparison.declared_days & self.comparison.track.sea_days) + self.idle_days

    def trip_around(self, day: int) -> range:
        """The voyage, or else the declared trip, that the date is in; or else the date alone."""
        both = self.comparison
        spans = (*(voyage.days for voyage in both.track.voyages), *(trip.days for trip in both.trips))
        return next((days for days in spans if day in days), range(day, day + 1))

    def seen_on(self, day: int) -> Seen:
        both = self.comparison
        if day in both.track.sea_days:
            return Seen.AT_SEA
        if day in both.track.port_days:
            return Seen.IN_PORT
        is_silent = day in both.declared_days or (day in both.silent_days and day in self.covered)
        return Seen.NO_SIGNAL if is_silent else Seen.UNKNOWN


@dataclass(frozen=True)
class Check:
    fleet: "Fleet"
    month: Month
    vessels: tuple[VesselMonth, ...]
    findings: tuple[Finding, ...]
    outages: tuple[range, ...]  # on which most of the fleet fell silent
    uncovered: tuple[range, ...]  # past days that no file on record spans
    explained: Mapping[Finding, str] = field(default_factory=dict)  # with the officer's reason

    @property
    def open_findings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding not in self.explained]

    def total(self, figure: str) -> int:
        """Of one of `VesselMonth`'s counts of days."""
        return sum(getattr(one, figure) for one in self.vessels if self.fleet.counts(one.vessel))

    def vessel(self, name: str) -> VesselMonth:
        return next(one for one in self.vessels if one.vessel == name)


@dataclass(frozen=True)
class Fleet:
    """The tracks and the trips of some months. A month can be checked if those on both sides of it are here too."""

    books: Books
    identities: Identities
    positions: Mapping[str, Positions]  # by vessel
    span: range  # the dates loaded
    covered: frozenset[int]  # those of them that lie between a file's first position and its last

    @cached_property
    def _totals_months(self) -> set[Month]:
        """Monthly totals name no vessels, so any trip may be inside them."""
        return {entry.month for entry in self.books.standing.entries if entry.row and entry.effort_days}

    def has_totals(self, month: Month) -> bool:
        return month in self._totals_months

    def _trips(self) -> dict[str, list[Declared]]:
        replaced = {repeat.landing.identity for repeat in self.books.standing.repeats}
        found: dict[str, list[Declared]] = {}
        for landing in self.books.landings:
            trip = landing.trip
            if trip.departed and not (replaced and landing.identity in replaced):
                days = range(trip.departed.toordinal(), trip.returned.toordinal() + 1)
                found.setdefault(self.identities.declared(trip.vessel), []).append(Declared(days, landing))
        return found

    @cached_property
    def comparisons(self) -> list[Comparison]:
        standing, trips = self.books.standing, self._trips()
        ports, hours = ports_of(standing.settings), standing.settings.hours_from_utc or 0
        complete = {month for month, tally in standing.tallies.items() if tally.complete}

        def compared(vessel: str) -> Comparison:
            own = sorted(trips.get(vessel, ()), key=lambda trip: trip.days.start)
            by_trip = {month_of(trip.days[-1]) for trip in own}
            reported = complete - (self._totals_months - by_trip)
            track = track_of(self.positions.get(vessel) or merged([]), ports, hours, self.span)
            return Comparison(vessel, track, own, lambda day: month_of(day) in reported)

        return [compared(vessel) for vessel in sorted({*trips, *self.positions}, key=name_key)]

    @cached_property
    def _found(self) -> list[Finding]:
        return [finding for one in self.comparisons for finding in one.findings()]

    @cached_property
    def _outage_days(self) -> set[int]:
        """Over half the fleet, or every vessel at once, is the system's fault and not theirs."""
        tracks = {one.vessel: one.track for one in self.comparisons if len(one.track.positions)}
        silences = (one for one in self._found if one.kind is Kind.NO_SIGNAL and one.vessel in tracks)
        silent = Counter(day for _, day in {(one.vessel, day) for one in silences for day in one.days})
        heard = {day for track in tracks.values() for day in track.sea_days | track.port_days}
        many = {day for day, count in silent.items() if count >= _FEWEST_FOR_AN_OUTAGE}
        return {day for day in many & self.covered if silent[day] > len(tracks) / 2 or day not in heard}

    def _silences(self, days: range) -> Iterator[Finding]:
        """Only on dates that the files span. A vessel with no position at all gets one finding for the month."""
        unheard: dict[str, set[int]] = {}
        for finding in self._found:
            if finding.kind is Kind.NO_SIGNAL and overlap(finding.days, days):
                left = self.covered.intersection(finding.days) - self._outage_days
                if finding.vessel not in self.positions:
                    unheard.setdefault(finding.vessel, set()).update(left.intersection(days))
                elif len(left) > (0 if len(left) == len(finding.days) else 1):
                    yield from (replace(finding, days=run) for run in runs_in(left))
        yield from (
            Finding(Kind.NO_SIGNAL, vessel, span_of(left), is_unheard=True) for vessel, left in unheard.items() if left
        )

    def _in_closures(self, month: Month) -> Iterator[Finding]:
        """As in the days account, a month's closure binds only the voyages that sailed once it was in force."""
        days, closed = days_of(month), closed_from(self.books, month)
        seasons = self.books.standing.settings.seasons_between(month.first_day, month.last_day)
        in_season = {day for day in days if any(first <= date.fromordinal(day) <= last for first, last in seasons)}
        for one in self.comparisons if closed or in_season else ():
            found = set(in_season & one.track.sea_days)
            for voyage in one.track.voyages:
                found.update(overlap(voyage.days, days) if closed and voyage.days[0] >= closed.toordinal() else ())
            for run in runs_in(found):
                trip = next((trip for trip in one.trips if overlap(trip.days, run)), None)
                yield Finding(Kind.IN_CLOSURE, one.vessel, run, trip)

    def check(self, month: Month) -> Check:
        days, today = days_of(month), self.books.standing.today.toordinal()
        every = (VesselMonth(one, days, self.identities.is_known(one.vessel), self.covered) for one in self.comparisons)
        others = (finding for finding in self._found if finding.kind is not Kind.NO_SIGNAL)
        findings = [
            one for one in (*others, *self._silences(days), *self._in_closures(month)) if overlap(one.days, days)
        ]
        named = {finding.vessel for finding in findings}
        vessels = tuple(
            one for one in every if one.has_positions or one.declared_days or one.no_signal_days or one.vessel in named
        )
        findings.sort(key=lambda one: (list(Kind).index(one.kind), name_key(one.vessel), one.days.start))
        return Check(
            fleet=self,
            month=month,
            vessels=vessels,
            findings=tuple(findings),
            outages=tuple(runs_in(self._outage_days.intersection(days))),
            uncovered=tuple(runs_in(day for day in days if day not in self.covered and day < today)),
        )

    def counts(self, vessel: str) -> bool:
        """A name that the register lacks may be another ship, or a vessel that is counted under its own name."""
        return self.identities.is_known(vessel) or not self.identities.has_register
