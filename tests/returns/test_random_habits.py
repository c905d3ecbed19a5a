"""Known trips under invented headers, in any order of columns, with what else a clerk puts on the sheet."""

import random
from datetime import date

import pytest

from hcr_desk.returns.model.options import Habits, Options
from hcr_desk.returns.reading import read_return
from hcr_desk.sheets.grid import Sheet
from tests.returns.clerks import Clerk
from tests.returns.test_random_layouts import CONTEXT, answered, totals

PLAIN = (
    "nothing",
    "captain",
    "two units",
    "typed",
    "footer",
    "swapped",
    "across",
    "forms",
    "out and in",
    "date once",
    "no year",
    "letter",
)
TRAPS = (
    "trip in words",
    "correction",
    "remark",
    "light column",
    "second scale",
    "cartons",
    "page header",
    "so far",
    "block",
)


def written(seed, kind):
    """The sheet, and the true catch and days. Every word is invented, but for the units."""
    clerk, chance = Clerk(seed), random.Random(seed)
    trips, word = [clerk.trip(vessel, start) for start in (1, 11, 21) for vessel in clerk.vessels], clerk.word
    if kind == "date once":
        trips = [
            type(trip)(trip.vessel, trip.out, date(2024, 3, trip.out.day // 10 * 10 + 9), trip.kg) for trip in trips
        ]
    kg, days = sum(trip.kg for trip in trips), sum((trip.back - trip.out).days + 1 for trip in trips)
    vessel, out, back, catch = "Boat " + word(), word(), word(), f"{word()} (kg)"
    rows = [{vessel: trip.vessel, out: trip.out, back: trip.back, catch: trip.kg} for trip in trips]
    below, printed, last = [], [], trips[-1]
    if kind == "captain":
        rows = [{"Boat / skipper": f"{row.pop(vessel)} / {word()}", **row} for row in rows]
    elif kind == "two units":
        rows = [row | {f"{catch[:6]} (lb)": round(row[catch] / 0.45359237, 2)} for row in rows]
    elif kind == "typed":
        rows = [row | {catch: f"{row[catch]:,.0f}", out: f"{row[out]:%d %b %Y}"} for row in rows]
    elif kind == "no year":
        rows = [row | {end: f"{row[end].day} Mar" for end in (out, back)} for row in rows]
    elif kind == "footer":
        below = [{}, {vessel: word(), catch: 5550142.0}]
    elif kind == "swapped":
        rows = [row | {end: spoiled(row[end]) for end in (out, back)} for row in rows]
    elif kind == "date once":
        rows = [row | ({back: ""} if at % len(clerk.vessels) else {}) for at, row in enumerate(rows)]
    elif kind == "out and in":
        way, leaves, comes = word(), word(), word()
        halves = (({way: leaves, out: row[out], catch: ""}, {way: comes, out: row[back]}) for row in rows)
        rows = [
            {vessel: row[vessel], catch: row[catch], **half}
            for row, own in zip(rows, halves, strict=True)
            for half in own
        ]
    elif kind == "trip in words":
        rows.pop()
        below = [
            {},
            {vessel: f"{word()} {last.vessel} {last.out:%d/%m} {word().lower()} {last.back:%d/%m}: {last.kg:.0f}"},
        ]
    elif kind == "correction":
        rows[-1][catch] += 900
        below = [{vessel: f"{word()} {last.vessel}, {last.back.day} March, {word().lower()} {last.kg:,.0f} kg"}]
    elif kind == "remark":
        rows[-1] |= {catch: last.kg + 900, word(): f"{word().lower()} {last.kg:.0f} kg"}
    elif kind == "light column":
        rows[-1] |= {catch: last.kg - 300, word(): 300.0}
    elif kind == "second scale":
        rows = [row | {catch: row[catch] + 200, "Dock scale (kg)": row[catch]} for row in rows]
    elif kind == "cartons":
        rows, below = [row | {catch: row[catch] / 5} for row in rows], [{}, {vessel: f"{word()} 5 kg each"}]
    elif kind == "so far":
        for earlier, row in zip(rows, rows[len(clerk.vessels) :], strict=False):
            row[catch] += earlier[catch]
        below = [{vessel: "Cumulative"}]
    elif kind == "block":
        rows[-1][catch] /= 0.43
        rows[-1:] = [{}, {vessel: f"{word()}, head on"}, rows[-1]]
    elif kind == "page header":
        printed, kg = [f"{word()} lb"], kg * 0.45359237
    headers = list(dict.fromkeys(name for row in rows for name in row))
    if kind not in ("across", "forms"):
        chance.shuffle(headers)
    grid = [headers, *([row.get(name, "") for name in headers] for row in (*rows, *below))]
    if kind == "across":
        grid = [list(column) for column in zip(*grid, strict=True)]
    elif kind == "letter":
        grid = [[f"{t.vessel} {word().lower()} {t.out:%d %B} - {t.back:%d %B}, {t.kg:,.0f} kg."] for t in trips]
    elif kind == "forms":
        grid = [line for row in rows for line in (*([f"{name}:", row[name]] for name in headers), [])]
    return [Sheet("Sheet1", [["Landings, March 2024"], [], *grid], printed=printed)], (kg, days)


def spoiled(day):
    return date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%d/%m/%Y}"


@pytest.mark.parametrize("kind", PLAIN)
def test_a_plain_habit_goes_in_unasked(kind):
    for seed in range(25):
        sheets, truth = written(seed, kind)
        reading = read_return(sheets, Options(), Habits(), CONTEXT)
        assert ([p.message for p in reading.problems if p.blocks], totals(reading)) == ([], truth), seed


@pytest.mark.parametrize("kind", TRAPS)
def test_a_trap_is_asked_about_and_an_answer_gives_the_truth(kind):
    for seed in range(25):
        sheets, truth = written(seed, kind)
        assert read_return(sheets, Options(), Habits(), CONTEXT).questions, seed
        assert any(totals(reading) == truth for reading in answered(sheets, Options())), seed


def test_the_reading_is_said_in_one_line():
    rows = [["Boat", "Left", "Home", "Kgs"], *[[name, date(2024, 3, 2), date(2024, 3, 8), 3000.0] for name in "XY"]]
    notes = read_return([Sheet("", rows)], Options(), Habits(), CONTEXT).notes
    assert "Going by what they hold, 'Left' is the departure and 'Home' is the return." in notes


@pytest.mark.parametrize(
    ("headers", "later"),
    [(["Landed", "Paid"], 7), (["Zipu", "Gaba"], 1)],
    ids=["a landing and its payment", "a landing and the next day"],
)
def test_two_dates_that_may_be_no_trip_are_not_taken_for_one(headers, later):
    rows = [[name, date(2024, 3, day), date(2024, 3, day + later), 3000.0] for name, day in (("Gull", 2), ("Tern", 9))]
    reading = read_return([Sheet("", [["Vessel", *headers, "Catch (kg)"], *rows])], Options(), Habits(), CONTEXT)
    assert any(problem.blocks for problem in reading.problems)


def test_a_unit_is_never_guessed():
    sheets, _ = written(1, "nothing")
    sheets[0].rows[2] = [name.removesuffix(" (kg)") for name in sheets[0].rows[2]]
    assert [p.code for p in read_return(sheets, Options(), Habits(), CONTEXT).problems] == ["unit-needed"]


def test_a_unit_alone_does_not_make_a_column_the_catch():
    weights = ((3000.0, 5200.0), (4100.0, 2600.0), (2000.0, 4900.0))
    rows = [[f"Gull {at}", date(2024, 3, 2), date(2024, 3, 8), *own] for at, own in enumerate(weights)]
    sheet = Sheet("", [["Vessel", "Departure", "Return", "Zipu (kg)", "Gaba"], *rows])
    assert [question.topic for question in read_return([sheet], Options(), Habits(), CONTEXT).questions] == ["catch"]


def test_a_number_of_a_catch_s_size_is_not_set_aside_in_silence():
    sheets, truth = written(1, "footer")
    sheets[0].rows[-1] = [4000.0 if cell == 5550142.0 else cell and "Last ticket" for cell in sheets[0].rows[-1]]
    reading = read_return(sheets, Options(), Habits(), CONTEXT)
    assert ([problem.code for problem in reading.problems], totals(reading)) == (["not-read"], truth)
