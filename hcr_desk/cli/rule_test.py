"""The command that tests a rule."""

from typing import Annotated

import typer

from hcr_desk.cli.arguments import AsJson, RunFolder, Seed, print_json, print_table, progress_printer

Value = Annotated[float | None, typer.Option(metavar="X", help="Instead of the MSY-based rule's value.")]
Days = Annotated[float | None, typer.Option(metavar="X", help="Effort a month, for an annual fit too.")]


def test_rule(
    run: RunFolder,
    f_max: Days = None,
    f_min: Days = None,
    trigger: Value = None,
    limit: Value = None,
    ma: Value = None,
    recovery: Value = None,
    closed_season: Annotated[
        tuple[str, str] | None, typer.Option(metavar="MM-DD MM-DD", help="Every year. The fishery's own, unless given.")
    ] = None,
    risk: Annotated[float, typer.Option(min=0.001, max=0.999, metavar="SHARE", help="The bar.")] = 0.05,
    draws: Annotated[int, typer.Option(min=1, max=20_000, metavar="N")] = 500,
    years: Annotated[int, typer.Option(min=1, max=100, metavar="N")] = 10,
    alone: Annotated[bool, typer.Option("--alone", help="No other candidates, stress cases or search.")] = False,
    seed: Seed = 1,
    as_json: AsJson = False,
) -> None:
    """Test a rule on a saved fit of either model."""
    from assessment_core.projection.trial import Plan
    from hcr_desk.science.assessment import rule_test_report, running, testing

    fit = running.open_run(run)
    values = {"f_max_days": f_max, "f_min_days": f_min, "index_trigger": trigger, "index_limit": limit}
    advised = running.advised_in(run)
    if not closed_season and advised and (own := advised.situation.closed_season):
        closed_season = own.first_day, own.last_day
    tested = testing.candidate(fit, closed_season, **values, ma=ma, recovery_percent=recovery)
    plan = Plan(tested=tested, compare=not alone, risk=risk, draws=draws, years=years, seed=seed)
    trial = testing.try_rule(fit, plan, run, running.letterhead_of(run), progress_printer())
    if as_json:
        print_json(testing.record_of(trial))
        return
    print(f"{rule_test_report.outcome(fit, trial)[0]} {rule_test_report.search_result(fit, trial)}".strip())
    print_table(
        [
            rule_test_report.comparison_header(),
            *rule_test_report.comparison_rows(trial, trial.candidates | trial.stresses),
        ],
        range(1, 7),
    )
    print(f"Report: {run / running.TRIAL_REPORT_FILE}")
