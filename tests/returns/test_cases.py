"""Simulated returns as clerks keep them, with their true totals in expected.json."""

import json
from dataclasses import replace
from datetime import date, timedelta

import pytest

from hcr_desk.desk.intake.review import review_return
from hcr_desk.desk.intake.submission import Mode, Request
from hcr_desk.desk.uploads import load
from tests.office import ROOT, Office

FOLDER = ROOT / "tests" / "cases" / "returns"
CASES = {case["file"]: case for case in json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))}
MARCH = {"2024-03": [24900, 50]}
QUARTER = [[210000, 400], [190000, 380], [230000, 420]]
LB = 0.45359237


def quarter_of(year, days_times=1):
    return {f"{year}-0{n}": [kg, days * days_times] for n, (kg, days) in enumerate(QUARTER, 1)}


# What the question must name, the truthful answer, and the totals where expected.json gives none.
IN_LB = {"2024-03": [4200 + 4550 + 4100 + 4400 + (7800 + 7500) * LB, 50]}
ASKED = {
    "r-fmt-mixed-units-old.xls": ("lb", ["--answer", "unit shown=format"], IN_LB),
    "r-fmt-escaped-lb.xlsx": ("lb", ["--answer", "unit shown=format"], IN_LB),
    "r-struck.xlsx": ("Row 8 is struck", ["--answer", "struck=leave"], MARCH),
    "r-jan15.xlsx": ("the year 15", ["--answer", "day or year=year"], quarter_of(2015)),
    "tab-year-stale.xlsx": ("2024, but the tab is named '2023'", ["--answer", "title or tab=title"], quarter_of(2024)),
    "ministry-company.xlsx": ("'Company' holds 'A' and 'B'", ["--answer", "Company=only A"], MARCH),
    "effort-hauls.xlsx": ("hauls", ["--answer", "Effort (hauls)=days"], quarter_of(2024, 3)),
    "heads-off-title.xlsx": ("heads-off", ["--weight", "unpeeled"], {"2024-03": [24900 * 0.78, 50]}),
    "species-total-catch.xlsx": ("Total catch", ["--answer", "catch=Seabob shrimp (kg)"], None),
    "species-section.xlsx": ("PRAWN TRAWLERS", ["--answer", "heading=only SEABOB TRAWLERS"], None),
    "cancelled-remark.xlsx": ("CANCELLED", ["--answer", "Status=only Posted"], None),
    "trip-total-repeated.xlsx": ("Packed", ["--answer", "catch=Packed (kg)"], None),
    "corrected-weight.xlsx": ("Net (kg)': 24,900 kg", ["--answer", "catch=Net (kg)"], None),
}


def a_month_later(sheet):
    def moved(cell):
        return cell + timedelta(31) if isinstance(cell, date) else cell

    return replace(sheet, rows=[list(map(moved, row)) for row in sheet.rows])


@pytest.mark.parametrize("name", CASES)
def test_a_case_gives_its_totals_and_is_not_asked_about_twice(tmp_path, name):
    case, office = CASES[name], Office(tmp_path, "A", "B")
    office.today = "2026-12-01"
    for first in case["first"]:
        office.take(FOLDER / first, processor="A")
    is_fleet = "--whole-fleet" in case["args"]
    flags = [*case["args"], *([] if is_fleet else ["--processor", "A"])]
    cause, answers, totals = ASKED.get(name, ("", [], None))
    assert ("must_name" in case) <= bool(cause) <= case.get("may_ask", True)
    if cause:
        assert cause in office.refused("import", FOLDER / name, *flags)
    office.ok("import", FOLDER / name, *flags, *answers)
    found = {month: office.figures(month) for month, own in office.months().items() if own["catch_kg"]}
    assert found == {month: pytest.approx(own, abs=0.1) for month, own in (totals or case["totals"]).items()}
    assert office.ok("verify").code == 0
    if cause:
        upload = load(FOLDER / name)
        sheets = upload.sheets if "jan15" in name else list(map(a_month_later, upload.sheets))
        later = replace(upload, content=b"next month", sheets=sheets)
        review = review_return(office.store, later, Request(processor="A", mode=Mode.REPLACE))
        assert review.blocking == []
        assert review.total("catch_kg") == pytest.approx(sum(kg for kg, _ in found.values()))
