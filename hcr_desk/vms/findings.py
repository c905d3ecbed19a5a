"""A disagreement between a vessel's track and its declared trips, and the spans of dates that describe one."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, StrEnum, auto

from hcr_desk.fishery.trips import Landing


class FindingKind(StrEnum):
    """Scripts rely on these codes."""

    IN_CLOSURE = "at-sea-in-closure"
    UNDECLARED = "undeclared-trip"
    DATES_DIFFER = "dates-differ"
    NOT_SEEN = "trip-not-seen"
    NO_SIGNAL = "no-signal"


class Doubt(Enum):
    """Why a finding may not be the vessel's doing."""

    UNHEARD = auto()  # it has no position at all
    UNKNOWN = auto()  # to the register and the returns
    MOORED = auto()  # outside every port


@dataclass(frozen=True, eq=False)
class Declared:
    days: range
    landing: Landing


@dataclass(frozen=True)
class Finding:
    kind: FindingKind
    vessel: str
    days: range
    trip: Declared | None = field(default=None, compare=False)
    seen: range | None = None  # the track's dates, where they differ from the trip's
    doubt: Doubt | None = field(default=None, compare=False)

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


def meet(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop
