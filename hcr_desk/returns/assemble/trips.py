"""Joins the rows of a file into trips: a trip counts once, however many rows it has."""

import math
from collections.abc import Iterator, Sequence
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.names import amount, name_key
from hcr_desk.fishery.trips import Part, Trip
from hcr_desk.returns.model import Claim, Inquiry, Role, State, TripRow, figures_of, revised
from hcr_desk.returns.vocabulary.labels import grade_named, is_a_size
from hcr_desk.sheets.grid import quoted, text_of
from hcr_desk.sheets.problems import Code, row_name
from hcr_desk.sheets.questions import Scope
from hcr_desk.sheets.words import mentions

_NEAR = 0.1  # a total this close to its rows is a slip in the adding

_Voyage = Sequence[TripRow]  # the rows of one trip


def join_trips(rows: Sequence[TripRow], inquiry: Inquiry) -> tuple[dict[str, list[Trip]], Sequence[TripRow]]:
    """The trips, by the processor that their rows name, if any; and the rows, with each trip's own totals marked."""
    voyages = _voyages_of(rows)
    several = {at: voyage for at, voyage in enumerate(voyages) if len(voyage) > 1}
    for rule in (_named_totals, _unnamed_totals, _repeated_weights, _repeated_rows):
        changed = {(row.table, row.index): row for row in rule(list(several.values()), inquiry)}
        if changed:
            several = {at: [changed.get((r.table, r.index), r) for r in own] for at, own in several.items()}
            rows = revised(rows, changed.values())
    trips: dict[str, list[Trip]] = {}
    for at, voyage in enumerate(voyages):
        if kept := _sound_rows(several.get(at, voyage)):
            trips.setdefault(kept[0].processor, []).append(_trip(kept))
    return trips, rows


def _voyages_of(rows: Sequence[TripRow]) -> list[_Voyage]:
    voyages: dict[tuple[str, str, date | None, date], list[TripRow]] = {}
    for row in rows:
        if row.state is State.COUNTED:
            vessel, _, departed, returned = row.key
            voyages.setdefault((row.processor, name_key(vessel), departed, returned), []).append(row)
    return [own for voyage in voyages.values() for own in (_by_number(voyage) if len(voyage) > 1 else (voyage,))]


def _by_number(voyage: _Voyage) -> list[list[TripRow]]:
    """Different trip numbers make different trips. A row with none joins the lowest."""
    lowest = min(filter(None, (row.key.number for row in voyage)), default="")
    groups: dict[str, list[TripRow]] = {}
    for row in voyage:
        groups.setdefault(row.key.number or lowest, []).append(row)
    return list(groups.values())


def _sound_rows(voyage: _Voyage) -> _Voyage:
    return [row for row in voyage if row.counts and not math.isnan(row.catch_kg)]


def _named_totals(voyages: Sequence[_Voyage], inquiry: Inquiry) -> Iterator[TripRow]:
    """A sum is a total, and 'Average' is a grade unless it is the mean of its trip's other rows."""
    for row, voyage in ((row, own) for own in voyages for row in own if row.claim is Claim.EITHER):
        others = [other.catch_kg for other in voyage if other.claim is Claim.LANDING]
        summed = math.fsum(others)
        if not others or math.isnan(summed):
            continue
        if mentions(row.label, "totals"):
            yield from _weigh_total(row, voyage, summed, inquiry)
        elif len(others) > 1 and abs(summed / len(others) - row.catch_kg) <= 0.5 and not _has_sizes(voyage, row):
            inquiry.warn(
                row.problem(Code.ASSUMED, tr("This row is the mean of its trip's grades, and is not counted."))
            )
            yield row.ruled(State.TOTAL)


def _weigh_total(row: TripRow, voyage: _Voyage, summed: float, inquiry: Inquiry) -> list[TripRow]:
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
        answer = inquiry.choose(topic, problem, readings, figures_of(voyage), Scope.ROW)
        aside = {"rows": [row], "total": [other for other in voyage if other is not row], "both": []}
        return [one.ruled(State.ASIDE) for one in aside[answer]]
    if gap > 0.5:
        inquiry.warn(row.problem(Code.TOTAL_DISAGREES, message + " " + tr("The rows are used.")))
    return [row.ruled(State.TOTAL)]


def _has_sizes(voyage: _Voyage, but: TripRow) -> bool:
    """Beside Large and Small, Average is a size whatever it weighs."""
    return any(row is not but and row.grade and not grade_named(row.grade) for row in voyage)


def _unnamed_totals(voyages: Sequence[_Voyage], inquiry: Inquiry) -> Iterator[TripRow]:
    """A row that holds the sum of its trip's other rows, though no word calls it a total."""
    largest = [max(reversed(voyage), key=lambda row: (row.catch_kg, not grade_named(row.grade))) for voyage in voyages]
    # Under one unknown word, a sum in one trip and none in another is chance.
    not_sums = {row.grade for voyage in voyages for row in voyage if row.grade and not _equals_the_rest(row, voyage)}
    sums = {row.grade for row, voyage in zip(largest, voyages, strict=True) if len(voyage) > 2} - not_sums
    for row, voyage in zip(largest, voyages, strict=True):
        if row.grade not in not_sums and _is_a_total(row, voyage, sums, inquiry):
            yield row.ruled(State.TOTAL)


def _equals_the_rest(row: TripRow, voyage: _Voyage) -> bool:
    rest = math.fsum(other.catch_kg for other in voyage if other is not row)
    return bool(row.catch_kg) and abs(rest - row.catch_kg) <= 0.5


def _is_a_total(row: TripRow, voyage: _Voyage, sums: set[str], inquiry: Inquiry) -> bool:
    """`sums` are the words that stand beside a sum in every trip that has them."""
    others = [other for other in voyage if other is not row]
    is_a_grade = grade_named(row.grade) or (is_a_size(row.grade) and not mentions(row.grade, "wholes"))
    if is_a_grade or any(one.state is State.TOTAL for one in voyage) or not _equals_the_rest(row, voyage):
        return False
    if all(other.grade for other in others) and (not row.grade or len(others) > 1 or row.grade in sums):
        message = tr("This row equals the sum of its trip's grades, so it is taken as their total and not counted.")
        inquiry.warn(row.problem(Code.ASSUMED, message))
        return True
    if len(others) < 2 or row.grade:
        return False
    problem = row.problem(Code.ROWS_IN_DOUBT, tr("This row equals the sum of its trip's other rows. What is it?"))
    readings = {"total": tr("Such a row is its trip's total"), "landing": tr("It is a further weight")}
    return inquiry.habit("trip totals", problem, readings, figures_of([row])) == "total"


def _repeated_weights(voyages: Sequence[_Voyage], inquiry: Inquiry) -> Iterator[TripRow]:
    """An export may give the trip's whole weight again on each of its rows."""
    voyages = [[row for row in voyage if row.counts] for voyage in voyages]
    voyages = [voyage for voyage in voyages if len(set(map(_written, voyage))) > 1]
    if len(voyages) < 2 or any(len({row.catch_kg for row in voyage}) > 1 for voyage in voyages):
        return
    message = tr("Each trip has the same weight on all of its rows. Is that the trip's whole catch?")
    readings = {"once": tr("It is the trip's total, and counts once"), "each": tr("Each row is a weight of its own")}
    problem, figures = voyages[0][0].problem(Code.ROWS_IN_DOUBT, message), figures_of(r for v in voyages for r in v)
    if inquiry.habit("repeated weights", problem, readings, figures) == "once":
        for first, *further in voyages:
            yield first.changed(grade="")
            yield from (row.ruled(State.TOTAL) for row in further)


def _written(row: TripRow) -> tuple[str, ...]:
    """The row's cells but for the vessel, which is the same however it is spelt."""
    vessel = row.table.column(Role.VESSEL)
    cells = (cell for at, cell in enumerate(row.table.row(row.index)) if not vessel or at != vessel.index)
    return tuple(filter(None, map(text_of, cells)))


def _repeated_rows(voyages: Sequence[_Voyage], inquiry: Inquiry) -> Iterator[TripRow]:
    """An exact copy of a row is in doubt. Any other row adds to its trip, with a warning if it looks odd there."""
    for voyage in voyages:
        rows = _sound_rows(voyage)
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
                message = tr("This row repeats {place} exactly. Delete it, or join the two.", place=place)
                inquiry.warn(row.problem(Code.DUPLICATE_ROW, message))
                yield row.ruled(State.DOUBT)
            elif earlier is not row:
                message = tr(
                    "{vessel} has the same dates in {place}. It counts as one trip, with {catch_kg} kg added to its "
                    "catch.",
                    vessel=row.key.vessel,
                    place=row_name(earlier.sheet, earlier.index + 1, row.sheet),
                    catch_kg=amount(row.catch_kg),
                )
                inquiry.warn(row.problem(Code.DUPLICATE_TRIP, message))
        if rows and len(rows) < sum(row.counts for row in voyage):
            message = tr(
                "Another row of this trip is not valid. Without it the trip keeps all its days and loses catch."
            )
            inquiry.warn(rows[0].problem(Code.PART_TRIP, message))


def _trip(rows: _Voyage) -> Trip:
    first = rows[0]
    if len(rows) == 1 and not first.grade and not first.graded:
        return Trip(*first.key, first.catch_kg, first.sheet, first.index + 1)
    parts = tuple(
        Part(row.sheet, row.index + 1, "" if mentions(grade, "totals") else grade, kg)
        for row in rows
        for grade, kg in row.graded or [(row.grade, row.catch_kg)]
    )
    key = first.key._replace(number=max(row.key.number for row in rows))
    return Trip(*key, math.fsum(row.catch_kg for row in rows), first.sheet, first.index + 1, parts)
