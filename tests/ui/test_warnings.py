"""What the window says before the officer confirms."""

import shutil

from PySide6.QtWidgets import QWidget

from hcr_desk.desk.settings.setup import settings_of
from hcr_desk.fishery.months import Month
from hcr_desk.science.assessment.running import runs_folder
from hcr_desk.ui.limits.notice_dialog import NoticeDialog
from tests.office import HEADER
from tests.ui.officer import words_on


def test_the_page_and_the_adopt_dialog_say_that_the_rule_closes_the_fishery(officer, office, production_run):
    shutil.copy(production_run[2], office.path)
    office.totals(*(f"{month},20000,1000" for month in Month(2024, 1).through(Month(2024, 10))))
    shutil.copytree(production_run[0], runs_folder(office.path) / "a run")
    officer.window.open_fishery(office.path)
    closes = "At today's index of 20.00 kg a day (October 2024) this rule closes the fishery."
    assert closes in words_on(officer.go("Assessment"))

    def adopt(dialog):
        assert closes in words_on(dialog)
        month = dialog.findChild(QWidget, "first_month")
        month.setDate(month.date().addYears(46))
        asked = officer.reads("January 2072, is over a year away", "Adopt anyway")
        officer.fills("Adopt", then=[asked], authority="Minute 9", override="A test")(dialog)

    officer.press("Adopt", then=[adopt])


def test_typing_a_much_looser_rule_is_asked_about(officer, office):
    office.ok("parameters", "--from", "2025-01", "--authority", "Minute 1", "--f-max", 1000)
    officer.window.open_fishery(office.path)
    officer.go("Settings")
    asked = officer.reads("40% more days", "Save anyway")
    officer.press("Add…", then=[officer.fills("Save", then=[asked], authority="Minute 2", f_max_days="1400")])
    assert settings_of(office.store).parameters[-1].f_max_days == 1400


def test_an_amendment_starts_in_its_notices_languages_and_asks_for_its_approver(officer, office):
    office.totals("2025-10,200000,1000")
    office.issue("2025-12", "2025-11-20", "--language", "both", "--approver", "The Director")
    office.totals("2025-10,190000,1000", flags=["--replace"])
    officer.window.open_fishery(office.path)
    dialog = NoticeDialog(officer.window, officer.window.workspace.session, Month(2025, 12))
    dialog.show()
    assert (dialog.version.currentText(), dialog.language.currentText()) == ("Draft amendment", "Both languages")
    assert "names no approver" in words_on(dialog)
    officer.press("Issue this amendment", dialog, then=[officer.reads("names no approver", "Cancel")])
    officer.type(dialog.approver, "Her deputy")
    assert "names no approver" not in words_on(dialog)
    dialog.close()


def test_another_processors_file_is_named_before_any_question(officer, two_plants):
    (path := two_plants.folder / "march.csv").write_text(f"{HEADER},Processor\nGull,2025-11-01,2025-11-10,3000,Beta")
    officer.window.open_fishery(two_plants.path)
    officer.drop(path)
    officer.pick(officer.page.answers.processor, "Alpha")
    officer.qtbot.waitUntil(lambda: officer.page.verdict.words.text().startswith("✕ This file names Beta, not Alpha"))
