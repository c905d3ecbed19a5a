"""Who holds days at sea, whose a trip is, and days passed from one holder to another."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.allocation import Level, Portion
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.trips import Trip


@dataclass(frozen=True, order=True)
class Holder:
    """A company, or one of its licences. Two spellings of a name are one holder."""

    key: tuple[str, str]
    company: str = field(compare=False)
    licence: str = field(compare=False)

    @staticmethod
    def named(company: str, licence: str = "") -> "Holder":
        return Holder((name_key(company), name_key(licence)), company, licence)

    @staticmethod
    def of(portion: Portion) -> "Holder":
        return Holder.named(portion.company, portion.licence)

    @property
    def name(self) -> str:
        return self.licence or self.company

    @property
    def full_name(self) -> str:
        return f"{self.company}, {self.licence}" if self.licence else self.company


@dataclass(frozen=True, kw_only=True)
class Transfer:
    event_id: int
    day: date  # on which it was recorded
    month: Month
    giver: Holder
    receiver: Holder
    days: int
    reason: str

    def days_for(self, holder: Holder) -> int:
        if holder == self.receiver:
            return self.days
        return -self.days if holder == self.giver else 0

    def bears_on(self, month: Month) -> bool:
        """Days for a later month leave the quarter's pool at once, but never reach back into a month that is over."""
        return self.month in month.quarter and (self.month <= month or self.day <= month.last_day)


def holder_called(name: str, holders: Iterable[Holder]) -> Holder:
    known = sorted(set(holders))
    found = [holder for holder in known if name_key(name) in (name_key(holder.name), name_key(holder.full_name))]
    if len(found) > 1:
        message = tr(
            "'{name}' could be {names}. Name one in full.",
            name=name,
            names=listed(repr(holder.full_name) for holder in found),
        )
        raise Refusal(message)
    if not found:
        message = tr(
            "'{name}' holds no days. The holders are {names}.",
            name=name,
            names=listed((one.name for one in known), most=20),
        )
        raise Refusal(message)
    return found[0]


class Ownership:
    """Looks up whose days a trip or a monthly total are."""

    def __init__(self, settings: Settings, level: Level) -> None:
        self._level = level
        self._vessels = {key: vessel for vessel in settings.vessels for key in vessel.keys}
        self._tied = {processor.id: settings.company_of(processor) for processor in settings.processors}
        self._holders: dict[tuple[str, str], Holder] = {}

    def vessel_name(self, trip: Trip) -> str:
        vessel = self._vessels.get(name_key(trip.vessel))
        return vessel.name if vessel else trip.vessel

    def holder(self, trip: Trip | None, processor_id: int | None) -> Holder | None:
        """With no trip, that of a monthly total. None where the days belong to nobody."""
        company, licence = "", ""
        if trip and (vessel := self._vessels.get(name_key(trip.vessel))):
            company, licence = vessel.owner_on(trip.returned)
            licence = licence or vessel.name
        if self._level is Level.COMPANY:
            company, licence = company or self._tied.get(processor_id or 0, ""), ""
        if not company:
            return None
        if (company, licence) not in self._holders:
            self._holders[company, licence] = Holder.named(company, licence)
        return self._holders[company, licence]
