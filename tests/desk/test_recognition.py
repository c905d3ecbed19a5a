"""Whose a file is, and which of its warnings were accepted with the last one."""

from dataclasses import replace

import pytest

from hcr_desk.desk.intake.recognition import pasts_in
from hcr_desk.desk.intake.review import review_return
from hcr_desk.desk.intake.submission import Request, likely_processor
from hcr_desk.desk.settings.setup import settings_of
from hcr_desk.desk.uploads import load
from hcr_desk.fishery.register import Vessel
from hcr_desk.translation import spoken_in
from tests.office import HEADER

OTHER = "Boat,Departure,Return,Weight (kg)"
BIRDS, FISH = ("Gull", "Tern", "Auk"), ("Cod", "Ling", "Hake")


def file_of(office, header, vessels, month, more=""):
    days = f"2024-{month:02}-{2 + 10 * (header == OTHER):02},2024-{month:02}-{6 + 10 * (header == OTHER):02}"
    return office.file(header, *(f"{name},{days},{1000 + 37 * at}{more}" for at, name in enumerate(vessels)))


def likely(office, path, name="March.csv"):
    found = likely_processor(replace(load(path), name=name), settings_of(office.store), pasts_in(office.store))
    return found and found.name


@pytest.mark.parametrize(
    ("betas", "header", "vessels", "name", "expected"),
    [
        ((HEADER, FISH), HEADER, BIRDS, "March.csv", "Alpha"),
        ((HEADER, FISH), HEADER, (*FISH, "Newcomer"), "March.csv", "Beta"),
        ((OTHER, BIRDS), OTHER, BIRDS, "March.csv", "Beta"),
        ((HEADER, BIRDS[:2]), HEADER, BIRDS, "March.csv", None),
        ((HEADER, FISH), HEADER, BIRDS + FISH, "March.csv", None),
        ((HEADER, FISH), HEADER, BIRDS, "Beta March.csv", None),
        ((HEADER, FISH), HEADER, BIRDS, "Alpha and Beta.csv", None),
        ((HEADER, FISH), HEADER, BIRDS[:1], "March.csv", None),
        ((OTHER, FISH), OTHER, BIRDS, "March.csv", None),
        ((OTHER, FISH), HEADER, ("Gull", "Tern", "Oak", "Elm", "Ash"), "March.csv", None),
        ((OTHER, FISH), HEADER, ("Oak", "Elm"), "March.csv", None),
    ],
)
def test_a_file_is_known_by_layout_and_vessels(two_plants, betas, header, vessels, name, expected):
    two_plants.take(file_of(two_plants, HEADER, BIRDS, 1))
    two_plants.take(file_of(two_plants, *betas, 2), processor="Beta")
    assert likely(two_plants, file_of(two_plants, header, vessels, 3), name) == expected


def test_a_first_file_is_known_by_the_register_but_a_command_only_names_it(two_plants):
    two_plants.change(vessels=tuple(Vessel(name=name, company="Beta") for name in FISH))
    path = file_of(two_plants, HEADER, FISH, 1)
    assert likely(two_plants, path) == "Beta"
    result = two_plants.run("import", path)
    assert result.code == 2
    assert "Beta" in result.err


def test_monthly_totals_are_known_only_by_a_layout_that_nobody_else_may_use(two_plants):
    two_plants.totals("2024-01,20000,100")
    path = two_plants.file("month,catch_kg,effort_days", "2024-02,21000,100")
    assert likely(two_plants, path) is None
    two_plants.take(file_of(two_plants, HEADER, FISH, 1), processor="Beta")
    assert likely(two_plants, path) == "Alpha"


def test_a_command_needs_no_processor_for_a_file_that_it_knows(two_plants):
    two_plants.take(file_of(two_plants, HEADER, BIRDS, 1))
    result = two_plants.ok("import", file_of(two_plants, HEADER, BIRDS, 2), "--json")
    assert "Alpha is chosen by its layout and 3 of the 3 vessels." in result.err
    assert result.json["stored"]
    assert two_plants.months()["2024-02"]["missing"] == ["Beta"]


def ticks(office, path, processor="Alpha"):
    review = review_return(office.store, load(path), Request(processor=processor))
    assert not review.blocking
    return [str(problem.code) for problem in review.to_tick], [str(problem.code) for problem in review.habitual]


def filled_down(office, month, *more):
    trips = ("Gull,2024-MM-02,2024-MM-06,1000", ",2024-MM-10,2024-MM-14,1100", *more)
    return office.file(HEADER, *(trip.replace("MM", f"{month:02}") for trip in trips))


def test_a_habit_needs_one_tick_and_a_trip_one_each_time(two_plants):
    overlap = ",2024-MM-12,2024-MM-16,900"
    first = filled_down(two_plants, 1, overlap)
    assert ticks(two_plants, first)[1] == []
    two_plants.take(first)
    second = filled_down(two_plants, 2, overlap, ",2024-MM-20,2024-MM-24,950")
    assert ticks(two_plants, second) == (["overlapping-trips"], ["vessel-filled-down"])
    assert ticks(two_plants, second, "Beta")[1] == []
    two_plants.ok("withdraw", 1, "--reason", "By mistake")
    assert ticks(two_plants, second)[1] == []


def test_a_habit_that_says_something_else_or_in_another_language_is_ticked_again(office):
    total = "Vessel,Departure date,Return date,Total (kg)"
    header = f"{total},Fish (kg)"
    office.take(file_of(office, header, BIRDS, 1, ",50"))
    same = file_of(office, header, BIRDS, 2, ",60")
    assert ticks(office, same) == ([], ["assumed"])
    assert ticks(office, file_of(office, f"{total},Prawns (kg)", BIRDS, 2, ",60")) == (["assumed"], [])
    with spoken_in("nl"):
        assert ticks(office, same) == (["assumed"], [])
