"""The whole fleet's tracks beside its trips, and the findings that need more than one vessel to judge."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, cached_property

from hcr_desk.fishery.books import Books
from hcr_desk.fishery.closures import closed_from
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.vms.comparison import Comparison
from hcr_desk.vms.findings import Declared, Doubt, Finding, FindingKind, meet, overlap, runs_in, span_of
from hcr_desk.vms.identity import Identities
from hcr_desk.vms.ports import ports_of
from hcr_desk.vms.positions import Positions, merged
from hcr_desk.vms.track import track_of

_FEWEST_FOR_AN_OUTAGE = 3


def days_of(month: Month) -> range:
    return range(month.first_day.toordinal(), month.last_day.toordinal() + 1)


@cache
def month_of(day: int) -> Month:
    return Month.of(date.fromordinal(day))


@dataclass(frozen=True)
class Fleet:
    """The tracks and the trips of some months. A month can be checked if those on both sides of it are here too."""

    books: Books
    identities: Identities
    positions: Mapping[str, Positions]  # by vessel
    span: range  # the dates loaded
    covered: frozenset[int]  # those of them that the position files span

    @cached_property
    def _totals_months(self) -> set[Month]:
        """Monthly totals name no vessels, so any trip may be inside them."""
        return {entry.month for entry in self.books.standing.entries if entry.row and entry.effort_days}

    def has_totals(self, month: Month) -> bool:
        return month in self._totals_months

    def _trips(self) -> dict[str, list[Declared]]:
        found: dict[str, list[Declared]] = {}
        for departed, landing in self.books.fished():
            days = range(departed.toordinal(), landing.trip.returned.toordinal() + 1)
            found.setdefault(self.identities.declared(landing.trip.vessel), []).append(Declared(days, landing))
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
    def outage_days(self) -> set[int]:
        """Over half the fleet, or every vessel at once, is the system's fault and not theirs."""
        tracks = {one.vessel: one.track for one in self.comparisons if len(one.track.positions)}
        silences = (one for one in self._found if one.kind is FindingKind.NO_SIGNAL and one.vessel in tracks)
        silent = Counter(day for _, day in {(one.vessel, day) for one in silences for day in one.days})
        heard = {day for track in tracks.values() for day in track.sea_days | track.port_days}
        many = {day for day, count in silent.items() if count >= _FEWEST_FOR_AN_OUTAGE}
        return {day for day in many & self.covered if silent[day] > len(tracks) / 2 or day not in heard}

    def _silences(self, days: range) -> Iterator[Finding]:
        """Only on dates that the files span. A vessel with no position at all gets one finding for the month."""
        unheard: dict[str, set[int]] = {}
        for finding in self._found:
            if finding.kind is FindingKind.NO_SIGNAL and meet(finding.days, days):
                left = self.covered.intersection(finding.days) - self.outage_days
                if finding.vessel not in self.positions:
                    unheard.setdefault(finding.vessel, set()).update(left.intersection(days))
                elif len(left) > (0 if len(left) == len(finding.days) else 1):
                    yield from (replace(finding, days=run) for run in runs_in(left))
        yield from (
            Finding(FindingKind.NO_SIGNAL, vessel, span_of(left), doubt=Doubt.UNHEARD)
            for vessel, left in unheard.items()
            if left
        )

    def closed_days(self, month: Month) -> tuple[set[int], range]:
        """Those of a closed season; and those on which a departure breaks the month's closure."""
        days, closed = days_of(month), closed_from(self.books, month)
        in_season = set(self.books.timeline(month).at_month_end.season_days(month))
        return in_season, range(closed.toordinal(), days.stop) if closed else range(0)

    def _in_closures(self, month: Month) -> Iterator[Finding]:
        """As in the days account, a month's closure binds only the voyages that sailed once it was in force."""
        in_season, binding = self.closed_days(month)
        for one in self.comparisons if binding or in_season else ():
            found = in_season & one.track.sea_days
            for voyage in (voyage for voyage in one.track.voyages if voyage.days[0] in binding):
                found.update(overlap(voyage.days, days_of(month)))
            for run in runs_in(found):
                trip = next((trip for trip in one.trips if meet(trip.days, run)), None)
                yield Finding(FindingKind.IN_CLOSURE, one.vessel, run, trip)

    @cached_property
    def _unheard(self) -> list[Comparison]:
        """With trips, and no position at all."""
        return [one for one in self.comparisons if one.vessel not in self.positions]

    def _is_anothers_trip(self, finding: Finding) -> bool:
        """An unknown beacon is at sea just when a vessel with no beacon says that it was."""
        if finding.kind is not FindingKind.UNDECLARED or self.identities.is_known(finding.vessel):
            return False
        return any(one.declared_days.issuperset(finding.days[1:-1] or finding.days) for one in self._unheard)

    def _with_doubt(self, finding: Finding) -> Finding:
        track = next(one.track for one in self.comparisons if one.vessel == finding.vessel)
        if finding.kind is not FindingKind.NOT_SEEN and track.mooring(finding.days):
            return replace(finding, doubt=Doubt.MOORED)
        return finding if self.identities.is_known(finding.vessel) else replace(finding, doubt=Doubt.UNKNOWN)

    def findings_in(self, month: Month) -> list[Finding]:
        days = days_of(month)
        others = (
            one for one in self._found if one.kind is not FindingKind.NO_SIGNAL and not self._is_anothers_trip(one)
        )
        found = [one for one in (*others, *self._silences(days), *self._in_closures(month)) if meet(one.days, days)]
        found.sort(key=lambda one: (list(FindingKind).index(one.kind), name_key(one.vessel), one.days.start))
        return list(map(self._with_doubt, found))

    def counts(self, vessel: str) -> bool:
        """An unknown name may be another ship, or a vessel whose days are counted under its own name."""
        return self.identities.is_known(vessel) or not (self.identities.has_register or self._unheard)
