"""The checklist, the advised rule and the gate on adoption."""

import csv
import shutil
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from assessment_core.advice import Situation, advise, judge
from assessment_core.projection import Conditions, ConstantEffort, project
from assessment_core.projection.loop import msy_rule
from assessment_core.rule import Rule
from hcr_desk.desk.records import audit_trail
from hcr_desk.desk.settings import setup
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import Adoption
from hcr_desk.fishery.reassessment import reasons_to_review
from hcr_desk.fishery.settings import LogEntry, LogKind
from hcr_desk.fishery.standardised import yearly_rates
from hcr_desk.fishery.trips import Record, Trip
from hcr_desk.science.assessment.running import open_run
from hcr_desk.science.assessment.totals import totals_at
from hcr_desk.science.assessment.verdict import advice_record
from tests.assessment_core.stocks import small_stock
from tests.office import ROOT, command, text_in

SURINAME = ROOT.parent / "shared" / "data" / "suriname-seabob" / "catch_cpue_annual.csv"


@pytest.fixture(scope="module")
def fit(firm_run):
    return open_run(firm_run)


def adopt(office, run, month, *flags):
    return command("assess", "adopt", office.path, run, "--from", month, "--authority", "Minute 9", *flags)


def set_rule(office, days, trigger):
    office.ok(
        "parameters",
        "--from",
        "2010-01",
        "--authority",
        "Minute 1",
        "--f-max",
        days,
        "--trigger",
        trigger,
        "--limit",
        trigger / 2,
        "--target",
        trigger,
    )


def test_the_ensemble_is_wider_than_the_base_case_and_holds_the_truth(real_run):
    printed = real_run[1]
    assert printed["ensemble"].keys() == printed["estimates"].keys()
    base, wider = (printed[key]["effort_msy_days"] for key in ("estimates", "ensemble"))
    assert wider["high"] / wider["low"] > 1.3 * base["high"] / base["low"]
    assert wider["low"] < small_stock()[1]["effort_msy_days"] < wider["high"]
    passed = {check["code"]: check["passed"] for check in printed["advice"]["checks"]}
    assert passed["interval-width"] == (wider["high"] / wider["low"] <= 5) == bool(printed["advice"]["rule"])
    assert "The checklist" in text_in((real_run[0] / "assessment.pdf").read_bytes())


def test_the_advised_rule_is_under_the_bar_and_within_what_was_seen(fit):
    printed = advice_record(advise(fit))
    assert printed["risk"] < 0.05
    assert printed["rule"]["f_max_days"] <= max(row.catch_kg / row.rate for row in fit.data.monthly if row.rate)
    assert {"convergence", "risk", "hindcast", "effort-observed"} <= {check["code"] for check in printed["checks"]}


def test_advice_loosens_by_one_step_at_most_and_not_at_all_while_a_check_fails(fit):
    free = advise(fit).rule
    tight = Rule(f_max_days=free.f_max_days / 2, index_trigger=2 * free.index_trigger, index_limit=2 * free.index_limit)
    sound = replace(fit, checks=replace(fit.checks, mohns_rho=0.0, mase=0.8))
    sound = replace(sound, residuals={**fit.residuals, "effort": replace(fit.residuals["effort"], runs_p=0.5)})
    stepped = advise(sound, Situation(present=tight))
    assert (stepped.failed, Situation(present=tight).loosening(stepped.rule)) == ([], pytest.approx(0.15))
    held = advise(replace(sound, checks=replace(fit.checks, mohns_rho=0.9)), Situation(present=tight))
    assert Situation(present=tight).loosening(held.rule) == 0
    assert advise(fit, Situation(fleet_days=100)).rule.f_max_days <= 100


def test_a_reckless_rule_fails_on_risk_effort_and_trigger(fit):
    usual = msy_rule(fit.points)
    reckless = Rule(f_max_days=4 * usual.f_max_days, index_trigger=20, index_limit=10)
    assert {"risk", "effort-observed", "trigger-observed"} <= {check.code for check in judge(fit, reckless).failed}


def test_loosening_needs_every_check_or_an_override_that_the_annual_review_prints(real_run, office):
    office.totals("2014-01,200000,300")
    command("assess", "attach", office.path, real_run[0].with_name("data.xlsx"))
    set_rule(office, 100, 900)
    before, refused = office.path.read_bytes(), adopt(office, real_run[0], "2014-04")
    assert (refused.code, "[step]" in refused.err, office.path.read_bytes()) == (1, True, before)
    assert adopt(office, real_run[0], "2014-04", "--override", "The minister's order 4").code == 0
    assert "overridden: The minister's order 4" in audit_trail(office.store)[-1].summary
    review = office.report("--year", 2014)
    assert "The minister's order 4" in review
    assert "It loosens the present rule by" in review


def test_a_stale_run_is_refused_even_to_tighten(real_run, office):
    office.totals(*(f"{month},200000,300" for month in Month(2014, 1).through(Month(2016, 6))))
    command("assess", "attach", office.path, real_run[0].with_name("data.xlsx"))
    assert "the fishery has data to 2016-06" in adopt(office, real_run[0], "2016-09").err


@pytest.mark.skipif(not SURINAME.exists(), reason="the real data are not beside the project")
def test_suriname_s_real_catches_do_not_raise_its_days(office):
    with SURINAME.open(encoding="utf-8") as file:
        years = [
            (row["Year"], 1000 * float(row["catch"]) / 12, float(row["cpue"]))
            for row in csv.DictReader(file)
            if row["cpue"]
        ]
    office.totals(
        *(f"{year}-{month:02},{kg:.1f},{kg / rate:.2f}" for year, kg, rate in years for month in range(1, 13))
    )
    set_rule(office, 343, 686)
    run = office.folder / "run"
    printed = command("assess", "production", office.path, "--annual", "--out", run, "--json").json
    assert printed["converged"]
    assert printed["advice"]["rule"] is None or printed["advice"]["rule"]["f_max_days"] <= 343 * 1.15
    for flags in ([], ["--status-quo"]):
        assert "looser than the present one" in adopt(office, run, "2024-06", *flags).err


def test_a_run_without_its_checks_gets_them_at_adoption(production_run, office):
    run, _, fishery = production_run
    shutil.copy(fishery, office.path)
    replace(open_run(run), hindsight=None, ensemble={}, ensemble_draws={}).save(old := office.folder / "old")
    refused = adopt(office, old, "2024-02", "--advised")
    assert "Refitting on the indices" in refused.err
    assert "Run the fit again" not in refused.err


def test_creep_and_noise_in_f_are_as_large_as_the_conditions_say(fit):
    steady = project(fit, ConstantEffort(200), Conditions(noise=False, creep=0.02), draws=20).relative["f"]
    assert steady[-1] / steady[11] == pytest.approx(1.02**9)
    noisy = np.log(project(fit, ConstantEffort(200), draws=200).relative["f"])
    assert noisy.std(axis=0).mean() == pytest.approx(0.25, abs=0.01)


def test_a_table_gives_errors_a_late_index_and_any_headers(tmp_path):
    rows = [f"{2001 + at},{100 + at},{500 + at},{50 + at}" for at in range(8)]
    (table := tmp_path / "table.csv").write_text("\n".join(["Tempo,Captura,Tasa,se", *rows, "2009,,400,20"]))
    data = totals_at(table, columns={"Tempo": "year", "Captura": "catch", "Tasa": "index"})
    assert (data.catch[-2:], data.indices["Tasa"][-1]) == ((107, 107), 400)
    assert (data.index_errors["Tasa"][0], data.index_errors["Tasa"][-1]) == (0.1, 0.05)
    assert "No catch is given after 2008" in " ".join(data.notes)
    assert replace(data, indices={"Tasa": (*data.indices["Tasa"][:6], None, None, None)}).early_ends == {"Tasa": "2006"}


def test_better_vessels_raise_the_nominal_rate_but_not_the_standardised_one():
    def trips(year, vessel, kg_a_day, count):
        days = (date(year, 1 + at % 12, 1 + at // 12) for at in range(count))
        return [Record(Trip(vessel, "", day, day, kg_a_day, "", 1), "Alpha", 1, "", None) for day in days]

    first, second = yearly_rates(
        trips(2023, "Old", 100, 36)
        + trips(2023, "New", 200, 12)
        + trips(2024, "Old", 90, 12)
        + trips(2024, "New", 180, 36),
        {},
    )
    assert (first.nominal, first.standardised) == pytest.approx((125, 125))
    assert (second.nominal, second.standardised) == pytest.approx((157.5, 112.5))


def test_the_reasons_to_review_the_reference_points(office):
    office.totals(*(f"{month},100000,1000" for month in Month(2019, 1).through(Month(2024, 6))))

    def reasons():
        with office.store.reading() as ledger:
            return [reason.key for reason in reasons_to_review(ledger.standing(date(2024, 8, 1)), Month(2024, 6))]

    assert reasons() == ["under"]
    first, expected = (
        setup.settings_of(office.store).parameters[0],
        Adoption(index_low=200, index_high=400, share_under_trigger=0.9),
    )
    office.change(
        parameters=(first, replace(first, first_month=Month(2019, 1), adoption=expected)),
        log=(LogEntry(date(2022, 1, 1), LogKind.GEAR, "Wider nets"),),
    )
    assert reasons() == ["outside", "gear", "old"]
    assert "A change of gear was logged" in office.report("--year", 2024)
