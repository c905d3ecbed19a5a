from datetime import date

import openpyxl
import pytest

from hcr_desk.desk.notices import issuing
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.register import Vessel
from tests.office import HEADER, ODD_NAME, WORKED_EXAMPLE, Office, cells_in, libreoffice, needs_libreoffice
from tests.sheets.files import HEAD, TRIPS, xlsx


def edited(path, sheet, **cells):
    book = openpyxl.load_workbook(path)
    for address, value in cells.items():
        book.worksheets[sheet][address] = value
    book.save(path)
    return path


def form(office, *flags):
    office.ok(
        "template", "--processor", "Alpha", "--month", "2024-03", "--out", path := office.folder / "form.xlsx", *flags
    )
    return path


def filled(path):
    return edited(
        path,
        0,
        **{f"{c}{row}": value for row, trip in enumerate(TRIPS, 11) for c, value in zip("ABCE", trip, strict=True)},
    )


@needs_libreoffice
@pytest.mark.parametrize(("language", "kind"), [("en", "xlsx"), ("nl", "xlsx"), ("nl", "ods"), ("en", "xls")])
def test_a_form_saved_by_libreoffice_imports_with_no_questions(office, language, kind):
    office.change(vessels=(Vessel(name="Gull"), Vessel(name="Ñandú")))
    (saved,) = libreoffice(office.folder, kind, filled(form(office, "--language", language)))
    report = office.take(saved)
    assert (report["problems"], report["months"], office.figures("2024-03")) == ([], ["2024-03"], (3500.5, 22))
    if kind == "xlsx":
        assert [cell.value for cell in openpyxl.load_workbook(saved, data_only=True).active["F"][10:13]] == [7, 8, 7]


def test_a_form_validates_and_lists_only_its_own_vessels(two_plants):
    two_plants.change(vessels=(Vessel(name="Gull", company="Alpha"), Vessel(name="Tern", company="Beta")))
    path = form(two_plants)
    rules = {str(rule.sqref): rule.type for rule in openpyxl.load_workbook(path).active.data_validations.dataValidation}
    assert rules == {"A11:A610": "list", "B11:B610": "date", "C11:C610": "date", "E11:E610": "decimal", "B5": "list"}
    assert {"Gull", "Tern"} & {cell.value for cell in cells_in(path)} == {"Gull"}
    assert "from Alpha, not Beta" in two_plants.refused("import", filled(path), "--processor", "Beta")


def test_only_a_ticked_and_empty_form_is_a_nil_return(office):
    office.totals("2024-02,20000,100")
    assert "holds no landings" in office.refused("import", form(office), "--processor", "Alpha")
    assert "holds trips" in office.refused("import", filled(edited(form(office), 0, B5="Yes")), "--processor", "Alpha")
    office.take(edited(form(office, "--language", "nl"), 0, B5="Ja"))
    assert office.months()["2024-03"]["index"] == pytest.approx(230)


@needs_libreoffice
def test_a_query_workbook_corrected_and_sent_back_imports_as_it_is(office):
    faulty = office.file(
        "Barco;Salida;Llegada;Peso",
        "Gull;02/03/2024;08/03/2024;2.000,5",
        "Tern;09/03/2024;05/03/2024;3.000",
        "Skua;01/03/2024;04/03/2024;veel",
    )
    pairs = (
        x for pair in ("vessel=Barco", "departure=Salida", "return=Llegada", "catch=Peso") for x in ("--map", pair)
    )
    query = office.folder / "query.xlsx"
    office.refused("import", faulty, "--processor", "Alpha", *pairs, "--unit", "lb", "--dates", "dmy", "--query", query)
    sheet = openpyxl.load_workbook(query).worksheets[1]
    assert [cell.coordinate for row in sheet["A2:D4"] for cell in row if cell.fill.fill_type] == ["C3", "D4"]
    assert "before the departure" in sheet["E3"].value
    assert "bad-number" in office.refused("import", edited(query, 1, C3=date(2024, 3, 15)), "--processor", "Alpha")
    (returned,) = libreoffice(office.folder, "xlsx", edited(query, 1, D4=1000))
    assert office.take(returned)["problems"] == []
    assert office.figures("2024-03") == (pytest.approx(6000.5 * 0.45359237), 18)


@pytest.mark.parametrize(
    "content",
    [
        xlsx([[*HEAD[:3], "90/110 (kg)", "sour (kg)"], [*TRIPS[0][:3], 5, "=2+2"]]),
        f"{HEADER}\nGull,2024-03-01,2024-03-05,1,500\nTern,2024-03-01,2024-03-05,900\n".encode(),
        xlsx([HEAD, ["Gull", "13/03/2024", "03/15/2024", 5]]),
    ],
)
def test_a_query_workbook_sent_back_uncorrected_still_fails(office, content):
    (office.folder / "faulty").write_bytes(content)
    first, second = office.folder / "first.xlsx", office.folder / "second.xlsx"
    office.refused("import", office.folder / "faulty", "--processor", "Alpha", "--query", first)
    office.refused("import", first, "--processor", "Alpha", "--query", second)
    assert [cell.value for cell in openpyxl.load_workbook(second).worksheets[1][1]].count("Query") == 1


def test_a_statement_and_a_query_hold_no_other_company_s_data(two_plants):
    two_plants.totals("2024-01,200000,1000")
    two_plants.totals("2024-01,200000,1000", "2024-02,0,0", processor="Beta")
    issuing.issue(two_plants.on("2024-02-10"), Month(2024, 3))
    two_plants.trips("Secret,2024-03-01,2024-03-05,7771", "Gull,2024-03-01,2024-03-05,7772", processor="Beta")
    query, statement = two_plants.folder / "query.xlsx", two_plants.folder / "statement.xlsx"
    two_plants.trips(
        "Gull,2024-03-01,2024-03-05,1000", "Tern,2024-03-09,2024-03-01,9", flags=["--skip-invalid", "--query", query]
    )
    two_plants.ok("statement", "--processor", "Alpha", "--month", "2024-03", "--out", statement)
    text = " ".join(str(cell.value) for path in (query, statement) for cell in cells_in(path))
    assert [word for word in ("Beta", "Secret", "777", "7,77") if word in text] == []
    rows = {row[0]: row[1:4] for row in openpyxl.load_workbook(statement).active.iter_rows(values_only=True)}
    # March's own limit is 1267.86 days, and the trip that landed at both plants counts once.
    assert (rows["March 2024"][1], rows["March 2024: Whole fleet"]) == (5, (1267, 10, 1257))


def test_text_that_looks_like_a_formula_stays_text(tmp_path):
    office = Office(tmp_path, "=1+1", ODD_NAME)
    names = {"=SUM(A1)", "+Gull", "-Tern", "@Skua"}
    paths = [tmp_path / f"{name}.xlsx" for name in ("query", "export", "statement", "template")]
    rows = [f"{name},2024-03-01,2024-03-05,1000" for name in sorted(names)]
    office.trips(*rows, "Auk,x,y,1", processor="=1+1", flags=["--skip-invalid", "--query", paths[0]])
    office.ok("export", "--out", paths[1])
    for path in paths[2:]:
        office.ok(path.stem, "--processor", "=1+1", "--month", "2024-03", "--out", path)
    for path in paths:
        found = {cell.value: cell.data_type for cell in cells_in(path) if cell.value in {*names, "=1+1"}}
        assert set(found) >= names
        assert set(found.values()) == {"s"}


@needs_libreoffice
@pytest.mark.parametrize("flags", [(), ("--opening-index", 180)])
def test_the_tracking_workbook_recalculated_equals_the_status(tmp_path, flags):
    office = Office(tmp_path, "Alpha", "Beta", flags=flags)
    office.ok("import", WORKED_EXAMPLE, "--whole-fleet")
    office.ok(
        "parameters",
        "--from",
        "2024-11",
        "--authority",
        "Minute 7",
        "--f-max",
        900,
        "--f-min",
        40,
        "--trigger",
        520,
        "--limit",
        260,
        "--ma",
        0.6,
        "--recovery",
        10,
        "--effort-constant",
        2,
    )
    office.trips(
        "Gull,2024-12-29,2025-01-05,700.25", "Canoes,no effort,2025-01-09,55", "Tern,2025-04-01,2025-04-05,900"
    )
    office.trips(
        "Gull,2024-12-29,2025-01-05,300",
        "Skua,2025-04-01,2025-04-03,400",
        "Skua,2025-06-01,2025-06-03,400",
        processor="Beta",
    )
    office.trips("Tern,2025-04-01,2025-04-05,900", flags=["--add"])
    office.ok("closed-season", "2025-02-01", "2025-02-28")
    office.ok("nil", "2025-03", "--processor", "Alpha")
    office.ok("waive", "2025-03", "--processor", "Beta", "--reason", "late")
    office.ok("export", "--out", path := tmp_path / "tracking.xlsx")
    written = openpyxl.load_workbook(path)
    assert all(
        cell.data_type == "f" for row in (*written["Months"]["D2:K19"], *written["Limits"]["A2:I17"]) for cell in row
    )
    assert {"f_max", "index_trigger", "ma_weight"} <= set(written.defined_names)
    book = openpyxl.load_workbook(libreoffice(tmp_path, "xlsx", path)[0], data_only=True)
    status = office.status()
    assert {limit["status"] for limit in status["limits"]} == {"normal", "reduced", "closed"}
    columns = {
        "months": {"month": 0, "catch_kg": 3, "effort_days": 5, "cpue": 6, "index": 7},
        "limits": {
            "month": 0,
            "based_on": 1,
            "status": 3,
            "monthly_limit_days": 4,
            "quarter_limit_days": 5,
            "days_left": 8,
        },
    }
    for name, keys in columns.items():
        for row, expected in zip(book[name.title()].iter_rows(min_row=2, values_only=True), status[name], strict=True):
            found = {key: f"{row[at]:%Y-%m}" if isinstance(row[at], date) else row[at] for key, at in keys.items()}
            assert found == pytest.approx({key: expected[key] for key in keys}, abs=1e-9)
