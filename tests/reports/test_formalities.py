from datetime import date

import pytest

from hcr_desk.desk import records
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.settings import Formalities, Language, LegalText
from tests.office import pages_of, text_in

ENGLISH = LegalText(
    language=Language.ENGLISH, basis="Act <b>7</b> & 8", penalties="Appeal in 14 days.", contact="Room 3"
)
DUTCH = LegalText(language=Language.DUTCH, basis="Wet 7")


@pytest.fixture
def ready(office):
    office.today = "2024-02-10"
    office.totals("2024-01,200000,1000")
    return office


def remarks(office, *flags):
    return office.ok("notice", "--month", "2024-03", "--out", office.folder / "draft.pdf", *flags).out


def test_a_notice_prints_the_ministrys_words_and_the_closed_seasons_order(ready):
    assert "names no legal basis" in remarks(ready)
    assert "Reference points from: CRFM" in text_in(ready.notice("2024-03"))
    ready.change(formalities=Formalities(texts=(ENGLISH,)))
    ready.ok("closed-season", date(2024, 3, 20), date(2024, 4, 10), "--authority", "Order 5 of 2024")
    (page,) = pages_of(ready.notice("2024-03"))
    for words in ("Legal basis: Act <b>7</b> & 8", "appeal: Appeal in 14 days.", "Contact: Room 3", "by: Order 5 of"):
        assert words in page
    assert "Warning" not in remarks(ready)


def test_both_languages_go_under_one_number_in_the_notice_and_its_letters(ready):
    ready.change(formalities=Formalities(texts=(ENGLISH, DUTCH)), vessels=(Vessel(name="Gull", company="Kite"),))
    ready.ok("allocation", "--by", "vessels")
    assert "not written in Nederlands" in remarks(ready, "--language", "both")
    pdf = ready.issue("2024-03", "2024-02-10", "--language", "both")
    english, _, dutch, _ = pages_of(pdf)
    assert all("HCR-2024-03" in page for page in (english, dutch))
    assert ("1,267 days" in english, "1.267 dagen" in dutch) == (True, True)
    assert ("Page 1 of 4" in english, "Pagina 3 van 4" in dutch) == (True, True)
    assert "grondslag: Wet 7" in dutch
    assert "bezwaar: Appeal in 14 days." in dutch
    ready.change(formalities=Formalities())
    assert ready.notice("2024-03", "--issue") == pdf
    assert all(words in ready.letters("2024-03")["Kite"] for words in ("1,267 days", "1.267 dagen", "Wet 7"))
    ready.ok("verify")


def test_an_approver_is_recorded_and_can_be_required(ready):
    ready.change(formalities=Formalities(needs_approver=True))
    issue = ("--month", "2024-03", "--out", ready.folder / "n.pdf", "--issue")
    assert "need an approver" in ready.refused("notice", *issue, "--approver", " ")
    assert not (ready.folder / "n.pdf").exists()
    assert "Approved by: The Director" in text_in(ready.notice("2024-03", "--issue", "--approver", "The Director"))
    assert "Approved by The Director" in records.audit_trail(ready.store)[-1].summary
    assert "need an approver" in ready.refused("notice", *issue, "--reason", "A slip")
