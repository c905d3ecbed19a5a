import email
from email.message import EmailMessage
from email.policy import default

import openpyxl
import pytest

from hcr_desk.desk.settings.setup import settings_of
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.settings import Letterhead
from tests.office import HEADER, Office, clock_at, command, text_in

HOSTILE = 'Evil, "Co" <x@y.example>\r\nBcc: spy@z.example =?utf-8?q?=0ABcc:_a@b.example?= Ñ'


def drafts(office, kind, month, *flags):
    out = office.folder / f"{kind} {len(list(office.folder.iterdir()))}"
    with clock_at(office.today):
        result = command("mail", kind, office.path, "--month", month, "--out", out, *flags)
    assert result.code == 0, result.err
    return [email.message_from_bytes(path.read_bytes(), policy=default) for path in sorted(out.iterdir())], result.out


def attached(draft):
    return {part.get_filename(): part.get_content() for part in draft.iter_attachments()}


def words(draft):
    return " ".join(draft.get_body().get_content().split())


def saved_mail(path, sender, files):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = sender, "Landings"
    mail.set_content("See the attachment.")
    for name, content in files.items():
        mail.add_attachment(content, "application", "octet-stream", filename=name)
    path.write_bytes(mail.as_bytes())
    return path


@pytest.fixture
def allocated(two_plants):
    two_plants.change(vessels=(Vessel(name="Gull", company="Kite Ltd"), Vessel(name="Tern", company="Wren Ltd")))
    two_plants.ok("allocation", "--by", "vessels")
    two_plants.ok("contact", "kite ltd", "--email", "boss@kite.example", "mate@kite.example")
    two_plants.ok("contact", "Alpha", "--email", "clerk@alpha.example")
    for name in ("Alpha", "Beta"):
        two_plants.totals("2024-01,100000,500", processor=name)
    return two_plants


def test_each_company_gets_the_issued_notice_and_its_own_letter_alone(allocated):
    with clock_at("2024-02-10"):
        assert command("mail", "notice", allocated.path, "--month", "2024-03", "--out", allocated.folder).code == 1
    notice = allocated.issue("2024-03", "2024-02-10")
    (alpha, kite, wren), said = drafts(allocated, "notice", "2024-03")
    assert [one["To"] for one in (alpha, kite, wren)] == [
        "clerk@alpha.example",
        "boss@kite.example, mate@kite.example",
        None,
    ]
    assert "No mail address is on file for Wren Ltd" in said
    assert list(attached(alpha).values()) == [notice]
    for draft, own, other in ((kite, "Kite", "Wren"), (wren, "Wren", "Kite")):
        sent, letter = attached(draft).values()
        assert (sent, draft["X-Unsent"], draft["Date"]) == (notice, "1", None)
        assert f"{own} Ltd may spend at most" in text_in(letter)
        assert other not in text_in(letter) + words(draft)


def test_a_reminder_goes_to_whoever_is_missing_and_says_how_late(two_plants):
    two_plants.totals("2024-09,100000,500")
    two_plants.today = "2024-12-24"
    ((draft,), _) = drafts(two_plants, "reminder", "2024-09")
    # From 15 October: 16 + 30 + 24 days.
    assert "To Beta, We have not received your return for September 2024" in words(draft)
    assert "due by 15 October 2024, and is 70 days overdue" in words(draft)
    (two_plants.folder / "form.xlsx").write_bytes(*attached(draft).values())
    assert "Beta" in [
        cell.value for row in openpyxl.load_workbook(two_plants.folder / "form.xlsx").active for cell in row
    ]
    assert "70 dagen te laat" in words(drafts(two_plants, "reminder", "2024-09", "--language", "nl")[0][0])
    two_plants.totals("2024-09,100000,500", processor="Beta")
    assert "nobody to remind" in command("mail", "reminder", two_plants.path, "--month", "2024-09", "--out", "x").err


def test_a_statement_holds_no_other_processors_trips(two_plants):
    two_plants.trips("Gull,2024-03-01,2024-03-10,3000")
    two_plants.trips("Tern,2024-03-01,2024-03-10,3000", processor="Beta")
    for draft, own, other in zip(
        drafts(two_plants, "statements", "2024-03")[0], ("Gull", "Tern"), ("Tern", "Gull"), strict=True
    ):
        (path := two_plants.folder / f"{own}.xlsx").write_bytes(*attached(draft).values())
        cells = [cell.value for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
        assert (own in cells, other in cells) == (True, False)


def test_names_stay_text_in_headers_and_file_names(tmp_path):
    office = Office(tmp_path, HOSTILE)
    office.ok("contact", HOSTILE, "--email", "clerk@evil.example")
    office.change(letterhead=Letterhead(fishery=HOSTILE * 3))
    ((draft,), _) = drafts(office, "forms", "2024-03")
    assert sorted(draft) == ["Content-Type", "MIME-Version", "Subject", "To", "X-Unsent"]
    assert draft["To"] == "clerk@evil.example"
    assert 'Evil, "Co" <x@y.example> Bcc: spy@z.example' in draft["Subject"]
    assert all(name.endswith("Ñ.xlsx") for name in attached(draft))


@pytest.mark.parametrize(
    "address",
    ["clerk", "a@b", "a@b.example\nBcc: c@d.example", "A <a@b.example", "a@b.example c@d.example", "é@b.example"],
)
def test_what_is_not_one_plain_address_is_refused(office, address):
    assert "is not a mail address" in office.refused("contact", "Alpha", "--email", address)


def test_a_contact_needs_a_known_name_and_a_shared_address_is_pointed_out(two_plants):
    assert "There are: Alpha and Beta" in two_plants.refused("contact", "Gamma", "--email", "a@b.example")
    two_plants.ok("contact", "Alpha", "--email", "agent@both.example")
    assert "papers of each" in two_plants.ok("contact", "Beta", "--email", "Agent@both.example").out
    two_plants.ok("contact", "Beta", "--remove")
    assert [draft["To"] for draft in drafts(two_plants, "forms", "2024-03")[0]] == ["agent@both.example", None]


def test_a_saved_mail_is_imported_as_its_senders_and_never_in_part(two_plants):
    two_plants.ok("contact", "Beta", "--email", "clerk@beta.example")
    rows = "".join(f"Boat {number},2024-03-01,2024-03-10,3000\n" for number in range(30))
    files = {"march.csv": f"{HEADER}\n{rows}".encode()}
    mail = saved_mail(two_plants.folder / "a.eml", "The clerk <CLERK@beta.example>", files)
    (cut := two_plants.folder / "cut.eml").write_bytes(mail.read_bytes()[:-400])
    assert "cut short" in two_plants.refused("import", cut, "--processor", "Beta")
    wrong = two_plants.ok("import", mail, "--processor", "Alpha", "--dry-run", "--json").json
    assert "came from the address of Beta" in wrong["problems"][0]["message"]
    two_plants.ok("import", mail)
    assert two_plants.figures("2024-03") == (90_000, 300)
    assert two_plants.months()["2024-03"]["missing"] == ["Alpha"]


def test_a_mail_with_no_spreadsheet_or_with_more_says_so(office):
    scan, sheet = {"scan.pdf": b"%PDF"}, {"a.csv": f"{HEADER}\nGull,2024-03-01,2024-03-10,3000".encode()}
    mail = saved_mail(office.folder / "a.eml", "x@y.example", scan)
    assert "no spreadsheet, only scan.pdf" in office.refused("import", mail, "--processor", "Alpha")
    saved_mail(mail, "x@y.example", sheet | {"b.csv": b"x"})
    assert "several returns: a.csv and b.csv" in office.refused("import", mail, "--processor", "Alpha")
    saved_mail(mail, "x@y.example", sheet | scan)
    assert "also holds scan.pdf" in office.take(mail)["problems"][0]["message"]


@pytest.mark.parametrize(
    "copied",
    [
        "a@b.example; c@d.example;",
        "Persaud, Anita <a@b.example>; José <c@d.example>",
        '"Persaud; Anita" <a@b.example>, c@d.example',
        "a@b.example, Clerk <c@d.example>",
        "'a@b.example' <a@b.example>\nc@d.example <c@d.example>",
    ],
)
def test_addresses_are_taken_as_a_mail_program_copies_them(office, copied):
    office.ok("contact", "Alpha", "--email", copied)
    assert settings_of(office.store).contacts[0].emails == ("a@b.example", "c@d.example")


TRIP = "Gull,2024-03-01,2024-03-10,3000"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("Beta_March.csv", f"{HEADER}\n{TRIP}"),
        ("march.csv", f"Landings at Beta,,,\n{HEADER}\n{TRIP}"),
        ("march.csv", f"{HEADER},Processor\n{TRIP},Beta"),
    ],
)
def test_a_file_that_names_only_another_processor_says_so_first(two_plants, name, content):
    two_plants.ok("contact", "Alpha", "--email", "clerk@alpha.example")
    mail = saved_mail(two_plants.folder / "a.eml", "clerk@alpha.example", {name: content.encode()})
    first = two_plants.refused("import", mail, "--answer", "heading=all", "--answer", "Processor=all")
    assert "names Beta, not Alpha" in next(line for line in first.splitlines() if line.startswith(name))
    asked = two_plants.run("import", mail, "--processor", "Alpha", "--dry-run", "--json").json
    assert "names Beta, not Alpha" in asked["problems"][0]["message"]
    insisted = two_plants.take(mail, "--answer", "heading=all", "--answer", "Processor=all", "--dry-run")
    assert any("names Beta, not Alpha" in problem["message"] for problem in insisted["problems"])
    assert "Alpha" not in str(two_plants.take(mail, processor="Beta")["problems"]).replace("address of Alpha", "")


@pytest.mark.parametrize("name", ["Alpha via Beta.csv", "betaling.csv"])
def test_a_name_within_a_word_or_beside_the_senders_own_is_no_doubt(two_plants, name):
    two_plants.ok("contact", "Alpha", "--email", "clerk@alpha.example")
    files = {name: f"{HEADER}\nBeta,2024-03-01,2024-03-10,3000".encode()}
    mail = saved_mail(two_plants.folder / "a.eml", "clerk@alpha.example", files)
    assert "names Beta" not in two_plants.ok("import", mail).out


def test_a_mail_from_an_unknown_sender_names_the_sender(two_plants):
    mail = saved_mail(two_plants.folder / "a.eml", "Zed <z@new.example>", {"a.csv": f"{HEADER}\n{TRIP}".encode()})
    result = two_plants.run("import", mail)
    assert (result.code, "The mail is from z@new.example" in result.err) == (2, True)
