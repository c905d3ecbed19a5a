"""Commands that refit the stock model."""

import sys
from collections.abc import Callable
from dataclasses import asdict, replace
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
from hcr_desk.desk.outputs import save_named
from hcr_desk.desk.settings.doubts import distant_start
from hcr_desk.desk.settings.setup import settings_of
from hcr_desk.desk.uploads import load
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
    job = Job(
        data=found,
        settings=chosen,
        folder=out,
        letterhead=_letterhead(data),
        seed=seed,
        by_mode=by_mode,
        checks=not no_checks,
    )
    _fit(job, data, as_json)


def production(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table of catch and index, or a fishery file.")],
    out: RunOut,
    settings: SettingsFile = None,
    seed: Seed = 1,
    annual: Annotated[bool, typer.Option("--annual", help="Add monthly data up to whole years.")] = False,
    no_checks: Annotated[bool, typer.Option("--no-checks", help="No retrospective or hindcast.")] = False,
    as_json: AsJson = False,
    map_: Annotated[
        list[str] | None,
        typer.Option("--map", metavar="FIELD=HEADER", help="year, month, catch, effort, index or error."),
    ] = None,
) -> None:
    """Fit the production model."""
    from assessment_core.production import ProductionSettings
    from hcr_desk.science.assessment import totals
    from hcr_desk.science.assessment.running import Job
    from hcr_desk.science.assessment.settings_file import settings_in

    chosen, found = (
        settings_in(settings, ProductionSettings),
        totals.totals_at(file, annual=annual, columns=_columns(map_ or [])),
    )
    print(*totals.describe(found), sep="\n", file=sys.stderr)
    job = Job(data=found, settings=chosen, folder=out, letterhead=_letterhead(file), seed=seed, checks=not no_checks)
    _fit(job, file, as_json)


def _letterhead(source: Path) -> Letterhead:
    try:
        return settings_of(Store(source)).letterhead
    except Refusal:
        return Letterhead(fishery=source.resolve().name or "Stock")


def _columns(pairs: list[str]) -> dict[str, str]:
    from hcr_desk.science.assessment.series_table import FIELDS

    split = [pair.partition("=") for pair in pairs]
    if odd := ["".join(parts) for parts in split if parts[0] not in FIELDS or not parts[2].strip()]:
        raise typer.BadParameter(
            f"'{odd[0]}' is not FIELD=HEADER. The fields are {', '.join(FIELDS)}.", param_hint="--map"
        )
    return {header: field for field, _, header in split}


def _fit(job: "Job", source: Path, as_json: bool) -> None:
    from hcr_desk.science.assessment import consequences, running, verdict
    from hcr_desk.science.assessment.gathering import is_fishery
    from hcr_desk.science.assessment.situation import situation_now

    job = replace(job, situation=situation_now(Store(source))) if source.is_file() and is_fishery(source) else job
    fit, advised = running.run(job, progress_printer()), running.advised_in(job.folder)
    assert advised
    advice, situation = advised.advice, advised.situation
    warnings = [*consequences.alarms(fit, advice.rule, situation), *verdict.reservations(fit, advice)]
    if as_json:
        if advice.rule:  # as text, the advice itself says these
            said = consequences.effect_now(fit, advice.rule, situation)[0], consequences.doubt_about_fit(advice)
            warnings[:0] = filter(None, said)
        record = {name: getattr(fit, name) for name in ("converged", "by_mode", "faults", "divergent_share")}
        record["estimates"] = {name: asdict(e) for name, e in fit.estimates.items()}
        record["ensemble"] = {
            name: {"median": e.median, "low": e.low, "high": e.high} for name, e in fit.ensemble.items()
        }
        print_json(record | {"advice": verdict.advice_record(advice), "warnings": warnings} | fit.extras)
        return
    print(verdict.verdict(fit)[0])
    print_table([["", "Base case", "", "With all doubt", ""], *verdict.estimate_rows(fit)], range(1, 5))
    print(consequences.advice_words(fit, advice, situation)[0], *warnings, sep="\n")
    print(f"Report: {job.folder / running.REPORT_FILE}")


def form(fishery: Fishery, out: Out) -> None:
    """Write the assessment workbook: the one on file, or a blank one."""
    from hcr_desk.science.assessment.gathering import workbook_to_fill

    warnings = save_named(out, workbook_to_fill(Store(fishery)), Store(fishery))
    print(f"Saved {out}", *(f"Warning: {text}" for text in warnings), sep="\n")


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
        bool, typer.Option("--status-quo", help="Recent effort as the most days, not effort at MSY.")
    ] = False,
    advised: Annotated[bool, typer.Option("--advised", help="The advised rule.")] = False,
    override: Annotated[str, typer.Option(metavar="REASON", help="Adopt although checks fail.")] = "",
) -> None:
    """Adopt a converged run's reference points."""
    from hcr_desk.science.assessment import adoption, consequences, running
    from hcr_desk.science.assessment.verdict import against_bar

    if advised and status_quo:
        raise typer.BadParameter("Give --advised or --status-quo, not both.")
    kind = (
        adoption.RuleKind.ADVISED if advised else adoption.RuleKind.STATUS_QUO if status_quo else adoption.RuleKind.MSY
    )
    store = Store(fishery)
    try:
        adopted = adoption.adopt(
            store, running.open_run(run), kind, first_month, authority, override, progress_printer()
        )
    except adoption.Gated as refusal:
        flags = "--advised, or --override REASON" if refusal.has_advised else "--override REASON"
        raise Refusal(f"{refusal} Use {flags}.") from refusal
    fit, found, situation = adopted.fit, adopted.advice, adopted.situation
    assert found.rule and found.risk is not None
    print(
        f"From {first_month} the rule allows {found.rule.f_max_days:,.1f} days a month, with a trigger of "
        f"{found.rule.index_trigger:,.1f} and a cut-off of {found.rule.index_limit:,.1f} kg a day. "
        f"Its risk is {against_bar(found.risk)}. {consequences.doubt_about_fit(found)}".strip()
    )
    print(consequences.effect_now(fit, found.rule, situation)[0])
    for warning in (
        *distant_start(first_month, store.today),
        *consequences.alarms(fit, found.rule, situation),
        *(f"{check.message} [{check.code}]" for check in found.failed),
    ):
        print(f"Warning: {warning}")


COMMANDS: tuple[Callable[..., None], ...] = (size, production, test_rule, form, attach, adopt)
