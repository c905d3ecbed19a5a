"""Arguments that several commands share."""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from assessment_core.progress import Progress, Report
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language

_COUNT_SECONDS = 5


@dataclass(frozen=True)
class Windows:
    """What the commands need of Qt, which they may not import. Each takes a fishery file."""

    open: Callable[[Path], int]
    check: Callable[[Path], None]


def month_value(text: str) -> Month:
    try:
        return Month.parse(text)
    except Refusal as refusal:
        raise typer.BadParameter(str(refusal)) from refusal


def day_value(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError as error:
        raise typer.BadParameter(f"'{text}' is not a date. Write it as YYYY-MM-DD.") from error


Fishery = Annotated[Path, typer.Argument(metavar="FISHERY", help="The fishery file, such as guyana.hcr.")]
MonthArgument = Annotated[Month, typer.Argument(parser=month_value, metavar="YYYY-MM")]
MonthOption = Annotated[Month, typer.Option("--month", parser=month_value, metavar="YYYY-MM")]
ProcessorName = Annotated[str, typer.Option("--processor", metavar="NAME")]
Out = Annotated[Path, typer.Option("--out", metavar="FILE", help="Where to save it.")]
Reason = Annotated[str, typer.Option("--reason", metavar="TEXT", help="Kept in the audit trail.")]
InLanguage = Annotated[Language | None, typer.Option("--language", help="The fishery's own, unless given.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show what would happen, and store nothing.")]
Seed = Annotated[int, typer.Option(min=0, max=2**31 - 1, metavar="N")]
RunFolder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder of a saved run.")]


def progress_printer(clock: Callable[[], float] = time.monotonic) -> Report:
    """A count is printed now and then, so that it does not push the summary of the data off the screen."""
    last = clock()

    def report(news: Progress) -> None:
        nonlocal last
        if not news.done or clock() - last >= _COUNT_SECONDS:
            last = clock()
            print(news, file=sys.stderr, flush=True)

    return report


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def print_table(rows: list[list[str]], right: range = range(0)) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell.rjust(widths[at]) if at in right else cell.ljust(widths[at]) for at, cell in enumerate(row))
        print("  ".join(cells).rstrip())
