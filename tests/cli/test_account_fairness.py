"""What a company is told when its days change under it. A quarter is 5,616 days, and each half of it 2,808."""

from tests.cli.test_account import february_notice, halves, start
from tests.office import fleet_of


def transfer(office, days, month):
    flags = ("--from", "Gull Ltd", "--to", "Tern Ltd", "--days", days, "--month", month, "--reason", "Sold")
    return office.ok("transfer", *flags).out


def test_a_letter_states_the_cut_that_its_notice_makes_in_the_month_before(office):
    halves(office)
    start(office)
    february_notice(office)
    as_issued = office.letters("2025-02")
    office.today = "2025-02-03"
    office.trips(*fleet_of(100, "2025-01-01", "2025-01-15", rate=50, name="Gull"))
    office.issue("2025-03", "2025-02-03")
    # March is closed, which leaves each company 1,872 days for January and February. Gull Ltd has used 1,500.
    assert (
        "For February 2025, which draws on the same quarter, you may now spend at most 372 days"
        in (office.letters("2025-03")["Gull Ltd"])
    )
    assert office.letters("2025-02") == as_issued


def test_days_given_away_before_a_late_return_are_named_and_earlier_months_are_not_hidden(office):
    halves(office)
    start(office)
    february_notice(office)
    office.today = "2025-02-02"
    assert "Returns for January 2025 and February 2025 are still to come" in transfer(office, 2000, "2025-02")
    office.trips(*fleet_of(100, "2025-01-01", "2025-01-10", name="Gull"))
    assert "Gull Ltd gave away 192 days that it turns out not to have" in " ".join(
        office.account("2025-02")["warnings"]
    )
    letter = office.letters("2025-02", "HCR-2025-02-T1")["Gull Ltd"]
    assert "Your share 2,808 Transfers −2,000 At most 808" in letter
    assert "Tern Ltd February 2025 −2,000" in letter


def test_a_transfer_for_a_month_that_is_over_is_warned_of(office):
    halves(office)
    start(office)
    office.today = "2025-06-03"
    assert "a transfer now changes no verdict" in transfer(office, 11, "2025-01")


def test_a_holder_within_its_share_is_not_within_limit_when_it_took_the_fleet_over(office):
    halves(office)
    start(office)
    office.today = "2025-02-03"
    rows = [
        *fleet_of(125, "2025-01-01", "2025-01-20", name="Gull"),
        *fleet_of(125, "2024-12-27", "2025-01-01", name="Gull"),
    ]
    rows += [
        *fleet_of(125, "2025-01-21", "2025-01-31", name="Gull"),
        *fleet_of(125, "2025-01-22", "2025-01-31", name="Tern"),
    ]
    office.trips(*rows)
    # Gull Ltd sails first, for 37 * 125 = 4,625 days. Of Tern Ltd's 1,250, the fleet has only 991.
    assert "259 days past the fleet's limit" in office.ok("account", "--month", "2025-01").out


def test_a_season_is_left_out_of_the_dates_and_one_declared_late_is_warned_of(office):
    office.today = "2024-12-01"
    assert "Warning" not in office.ok("closed-season", "2024-12-20", "2025-01-10").out
    start(office, 200)
    halves(office)
    office.issue("2025-01", "2024-12-11", "--reason", "Shared out")
    assert "at most 634 days at sea from 11 to 31 January 2025" in office.letters("2025-01")["Gull Ltd"]
    office.today = "2025-02-05"
    said = office.ok("closed-season", "2025-01-25", "2025-02-10").out
    assert "It binds only trips that sail after today" in said
    assert "no longer matches" not in said


def test_a_buyer_with_no_days_and_a_name_close_to_another_s_are_warned_of(office):
    halves(office)
    start(office)
    said = office.ok("vessels", office.file("Vessel,Company", "Gull 1,Terns Ltd")).out
    assert "Is 'Tern Ltd' meant?" in said
    assert "Terns Ltd holds no days under HCR-2025-01" in said
