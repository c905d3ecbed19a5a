import pytest

from hcr_desk.desk import notices
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.records import trip_records
from hcr_desk.fishery.compliance import judge
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.outlook import Outlook

MARCH = Month(2024, 3)


def verdict(office, month=MARCH):
    view = overview_of(office.store)
    found = judge(month, view.standing, view.notices, trip_records(office.store, lambda _: True))
    return str(found.verdict), found.allowed_days, found.over_days


@pytest.fixture
def cut(office):
    """An index of 200 limits March to 1872.034 * 57.789 / 85.327 = 1267.86 days."""
    office.totals("2024-01,200000,1000", "2024-02,200000,1000")
    return office


@pytest.mark.parametrize(("used", "expected"), [(1267, ("within", 1267, 0)), (1270, ("breach", 1267, 3))])
def test_use_is_judged_in_the_notice_s_whole_days(cut, used, expected):
    notices.issue(cut.on("2024-02-15"), MARCH)
    cut.totals(f"2024-03,200000,{used}")
    assert verdict(cut) == expected


@pytest.mark.parametrize(
    ("amended_on", "expected"), [("2024-02-20", "breach"), ("2024-03-20", "within"), ("2024-04-20", "within")]
)
def test_a_later_cut_never_turns_lawful_fishing_into_a_breach(cut, amended_on, expected):
    notices.issue(cut.on("2024-02-15"), MARCH)
    cut.totals("2024-01,150000,1000", flags=["--replace"])
    notices.issue(cut.on(amended_on), MARCH, reason="corrected return")
    cut.totals("2024-03,200000,1200")
    assert verdict(cut)[0] == expected


def test_with_no_notice_in_force_there_is_no_breach(cut):
    notices.issue(cut.on("2024-04-02"), MARCH)
    cut.totals("2024-03,200000,1300")
    assert verdict(cut) == ("no_notice", 1267, 33)


@pytest.mark.parametrize(
    ("issued_on", "expected"),
    [("2024-03-02", ("breach", 0, 11)), ("2024-03-20", ("breach", 0, 5)), ("2024-03-26", ("late_notice", 0, 0))],
)
def test_a_late_notice_binds_from_the_next_day(office, issued_on, expected):
    office.totals("2024-01,100000,1000", "2024-02,100000,1000")
    notices.issue(office.on(issued_on), MARCH)
    office.trips("Gull,2024-03-15,2024-03-25,1100")
    assert verdict(office) == expected


def test_the_quarter_binds_a_normal_month(office):
    office.totals("2024-01,750000,2500", "2024-02,750000,2500")
    notices.issue(office.on("2024-02-15"), MARCH)
    office.totals("2024-03,210000,700")
    assert verdict(office) == ("breach", 616, 84)


def test_unused_days_of_a_reduced_month_are_lost_to_the_quarter(cut):
    cut.totals("2024-03,300000,1000", "2024-04,30000,100")
    standing = overview_of(cut.store).standing
    use = standing.quarter_use(standing.newest_limit)
    assert (use.used_days, use.lost_days, use.left_days) == pytest.approx((100, 1167.863, 2 * 1872.034), abs=1e-3)


def test_the_catch_rate_that_avoids_a_cut(cut):
    standing = overview_of(cut.store).standing
    outlook = Outlook(standing.newest_limit.step, standing.settings.parameters)
    # (227.538 - 0.25 * 200) / 0.75 = 236.717
    assert outlook.rate_to_avoid_cut == 236.8
    assert [outlook.at_rate(rate)[1].status for rate in (236.8, 236.7, 100)] == ["normal", "reduced", "closed"]
    cut.totals("2024-03,236800,1000")
    assert cut.limits()["2024-05"]["status"] == "normal"
