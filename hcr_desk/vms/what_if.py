"""What the index, the limit and the days account would be on seen days. Nothing here is ever binding."""

from dataclasses import dataclass, replace
from datetime import date

from hcr_desk.fishery.account import Account
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.limits import Limit, month_limited_by
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.tally import Entry, entry_of
from hcr_desk.fishery.trips import Landing, Trip
from hcr_desk.vms.check import Check
from hcr_desk.vms.findings import runs_in, span_of
from hcr_desk.vms.fleet import Fleet, days_of


def limits_on_seen_days(check: Check) -> tuple[Limit, Limit] | None:
    """The limit that the month sets, as declared and as seen. Its catch and all earlier months stay as declared."""
    standing = check.fleet.books.standing
    tally, month = standing.tally_of(check.month), month_limited_by(check.month)
    change = check.total("extra_days") - check.total("idle_days")
    is_comparable = tally.complete and check.total("watched_days") > 0
    if month not in standing.limits or not is_comparable or tally.effort_days + change <= 0:
        return None
    correction = Entry(month=check.month, declared=False, trips=0, effort_days=change)
    return standing.limits[month], replace(standing, entries=(*standing.entries, correction)).limits[month]


@dataclass(frozen=True)
class Estimate:
    """The days account if the voyages that no return holds yet were declared as they were seen."""

    account: Account
    up_to: date
    vessels: int  # with positions
    earlier_days: int  # seen in the quarter's earlier months, and in no return yet
    silent_days: int  # at sea with no signal, and so not in it
    moored: tuple[str, ...]  # vessels that are in it though they lie still, outside every port
    left_out: tuple[str, ...]  # unknown names that were at sea


def estimate_of(fleet: Fleet, month: Month) -> Estimate | None:
    """None once the returns are in, or with no positions to go by."""
    books, standing = fleet.books, fleet.books.standing
    awaited = {one for one in standing.unreported(month) if not fleet.has_totals(one)}
    covered = fleet.covered.intersection(day for one in awaited for day in days_of(one))
    if not covered:
        return None
    tracked = [one for one in fleet.comparisons if fleet.counts(one.vessel) and len(one.track.positions)]
    trips = [
        Trip(one.vessel, "", date.fromordinal(run[0]), date.fromordinal(run[-1]), 0, "", 0)
        for one in tracked
        for run in runs_in(one.awaited_days)
    ]
    trips = [trip for trip in trips if trip.month in awaited]
    entries = (entry_of(one, [trip for trip in trips if trip.month == one], declared=False) for one in awaited)
    seen = replace(
        books,
        standing=replace(standing, entries=(*standing.entries, *entries)),
        landings=(*books.landings, *(Landing(trip, None, 0) for trip in trips)),
    )
    days = span_of(covered)
    unknown = (one for one in fleet.comparisons if not fleet.counts(one.vessel))
    return Estimate(
        account=account_of(seen, month),
        up_to=date.fromordinal(days[-1]),
        vessels=len(tracked),
        earlier_days=sum(trip.days for trip in trips if trip.month < month),
        silent_days=sum(len((one.silent_days & covered) - one.declared_days) for one in tracked),
        moored=tuple(one.vessel for one in tracked if one.track.mooring(days)),
        left_out=tuple(one.vessel for one in unknown if not covered.isdisjoint(one.track.sea_days)),
    )
