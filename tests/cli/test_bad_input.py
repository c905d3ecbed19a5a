import sqlite3
from contextlib import closing

import pytest

from tests.office import HEADER, command

GOOD = "Gull,2024-01-01,2024-01-05,1000"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["Dear officer", "Our return follows."], "not a spreadsheet"),
        (["Vessel,Departure date,Catch (kg)", "Gull,2024-01-01,5"], "row 1: No column was recognised for return"),
        ([HEADER, GOOD, "Tern,2024-01-09,2024-01-05,10"], "row 3, column C: The return on 5 Jan 2024 is before"),
        ([HEADER, GOOD, "Tern,2024-01-01,2024-01-05,-10"], "row 3, column D: '-10' is negative"),
        ([HEADER, GOOD, "Tern,2024-01-01,2024-01-05,10 stone"], "row 3, column D: 'stone' is not a known unit"),
        ([HEADER.replace("kg", "baskets"), GOOD], "unknown unit 'baskets'"),
        ([HEADER], "holds no landings"),
    ],
)
def test_a_bad_file_is_named_with_its_place_and_cause(office, lines, expected):
    path = office.file(*lines)
    message = office.refused("import", path, "--processor", "Alpha")
    assert message.startswith(path.name)
    assert expected in message


def test_every_fault_is_listed_and_json_stays_json(office):
    path = office.file(HEADER, "Gull,soon,2024-01-05,lots", GOOD, "Tern,2024-01-01,2024-01-05,")
    result = office.run("import", path, "--processor", "Alpha", "--json")
    assert (result.code, result.json["stored"]) == (1, False)
    assert [(p["row"], p["column"], p["severity"]) for p in result.json["problems"]] == [
        (2, "B", "error"),
        (2, "D", "error"),
        (4, "D", "error"),
    ]


def test_a_trigger_that_is_not_above_the_limit(office):
    message = office.refused("parameters", "--from", "2024-01", "--authority", "Minute 1", "--trigger", 140)
    assert "Parameters from 2024-01: The trigger (140) must be above the cut-off (142.211)" in message


@pytest.mark.parametrize("content", [b"", b"just some words" * 100, "sqlite"])
def test_a_file_that_is_no_fishery(office, content):
    if content == "sqlite":
        office.path.unlink()
        with closing(sqlite3.connect(office.path)) as db:
            db.execute("CREATE TABLE other (a)")
    else:
        office.path.write_bytes(content)
    assert "test.hcr is not a fishery file" in office.refused("status")
    assert "test.hcr is not a fishery file" in office.refused("nil", "2024-01", "--processor", "Alpha")


def test_a_missing_fishery_is_not_created(tmp_path):
    assert "There is no fishery file" in command("status", tmp_path / "gone.hcr").err
    assert not list(tmp_path.iterdir())


def test_nothing_overwrites_a_fishery(office):
    office.totals("2024-01,20000,100")
    assert "already exists" in office.refused("init", "--preset", "guyana-msy", "--processor", "Beta")
    assert "is a fishery file" in office.refused("notice", "--month", "2024-03", "--out", office.path, "--issue")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--preset", "peru", "--processor", "A"], "There is no preset 'peru'"),
        (["--preset", "guyana-msy", "--processor", "A", "--processor", "a"], "share a name"),
        (["--preset", "guyana-msy", "--processor", " "], "needs a name"),
        (["--preset", "guyana-msy", "--processor", "A", "--opening-index", "nan"], "above zero"),
    ],
)
def test_a_bad_set_up_leaves_no_file(tmp_path, flags, expected):
    result = command("init", tmp_path / "new.hcr", *flags)
    assert (result.code, list(tmp_path.iterdir())) == (1, [])
    assert expected in result.err


def test_an_unknown_processor_or_file(office):
    assert "no processor 'Omega'. It has Alpha" in office.refused(
        "import", office.file(HEADER, GOOD), "--processor", "Omega"
    )
    assert "gone.csv: There is no such file" in office.refused(
        "import", office.folder / "gone.csv", "--processor", "Alpha"
    )


@pytest.mark.parametrize(
    "flags",
    [["--unit", "stone"], ["--month", "2024-13"], ["--map", "boat=A"], ["--replace", "--add"], ["--whole-fleet"]],
)
def test_a_wrong_call_exits_with_2(office, flags):
    assert office.run("import", office.file(HEADER, GOOD), "--processor", "Alpha", *flags).code == 2
