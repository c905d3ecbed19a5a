"""Finds the header of a position file, and what each column holds."""

import re
from collections.abc import Mapping, Sequence
from enum import StrEnum
from functools import cache

from assessment_core.language import Later
from hcr_desk.fishery.names import name_key
from hcr_desk.resources import template
from hcr_desk.sheets.formats.delimited import decode, read_delimited
from hcr_desk.sheets.grid import Cell, Sheet, column_letter, is_blank, text_of
from hcr_desk.sheets.numbers import looks_like_number
from hcr_desk.sheets.problems import Unreadable
from hcr_desk.sheets.words import tokens

HEAD_BYTES = 20_000
_HEAD_ROWS = 30
_ZONE_WORDS = {"utc", "gmt", "z", "zulu", "local", "lokaal", "lokale", "lt"}
_WEIGHT_WORDS = {"catch", "weight", "kg", "lb", "lbs", "vangst", "gewicht"}
_NOT_THE_POSITIONS = {"received", "reception", "ontvangen", "created", "sent", "eta", "zone", "since", "interval",
    "port", "owner", "company", "captain", "area", "user", "file",}  # fmt: skip
# For a header that is not in the vocabulary. The first that fits is taken.
_TELLING_WORDS = {
    "lat": {"lat", "latitude", "breedtegraad"},
    "lon": {"lon", "longitude", "lengtegraad"},
    "mmsi": {"mmsi"},
    "time": {"time", "timestamp", "datetime", "tijd", "tijdstip"},
    "date": {"date", "datum"},
    "vessel": {"name", "naam"},
}


class Field(StrEnum):
    VESSEL = "vessel"
    LICENCE = "licence"
    CALL_SIGN = "call_sign"
    MMSI = "mmsi"
    DATE = "date"
    TIME = "time"
    LAT = "lat"
    LON = "lon"


NAMING = (Field.VESSEL, Field.LICENCE, Field.CALL_SIGN, Field.MMSI)
TITLES = {
    Field.VESSEL: Later("Vessel"),
    Field.LICENCE: Later("Licence"),
    Field.CALL_SIGN: Later("Call sign"),
    Field.MMSI: Later("MMSI"),
    Field.DATE: Later("Date"),
    Field.TIME: Later("Time, or date and time"),
    Field.LAT: Later("Latitude"),
    Field.LON: Later("Longitude"),
}


@cache
def _known_headers() -> dict[str, Field]:
    vocabulary = template("vocabulary")["positions"]
    return {name_key(header): Field(name) for name, headers in vocabulary.items() for header in (name, *headers)}


def field_called(header: str) -> Field | None:
    """By the vocabulary alone."""
    bare = re.sub(r"[(\[].*", "", header)
    return _known_headers().get("".join(word for word in tokens(bare) if word not in _ZONE_WORDS))


def _field_hinted(header: str) -> Field | None:
    words = set(tokens(header))
    if words & _NOT_THE_POSITIONS or len(words) > 6:
        return None
    return next((Field(name) for name, telling in _TELLING_WORDS.items() if words & telling), None)


def candidates(headers: Sequence[str], said: Mapping[Field, str]) -> dict[Field, list[int]]:
    """The columns that could be each field. What the officer said, by header or by letter, comes first."""
    found: dict[Field, list[int]] = {}
    for field, wanted in said.items():
        by_header = [at for at, header in enumerate(headers) if header and name_key(header) == name_key(wanted)]
        found[field] = by_header or [at for at in range(len(headers)) if column_letter(at) == wanted]
    for match in (field_called, _field_hinted):
        taken, settled = {at for columns in found.values() for at in columns}, set(found)
        if match is _field_hinted and settled & set(NAMING):
            settled.add(Field.VESSEL)  # any other name may be a fleet's or a place's
        for at, header in enumerate(headers):
            if at not in taken and (matched := match(header)) and matched not in settled:
                found.setdefault(matched, []).append(at)
    for field in {Field.DATE, Field.TIME} & set(found) - set(said):
        in_utc = [at for at in found[field] if {"utc", "gmt"} & set(tokens(headers[at]))]
        found[field] = in_utc or found[field]
    return {field: columns for field, columns in found.items() if columns}


def has_places(cells: Sequence[Cell], said: Mapping[Field, str]) -> bool:
    """Whether a row is a header with latitude and longitude."""
    headers = [text_of(cell) for cell in cells]
    found = candidates(headers, said)
    places = [headers[at] for field in (Field.LAT, Field.LON) for at in found.get(field, [])[:1]]
    return len(places) == 2 and all(header and not looks_like_number(header) for header in places)


def header_row(rows: Sequence[Sequence[Cell]], said: Mapping[Field, str]) -> int | None:
    """The row that names latitude and longitude, or else the first that looks like any header."""
    head = list(enumerate(rows[:_HEAD_ROWS]))
    named = (at for at, cells in head if has_places(cells, said))
    worded = (at for at, cells in head if sum(not is_blank(c) and not looks_like_number(c) for c in cells) >= 3)
    return next(named, next(worded, None))


def is_plain_text(head: bytes) -> bool:
    return not head.lstrip(b"\xef\xbb\xbf \r\n").startswith((b"PK\x03", b"\xd0\xcf", b"%PDF", b"<", b"MIME-"))


def is_naf(head: bytes) -> bool:
    return bool(re.search(rb"//SR\s*//", head.replace(b"\0", b"")))


def head_sheet(content: bytes) -> Sheet:
    """The first rows of a text file."""
    text, encoding = decode(content[:HEAD_BYTES])
    if len(content) >= HEAD_BYTES:
        text = text[: max(text.rfind("\n"), text.rfind("\r"))]
    return read_delimited(text, encoding)


def holds_positions(sheets: Sequence[Sheet]) -> bool:
    """A logbook may give places too, but it has weights, and is a return."""
    rows = [cells for sheet in sheets for cells in sheet.rows[:_HEAD_ROWS]]
    words = {word for cells in rows for cell in cells if isinstance(cell, str) for word in tokens(cell)}
    return not words & _WEIGHT_WORDS and any(has_places(cells, {}) for cells in rows)


def begins_with_positions(head: bytes) -> bool:
    """Of a text file, which may be too large to open as a return."""
    try:
        return is_naf(head) or holds_positions([head_sheet(head)])
    except (Unreadable, UnicodeError):
        return False
