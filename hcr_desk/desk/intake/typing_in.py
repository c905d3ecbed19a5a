"""A trip or a monthly total that came by phone or on paper. It becomes a small file, and is checked like any other.

The file and its name are English in any speech, since it is stored and read again.
"""

import csv
import io
from datetime import date

from assessment_core.language import tr
from hcr_desk.desk.intake.submission import Mode, Request
from hcr_desk.desk.uploads import Upload
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.grid import text_of


def typed_trip(
    processor: str, vessel: str, departed: date, returned: date, weight: tuple[float, Unit, Form], source: str
) -> tuple[Upload, Request]:
    """One trip is not the processor's whole return, so its month stays awaited."""
    # A spreadsheet would run a name that starts as a formula does.
    name = text_of(vessel).lstrip("=+-@ ")
    if not name:
        raise Refusal(tr("Give the vessel's name."))
    cells = {"Vessel": name, "Departure": departed.isoformat(), "Return": returned.isoformat(), **_catch(*weight)}
    request = Request(processor=processor, mode=Mode.ADD, reports_months=False, typed_from=_checked(source))
    return _upload(f"Typed trip {returned}.csv", cells), request


def typed_total(
    processor: str, month: Month, weight: tuple[float, Unit, Form], days: float, source: str
) -> tuple[Upload, Request]:
    cells = {"Month": str(month), **_catch(*weight), "Days at sea": _number(days)}
    return _upload(f"Typed total {month}.csv", cells), Request(processor=processor, typed_from=_checked(source))


def _checked(source: str) -> str:
    if not source.strip():
        raise Refusal(tr("Say where the figures came from, such as who phoned and when."))
    return text_of(source)


def _number(value: float) -> str:
    """With four decimals, the point cannot be a thousands mark."""
    return f"{value:.0f}" if value == int(value) else f"{value:.4f}"


def _catch(value: float, unit: Unit, form: Form) -> dict[str, str]:
    return {f"Catch ({unit}, {form})": _number(value)}


def _upload(name: str, cells: dict[str, str]) -> Upload:
    text = io.StringIO()
    csv.writer(text).writerows((cells, cells.values()))
    content = text.getvalue().encode("utf-8-sig")
    return Upload(name, content, read_sheets(content))
