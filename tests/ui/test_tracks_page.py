import email
import email.policy
import subprocess
import sys

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from hcr_desk.ui.tracks.strips import STRIP_COLUMN
from hcr_desk.ui.workspace import PAGES, TRACKS
from tests.office import ROOT, text_in
from tests.ui.officer import words_on
from tests.vms.harbour import HEADER, fixes, rows, take, trip


def is_listed(officer):
    return not officer.window.workspace.list.isRowHidden(list(PAGES).index(TRACKS))


def answers(officer, **choices):
    def answer(dialog):
        officer.press("Go on", dialog)
        assert dialog.isVisible(), "Enter must not answer for the officer"
        for name, text in choices.items():
            box = dialog.findChild(QWidget, name)
            (officer.type if box.isEditable() else officer.pick)(box, text)
        officer.press("Go on", dialog)

    return answer


@pytest.fixture
def at_desk(officer, office, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: True)
    office.today = "2025-12-01"
    office.trips(trip("Ibis", 3, 9))
    officer.window.open_fishery(office.path)
    return officer


def test_from_a_dropped_file_to_a_query_an_explanation_and_a_withdrawal(at_desk, office):
    officer = at_desk
    assert not is_listed(officer) and "position" not in words_on(officer.window)
    path = office.file("lon,lat,timestamp", *(f"{-x},{y},{t}" for t, y, x in fixes((3, 12))))
    dialogs = [
        answers(officer, times="Local time", vessel="Ibis", coordinates="Mend them"),
        officer.reads("744 positions", "Import"),
    ]
    officer.doing(lambda: officer.drop(path, showing="1 finding to look into"), dialogs)
    page = officer.page
    assert is_listed(officer) and "Declared 3 to 9 Mar 2025; seen at sea 3 to 12 Mar 2025." in words_on(page)
    officer.qtbot.waitUntil(lambda: page.map.image is not None, timeout=30_000)

    officer.press("Write a query", then=[officer.fills("Prepare the mail", then=[officer.reads("No mail address")])])
    (draft,) = office.folder.glob("* mail/*/*.eml")
    body = email.message_from_bytes(draft.read_bytes(), policy=email.policy.default).get_content()
    assert "To Alpha" in body and "seen at sea 3 to 12 Mar 2025" in body and "58." not in body

    officer.press("Mark as explained", then=[officer.fills("Save", reason="Engine trouble")])
    assert "nothing to look into. Explained: 1." in words_on(page)
    officer.will_choose(pdf := office.folder / "tracks.pdf")
    officer.press("Save the PDF")
    assert "Engine trouble" in text_in(pdf.read_bytes())
    officer.press("Open it again", then=[officer.reads("Ibis", "Open it again")])
    assert "1 finding to look into" in words_on(page)

    page.tabs.setCurrentWidget(page.files)
    officer.press("Withdraw", then=[officer.fills("Withdraw", reason="Wrong boat")])
    assert "Drop a file of vessel positions" in words_on(page) and not page.findings.items


def test_a_workbook_of_positions_is_told_from_a_return_with_places(at_desk, office):
    book = openpyxl.Workbook()
    for cells in (HEADER.split(","), *(("4711", *fix) for fix in fixes((3, 9), (14, 20)))):
        book.active.append(cells)
    book.save(path := office.folder / "beacons.xlsx")
    at_desk.doing(lambda: at_desk.drop(path, showing="Not in the register"), [at_desk.reads("4711", "Import")])
    page = at_desk.page
    page.tabs.setCurrentIndex(1)

    def match(dialog):
        at_desk.pick(dialog.findChild(QWidget, "vessel"), "Ibis")
        at_desk.press("Save", dialog)

    at_desk.press("Match a name", then=[match])
    assert [(one.vessel, one.declared_days, one.seen_days) for one in page.strips.items] == [("Ibis", 7, 14)]
    area = page.strips.visualRect(page.strips.model().index(0, STRIP_COLUMN))
    at_desk.qtbot.mouseClick(page.strips.viewport(), Qt.MouseButton.LeftButton, pos=area.center() + QPoint(9, 0))
    assert page.map_title.text() == "Ibis, 14 to 20 Mar 2025"
    logbook = office.file("Vessel,Departure,Return,Lat,Lon,Catch (kg)", "Ibis,2025-04-03,2025-04-09,7,-58,900")
    at_desk.drop(logbook, showing=f"Check {logbook.name}")


def test_unknown_columns_are_pointed_out_in_a_dialog(at_desk, office):
    at_desk.will_choose(office.file("Vessel,Time (local),Y,X", *rows("Ibis", fixes((3, 9)))))

    def point(dialog):
        for name, text in (("lat", "C: Y"), ("lon", "D: X")):
            at_desk.pick(dialog.findChild(QWidget, name), text)
        at_desk.press("Go on", dialog)

    at_desk.doing(at_desk.window.workspace.choose_positions, [point, at_desk.reads("744 positions", "Import")])
    assert "nothing to look into" in words_on(at_desk.page)


def test_a_vessel_column_can_be_pointed_out_after_one_vessel_was_named(at_desk, office):
    lines = [*rows("Ibis", fixes((3, 9))), *rows("Tern", fixes((12, 20)))]
    at_desk.will_choose(office.file("Unit,Time (local),Lat,Lon", *lines))

    def point(dialog):
        at_desk.pick(dialog.findChild(QWidget, "vessel"), "A: Unit")
        at_desk.press("Go on", dialog)

    dialogs = [answers(at_desk, vessel="Ibis"), point, at_desk.reads("of 2 vessels", "Import")]
    at_desk.doing(at_desk.window.workspace.choose_positions, dialogs)
    assert [one.seen_days for one in at_desk.page.strips.items] == [9, 7]


def test_a_port_is_added_beside_the_presets_and_changes_the_findings(at_desk, office):
    take(office, Ibis=fixes((3, 9), port=(6.25, -57.52), sea=(6.6, -57.3)))
    at_desk.window.workspace.session.refresh()
    page = at_desk.go(TRACKS)
    assert "Is a port missing" in words_on(page)
    page.tabs.setCurrentWidget(page.ports)
    at_desk.press("Add", then=[at_desk.fills("Save", name="Invented", outline="6,2; 57,6 W\n6.2; -57.4\n6.3; -57.5")])
    assert [port.is_preset for port in page.ports.table.items] == [True] * 4 + [False]
    assert "nothing to look into." in words_on(page)


def test_the_demo_shows_its_planted_faults_and_an_estimate(officer, demo_folder):
    officer.window.open_fishery(demo_folder / "demo.hcr")
    for title in ("This month", "Days"):
        page = officer.go(title)
        officer.qtbot.waitUntil(
            lambda page=page: "Estimate, from the positions of 85 vessels up to 14 Dec" in words_on(page)
        )
    kinds = [str(one.kind) for one in officer.go(TRACKS).findings.items]
    assert kinds == ["undeclared-trip", "dates-differ", "trip-not-seen", "no-signal"]


def test_the_window_and_a_check_do_not_load_pandas():
    modules = "hcr_desk.ui.window, hcr_desk.ui.this_month.page, hcr_desk.ui.tracks.page, hcr_desk.cli.app"
    code = f"import sys, {modules}; print('pandas' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout.strip() == "False"
    )
