from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hcr_desk.fishery.allocation import Allocation, Level, Method, Share, allocate, apportion
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Vessel

FLEET = (
    Vessel(name="Gull", company="Alpha", licence="L1"),
    Vessel(name="Tern", company="ALPHA", licence="L2"),
    Vessel(name="Skua", company="Beta", licence="L3"),
    Vessel(name="Auk", company="Beta", licence="L4", active_to=date(2023, 1, 1)),
)


def days(allocation, fleet=FLEET):
    return {
        portion.licence or portion.company: portion.days for portion in allocate(allocation, fleet, Month(2024, 5), 100)
    }


def test_by_active_vessels():
    assert days(Allocation(Method.VESSELS)) == {"Alpha": 67, "Beta": 33}
    assert days(Allocation(Method.VESSELS, Level.LICENCE)) == {"L1": 34, "L2": 33, "L3": 33}


def test_by_set_shares():
    shares = (Share("alpha", 1), Share("Beta", 2), Share("Gamma", 4))
    assert days(Allocation(Method.SHARES, shares=shares)) == {"Alpha": 14, "Beta": 29, "Gamma": 57}


@pytest.mark.parametrize(
    ("allocation", "fleet", "cause"),
    [
        (Allocation(Method.SHARES, shares=(Share("Alpha", 1),)), FLEET, "none is set for Beta"),
        (
            Allocation(Method.SHARES, Level.LICENCE, tuple(Share(f"L{n}", 1) for n in (1, 2, 3, 9))),
            FLEET,
            "L9, but no vessel",
        ),
        (Allocation(Method.VESSELS), (Vessel(name="Gull"),), "none is set for Gull"),
        (Allocation(Method.VESSELS), (), "nobody holds"),
    ],
)
def test_nobody_is_left_out_in_silence(allocation, fleet, cause):
    with pytest.raises(Refusal, match=cause):
        days(allocation, fleet)


@given(st.integers(0, 7000), st.lists(st.floats(0.001, 1000), min_size=1, max_size=100))
def test_whole_days_sum_to_the_limit_and_stay_within_a_day_of_the_share(total, weights):
    given_days = apportion(total, weights)
    assert sum(given_days) == total
    assert all(
        abs(got - total * weight / sum(weights)) < 1 + 1e-9 for got, weight in zip(given_days, weights, strict=True)
    )
