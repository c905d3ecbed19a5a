import io
import re
from string import Formatter

import pytest
from pypdf import PdfReader

from hcr_desk.desk.notices import issuing
from hcr_desk.desk.outputs import file_name
from hcr_desk.fishery.allocation import Allocation, Level, Method
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.settings import Language, Letterhead, Paper
from hcr_desk.resources import template
from tests.office import ODD_NAME, WORKED_EXAMPLE, codes, pages_of, text_in


@pytest.fixture
def year(office):
    office.take(WORKED_EXAMPLE)
    return office


@pytest.mark.parametrize(
    ("month", "language", "expected"),
    [
        (
            "2024-03",
            "en",
            [
                "Fishing in March 2024 is open",
                "January to March 2024, is 5,616 days",
                "5,616.102 − 1,800 charged for January = 3,816.102 days",
            ],
        ),
        (
            "2024-05",
            "en",
            [
                "reduced. The fleet may spend at most 1,679 days",
                "0.75 × 200.000 + 0.25 × 275.000 = 218.750",
                "= 1,679.229 days",
                "5,423 days",
            ],
        ),
        (
            "2024-06",
            "en",
            ["4,428.329 − 1,700 charged for April", "1,679.229 + 877.065 = 2,556.295 days"],
        ),
        ("2024-07", "en", ["closed in July 2024. The fleet may spend at most 0 days at sea"]),
        (
            "2024-10",
            "en",
            [
                "reopens in October 2024 with reduced effort",
                "at most 256 days",
                "133.845 × 1.15 = 153.921",
                "assumed recovery alone",
            ],
        ),
        ("2024-05", "nl", ["in mei 2024 beperkt", "ten hoogste 1.679 dagen", "0,75 × 200,000"]),
    ],
)
def test_each_kind_of_notice_is_one_page_with_its_figures(year, month, language, expected):
    (page,) = pages_of(year.notice(month, "--language", language))
    assert [words for words in expected if words not in page] == []
    assert ("DRAFT" if language == "en" else "CONCEPT") in page


def test_an_issued_notice_never_changes_and_an_amendment_is_numbered(year):
    issued = year.notice("2024-05", "--issue")
    assert "DRAFT" not in text_in(issued)
    year.totals("2024-03,300000,1500", flags=["--replace"])
    year.totals("2024-03,270000,1500", flags=["--replace"])
    # 0.75 * 180 + 0.25 * 275 = 203.75, and 1872.034 * 61.539 / 85.327 = 1350.14
    assert "monthly limit was 1,679 days, now 1,350 days" in " ".join(year.status()["warnings"])
    before = year.path.read_bytes()
    assert year.notice("2024-05", "--issue", "--language", "nl") == issued
    assert year.path.read_bytes() == before
    assert "needs a reason" in year.refused(
        "notice", "--month", "2024-05", "--out", year.folder / "n.pdf", "--issue", "--reason", " "
    )
    amended = year.notice("2024-05", "--issue", "--reason", "March was <corrected> & resent")
    for words in ("HCR-2024-05-A1", "replaces HCR-2024-05 of", "March was <corrected> & resent", "1,350 days"):
        assert words in text_in(amended)
    assert year.notice("2024-05", "--issue") == amended
    assert "no longer matches" not in " ".join(year.status()["warnings"])
    year.ok("verify")


def test_later_months_do_not_outdate_a_notice(office):
    office.totals("2024-01,200000,1000")
    office.notice("2024-03", "--issue")
    office.totals("2024-02,100000,1000", "2024-03,100000,1000")
    assert office.status()["warnings"] == []


def test_a_notice_that_cannot_be_saved_is_not_issued(year):
    assert "cannot be saved" in year.refused("notice", "--month", "2024-05", "--out", year.folder, "--issue")


def test_a_long_letterhead_still_fits_one_page_of_letter_paper(year):
    year.change(
        letterhead=Letterhead(fishery=ODD_NAME, ministry="Ministry " * 30, address="A line\n" * 8, paper=Paper.LETTER)
    )
    pdf = year.notice("2024-06")
    assert [tuple(page.mediabox)[2:] for page in PdfReader(io.BytesIO(pdf)).pages] == [(612, 792)]
    assert ODD_NAME in text_in(pdf)


def test_100_licences_paginate_and_each_letter_holds_one_company(office):
    office.totals("2024-02,275000,1000", "2024-03,200000,1000")
    fleet = tuple(
        Vessel(name=f"Boat {n:03}", company=(ODD_NAME, "../Beta")[n % 2], licence=f"L{n:03}") for n in range(100)
    )
    office.change(vessels=fleet, allocation=Allocation(Method.VESSELS, Level.LICENCE))
    _, *annex = pages_of(office.notice("2024-05", "--issue"))
    assert len(annex) > 1
    assert all("Company Licence Vessel" in page for page in annex)
    days = [int(n) for n in re.findall(r"Boat \d+ 1.00% (\d+)", " ".join(annex))]
    assert (len(days), sum(days)) == (100, 1679)
    office.ok("letters", "--month", "2024-05", "--out", office.folder / "letters")
    beta, odd = (text_in(path.read_bytes()) for path in sorted((office.folder / "letters").iterdir()))
    assert "may spend at most 850 days" in beta
    assert "Zeevis" not in beta
    assert ODD_NAME in odd
    assert "may spend at most 829 days" in odd


@pytest.mark.parametrize(
    ("text", "expected"),
    [("a/../b", "a_.._b.pdf"), ("CON", "_CON.pdf"), ("..", "unnamed.pdf"), (ODD_NAME, "S&P _Zeevis_ Ñandú.pdf")],
)
def test_file_names_are_safe(text, expected):
    assert file_name(text, ".pdf") == expected


def test_the_effort_report_names_a_breach_and_fishing_in_a_closure(office):
    office.totals("2024-01,100000,1000", "2024-02,100000,1000")
    issuing.issue(office.on("2024-02-15"), Month(2024, 3))
    office.ok("closed-season", "2024-03-20", "2024-03-25", "--announced", "2024-03-01")
    office.trips(f"{ODD_NAME},2024-02-28,2024-03-04,600", "Tern,2024-03-21,2024-03-24,400")
    office.ok("report", "--month", "2024-03", "--out", out := office.folder / "report.pdf")
    text = text_in(out.read_bytes())
    assert (
        "allowed 0 days at sea: used 10 days, 0 left. It is over by 10 days. It spent 8 days at sea in a closure"
        in text
    )
    assert f"{ODD_NAME} Alpha 28 Feb 2024 4 Mar 2024 Closed month 4" in text
    assert "Tern Alpha 21 Mar 2024 24 Mar 2024 Closed season 4" in text


def test_a_trip_that_returns_after_a_closed_month_is_still_reported_in_it(office):
    office.totals("2024-01,100000,1000", "2024-02,300000,1000", "2024-03,0,0")
    issuing.issue(office.on("2024-02-15"), Month(2024, 3))
    assert "closed-month" in codes(office.trips("Gull,2024-03-20,2024-04-01,2600"))
    office.ok("report", "--month", "2024-03", "--out", out := office.folder / "report.pdf")
    assert "Gull Alpha 20 Mar 2024 1 Apr 2024 Closed month 12" in text_in(out.read_bytes())


def test_a_normal_month_does_not_allocate_a_restricted_month_s_days_again(office):
    office.change(vessels=(Vessel(name="Gull", company="Alpha"),), allocation=Allocation(Method.VESSELS))
    office.today = "2024-10-10"
    office.totals("2024-08,200000,1000", "2024-09,300000,1000")
    # October's days went out with its own notice; November and December give 2 * 1872.034.
    _, annex = pages_of(office.notice("2024-11"))
    assert "from 1 November to 31 December 2024" in annex
    assert "Alpha 100.00% 3,744 Effort" in annex


def test_limit_never_means_a_catch_rate_on_a_notice(year):
    for month in ("2024-05", "2024-07"):
        text = text_in(year.notice(month))
        assert "cut-off of 142.211" in text
        assert not re.search(r"limit of 142|limit reference", text, re.IGNORECASE)


def test_the_annual_review_sums_the_year(year):
    year.ok("report", "--year", 2024, "--out", out := year.folder / "review.pdf")
    text = text_in(out.read_bytes())
    # Summed and counted by hand from the worked example.
    for words in (
        "3,154.0 tonnes in 13,500 days",
        "below the trigger 6 of 12",
        "below the cut-off 3 of 12",
        "May 218.8 (Mar)",
        "left fishing open 4",
        "reduced fishing 3",
        "closed the fishery 3",
        "recovery Jul and Aug",
    ):
        assert words in text


def test_each_language_has_every_sentence_with_the_same_blanks():
    def blanks(language):
        return {
            (section, key): len(text)
            if isinstance(text, list)
            else {part[1] for part in Formatter().parse(text)} - {None}
            for section, texts in template(f"wording/{language}").items()
            for key, text in texts.items()
        }

    assert all(blanks(language) == blanks("en") for language in Language)
