"""Commands that refit the stock model."""

import sys
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hcr_desk.cli.arguments import (
    AsJson,
    Fishery,
    Out,
    RunFolder,
    Seed,
    month_value,
    print_json,
    print_table,
    progress_printer,
)
from hcr_desk.cli.rule_test import test_rule
from hcr_desk.desk.outputs import save
from hcr_desk.desk.setup import settings_of
from hcr_desk.desk.submission import load
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.ledger.store import Store

if TYPE_CHECKING:
    from hcr_desk.science.assessment.running import Job

RunOut = Annotated[Path, typer.Option(metavar="DIR", help="Where the run and its report are saved.")]
SettingsFile = Annotated[Path | None, typer.Option(metavar="FILE.toml")]


def size(
    data: Annotated[Path, typer.Argument(metavar="DATA", help="A fishery file, a workbook or a folder of CSV files.")],
    out: RunOut,
    q_break: Annotated[
        list[Month] | None,
        typer.Option(parser=month_value, metavar="YYYY-MM", help="A new catchability starts. Repeats."),
    ] = None,
    settings: SettingsFile = None,
    seed: Seed = 1,
    by_mode: Annotated[bool, typer.Option("--by-mode", help="Quick but biased; cannot be adopted.")] = False,
    no_checks: Annotated[
        bool, typer.Option("--no-checks", help="No sensitivities, retrospective or profiles.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Fit the size-structured model."""
    from hcr_desk.science.assessment import gathering
    from hcr_desk.science.assessment.running import Job

    chosen, found = gathering.settings_at(settings, [str(month) for month in q_break or ()]), gathering.data_at(data)
    print(*gathering.describe(found, chosen), sep="\n", file=sys.stderr)
    letterhead = _letterhead(data)
    job = Job(
        data=found, settings=chosen, folder=out, letterhead=letterhead, seed=seed, by_mode=by_mode, checks=not no_checks
    )
    _fit(job, as_json)


def production(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table of catch and index, or a fishery file.")],
    out: RunOut,
    settings: SettingsFile = None,
    seed: Seed = 1,
    annual: Annotated[bool, typer.Option("--annual", help="Add monthly data up to whole years.")] = False,
    no_checks: Annotated[bool, typer.Option("--no-checks", help="No retrospective or hindcast.")] = False,
    as_json: AsJson = False,
) -> None:
    """Fit the production model."""
    from assessment_core.production import ProductionSettings
    from hcr_desk.science.assessment import totals
    from hcr_desk.science.assessment.running import Job
    from hcr_desk.science.assessment.settings_file import settings_in

    chosen, found = settings_in(settings, ProductionSettings), totals.totals_at(file, annual=annual)
    print(*totals.describe(found), sep="\n", file=sys.stderr)
    job = Job(data=found, settings=chosen, folder=out, letterhead=_letterhead(file), seed=seed, checks=not no_checks)
    _fit(job, as_json)


def _letterhead(source: Path) -> Letterhead:
    try:
        return settings_of(Store(source)).letterhead
    except Refusal:
        return Letterhead(fishery=source.resolve().name or "Stock")


def _fit(job: "Job", as_json: bool) -> None:
    from hcr_desk.science.assessment import running
    from hcr_desk.science.assessment.verdict import estimate_rows, reservations, verdict

    fit = running.run(job, progress_printer())
    if as_json:
        record = {name: getattr(fit, name) for name in ("converged", "by_mode", "faults", "divergent_share")}
        record |= {"estimates": {name: asdict(e) for name, e in fit.estimates.items()}, "warnings": reservations(fit)}
        print_json(record | fit.extras)
        return
    print(verdict(fit)[0])
    print_table(estimate_rows(fit), range(1, 2))
    print(*reservations(fit), f"Report: {job.folder / running.REPORT_FILE}", sep="\n")


def form(fishery: Fishery, out: Out) -> None:
    """Write the assessment workbook: the one on file, or a blank one."""
    from hcr_desk.science.assessment.gathering import workbook_to_fill

    save(out, workbook_to_fill(Store(fishery)))
    print(f"Saved {out}")


def attach(fishery: Fishery, file: Annotated[Path, typer.Argument(metavar="FILE")]) -> None:
    """Keep a filled assessment workbook in the fishery file."""
    from hcr_desk.science.assessment.gathering import attach_workbook

    attach_workbook(Store(fishery), load(file))
    print(f"{file.name} is now the fishery's assessment workbook.")


def adopt(
    fishery: Fishery,
    run: RunFolder,
    first_month: Annotated[Month, typer.Option("--from", parser=month_value, metavar="YYYY-MM")],
    authority: Annotated[str, typer.Option(metavar="TEXT", help="Who agreed it, in what document.")],
    status_quo: Annotated[
        bool, typer.Option("--status-quo", help="Recent effort as f_max, not effort at MSY.")
    ] = False,
) -> None:
    """Adopt a converged run's reference points."""
    from hcr_desk.science.assessment import adoption, running
    from hcr_desk.science.assessment.verdict import against_bar

    fit = running.open_run(run)
    adopted = adoption.adopt(Store(fishery), fit, first_month, authority, status_quo=status_quo)
    print(
        f"The run's reference points hold from {first_month}. The rule's risk is "
        f"{against_bar(adoption.risk_of(fit, adopted))}."
    )


COMMANDS: tuple[Callable[..., None], ...] = (size, production, test_rule, form, attach, adopt)
