"""Speed and memory at 100,000 trips: python -m tests.benchmarks.scale [PART ...]

The parts are import, window, account, export, duplicates and doubts. Needs Linux or macOS.
Every figure is the median of fresh processes. The data is simulated.
"""

import compileall
import json
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date, datetime, timedelta
from pathlib import Path

RUNS = 3
HEADER = ["Vessel", "Departure date", "Return date", "Catch (kg)"]
REPORT = """
import json, resource, sys
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
print(json.dumps({**figures, "peak_mb": peak}), flush=True)
"""
PANDAS = """
import sys, time, pandas, openpyxl
start = time.perf_counter()
pandas.read_excel(sys.argv[1], engine="openpyxl")
figures = {"seconds": time.perf_counter() - start}
"""
IMPORT = """
import sys, time
from hcr_desk.__main__ import main
import hcr_desk.cli.app
start = time.perf_counter()
assert main(["import", sys.argv[1], sys.argv[2], "--processor", "Alpha"]) == 0
figures = {"seconds": time.perf_counter() - start}
"""
BARE = """
import os, time
from PySide6.QtWidgets import QApplication, QMainWindow
app = QApplication([])
window = QMainWindow()
window.resize(1340, 700)
window.show()
while not window.windowHandle().isExposed():
    app.processEvents()
app.processEvents()
figures = {"usable": time.time() - float(os.environ["STARTED"])}
"""
WINDOW = """
import os, sys, time
from pathlib import Path
import hcr_desk.__main__
from PySide6.QtWidgets import QApplication
from hcr_desk.ui.app import Preferences, start
app = QApplication([])
window = start(Path(sys.argv[1]), Preferences())

def wait(until):
    while not until():
        app.processEvents()
        time.sleep(0.002)
    app.processEvents()

def timed(action):
    began = time.perf_counter()
    action()
    app.processEvents()
    return time.perf_counter() - began

wait(window.windowHandle().isExposed)
figures = {"usable": time.time() - float(os.environ["STARTED"])}
desk = window.workspace
home = desk.go("This month")
wait(lambda: home.chart.image)
figures["with_chart"] = time.time() - float(os.environ["STARTED"])
figures["review"] = timed(lambda: desk.review([Path(sys.argv[2])]))
review = desk.go("Check returns")
review.accept_warnings.setChecked(True)
before = home.coming.words.text()
figures["accept_to_limit"] = timed(review.accept.click)
assert home.isVisible() and home.coming.words.text() != before
records = desk.go("Records")
records.month.choose(None)
figures["list_all_trips"] = timed(lambda: records.month.activated.emit(0))
assert len(records.trips.items) > 100_000
history = desk.go("History")
history.span.choose(0)
history.refresh()
wait(lambda: history.index.image)
from hcr_desk.desk.notices import issuing
issuing.draft(desk.session.store, max(desk.session.view.standing.limits))
"""
ACCOUNT = """
import sys, time
from pathlib import Path
from PySide6.QtWidgets import QApplication
from hcr_desk.desk.notices import accounts
from hcr_desk.desk import overview
from hcr_desk.fishery.months import Month
from hcr_desk.ledger.store import Store
from hcr_desk.ui.app import Preferences, start
store, month, began = Store(Path(sys.argv[1])), Month(2024, 12), time.perf_counter()
account = accounts.account_for(store, overview.overview_of(store), month)
figures = {"from_the_file": time.perf_counter() - began}
assert len(account.holders) == 100 and account.fleet.allowed_days is not None and account.lines
app = QApplication([])
window = start(store.path, Preferences())
while not window.workspace.go("This month").chart.image:
    app.processEvents()
    time.sleep(0.002)
began = time.perf_counter()
window.workspace.session.wants_days.emit(month)
app.processEvents()
figures["days_page"] = time.perf_counter() - began
"""


def allocate_by_licence(path, folder):
    """One hundred holders, with the last quarter's notices issued on time."""
    from hcr_desk.desk.notices import issuing
    from hcr_desk.fishery.months import Month
    from hcr_desk.ledger.store import Store

    rows = [f"Simulated {number},Invented company {number % 5}" for number in range(100)]
    (folder / "vessels.csv").write_text("\n".join(["Vessel,Company", *rows]), encoding="utf-8")
    hcr_desk("vessels", path, folder / "vessels.csv")
    hcr_desk("allocation", path, "--by", "vessels", "--level", "licence")
    for month in Month(2024, 12).quarter:
        store = Store(path, lambda month=month: datetime(2024, month.number - 1, 10).astimezone())
        store.confirm_date(store.today)
        issuing.issue(store, month)
    Store(path).confirm_date(date.today())  # or the window would ask


COMMAND = """
import sys, time
from hcr_desk.__main__ import main
began = time.perf_counter()
assert main(sys.argv[1:]) == 0
figures = {"seconds": time.perf_counter() - began}
"""


DOUBTS = """
import sys, time
from dataclasses import replace
from pathlib import Path
from hcr_desk.desk.intake.review import review_return
from hcr_desk.desk.intake.submission import Request
from hcr_desk.desk.uploads import load
from hcr_desk.ledger.store import Store
store, request, began = Store(Path(sys.argv[1])), Request(processor="Alpha"), time.perf_counter()
upload = load(Path(sys.argv[2]))
review = review_return(store, upload, request)
figures, answers = {"first_question": time.perf_counter() - began}, []
while review.questions:
    request = replace(request, options=request.options.amended(review.questions[0].choices[0].says))
    began = time.perf_counter()
    review = review_return(store, upload, request)
    answers.append(time.perf_counter() - began)
figures |= {"answers": len(answers), "slowest_answer": max(answers), "mean_answer": sum(answers) / len(answers)}
"""


def write_doubts(path):
    """Four further columns of weights, and eight of unknown words that sort the trips."""
    import openpyxl

    chance, book = random.Random(1), openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Simulated")
    sheet.append([*HEADER, *(f"Zipu {name} (kg)" for name in "ABCD"), *(f"Gaba {name}" for name in "ABCDEFGH")])
    for number in range(15_000):
        back, kg = date(2015, 1, 1) + timedelta(number // 10), chance.uniform(1000, 3000)
        weights = [round(kg * share) for share in (1, *(chance.uniform(0.5, 1.5) for _ in range(4)))]
        marks = [chance.choice(["kobu", "dazi", "mepo"]) for _ in range(8)]
        sheet.append([f"Simulated {number % 100}", back - timedelta(5), back, *weights, *marks])
    book.save(path)
    return path


def write_trips(path, count, first, days, stray=False):
    import openpyxl

    chance, book = random.Random(1), openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Simulated")
    sheet.append(HEADER)
    for number in range(count):
        back, length = first + timedelta(number * days // count), chance.randint(4, 8)
        sheet.append(
            [
                f"Simulated {number % 100}",
                back - timedelta(length - 1),
                back,
                round(length * chance.uniform(200, 380), 1),
            ]
        )
    if stray:
        sheet.append([None] * 16_383 + ["x"])  # in column XFD
    book.save(path)
    return path


def measure(code, *arguments, prepare=lambda: None):
    runs = []
    for _ in range(RUNS):
        prepare()
        environment = {**os.environ, "STARTED": str(time.time())}
        done = subprocess.run(
            [sys.executable, "-c", code + REPORT, *arguments], capture_output=True, text=True, env=environment
        )
        assert done.returncode == 0, done.stderr
        runs.append(json.loads(done.stdout.splitlines()[-1]))
    return {key: round(statistics.median(run[key] for run in runs), 3) for key in runs[0]}


def hcr_desk(*arguments):
    subprocess.run([sys.executable, "-m", "hcr_desk", *arguments], check=True, capture_output=True)


def main(parts, folder):
    os.environ["XDG_CONFIG_HOME"] = str(folder)
    for package in ("hcr_desk", "assessment_core"):
        compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)  # as an installer does
    empty, full, work = (folder / f"{name}.hcr" for name in ("empty", "full", "work"))
    hcr_desk("init", empty, "--preset", "guyana-status-quo", "--processor", "Alpha")

    def reset(source):
        shutil.copy(source, work)
        shutil.rmtree(folder / "work.hcr backups", ignore_errors=True)

    first, years_30 = date(1995, 1, 1), (date(2025, 1, 1) - date(1995, 1, 1)).days
    large = write_trips(folder / "large.xlsx", 100_000, first, years_30)
    if "import" in parts:
        small = write_trips(folder / "small.xlsx", 10_000, first, years_30 // 10)
        print("pandas reads 100,000:", measure(PANDAS, large))
        few, strayed = (write_trips(folder / f"{stray}.xlsx", 30, first, 28, stray) for stray in (False, True))
        for name, path in (("100,000", large), ("10,000", small), ("30", few), ("30 and a stray cell", strayed)):
            print(f"import of {name}:", measure(IMPORT, work, path, prepare=lambda: reset(empty)))
    shutil.copy(empty, full)
    hcr_desk("import", full, large, "--processor", "Alpha")
    if "window" in parts:
        month = write_trips(folder / "month.xlsx", 280, date(2025, 1, 1), 31)
        print("bare window:", measure(BARE))
        print("HCR Desk:", measure(WINDOW, work, month, prepare=lambda: reset(full)))
    if "export" in parts:
        print("export of 100,000:", measure(COMMAND, "export", full, "--out", folder / "export.xlsx"))
    if "duplicates" in parts:
        for count in (2000, 20_000):
            rows = (f"Simulated,{number},2024-01-02,2024-01-06,1000\n" for number in range(count))
            (alike := folder / "alike.csv").write_text("Vessel,Trip no,Departure,Return,Catch (kg)\n" + "".join(rows))
            words = ("import", work, alike, "--processor", "Alpha")
            print(f"{count} trips of one vessel and date:", measure(COMMAND, *words, prepare=lambda: reset(empty)))
    if "doubts" in parts:
        print("15,000 rows with 12 doubtful columns:", measure(DOUBTS, empty, write_doubts(folder / "doubts.xlsx")))
    if "account" in parts:
        allocate_by_licence(full, folder)
        print("account:", measure(ACCOUNT, full))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(sys.argv[1:] or ["import", "window", "account", "export", "duplicates", "doubts"], Path(temporary))
