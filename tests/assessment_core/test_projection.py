from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from assessment_core.production import DataError, ProductionData
from assessment_core.projection import (
    AssessmentBased,
    ClosedSeason,
    Conditions,
    ConstantEffort,
    ControlRule,
    Course,
    MeanCatch,
    SurveyBased,
    evaluate,
    largest_f_max,
    project,
)
from assessment_core.projection.loop import msy_rule
from assessment_core.projection.performance import performance_of
from assessment_core.projection.procedures import Seen
from assessment_core.rule import Rule
from assessment_core.runs import Points
from assessment_core.size_model.simulate import Stock
from hcr_desk.science.assessment.running import open_run

CALM = Conditions(noise=False)
RULE = Rule(f_max_days=100, index_limit=50, index_trigger=80)


@pytest.fixture(scope="module")
def size(real_run):
    return open_run(real_run[0])


@pytest.fixture(scope="module")
def monthly(production_run):
    return open_run(production_run[0])


@pytest.fixture(scope="module")
def annual(monthly):
    """The same draws, taken as those of a fit by the year."""
    data = ProductionData(periods=tuple(map(str, range(2010, 2020))), catch=(3e5,) * 10, indices={"cpue": (200,) * 10})
    return replace(monthly, data=data)


@pytest.fixture(params=["size", "monthly", "annual"])
def fit(request):
    return request.getfixturevalue(request.param)


def first(fit):
    return {name: draws[0, 0] for name, draws in fit.draws.items()}


def plain_stock(draw):
    """The first draw in the separate simulator."""
    stock = Stock(
        r0=np.exp(draw["log_r0"]),
        l_inf_mm=(draw["female_l_inf_mm"], draw["female_l_inf_mm"] + draw["male_l_inf_gap_mm"]),
        growth_sd_mm=draw["growth_sd_mm"],
        q=np.exp(draw["log_q"][-1]) * draw["last_f"] / np.exp(draw["log_f"][-1]),  # for the size caught best
    )
    vars(stock)["selectivity"] = draw["selectivity"]  # the simulator's dome has another form
    return stock


def test_without_noise_effort_at_msy_settles_at_msy_and_no_fishing_at_the_unfished_level(fit):
    draw = first(fit)
    if fit.model == "size":
        stock = plain_stock(draw)
        fit = replace(fit, draws=fit.draws | {"by_month": np.ones_like(fit.draws["by_month"])})
        days, msy = stock.truth()["effort_msy_days"], stock.truth()["msy_kg_per_month"]
        unfished = stock.ssb_kg(stock.settled(0)) / stock.ssb_kg(stock.settled(stock.f_msy))
    else:
        months = 12 / fit.data.per_year
        days, msy, unfished = draw["r"] / (2 * draw["q"]) / months, draw["r"] * draw["K"] / 4 / months, 2
    fished, rested = (project(fit, ConstantEffort(effort), CALM, draws=1, years=80) for effort in (days, 0))
    assert fished.catch[-1, 0] == pytest.approx(msy, rel=1e-3)
    assert [values[-1, 0] for values in fished.relative.values()] == pytest.approx([1] * 6, rel=1e-3)
    assert (rested.relative["ssb"][-1, 0], rested.catch.max()) == pytest.approx((unfished, 0), rel=1e-3)


def test_the_size_stock_goes_on_from_its_last_month_as_the_separate_simulator_does(size):
    draw = first(size)
    stock = plain_stock(draw)
    recruitment_factor = (
        np.exp(draw["recruitment_deviation"][-1] - draw["recruitment_sd"] ** 2 / 2) * draw["by_month"][-1]
    )
    numbers = draw["last_numbers"]
    numbers, expected = (
        stock.grown(numbers, draw["last_f"], recruitment_factor * stock.recruits(stock.ssb_kg(numbers))),
        [],
    )
    assert stock.ssb_kg(draw["last_numbers"]) / draw["ssb_msy_kg"] == pytest.approx(draw["ssb_over_ssb_msy"])
    for month in range(48):
        expected.append(stock.catch_kg(numbers, stock.q * 400))
        share = (0.25 if 24 <= month < 36 else 1) * draw["by_month"][month % 12]
        numbers = stock.grown(numbers, stock.q * 400, share * stock.recruits(stock.ssb_kg(numbers)))
    course = project(size, ConstantEffort(400), replace(CALM, failure_share=0.25), draws=1, years=4)
    assert (course.months[0], course.catch[:, 0]) == ("2014-01", pytest.approx(expected, rel=1e-6))


def test_the_noise_is_as_large_as_the_fit_says_and_the_same_for_every_candidate(fit):
    days = fit.points.status_quo_effort
    one, other, reseeded = (
        project(fit, ConstantEffort(days * times), Conditions(f_log_sd=0), seed=seed)
        for times, seed in ((1, 1), (1.001, 1), (1, 2))
    )
    error = np.log(one.reported_catch / one.catch)
    expected = np.median(fit.draws["recent_rate_cv" if fit.model == "size" else "observation_sd"])
    assert error.std() == pytest.approx(expected, rel=0.25)
    assert other.catch == pytest.approx(one.catch, rel=0.01)
    assert reseeded.catch != pytest.approx(one.catch, rel=0.01)


def test_each_stress_does_what_it_says(monthly):
    rule = ControlRule(replace(msy_rule(monthly.points), index_trigger=400, ma=1))

    def course(**change):
        return project(monthly, rule, replace(CALM, **change), draws=3, years=1)

    base, at_msy = course(), monthly.draws["index_msy"].ravel()[np.arange(3) * monthly.draws["K"].size // 3]
    assert course(reported_share=0.8).index[0] == pytest.approx(0.8 * base.index[0])
    assert course(index_bias=1.5).index[0] == pytest.approx(1.5 * base.index[0])
    assert course(index_power=0.5).index[0] == pytest.approx(np.sqrt(at_msy * base.index[0]))
    assert course(effort_factor=1.2).catch[0] == pytest.approx(1.2 * base.catch[0])
    late = course(delay_months=3)
    assert (base.deciding_index[2:], late.deciding_index[3:]) == (
        pytest.approx(base.index[:-2]),
        pytest.approx(late.index[:-3]),
    )


def seen_of(index=(100,) * 12, landed=(1000,) * 60, survey=(10,) * 60):
    """Five past years and one to come. `index` is that which decides each month."""
    series = ([0] * 58 + [*index] + [0, 0], [*landed, *[0] * 12], [*survey, *[0] * 12], [0] * 72)
    return Seen(60, 0, 2, Points(100, 100, 10, 8, 5), *(np.array(row, dtype=float)[:, None] for row in series))


@pytest.mark.parametrize(
    ("procedure", "index", "expected"),
    [
        (ControlRule(RULE), [90, 65, 80, 50, 100, 74], [100, 50, 100, 0, 100, 80]),
        # February is closed. The quarter's 300 days go to January and March, or at the usual pace are lost.
        (ControlRule(RULE, ClosedSeason("02-01", "02-28")), [90] * 6, [150, 0, 150, 100, 100, 100]),
        (ControlRule(RULE, ClosedSeason("02-01", "02-28"), make_up=1), [90] * 3, [100, 0, 100]),
        # A cut month's 50 days are lost if unused, so March has 250 less 150 and 50.
        (ControlRule(RULE, ClosedSeason("02-01", "02-28")), [90, 65, 90], [150, 0, 50]),
        (ControlRule(RULE, ClosedSeason("12-01", "02-14"), make_up=1), [90] * 3, [0, 50, 100]),
    ],
)
def test_the_fleet_fishes_what_the_rule_allows(procedure, index, expected):
    plan = procedure.plan(seen_of([*index, *[0] * (12 - len(index))]))
    assert np.ravel(list(islice(plan, len(index)))) == pytest.approx(expected)


def test_the_catch_limits_by_hand():
    def limit(procedure, **past):
        return float(procedure.yearly_catch(seen_of(**past), 0)[0])

    # MSY is 100 days at 10 kg, 12,000 kg a year. At 40% of the MSY stock, 0.75 of its harvest rate is cut by 0.4 / 0.5.
    assert (limit(AssessmentBased()), limit(AssessmentBased(), survey=[4] * 60)) == pytest.approx(
        (9000, 9000 * 0.4 * 0.8)
    )
    assert limit(MeanCatch(), landed=[500] * 30 + [1500] * 30) == 12_000
    falling = np.repeat([12, 11, 10, 9, 4], 12)
    assert [
        limit(SurveyBased(years), survey=s) for years, s in ((1, falling), (1, falling[::-1]), (5, falling))
    ] == pytest.approx([9000, 13_200, 12_000])


def test_a_catch_limit_is_taken_and_stands_until_the_next_assessment(monthly):
    yearly = project(monthly, AssessmentBased(lag_years=3), CALM, draws=1, years=6).catch.reshape(6, 12).sum(axis=1)
    assert yearly == pytest.approx(np.repeat(yearly[[0, 3]], 3), rel=0.005)
    assert yearly[3] != pytest.approx(yearly[0], rel=0.02)


def test_the_tables_by_hand():
    ssb = np.repeat([0.4, 0.4, 0.7, 0.9, 1.1, 1.3], 4)[:, None]
    index = np.repeat([50.0, 90, 60, 60, 80, 90], 4)[:, None]
    catch = np.repeat([10.0, 30], 12)[:, None]
    course = Course((), 0, catch, catch, catch, index, index, dict.fromkeys(("ssb", "catch", "f"), ssb))
    found = performance_of(course, ControlRule(RULE))
    assert 6 * np.array(found.bands["ssb"]) == pytest.approx([2, 1, 1, 1, 1])
    assert 6 * np.array(found.risk_table) == pytest.approx(np.array([[1, 0, 0], [0, 1, 1], [1, 0, 2]]))
    shares = found.p_ssb_below_limit, found.missed_cuts, found.needless_cuts, found.share_cut, found.share_closed
    assert 6 * np.array(shares) == pytest.approx([2, 1, 1, 2, 1])
    assert (found.mean_catch, found.catch_variability) == (20, 1)


def test_the_search_finds_the_edge_of_the_risk(monthly):
    tested = ControlRule(replace(msy_rule(monthly.points), index_limit=20, index_trigger=40))
    said = []
    found, _ = largest_f_max(monthly, tested, 0.05, said.append, draws=100)
    assert said[0].startswith("Searching")  # a public callback is given text
    at, above = (
        evaluate(monthly, ControlRule(replace(tested.rule, f_max_days=found * times)), draws=100) for times in (1, 1.01)
    )
    assert at.p_ssb_below_limit < 0.05 <= above.p_ssb_below_limit
    collapsed = replace(monthly, draws=monthly.draws | {"next_depletion": 0.01 * monthly.draws["next_depletion"]})
    assert largest_f_max(collapsed, tested, 0.05, draws=100)[0] is None


@pytest.mark.parametrize("change", [{"by_mode": True}, {"faults": ("Too few draws.",)}])
def test_only_a_converged_fit_is_projected(fit, change):
    with pytest.raises(DataError, match="cannot be used to test a rule"):
        project(replace(fit, **change), ConstantEffort(1))
