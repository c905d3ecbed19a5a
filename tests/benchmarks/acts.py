"""Times the days account on a simulated quarter of many licences and transfers: python -m tests.benchmarks.acts"""

import random
import statistics
import tempfile
import time
from datetime import date, datetime, timedelta
from pathlib import Path

from hcr_desk.desk.notices import accounts
from hcr_desk.desk.overview import overview_of
from hcr_desk.fishery.acts import Transfer, stamp
from hcr_desk.fishery.months import Month
from tests.office import Office

JANUARY = Month(2025, 1)


def fishery(folder, licences, transfers):
    """A reduced January in which most licences go over, so that each needs what was in force when it sailed."""
    Office.today, chance = "2024-12-05", random.Random(1)
    office = Office(folder)
    rows = (f"Simulated {n},Invented company {n % 10},L{n}" for n in range(licences))
    office.ok("vessels", office.file("Vessel,Company,Licence", *rows))
    office.ok("allocation", "--by", "vessels", "--level", "licence")
    office.ok("parameters", "--from", "2024-11", "--authority", "Simulated", "--f-max", 20 * licences)
    office.totals("2024-11,170000,1000")
    office.issue("2025-01", "2024-12-05")
    holders = list(accounts.account_for(office.store, overview_of(office.store), JANUARY).holders)
    with office.store.writing() as ledger:
        ledger.record("transfer", "Simulated")
        for n in range(transfers):
            now = datetime(2024, 12, 6) + timedelta(56 * n / transfers)
            giver, receiver = chance.sample(holders, 2)
            about = {"giver": giver, "receiver": receiver, "days": 1, "is_of_pool": False}
            ledger.add_act(Transfer(**stamp(f"HCR-2025-01-T{n + 1}", JANUARY, now), **about))
    office.today = "2025-02-03"
    sailings = [(n, date(2025, 1, first + chance.randrange(5))) for n in range(licences) for first in (1, 11, 21)]
    office.trips(*(f"Simulated {n},{day},{day + timedelta(3)},1200" for n, day in sailings))
    return office


def seconds(work):
    runs = []
    for _ in range(3):
        began = time.perf_counter()
        work()
        runs.append(time.perf_counter() - began)
    return round(statistics.median(runs), 3)


if __name__ == "__main__":
    for licences, transfers in ((100, 300), (1000, 300), (1000, 3000), (1000, 30_000)):
        with tempfile.TemporaryDirectory() as folder:
            store = fishery(Path(folder), licences, transfers).store
            took = seconds(lambda store=store: accounts.account_for(store, overview_of(store), JANUARY))
            print(f"{licences} licences, {transfers} transfers: {took} s from the file to the account")
