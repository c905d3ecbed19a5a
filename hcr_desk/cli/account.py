"""Commands for the days account: who holds days, and how many are left."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from hcr_desk.cli.arguments import AsJson, Fishery, day_value, month_value, print_json, print_table
from hcr_desk.cli.settings import change
from hcr_desk.desk.notices import accounts
from hcr_desk.desk.notices.cautions import running_out, unassigned_sentence
from hcr_desk.desk.outputs import save_named
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.settings import setup
from hcr_desk.desk.tracks.checking import estimate_for
from hcr_desk.fishery.account import Account, Balance
from hcr_desk.fishery.allocation import Allocation, Level, Method, Share, allocate
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import amount
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.ledger.store import Store
from hcr_desk.reports.track_words import estimate_sentence, estimate_warnings
from hcr_desk.vms.what_if import Estimate

_FIGURES = (
    "allowed_days", "used_days", "left_days", "over_days", "excused_days", "closure_days",
    "allocated_days", "transfer_days", "withheld_days", "settled_days", "pay_back_days",
)  # fmt: skip


def account(
    fishery: Fishery,
    month: Annotated[
        Month | None, typer.Option(parser=month_value, metavar="YYYY-MM", help="This month, unless given.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE.xlsx", help="Save it as a workbook too.")] = None,
    as_json: AsJson = False,
) -> None:
    """Show the days allowed, used and left, for the fleet and each holder."""
    store = Store(fishery)
    view = overview_of(store)
    found = accounts.account_for(store, view, month or Month.of(store.today))
    warnings = []
    if out:
        from hcr_desk.reports.workbooks.account import account_workbook

        warnings += save_named(out, account_workbook(found, view.standing), store)
    shared = found.allocated or view.settings.allocation.method is not Method.NONE
    warnings += [unassigned_sentence(found)] if shared and found.unassigned_days else []
    warnings += running_out(found)
    warnings += [view.outdated_sentence(found.month)] if found.month in view.outdated else []
    estimate = estimate_for(store, view, found.month)
    warnings += estimate_warnings(estimate) if estimate else ()
    if as_json:
        print_json(_as_json(found, shared) | {"estimate": estimate and _estimate_json(estimate), "warnings": warnings})
    else:
        _print(found, shared)
        if estimate:
            print(estimate_sentence(estimate))
        for warning in warnings:
            print(f"Warning: {warning}")


def _figures(balance: Balance) -> dict[str, object]:
    return {
        "verdict": str(balance.verdict),
        "reported": balance.is_reported,
        "settled_by": list(balance.settled_by),
    } | {name: getattr(balance, name) for name in _FIGURES}


def _estimate_json(estimate: Estimate) -> dict[str, object]:
    fleet = estimate.account.fleet
    days = {"used_days": fleet.used_days, "left_days": fleet.left_days, "no_signal_days": estimate.silent_days}
    return {"up_to": estimate.up_to.isoformat(), **days}


def _as_json(found: Account, shared: bool) -> dict[str, object]:
    holders = found.holders.items() if shared else ()
    return {
        "month": str(found.month),
        **_figures(found.fleet),
        "first_day": found.first_day.isoformat(),
        "last_day": found.last_day.isoformat(),
        "notices": [stage.notice.number for stage in found.stages],
        "provisional": found.provisional,
        "holders": [
            {"holder": holder.name, "holder_id": holder.id, "company": holder.company, **_figures(own)}
            for holder, own in holders
        ],
        "landed_later": [
            {"vessel": line.vessel, "departed": str(line.use.sailed), "returned": str(line.use.trip.returned)}
            for line in dict.fromkeys(line for one in found.overhangs for line in one.landed_later)
            if line.use.trip
        ],
        "unassigned_days": found.unassigned_days if shared else 0,
    }


def _print(found: Account, shared: bool) -> None:
    from hcr_desk.reports.findings import finding, finding_sentence, fleet_finding, versions
    from hcr_desk.reports.wording import Wording

    say = Wording()

    def cells(own: Balance) -> list[str]:
        figures = (own.allocated_days, own.transfer_days, own.allowed_days, own.used_days, own.left_days)
        texts = ["-" if days is None else amount(days) for days in figures]
        return texts if own.is_reported else [*texts[:3], say("account.not_reported"), texts[4]]

    rows = [
        ["Holder", "Allocation", "Transfers", "Allowed", "Used", "Left", "Finding"],
        ["Whole fleet", *cells(found.fleet), fleet_finding(found, say)],
    ]
    if shared:
        rows += [[holder.full_name, *cells(own), finding(own, say)] for holder, own in found.holders.items()]
        rows += [["No holder", "-", "-", "-", amount(found.unassigned_days), "-", ""]] if found.unassigned_days else []
    print(finding_sentence(found, say))
    print_table(rows, right=range(1, 6))
    if found.stages:
        print(f"Judged by {versions(found)}.")


def vessels(
    fishery: Fishery,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A sheet with the columns Vessel and Company.")],
    sold_on: Annotated[
        date | None,
        typer.Option(parser=day_value, metavar="YYYY-MM-DD", help="When a new company took over. Today, unless given."),
    ] = None,
    correct: Annotated[bool, typer.Option("--correct", help="A new company mends a mistake, and is no sale.")] = False,
) -> None:
    """Add vessels from a register, and record those that changed hands."""
    from hcr_desk.desk.settings.register import merge_register

    if sold_on and correct:
        raise typer.BadParameter("Give --sold-on or --correct, not both.")
    merged = merge_register(Store(fishery), file, sold_on=sold_on, correct=correct)
    change(fishery, vessels=merged.after.vessels)
    print(*(merged.changes or ["The register is as it was."]), *(f"Warning: {w}" for w in merged.warnings), sep="\n")


def _pair(text: str, flag: str) -> tuple[str, str]:
    name, sign, value = text.rpartition("=")
    if not sign or not name.strip():
        raise typer.BadParameter(f"'{text}' needs a name, an = and a value.", param_hint=flag)
    return name.strip(), value.strip()


def _share(text: str) -> Share:
    holder, weight = _pair(text, "--share")
    try:
        return Share(holder, float(weight))
    except ValueError:
        raise typer.BadParameter(f"'{weight}' is not a number.", param_hint="--share") from None


def allocation(
    fishery: Fishery,
    by: Annotated[Method, typer.Option(help="By number of active vessels, by set shares, or not at all.")],
    level: Annotated[Level | None, typer.Option(help="As before, unless given. At first, company.")] = None,
    share: Annotated[
        list[str] | None, typer.Option(metavar="HOLDER=WEIGHT", help="Repeat it for each holder. Replaces all shares.")
    ] = None,
    tie: Annotated[
        list[str] | None, typer.Option(metavar="PROCESSOR=COMPANY", help="Whose its totals and unlisted vessels are.")
    ] = None,
) -> None:
    """Say how notices share out their days."""
    if share and by is not Method.SHARES:
        raise typer.BadParameter("--share goes with --by shares.")
    store = Store(fishery)
    before = setup.settings_of(store)
    shares = tuple(map(_share, share)) if share else before.allocation.shares
    if by is Method.SHARES and not shares:
        raise Refusal("Give each holder's share, as --share HOLDER=WEIGHT.")
    after = replace(before, allocation=Allocation(by, level or before.allocation.level, shares))
    for processor, company in (_pair(text, "--tie") for text in tie or ()):
        after = setup.with_tie(after, processor, company)
    change(fishery, allocation=after.allocation, processors=after.processors)
    _print_shares(after, Month.of(store.today) + 1)


def _print_shares(settings: Settings, month: Month) -> None:
    try:
        portions = allocate(settings.allocation, settings.vessels, month, 0)
    except Refusal as refusal:
        print(f"Warning: no notice can be issued yet. {refusal}")
        return
    if portions:
        print_table([[p.company, p.licence, f"{p.share:.2%}"] for p in portions], right=range(2, 3))
