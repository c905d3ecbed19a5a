"""Commands that bring returns in, or take them out."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hcr_desk.cli.arguments import (
    AsJson,
    DryRun,
    Fishery,
    MonthArgument,
    ProcessorName,
    Reason,
    month_value,
    print_json,
)
from hcr_desk.desk import intake
from hcr_desk.desk.effects import brief
from hcr_desk.desk.outputs import save
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.review import review_return
from hcr_desk.desk.submission import Mode, Request, Review, load
from hcr_desk.fishery.months import Month, month_list
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.ledger.store import Store
from hcr_desk.returns.options import Options, Role
from hcr_desk.sheets.grid import column_letter
from hcr_desk.sheets.notation import DecimalMark, Order
from hcr_desk.sheets.problems import Code, Severity

_FLAGS = {
    Code.MISSING_COLUMN: "--map FIELD=HEADER",
    Code.AMBIGUOUS_COLUMN: "--map FIELD=HEADER",
    Code.UNKNOWN_GRADE: "--map grade-weight=HEADER or --map ignore=HEADER",
    Code.UNIT_NEEDED: "--unit kg|lb|t",
    Code.FORM_NEEDED: "--weight processed|unpeeled|live",
    Code.ORDER_NEEDED: "--dates dmy|mdy",
    Code.DECIMAL_NEEDED: "--decimal point|comma",
    Code.WRONG_MONTH: "--month YYYY-MM",
    Code.ALREADY_REPORTED: "--replace or --add",
}


def _columns(pairs: list[str]) -> dict[str, Role]:
    columns: dict[str, Role] = {}
    for pair in pairs:
        field, _, header = pair.partition("=")
        if field.strip().lower() not in list(Role) or not header.strip():
            raise typer.BadParameter(
                f"'{pair}' is not FIELD=HEADER. The fields are {listed(Role, 20)}.", param_hint="--map"
            )
        if header.strip() in columns:
            raise typer.BadParameter(f"'{header}' is given twice.", param_hint="--map")
        columns[header.strip()] = Role(field.strip().lower())
    return columns


def import_(
    fishery: Fishery,
    file: Annotated[Path, typer.Argument(metavar="FILE", readable=False)],
    processor: Annotated[str | None, typer.Option(metavar="NAME")] = None,
    whole_fleet: Annotated[bool, typer.Option("--whole-fleet", help="The file covers every processor.")] = False,
    unit: Annotated[Unit | None, typer.Option(case_sensitive=False, help="Where the file states none.")] = None,
    weight: Annotated[Form | None, typer.Option(help="Processed, unless the file says otherwise.")] = None,
    dates: Annotated[Order | None, typer.Option(help="Where the file does not settle it.")] = None,
    decimal: Annotated[DecimalMark | None, typer.Option(help="Where the file does not settle it.")] = None,
    map_: Annotated[list[str] | None, typer.Option("--map", metavar="FIELD=HEADER", help="Repeats.")] = None,
    month: Annotated[
        list[Month] | None, typer.Option(parser=month_value, metavar="YYYY-MM", help="A month it reports. Repeats.")
    ] = None,
    add_trip_day: Annotated[bool, typer.Option("--add-trip-day", help="Monthly days lack the +1 a trip.")] = False,
    skip_invalid: Annotated[bool, typer.Option("--skip-invalid", help="Take the valid rows alone.")] = False,
    replace: Annotated[bool, typer.Option("--replace", help="It corrects an earlier return.")] = False,
    add: Annotated[bool, typer.Option("--add", help="It is a further instalment.")] = False,
    query: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save a query workbook if it has problems.")
    ] = None,
    dry_run: DryRun = False,
    as_json: AsJson = False,
) -> None:
    """Import a file of trips or monthly totals."""
    if replace and add:
        raise typer.BadParameter("Give --replace or --add, not both.")
    if (processor is None) != whole_fleet:
        raise typer.BadParameter("Give either --processor NAME or --whole-fleet.")
    options = Options(
        columns=_columns(map_ or []),
        unit=unit,
        form=weight,
        order=dates,
        decimal=decimal,
        add_day_per_trip=add_trip_day,
    )
    mode = Mode.REPLACE if replace else Mode.ADD if add else None
    request = Request(
        processor=processor, options=options, months=tuple(month or ()), mode=mode, skip_invalid=skip_invalid
    )
    store = Store(fishery)
    review = review_return(store, load(file), request)
    if query and review.problems and review.upload.sheets:
        from hcr_desk.desk import documents

        if query.exists() and query.samefile(file):
            raise Refusal("The query workbook would overwrite the return itself. Choose another name.")
        save(query, documents.query(review))
        print(f"Query workbook: {query}", file=sys.stderr)
    number = None if review.blocking or dry_run else intake.accept(store, review)
    if as_json:
        print_json(_as_json(review, number))
    if review.blocking:
        raise Refusal(_refusal(review))
    if not as_json:
        _print_review(review, number)
    if number:
        _print_outdated(store, to_error=as_json)


def _refusal(review: Review) -> str:
    lines = [
        problem.sentence(review.upload.name) + (f" Use {_FLAGS[problem.code]}." if problem.code in _FLAGS else "")
        for problem in review.blocking
    ]
    skippable = all(problem.code.severity is Severity.INVALID for problem in review.blocking)
    advice = " Have the rows corrected, or use --skip-invalid to take the rest." if skippable else ""
    return "\n".join([*lines, f"Nothing was stored.{advice}"])


def _print_review(review: Review, number: int | None) -> None:
    name = review.upload.name
    if review.same_as:
        print(f"{name} is already on file as import {review.same_as}. Nothing was changed.")
        return
    for problem in review.problems:
        print(f"{'Left out' if problem.blocks else 'Warning'}: {problem.sentence(name)}")
    done = f"Stored as import {number}" if number else "Dry run, nothing stored"
    print(f"{done}: {name} from {review.processor_name} reports {month_list(review.months)}.")
    print(review.summary, *review.reading.notes, sep="\n")
    if review.replaces:
        print(
            f"It replaces an earlier return, with {counted(len(review.changes), 'change')}.",
            *review.changes,
            sep="\n  ",
        )
    if effects := review.effects:
        print(brief(effects, most=12))
    if review.after.awaited.month in review.after.tallies:
        print(review.after.stop_sentence())


def _as_json(review: Review, number: int | None) -> dict[str, object]:
    return {
        "stored": number is not None and not review.same_as,
        "import": number,
        "months": [str(month) for month in review.months],
        "trips": int(review.total("trips")),
        "effort_days": review.total("effort_days"),
        "catch_kg": review.total("catch_kg"),
        "problems": [
            {
                "code": str(problem.code),
                "severity": "error" if problem.blocks else "warning",
                "sheet": problem.sheet or None,
                "row": problem.row,
                "column": None if problem.column is None else column_letter(problem.column),
                "message": problem.message,
            }
            for problem in review.problems
        ],
        "changes": [str(change) for change in review.changes],
        "effects": [str(effect) for effect in review.effects],
    }


def _print_outdated(store: Store, *, to_error: bool = False) -> None:
    view = overview_of(store)
    for month in view.outdated:
        print(view.outdated_sentence(month), file=sys.stderr if to_error else sys.stdout)


def nil(fishery: Fishery, month: MonthArgument, processor: ProcessorName) -> None:
    """Record that a processor had no landings in a month."""
    is_new = intake.declare_nil(Store(fishery), month, processor)
    print(f"Nil return for {month} from {processor}: {'recorded' if is_new else 'already on file'}.")
    if caution := intake.nil_caution(Store(fishery), month):
        print(f"Warning: {caution}")
    _print_outdated(Store(fishery))


def waive(fishery: Fishery, month: MonthArgument, processor: ProcessorName, reason: Reason) -> None:
    """Go on without a missing return."""
    intake.waive(Store(fishery), month, processor, reason)
    print(f"Going on without {processor} for {month}. What follows is provisional until the return comes.")


def withdraw(
    fishery: Fishery,
    number: Annotated[int, typer.Argument(metavar="IMPORT", help="Its number, as `imports` lists it.")],
    reason: Reason,
    dry_run: DryRun = False,
) -> None:
    """Stop counting an import or a nil return."""
    effects = intake.withdraw(Store(fishery), number, reason, dry_run=dry_run)
    print(f"Import {number} {'would be' if dry_run else 'is'} withdrawn.", *effects, sep="\n  ")
    _print_outdated(Store(fishery))
