"""Where each row of a position file puts its vessel."""

import re
from functools import partial

import numpy as np
import pandas as pd

from assessment_core.language import tr
from hcr_desk.fishery.names import counted
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.vms.columns import Field
from hcr_desk.vms.coordinates import FAR_KM, Slip, is_far, read_degrees, slips_in
from hcr_desk.vms.options import Coordinates
from hcr_desk.vms.positions import Flags, Floats
from hcr_desk.vms.rows import Column, Rows, column_of

_STRAY_SHARE = 0.05  # a slip in fewer of a vessel's rows than this is a garbled row, and no question
_FEWEST_TO_DOUBT = 5


def _as_headed(numbers: Floats, header: str) -> Floats:
    """A header may say that plain numbers hold minutes, or which way they count."""
    header = header.upper()
    if form := re.search(r"DD([.,]?)MM", header):
        whole, minutes = np.divmod(np.abs(numbers) * (100 if form[1] else 1) + 1e-9, 100)
        numbers = np.where(minutes < 60, np.copysign(whole + minutes / 60, numbers), np.nan)
    is_negative = re.search(r"[(\[° ](S|W|WL|ZB|WEST|SOUTH|ZUID)[)\]]?$", header) and "/" not in header
    return -np.abs(numbers) if is_negative else numbers


def _degrees(rows: Rows, field: Field) -> Floats:
    cells = rows.cells(field)
    plain = (
        cells if cells.dtype.kind in "fi" else pd.to_numeric(cells.astype(str).str.replace(",", "."), errors="coerce")
    )
    numbers = plain.to_numpy(float, copy=True)
    is_worded = ~np.isfinite(numbers)
    degrees = _as_headed(numbers, rows.header(field))
    if is_worded.any():
        worded = column_of(cells.astype(object).where(is_worded, 0).replace([np.inf, -np.inf], "∞"), rows.at[field])
        degrees[is_worded] = rows.read(worded, read_degrees)[is_worded]
    return degrees


def places_in(rows: Rows, vessels: Column) -> tuple[Floats, Floats]:
    lat, lon = _degrees(rows, Field.LAT), _degrees(rows, Field.LON)
    if rows.kept.sum() >= _FEWEST_TO_DOUBT and not (rows.kept & ((lat != np.rint(lat)) | (lon != np.rint(lon)))).any():
        message = tr(
            "Every latitude and longitude is in whole degrees. If the minutes are in columns of their own, join "
            "them to the degrees first."
        )
        raise Unreadable(Code.MEANING_IN_DOUBT, message)
    far = is_far(lat, lon, rows.context.ports)
    if far.any() and rows.answers.coordinates is not Coordinates.AS_WRITTEN:
        lat, lon = _without_slips(rows, lat, lon, vessels)
        far = is_far(lat, lon, rows.context.ports)

    def impossible(at: int) -> Unreadable:
        message = tr("Latitude {lat:g} and longitude {lon:g} cannot be a vessel's place.", lat=lat[at], lon=lon[at])
        return Unreadable(Code.BAD_POSITION, message)

    # A beacon with no fix reports 0 and 0, and AIS 91 and 181.
    is_real = (np.abs(lat) <= 90) & (np.abs(lon) <= 180) & ((lat != 0) | (lon != 0))
    rows.leave_out(~is_real, None, impossible)
    if (count := int((far & rows.kept).sum())) > _STRAY_SHARE * rows.kept.sum():
        message = tr(
            "Over {km:,} km from every port: {positions}. Check the list of ports.",
            km=FAR_KM,
            positions=counted(count, "position"),
        )
        rows.note(Code.ASSUMED, message)
    return lat, lon


def _slipped(slip: Slip, lat: Floats, lon: Floats, at: int) -> Unreadable:
    message = tr(
        "Latitude {lat:g} and longitude {lon:g} are far from every port: {slip}.",
        lat=lat[at],
        lon=lon[at],
        slip=slip.words,
    )
    return Unreadable(Code.BAD_POSITION, message)


def _is_a_habit(which: Flags, rows: Rows, vessels: Column) -> bool:
    slipped, in_all = np.bincount(vessels.codes, which), np.bincount(vessels.codes, rows.kept)
    return bool((slipped > np.maximum(_STRAY_SHARE * in_all, in_all > 1)).any())


def _without_slips(rows: Rows, lat: Floats, lon: Floats, vessels: Column) -> tuple[Floats, Floats]:
    slips, mended_lat, mended_lon = slips_in(lat, lon, rows.context.ports)
    for slip, slipped in slips.items():
        if not (which := slipped & rows.kept).any():
            continue
        first, count = int(which.argmax()), counted(int(which.sum()), "row")
        fault = _slipped(slip, lat, lon, first).message
        if rows.answers.coordinates is Coordinates.MEND:
            rows.note(Code.ASSUMED, tr("{fault} Mended in {rows}.", fault=fault, rows=count), first)
        elif _is_a_habit(which, rows, vessels):
            message = tr("{fault} It is so in {rows}. Say whether to mend them.", fault=fault, rows=count)
            rows.note(Code.PLACE_IN_DOUBT, message, first)
        else:
            rows.leave_out(which, None, partial(_slipped, slip, lat, lon))
    return mended_lat, mended_lon
