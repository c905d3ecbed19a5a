"""Whatever the layout, the result is the truth or a question, never another total."""

from datetime import date

import pytest

from hcr_desk.returns.habits import habits_after
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.options import Habits, Options
from hcr_desk.returns.reading import read_return
from tests.returns.clerks import Clerk

CONTEXT = Context(today=date(2024, 4, 5), sender="Alpha", processors={"alpha": "Alpha"})


def totals(reading):
    return pytest.approx(sum(trip.catch_kg for trip in reading.trips)), sum(trip.days for trip in reading.trips)


def answered(sheets, options, depth=4):
    """Every reading that some run of answers leads to."""
    reading = read_return(sheets, options, Habits(), CONTEXT)
    if not any(problem.blocks for problem in reading.problems):
        yield reading
    elif reading.questions and depth:
        for choice in reading.questions[0].choices:
            yield from answered(sheets, options.amended(choice.says), depth - 1)


def check(seed):
    """Whether the file went in with no question."""
    clerk = Clerk(seed)
    sheets, about = clerk.sheets(), (seed, clerk.shape, clerk.dates, clerk.traits)
    first = read_return(sheets, Options(), Habits(), CONTEXT)
    if not any(problem.blocks for problem in first.problems):
        assert totals(first) == clerk.truth, about
        return True
    right = next((reading for reading in answered(sheets, Options()) if totals(reading) == clerk.truth), None)
    assert right, (about, first.problems)
    again = read_return(sheets, Options(), habits_after(right, Habits()), CONTEXT)
    assert (totals(again), again.questions) == (clerk.truth, []), about
    return False


def test_random_layouts_give_the_truth_at_once_or_after_questions_that_are_not_asked_again():
    assert sum(map(check, range(500))) > 200
