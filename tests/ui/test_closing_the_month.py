import email
import zipfile
from email.message import EmailMessage
from email.policy import default

import pytest
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from tests.cli.test_mail import attached, saved_mail
from tests.office import HEADER, text_in
from tests.ui.officer import words_on

COMPANIES = {"amber": "Amber Tide Seafoods", "heron": "Blue Heron Packers", "zilver": "Zilverkust Garnalen"}


@pytest.fixture
def opened(monkeypatch):
    """What the window asks the system to show."""
    shown = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: shown.append(url.toLocalFile()) or True)
    return shown


def drafts_in(folder):
    paths = sorted((folder / "demo.hcr mail").glob("*/*.eml"))
    return [email.message_from_bytes(path.read_bytes(), policy=default) for path in paths]


def test_from_three_saved_mails_to_a_draft_for_every_company_in_ten_clicks(officer, demo_folder, tmp_path, opened):
    mails = [
        saved_mail(tmp_path / f"{number}.eml", f"returns@{key}.example", {f"landings {number}.xlsx": path.read_bytes()})
        for number, (key, path) in enumerate(zip(COMPANIES, sorted(demo_folder.glob("*.xlsx")), strict=True))
    ]
    officer.window.open_fishery(demo_folder / "demo.hcr")
    officer.drop(*mails, showing="landings 0.xlsx, from returns@amber.example")
    officer.press("It is Amber")
    for company in COMPANIES.values():
        assert officer.page.answers.processor.value == company
        officer.press("Accept")

    def issue(dialog):
        officer.press("Issue this notice", dialog, then=[officer.reads("The fleet may spend at most", "Issue")])
        assert officer.clicks <= 10
        officer.press("Mail it", dialog)
        officer.will_choose(tmp_path / "notice.pdf")
        officer.press("Save as PDF", dialog)
        officer.will_choose(tmp_path / "letters")
        officer.press("Save the companies' letters", dialog)
        officer.press("Close", dialog)

    officer.press("Open the notice", then=[issue])
    assert [path.endswith("Notice HCR-2026-01") for path in opened] == [True]
    for draft, (key, company) in zip(drafts_in(demo_folder), COMPANIES.items(), strict=True):
        name = f"HCR-2026-01 {company}.pdf"
        assert draft["To"] == f"returns@{key}.example"
        assert attached(draft) == {
            "Notice HCR-2026-01.pdf": (tmp_path / "notice.pdf").read_bytes(),
            name: (tmp_path / "letters" / name).read_bytes(),
        }
        assert [other for other in COMPANIES.values() if other in text_in(attached(draft)[name])] == [company]


def test_a_forwarded_mail_gives_up_each_return_and_a_query_goes_back_to_its_sender(officer, demo_folder, opened):
    faulty = f"{HEADER}\nHeron Dawn,2025-11-21,2025-11-13,3000".encode()
    inner = saved_mail(
        demo_folder / "inner.eml", "returns@heron.example", {"a.csv": faulty, "Amber Tide Seafoods.csv": faulty}
    )
    outer = EmailMessage()
    outer["From"] = "colleague@ministry.example"
    outer.add_attachment(email.message_from_bytes(inner.read_bytes(), policy=default))
    (path := demo_folder / "forwarded.eml").write_bytes(outer.as_bytes())
    officer.window.open_fishery(demo_folder / "demo.hcr")
    officer.drop(path, showing="File 1 of 2")
    officer.press("Mail the queries")
    (draft,) = drafts_in(demo_folder)
    assert (draft["To"], list(attached(draft))) == ("returns@heron.example", ["Queries on your return a.xlsx"])
    officer.press("Skip this file")
    assert "Choose the processor" in words_on(officer.page)  # its name and its sender disagree
    officer.pick(officer.page.answers.processor, "Amber Tide Seafoods")
    officer.press("Mail the queries", then=[officer.reads("may hold another processor's rows")])


def test_reminders_the_legal_wording_putting_it_back_and_the_audit_pack(officer, demo_folder, tmp_path, opened):
    officer.window.open_fishery(demo_folder / "demo.hcr")
    assert {one.state for one in officer.page.reporters.items} == {"○ Due by 15 Dec 2025"}
    officer.press("Mail reminders")
    assert len(drafts_in(demo_folder)) == 3

    def edit(dialog):
        officer.type(dialog.findChild(QWidget, "basis"), "Act 99")
        officer.press("Preview", dialog, then=[lambda preview: officer.press("Close", preview)])
        officer.press("Save", dialog)

    page = officer.go("Settings")
    page.tabs.setCurrentIndex([str(section.title) for section in page.sections].index("Notices"))
    officer.press("Edit the English", then=[edit])
    assert "Legal basis: Act 99" in words_on(page)

    page = officer.go("Records")
    page.tabs.setCurrentWidget(page.trail)
    page.trail.events.selectRow(0)
    assert [(one.was[:10], one.becomes) for one in page.trail.changes.items] == [("Section 12", "Act 99")]
    officer.press("Put this change back", then=[officer.reads("was Act 99, becomes Section 12", "Put it back")])
    assert officer.window.workspace.session.view.settings.formalities.texts[0].basis.startswith("Section 12")

    officer.go("Forms and reports")
    officer.will_choose(tmp_path / "pack.zip")
    officer.press("Save the pack")
    assert "notices/HCR-2025-12.pdf" in zipfile.ZipFile(tmp_path / "pack.zip").namelist()
