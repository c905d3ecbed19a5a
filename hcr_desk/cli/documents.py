"""Commands that write a PDF or a workbook. The slow libraries load only when one runs."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from hcr_desk.cli.arguments import Fishery, InLanguage, MonthOption, Out, ProcessorName, month_value
from hcr_desk.desk.outputs import rehearse_saving, save_all, save_named
from hcr_desk.desk.settings.setup import settings_of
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


def _limit_value(text: str) -> int | None:
    if text.strip().lower() == "none":
        return None
    try:
        return int(text)
    except ValueError:
        raise typer.BadParameter(f"'{text}' is not a whole number of days, or 'none'.", param_hint="--days") from None


def notice(
    fishery: Fishery,
    month: MonthOption,
    out: Out,
    issue: Annotated[bool, typer.Option("--issue", help="Issue it, or reprint it if it is issued.")] = False,
    reason: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Why it is amended, or departs from the rule.")
    ] = None,
    language: Annotated[
        NoticeLanguage | None, typer.Option(help="The amended notice's, or else the fishery's own, unless given.")
    ] = None,
    approver: Annotated[str, typer.Option(metavar="NAME", help="Who approved it.")] = "",
    days: Annotated[
        str | None, typer.Option(metavar="N|none", help="The month's limit, in place of the rule's.")
    ] = None,
    authority: Annotated[str, typer.Option(metavar="TEXT", help="With --days: who decided that.")] = "",
    new_shares: Annotated[
        bool, typer.Option("--new-shares", help="Amend the shares too, by today's register.")
    ] = False,
) -> None:
    """Write the control notice for the month that the limit applies to."""
    from hcr_desk.desk.notices import issuing

    store = Store(fishery)
    languages: tuple[Language, ...] = ()
    if language is NoticeLanguage.BOTH:
        languages = both_languages(settings_of(store).letterhead.language)
    elif language:
        languages = (Language(language),)
    if authority and days is None:
        raise typer.BadParameter("--authority goes with --days.")
    own = None if days is None else issuing.OwnFigure(_limit_value(days), authority, reason or "")
    choices = issuing.Choices(
        languages=languages, reason=reason, approver=approver, own_figure=own, new_shares=new_shares
    )
    if issue:
        printed = issuing.issue(store, month, choices, lambda size: rehearse_saving(out, size, store))
    else:
        printed = issuing.draft(store, month, choices)
    try:
        remarks = (*printed.remarks, *save_named(out, printed.pdf, store))
    except Refusal as refusal:
        if printed.kind != "issued":
            raise
        raise Refusal(f"Notice {printed.number} is issued, but {refusal} Reprint it with --issue alone.") from refusal
    print(f"Notice {printed.number} ({printed.kind}): {out}", *(f"Warning: {text}" for text in remarks), sep="\n")


def letters(fishery: Fishery, month: MonthOption, out: Annotated[Path, typer.Option(metavar="DIR")]) -> None:
    """Save the companies' letters, as they were issued with a month's notice and its transfers."""
    from hcr_desk.desk.notices.letters import letters

    print("Saved:", *save_all(out, letters(Store(fishery), month), ".pdf"), sep="\n  ")


def template(
    fishery: Fishery, processor: ProcessorName, month: MonthOption, out: Out, language: InLanguage = None
) -> None:
    """Write a blank return form for a processor."""
    from hcr_desk.desk.papers import documents

    _write(fishery, out, documents.form(Store(fishery), processor, month, language))


def statement(
    fishery: Fishery,
    month: MonthOption,
    out: Out,
    processor: Annotated[str | None, typer.Option(metavar="NAME")] = None,
    company: Annotated[str | None, typer.Option(metavar="NAME", help="An owner, in place of a processor.")] = None,
    language: InLanguage = None,
) -> None:
    """Write a processor's or an owner's statement, as a workbook."""
    from hcr_desk.desk.papers import documents

    if processor is not None and company is None:
        _write(fishery, out, documents.statement(Store(fishery), processor, month, language))
    elif company is not None and processor is None:
        _write(fishery, out, documents.owner_statement(Store(fishery), company, month, language))
    else:
        raise typer.BadParameter("Give either --processor or --company.")


def export(fishery: Fishery, out: Out) -> None:
    """Write the tracking workbook, in live formulas."""
    from hcr_desk.desk.papers import documents

    _write(fishery, out, documents.tracking(Store(fishery)))


def report(
    fishery: Fishery,
    out: Out,
    month: Annotated[Month | None, typer.Option(parser=month_value, metavar="YYYY-MM")] = None,
    year: Annotated[int | None, typer.Option(metavar="YYYY")] = None,
    language: InLanguage = None,
) -> None:
    """Write a month's effort report or a year's review."""
    from hcr_desk.desk.papers import documents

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
    from hcr_desk.desk.papers.audit_pack import audit_pack

    pack = audit_pack(Store(fishery), year, language, with_returns=with_returns)
    _write(fishery, out, pack.content)
    for fault in pack.faults:
        print(f"Warning: {fault}")


def trail(fishery: Fishery, out: Out) -> None:
    """Write the audit trail as a workbook, with was and becomes for each change of settings."""
    from hcr_desk.desk.papers import documents

    _write(fishery, out, documents.audit_trail(Store(fishery)))


def fao(fishery: Fishery, year: Year, out: Out) -> None:
    """Write a year's live-weight catch and effort by month, as a workbook for FAO and WECAFC."""
    from hcr_desk.desk.papers import documents

    _write(fishery, out, documents.fao_sheet(Store(fishery), year))
