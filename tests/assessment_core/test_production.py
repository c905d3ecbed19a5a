from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import minimize_scalar

from assessment_core.production import (
    DataError,
    LogNormal,
    Priors,
    ProductionData,
    ProductionSettings,
    fit_production,
    load_fit,
)
from assessment_core.production.decision import decide
from assessment_core.production.diagnostics import mase, mostly_prior
from assessment_core.production.dynamics import depletion_at_msy, surplus
from assessment_core.production.model import Model
from tests.assessment_core.stocks import SCHAEFER, schaefer_stock

# Catch-only early years, a year of no catch, and a second index with gaps.
YEARS = ProductionData(
    periods=tuple(map(str, range(2001, 2013))),
    catch=(40, 90, 160, 210, 230, 200, 0, 90, 120, 150, 140, 130),
    indices={
        "cpue": (None, None, 8.8, 7.9, 6.1, 5.2, None, 6.3, 7.1, 6.6, 6.9, 6.4),
        "survey": (None, 51, None, 39, None, 27, 25, None, 36, None, 33, None),
    },
)


@pytest.mark.parametrize("m", [0.6, 1, 2, 4.5])
def test_the_curve_peaks_at_the_stated_reference_points(m):
    def plain(p):
        return -0.4 * p * np.log(p) if m == 1 else 0.4 / (m - 1) * p * (1 - p ** (m - 1))

    peak = minimize_scalar(lambda p: -plain(p), bounds=(0.01, 1), options={"xatol": 1e-9}).x
    assert (surplus(0.3, 0.4, m), depletion_at_msy(m), 0.4 / m) == pytest.approx(
        (plain(0.3), peak, plain(peak) / peak), rel=1e-6
    )


@pytest.mark.parametrize("flat_in_q", [False, True])
def test_the_posterior_matches_scipy(flat_in_q):
    chosen = ProductionSettings(
        model="pella", catch_log_sd=0.2, fixed_observation_sd=0.1, priors=Priors(flat_in_q=flat_in_q)
    )
    model, priors = Model(YEARS, chosen.completed(YEARS)), chosen.completed(YEARS).priors

    def by_scipy(free):
        v = model.values(free)
        r, k, m, p = v["r"], v["K"], v["shape"], v["depletion"]
        total = sum(
            stats.norm.logpdf(np.log(v[n] / getattr(priors, n).median), 0, getattr(priors, n).log_sd)
            for n in ("r", "K", "shape", "initial_depletion")
        )
        for variance, prior in (
            (v["process_sd"] ** 2, (4, 0, 0.01)),
            (v["observation_sd"] ** 2 - 0.01, (0.001, 0, 0.001)),
        ):
            total += np.sum(stats.invgamma.logpdf(variance, *prior) + np.log(variance))
        total += (
            stats.norm.logpdf(free[model.slices["catch_error"]]).sum()
            + flat_in_q * np.log(v["unfished_index"] / k).sum()
        )
        due = v["initial_depletion"]
        for year, catch in enumerate(YEARS.catch * np.exp(0.2 * free[model.slices["catch_error"]])):
            total += stats.norm.logpdf(np.log(p[year] / due), 0, v["process_sd"])
            due = max(p[year] + r / (m - 1) * p[year] * (1 - p[year] ** (m - 1)) - catch / k, 0.001)
            for at, values in enumerate(YEARS.indices.values()):
                if values[year]:
                    total += stats.lognorm.logpdf(
                        values[year], v["observation_sd"][at], scale=v["unfished_index"][at] * p[year]
                    )
        return total

    one, other = model.start + np.random.default_rng(1).normal(0, 0.2, (2, len(model.start)))
    ours = model.potential(other, model.inputs) - model.potential(one, model.inputs)
    assert float(ours) == pytest.approx(by_scipy(one) - by_scipy(other), rel=1e-6)


def test_a_monthly_fit_recovers_a_simulated_stock(production_run):
    folder, printed, _ = production_run
    assert printed["converged"], printed["faults"]
    for name, truth in SCHAEFER.items():
        estimate = printed["estimates"][name]
        assert estimate["low"] < truth < estimate["high"], name
        assert estimate["median"] == pytest.approx(truth, rel=0.2), name
    assert printed["mase"]["catch rate"] < 1.5
    assert "r" not in printed["mostly_prior"]
    assert [peel.periods for peel in load_fit(folder).hindsight.peels] == [69, 66, 63, 60, 57]


def test_the_same_seed_gives_the_same_result_in_any_unit(tmp_path):
    settings = ProductionSettings(model="fox", draws=1000)
    in_pounds = replace(YEARS, catch=tuple(2204.62 * catch for catch in YEARS.catch))
    tonnes, pounds = (fit_production(data, settings, seed=4, checks=False) for data in (YEARS, in_pounds))
    assert tonnes.converged, tonnes.faults
    for name, factor in {
        "r": 1,
        "b_over_bmsy": 1,
        "h_over_hmsy": 1,
        "index_msy": 1,
        "K": 2204.62,
        "msy": 2204.62,
    }.items():
        assert pounds.draws[name] == pytest.approx(factor * tonnes.draws[name], rel=1e-9), name
    tonnes.save(tmp_path)
    assert load_fit(tmp_path) == tonnes


def test_the_decision_analysis_has_the_textbook_answers():
    # Starting where it will settle, with next to no discounting, the target is that of the equilibrium curve:
    # utility is q K f (1 - q f / r) / C - f / F, which peaks at f = r / 2q * (1 - C / (F q K)).
    draws = {
        name: np.full(101, value)
        for name, value in {
            "r": 0.8,
            "shape": 2,
            "K": 1000,
            "q": 0.01,
            "next_depletion": 0.75,
            "effort_msy": 40,
        }.items()
    }
    found = decide(draws, (200, 40), 1, ProductionSettings(discount_rate=1e-4))
    assert (found.target_effort, found.limit_effort) == pytest.approx((20, 40))
    # A stock settles under half of K once effort passes r / 2q, so the limit is that at the 10th percentile of r.
    assert decide(
        draws | {"r": np.linspace(0.5, 1.5, 101)}, (200, 40), 1, ProductionSettings()
    ).limit_effort == pytest.approx(30)
    assert decide(draws, (200, 40), 1, ProductionSettings(discount_rate=0.3)).target_effort > 20


def test_mase_by_hand():
    observed, forecasts = (
        np.exp([0, 0.2, np.nan, 0.5, 0.1]),
        {3: np.exp([0, 0, 0, 0.4, 0]), 4: np.exp([0, 0, 0, 0, 0.3])},
    )
    assert mase(observed, forecasts, 1) == pytest.approx((0.1 + 0.2) / (0.3 + 0.4))


def test_only_what_kept_its_prior_s_width_and_place_is_mostly_prior():
    scores, unit = np.random.default_rng(1).normal(size=4000), LogNormal(1, 1)
    priors = Priors(r=unit, K=unit, initial_depletion=unit, shape=LogNormal(2, 0))
    draws = {"r": np.exp(0.9 * scores), "K": np.exp(0.4 * scores), "initial_depletion": np.exp(scores + 2)}
    assert mostly_prior(priors, draws) == ("r",)


def test_years_are_whole_and_their_index_is_a_ratio_of_sums():
    months = tuple(f"{2000 + at // 12}-{at % 12 + 1:02}" for at in range(10, 110))
    data = ProductionData(periods=months, catch=(100, 300) * 50, indices={"cpue": (10, 60) * 50}).by_year()
    assert (data.periods[0], data.periods[-1], data.catch[0]) == ("2001", "2008", 2400)
    assert data.indices["cpue"][0] == pytest.approx(400 / 15)
    assert "2000 and 2009" in data.notes[0]


def test_status_quo_skips_a_closed_month_and_an_unknown_one():
    assert YEARS.recent(3) == pytest.approx((140, (150 / 6.6 + 140 / 6.9 + 130 / 6.4) / 3))
    assert YEARS.recent(6)[0] == pytest.approx(630 / 5)
    assert YEARS.recent(12)[0] == pytest.approx(1430 / 9)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"periods": (*YEARS.periods[:-1], "2014")}, "2012 is missing"),
        ({"catch": (-1, *YEARS.catch[1:])}, "2001: the catch"),
        ({"catch": (0,) * 12}, "needs some catch"),
        ({"indices": {"cpue": (0, *YEARS.indices["cpue"][1:])}}, "2001: 'cpue' must be above zero"),
        ({"indices": {"cpue": (1, 2, *[None] * 10)}}, "has 2 values"),
    ],
)
def test_impossible_data_are_refused(change, cause):
    with pytest.raises(DataError, match=cause):
        replace(YEARS, **change)


def test_a_prior_on_a_fixed_shape_is_refused():
    with pytest.raises(DataError, match="fixed shape"):
        fit_production(schaefer_stock(), ProductionSettings(priors=Priors(shape=LogNormal(3, 0.3))))
