"""Reads ports from a sheet of names and places, or from GeoJSON."""

import json
from collections.abc import Iterator
from typing import Any

from assessment_core.language import tr
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.tracking import USUAL_RADIUS_KM, Port
from hcr_desk.resources import template
from hcr_desk.sheets.formats.delimited import decode
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.grid import Sheet, is_blank, text_of
from hcr_desk.sheets.plain_sheet import PlainSheet
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.vms.coordinates import read_degrees
from hcr_desk.vms.ports import outlined

_LARGEST_BARE_RADIUS = 10  # a larger one with no unit may be in metres


def read_ports(content: bytes) -> tuple[list[Port], list[Problem]]:
    problems: list[Problem] = []
    if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
        ports = _in_geojson(decode(content)[0], problems)
    else:
        ports = [port for sheet in read_sheets(content) for port in _in_sheet(sheet, problems)]
    if not ports and not any(problem.blocks for problem in problems):
        message = tr("No ports were found. A sheet needs the columns 'port', 'lat' and 'lon'.")
        problems.append(Problem(Code.MISSING_COLUMN, message))
    return ports, problems


def _field_of(header: str) -> str:
    key = name_key(header.partition("(")[0])
    return next((field for field, names in template("vocabulary")["ports"].items() if key in map(name_key, names)), "")


def _in_sheet(sheet: Sheet, problems: list[Problem]) -> Iterator[Port]:
    cursor = PlainSheet(sheet, problems)
    for at, cells in enumerate(sheet.rows):
        cursor.row, fields = at, [_field_of(text_of(cell)) for cell in cells]
        try:
            if {"name", "lat", "lon"} <= set(fields):
                cursor.take_header(cells, fields)
                cursor.note_unread(cells, fields)
            elif cursor.columns and not all(map(is_blank, cells)) and cursor.counts(cells):
                yield _port(cursor)
        except Refusal as refusal:
            cursor.report(Unreadable(Code.BAD_POSITION, str(refusal)))
        except Unreadable as fault:
            if not cursor.report(fault):
                return


def _port(cursor: PlainSheet) -> Port:
    name = text_of(cursor.cell("name", needed=True))
    latitude, longitude = (read_degrees(cursor.cell(field, needed=True)) for field in ("lat", "lon"))
    if (
        "radius" in cursor.columns
        and (unit := cursor.columns["radius"][1].partition("(")[2])
        and "km" not in unit.lower()
    ):
        raise Unreadable(Code.UNIT_NEEDED, tr("Give the radius in km, and name its column 'radius_km'."))
    radius = cursor.number("radius")
    if radius and radius > _LARGEST_BARE_RADIUS and "km" not in cursor.columns["radius"][1].lower():
        raise Unreadable(Code.UNIT_NEEDED, tr("Give the radius in km, and name its column 'radius_km'."))
    return Port(
        name=name, latitude=latitude, longitude=longitude, radius_km=USUAL_RADIUS_KM if radius is None else radius
    )


def _in_geojson(text: str, problems: list[Problem]) -> list[Port]:
    try:
        whole = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise Unreadable(Code.DAMAGED, tr("This is not whole GeoJSON: {cause}.", cause=error)) from error
    features, ports = whole.get("features"), []
    for number, feature in enumerate(features if isinstance(features, list) else [whole], 1):
        try:
            ports += _of_feature(feature, number)
        except Refusal as refusal:
            problems.append(Problem(Code.BAD_POSITION, str(refusal)))
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
            message = tr("Feature {number} is not a point or a polygon in degrees.", number=number)
            problems.append(Problem(Code.BAD_POSITION, message))
    return ports


def _of_feature(feature: dict[str, Any], number: int) -> list[Port]:
    """GeoJSON puts the longitude first. A polygon's holes are islands, and count as part of the port."""
    about = {_field_of(key): value for key, value in (feature.get("properties") or {}).items()}
    name = text_of(str(about.get("name") or tr("Port {number}", number=number)))
    shape = feature.get("geometry") or feature
    if shape["type"] == "Point":
        longitude, latitude = map(float, shape["coordinates"][:2])
        radius = float(about.get("radius") or USUAL_RADIUS_KM)
        return [Port(name=name, latitude=latitude, longitude=longitude, radius_km=radius)]
    polygons = {"Polygon": [shape["coordinates"]], "MultiPolygon": shape["coordinates"]}[shape["type"]]
    return [outlined(name, [(float(corner[1]), float(corner[0])) for corner in rings[0]]) for rings in polygons]
