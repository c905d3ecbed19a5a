"""The simulated processors' returns, each in a habit of its own."""

from collections.abc import Sequence
from dataclasses import replace

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.trips import Trip
from hcr_desk.fishery.weights import KG_PER_UNIT, Unit
from hcr_desk.reports.workbooks.cells import BOLD, TITLE, Book

_GRADES = {"90/110": 0.2, "110/130": 0.3, "130/150": 0.3, "150/200": 0.15, "Broken": 0.05}


def plain_csv(trips: Sequence[Trip]) -> bytes:
    rows = (f"{trip.vessel},{trip.departed},{trip.returned},{trip.catch_kg}" for trip in trips)
    return "\n".join(["Simulated data", "Vessel,Departure date,Return date,Catch (kg)", *rows, ""]).encode()


def plain_workbook(name: str, month: Month, trips: Sequence[Trip]) -> bytes:
    book = Book()
    tab = book.sheet("Landings", [24, 16, 16, 14])
    tab.add(f"{name}, {month.name} (simulated)", **TITLE)
    tab.header("Vessel", "Departure date", "Return date", "Catch (kg)")
    # One slip of the pen, so that the newcomer meets a warning.
    for trip in [*trips[:-1], replace(trips[-1], vessel=trips[-1].vessel.replace("mber", "mbr"))]:
        tab.add(trip.vessel, trip.departed, trip.returned, trip.catch_kg)
    return book.to_bytes()


def grades_across(name: str, month: Month, trips: Sequence[Trip]) -> bytes:
    book = Book()
    tab = book.sheet(month.name, [24, 14, 14, *[11] * 6])
    tab.add(f"{name} (simulated)", **TITLE)
    tab.add()
    tab.header("Boat", "Sailed", "Arrived", "Peeled weight (lbs)", *[""] * len(_GRADES))
    tab.header("", "", "", *_GRADES, "Total")
    for cells in ("A3:A4", "B3:B4", "C3:C4", "D3:I3"):
        tab.sheet.merged_cells.add(cells)
    rows = [[round(trip.catch_kg / KG_PER_UNIT[Unit.LB] * share) for share in _GRADES.values()] for trip in trips]
    for trip, pounds in zip(trips, rows, strict=True):
        tab.add(trip.vessel, trip.departed, trip.returned, *pounds, sum(pounds))
    tab.add("Total", "", "", *map(sum, zip(*rows, strict=True)), sum(map(sum, rows)), **BOLD)
    return book.to_bytes()


def dutch_by_grade(name: str, month: Month, trips: Sequence[Trip]) -> bytes:
    book = Book()
    tab = book.sheet("Aanvoer", [24, 16, 16, 12, 14])
    tab.add(f"{name}, {month} (gesimuleerd / simulated)", **TITLE)
    tab.header("Vaartuig", "Vertrekdatum", "Aankomstdatum", "Sortering", "Gewicht (kg)")
    for trip in trips:
        for position, (grade, share) in enumerate(_GRADES.items()):
            about = ("", "", "") if position else (trip.vessel, trip.departed, trip.returned)
            tab.add(*about, grade.replace("Broken", "gebroken"), round(trip.catch_kg * share, 1))
    return book.to_bytes()


HABITS = (plain_workbook, grades_across, dutch_by_grade)
