"""More simulated returns, each aimed at one thing that a reader may overlook or stop at."""

import json

import pytest

from tests.office import ROOT, Office

FOLDER = ROOT / "tests" / "cases" / "returns-2"
CASES = {case["file"]: case for case in json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))}
# What the question must name, and the truthful answer.
ASKED = {
    "second-half.xlsx": ("6 trips in words", ["--answer", "trips in words=count"]),
    "raw-title.xlsx": ("straight off the boat", ["--weight", "live"]),
    "page-header.xlsx": ("The sheet says", ["--weight", "live"]),
    "cartons.xlsx": ("cartons of 2 kg", ["--answer", "measure=yes"]),
    "scale-column.xlsx": ("'Scale (kg)'", ["--answer", "catch=Scale (kg)"]),
    "small-column.xlsx": ("'Smalls'", ["--answer", "Smalls=add"]),
    "less-ice.xlsx": ("'Less ice (kg)'", ["--answer", "Less ice (kg)=off"]),
    "matched-one.xlsx": ("without ice", ["--answer", "catch=Weight without ice (kg)"]),
    "trip-in-note.xlsx": ("Also Coral Queen", ["--answer", "trips in words=count"]),
    "correction-note.xlsx": ("should read 2,434 kg", ["--answer", "note in Sheet1 row 14=is 2434"]),
    "total-not-seabob.xlsx": ("'Fish (kg)' and 'Prawns (kg)'", ["--answer", "Fish (kg)=off"]),
    "remark-weight.xlsx": ("should be 3560 kg", ["--answer", "note in Sheet1 row 5=is 3560"]),
    "year-answer.xlsx": ("says 2024, but the dates are in 2025", ["--answer", "year 2025 or 2024=2025"]),
    "two-returns-answer.xlsx": ("'Wharf' was set aside", ["--answer", "sheet=all"]),
    "two-return-dates-answer.xlsx": ("two dates of return", ["--answer", "two returns=one"]),
    "second-weight.xlsx": ("'Weight 2 (kg)'", ["--answer", "catch=sum"]),
}


@pytest.mark.parametrize("name", CASES)
def test_a_case_gives_its_totals(tmp_path, name):
    case, office = CASES[name], Office(tmp_path, "A", "B")
    office.today = "2026-12-01"
    for first in ({"file": one, "args": []} if isinstance(one, str) else one for one in case["first"]):
        office.take(FOLDER / first["file"], *first["args"], processor="A")
    cause, answers = ASKED.get(name, ("", []))
    assert bool(cause) <= case["may_ask"]
    if cause:
        assert cause in office.refused("import", FOLDER / name, "--processor", "A")
    office.ok("import", FOLDER / name, "--processor", "A", *answers)
    found = {month: office.figures(month) for month, own in office.months().items() if own["catch_kg"]}
    assert found == {month: pytest.approx(own, abs=0.1) for month, own in case["totals"].items()}
