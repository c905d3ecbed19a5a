"""Changes of settings that may be slips, and that the officer is asked about."""

from collections.abc import Iterator
from dataclasses import replace

from hcr_desk.desk.accounts import books_of
from hcr_desk.desk.overview import Overview
from hcr_desk.fishery.allocation import Level
from hcr_desk.fishery.holders import Holder, Ownership
from hcr_desk.fishery.months import Month, month_list
from hcr_desk.fishery.names import amount, counted
from hcr_desk.fishery.parameters import in_force
from hcr_desk.fishery.settings import Settings
from hcr_desk.ledger.store import Store

FAR_RATIO = 1.5
_MONTHS_BACK = 24
_PARAMETERS = {
    "f_max_days": "Most days a month",
    "f_min_days": "Fewest days a month",
    "index_trigger": "The trigger",
    "index_limit": "The cut-off",
    "index_target": "The target",
    "ma": "The weight of the newest month",
    "recovery_percent": "Recovery",
    "effort_factor": "The effort constant",
}


def doubts_about_settings(store: Store, view: Overview, after: Settings) -> list[str]:
    return [*_far_values(view.settings, after), *_moved_days(store, view, after)]


def _far_values(before: Settings, after: Settings) -> Iterator[str]:
    pairs = [("The opening index", before.opening_index, after.opening_index)]
    for new in after.parameters:
        if new not in before.parameters:
            old = in_force(before.parameters, new.first_month or Month(0, 1))
            pairs += [(title, getattr(old, name), getattr(new, name)) for name, title in _PARAMETERS.items()]
    for title, was, now in pairs:
        if was and now is not None and not 1 / FAR_RATIO < now / was < FAR_RATIO:
            yield f"{title} goes from {amount(was)} to {amount(now)}, which is far from the last value. Is it a slip?"


def _moved_days(store: Store, view: Overview, after: Settings) -> Iterator[str]:
    """Days already fished that the change would take from their holder."""
    before = view.settings
    if replace(before, vessels=after.vessels, processors=after.processors, allocation=after.allocation) == before:
        return
    # Both sides are looked at on one level: a change of level moves nobody's days.
    level = before.allocation.level if before.allocation.level is after.allocation.level else Level.COMPANY
    old, new = Ownership(before, level), Ownership(after, level)
    books = books_of(store, view, list(view.standing.tallies)[-_MONTHS_BACK:])
    moved: dict[tuple[Holder, Holder | None], dict[Month, float]] = {}
    for month, uses in books.uses.items():
        for use in uses:
            was, now = old.holder(use.trip, use.processor_id), new.holder(use.trip, use.processor_id)
            if was and was != now:
                days = moved.setdefault((was, now), {})
                days[month] = days.get(month, 0) + use.days
    for (was, now), days in moved.items():
        yield (
            f"This moves {counted(sum(days.values()), 'day')} already fished ({month_list(list(days))}) "
            f"from {was.full_name} to {now.full_name if now else 'no holder'}."
        )
