from dataclasses import replace

import numpy as np
import pytest

from assessment_core.size_model import (
    AnnualCatch,
    DataError,
    GradeCatch,
    MonthCatch,
    Sample,
    SizeData,
    SizeSettings,
    TripCatch,
)
from assessment_core.size_model.prepare import prepare

MONTHS = tuple(MonthCatch(f"{2010 + n // 12}-{n % 12 + 1:02}", 1000, 500, 10) for n in range(36))
GRADES = (
    GradeCatch("2010-01", "90/110", 400),
    GradeCatch("2010-01", "110/130", 300),
    GradeCatch("2010-01", "130/up", 300),
)


def prepared(settings=(), monthly=MONTHS, **data):
    return prepare(SizeData(monthly=monthly, **data), SizeSettings(lead_months=0, **dict(settings)))


def test_without_size_data_it_says_so_and_status_quo_is_the_whole_fleet_s():
    found = prepared()
    assert "rest on their priors" in found.notes[0]
    assert found.status_quo_days == 20


def test_unpeeled_tails_unknown_sex_and_whole_grams():
    samples = (
        Sample("2010-01", "unknown", 2.05, 3, True),
        Sample("2010-01", "male", 9.0, 2),
        Sample("2010-02", "male", 2, 5, True),
    )
    fine, coarse = prepared(samples=samples).observed.samples
    # 2.05 * 0.78 = 1.599 g is in the eighth bin. A reading of 2 g is 1.17 to 1.95 g peeled.
    assert (fine.counts[0, 2, 7], fine.counts[0, 1, 29], fine.counts.sum()) == (3, 2, 5)
    assert (coarse.counts[0, 1, 2], np.flatnonzero(coarse.merge[:, 2]).tolist()) == (5, [6, 7, 8, 9])


def test_whitebelly_comes_off_the_smallest_grade_and_the_catch():
    seen = prepared({"whitebelly_share": 0.1}, grades=GRADES).observed
    assert (seen.graded.catch_kg[0].tolist(), seen.catch_kg[0], seen.cpue_catch_kg[0]) == ([400, 300, 270], 970, 485)


def test_overlapping_and_ungraded_catch_may_belong_to_the_grades_that_could_hold_it():
    later = (
        GradeCatch("2010-02", "90/110", 300),
        GradeCatch("2010-02", "90/130", 200),
        GradeCatch("2010-02", "130/up", 100),
    )
    found = prepared(grades=GRADES + later)
    assert found.grades == ("90/110", "110/130", "130/up")
    assert found.observed.graded.unallocated_kg[:2].tolist() == [[0, 0, 0], [600, 600, 400]]
    assert found.observed.graded.exact[:2].tolist() == [[1, 1, 1], [0, 0, 0]]


def test_annual_catches_make_a_burn_in_with_no_deviations():
    found = prepared(annual=(AnnualCatch(2008, 1200), AnnualCatch(2009, 2400)))
    assert (found.months[0], found.observed.catch_kg[[0, 23, 24]].tolist(), found.observed.deviating[0]) == (
        "2008-01",
        [100, 200, 1000],
        24,
    )


def test_effort_is_standardised_by_a_logistic_curve_and_converted_back():
    def catch(days):
        return 1000 / (1 + np.exp(-0.8 * (days - 3)))

    lengths = {"2010-01": [2, 4], "2012-12": [8, 12]}
    trips = tuple(TripCatch(month, days, catch(days)) for month, both in lengths.items() for days in both * 20)
    found = prepared({"standardise_effort": True, "recent_months": 1}, trips=trips)
    per_kg = 26 / sum(map(catch, (2, 4, 8, 12)))
    expected = [10 * per_kg * (catch(2) + catch(4)) / 6, 10, 10 * per_kg * (catch(8) + catch(12)) / 20]
    assert found.observed.effort[[0, 1, -1]] == pytest.approx(expected, rel=1e-4)
    assert found.nominal_per_effort == pytest.approx(10 / expected[-1], rel=1e-4)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"monthly": MONTHS[:20]}, "20 months of catch"),
        ({"monthly": (*MONTHS, MONTHS[3])}, "2010-04 is given twice"),
        ({"monthly": (*MONTHS, MonthCatch("2013-02", 5))}, "2013-01 is missing"),
        ({"monthly": (*MONTHS, MonthCatch("2013-01", -5))}, "negative"),
        ({"monthly": (*MONTHS, MonthCatch("2013-01", 5, 50, 1))}, "well above the whole catch"),
        ({"monthly": tuple(replace(row, effort_days=None) for row in MONTHS)}, "0 months have catch and effort"),
        ({"grades": (*GRADES, GradeCatch("2010-01", "sour", 900))}, "grades add to 1,900 kg"),
        ({"grades": (*GRADES, GradeCatch("2010-02", "90/110", mean_count=4.5))}, "does not fit the grade"),
        ({"samples": (Sample("2020-01", "male", 1, 1),)}, "no monthly catch"),
        ({"samples": (Sample("2010-01", "eggs", 1, 1),)}, "no sample group"),
        ({"annual": (AnnualCatch(2007, 5),)}, "2008 is missing"),
        ({"settings": {"q_breaks": ("2012-11",)}}, "6 months of effort on each side"),
        ({"settings": {"standardise_effort": True}}, "at least 50 trips"),
        ({"settings": {"steepness": 1.2}}, "between 0.2 and 1"),
        ({"settings": {"natural_mortality": 0}}, "above zero"),
    ],
)
def test_too_little_or_contradictory_data_is_refused_with_the_reason(given, cause):
    with pytest.raises(DataError, match=cause):
        prepared(**given)
