"""Each part of the model against a plain, separate calculation."""

from dataclasses import replace

import jax
import numpy as np
import pytest
from scipy import stats
from scipy.special import gammaln

from assessment_core.size_model import AnnualCatch, GradeCatch, Sample, SizeSettings, densities, dynamics
from assessment_core.size_model.biology import biology_of
from assessment_core.size_model.model import Model, sample_shares
from assessment_core.size_model.prepare import prepare
from assessment_core.size_model.simulate import Stock, _grading
from assessment_core.summaries import Estimate, convergence_faults, estimate_of, mohns_rho, runs_test
from tests.assessment_core.stocks import small_stock

STOCK, BIOLOGY = Stock(), biology_of(SizeSettings())
GROWTH = dynamics.growth_matrix(np.array(STOCK.l_inf_mm), STOCK.growth_sd_mm, BIOLOGY)


def test_growth_rows_sum_to_1_and_nothing_shrinks():
    assert np.asarray(GROWTH.sum(axis=-1)) == pytest.approx(np.ones((2, 30)), abs=1e-12)
    assert not np.tril(GROWTH, -1).any()
    assert np.asarray(GROWTH) == pytest.approx(STOCK.growth, abs=1e-12)


@pytest.mark.parametrize("f", [0.0, 0.3])
def test_the_equilibrium_is_a_fixed_point_of_the_monthly_step(f):
    curve = dynamics.stock_recruit(STOCK.selectivity, GROWTH, BIOLOGY)
    numbers = dynamics.equilibrium(f, STOCK.selectivity, GROWTH, curve, BIOLOGY)
    survival, _ = dynamics.exposure(np.full(3, f), STOCK.selectivity, BIOLOGY)
    later = dynamics.project(numbers, survival, GROWTH, np.full(3, curve[0]), curve[1], BIOLOGY.spawning_kg)[-1]
    assert np.asarray(later) == pytest.approx(np.asarray(numbers), rel=1e-10)
    assert STOCK.r0 * np.asarray(numbers) == pytest.approx(STOCK.settled(f), rel=1e-8)


def test_msy_is_that_of_a_plain_search():
    f, kg, _ = dynamics.maximum_yield(STOCK.selectivity, GROWTH, BIOLOGY)
    assert (float(f), STOCK.r0 * float(kg)) == pytest.approx((STOCK.f_msy, STOCK.truth()["msy_kg_per_month"]), rel=1e-4)


def test_the_rising_factorial_matches_scipy():
    a, n = np.meshgrid([1e-7, 0.01, 0.5, 3, 400], [0, 1, 7, 5000])
    assert np.asarray(densities.log_rising(a, n)) == pytest.approx(gammaln(a + n) - gammaln(a), abs=1e-8)


@pytest.mark.parametrize(("graded", "unallocated"), [(10, 15), (20, 30), (30, 4), (2, 14)])
def test_equation_14_matches_the_exact_sum_at_small_counts(graded, unallocated):
    exact = stats.binom.pmf(np.arange(graded, graded + unallocated + 1), 60, 0.4).sum()
    # Whole counts reach half a unit beyond each bound.
    found = densities.part_graded(graded - 0.5, unallocated + 1, 60, np.array(0.4), 1.0)
    assert float(np.exp(found)) == pytest.approx(exact, abs=0.006)


def test_equation_14_stays_finite_far_in_either_tail():
    found = densities.part_graded(np.array([0.0, 9e4]), 100.0, 1e5, np.array(0.5), 1.0)
    assert np.asarray(found) == pytest.approx(
        stats.norm.logcdf(np.array([-49_900, -40_000]) / np.sqrt(25_000)), rel=1e-6
    )


@pytest.fixture(scope="module")
def model():
    """With a closed month, a burn-in, overlapping grades and a month weighed to the gram."""
    data, _ = small_stock()
    wide = [GradeCatch("2010-02", "130/200", 40_000), GradeCatch("2010-02", "broken", 3000)]
    data = replace(
        data,
        grades=(*(g for g in data.grades if (g.month, g.grade) != ("2010-02", "150/200")), *wide),
        samples=(*data.samples, Sample("2010-03", "male", 2, 40, True), Sample("2010-03", "unknown", 3, 25, True)),
        annual=(AnnualCatch(2009, 3e6),),
    )
    settings = SizeSettings(q_breaks=("2012-01",))
    return Model(prepare(data, settings), settings)


def test_the_model_s_catches_and_grades_are_those_of_a_plain_month_by_month_run(model):
    chosen = {
        "log_r0": np.log(STOCK.r0),
        "female_l_inf_mm": 32,
        "male_l_inf_gap_mm": -3,
        "growth_sd_mm": 2.0,
        "log_initial_f": np.log(0.2),
    }
    deviations = np.random.default_rng(1).normal(0, 0.3, 48)
    values = (
        model.constrain(model.start)[0]
        | chosen
        | {"selectivity_logit": np.delete(STOCK.logits, 4), "recruitment_deviation": deviations}
    )
    found = jax.jit(model.predict)(values, model.inputs)
    numbers, expected = STOCK.settled(0.2), []
    for f, deviation in zip(np.asarray(found.f), [*[0] * 12, *(deviations - 0.4**2 / 2)], strict=True):
        expected.append(STOCK.catch_kg(numbers, f))
        numbers = STOCK.grown(numbers, f, STOCK.recruits(STOCK.ssb_kg(numbers)) * np.exp(deviation))
    assert np.asarray(found.catch_kg) == pytest.approx(expected, rel=1e-6)
    assert expected.count(0) == 1
    assert model.inputs.observed.graded.shares == pytest.approx(np.transpose(_grading()), abs=1e-12)


def test_each_likelihood_matches_scipy(model):
    seen, graded = model.inputs.observed, model.inputs.observed.graded
    predict, log_parts = (
        jax.jit(lambda x: (v := model.constrain(x)[0], model.predict(v, model.inputs))),
        jax.jit(model.log_parts),
    )

    def by_scipy(free):
        values, found = jax.tree.map(np.asarray, predict(free))

        def sd(source, all_kg, expected):
            usual = stats.gmean(all_kg[all_kg > 0])
            return values[f"{source}_scale"] * np.sqrt(usual * (expected / usual) ** values[f"{source}_variance_power"])

        def poisson_like(observed, expected, source, used):
            return stats.norm.logpdf(observed[used], expected[used], sd(source, observed, expected[used])).sum()

        cells, n = graded.partial, graded.total_kg[graded.partial[0]]
        p = found.grade_share[cells]
        part = stats.norm(n * p, sd("grade", graded.catch_kg, n * p) * np.sqrt(1 - p))
        return {
            "catch": stats.lognorm.logpdf(seen.catch_kg[seen.fished], 0.05, scale=found.catch_kg[seen.fished]).sum(),
            "effort": poisson_like(seen.cpue_catch_kg, found.cpue_catch_kg, "effort", seen.effort > 0),
            "grades": poisson_like(
                graded.catch_kg, found.grade_share * found.catch_kg[:, None], "grade", graded.exact > 0
            )
            + np.log(part.sf(graded.catch_kg[cells]) - part.sf((graded.catch_kg + graded.unallocated_kg)[cells])).sum(),
            "counts": stats.norm.logpdf(graded.mean_count, found.mean_count, graded.count_sd)[graded.counted > 0].sum(),
            "samples": sum(
                stats.dirichlet_multinomial.logpmf(
                    counts.ravel(), values["sample_precision"] * shares.ravel(), int(counts.sum())
                )
                for sampled in seen.samples
                for counts, shares in zip(
                    sampled.counts, np.asarray(sample_shares(values, found, sampled)), strict=True
                )
            ),
        }

    # The model leaves out constants, so it is the change between two points that must agree.
    points = model.start, model.start + np.random.default_rng(2).normal(0, 0.05, len(model.start))
    (one, other), (ours, our_other) = map(by_scipy, points), (log_parts(point, model.inputs) for point in points)
    assert (len(graded.partial[0]), len(seen.samples)) == (7, 2)
    for source in one:
        assert float(ours[source] - our_other[source]) == pytest.approx(
            one[source] - other[source], rel=1e-6, abs=1e-4
        ), source


def test_gradients_match_finite_differences(model):
    both = jax.jit(jax.value_and_grad(lambda free: model.potential(free, model.inputs)))
    steps = 1e-5 * np.eye(len(model.start))
    differences = [float(both(model.start + step)[0] - both(model.start - step)[0]) / 2e-5 for step in steps]
    assert np.asarray(both(model.start)[1]) == pytest.approx(differences, rel=1e-5, abs=1e-3)


def test_the_runs_test_and_mohn_s_rho():
    # Ten of each sign in two runs: 11 are expected, with a variance of 4.737.
    assert runs_test([1] * 10 + [-1] * 10) == pytest.approx(stats.norm.cdf(-9 / np.sqrt(200 * 180 / (400 * 19))))
    assert runs_test([1, 2, 3]) is None
    assert mohns_rho([110, 120], [100, 100]) == pytest.approx(0.15)


def test_each_condition_of_convergence():
    good, chance = Estimate(1, 0, 2, 1.01, 400), np.random.default_rng(3)
    assert convergence_faults({"a": good}, {"b": replace(good, rhat=1.05)}, 0.0049) == []
    assert (
        len(convergence_faults({"a": replace(good, rhat=1.011, ess=399)}, {"b": replace(good, rhat=1.051)}, 0.005)) == 4
    )
    assert estimate_of(chance.normal(size=(2, 2000))).ess == pytest.approx(4000, rel=0.15)
    assert estimate_of(chance.normal([[0], [2]], size=(2, 500))).rhat > 1.3
    assert estimate_of(np.ones((2, 500))).ess == 0
