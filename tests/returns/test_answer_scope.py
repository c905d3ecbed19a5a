"""An answer is used again only while the reason for it holds."""

from dataclasses import replace
from datetime import date

import pytest

from hcr_desk.returns.habits import habits_after
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.options import HEADING, SHEET, Habits, Options, Role, Use
from hcr_desk.returns.reading import read_return
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.questions import Scope
from tests.office import Office
from tests.sheets.files import HEAD, TRIPS, xlsx

CONTEXT = Context(today=date(2025, 1, 1))
LATER = [["Tern", date(2024, 3, 4), date(2024, 3, 9), 900], ["Skua", date(2024, 3, 12), date(2024, 3, 18), 700]]


def read(content, habits=None, **options):
    return read_return(read_sheets(content), Options(**options), habits or Habits(), CONTEXT)


def after_answering(content, key):
    (question,) = read(content).questions
    says = next(choice.says for choice in question.choices if choice.key == key)
    return habits_after(read_return(read_sheets(content), says, Habits(), CONTEXT), Habits())


def topics(reading):
    return [question.topic for question in reading.questions]


def beside(*weights):
    return xlsx([[*HEAD, "Weight 2 (kg)"], *([*trip, kg] for trip, kg in zip(TRIPS, weights, strict=True))])


@pytest.mark.parametrize(
    ("first", "answer", "later", "is_asked"),
    [
        ((1210, 1490, 810), "Catch (kg)", (1190, 1520, 790), False),
        ((1210, 1490, 810), "Catch (kg)", (400, 1900, 1100), True),
        ((1210, 1490, 810), "Catch (kg)", (600, 750, 410), True),
        ((1210, 1490, 810), "Catch (kg)", (None, None, None), False),
        ((2000, 2500, 1400), "Catch (kg)", (1900, 4100, 1000), False),
        ((400, 1900, 1100), "sum", (700, 300, 1500), False),
        ((400, 1900, 1100), "sum", (1210, 1490, 810), True),
    ],
)
def test_a_choice_between_weights_holds_while_they_compare_as_they_did(first, answer, later, is_asked):
    assert topics(read(beside(*later), after_answering(beside(*first), answer))) == ["catch"] * is_asked


def test_a_sheet_set_aside_as_a_copy_is_asked_about_once_it_has_trips_of_its_own():
    habits = after_answering(xlsx(Office=[HEAD, *TRIPS], Wharf=[HEAD, *TRIPS]), "only Office")
    assert topics(read(xlsx(Office=[HEAD, *LATER], Wharf=[HEAD, *LATER]), habits)) == []
    assert topics(read(xlsx(Office=[HEAD, *TRIPS], Wharf=[HEAD, *TRIPS, LATER[0]]), habits)) == ["sheet"]


def test_a_sheet_set_aside_with_trips_of_its_own_stays_aside():
    habits = after_answering(xlsx(Office=[HEAD, *TRIPS], Wharf=[HEAD, *LATER]), "only Office")
    later = read(xlsx(Office=[HEAD, *LATER], Wharf=[HEAD, *TRIPS]), habits)
    assert (topics(later), len(later.trips)) == ([], 2)


def test_a_heading_set_aside_as_a_copy_is_asked_about_likewise():
    def under_headings(first, second):
        return xlsx([["Office book"], HEAD, *first, [], ["Wharf book"], HEAD, *second])

    habits = after_answering(under_headings(TRIPS, TRIPS), "only Office book")
    assert habits.rows[HEADING]["Wharf book"] is Use.LEAVE
    assert topics(read(under_headings(LATER, LATER), habits)) == []
    assert topics(read(under_headings(TRIPS, LATER), habits)) == ["heading"]


def test_an_answer_about_a_year_is_of_its_file():
    content = xlsx([["Landings 2023"], HEAD, *TRIPS])
    assert [question.scope for question in read(content).questions] == [Scope.FILE]
    assert after_answering(content, "2023").answers == {}


def test_earlier_formats_keep_their_habits_and_lose_the_answers_about_one_file(tmp_path):
    old = Habits(
        answers={"year 2024 or 2023": "2023", "two returns": "two", "struck": "leave"},
        columns={"Catch (kg)": Role.CATCH, "Weight 2 (kg)": Role.IGNORE},
        rows={SHEET: {"Office": Use.COUNT, "Wharf": Use.LEAVE, "Prawns": Use.LEAVE}},
    )
    office = Office(tmp_path, "A")
    with office.store.writing() as ledger:
        ledger.record("settings", "A layout as format 2 kept it")
        ledger.put_habits(None, old)
    with office.store.reading() as ledger:
        assert ledger.habits(None) == replace(old, answers={"struck": "leave"})
    assert topics(read(xlsx([["Landings 2023"], HEAD, *TRIPS]), old)) == ["year 2024 or 2023"]
    assert topics(read(beside(1210, 1490, 810), old)) == []
    assert topics(read(beside(400, 1900, 1100), old)) == ["catch"]
    assert topics(read(xlsx(Office=[HEAD, *TRIPS], Wharf=[HEAD, *TRIPS], Prawns=[HEAD, *LATER]), old)) == []
    assert topics(read(xlsx(Office=[HEAD, *TRIPS], Wharf=[HEAD, *LATER]), old)) == ["sheet"]
