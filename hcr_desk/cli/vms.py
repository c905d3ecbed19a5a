"""Commands that check declared days at sea against vessel positions."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hcr_desk.cli.arguments import (
    AsJson,
    DryRun,
    Fishery,
    InLanguage,
    MonthOption,
    Reason,
    day_value,
    print_json,
    print_table,
)
from hcr_desk.cli.review_output import problem_json
from hcr_desk.cli.settings import change
from hcr_desk.desk.outputs import save
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.settings import setup
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.store import Store
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code
from hcr_desk.vms.columns import Field, field_called
from hcr_desk.vms.options import Answers, Coordinates, Times

if TYPE_CHECKING:
    from hcr_desk.desk.tracks.position_intake import PositionReview
    from hcr_desk.vms.check import Check

File = Annotated[Path, typer.Argument(metavar="FILE")]
_MOST_PRINTED = 30
_MAP = f"--map FIELD=HEADER, where FIELD is one of {', '.join(Field)}"
_FLAGS = {
    Code.ZONE_NEEDED: "--times utc or --times local",
    Code.OFFSET_NEEDED: "--utc-offset HOURS",
    Code.VESSEL_NEEDED: "--vessel NAME, or --map vessel=HEADER",
    Code.ORDER_NEEDED: "--dates dmy or --dates mdy",
    Code.PLACE_IN_DOUBT: "--coordinates mend or --coordinates as-written",
    Code.MISSING_COLUMN: _MAP,
    Code.AMBIGUOUS_COLUMN: _MAP,
}


def ports(
    fishery: Fishery,
    file: File,
    replace: Annotated[bool, typer.Option("--replace", help="Drop the ports that the file lacks.")] = False,
) -> None:
    """Add or change ports, from a sheet (port, lat, lon, radius_km) or GeoJSON."""
    from hcr_desk.desk.tracks.ports import merge_ports

    merged = merge_ports(setup.settings_of(Store(fishery)), file, alone=replace)
    change(fishery, ports=merged.settings.ports)
    print(*merged.sentences, sep="\n")


def _columns(pairs: list[str]) -> dict[Field, str]:
    columns = {}
    for name, sign, header in (pair.partition("=") for pair in pairs):
        if not sign or not (field := field_called(name)):
            raise typer.BadParameter(f"Write it as {_MAP}.", param_hint="--map")
        columns[field] = header.strip()
    return columns


def import_(
    fishery: Fishery,
    file: File,
    times: Annotated[Times | None, typer.Option(help="For times that state no zone.")] = None,
    vessel: Annotated[str, typer.Option(metavar="NAME", help="For a file of one vessel.")] = "",
    pairs: Annotated[list[str] | None, typer.Option("--map", metavar="FIELD=HEADER", help="Repeats.")] = None,
    dates: Annotated[Order | None, typer.Option(help="Where the file does not settle it.")] = None,
    coordinates: Annotated[Coordinates | None, typer.Option(help="Where they look swapped or unsigned.")] = None,
    utc_offset: Annotated[float | None, typer.Option(metavar="HOURS", help="Sets the fishery's local time.")] = None,
    dry_run: DryRun = False,
    as_json: AsJson = False,
) -> None:
    """Import vessel positions, from a spreadsheet or NAF messages."""
    from hcr_desk.desk.tracks.position_intake import accept_positions, review_positions

    answers = Answers(
        times=times,
        hours_from_utc=utc_offset,
        vessel=vessel.strip(),
        columns=_columns(pairs or []),
        dates=dates,
        coordinates=coordinates,
    )
    review = review_positions(store := Store(fishery), file, answers)
    number = accept_positions(store, review) if review.file and not dry_run else None
    if as_json:
        print_json(_import_json(review, number))
    sentences = review.sentences[:_MOST_PRINTED]
    sentences += ["There are more. --json lists them."] if len(review.sentences) > _MOST_PRINTED else []
    if review.file is None:
        hints = dict.fromkeys(f"Give {_FLAGS[one.code]}." for one in review.reading.stops if one.code in _FLAGS)
        raise Refusal("\n".join([*sentences, *hints, "Nothing was changed."]))
    if not as_json:
        print(review.summary, *(f"Warning: {sentence}" for sentence in sentences), sep="\n")
        print(f"Stored as position import {number}." if number else "Nothing was stored.")


def _import_json(review: "PositionReview", number: int | None) -> dict[str, object]:
    return {
        "stored": number is not None,
        "import": number,
        "positions": review.file.positions if review.file else 0,
        "new_positions": review.new,
        "left_out": review.reading.left_out,
        "problems": [problem_json(problem) for problem in review.reading.problems],
    }


def imports(fishery: Fishery) -> None:
    """List the position imports."""
    from hcr_desk.desk.tracks.checking import position_imports

    rows = [["Import", "Taken", "Positions", "Left out", "State", "File"]]
    for one in position_imports(Store(fishery)):
        counts, state = (
            (f"{one.file.positions:,}", f"{one.file.left_out:,}"),
            "withdrawn" if one.withdrawn_for else "counted",
        )
        rows.append([str(one.id), f"{one.at:%Y-%m-%d}", *counts, state, one.file.name])
    print_table(rows, right=range(2, 4))


def withdraw(fishery: Fishery, number: Annotated[int, typer.Argument(metavar="IMPORT")], reason: Reason) -> None:
    """Withdraw a position import."""
    from hcr_desk.desk.tracks.checking import withdraw_positions

    withdraw_positions(Store(fishery), number, reason)
    print(f"Position import {number} is withdrawn.")


def check(
    fishery: Fishery,
    month: MonthOption,
    out: Annotated[Path | None, typer.Option(metavar="FILE.pdf|xlsx", help="Save it too.")] = None,
    language: InLanguage = None,
    as_json: AsJson = False,
) -> None:
    """Set a month's declared days beside the days seen at sea."""
    from hcr_desk.desk.tracks.checking import check_month

    if out and out.suffix.lower() not in (".pdf", ".xlsx"):
        raise typer.BadParameter("The name must end in .pdf or .xlsx.", param_hint="--out")
    view = overview_of(store := Store(fishery))
    found = check_month(store, view, month)
    if out:
        from hcr_desk.reports.track_report import track_report_pdf
        from hcr_desk.reports.workbooks.tracks import tracks_workbook

        make = track_report_pdf if out.suffix.lower() == ".pdf" else tracks_workbook
        save(out, make(found, language or view.settings.letterhead.language), store)
    if as_json:
        print_json(_check_json(found))
    else:
        _print(found)


def _check_json(found: "Check") -> dict[str, object]:
    from hcr_desk.reports import track_words as words
    from hcr_desk.vms.what_if import limits_on_seen_days

    limits = [
        {
            "effort_days": limit.step.tally.effort_days,
            "index": limit.step.index,
            "status": str(limit.status),
            "monthly_limit_days": limit.monthly_limit_days,
            "quarter_limit_days": limit.quarter_limit_days,
        }
        for limit in limits_on_seen_days(found) or ()
    ]
    return {
        "month": str(found.month),
        "vessels": [
            {
                "vessel": one.vessel,
                "declared_days": one.declared_days,
                "seen_days": one.seen_days,
                "no_signal_days": one.no_signal_days,
                "seen_dates": [day.isoformat() for day in one.seen_dates],
                "known": one.is_known,
            }
            for one in found.vessels
        ],
        "findings": [
            {
                "code": str(one.kind),
                "vessel": one.vessel,
                "first_day": one.first_day.isoformat(),
                "last_day": one.last_day.isoformat(),
                "message": words.finding_sentence(one),
                "explanation": found.explained.get(one),
            }
            for one in found.findings
        ],
        "as_declared": limits[0] if limits else None,
        "on_seen_days": limits[1] if limits else None,
        "warnings": list(words.cautions(found)),
    }


def _print(found: "Check") -> None:
    from hcr_desk.reports import track_words as words

    print(words.verdict(found)[0], words.totals_sentence(found), sep="\n")
    for one in found.findings:
        explained = f" Explained: {found.explained[one]}" if one in found.explained else ""
        print(
            f"  {one.vessel}, {one.first_day} to {one.last_day}: {words.finding_sentence(one)}{explained} [{one.kind}]"
        )
    if rows := words.what_if_rows(found):
        print_table([["", "As declared", "On seen days"], *rows], right=range(1, 3))
    for caution in words.cautions(found):
        print(f"Warning: {caution}")


def explain(
    fishery: Fishery,
    vessel: Annotated[str, typer.Option(metavar="NAME")],
    day: Annotated[date, typer.Option(parser=day_value, metavar="YYYY-MM-DD", help="Any of the finding's dates.")],
    reason: Reason,
    code: Annotated[str, typer.Option(metavar="CODE", help="Where the day has several findings.")] = "",
) -> None:
    """Mark a finding as explained."""
    from hcr_desk.desk.tracks import checking

    month = checking.check_month(store := Store(fishery), overview_of(store), Month.of(day))
    own = [one for one in month.findings if name_key(one.vessel) == name_key(vessel) and day.toordinal() in one.days]
    if not (meant := [one for one in own if code in ("", one.kind)]):
        raise Refusal(f"There is no such finding for {vessel} on {day}.")
    if len({one.kind for one in meant}) > 1:
        raise Refusal(f"Say which with --code: {' or '.join(one.kind for one in meant)}.")
    for finding in meant:
        checking.explain(store, finding, reason)
        print(f"Explained: {finding.vessel}, {finding.first_day} to {finding.last_day} [{finding.kind}]")


COMMANDS: dict[str, Callable[..., None]] = {
    "ports": ports,
    "import": import_,
    "imports": imports,
    "withdraw": withdraw,
    "check": check,
    "explain": explain,
}
