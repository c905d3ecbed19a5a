"""Vessel positions: python -m tests.benchmarks.tracks [speed] [faults]

Needs Linux or macOS. Every time is the median of fresh processes. The data is simulated.
"""

import shutil
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmarks.scale import hcr_desk, measure
from tests.office import Office
from tests.vms.fleet import findings_on, score, simulate
from tests.vms.harbour import ok

PANDAS = """
import os, sys, time, pandas
began = time.perf_counter()
pandas.read_csv(sys.argv[1], parse_dates=["Time"])
figures = {"seconds": time.perf_counter() - began, "from_launch": time.time() - float(os.environ["STARTED"])}
"""
IMPORT_AND_CHECK = """
import os, sys, time, pandas
from hcr_desk.__main__ import main
import hcr_desk.cli.app
from pathlib import Path
from hcr_desk.desk import overview
from hcr_desk.desk.tracks import checking
from hcr_desk.ledger.store import Store
began, store = time.perf_counter(), Store(Path(sys.argv[1]))
assert main(["vms", "import", sys.argv[1], sys.argv[2], "--times", "utc"]) == 0
figures = {"import": time.perf_counter() - began}
with store.reading() as ledger:
    checks = checking.checks_of_year(ledger, overview.overview_in(ledger, store), 2025)
assert len(checks) == 12 and all(check.total("seen_days") > 1000 for check in checks)
figures["with_the_years_check"] = time.perf_counter() - began
figures["from_launch"] = time.time() - float(os.environ["STARTED"])
began = time.perf_counter()
assert main(["vms", "check", sys.argv[1], "--month", "2025-06", "--json"]) == 0
figures["one_month"] = time.perf_counter() - began
"""


def write_year(folder):
    """Each vessel is out for six days in nine. No two rows share a time or a place, which is the slow case."""
    chance, hours, frames, trips = np.random.default_rng(1), np.arange(8760), [], ["Vessel,Departure,Return,Catch (kg)"]
    start = pd.Timestamp("2025-01-01")
    for number in range(100):
        phase = (hours + 24 * number) % 216
        out = (np.minimum(phase - 12, 132 - phase) / 4).clip(0, 1)
        wander = chance.normal(0, 0.02, (2, 8760)) + 0.1 * np.sin(hours / 7 + number)
        lat, lon = np.array([[6.8333], [-58.1667]]) + out * (0.4 + wander) + chance.normal(0, 0.0005, (2, 8760))
        times = start + pd.to_timedelta(3600 * (hours + 4) + chance.integers(0, 3600, 8760), "s")
        about = {"Speed": chance.uniform(0, 9, 8760).round(1), "Heading": chance.integers(0, 360, 8760)}
        frames.append(
            pd.DataFrame(
                {"Vessel": f"Simulated {number}", "Time": times, "Lat": lat.round(5), "Lon": lon.round(5), **about}
            )
        )
        sailed = (start + pd.Timedelta(hours=hour) for hour in hours[(phase == 12) & (hours < 8600)])
        trips += [f"Simulated {number},{day.date()},{(day + pd.Timedelta(days=5)).date()},1800" for day in sailed]
    pd.concat(frames).sort_values("Time").to_csv(folder / "year.csv", index=False)
    (folder / "trips.csv").write_text("\n".join(trips), encoding="utf-8")


def speed(folder):
    with ProcessPoolExecutor(1) as apart:  # a child starts with its parent's peak memory
        apart.submit(write_year, folder).result()
    before, work, year = folder / "before.hcr", folder / "work.hcr", folder / "year.csv"
    hcr_desk("init", before, "--preset", "guyana-status-quo", "--processor", "Alpha")
    hcr_desk("import", before, folder / "trips.csv", "--processor", "Alpha")
    print(f"876,000 rows, {year.stat().st_size / 1e6:.0f} MB. pandas:", measure(PANDAS, year))
    print("HCR Desk:", measure(IMPORT_AND_CHECK, work, year, prepare=lambda: shutil.copy(before, work)))
    print(f"The fishery file grew by {(work.stat().st_size - before.stat().st_size) / 1e6:.1f} MB")


def faults(folder, seeds=range(101, 111)):
    planted, missed, honest, flagged = Counter(), Counter(), 0, 0
    for seed in seeds:
        (own := folder / str(seed)).mkdir()
        fleet = simulate(seed)
        misses, flags = score(fleet, findings_on(Office(own), fleet, ok))
        planted.update(fault[3] for fault in fleet.faults)
        missed.update(fault[3] for fault in misses)
        honest, flagged = honest + len(fleet.honest), flagged + len(flags)
    print(f"Found {planted.total() - missed.total()} of {planted.total()} faults; missed {dict(missed)}")
    print(f"Flagged {flagged} of {honest} honest trips")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        for part in sys.argv[1:] or ["speed", "faults"]:
            {"speed": speed, "faults": faults}[part](Path(temporary))
