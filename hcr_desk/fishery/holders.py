"""Who holds days at sea. A holder keeps its id for good, whatever it comes to be called."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from assessment_core.language import tr
from hcr_desk.fishery.allocation import Level, Portion
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.refusal import Refusal

Name = tuple[str, str]  # a company, and a licence or ""


def key_of(name: Name) -> Name:
    """The same for two spellings of one name."""
    return name_key(name[0]), name_key(name[1])


@dataclass(frozen=True)
class Holder:
    """A company, or one of its licences. Two holders are equal when their ids are."""

    id: str
    company: str = field(compare=False)
    licence: str = field(default="", compare=False)

    @staticmethod
    def of(portion: Portion) -> "Holder":
        return Holder(portion.holder_id, portion.company, portion.licence)

    @property
    def key(self) -> Name:
        """Sorts holders by name."""
        return key_of((self.company, self.licence))

    @property
    def level(self) -> Level:
        return Level.LICENCE if self.licence else Level.COMPANY

    @property
    def name(self) -> str:
        return self.licence or self.company

    @property
    def full_name(self) -> str:
        return f"{self.company}, {self.licence}" if self.licence else self.company


@dataclass(frozen=True)
class Enrolled:
    """One id on the roll, with the name that it has now."""

    id: str
    name: Name
    same_as: str = ""  # the id of the holder that it turned out to be


@dataclass(frozen=True)
class Roll:
    """Every holder that the fishery has known, by id. `renaming` keeps it in step with the register."""

    entries: Mapping[str, Enrolled] = field(default_factory=dict)

    @cached_property
    def by_key(self) -> dict[Name, Enrolled]:
        """The holders that stand in their own right."""
        return {key_of(entry.name): entry for entry in self.entries.values() if not entry.same_as}

    def now(self, holder: Holder) -> Holder:
        """The holder that an act names, as it is known today."""
        entry = self.entries.get(holder.id)
        while entry and entry.same_as:
            entry = self.entries[entry.same_as]
        return Holder(entry.id, *entry.name) if entry else holder

    def called(self, company: str, licence: str = "") -> Holder:
        """The holder of that name. A newcomer gets the id under which it will be enrolled."""
        key = key_of((company, licence))
        if entry := self.by_key.get(key):
            return Holder(entry.id, *entry.name)
        # An id made from the first name sorts as that name does, and is made alike again after a restore.
        free = " ".join(key).strip()
        while free in self.entries:
            free += " +"
        return Holder(free, company, licence)


def by_name(holders: Iterable[Holder]) -> list[Holder]:
    """Each once, in alphabetical order."""
    return sorted(dict.fromkeys(holders), key=lambda holder: holder.key)


def holder_called(name: str, holders: Iterable[Holder]) -> Holder:
    known = by_name(holders)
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
