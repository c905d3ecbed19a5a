"""Everyday sheets that would give a wrong figure if they were taken at face value."""

from datetime import date

import pytest

from tests.sheets.files import HEAD, TRIPS, A, B, C, assert_clean, problems, read, xlsx

ONE, TWO, THREE = TRIPS
GAP = [None] * 3
MONTHLY = ["Month", "Vessel", "Catch (kg)", "Days"]


@pytest.mark.parametrize("total", [[*A, None], [*A, "All grades"], [*GAP, "Tot."]])
def test_a_trip_s_own_total_is_not_one_more_grade(total):
    rows = [[*A, "90/110", 1000], [*A, "110/130", 200.5], [*total, 1200.5], [*B, "sour", 1500], [*C, "sour", 800]]
    assert_clean(read(xlsx([[*HEAD[:3], "Grade", HEAD[3]], *rows])), "assumed")


@pytest.mark.parametrize(
    ("label", "expected"), [("Total March", []), ("Total of the fleet", ["assumed"]), ("Carried forward", ["assumed"])]
)
def test_a_total_with_dates_is_not_a_trip(label, expected):
    assert_clean(read(xlsx([HEAD, *TRIPS, [label, A[1], C[2], 3500.5]])), *expected)


@pytest.mark.parametrize("name", ["Total Eclipse", "Sum Lucky"])
def test_a_vessel_named_like_a_total_may_land_as_much_as_the_one_above(name):
    reading = read(xlsx([HEAD, ONE, [name, *ONE[1:]]]))
    assert ([trip.vessel for trip in reading.trips], problems(reading)) == ([ONE[0], name], ["assumed"])


@pytest.mark.parametrize("row", [[*C[:2], None, 800, "total loss of engine"], ["Gull", None, None, "pending"]])
def test_a_faulty_trip_is_not_taken_for_a_total_or_a_note(row):
    assert "missing-value" in problems(read(xlsx([[*HEAD, "Remarks"], ONE, row])))


@pytest.mark.parametrize(("name", "expected"), [("Total", []), (None, ["assumed"])])
def test_a_month_s_total_is_not_added_to_its_vessels(name, expected):
    reading = read(
        xlsx([MONTHLY, ["2024-03", "Gull", 1000, 5], ["2024-03", "Tern", 2000, 10], ["2024-03", name, 3000, 15]])
    )
    assert (problems(reading), [line.entry.catch_kg for line in reading.totals]) == (expected, [1000, 2000])


def test_a_total_row_that_also_adds_up_the_month_numbers_is_a_total():
    rows = [["year", "month", "catch_kg", "days"], [2023, 1, 900, 3], [2023, 2, 800, 4], ["Total", 3, 1700, 7]]
    reading = read(xlsx(rows))
    assert (problems(reading), [line.entry.catch_kg for line in reading.totals]) == ([], [900, 800])


def test_a_year_given_once_is_not_carried_past_december():
    rows = [["year", "month", "catch_kg", "days"], [2023, 12, 900, 3], [None, 1, 800, 4]]
    assert problems(read(xlsx(rows))) == ["bad-month"]


def test_a_year_may_be_the_sheet_s_name():
    reading = read(xlsx(**{"Seabob 2023": [["Month", "Catch (kg)", "Days"], ["March", 900, 3]]}))
    assert [str(line.entry.month) for line in reading.totals] == ["2023-03"]


@pytest.mark.parametrize("row", [["2024-03", "Gull", 0, 0], [date(2024, 1, 23), "Gull", 900, 3]])
def test_doubtful_monthly_rows_are_flagged(row):
    assert problems(read(xlsx([MONTHLY, row]))) == ["assumed"]


def test_prices_are_not_weights():
    header = [
        [*HEAD[:3], "Weight (kg)", None, "Price", None, "Total"],
        [*GAP, "90/110", "110/130", "90/110", "110/130"],
    ]
    assert_clean(read(xlsx([*header, *([*trip, None, 150, 120, 99999] for trip in TRIPS)])))


@pytest.mark.parametrize(
    ("headers", "cells", "code"),
    [
        (["90/110 kg", "90/110 lb"], [10, 22], "ambiguous-column"),
        (["Landed weight (kg)", "Peeled (kg)"], [100, 43], "ambiguous-column"),
        (["Shrimp (kg)", "Total (kg)"], [100, 150], "ambiguous-column"),
        (["Catch (kg)", "Product"], [100, "Head-on"], "ambiguous-column"),
        (["Small (kg)", "Remarks", "90/110 (kg)"], [5, "x", 10], "unknown-grade-column"),
        (["Whole tails (kg)"], [100], "weight-form-needed"),
        (["Catch (kg)", None, "All weights are head-on"], [100], "weight-form-needed"),
        (["Catch (kg, as landed)"], [100], "assumed"),
        (["Catch (kg)", "Species"], [100, "Bangamary"], "rows-in-doubt"),
        (["Catch (kg)", "Category"], [100, "Fish"], "rows-in-doubt"),
    ],
)
def test_a_column_that_may_mean_something_else(headers, cells, code):
    assert problems(read(xlsx([[*HEAD[:3], *headers], [*A, *cells]]))) == [code]


@pytest.mark.parametrize(
    ("words", "kg"), [("head-on shell-on", 43), ("HOSO", 43), ("met kop", 43), ("not peeled", 78), ("niet gepeld", 78)]
)
def test_other_words_for_live_and_unpeeled_weight(words, kg):
    assert read(xlsx([[*HEAD[:3], f"Catch (kg, {words})"], [*A, 100]])).trips[0].catch_kg == pytest.approx(kg)


def test_a_form_in_a_sheet_s_name_or_in_only_some_rows():
    assert problems(read(xlsx(**{"Live weight": [HEAD, ONE]}))) == ["weight-form-needed"]
    assert problems(read(xlsx([[*HEAD, "Form"], [*ONE, "whole"], TWO]))) == ["missing-value"]
