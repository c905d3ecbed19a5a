import multiprocessing
from dataclasses import replace

import numpy as np
import pytest

from assessment_core.advice import Situation, advise
from assessment_core.size_model import GradeCatch, MonthCatch, Sample, SizeSettings, load_fit
from hcr_desk.desk.settings import setup
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.science.assessment import gathering, running
from hcr_desk.science.assessment.size_report import assessment_pdf
from hcr_desk.science.assessment.verdict import reservations
from tests.assessment_core.stocks import small_stock
from tests.office import command, pages_of
from tests.sheets.files import xlsx


def test_one_short_real_fit_recovers_a_simulated_stock(real_run):
    folder, printed = real_run
    assert printed["converged"], printed["faults"]
    for name, truth in small_stock()[1].items():
        estimate = printed["estimates"][name]
        assert estimate["low"] < truth < estimate["high"], name
    fit = load_fit(folder)
    assert (fit.data, fit.seed, "jax" in fit.versions) == (small_stock()[0], 3, True)
    assert np.median(fit.draws["index_msy"]) == printed["estimates"]["index_msy"]["median"]
    assert fit.estimates["index_trigger"].median == pytest.approx(0.8 * fit.estimates["index_msy"].median)
    assert all(0.6 < np.std(fit.residuals[source].values) < 1.3 for source in ("effort", "grades", "counts", "samples"))


def test_the_checks_by_the_mode(real_run):
    checks = load_fit(real_run[0]).checks
    runs = {run.title: run for run in checks.sensitivities}
    assert (len(runs), sum(run.settled for run in runs.values())) == (9, 7)
    # A shrimp that dies sooner can be fished harder.
    assert (
        runs["M = 0.1, K = 0.2"].estimates["f_msy"]
        < checks.base.estimates["f_msy"]
        < runs["M = 0.3, K = 0.2"].estimates["f_msy"]
    )
    assert [len(run.ssb_kg) for run in checks.retrospective] == [45, 42, 39, 36, 33]
    assert abs(checks.mohns_rho) < 0.2
    for profile in checks.profiles:
        assert np.argmin(np.sum(list(profile.costs.values()), axis=0)) == 2
    first, *others = pages_of((real_run[0] / "assessment.pdf").read_bytes())
    assert "In December 2013 the spawning stock was" in first
    assert any("Everything on this page is by the mode" in page for page in others)


@pytest.mark.parametrize(
    ("rho", "words"), [(-0.25, "25% lower"), (-0.2, None), (None, None), (0.25, None), (0.35, "35% higher")]
)
def test_the_first_page_warns_of_a_retrospective_pattern(real_run, rho, words):
    fit = load_fit(real_run[0])
    said = [line for line in reservations(replace(fit, checks=replace(fit.checks, mohns_rho=rho))) if "Earlier" in line]
    assert said == ([f"Earlier fits would have put the stock {words} than this one does."] if words else [])


def test_adopting_leaves_issued_notices_alone(real_run, office):
    office.totals("2024-01,200000,1000", "2024-02,600000,1000")
    foreign = command("assess", "adopt", office.path, real_run[0], "--from", "2024-04", "--authority", "Minute 9")
    assert "other catches than this fishery's" in foreign.err
    command("assess", "attach", office.path, real_run[0].with_name("data.xlsx"))
    issued, before = office.notice("2024-03", "--issue"), office.limits()["2024-03"]
    assert (
        "already issued"
        in command("assess", "adopt", office.path, real_run[0], "--from", "2024-03", "--authority", "Minute 9").err
    )
    flags = ("--from", "2024-04", "--authority", "Minute 9", "--override", "The run is old")
    assert command("assess", "adopt", office.path, real_run[0], *flags).code == 0
    found = {name: estimate["median"] for name, estimate in real_run[1]["estimates"].items()}
    expected = found["effort_msy_days"] * (500 - 0.5 * found["index_msy"]) / (0.3 * found["index_msy"])
    assert office.limits()["2024-04"]["monthly_limit_days"] == pytest.approx(expected, abs=0.01)
    assert (office.limits()["2024-03"], office.notice("2024-03", "--issue")) == (before, issued)
    assert len(setup.settings_of(office.store).parameters[-1].run) == 64
    office.ok("verify")


@pytest.mark.parametrize(
    ("change", "cause"), [({"by_mode": True}, "by the mode"), ({"faults": ("Too few draws.",)}, "not converged")]
)
def test_a_fit_by_the_mode_or_one_that_has_not_converged_cannot_be_adopted(real_run, office, change, cause):
    fit, before = replace(load_fit(real_run[0]), **change), office.path.read_bytes()
    fit.save(folder := office.folder / "run")
    result = command("assess", "adopt", office.path, folder, "--from", "2024-04", "--authority", "Minute 9")
    assert (result.code, office.path.read_bytes()) == (1, before)
    assert cause in result.err
    assert cause in pages_of(assessment_pdf(fit, advise(fit), Situation(), Letterhead(fishery="Test")))[0]


def test_cancelling_kills_the_child_and_saves_nothing(tmp_path):
    def cancel(text):
        if text != "Starting":
            raise KeyboardInterrupt

    job = running.Job(
        data=small_stock()[0], settings=SizeSettings(), folder=tmp_path, letterhead=Letterhead(fishery="Test")
    )
    with pytest.raises(KeyboardInterrupt):
        running.run_in_child(job, cancel)
    assert (multiprocessing.active_children(), list(tmp_path.iterdir())) == ([], [])


def test_the_fishery_gives_complete_months_and_grades_and_the_workbook_the_rest(two_plants):
    two_plants.take(
        two_plants.file(
            "Vessel,Departure,Return,90/110 (kg),sour (kg)",
            "Gull,2024-01-01,2024-01-05,900,100",
            "Gull,2024-02-01,2024-02-05,5,5",
        )
    )
    two_plants.trips("Tern,2024-01-01,2024-01-05,500", processor="Beta")
    (workbook := two_plants.folder / "extra.xlsx").write_bytes(
        xlsx(
            Early=[
                ["Our history"],
                ["Jaar", "Maand", "Vangst (t)", "Zeedagen", "artisanal_kg"],
                [2023, "december", "1,5", 8],
                [2024, 1, None, None, 70],
            ],
            Lab=[["month", "group", "unpeeled_weight_g", "count"], ["Jan 2024", "Mature female", 4.25, 3]],
        )
    )
    assert command("assess", "attach", two_plants.path, workbook).code == 0
    data = gathering.data_at(two_plants.path)
    assert data.monthly == (MonthCatch("2023-12", 1500, None, 8), MonthCatch("2024-01", 1500, 1500, 10, 70))
    assert data.grades == tuple(
        GradeCatch("2024-01", *pair) for pair in (("90/110", 900), ("sour", 100), ("ungraded", 500))
    )
    assert data.samples == (Sample("2024-01", "mature_female", 4.25, 3, True),)
    command("assess", "form", two_plants.path, "--out", workbook)
    command("assess", "attach", two_plants.path, workbook)
    assert gathering.data_at(two_plants.path) == data


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["month", "catch_kg"], ["2024-01", -5]], "row 2, column B: '-5' is negative"),
        ([["month", "catch_kg"], ["2024-01", "n/a"]], "row 2, column B: 'n/a' is not a number"),
        ([["month", "catch"], ["2024-01", 5]], "must say one unit"),
        ([["month", "grade", "catch_kg"], ["2024-01", "20-Oct", 5]], "is a date"),
        ([["when", "what"], ["2024-01", 5]], "have no header"),
        ([["month", "catch_kg"], ["2024-01", 5]], "needs at least 36"),
    ],
)
def test_bad_assessment_data_is_refused_before_any_fit(tmp_path, rows, expected):
    (tmp_path / "data.xlsx").write_bytes(xlsx(rows))
    result = command("assess", "size", tmp_path / "data.xlsx", "--out", tmp_path / "run")
    assert (result.code, (tmp_path / "run").exists()) == (1, False)
    assert expected in result.err


def test_settings_are_read_and_a_misspelt_one_is_refused(tmp_path):
    (path := tmp_path / "settings.toml").write_text(
        "steepness = 0.7\n[priors]\nlog_r0 = { mean = 20, sd = 1 }", encoding="utf-8"
    )
    settings = gathering.settings_at(path, ["2012-01"])
    assert (settings.steepness, settings.priors.log_r0.mean, settings.q_breaks) == (0.7, 20, ("2012-01",))
    path.write_text("stepness = 0.7", encoding="utf-8")
    with pytest.raises(Refusal, match="no setting 'stepness'"):
        gathering.settings_at(path)


def test_the_demo_has_data_for_an_assessment(demo_folder):
    assert "(107 months)" in gathering.describe(gathering.data_at(demo_folder / "demo.hcr"), SizeSettings())[0]
