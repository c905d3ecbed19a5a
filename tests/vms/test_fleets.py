from datetime import datetime

import pytest

from tests.office import ROOT
from tests.vms.fleet import findings_on, score, simulate
from tests.vms.harbour import check, days_in, ok, seen_in

DATA = ROOT.parent / "shared" / "data"
needs_data = pytest.mark.skipif(not (DATA / "adriatic-trawlers").exists(), reason="The real data are not here")
# From the data's own notes: the dates with a position over 3 km from every port.
AT_SEA = {
    f"2018-06-{day:02}" for first, last in ((3, 7), (10, 14), (17, 21), (25, 28)) for day in range(first, last + 1)
}


def test_planted_faults_are_found_and_honest_trips_left_alone(office):
    fleet = simulate(seed=1, vessels=40)
    missed, flagged = score(fleet, findings_on(office, fleet, ok))
    assert len(fleet.faults) > 40 and len(missed) <= 0.05 * len(fleet.faults), missed
    assert len(fleet.honest) > 300 and len(flagged) <= 0.01 * len(fleet.honest), flagged


@needs_data
@pytest.mark.parametrize(("hourly", "fewest"), [(False, 18), (True, 16)])
def test_a_real_trawlers_dates_at_sea(office, hourly, fewest):
    header, *lines = (DATA / "adriatic-trawlers" / "positions.csv").read_text(encoding="utf-8").splitlines()
    if hourly:
        lines = list({line[:15]: line for line in reversed(lines)}.values())
    ok(office, "ports", DATA / "adriatic-trawlers" / "ports.csv")
    ok(office, "import", office.file(header, *lines), "--times", "utc", "--utc-offset", 2)
    seen = set(seen_in(check(office, "2018-06"))["2"])
    assert seen <= AT_SEA and len(seen) >= fewest


@needs_data
def test_a_real_silence_of_27_days_is_no_signal(office):
    ok(office, "ports", office.file("port,lat,lon", "Cattolica,43.9697,12.7503"))
    path = DATA / "adriatic-passive" / "positions.csv"
    ok(office, "import", path, "--times", "utc", "--utc-offset", 1)
    rows = [line.replace('"', "").split(",") for line in path.read_text(encoding="utf-8").splitlines()]
    last, again = (
        max(row[1] for row in rows if row[6] == "1_5")[:10],
        min(row[1] for row in rows if row[6] == "1_6")[:10],
    )
    reports = [check(office, month) for month in sorted({last[:7], again[:7]})]
    assert (datetime.fromisoformat(again) - datetime.fromisoformat(last)).days in (27, 28)
    assert not [day for report in reports for day in seen_in(report)["1"] if last < day < again]
    for report in reports:
        assert any(one["code"] == "no-signal" and last < one["first_day"] < again for one in report["findings"])
    assert sum(days_in(report)["1"][2] for report in reports) >= 26
