"""Latitudes and longitudes in cells, and the slips that put a fleet on the wrong side of the Earth."""

import re
from collections.abc import Sequence
from enum import StrEnum

import numpy as np

from assessment_core.language import Later, tr
from hcr_desk.fishery.tracking import Port
from hcr_desk.sheets.grid import Cell, quoted, text_of
from hcr_desk.sheets.problems import Code, Unreadable
from hcr_desk.vms.positions import Flags, Floats, distance_km

# With the Dutch: noorderbreedte, zuiderbreedte, oosterlengte and westerlengte.
_SIDE = r"(NB|ZB|OL|WL|[NSEWZO])?"
_NUMBER = r"(\d+(?:\.\d*)?)"
_MARK = r"[-°º˚'’\u2032\"”″:D ]+"
_DEGREES = re.compile(rf"{_SIDE} ?([-+−–]?) ?{_NUMBER}(?:{_MARK}{_NUMBER})?(?:{_MARK}{_NUMBER})?(?:{_MARK})?{_SIDE}")
_PACKED = re.compile(r"(\d{2,3})(\d\d(?:\.\d*)?)")  # degrees and minutes run together, as in N0649
FAR_KM, _HOME_KM = 1000, 500


def read_degrees(cell: Cell) -> float:
    """Negative to the south and the west. It is not checked to be a place on Earth."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    if isinstance(cell, str) and re.fullmatch(r"[-+]?[0-9](\.[0-9]+)?[eE][-+]0?[0-9]", cell.strip()):
        return float(cell)
    found = _DEGREES.fullmatch(text_of(cell).upper().replace(",", ".").lstrip("'")) if isinstance(cell, str) else None
    if found:
        before, sign, *parts, after = found.groups("")
        side, numbers = before or after, [part for part in parts if part]
        if side and len(numbers) == 1 and (packed := _PACKED.fullmatch(numbers[0])):
            numbers = list(packed.groups())
        is_south_or_west, has_minus = side[:1] in ("S", "Z", "W"), sign not in ("", "+")
        contradicts = (before and after) or (side and has_minus and not is_south_or_west)
        if not contradicts and all(float(part) <= 60 for part in numbers[1:]) and "." not in "".join(numbers[:-1]):
            degrees = sum(float(part) / 60**at for at, part in enumerate(numbers))
            return -degrees if is_south_or_west or has_minus else degrees
    raise Unreadable(Code.BAD_POSITION, tr("{cell} is not a latitude or a longitude.", cell=quoted(cell)))


class Slip(StrEnum):
    SWAPPED = "swapped"
    UNSIGNED = "unsigned"
    BOTH = "both"

    @property
    def words(self) -> str:
        return tr(_SLIP_WORDS[self])

    def undone(self, lat: Floats, lon: Floats, home: Port) -> tuple[Floats, Floats]:
        if self is not Slip.UNSIGNED:
            lat, lon = lon, lat
        if self is not Slip.SWAPPED:
            lat, lon = np.copysign(lat, home.latitude), np.copysign(lon, home.longitude)
        return lat, lon


_SLIP_WORDS = {
    Slip.SWAPPED: Later("latitude and longitude look swapped"),
    Slip.UNSIGNED: Later("the hemisphere, or a minus sign, looks to be missing or wrong"),
    Slip.BOTH: Later("latitude and longitude look swapped, and the hemisphere missing"),
}


def _spread_out(ports: Sequence[Port]) -> list[Port]:
    """One for each degree of the map is enough to tell near from far."""
    return list({(round(port.latitude), round(port.longitude)): port for port in ports}.values())


def is_far(lat: Floats, lon: Floats, ports: Sequence[Port]) -> Flags:
    far = np.ones(len(lat), bool)
    for port in _spread_out(ports):
        if far.any():
            far &= distance_km(lat, lon, port.latitude, port.longitude) > FAR_KM
    return far | (np.abs(lat) > 90)


def slips_in(lat: Floats, lon: Floats, ports: Sequence[Port]) -> tuple[dict[Slip, Flags], Floats, Floats]:
    """The positions that are far from every port, but near one once a slip is undone; and all with that done."""
    found, far = {}, is_far(lat, lon, ports)
    lat, lon = lat.copy(), lon.copy()
    for slip in Slip:
        found[slip] = np.zeros(len(lat), bool)
        for port in _spread_out(ports):
            left = np.flatnonzero(far)
            new_lat, new_lon = slip.undone(lat[left], lon[left], port)
            fits = (distance_km(new_lat, new_lon, port.latitude, port.longitude) < _HOME_KM) & (np.abs(new_lat) <= 90)
            mended = left[fits]
            lat[mended], lon[mended], far[mended], found[slip][mended] = new_lat[fits], new_lon[fits], False, True
    return found, lat, lon


def slips_in_ports(new: Sequence[Port], known: Sequence[Port]) -> list[str]:
    """A port in the wrong place would put every vessel in it at sea."""
    lat, lon = np.array([port.latitude for port in new]), np.array([port.longitude for port in new])
    return [
        tr("{port} is far from every known port: {slip}.", port=new[at].name, slip=slip.words)
        for slip, rows in slips_in(lat, lon, known)[0].items()
        for at in np.flatnonzero(rows).tolist()
    ]
