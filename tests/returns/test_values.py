from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.sheets.notation import DecimalMark, Order
from tests.sheets.files import HEAD, TRIPS, A, B, C, assert_clean, delimited, problems, read, xlsx

DUTCH_DAYS = ["maandag", "dinsdag", "woensdag", "donderdag", "vrijdag", "zaterdag", "zondag"]
DATES = {
    "day first": lambda d: f"{d.day}/{d.month}/{d.year}",
    "month first": lambda d: f"{d:%m-%d-%Y}",
    "dots and two digits": lambda d: f"{d:%d.%m.%y}",
    "with a time": lambda d: f"{d:%d/%m/%Y} 11:30 PM",
    "ISO with a time": lambda d: f"{d}T23:30:00",
    "compact": lambda d: int(f"{d:%Y%m%d}"),
    "English": lambda d: f"March {d.day}th, 2024",
    "short English": lambda d: f"{d.day}-Mar-24",
    "Dutch": lambda d: f"{DUTCH_DAYS[d.weekday()]} {d.day} maart 2024",
    "short Dutch": lambda d: f"{d.day} mrt. 2024",
    "date and time": lambda d: datetime(d.year, d.month, d.day, 23, 59),
    "serial": lambda d: 45351.75 + d.day,
    "mixed": lambda d: {2: 45353, 8: "8/3/2024", 17: "17/03/2024", 20: "20 March 2024"}.get(d.day, d),
}


def dated(write):
    return [HEAD, *([vessel, write(out), write(back), kg] for vessel, out, back, kg in TRIPS)]


def weighed(header, *cells):
    return [[*HEAD[:3], header], *([*trip, cell] for trip, cell in zip((A, B, C), cells, strict=True))]


@pytest.mark.parametrize("name", DATES)
def test_dates_as_people_write_them(name):
    assert_clean(read(xlsx(dated(DATES[name]))))


def test_serials_follow_the_workbook_s_date_system():
    assert_clean(
        read(xlsx(dated(lambda d: 43889 + d.day), edit=lambda book: setattr(book, "epoch", CALENDAR_MAC_1904)))
    )
    assert_clean(read(delimited(dated(lambda d: 45351 + d.day))), "assumed")


def test_an_open_date_order_is_asked_once_and_then_followed():
    rows = [HEAD, ["Gull", "01/02/2024", "03/02/2024", 1], ["Tern", "02/02/2024", "04/02/2024", 1]]
    assert problems(read(delimited(rows))) == ["date-order-needed"]
    assert read(delimited(rows), order=Order.DAY_FIRST).trips[0].returned == date(2024, 2, 3)
    assert read(delimited(rows), order=Order.MONTH_FIRST).trips[0].returned == date(2024, 3, 2)
    rows[0] = ["Vessel", "Vertrek (dd-mm-jjjj)", "Return (dd/mm/yyyy)", "Catch (kg)"]
    assert read(delimited(rows)).trips[0].returned == date(2024, 2, 3)


def test_one_sheet_s_evidence_settles_the_whole_file():
    rows = dated(DATES["month first"])
    assert_clean(read(xlsx(One=rows[:2], Two=[HEAD, *rows[2:]])))


def test_contradictory_date_orders():
    assert problems(read(delimited([HEAD, ["Gull", "13/02/2024", "02/15/2024", 1]]))) == ["date-order-mixed"]
    assert problems(read(delimited(dated(DATES["day first"])), order=Order.MONTH_FIRST)) == ["answer-conflicts"]


def test_dates_that_excel_swapped_are_swapped_back():
    swapped = dated(lambda d: date(2024, d.day, d.month) if d.day <= 12 else f"{d:%d/%m/%Y}")
    assert_clean(read(xlsx(swapped)), "assumed")
    assert "dates-swapped" in problems(read(xlsx([*swapped, ["Tern", "25/03/2024", "20/03/2024", 900]])))
    assert_clean(read(xlsx(dated(lambda d: d if d.day <= 12 else f"{d:%d/%m/%Y}"))))


@pytest.mark.parametrize("cell", ["31/02/2024", "2024-13-01", 7, True, "March 2024", "1/3/202"])
def test_what_is_no_date(cell):
    assert problems(read(xlsx([HEAD, ["Gull", cell, C[2], 1]]))) == ["bad-date"]


@pytest.mark.parametrize(
    "cells",
    [
        ("1,200.5", "1,500", "800"),
        ("1.200,5", "1.500", "800,00"),
        ("1 200,5", "1\N{NO-BREAK SPACE}500", " 800 "),
        ("1'200.50", "1.5E+03", "800."),
        ("1200.5 kg", "3306.934 lbs", "0.8 t"),
    ],
)
@pytest.mark.parametrize("separator", ",;")
def test_numbers_as_people_write_them(cells, separator):
    assert_clean(read(delimited(weighed("Catch (kg)", *cells), separator)))


def test_an_open_decimal_mark_is_asked():
    content = delimited(weighed("Catch (t)", "1.200", "1.500", "800"), ";")
    assert problems(read(content)) == ["decimal-mark-needed"]
    assert read(content, decimal=DecimalMark.COMMA).trips[0].catch_kg == 1_200_000
    assert read(content, decimal=DecimalMark.POINT).trips[0].catch_kg == 1200


@pytest.mark.parametrize("cells", [("1.200", "1.500", "800"), ("1,200", "1,500", "800")])
@pytest.mark.parametrize("separator", ",;")
def test_three_digits_after_a_mark_are_thousands_of_kg(cells, separator):
    reading = read(delimited(weighed("Catch (kg)", *cells), separator))
    assert (problems(reading), reading.trips[0].catch_kg) == ([], 1200)


def test_commas_between_cells_suggest_a_decimal_point_and_that_is_said():
    reading = read(delimited(weighed("Catch (t)", "1.200", "1.500", "1")))
    assert (problems(reading), reading.trips[0].catch_kg) == (["assumed"], 1200)


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        *(
            (cell, "bad-number")
            for cell in ("nan", "inf", "1e999", "12,34,5", "n/a", True, date(2024, 1, 1), "10-12", "5%")
        ),
        *((cell, "negative-number") for cell in (-5, "(5)", "−5", "5-")),
        ("5 tons", "unknown-unit"),
        ("#N/A", "cell-error"),
    ],
)
def test_what_is_no_weight(cell, code):
    assert problems(read(xlsx([HEAD, [*A, cell]]))) == [code]


@pytest.mark.parametrize(
    ("header", "factor"),
    [
        ("Catch (lbs)", 0.45359237),
        ("catch_t", 1000),
        ("Catch (1000 kg)", 1000),
        ("Catch ('000 lb)", 453.59237),
        ("Weight, metric tons", 1000),
        ("Live weight (kg)", 0.43),
        ("Levend gewicht (kg)", 0.43),
        ("Unpeeled tails (lb)", 0.78 * 0.45359237),
        ("Vangst ongepeld (kg)", 0.78),
        ("Peeled tails kg", 1),
    ],
)
def test_units_and_forms_from_the_header(header, factor):
    assert_clean(read(xlsx(weighed(header, *(trip[3] / factor for trip in TRIPS)))))


def test_units_and_forms_from_their_own_columns():
    rows = [
        [*HEAD[:3], "Weight", "Unit", "Form"],
        [*A, 1.2005, "t", "peeled"],
        [*B, 1500 / 0.43, "KG", "Live"],
        [*C, 1763.698, "lbs.", "gepeld"],
    ]
    assert_clean(read(xlsx(rows)))


@pytest.mark.parametrize("header", ["Catch", "Catch (tons)", "Vangst (pond)", "Catch (kg or lb)"])
def test_a_unit_is_never_guessed(header):
    content = xlsx(weighed(header, 1200.5, 1500, 800))
    assert problems(read(content)) == ["unit-needed"]
    assert_clean(read(content, unit=Unit.KG))


def test_an_answer_that_contradicts_the_file_is_refused():
    assert problems(read(xlsx([HEAD, *TRIPS]), unit=Unit.LB)) == ["answer-conflicts"]


def test_a_note_about_the_weights_is_not_ignored():
    content = xlsx([HEAD, *TRIPS, [], ["All weights are live weight"]])
    assert problems(read(content)) == ["weight-form-needed"]
    assert read(content, form=Form.LIVE).trips[2].catch_kg == pytest.approx(344)
    assert problems(read(xlsx([["Weights in pounds"], HEAD, *TRIPS]))) == ["meaning-in-doubt"]


def totals(reading):
    return [
        (str(line.entry.month), line.entry.catch_kg, line.entry.rate_catch_kg, line.entry.effort_days)
        for line in reading.totals
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["year", "month", "catch_pw_kg", "effort_das"],
            [2024, 3, 900, 3],
            [2024, 5, 800, 4],
            ["Total", None, 1700, 7],
        ],
        [["year", "month", "catch_kg", "days"], ["2024.0", "3.0", "900.0", "3.0"], [None, "5.0", "800.0", "4.0"]],
        [["Jaar", "Maand", "Vangst (kg)", "Zeedagen"], [2024, "mrt", 900, 3], [None, "mei", 800, 4]],
        *(
            [["Month", "Catch (kg)", "Days at sea"], [march, 900, 3], [may, 800, 4], ["Source: the ministry"]]
            for march, may in (
                ("2024-03", "2024/5"),
                ("March 2024", "May-24"),
                (202403, "05/2024"),
                (date(2024, 3, 1), "2024-05-31"),
            )
        ),
    ],
)
@pytest.mark.parametrize("write", [xlsx, delimited])
def test_monthly_totals(rows, write):
    reading = read(write(rows))
    assert (problems(reading), totals(reading)) == ([], [("2024-03", 900, 900, 3), ("2024-05", 800, 800, 4)])


def test_monthly_days_can_have_the_extra_day_added():
    rows = [["month", "catch_kg", "cpue_catch_kg", "effort_days", "trips"], ["2024-03", 900, 600, 30, 5]]
    assert totals(read(xlsx(rows), add_day_per_trip=True)) == [("2024-03", 900, 600, 35)]
    assert problems(read(xlsx([row[:4] for row in rows]), add_day_per_trip=True)) == ["missing-value"]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (["2024-04", None, 5], ["missing-value"]),
        (["2024-04", 0, None], ["missing-value"]),
        (["2024-04", None, None], ["not-read"]),
        (["2024-04", 5, -1], ["negative-number"]),
        (["2024-13", 5, 1], ["bad-month"]),
        ([2024.1, 5, 1], ["bad-month"]),
        (["April", 5, 1], ["bad-month"]),
        (["2024-03", 5, 1], ["duplicate-row"] * 2),
    ],
)
def test_faulty_monthly_rows(row, expected):
    assert problems(read(xlsx([["month", "catch_kg", "effort_days"], ["2024-03", 900, 3], row]))) == expected


CELL = st.one_of(
    st.text("0123456789/-., :#²٣eEkgmarT", max_size=11),
    st.sampled_from(["Total", "Vessel", "2024-03-02", "kg", "mei 24", ""]),
)


@given(
    st.sampled_from([HEAD, [*HEAD, "Grade"], ["year", "month", "catch_kg", "days"]]),
    st.lists(st.lists(CELL, max_size=5), max_size=8),
)
def test_nonsense_is_reported_and_never_raises(header, rows):
    reading = read(delimited([header, *[header] * 9, *rows], "\t"))
    assert all(problem.message for problem in reading.problems)
    assert all(trip.catch_kg >= 0 and trip.days >= 1 for trip in reading.trips)
