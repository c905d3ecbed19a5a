"""Each case's dates were worked out by hand. Days are those of March 2025."""

import pytest

from tests.office import Office
from tests.vms.harbour import PORT, at, check, days_in, fixes, found_in, iso, ok, refused, take, trip

CASES = {
    "honest": ([(3, 9), (12, 18)], fixes((3, 9), (12, 18)), []),
    "a day out at each end": ([(4, 8), (11, 19)], fixes((3, 9), (12, 18)), []),
    "turned round in a day": ([(3, 9), (9, 15)], fixes((3, 9), (9, 15)), []),
    "a call in port that no position shows": ([(3, 9), (10, 15)], fixes((3, 15)), []),
    "two voyages declared as one trip": ([(3, 15)], fixes((3, 9), (10, 15)), []),
    "day trips": ([(3, 3), (4, 4), (6, 6)], fixes((3, 3), (4, 4), (6, 6)), []),
    "asleep in port": ([(3, 9), (20, 25)], fixes((3, 9), (20, 25), silent=[(10, 19), (26, 30)]), []),
    "undeclared": ([(3, 9)], fixes((3, 9), (14, 20)), [("undeclared-trip", 14, 20)]),
    "undeclared, from the day it came in": ([(3, 9)], fixes((3, 9), (9, 13)), [("undeclared-trip", 9, 13)]),
    "undeclared between two trips": (
        [(3, 9), (12, 18)], fixes((3, 9), (10, 11), (12, 18)), [("undeclared-trip", 10, 11)]
    ),
    "back two days later": ([(3, 9)], fixes((3, 11)), [("dates-differ", 3, 11)]),
    "sailed two days earlier": ([(5, 9)], fixes((3, 9)), [("dates-differ", 3, 9)]),
    "back two days earlier": ([(3, 11)], fixes((3, 9)), [("dates-differ", 3, 11)]),
    "sailed on the day it came in, and said three days later": (
        [(3, 8), (11, 15)], fixes((3, 8), (8, 15)), [("dates-differ", 8, 15)]
    ),
    "a short trip inside a gap": (
        [(5, 6)], [fix for fix in fixes() if not at(5, 17) < fix[0] < at(6, 7)], []
    ),
    "moved by three days": ([(6, 12)], fixes((3, 9)), [("dates-differ", 3, 12)]),
    "never sailed": ([(3, 9), (14, 20)], fixes((3, 9)), [("trip-not-seen", 14, 20)]),
    "never sailed, for two days": ([(3, 9), (14, 15)], fixes((3, 9)), [("trip-not-seen", 14, 15)]),
    "never sailed, between day trips": (
        [(6, 6), (7, 8), (9, 9)], fixes((6, 6), (9, 9)), [("trip-not-seen", 7, 8)]
    ),
    "three days in port inside a trip": ([(3, 15)], fixes((3, 7), (11, 15)), [("trip-not-seen", 8, 10)]),
    "silent at sea": ([(3, 12)], fixes((3, 12), silent=[(6, 8)]), [("no-signal", 6, 8)]),
    "silent from port to port on a declared trip": ([(5, 9)], fixes(silent=[(4, 10)]), [("no-signal", 5, 9)]),
    "silent from port to port, with no trip": ([(20, 22)], fixes((5, 9), (20, 22), silent=[(4, 10)]), []),
    "silent after its declared return": ([(3, 7)], fixes((3, 12), silent=[(8, 12)]), [("no-signal", 8, 12)]),
}  # fmt: skip


@pytest.mark.parametrize("case", CASES)
def test_one_vessel(office, case):
    declared, track, expected = CASES[case]
    office.trips(*(trip("Ibis", *days) for days in declared))
    take(office, Ibis=track)
    assert found_in(check(office)) == [(code, "Ibis", first, last) for code, first, last in expected]


def test_silence_is_neither_sea_nor_port(office):
    office.trips(trip("Ibis", 3, 12))
    take(office, Ibis=fixes((3, 12), silent=[(6, 8), (20, 25)]))
    assert days_in(check(office)) == {"Ibis": (10, 7, 3)}


@pytest.mark.parametrize("strays", [[(100, 9.0)], [(100, 9.0), (101, 9.01)], [(100, 6.95)], [(0, 9.0)], [(743, 9.0)]])
def test_stray_positions_make_no_day_at_sea(office, strays):
    track = fixes((20, 22))
    for hour, lat in strays:
        track[hour] = (track[hour][0], lat, PORT[1])
    take(office, Ibis=track)
    assert days_in(check(office)) == {"Ibis": (0, 3, 0)}


def test_a_beacon_that_never_reports_from_port_gives_no_finding(office):
    office.trips(trip("Ibis", 3, 9), trip("Ibis", 15, 21))
    take(office, Ibis=[fix for fix in fixes((3, 9), (15, 21)) if fix[1:] != PORT], Tern=fixes())
    assert found_in(check(office)) == []


def test_a_trip_is_not_undeclared_until_every_return_of_its_month_is_in(two_plants):
    two_plants.trips(trip("Ibis", 3, 9))
    take(two_plants, Ibis=fixes((3, 9), (14, 20), (28, 35), last=40))
    assert found_in(report := check(two_plants)) == []
    assert report["on_seen_days"] is None and "still to come" in report["warnings"][0]
    two_plants.ok("nil", "2025-03", "--processor", "Beta")
    assert found_in(check(two_plants)) == [("undeclared-trip", "Ibis", 14, 20)]
    for name in ("Alpha", "Beta"):
        two_plants.ok("nil", "2025-04", "--processor", name)
    assert found_in(check(two_plants))[1] == ("undeclared-trip", "Ibis", 28, 35)


def test_a_return_dated_into_the_month_is_found_before_the_next_month_is_in(office):
    office.trips(trip("Ibis", 22, 29))
    take(office, Ibis=fixes((22, 34), last=36))
    assert found_in(check(office)) == [("dates-differ", "Ibis", 22, 34)]


def test_monthly_totals_accuse_no_vessel(office):
    office.totals("2025-03,9000,30")
    take(office, Ibis=fixes((3, 9)))
    assert found_in(report := check(office)) == []
    assert any("Monthly totals" in warning for warning in report["warnings"])
    assert "not all of it could be checked" in ok(office, "check", "--month", "2025-03").out


def test_a_closed_season(office):
    office.ok("closed-season", iso(8), iso(20))
    take(office, Ibis=fixes((3, 9)), Tern=fixes((3, 7), (21, 25)))
    assert found_in(check(office)) == [("at-sea-in-closure", "Ibis", 8, 9)]


def test_a_closed_month_binds_the_voyages_that_sail_after_its_notice(office):
    office.totals("2025-01,100000,1000")  # 100 kg a day is under the cut-off
    office.issue("2025-03", "2025-03-05")
    office.today = None
    take(office, Ibis=fixes((3, 9)), Tern=fixes((7, 10)))
    assert found_in(check(office)) == [("at-sea-in-closure", "Tern", 7, 10)]


def test_a_silence_of_the_whole_fleet_is_the_systems_fault(office):
    names = ("Ibis", "Tern", "Gull", "Rail")
    office.trips(*(trip(name, 3, 20) for name in names))
    silences = {name: [(6, 8)] for name in names} | {"Ibis": [(6, 8), (14, 15)]}
    take(office, **{name: fixes((3, 20), silent=silences[name]) for name in names})
    assert found_in(report := check(office)) == [("no-signal", "Ibis", 14, 15)]
    assert any("6 to 8 Mar 2025" in warning for warning in report["warnings"])


def test_days_outside_the_files_and_vessels_without_a_beacon(office):
    office.trips(trip("Ibis", 3, 9), trip("Ibis", 20, 25), trip("Tern", 2, 4), trip("Tern", 8, 12))
    take(office, Ibis=fixes((3, 9), last=15))
    assert found_in(report := check(office)) == [("no-signal", "Tern", 2, 12)]
    assert days_in(report) == {"Ibis": (13, 7, 6), "Tern": (8, 0, 8)}
    assert "No positions are on file for 16 to 31 Mar 2025." in report["warnings"]
    assert "No positions are on file for May 2025" in refused(office, "check", "--month", "2025-05")


def test_an_unlisted_wharf_is_pointed_out_and_a_port_there_mends_it(office):
    office.trips(trip("Ibis", 3, 9))
    take(office, Ibis=fixes((3, 9), port=(6.25, -57.52), sea=(6.6, -57.3)))
    assert any("latitude 6.250 and longitude -57.520" in warning for warning in check(office)["warnings"])
    ok(office, "ports", office.file("port,lat,lon", "Invented Wharf,6.25,-57.52"))
    assert (check(office)["findings"], check(office)["warnings"]) == ([], [])


@pytest.mark.parametrize(("preset", "wharf", "sea"), [
    ("guyana-status-quo", (6.775, -58.18), (7.2, -58.1)), ("suriname-status-quo", (5.78, -55.14), (6.2, -55.1)),
])  # fmt: skip
def test_the_preset_ports_reach_upriver(tmp_path, preset, wharf, sea):
    take(office := Office(tmp_path, preset=preset), Ibis=fixes((3, 9), port=wharf, sea=sea))
    assert days_in(check(office)) == {"Ibis": (0, 7, 0)}


def test_an_explanation_holds_until_the_finding_changes(office):
    office.trips(trip("Ibis", 3, 9))
    take(office, Ibis=fixes((3, 12)))
    assert "no such finding" in refused(office, "explain", "--vessel", "Ibis", "--day", iso(20), "--reason", "x")
    ok(office, "explain", "--vessel", "ibis", "--day", iso(11), "--reason", "Towing another boat")
    assert [one["explanation"] for one in check(office)["findings"]] == ["Towing another boat"]
    take(office, Ibis=fixes((3, 14)))
    assert [one["explanation"] for one in check(office)["findings"]] == [None]


def test_a_day_off_each_end_of_every_trip_adds_up(office):
    office.trips(*(trip("Ibis", first + 1, first + 3) for first in (1, 8, 15, 22)))
    take(office, Ibis=fixes(*((first, first + 4) for first in (1, 8, 15, 22))))
    said = ok(office, "check", "--month", "2025-03").out
    assert found_in(check(office)) == [] and "nothing to look into" not in said
    assert "20 days were seen against 12 declared" in said and "longer than declared: Ibis" in said


def test_a_beacon_that_is_off_through_a_closure_is_not_cleared(office):
    office.ok("closed-season", iso(10), iso(20))
    office.trips(trip("Ibis", 3, 7), trip("Tern", 3, 7))
    take(office, Ibis=fixes((3, 7), silent=[(9, 21)]), Tern=fixes((3, 7)))
    said = ok(office, "check", "--month", "2025-03").out
    assert "not all of it could be checked" in said and "not shown to be in port: Ibis." in said


def test_an_unknown_beacon_on_another_vessels_trip_is_neither_accused_nor_counted_twice(office):
    office.trips(trip("Ibis", 3, 9), trip("Tern", 3, 9))
    take(office, Tern=fixes((3, 9)), **{"750000001": fixes((3, 9))})
    assert found_in(report := check(office)) == [("no-signal", "Ibis", 3, 9)]
    assert report["on_seen_days"]["effort_days"] == 14


def test_seen_days_count_in_the_month_that_their_catch_was_landed(office):
    office.trips(trip("Ibis", 3, 9), trip("Ibis", 33, 36))
    take(office, Ibis=fixes((3, 9), (28, 36), last=45))
    assert [check(office, month)["on_seen_days"]["effort_days"] for month in ("2025-03", "2025-04")] == [7, 9]
