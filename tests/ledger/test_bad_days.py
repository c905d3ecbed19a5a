"""Damage, restores, wrong clocks and second copies."""

import random
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date

import pytest

from hcr_desk.demo.build import make_demo
from hcr_desk.desk import safety
from hcr_desk.desk.records import audit_trail
from hcr_desk.desk.settings import setup
from hcr_desk.ledger import backups, connection, store
from tests.office import HEADER, Office, cells_in, fleet_of, text_in


def test_no_paper_is_left_when_another_reader_stops_the_issue(office, monkeypatch):
    monkeypatch.setattr(connection, "WAIT_SECONDS", 0.05)
    office.totals("2024-01,20000,100")
    with closing(sqlite3.connect(office.path)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM event").fetchall()
        result = office.run("notice", "--month", "2024-03", "--issue", "--out", office.folder / "notice.pdf")
    assert "Nothing was changed" in result.err
    assert [path for path in office.folder.iterdir() if path.suffix in (".pdf", ".part")] == []


def flip_bits(office, count, seed=1):
    """How many flips Verify refused, and how many left every figure as it was. It fails on anything else."""
    office.totals("2023-12,200000,1000")
    office.trips(*fleet_of(20, "2024-01-02", "2024-01-09"))
    office.notice("2024-03", "--issue")
    backup = safety.back_up_now(office.store).rename(office.folder / "kept.hcr")
    whole, chance = office.path.read_bytes(), random.Random(seed)

    def figures():
        return office.status(), office.account("2024-01"), office.ok("imports").out

    expected, refused = figures(), 0
    # Most of the file is its PDF and empty space, so half the flips go to the schema and the pages of records.
    busy = [at for at, byte in enumerate(whole) if byte and (at < 4096 or whole[at - at % 4096] in (10, 13))]
    for _ in range(count):
        damaged = bytearray(whole)
        damaged[chance.choice(busy if chance.random() < 0.5 else range(len(whole)))] ^= 1 << chance.randrange(8)
        office.path.write_bytes(damaged)
        assert {office.run(*words).code for words in (["status"], ["account", "--month", "2024-01"])} <= {0, 1}
        if office.run("verify").code:
            refused += 1
        else:
            assert figures() == expected
        office.ok("restore", backup)
        assert office.status() == expected[0]
        shutil.rmtree(backups.folder_of(office.path))
    return refused, count - refused


def test_a_flipped_bit_is_caught_or_harmless_and_can_be_restored_over(office):
    assert flip_bits(office, 30)[0] > 5


def test_a_changed_table_definition_is_damage(office):
    office.path.write_bytes(office.path.read_bytes().replace(b"INTEGER, effort_days", b"INTEGER, dffort_days"))
    assert "is damaged" in office.refused("status")


def test_a_restore_works_over_an_empty_file_and_past_a_damaged_backup(office):
    office.totals("2024-01,20000,100")
    old, good = safety.back_up_now(office.store), safety.back_up_now(office.store)
    old.write_bytes(old.read_bytes().replace(b"CREATE TABLE paper", b"CREATE TABLE paxer"))
    office.path.write_bytes(b"")
    assert "is damaged" in office.refused("restore", old)
    office.ok("restore", good)
    assert office.figures("2024-01") == (20000, 100)


@pytest.mark.parametrize("damaged", [False, True])
def test_another_fishery_s_backup_is_refused(office, tmp_path, damaged):
    (tmp_path / "other").mkdir()
    foreign = safety.back_up_now(Office(tmp_path / "other").store)
    safety.back_up_now(office.store)
    if damaged:
        office.path.write_bytes(b"")
    assert "another fishery" in office.refused("restore", foreign)


def test_a_notice_dropped_by_a_restore_is_still_named_and_judged(office):
    office.today = "2024-02-10"
    office.totals("2024-01,100000,1000")
    backup = safety.back_up_now(office.store)
    office.issue("2024-03", "2024-02-15")
    office.ok("restore", backup)
    office.today = "2024-04-10"
    office.trips(*fleet_of(3, "2024-03-05", "2024-03-09"))
    assert office.account("2024-03")["verdict"] == "breach"
    assert "HCR-2024-03" in office.report("--month", "2024-03")


def test_a_clock_that_has_gone_back_must_be_confirmed(office, strict_clock):
    office.totals("2024-01,20000,100")
    office.today = "2024-03-10"
    assert "confirm-date FISHERY 2024-03-10" in office.refused("nil", "2024-02", "--processor", "Alpha")
    assert "Correct its clock" in office.refused("confirm-date", "2024-03-11")
    office.ok("restore", safety.back_up_now(office.store))
    assert "last changed on" in office.refused("nil", "2024-02", "--processor", "Alpha")
    office.ok("confirm-date", "2024-03-10")
    assert "Confirmed that today is 10 Mar 2024" in audit_trail(office.store)[-1].summary
    office.ok("nil", "2024-02", "--processor", "Alpha")


def test_the_demo_s_dates_run_forward(tmp_path, strict_clock):
    times = [event.at for event in audit_trail(store.Store(make_demo(tmp_path, date(2025, 12, 1)).fishery))]
    assert times == sorted(times)
    assert times[-1].date() <= date(2025, 12, 1)


def test_each_notice_is_copied_to_the_second_place_or_its_absence_is_said(office, tmp_path):
    office.today, stick = "2024-03-10", tmp_path / "stick"
    office.totals("2024-01,20000,100", "2024-02,20000,100")
    assert "cannot be reached" in office.refused("backup", "--second-place", stick)
    stick.mkdir()
    office.ok("backup", "--second-place", stick)
    office.issue("2024-03", "2024-03-11")
    assert [copy.cause for copy in backups.backups_of(stick / "test.hcr")] == ["notice", "manual"]
    assert "The copy in" not in office.ok("status").out
    stick.rename(tmp_path / "unplugged")
    office.today = "2024-03-12"
    issued = office.ok("notice", "--month", "2024-04", "--issue", "--out", tmp_path / "notice.pdf")
    assert "no second copy was made" in issued.out
    assert "is from 11 Mar 2024" in office.ok("status").out


def test_a_conflicting_copy_is_pointed_out_and_a_plain_one_is_not(office):
    before = office.path.read_bytes()
    office.totals("2024-01,20000,100")
    shutil.copy(office.path, office.folder / "test-LAPTOP.hcr")
    assert "LAPTOP" not in office.ok("status").out
    office.path.write_bytes(before)
    assert "'test-LAPTOP.hcr', beside this file" in office.ok("status").out


def test_an_imported_return_is_not_overwritten(office):
    office.take(sent := office.file("month,catch_kg,effort_days", "2024-01,20000,100"))
    for words in (["export"], ["notice", "--month", "2024-03", "--issue"], ["account"]):
        assert "a file that was imported" in office.refused(*words, "--out", sent)


def test_a_character_that_no_workbook_may_hold_is_left_out(office):
    office.totals("2024-01,20000,100")
    office.change(letterhead=replace(setup.settings_of(office.store).letterhead, fishery="Sea\uffffbob"))
    office.ok("export", "--out", out := office.folder / "out.xlsx")
    assert cells_in(out)[0].value == "Seabob: tracking workbook"


@pytest.mark.parametrize("field", ["ministry", "signatory"])
def test_very_long_text_is_printed(office, field):
    office.totals("2024-01,20000,100")
    office.change(letterhead=replace(setup.settings_of(office.store).letterhead, **{field: "word " * 3000}))
    assert "word word" in text_in(office.notice("2024-03"))
    assert "January 2024" in office.report("--month", "2024-01")


def test_a_csv_padded_with_a_million_empty_rows_is_read(office):
    padded = office.file(HEADER, "Gull,2024-01-02,2024-01-06,1000", *[",,,"] * 1_048_574)
    assert office.take(padded)["catch_kg"] == 1000
