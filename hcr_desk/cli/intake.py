"""Commands that bring returns in, or take them out."""

import dataclasses
import re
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
from hcr_desk.desk.submission import Mode, Request, Review, Upload, load, reopened
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.ledger.store import Store
from hcr_desk.returns.layout_file import layout_text, read_layout
from hcr_desk.returns.mends import Mend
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
                f"'{pair}' is not FIELD=HEADER. The fields are {listed(Role, 30)}.", param_hint="--map"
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
    each_processor: Annotated[
        bool, typer.Option("--each-processor", help="Credit each processor that the file names.")
    ] = False,
    layout: Annotated[
        Path | None, typer.Option(metavar="FILE.toml", readable=False, help="How the file is laid out.")
    ] = None,
    answer: Annotated[
        list[str] | None, typer.Option(metavar="TOPIC=KEY", help="The answer to a question. Repeats.")
    ] = None,
    mend_: Annotated[
        list[str] | None, typer.Option("--mend", metavar="CELL=VALUE", help="Read a cell as this. Repeats.")
    ] = None,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why the cells are mended.")] = "",
) -> None:
    """Import a file of trips or monthly totals."""
    if replace and add:
        raise typer.BadParameter("Give --replace or --add, not both.")
    if (processor is None) != (whole_fleet or each_processor):
        raise typer.BadParameter("Give either --processor NAME, --whole-fleet or --each-processor.")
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
        processor=processor,
        options=read_layout(layout).amended(options) if layout else options,
        months=tuple(month or ()),
        mode=mode,
        skip_invalid=skip_invalid,
        each_processor=each_processor,
        mends=_mends(mend_ or [], reason),
    )
    store = Store(fishery)
    review = _answered(store, load(file), request, answer or [])
    if query and review.problems and review.upload.sheets:
        from hcr_desk.desk import documents

        if query.exists() and query.samefile(file):
            raise Refusal("The query workbook would overwrite the return itself. Choose another name.")
        save(query, documents.query(review))
        print(f"Query workbook: {query}", file=sys.stderr)
    _finish(store, review, dry_run=dry_run, as_json=as_json)


def _mends(pairs: list[str], reason: str) -> tuple[Mend, ...]:
    if pairs and not reason.strip():
        raise typer.BadParameter("A mend needs --reason.")
    mends = []
    for pair in pairs:
        found = re.fullmatch(r"(?:(.*)!)?([A-Za-z]{1,3}\d+)=(.*)", pair, re.DOTALL)
        if not found:
            raise typer.BadParameter(f"'{pair}' is not CELL=VALUE, such as D7=4200 or March!D7=4200.")
        mends.append(Mend(sheet=found[1] or "", cell=found[2].upper(), becomes=found[3], reason=reason.strip()))
    return tuple(mends)


def _answered(store: Store, upload: Upload, request: Request, answers: list[str]) -> Review:
    """One answer may bring the next question. An answer to a question that is not asked is passed over."""
    waiting = {answer.strip().casefold() for answer in answers}
    while True:
        review = review_return(store, upload, request)
        offered = {q.name_of(choice).casefold(): choice for q in review.questions for choice in q.choices}
        if not (given := sorted(waiting.intersection(offered))):
            for answer in sorted(waiting):
                print(f"No question is answered by '{answer}'.", file=sys.stderr)
            return review
        waiting.difference_update(given)
        for answer in given:
            request = dataclasses.replace(request, options=request.options.amended(offered[answer].says))


def mend(
    fishery: Fishery,
    number: Annotated[int, typer.Argument(metavar="IMPORT", help="Its number, as `imports` lists it.")],
    cell: Annotated[list[str] | None, typer.Option(metavar="CELL=VALUE", help="Read a cell as this. Repeats.")] = None,
    withdraw_: Annotated[
        list[str] | None, typer.Option("--withdraw", metavar="CELL", help="Read it as the file has it. Repeats.")
    ] = None,
    reason: Annotated[str, typer.Option(metavar="TEXT")] = "",
    answer: Annotated[list[str] | None, typer.Option(metavar="TOPIC=KEY", help="As for import.")] = None,
    dry_run: DryRun = False,
    as_json: AsJson = False,
) -> None:
    """Mend a cell of a stored import, or withdraw a mend."""
    if not (cell or withdraw_):
        raise typer.BadParameter("Give --cell or --withdraw.")
    store, new = Store(fishery), _mends(cell or [], reason)
    upload, request = reopened(store, number)
    kept = list(request.mends)
    for place in withdraw_ or ():
        names = {place.strip().casefold()}
        own = [m for m in kept if names & {m.cell.casefold(), f"{m.sheet}!{m.cell}".casefold()}]
        if not own:
            raise Refusal(f"Import {number} has no mend in {place}.")
        kept = [one for one in kept if one not in own]
    request = dataclasses.replace(request, mends=(*kept, *new))
    _finish(store, _answered(store, upload, request, answer or []), dry_run=dry_run, as_json=as_json)


def layout(
    fishery: Fishery,
    processor: Annotated[str | None, typer.Option(metavar="NAME", help="The whole fleet's, unless given.")] = None,
    forget: Annotated[bool, typer.Option("--forget", help="Ask its questions again.")] = False,
) -> None:
    """Print a processor's remembered layout, as `import --layout` takes it."""
    if forget:
        intake.forget_layout(Store(fishery), processor)
    print(layout_text(intake.layout_of(Store(fishery), processor)).strip() or "# Nothing is remembered.")


def _finish(store: Store, review: Review, *, dry_run: bool, as_json: bool) -> None:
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
    lines = []
    for problem in review.blocking:
        flags = f" Use {_FLAGS[problem.code]}." if problem.code in _FLAGS else ""
        question = next((question for question in review.questions if question.problem is problem), None)
        shown = dataclasses.replace(problem, message=question.words) if question else problem
        lines.append(shown.sentence(review.upload.name) + flags)
        lines += [f'  --answer "{question.name_of(one)}"  {one}' for one in question.choices] if question else []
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
    print(f"{done}: {name} from {review.processor_name} reports {review.coverage}.")
    print(review.summary, *review.reading.notes, *(f"Mended: {one}" for one in review.mends), sep="\n")
    if review.replaces or review.changes:
        verb = "replaces" if review.replaces else "repeats"
        print(
            f"It {verb} an earlier return, with {counted(len(review.changes), 'change')}.",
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
        "questions": [
            {
                "code": str(question.problem.code),
                "message": question.problem.message,
                "choices": [
                    {"answer": question.name_of(choice), "words": choice.words, "totals": choice.outcome or None}
                    for choice in question.choices
                ],
            }
            for question in review.questions
        ],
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
