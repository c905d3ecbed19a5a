from datetime import date

import pytest

from hcr_desk.desk.settings.register_file import read_register
from hcr_desk.science.assessment.series_table import read_series
from hcr_desk.science.assessment.tables import read_assessment
from hcr_desk.science.methods.forms import forms
from hcr_desk.science.methods.tables import read_method
from hcr_desk.sheets.grid import Sheet
from hcr_desk.sheets.records import Layout, read_table
from hcr_desk.vms.port_file import read_ports


def sheet(*lines):
    return Sheet("S", [line.split(";") for line in lines], separator=";")


def places(problems):
    return [(str(problem.code), problem.row, problem.column) for problem in problems]


def test_records_are_typed_and_each_fault_has_its_place():
    layout = Layout(
        ("day", "kg"),
        lambda cells: [cell if cell in ("day", "kg") else "" for cell in cells],
        lambda record: (record.day("day"), record.number("kg", needed=True)),
    )
    lines = "Title", "day;kg;note", "3/4/2024;1.200", "13/4/2024;2,5", "", "soon;1", "1/4/2024;", "1;2;3;4", "Total;9"
    problems = []
    table = read_table(sheet(*lines), [layout], problems)
    assert table.values == [(date(2024, 4, 3), 1200), (date(2024, 4, 13), 2.5)]
    assert places(problems) == [("bad-date", 6, 0), ("missing-value", 7, 1), ("ragged-row", 8, 3)]
    assert places(table.unread_columns()) == [("not-read", 2, 2)]
    assert {problem.sheet for problem in problems} == {"S"}


@pytest.mark.parametrize(("header", "row"), [("Boat;Owner", "Tern;Beta"), ("Eigenaar;Schip", "Beta;Tern")])
def test_a_whole_header_in_the_middle_of_a_register_heads_the_rows_below(header, row):
    rows, problems = read_register([sheet("Vessel;Company", "Ibis;Alpha", header, row)])
    assert [(row.vessel.name, row.vessel.company) for row in rows] == [("Ibis", "Alpha"), ("Tern", "Beta")]
    assert not problems


@pytest.mark.parametrize(
    "header", ["Craft;Owner", "Vessel;Proprietor", "Owner;Craft", "Craft;Owner (2024)", "Craft;OWNER;Papers 2024"]
)
def test_a_partly_known_header_in_a_register_is_refused_by_its_row(header):
    rows, problems = read_register([sheet("Vessel;Company;Licence", "Ibis;Alpha", header)])
    assert [row.vessel.name for row in rows] == ["Ibis"]
    assert [(problem.row, problem.blocks) for problem in problems] == [(3, True)]


def test_a_column_s_name_may_be_a_name_beside_figures_or_a_value_in_an_unread_column():
    rows, problems = read_register([sheet("Vessel;Company;Licence;Type", "Trawler;Alpha;SB-1", "Ibis;Alpha;;Trawler")])
    assert [row.vessel.name for row in rows] == ["Trawler", "Ibis"] and places(problems) == [("not-read", 1, 3)]
    ports, problems = read_ports(b"port,lat,lon\nHaven,5.8,-55.2\nPort,Y,X\nOther,-55.1,5.9\n")
    assert [port.name for port in ports] == ["Haven"] and places(problems) == [("ambiguous-column", 3, 0)]


@pytest.mark.parametrize("again", ["{0};{1}", "{0};unknown words"])
def test_a_header_given_again_is_no_record_in_a_scientific_table(again):
    rows, _ = read_assessment([sheet("year;catch_kg", "2001;5", again.format("year", "catch_kg"), "2002;6")])
    assert len(rows) == 2
    series, _ = read_series([sheet("year;catch;cpue", "2001;5;1", again.format("year", "catch;cpue"), "2002;6;2")])
    assert [(row.period, row.catch) for row in series.rows] == [("2001", 5), ("2002", 6)]
    lines = "length;count", "10;5", again.format("length", "count"), "11;6"
    filled, problems = read_method(forms().methods["catch-curve"], [sheet(*lines)])
    if "unknown" in again:
        assert places(problems) == [("ambiguous-column", 3, 0)]
    else:
        assert [table["count"] for table in filled.tables.values()] == [[5, 6]]
