"""All that the officer sets. Each field of `Settings` is stored as JSON under its own name."""

import math
import re
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from assessment_core.language import tr
from hcr_desk.fishery.allocation import Allocation, Level
from hcr_desk.fishery.contacts import Contact
from hcr_desk.fishery.deadlines import Calendar
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.parameters import ParameterSet
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Processor, Vessel, require_distinct, whole_fleet
from hcr_desk.fishery.tracking import HOURS_FROM_UTC, Beacon, Port

_FLAG_STATES = {"guyana": "GUY", "suriname": "SUR"}


class Language(StrEnum):
    ENGLISH = "en"
    DUTCH = "nl"


LANGUAGE_NAMES = {Language.ENGLISH: "English", Language.DUTCH: "Nederlands"}  # each in its own words


def both_languages(first: Language) -> tuple[Language, ...]:
    return (first, *(language for language in Language if language is not first))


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
    flag_state: str = ""  # the country's three-letter ISO code

    def __post_init__(self) -> None:
        if not self.fishery.strip():
            raise Refusal(tr("The fishery needs a name."))
        if not re.fullmatch("([A-Z]{3})?", self.flag_state):
            raise Refusal(tr("The flag state is a code of three capitals, such as GUY or SUR."))

    @property
    def country(self) -> str:
        """The flag state, or else the one country that the fishery's name holds, or ''."""
        named = [code for country, code in _FLAG_STATES.items() if country in name_key(self.fishery)]
        return self.flag_state or (named[0] if len(named) == 1 else "")


@dataclass(frozen=True, kw_only=True)
class LegalText:
    """The ministry's own words on a notice, in one language."""

    language: Language
    basis: str = ""
    penalties: str = ""  # and appeal
    contact: str = ""


@dataclass(frozen=True, kw_only=True)
class Formalities:
    texts: tuple[LegalText, ...] = ()
    needs_approver: bool = False
    in_both_languages: bool = False

    def written_in(self, language: Language) -> LegalText:
        return next((text for text in self.texts if text.language is language), LegalText(language=language))

    def printed_in(self, language: Language) -> LegalText:
        """A part that is written only in the other language is printed in that, so no reader goes without it."""
        texts = [self.written_in(language), *self.texts]
        return LegalText(
            language=language,
            basis=next((text.basis for text in texts if text.basis), ""),
            penalties=next((text.penalties for text in texts if text.penalties), ""),
            contact=next((text.contact for text in texts if text.contact), ""),
        )


@dataclass(frozen=True)
class ClosedSeason:
    first_day: date
    last_day: date
    authority: str = ""
    declared_on: date | None = None  # where the ministry announced it before it was entered here

    def __post_init__(self) -> None:
        if self.last_day < self.first_day:
            raise Refusal(
                tr(
                    "The closed season from {first} ends on {last}, before it starts.",
                    first=self.first_day,
                    last=self.last_day,
                )
            )


@dataclass(frozen=True)
class LogEntry:
    day: date
    kind: LogKind
    text: str

    def __post_init__(self) -> None:
        if not self.text.strip():
            raise Refusal(tr("The log entry of {day} needs a description.", day=self.day))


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
    calendar: Calendar = field(default_factory=Calendar)
    contacts: tuple[Contact, ...] = ()
    formalities: Formalities = field(default_factory=Formalities)
    ports: tuple[Port, ...] = ()  # the presets hold while there are none
    beacons: tuple[Beacon, ...] = ()
    utc_offset_hours: float | None = None  # the country's, unless set

    def __post_init__(self) -> None:
        starts = [entry.first_month for entry in self.parameters]
        if None not in starts:
            raise Refusal(tr("One set of parameters must hold from the start, with no first month."))
        for start in starts:
            if starts.count(start) > 1:
                raise Refusal(tr("Two sets of parameters hold from {month}. Keep one.", month=start or tr("the start")))
        if not self.processors:
            raise Refusal(tr("A fishery needs at least one processor."))
        require_distinct(self.processors)
        require_distinct(self.vessels)
        owners = [(contact.processor_id, name_key(contact.company)) for contact in self.contacts]
        if len(set(owners)) < len(owners):
            raise Refusal(tr("That processor or company already has a contact. Edit that one."))
        if {contact.processor_id for contact in self.contacts} - {None, *(one.id for one in self.processors)}:
            raise Refusal(tr("That processor has a contact. Remove the contact first."))
        if self.opening_index is not None and not 0 < self.opening_index < math.inf:
            raise Refusal(tr("The opening index ({index:g}) must be a number above zero.", index=self.opening_index))
        if self.utc_offset_hours is not None and not -12 <= self.utc_offset_hours <= 14:
            raise Refusal(tr("Local time is between 12 hours behind UTC and 14 ahead."))

    @property
    def hours_from_utc(self) -> float | None:
        return HOURS_FROM_UTC.get(self.letterhead.country) if self.utc_offset_hours is None else self.utc_offset_hours

    @property
    def numbered_log(self) -> list[LogEntry]:
        """In the order that gives each entry its number on the charts."""
        return sorted(self.log, key=lambda entry: entry.day)

    @property
    def notice_languages(self) -> tuple[Language, ...]:
        return both_languages(self.letterhead.language)[: 2 if self.formalities.in_both_languages else 1]

    def processor(self, name: str) -> Processor:
        for processor in self.processors:
            if name_key(name) in processor.keys:
                return processor
        known = listed((processor.name for processor in self.processors), most=20)
        raise Refusal(tr("This fishery has no processor '{name}'. It has {names}.", name=name, names=known))

    def processor_with_id(self, processor_id: int | None) -> Processor | None:
        return next((entry for entry in self.processors if entry.id == processor_id), None)

    def processor_name(self, processor_id: int | None) -> str:
        processor = self.processor_with_id(processor_id)
        return processor.name if processor else whole_fleet()

    def company_spellings(self) -> list[str]:
        """Every company that the register, the shares or a processor names, as it is written each time."""
        names = [vessel.company for vessel in self.vessels]
        names += [owner.company for vessel in self.vessels for owner in vessel.former_owners]
        if self.allocation.level is Level.COMPANY:
            names += [share.holder for share in self.allocation.shares]
        names += [processor.company for processor in self.processors]
        return [name for name in names if name.strip()]

    def companies(self) -> list[str]:
        """Each in its first spelling."""
        spellings = {name_key(name): name for name in reversed(self.company_spellings())}
        return [spellings[key] for key in sorted(spellings)]

    def company(self, name: str) -> str:
        """The company of that name, in its first spelling. An unknown name is refused."""
        for company in self.companies():
            if name_key(company) == name_key(name):
                return company
        known = listed(self.companies(), most=20) or tr("none")
        raise Refusal(tr("There is no company '{company}'. The companies are: {names}.", company=name, names=known))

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
