"""The ministry's acts, through the commands. November's 1,000 days at 170 kg give January 1872.034 * 27.789 / 85.327 =
609.68 days, of which Xco has 305 and Yco 304. A normal quarter has 5,616. Every figure is worked by hand."""

import io
import zipfile

import pytest

from hcr_desk.desk import safety
from hcr_desk.desk.settings import setup
from tests.office import ODD_NAME, cells_in, clock_at, command, fleet_of, text_in

JANUARY = "2025-01"


def register(office, first="Xco", licences=False):
    owners = ((name, company, n) for name, company in (("X", first), ("Y", "Yco")) for n in range(1, 101))
    rows = (f"{name} {n},{company},{f'L-{name}{n}' if licences else ''}" for name, company, n in owners)
    return office.file("Vessel,Company,Licence", *rows)


def companies(office, *flags):
    office.today = "2024-12-01"
    office.ok("vessels", register(office))
    office.ok("allocation", "--by", "vessels", *flags)


def november(office, day="2024-12-05", rate=170):
    office.today = day
    office.totals(f"2024-11,{rate * 1000},1000", flags=["--replace"])


def january(office):
    november(office)
    return office.issue(JANUARY, "2024-12-05")


def amend(office, day, rate, *flags):
    november(office, day, rate)
    return text_in(office.issue(JANUARY, day, "--reason", "November was corrected", *flags))


def fish(office, days, day="2025-02-03"):
    """Xco's vessels sail on 5 January, for ten days each."""
    office.today = day
    office.trips(*fleet_of(days // 10, "2025-01-05", "2025-01-14", name="X"), flags=["--replace"])


def move(office, day, giver, receiver, days, month=JANUARY):
    office.today = day
    return office.ok(
        "transfer", "--from", giver, "--to", receiver, "--days", days, "--month", month, "--reason", "Sold"
    )


def judged(account):
    return tuple(account[key] for key in ("allowed_days", "over_days", "settled_days", "verdict"))


def cases(office):
    return office.ok("cases", "--json").json["cases"]


def pack(office):
    office.ok("audit-pack", "--year", 2025, "--out", out := office.folder / "pack.zip")
    with zipfile.ZipFile(io.BytesIO(out.read_bytes())) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def in_breach(office):
    """Xco is 195 days over. Gives its case."""
    companies(office)
    january(office)
    fish(office, 500)
    return cases(office)[0]["id"]


def test_an_amendment_after_the_month_settles_the_days_and_leaves_the_verdict(office):
    january(office)
    fish(office, 900)
    amendment = amend(office, "2025-02-10", 300)
    assert judged(office.account(JANUARY)) == (609, 291, 291, "breach")
    said = "over by 291 days; since covered by HCR-2025-01-A1"
    assert said in amendment and said in office.report("--month", JANUARY) and said in office.report("--year", 2025)
    assert [(one["holder"], one["days"], one["settled_days"], one["state"]) for one in cases(office)] == [
        (None, 291, 291, "open")
    ]
    # It does count for February, which had not ended: 5,616 less January's 900.
    assert office.account("2025-02")["allowed_days"] == 4716


def test_an_amendment_that_is_undone_the_same_day_never_counts(office):
    january(office)
    amend(office, "2025-01-20", 300)
    amend(office, "2025-01-20", 170)
    office.today = "2025-02-03"
    office.trips(*fleet_of(90, "2025-01-21", "2025-01-30"))
    assert judged(office.account(JANUARY)) == (609, 291, 0, "breach")


@pytest.mark.parametrize("reported_first", [False, True])
def test_days_borrowed_for_a_day_clear_nothing(office, reported_first):
    companies(office)
    january(office)
    if reported_first:
        fish(office, 500, "2025-01-16")
    move(office, "2025-01-20", "Yco", "Xco", 100 if reported_first else 250)
    move(office, "2025-01-21", "Xco", "Yco", 100 if reported_first else 250)
    fish(office, 500)
    assert judged(office.holders(JANUARY)["Xco"]) == (305, 195, 0, "breach")


def test_a_transfer_after_the_month_covers_days_and_has_its_own_dated_letters(office):
    in_breach(office)
    as_issued = office.letters(JANUARY)
    move(office, "2025-02-20", "Yco", "Xco", 100)
    assert judged(office.holders(JANUARY)["Xco"]) == (305, 195, 100, "breach")
    letters = office.letters(JANUARY, "HCR-2025-01-T1")
    assert all("Date 20 February 2025" in text and "Yco transfers 100 days" in text for text in letters.values())
    assert "over by 195 days; 100 days since covered by HCR-2025-01-T1" in letters["Xco"]
    assert "195" not in letters["Yco"]
    assert office.letters(JANUARY) == as_issued
    assert "A company or a licence was in breach in January" in text_in(pack(office)["1-summary.pdf"])


@pytest.mark.parametrize("one_at_a_time", [False, True])
def test_a_renamed_company_keeps_its_days(office, one_at_a_time):
    companies(office)
    january(office)
    fish(office, 200)
    if one_at_a_time:
        office.ok("vessels", office.file("Vessel,Company", f"X 100,{ODD_NAME}"), "--correct")
    office.ok("vessels", register(office, ODD_NAME), "--correct")
    holders = office.holders(JANUARY)
    assert {name: (own["allowed_days"], own["used_days"], own["over_days"]) for name, own in holders.items()} == {
        ODD_NAME: (305, 200, 0),
        "Yco": (304, 0, 0),
    }
    assert cases(office) == []
    assert "no longer matches" not in office.ok("verify").out


def test_a_new_name_reaches_the_set_share_the_processor_and_the_contact(office):
    office.today = "2024-12-01"
    office.ok("vessels", register(office, "Alpha"))
    office.ok("allocation", "--by", "shares", "--share", "Alpha=3", "--share", "Yco=1")
    january(office)
    office.today = "2025-02-03"
    office.totals("2024-12,300000,1000", "2025-01,150000,500")
    assert "Alpha is now called Zco" in office.ok("vessels", register(office, "Zco"), "--correct").out
    assert judged(office.holders(JANUARY)["Zco"]) == (457, 43, 0, "breach")
    assert "Zco 75.00%" in text_in(office.notice("2025-03"))


def test_two_names_that_were_taken_for_one_can_be_parted_again(office):
    in_breach(office)
    said = office.ok("vessels", register(office, "Yco"), "--correct").out
    assert "count as one holder" in said and "January 2025, Xco: was 195 days over, now no breach" in said
    assert [one["state"] for one in cases(office)] == ["lapsed"]
    office.ok("vessels", register(office), "--correct")
    assert judged(office.holders(JANUARY)["Xco"]) == (305, 195, 0, "breach")
    assert [one["state"] for one in cases(office)] == ["open"]


def test_licence_numbers_that_come_later_move_no_days(office):
    companies(office, "--level", "licence")
    january(office)
    office.today = "2025-02-03"
    office.trips(*fleet_of(100, "2025-01-05", "2025-01-07", name="X"))
    before = {own["holder_id"]: judged(own) for own in office.account(JANUARY)["holders"]}
    office.ok("vessels", register(office, licences=True))
    assert {own["holder_id"]: judged(own) for own in office.account(JANUARY)["holders"]} == before
    assert office.holders(JANUARY)["L-X1"]["over_days"] == 0


def test_a_vessel_struck_from_the_register_takes_no_breach_with_it(office):
    in_breach(office)
    office.change(vessels=setup.settings_of(office.store).vessels[60:])
    assert office.holders(JANUARY)["Xco"]["over_days"] == 195


def test_a_missed_month_is_limited_once_a_later_notice_states_it(office):
    november(office)
    office.today = "2025-01-05"
    office.totals("2024-12,300000,1000")
    assert "also limits January. The fleet may spend at most 609 days" in text_in(office.issue("2025-02", "2025-01-05"))
    assert office.account(JANUARY)["allowed_days"] == 609


def test_a_new_notice_repeats_the_earlier_months_as_they_were_notified(office):
    january(office)
    november(office, "2025-01-05", 300)
    office.totals("2024-12,300000,1000")
    assert "609.678 (Jan) + 1,872.034 (Feb)" in text_in(office.issue("2025-02", "2025-01-05"))
    assert office.account("2025-02")["allowed_days"] == 3744
    office.ok("verify")


def paper(number="GY 12/2024", issued="2024-12-20", days=400):
    return (
        "record-notice",
        "--month",
        JANUARY,
        "--issued",
        issued,
        "--number",
        number,
        *(("--days", days) if days else ()),
    )


@pytest.mark.parametrize("on_the_desk_too", [False, True])
def test_a_paper_notice_binds_from_its_own_date(office, on_the_desk_too):
    january(office) if on_the_desk_too else november(office)
    fish(office, 500)
    assert "the rule gives 609 days, and this paper gives 400 days" in office.ok(*paper()).out
    assert judged(office.account(JANUARY)) == (400, 100, 0, "breach")
    assert "Paper notice for January 2025: 400 days. Recorded on 3 February 2025" in office.report("--year", 2025)
    assert "on paper" in office.refused("notice", "--month", JANUARY, "--issue", "--out", office.folder / "n.pdf")
    assert "This notice replaces GY 12/2024 of 20 December 2024" in amend(office, "2025-02-04", 170)
    office.ok("verify")


def test_a_paper_notice_needs_no_returns_and_the_next_notice_counts_it(office):
    office.today = "2025-01-10"
    office.ok(*paper())
    office.totals("2024-12,300000,1000")
    assert "400 (Jan) + 1,872.034 (Feb)" in text_in(office.issue("2025-02", "2025-01-10"))


def test_a_paper_that_clears_a_past_breach_needs_its_scan_and_the_case_stays_on_record(office):
    scan = office.folder / "scan.pdf"
    scan.write_bytes(january(office))
    fish(office, 900)
    assert "needs its scan" in office.refused(*paper(days=None))
    assert "is not a scan" in office.refused(*paper(days=None), "--scan", office.file("Words"))
    office.ok(*paper(days=None), "--scan", scan)
    assert [(one["state"], one["days"]) for one in cases(office)] == [("lapsed", 291)]
    assert pack(office)["notices/GY 12_2024.pdf"] == scan.read_bytes()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (paper(issued="2025-02-04"), "in the future"),
        (paper(issued="2023-12-20"), "over a year before"),
        (paper("hcr 2025 01"), "HCR-2025-01 is in use"),
        (paper("HCR-2025-03"), "needs the number"),
        (paper(" "), "Give the notice's number"),
        (paper(days=-1), "from 0 to 18,720"),
        (("decline", "--month", JANUARY, "--reason", "No"), "none to decline"),
        (("decline", "--month", "2025-02", "--reason", "No"), "No notice is on file"),
        (("case", "C9", "--note", "Rang"), "There is no case 'C9'. The cases are: HCR-2025-01-C1"),
        (("case", "HCR-2025-01-C1", "--note", "Rang", "--outcome", "warning"), "Give the reason"),
        (("case", "HCR-2025-01-C1", "--outcome", "pay-back", "--reason", "Over"), "needs one whole day"),
        (("case", "HCR-2025-01-C1", "--outcome", "warning", "--reason", "Over", "--days", 5), "Only a pay-back"),
        (
            ("case", "HCR-2025-01-C1", "--outcome", "pay-back", "--reason", "Over", "--days", 5, "--month", "2025-03"),
            "Choose April 2025 or later",
        ),
        (("notice", "--month", JANUARY, "--issue", "--days", 800, "--reason", "Fuel", "--out", "n.pdf"), "authority"),
    ],
)
def test_a_wrong_act_is_refused_and_nothing_changes(office, call, cause):
    in_breach(office)
    assert cause in office.refused(*call)


def test_a_departure_prints_both_figures_wherever_the_month_is_reviewed(office):
    november(office)
    notice = text_in(office.issue(JANUARY, "2024-12-05", "--days", 800, "--authority", ODD_NAME, "--reason", "Floods"))
    fish(office, 900)
    assert judged(office.account(JANUARY)) == (800, 100, 0, "breach")
    said = f"the rule gave 609 days; the ministry set 800 days. Authority: {ODD_NAME}. Reason: Floods"
    assert all(said in text for text in (notice, office.report("--year", 2025), text_in(pack(office)["1-summary.pdf"])))
    assert "at most 800 days" in notice
    assert "Warning" not in office.ok("verify").out


def test_a_departure_to_no_limit_and_one_that_is_the_rule_s_own_figure(office):
    november(office)
    office.issue(JANUARY, "2024-12-05", "--days", "none", "--authority", "Order 1", "--reason", "Floods")
    assert office.account(JANUARY)["allowed_days"] == 5616
    back = text_in(office.issue(JANUARY, "2024-12-06", "--days", 609, "--authority", "Order 2", "--reason", "Dry"))
    assert "Departure" not in back and "Reason: Dry" in back
    assert office.account(JANUARY)["allowed_days"] == 609


def test_a_declined_amendment_is_not_asked_for_again_until_the_data_change_again(office):
    january(office)
    november(office, "2024-12-20", 171)
    office.ok("decline", "--month", JANUARY, "--reason", "Too small a change")
    assert "no longer matches" not in office.ok("status").out
    assert office.account(JANUARY)["allowed_days"] == 609
    november(office, "2024-12-21", 150)
    assert "no longer matches" in office.ok("status").out
    fish(office, 100)
    assert "On the new data: 631 days. Reason: Too small a change" in office.report("--year", 2025)


def pay_back(office, case, month, days=195):
    return office.ok("case", case, "--outcome", "pay-back", "--reason", "Overuse", "--days", days, "--month", month)


def april(office):
    office.today = "2025-03-05"
    office.totals("2024-12,300000,1000", "2025-02,300000,1000")
    return text_in(office.issue("2025-04", "2025-03-05"))


@pytest.mark.parametrize("month", ["2025-04", "2025-06"])
def test_days_paid_back_come_off_the_holder_the_fleet_and_the_quarter(office, month):
    pay_back(office, case := in_breach(office), month)
    assert "5,616.102 − 195 (paid back) gives 5,421 days" in april(office)
    for one in ("2025-04", "2025-05", "2025-06"):
        assert office.account(one)["allowed_days"] == 5421
        assert [(own["allowed_days"], own["used_days"]) for own in office.holders(one).values()] == [
            (2613, 0),
            (2808, 0),
        ]
    assert "Paid back for an earlier breach −195" in office.letters("2025-04")["Xco"]
    office.ok("case", case, "--outcome", "warning", "--reason", "Appeal upheld")
    assert office.account("2025-04")["allowed_days"] == 5616


def test_a_case_goes_from_letter_to_outcome_and_its_letters_are_kept(office):
    case = in_breach(office)

    def letter(*flags):
        office.ok("case", case, "--letter", out := office.folder / "letter.pdf", *flags)
        return out.read_bytes()

    first = letter()
    assert "Xco went over its days at sea for January 2025 by 195 days" in text_in(first)
    assert "X 31 5 Jan 2025 14 Jan 2025 10 5" in text_in(first) and "X 30 " not in text_in(first)
    assert "met 195 dagen overschreden" in text_in(letter("--language", "nl"))
    office.today = "2025-02-10"
    assert f"Note: {ODD_NAME}" in office.ok("case", case, "--note", ODD_NAME).out
    assert letter() == first
    assert "the ministry decided: a warning" in text_in(letter("--outcome", "warning", "--reason", "A first offence"))
    assert [(one["kind"], one["holder"], one["state"], one["outcome"]) for one in cases(office)] == [
        ("over", "Xco", "closed", "warning")
    ]
    assert "Breach" not in office.ok("status").out
    assert "Closed: a warning A first offence" in office.report("--year", 2025)
    assert first in pack(office).values()
    fish(office, 600, "2025-02-11")
    assert [(one["state"], one["days"]) for one in cases(office)] == [("open", 295)]


def test_a_case_lapses_with_a_corrected_return_and_its_pay_back_is_pointed_out(office):
    pay_back(office, in_breach(office), "2025-04")
    fish(office, 300, "2025-02-10")
    assert [(one["state"], one["days"]) for one in cases(office)] == [("lapsed", 195)]
    assert "its pay-back stands" in office.ok("cases").out


def test_the_holders_add_up_after_a_transfer_and_a_cut(office):
    companies(office)
    november(office, rate=300)
    office.issue(JANUARY, "2024-12-05")
    move(office, "2024-12-20", "Yco", "Xco", 2500, "2025-03")
    office.today = "2025-02-03"
    office.totals("2024-12,300000,1000", "2025-01,120,1")
    office.issue("2025-03", "2025-02-03")
    # The index is 165, so March has 499 days. The pool is 3,744, and Yco can give only its 1,872 of that.
    assert [own["allowed_days"] for own in office.holders("2025-03").values()] == [250, 249]
    assert [own["transfer_days"] for own in office.holders("2025-02").values()] == [1872, -1872]


def test_an_amendment_keeps_the_shares_and_the_quarter_keeps_its_level(office):
    companies(office)
    january(office)
    office.ok("vessels", office.file("Vessel,Company", *(f"Z {n},Zco" for n in range(100))))
    office.ok("allocation", "--by", "vessels", "--level", "licence")
    office.issue(JANUARY, "2024-12-10", "--reason", "A slip in the wording")
    assert {name: own["allowed_days"] for name, own in office.holders(JANUARY).items()} == {"Xco": 305, "Yco": 304}
    office.issue(JANUARY, "2024-12-11", "--reason", "A newcomer", "--new-shares")
    assert [own["allowed_days"] for own in office.holders(JANUARY).values()] == [203, 203, 203]
    office.ok("verify")


def test_a_notice_from_a_fast_clock_stays_replaced(office):
    november(office, rate=300)
    office.issue(JANUARY, "2025-01-02")
    amend(office, "2024-12-10", 170)
    fish(office, 900)
    assert judged(office.account(JANUARY)) == (609, 291, 0, "breach")


def test_a_clock_set_back_cannot_date_an_act_in_a_month_that_is_reported(office, strict_clock):
    office.today = "2024-12-01"
    office.ok("confirm-date", office.today)
    in_breach(office)
    office.today = "2025-01-20"
    office.ok("confirm-date", office.today)
    words = ("transfer", "--from", "Yco", "--to", "Xco", "--days", 100, "--month", JANUARY, "--reason", "Late")
    assert "Correct the computer's clock" in office.refused(*words)
    office.today = "2025-02-05"
    assert "date was set back" in text_in(pack(office)["1-summary.pdf"])


def test_a_restore_names_every_act_that_it_drops_and_they_still_bind(office):
    companies(office)
    november(office)
    backup = safety.back_up_now(office.store)
    office.ok("vessels", office.file("Vessel,Company", "X 100,Wco"), "--correct")
    office.ok("vessels", register(office, "Wco"), "--correct")
    office.issue(JANUARY, "2024-12-05")
    move(office, "2024-12-10", "Yco", "Wco", 50)
    office.ok("closed-season", "2025-02-10", "2025-02-20")
    fish(office, 500)
    pay_back(office, "HCR-2025-01-C1", "2025-04", 145)
    said = office.ok("restore", backup).out
    assert "HCR-2025-01, HCR-2025-01-T1, HCR-2025-02-S1, HCR-2025-01-C1 and HCR-2025-01-C1/2" in said
    fish(office, 500)
    assert judged(office.holders(JANUARY)["Xco"]) == (355, 145, 0, "breach")
    assert [one["state"] for one in cases(office)] == ["closed"]
    assert len(setup.settings_of(office.store).closed_seasons) == 1
    april(office)
    assert office.holders("2025-04")["Xco"]["allowed_days"] == 2808 - 145
    office.ok("verify")


def test_a_season_entered_or_removed_after_its_month_changes_no_verdict(office):
    january(office)
    fish(office, 500)
    office.ok("closed-season", "2025-01-10", "2025-01-20")
    assert office.account(JANUARY)["verdict"] == "within"
    said = office.ok("closed-season", "2025-01-10", "2025-01-20", "--announced", "2024-12-15").out
    assert "was no breach, now 250 days in a closure" in said
    office.change(closed_seasons=())
    assert [(one["kind"], one["days"], one["state"]) for one in cases(office)] == [("closure", 250, "open")]


def test_trips_that_fish_a_reduced_month_and_land_in_the_next_are_named(office):
    january(office)
    office.today = "2025-03-03"
    office.trips(*fleet_of(50, "2025-01-05", "2025-01-14"), *fleet_of(6, "2025-01-12", "2025-02-01", name="Late"))
    account = office.account(JANUARY)
    assert (account["verdict"], len(account["landed_later"])) == ("within", 6)
    assert "at sea for 620 days in January 2025, and was allowed 609" in " ".join(account["warnings"])
    assert "Late 6 (12 Jan to 1 Feb)" in office.report("--month", JANUARY)


def test_used_0_is_said_only_of_a_nil_return(office):
    companies(office)
    assert "Used" not in text_in(january(office))
    assert "not yet reported" in office.letters(JANUARY)["Xco"]
    assert office.ok("account", "--month", JANUARY).out.count("Not yet reported") == 3
    office.today = "2025-02-03"
    office.ok("nil", JANUARY, "--processor", "Alpha")
    assert "used 0 days, 609 left" in office.ok("account", "--month", JANUARY).out


def test_an_owner_who_is_no_processor_gets_a_statement_of_its_own_days(office):
    in_breach(office)
    office.ok("statement", "--company", "xco", "--month", JANUARY, "--out", out := office.folder / "owner.xlsx")
    said = " ".join(str(cell.value) for cell in cells_in(out))
    assert "Used 500, 0 left. Over by 195 days." in said and "X 50" in said and "Yco" not in said
    office.ok("contact", "Yco", "--email", "office@yco.example")
    with clock_at(office.today):
        command("mail", "statements", office.path, "--month", JANUARY, "--out", folder := office.folder / "mail")
    assert sorted(path.stem.rpartition(" ")[2] for path in folder.iterdir()) == ["Alpha", "Xco", "Yco"]


def test_withdrawing_the_return_gets_round_no_guard_on_the_past(office, strict_clock):
    office.today = "2024-12-01"
    office.ok("confirm-date", office.today)
    in_breach(office)
    assert "Xco: was 195 days over, now no breach" in office.ok("withdraw", 2, "--reason", "Wrong file").err
    assert "needs its scan" in office.refused(*paper(days=1200))
    office.today = "2025-01-20"
    office.ok("confirm-date", office.today)
    departure = ("--days", 1200, "--authority", "Order", "--reason", "Late", "--out", office.folder / "n.pdf")
    assert "Correct the computer's clock" in office.refused("notice", "--month", JANUARY, "--issue", *departure)


def test_no_other_holder_bears_a_pay_back_that_its_debtor_cannot(office):
    pay_back(office, in_breach(office), "2025-04", 3000)
    april(office)
    account = office.account("2025-04")
    assert [own["left_days"] for own in (account, *account["holders"])] == [2808, 0, 2808]
    assert "192 days of it cannot be taken" in " ".join(account["warnings"])


def test_a_pay_back_that_its_reduced_month_cannot_bear_comes_off_the_holder_s_other_days(office):
    pay_back(office, in_breach(office), "2025-04")
    april(office)
    office.issue("2025-04", "2025-03-06", "--days", 100, "--authority", "Order", "--reason", "Spawning")
    for month, expected in (("2025-04", [50, 0, 50]), ("2025-05", [3744 - 145, 1872 - 145, 1872])):
        account = office.account(month)
        assert [own["allowed_days"] for own in (account, *account["holders"])] == expected


def test_a_season_until_further_notice_is_taken_with_a_warning(office):
    in_breach(office)
    assert "lasts over a year" in office.ok("closed-season", "2025-03-01", "9999-12-31").out
    assert office.account("2025-03")["allowed_days"] == 0


def test_a_cut_that_takes_transferred_days_says_so_first(office):
    companies(office)
    november(office, rate=300)
    office.issue(JANUARY, "2024-12-05")
    move(office, "2024-12-20", "Yco", "Xco", 2500)
    said = office.ok(
        "notice", "--month", JANUARY, "--days", 0, "--authority", "A", "--reason", "B", "--out", office.folder / "n.pdf"
    )
    assert "Xco loses 628 days transferred to it" in said.out
