"""All that the officer sets. Each field of `Settings` is stored as JSON under its own name."""

import math
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from hcr_desk.fishery.allocation import Allocation, Level
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.parameters import ParameterSet
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import WHOLE_FLEET, Processor, Vessel, require_distinct


class Language(StrEnum):
    ENGLISH = "en"
    DUTCH = "nl"


class Paper(StrEnum):
    A4 = "A4"
    LETTER = "Letter"


class LogKind(StrEnum):
    GEAR = "gear"
    MANAGEMENT = "management"


@dataclass(frozen=True, kw_only=True)
class Letterhead:
    fishery: str
    ministry: str = ""
    address: str = ""
    signatory: str = ""
    signatory_title: str = ""
    language: Language = Language.ENGLISH
    paper: Paper = Paper.A4
    logo_png: bytes = b""
    simulated: bool = False

    def __post_init__(self) -> None:
        if not self.fishery.strip():
            raise Refusal("The fishery needs a name.")


@dataclass(frozen=True)
class ClosedSeason:
    first_day: date
    last_day: date
    authority: str = ""

    def __post_init__(self) -> None:
        if self.last_day < self.first_day:
            raise Refusal(f"The closed season from {self.first_day} ends on {self.last_day}, before it starts.")


@dataclass(frozen=True)
class LogEntry:
    day: date
    kind: LogKind
    text: str

    def __post_init__(self) -> None:
        if not self.text.strip():
            raise Refusal(f"The log entry of {self.day} needs a description.")


@dataclass(frozen=True, kw_only=True)
class Settings:
    letterhead: Letterhead
    parameters: tuple[ParameterSet, ...]
    processors: tuple[Processor, ...]
    vessels: tuple[Vessel, ...] = ()
    closed_seasons: tuple[ClosedSeason, ...] = ()
    log: tuple[LogEntry, ...] = ()
    allocation: Allocation = field(default_factory=Allocation)
    opening_index: float | None = None

    def __post_init__(self) -> None:
        starts = [entry.first_month for entry in self.parameters]
        if None not in starts:
            raise Refusal("One set of parameters must hold from the start, with no first month.")
        for start in starts:
            if starts.count(start) > 1:
                raise Refusal(f"Two sets of parameters hold from {start or 'the start'}. Keep one.")
        if not self.processors:
            raise Refusal("A fishery needs at least one processor.")
        require_distinct(self.processors)
        require_distinct(self.vessels)
        if self.opening_index is not None and not 0 < self.opening_index < math.inf:
            raise Refusal(f"The opening index ({self.opening_index:g}) must be a number above zero.")

    @property
    def numbered_log(self) -> list[LogEntry]:
        """In the order that gives each entry its number on the charts."""
        return sorted(self.log, key=lambda entry: entry.day)

    def processor(self, name: str) -> Processor:
        for processor in self.processors:
            if name_key(name) in processor.keys:
                return processor
        known = listed((processor.name for processor in self.processors), most=20)
        raise Refusal(f"This fishery has no processor '{name}'. It has {known}.")

    def processor_name(self, processor_id: int | None) -> str:
        return next((entry.name for entry in self.processors if entry.id == processor_id), WHOLE_FLEET)

    def companies(self) -> list[str]:
        """Every company that the register, the shares or a processor names, each in its first spelling."""
        names = [vessel.company for vessel in self.vessels]
        names += [owner.company for vessel in self.vessels for owner in vessel.former_owners]
        if self.allocation.level is Level.COMPANY:
            names += [share.holder for share in self.allocation.shares]
        names += [processor.company for processor in self.processors]
        spellings = {name_key(name): name for name in reversed(names) if name.strip()}
        return [spellings[key] for key in sorted(spellings)]

    def company_of(self, processor: Processor) -> str:
        """The company that the processor is tied to, else one of the same name, else ''."""
        keys = processor.keys
        return processor.company or next((name for name in self.companies() if name_key(name) in keys), "")

    def vessel_aliases(self) -> dict[str, str]:
        """From the key of each other spelling to the key of the vessel's own name."""
        return {
            key: name_key(vessel.name) for vessel in self.vessels for key in vessel.keys if key != name_key(vessel.name)
        }

    def seasons_between(self, first_day: date, last_day: date) -> tuple[tuple[date, date], ...]:
        """The first and last day of each closed season that touches the span."""
        touching = (s for s in self.closed_seasons if s.first_day <= last_day and s.last_day >= first_day)
        return tuple(sorted((season.first_day, season.last_day) for season in touching))

    def closed_days(self, first_day: date, last_day: date) -> int:
        """How many days of the span, both ends included, lie in a closed season."""
        days: set[int] = set()
        for start, end in self.seasons_between(first_day, last_day):
            days.update(range(max(first_day, start).toordinal(), min(last_day, end).toordinal() + 1))
        return len(days)

    def is_closed_throughout(self, month: Month) -> bool:
        return self.closed_days(month.first_day, month.last_day) == month.last_day.day
