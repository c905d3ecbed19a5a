from datetime import date

import pytest

from hcr_desk.desk.agenda.news import news_since
from hcr_desk.desk.agenda.next_step import next_step
from hcr_desk.desk.overview import overview_of
from hcr_desk.fishery.deadlines import Calendar
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal


def step_on(office, day):
    return next_step(overview_of(office.on(day))).sentence


def test_the_next_step_knows_the_dates(office):
    office.totals("2024-08,200000,1000")
    assert step_on(office, "2024-09-20").endswith("issue its notice. It is due by 30 Sep 2024.")
    assert step_on(office, "2024-09-30").endswith("It is due today.")
    assert step_on(office, "2024-10-01").endswith("It is 1 day overdue.")
    office.issue("2024-10", "2024-09-20")
    assert step_on(office, "2024-09-21") == "All is up to date. The September 2024 returns are due by 15 Oct 2024."
    assert step_on(office, "2024-10-15").endswith(
        "due by 15 Oct 2024. The notice for November 2024 is due by 31 Oct 2024."
    )
    assert step_on(office, "2024-12-24") == "Import the September 2024 returns from Alpha. They are 70 days overdue."


def test_a_deadline_fits_a_short_month_and_returns_come_before_the_notice():
    assert Calendar().issue_by(Month(2024, 3)) == date(2024, 2, 29)
    with pytest.raises(Refusal, match="no later than the notice"):
        Calendar(returns_due_day=20, issue_by_day=19)


def test_the_news_is_what_others_did_and_what_time_did(office):
    def news(day, revision):
        return news_since(office.on(day), overview_of(office.on(day)), revision, date(2024, 9, 5))

    assert news("2024-09-06", 1) == ""
    office.totals("2024-08,200000,1000")
    office.issue("2024-10", "2024-09-10")
    assert news("2024-09-12", 1) == "Since your last visit, on 5 Sep 2024: 1 return came in; issued: HCR-2024-10."
    assert news("2024-10-16", 3).endswith("began, under notice HCR-2024-10; returns fell overdue for September 2024.")
    assert "the day to issue the notice passed for November 2024" in news("2024-11-01", 3)
    assert "replaced by an earlier copy" in news("2024-09-12", 9)
