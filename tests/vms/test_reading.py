"""One track, at sea from 3 to 5 March by local dates, as each source would write it."""

import json
from datetime import UTC, timedelta

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hcr_desk.sheets.problems import Unreadable
from hcr_desk.vms import tables
from hcr_desk.vms.coordinates import read_degrees
from hcr_desk.vms.positions import Positions, unpacked
from tests.office import codes
from tests.vms.harbour import HEADER, PORT, SEA, at, check, dates, days_in, fixes, ok, refused, rows, seen_in, take

# It is out until 22:00 on the 5th, which is the 6th in UTC. A wrong zone moves one end or the other.
LOCAL = [(at(1, hour), *(SEA if 49 <= hour <= 118 else PORT)) for hour in range(24 * 8)]
LOCAL = [(moment, lat + (lat > 7) * moment.hour / 500, lon) for moment, lat, lon in LOCAL]
IN_UTC = [(moment + timedelta(hours=4), lat, lon) for moment, lat, lon in LOCAL]
AT_SEA = {"Ibis": dates((3, 5))}


def dms(value, sides):
    minutes, seconds = divmod(abs(value) * 3600, 60)
    return f"{int(minutes // 60):02}°{int(minutes % 60):02}'{seconds:05.2f}\" {sides[value < 0]}"


def packed(value, sides, width):
    return f"{sides[value < 0]}{int(abs(value)):0{width}}{int(abs(value) % 1 * 60):02}"


def comma(value):
    return f"{value:.4f}".replace(".", ",")


LAYOUTS = {
    "TACSAT": (
        "VE_REF,SI_LATI,SI_LONG,SI_DATE,SI_TIME,SI_SP",
        IN_UTC,
        lambda t, y, x: f"Ibis,{y},{x},{t:%d/%m/%Y,%H:%M},3",
    ),
    "NAF": (
        "",
        IN_UTC,
        lambda t, y, x: f"//SR//TM/POS//NA/Ibis//DA/{t:%Y%m%d//TI/%H%M}//LT/{y:+07.3f}//LG/{x:+08.3f}//ER",
    ),
    "NAF in minutes": (
        "",
        IN_UTC,
        lambda t, y, x: (
            f"//SR//LO/{packed(x, 'EW', 3)}//TI/{t:%H%M//DA/%y%m%d}//RC/Ibis//LA/{packed(y, 'NS', 2)}//TM/POS//ER//"
        ),
    ),
    "Dutch": (
        "Posities maart\n\nVaartuig;Datum;Lokale tijd;Breedte;Lengte",
        LOCAL,
        lambda t, y, x: f"Ibis;{t:%d-%m-%Y;%H.%M};{comma(y)};{comma(x)}",
    ),
    "degrees and minutes": (
        "Name\tDate\tTime (GMT-4)\tLat\tLong",
        LOCAL,
        lambda t, y, x: f"Ibis\t{t:%d %b %Y}\t{t:%I:%M %p}\t{dms(y, 'NS')}\t{dms(x, 'EW')}",
    ),
    "AIS": (
        "MMSI,BaseDateTime,LON,LAT,VesselName",
        IN_UTC,
        lambda t, y, x: f"750000001,{t:%Y-%m-%dT%H:%M:%S}Z,{x},{y},Ibis",
    ),
    "an offset": ("ship,timestamp,lat,lng", LOCAL, lambda t, y, x: f"Ibis,{t:%Y-%m-%d %H:%M:%S}.000-04:00,{y},{x}"),
    "seconds since 1970": (
        "name,lon,lat,timestamp",
        IN_UTC,
        lambda t, y, x: f"Ibis,{x},{y},{t.replace(tzinfo=UTC).timestamp() * 1000:.0f}",
    ),
    "month first": (
        "Vessel,Position time (UTC),Received time,Lat,Lon",
        IN_UTC,
        lambda t, y, x: f"Ibis,{t.month}/{t.day}/{t:%y} {t.hour}:00,never,{y},{x}",
    ),
    "minutes after a point": (
        "Mobile name,Time,Lat (DD.MM),Long (DD.MM W)",
        LOCAL,
        lambda t, y, x: f"Ibis,{t:%Y-%m-%d %H:%M} AST,{y // 1 + y % 1 * 0.6:.4f},{-x // 1 + -x % 1 * 0.6:.4f}",
    ),
    "each written once": (
        "Vessel,Date,Local time,Lat,Lon",
        LOCAL[::-1],
        lambda t, y, x: f"{'Ibis' * (t == at(1))},{str(t.date()) * (t.hour == 0)},{t.hour}.30,{y},{x}",
    ),
    "the vessel in a title": ("Vessel: Ibis\nTime (UTC),Lat,Lon", IN_UTC, lambda t, y, x: f"{t},{y},{x}"),
    "times without their zeros": (
        "Vessel,Date,Time UTC,Lat,Lon",
        IN_UTC,
        lambda t, y, x: f"Ibis,{t:%Y%m%d},{t.hour * 100},{y},{x}",
    ),
}


@pytest.fixture(params=["common reader", "pandas"])
def either_reader(request, monkeypatch):
    monkeypatch.setattr(tables, "QUICK_FROM_BYTES", 0 if request.param == "pandas" else 10**9)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_dates(office, layout, either_reader):
    header, track, line = LAYOUTS[layout]
    report = ok(office, "import", office.file(header, *(line(*fix) for fix in reversed(track))), "--json").json
    assert (report["positions"], report["left_out"]) == (192, 0)
    assert seen_in(check(office)) == AT_SEA


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_encodings_and_line_ends(office, encoding, either_reader):
    (path := office.folder / "p.csv").write_bytes("\r\n".join([HEADER, *rows("Ñandú", LOCAL)]).encode(encoding))
    ok(office, "import", path)
    assert seen_in(check(office)) == {"Ñandú": dates((3, 5))}


def test_a_workbook_with_a_sheet_for_each_vessel(office):
    office.ok("vessels", office.file("Vessel,Company", "Ibis,Invented", "Tern,Invented"))
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    for name in ("Ibis", "Tern"):
        sheet = book.create_sheet(name)
        sheet.append(["Date", "Time", "Latitude", "Longitude"])
        for moment, lat, lon in LOCAL:
            sheet.append([moment.date(), moment.time(), dms(lat, "NS"), lon])
        sheet.append([at(9).date(), at(9).time(), "-", "-"])
    book.save(path := office.folder / "p.xlsx")
    said = ok(office, "import", path, "--times", "local").out
    assert "p.xlsx, sheet 'Tern', row 194, column C" in said and "Left out: 2 rows" in said
    assert seen_in(check(office)) == AT_SEA | {"Tern": dates((3, 5))}


def test_an_unstated_zone_and_vessel_are_asked_for_at_once(office):
    path = office.file("lon,lat,timestamp", *(f"{x},{y},{t}" for t, y, x in IN_UTC))
    assert all(flag in refused(office, "import", path) for flag in ("--times", "--vessel"))
    ok(office, "import", path, "--times", "utc", "--vessel", "Ibis")
    assert seen_in(check(office)) == AT_SEA
    assert "Withdraw that first" in refused(office, "import", path, "--times", "local", "--vessel", "Ibis")


def test_an_answer_cannot_contradict_the_file(office):
    path = office.file(HEADER, *rows("Ibis", LOCAL), *rows("Tern", LOCAL))
    assert "UTC-4" in refused(office, "import", path, "--times", "utc")
    assert "Ibis and Tern" in refused(office, "import", path, "--vessel", "Ibis")


def test_one_ambiguous_date_is_asked_about(office):
    path = office.file(HEADER, *(f"Ibis,04/03/2025 {hour}:00,7.2,-58" for hour in range(9)))
    assert "--dates" in refused(office, "import", path)
    ok(office, "import", path, "--dates", "dmy")
    assert seen_in(check(office)) == {"Ibis": dates((4, 4))}


def test_unknown_headers_are_mapped(office, either_reader):
    path = office.file("Unit,When,Y,X", *rows("Ibis", LOCAL))
    assert "'Unit', 'When', 'Y' and 'X'" in refused(office, "import", path)
    flags = [part for pair in ("vessel=Unit", "timestamp=when", "latitude=Y", "lon=D") for part in ("--map", pair)]
    ok(office, "import", path, "--times", "local", *flags)
    assert seen_in(check(office)) == AT_SEA


@pytest.mark.parametrize(("slip", "words"), [
    (lambda y, x: (x, y), "swapped"), (lambda y, x: (y, -x), "hemisphere"), (lambda y, x: (-x, y), "swapped, and"),
])  # fmt: skip
def test_one_vessel_on_the_wrong_side_of_the_earth_is_asked_about(office, slip, words):
    slipped = [(moment, *slip(lat, lon)) for moment, lat, lon in LOCAL]
    path = office.file(HEADER, *rows("Tern", LOCAL * 30), *rows("Ibis", slipped))
    assert words in (said := refused(office, "import", path)) and "row 5762" in said
    assert "Mended in 192 rows" in ok(office, "import", path, "--coordinates", "mend").out
    assert seen_in(check(office))["Ibis"] == dates((3, 5))


def test_each_bad_row_is_named_and_the_rest_are_taken(office, either_reader):
    bad = {
        "Ibis,2025-03-07 01:30,91,181": "bad-position",
        "Ibis,2025-03-07 02:30,0,0": "bad-position",
        "Ibis,2025-03-07 03:30,-58.2,6.8": "bad-position",
        "Ibis,2025-03-07 04:30,inf,-58": "bad-position",
        "Ibis,2025-03-07 05:30,six,-58": "bad-position",
        "Ibis,2025-02-30 01:30,7,-58": "bad-date",
        "Ibis,2025-03-07 25:30,7,-58": "bad-date",
        "Ibis,2099-03-07 01:30,7,-58": "future-date",
        ",2025-03-07 06:30,7,-58": "missing-value",
        "Ibis,2025-03-07 07:30,,": "missing-value",
    }
    report = ok(office, "import", office.file(HEADER, *bad, "", HEADER, *rows("Ibis", LOCAL)), "--json").json
    assert [(one["row"], one["code"]) for one in report["problems"] if one["row"]] == list(enumerate(bad.values(), 2))
    assert (report["positions"], report["left_out"]) == (192, 10)
    assert seen_in(check(office)) == AT_SEA


def test_a_split_decimal_a_stray_quote_and_a_cut_message_are_not_read_as_places(office, either_reader):
    split = ok(office, "import", office.file(HEADER, "Ibis,2025-03-07 01:30,7,2,-58,1", *rows("Ibis", LOCAL)), "--json")
    assert "ragged-row" in codes(split.json)
    lines = rows("Tern", LOCAL)
    assert "quotation mark" in refused(office, "import", office.file(HEADER, *lines[:9], f'"{lines[9]}', *lines[10:]))
    messages = [LAYOUTS["NAF"][2](*fix).replace("Ibis", "Gull") for fix in IN_UTC]
    assert (
        "row 192: The message is cut short" in ok(office, "import", office.file(*messages[:-1], messages[-1][:-9])).out
    )


@pytest.mark.parametrize("lines", [[""], [HEADER], ["Vessel,Date,Lat,Lon", "Ibis,2025-03-20,7,-58"], ["%PDF-1.4"]])
def test_a_file_with_no_usable_position_is_refused(office, lines):
    assert refused(office, "import", path := office.file(*lines), "--times", "utc").startswith(path.name)


def test_a_file_sent_again_adds_nothing_and_a_withdrawal_keeps_what_another_file_holds(office):
    assert take(office, Ibis=fixes((3, 9), last=15))["import"] == 1
    before = office.path.read_bytes()
    assert not take(office, IBIS=fixes((3, 9), first=2, last=15))["stored"] and office.path.read_bytes() == before
    assert take(office, Ibis=fixes((3, 9), (20, 22), first=6))["new_positions"] == 16 * 24
    assert days_in(check(office)) == {"Ibis": (0, 10, 0)}
    ok(office, "withdraw", 1, "--reason", "Wrong boat")
    assert seen_in(check(office)) == {"Ibis": dates((6, 9), (20, 22))}
    assert "withdrawn" in ok(office, "imports").out and "already withdrawn" in refused(
        office, "withdraw", 1, "--reason", "x"
    )
    assert "whole" in office.ok("verify").out


def test_a_number_is_kept_until_the_register_says_whose_it_is(office):
    office.ok(
        "vessels", office.file("Vessel,Company,Licence,Call sign", "Ibis,Invented,L-1,", "Tern,Invented,L-2,8RAB")
    )
    tracks = {"750000001": fixes((3, 5), last=8), "l1": fixes((10, 11), first=9), "8rab": fixes((3, 4))}
    lines = [line for name, own in tracks.items() for line in rows(name, own)]
    assert "unknown-vessel" in codes(ok(office, "import", office.file(HEADER, *lines), "--json").json)
    assert "declared and 4 seen at sea" in ok(office, "check", "--month", "2025-03").out
    office.ok("vessels", office.file("Vessel,Company,MMSI", "Ibis,Invented,750000001"))
    assert seen_in(check(office)) == {"Ibis": dates((3, 5), (10, 11)), "Tern": dates((3, 4))}


@pytest.mark.parametrize(("text", "degrees"), [
    ("07°49'25.72\" N", 7.823811), ("W05810", -58.166667), ("N0649", 6.816667), ("58 10,5 WL", -58.175),
    ("6-49.5N", 6.825), ("58.17W", -58.17), ("−58,17", -58.17), ("S 6° 30\u2032", -6.5), ("-0°30'", -0.5),
    ("W 58", -58), ("-5.817E+01", -58.17),
])  # fmt: skip
def test_degrees(text, degrees):
    assert read_degrees(text) == pytest.approx(degrees, abs=1e-6)


@pytest.mark.parametrize("text", ["6°75' N", "N 6.8 S", "-6.8 N", "6.5°30'", "N0699", "6,8,1"])
def test_not_degrees(text):
    with pytest.raises(Unreadable):
        read_degrees(text)


@given(
    st.lists(
        st.tuples(st.integers(5 * 10**9, 5 * 10**9 + 31 * 86_400), st.floats(-90, 90), st.floats(-180, 180)), min_size=1
    )
)
def test_stored_positions_come_back_to_a_metre(found):
    before = Positions(*(np.array(column) for column in zip(*found, strict=True)))
    after = unpacked(before.packed())
    assert (after.seconds == before.seconds).all()
    assert max(abs(after.lat - before.lat).max(), abs(after.lon - before.lon).max()) <= 0.0000051


def test_ports_from_geojson_and_their_faults(office):
    square = [[-57.6, 6.2], [-57.45, 6.2], [-57.45, 6.3], [-57.6, 6.3], [-57.6, 6.2]]

    def file_of(ring):
        feature = {
            "type": "Feature",
            "properties": {"NAME": "Invented"},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }
        return office.file(json.dumps({"type": "FeatureCollection", "features": [feature]}))

    assert "swapped" in refused(office, "ports", file_of([corner[::-1] for corner in square]))
    assert "cross itself" in refused(office, "ports", file_of([square[at] for at in (0, 2, 1, 3, 0)]))
    assert "Feature 1" in refused(office, "ports", file_of([[1], [2]]))
    assert "row 3" in refused(office, "ports", office.file("port,lat,lon,radius_km", "A,6,-57,3", "B,6,-57,3000"))
    ok(office, "ports", file_of(square))
    take(office, Ibis=fixes((3, 9), port=(6.29, -57.59), sea=(6.6, -57.3)), Tern=fixes((3, 4)))
    assert days_in(check(office)) == {"Ibis": (0, 7, 0), "Tern": (0, 2, 0)}


def test_two_vessels_are_never_taken_as_one(office):
    tracks = {"Ibis": LOCAL, "Tern": [(moment, lat + 0.5, lon) for moment, lat, lon in LOCAL]}
    path = office.file("Unit,Time (local),Lat,Lon", *(line for name in tracks for line in rows(name, tracks[name])))
    assert "No one vessel can have been" in refused(office, "import", path, "--vessel", "Ibis")
    mixed = office.file(HEADER, *(line for track in tracks.values() for line in rows("Fleet A", track)))
    assert "all the positions of Fleet A" in ok(office, "import", mixed, "--dry-run").out
    book = openpyxl.Workbook()
    for name, track in tracks.items():
        sheet = book.create_sheet()
        for cells in (["Vessel:", name], ["Time (local)", "Lat", "Lon"], *track):
            sheet.append(cells)
    book.save(path := office.folder / "p.xlsx")
    assert "Ibis and Tern" in refused(office, "import", path, "--vessel", "Ibis")
    assert "2 vessels" in ok(office, "import", path).out


def test_degrees_without_their_minutes_and_dates_that_excel_swapped_are_refused(office):
    whole = [(moment, int(lat), int(lon)) for moment, lat, lon in LOCAL]
    assert "whole degrees" in refused(office, "import", office.file(HEADER, *rows("Ibis", whole)))
    book = openpyxl.Workbook()
    for cells in (HEADER.split(","), *(("Ibis", t.replace(month=t.day, day=3), y, x) for t, y, x in LOCAL)):
        book.active.append(cells)
    book.save(path := office.folder / "p.xlsx")
    assert "3 Aug 2025 is probably 8 Mar 2025" in refused(office, "import", path)


def test_a_few_rows_with_a_wrong_year_show_and_cover_nothing_between(office):
    said = ok(office, "import", office.file(HEADER, "Ibis,2005-07-16 01:00,6.83,-58.17", *rows("Ibis", LOCAL))).out
    assert "from 16 Jul 2005 to 16 Jul 2005 and from 1 Mar 2025 to 8 Mar 2025" in said
    assert "No positions are on file" in refused(office, "check", "--month", "2024-03")
