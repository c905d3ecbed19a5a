"""A month's check: each vessel's days, the findings, and what could not be judged."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto

from hcr_desk.fishery.months import Month
from hcr_desk.vms.comparison import Comparison
from hcr_desk.vms.findings import Finding, runs_in
from hcr_desk.vms.fleet import Fleet, days_of


class Seen(Enum):
    AT_SEA = auto()
    IN_PORT = auto()
    NO_SIGNAL = auto()  # while at sea or on a declared trip
    UNKNOWN = auto()  # silent in port, or outside the files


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
        """Seen and not declared. Like the rule's own days, these count in the month that the catch was landed."""
        return sum(landed in self.days for landed in self.comparison.extra_days.values())

    @property
    def idle_days(self) -> int:
        """Declared and spent in port, counted likewise."""
        return sum(landed in self.days for landed in self.comparison.idle_days.values())

    @property
    def watched_days(self) -> int:
        """Declared, with positions to judge them by, counted likewise."""
        both = self.comparison
        days = {day for trip in both.trips if trip.days[-1] in self.days for day in trip.days}
        return len(days & both.track.sea_days) + len(days & both.track.proven_port_days)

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
    fleet: Fleet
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


def check_of(fleet: Fleet, month: Month) -> Check:
    days, today, findings = days_of(month), fleet.books.standing.today.toordinal(), fleet.findings_in(month)
    every = (VesselMonth(one, days, fleet.identities.is_known(one.vessel), fleet.covered) for one in fleet.comparisons)
    named = {finding.vessel for finding in findings}
    return Check(
        fleet=fleet,
        month=month,
        vessels=tuple(
            one for one in every if one.has_positions or one.declared_days or one.no_signal_days or one.vessel in named
        ),
        findings=tuple(findings),
        outages=tuple(runs_in(fleet.outage_days.intersection(days))),
        uncovered=tuple(runs_in(day for day in days if day not in fleet.covered and day < today)),
    )
