"""Runs the checks that ask whether a readable return is believable."""

from collections.abc import Iterator, Sequence

from assessment_core.language import tr
from hcr_desk.desk.intake.submission import Review
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.months import Month, month_list
from hcr_desk.fishery.names import counted, name_key
from hcr_desk.fishery.trips import Landing, Trip
from hcr_desk.returns.checks.rates import HISTORY_MONTHS, odd_rates, odd_weights
from hcr_desk.returns.checks.trips import missing_vessels, single_trips, unknown_vessels, vessel_problems
from hcr_desk.sheets.problems import Code, Problem


def implausible(
    review: Review, trips: Sequence[Trip], landings: Sequence[Landing], seen: Sequence[str]
) -> Iterator[Problem]:
    """`trips` are those of the file that were not checked with an earlier one."""
    settings, whole = review.before.settings, review.reading.trips
    yield from single_trips(trips, settings)
    yield from odd_weights(trips, whole)
    closed = [month for month, limit in review.before.limits.items() if limit.status is Status.CLOSED]
    for trip in trips if closed else ():
        if inside := sum(trip.days_between(month.first_day, month.last_day) for month in closed):
            message = tr(
                "{vessel} was at sea for {days} of a month that the rule closes.",
                vessel=trip.vessel,
                days=counted(inside, "day"),
            )
            yield Problem(Code.CLOSED_MONTH, message, trip.sheet, trip.row)
    unknown = unknown_vessels(trips, settings, seen)
    review.unknown_vessels = {name: nearest for name, (_, nearest) in unknown.items()}
    known = [vessel.name for vessel in settings.vessels] or seen or {trip.vessel for trip in whole} - set(unknown)
    review.known_vessels = sorted(known, key=name_key)
    yield from vessel_problems(trips, unknown, settings)
    for sender in review.senders:
        yield from _of_one_sender(review, sender, trips, landings)
    if not whole:
        for batch in review.batches:
            if batch.entry.effort_days and settings.is_closed_throughout(batch.entry.month):
                message = tr(
                    "All of {month} lies in a closed season, yet days at sea are reported.",
                    month=batch.entry.month.name,
                )
                yield Problem(Code.CLOSED_SEASON, message, batch.entry.sheet, batch.entry.row)


def _of_one_sender(
    review: Review, sender: int | None, trips: Sequence[Trip], landings: Sequence[Landing]
) -> Iterator[Problem]:
    settings, months = review.before.settings, review.months_of(sender)
    if len(trips) < len(review.reading.trips):
        touched = {trip.month for trip in trips}
        months = [month for month in months if month in touched]
    if review.reading.trips_by and months:
        start = (months[-1] - HISTORY_MONTHS).first_day
        own = [x.trip for x in landings if x.processor_id == sender and x.trip.returned >= start]
        yield from missing_vessels(own, months[-1], settings)
    sums: dict[Month, tuple[float, float]] = {}
    for entry in review.after.entries:
        if entry.processor_id == sender and entry.declared and entry.effort_days:
            catch_kg, days = sums.get(entry.month, (0, 0))
            sums[entry.month] = catch_kg + entry.rate_catch_kg, days + entry.effort_days
    yield from odd_rates({month: catch_kg / days for month, (catch_kg, days) in sums.items()}, months, settings)
    for processor in settings.processors:
        if processor.id == sender and (idle := [month for month in months if not processor.is_active(month)]):
            message = tr(
                "{processor} is not registered as active in {months}.",
                processor=processor.name,
                months=month_list(idle),
            )
            yield Problem(Code.INACTIVE, message)
