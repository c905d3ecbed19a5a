"""A year's catch and effort by month, under the column names that FAO and WECAFC ask for. It is always in English."""

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Tally
from hcr_desk.fishery.weights import KG_PER_UNIT, PROCESSED_SHARE, Form, Unit
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.workbooks.cells import WRAPPED, Book
from hcr_desk.translation import spoken_in

_AREA, _SPECIES = "31.5", "BOB"
_COLUMNS = (
    "flagstate", "year", "period", "fishing_area", "species", "catch_nominal", "effort_fishing_duration",
    "catch_nominal_unit", "effort_fishing_duration_unit", "remark",
)  # fmt: skip
_LIVE_SHARE = PROCESSED_SHARE[Form.LIVE]
_NOTES = (
    "period is the calendar month in which a trip returned.",
    f"catch_nominal is live weight: the weight of peeled tails divided by {_LIVE_SHARE} (CRFM Fishery Report 2019/1).",
    "effort_fishing_duration is days at sea, counting both the day of departure and the day of return.",
    "Only what the processors reported is included. A month that lacks a return is left empty, never given in part.",
)


def _remark(tally: Tally) -> str:
    if not tally.ended:
        return "The month has not ended."
    if tally.missing:
        return f"Incomplete: no return from {listed(tally.missing, 20)}."
    return "Part of the catch has no effort on record." if tally.catch_kg - tally.rate_catch_kg > 0.5 else ""


def fao_workbook(standing: Standing, year: int, flag_state: str) -> bytes:
    with spoken_in(Language.ENGLISH):
        book = Book()
        tab = book.sheet("Catch and effort", [11, 8, 9, 14, 10, 16, 25, 20, 30, 50], "A2")
        tab.header(*_COLUMNS)
        for month in Month(year, 1).through(Month(year, 12)):
            tally = standing.tally_of(month)
            is_known = month in standing.tallies and tally.complete
            tonnes = round(tally.catch_kg / _LIVE_SHARE / KG_PER_UNIT[Unit.TONNE], 3)
            figures = (tonnes, tally.effort_days) if is_known else (None, None)
            tab.add(flag_state, year, month.number, _AREA, _SPECIES, *figures, "t", "days", _remark(tally))
        notes = book.sheet("Notes", [110])
        head = standing.settings.letterhead
        for line in (head.fishery, *([Wording()("simulated")] if head.simulated else []), *_NOTES):
            notes.add(line, **WRAPPED)
        return book.to_bytes()
