"""Lays out the catch by grade, where grades may overlap and part of the catch may be ungraded."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from assessment_core.errors import DataError
from assessment_core.language import tr
from assessment_core.size_model.data import GradeCatch
from assessment_core.size_model.settings import SizeSettings
from assessment_core.size_model.sizes import Floats, Grade, grading

_MOST_OF_THE_CATCH = 1.5


class Graded(NamedTuple):
    """Arrays are months by grades."""

    shares: Floats  # bins by grades
    catch_kg: Floats
    exact: Floats  # 1 where the catch is all that the grade got
    unallocated_kg: Floats  # what else may belong to the grade
    total_kg: Floats  # by month: all that was graded or left ungraded
    partial: tuple[NDArray[np.int64], ...]  # the cells with something unallocated
    partial_weight: Floats
    mean_count: Floats
    count_sd: Floats
    counted: Floats


def lay_out_grades(
    rows: Sequence[GradeCatch], position: Mapping[str, int], catch_kg: Floats, settings: SizeSettings
) -> tuple[Graded, tuple[str, ...], Floats]:
    """Also gives the names of the model's grades, and each month's whitebelly in kg."""
    named = {row.grade: Grade.parse(row.grade) for row in rows}
    grades = _base_grades(Counter(grade for row in rows if (grade := named[row.grade])))
    shape = len(catch_kg), len(grades)
    weights, unallocated, given, count, count_sd = np.zeros((5, *shape))
    total = np.zeros(shape[0])
    for row in rows:
        at, grade = position[row.month], named[row.grade]
        total[at] += row.catch_kg or 0
        if grade in grades:
            cell = at, grades.index(grade)
            weights[cell] += row.catch_kg or 0
            given[cell] += row.catch_kg is not None
            if row.mean_count:
                assert grade
                if not grade.low / 2 <= row.mean_count <= grade.high * 2:
                    raise DataError(
                        tr(
                            "{month}: a mean count of {mean_count:g} does not fit the grade {grade}.",
                            month=row.month,
                            mean_count=row.mean_count,
                            grade=grade,
                        )
                    )
                count[cell], count_sd[cell] = row.mean_count, row.count_sd or settings.count_cv * row.mean_count
        else:
            unallocated[at] += [(row.catch_kg or 0) * (grade is None or grade.overlaps(base)) for base in grades]
    for month, at in position.items():
        if total[at] > _MOST_OF_THE_CATCH * catch_kg[at]:
            raise DataError(
                tr(
                    "{month}: the grades add to {graded_kg:,.0f} kg, but the catch is {catch_kg:,.0f} kg.",
                    month=month,
                    graded_kg=total[at],
                    catch_kg=catch_kg[at],
                )
            )
    # A small shortfall is weighing error. A large one is catch that nobody graded.
    rest = np.where(total < (1 - settings.ungraded_shortfall) * catch_kg, catch_kg - total, 0)
    whitebelly = weights[:, -1] * settings.whitebelly_share if grades else np.zeros(shape[0])
    weights[:, -1:] -= whitebelly[:, None]
    unallocated += rest[:, None]
    used = np.ones(shape)
    used[:, -1:] = not settings.without_smallest_grade
    partial = np.nonzero((unallocated > 0) & (total > 0)[:, None] & (weights.sum(axis=1) > 0)[:, None])
    graded = Graded(
        shares=grading(grades, settings.grading_sd_share),
        catch_kg=weights,
        exact=used * (given > 0) * (unallocated == 0) * (catch_kg > 0)[:, None],
        unallocated_kg=unallocated,
        total_kg=total + rest - whitebelly,
        partial=partial,
        partial_weight=used[partial],
        mean_count=count,
        count_sd=np.where(count > 0, count_sd * settings.count_sd_factor, 1.0),
        counted=used * (count > 0),
    )
    return graded, tuple(map(str, grades)), whitebelly


def _base_grades(uses: Counter[Grade]) -> list[Grade]:
    """Grades that do not overlap, preferring the narrow and then the much used. One alone says nothing of size."""
    base: list[Grade] = []
    for grade in sorted(uses, key=lambda g: (g.high / g.low if g.low else np.inf, -uses[g], g)):
        if not any(grade.overlaps(other) for other in base):
            base.append(grade)
    return sorted(base) if len(base) > 1 else []
