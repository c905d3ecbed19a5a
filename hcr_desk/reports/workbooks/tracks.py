"""The month's check of declared days against positions, as a workbook."""

from assessment_core.language import Later, tr
from hcr_desk.fishery.settings import Language
from hcr_desk.reports import track_words as words
from hcr_desk.reports.palette import LIGHT
from hcr_desk.reports.wording import Wording
from hcr_desk.reports.workbooks.cells import BOLD, CENTRED, DECIMAL, MUTED, TITLE, WHOLE, WRAPPED, Book, fill
from hcr_desk.translation import spoken_in
from hcr_desk.vms.check import Check, Seen
from hcr_desk.vms.fleet import days_of
from hcr_desk.vms.what_if import limits_on_seen_days

_MARKS = {Seen.AT_SEA: Later("mark::S"), Seen.IN_PORT: Later("mark::P"), Seen.NO_SIGNAL: "?", Seen.UNKNOWN: ""}
_TINTS = {Seen.AT_SEA: LIGHT.accent_tint, Seen.NO_SIGNAL: LIGHT.caution_tint}


def tracks_workbook(check: Check, language: Language) -> bytes:
    with spoken_in(language):
        book = Book()
        _add_summary(book, check, language)
        _add_findings(book, check)
        _add_vessels(book, check)
        return book.to_bytes()


def _add_summary(book: Book, check: Check, language: Language) -> None:
    head = check.fleet.books.standing.settings.letterhead
    tab = book.sheet(tr("Summary"), [80, 16, 16])
    tab.add(tr("Vessel tracks, {month}", month=check.month.name), **TITLE)
    tab.add(f"{head.fishery}. {Wording(language)('simulated') if head.simulated else ''}".strip(), **MUTED)
    tab.add(words.verdict(check)[0], **BOLD)
    for sentence in (words.totals_sentence(check), *words.cautions(check), str(words.ONLY_EVIDENCE)):
        tab.add(sentence, **WRAPPED)
    if limits := limits_on_seen_days(check):
        tab.add()
        tab.header(tr("The index and the limit on seen days"), tr("As declared"), tr("On seen days"))
        for title, *values in zip(words.what_if_titles(check), *map(words.limit_values, limits), strict=True):
            tab.add(title, *values, formats=["", *(DECIMAL if isinstance(one, float) else WHOLE for one in values)])
        tab.add(words.what_if_method(check), **WRAPPED)


def _add_findings(book: Book, check: Check) -> None:
    tab = book.sheet(tr("Findings"), [24, 22, 13, 13, 60, 26, 40, 18], "A2")
    tab.header(
        tr("Vessel"), tr("Finding"), tr("First day"), tr("Last day"), tr("What the positions show"), tr("Declared by"),
        tr("Explanation"), tr("Code"),
    )  # fmt: skip
    for one in check.findings:
        about = (one.vessel, str(words.KIND_WORDS[one.kind]), one.first_day, one.last_day, words.finding_sentence(one))
        tab.add(*about, words.processor_of(check, one), check.explained.get(one, ""), str(one.kind), **WRAPPED)


def _add_vessels(book: Book, check: Check) -> None:
    days = days_of(check.month)
    tab = book.sheet(tr("Vessels"), [24, 12, 9, 10, *[4] * len(days)], "B3")
    tab.add(tr("D is declared, S seen at sea, P in port, and ? no signal."), **MUTED)
    tab.header(tr("Vessel"), tr("strip::Declared"), tr("Seen"), tr("No signal"), *map(str, range(1, len(days) + 1)))
    for own in check.vessels:
        cells = []
        for day in days:
            seen, declared = own.seen_on(day), tr("mark::D") if day in own.comparison.declared_days else ""
            tint = {"fill": fill(_TINTS[seen])} if seen in _TINTS else {}
            cells.append(tab.cell(f"{declared}{_MARKS[seen]}", **CENTRED, **tint))
        tab.add(own.vessel, own.declared_days, own.seen_days, own.no_signal_days, *cells)
