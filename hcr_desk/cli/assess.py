"""Commands that refit the stock model."""

import sys
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from hcr_desk.cli.arguments import AsJson, Fishery, Out, month_value, print_json, print_table
from hcr_desk.desk.outputs import save
from hcr_desk.desk.setup import settings_of
from hcr_desk.desk.submission import load
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.ledger.store import Store


def size(
    data: Annotated[Path, typer.Argument(metavar="DATA", help="A fishery file, a workbook or a folder of CSV files.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the run and its report are saved.")],
    q_break: Annotated[
        list[Month] | None,
        typer.Option(parser=month_value, metavar="YYYY-MM", help="A new catchability starts. Repeats."),
    ] = None,
    settings: Annotated[Path | None, typer.Option(metavar="FILE.toml")] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**31 - 1)] = 1,
    by_mode: Annotated[bool, typer.Option("--by-mode", help="Quick but biased; cannot be adopted.")] = False,
    no_checks: Annotated[
        bool, typer.Option("--no-checks", help="No sensitivities, retrospective or profiles.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Fit the size-structured model."""
    from hcr_desk.desk.assessment import gathering, running
    from hcr_desk.reports.verdict import ESTIMATES, interval, reservations, verdict

    chosen, found = gathering.settings_at(settings, [str(month) for month in q_break or ()]), gathering.data_at(data)
    try:
        letterhead = settings_of(Store(data)).letterhead
    except Refusal:
        letterhead = Letterhead(fishery=data.resolve().name or "Stock")
    print(*gathering.describe(found, chosen), sep="\n", file=sys.stderr)
    job = running.Job(
        data=found, settings=chosen, folder=out, letterhead=letterhead, seed=seed, by_mode=by_mode, checks=not no_checks
    )
    fit = running.run(job, lambda text: print(text, file=sys.stderr, flush=True))
    if as_json:
        estimates = {name: asdict(estimate) for name, estimate in fit.estimates.items()}
        extras = {"by_mode": fit.by_mode, "faults": fit.faults, "divergent_share": fit.divergent_share}
        print_json({"converged": fit.converged, "estimates": estimates, **extras})
        return
    print(verdict(fit)[0])
    print_table(
        [
            [name, format(fit.estimates[key].median, pattern), interval(fit.estimates[key], pattern)]
            for key, (name, pattern) in ESTIMATES.items()
        ],
        range(1, 2),
    )
    print(*reservations(fit), f"Report: {out / running.REPORT_FILE}", sep="\n")


def form(fishery: Fishery, out: Out) -> None:
    """Write the assessment workbook: the one on file, or a blank one."""
    from hcr_desk.desk.assessment.gathering import workbook_to_fill

    save(out, workbook_to_fill(Store(fishery)))
    print(f"Saved {out}")


def attach(fishery: Fishery, file: Annotated[Path, typer.Argument(metavar="FILE")]) -> None:
    """Keep a filled assessment workbook in the fishery file."""
    from hcr_desk.desk.assessment.gathering import attach_workbook

    attach_workbook(Store(fishery), load(file))
    print(f"{file.name} is now the fishery's assessment workbook.")


def adopt(
    fishery: Fishery,
    run: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of a saved run.")],
    first_month: Annotated[Month, typer.Option("--from", parser=month_value, metavar="YYYY-MM")],
    authority: Annotated[str, typer.Option(metavar="TEXT", help="Who agreed it, in what document.")],
    status_quo: Annotated[
        bool, typer.Option("--status-quo", help="Recent effort as f_max, not effort at MSY.")
    ] = False,
) -> None:
    """Adopt a converged run's reference points."""
    from hcr_desk.desk.assessment import adoption, running

    adoption.adopt(Store(fishery), running.open_run(run), first_month, authority, status_quo=status_quo)
    print(f"The run's reference points hold from {first_month}.")


COMMANDS: tuple[Callable[..., None], ...] = (size, form, attach, adopt)
