import hashlib
import io
import zipfile

import openpyxl
import pytest

from hcr_desk.fishery.deadlines import Calendar
from hcr_desk.fishery.settings import Letterhead
from tests.office import Office, libreoffice, needs_libreoffice, pages_of


def pack_of(office, *flags):
    office.ok("audit-pack", "--year", 2024, "--out", out := office.folder / "pack.zip", *flags)
    with zipfile.ZipFile(out) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def first_page(office):
    return pages_of(pack_of(office)["1-summary.pdf"])[0]


@pytest.fixture
def year(office):
    """A catch rate of 200 allows 1,267 days a month: 1872.034 * (200 - 142.211) / (227.538 - 142.211)."""
    office.today = "2024-02-10"
    office.totals("2024-01,200000,1000")
    office.notices = [office.issue("2024-03", "2024-02-10")]
    office.today = "2024-03-10"
    office.totals("2024-02,200000,1000")
    office.notices.append(office.issue("2024-04", "2024-03-31"))
    office.today = "2024-04-10"
    return office


def test_the_pack_holds_each_notice_as_issued_and_its_checksums_verify(year):
    pack = pack_of(year)
    sums = dict(line.split("  ")[::-1] for line in pack.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(content).hexdigest() for name, content in pack.items()}
    assert [pack[f"notices/HCR-2024-0{month}.pdf"] for month in (3, 4)] == year.notices
    assert pack["verify.txt"].startswith(b"The file is whole")
    assert not [name for name in pack if name.startswith("returns/")]
    theirs = [content for name, content in pack_of(year, "--with-returns").items() if name.startswith("returns/")]
    assert theirs == [(year.folder / f"return{number}.csv").read_bytes() for number in (1, 3)]


@needs_libreoffice
def test_its_workbook_recalculated_gives_the_notices_limits(year, tmp_path):
    (path := tmp_path / "tracking.xlsx").write_bytes(pack_of(year)["tracking.xlsx"])
    (saved,) = libreoffice(tmp_path, "xlsx", path)
    sheet = openpyxl.load_workbook(saved, data_only=True)["Limits"]
    header, *rows = [row for row in sheet.values if sum(cell is not None for cell in row) > 3]
    column = next(at for at, title in enumerate(header) if title.startswith("Monthly limit"))
    assert [int(row[column]) for row in rows if isinstance(row[column], float | int)] == [1267, 1267]
    assert all("at most 1,267 days" in pages_of(notice)[0] for notice in year.notices)


def test_the_first_page_says_yes_only_when_every_month_is_shown_to_be(year):
    assert "on time? Yes. Months with a notice on time: 2 of 2." in first_page(year)
    assert "rule? It cannot be said yet. Months shown to be within the rule: 0 of 2." in first_page(year)
    year.totals("2024-03,253400,1267")
    year.issue("2024-05", "2024-05-01")
    year.totals("2024-04,253600,1268")
    page = first_page(year)
    assert "on time? No. Months with a notice on time: 2 of 3. Late: May." in page
    assert "rule? No. Months shown to be within the rule: 1 of 3. Beyond it, or in a closure: April." in page
    year.today = "2024-06-02"
    assert "No notice is on file for June" in first_page(year)


def test_lawful_fishing_under_a_notice_that_proved_too_high_is_not_within_the_rule(year):
    year.totals("2024-03,240000,1200")
    year.totals("2024-01,180000,1000", flags=["--replace"])
    page = first_page(year)
    # 1872.034 * (180 - 142.211) / 85.327 = 829.07
    assert "Beyond it, or in a closure: March." in page
    assert "371 days over the rule" in page
    assert "The notice no longer matches the data for March and April" in page


def test_moving_a_deadline_afterwards_excuses_no_notice(office):
    office.today = "2024-01-05"
    office.change(calendar=Calendar(issue_by_day=20))
    office.today = "2024-02-22"
    office.totals("2024-01,200000,1000")
    office.change(calendar=Calendar(issue_by_day=25))
    office.issue("2024-03", "2024-02-22")
    assert "20 Feb 2024 22 Feb 2024 2 days late" in first_page(office)


def test_the_fao_sheet_gives_live_weight_and_never_part_of_a_month(tmp_path):
    office = Office(tmp_path, "Alpha", "Beta", preset="suriname-msy")
    office.totals("2024-01,30000,100", "2024-02,43000,100")
    office.totals("2024-01,13000,50", processor="Beta")
    office.ok("fao", "--year", 2024, "--out", out := tmp_path / "fao.xlsx")
    header, january, february, *others = openpyxl.load_workbook(io.BytesIO(out.read_bytes())).active.values
    assert ",".join(header[:7]) == "flagstate,year,period,fishing_area,species,catch_nominal,effort_fishing_duration"
    assert january == ("SUR", 2024, 1, "31.5", "BOB", 100, 150, "t", "days", None)  # 43 t of tails / 0.43
    assert (february[5:7], february[-1], len(others)) == ((None, None), "Incomplete: no return from Beta.", 10)
    office.change(letterhead=Letterhead(fishery="Seabob"))
    assert "needs a flag state" in office.refused("fao", "--year", 2024, "--out", out)
