"""Answering, pointing, mending and typing in, through the real widgets."""

from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QMenu

from hcr_desk.desk.records import audit_trail
from tests.office import HEADER
from tests.sheets.files import xlsx
from tests.ui.officer import words_on

GULL, TERN = "Gull,2025-11-02,2025-11-06,1000", "Tern,2025-11-10,2025-11-19,2000"


@pytest.fixture
def desk(officer, office):
    office.today = "2025-12-15"
    officer.window.open_fishery(office.path)
    return officer


def click(desk, row, column):
    grid = desk.page.sheets.grid
    spot = grid.visualRect(grid.model().index(row, column)).center()
    desk.qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=spot)


def point(desk, row, column, *path):
    click(desk, row, column)
    desk.press("Say what this is")
    top = menu = QApplication.activePopupWidget()
    for words in path:
        (action,) = [one for one in menu.actions() if one.text().replace("&", "") == words]
        menu = next((sub for sub in top.findChildren(QMenu) if sub.menuAction() is action), None)
    action.trigger()
    top.close()


def accept(desk):
    if desk.page.accept_warnings.isVisible():
        desk.press("I have read")
    desk.press("Accept")


def from_menu(desk, words, then):
    (action,) = [one for one in desk.window.findChildren(QAction) if one.text().replace("&", "").startswith(words)]
    desk.doing(action.trigger, then)


def test_a_cell_is_mended_and_the_mend_withdrawn_later(desk, office):
    desk.drop(office.file(HEADER, GULL.replace("1000", "1OOO"), TERN))
    assert "1 error" in words_on(desk.page)
    click(desk, 1, 3)
    desk.press("Mend this cell", then=[desk.fills("Mend", becomes="1000", reason="Letters for zeros")])
    click(desk, 2, 3)
    desk.press("Mend this cell", then=[desk.fills("Mend", becomes="2500", reason="By phone")])
    assert "Counted: 2 figures, 3,500 kg" in words_on(desk.page)
    accept(desk)
    assert office.figures("2025-11") == (3500, 15)

    records = desk.go("Records")
    records.tabs.setCurrentIndex(2)
    records.imports.selectRow(0)
    desk.press("Mend…")
    desk.page.tabs.setCurrentIndex(4)
    desk.page.mends.selectRow(1)
    desk.press("Withdraw this mend")
    assert [change.after for change in desk.page.changes.items][-1].endswith("2,000 kg")
    accept(desk)
    assert office.figures("2025-11") == (3000, 15)


def test_a_total_and_a_trip_are_typed_in(desk, office):
    total = desk.fills("Check", catch="20000.5", days="100", source="The plant's clerk, by phone")
    from_menu(desk, "Type in a monthly total", [total])
    assert "1 monthly total, 100 days at sea" in words_on(desk.page)
    accept(desk)
    assert office.figures("2025-11") == (20000.5, 100)
    assert "typed in from: The plant's clerk, by phone" in audit_trail(office.store)[-1].summary

    days = {"departed": "3 Dec 2025", "returned": "15/12/2025"}
    trip = desk.fills("Check", vessel="Gull", **days, catch="2600", source="Landing slip 7")
    from_menu(desk, "Type in a trip", [trip])
    accept(desk)
    assert (office.figures("2025-12"), office.months()["2025-12"]["missing"]) == ((2600, 13), ["Alpha"])


def test_a_question_shows_the_totals_of_each_reading(desk, office):
    desk.drop(office.file(f"{HEADER},Ice (kg),After (kg)", f"{GULL},100,900", f"{TERN},300,1700"))
    assert "In doubt: 4 figures" in words_on(desk.page)
    assert not desk.page.accept.isEnabled()
    desk.press("'After (kg)'\n2,600 kg, 15 days")
    assert "Counted: 2 figures, 2,600 kg Total: 0 figures Set aside: 4 figures In doubt: 0" in words_on(desk.page)
    accept(desk)
    settings = desk.go("Settings")
    assert "Column 'After (kg)': catch." in settings.sections[-1].table.items


def test_a_layout_is_said_by_pointing_and_remembered(desk, office):
    def workbook(month):
        days = [date(2025, month, day) for day in (2, 6, 10, 19)]
        rows = [
            ["Plant books", None, "Gull"],
            ["Away", "Home", "Kilos", "Tag"],
            [*days[:2], 1000, "a"],
            [*days[2:], 2000, "b"],
        ]
        (path := office.folder / f"{month}.xlsx").write_bytes(xlsx(rows))
        return path

    desk.drop(workbook(10))
    point(desk, 2, 0, "This column holds", "Departure")
    point(desk, 2, 1, "This column holds", "Return")
    point(desk, 0, 2, "This cell gives the", "Vessel")
    point(desk, 3, 3, "Rows with 'b' here are set aside")
    point(desk, 2, 3, "Rows with 'a' here count")
    accept(desk)
    desk.drop(workbook(11))
    assert [trip.vessel for trip in desk.page.review.reading.trips] == ["Gull"]
    accept(desk)
    assert office.figures("2025-10") == office.figures("2025-11") == (1000, 5)


def test_a_misspelt_vessel_is_put_right_with_no_register(desk, office):
    office.trips("Lady Mira,2025-10-02,2025-10-06,1000")
    desk.drop(office.file(HEADER, "Lady Mirra,2025-11-02,2025-11-06,1000"))
    desk.press("It is Lady Mira")
    assert ([trip.vessel for trip in desk.page.review.reading.trips], desk.page.review.problems) == (["Lady Mira"], [])


def test_a_known_file_needs_no_choice_and_no_second_tick(officer, two_plants):
    rows = ("Gull,2025-MM-02,2025-MM-06,1000", ",2025-MM-10,2025-MM-14,1100", "Tern,2025-MM-10,2025-MM-19,2000")
    two_plants.today = "2025-12-15"
    two_plants.trips(*(row.replace("MM", "10") for row in rows), processor="Beta")
    officer.window.open_fishery(two_plants.path)
    officer.drop(two_plants.file(HEADER, *(row.replace("MM", "11") for row in rows)))
    assert "Beta is chosen by its layout and 2 of the 2 vessels." in words_on(officer.page)
    assert "needs no tick" in officer.page.problems.items[0].message
    assert not officer.page.accept_warnings.isVisible()
    officer.press("Accept")
    assert "warnings accepted: 1" in audit_trail(two_plants.store)[-1].summary


def test_accept_stays_in_one_place(desk, office):
    def place():
        QApplication.processEvents()
        return desk.page.accept.mapTo(desk.window, desk.page.accept.rect().center()).toTuple()

    places = set()
    faulty = office.file(HEADER, GULL, "Auk,2025-11-01,2025-11-28,5000", "Tern,2025-11-09,2025-11-02,900")
    asking = office.file(f"{HEADER},State", f"{GULL},kept", f"{TERN},held")
    for path in (office.file(HEADER, GULL), asking, office.file(""), faulty):
        desk.drop(path)
        places.add(place())
        if path == faulty:
            desk.press("Leave out")
            assert desk.page.accept_warnings.isVisible()
            places.add(place())
        desk.press("Skip this file")
    assert len(places) == 1
