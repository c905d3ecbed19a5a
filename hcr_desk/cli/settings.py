"""Commands that start a fishery or change its rule."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer

from hcr_desk.cli.arguments import Fishery, day_value, month_value
from hcr_desk.desk.effects import effects_between
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.settings import setup
from hcr_desk.desk.settings.doubts import doubts_about_settings
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import in_force
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import ClosedSeason
from hcr_desk.ledger.store import Store

Trigger = Annotated[float | None, typer.Option(help="The trigger, in kg a day.")]
Limit = Annotated[float | None, typer.Option(help="The cut-off (limit reference point), in kg a day.")]
FMax = Annotated[float | None, typer.Option(help="Days in an unrestricted month.")]
Factor = Annotated[float | None, typer.Option(help="Days at sea in one standardised day.")]


def _given(**values: object) -> dict[str, Any]:
    given = {name: value for name, value in values.items() if value is not None}
    # A target belongs to the trigger that it was agreed with.
    return ({"index_target": None} if "index_trigger" in given else {}) | given


def demo(
    context: typer.Context,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Default: 'HCR Desk demo' in Documents.")] = None,
    no_window: Annotated[bool, typer.Option("--no-window", help="Only write the files.")] = False,
) -> None:
    """Make a simulated fishery and open it."""
    from hcr_desk.demo.build import default_folder, make_demo

    made = make_demo((out or default_folder()).absolute(), date.today())
    print(f"Simulated fishery: {made.fishery}" + ("" if made.is_new else " (already there; delete it to start afresh)"))
    print(f"Its latest notice: {made.notice}")
    print("Workbooks to import by hand:", *made.workbooks, sep="\n  ", flush=True)
    if not no_window:
        try:
            context.obj.open(made.fishery)
        except Refusal as refusal:
            print(refusal)


def init(
    fishery: Fishery,
    preset: Annotated[str, typer.Option(metavar="NAME", help=", ".join(setup.presets()))],
    processor: Annotated[list[str], typer.Option(metavar="NAME", help="Repeat it for each processor.")],
    opening_index: Annotated[float | None, typer.Option(help="The index of the month before the first.")] = None,
    effort_constant: Factor = None,
) -> None:
    """Create a fishery file from a preset."""
    settings = setup.new_settings(preset, processor, opening_index, **_given(effort_factor=effort_constant))
    setup.create_fishery(Store(fishery), settings)
    print(f"Created {fishery}.", *(f"Caution: {caution}" for caution in setup.preset_cautions()), sep="\n")


def parameters(
    fishery: Fishery,
    first_month: Annotated[Month, typer.Option("--from", parser=month_value, metavar="YYYY-MM")],
    authority: Annotated[str, typer.Option(metavar="TEXT", help="Who agreed them, in what document.")],
    f_max: FMax = None,
    f_min: Annotated[float | None, typer.Option(help="Days at or below the cut-off.")] = None,
    trigger: Trigger = None,
    limit: Limit = None,
    target: Annotated[float | None, typer.Option(help="The target, in kg a day.")] = None,
    ma: Annotated[float | None, typer.Option(help="Weight of the newest catch rate.")] = None,
    recovery: Annotated[float | None, typer.Option(help="Percent a month with no fishing.")] = None,
    effort_constant: Factor = None,
) -> None:
    """Add a dated set of parameters. Values not given carry on."""
    sets = setup.settings_of(Store(fishery)).parameters
    values = _given(
        f_max_days=f_max,
        f_min_days=f_min,
        index_trigger=trigger,
        index_limit=limit,
        index_target=target,
        ma=ma,
        recovery_percent=recovery,
        effort_factor=effort_constant,
    )
    new = replace(
        in_force(sets, first_month), first_month=first_month, authority=authority, run="", adoption=None, **values
    )
    change(fishery, parameters=(*(entry for entry in sets if entry.first_month != first_month), new))


def closed_season(
    fishery: Fishery,
    first_day: Annotated[date, typer.Argument(parser=day_value, metavar="FIRST-DAY")],
    last_day: Annotated[date, typer.Argument(parser=day_value, metavar="LAST-DAY")],
    authority: Annotated[str, typer.Option(metavar="TEXT")] = "",
    announced: Annotated[
        date | None, typer.Option(parser=day_value, metavar="YYYY-MM-DD", help="If the fleet was told before today.")
    ] = None,
) -> None:
    """Declare a closed season, both days included (YYYY-MM-DD)."""
    new, known = (
        ClosedSeason(first_day, last_day, authority, announced),
        setup.settings_of(Store(fishery)).closed_seasons,
    )
    others = (one for one in known if not announced or (one.first_day, one.last_day) != (first_day, last_day))
    change(fishery, closed_seasons=tuple(dict.fromkeys((*others, new))))


def change(fishery: Path, **sections: Any) -> None:
    store = Store(fishery)
    before = overview_of(store)
    changed = replace(before.settings, **sections)
    doubts = doubts_about_settings(store, before, changed)
    setup.change_settings(store, before.settings, changed)
    after = overview_of(store)
    print(
        "Saved.",
        *effects_between(before.standing, after.standing),
        *map(after.outdated_sentence, after.outdated),
        *(f"Warning: {doubt}" for doubt in doubts),
        sep="\n",
    )
