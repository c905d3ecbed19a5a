"""What the ministry did about a month without the desk printing it: a notice on paper, or keeping an outdated one."""

import re
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from assessment_core.language import tr
from hcr_desk.desk.notices.before_issue import transfers_cut
from hcr_desk.desk.outputs import SCAN_ENDINGS
from hcr_desk.desk.overview import Overview, books_in, overview_in
from hcr_desk.fishery.account import Balance
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import Declined, Issued, PaperNotice, stamp
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.drafting import allowance_of, paper_ruling
from hcr_desk.fishery.limits import allowance_words
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.verdict_changes import verdict_changes
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.records import StoredPaper
from hcr_desk.ledger.store import Store

MOST_SCAN_BYTES = 20 * 2**20
_LONGEST_NUMBER = 60
_MONTHS_AHEAD = 12


@dataclass(frozen=True, kw_only=True)
class OnPaper:
    """A paper notice, as the officer reads it out."""

    month: Month
    issued_on: date
    number: str
    days: int | None  # None for a month with no limit of its own
    scan: Path | None = None


def _scan(path: Path) -> StoredPaper:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_SCAN_BYTES + 1)
    except OSError as error:
        raise Refusal(tr("{file} cannot be read: {cause}.", file=path, cause=error.strerror)) from error
    if len(content) > MOST_SCAN_BYTES:
        raise Refusal(tr("{file} is over {most} MB. Scan it smaller.", file=path.name, most=MOST_SCAN_BYTES // 2**20))
    if not content.startswith(tuple(SCAN_ENDINGS)):
        raise Refusal(tr("{file} is not a scan. Give a PDF, or a JPEG, PNG or TIFF picture.", file=path.name))
    return StoredPaper(path.name, content)


def _require_possible(paper: OnPaper, number: str, view: Overview) -> None:
    if paper.issued_on > view.standing.today:
        raise Refusal(tr("{day} is in the future. Give the day on which it was done.", day=day_name(paper.issued_on)))
    if Month.of(paper.issued_on) < paper.month - _MONTHS_AHEAD:
        words = {"day": day_name(paper.issued_on), "month": paper.month.name}
        raise Refusal(tr("{day} is over a year before {month}. Check the date and the month.", **words))
    if not any(map(str.isalnum, number)) or len(number) > _LONGEST_NUMBER:
        raise Refusal(tr("Give the notice's number, in at most {most} characters.", most=_LONGEST_NUMBER))
    if used := view.acts.numbered(number):
        raise Refusal(tr("The number {number} is in use, for {month}.", number=used.number, month=used.month.name))
    desks = re.fullmatch(r"HCR\W+(\d{4})\W+(\d\d)(\W+[A-Z]\d.*)?", number, re.IGNORECASE)
    if desks and (f"{desks[1]}-{desks[2]}" != str(paper.month) or not re.fullmatch(r"(?i)(\W+A\d+)?", desks[3] or "")):
        raise Refusal(tr("The desk needs the number {number} for an act of its own. Add to it.", number=number))


def _eases_a_past_case(view: Overview, before: Books, after: Books, month: Month) -> str:
    """The number of such a case, or ''. A lapsed one counts too, since its return may only have been withdrawn."""
    for case in view.cases:
        if case.month in month.quarter and case.month.last_day < view.standing.today:
            was, now = (account_of(books, case.month) for books in (before, after))
            pairs = [
                (was.fleet, now.fleet),
                *((own, now.holders.get(one)) for one, own in was.holders.items() if one == case.holder),
            ]
            if any(_is_easier(old, new) for old, new in pairs):
                return case.number
    return ""


def _is_easier(was: Balance, now: Balance | None) -> bool:
    if now is None or now.over_days < was.over_days or now.closure_days < was.closure_days:
        return True
    return was.allowed_days is not None and (now.allowed_days is None or now.allowed_days > was.allowed_days)


def _composed(ledger: Reader, store: Store, paper: OnPaper) -> tuple[PaperNotice, list[str]]:
    """The act, and what the officer should know of it."""
    view, number, month = overview_in(ledger, store), " ".join(paper.number.split()), paper.month
    _require_possible(paper, number, view)
    own = allowance_of(month, paper.days, view.settings)
    figures, method = paper_ruling(own, view.acts, view.settings)
    act = replace(
        PaperNotice(**stamp(number, month, store.clock()), figures=figures, method=method), day=paper.issued_on
    )
    before = books_in(ledger, view, [month])
    after = before.with_act(act)
    changes = verdict_changes(before, after, month.quarter)
    if paper.scan is None and (eased := _eases_a_past_case(view, before, after, month)):
        raise Refusal(tr("This paper would ease the limits behind case {number}, so it needs its scan.", number=eased))
    remarks = []
    if (limit := view.standing.limits.get(month)) and not limit.allowance.is_like(own):
        words = {"month": month.name, "rule": allowance_words(limit.allowance), "paper": allowance_words(own)}
        remarks.append(tr("For {month} the rule gives {rule}, and this paper gives {paper}.", **words))
    if (last := after.acts.last_issued(month)) and last is not act:
        remarks.append(
            tr("{number} is later, and replaces it from {day}.", number=last.number, day=day_name(last.binds_from))
        )
    elif earlier := view.acts.last_issued(month):
        remarks.append(tr("It replaces {number} from {day}.", number=earlier.number, day=day_name(act.binds_from)))
    return act, [*remarks, *transfers_cut(before, after, month), *map(str, changes)]


def paper_doubts(store: Store, paper: OnPaper) -> list[str]:
    """What recording it would do that the officer may not expect. It refuses as `record_paper` would."""
    with store.reading() as ledger:
        return _composed(ledger, store, paper)[1]


def record_paper(store: Store, paper: OnPaper) -> tuple[PaperNotice, list[str]]:
    """Its days are shared out as the settings say today."""
    scans = [_scan(paper.scan)] if paper.scan else []
    with store.writing() as ledger:
        act, remarks = _composed(ledger, store, paper)
        summary = tr(
            "{number}, issued on paper on {day}: {limit} for {month}.",
            number=act.number,
            day=day_name(act.day),
            limit=allowance_words(act.figures.allowance(act.month)),
            month=act.month.name,
        )
        ledger.record("notice", summary)
        ledger.add_act(act)
        ledger.add_papers(act, scans)
    return act, remarks


def decline(store: Store, month: Month, reason: str) -> Declined:
    """Keeps the month's notice as it is. The question comes back if the data change again."""
    if not reason.strip():
        raise Refusal(tr("Give the reason for keeping the notice."))
    with store.writing() as ledger:
        view = overview_in(ledger, store)
        notice = view.latest_notices.get(month)
        if notice is None:
            raise Refusal(tr("No notice is on file for {month}.", month=month.name))
        if month not in view.outdated or not isinstance(notice, Issued):
            raise Refusal(
                tr("No amendment of {number} is called for, so there is none to decline.", number=notice.number)
            )
        made = Declined(
            **stamp(view.acts.next_number(f"HCR-{month}-D"), month, ledger.now),
            notice=notice.number,
            by_data=view.on_todays_data(notice),
            reason=reason.strip(),
        )
        kept = tr("It is kept: {reason}", reason=made.reason)
        ledger.record("decline", f"{made.number}. {view.outdated_sentence(month)} {kept}")
        ledger.add_act(made)
    return made
