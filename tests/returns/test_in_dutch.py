"""The speech changes all that is said about a return, and nothing of how it is read or remembered."""

import re
from dataclasses import replace
from datetime import date
from itertools import pairwise
from string import ascii_letters

import pytest

from assessment_core.language import CONTEXT_MARK, Speech, speaking
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.returns.figures import figures_in
from hcr_desk.returns.habits import habits_after
from hcr_desk.returns.layout_file import layout_sentences
from hcr_desk.returns.mends import Mend
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.options import Habits, Options, Role
from hcr_desk.returns.model.wording import ROLE_WORDS
from hcr_desk.returns.outcomes import with_outcomes
from hcr_desk.returns.reading import read_return
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import row_name
from installer import catalogue
from tests.returns.test_cases import CASES, FOLDER
from tests.sheets.files import HEAD, TRIPS, xlsx

# No keyword, in any case or with any accent, survives in these letters.
FOREIGN = str.maketrans(ascii_letters, "".join(chr(0x10D0 + at % 26) for at in range(len(ascii_letters))))
FILES = sorted({*CASES, *(first for case in CASES.values() for first in case["first"])})
# Where a word of ours goes into a key, or is read again.
KEYED = {
    "a total under a month's name": [
        ["Month", "Vessel", "Catch (kg)", "Days"],
        *[["2024-03", "Gull", 1000, 5], ["2024-04", "Gull", 700, 4], ["2024-03", "Tern", 2000, 10]],
        ["Total March 2024", None, 3000, 15],
    ],
    "a sum with two names": [
        ["Month", "Vessel", "Area", "Catch (kg)", "Days"],
        *[["2024-03", "Gull", "East", 1000, 5], ["2024-03", "Tern", "East", 2000, 10]],
        ["2024-03", "Skua", "West", 3000, 15],
    ],
    "a trip's total that disagrees": [
        [*HEAD[:3], "Grade", HEAD[3]],
        *([*TRIPS[0][:3], *rest] for rest in (["90/110", 1000], ["110/130", 200], ["Total", 5000])),
    ],
    "a date for a title": [[date(2024, 3, 1)], HEAD, ["Gull", 1, 8, 1000], ["Tern", 2, 9, 1200]],
    "months across with no year": [[None, "Jan", "Feb"], ["Catch (kg)", 1000, 900], ["Days", 5, 4]],
    "one header twice": [[*HEAD, HEAD[3]], *([*trip, trip[3] + 100] for trip in TRIPS)],
    "unmarked rows": [[*HEAD, "Status"], [*TRIPS[0], "cancelled"], *TRIPS[1:]],
}


def foreign(text):
    return re.sub(r"\{.*?\}|[^{]+", lambda part: part[0] if part[0][0] == "{" else part[0].translate(FOREIGN), text)


@pytest.fixture(scope="module")
def speech():
    messages, nouns = {}, {}
    for entry in catalogue.wanted():
        if entry.context == catalogue.NOUN:
            nouns[entry.id[0]] = tuple(map(foreign, entry.id))
        elif entry.id:
            messages[f"{entry.context}{CONTEXT_MARK}{entry.id}" if entry.context else entry.id] = foreign(entry.id)
    return Speech("xx", messages, nouns, has_decimal_comma=True)


def readings_of(sheets, flags=()):
    """As the file comes, after each possible answer, and with that answer remembered."""
    given = dict(pairwise(flags))
    columns = (flag.partition("=") for flag in flags if "=" in flag)
    options = Options(
        unit=Unit(given["--unit"]) if "--unit" in given else None,
        columns={header: Role(role) for role, _, header in columns},
    )
    context = Context(
        today=date(2026, 12, 1),
        sender="" if "--whole-fleet" in flags else "A",
        months=(Month.parse(given["--month"]),) if "--month" in given else (),
        processors={"a": "A", "b": "B"},
    )

    def read(says):
        return read_return(sheets, options.amended(says), Habits(), context)

    first = with_outcomes(read(Options()), read)
    answers = [choice.says for question in first.questions for choice in question.choices]
    answered = [read(says) for says in (*answers, Options(form=Form.UNPEELED))]
    return [first, *answered, *(read_return(sheets, options, habits_after(one, Habits()), context) for one in answered)]


def substance(reading):
    return (
        reading.trips_by,
        reading.totals_by,
        [replace(problem, message="") for problem in reading.problems],
        [(asked.topic, asked.figures, [(c.key, c.says) for c in asked.choices]) for asked in reading.questions],
        reading.passed_over,
        habits_after(reading, Habits()),
        figures_in(reading),
    )


def said_about(reading):
    return [
        *(problem.message for problem in reading.problems),
        *(str(choice) for question in reading.questions for choice in question.choices),
        *reading.notes,
        *map(str, figures_in(reading).shares),
        *layout_sentences(habits_after(reading, Habits())),
    ]


def latin_words(texts):
    return set(re.findall(r"[A-Za-z]{2,}", " ".join(texts)))


def words_in(sheets):
    """What a message may quote. A date in a heading is remembered, and so quoted, by its English month."""
    cells = [cell for sheet in sheets for row in sheet.rows for cell in row]
    texts = [cell.strftime("%B") if isinstance(cell, date) else text_of(cell) for cell in cells]
    for sheet in sheets:
        texts += [sheet.name, sheet.encoding or "", *sheet.comments.values(), *sheet.shown.values()]
    return latin_words(texts)


def case_named(name):
    content = xlsx(KEYED[name]) if name in KEYED else (FOLDER / name).read_bytes()
    return read_sheets(content), CASES.get(name, {}).get("args", ())


@pytest.mark.parametrize("name", [*FILES, *KEYED])
def test_a_return_is_read_and_remembered_alike_in_any_speech(speech, name):
    sheets, flags = case_named(name)
    with speaking(speech):
        found = list(map(substance, readings_of(sheets, flags)))
    assert found == list(map(substance, readings_of(sheets, flags)))


@pytest.mark.parametrize("name", [*FILES, "one header twice", "unmarked rows", "a trip's total that disagrees"])
def test_no_word_is_left_in_english_but_the_file_s_own(speech, name):
    sheets, flags = case_named(name)
    with speaking(speech):
        said = [text for reading in readings_of(sheets, flags) for text in said_about(reading)]
        from_elsewhere = latin_words([row_name("x", 1, ""), *(order.words for order in Order), *Unit])
    allowed = words_in(sheets) | from_elsewhere
    assert {text for text in said if latin_words([text]) - allowed} == set()


def test_weights_take_the_reader_s_marks(speech):
    with speaking(speech):
        first, *_ = readings_of(*case_named("one header twice"))
    assert "3.500 " in first.questions[0].choices[0].outcome


def test_a_mend_has_one_fingerprint_in_any_speech(speech):
    mend = Mend(sheet="1", cell="D7", becomes="5", reason="2")
    with speaking(speech):
        assert (mend.place, latin_words([str(mend)])) == ("sheet '1', cell D7", set())


def test_every_role_has_words_that_are_its_name_in_english():
    assert {role: str(words) for role, words in ROLE_WORDS.items()} == {role: role.value for role in Role}
