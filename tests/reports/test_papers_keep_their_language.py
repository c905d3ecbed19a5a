"""A paper has its own language, or is always English. The window's must never show through."""

import io
import zipfile
from contextlib import contextmanager
from datetime import date

import openpyxl
import pytest

from assessment_core.language import ENGLISH, set_usual_speech
from hcr_desk.desk import records
from hcr_desk.desk.intake import typing_in
from hcr_desk.desk.intake.review import review_return
from hcr_desk.desk.intake.submission import Request
from hcr_desk.desk.notices import issuing
from hcr_desk.desk.notices.accounts import account_for
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.papers import documents, mailing
from hcr_desk.desk.papers.audit_pack import audit_pack
from hcr_desk.desk.uploads import load
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.reports.workbooks.account import account_workbook
from hcr_desk.reports.workbooks.record import parameters_workbook
from hcr_desk.reports.workbooks.trips import trips_workbook
from hcr_desk.translation import speech_of
from tests.office import HEADER, Office, pages_of

JANUARY, FEBRUARY, MARCH, APRIL = Month(2024, 1).through(Month(2024, 4))


@contextmanager
def dutch_window():
    set_usual_speech(speech_of(Language.DUTCH))
    try:
        assert JANUARY.name == "januari 2024"
        yield
    finally:
        set_usual_speech(ENGLISH)


@pytest.fixture(scope="module")
def fishery(tmp_path_factory):
    """With trips of the whole fleet, a row that was left out, a notice, and a month that nobody has reported."""
    office = Office(tmp_path_factory.mktemp("papers"), "Alpha", "Beta")
    office.today = "2024-02-10"
    office.change(vessels=(Vessel(name="Gull", company="Kite Ltd"), Vessel(name="Tern", company="Wren Ltd")))
    office.ok("allocation", "--by", "vessels")
    office.ok("import", office.file(HEADER, "Gull,2024-01-03,2024-01-22,4000.5"), "--whole-fleet")
    office.issue("2024-03", "2024-02-10")
    office.today = "2024-03-10"
    office.trips("Gull,2024-02-03,2024-02-22,4100.5", "Gull,2024-02-24,2024-02-26,lots", flags=["--skip-invalid"])
    office.trips("Tern,2024-02-03,2024-02-22,4200.5", processor="Beta")
    office.today = "2024-04-10"
    return office


def cells(workbook):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(workbook))}


def text_of(name, content):
    return pages_of(content) if name.endswith(".pdf") else cells(content) if name.endswith(".xlsx") else content


def mails(made):
    return [
        (draft.subject, draft.body, {name: text_of(name, content) for name, content in draft.attachments.items()})
        for draft in made.drafts
    ]


def pack(office, language):
    with zipfile.ZipFile(io.BytesIO(audit_pack(office.store, 2024, language, with_returns=True).content)) as archive:
        return {name: text_of(name, archive.read(name)) for name in archive.namelist() if name != "SHA256SUMS"}


def query(office, language):
    (path := office.folder / "faulty.csv").write_text(f"{HEADER}\nGull,2024-03-03,2024-03-22,lots\n", encoding="utf-8")
    review = review_return(office.store, load(path), Request(processor="Alpha"))
    return cells(documents.query(office.store, review, language))


def days_account(office):
    view = overview_of(office.store)
    return cells(account_workbook(account_for(office.store, view, JANUARY), view.standing))


def typed(_):
    weight = (1234.5, Unit.KG, Form.PROCESSED)
    trip, _ = typing_in.typed_trip("Alpha", "Gull", date(2024, 3, 1), date(2024, 3, 9), weight, "phone")
    total, _ = typing_in.typed_total("Alpha", MARCH, weight, 12.5, "phone")
    return [(upload.name, upload.content) for upload in (trip, total)]


IN_A_LANGUAGE = {
    "notice": lambda office, language: pages_of(
        issuing.draft(office.store, APRIL, issuing.Choices(languages=[language])).pdf
    ),
    "amendment": lambda office, language: pages_of(
        issuing.draft(office.store, MARCH, issuing.Choices(languages=[language], reason="Recount")).pdf
    ),
    "effort report": lambda office, language: pages_of(documents.effort_report(office.store, JANUARY, language)),
    "forms": lambda office, language: mails(mailing.forms(office.store, APRIL, language)),
    "reminders": lambda office, language: mails(mailing.reminders(office.store, MARCH, language)),
    "statements": lambda office, language: mails(mailing.statements(office.store, FEBRUARY, language)),
    "query": query,
    "audit pack with the annual review": pack,
}
WITH_NO_CHOICE = {
    "notice mail with the letters": lambda office: mails(mailing.notice(office.store, MARCH)),
    "tracking": lambda office: cells(documents.tracking(office.store)),
    "account": days_account,
    "trips": lambda office: cells(trips_workbook(records.trip_records(office.store, lambda _: True))),
    "parameters": lambda office: cells(parameters_workbook(overview_of(office.store).settings)),
    "fao": lambda office: cells(documents.fao_sheet(office.store, 2024)),
    "typed in": typed,
}


@pytest.mark.parametrize("language", Language)
@pytest.mark.parametrize("paper", IN_A_LANGUAGE)
def test_a_paper_is_in_the_language_that_was_asked_for(fishery, paper, language):
    under_english = IN_A_LANGUAGE[paper](fishery, language)
    with dutch_window():
        assert IN_A_LANGUAGE[paper](fishery, language) == under_english


@pytest.mark.parametrize("paper", WITH_NO_CHOICE)
def test_a_paper_whose_language_is_fixed_stays_in_it(fishery, paper):
    under_english = WITH_NO_CHOICE[paper](fishery)
    with dutch_window():
        assert WITH_NO_CHOICE[paper](fishery) == under_english


def test_the_audit_trail_follows_the_window(fishery):
    assert cells(documents.audit_trail(fishery.store))["Audit trail"][1][4] == "create"
    with dutch_window():
        assert cells(documents.audit_trail(fishery.store))["Auditspoor"][1][4] == "ingericht"


def test_a_notice_issued_under_an_english_window_is_not_outdated_under_a_dutch_one(fishery):
    with dutch_window():
        assert overview_of(fishery.store).outdated == {}
