import os
import subprocess
import sys
from dataclasses import replace

import pytest

from hcr_desk.demo.fleet import FLEETS, demo_settings, simulate
from hcr_desk.fishery.index import Basis
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import entry_of
from tests.office import command, text_in


@pytest.mark.parametrize("number", range(1, 13))
def test_the_demo_passes_through_every_state_whenever_it_is_made(number):
    latest = Month(2026, number)
    settings = demo_settings(latest)
    months = simulate(settings, latest)
    trips = {month: [trip for own in plants.values() for trip in own] for month, plants in months.items()}
    entries = tuple(replace(entry_of(month, own, declared=True), nil=not own) for month, own in trips.items())
    limits = Standing(settings, entries, (), (), (latest + 1).first_day).limits.values()
    assert (len(months), len(settings.vessels)) == (48, 85)
    assert {limit.status for limit in limits} == {"normal", "reduced", "closed"}
    assert any(limit.step.basis is Basis.RECOVERY for limit in limits)
    assert all(months[latest].values())


def test_the_workbooks_beside_the_demo_complete_its_month(demo_folder):
    fishery = demo_folder / "demo.hcr"
    assert command("status", fishery, "--json").json["months"][-1]["month"] == "2025-10"
    for name in FLEETS:
        assert command("import", fishery, demo_folder / f"{name} 2025-11.xlsx", "--processor", name).code == 0
    trips = [
        trip
        for own in simulate(demo_settings(Month(2025, 11)), Month(2025, 11))[Month(2025, 11)].values()
        for trip in own
    ]
    last = command("status", fishery, "--json").json["months"][-1]
    assert (last["complete"], last["effort_days"]) == (True, sum(trip.days for trip in trips))
    assert last["catch_kg"] == pytest.approx(sum(trip.catch_kg for trip in trips), rel=1e-3)
    assert command("verify", fishery).code == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_with_no_display_the_demo_says_where_its_notice_is(demo_folder):
    (notice,) = demo_folder.glob("*.pdf")
    notice.unlink()
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    done = subprocess.run(
        [sys.executable, "-m", "hcr_desk", "demo", "--out", demo_folder], env=bare, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert str(notice) in done.stdout
    assert "SIMULATED DATA" in text_in(notice.read_bytes())
