"""Prepares a draft for each recipient, holding that recipient's papers alone. Nothing is ever sent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath

from assessment_core.language import tr
from hcr_desk.desk.intake.submission import Review
from hcr_desk.desk.notices import issuing
from hcr_desk.desk.notices.letters import Letter, by_title, letters_for
from hcr_desk.desk.outputs import file_name, save_all
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.papers import documents
from hcr_desk.desk.settings.address_book import company_addresses, processor_addresses, processor_at
from hcr_desk.fishery.acts import Issued
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Processor
from hcr_desk.fishery.settings import Language, Settings
from hcr_desk.ledger.store import Store
from hcr_desk.reports.mail import Draft, eml_of
from hcr_desk.reports.track_words import finding_in_full
from hcr_desk.reports.wording import Wording
from hcr_desk.translation import spoken_in
from hcr_desk.vms.findings import Finding


@dataclass(frozen=True)
class Mailing:
    title: str
    drafts: Sequence[Draft]
    remarks: Sequence[str] = ()

    @property
    def warnings(self) -> list[str]:
        lacking = [draft.recipient for draft in self.drafts if not draft.addresses]
        advice = tr("No mail address is on file for {names}. Fill it in before you send.", names=listed(lacking, 20))
        return [*self.remarks, *([advice] if lacking else [])]

    def save_in(self, folder: Path) -> list[Path]:
        return save_all(folder, {f"{self.title} {draft.recipient}": eml_of(draft) for draft in self.drafts}, ".eml")


@dataclass(frozen=True)
class _Letterer:
    settings: Settings
    says: Sequence[Wording]  # the first gives the subject

    def draft(
        self, subject: str, recipient: str, addresses: tuple[str, ...], files: Mapping[str, bytes], texts: Sequence[str]
    ) -> Draft:
        """`texts` holds the message in each language."""
        head = self.settings.letterhead
        signature = "\n".join(filter(None, (head.signatory, head.signatory_title, head.ministry, head.address)))
        parts = [
            f"{say('mail.greeting', name=recipient)}\n\n{text}\n\n{say('mail.closing')}\n{signature}".strip()
            for say, text in zip(self.says, texts, strict=True)
        ]
        parts += [self.says[0]("simulated")] if head.simulated else []
        body = "\n\n----------\n\n".join(parts) + "\n"
        return Draft(recipient=recipient, addresses=addresses, subject=subject, body=body, attachments=files)

    def to_processor(self, processor: Processor, kind: str, files: Mapping[str, bytes], **values: str) -> Draft:
        say = self.says[0]
        subject = f"{say(f'mail.{kind}_subject', **values)}: {self.settings.letterhead.fishery}"
        addresses = processor_addresses(self.settings, processor)
        return self.draft(subject, processor.name, addresses, files, [say(f"mail.{kind}", **values)])


def _letterer(settings: Settings, language: Language | None) -> _Letterer:
    return _Letterer(settings, [Wording(language or settings.letterhead.language)])


def _active(settings: Settings, month: Month) -> list[Processor]:
    if not (found := [processor for processor in settings.processors if processor.is_active(month)]):
        raise Refusal(tr("No processor was active in {month}.", month=month.name))
    return found


def _with_form(store: Store, letterer: _Letterer, processor: Processor, month: Month, kind: str) -> Draft:
    say, due = letterer.says[0], letterer.settings.calendar.return_due(month)
    name = file_name(f"{say('form.sheet')} {month} {processor.name}", ".xlsx")
    files = {name: documents.form(store, processor.name, month, say.language)}
    late = say.days(letterer.settings.calendar.days_overdue(month, store.today))
    return letterer.to_processor(processor, kind, files, month=say.month(month), due=say.date(due), late=late)


def forms(store: Store, month: Month, language: Language | None = None) -> Mailing:
    letterer = _letterer(settings := overview_of(store).settings, language)
    drafts = [_with_form(store, letterer, processor, month, "form") for processor in _active(settings, month)]
    return Mailing(tr("Return form {month}", month=month), drafts)


def reminders(store: Store, month: Month, language: Language | None = None) -> Mailing:
    standing = overview_of(store).standing
    settings, tally = standing.settings, standing.tally_of(month)
    if not tally.ended:
        raise Refusal(tr("{month} has not ended, so no return is awaited yet.", month=month.name))
    if not tally.missing:
        raise Refusal(tr("Every return for {month} is in, so there is nobody to remind.", month=month.name))
    letterer = _letterer(settings, language)
    kind = "overdue" if settings.calendar.days_overdue(month, store.today) else "reminder"
    drafts = [_with_form(store, letterer, settings.processor(name), month, kind) for name in tally.missing]
    return Mailing(tr("Reminder {month}", month=month), drafts)


def statements(store: Store, month: Month, language: Language | None = None) -> Mailing:
    letterer = _letterer(settings := overview_of(store).settings, language)
    say, drafts = letterer.says[0], []
    for processor in _active(settings, month):
        name = file_name(f"{say('statement.sheet')} {month} {processor.name}", ".xlsx")
        files = {name: documents.statement(store, processor.name, month, say.language)}
        drafts.append(letterer.to_processor(processor, "statement", files, month=say.month(month)))
    for company in documents.other_owners(settings, month):
        name = file_name(f"{say('statement.sheet')} {month} {company}", ".xlsx")
        files = {name: documents.owner_statement(store, company, month, say.language)}
        subject = f"{say('mail.owner_statement_subject', month=say.month(month))}: {settings.letterhead.fishery}"
        words = say("mail.owner_statement", month=say.month(month))
        drafts.append(letterer.draft(subject, company, company_addresses(settings, company), files, [words]))
    return Mailing(tr("Statement {month}", month=month), drafts)


def _may_be_anothers(review: Review, processor: Processor) -> bool:
    settings, upload = review.before.settings, review.upload
    if sender := processor_at(settings, upload.sender):
        return sender != processor
    others = {key for one in settings.processors if one != processor for key in one.keys if len(key) > 2}
    words = {cell for sheet in upload.sheets for row in sheet.rows for cell in row if isinstance(cell, str)}
    words |= {upload.name, *(sheet.name for sheet in upload.sheets)}
    own = [name_key(text) for text in words if name_key(text) not in processor.keys]
    return any(key in text for text in own for key in others)


def query(store: Store, review: Review) -> Mailing:
    """The workbook repeats the file's rows, so it goes only to the one processor that they are of."""
    settings = review.before.settings
    processor = next((one for one in settings.processors if one.id == review.processor_id), None)
    if processor is None or _may_be_anothers(review, processor):
        message = tr(
            "This file may hold another processor's rows, so no mail is prepared. Write the query "
            "workbook, and check it before you send it."
        )
        raise Refusal(message)
    letterer = _letterer(settings, None)
    name = file_name(f"{letterer.says[0]('query.title')} {PurePath(review.upload.name).stem}", ".xlsx")
    draft = letterer.to_processor(processor, "query", {name: documents.query(store, review)}, file=review.upload.name)
    return Mailing(tr("Queries"), [draft])


def track_query(settings: Settings, processor_name: str, finding: Finding) -> Mailing:
    """It gives dates and no places, and never another processor's trip."""
    processor, letterer = settings.processor(processor_name), _letterer(settings, None)
    if finding.trip and finding.trip.landing.processor_id not in (None, processor.id):
        raise Refusal(
            tr("Another processor declared that trip, so the query cannot go to {name}.", name=processor.name)
        )
    with spoken_in(settings.letterhead.language):
        words = finding_in_full(finding)
    draft = letterer.to_processor(processor, "tracks", {}, vessel=finding.vessel, finding=words)
    return Mailing(tr("Query on {vessel}", vessel=finding.vessel), [draft])


def _notice_recipients(settings: Settings, month: Month, holders: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """Each company with a letter or a vessel, and each other processor or company that has an address."""
    owners = {name_key(vessel.company) for vessel in settings.vessels if vessel.is_active(month)}
    companies = {name_key(name): name for name in (*settings.companies(), *holders)}
    needed = owners | set(map(name_key, holders))
    found = {name: company_addresses(settings, name) for name in companies.values()}
    found = {name: addresses for name, addresses in found.items() if addresses or name_key(name) in needed}
    is_fleet_known = bool(found) and bool(needed - {""})
    for processor in (one for one in settings.processors if one.is_active(month)):
        if name_key(settings.company_of(processor)) not in map(name_key, found):
            addresses = processor_addresses(settings, processor)
            if addresses or not is_fleet_known:
                found.setdefault(processor.name, addresses)
    return found


def notice(store: Store, month: Month) -> Mailing:
    """In the language or languages that it was issued in."""
    view = overview_of(store)
    issued = view.latest_notices.get(month)
    if issued is None:
        raise Refusal(tr("Issue the notice for {month} first. A draft is never mailed.", month=month.name))
    if view.acts.last_issued(month) is not issued:
        raise Refusal(f"{view.outdated_sentence(month)} {tr('Issue an amendment first.')}")
    printed, settings = issuing.reprint(store, issued), view.settings
    assert isinstance(issued, Issued)  # a paper notice has no reprint
    letters: dict[str, list[Letter]] = {}
    for letter in letters_for(store, month):
        letters.setdefault(letter.company, []).append(letter)
    letterer, drafts = _Letterer(settings, [Wording(language) for language in issued.languages]), []
    say, kind = letterer.says[0], "amended" if issued.amendment else "notice"
    subject = f"{say('notice.amended_title' if issued.amendment else 'notice.title')} {issued.number}"
    for name, addresses in _notice_recipients(settings, month, list(letters)).items():
        files = {file_name(f"{say('notice')} {issued.number}", ".pdf"): printed.pdf}
        files |= {file_name(title, ".pdf"): pdf for title, pdf in by_title(letters.get(name, [])).items()}
        texts = [
            own(f"mail.{kind}", number=issued.number, month=own.month(month), day=own.date(issued.binds_from))
            + (f" {own('mail.letter')}" if name in letters else "")
            for own in letterer.says
        ]
        drafts.append(letterer.draft(f"{subject}: {settings.letterhead.fishery}", name, addresses, files, texts))
    return Mailing(tr("Notice {number}", number=issued.number), drafts, printed.remarks)
