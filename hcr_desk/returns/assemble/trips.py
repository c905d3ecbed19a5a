"""Joins the rows of a file into trips: a trip counts once, however many rows it has."""

import math
from collections.abc import Sequence
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.names import amount, name_key
from hcr_desk.fishery.trips import Part, Trip
from hcr_desk.returns.model.inquiry import Inquiry
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.model.rows import Claim, State, TripRow, figures_of
from hcr_desk.returns.vocabulary.labels import grade_named, is_a_size
from hcr_desk.sheets.grid import quoted, text_of
from hcr_desk.sheets.problems import Code, row_name
from hcr_desk.sheets.words import mentions

_NEAR = 0.1  # a total this close to its rows is a slip in the adding


def voyages_of(rows: Sequence[TripRow]) -> list[list[TripRow]]:
    """The rows of each trip."""
    voyages: dict[tuple[str, str, date | None, date], list[TripRow]] = {}
    for row in rows:
        if row.identity:
            vessel, _, departed, returned = row.identity
            voyages.setdefault((row.processor, name_key(vessel), departed, returned), []).append(row)
    return [own for voyage in voyages.values() for own in (_by_number(voyage) if len(voyage) > 1 else (voyage,))]


def _number(row: TripRow) -> str:
    return row.identity[1] if row.identity else ""


def _by_number(voyage: list[TripRow]) -> list[list[TripRow]]:
    """Different trip numbers make different trips. A row with none joins the lowest."""
    lowest = min(filter(None, map(_number, voyage)), default="")
    groups: dict[str, list[TripRow]] = {}
    for row in voyage:
        groups.setdefault(_number(row) or lowest, []).append(row)
    return list(groups.values())


def merge_trips(rows: Sequence[TripRow], inquiry: Inquiry) -> dict[str, list[Trip]]:
    """The trips, by the processor that their rows name, if any."""
    voyages = voyages_of(rows)
    split = [voyage for voyage in voyages if len(voyage) > 1]
    _mark_own_totals(split, inquiry)
    _mark_repeated_totals([[row for row in voyage if row.state is State.COUNTED] for voyage in split], inquiry)
    trips: dict[str, list[Trip]] = {}
    for voyage in voyages:
        if kept := _sound_rows(voyage, inquiry) if len(voyage) > 1 or math.isnan(voyage[0].catch_kg) else voyage:
            trips.setdefault(kept[0].processor, []).append(_trip(kept))
    return trips


def _equals_the_rest(row: TripRow, voyage: list[TripRow]) -> bool:
    rest = math.fsum(other.catch_kg for other in voyage if other is not row)
    return bool(row.catch_kg) and abs(rest - row.catch_kg) <= 0.5


def _mark_own_totals(voyages: list[list[TripRow]], inquiry: Inquiry) -> None:
    """A row that holds the sum of its trip's other rows."""
    largest = [
        (max(reversed(voyage), key=lambda row: (row.catch_kg, not grade_named(row.grade))), voyage)
        for voyage in voyages
    ]
    # Under one unknown word, a sum in one trip and none in another is chance.
    not_sums = {row.grade for voyage in voyages for row in voyage if row.grade and not _equals_the_rest(row, voyage)}
    sums = {row.grade for row, voyage in largest if len(voyage) > 2} - not_sums
    for voyage in voyages:
        for row in voyage:
            if row.claim is Claim.EITHER:
                _settle_named_total(row, voyage, inquiry)
    for row, voyage in largest:
        others = [other for other in voyage if other is not row]
        if any(one.state is State.TOTAL for one in voyage) or not _equals_the_rest(row, voyage):
            continue
        if grade_named(row.grade) or (is_a_size(row.grade) and not mentions(row.grade, "wholes")):
            continue
        is_of_grades = all(other.grade for other in others) and (not row.grade or len(others) > 1 or row.grade in sums)
        if is_of_grades and row.grade not in not_sums:
            row.state = State.TOTAL
            message = tr("This row equals the sum of its trip's grades, so it is taken as their total and not counted.")
            inquiry.warn(row.problem(Code.ASSUMED, message))
        elif len(others) > 1 and not row.grade:
            message = tr("This row equals the sum of its trip's other rows. What is it?")
            problem = row.problem(Code.ROWS_IN_DOUBT, message)
            readings = {"total": tr("Such a row is its trip's total"), "landing": tr("It is a further weight")}
            if inquiry.choose("trip totals", problem, readings, figures_of([row])) == "total":
                row.state = State.TOTAL


def _settle_named_total(row: TripRow, voyage: list[TripRow], inquiry: Inquiry) -> None:
    """A sum is a total, and 'Average' is a grade unless it is the mean of its trip's other rows."""
    others = [other.catch_kg for other in voyage if other.claim is Claim.LANDING]
    summed = math.fsum(others)
    if not others or math.isnan(summed):
        return
    if not mentions(row.label, "totals"):
        if len(others) > 1 and abs(summed / len(others) - row.catch_kg) <= 0.5 and not _has_sizes(voyage, row):
            row.state = State.TOTAL
            message = tr("This row is the mean of its trip's grades, and is not counted.")
            inquiry.warn(row.problem(Code.ASSUMED, message))
        return
    gap = abs(summed - row.catch_kg)
    message = tr(
        "{text} is {catch_kg} kg, but its trip's other rows add to {summed} kg.",
        text=quoted(row.label),
        catch_kg=amount(row.catch_kg),
        summed=amount(summed),
    )
    if gap > 0.5 + _NEAR * summed:
        readings = {
            "rows": tr("The trip's other rows hold"),
            "total": tr("The total holds"),
            "both": tr("It is a further weight"),
        }
        problem = row.problem(Code.ROWS_IN_DOUBT, message + " " + tr("Which holds?"))
        sheet = f"sheet {row.sheet}, " if row.sheet else ""
        topic = f"total in {sheet}row {row.index + 1}".replace("'", "")  # a key, so not the reader's name for the row
        answer = inquiry.choose(topic, problem, readings, figures_of(voyage), once=True)
        for other in voyage:
            if (answer == "rows" and other is row) or (answer == "total" and other is not row):
                other.state = State.ASIDE
        return
    row.state = State.TOTAL
    if gap > 0.5:
        inquiry.warn(row.problem(Code.TOTAL_DISAGREES, message + " " + tr("The rows are used.")))


def _has_sizes(voyage: list[TripRow], but: TripRow) -> bool:
    """Beside Large and Small, Average is a size whatever it weighs."""
    return any(row is not but and row.grade and not grade_named(row.grade) for row in voyage)


def _mark_repeated_totals(voyages: list[list[TripRow]], inquiry: Inquiry) -> None:
    """An export may give the trip's whole weight again on each of its rows."""
    voyages = [voyage for voyage in voyages if len({_written(row) for row in voyage}) > 1]
    if len(voyages) < 2 or any(len({row.catch_kg for row in voyage}) > 1 for voyage in voyages):
        return
    message = tr("Each trip has the same weight on all of its rows. Is that the trip's whole catch?")
    readings = {"once": tr("It is the trip's total, and counts once"), "each": tr("Each row is a weight of its own")}
    figures = figures_of(row for voyage in voyages for row in voyage)
    if (
        inquiry.choose("repeated weights", voyages[0][0].problem(Code.ROWS_IN_DOUBT, message), readings, figures)
        == "once"
    ):
        for first, *further in voyages:
            first.grade = ""
            for row in further:
                row.state = State.TOTAL


def _written(row: TripRow) -> tuple[str, ...]:
    """But for the vessel, which is the same however it is spelt."""
    vessel = row.table.column(Role.VESSEL)
    cells = (cell for at, cell in enumerate(row.table.row(row.index)) if not vessel or at != vessel.index)
    return tuple(filter(None, map(text_of, cells)))


def _sound_rows(voyage: list[TripRow], inquiry: Inquiry) -> list[TripRow]:
    rows = [row for row in voyage if row.state is State.COUNTED and not math.isnan(row.catch_kg)]
    kept: list[TripRow] = []
    by_cells: dict[tuple[str, ...], TripRow] = {}
    by_grade: dict[tuple[str, ...], TripRow] = {}
    has_grades = any(row.grade for row in rows)
    for row in rows:
        if has_grades and not row.grade:
            message = tr("This row has no grade, unlike others of its trip. Its weight is added to theirs.")
            inquiry.warn(row.problem(Code.ASSUMED, message))
        twin = by_cells.setdefault(_written(row), row)
        earlier = by_grade.setdefault((row.grade, *row.table.cell_texts(row.index, Role.SPECIES)), row)
        if twin is not row and twin.catch_kg == row.catch_kg and list(twin.graded) == list(row.graded):
            place = row_name(twin.sheet, twin.index + 1, row.sheet)
            row.state = State.DOUBT
            message = tr("This row repeats {place} exactly. Delete it, or join the two.", place=place)
            inquiry.warn(row.problem(Code.DUPLICATE_ROW, message))
            continue
        if earlier is not row and row.identity:
            message = tr(
                "{vessel} has the same dates in {place}. It counts as one trip, with {catch_kg} kg added to its catch.",
                vessel=row.identity[0],
                place=row_name(earlier.sheet, earlier.index + 1, row.sheet),
                catch_kg=amount(row.catch_kg),
            )
            inquiry.warn(row.problem(Code.DUPLICATE_TRIP, message))
        kept.append(row)
    if kept and any(math.isnan(row.catch_kg) and row.state is State.COUNTED for row in voyage):
        message = tr("Another row of this trip is not valid. Without it the trip keeps all its days and loses catch.")
        inquiry.warn(kept[0].problem(Code.PART_TRIP, message))
    return kept


def _trip(rows: list[TripRow]) -> Trip:
    first = rows[0]
    assert first.identity
    vessel, reference, departed, returned = first.identity
    if len(rows) == 1 and not first.grade and not first.graded:
        return Trip(vessel, reference, departed, returned, first.catch_kg, first.sheet, first.index + 1)
    parts = tuple(
        Part(row.sheet, row.index + 1, "" if mentions(grade, "totals") else grade, kg)
        for row in rows
        for grade, kg in row.graded or [(row.grade, row.catch_kg)]
    )
    catch_kg = math.fsum(row.catch_kg for row in rows)
    return Trip(vessel, max(map(_number, rows)), departed, returned, catch_kg, first.sheet, first.index + 1, parts)
