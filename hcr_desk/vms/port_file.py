"""Reads ports from a sheet of names and places, or from GeoJSON."""

import json
from typing import Any

from assessment_core.language import tr
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.tracking import USUAL_RADIUS_KM, Port
from hcr_desk.resources import template
from hcr_desk.sheets.formats.delimited import decode
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.grid import Sheet, text_of
from hcr_desk.sheets.problems import Code, Problem, Unreadable
from hcr_desk.sheets.records import Layout, Record, read_table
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


def _in_sheet(sheet: Sheet, problems: list[Problem]) -> list[Port]:
    layout = Layout(("name", "lat", "lon"), lambda cells: [_field_of(text_of(cell)) for cell in cells], _port)
    table = read_table(sheet, [layout], problems)
    problems += table.unread_columns()
    return table.values


def _port(record: Record) -> Port:
    name = record.text("name", needed=True)
    latitude, longitude = record.parsed("lat", read_degrees), record.parsed("lon", read_degrees)
    title, radius = record.header.titles.get("radius", "").lower(), record.number("radius")
    unit = title.partition("(")[2]
    if "km" not in (unit or title) and (unit or (radius or 0) > _LARGEST_BARE_RADIUS):
        message = tr("Give the radius in km, and name its column 'radius_km'.")
        raise record.header.fault("radius", Code.UNIT_NEEDED, message)
    radius_km = USUAL_RADIUS_KM if radius is None else radius
    try:
        return Port(name=name, latitude=latitude, longitude=longitude, radius_km=radius_km)
    except Refusal as refusal:
        raise Unreadable(Code.BAD_POSITION, str(refusal)) from refusal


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
