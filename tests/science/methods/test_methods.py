import shutil

import numpy as np
import openpyxl
import pytest

from hcr_desk.science.methods.forms import forms
from tests.office import ROOT, command, text_in

GOATFISH = ROOT.parent / "shared" / "data" / "goatfish" / "goatfish.csv"
GROWTH = ("--set", "l_inf=85", "--set", "k=0.3")
SAMPLE = ["30,900", "34,700", "38,520", "42,400", "46,260", "50,180"]
# What each example was simulated with, or what its report prints.
KNOWN = {
    "biomass-dynamics": ("msy", 1500, 0.05),
    "age-length-key": ("aged", 10_000, 0.001),
    "catch-at-age": ("q", 0.002, 0.1),
    "yield-per-recruit": ("f_max", 0.45, 0.012),
    "catch-curve": ("z", 0.8, 0.05),
    "probability-catch-curve": ("net_mode", 70, 0.03),
    "natural-mortality": ("rikhter_efanov", 0.093, 0.005),
    "rate-change": ("change", -0.35, 0.25),
    "surplus": ("equilibrium_2", 264_760, 1e-5),
}


def run(*arguments):
    result = command("method", *arguments, "--json")
    assert result.code == 0, result.err
    return result.json


def written(tmp_path, *lines):
    (path := tmp_path / "data.csv").write_text("\n".join(lines), encoding="utf-8")
    return path


@pytest.mark.parametrize("name", forms().methods)
def test_each_example_runs_from_its_form_to_a_pdf_and_a_workbook(name, tmp_path):
    form, blank, pdf, book = (tmp_path / file for file in ("form.xlsx", "blank.xlsx", "out.pdf", "out.xlsx"))
    assert command("method", name, "--example", "--form", form).code == 0
    quick = ("--set", "bootstraps=20") if "bootstraps" in forms().methods[name].may else ()
    found = run(name, form, "--out", pdf, "--out", book, *quick)
    if name in KNOWN:
        key, truth, tolerance = KNOWN[name]
        assert found["results"][key]["value"] == pytest.approx(truth, rel=tolerance)
    text, sheets = text_in(pdf.read_bytes()), openpyxl.load_workbook(book)
    assert found["summary"] in text
    assert ("SIMULATED" in text) == (name not in ("yield-per-recruit", "natural-mortality", "surplus"))
    assert sheets["Results"]["B5"].value == pytest.approx(next(iter(found["results"].values()))["value"])
    assert sheets.sheetnames[1:] == [*found["tables"]]
    command("method", name, "--form", blank)
    assert "is needed" in command("method", name, blank).err


@pytest.mark.skipif(not GOATFISH.exists(), reason="the goatfish sample is not at hand")
def test_the_catch_curve_of_real_goatfish():
    found = run("catch-curve", GOATFISH, "--set", "l_inf=23.1", "--set", "k=0.59")
    lengths, counts = np.loadtxt(GOATFISH, delimiter=",", skiprows=1)[7:13].T  # 13.5 to 18.5 cm
    ages, took = -np.log(1 - lengths / 23.1) / 0.59, np.log((23.6 - lengths) / (22.6 - lengths)) / 0.59
    assert found["results"]["z"]["value"] == pytest.approx(-np.polyfit(ages, np.log(counts / took), 1)[0])
    assert "left out: 23.5" in found["warnings"][0]


def test_a_dutch_table_with_a_title_a_total_and_shuffled_rows_reads_the_same(tmp_path):
    plain = run("catch-curve", written(tmp_path, "length,count", *SAMPLE), *GROWTH)
    rows = [row.replace(",", ",0;") for row in reversed(SAMPLE)]
    lines = ("Monster 2024", "Lengte (cm);Aantal", *rows, "Totaal;2960", "", "name;value", "l_inf;85", "K;0,3")
    assert run("catch-curve", written(tmp_path, *lines))["results"] == plain["results"]


@pytest.mark.parametrize(
    ("name", "lines", "message"),
    [
        ("catch-curve", ["length,count", "30,9", "34,-7"], "data.csv, row 3, column B: '-7' is negative"),
        ("catch-curve", ["length,count", "30,9", "34,"], "row 3, column B: 'count' is empty"),
        ("catch-curve", ["length,count", "30,9", "30,7"], "row 3: Row 2 has the same length"),
        ("catch-curve", ["length,count", "30,5,9", "34,5,7"], "row 2, column C: The row has more cells"),
        ("catch-curve", ["size,n", "30,9"], "row 2, column A: These figures need the headers length and count"),
        ("rate-change", ["month,Catch (lb)", "2020-01,5", "month,Catch (kg)"], "'Catch (kg)' follows 'Catch (lb)'"),
        ("catch-curve", ["name,value", "linf,85"], "row 2, column A: This method has no value 'linf'"),
        ("catch-curve", ["name,value", "k,0,3"], "split at a comma"),
        ("catch-curve", ["name,value", "k,1", "k,2"], "row 3, column B: 'k' is given twice"),
        ("catch-curve", ["length,count", *SAMPLE], "data.csv: 'l_inf' is needed"),
        ("biomass-dynamics", ["year,catch,effort", "2001,5,1", "2003,5,1"], "The period 2002 is missing"),
        ("biomass-dynamics", ["year,month,catch,effort", "2001,12,5,1", "2002,2,5,1"], "2002-01 is missing"),
        ("biomass-dynamics", ["period,catch,effort", "2001,5,1", "2002-01,5,1"], "row 3: The periods must be all"),
        ("biomass-dynamics", ["year,catch,effort", "2001,5,0"], "2001 has catch but an effort of 0"),
        ("probability-catch-curve", ["length,trawl", "30,5", "34,"], "row 3: 'trawl' is empty"),
        ("natural-mortality", ["name,value", "time_unit,week"], "Write year or month"),
        ("natural-mortality", ["name,value", "time_unit,year", "k,1", "temperature,27"], "needs all of"),
    ],
)
def test_bad_input_is_refused_by_place_and_cause(tmp_path, name, lines, message):
    result = command("method", name, written(tmp_path, *lines), "--out", tmp_path / "out.pdf")
    assert (result.code, (tmp_path / "out.pdf").exists()) == (1, False)
    assert message in result.err


def test_a_table_in_which_every_number_has_a_decimal_comma(tmp_path):
    plain = run("catch-curve", written(tmp_path, "length,count", *SAMPLE), *GROWTH)
    rows = [row.replace(",", ",0;") + ",0" for row in SAMPLE]
    assert run("catch-curve", written(tmp_path, "length;count", *rows), *GROWTH) == plain


def test_a_negative_t0_moves_ages_but_not_mortality(tmp_path):
    path = written(tmp_path, "length,count", *SAMPLE)
    plain, moved = (run("catch-curve", path, *GROWTH, "--set", f"t0={t0}") for t0 in (0, -0.5))
    assert moved["tables"]["classes"][0]["age"] == pytest.approx(plain["tables"]["classes"][0]["age"] - 0.5)
    assert moved["results"]["z"] == pytest.approx(plain["results"]["z"])


@pytest.mark.parametrize("header", ["CL (mm),N", "Carapace length (mm),Number measured", "Length class,No. of shrimp"])
def test_everyday_headers_are_understood(tmp_path, header):
    plain, ours = (run("catch-curve", written(tmp_path, first, *SAMPLE), *GROWTH) for first in ("length,count", header))
    assert ours == plain


def test_a_named_month_with_no_catch_is_a_gap_and_an_absent_month_is_named(tmp_path):
    rows = [
        f"{name}-{year},{10 * at * (year - 18)}"
        for year in (19, 20, 21)
        for at, name in enumerate(("Jan", "Feb", "Mar"), 1)
    ]
    found = run("missing-catches", written(tmp_path, "month,catch", *rows[:-1], "Mar-21,"))
    assert found["tables"]["catches"][-1] == {"month": "2021-03", "catch": pytest.approx(90), "origin": "filled"}
    assert "as from 2019-04 and 2020-04" in found["warnings"][0]


def test_a_mistyped_effort_is_pointed_out(tmp_path):
    command("method", "biomass-dynamics", "--example", "--form", form := tmp_path / "form.xlsx")
    book = openpyxl.load_workbook(form)
    book["series"]["C12"].value *= 10
    book.save(form)
    assert "far from the fit in 2010" in " ".join(run("biomass-dynamics", form, "--set", "bootstraps=20")["warnings"])


def test_no_maximum_is_said_and_effort_is_f_over_q():
    found = run("yield-per-recruit", "--example", "--set", "first_length=75", "--set", "q=0.01")
    assert "There is no Fmax" in found["summary"]
    assert (found["results"]["f_max"]["value"], round(found["results"]["effort_01"]["value"])) == (None, 46)


def test_a_filled_form_is_never_overwritten(tmp_path):
    command("method", "surplus", "--example", "--form", form := tmp_path / "form.xlsx")
    before = form.read_bytes()
    assert command("method", "surplus", "--form", form).code == 1
    assert command("method", "surplus", form, "--out", form).code == 2
    assert form.read_bytes() == before


def test_a_gear_s_name_stays_text(tmp_path):
    rows = [f"{year}-0{month},=1+1 <b>,{year - 2000 + month}" for year in (2021, 2022, 2023) for month in (1, 2, 3)]
    path = written(tmp_path, "month,gear,catch", *rows, "2024-01,=1+1 <b>,")
    found = run("missing-catches", path, "--out", tmp_path / "o.xlsx", "--out", tmp_path / "o.pdf")
    cell = openpyxl.load_workbook(tmp_path / "o.xlsx")["catches"]["B2"]
    assert (cell.value, cell.data_type) == ("=1+1 <b>", "s")
    assert "=1+1 <b>" in text_in((tmp_path / "o.pdf").read_bytes())
    assert "Gaps remain in 2024-01" in found["warnings"][0]


def test_a_surplus_has_intervals_only_from_a_converged_fit(production_run, tmp_path):
    catches = ("--set", "total_catch=4", "--set", "coastal_catch=1")
    result = run("surplus", "--fit", production_run[0], *catches)["results"]["equilibrium_2"]
    assert result["low"] < result["value"] < result["high"]
    assert result["value"] == pytest.approx(9 * production_run[1]["estimates"]["msy"]["median"])
    record = shutil.copytree(production_run[0], tmp_path / "run") / "run.json"
    record.write_bytes(record.read_bytes().replace(b'"faults":[]', b'"faults":["R-hat is 2."]'))
    assert "has not converged" in command("method", "surplus", "--fit", record.parent, *catches).err
