"""What the positions would mean for the index, the limit and the days left, and the papers that say so."""

import sqlite3
from contextlib import closing

import pytest

from tests.office import ODD_NAME, cells_in, text_in
from tests.vms.harbour import check, fixes, ok, refused, take, trip


@pytest.fixture
def short_declared(office):
    """20 days and 4,800 kg are declared. Ibis stays out 5 days longer, and Tern never leaves on 4 of its days."""
    office.trips(trip("Ibis", 1, 10, 2400), trip("Tern", 1, 6, 1400), trip("Tern", 20, 23, 1000))
    take(office, Ibis=fixes((1, 15), (20, 22)), Tern=fixes((1, 6)))
    return office


def test_the_index_and_the_limit_on_seen_days(short_declared):
    before, report = short_declared.status(), check(short_declared)
    assert (report["as_declared"]["index"], report["as_declared"]["status"]) == (240, "normal")
    # 20 + 5 + 3 - 4 = 24 days. 4,800 / 24 = 200, and 1872.034 * (200 - 142.211) / (227.538 - 142.211) = 1267.86.
    seen = report["on_seen_days"]
    assert (seen["effort_days"], seen["index"], seen["status"]) == (24, 200, "reduced")
    assert seen["monthly_limit_days"] == pytest.approx(1267.86, abs=0.01)
    assert before["limits"][0]["status"] == "normal" and short_declared.status() == before


def test_the_pdf_the_workbook_and_the_annual_review(short_declared):
    office, pdf, book = short_declared, short_declared.folder / "t.pdf", short_declared.folder / "t.xlsx"
    take(office, **{ODD_NAME: fixes((3, 5)), "=1+1": fixes((3, 5))})
    ok(office, "withdraw", 2, "--reason", "Not ours")
    assert "Declared days over seen days 0.83 (20 / 24)" in (review := office.report("--year", 2025))
    assert "with positions 100% Vessels with positions 2 of 2" in review
    take(office, **{ODD_NAME: fixes((3, 5)), "=1+1": fixes((3, 5))})
    ok(office, "explain", "--vessel", "Ibis", "--day", "2025-03-21", "--reason", "<b>Sea trial</b>")
    for path in (pdf, book):
        ok(office, "check", "--month", "2025-03", "--out", path)
    text = text_in(pdf.read_bytes())
    assert all(
        words in text for words in (ODD_NAME, "Explained: <b>Sea trial</b>", "4 findings", "seen at sea 1 to 15 Mar")
    )
    assert {cell.data_type for cell in cells_in(book) if cell.value == "=1+1"} == {"s"}
    ok(office, "check", "--month", "2025-03", "--out", pdf, "--language", "nl")
    assert "maart 2025" in text_in(pdf.read_bytes())


def test_with_no_positions_nothing_speaks_of_them(office):
    office.trips(trip("Ibis", 1, 10))
    assert office.account("2025-03")["estimate"] is None
    assert "positions" not in office.report("--year", 2025)


def test_the_account_warns_from_positions_before_any_return_is_in(office):
    office.totals("2025-01,143200,1000")  # 1872.034 * (143.2 - 142.211) / 85.327 = 21.7 days for March
    office.issue("2025-03", "2025-02-20")
    office.today = "2025-03-13"
    # A trip counts whole in the month of its return: Ibis has 3 days of February and 6 of March. Tern is still out.
    take(office, Ibis=fixes((-2, 6), first=-5, last=12), Tern=fixes((4, 20), first=-5, last=12))
    account = office.account("2025-03")
    assert account["estimate"] == {"up_to": "2025-03-12", "used_days": 18, "left_days": 3, "no_signal_days": 0}
    assert "The fleet may have used 85% of its days." in account["warnings"]
    assert (account["used_days"], account["left_days"], account["verdict"]) == (0, 21, "incomplete")
    office.today = "2025-04-10"
    office.ok("nil", "2025-02", "--processor", "Alpha")
    office.trips(trip("Ibis", -2, 6))
    assert office.account("2025-03")["estimate"] is None


def test_damaged_positions_fail_verify_and_are_never_checked(short_declared):
    with closing(sqlite3.connect(short_declared.path)) as db:
        (content,) = db.execute("SELECT content FROM source JOIN position_block USING (sha256)").fetchone()
    whole = short_declared.path.read_bytes()
    short_declared.path.write_bytes(whole.replace(content[20:40], bytes(20), 1))
    assert "Position import 1" in short_declared.refused("verify")
    assert "damaged" in refused(short_declared, "check", "--month", "2025-03")
