"""Commands for the ministry's acts other than printing a notice, and for cases."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from hcr_desk.cli.arguments import (
    AsJson,
    Fishery,
    InLanguage,
    MonthOption,
    Reason,
    day_value,
    month_value,
    print_json,
    print_table,
)
from hcr_desk.desk.notices import other_notices, transfers
from hcr_desk.desk.notices.cases import Decision, case_doubts, case_numbered, work_on
from hcr_desk.desk.outputs import rehearse_saving, save_all, save_named
from hcr_desk.desk.overview import books_of, overview_of
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import KIND_NAMES, Remedy
from hcr_desk.fishery.cases import Case
from hcr_desk.fishery.limits import allowance_words
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted
from hcr_desk.ledger.store import Store
from hcr_desk.reports.act_words import act_sentence, breach_words, holder_words, state_words
from hcr_desk.reports.findings import finding
from hcr_desk.reports.wording import Wording

AnyMonth = Annotated[Month | None, typer.Option("--month", parser=month_value, metavar="YYYY-MM")]


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}")


def transfer(
    fishery: Fishery,
    giver: Annotated[str, typer.Option("--from", metavar="HOLDER")],
    receiver: Annotated[str, typer.Option("--to", metavar="HOLDER")],
    days: Annotated[int, typer.Option(metavar="N")],
    month: MonthOption,
    reason: Reason,
) -> None:
    """Record a transfer of days from one holder to another. `letters` saves its letters."""
    store = Store(fishery)
    made = transfers.transfer(store, month, giver, receiver, days, reason)
    view = overview_of(store)
    books = books_of(store, view, [month])
    judged, now = account_of(books, month), account_of(books, month, late_too=True)
    sides = f"from {made.giver.name} to {made.receiver.name}"
    print(f"Recorded {made.number}: {counted(days, 'day')} of {month.name} {sides}.")
    for holder in (made.giver, made.receiver):
        if month.last_day >= made.day:
            print(f"{holder.name} has {counted(now.holders[holder].left_days or 0, 'day')} left.")
        elif holder in judged.holders:
            print(f"{holder.name}: {finding(judged.holders[holder], Wording())}.")
    _warn(transfers.transfer_doubts(now, view))


def record_notice(
    fishery: Fishery,
    month: MonthOption,
    issued: Annotated[date, typer.Option(parser=day_value, metavar="YYYY-MM-DD", help="The date on the paper.")],
    number: Annotated[str, typer.Option(metavar="TEXT", help="The number on the paper.")],
    days: Annotated[int | None, typer.Option(metavar="N", help="The month's own limit, if it had one.")] = None,
    scan: Annotated[Path | None, typer.Option(metavar="FILE", help="A PDF or a picture of it.")] = None,
) -> None:
    """Record a notice that the ministry issued on paper."""
    paper = other_notices.OnPaper(month=month, issued_on=issued, number=number, days=days, scan=scan)
    act, remarks = other_notices.record_paper(Store(fishery), paper)
    limit = allowance_words(act.figures.allowance(month))
    print(f"Recorded {act.number}: {limit} for {month.name}. It binds trips that sail from {act.binds_from}.")
    _warn(remarks)


def decline(fishery: Fishery, month: MonthOption, reason: Reason) -> None:
    """Keep a notice that the data no longer match."""
    made = other_notices.decline(Store(fishery), month, reason)
    print(f"Recorded {made.number}: notice {made.notice} is kept as it is.")


def acts(
    fishery: Fishery,
    month: AnyMonth = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Save their papers and scans there.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the ministry's acts, or one month's."""
    store, say = Store(fishery), Wording()
    found = [act for act in overview_of(store).acts.acts if month in (None, act.month)]
    if out:
        from hcr_desk.desk.notices.letters import papers_of

        save_all(out, {title: paper for act in found for title, paper in papers_of(store, act).items()})
    rows = [
        {"number": act.number, "kind": KIND_NAMES[type(act)], "month": str(act.month), "day": str(act.day)}
        | {"message": act_sentence(act, say)}
        for act in found
    ]
    if as_json:
        print_json({"acts": rows})
    else:
        print_table([["Number", "Made", "What"], *([row["number"], row["day"], row["message"]] for row in rows)])


def _case_json(case: Case) -> dict[str, object]:
    breach, outcome = case.breach, case.outcome
    owed = outcome.pay_back if outcome else None
    return {
        "id": case.number,
        "kind": str(breach.kind),
        "month": str(case.month),
        "holder": case.holder and case.holder.name,
        "company": case.holder and case.holder.company,
        **{name: getattr(breach, name) for name in ("days", "over_days", "closure_days", "settled_days")},
        "state": str(case.state),
        "outcome": outcome and str(outcome.remedy),
        "reason": outcome and outcome.reason,
        "pay_back": owed and {"days": owed.days, "month": str(owed.month)},
    }


def cases(fishery: Fishery, as_json: AsJson = False) -> None:
    """List every case, with its outcome."""
    found, say = overview_of(Store(fishery)).cases, Wording()
    warnings = [doubt for one in found for doubt in case_doubts(one)]
    if as_json:
        print_json({"cases": [_case_json(one) for one in found], "warnings": warnings})
    elif not found:
        print("There are no cases.")
    else:
        rows = (
            [one.number, holder_words(one.holder, say), breach_words(one.breach, say), state_words(one, say)]
            for one in found
        )
        print_table([["Case", "Holder", "Breach", "State"], *rows])
        _warn(warnings)


def case(
    fishery: Fishery,
    number: Annotated[str, typer.Argument(metavar="CASE", help="As `cases` lists it.")],
    letter: Annotated[Path | None, typer.Option(metavar="FILE.pdf", help="Issue its letter, or reprint it.")] = None,
    note: Annotated[str | None, typer.Option(metavar="TEXT")] = None,
    outcome: Annotated[Remedy | None, typer.Option(help="It replaces any earlier one.")] = None,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="For the outcome.")] = "",
    days: Annotated[int | None, typer.Option(metavar="N", help="To pay back, in --month.")] = None,
    month: AnyMonth = None,
    language: InLanguage = None,
) -> None:
    """Show a case, add a note, record its outcome, or write its letter."""
    if outcome is None and (reason or days is not None or month):
        raise typer.BadParameter("--reason, --days and --month go with --outcome.")
    store, say, warnings = Store(fishery), Wording(), []
    if letter or outcome or note is not None:
        pdf = work_on(
            store,
            number,
            note=note,
            decision=Decision(outcome, reason, days, month) if outcome else None,
            letter_in=(language or overview_of(store).settings.letterhead.language) if letter else None,
            prepare=lambda size: rehearse_saving(letter or Path(), size, store),
        )
        warnings = save_named(letter, pdf, store) if letter else []
    found = case_numbered(overview_of(store).acts, number)
    print(f"Case {found.number}, {holder_words(found.holder, say)}, {found.month.name}. {state_words(found, say)}.")
    print_table([[str(entry.day), act_sentence(entry, say)] for entry in found.entries])
    if letter:
        print(f"Saved {letter}")
    _warn([*warnings, *case_doubts(found)])
