"""What the officer can say about how a file is to be read."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import ClassVar, Self

from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.sheets.notation import DecimalMark, Order


class Role(StrEnum):
    """What a column holds. The values are the fields of `--map`."""

    VESSEL = "vessel"
    TRIP = "trip"
    DEPARTURE = "departure"
    RETURN = "return"
    DATES = "dates"
    DAY = "day"
    DEPARTURE_MONTH = "departure-month"
    DEPARTURE_YEAR = "departure-year"
    RETURN_MONTH = "return-month"
    RETURN_YEAR = "return-year"
    CATCH = "catch"
    CORRECTED_CATCH = "corrected-catch"
    DEDUCTION = "deduction"
    BOXES = "boxes"
    BOX_WEIGHT = "box-weight"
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


class Use(StrEnum):
    COUNT = "count"
    LEAVE = "leave"


# What may split rows, besides a column; and where a field may come from, besides a cell.
SHEET, HEADING = "(sheet)", "(heading)"
_ONCE_REMEMBERED = r"year \d+ or \d+|two returns"


@dataclass(frozen=True, kw_only=True)
class Layout:
    """Where the table is, where each field comes from, and which rows count."""

    FROM_CELLS: ClassVar = (Role.VESSEL, Role.MONTH, Role.YEAR)

    header_row: int | None = None  # from 1
    columns: Mapping[str, Role] = field(default_factory=dict)  # by header
    cells: Mapping[Role, str] = field(default_factory=dict)  # a cell such as B2, or SHEET
    rows: Mapping[str, Mapping[str, Use]] = field(default_factory=dict)  # by header, SHEET or HEADING; then by value
    spellings: Mapping[str, str] = field(default_factory=dict)  # a vessel as written, and as meant
    answers: Mapping[str, str] = field(default_factory=dict)  # to the other questions, by topic

    def overlaid(self, later: "Layout") -> Self:
        """With whatever `later` says in place of what this says."""
        subjects = dict.fromkeys((*self.rows, *later.rows))
        return replace(
            self,
            header_row=later.header_row or self.header_row,
            columns={**self.columns, **later.columns},
            cells={**self.cells, **later.cells},
            rows={subject: {**self.rows.get(subject, {}), **later.rows.get(subject, {})} for subject in subjects},
            spellings={**self.spellings, **later.spellings},
            answers={**self.answers, **later.answers},
        )


@dataclass(frozen=True, kw_only=True)
class Habits(Layout):
    """What is remembered for a processor. It yields to whatever a file says itself."""

    units: dict[str, Unit] = field(default_factory=dict)  # by header
    forms: dict[str, Form] = field(default_factory=dict)
    # The headers that stood beside a catch column that the officer chose. None in a format 1 file, which kept none.
    beside_catch: tuple[str, ...] | None = None
    # By topic: what the last file showed, so that a question is asked again when the reason for its answer is gone.
    evidence: Mapping[str, str] = field(default_factory=dict, compare=False)

    def lasting(self) -> "Habits":
        """Without the answers about a single file that formats 1 and 2 kept."""
        kept = {topic: key for topic, key in self.answers.items() if not re.fullmatch(_ONCE_REMEMBERED, topic)}
        return replace(self, answers=kept)

    def for_typing(self) -> "Habits":
        """What the officer types in has no layout of the processor's."""
        return Habits(spellings=self.spellings)


@dataclass(frozen=True, kw_only=True)
class Options(Layout):
    """What is said about one file."""

    unit: Unit | None = None
    form: Form | None = None
    order: Order | None = None
    decimal: DecimalMark | None = None
    add_day_per_trip: bool = False

    def amended(self, later: "Options") -> "Options":
        return replace(
            self.overlaid(later),
            unit=later.unit or self.unit,
            form=later.form or self.form,
            order=later.order or self.order,
            decimal=later.decimal or self.decimal,
            add_day_per_trip=later.add_day_per_trip or self.add_day_per_trip,
        )
