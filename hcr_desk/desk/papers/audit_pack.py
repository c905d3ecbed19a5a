"""Gathers a year's evidence for an auditor in one zip file."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from assessment_core.language import current_speech, tr
from assessment_core.progress import Progress, Report, unreported
from hcr_desk.desk import safety
from hcr_desk.desk.outputs import ending_of, file_name
from hcr_desk.desk.overview import Overview, books_in, overview_in, revision_of
from hcr_desk.desk.papers import documents
from hcr_desk.fishery.acts import Notice, PaperNotice
from hcr_desk.fishery.audit import month_audits
from hcr_desk.fishery.limits import index_month_for
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import ParameterSet, in_force
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.reports.audit_summary import Audit, audit_summary_pdf
from hcr_desk.reports.paper_record import paper_record_pdf
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.workbooks.account import year_workbook
from hcr_desk.reports.workbooks.record import parameters_workbook
from hcr_desk.translation import spoken_in

_SUMMARY, _SUMS = "1-summary.pdf", "SHA256SUMS"
# With the key of each one's description.
_CONTENTS = {
    "notices/": "notices",
    "letters/": "letters",
    "annual-review.pdf": "review",
    "days-account.xlsx": "account",
    "tracking.xlsx": "tracking",
    "parameters.xlsx": "parameters",
    "adopted-runs/": "runs",
    "audit-trail.xlsx": "trail",
    "verify.txt": "verify",
    "returns/": "returns",
    _SUMS: "sums",
}


@dataclass(frozen=True)
class Pack:
    content: bytes
    faults: list[str]  # that Verify found


def audit_pack(
    store: Store,
    year: int,
    language: Language | None = None,
    *,
    with_returns: bool = False,
    progress: Report = unreported,
) -> Pack:
    revision = revision_of(store)
    files = {"annual-review.pdf": documents.annual_review(store, year, language)}
    progress(Progress(tr("Writing the workbooks")))
    with spoken_in(Language.ENGLISH):
        verification = safety.verify(store, lambda _: progress(Progress("")))
        files["audit-trail.xlsx"] = documents.audit_trail(store)
        files |= {"tracking.xlsx": documents.tracking(store), "verify.txt": f"{verification}\n".encode()}
    with store.reading() as ledger:
        if ledger.as_of != revision:
            raise Refusal(tr("The fishery file changed while the pack was being made. Make it again."))
        view = overview_in(ledger, store)
        audit = _audit(ledger, view, year, verification.faults)
        files |= dict(_stored_files(ledger, view, year, with_returns=with_returns))
    files["days-account.xlsx"] = year_workbook([one.account for one in audit.months])
    files["parameters.xlsx"] = parameters_workbook(view.settings)
    present = {name: key for name, key in _CONTENTS.items() if any(own.startswith(name) for own in (*files, _SUMS))}
    say = Wording(language or view.settings.letterhead.language)
    content = _zipped({_SUMMARY: audit_summary_pdf(audit, present, say), **files}, store)
    # The pack has the faults in English. The officer reads them in the window's language.
    is_worded_again = verification.faults and current_speech().code != Language.ENGLISH
    return Pack(content, safety.verify(store).faults if is_worded_again else verification.faults)


def _in_force_in(view: Overview, year: int) -> list[ParameterSet]:
    months = Month(year, 1).through(Month(year, 12))
    return list(dict.fromkeys(in_force(view.settings.parameters, month) for month in months))


def _audit(ledger: Reader, view: Overview, year: int, faults: list[str]) -> Audit:
    standing, months = view.standing, Month(year, 1).through(Month(year, 12))
    audits = month_audits(books_in(ledger, view, months), months, ledger.calendars())
    set_back = [
        now for then, now in pairwise(ledger.events()) if now.at.date() < then.at.date() and now.action == "date"
    ]
    if not audits:
        raise Refusal(tr("The rule set no limit for any month of {year}, so there is nothing to audit.", year=year))
    return Audit(
        year=year,
        standing=standing,
        months=audits,
        outdated=[month for month in view.outdated if month.year == year],
        acts=view.acts,
        clock_doubts=[event.summary for event in set_back if event.at.year == year],
        overridden=[one for one in _in_force_in(view, year) if one.adoption and one.adoption.override],
        faults=faults,
    )


def _stored_files(ledger: Reader, view: Overview, year: int, *, with_returns: bool) -> Iterator[tuple[str, bytes]]:
    for act in (act for act in view.acts.acts if act.month.year == year):
        if isinstance(act, PaperNotice):
            record = paper_record_pdf(act, view.settings.letterhead, Wording(view.settings.letterhead.language))
            yield f"notices/{file_name(f'{act.number} record', '.pdf')}", record
        for at, paper in enumerate(ledger.papers(act)):
            is_notice = isinstance(act, Notice) and not paper.holder_id
            ending = ending_of(paper.content)
            title = f"{act.number} {at} {paper.name}" if paper.holder_id else act.number
            yield f"{'notices' if is_notice else 'letters'}/{file_name(title, ending)}", paper.content
    for entry in _in_force_in(view, year):
        if entry.run:
            yield f"adopted-runs/{entry.run[:12]}.json", ledger.source(entry.run)
    # The year's first limits rest on the last returns of the year before.
    behind = set(index_month_for(Month(year, 1)).through(Month(year, 12)))
    for taken in ledger.imports() if with_returns else ():
        if taken.sha256 and behind.intersection(taken.touched):
            original = file_name(taken.file_name[-90:], "")
            yield f"returns/import-{taken.id}-{taken.state}-{original}", ledger.source(taken.sha256)


def _zipped(files: dict[str, bytes], store: Store) -> bytes:
    sums = "".join(f"{sha256_of(content)}  {name}\n" for name, content in files.items())
    out, now = io.BytesIO(), store.clock().timetuple()[:6]
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in {**files, _SUMS: sums.encode()}.items():
            entry = zipfile.ZipInfo(name, now)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return out.getvalue()
