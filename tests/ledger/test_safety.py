import random
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from datetime import date, timedelta

import pytest

from hcr_desk.desk import safety
from hcr_desk.desk.intake import accepting
from hcr_desk.desk.notices import issuing
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.records import audit_trail, imports_of
from hcr_desk.fishery.months import Month
from hcr_desk.ledger import backups, connection, schema
from tests.office import HEADER, WORKED_EXAMPLE, text_in

IMPORTER = """
import sys, time
from pathlib import Path
from hcr_desk.desk.intake import accepting
from hcr_desk.desk.intake import review
from hcr_desk.desk.intake import submission
from hcr_desk.desk.uploads import load
from hcr_desk.ledger.store import Store
store = Store(Path(sys.argv[1]))
checked = review.review_return(store, load(Path(sys.argv[2])), submission.Request(processor="Alpha"))
print(flush=True)
start = time.perf_counter()
accepting.accept(store, checked)
print(time.perf_counter() - start, flush=True)
time.sleep(60)
"""


def many_trips(office, count):
    days = (date(2024, 2, 1) + timedelta(n % 28) for n in range(count))
    return office.file(HEADER, *(f"Boat {n // 28},{day},{day},250" for n, day in enumerate(days)))


def tamper(office, *statements):
    with closing(sqlite3.connect(office.path)) as db:
        for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            db.execute(f"DROP TRIGGER {name}")
        for statement in statements:
            db.execute(statement)
        db.commit()


def test_killed_during_an_import_the_file_is_whole_before_or_after(office, record_property, kills=30):
    office.totals("2024-01,20000,100")
    trips, clean = many_trips(office, 2000), office.path.read_bytes()

    def start():
        office.path.write_bytes(clean)
        child = subprocess.Popen([sys.executable, "-c", IMPORTER, office.path, trips], stdout=subprocess.PIPE)
        assert child.stdout.readline()
        return child

    with start() as child:
        seconds = float(child.stdout.readline())
        child.kill()
    chance, outcomes = random.Random(7), {"before": 0, "after": 0, "mid-write": 0}
    journal = office.path.with_name("test.hcr-journal")
    for _ in range(kills):
        journal.unlink(missing_ok=True)
        with start() as child:
            time.sleep(chance.uniform(0, 1.3 * seconds))
            child.kill()
        outcomes["mid-write"] += journal.exists()
        assert safety.verify(office.store).faults == []
        days = list(overview_of(office.store).standing.used_days.values())
        assert (days, len(imports_of(office.store))) in (([100], 1), ([100, 2000], 2))
        outcomes["after" if len(days) == 2 else "before"] += 1
    record_property("outcomes", outcomes)
    print(outcomes)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no file size limit to stand in for a full disk")
@pytest.mark.parametrize("backed_up", [True, False])
def test_a_disk_that_takes_no_more(office, backed_up):
    if backed_up:
        office.totals("2024-01,20000,100")
    trips, before = many_trips(office, 3000), office.path.read_bytes()
    room = len(before) + 8192 if backed_up else 8192
    code = (
        f"import resource, sys; resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room})); import "
        "hcr_desk.__main__ as m; sys.exit(m.main())"
    )
    done = subprocess.run(
        [sys.executable, "-B", "-c", code, "import", office.path, trips, "--processor", "Alpha"],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "the disk is full" in done.stderr
    office.ok("verify")
    assert office.path.read_bytes() == before
    assert not list(office.folder.rglob("*.part"))


def test_a_read_only_file_can_be_read_but_not_changed(office):
    office.totals("2024-01,20000,100")
    office.path.chmod(0o444)
    assert "is read-only" in office.refused("nil", "2024-02", "--processor", "Alpha")
    assert office.notice("2024-03").startswith(b"%PDF")


def test_a_second_writer_is_told_that_the_file_is_in_use(office, monkeypatch):
    monkeypatch.setattr(connection, "WAIT_SECONDS", 0.05)
    with office.store.writing() as first:
        first.record("test", "the first writer")
        second = office.run("nil", "2024-01", "--processor", "Alpha")
    assert second.code == 1
    assert "in use by another program" in second.err
    assert [event.action for event in audit_trail(office.store)] == ["create", "test"]


def test_at_rest_the_fishery_is_one_file(office):
    office.totals("2024-01,20000,100")
    assert [path.name for path in office.folder.glob("*hcr*") if path.is_file()] == ["test.hcr"]


def test_rows_cannot_be_changed_or_deleted(office):
    with closing(sqlite3.connect(office.path)) as db:
        for statement in ("DELETE FROM setting", "UPDATE event SET summary = ''"):
            with pytest.raises(sqlite3.IntegrityError, match="never changed"):
                db.execute(statement)


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE source SET content = x'00'", "does not match its hash"),
        ("UPDATE trip SET catch_kg = 1", "do not add up"),
        ("UPDATE trip SET vessel = 'Other'", "rows have been altered"),
        ("UPDATE entry SET effort_days = 1 WHERE month = '2024-12'", "rows have been altered"),
        ("UPDATE paper SET content = x'00'", "PDF does not match"),
        (
            "UPDATE act SET body = replace(body, '1679,', '1700,')",
            "monthly limit was 1,700 days, now 1,679 days",
        ),
        ("UPDATE setting SET value = replace(value, '227.538', '220.0')", "trigger was 227.538, now 220.000"),
        ("DELETE FROM act", "is gone"),
        ("DELETE FROM source", "refers to records that are gone"),
    ],
)
def test_verify_finds_what_was_altered(office, statement, fault):
    office.take(WORKED_EXAMPLE)
    office.trips("Gull,2025-01-01,2025-01-05,1000")
    office.notice("2024-05", "--issue")
    assert "stood at their issue: 1" in office.ok("verify").out
    tamper(office, statement)
    assert fault in office.refused("verify")


def test_verify_judges_a_notice_by_the_data_of_its_day(office):
    office.totals("2024-01,20000,100")
    office.notice("2024-03", "--issue")
    office.ok("withdraw", 1, "--reason", "wrong")
    assert "no longer matches" in office.ok("verify").out


def test_backups_are_daily_and_after_each_notice_and_old_ones_go(office):
    office.totals("2024-01,20000,100")
    shutil.rmtree(backups.folder_of(office.path))
    safety.back_up_now(office.on("2024-02-01"))
    for day in range(2, 29):
        for _ in range(2):
            with office.on(f"2024-02-{day:02}").writing() as ledger:
                ledger.record("test", "")
    issuing.issue(office.on("2024-02-28T12:00"), Month(2024, 3))
    assert [backup.cause for backup in backups.backups_of(office.path)] == [
        "notice",
        *["daily"] * backups.KEPT,
        "manual",
    ]


@pytest.mark.parametrize(
    "damage", [lambda whole: whole, lambda whole: whole[: len(whole) // 2], lambda whole: b"x" * 999]
)
def test_a_restore_keeps_the_file_that_it_replaces(office, damage):
    office.totals("2024-01,20000,100")
    backup = safety.back_up_now(office.store)
    accepting.declare_nil(office.store, Month(2024, 2), "Alpha")
    office.path.write_bytes(present := damage(office.path.read_bytes()))
    office.ok("restore", backup)
    assert list(office.months()) == ["2024-01"]
    assert audit_trail(office.store)[-1].action == "restore"
    assert backups.backups_of(office.path)[0].path.read_bytes() == present


@pytest.mark.parametrize("damaged", [False, True])
def test_a_notice_number_is_not_used_again_after_a_restore(office, damaged):
    office.totals("2024-01,200000,1000")
    backup = safety.back_up_now(office.store)
    office.notice("2024-03", "--issue")
    if damaged:
        office.path.write_bytes(b"x" * 999)
    assert "not in it: HCR-2024-03" in office.ok("restore", backup).out
    assert "This notice replaces HCR-2024-03 of" in text_in(office.notice("2024-03", "--issue"))
    assert office.limits()["2024-03"]["notice"] == "HCR-2024-03-A1"
    office.ok("verify")


@pytest.mark.parametrize("lock", ["IMMEDIATE", "EXCLUSIVE"])
def test_a_file_in_use_is_not_restored_over(office, monkeypatch, lock):
    monkeypatch.setattr(connection, "WAIT_SECONDS", 0.05)
    backup = safety.back_up_now(office.store)
    with closing(sqlite3.connect(office.path)) as db:
        db.execute(f"BEGIN {lock}")
        assert "in use by another program" in office.run("restore", backup).err
    assert [event.action for event in audit_trail(office.store)] == ["create"]


def test_a_damaged_file_says_so_and_is_no_backup(office):
    broken = office.folder / "broken.hcr"
    broken.write_bytes(office.path.read_bytes()[:9000])
    assert "is damaged" in office.refused("restore", broken)
    shutil.copy(broken, office.path)
    assert "is damaged. Restore it from a backup" in office.refused("status")


def test_a_newer_format_is_refused_by_name(office):
    tamper(office, "PRAGMA user_version = 99")
    assert "test.hcr was saved by a newer HCR Desk (format 99" in office.refused("status")


@pytest.mark.parametrize("fails", [False, True])
def test_a_migration_follows_a_backup_and_is_all_or_nothing(office, fails):
    office.totals("2024-01,20000,100")
    before, status, old = office.path.read_bytes(), office.status(), len(schema.STEPS)
    schema.STEPS.append(("CREATE TABLE later (a)", *(["not sql"] if fails else [])))
    try:
        if fails:
            with pytest.raises(sqlite3.OperationalError):
                office.status()
            assert office.path.read_bytes() == before
        else:
            assert office.status() == status
            assert audit_trail(office.store)[-1].summary == f"Format {old} to {old + 1}"
    finally:
        schema.STEPS.pop()
    assert backups.backups_of(office.path)[0].cause == f"format {old}"


def test_a_half_read_query_does_not_keep_the_file_open(office):
    with connection.connected(office.path) as db:
        rows = db.execute("SELECT name FROM sqlite_master")
        assert next(rows)
    with connection.connected(office.path) as other:
        other.execute("BEGIN EXCLUSIVE")  # refused while any reader has the file
