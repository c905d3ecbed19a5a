"""Commands that bring returns in, mend them, or take them out."""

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
)
from hcr_desk.cli.review_output import finish, print_outdated
from hcr_desk.desk.intake import accepting
from hcr_desk.desk.intake.inbox import sole_return, uploads_at
from hcr_desk.desk.intake.recognition import pasts_in
from hcr_desk.desk.intake.review import review_return
from hcr_desk.desk.intake.submission import Mode, Request, Review, likely_processor, reopened
from hcr_desk.desk.outputs import save_named
from hcr_desk.desk.settings.address_book import processor_at
from hcr_desk.desk.settings.setup import settings_of
from hcr_desk.desk.uploads import Upload
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.ledger.store import Store
from hcr_desk.returns.layout_file import layout_text, read_layout
from hcr_desk.returns.mends import Mend
from hcr_desk.returns.model.options import Options, Role
from hcr_desk.sheets.notation import DecimalMark, Order

_SAY_WHOSE = "Give either --processor NAME, --whole-fleet or --each-processor."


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
    store, uploads = Store(fishery), uploads_at(file)
    if (upload := sole_return(uploads)) is None:
        names = listed(one.name for one in uploads)
        raise Refusal(f"{file} holds several returns: {names}. Drop it on the window, or save and import each.")
    is_for_all = whole_fleet or each_processor
    is_presumed = processor is None and not is_for_all
    if is_presumed:
        processor = _sender_of(upload, store)
    elif processor is not None and is_for_all:
        raise typer.BadParameter(_SAY_WHOSE)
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
        is_presumed=is_presumed,
        options=read_layout(layout).amended(options) if layout else options,
        months=tuple(month or ()),
        mode=mode,
        skip_invalid=skip_invalid,
        each_processor=each_processor,
        mends=_mends(mend_ or [], reason),
    )
    review = _answered(store, upload, request, answer or [])
    if query and review.problems and review.upload.sheets:
        _save_query(store, review, query, file)
    finish(store, review, dry_run=dry_run, as_json=as_json)


def _save_query(store: Store, review: Review, query: Path, file: Path) -> None:
    from hcr_desk.desk.papers import documents

    if query.exists() and query.samefile(file):
        raise Refusal("The query workbook would overwrite the return itself. Choose another name.")
    warnings = save_named(query, documents.query(store, review), store)
    print(f"Query workbook: {query}", *(f"Warning: {text}" for text in warnings), sep="\n", file=sys.stderr)


def _sender_of(upload: Upload, store: Store) -> str:
    """Nobody looks before a command stores the file, so a mere likelihood is only named."""
    settings = settings_of(store)
    if known := processor_at(settings, upload.sender):
        return known.name
    likely = likely_processor(upload, settings, pasts_in(store))
    if likely and likely.is_proven:
        print(likely.reason, file=sys.stderr)
        return likely.name
    hint = f" It looks like a return from {likely.name}." if likely and likely.reason else ""
    if not upload.sender:
        raise typer.BadParameter(_SAY_WHOSE + hint)
    raise typer.BadParameter(
        f"The mail is from {upload.sender}, which is no processor's contact, or is shared by several. "
        f"Give --processor NAME, --whole-fleet or --each-processor. `hcr-desk contact` records an address.{hint}"
    )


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
    finish(store, _answered(store, upload, request, answer or []), dry_run=dry_run, as_json=as_json)


def layout(
    fishery: Fishery,
    processor: Annotated[str | None, typer.Option(metavar="NAME", help="The whole fleet's, unless given.")] = None,
    forget: Annotated[bool, typer.Option("--forget", help="Ask its questions again.")] = False,
) -> None:
    """Print a processor's remembered layout, as `import --layout` takes it."""
    if forget:
        accepting.forget_layout(Store(fishery), processor)
    print(layout_text(accepting.layout_of(Store(fishery), processor)).strip() or "# Nothing is remembered.")


def nil(fishery: Fishery, month: MonthArgument, processor: ProcessorName) -> None:
    """Record that a processor had no landings in a month."""
    is_new = accepting.declare_nil(Store(fishery), month, processor)
    print(f"Nil return for {month} from {processor}: {'recorded' if is_new else 'already on file'}.")
    if caution := accepting.nil_caution(Store(fishery), month):
        print(f"Warning: {caution}")
    print_outdated(Store(fishery))


def waive(fishery: Fishery, month: MonthArgument, processor: ProcessorName, reason: Reason) -> None:
    """Go on without a missing return."""
    accepting.waive(Store(fishery), month, processor, reason)
    print(f"Going on without {processor} for {month}. What follows is provisional until the return comes.")


def withdraw(
    fishery: Fishery,
    number: Annotated[int, typer.Argument(metavar="IMPORT", help="Its number, as `imports` lists it.")],
    reason: Reason,
    dry_run: DryRun = False,
) -> None:
    """Stop counting an import or a nil return."""
    effects = accepting.withdraw(Store(fishery), number, reason, dry_run=dry_run)
    print(f"Import {number} {'would be' if dry_run else 'is'} withdrawn.", *effects, sep="\n  ")
    print_outdated(Store(fishery))
