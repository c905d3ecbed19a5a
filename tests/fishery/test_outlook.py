from hcr_desk.desk.overview import overview_of
from hcr_desk.fishery.outlook import Outlook


def test_the_catch_rate_that_avoids_a_cut(office):
    office.totals("2024-01,200000,1000", "2024-02,200000,1000")
    standing = overview_of(office.store).standing
    outlook = Outlook(standing.newest_limit.step, standing.settings.parameters)
    # (227.538 - 0.25 * 200) / 0.75 = 236.717
    assert outlook.rate_to_avoid_cut == 236.8
    assert [outlook.at_rate(rate)[1].status for rate in (236.8, 236.7, 100)] == ["normal", "reduced", "closed"]
    office.totals("2024-03,236800,1000")
    assert office.limits()["2024-05"]["status"] == "normal"
