"""Layouts beyond the plain table, and the questions that their doubts raise. All data are simulated."""

from datetime import date

import pytest
from openpyxl.comments import Comment

from hcr_desk.fishery.weights import Unit
from hcr_desk.returns.model.options import Options
from tests.sheets.files import HEAD, TRIPS, A, B, C, assert_clean, problems, read, xlsx

ONE, TWO, THREE = TRIPS
KG, DAYS = 3500.5, 22


def totals(reading):
    months = {}
    figures = [(trip.month, trip.catch_kg, trip.days) for trip in reading.trips]
    for month, kg, days in figures + [(x.entry.month, x.entry.catch_kg, x.entry.effort_days) for x in reading.totals]:
        months[str(month)] = tuple(map(sum, zip(months.get(str(month), (0, 0)), (kg, days), strict=True)))
    return months


def after(content, *keys, **said):
    """The totals once each question has had the next of these answers."""
    options = Options(**said)
    for key in keys:
        question = read(content, **vars(options)).questions[0]
        options = options.amended(next(choice.says for choice in question.choices if choice.key == key))
    reading = read(content, **vars(options))
    assert not any(problem.blocks for problem in reading.problems), reading.problems
    return totals(reading)


CALIPSEO = (
    "trip_# vessel_name vessel_registration departure_date arrival_date species_asfis landed_weight_kg processing"
)
FOUND = {
    "Calipseo": [
        CALIPSEO.split(),
        *([n, trip[0], f"GY-{len(trip[0])}", *trip[1:3], "BOB", trip[3], "peeled"] for n, trip in enumerate(TRIPS)),
        [2, "Gull", "GY-4", *C[1:], "WKK", 90, "gutted"],
    ],
    "a column for each vessel": [
        ["Seabob landed, kg"],
        ["Departure", "Return", "Ñandú", "Gull"],
        [*A[1:], 1200.5],
        [*B[1:], 1500],
        [*C[1:], None, 800],
    ],
    "dates in three columns": [
        ["Vessel", *(f"{end} {part}" for end in ("Departure", "Return") for part in ("day", "month", "year")), HEAD[3]],
        *([name, out.day, 3, 2024, back.day, 3, 2024, kg] for name, out, back, kg in TRIPS),
    ],
    "a table on its side": [list(column) for column in zip(HEAD, *TRIPS, strict=True)],
    "the same weights in kg and lb": [[*HEAD, "Catch (lb)"], *([*t, round(t[3] / 0.45359237)] for t in TRIPS)],
    "sizes across": [
        [*HEAD[:3], "Seabob large (kg)", "Seabob average (kg)"],
        *([*t[:3], t[3] - 90, 90] for t in TRIPS),
    ],
    "a footer of counts": [HEAD, *TRIPS, [], ["Number of trips", 3], ["Contact", "the office"]],
    "totals by vessel below": [HEAD, *TRIPS, [], ["Ñandú", None, None, 2700.5], ["Gull", None, None, 800]],
    "harmless marks": [[*HEAD, "Status", "Advance"], [*ONE, "Paid", 900], [*TWO, "Unpaid", 2000], [*THREE, "Paid", 50]],
}


@pytest.mark.parametrize("name", FOUND)
def test_a_layout_of_trips_needs_no_question(name):
    assert_clean(read(xlsx(FOUND[name])), *(["mixed-rows"] if name == "Calipseo" else []))


def test_day_trips_have_one_date():
    rows = [["Vessel", "Date", "Catch (kg)"], *(["Gull", date(2024, 3, day), 100] for day in (1, 2, 3, 5))]
    assert after(xlsx(rows)) == {"2024-03": (400, 4)}
    assert after(xlsx([rows[0], rows[1], ["Gull", date(2024, 3, 20), 100]]), "yes") == {"2024-03": (200, 2)}


@pytest.mark.parametrize(
    ("tops", "expected"),
    [
        ([2023, None, 2024, None], {"2023-01": (900, 3), "2024-01": (800, 4)}),
        (["East coast", None, "West coast", None, "Industry total", None], {"2024-01": (1700, 7)}),
    ],
)
def test_blocks_of_monthly_totals_under_a_year_or_a_name(tops, expected):
    month = "Jan" if tops[0] == 2023 else "Jan 2024"
    rows = [
        ["Month", *tops],
        [None, *["Catch kg", "Sea days"] * (len(tops) // 2)],
        [month, 900, 3, 800, 4, 1700, 7][: len(tops) + 1],
    ]
    assert after(xlsx(rows)) == expected


MONTHS = ["Month", "Catch (kg)", "Days"]
ASKED = {
    "a third date": (
        [
            [*HEAD[:2], "Back in port", "Landing date", HEAD[3]],
            *([*t[:3], t[2].replace(day=t[2].day + 1), t[3]] for t in TRIPS),
        ],
        "Back in port",
        (KG, DAYS),
    ),
    "a year mistyped": ([HEAD, ONE, TWO, ["Gull", date(2023, 3, 20), date(2023, 3, 26), 800]], "2024", (KG, DAYS)),
    "unloaded over two days": ([HEAD, ONE, TWO, [*C[:2], date(2024, 3, 25), 500], [*C, 300]], "one", (KG, DAYS)),
    "corrections in a sparse column": (
        [[*HEAD, "Hertelling"], ONE, TWO, [*C, 900, 800]],
        "Hertelling",
        (KG, DAYS),
    ),
    "loose weight beside boxes": (
        [[*HEAD[:3], "Boxes", "Kg per box", "Loose kg"], [*A, 48, 25, 0.5], [*B, 59, 25, 25], [*C, 31, 25, 25]],
        "sum",
        (KG, DAYS),
    ),
    "a total in the guise of a trip": ([HEAD, *TRIPS, ["Zamu", A[1], C[2], KG]], "total", (KG, DAYS)),
    "a total for each run of trips": (
        [HEAD, ONE, TWO, ["Zamu", A[1], B[2], 2700.5], THREE],
        "total",
        (KG, DAYS),
    ),
    "a star beside a name": ([HEAD, *TRIPS, ["Gull *", *B[1:], 70]], "only (empty)", (KG, DAYS)),
    "fish within the catch": ([[*HEAD, "of which fish (kg)"], ONE, TWO, [*C, 900, 100]], "off", (KG, DAYS)),
    "a percentage taken off": (
        [[*HEAD, "Drip %", "Paid on"], [*A, 2401, 50, 1200.5], [*B, 2000, 25, 1500], [*C, 1000, 20, 800]],
        "Paid on",
        (KG, DAYS),
    ),
    "a forecast": ([MONTHS, ["Mar 2024", 900, 3], ["Zamu"], ["Apr 2024", 800, 4]], "only (empty)", (900, 3)),
    "species in a pivot": (
        [MONTHS, ["Seabob", 900, 3], ["Mar 2024", 900, 3], ["Zamu", 800, 4], ["Mar 2024", 800, 4]],
        "only Seabob",
        (900, 3),
    ),
    "a month's days on each grade": (
        [[*MONTHS, "Grade"], ["Mar 2024", 900, 3, "90/110"], ["Mar 2024", 800, 3, "110/130"]],
        "once",
        (1700, 3),
    ),
}


@pytest.mark.parametrize("name", ASKED)
def test_a_doubt_is_asked_and_its_answer_gives_the_truth(name):
    rows, key, march = ASKED[name]
    assert after(xlsx(rows), key, **({"unit": Unit.KG} if key == "Paid on" else {})) == {"2024-03": march}


def test_months_that_each_hold_the_year_so_far():
    rows = [
        MONTHS,
        *([f"2024-0{n}", kg, days] for n, kg, days in ((1, 90, 3), (2, 170, 7), (3, 270, 10), (4, 340, 14))),
    ]
    assert list(after(xlsx(rows), "year").values()) == [(90, 3), (80, 4), (100, 3), (70, 4)]


def test_a_comment_that_voids_a_row():
    content = xlsx(
        [HEAD, *TRIPS, ["Tern", *C[1:], 700]],
        edit=lambda book: setattr(book.active["D5"], "comment", Comment("Void", "")),
    )
    assert after(content, "only (empty)") == {"2024-03": (KG, DAYS)}


@pytest.mark.parametrize(
    "rows",
    [
        [["Month", "Catch (kg)", "Days at sea (each)"], ["2024-03", 900, 20]],
        [["Effort is in hours"], ["Month", "Catch (kg)", "Effort"], ["2024-03", 900, 20]],
        [["Weights in thousands"], HEAD, *TRIPS],
        [["Landings 2023"], HEAD, *TRIPS],
    ],
)
def test_words_that_change_what_the_figures_mean(rows):
    assert problems(read(xlsx(rows))) == ["meaning-in-doubt"]
