"""What the officer can say about how a file is to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.sheets.notation import DecimalMark, Order


class Role(StrEnum):
    """What a column holds. The values are the fields of `--map`."""

    VESSEL = "vessel"
    TRIP = "trip"
    DEPARTURE = "departure"
    RETURN = "return"
    CATCH = "catch"
    GRADE = "grade"
    GRADE_WEIGHT = "grade-weight"
    YEAR = "year"
    MONTH = "month"
    EFFORT = "effort"
    TRIPS = "trips"
    RATE_CATCH = "rate-catch"
    UNIT = "unit"
    FORM = "form"
    SPECIES = "species"
    PROCESSOR = "processor"
    IGNORE = "ignore"


@dataclass(frozen=True, kw_only=True)
class Habits:
    """What is remembered for a processor, by header. It yields to whatever a file says itself."""

    columns: dict[str, Role] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)
    forms: dict[str, Form] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Options:
    columns: Mapping[str, Role] = field(default_factory=dict)  # by header
    unit: Unit | None = None
    form: Form | None = None
    order: Order | None = None
    decimal: DecimalMark | None = None
    add_day_per_trip: bool = False
