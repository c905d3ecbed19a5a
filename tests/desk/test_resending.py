"""Files that are sent again, trips that two plants share, workbooks of several plants, and mends."""

import pytest

from hcr_desk.desk.records import audit_trail, original
from tests.office import HEADER, cells_in, codes

GULL, TERN, WREN = (
    "Gull,2024-01-02,2024-01-06,1000",
    "Tern,2024-01-10,2024-01-19,2000",
    "Wren,2024-02-03,2024-02-06,800",
)
FLAGS = [["--add"], ["--month", "2024-02"], ["--replace"], ["--replace", "--month", "2024-02"]]


@pytest.mark.parametrize("flags", FLAGS)
@pytest.mark.parametrize(
    ("changed", "january"),
    [
        ("Gull,2024-01-02,2024-01-06,900", (2900, 15)),
        ("Gull,2024-01-02,2024-01-08,1000", (3000, 17)),
        ("Gul,2024-01-02,2024-01-06,1000", (3000, 15)),
    ],
)
def test_a_year_to_date_file_changes_the_one_trip_under_any_flag(office, flags, changed, january):
    office.trips(GULL, TERN)
    report = office.trips(changed, TERN, WREN, flags=flags)
    assert sum(change.startswith("changed: Gul") for change in report["changes"]) == 1
    assert (office.figures("2024-01"), office.figures("2024-02")) == (january, (800, 4))
    office.ok("withdraw", 2, "--reason", "Sent by mistake")
    assert office.figures("2024-01") == (3000, 15)
    office.ok("verify")


@pytest.mark.parametrize("withdrawn", [None, 1, 2])
@pytest.mark.parametrize("last", [900, 1000, 700])
def test_the_newest_weight_stands_whichever_earlier_file_is_withdrawn(office, withdrawn, last):
    office.trips(GULL, TERN)
    office.trips(GULL.replace("1000", "900"), TERN, flags=["--add"])
    office.trips(GULL.replace("1000", str(last)), TERN, WREN, flags=["--add"])
    if withdrawn:
        office.ok("withdraw", withdrawn, "--reason", "Sent by mistake")
    assert office.figures("2024-01") == (2000 + last, 15)


@pytest.mark.parametrize(("answer", "kg"), [("change", 2300), ("further", 3300)])
def test_a_second_weight_on_its_own_is_asked_about(office, answer, kg):
    office.trips(GULL, TERN)
    again = office.file(HEADER, "Gull,2024-01-02,2024-01-06,300")
    assert "Which is meant?" in office.refused("import", again, "--processor", "Alpha", "--add")
    office.take(again, "--add", "--answer", f"second weight={answer}")
    assert office.figures("2024-01") == (kg, 15)


def test_a_trip_that_a_resent_file_leaves_out_is_named(office):
    office.trips(GULL, TERN, "Skua,2024-01-20,2024-01-22,600")
    (warning,) = [p for p in office.trips(GULL, TERN, WREN, flags=["--add"])["problems"] if "Skua" in p["message"]]
    assert "still count" in warning["message"]


@pytest.mark.parametrize("flags", FLAGS)
def test_monthly_totals_sent_again_count_once(office, flags):
    office.totals("2023-12,30000,150", "2024-01,20000,100")
    report = office.totals("2023-12,30000,150", "2024-01,19000,100", "2024-02,21000,100", flags=flags)
    assert report["changes"] == ["changed: total of January 2024, 20,000 kg in 100 days -> 19,000 kg in 100 days"]
    assert [office.figures(month) for month in ("2023-12", "2024-01", "2024-02")] == [
        (30000, 150),
        (19000, 100),
        (21000, 100),
    ]


@pytest.mark.parametrize(("answer", "days"), [("one", 5), ("two", 10)])
def test_one_trip_at_two_plants_a_day_apart_is_offered_as_one(two_plants, answer, days):
    two_plants.trips(GULL)
    other = two_plants.file(HEADER, "Gull,2024-01-03,2024-01-07,500")
    assert "Is it one trip?" in two_plants.refused("import", other, "--processor", "Beta")
    two_plants.take(other, "--answer", f"Gull 2024-01-07={answer}", processor="Beta")
    assert two_plants.figures("2024-01") == (1500, days)


def test_day_trips_on_two_days_running_are_two_trips(two_plants):
    two_plants.trips("Gull,2024-01-02,2024-01-02,200")
    assert codes(two_plants.trips("Gull,2024-01-03,2024-01-03,200", processor="Beta")) == []


@pytest.mark.parametrize("flag", ["--whole-fleet", "--each-processor"])
def test_each_processor_in_a_workbook_is_credited_with_its_own(two_plants, flag):
    both = two_plants.file(f"Plant,{HEADER}", f"Alpha,{GULL}", f"Beta Ltd,{TERN}")
    two_plants.ok("import", both, flag, "--mend", "E3=2100", "--reason", "Beta phoned")
    standing = two_plants.store
    with standing.reading() as ledger:
        assert [(entry.processor_id, entry.catch_kg) for entry in ledger.entries()] == [(1, 1000), (2, 2100)]
    two_plants.ok(
        "statement", "--processor", "Alpha", "--month", "2024-01", "--out", out := two_plants.folder / "s.xlsx"
    )
    assert not {"Tern", "Beta phoned"} & {cell.value for cell in cells_in(out)}
    two_plants.trips(TERN, flags=["--replace"], processor="Beta")
    assert two_plants.figures("2024-01") == (3000, 15)
    two_plants.ok("verify")


def test_a_workbook_does_not_report_for_a_processor_that_it_leaves_out(two_plants):
    two_plants.ok("import", two_plants.file(f"Plant,{HEADER}", f"Alpha,{GULL}"), "--each-processor")
    assert two_plants.months()["2024-01"]["missing"] == ["Beta"]
    unknown = two_plants.file(f"Plant,{HEADER}", f"Gamma,{WREN}")
    assert "'Gamma' is no known processor" in two_plants.refused("import", unknown, "--each-processor")


def test_a_mend_keeps_the_file_is_on_record_and_can_be_withdrawn(office):
    path = office.file(HEADER, GULL.replace("1000", "10000"), TERN)
    office.take(path, "--mend", "D2=1000", "--reason", "A zero too many, says the clerk")
    office.trips("Skua,2024-01-20,2024-01-22,600", flags=["--add"])
    assert office.figures("2024-01") == (3600, 18)
    assert original(office.store, 1)[1] == path.read_bytes()
    assert "cell D2 was '10000' and becomes '1000': A zero too many" in audit_trail(office.store)[-2].summary
    office.ok("statement", "--processor", "Alpha", "--month", "2024-01", "--out", out := office.folder / "s.xlsx")
    assert {"D2", "10000", "A zero too many, says the clerk"} <= {cell.value for cell in cells_in(out)}
    office.ok("mend", 1, "--withdraw", "D2")
    assert office.figures("2024-01") == (12600, 18)
    assert "mend withdrawn: cell D2" in audit_trail(office.store)[-1].summary
    assert "is replaced" in office.refused("mend", 1, "--cell", "D2=5", "--reason", "Again")


def test_mending_a_correction_does_not_bring_back_what_it_replaced(office):
    office.trips(GULL)
    office.trips(TERN, flags=["--replace"])
    office.ok("mend", 2, "--cell", "C2=20 Jan 2024", "--reason", "By phone")
    office.ok("withdraw", 2, "--reason", "Superseded")
    assert office.figures("2024-01") == (2000, 11)


@pytest.mark.parametrize(
    ("mend", "cause"),
    [("D9=1", "no such cell"), ("Other!D2=1", "no such sheet"), ("D2=1,200", "two ways"), ("C2=3/1/2024", "two ways")],
)
def test_a_mend_that_cannot_be_made(office, mend, cause):
    flags = ("--processor", "Alpha", "--mend", mend, "--reason", "Typo")
    assert cause in office.refused("import", office.file(HEADER, GULL), *flags)


def test_a_layout_is_printed_as_the_file_that_gives_it_again(two_plants):
    rows = ("Craft,Left,Home,Haul,State", f"{GULL},ok", f"{TERN},scrapped")
    (layout := two_plants.folder / "layout.toml").write_text(
        'unit = "kg"\n[columns]\nCraft = "vessel"\nLeft = "departure"\nHome = "return"\nHaul = "catch"\n'
        '[rows.State]\nok = "count"\nscrapped = "leave"\n'
    )
    assert two_plants.take(two_plants.file(*rows), "--layout", layout)["catch_kg"] == 1000
    layout.write_text(two_plants.ok("layout", "--processor", "Alpha").out)
    assert two_plants.take(two_plants.file(*rows, ""), "--layout", layout, processor="Beta")["catch_kg"] == 1000
    assert two_plants.take(two_plants.file(rows[0], f"{WREN},ok"))["catch_kg"] == 800
    new_value = two_plants.file(rows[0], "Wren,2024-03-03,2024-03-06,800,held")
    assert "'State' holds 'held'" in two_plants.refused("import", new_value, "--processor", "Alpha")
    new_column = two_plants.file(f"{rows[0]},Docked (kg)", "Wren,2024-03-03,2024-03-06,800,ok,700")
    assert "'Docked (kg)'" in two_plants.refused("import", new_column, "--processor", "Alpha")
    assert "Nothing is remembered" in two_plants.ok("layout", "--processor", "Alpha", "--forget").out


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("colums = 1", "unknown key"),
        ("[columns]\nA = 'boat'", "not a layout"),
        ("=", "line 1"),
        ("[cells]\nvessel = 'x'", "B2"),
    ],
)
def test_a_faulty_layout_file(office, text, cause):
    (layout := office.folder / "layout.toml").write_text(text)
    assert cause in office.refused("import", office.file(HEADER, GULL), "--processor", "Alpha", "--layout", layout)


def test_an_import_that_a_later_one_changed_is_not_mended_back(office):
    office.trips(GULL, TERN)
    office.trips(GULL.replace("1000", "900"), TERN, flags=["--add"])
    assert "Mend import 2 instead" in office.refused("mend", 1, "--cell", "D3=2100", "--reason", "Typo")
    office.ok("mend", 2, "--cell", "D3=2100", "--reason", "Typo")
    assert office.figures("2024-01") == (3000, 15)


def test_a_trip_that_comes_again_a_day_apart_is_asked_about(office):
    office.trips(GULL)
    again = office.file(HEADER, "Gull,2024-01-02,2024-01-07,1040")
    assert "Is it the same trip?" in office.refused("import", again, "--processor", "Alpha", "--add")
    office.take(again, "--add", "--answer", "same trip=same")
    assert office.figures("2024-01") == (1040, 6)


def test_a_shared_trip_is_not_asked_about_again_when_its_file_is_resent(two_plants):
    two_plants.trips(GULL)
    own = "Gull,2024-01-03,2024-01-07,500"
    two_plants.trips(own, flags=["--answer", "Gull 2024-01-07=one"], processor="Beta")
    two_plants.trips(own, WREN, flags=["--add"], processor="Beta")
    assert two_plants.figures("2024-01") == (1500, 5)


def test_an_old_import_is_mended_under_the_answers_of_its_day(office):
    header, say = f"{HEADER},State", "--answer"
    office.take(office.file(header, f"{GULL},kept", f"{TERN},held"), say, "State=only kept")
    (layout := office.folder / "layout.toml").write_text('[rows.State]\nheld = "count"')
    later = office.take(office.file(header, f"{WREN},held"), "--layout", layout)
    assert "Other files were read with another answer on 'held'" in later["problems"][0]["message"]
    office.ok("mend", 1, "--cell", "D2=1100", "--reason", "Typo")
    assert office.figures("2024-01") == (1100, 5)
    assert 'held = "count"' in office.ok("layout", "--processor", "Alpha").out
