"""Commands that show where the fishery stands."""

from hcr_desk.cli.arguments import AsJson, Fishery, print_json, print_table
from hcr_desk.desk.agenda.file_cautions import file_cautions
from hcr_desk.desk.agenda.next_step import next_step
from hcr_desk.desk.agenda.today import Today, today_of
from hcr_desk.desk.overview import Overview, overview_of
from hcr_desk.desk.records import imports_of
from hcr_desk.desk.settings.setup import settings_of
from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.months import month_list
from hcr_desk.fishery.names import amount, listed
from hcr_desk.ledger.store import Store


def status(fishery: Fishery, as_json: AsJson = False) -> None:
    """Show each month's catch, effort, index and limit."""
    store = Store(fishery)
    view = overview_of(store)
    today = today_of(store, view)
    if as_json:
        print_json(_as_json(view, today))
        return
    standing = view.standing
    rows = [["Month", "Catch kg", "Days", "Rate", "Index", "Sets", "Month limit", "Quarter limit", "Status"]]
    sets = {limit.step.month: limit for limit in standing.limits.values()}
    for month, tally in standing.tallies.items():
        row = [str(month), f"{tally.catch_kg:,.0f}", amount(tally.effort_days)]
        row.append("-" if tally.catch_rate is None else f"{tally.catch_rate:,.1f}")
        if limit := sets.get(month):
            monthly = "none" if limit.monthly_limit_days is None else f"{whole_days(limit.monthly_limit_days):,}"
            row += [f"{limit.step.index:,.1f}", str(limit.month), monthly, f"{whole_days(limit.quarter_limit_days):,}"]
            state = "closed season" if limit.in_closed_season else str(limit.status)
            row.append(state + (" (provisional)" if limit.step.provisional else ""))
        else:
            row += ["-"] * 4 + [f"missing: {listed(tally.missing, most=20)}" if tally.missing else ""]
        rows.append(row)
    print(view.settings.letterhead.fishery)
    if standing.tallies:
        print_table(rows, right=range(1, 8))
    for line in (*file_cautions(Store(fishery), view), *_warnings(view, today)):
        print(f"Warning: {line}")
    print(f"Next: {next_step(view, list(today.breaches)).sentence}")


def _warnings(view: Overview, today: Today) -> list[str]:
    standing = view.standing
    stop = [standing.stop_sentence()] if standing.awaited.month in standing.tallies else []
    cautions = [caution for month in standing.steps for caution in view.cautions(month)]
    return [*cautions, *map(view.outdated_sentence, view.outdated), *stop, *today.breaches.values(), *today.cautions]


def _as_json(view: Overview, today: Today) -> dict[str, object]:
    standing = view.standing
    return {
        "months": [
            {
                "month": str(month),
                "complete": tally.complete,
                "missing": list(tally.missing),
                "trips": tally.trips,
                "catch_kg": tally.catch_kg,
                "effort_days": tally.effort_days,
                "cpue": tally.catch_rate,
                "index": standing.steps[month].index if month in standing.steps else None,
                "provisional": month in standing.steps and standing.steps[month].provisional,
            }
            for month, tally in standing.tallies.items()
        ],
        "limits": [
            {
                "month": str(month),
                "based_on": str(limit.step.month),
                "status": str(limit.status),
                "closed_season": limit.in_closed_season,
                "monthly_limit_days": limit.monthly_limit_days,
                "quarter_limit_days": limit.quarter_limit_days,
                "days_left": limit.days_left,
                "provisional": limit.step.provisional,
                "notice": view.latest_notices[month].number if month in view.latest_notices else None,
            }
            for month, limit in standing.limits.items()
        ],
        "warnings": _warnings(view, today),
    }


def imports(fishery: Fishery) -> None:
    """List every import and nil return, with its number."""
    store = Store(fishery)
    settings = settings_of(store)
    rows = [
        [
            *(str(entry.id), entry.at.date().isoformat(), settings.processor_name(entry.processor_id)),
            *(month_list(list(entry.months)), entry.state, entry.file_name or "(nil return)"),
        ]
        for entry in imports_of(store)
    ]
    print_table([["Import", "Taken", "Processor", "Months", "State", "File"], *rows], right=range(1))
