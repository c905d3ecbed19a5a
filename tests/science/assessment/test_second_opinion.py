"""The production model and rule tests, through the commands."""

import csv
import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

from assessment_core.projection import ClosedSeason, Conditions, ControlRule, project
from assessment_core.rule import Rule, allowance_days, is_restricted
from assessment_core.summaries import Estimate
from hcr_desk.fishery.limits import open_days
from hcr_desk.science.assessment.running import open_run
from hcr_desk.science.assessment.totals import totals_at
from hcr_desk.science.assessment.verdict import second_opinion
from tests.office import ROOT, Office, command, pages_of, text_in
from tests.sheets.files import xlsx

DATA = ROOT.parent / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the real data are not beside the project")
ROWS = [[2001 + at, 100 + at, 5 + at / 2] for at in range(8)]


def medians(tmp_path, table, settings):
    (tmp_path / "settings.toml").write_text(settings, encoding="utf-8")
    flags = "--out", tmp_path / "run", "--settings", tmp_path / "settings.toml", "--json"
    printed = command("assess", "production", DATA / table, *flags).json
    assert printed["converged"], printed["faults"]
    return {name: estimate["median"] for name, estimate in printed["estimates"].items()}


@needs_data
def test_suriname_s_seabob_agrees_with_jabba(tmp_path):
    settings = """model = "pella"
        catch_log_sd = 0.2
        [priors]
        r = { median = 0.7746, log_sd = 0.1277 }
        K = { median = 40741, log_sd = 0.726 }
        initial_depletion = { median = 0.8, log_sd = 0.198 }
        shape = { median = 3.39, log_sd = 0.3 }"""
    ours = medians(tmp_path, "suriname-seabob/catch_cpue_annual.csv", settings)
    with (DATA / "suriname-seabob" / "ref_estimates.csv").open(encoding="utf-8") as file:
        theirs = {row[""]: float(row["mu"]) for row in csv.DictReader(file)}
    assert [ours["r"], ours["msy"], ours["b_over_bmsy"]] == pytest.approx(
        [theirs["r"], theirs["MSY"], theirs["B_Bmsy.cur"]], rel=0.1
    )
    assert ours["K"] == pytest.approx(theirs["K"], rel=0.2)
    assert "mostly the prior for the growth rate r" in pages_of((tmp_path / "run" / "assessment.pdf").read_bytes())[0]


@needs_data
def test_albacore_agrees_with_stan(tmp_path):
    settings = """[priors]
        r = { median = 0.25158, log_sd = 0.510 }
        K = { median = 154.92, log_sd = 0.516 }
        initial_depletion = { median = 1, log_sd = 0 }
        process_variance = { shape = 3.7855, scale = 0.010223 }
        observation_variance = { shape = 1.7086, scale = 0.0086139 }"""
    ours = medians(tmp_path, "albacore/albacore.csv", settings)
    assert (ours["r"], ours["K"]) == pytest.approx((0.294, 266), rel=0.05)


@pytest.mark.parametrize("season", [None, ClosedSeason("08-15", "10-02")])
def test_a_projected_history_gives_the_desk_the_same_index_and_limits(real_run, tmp_path, season):
    rule = Rule(f_max_days=287.229, index_limit=428.857, index_trigger=686.171)  # the preset's
    course = project(open_run(real_run[0]), ControlRule(rule, season), Conditions(failure_share=0.05), draws=1)
    office = Office(tmp_path, preset="suriname-msy", flags=["--opening-index", repr(course.opening_index)])
    catches, efforts, index = (values[:, 0].tolist() for values in (course.reported_catch, course.effort, course.index))
    office.totals(
        *(f"{month},{kg:.9f},{days:.12f}" for month, kg, days in zip(course.months, catches, efforts, strict=True))
    )
    status = office.status()
    assert [month["index"] for month in status["months"]][:120] == pytest.approx(index, rel=1e-9)
    limits, deciding = status["limits"][:118], course.deciding_index[2:, 0]
    assert {limit["status"] for limit in limits} == {"normal", "reduced", "closed"}
    used = np.where(is_restricted(deciding, rule), allowance_days(deciding, rule), -1)
    assert [-1 if (days := limit["monthly_limit_days"]) is None else days for limit in limits] == pytest.approx(used)
    with office.store.reading() as ledger:
        standing = ledger.standing(office.store.today)
    fished = {month: tally.effort_days for month, tally in standing.tallies.items()}
    # From the second quarter on, the desk knows every month's limit.
    room = np.array(
        [open_days(month, standing.limits[month].quarter, fished) - fished[month] for month in list(fished)[3:120]]
    )
    assert room.min() > -1e-6
    assert season or room[2::3] == pytest.approx(0, abs=1e-6)


def test_a_rule_is_tested_beside_candidates_and_under_stress(real_run, tmp_path):
    run = shutil.copytree(real_run[0], tmp_path / "run")
    printed = command("assess", "test-rule", run, "--draws", 50, "--json").json
    assert printed == json.loads((run / "rule-test.json").read_bytes())
    assert printed["rule"]["f_max_days"] == real_run[1]["estimates"]["effort_msy_days"]["median"]
    assert printed["p_ssb_below_limit"] == pytest.approx(printed["bands"]["ssb"][0])
    assert printed["p_ssb_below_limit"] < printed["stresses"][-1]["p_ssb_below_limit"]
    assert (len(printed["candidates"]), len(printed["stresses"])) == (15, 8)
    first, tables, others = pages_of((run / "rule-test.pdf").read_bytes())
    assert "the 5% bar" in first
    assert f"{printed['bands']['catch'][1]:.3f}" in tables
    assert "Catch limit from survey percentiles" in others


def test_a_rule_of_one_s_own_and_one_that_cannot_be(production_run, tmp_path):
    run = shutil.copytree(production_run[0], tmp_path / "run")
    reckless = command("assess", "test-rule", run, "--alone", "--f-max", 2700, "--trigger", 20, "--limit", 10)
    assert "over the 5% bar" in reckless.out
    for flags, cause in (
        (("--limit", 900), "must be above the cut-off"),
        (("--closed-season", "15-08", "02-10"), "MM-DD"),
    ):
        result = command("assess", "test-rule", run, *flags)
        assert (result.code, cause in result.err) == (1, True)
    replace(open_run(run), faults=("Too few draws.",)).save(run)
    assert "has not converged" in command("assess", "test-rule", run).err
    assert "holds no saved run" in command("assess", "test-rule", tmp_path).err


def test_a_production_fit_is_adopted_only_if_converged_and_in_the_fishery_s_units(production_run, office):
    run, printed, fishery = production_run
    shutil.copy(fishery, office.path)
    fit, flags = open_run(run), ("--from", "2024-02", "--authority", "Minute 9")
    per_hour = {"cpue": tuple(rate and rate / 24 for rate in fit.data.indices["catch rate"])}
    for change, cause in (
        ({"faults": ("Too few draws.",)}, "not converged"),
        ({"data": replace(fit.data, catch=tuple(kg / 1000 for kg in fit.data.catch))}, "other catches"),
        ({"data": replace(fit.data, indices=per_hour)}, "other catches"),
    ):
        replace(fit, **change).save(office.folder / "other")
        assert cause in command("assess", "adopt", office.path, office.folder / "other", *flags).err
    assert "the 5% bar" in command("assess", "adopt", office.path, run, *flags, "--override", "A test").out
    with office.store.reading() as ledger:
        adopted, found = (
            ledger.settings().parameters[-1],
            {name: e["median"] for name, e in printed["estimates"].items()},
        )
    assert (adopted.f_max_days, adopted.index_trigger) == pytest.approx(
        (found["effort_msy"], 0.8 * found["index_msy"]), abs=0.001
    )
    assert "Decision analysis" in text_in((run / "assessment.pdf").read_bytes())


@pytest.mark.parametrize(
    ("effort", "trigger", "expected"),
    [
        (1.05, 0.95, "agree within 10%"),
        (0.7, 1, "the production model is the more cautious."),
        (1.3, 0.8, "the size-structured model is the more cautious."),
        (0.7, 0.8, "the production model is the more cautious on effort, and the other on the trigger"),
    ],
)
def test_the_more_cautious_model_is_pointed_out(real_run, production_run, effort, trigger, expected):
    size, other = open_run(real_run[0]), open_run(production_run[0])
    moved = {
        "effort_msy": Estimate(effort * size.widened.points.effort_msy),
        "index_trigger": Estimate(trigger * size.widened.points.index_trigger),
    }
    assert expected in second_opinion(size, replace(other, ensemble=other.ensemble | moved))


def test_a_table_is_read_as_it_comes(tmp_path):
    rows = [["Seabob"], ["Jaar", "Vangst (t)", "Boats", "CPUE (kg/day)", "cpue sd", "Survey index"]]
    rows += [
        [year, catch, 20, "NA" if year == 2001 else f"{rate:.1f}".replace(".", ","), 1, year - 2000]
        for year, catch, rate in ROWS[::-1]
    ]
    (path := tmp_path / "t.xlsx").write_bytes(xlsx([*rows, ["Total", 828]]))
    data = totals_at(path)
    assert (data.periods[0], data.catch[:2], data.catch_unit) == ("2001", (100, 101), "t")
    assert {name: values[:2] for name, values in data.indices.items()} == {
        "CPUE (kg/day)": (None, 5.5),
        "Survey index": (1, 2),
    }
    assert data.notes[0] == "Not read: the column 'Boats' and the column 'cpue sd'."


def test_effort_stands_in_for_an_index(tmp_path):
    lines = [f"2020-{month:02},{900 * (month != 3)},{600 * (month != 3)},{4 * (month != 3)}" for month in range(1, 10)]
    (path := tmp_path / "t.csv").write_text(
        "\n".join(["month,catch_kg,cpue_catch_kg,effort_days", *lines]), encoding="utf-8"
    )
    assert totals_at(path).indices["catch rate"][1:4] == (150, None, 150)


@pytest.mark.parametrize(
    ("third", "expected"),
    [
        ("2003,-5,4", "t.csv, row 4, column B: '-5' is negative"),
        ("2003,,4", "row 4, column B: 'catch' is empty"),
        ("2003,5,0", "row 4, column C: An index of 0"),
        ("2003,5,high", "row 4, column C: 'high' is not a number"),
        ("2003,1,250,4", "row 4, column D: The row has more cells"),
        ("2002,5,4", "row 4, column A: 2002 is in row 3 too"),
        ("", "row 5, column A: 2003 is missing"),
        ("year,catch,survey", "row 4, column A: A second table"),
    ],
)
def test_a_bad_table_is_refused_by_row(tmp_path, third, expected):
    lines = [third if row[0] == 2003 else ",".join(map(str, row)) for row in ROWS]
    (tmp_path / "t.csv").write_text("\n".join(["year,catch,cpue", *lines]), encoding="utf-8")
    result = command("assess", "production", tmp_path / "t.csv", "--out", tmp_path / "run")
    assert (result.code, (tmp_path / "run").exists()) == (1, False)
    assert expected in result.err


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ('model = "shaefer"', "shaefer"),
        ("[priors]\nk = { median = 5, log_sd = 1 }", "no setting 'priors.k'"),
        ("[priors]\nr = { median = 1, log_sd = 1, cv = 2 }", "no setting 'priors.r.cv'"),
        ("[priors]\nr = { median = -1, log_sd = 1 }", "median above zero"),
    ],
)
def test_bad_settings_are_refused(tmp_path, settings, expected):
    (tmp_path / "t.xlsx").write_bytes(xlsx([["year", "catch", "cpue"], *ROWS]))
    (tmp_path / "s.toml").write_text(settings, encoding="utf-8")
    result = command(
        "assess", "production", tmp_path / "t.xlsx", "--out", tmp_path / "run", "--settings", tmp_path / "s.toml"
    )
    assert (result.code, expected in result.err) == (1, True), result.err


def test_a_catch_and_a_catch_rate_in_different_units_are_pointed_out(tmp_path):
    rows = "".join(f"\n{year},900,{year - 1700}" for year in range(2001, 2010))
    (path := tmp_path / "units.csv").write_text(f"Year,Catch (t),CPUE (kg/day){rows}", encoding="utf-8")
    assert "multiply every effort here by 1,000" in totals_at(path).notes[0]
