"""Commands that write a PDF or a workbook. The slow libraries load only when one runs."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from hcr_desk.cli.arguments import Fishery, InLanguage, MonthOption, Out, ProcessorName, month_value
from hcr_desk.desk.outputs import rehearse_saving, save_all, save_named
from hcr_desk.desk.setup import settings_of
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language, both_languages
from hcr_desk.ledger.store import Store

Year = Annotated[int, typer.Option(metavar="YYYY")]


class NoticeLanguage(StrEnum):
    ENGLISH = "en"
    DUTCH = "nl"
    BOTH = "both"


def _write(fishery: Path, out: Path, content: bytes) -> None:
    warnings = save_named(out, content, Store(fishery))
    print(f"Saved {out}", *(f"Warning: {text}" for text in warnings), sep="\n")


def notice(
    fishery: Fishery,
    month: MonthOption,
    out: Out,
    issue: Annotated[bool, typer.Option("--issue", help="Issue it, or reprint it if it is issued.")] = False,
    reason: Annotated[str | None, typer.Option(metavar="TEXT", help="With --issue: amend it.")] = None,
    language: Annotated[
        NoticeLanguage | None, typer.Option(help="The amended notice's, or else the fishery's own, unless given.")
    ] = None,
    approver: Annotated[str, typer.Option(metavar="NAME", help="Who approved it.")] = "",
) -> None:
    """Write the control notice for the month that the limit applies to."""
    from hcr_desk.desk import notices

    store = Store(fishery)
    languages: tuple[Language, ...] = ()
    if language is NoticeLanguage.BOTH:
        languages = both_languages(settings_of(store).letterhead.language)
    elif language:
        languages = (Language(language),)
    if issue:
        printed = notices.issue(
            store, month, languages, reason, lambda size: rehearse_saving(out, size, store), approver=approver
        )
    else:
        printed = notices.draft(store, month, languages, reason or "", approver)
    try:
        remarks = (*printed.remarks, *save_named(out, printed.pdf, store))
    except Refusal as refusal:
        if printed.kind != "issued":
            raise
        raise Refusal(f"Notice {printed.number} is issued, but {refusal} Reprint it with --issue alone.") from refusal
    print(f"Notice {printed.number} ({printed.kind}): {out}", *(f"Warning: {text}" for text in remarks), sep="\n")


def letters(fishery: Fishery, month: MonthOption, out: Annotated[Path, typer.Option(metavar="DIR")]) -> None:
    """Write each company's allocation letter for an issued notice."""
    from hcr_desk.desk import notices

    print("Saved:", *save_all(out, notices.letters(Store(fishery), month), ".pdf"), sep="\n  ")


def template(
    fishery: Fishery, processor: ProcessorName, month: MonthOption, out: Out, language: InLanguage = None
) -> None:
    """Write a blank return form for a processor."""
    from hcr_desk.desk import documents

    _write(fishery, out, documents.form(Store(fishery), processor, month, language))


def statement(
    fishery: Fishery, processor: ProcessorName, month: MonthOption, out: Out, language: InLanguage = None
) -> None:
    """Write a processor's statement, as a workbook."""
    from hcr_desk.desk import documents

    _write(fishery, out, documents.statement(Store(fishery), processor, month, language))


def export(fishery: Fishery, out: Out) -> None:
    """Write the tracking workbook, in live formulas."""
    from hcr_desk.desk import documents

    _write(fishery, out, documents.tracking(Store(fishery)))


def report(
    fishery: Fishery,
    out: Out,
    month: Annotated[Month | None, typer.Option(parser=month_value, metavar="YYYY-MM")] = None,
    year: Annotated[int | None, typer.Option(metavar="YYYY")] = None,
    language: InLanguage = None,
) -> None:
    """Write a month's effort report or a year's review."""
    from hcr_desk.desk import documents

    if month and year is None:
        _write(fishery, out, documents.effort_report(Store(fishery), month, language))
    elif year and month is None:
        _write(fishery, out, documents.annual_review(Store(fishery), year, language))
    else:
        raise typer.BadParameter("Give either --month or --year.")


def audit_pack(
    fishery: Fishery,
    year: Year,
    out: Out,
    with_returns: Annotated[bool, typer.Option("--with-returns", help="Add the processors' own files.")] = False,
    language: InLanguage = None,
) -> None:
    """Write a year's evidence for an auditor, as a zip file."""
    from hcr_desk.desk.audit_pack import audit_pack

    pack = audit_pack(Store(fishery), year, language, with_returns=with_returns)
    _write(fishery, out, pack.content)
    for fault in pack.faults:
        print(f"Warning: {fault}")


def trail(fishery: Fishery, out: Out) -> None:
    """Write the audit trail as a workbook, with was and becomes for each change of settings."""
    from hcr_desk.desk import documents

    _write(fishery, out, documents.audit_trail(Store(fishery)))


def fao(fishery: Fishery, year: Year, out: Out) -> None:
    """Write a year's live-weight catch and effort by month, as a workbook for FAO and WECAFC."""
    from hcr_desk.desk import documents

    _write(fishery, out, documents.fao_sheet(Store(fishery), year))
