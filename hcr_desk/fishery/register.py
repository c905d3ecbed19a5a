"""The processors and vessels of a fishery."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.refusal import Refusal


def whole_fleet() -> str:
    """The name that stands in for a processor's, in the reader's language."""
    return tr("Whole fleet")


@dataclass(frozen=True, kw_only=True)
class Registered:
    name: str
    spellings: tuple[str, ...] = ()
    active_from: date | None = None
    active_to: date | None = None

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise Refusal(tr("A vessel needs a name." if isinstance(self, Vessel) else "A processor needs a name."))
        if self.active_from and self.active_to and self.active_to < self.active_from:
            raise Refusal(tr("{name}: the last active day is before the first.", name=self.name))

    @property
    def keys(self) -> set[str]:
        return {name_key(name) for name in (self.name, *self.spellings)}

    def is_active(self, month: Month) -> bool:
        started = self.active_from is None or self.active_from <= month.last_day
        return started and (self.active_to is None or self.active_to >= month.first_day)


@dataclass(frozen=True, kw_only=True)
class Processor(Registered):
    id: int
    company: str = ""  # that its monthly totals and unregistered vessels belong to


@dataclass(frozen=True, kw_only=True)
class FormerOwner:
    company: str
    licence: str = ""
    last_day: date


@dataclass(frozen=True, kw_only=True)
class Vessel(Registered):
    company: str = ""
    licence: str = ""
    call_sign: str = ""
    mmsi: str = ""
    former_owners: tuple[FormerOwner, ...] = ()  # oldest first

    def owner_on(self, day: date) -> tuple[str, str]:
        """The company and the licence."""
        for owner in self.former_owners:
            if day <= owner.last_day:
                return owner.company, owner.licence
        return self.company, self.licence

    def as_on(self, day: date) -> "Vessel":
        company, licence = self.owner_on(day)
        return replace(self, company=company, licence=licence)

    def sold(self, company: str, licence: str, first_day: date) -> "Vessel":
        """Trips that return from `first_day` are the new owner's. A sale recorded for that day or later is undone."""
        last_day = first_day - timedelta(1)
        seller, old_licence = self.owner_on(last_day)
        owners = [owner for owner in self.former_owners if owner.last_day < last_day]
        if (name_key(seller), name_key(old_licence)) != (name_key(company), name_key(licence)):
            owners.append(FormerOwner(company=seller, licence=old_licence, last_day=last_day))
        return replace(self, company=company, licence=licence, former_owners=tuple(owners))


def require_distinct(entries: Iterable[Registered]) -> None:
    owners: dict[str, str] = {}
    for entry in entries:
        for key in entry.keys:
            if key in owners:
                raise Refusal(
                    tr(
                        "'{name}' and '{other}' share a name or a spelling. Each needs its own.",
                        name=entry.name,
                        other=owners[key],
                    )
                )
            owners[key] = entry.name
