import openpyxl
from PySide6.QtWidgets import QWidget

from hcr_desk.ui.parts.preferences import Preferences
from tests.office import ODD_NAME, command, text_in
from tests.ui.officer import words_on


def test_a_whole_month_drop_review_fix_accept_issue(officer, demo_folder, tmp_path):
    amber, heron, zilver = sorted(demo_folder.glob("*.xlsx"))
    book = openpyxl.load_workbook(amber)
    weight = book.active["D5"].value
    book.active["D2"], book.active["D5"] = "Catch", -weight
    book.save(amber)
    officer.will_choose(demo_folder / "demo.hcr")
    officer.press("Open a file")
    assert "Import the November 2025 returns" in words_on(officer.page)

    officer.drop(amber, heron, zilver)
    review = officer.page
    assert "does not say its unit" in words_on(review)
    officer.pick(review.answers.unit, "kg")
    assert not officer.button("Accept").isEnabled()
    assert (review.sheets.grid.currentIndex().row(), review.sheets.grid.currentIndex().column()) == (4, 3)
    officer.will_choose(query := tmp_path / "query.xlsx")
    officer.press("Write query workbook")
    book = openpyxl.load_workbook(query)
    book.worksheets[1]["D5"] = weight
    book.save(query)
    officer.press("Open corrected file")
    assert not officer.button("Accept").isEnabled()  # the misspelt vessel is not yet settled
    officer.press("It is Amber")
    officer.press("Accept")
    officer.press("Accept")
    assert "Limit for January 2026" in words_on(review)
    officer.press("Accept")

    limit = command("status", demo_folder / "demo.hcr", "--json").json["limits"][-1]
    sentence = f"reduced. The fleet may spend at most {int(limit['monthly_limit_days']):,} days"
    assert sentence in words_on(officer.page)

    def issue(dialog):
        officer.press("Issue this notice", dialog, then=[officer.reads(sentence, "Issue")])
        assert "Issued on 15 Dec 2025" in words_on(dialog)
        officer.will_choose(tmp_path / "notice.pdf")
        officer.press("Save as PDF", dialog)
        officer.will_choose(tmp_path / "letters")
        officer.press("Save the companies' letters", dialog)
        officer.press("Close", dialog)

    officer.press("Open the notice", then=[issue])
    text = text_in((tmp_path / "notice.pdf").read_bytes())
    assert sentence in text
    assert "DRAFT" not in text
    assert len(list((tmp_path / "letters").iterdir())) == 3
    assert "All is up to date" in words_on(officer.page)
    assert command("verify", demo_folder / "demo.hcr").code == 0


def test_set_up_from_nothing(officer, tmp_path):
    history, fishery = tmp_path / "history.csv", tmp_path / "Suriname é.hcr"
    history.write_text("year,month,catch_pw_kg,effort_das\n2025,10,240000,300\n2025,11,150000,300\n", encoding="utf-8")

    def set_up(dialog):
        officer.pick(dialog.findChild(QWidget, "preset"), "Suriname, status quo effort (agreed in 2019)")
        assert "These are 2019 values" in words_on(dialog)
        officer.press("Next", dialog)
        officer.fills("Next", ministry="Ministry of Tests")(dialog)
        officer.press("Next", dialog)
        assert "at least one processor" in words_on(dialog)
        officer.fills("Next", processors=f"{ODD_NAME}\nBeta")(dialog)
        officer.fills("Next", vessels="Gull; Beta; L1\nTern\tBeta")(dialog)
        officer.will_choose(history)
        officer.press("Choose the history sheet", dialog)
        officer.will_choose(fishery)
        officer.press("Save the fishery", dialog)

    officer.press("Set up", then=[set_up])
    officer.press("Accept")
    # 0.75 * 500 + 0.25 * 800 = 575, and 343.238 * (575 - 428.857) / 257.314 = 194.9
    assert "January 2026 is reduced. The fleet may spend at most 194 days" in words_on(officer.page)
    assert [reporter.name for reporter in officer.page.reporters.items] == [ODD_NAME, "Beta"]
    settings = officer.window.workspace.session.view.settings
    assert (settings.letterhead.fishery, settings.letterhead.ministry) == (
        "Suriname seabob fishery",
        "Ministry of Tests",
    )
    assert [(vessel.name, vessel.licence) for vessel in settings.vessels] == [("Gull", "L1"), ("Tern", "")]
    assert Preferences().last_fishery == fishery
