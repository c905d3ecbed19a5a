"""Over random histories, the window, the PDFs, the workbooks and the JSON give one account."""

from datetime import datetime

import openpyxl
import pytest

from hcr_desk.desk.settings import setup
from hcr_desk.ui.parts.preferences import Preferences
from hcr_desk.ui.window import Window
from tests.fishery.histories import COMPANIES, END, QUARTER, random_history
from tests.fishery.playing import Clerk
from tests.office import Office, cells_in, text_in
from tests.ui.officer import words_on


def play(office, history):
    clerk = Clerk(office, history)
    for step in clerk.steps:
        day, _, month, *_ = step
        if (pdf := clerk.take(*step)) and day <= month.last_day:
            account = office.account(month)
            assert f"at most {account['allowed_days']} day" in text_in(pdf)
            assert used_and_left(account) in text_in(pdf)
            check_letters(office, month)
    office.today = END.isoformat()


def used_and_left(figures):
    return f"Used {figures['used_days']}, {figures['left_days']} left." if figures["reported"] else "not yet reported"


def check_letters(office, month):
    letters = office.letters(month)
    for name, own in office.holders(month).items():
        assert f"{name} may spend at most {own['allowed_days'] - own['withheld_days']} day" in letters[name]
        assert used_and_left(own) in letters[name]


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
        own = everyone[setup.settings_of(office.store).processors[1].company or COMPANIES[0]]
        said = " ".join(str(cell.value) for cell in cells_in(out))
        assert f"Used {own['used_days']}, {own['left_days']} left." in said
