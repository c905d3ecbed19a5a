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
from hcr_desk.desk.settings.setup import settings_of
from hcr_desk.fishery.acts import Issued
from hcr_desk.fishery.matching import names_in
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


def _body(settings: Settings, recipient: str, texts: Sequence[tuple[Wording, str]]) -> str:
    """The message in each of its languages, each with its greeting and signature."""
    head = settings.letterhead
    signature = "\n".join(filter(None, (head.signatory, head.signatory_title, head.ministry, head.address)))
    parts = [
        f"{say('mail.greeting', name=recipient)}\n\n{text}\n\n{say('mail.closing')}\n{signature}".strip()
        for say, text in texts
    ]
    parts += [texts[0][0]("simulated")] if head.simulated else []
    return "\n\n----------\n\n".join(parts) + "\n"


def _draft(
    settings: Settings, say: Wording, to: Processor | str, kind: str, files: Mapping[str, bytes], **values: str
) -> Draft:
    """A mail to a processor or a named company. `kind` is the key of its wording, and `values` fill the blanks."""
    name = to if isinstance(to, str) else to.name
    return Draft(
        recipient=name,
        addresses=company_addresses(settings, to) if isinstance(to, str) else processor_addresses(settings, to),
        subject=f"{say(f'mail.{kind}_subject', **values)}: {settings.letterhead.fishery}",
        body=_body(settings, name, [(say, say(f"mail.{kind}", **values))]),
        attachments=files,
    )


def _active(settings: Settings, month: Month) -> list[Processor]:
    if not (found := [processor for processor in settings.processors if processor.is_active(month)]):
        raise Refusal(tr("No processor was active in {month}.", month=month.name))
    return found


def _with_form(
    store: Store, settings: Settings, processor: Processor, month: Month, kind: str, language: Language | None
) -> Draft:
    say, due = Wording(language or settings.letterhead.language), settings.calendar.return_due(month)
    name = file_name(f"{say('form.sheet')} {month} {processor.name}", ".xlsx")
    files = {name: documents.form(store, processor.name, month, say.language)}
    late = say.days(settings.calendar.days_overdue(month, store.today))
    return _draft(settings, say, processor, kind, files, month=say.month(month), due=say.date(due), late=late)


def forms(store: Store, month: Month, language: Language | None = None) -> Mailing:
    settings = settings_of(store)
    drafts = [_with_form(store, settings, processor, month, "form", language) for processor in _active(settings, month)]
    return Mailing(tr("Return form {month}", month=month), drafts)


def reminders(store: Store, month: Month, language: Language | None = None) -> Mailing:
    standing = overview_of(store).standing
    settings, tally = standing.settings, standing.tally_of(month)
    if not tally.ended:
        raise Refusal(tr("{month} has not ended, so no return is awaited yet.", month=month.name))
    if not tally.missing:
        raise Refusal(tr("Every return for {month} is in, so there is nobody to remind.", month=month.name))
    kind = "overdue" if settings.calendar.days_overdue(month, store.today) else "reminder"
    drafts = [_with_form(store, settings, settings.processor(name), month, kind, language) for name in tally.missing]
    return Mailing(tr("Reminder {month}", month=month), drafts)


def statements(store: Store, month: Month, language: Language | None = None) -> Mailing:
    settings = settings_of(store)
    say, drafts = Wording(language or settings.letterhead.language), []
    recipients: list[Processor | str] = [*_active(settings, month), *documents.other_owners(settings, month)]
    for to in recipients:
        name, kind = (to, "owner_statement") if isinstance(to, str) else (to.name, "statement")
        title = file_name(f"{say('statement.sheet')} {month} {name}", ".xlsx")
        files = {title: documents.statement(store, name, month, say.language)}
        drafts.append(_draft(settings, say, to, kind, files, month=say.month(month)))
    return Mailing(tr("Statement {month}", month=month), drafts)


def _may_be_anothers(review: Review, processor: Processor) -> bool:
    settings, upload = review.before.settings, review.upload
    if sender := processor_at(settings, upload.sender):
        return sender != processor
    known = {key: one.name for one in settings.processors for key in one.keys if len(key) > 2}
    words = {cell for sheet in upload.sheets for row in sheet.rows for cell in row if isinstance(cell, str)}
    words |= {upload.name, *(sheet.name for sheet in upload.sheets)}
    return any(names_in(text, known) - {processor.name} for text in words)


def query(store: Store, review: Review) -> Mailing:
    """The workbook repeats the file's rows, so it goes only to the one processor that they are of."""
    settings = review.before.settings
    processor = settings.processor_with_id(review.processor_id)
    if processor is None or _may_be_anothers(review, processor):
        message = tr(
            "This file may hold another processor's rows, so no mail is prepared. Write the query "
            "workbook, and check it before you send it."
        )
        raise Refusal(message)
    say = Wording(settings.letterhead.language)
    name = file_name(f"{say('query.title')} {PurePath(review.upload.name).stem}", ".xlsx")
    draft = _draft(settings, say, processor, "query", {name: documents.query(store, review)}, file=review.upload.name)
    return Mailing(tr("Queries"), [draft])


def track_query(settings: Settings, processor_name: str, finding: Finding) -> Mailing:
    """It gives dates and no places, and never another processor's trip."""
    processor, say = settings.processor(processor_name), Wording(settings.letterhead.language)
    if finding.trip and finding.trip.landing.processor_id not in (None, processor.id):
        raise Refusal(
            tr("Another processor declared that trip, so the query cannot go to {name}.", name=processor.name)
        )
    with spoken_in(settings.letterhead.language):
        words = finding_in_full(finding)
    draft = _draft(settings, say, processor, "tracks", {}, vessel=finding.vessel, finding=words)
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
    """The month's notice and each company's own letters, in the languages that they were issued in."""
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
    says, drafts = [Wording(language) for language in issued.languages], []
    say, kind = says[0], "amended" if issued.amendment else "notice"
    subject = f"{say('notice.amended_title' if issued.amendment else 'notice.title')} {issued.number}"
    subject += f": {settings.letterhead.fishery}"
    for name, addresses in _notice_recipients(settings, month, list(letters)).items():
        files = {file_name(f"{say('notice')} {issued.number}", ".pdf"): printed.pdf}
        files |= {file_name(title, ".pdf"): pdf for title, pdf in by_title(letters.get(name, [])).items()}
        texts = [
            own(f"mail.{kind}", number=issued.number, month=own.month(month), day=own.date(issued.binds_from))
            + (f" {own('mail.letter')}" if name in letters else "")
            for own in says
        ]
        body = _body(settings, name, list(zip(says, texts, strict=True)))
        drafts.append(Draft(recipient=name, addresses=addresses, subject=subject, body=body, attachments=files))
    return Mailing(tr("Notice {number}", number=issued.number), drafts, printed.remarks)
