"""Gives each reading that a question offers the totals that it would lead to."""

import math
from collections.abc import Callable
from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.fishery.months import Month, month_list
from hcr_desk.fishery.names import counted
from hcr_desk.returns.model import Options
from hcr_desk.returns.reading import Reading
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.questions import Question

# Each choice reads the file again, which must not keep the officer waiting.
_MOST_CELLS_READ = 400_000
_UNWEIGHED = (Code.UNIT_NEEDED, Code.DECIMAL_NEEDED, Code.ORDER_NEEDED)


def with_outcomes(reading: Reading, read_with: Callable[[Options], Reading]) -> Reading:
    """The reading with its questions spelt out. `read_with` reads the file again, with one more answer."""
    cells_left, questions = _MOST_CELLS_READ, []
    for question in reading.questions:
        cells_left -= len(question.choices) * sum(sum(map(len, sheet.rows)) for sheet in reading.sheets)
        questions.append((_with_outcomes(question, read_with) if cells_left >= 0 else question).spelt_out())
    return replace(reading, observations=replace(reading.observations, questions=tuple(questions)))


def _with_outcomes(question: Question[Options], read_with: Callable[[Options], Reading]) -> Question[Options]:
    readings = [read_with(choice.says) for choice in question.choices]
    months = [_months(reading) for reading in readings]
    differ = len({tuple(own) for own in months if own}) > 1
    choices = []
    for choice, reading, own in zip(question.choices, readings, months, strict=True):
        outcome = _outcome(reading)
        if differ and own:
            outcome = tr("{totals} in {months}", totals=outcome, months=month_list(own))
        choices.append(replace(choice, outcome=outcome))
    return replace(question, choices=tuple(choices))


def _months(reading: Reading) -> list[Month]:
    return sorted({trip.month for trip in reading.trips} | {line.entry.month for line in reading.totals})


def _outcome(reading: Reading) -> str:
    trips, entries = reading.trips, [line.entry for line in reading.totals]
    if not (trips or entries) or any(problem.code in _UNWEIGHED for problem in reading.problems):
        return ""
    catch_kg = math.fsum([*(trip.catch_kg for trip in trips), *(entry.catch_kg for entry in entries)])
    days = sum(trip.days for trip in trips) + sum(entry.effort_days for entry in entries)
    return tr("{catch_kg:,.0f} kg, {days}", catch_kg=catch_kg, days=counted(days, "day"))
