from datetime import date

import pytest

from hcr_desk.desk.settings.setup import settings_of
from tests.office import ODD_NAME

DATED = "Vessel,Company,Licence,Active from,Active to"


def vessels(office):
    return {vessel.name: vessel for vessel in settings_of(office.store).vessels}


def owners(office, *days):
    return [vessels(office)["Gull"].owner_on(date.fromisoformat(day))[0] for day in days]


def test_a_register_under_a_title_with_dutch_headers(office):
    said = office.ok(
        "vessels",
        office.file(
            "Vloot 2025;;;;;",
            "Naam vaartuig;Eigenaar;Vergunning;Roepnaam;Actief vanaf;Lengte",
            f"Gull;{ODD_NAME};007;PZ12;15-01-2024;21",
            "Total;One;;;;",
            "Totaal;2;;;;",
        ),
    ).out
    gull = vessels(office)["Gull"]
    assert (gull.company, gull.licence, gull.call_sign, gull.active_from) == (
        ODD_NAME,
        "007",
        "PZ12",
        date(2024, 1, 15),
    )
    assert list(vessels(office)) == ["Gull", "Total"]
    assert "The column 'Lengte' is not read" in said


def test_a_row_for_each_owner_gives_dated_ownership_and_a_second_import_changes_nothing(office):
    path = office.file(DATED, "Gull,Two,L2,2025-02-01,", "Gull,One,L1,2020-01-01,2025-01-31")
    office.ok("vessels", path)
    assert owners(office, "2025-01-31", "2025-02-01") == ["One", "Two"]
    assert (vessels(office)["Gull"].active_from, vessels(office)["Gull"].active_to) == (date(2020, 1, 1), None)
    before = office.path.read_bytes()
    assert "as it was" in office.ok("vessels", path).out
    assert office.path.read_bytes() == before


@pytest.mark.parametrize(
    ("row", "flags", "expected"),
    [
        ("Gull,Two,,,", [], ["One", "One", "Two"]),
        ("Gull,Two,,2025-02-01,", [], ["One", "Two", "Two"]),
        ("Gull,Two,,,", ["--sold-on", "2025-02-01"], ["One", "Two", "Two"]),
        ("Gull,Two,,,", ["--correct"], ["Two", "Two", "Two"]),
    ],
)
def test_a_new_company_is_a_sale_unless_it_is_called_a_correction(office, row, flags, expected):
    office.today = "2025-03-10"
    office.ok("vessels", office.file(DATED, "Gull,One,,,", "Tern,One,,,"))
    office.trips("Gull,2025-01-01,2025-01-10,3000")
    for _ in range(2):
        said = office.ok("vessels", office.file(DATED, row), *flags).out
        assert owners(office, "2025-01-10", "2025-02-01", "2025-03-10") == expected
        assert vessels(office)["Gull"].active_from is None
        assert "kept as they are: Tern" in said


def test_a_correction_says_whose_days_it_moves(office):
    office.ok("vessels", office.file(DATED, "Gull,One,,,", "Tern,One,,,"))
    office.trips("Gull,2025-01-01,2025-01-10,3000")
    said = office.ok("vessels", office.file(DATED, "Gull,Two,,,"), "--correct").out
    assert "This moves 10 days already fished (2025-01) from One to Two" in said


def test_a_vessel_with_no_past_is_simply_corrected(office):
    for company in ("Onne", "One"):
        office.ok("vessels", office.file(DATED, f"Gull,{company},,,"))
    assert owners(office, "2000-01-01") == ["One"]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ((DATED, "Gull,One,,,", "GULL,Two,,,"), "row 3: GULL is also in row 2"),
        ((DATED, "Gull,One,,2024-01-01,2024-12-31", "Gull,Two,,2024-06-01,"), "row 3: Gull is also in row 2"),
        ((DATED, "Gull,,,,"), "row 2, column B: 'company' is empty"),
        ((DATED, "Gull,One,,,", 'Tern,"""",,,'), "row 3, column B"),
        ((DATED, "Gull,One,,03/04/2024,"), "row 2, column D: '03/04/2024' could be day first"),
        ((DATED, "Gull,One,,2024-02-01,2024-01-01"), "before the first"),
        (("Vessel,Company", "Gull,One, Ltd"), "row 2, column C: The row has more cells"),
        (("Vessel,Licence", "Gull,L1"), "'Vessel' and 'Company'"),
    ],
)
def test_a_faulty_register_is_refused_with_its_place(office, lines, cause):
    path = office.file(*lines)
    message = office.refused("vessels", path)
    assert path.name in message
    assert cause in message


def test_wrong_calls_of_allocation(office):
    assert "--share HOLDER=WEIGHT" in office.refused("allocation", "--by", "shares")
    assert "above zero" in office.refused("allocation", "--by", "shares", "--share", "One=nan")
    assert "no company 'Two'" in office.refused(
        "allocation", "--by", "shares", "--share", "One=1", "--tie", "Alpha=Two"
    )
    for flags in (["shares", "--share", "One"], ["shares", "--share", "One=x"], ["vessels", "--share", "One=1"]):
        assert office.run("allocation", "--by", *flags).code == 2
    assert "no notice can be issued yet" in office.ok("allocation", "--by", "vessels").out


def test_spellings_that_are_taken_as_one_company_are_pointed_out_once(office):
    def said(*rows):
        return office.ok("vessels", office.file("Vessel,Company", *rows)).out

    assert "one company" not in said("Gull,A/B Fish", "Tern,a/b  FISH", "Skua,A / B Fish")
    assert said("Gull,A:B Fish").count("'A/B Fish' and 'A:B Fish' are taken as one company") == 1
    assert said("Kite,C-D", "Wren,C.D").count("'C-D' and 'C.D' are taken as one company") == 1
    assert "one company" not in said("Auk,E")


def test_the_dutch_windows_own_headers_are_read(office):
    office.ok("vessels", office.file("Naam;Bedrijf;Actief vanaf;Actief t/m", "Gull;One;2024-01-15;2025-03-31"))
    assert vessels(office)["Gull"].active_to == date(2025, 3, 31)
