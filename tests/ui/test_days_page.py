import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTableView, QWidget

from hcr_desk.desk.settings.setup import settings_of
from tests.office import ODD_NAME, cells_in, fleet_of
from tests.ui.officer import words_on


@pytest.fixture
def december(office):
    """An index of 155.85 caps December at 1872.034 * 13.639 / 85.327 = 299.2 days. Today is 15 December."""
    rows = [f"{name} {n},{company}" for name, company in (("Gull", ODD_NAME), ("Tern", "Two")) for n in range(1, 31)]
    office.today = "2025-11-10"
    office.ok("vessels", office.file("Vessel,Company", *rows))
    office.ok("allocation", "--by", "vessels")
    office.totals("2025-10,155850,1000")
    office.issue("2025-12", "2025-11-10")
    office.today = "2025-12-14"
    office.totals("2025-11,160000,1000")
    office.issue("2026-01", "2025-12-14")
    return office


def opened(officer, office, *trips):
    if trips:
        office.trips(*trips)
    officer.window.open_fishery(office.path)
    return officer.page


def test_the_home_page_opens_on_what_is_in_force_today(officer, december):
    december.ok("closed-season", "2026-01-05", "2026-01-20")
    home = opened(officer, december)
    assert (
        "at most 299 days at sea from 1 to 31 December 2025.\nThe days used are not yet reported."
        in home.state.words.text()
    )
    assert [figure.text() for figure in home.days.figures.values()] == ["299", "–", "–"]
    assert "January 2026 is reduced" in home.coming.words.text()
    assert "The closed season starts in 21 days" in words_on(home)


@pytest.mark.parametrize(("vessels", "alerted"), [(23, False), (24, True)])
def test_there_is_an_alert_from_80_per_cent(officer, december, vessels, alerted):
    trips = [row for name in ("Gull", "Tern") for row in fleet_of(vessels, "2025-12-01", "2025-12-05", 160, name)]
    assert (
        "The fleet has used 80% of its days, and has 59 days left" in words_on(opened(officer, december, *trips))
    ) == alerted


def test_a_breach_leads_from_the_home_page_to_its_trips(officer, december, tmp_path):
    trips = fleet_of(30, "2025-12-01", "2025-12-10", 160, "Gull") + fleet_of(3, "2025-12-03", "2025-12-10", 160, "Tern")
    home = opened(officer, december, *trips)
    assert "Used 324, 0 left. Over by 25 days." in words_on(home)
    assert "All is up to date" not in words_on(home)
    officer.press("Open its case")
    page = officer.page
    assert page.cases.isVisible() and page.cases.current.breach.over_days == 150
    page.tabs.setCurrentIndex(0)
    assert [(row.name, row.used_days) for row in page.holders.items] == [
        ("Whole fleet", 324),
        (ODD_NAME, 300),
        ("Two", 24),
    ]

    def over_trips(dialog):
        lines = dialog.findChild(QTableView).items
        assert [line.over_days for line in lines] == [1, 8, 8, 8]
        officer.press("Close", dialog)

    cell = page.holders.visualRect(page.holders.model().index(0, 10)).center()
    officer.qtbot.mouseClick(page.holders.viewport(), Qt.MouseButton.LeftButton, pos=cell)
    officer.press("See the trips", then=[over_trips])
    officer.press("Copy")
    assert "Whole fleet\t299\t\t\t\t299\t324\t\t0" in QApplication.clipboard().text()
    officer.will_choose(tmp_path / "days.xlsx")
    officer.press("Export")
    assert {ODD_NAME, "Gull 30", 324} <= {cell.value for cell in cells_in(tmp_path / "days.xlsx")}
    assert len(page.vessels.items) == 33


def test_a_transfer_is_recorded_from_the_days_page(officer, december):
    opened(officer, december)
    page = officer.go("Days")

    def fill(dialog):
        officer.fills("Record", days="151", reason="In dock")(dialog)
        assert "has 150 days left" in words_on(dialog)
        officer.fills("Record", days="50")(dialog)

    officer.press("Record a transfer", then=[fill])
    assert [row.balance.left_days for row in page.holders.items] == [299, 100, 199]
    assert page.acts.current.reason == "In dock"


def test_a_doubtful_notice_must_be_confirmed(officer, office):
    office.today = "2025-12-10"
    office.totals("2025-10,100000,1000")
    office.issue("2025-12", "2025-11-10")
    office.today = "2025-12-10"
    office.trips("Gull,2025-11-03,2025-11-03,300")

    def look(dialog):
        officer.press("Issue this notice", dialog, then=[officer.reads("rests on only 1 day", "Cancel")])
        assert office.limits()["2026-01"]["notice"] is None
        officer.press("Issue this notice", dialog, then=[officer.reads("The fishery reopens", "Issue anyway")])
        officer.press("Close", dialog)

    opened(officer, office)
    officer.press("Open the notice", then=[look])
    assert office.limits()["2026-01"]["notice"] == "HCR-2026-01"


def test_a_parameter_far_from_the_last_must_be_confirmed(officer, office):
    opened(officer, office)
    officer.go("Settings")

    def add(dialog):
        asked = officer.reads("from 1,872.03 to 18,720", "Cancel")
        officer.fills("Save", then=[asked], authority="Minute 7", f_max_days="18720")(dialog)
        officer.press("Cancel", dialog)

    officer.press("Add…", then=[add])
    assert len(settings_of(office.store).parameters) == 1


def test_a_vessel_is_sold_and_renamed_without_moving_its_days(officer, december):
    opened(officer, december, "Gull 1,2025-12-01,2025-12-10,1600")
    page = officer.go("Settings")
    page.tabs.setCurrentIndex(3)
    page.sections[3].table.selectRow(0)

    def sell(dialog):
        companies = dialog.findChild(QWidget, "company")
        assert [companies.itemText(at) for at in range(companies.count())] == ["Alpha", ODD_NAME, "Two"]
        officer.pick(companies, "Two")
        officer.fills("Save", then=[officer.reads("A trip belongs to whoever", "Save")], name="Petrel")(dialog)

    officer.press("Edit", then=[sell])
    assert [own["used_days"] for own in december.holders("2025-12").values()] == [10, 0]
    page.sections[3].table.selectRow(0)
    moved = officer.reads(f"moves 10 days already fished (2025-12) from {ODD_NAME} to no holder", "Cancel")
    officer.press("Remove", then=[officer.reads("Petrel", "Remove"), moved])


def test_a_register_is_imported_in_the_settings(officer, office):
    opened(officer, office)
    officer.go("Settings").tabs.setCurrentIndex(3)
    officer.will_choose(office.file("Vessel,Company", "Gull,One", "Tern,Two"))
    officer.press("Import a register", then=[officer.reads("2 vessels added", "Save")])
    assert settings_of(office.store).companies() == ["One", "Two"]
