"""A simulated fishery saved in each released format. The samples are never made again."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from hcr_desk.desk.records import imports_of
from hcr_desk.desk.settings import setup
from hcr_desk.ledger import backups
from tests.office import ODD_NAME, text_in
from tests.vms import harbour


@pytest.mark.parametrize("version", [1, 2])
def test_a_file_of_each_format_opens_whole(office, version):
    shutil.copyfile(Path(__file__).with_name(f"format-{version}.hcr"), office.path)
    office.ok("verify")
    # From 240: 200 kg a day; one shared trip of 1,700 kg in 10 days; held for a waiver; a closed season.
    assert [month["index"] for month in office.months().values()] == pytest.approx([210, 180, 180, 207])
    assert office.limits()["2024-06"]["monthly_limit_days"] == pytest.approx(1000 * 64.789 / 85.327)
    assert [entry.state for entry in imports_of(office.store)] == [
        "counted",
        "replaced",
        "counted",
        "counted",
        "withdrawn",
        "counted",
    ]
    settings = setup.settings_of(office.store)
    assert (settings.letterhead.ministry, settings.log[0].text, len(settings.allocation.shares)) == (
        ODD_NAME,
        "New nets",
        2,
    )
    assert "vervangt HCR-2024-03" in text_in(office.notice("2024-03", "--issue"))
    remembered = office.file("Barco,Departure,Return,Peso", "Gull,2024-05-01,2024-05-10,2000")
    assert office.take(remembered)["catch_kg"] == 2000


@pytest.mark.parametrize("read_only", [False, True])
def test_the_notices_of_format_1_reprint_byte_for_byte(office, read_only):
    sample = Path(__file__).with_name("format-1-notices.hcr")
    shutil.copyfile(sample, office.path)
    office.path.chmod(0o444 if read_only else 0o644)
    with closing(sqlite3.connect(f"{sample.as_uri()}?mode=ro", uri=True)) as db:
        issued = dict(db.execute("SELECT month, pdf FROM notice ORDER BY amendment"))
    office.today = "2025-03-20"
    assert {month: office.notice(month, "--issue") for month in ("2025-01", "2025-02", "2025-03")} == issued
    assert "Warning" not in office.ok("verify").out
    # February's letters gave 634 and 633 of 1,267.86 days, and March was closed with no holder named.
    assert [own["allowed_days"] for own in office.holders("2025-02").values()] == [634, 633]
    assert all("at most 0 days" in letter for letter in office.letters("2025-03").values())
    assert (office.path.read_bytes() == sample.read_bytes()) == read_only


def test_format_2_keeps_transfers_and_former_owners(office):
    shutil.copyfile(Path(__file__).with_name("format-2.hcr"), office.path)
    assert sorted(own["transfer_days"] for own in office.holders("2024-03").values()) == [-5, 5]
    assert setup.settings_of(office.store).vessels[0].former_owners


def test_format_2_keeps_positions_ports_and_explanations(office):
    shutil.copyfile(Path(__file__).with_name("format-2.hcr"), office.path)
    report = harbour.check(office)
    assert harbour.seen_in(report) == {"Ibis": harbour.dates((3, 5), (8, 9))}
    assert [one["explanation"] for one in report["findings"]] == ["Simulated flat battery"]
    assert "Warning" not in office.ok("verify").out


@pytest.mark.parametrize("read_only", [False, True])
def test_the_upgrade_from_format_2_says_once_which_verdicts_it_corrects(office, read_only):
    """Gull Ltd fished 500 of its 305 January days, got 20 more in January and 100 in February, and was renamed.
    March's notice was dropped by a restore."""
    sample = Path(__file__).with_name("format-2-acts.hcr")
    shutil.copyfile(sample, office.path)
    office.path.chmod(0o444 if read_only else 0o644)
    office.today = "2025-03-20"
    first = office.ok("account", "--month", "2025-01", "--json")
    assert first.err.splitlines()[1:] == [
        "January 2025, Zeemeeuw NV: was 500 days over, now 175 days over.",
        "February 2025, Zeemeeuw NV: was 200 days over, now no breach.",
    ]
    assert [(own["holder"], own["allowed_days"], own["settled_days"]) for own in first.json["holders"]] == [
        ("Tern Ltd", 284, 0),
        ("Zeemeeuw NV", 325, 100),
    ]
    assert office.ok("verify").err == ""
    assert [(case["holder"], case["days"]) for case in office.ok("cases", "--json").json["cases"]] == [
        ("Zeemeeuw NV", 175)
    ]
    assert "HCR-2025-03" in office.account("2025-03")["notices"]
    with closing(sqlite3.connect(f"{sample.as_uri()}?mode=ro", uri=True)) as db:
        issued = dict(db.execute("SELECT month, pdf FROM notice"))
    assert {month: office.notice(month, "--issue") for month in issued} == issued
    assert "Date 20 January 2025" in office.letters("2025-01", "HCR-2025-01-T1")["Zeemeeuw NV"]


@pytest.mark.parametrize("name", ["format-1", "format-1-notices", "format-2"])
def test_an_upgrade_that_corrects_nothing_says_nothing(office, name):
    shutil.copyfile(Path(__file__).with_name(f"{name}.hcr"), office.path)
    assert office.ok("status").err == ""


def test_a_backup_of_format_2_is_restored_under_the_acts_made_since(office):
    shutil.copyfile(Path(__file__).with_name("format-2-acts.hcr"), office.path)
    office.today = "2025-03-20"
    office.ok("case", "HCR-2025-01-C1", "--outcome", "warning", "--reason", "A first offence")
    (backup,) = (one.path for one in backups.backups_of(office.path) if one.cause == "format 2")
    assert "HCR-2025-01-C1/2" in office.ok("restore", backup).out
    assert [case["state"] for case in office.ok("cases", "--json").json["cases"]] == ["closed"]
    office.ok("verify")
