"""A file that holds the year so far takes only what is new or changed."""

import pytest

from tests.office import HEADER, ROOT, Office, codes

GULL, TERN = "Gull,2024-01-02,2024-01-06,1000", "Tern,2024-01-10,2024-01-19,2000"
FEBRUARY = ("Gull,2024-02-03,2024-02-06,800", "Tern,2024-02-10,2024-02-15,1200")
MARCH = ("Gull,2024-03-03,2024-03-07,1100", "Tern,2024-03-10,2024-03-14,900")


def messages(report):
    return " ".join(problem["message"] for problem in report["problems"])


def test_the_case_goes_in_with_no_flag_and_no_warning(tmp_path):
    office, folder = Office(tmp_path, "A", "B"), ROOT / "tests" / "cases" / "returns-2"
    office.take(folder / "year-to-date-first.xlsx", processor="A")
    report = office.take(folder / "year-to-date.xlsx", processor="A")
    assert (report["months"], report["problems"], report["catch_kg"]) == (["2025-03"], [], 19225)
    assert [office.figures(f"2025-0{n}") for n in (1, 2, 3)] == [(22321, 39), (21023, 38), (19225, 33)]


def test_it_says_so_in_one_sentence(office):
    office.trips(GULL, TERN)
    out = office.ok("import", office.file(HEADER, GULL, TERN, *FEBRUARY), "--processor", "Alpha").out
    assert "2 trips, 10 days at sea, 2,000 kg." in out
    assert "Already on file and unchanged: 2 trips of 2024-01; new: 2; changed: 0." in out
    assert "Warning" not in out


@pytest.mark.parametrize("flags", [[], ["--add"], ["--month", "2024-02"]])
def test_old_rows_are_not_warned_of_again(two_plants, flags):
    old = (GULL, "Gull,2024-01-05,2024-01-31,5400", TERN, "Auk,2024-01-03,2024-01-04,-")
    two_plants.trips(TERN, processor="Beta")
    assert set(codes(two_plants.trips(*old))) == {"implausible-length", "overlapping-trips", "shared-trip", "assumed"}
    assert codes(two_plants.trips(*old, *FEBRUARY, flags=flags)) == []
    assert two_plants.figures("2024-01") == (10400, 44)


def test_a_new_trip_is_still_checked_against_the_old(office):
    office.trips(GULL, TERN)
    report = office.trips(GULL, TERN, *FEBRUARY, "Tern,2024-01-18,2024-02-09,4600")
    assert sorted(codes(report)) == ["implausible-length", "overlapping-trips"]


def test_a_changed_trip_is_shown_once(office):
    office.trips(GULL, TERN)
    lighter = GULL.replace("1000", "900")
    report = office.trips(lighter, TERN, *FEBRUARY)
    assert codes(report) == ["changed-figure"]
    assert "1,000 kg" in report["changes"][0] and "900 kg" in report["changes"][0]
    assert codes(office.trips(lighter, TERN, *FEBRUARY, *MARCH)) == []
    assert office.figures("2024-01") == (2900, 15)
    office.ok("verify")


def test_a_vanished_trip_or_month_and_a_late_trip_are_told(office):
    office.trips(GULL, TERN)
    assert "without 1 trip on file: Tern" in messages(office.trips(GULL, *FEBRUARY))
    told = messages(office.trips(GULL, TERN, "Gull,2024-01-20,2024-01-22,600", *MARCH))
    assert "February 2024 without 2 trips" in told
    assert "January 2024 is already reported. This file adds 1 trip to it: Gull" in told
    assert [office.figures(month) for month in ("2024-01", "2024-02")] == [(3600, 18), (2000, 10)]


def test_a_month_that_is_not_repeated_is_still_asked_about(office):
    office.trips(GULL, TERN)
    other = office.file(HEADER, "Auk,2024-01-20,2024-01-22,600", *FEBRUARY)
    assert "--replace or --add" in office.refused("import", other, "--processor", "Alpha")


def test_monthly_totals(office):
    office.totals("2023-12,30000,150", "2024-01,20000,100")
    report = office.totals("2023-12,30000,150", "2024-01,20000,100", "2024-02,21000,100")
    assert (report["months"], report["problems"]) == (["2024-02"], [])
    report = office.totals("2023-12,30000,150", "2024-01,19000,100", "2024-02,21000,100", "2024-03,22000,100")
    assert report["changes"] == ["changed: total of January 2024, 20,000 kg in 100 days -> 19,000 kg in 100 days"]
    assert [office.figures(f"2024-0{n}") for n in (1, 2, 3)] == [(19000, 100), (21000, 100), (22000, 100)]


def test_the_same_year_saved_again_changes_nothing(office):
    office.trips(GULL, TERN, *FEBRUARY)
    assert office.trips(TERN, GULL, *FEBRUARY)["stored"] is False


def test_the_file_gives_back_a_month_that_was_withdrawn(office):
    office.trips(GULL, TERN)
    office.take(year := office.file(HEADER, GULL, TERN, *FEBRUARY))
    assert office.take(year)["stored"] is False
    office.ok("withdraw", 1, "--reason", "By mistake")
    assert office.take(year)["months"] == ["2024-01"]
    assert [office.figures(month) for month in ("2024-01", "2024-02")] == [(3000, 15), (2000, 10)]


def test_the_file_can_then_be_taken_as_a_correction(office):
    office.trips(GULL, TERN)
    office.take(year := office.file(HEADER, GULL, *FEBRUARY))
    office.take(year, "--replace", "--month", "2024-01", "--month", "2024-02")
    assert office.figures("2024-01") == (1000, 5)


def test_a_correction_of_a_month_that_was_sent_twice_shows_what_counted(office):
    office.trips(GULL, TERN)
    office.trips(GULL.replace("1000", "900"), TERN, *FEBRUARY)
    changes = office.trips(GULL.replace("1000", "800"), TERN, flags=["--replace"])["changes"]
    assert changes[0] == "changed: total of January 2024, 2,900 kg in 15 days -> 2,800 kg in 15 days"
    assert len(changes) == 2


def test_it_is_mended_but_not_over_a_later_change(office):
    office.trips(GULL, TERN)
    office.trips(GULL, TERN, *FEBRUARY)
    office.ok("mend", 2, "--cell", "D4=850", "--reason", "Typo")
    assert [office.figures(month) for month in ("2024-01", "2024-02")] == [(3000, 15), (2050, 10)]
    office.trips(GULL.replace("1000", "900"), TERN, flags=["--replace"])
    office.refused("mend", 3, "--cell", "D5=1250", "--reason", "Typo")
