"""What advice needs to know of a fishery."""

from datetime import date

from assessment_core.advice import Situation
from assessment_core.projection import ClosedSeason
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import in_force
from hcr_desk.fishery.standing import Standing
from hcr_desk.ledger.store import Store

_DAYS_A_VESSEL = 30  # a month, at the very most
_RECENT_DAYS = 2 * 366  # a closed season older than this is taken to have lapsed


def first_open_month(standing: Standing, issued: list[Month]) -> Month:
    return max([Month.of(standing.today), *issued]) + 1


def situation_of(standing: Standing, first_month: Month) -> Situation:
    settings = standing.settings
    complete = [month for month, tally in standing.tallies.items() if tally.complete]
    newest = standing.newest_limit
    return Situation(
        present=in_force(settings.parameters, first_month).rule,
        closed_season=_yearly_season(standing, first_month),
        fleet_days=_DAYS_A_VESSEL * sum(vessel.is_active(first_month) for vessel in settings.vessels) or None,
        newest_month=str(max(complete)) if complete else None,
        first_month=str(first_month),
        index=newest.step.index if newest else None,
        index_month=str(newest.step.month) if newest else None,
        best_rate=max((standing.tallies[month].catch_rate or 0 for month in complete), default=None),
    )


def situation_now(store: Store) -> Situation:
    with store.reading() as ledger:
        standing, issued = ledger.standing(store.today), list(ledger.acts().versions)
    return situation_of(standing, first_open_month(standing, issued))


def _yearly_season(standing: Standing, first_month: Month) -> ClosedSeason | None:
    """The latest closed season, taken to come again each year."""

    def day_of(day: date) -> str:
        return f"{day:%m-%d}".replace("02-29", "02-28")

    latest = max(standing.settings.closed_seasons, key=lambda season: season.first_day, default=None)
    if (
        not latest
        or (first_month.first_day - latest.last_day).days > _RECENT_DAYS
        or (latest.last_day - latest.first_day).days > 180
    ):
        return None
    return ClosedSeason(day_of(latest.first_day), day_of(latest.last_day))
