import json
import shutil

from PySide6.QtWidgets import QWidget

from hcr_desk.science.assessment.form import assessment_form
from hcr_desk.science.assessment.running import runs_folder
from tests.assessment_core.stocks import small_stock
from tests.office import command
from tests.ui.officer import words_on


def test_load_data_run_by_the_mode_and_be_unable_to_adopt(officer, office):
    officer.window.open_fishery(office.path)
    page = officer.go("Assessment")
    assert "needs at least 36" in words_on(page)
    (workbook := office.folder / "data.xlsx").write_bytes(assessment_form("simulated", small_stock()[0]))
    officer.will_choose(workbook)
    officer.press("Load a filled workbook")
    assert "2010-01 to 2013-12" in words_on(page)

    def by_mode(dialog):
        officer.pick(dialog.findChild(QWidget, "by_mode"), "By the mode (quick; cannot be adopted)")
        officer.press("Run", dialog)

    officer.press("Run the fit", then=[by_mode])
    assert "This is a run by the mode" in words_on(page)
    assert not officer.button("Adopt").isEnabled()
    officer.press("Open the report", then=[officer.fills("Close")])


def test_a_converged_run_is_compared_and_adopted(officer, office, real_run, firm_run):
    office.totals("2025-11,500000,1000")
    command("assess", "attach", office.path, real_run[0].with_name("data.xlsx"))
    shutil.copytree(firm_run, runs_folder(office.path) / "a run")
    officer.window.open_fishery(office.path)
    page = officer.go("Assessment")
    assert [option.kind.value for option in page.options.items] == ["Advised", "Days at MSY", "Recent days", "Present"]
    assert [str(option.allowance.status) for option in page.options.items[1:]] == ["reduced", "reduced", "normal"]
    officer.press("Adopt", then=[officer.fills("Adopt", authority="Minute 9", override="The run is old")])
    assert office.limits()["2026-01"]["monthly_limit_days"] == page.options.items[0].allowance.days


def test_a_second_opinion_is_run_tested_and_adopted_with_its_risk_shown(officer, office, production_run):
    shutil.copy(production_run[2], office.path)
    officer.window.open_fishery(office.path)
    page = officer.go("Assessment")
    officer.press("Second opinion", then=[officer.fills("Run")])
    assert "In December 2023 the stock was" in words_on(page)
    assert all(0 <= option.risk < 1 for option in page.options.items)
    officer.press(
        "Test a rule", then=[officer.fills("Test", season="08-15 to 10-02", ma="0.5"), officer.fills("Close")]
    )
    saved = json.loads((page.runs.value / "rule-test.json").read_bytes())
    assert (saved["rule"]["ma"], saved["closed_season"]) == (0.5, ["08-15", "10-02"])
    assert saved["candidates"][0]["title"] == "The present rule"

    def adopt(dialog):
        officer.pick(choice := dialog.findChild(QWidget, "kind"), choice.itemText(choice.count() - 2))
        failed = next(option for option in page.options.items if option.kind.value == "Days at MSY").advice.failed
        assert failed
        assert all(check.message in words_on(dialog) for check in failed)
        officer.fills("Adopt", authority="Minute 9", override="The working group's wish")(dialog)

    officer.press("Adopt", then=[adopt])
    assert page.session.view.settings.parameters[-1].adoption.override == "The working group's wish"
