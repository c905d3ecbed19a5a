"""The days account through the commands. Under guyana-status-quo a normal month is 1,872.034 days, a quarter
5,616.102, and an index of 200 gives 1872.034 * 57.789 / 85.327 = 1,267.86. Every figure is worked by hand."""

import pytest

from tests.office import Office, cells_in, fleet_of, pages_of, text_in

FIGURES = ("verdict", "allowed_days", "used_days", "left_days", "over_days", "excused_days", "closure_days")


def figures(account):
    return tuple(account[key] for key in FIGURES)


def start(office, november_rate=300):
    """January's notice is issued in good time."""
    office.today = "2024-12-10"
    office.totals(f"2024-11,{november_rate * 1000},1000")
    return office.issue("2025-01", "2024-12-10")


def february_notice(office, day="2025-01-10", rate=300):
    office.today = day
    office.totals(f"2024-12,{rate * 1000},1000")
    return office.issue("2025-02", day)


def halves(office):
    """Gull Ltd and Tern Ltd have 125 vessels each."""
    rows = [f"{name} {number},{name} Ltd" for name in ("Gull", "Tern") for number in range(1, 126)]
    office.ok("vessels", office.file("Vessel,Company", *rows))
    office.ok("allocation", "--by", "vessels")


@pytest.mark.parametrize(
    ("sailed", "returned", "expected"),
    [
        ("2025-02-10", "2025-02-27", ("breach", 1744, 3600, 0, 1856, 0, 0)),
        ("2025-02-04", "2025-02-21", ("breach", 1744, 3600, 0, 1856, 0, 0)),
        ("2025-02-03", "2025-02-20", ("excused", 1744, 3600, 0, 0, 1856, 0)),
        ("2025-02-02", "2025-02-19", ("excused", 1744, 3600, 0, 0, 1856, 0)),
    ],
)
def test_a_closure_of_march_cuts_february_from_the_day_after_its_notice(office, sailed, returned, expected):
    start(office)
    february_notice(office)
    office.today = "2025-02-03"
    office.totals("2025-01,100000,2000")
    notice = text_in(office.issue("2025-03", "2025-02-03"))
    assert "From 4 February 2025 this notice also limits February. The fleet may spend at most 1,744 days" in notice
    office.today = "2025-03-05"
    office.trips(*fleet_of(200, sailed, returned))
    account = office.account("2025-02")
    assert figures(account) == expected
    assert account["notices"] == ["HCR-2025-02", "HCR-2025-03"]
    report = office.report("--month", "2025-02")
    assert "HCR-2025-03 3 February 2025 4 February 2025 1,744" in report
    assert ("BREACH: over by 1,856 days" in report) == (expected[0] == "breach")


def test_a_late_notice_does_not_lift_the_quarter_s_cap(office):
    start(office)
    february_notice(office, "2025-02-02")
    office.today = "2025-03-05"
    office.totals("2025-01,900000,3000", "2025-02,1800000,6000")
    assert figures(office.account("2025-01")) == ("within", 5616, 3000, 2616, 0, 0, 0)
    assert figures(office.account("2025-02")) == ("breach", 2616, 6000, 0, 3384, 0, 0)


def amend_january(office, rate, day):
    office.today = day
    office.totals(f"2024-11,{rate * 1000},1000", flags=["--replace"])
    return text_in(office.issue("2025-01", day, "--reason", "November was corrected"))


def test_an_amendment_binds_only_trips_that_sail_after_it(office):
    start(office, 200)
    amendment = amend_january(office, 180, "2025-01-10")
    assert "A cut binds trips that sail from 11 January 2025" in amendment
    assert "Was Becomes Days at sea allowed 1,267 days 829 days" in amendment
    office.today = "2025-02-03"
    office.trips(*fleet_of(100, "2025-01-05", "2025-01-14"), *fleet_of(10, "2025-01-12", "2025-01-21", name="Late"))
    assert figures(office.account("2025-01")) == ("breach", 829, 1100, 0, 100, 171, 0)


@pytest.mark.parametrize(
    ("day", "expected"),
    [("2025-01-20", ("within", 1267, 1000, 267, 0, 0, 0)), ("2025-02-02", ("breach", 829, 1000, 0, 171, 0, 0))],
)
def test_a_raised_cap_counts_from_the_start_if_it_comes_within_the_month(office, day, expected):
    start(office, 180)
    amend_january(office, 200, day)
    office.today = "2025-02-03"
    office.trips(*fleet_of(100, "2025-01-05", "2025-01-14"))
    assert figures(office.account("2025-01")) == expected


@pytest.mark.parametrize(("day", "over"), [("2025-01-01", 171), ("2025-01-02", 0)])
def test_a_monthly_total_answers_to_the_notices_of_its_first_day(office, day, over):
    start(office, 200)
    amend_january(office, 180, day)
    office.today = "2025-02-03"
    office.totals("2025-01,200000,1000")
    assert office.account("2025-01")["over_days"] == over


@pytest.mark.parametrize("as_trips", [True, False])
def test_a_month_in_the_closed_season_has_no_days(office, as_trips):
    office.ok("closed-season", "2024-12-28", "2025-02-04")
    halves(office)
    (page,) = pages_of(start(office))
    assert "All of January 2025 lies in the closed season. The fleet may spend at most 0 days at sea" in page
    assert all("may spend at most 0 days at sea" in letter for letter in office.letters("2025-01").values())
    assert "closed season" in office.ok("status").out
    office.today = "2025-02-10"
    office.trips(*fleet_of(50, "2025-01-05", "2025-01-14")) if as_trips else office.totals("2025-01,100000,500")
    assert figures(office.account("2025-01")) == ("breach", 0, 500, 0, 500, 0, 500)
    assert office.account("2025-02")["allowed_days"] == 5116


def test_vessels_that_sit_out_a_closed_month_at_sea_break_it(office):
    start(office, 100)
    february_notice(office, rate=100)
    office.today = "2025-03-03"
    office.ok("nil", "2025-01", "--processor", "Alpha")
    office.trips(*fleet_of(70, "2025-01-12", "2025-02-01", 100))
    assert figures(office.account("2025-01")) == ("breach", 0, 0, 0, 0, 0, 1400)
    assert office.months()["2025-01"]["index"] == pytest.approx(115)
    told = "Recovery was applied to January 2025, when nothing was landed, yet that month had 70 vessels at sea"
    assert told in " ".join(office.status()["warnings"])
    assert told in office.ok("notice", "--month", "2025-04", "--out", office.folder / "april.pdf").out


@pytest.mark.parametrize(("day", "expected"), [("2025-01-11", ("breach", 10, 10)), ("2025-01-12", ("excused", 0, 0))])
def test_a_closure_binds_trips_that_sail_after_its_notice(office, day, expected):
    office.totals("2024-11,100000,1000")
    office.issue("2025-01", day)
    office.today = "2025-02-03"
    office.trips("Gull,2025-01-12,2025-01-21,1000")
    account = office.account("2025-01")
    assert (account["verdict"], account["over_days"], account["closure_days"]) == expected


def test_a_company_that_stopped_in_time_is_never_over(office):
    halves(office)
    start(office)
    assert office.holders("2025-01")["Gull Ltd"]["allowed_days"] == 2808
    february_notice(office, rate=160)
    office.today = "2025-02-03"
    office.trips(*fleet_of(125, "2025-01-02", "2025-01-21", name="Gull"))
    office.issue("2025-03", "2025-02-03")
    office.today = "2025-04-02"
    own = [office.holders(month)["Gull Ltd"] for month in ("2025-01", "2025-02", "2025-03")]
    assert [(month["used_days"], month["over_days"]) for month in own] == [(2500, 0), (0, 0), (0, 0)]
    assert own[2]["left_days"] == 0


def test_no_paper_grants_days_when_the_quarter_is_spent(office):
    halves(office)
    start(office)
    february_notice(office)
    office.today = "2025-02-03"
    # Gull Ltd uses all 5,000. The index is 0.75 * 143.3 + 0.25 * 300 = 182.475, which gives March 883.4 days.
    office.trips(*(row for a, b in (("01", "20"), ("21", "30"), ("31", "31")) for row in gull_days(a, b)))
    assert (office.figures("2025-01")[1], int(office.limits()["2025-03"]["monthly_limit_days"])) == (5000, 883)
    notice = text_in(office.issue("2025-03", "2025-02-03"))
    assert "none are left for March 2025. The fleet may spend at most 0 days at sea from 1 to 31 March" in notice
    letters = office.letters("2025-03")
    assert len(letters) == 2
    for letter in letters.values():
        assert "Ltd may spend at most 0 days at sea" in letter
        assert "44" not in letter.partition("Vessels")[0]


def gull_days(first, last):
    """160 vessels for 31 days and 2 for 20 make 5,000. Only the first 125 are registered."""
    return fleet_of(162 if first == "01" else 160, f"2025-01-{first}", f"2025-01-{last}", 143.3, "Gull")


def test_with_no_notice_there_is_no_cap_and_the_report_gives_the_rule_s(office):
    office.totals("2024-11,200000,1000", "2024-12,200000,1000", "2025-01,260000,1300")
    assert figures(office.account("2025-01")) == ("no_notice", None, 1300, None, 0, 0, 0)
    assert "too late to bind" in text_in(office.issue("2025-01", "2025-02-02"))
    assert office.account("2025-01")["verdict"] == "no_notice"
    assert "No limit in force; 33 days over the rule" in office.report("--month", "2025-01")


@pytest.mark.parametrize(("used", "expected"), [(1267, ("within", 0)), (1267.5, ("breach", 0.5))])
def test_use_is_judged_in_the_notice_s_whole_days(office, used, expected):
    start(office, 200)
    assert office.account("2025-01")["verdict"] == "incomplete"
    office.today = "2025-02-03"
    office.totals(f"2025-01,200000,{used}")
    assert (office.account("2025-01")["verdict"], office.account("2025-01")["over_days"]) == expected


def test_unused_days_of_a_reduced_month_are_lost_to_the_quarter(office):
    start(office, 200)
    assert "at most 3,744 days at sea from 1 February to 31 March 2025" in text_in(february_notice(office))
    office.today = "2025-02-03"
    office.totals("2025-01,30000,100")
    assert office.ok("account", "--json").json["left_days"] == 3744


def test_a_trip_landed_at_two_plants_counts_once(two_plants):
    two_plants.ok("nil", "2024-11", "--processor", "Beta")
    start(two_plants)
    two_plants.today = "2025-02-03"
    for plant in ("Alpha", "Beta"):
        two_plants.trips(f"Gull,2025-01-02,2025-01-11,{len(plant)}000", processor=plant)
    assert two_plants.account("2025-01")["used_days"] == 10


def test_set_shares_with_no_register_go_by_processor(tmp_path):
    office = Office(tmp_path, "Alpha", "Beta", "Gamma")
    office.ok("allocation", "--by", "shares", "--share", "ALPHA=3", "--share", "Owner=1", "--tie", "Beta=Owner")
    for plant in ("Beta", "Gamma"):
        office.ok("nil", "2024-11", "--processor", plant)
    start(office, 200)
    office.today = "2025-02-03"
    office.trips(*fleet_of(40, "2025-01-02", "2025-01-11"))
    office.totals("2025-01,120000,400", processor="Beta")
    office.totals("2025-01,3000,10", processor="Gamma")
    # 1,267 days are 950.25 and 316.75. The fleet has 457 left, which is less than Alpha's own 550.
    holders = office.holders("2025-01")
    assert figures(holders["ALPHA"]) == ("within", 950, 400, 457, 0, 0, 0)
    assert figures(holders["Owner"]) == ("breach", 317, 400, 0, 83, 0, 0)
    assert office.account("2025-01")["unassigned_days"] == 10
    assert "at most 950 days at sea from 1 to 31 January 2025" in office.letters("2025-01")["ALPHA"]
    office.ok("statement", "--processor", "Alpha", "--month", "2025-01", "--out", out := tmp_path / "alpha.xlsx")
    said = " ".join(str(cell.value) for cell in cells_in(out))
    assert "at most 857 days at sea from 1 to 31 January 2025. Used 400, 457 left." in said
    office.ok("statement", "--processor", "Beta", "--month", "2025-01", "--out", out := tmp_path / "statement.xlsx")
    said = " ".join(str(cell.value) for cell in cells_in(out))
    assert "Owner may spend at most 317 days at sea from 1 to 31 January 2025. Used 400, 0 left. Over by 83" in said
    assert "ALPHA" not in said


def test_selling_or_retiring_a_vessel_moves_no_past_days(office):
    register = "Vessel,Company,Active to"
    office.ok("vessels", office.file(register, "Gull,One,", "Tern,One,", "Skua,Two,", "Auk,Two,"))
    office.ok("allocation", "--by", "vessels")
    start(office)
    office.today = "2025-01-15"
    said = office.ok("vessels", office.file(register, "Gull,Two,", "Tern,One,2025-01-31")).out
    assert "Gull passes from One to Two after 14 Jan 2025" in said
    february_notice(office, "2025-01-20")
    office.today = "2025-02-03"
    office.trips("Gull,2025-01-05,2025-01-14,3000", "Gull,2025-01-15,2025-01-17,900", "Tern,2025-01-01,2025-01-20,6000")
    holders = office.holders("2025-01")
    # One keeps its half of January, 936 days. February and March are all Two's.
    assert figures(holders["One"]) == ("within", 936, 30, 906, 0, 0, 0)
    assert figures(holders["Two"]) == ("within", 4680, 3, 4677, 0, 0, 0)


def transfer(days, month="2025-01", giver="Gull Ltd", receiver="tern ltd", reason="Sold"):
    return "transfer", "--from", giver, "--to", receiver, "--days", days, "--month", month, "--reason", reason


def test_a_transfer_moves_days_and_never_makes_lawful_fishing_a_breach(office):
    halves(office)
    start(office, 200)
    office.today = "2025-01-10"
    assert "Tern Ltd has 833 days left" in office.ok(*transfer(200)).out
    office.today = "2025-02-03"
    early, late = (
        fleet_of(50, "2025-01-10", "2025-01-19", name="Gull"),
        fleet_of(2, "2025-01-20", "2025-01-29", name="Gull"),
    )
    office.trips(*early, *late, *fleet_of(70, "2025-01-02", "2025-01-11", name="Tern"))
    holders = office.holders("2025-01")
    assert figures(holders["Gull Ltd"]) == ("breach", 434, 520, 0, 20, 66, 0)
    assert figures(holders["Tern Ltd"]) == ("within", 833, 700, 47, 0, 0, 0)
    assert [holder["transfer_days"] for holder in holders.values()] == [-200, 200]
    office.ok("verify")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (transfer(2809), "has 2,808 days left in January 2025"),
        (transfer(0), "one whole day or more"),
        (transfer(5, receiver="Skua Ltd"), "'Skua Ltd' holds no days. The holders are Gull Ltd and Tern Ltd"),
        (transfer(5, receiver="Gull Ltd"), "to itself"),
        (transfer(5, reason=" "), "Give a reason"),
        (transfer(5, month="2025-04"), "No notice in force allocates"),
    ],
)
def test_a_transfer_that_cannot_be_is_refused(office, call, cause):
    halves(office)
    start(office)
    assert cause in office.refused(*call)


def test_days_spent_in_a_later_month_cannot_be_given_away_in_an_earlier(office):
    halves(office)
    start(office)
    office.today = "2025-03-03"
    office.trips(*fleet_of(125, "2025-02-01", "2025-02-20", name="Gull"))
    assert "already used some of those days, in February 2025" in office.refused(*transfer(309))
    office.ok(*transfer(308))


def warnings_on(office, month):
    return office.ok("notice", "--month", month, "--out", office.folder / "notice.pdf", "--issue").out


def test_the_command_warns_before_a_doubtful_notice(office):
    office.ok("vessels", office.file("Vessel,Company", "Gull,One"))
    office.ok("allocation", "--by", "vessels")
    office.today = "2024-11-20"
    office.trips("Stray,2024-11-05,2024-11-05,300")
    office.today = "2025-02-01"
    said = warnings_on(office, "2025-01")
    for words in (
        "January 2025 is past",
        "rests on only 1 day",
        "The return of Alpha for November 2024 was taken on 20 Nov 2024, before the month ended",
        "belong to no holder: 1 day in November 2024",
    ):
        assert words in said


def test_a_sound_notice_has_no_warning(office):
    office.today = "2024-11-20"
    office.trips(*fleet_of(10, "2024-11-01", "2024-11-10"))
    office.today = "2024-12-05"
    office.trips(*fleet_of(10, "2024-11-15", "2024-11-24"), flags=["--add"])
    assert "Warning" not in warnings_on(office, "2025-01")


@pytest.mark.parametrize(("f_max", "warned"), [(18720, True), (187, True), (2245, False)])
def test_a_parameter_far_from_the_last_is_queried(office, f_max, warned):
    said = office.ok("parameters", "--from", "2025-01", "--authority", "An order", "--f-max", f_max).out
    assert (f"Most days a month goes from 1,872.03 to {f_max:,}" in said) == warned
