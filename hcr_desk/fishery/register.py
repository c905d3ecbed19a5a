"""The processors and vessels of a fishery."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.refusal import Refusal

WHOLE_FLEET = "Whole fleet"


@dataclass(frozen=True, kw_only=True)
class Registered:
    name: str
    spellings: tuple[str, ...] = ()
    active_from: date | None = None
    active_to: date | None = None

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise Refusal(f"A {type(self).__name__.lower()} needs a name.")
        if self.active_from and self.active_to and self.active_to < self.active_from:
            raise Refusal(f"{self.name}: the last active day is before the first.")

    @property
    def keys(self) -> set[str]:
        return {name_key(name) for name in (self.name, *self.spellings)}

    def is_active(self, month: Month) -> bool:
        started = self.active_from is None or self.active_from <= month.last_day
        return started and (self.active_to is None or self.active_to >= month.first_day)


@dataclass(frozen=True, kw_only=True)
class Processor(Registered):
    id: int


@dataclass(frozen=True, kw_only=True)
class Vessel(Registered):
    company: str = ""
    licence: str = ""


def require_distinct(entries: Iterable[Registered]) -> None:
    owners: dict[str, str] = {}
    for entry in entries:
        for key in entry.keys:
            if key in owners:
                raise Refusal(f"'{entry.name}' and '{owners[key]}' share a name or a spelling. Each needs its own.")
            owners[key] = entry.name
