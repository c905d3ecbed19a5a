import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from assessment_core.rule import Rule, allowance_days, charged_days, is_restricted, next_index

RULE = Rule(f_max_days=1000, index_limit=100, index_trigger=200)


def test_the_index_starts_averages_and_recovers():
    # 3000/10; 0.75 * 300 + 0.25 * 100; 100 * 1.15; a month that caught nothing is still fishing.
    found = next_index([np.nan, 100, 100, 100], [3000, 3000, 0, 0], [10, 10, 0, 10], RULE)
    assert found == pytest.approx([300, 250, 115, 25])


def test_there_is_nothing_to_recover_before_the_first_catch_rate():
    assert np.isnan(next_index(np.nan, 0, 0, RULE))


def test_the_allowance_is_linear_between_the_reference_points():
    assert allowance_days([0, 100, 125, 199, 200, 900], RULE) == pytest.approx([0, 0, 250, 990, 1000, 1000])
    assert is_restricted([199.999, 200], RULE).tolist() == [True, False]


def test_the_allowance_is_never_under_f_min():
    rule = Rule(f_max_days=1000, f_min_days=300, index_limit=100, index_trigger=200)
    assert allowance_days([50, 110, 150], rule) == pytest.approx([300, 300, 500])


def test_a_rounding_crumb_does_not_cross_a_reference_point():
    assert not is_restricted(np.nextafter(200, 0), RULE)
    assert allowance_days(np.nextafter(100, 200), RULE) == 0


def test_unused_days_are_lost_only_in_a_restricted_month():
    assert charged_days([100, 700, 100], 500, [True, True, False]).tolist() == [500, 700, 100]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"index_trigger": 100}, "must be above the cut-off"),
        ({"f_min_days": 1001}, "must not be above f_max"),
        ({"f_max_days": 0}, "above zero"),
        ({"ma": 1.2}, "at most 1"),
        ({"recovery_percent": float("nan")}, "must be a number"),
    ],
)
def test_impossible_parameters_are_refused(values, cause):
    with pytest.raises(ValueError, match=cause):
        Rule(**{"f_max_days": 1000, "index_limit": 100, "index_trigger": 200, **values})


@given(st.floats(0, 400), st.floats(0, 400), st.floats(0, 1000))
def test_a_higher_index_never_lowers_the_allowance(one, other, f_min):
    rule = Rule(f_max_days=1000, f_min_days=f_min, index_limit=100, index_trigger=200)
    low, high = allowance_days(sorted([one, other]), rule)
    assert f_min <= low <= high <= 1000


def test_neither_the_rule_nor_the_window_s_start_loads_a_heavy_library():
    code = (
        "import sys, assessment_core.rule, hcr_desk.ui.app; print({'jax', 'matplotlib', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"
