"""What the officer can say about a position file."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from hcr_desk.sheets.notation import Order
from hcr_desk.vms.columns import Field


class Times(StrEnum):
    UTC = "utc"
    LOCAL = "local"


class Coordinates(StrEnum):
    MEND = "mend"
    AS_WRITTEN = "as-written"


@dataclass(frozen=True, kw_only=True)
class Answers:
    """Stored as JSON with each import."""

    times: Times | None = None
    hours_from_utc: float | None = None  # where the fishery's settings do not give it, or it is to change
    vessel: str = ""
    columns: dict[Field, str] = field(default_factory=dict)  # a header or a letter; '' for none
    dates: Order | None = None
    coordinates: Coordinates | None = None

    def with_choice(self, says: "Answers") -> "Answers":
        """Returns these answers together with what a choice says."""
        unsaid = vars(Answers())
        return replace(self, **{name: value for name, value in vars(says).items() if value != unsaid[name]})
