"""Joins the rows of a file into trips: a trip counts once, however many rows it has."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from hcr_desk.fishery.names import amount, name_key
from hcr_desk.fishery.trips import Part, Trip
from hcr_desk.returns.labels import grade_named
from hcr_desk.sheets.grid import Cell, text_of
from hcr_desk.sheets.problems import Code, Problem, row_name

Identity = tuple[str, str, date | None, date]  # vessel, trip number, departure, return


@dataclass(frozen=True, slots=True)
class Line:
    """One row of a trip."""

    identity: Identity
    sheet: str
    row: int  # from 1
    catch_kg: float  # NaN where the weight was refused
    grade: str
    graded: Sequence[tuple[str, float]]
    cells: Sequence[Cell]


def merge_lines(lines: Sequence[Line]) -> tuple[list[Trip], list[Problem]]:
    """Joins the rows of each trip."""
    voyages: dict[tuple[str, date | None, date], list[Line]] = {}
    for line in lines:
        vessel, _, departed, returned = line.identity
        voyages.setdefault((name_key(vessel), departed, returned), []).append(line)
    trips: list[Trip] = []
    problems: list[Problem] = []
    for voyage in voyages.values():
        for rows in _by_number(voyage) if len(voyage) > 1 else (voyage,):
            if kept := _sound_lines(rows, problems) if len(rows) > 1 or math.isnan(rows[0].catch_kg) else rows:
                trips.append(_trip(kept))
    return trips, problems


def _by_number(voyage: list[Line]) -> list[list[Line]]:
    """Different trip numbers make different trips. A row with none joins the lowest."""
    lowest = min((line.identity[1] for line in voyage if line.identity[1]), default="")
    groups: dict[str, list[Line]] = {}
    for line in voyage:
        groups.setdefault(line.identity[1] or lowest, []).append(line)
    return list(groups.values())


def _own_total(lines: list[Line]) -> Line | None:
    """A row with no known grade that equals the sum of the trip's graded rows."""
    whole = math.fsum(line.catch_kg for line in lines)
    for line in lines:
        if not grade_named(line.grade) and line.catch_kg and abs(whole - 2 * line.catch_kg) <= 0.5:
            others = [other.grade for other in lines if other is not line]
            if others and all(others) and (not line.grade or (len(others) > 1 and all(map(grade_named, others)))):
                return line
    return None


def _sound_lines(lines: list[Line], problems: list[Problem]) -> list[Line]:
    kept: list[Line] = []
    by_cells: dict[tuple[str, ...], Line] = {}
    by_grade: dict[str, Line] = {}
    total = _own_total(lines)
    for line in lines:
        if math.isnan(line.catch_kg):
            continue
        if line is total:
            message = "This row equals the sum of its trip's grades, so it is taken as their total and not counted."
            problems.append(Problem(Code.ASSUMED, message, line.sheet, line.row))
            continue
        if not line.grade and total is None and any(other.grade for other in lines):
            message = "This row has no grade, unlike others of its trip. Its weight is added to theirs."
            problems.append(Problem(Code.ASSUMED, message, line.sheet, line.row))
        twin = by_cells.setdefault(tuple(filter(None, map(text_of, line.cells))), line)
        earlier = by_grade.setdefault(line.grade, line)
        if twin is not line and twin.catch_kg == line.catch_kg and twin.graded == line.graded:
            message = (
                f"This row repeats {row_name(twin.sheet, twin.row, line.sheet)} exactly. Delete it, or join the two."
            )
            problems.append(Problem(Code.DUPLICATE_ROW, message, line.sheet, line.row))
            continue
        if earlier is not line:
            message = (
                f"{line.identity[0]} has the same dates in {row_name(earlier.sheet, earlier.row, line.sheet)}. "
                f"It counts as one trip, with {amount(line.catch_kg)} kg added to its catch."
            )
            problems.append(Problem(Code.DUPLICATE_TRIP, message, line.sheet, line.row))
        kept.append(line)
    if kept and any(math.isnan(line.catch_kg) for line in lines):
        message = "Another row of this trip is not valid. Without it the trip keeps all its days and loses catch."
        problems.append(Problem(Code.PART_TRIP, message, kept[0].sheet, kept[0].row))
    return kept


def _trip(lines: list[Line]) -> Trip:
    first = lines[0]
    vessel, reference, departed, returned = first.identity
    if len(lines) == 1 and not first.grade and not first.graded:
        return Trip(vessel, reference, departed, returned, first.catch_kg, first.sheet, first.row)
    parts = tuple(
        Part(line.sheet, line.row, grade, kg)
        for line in lines
        for grade, kg in line.graded or [(line.grade, line.catch_kg)]
    )
    reference = max(line.identity[1] for line in lines)
    catch_kg = math.fsum(line.catch_kg for line in lines)
    return Trip(vessel, reference, departed, returned, catch_kg, first.sheet, first.row, parts)
