"""Whose days a trip or a monthly total are."""

from collections.abc import Iterable

from hcr_desk.fishery.allocation import Level, Portion
from hcr_desk.fishery.holders import Holder, Name, Roll
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.trips import Trip


class Ownership:
    """Looks a vessel's owner up in the register. One that has been struck from it is found in `portions`."""

    def __init__(self, settings: Settings, roll: Roll, level: Level, portions: Iterable[Portion] = ()) -> None:
        self._roll, self._level = roll, level
        self._vessels = {key: vessel for vessel in settings.vessels for key in vessel.keys}
        self._tied = {processor.id: settings.company_of(processor) for processor in settings.processors}
        self._on_notice = {name_key(vessel): portion for portion in portions for vessel in portion.vessels}
        self._holders: dict[Name, Holder] = {}

    def vessel_name(self, trip: Trip) -> str:
        vessel = self._vessels.get(name_key(trip.vessel))
        return vessel.name if vessel else trip.vessel

    def holder(self, trip: Trip | None, processor_id: int | None) -> Holder | None:
        """With no trip, that of a monthly total. None where the days belong to nobody."""
        company, licence = "", ""
        if trip and (vessel := self._vessels.get(name_key(trip.vessel))):
            company, licence = vessel.owner_on(trip.returned)
            licence = licence or vessel.name
        if trip and not company and (portion := self._on_notice.get(name_key(trip.vessel))):
            return self._roll.now(Holder.of(portion))
        if self._level is Level.COMPANY:
            company, licence = company or self._tied.get(processor_id or 0, ""), ""
        if not company:
            return None
        if (company, licence) not in self._holders:
            self._holders[company, licence] = self._roll.called(company, licence)
        return self._holders[company, licence]
