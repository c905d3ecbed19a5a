import openpyxl
from PySide6.QtCore import QRegularExpression, QUrl
from PySide6.QtGui import QAction, QPageSize, QPdfWriter

from hcr_desk.ui.shell.manual import Manual, on_paper
from tests.office import pages_of, text_in
from tests.ui.officer import words_on


def menu_item(officer, text):
    (action,) = [a for a in officer.window.findChildren(QAction) if a.text().replace("&", "") == text]
    return action.trigger


def test_a_method_goes_from_a_blank_form_to_a_pdf_with_no_fishery_open(officer, tmp_path):
    form = tmp_path / "form.xlsx"

    def fill(*values):
        book = openpyxl.load_workbook(form)
        for row, value in enumerate(values, 2):
            book["values"].cell(row, 2, value)
        book.save(form)

    def work(dialog):
        officer.will_choose(form)
        officer.press("Save a blank form", dialog)
        officer.press("Open a filled form", dialog)
        assert "'l_inf' is needed" in words_on(dialog)
        fill(95, 0.3, 0.3, 75)
        officer.press("Run again", dialog)
        assert "There is no Fmax" in words_on(dialog)
        assert round(dialog.tabs.widget(0).items[0].value, 2) == 0.46
        officer.qtbot.waitUntil(lambda: dialog.chart.image is not None, timeout=60_000)
        officer.will_choose(tmp_path / "results.pdf")
        officer.press("Save as PDF", dialog)
        fill(95, 0.3, 0.3, -75)
        officer.press("Run again", dialog)
        assert "sheet 'values', row 5, column B: '-75' is negative" in words_on(dialog)
        assert not dialog.tabs.isVisible()
        assert not officer.button("Save as PDF", dialog).isEnabled()
        officer.press("Close", dialog)

    officer.doing(menu_item(officer, "Yield per recruit…"), then=[work])
    assert "There is no Fmax" in text_in((tmp_path / "results.pdf").read_bytes())


def test_help_opens_the_manual_and_its_links_reach_their_sections(officer):
    menu_item(officer, "The monthly routine")()
    manual = officer.window.findChild(Manual)
    assert manual.isVisible()
    assert manual.text.toPlainText().startswith("The monthly routine")
    manual.text.anchorClicked.emit(QUrl("rule.md#readings"))
    assert manual.pages.currentText() == "The rule"
    heading = manual.text.document().find(QRegularExpression("^Readings$"))
    assert manual.text.verticalScrollBar().value() > 0
    assert manual.text.viewport().rect().contains(manual.text.cursorRect(heading).center())


def test_the_guide_for_processors_prints_on_one_page(officer, tmp_path):
    writer = QPdfWriter(str(tmp_path / "guide.pdf"))
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter))
    on_paper("processors").print_(writer)
    assert len(pages_of((tmp_path / "guide.pdf").read_bytes())) == 1
