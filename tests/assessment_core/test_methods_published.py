"""The methods against the tables of their reports, and against sums done by hand."""

import numpy as np
import pytest

from assessment_core import methods
from assessment_core.methods import DataError, Growth

# Rows as printed: total; surplus, coastal yield and effort ratio by methods 1 to 3. Columns: Fmsy, transition, MSY.
SARDINELLA = (
    {"f_current": 1.05, "f_msy": 0.33, "msy": 285_000, "total_catch": 535_000, "coastal_catch": 289_000},
    [0.33, 0.91, 0.33],
    [168_143, 461_629, 285_000],
    [[0, 172_629, 0], [77_314, 212_263, 131_047], [0, 172_629, 0]],
    [[168_143, 289_000, 285_000], [90_829, 249_366, 153_953], [168_143, 289_000, 285_000]],
    [[0.58, 1, 0.58], [0.31, 0.86, 0.31], [0.58, 1, 0.58]],
)
HORSE_MACKEREL = (
    {"f_current": 0.9443, "f_msy": 0.36, "msy": 272_400, "total_catch": 366_900, "coastal_catch": 10_290},
    [0.36, 0.83, 0.36],
    [139_868, 321_492, 272_400],
    [[129_577, 311_201, 252_359], [135_945, 312_475, 264_760], [129_577, 311_201, 262_110]],
    [[10_290, 10_290, 20_041], [3_923, 9_017, 7_640], [10_290, 10_290, 10_290]],
    [[1, 1, 1], [0.38, 0.88, 0.38], [1, 1, 0.51]],
)
ROSE_SHRIMP = (  # the coastal fishery had ended
    {"f_current": 0.28, "f_msy": 0.41, "msy": 3_545, "total_catch": 3_242, "coastal_catch": 0},
    [0.41, 0.31, 0.41],
    [4_747, 3_543, 3_545],
    [[4_747, 3_543, 3_545]] * 3,
    [[0, 0, 0]] * 3,
    [[np.nan] * 3] * 3,
)


@pytest.mark.parametrize(("table", "tonnes"), [(SARDINELLA, 0.5), (HORSE_MACKEREL, 8.4), (ROSE_SHRIMP, 0.5)])
def test_the_surplus_tables_of_2012(table, tonnes):
    """Half a unit in the last place of 0.9443 moves the second table's 139,868 t by 7.4 t, and it rounds to 1 t."""
    inputs, *printed = table
    found = methods.foreign_surplus(**inputs)
    tolerances = {"f": 0.005, "total": tonnes, "surplus": tonnes, "coastal": tonnes, "effort_ratio": 0.005}
    for (name, tolerance), rows in zip(tolerances.items(), printed, strict=True):
        ours = np.stack([getattr(found[target], name) for target in ("fmsy", "transition", "equilibrium")], axis=-1)
        np.testing.assert_allclose(ours, rows, atol=tolerance, rtol=0, err_msg=name)


def test_table_26_of_2004():
    trawl, net = (methods.yield_per_recruit(Growth(95, 0.3), 0.3, first_length=cm) for cm in (40, 75))
    assert (round(trawl.f_01, 2), round(trawl.f_max, 2), round(net.f_01, 2), net.f_max) == (0.24, 0.45, 0.46, None)


def test_table_1_of_2004_follows_from_its_parameters_within_their_rounding():
    low, high = methods.logistic_points(0.865, 938_196, 0.1375), methods.logistic_points(0.875, 938_196, 0.1365)
    for name, printed in {"msy": 204_125.11, "effort_msy": 4.15, "f_msy": 0.57}.items():
        assert low[name] <= printed <= high[name]
    assert methods.logistic_points(0.87, 938_196, 0.137) == pytest.approx(
        {"msy": 204_125.11, "effort_msy": 4.15, "f_msy": 0.57}, rel=0.005
    )


def test_natural_mortality():
    assert round(methods.m_rikhter_efanov(15.41 / 12) / 12, 3) == 0.093
    # log10 M = -0.0066 - 0.279 * 2 + 0.6543 * -1 + 0.4634 * 1 = -0.7555
    assert methods.m_pauly(100, 0.1, 10) == pytest.approx(0.17559, abs=1e-5)
    assert methods.m_from_growth(0.4) == pytest.approx(0.6)


def test_compensation():
    assert methods.compensation(0.5, 3, np.log(2)) == pytest.approx(0.5 * (1 + 1 / 2 + 1 / 4))
    # Table 18 of 2004 does not print its discount rate. Its 2.45 follows from 15%.
    assert round(methods.compensation(-np.expm1(-0.48), 15, 0.15), 2) == 2.45


TROUT, CLASSES = Growth(85, 0.3), [30, 34, 38, 42, 46]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Growth(85, 0), "'k' must be a number above zero"),
        (lambda: Growth(float("nan"), 1), "'l_inf' must be"),
        (lambda: methods.catch_curve(CLASSES, [9, 7, -1, 3, 1], TROUT), "Entry 3 of 'count'"),
        (lambda: methods.catch_curve(CLASSES, [9, 7], TROUT), "needs 5 entries"),
        (lambda: methods.catch_curve(CLASSES, [1, 2, 9, 7, 3], TROUT), "needs 3 classes"),
        (lambda: methods.catch_curve(CLASSES, [1, 3, 9, 27, 81], TROUT, from_length=30), "does not fall"),
        (lambda: methods.catch_curve(CLASSES, [9, 7, 5, 3, 1], Growth(8.5, 0.3)), "same unit"),
        (lambda: methods.catch_curve(CLASSES, [9, 7, 5, 3, 1], Growth(850, 0.3)), "under 15% of 'l_inf'"),
        (lambda: methods.closure_gain([30], [5], TROUT, f=1, m=1, closure=1, discount_rate=5), "Write 5% as"),
        (lambda: methods.catch_curve([30, 34, 39, 43], [9, 7, 5, 3], TROUT), "one width"),
        (lambda: methods.yield_per_recruit(TROUT, 0.3, first_length=85), "must be under 'l_inf'"),
        (lambda: methods.yield_per_recruit(TROUT, 0.3), "Give 'first_length' or"),
        (lambda: methods.yield_per_recruit(TROUT, 0.3, selectivity={1: 0}), "0 at every age"),
        (lambda: methods.closure_gain([300], [5], TROUT, f=1, m=1, closure=1), "same unit"),
        (lambda: methods.age_length_key([300, 340], [5, 5], TROUT, 0.05, range(1, 5)), "Check the unit"),
        (lambda: methods.fit_biomass_dynamics([5] * 7, [1] * 7), "at least 8"),
        (lambda: methods.fit_biomass_dynamics([5] * 9, [0] + [1] * 8), "catch but no effort"),
        (lambda: methods.fit_catch_at_age(np.ones((2, 4)), [1, 1], 0.2), "at least 3 periods"),
        (lambda: methods.probability_catch_curve(CLASSES, TROUT, 0.1, gillnet=[1] * 5), "Give a trawl sample"),
        (lambda: methods.m_rikhter_efanov(30), "after 23 years"),
        (lambda: methods.m_pauly(85, 0.3, 82), "Celsius"),
        (lambda: methods.compensation(0.3, 15, 15), "Write 15% as 0.15"),
        (lambda: methods.rate_change([1] * 9, [False] * 7 + [True] * 2), "at least 5"),
        (lambda: methods.rate_change([1] * 10, [False] * 5 + [True] * 5, "aaaaabbbbb"), "cannot be told"),
        (lambda: methods.fill_catches([1, 2, None], "abc"), "too few"),
        (lambda: methods.foreign_surplus(**SARDINELLA[0] | {"coastal_catch": 6e5}), "cannot be larger"),
    ],
)
def test_impossible_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(DataError, match=cause):
        call()
