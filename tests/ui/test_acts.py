"""Cases, paper notices, departures and new names, from the window. Today is 15 December 2025."""

import shutil

import pytest
from PySide6.QtWidgets import QTabWidget, QWidget

from tests.office import ODD_NAME, ROOT, fleet_of, text_in
from tests.ui.officer import words_on
from tests.ui.test_days_page import december, opened  # noqa: F401


@pytest.fixture
def over(december):  # noqa: F811
    """The first company has used 300 of its 150 days."""
    december.trips(*fleet_of(30, "2025-12-01", "2025-12-10", 160, "Gull"))
    return december


def test_a_case_gets_a_note_a_pay_back_and_a_letter(officer, over, tmp_path):
    opened(officer, over)
    officer.press("Open its case")
    officer.will_choose(letter := tmp_path / "letter.pdf")

    def decide(dialog):
        officer.pick(dialog.findChild(QWidget, "remedy"), "Days are paid back")
        officer.fills("Record", reason="Overuse")(dialog)

    def save(dialog):
        officer.press("Save as PDF", dialog)
        officer.press("Close", dialog)

    def work(dialog):
        officer.press("Add a note", dialog, then=[officer.fills("Save", note=ODD_NAME)])
        officer.press("Record the outcome", dialog, then=[decide])
        assert "Closed: 150 days to be paid back in January 2026" in words_on(dialog)
        officer.press("Open the letter", dialog, then=[lambda draft: officer.press("Issue this letter", draft), save])
        assert len(dialog.entries.items) == 4
        officer.press("Close", dialog)

    officer.press("Open the case", then=[work])
    assert f"{ODD_NAME} went over its days at sea for December 2025 by 150 days" in text_in(letter.read_bytes())
    over.today = "2025-12-15"
    assert over.account("2026-01")["pay_back_days"] == 150
    assert "Breach in" not in words_on(officer.go("This month"))


def test_a_paper_notice_is_recorded_and_shown(officer, office):
    office.today = "2025-12-10"
    office.totals("2025-10,155850,1000")
    opened(officer, office)
    page = officer.go("Limits and notices")

    def fill(dialog):
        officer.fills("Record", number="GY 7")(dialog)
        assert "Give the month's limit" in words_on(dialog)
        officer.fills(
            "Record", [officer.reads("the rule gives 299 days, and this paper gives 400", "Record")], days="400"
        )(dialog)

    officer.press("Record a paper notice", then=[fill])
    assert "Paper notice for December 2025: 400 days" in words_on(page)
    officer.press("Open the notice", then=[officer.reads("Issued on paper on 15 Dec 2025", "Close")])


def test_a_draft_departs_from_the_rule_and_an_amendment_is_declined(officer, office):
    office.today = "2025-12-10"
    office.totals("2025-11,170000,1000")
    opened(officer, office)

    def depart(dialog):
        form = officer.fills("Show the draft", days="800", authority="Order 4", reason="Floods")
        officer.press("Depart from the rule", dialog, then=[form])
        officer.press(
            "Issue this notice", dialog, then=[officer.reads("the rule gave 609 days; the ministry set 800", "Issue")]
        )
        officer.press("Close", dialog)

    officer.press("Open the notice", then=[depart])
    office.today = "2025-12-15"
    assert office.account("2026-01")["allowed_days"] == 800
    office.totals("2025-11,171000,1000", flags=["--replace"])
    officer.window.workspace.session.refresh()

    def keep(dialog):
        officer.press("Keep the notice", dialog, then=[officer.fills("Keep it", reason="Too small")])
        officer.press("Close", dialog)

    officer.press("Open the amendment", then=[keep])
    assert "All is up to date" in words_on(officer.page)


def test_editing_one_vessel_can_rename_its_whole_company(officer, over):
    opened(officer, over)
    page = officer.go("Settings")
    tabs = page.findChild(QTabWidget)
    tabs.setCurrentIndex([tabs.tabText(at) for at in range(tabs.count())].index("Vessels"))
    tabs.currentWidget().table.selectRow(0)

    def why(dialog):
        officer.pick(dialog.findChild(QWidget, "why"), "The company has a new name: all its vessels and days follow")
        officer.press("Save", dialog)

    told = officer.reads("is now called Zeearend NV", "Save anyway")
    officer.press("Edit", then=[officer.fills("Save", [why, told], company="Zeearend NV")])
    assert {name: own["over_days"] for name, own in over.holders("2025-12").items()} == {"Two": 0, "Zeearend NV": 150}


def test_the_window_says_once_which_verdicts_an_upgrade_corrects(officer, office):
    shutil.copyfile(ROOT / "tests" / "ledger" / "format-2-acts.hcr", office.path)
    officer.expected += [officer.reads("Zeemeeuw NV: was 500 days over, now 175 days over")]
    officer.window.open_fishery(office.path)
    officer.qtbot.waitUntil(lambda: not officer.expected)
    officer.doing(lambda: officer.window.open_fishery(office.path))
    officer.doing(lambda: officer.qtbot.wait(50))
