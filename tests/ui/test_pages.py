import re
import sys
import threading
from collections import Counter

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QProgressBar, QProgressDialog, QTabWidget

from assessment_core.progress import Progress
from hcr_desk.desk.intake import accepting
from hcr_desk.desk.intake.review import review_return
from hcr_desk.desk.intake.submission import Request
from hcr_desk.desk.notices import issuing
from hcr_desk.desk.records import audit_trail
from hcr_desk.desk.uploads import load
from hcr_desk.fishery.months import Month
from hcr_desk.ui.kit import pdf_view, theme
from hcr_desk.ui.kit.chart_view import ChartView
from hcr_desk.ui.kit.messages import Cancelled, guarded
from hcr_desk.ui.kit.pdf_view import print_pdf
from hcr_desk.ui.kit.sheet_view import SheetView
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.open_marker import OpenMarker
from hcr_desk.ui.shell import crash
from hcr_desk.ui.workspace import PAGES, REVIEW
from tests.office import HEADER, cells_in
from tests.ui.officer import words_on

TRIPS = ("Gull,2025-11-01,2025-11-05,1000", "=Tern,2025-11-10,2025-11-12,900", "Auk,2025-11-20,2025-11-21,100")


@pytest.fixture
def desk(officer, office):
    """November's index is 200."""
    office.trips(*TRIPS)
    officer.window.open_fishery(office.path)
    return officer


@pytest.mark.parametrize("filled", [True, False])
def test_every_page_draws_with_plain_labels_and_distinct_access_keys(officer, office, demo_folder, filled):
    officer.window.open_fishery(demo_folder / "demo.hcr" if filled else office.path)
    officer.drop(office.file(HEADER, *TRIPS))
    for title in PAGES:
        page = officer.go(title)
        tabs = page.findChild(QTabWidget)
        for tab in range(tabs.count() if tabs else 1):
            if tabs:
                tabs.setCurrentIndex(tab)
            charts = [chart for chart in page.findChildren(ChartView) if chart.isVisible()]
            officer.qtbot.waitUntil(lambda charts=charts: all(chart.is_drawn for chart in charts), timeout=60_000)
            assert all((chart.image is not None) == filled for chart in charts)
            labels = [label for label in page.findChildren(QLabel) if label.isVisible()]
            assert {label.textFormat() for label in labels if len(label.text()) > 1} == {Qt.TextFormat.PlainText}
            marked = [label for label in labels if label.buddy()] + [
                b for b in page.findChildren(QAbstractButton) if b.isVisible()
            ]
            keys = Counter("fuveh") + Counter(
                key.lower() for item in marked for key in re.findall(r"&(\w)", item.text())
            )
            assert max(keys.values()) == 1, (title, keys)
    assert title == REVIEW


def test_from_a_limit_down_to_the_row_in_the_original_file(desk):
    desk.press("See the working")
    assert "2,000 kg ÷ 10 days = 200.000 kg a day" in words_on(desk.page)
    desk.press("See the trips")
    assert "3 trips, 10 days at sea, 2,000 kg" in words_on(desk.page)
    desk.page.trips.selectRow(1)

    def look(dialog):
        assert dialog.findChild(SheetView).grid.currentIndex().data() == "=Tern"
        desk.press("Close", dialog)

    desk.press("See the original file", then=[look])


def test_trips_sort_filter_copy_and_export(desk, tmp_path):
    page = desk.go("Records")
    page.trips.sortByColumn(5, Qt.SortOrder.AscendingOrder)
    assert [record.trip.catch_kg for record in page.trips.items] == [100, 900, 1000]
    desk.type(page.search, "tern")
    desk.press("Copy")
    assert QApplication.clipboard().text().splitlines()[1].startswith("'=Tern\tAlpha\t2025-11-10\t2025-11-12\t3\t900")
    desk.will_choose(tmp_path / "trips")
    desk.press("Export")
    assert {"=Tern", "Gull"} & {cell.value for cell in cells_in(tmp_path / "trips.xlsx")} == {"=Tern"}


def test_a_correction_leads_to_an_amendment(desk, office):
    issuing.issue(office.on("2025-12-10"), Month(2026, 1))
    desk.drop(office.file(HEADER, *TRIPS[:2]))
    assert "already a return" in words_on(desk.page)
    desk.pick(desk.page.answers.mode, "Correction")
    assert [change.subject for change in desk.page.changes.items] == ["total of November 2025", "Auk"]
    desk.press("Accept")
    assert "HCR-2026-01 no longer matches the data: status was reduced, now normal" in words_on(desk.page)

    def amend(dialog):
        desk.press("Issue this amendment", dialog, then=[desk.fills("Issue", reason="Auk was not ours")])
        desk.press("Close", dialog)

    desk.press("Open the amendment", then=[amend])
    assert office.limits()["2026-01"]["notice"] == "HCR-2026-01-A1"


def test_columns_are_matched_and_warnings_must_be_accepted(officer, office):
    officer.window.open_fishery(office.path)
    officer.drop(
        office.file(
            "Barco,Departure,Return,Catch (kg)", "Gull,2025-10-01,2025-11-05,7200", "Tern,2025-11-09,2025-11-01,5"
        )
    )
    officer.pick(officer.page.answers.column_choices["Barco"], "Vessel")
    officer.press("Leave out 1 faulty row")
    assert not officer.button("Accept").isEnabled()
    officer.press("I have read and accept 1 warning")
    officer.press("Accept")
    assert office.figures("2025-11") == (7200, 36)


def test_nil_waiver_and_withdrawal(officer, two_plants):
    two_plants.ok("import", two_plants.file("month,catch_kg,effort_days", "2025-10,200000,1000"), "--whole-fleet")
    officer.window.open_fishery(two_plants.path)
    officer.press("Nil return", then=[officer.fills("Record")])
    officer.press("Go on without", then=[officer.fills("Go on without it", reason="no answer")])
    assert "Provisional, not yet issued: Fishing in January 2026" in words_on(officer.page)
    page = officer.go("Records")
    page.tabs.setCurrentIndex(2)
    page.imports.selectRow(0)
    officer.press("Withdraw", then=[officer.fills("Withdraw", reason="entered by mistake")])
    assert two_plants.months()["2025-11"]["missing"] == ["Alpha", "Beta"]


def test_parameters_are_checked_and_their_effect_is_shown_first(desk, office):
    desk.go("Settings").sections[0].table.selectRow(0)

    def edit(dialog):
        desk.fills("Save", index_trigger="100")(dialog)
        assert "must be above the cut-off" in words_on(dialog)
        desk.fills("Save", then=[effect], index_trigger="190")(dialog)

    def effect(dialog):
        was, becomes = words_on(dialog).split("Becomes: ")
        assert "Limit for January 2026\nWas: Fishing is reduced" in was
        assert becomes.startswith("Fishing is open")
        desk.reads("The index is 200.0 kg a day", "Save")(dialog)

    desk.press("Edit", then=[edit])
    assert office.limits()["2026-01"]["status"] == "normal"


def test_each_list_in_the_settings_can_be_added_to(desk, tmp_path):
    page = desk.go("Settings")
    entries = {
        0: {"authority": "Minute 7"},
        1: {},
        2: {"name": "Beta"},
        3: {"name": "Gull"},
        4: {"holder": "Beta", "weight": "2"},
        8: {"text": "New nets"},
    }
    for tab, fields in entries.items():
        page.tabs.setCurrentIndex(tab)
        before = len(page.sections[tab].table.items)
        doubts = [desk.reads("not in the future", "Save anyway")] if tab == 1 else []
        desk.press("Add…", then=[desk.fills("Save", doubts, **fields)])
        assert len(page.sections[tab].table.items) == before + 1
    page.tabs.setCurrentIndex(3)
    desk.press("Add from the returns", then=[desk.fills("Save")])
    page.sections[3].table.selectRow(0)
    desk.press("Remove", then=[desk.reads("Gull", "Remove")])
    assert [vessel.name for vessel in page.sections[3].table.items] == ["Auk", "=Tern"]
    page.tabs.setCurrentIndex(6)
    logo = QImage(80, 40, QImage.Format.Format_RGB32)
    logo.fill(0x135B8C)
    logo.save(str(tmp_path / "logo.jpg"))
    desk.will_choose(tmp_path / "logo.jpg")
    desk.press("Choose a logo")
    (tmp_path / "n.pdf").write_bytes(issuing.draft(page.session.store, Month(2026, 1)).pdf)
    assert len(PdfReader(tmp_path / "n.pdf").pages[0].images) == 2


def test_the_what_if(desk):
    page = desk.go("History")
    page.tabs.setCurrentIndex(2)
    assert "December 2025 must be at least 236.8 kg a day" in words_on(page)
    desk.type(page.rate, "100")
    assert "The index would be 125.0.\nFebruary 2026: closed" in words_on(page)


def test_forms_and_reports(desk, tmp_path):
    desk.go("Forms and reports")
    desk.will_choose(out := tmp_path / "out")
    desk.press("Save forms")
    desk.press("Save statements")
    assert sorted(path.name for path in out.iterdir()) == ["Return 2025-12 Alpha.xlsx", "Statement 2025-11 Alpha.xlsx"]
    for verb in ("Open the report", "Open the annual review"):
        desk.press(verb, then=[desk.fills("Close")])


def test_printing_sends_every_page(officer, demo_folder, tmp_path):
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    print_pdf(next(demo_folder.glob("*.pdf")).read_bytes(), printer)
    assert [len(page.images) for page in PdfReader(tmp_path / "printed.pdf").pages] == [1, 1]


def test_with_no_printer_the_officer_is_pointed_to_the_pdf(desk, monkeypatch):
    if QPrinterInfo.availablePrinterNames():
        pytest.skip("this computer has a printer")
    monkeypatch.setattr(pdf_view, "_DIALOG_NEEDS_A_PRINTER", True)

    def try_to_print(dialog):
        desk.press("Print", dialog, then=[desk.reads("has no printer")])
        desk.press("Close", dialog)

    desk.go("Forms and reports")
    desk.press("Open the report", then=[try_to_print])


def test_cancelling_an_import_stores_nothing(officer, office):
    review = review_return(office.store, load(office.file(HEADER, *TRIPS)), Request(processor="Alpha"))
    before, pressed = office.path.read_bytes(), threading.Event()

    def cancel():
        officer.press("Cancel", officer.window.findChild(QProgressDialog))
        pressed.set()

    QTimer.singleShot(0, cancel)
    with pytest.raises(Cancelled):
        run_work(
            officer.window,
            "Storing",
            lambda say: accepting.accept(office.store, review, lambda news: pressed.wait(30) and say(news)),
            writes=True,
        )
    assert office.path.read_bytes() == before


def test_the_bar_follows_a_counted_step(officer):
    seen, shown = threading.Event(), []

    def look():
        bar = officer.window.findChild(QProgressDialog).findChild(QProgressBar)
        if bar.maximum():
            shown.append((bar.value(), bar.maximum()))
            seen.set()

    timer = QTimer(interval=10)
    timer.timeout.connect(look)
    timer.start()
    run_work(officer.window, "Fitting", lambda say: say(Progress("Drawing", 1250, 5000)) or seen.wait(30))
    timer.stop()
    assert shown[0] == (25, 100)


def test_the_progress_dialog_grows_to_hold_its_step(officer):
    seen, spare = threading.Event(), []

    def look():
        words = officer.window.findChild(QProgressDialog).findChild(QLabel)
        if "Projecting" in words.text():
            spare.append(words.height() - 2 * words.fontMetrics().height())
            seen.set()

    timer = QTimer(interval=10)
    timer.timeout.connect(look)
    timer.start()
    run_work(officer.window, "Testing", lambda say: say(Progress("Projecting")) or seen.wait(30))
    timer.stop()
    assert spare[0] >= 0


def test_an_unexpected_error_gives_a_plain_dialog_and_a_log(officer):
    try:
        raise KeyError("the cause")
    except KeyError:
        officer.doing(
            lambda: crash.report(*sys.exc_info()), then=[officer.reads("Something went wrong inside HCR Desk")]
        )
    assert "KeyError: 'the cause'" in crash.log_path().read_text(encoding="utf-8")


def test_a_damaged_fishery_is_restored_from_the_first_screen(officer, office):
    office.trips(*TRIPS)
    office.ok("backup")
    office.path.write_bytes(office.path.read_bytes()[:9000])
    officer.window.welcome.explain(officer.window.open_at_start(office.path))
    assert "is damaged" in words_on(officer.window)
    officer.press("Restore a backup", then=[officer.fills("Restore")])
    assert "Index for November 2025: 200.0" in words_on(officer.page)


def test_a_double_click_accepts_one_file_only(officer, two_plants):
    officer.window.open_fishery(two_plants.path)
    paths = [two_plants.file(f"{name} return", HEADER, TRIPS[n]) for n, name in enumerate(("Alpha", "Beta"))]
    officer.drop(*paths)
    officer.press("Accept")
    for send in (officer.qtbot.mouseDClick, officer.qtbot.mouseRelease):
        send(officer.button("Accept"), Qt.MouseButton.LeftButton)
    assert two_plants.months()["2025-11"]["missing"] == ["Beta"]


def test_a_refusal_is_a_message(desk):
    desk.doing(
        guarded(lambda: desk.window.workspace.open_notice(Month(2030, 1))),
        then=[desk.reads("There is no limit for 2030-01")],
    )
    assert QApplication.activeModalWidget() is None


@pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK])
def test_text_meets_the_wcag_contrast_of_4_5(colours):
    def luminance(colour):
        parts = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
        linear = [part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    pairs = [(ink, paper) for ink in ("text", "muted", "good", "caution", "danger") for paper in ("page", "card")]
    for pair in [
        *pairs,
        ("on_accent", "accent"),
        *(("text", f"{tone}_tint") for tone in ("accent", "good", "caution", "danger")),
    ]:
        dark, light = sorted(luminance(getattr(colours, name)) for name in pair)
        assert light / dark >= 4.5, pair


def test_a_doubtful_date_is_asked_about_and_recorded(officer, office, strict_clock):
    def confirm(dialog):
        assert "This computer says that today is 15 Dec 2025" in words_on(dialog)
        officer.press("Today is", dialog)

    office.today = "2025-01-01"
    office.ok("confirm-date", "2025-01-01")
    officer.doing(lambda: (officer.window.open_fishery(office.path), officer.qtbot.wait(50)), [confirm])
    assert audit_trail(office.store)[-1].summary.startswith("Confirmed that today is 15 Dec 2025")


def test_a_second_window_is_told_of_the_first(officer, office):
    first = OpenMarker(office.path)
    officer.window.open_fishery(office.path)
    assert "also open in another window, on this computer" in words_on(officer.page)
    first.release()
    officer.window.open_fishery(office.path)
    assert "another window" not in words_on(officer.page)
