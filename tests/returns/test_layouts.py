from datetime import date

import pytest

from hcr_desk.returns.model.options import Role
from tests.sheets.files import HEAD, TRIPS, A, B, C, assert_clean, delimited, problems, read, xlsx

ONE, TWO, THREE = TRIPS
GAP = [None] * 3
BY_GRADE = [*HEAD[:3], "Grade", "Weight (kg)"]
ACROSS = [[*A, 1000, 200, 0.5], [*B, 1500, None, "-"], [*C, None, 700, 100]]

LAYOUTS = {
    "titles and notes": [
        ["Alpha Seafoods"],
        ["Month", "March 2024"],
        [],
        HEAD,
        *TRIPS,
        [],
        ["Prepared by the office"],
        ["Date:", date(2024, 4, 2)],
    ],
    "set in from the corner": [[], [], *([None, *row] for row in (HEAD, *TRIPS))],
    "columns in another order": [[row[3], "x", row[2], row[0], row[1]] for row in (HEAD, *TRIPS)],
    "blank rows and a repeated header": [HEAD, ONE, [], HEAD, TWO, [], [], THREE],
    "a second table with other columns": [HEAD, ONE, TWO, [], ["Catch (t)", *HEAD[:3]], [0.8, *C]],
    "two-row header": [["Vessel", "Date", None, "Catch"], [None, "Departure", "Return", "(kg)"], *TRIPS],
    "header split in two": [["Vessel", "Departure", "Return", "Catch"], ["name", "date", "date", "kg"], *TRIPS],
    "Dutch": [
        ["Naam vaartuig", "Vertrekdatum", "Datum van aankomst", "Vangst (kg)"],
        *TRIPS,
        ["Totaal", None, None, 3500.5],
    ],
    "program-style headers": [["vessel_name", "departureDate", "RETURN_DATE", "catch_kg"], *TRIPS],
    "subtotals": [
        HEAD,
        ONE,
        TWO,
        ["Ñandú total", None, None, 2700.5],
        THREE,
        ["Subtotal", None, None, 800],
        [None, None, "GRAND TOTAL", 3500.5],
    ],
    "ditto marks": [HEAD, ONE, ["idem", *TWO[1:]], THREE],
    "a total with no label": [HEAD, *TRIPS, [*GAP, 3500.5]],
    "a total on top": [HEAD, ["Total", None, None, 3500.5], *TRIPS],
    "a total with dates": [HEAD, *TRIPS, ["Total", A[1], C[2], 3500.5]],
    "an average": [HEAD, *TRIPS, ["Average", None, None, 1166.8]],
    "other figures": [
        [*HEAD, "Fuel (kg)", "Catch per day", "Bycatch (kg)", "Price/kg"],
        *([*trip, 5, 6, 7, 8] for trip in TRIPS),
    ],
    "landing date beside return date": [[*HEAD, "Landing date"], *([*trip, date(2024, 4, 1)] for trip in TRIPS)],
    "a row for each grade": [
        BY_GRADE,
        [*A, "90/110", 1000],
        [*B, "sour", 750],
        [*A, "110-130", 200.5],
        [*B, "broken", 750],
        [*C, None, 800],
    ],
    "grades under their trip": [
        BY_GRADE,
        [*A, "90/110", 1000],
        [*GAP, "110/130", 200.5],
        [*GAP, "Total", 1200.5],
        [*B, "sour", 1500],
        [*C, "sour", 800],
    ],
    "a dated total for each trip": [
        BY_GRADE,
        [*A, "90/110", 1200.5],
        [*A, "Total", 1200.5],
        [*B, "sour", 1500],
        [*C, "sour", 800],
    ],
    "grades across": [[*HEAD[:3], "90/110 (kg)", "110-130 kg", "Broken (kg)"], *ACROSS],
    "grades across with a total": [
        [*HEAD[:3], "90/110", "110-130", "sour", "Total (kg)"],
        *([*row, trip[3]] for row, trip in zip(ACROSS, TRIPS, strict=True)),
    ],
    "grades under a group title": [[*HEAD[:3], "Weight (kg)"], [*GAP, "90/110", "110-130", "broken"], *ACROSS],
    "a group title above the header": [[*GAP, "Catch in kg"], [*HEAD[:3], "90/110", "300+", "gebroken"], *ACROSS],
}


@pytest.mark.parametrize("write", [xlsx, delimited])
@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_clean_result(name, write):
    assert_clean(read(write(LAYOUTS[name])))


def test_merged_titles_headers_and_vessels():
    rows = [
        ["Alpha Seafoods"],
        ["Vessel", "Date", None, "Catch (kg)"],
        [None, "Out", "In"],
        ONE,
        [None, *TWO[1:]],
        THREE,
    ]
    assert_clean(read(xlsx(rows, merge=["A1:D1", "A2:A3", "B2:C2", "D2:D3", "A4:A5"])))


@pytest.mark.parametrize(
    "rows",
    [
        [HEAD, ONE, [None, *TWO[1:]], THREE],
        [HEAD, ["Ñandú"], [None, *ONE[1:]], [None, *TWO[1:]], ["Vessel: Gull"], [None, *THREE[1:]]],
    ],
)
def test_a_vessel_given_once_for_several_rows(rows):
    assert_clean(read(xlsx(rows)), "vessel-filled-down")


def test_a_vessel_may_be_called_total():
    assert [trip.vessel for trip in read(xlsx([HEAD, ["Total Eclipse", *ONE[1:]]])).trips] == ["Total Eclipse"]


def test_a_total_that_disagrees_is_a_warning_and_is_not_counted():
    reading = read(xlsx([HEAD, *TRIPS, ["Total", None, None, 3600]]))
    assert_clean(reading, "total-disagrees")
    assert "is 3,600, but its rows add to 3,500.5" in reading.problems[0].message


def test_grades_that_disagree_with_their_total():
    assert_clean(read(xlsx([[*HEAD, "90/110"], [*ONE, 900], [*TWO, 1500], [*THREE, None]])), "total-disagrees")


def test_grades_are_kept_with_their_rows():
    trip = read(xlsx(LAYOUTS["a row for each grade"])).trips[0]
    assert [(part.row, part.grade, part.catch_kg) for part in trip.parts] == [
        (2, "90/110", 1000),
        (4, "110/130", 200.5),
    ]
    trip = read(xlsx(LAYOUTS["grades across"])).trips[0]
    assert [(part.grade, part.catch_kg) for part in trip.parts] == [("90/110", 1000), ("110/130", 200), ("broken", 0.5)]


@pytest.mark.parametrize("grade", [date(2024, 10, 20), "20-Oct", "okt-20", 45585])
def test_a_grade_that_excel_made_a_date(grade):
    assert problems(read(xlsx([BY_GRADE, [*A, grade, 10]]))) == ["grade-is-date"]
    assert problems(read(xlsx([[*HEAD[:3], grade, "90/110 (kg)"], [*A, 10, 20]]))) == ["grade-header-is-date"]


def test_an_unknown_column_among_the_grades_is_asked_about():
    content = xlsx([[*HEAD[:3], "90/110 (kg)", "Jumbo (kg)", "sour (kg)"], *ACROSS])
    assert "unknown-grade-column" in problems(read(content))
    assert_clean(read(content, columns={"Jumbo (kg)": Role.GRADE_WEIGHT}))


def test_a_sheet_for_each_month_and_sheets_with_no_data():
    assert_clean(
        read(xlsx(Cover=[["Our landings"]], Early=[HEAD, ONE, TWO], Empty=[], Unused=[HEAD], Late=[HEAD, THREE]))
    )


def test_a_summary_sheet_is_not_counted_on_top_of_the_trips():
    assert_clean(
        read(xlsx(Trips=[HEAD, *TRIPS], Summary=[["Month", "Catch (kg)", "Days"], ["2024-03", 3500.5, 22]])), "not-read"
    )


@pytest.mark.parametrize("second", [[THREE], [[*HEAD[:2], HEAD[3]], [*C[:2], 800]]])
def test_trips_on_a_sheet_that_cannot_be_read_never_vanish(second):
    assert [(p.code, p.sheet) for p in read(xlsx(One=[HEAD, ONE], Two=second)).problems] == [("unread-table", "Two")]


def test_hidden_rows_and_sheets_are_read_and_flagged():
    def hide(book):
        book["One"].row_dimensions[3].hidden = True
        book["Two"].sheet_state = "hidden"

    assert_clean(read(xlsx(One=[HEAD, ONE, TWO], Two=[HEAD, THREE], edit=hide)), "hidden-rows", "hidden-rows")


def test_two_columns_for_one_field_are_asked_about():
    content = xlsx([[*HEAD, "Catch (lb)"], *([*trip, 1] for trip in TRIPS)])
    assert problems(read(content)) == ["ambiguous-column"]
    assert_clean(read(content, columns={"Catch (kg)": Role.CATCH}))


def test_equal_headers_are_told_apart_by_column():
    content = xlsx([["Vessel", "Date", "Date", "Catch (kg)"], *TRIPS])
    assert_clean(read(content, columns={"Date (column B)": Role.DEPARTURE, "Date (column C)": Role.RETURN}))


def test_a_mapped_header_that_is_not_there():
    assert problems(read(xlsx([HEAD, *TRIPS]), columns={"Kilos": Role.CATCH})) == ["missing-column"]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ([*C, None], {"missing-value"}),
        (["Gull", C[1], None, None], {"still-at-sea"}),
        (["Gull", C[1], None, 800], {"missing-value"}),
        (["Gull", None, C[2], 800], {"missing-value"}),
        (["Gull", None, None, 800], {"missing-value"}),
        ([*GAP, 800], {"missing-value"}),
        (["Gull", "soon", "later", "lots"], {"bad-date", "bad-number"}),
        (["Gull", date(2023, 3, 20), C[2], 800], {"impossible-length"}),
        (TWO, {"duplicate-row"}),
    ],
)
def test_a_faulty_row_is_never_passed_over(row, expected):
    reading = read(xlsx([HEAD, ONE, TWO, row]))
    assert ({(p.code, p.row) for p in reading.problems}, len(reading.trips)) == ({(code, 4) for code in expected}, 2)


def test_two_weights_for_one_trip_are_one_trip():
    assert_clean(read(xlsx([HEAD, ONE, TWO, [*C, 500], [*C, 300]])), "duplicate-trip")


def test_trip_numbers_keep_equal_dates_apart():
    assert len(read(xlsx([[*HEAD, "Trip"], [*ONE, "T1"], [*ONE, "T2"]])).trips) == 2


def test_a_trip_that_loses_one_grade_is_flagged():
    assert problems(read(xlsx([BY_GRADE, [*A, "90/110", 10], [*A, "sour", -1]]))) == [
        "negative-number",
        "part-of-trip-left-out",
    ]


def test_stated_days_are_checked_against_the_dates():
    reading = read(xlsx([[*HEAD, "Days at sea"], [*ONE, 7], [*TWO, 5], [*THREE, 7]]))
    assert_clean(reading, "days-disagree")
    assert "states 5 days, but its dates give 8" in reading.problems[0].message
    assert (
        "leave out the extra day" in read(xlsx([[*HEAD, "DAS"], [*ONE, 6], [*TWO, 7], [*THREE, 6]])).problems[0].message
    )


def test_another_species_is_set_aside_with_a_warning():
    rows = [*([*trip, "Seabob"] for trip in TRIPS), [*C, 90, "Whitebelly"]]
    assert_clean(read(xlsx([[*HEAD, "Species"], *rows])), "mixed-rows")
