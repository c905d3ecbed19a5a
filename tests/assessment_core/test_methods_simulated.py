"""The methods against stocks simulated here, fish by fish or in small steps, with none of their own code."""

import math

import numpy as np
import pytest
from scipy.integrate import dblquad, quad
from scipy.stats import lognorm

from assessment_core import methods
from assessment_core.methods import Growth
from assessment_core.production import load_fit


def length_at(age, l_inf=85, k=0.3, t0=0):
    return l_inf * (1 - np.exp(-k * (age - t0)))


def counted(lengths, width=3, top=111):
    counts, edges = np.histogram(lengths, np.arange(0, top + 1, width))
    return edges[1:] - width / 2, counts


def logistic_series(chance, noise):
    stock, catches, efforts = 700.0, [], []
    for effort in [*range(10, 70, 4), *range(70, 10, -6), *range(10, 40, 5)]:
        catches.append(stock * (1 - math.exp(-0.01 * effort)))
        efforts.append(effort * chance.lognormal(0, noise))
        stock += 0.7 * stock * (1 - stock / 1000) - catches[-1]
    return catches, efforts, stock / 1000


def test_biomass_dynamics_is_exact_without_noise():
    catches, efforts, state = logistic_series(np.random.default_rng(1), 0)
    efforts[4] = None
    fit = methods.fit_biomass_dynamics(catches, efforts, bootstraps=20)
    truth = {"r": 0.7, "K": 1000, "q": 0.01, "initial_state": 0.7, "msy": 175, "state": state}
    truth["sustainable_yield"] = 700 * state * (1 - state)
    assert {name: fit.estimates[name].value for name in truth} == pytest.approx(truth, rel=1e-3)
    assert fit.unsettled == ()


def test_biomass_dynamics_brackets_the_truth_in_any_unit():
    catches, efforts, _ = logistic_series(np.random.default_rng(2), 0.1)
    fit, in_grams = (
        methods.fit_biomass_dynamics(np.multiply(catches, unit), efforts, bootstraps=40) for unit in (1, 1e6)
    )
    msy = fit.estimates["msy"]
    assert 150 < msy.low < 175 < msy.high < 200
    assert in_grams.estimates["msy"].value == pytest.approx(1e6 * msy.value, rel=1e-3)
    held = methods.fit_biomass_dynamics(catches, efforts, initial_state=0.7, bootstraps=20).estimates
    assert (held["initial_state"].high, held["msy"].value) == pytest.approx((0.7, 175), rel=0.05)


def test_the_key_matches_a_double_integral():
    key = methods.age_length_key([30, 40], [1, 1], Growth(85, 0.3, -0.2), 0.1, range(1, 3)).key

    def chance(age):
        return dblquad(lambda cm, a: lognorm.pdf(cm, 0.1, scale=length_at(a, t0=-0.2)), age, age + 1, 35, 45)[0]

    assert key[1] == pytest.approx(np.array([chance(1), chance(2)]) / (chance(1) + chance(2)), abs=1e-5)


def test_the_key_recovers_ages_and_says_which_lengths_it_cannot_age():
    chance, numbers = np.random.default_rng(3), np.array([20_000, 40_000, 15_000, 5000, 1000])
    ages = np.repeat(range(1, 6), numbers) + chance.random(numbers.sum())
    lengths, counts = counted(np.r_[length_at(ages) * chance.lognormal(0, 0.06, len(ages)), 110])
    aged, plain = (
        methods.age_length_key(lengths, counts, Growth(85, 0.3), 0.06, range(1, 6), reweight=on) for on in (True, False)
    )
    assert aged.catch[0] == pytest.approx(numbers, rel=0.02, abs=300)
    assert (aged.catch.sum(), counts[aged.unaged].sum()) == pytest.approx((numbers.sum(), 1))
    assert plain.catch[0] == pytest.approx(counts @ plain.key)
    assert plain.catch[0, -1] > 1300  # the report's way makes the catch too old


@pytest.mark.parametrize(("noise", "tolerance"), [(0, 0.002), (0.05, 0.1)])
def test_catch_at_age_recovers_cohorts_and_selectivity(noise, tolerance):
    chance, selectivity = np.random.default_rng(4), np.array([0.1, 0.5, 1, 0.9, 0.8, 0.8])
    effort, alive, numbers, catch = chance.uniform(20, 90, 24), chance.uniform(2e4, 9e4, 6), [], np.zeros((24, 6))
    effort[7] = 0
    for period, days in enumerate(effort):
        numbers.append(alive)
        f = 0.01 * days * selectivity * chance.lognormal(0, noise, 6)
        for _ in range(2000):
            catch[period] += alive * f / 2000
            alive = alive * (1 - (f + 0.25) / 2000)
        alive = np.r_[chance.lognormal(11, 0.5), alive[:-1]]
    fit = methods.fit_catch_at_age(catch, [*effort[:3], None, *effort[4:]], 0.25)
    assert (fit.q.value, *fit.selectivity) == pytest.approx((0.01, *selectivity), rel=tolerance)
    assert fit.numbers == pytest.approx(np.array(numbers), rel=2 * tolerance)
    assert fit.q.low * 0.999 < 0.01 < fit.q.high * 1.001
    assert fit.residual_sd == pytest.approx(noise, abs=0.01)


@pytest.mark.parametrize("b", [3, 2.6])
def test_yield_by_selectivity_at_age_matches_small_steps(b):
    ages = np.arange(0.001, 60, 0.002)
    chosen = np.select([ages < 1, ages < 2, ages < 4], [0, 0.4, 1], 0.7)

    def by_steps(f):
        z = 0.3 + f * chosen
        alive = np.exp(-(np.cumsum(z) - z / 2) * 0.002)
        return (f * chosen * alive * 5 * (length_at(ages, t0=-0.3) / 85) ** b).sum() * 0.002

    curve = methods.yield_per_recruit(Growth(85, 0.3, -0.3), 0.3, selectivity={1: 0.8, 2: 2, 4: 1.4}, w_inf=5, b=b)
    assert curve.at([0.1, 2]) == pytest.approx([by_steps(0.1), by_steps(2)], rel=1e-5)
    assert by_steps(curve.f_max * 0.99) < by_steps(curve.f_max) > by_steps(curve.f_max * 1.01)
    assert by_steps(curve.f_01 + 1e-6) - by_steps(curve.f_01) == pytest.approx(0.1 * by_steps(1e-6), rel=1e-3)


@pytest.mark.parametrize(("lengths", "closes"), [([24, 30], True), ([55, 84], False)])
def test_a_closure_s_gain_matches_the_integral(lengths, closes):
    def future_yield(length, wait):
        def landed(t):
            weight = (80 - max(0, 80 - length) * math.exp(-0.2 * t)) ** 3
            return 0.24 * weight * math.exp(-0.26 * t - 0.24 * (t - wait))

        return quad(landed, wait, np.inf)[0]

    now, later = (3 * future_yield(lengths[0], wait) + future_yield(lengths[1], wait) for wait in (0, 1.5))
    gain = methods.closure_gain(lengths, [3, 1], Growth(80, 0.2, -1), f=0.24, m=0.25, discount_rate=0.01, closure=1.5)
    assert (gain, gain > 0) == (pytest.approx(later / now - 1), closes)


def test_the_catch_curve_recovers_mortality():
    chance = np.random.default_rng(5)
    fish = length_at(chance.exponential(1 / 0.9, 300_000), t0=-0.4)
    lengths, counts = counted(np.r_[fish[fish > chance.normal(22, 2, len(fish))], 90])
    curve = methods.catch_curve(lengths, counts, Growth(85, 0.3, -0.4))
    assert curve.z.value == pytest.approx(0.9, rel=0.03)
    assert (lengths[curve.used].max(), np.isnan(curve.ages[lengths == 91.5])) == (76.5, True)


def test_a_sparse_tail_does_not_flatten_the_catch_curve():
    chance = np.random.default_rng(9)
    samples = (counted(length_at(chance.exponential(1 / 0.9, 400)), width=2) for _ in range(60))
    found = [methods.catch_curve(*sample, Growth(85, 0.3)).z.value for sample in samples]
    assert np.mean(found) == pytest.approx(0.9, rel=0.07)


def test_the_probability_curve_recovers_mortality_growth_and_the_net():
    chance = np.random.default_rng(6)
    trawled, met = length_at(chance.exponential(1 / 0.55, (2, 100_000))) * chance.lognormal(0, 0.07, (2, 100_000))
    lengths, trawl = counted(trawled[trawled > 21])
    _, net = counted(met[chance.random(len(met)) < np.exp(-(((met - 68) / 9) ** 2) / 2)])
    both = methods.probability_catch_curve(lengths, Growth(78, 0.3), 0.1, trawl=trawl, gillnet=net, fit_growth=True)
    truth = {"z": 0.55, "l_inf": 85, "cv": 0.07, "net_mode": 68, "net_sd": 9}
    for name, value in truth.items():
        assert 0.8 * value < both.estimates[name].low < value < both.estimates[name].high < 1.2 * value, name
    alone = methods.probability_catch_curve(lengths, Growth(85, 0.3), 0.07, gillnet=net, net_mode=68, net_sd=9)
    assert alone.estimates["z"].value == pytest.approx(0.55, rel=0.05)


def test_a_change_in_catch_rate_is_told_from_a_change_of_gear():
    chance, after = np.random.default_rng(7), np.arange(3000) >= 2000
    months, nets = chance.integers(12, size=3000), chance.random(3000) < np.where(after, 0.8, 0.3)
    catch = chance.gamma(2, np.where(nets, 12, 4) * (1 + months / 10) * np.where(after, 0.62, 1))
    assert catch[after].mean() > 0.95 * catch[~after].mean()  # plain means hide the fall
    change = methods.rate_change(catch, after, months, nets, bootstraps=100).change
    assert -0.45 < change.low < -0.38 < change.high < -0.3


def test_with_no_factors_the_change_is_the_ratio_of_means():
    change = methods.rate_change([1, 2, 3, 4, 10, 1, 1, 1, 1, 1], [False] * 5 + [True] * 5, bootstraps=20).change
    assert change.value == pytest.approx(-0.75)


def test_gaps_are_filled_but_never_in_a_year_with_no_known_catch():
    chance = np.random.default_rng(8)
    year, month, gear = (axis.ravel() for axis in np.indices((5, 12, 2)))
    total = chance.uniform(5e3, 2e4, 120)
    truth = total**0.9 * (1 + year / 4) * (2 + np.sin(month)) * (1 + gear)
    gaps = (chance.random(120) < 0.2) | (year == 4)
    given = np.where(gaps, np.nan, chance.poisson(truth))
    filled = methods.fill_catches(given, year, month, gear, total=total)
    assert filled[year < 4] == pytest.approx(truth[year < 4], rel=0.04)
    assert (filled[~gaps] == given[~gaps]).all()
    assert np.isnan(filled[year == 4]).all()


def test_the_surplus_of_a_production_fit_brackets_the_truth(production_run):
    """The stock's MSY is 300,000 kg a month. A coastal state that keeps a quarter leaves three quarters of it."""
    draws = methods.surplus_from_fit(load_fit(production_run[0]), 0.25)["equilibrium"].surplus[1]
    low, middle, high = np.quantile(draws, (0.025, 0.5, 0.975))
    assert low < 2_700_000 < high
    assert middle == pytest.approx(2_700_000, rel=0.15)
