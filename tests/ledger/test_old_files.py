"""A simulated fishery saved in each released format. The samples are never made again."""

import shutil
from pathlib import Path

import pytest

from hcr_desk.desk import setup
from hcr_desk.desk.records import imports_of
from hcr_desk.ledger.schema import STEPS
from tests.office import ODD_NAME, text_in


@pytest.mark.parametrize("version", range(1, len(STEPS) + 1))
def test_a_file_of_each_format_opens_whole(office, version):
    shutil.copyfile(Path(__file__).with_name(f"format-{version}.hcr"), office.path)
    office.ok("verify")
    # From 240: 200 kg a day; one shared trip of 1,700 kg in 10 days; held for a waiver; a closed season.
    assert [month["index"] for month in office.months().values()] == pytest.approx([210, 180, 180, 207])
    assert office.limits()["2024-06"]["monthly_limit_days"] == pytest.approx(1000 * 64.789 / 85.327)
    assert [entry.state for entry in imports_of(office.store)] == [
        "counted",
        "replaced",
        "counted",
        "counted",
        "withdrawn",
        "counted",
    ]
    settings = setup.settings_of(office.store)
    assert (settings.letterhead.ministry, settings.log[0].text, len(settings.allocation.shares)) == (
        ODD_NAME,
        "New nets",
        2,
    )
    assert "vervangt HCR-2024-03" in text_in(office.notice("2024-03", "--issue"))
    remembered = office.file("Barco,Departure,Return,Peso", "Gull,2024-05-01,2024-05-10,2000")
    assert office.take(remembered)["catch_kg"] == 2000
