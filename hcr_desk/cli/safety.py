"""Commands that check, back up and restore the fishery file."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from hcr_desk.cli.arguments import Fishery, day_value
from hcr_desk.desk import safety
from hcr_desk.desk.overview import overview_of
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger import restoring, second_place
from hcr_desk.ledger.store import Store


def verify(fishery: Fishery) -> None:
    """Check the file, its source files and every issued notice."""
    result = safety.verify(Store(fishery))
    if result.faults:
        raise Refusal(f"{fishery} failed its check.\n{result}")
    view = overview_of(Store(fishery))
    print(result, *(f"Warning: {view.outdated_sentence(month)}" for month in view.outdated), sep="\n")


def backup(
    fishery: Fishery,
    place: Annotated[
        Path | None, typer.Option("--second-place", metavar="DIR", help="Copy there too, now and after each notice.")
    ] = None,
    no_place: Annotated[bool, typer.Option("--no-second-place", help="Stop copying to the second place.")] = False,
) -> None:
    """Make a dated backup now."""
    store = Store(fishery)
    copy = safety.choose_second_place(store, place) if place else None
    print(f"Saved {safety.back_up_now(store)}")
    if no_place:
        second_place.forget(fishery)
    try:
        if copy := copy or safety.copy_to_second_place(store):
            print(f"Copied to {copy}")
    except Refusal as refusal:
        print(f"Warning: no second copy was made. {refusal}")


def restore(fishery: Fishery, backup: Annotated[Path, typer.Argument(metavar="BACKUP")]) -> None:
    """Put a backup in the fishery file's place."""
    lost = restoring.lost_by_restoring(Store(fishery), backup)
    kept = restoring.restore(Store(fishery), backup)
    print(f"Restored {fishery} from {backup}." + (f" The file that it replaced is kept as {kept}." if kept else ""))
    if lost:
        print(f"Warning: these acts are not in it: {restoring.numbers_of(lost)}. They still bind.")


def confirm_date(
    fishery: Fishery, day: Annotated[date, typer.Argument(parser=day_value, metavar="YYYY-MM-DD")]
) -> None:
    """Record that the computer's date is right, though the file was changed on a later one."""
    Store(fishery).confirm_date(day)
    print(f"Recorded that today is {day}.")


def selftest(context: typer.Context) -> None:
    """Check that this copy of the program works. It touches none of your files."""
    from hcr_desk.demo.selftest import run_checks

    failed = []
    for name, fault in run_checks(context.obj.check):
        print(f"FAILED  {name}: {fault}" if fault else f"ok      {name}", flush=True)
        failed += [name] if fault else []
    if failed:
        raise Refusal(f"The self-test failed: {', '.join(failed)}.")
    print("The self-test passed.")
