"""Over random histories, the window, the PDFs, the workbooks and the JSON give one account."""

from datetime import datetime

import openpyxl
import pytest

from hcr_desk.desk import setup
from hcr_desk.ui.preferences import Preferences
from hcr_desk.ui.window import Window
from tests.fishery.histories import COMPANIES, END, QUARTER, random_history
from tests.fishery.test_account_properties import settings_for
from tests.office import Office, cells_in, text_in
from tests.ui.officer import words_on


def play(office, history):
    """Returns arrive on the first day after their month, and a notice's catch rate as a correction."""
    wanted = settings_for(history)
    office.change(**{name: getattr(wanted, name) for name in ("parameters", "vessels", "allocation", "closed_seasons")})
    office.today = "2024-12-01"
    arrivals = [((month + 1).first_day, "arrive", month) for month in (QUARTER[0] - 2).through(QUARTER[2] + 1)]

    def send(month, rate):
        own = [v for v in history.voyages if month.first_day <= v.returned <= month.last_day]
        rows = [f"{v.vessel},{v.departed},{v.returned},{v.days * rate}" for v in own]
        office.trips(*rows, f"Boat 1,{month}-01,{month}-01,{rate}", flags=["--replace"], processor="Plant")

    for day, kind, month, *rest in sorted([*arrivals, *history.steps], key=lambda step: step[:2]):
        office.today = day.isoformat()
        if kind == "arrive":
            send(month, 300)
            days = history.totals.get(month, 0)
            office.totals(f"{month},{days * 200},{days}", processor=COMPANIES[0])
        elif kind == "transfer":
            flags = ("--from", rest[0], "--to", rest[1], "--days", rest[2], "--month", month, "--reason", "Simulated")
            assert office.run("transfer", *flags).code in (0, 1)  # the giver may have too few
        else:
            send(month - 2, rest[0])
            notice = text_in(office.issue(str(month), office.today, "--reason", "Simulated"))
            if day <= month.last_day:
                account = office.account(month)
                assert f"at most {account['allowed_days']} day" in notice
                assert f"Used {account['used_days']}, {account['left_days']} left." in notice
                check_letters(office, month)
    office.today = END.isoformat()


def check_letters(office, month):
    letters = office.letters(month)
    for name, own in office.holders(month).items():
        assert f"{name} may spend at most {own['allowed_days'] - own['withheld_days']} day" in letters[name]
        assert f"Used {own['used_days']}, {own['left_days']} left." in letters[name]


def trio(figures):
    return figures["allowed_days"], figures["used_days"], figures["left_days"]


def printed(figures):
    return " ".join("–" if days is None else str(days) for days in trio(figures))


def sheet_rows(path, month):
    rows = openpyxl.load_workbook(path)["Days account"].iter_rows(values_only=True)
    return {row[1]: row[5:8] for row in rows if row and row[0] == datetime(month.year, month.number, 1)}


@pytest.mark.parametrize("seed", [1, 4, 8, 12])
def test_every_screen_and_paper_gives_the_same_figures(qtbot, officer, tmp_path, seed):
    office = Office(tmp_path, "Plant", COMPANIES[0])
    play(office, random_history(seed))
    assert setup.settings_of(office.store).allocation.method == "vessels"
    office.ok("verify")
    office.ok("export", "--out", tracking := tmp_path / "tracking.xlsx")
    review = office.report("--year", 2025)
    qtbot.addWidget(window := Window(Preferences(), office.store.clock))
    window.show()
    window.open_fishery(office.path)
    page = window.workspace.go("Days")
    for month in QUARTER:
        account = office.ok("account", "--month", month, "--json", "--out", book := tmp_path / "days.xlsx").json
        everyone = {"Whole fleet": account} | {own["holder"]: own for own in account["holders"]}
        expected = {name: trio(own) for name, own in everyone.items()}
        page.show_month(month)
        shown = {row.name: trio(vars(row.balance)) for row in page.holders.items if row.balance}
        assert shown == expected
        for path in (book, tracking):
            assert {name: row for name, row in sheet_rows(path, month).items() if name != "No holder"} == expected
        report = office.report("--month", month)
        assert printed(account) in report
        assert printed(account).rpartition(" ")[0] in review
        if account["allowed_days"] is None or not account["notices"]:
            continue
        assert f"allowed {account['allowed_days']} day" in words_on(page)
        assert all(printed(own) in report for own in account["holders"])
        office.ok("statement", "--processor", COMPANIES[0], "--month", month, "--out", out := tmp_path / "own.xlsx")
        own = everyone[COMPANIES[0]]
        said = " ".join(str(cell.value) for cell in cells_in(out))
        assert f"Used {own['used_days']}, {own['left_days']} left." in said
