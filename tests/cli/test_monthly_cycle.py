import csv
import re
from datetime import date, timedelta

import pytest

from tests.office import ROOT, WORKED_EXAMPLE, Office, codes, text_in

PERU = ROOT.parent / "shared" / "data" / "peru-trips"
PERU_MAP = (
    "vessel=NOMBRE_EMBARCACION",
    "trip=CODIGO_VIAJE",
    "departure=DIA_SALIDA",
    "return=DIA_ARRIBO",
    "catch=CAPTURA_ENVASADA",
)


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("with_nil_command", [True, False])
def test_the_worked_example_column_for_column(office, with_nil_command):
    expected = rows_of(WORKED_EXAMPLE)
    if with_nil_command:
        office.totals(
            *(f"{r['month']},{r['catch_kg']},{r['effort_days']}" for r in expected if r["effort_days"] != "0")
        )
        assert office.months()["2024-09"]["index"] is None
        for month in ("2024-07", "2024-08"):
            office.ok("nil", month, "--processor", "Alpha")
    else:
        office.take(WORKED_EXAMPLE)
    status = office.status()
    found = [
        {
            "month": month["month"],
            "catch_kg": f"{month['catch_kg']:.0f}",
            "effort_days": str(month["effort_days"]),
            "index": f"{month['index']:.4f}",
            "limit_month": limit["month"],
            "status": limit["status"],
            "monthly_limit_days": "" if limit["monthly_limit_days"] is None else f"{limit['monthly_limit_days']:.3f}",
            "quarter_limit_days": f"{limit['quarter_limit_days']:.3f}",
        }
        for month, limit in zip(status["months"], status["limits"], strict=True)
    ]
    assert found == expected
    assert [limit["based_on"] for limit in status["limits"]] == [row["month"] for row in expected]
    assert "Recovery alone lifted the index of August 2024" in " ".join(status["warnings"])


@pytest.mark.skipif(not PERU.is_dir(), reason="the real data in ../shared/data is not here")
def test_a_real_logbook(office):
    arguments = (
        PERU / "bitacora.csv",
        "--processor",
        "Alpha",
        "--unit",
        "t",
        *(x for m in PERU_MAP for x in ("--map", m)),
    )
    bad = ["229", "264", "365", "366", "367", "588"]
    assert re.findall(r"bitacora.csv, row (\d+), column M: The return", office.refused("import", *arguments)) == bad
    assert (
        re.findall(r"Left out: bitacora.csv, row (\d+)", office.ok("import", *arguments, "--skip-invalid").out) == bad
    )
    found = [
        {key: str(month[key]) for key in ("month", "trips", "effort_days", "catch_kg")}
        for month in office.status()["months"]
    ]
    assert found == rows_of(PERU / "expected_months.csv")
    assert "914,230 kg ÷ 97 days" in text_in(office.notice("2015-02"))
    assert "at most 5,616 days at sea" in text_in(office.issue("2014-10", "2014-09-05"))
    office.today = "2015-01-05"
    used = {row["month"]: int(row["effort_days"]) for row in rows_of(PERU / "expected_months.csv")}
    account = office.account("2014-12")
    assert (account["verdict"], account["used_days"]) == ("within", 97)
    assert account["allowed_days"] == 5616 - used["2014-10"] - used["2014-11"]


def test_a_missing_return_stops_the_index_and_does_not_raise_it(two_plants):
    two_plants.totals("2024-01,20000,100", "2024-03,20000,100")
    two_plants.totals("2024-01,20000,100", "2024-03,20000,100", processor="Beta")
    two_plants.ok("nil", "2024-02", "--processor", "Alpha")
    months = two_plants.months()
    assert [(m["complete"], m["missing"], m["index"]) for m in months.values()] == [
        (True, [], 200),
        (False, ["Beta"], None),
        (True, [], None),
    ]
    assert list(two_plants.limits()) == ["2024-03"]
    assert "no return from Beta" in two_plants.ok("status").out
    assert "no return from Beta" in two_plants.refused(
        "notice", "--month", "2024-04", "--out", two_plants.folder / "n.pdf"
    )
    two_plants.ok("nil", "2024-02", "--processor", "Beta")
    assert two_plants.months()["2024-02"]["index"] == pytest.approx(230)


def test_going_on_without_a_return_holds_the_index_and_is_provisional_until_it_comes(two_plants):
    two_plants.totals("2024-01,20000,100", "2024-02,0,0", "2024-03,24000,100")
    two_plants.totals("2024-01,20000,100", "2024-03,24000,100", processor="Beta")
    two_plants.ok("waive", "2024-02", "--processor", "Beta", "--reason", "plant flooded")
    assert [(m["index"], m["provisional"]) for m in two_plants.months().values()] == [
        (200, False),
        (200, True),
        (230, True),
    ]
    assert "Beta for February 2024 (plant flooded)" in text_in(two_plants.notice("2024-05"))
    two_plants.totals("2024-02,10000,100", processor="Beta")
    assert [(m["index"], m["provisional"]) for m in two_plants.months().values()][1] == (125, False)


def test_the_catch_rate_is_a_ratio_of_sums_in_the_month_of_return(two_plants):
    two_plants.trips("Gull,2023-12-30,2024-01-02,1000", "Tern,2024-01-05,2024-01-05,0")
    two_plants.trips("Skua,2024-01-01 23:00,2024-01-15 01:00,3000", processor="Beta")
    (month,) = two_plants.status()["months"]
    assert (month["month"], month["effort_days"], month["cpue"]) == ("2024-01", 4 + 1 + 15, 200)


def test_landings_with_no_effort_stay_out_of_the_catch_rate(two_plants):
    two_plants.trips("Gull,2024-01-01,2024-01-10,2000", "Canoes,no effort,2024-01-20,700")
    two_plants.totals("2024-01,300,", processor="Beta")
    assert (*two_plants.figures("2024-01"), two_plants.months()["2024-01"]["cpue"]) == (3000, 10, 200)


def test_a_month_of_catch_without_effort_holds_the_index(office):
    office.totals("2024-01,20000,100", "2024-02,500,0")
    assert office.months()["2024-02"]["index"] == 200


def test_a_month_wholly_in_a_closed_season_recovers_without_returns(office):
    office.totals("2024-08,20000,100")
    office.ok("closed-season", "2024-08-25", "2024-10-10")
    assert {key: month["index"] for key, month in office.months().items()} == {
        "2024-08": 200,
        "2024-09": pytest.approx(230),
    }
    assert "no fishing from 25 August 2024 to 10 October 2024" in text_in(office.notice("2024-10"))
    assert "closed-season" in codes(office.trips("Gull,2024-09-01,2024-09-10,1000"))
    assert office.months()["2024-09"]["index"] == 125


def test_a_month_that_has_not_ended_sets_nothing(office):
    today = date.today()
    assert "part-month" in codes(office.trips(f"Gull,{today},{today},200"))
    assert [(month["complete"], month["index"]) for month in office.status()["months"]] == [(False, None)]
    assert "has not begun" in office.refused("nil", f"{today + timedelta(40):%Y-%m}", "--processor", "Alpha")


def test_the_opening_index_seeds_the_average(tmp_path):
    office = Office(tmp_path, flags=("--opening-index", 400))
    office.totals("2024-01,20000,100")
    assert office.months()["2024-01"]["index"] == 250


def test_each_month_uses_the_parameters_in_force_for_it(office):
    office.totals("2024-01,20000,100", "2024-02,10000,100", "2024-03,30000,100")
    office.ok(
        "parameters",
        "--from",
        "2024-03",
        "--authority",
        "Minute 7",
        "--f-max",
        1000,
        "--trigger",
        250,
        "--limit",
        50,
        "--ma",
        0.5,
    )
    # February's index still uses 0.75 and March's 0.5; January's index meets March's reference points.
    assert [month["index"] for month in office.months().values()] == [200, 125, 212.5]
    march = office.limits()["2024-03"]
    assert (march["monthly_limit_days"], march["quarter_limit_days"]) == pytest.approx((750, 2 * 1872.034 + 750))
    assert "Minute 7. In force from March 2024" in text_in(office.notice("2024-03"))


@pytest.mark.parametrize(
    ("preset", "f_max", "limit", "trigger"),
    [
        ("guyana-status-quo", 1872.034, 142.211, 227.538),
        ("guyana-msy", 2245.940, 142.211, 227.538),
        ("suriname-status-quo", 343.238, 428.857, 686.171),
        ("suriname-msy", 287.229, 428.857, 686.171),
    ],
)
@pytest.mark.parametrize("constant", [1, 2])
def test_presets_follow_table_4(tmp_path, preset, f_max, limit, trigger, constant):
    office = Office(tmp_path, preset=preset, flags=("--effort-constant", constant))
    office.totals(f"2024-01,{(limit + trigger) / 2 * 100 / constant},100")
    assert office.limits()["2024-03"]["monthly_limit_days"] == pytest.approx(constant * f_max / 2)


def test_days_left_lose_what_a_restricted_month_did_not_use(office):
    office.take(WORKED_EXAMPLE)
    limits = office.limits()
    # June: 4428.329 less April's 1700 days, but May and June are capped at 1679.229 + 877.065.
    assert limits["2024-06"]["days_left"] == pytest.approx(2556.294, abs=1e-3)
    assert limits["2024-03"]["days_left"] == pytest.approx(5616.102 - 1800)
    assert limits["2024-10"]["days_left"] == pytest.approx(256.921, abs=1e-3)
    office.totals("2024-10,30000,100", flags=["--replace"])
    assert office.limits()["2024-12"]["days_left"] == pytest.approx(2 * 1872.034)


def test_a_catch_rate_on_few_days_is_flagged(office):
    office.totals("2024-01,2400,8")
    assert office.status()["warnings"] == ["The catch rate of January 2024 rests on only 8 days."]
