from dataclasses import replace
from datetime import date, timedelta

import pytest

from hcr_desk.desk.agenda.next_step import Task, next_step
from hcr_desk.desk.intake import accepting
from hcr_desk.desk.intake.review import review_return
from hcr_desk.desk.intake.submission import Request
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.records import audit_trail, original
from hcr_desk.desk.settings import setup
from hcr_desk.desk.uploads import load
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Processor, Vessel
from tests.office import HEADER, codes

GULL, TERN = "Gull,2024-01-01,2024-01-05,1000", "Tern,2024-01-11,2024-01-15,1200"


def messages(report, code):
    return " ".join(problem["message"] for problem in report["problems"] if problem["code"] == code)


@pytest.mark.parametrize("flags", [[], ["--add"], ["--replace"]])
def test_the_same_file_again_changes_nothing(office, flags):
    path = office.file(HEADER, GULL)
    office.take(path)
    before = office.path.read_bytes()
    assert office.take(path, *flags)["stored"] is False
    assert office.path.read_bytes() == before


def test_a_second_file_is_a_correction_or_an_instalment(office):
    office.trips(GULL)
    second = office.file(HEADER, TERN)
    assert "--replace or --add" in office.refused("import", second, "--processor", "Alpha")
    office.take(second, "--add")
    assert office.figures("2024-01") == (2200, 10)
    office.trips("Skua,2024-01-01,2024-01-03,600", flags=["--replace"])
    assert office.figures("2024-01") == (600, 3)


def test_the_same_file_in_another_unit_is_a_correction(office):
    path = office.file("Vessel,Departure,Return,Catch", GULL)
    office.take(path, "--unit", "kg")
    assert "read another way" in office.refused("import", path, "--processor", "Alpha", "--unit", "lb", "--add")
    office.take(path, "--unit", "lb", "--replace")
    assert office.figures("2024-01") == (pytest.approx(453.59237), 5)


def test_a_correction_shows_each_change_and_its_effect_before_it_is_taken(office):
    office.trips(GULL, TERN, "Skua,2024-01-20,2024-01-24,1400", "Auk,2024-01-20,2024-01-24,1200")
    before = office.path.read_bytes()
    rows = (
        "Gull,2024-01-01,2024-01-05,100",
        "Tern,2024-01-10,2024-01-15,1200",
        "Auk,2024-01-20,2024-01-24,1200",
        "Ibis,2024-01-01,2024-01-04,1500",
    )
    report = office.trips(*rows, flags=["--replace", "--dry-run"])
    assert office.path.read_bytes() == before
    assert report["changes"] == [
        "changed: total of January 2024, 4,800 kg in 20 days -> 4,000 kg in 20 days",
        "changed: Gull, 1 Jan 2024 to 5 Jan 2024, 1,000 kg -> 1 Jan 2024 to 5 Jan 2024, 100 kg",
        "changed: Tern, 11 Jan 2024 to 15 Jan 2024, 1,200 kg -> 10 Jan 2024 to 15 Jan 2024, 1,200 kg",
        "removed: Skua, 20 Jan 2024 to 24 Jan 2024, 1,400 kg",
        "added: Ibis, 1 Jan 2024 to 4 Jan 2024, 1,500 kg",
    ]
    # 1872.034 * (200 - 142.211) / 85.327 = 1267.86
    assert report["effects"] == [
        "March 2024: index 200.0, reduced, 1,267 days, quarter 5,011 (was index 240.0, normal, quarter 5,616)"
    ]


def test_withdrawing_a_correction_brings_back_what_it_replaced(office):
    for number, catch in enumerate((1000, 2000, 3000)):
        office.totals(f"2024-01,{catch},10", flags=["--replace"] if number else [])
    office.ok("withdraw", 2, "--reason", "wrong file")
    assert office.figures("2024-01") == (3000, 10)
    office.ok("withdraw", 3, "--reason", "wrong file", "--dry-run")
    assert office.figures("2024-01") == (3000, 10)
    office.ok("withdraw", 3, "--reason", "wrong file")
    assert office.figures("2024-01") == (1000, 10)
    assert "already withdrawn" in office.refused("withdraw", 3, "--reason", "again")
    assert [event.action for event in audit_trail(office.store)] == [
        "create",
        "import",
        "correction",
        "correction",
        "withdrawal",
        "withdrawal",
    ]
    assert b"3000" in original(office.store, 3)[1]


def test_a_landing_outside_the_declared_month_is_kept_but_does_not_report_its_month(office):
    stray = "Tern,2024-01-29,2024-02-02,900"
    assert "outside-months" in codes(office.trips(GULL, stray, flags=["--month", "2024-01"]))
    assert (office.figures("2024-02"), office.months()["2024-02"]["missing"]) == ((900, 5), ["Alpha"])
    assert "duplicate-trip" in codes(office.trips(stray, "Gull,2024-02-10,2024-02-14,1100"))
    assert office.figures("2024-02") == (2000, 10)


def test_a_correction_takes_the_old_file_s_strays_with_it(office):
    office.trips(GULL, "Tern,2024-01-29,2024-02-02,900", flags=["--month", "2024-01"])
    office.trips(GULL, flags=["--replace"])
    assert list(office.months()) == ["2024-01"]


def test_a_stray_landing_that_would_report_a_month_is_flagged(office):
    rows = [f"Boat {n},2024-01-01,2024-01-05,1000" for n in range(12)]
    assert "February 2024 would count as reported on only 1 landing" in messages(
        office.trips(*rows, "Tern,2024-01-29,2024-02-02,900"), "part-month"
    )


def test_a_declared_month_with_no_landings_is_never_taken_for_nil(office):
    assert "holds only 2024-01" in office.refused(
        "import", office.file(HEADER, GULL), "--processor", "Alpha", "--month", "2024-02"
    )
    office.trips(GULL, flags=["--month", "2024-01", "--month", "2024-02"])
    assert office.months()["2024-02"]["index"] == 200


def test_a_year_to_date_sheet_does_not_count_earlier_months_twice(office):
    office.totals("2024-01,20000,100")
    assert codes(office.totals("2024-01,20000,100", "2024-02,21000,100", flags=["--month", "2024-02"])) == []
    assert office.figures("2024-01") == (20000, 100)


def test_nil_and_landings_contradict_each_other(office):
    office.trips(GULL)
    assert "has reported landings" in office.refused("nil", "2024-01", "--processor", "Alpha")
    office.ok("nil", "2024-02", "--processor", "Alpha")
    assert "already on file" in office.ok("nil", "2024-02", "--processor", "alpha").out
    assert "already a return" in office.refused(
        "import", office.file(HEADER, "Gull,2024-02-01,2024-02-05,9"), "--processor", "Alpha"
    )


def test_the_ministry_s_sheet_loads_history_for_every_processor(two_plants):
    sheet = two_plants.file("year,month,catch_pw_kg,effort_das", "2023,11,500000,2000", "2023,12,290000,1000")
    two_plants.ok("import", sheet, "--whole-fleet")
    assert [month["index"] for month in two_plants.months().values()] == [250, 280]
    again = two_plants.file(HEADER, "Gull,2023-12-01,2023-12-05,1000")
    assert "from Whole fleet" in two_plants.refused("import", again, "--processor", "Beta")


def test_a_mapping_and_its_unit_are_remembered_for_that_processor_only(two_plants):
    header = "Barco,Salida,Llegada,Captura"
    pairs = ("vessel=Barco", "departure=Salida", "return=llegada", "catch=Captura")
    two_plants.take(two_plants.file(header, GULL), "--unit", "lb", *(x for pair in pairs for x in ("--map", pair)))
    later = two_plants.file(header, "Gull,2024-02-01,2024-02-05,1000")
    assert "as in this processor's earlier file" in two_plants.ok("import", later, "--processor", "Alpha").out
    assert two_plants.figures("2024-02") == (pytest.approx(453.59237), 5)
    assert "unit-needed" in two_plants.refused("import", later, "--processor", "Beta")
    hinted = two_plants.file("All weights in kg", header, "Gull,2024-03-01,2024-03-05,1000")
    assert "unit-needed" in two_plants.refused("import", hinted, "--processor", "Alpha")


def test_one_trip_sold_to_two_plants_is_effort_once(two_plants):
    two_plants.trips(GULL)
    assert codes(two_plants.trips("GULL ,2024-01-01,2024-01-05,500", processor="Beta")) == ["shared-trip"]
    assert two_plants.figures("2024-01") == (1500, 5)
    two_plants.ok("withdraw", 1, "--reason", "test")
    assert two_plants.figures("2024-01") == (500, 5)


def test_another_spelling_makes_two_landings_one_trip(two_plants):
    two_plants.trips("Sea Gull,2024-01-01,2024-01-05,1000")
    two_plants.trips("Zeemeeuw,2024-01-01,2024-01-05,500", processor="Beta")
    assert two_plants.figures("2024-01") == (1500, 10)
    two_plants.change(vessels=(Vessel(name="Gull", spellings=("Sea Gull", "Zeemeeuw")),))
    assert two_plants.figures("2024-01") == (1500, 5)


def test_an_instalment_that_repeats_a_trip_counts_it_once(office):
    office.trips(GULL)
    assert "import 1, row 2. It counts once" in messages(office.trips(GULL, TERN, flags=["--add"]), "duplicate-trip")
    assert office.figures("2024-01") == (2200, 10)


def test_overlaps_are_flagged_but_leaving_on_the_day_of_return_is_fine(office):
    assert codes(office.trips(GULL, "Gull,2024-01-05,2024-01-31,5400")) == ["implausible-length"]
    report = office.trips("Gull,2024-01-30,2024-02-03,1000")
    assert "overlaps its trip of 5 Jan 2024 to 31 Jan 2024 in import 1, row 3" in messages(report, "overlapping-trips")
    assert office.figures("2024-02") == (1000, 5)


def test_a_future_date_is_an_error(office):
    today = date.today()
    assert "future-date" in office.refused(
        "import", office.file(HEADER, f"Gull,{today},{today + timedelta(2)},9"), "--processor", "Alpha"
    )


def test_an_unknown_vessel_is_counted_and_its_nearest_name_given(office):
    office.change(vessels=(Vessel(name="Golden Gull"), Vessel(name="Tern", active_to=date(2023, 6, 1))))
    report = office.trips("Goldn Gull,2024-01-01,2024-01-05,1000", TERN)
    assert codes(report) == ["unknown-vessel", "not-active"]
    assert "nearest known name is 'Golden Gull'" in messages(report, "unknown-vessel")
    assert [problem.code for problem in original(office.store, 1)[2]] == codes(report)


def test_a_usual_vessel_gone_missing(office):
    office.trips(*(f"{vessel},2024-0{m}-01,2024-0{m}-05,1000" for m in (1, 2, 3) for vessel in ("Gull", "Tern")))
    assert messages(office.trips("Gull,2024-04-01,2024-04-05,1000"), "vessel-missing").startswith("Tern landed in each")


@pytest.mark.parametrize(
    ("catch", "hint"),
    [
        (55100, "lb given as kg"),
        (11300, "kg given as lb"),
        (25, "tonnes given as kg"),
        (99000, "far from"),
        (30000, ""),
    ],
)
def test_a_catch_rate_far_from_the_processor_s_history(office, catch, hint):
    office.totals("2024-01,24000,100", "2024-02,25000,100", "2024-03,26000,100")
    found = messages(office.totals(f"2024-04,{catch},100"), "odd-catch-rate")
    assert hint in found
    assert bool(found) == bool(hint)


def test_a_review_goes_stale_when_the_file_changes(office):
    review = review_return(office.store, load(office.file(HEADER, GULL)), Request(processor="Alpha"))
    office.trips(TERN)
    with pytest.raises(Refusal, match="changed while"):
        accepting.accept(office.store, review)


def test_a_processor_is_awaited_only_while_active(two_plants):
    two_plants.totals("2024-01,20000,100", "2024-02,20000,100")
    alpha, beta = setup.settings_of(two_plants.store).processors
    two_plants.change(processors=(alpha, Processor(id=beta.id, name="Beta", active_from=date(2024, 2, 20))))
    assert [month["missing"] for month in two_plants.months().values()] == [[], ["Beta"]]
    with pytest.raises(Refusal, match="has returns on file"):
        two_plants.change(processors=(beta,))


def test_one_person_s_settings_do_not_overwrite_another_s(office):
    stale = setup.settings_of(office.store)
    office.change(vessels=(Vessel(name="Gull"),))
    with pytest.raises(Refusal, match="changed elsewhere"):
        setup.change_settings(office.store, stale, replace(stale, vessels=(Vessel(name="Tern"),)))


def test_a_stray_date_in_a_correction_cannot_wipe_out_the_month_before(office):
    office.trips(GULL, TERN, "Skua,2024-01-20,2024-01-24,1400")
    office.trips("Gull,2024-02-01,2024-02-05,1000", "Tern,2024-02-01,2024-02-05,1000")
    correction = office.file(HEADER, "Gull,2024-02-01,2024-02-05,1000", "Tern,2024-01-27,2024-01-31,1000")
    assert "replace the whole return for 2024-01" in office.refused(
        "import", correction, "--processor", "Alpha", "--replace"
    )
    office.take(correction, "--replace", "--month", "2024-02")
    assert [month["effort_days"] for month in office.months().values()] == [20, 5]


def test_adding_to_a_monthly_total_is_never_silent(two_plants):
    two_plants.trips(GULL)
    assert codes(two_plants.totals("2024-01,1200,6", flags=["--add"])) == ["added-to-total"]
    fleet = two_plants.file("month,catch_kg,effort_days", "2024-01,9000,45")
    assert "both for the whole fleet and for a part" in two_plants.refused("import", fleet, "--whole-fleet", "--add")


def test_a_month_whose_rows_are_all_left_out_is_not_reported(office):
    path = office.file(HEADER, GULL, "Tern,2024-02-01,2024-02-05,lots")
    flags = ("--month", "2024-01", "--month", "2024-02", "--skip-invalid")
    assert "no valid row" in office.refused("import", path, "--processor", "Alpha", *flags)


@pytest.mark.parametrize("slip", [1.2, 12000])
def test_one_trip_far_from_the_rest_of_its_file(office, slip):
    report = office.trips(*(f"Boat {n},2024-01-01,2024-01-05,{1200 if n else slip}" for n in range(30)))
    assert [(problem["code"], problem["row"]) for problem in report["problems"]] == [("odd-weight", 2)]


def test_a_remembered_weight_form_gives_way_to_the_file(office):
    office.trips(GULL, flags=["--weight", "live"])
    later = office.file("All weights are peeled tails", HEADER, "Gull,2024-02-01,2024-02-05,1000")
    assert "weight-form-needed" in office.refused("import", later, "--processor", "Alpha")


def test_a_nil_return_for_an_unfinished_month_is_flagged(office):
    assert "has not ended" in office.ok("nil", f"{date.today():%Y-%m}", "--processor", "Alpha").out


def test_the_next_step_is_the_earliest_notice_that_can_still_bind(office):
    office.totals("2024-01,200000,1000", "2024-02,200000,1000")
    step = next_step(overview_of(office.on("2024-03-01")))
    assert (step.task, str(step.month)) == (Task.ISSUE, "2024-03")
