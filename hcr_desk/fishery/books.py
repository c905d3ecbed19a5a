"""All that the days account is worked out from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import Act
from hcr_desk.fishery.in_force import Timeline, timeline_of
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.trips import Landing, Trip


@dataclass(frozen=True, slots=True)
class Use:
    """Days at sea that count in one month: a trip, or a monthly total."""

    month: Month
    days: float
    sailed: date  # the notices issued before this day bind it
    trip: Trip | None  # None for a monthly total
    processor_id: int | None
    import_id: int
    sheet: str
    row: int

    def days_in(self, month: Month) -> float:
        """Its days at sea in a month, by the calendar."""
        if self.trip:
            return self.trip.days_between(month.first_day, month.last_day)
        return self.days if month == self.month else 0


@dataclass(frozen=True)
class Books:
    standing: Standing
    acts: ActBook
    months: tuple[Month, ...]  # the only ones that can be accounted for
    landings: tuple[Landing, ...]  # every trip that was at sea in those months

    @cached_property
    def uses(self) -> dict[Month, list[Use]]:
        """By the month that they count in, in order of departure. A trip reported twice is here once."""
        found = [*self._totals(), *self._trips()]
        found.sort(key=lambda use: use.sailed)
        by_month: dict[Month, list[Use]] = {}
        for use in found:
            by_month.setdefault(use.month, []).append(use)
        return by_month

    def _totals(self) -> list[Use]:
        # A total has no dates. It answers to the notices issued up to its month's first day.
        return [
            Use(
                entry.month,
                int(entry.effort_days) if float(entry.effort_days).is_integer() else entry.effort_days,
                entry.month.first_day + timedelta(1),
                None,
                entry.processor_id,
                entry.import_id,
                entry.sheet,
                entry.row,
            )
            for entry in self.standing.entries
            if entry.row and entry.effort_days
        ]

    def fished(self) -> Iterator[tuple[date, Landing]]:
        """Each trip with effort behind it, once, with its departure."""
        repeated = {repeat.landing.identity for repeat in self.standing.repeats}
        for landing in self.landings:
            if landing.trip.departed and not (repeated and landing.identity in repeated):
                yield landing.trip.departed, landing

    def _trips(self) -> list[Use]:
        found = []
        for departed, landing in self.fished():
            trip = landing.trip
            origin = landing.processor_id, landing.import_id, trip.sheet, trip.row
            found.append(Use(trip.month, trip.days, departed, trip, *origin))
        return found

    def at_sea_in(self, month: Month) -> Iterator[Use]:
        """The month's own uses, and the trips that sailed by its end and landed after it."""
        last_day = month.last_day
        return (use for other, uses in self.uses.items() if other >= month for use in uses if use.sailed <= last_day)

    def timeline(self, month: Month) -> Timeline:
        return timeline_of(self.acts, month, self.standing.today)

    def with_act(self, act: Act) -> "Books":
        """As they would stand with one more act."""
        return replace(self, acts=self.acts.with_act(act))
