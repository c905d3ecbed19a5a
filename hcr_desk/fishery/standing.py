"""Where a fishery stands: everything the rule derives from its returns and settings."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from assessment_core.language import tr
from hcr_desk.fishery.index import Basis, IndexStep, index_steps
from hcr_desk.fishery.limits import Limit, index_month_for, limits_of, month_limited_by
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.parameters import in_force
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.tally import Entry, Tally, Waiver, deduction, tally, tally_months
from hcr_desk.fishery.trips import Repeat


@dataclass(frozen=True)
class Standing:
    settings: Settings
    entries: tuple[Entry, ...]
    repeats: tuple[Repeat, ...]
    waivers: tuple[Waiver, ...]
    today: date

    @cached_property
    def tallies(self) -> dict[Month, Tally]:
        entries = [*self.entries, *map(deduction, self.repeats)]
        return {entry.month: entry for entry in tally_months(entries, self.waivers, self.settings, self.today)}

    @cached_property
    def steps(self) -> dict[Month, IndexStep]:
        return {step.month: step for step in index_steps(list(self.tallies.values()), self.settings)}

    @cached_property
    def limits(self) -> dict[Month, Limit]:
        return {limit.month: limit for limit in limits_of(list(self.steps.values()), self.settings)}

    @cached_property
    def used_days(self) -> dict[Month, float]:
        return {month: entry.effort_days for month, entry in self.tallies.items()}

    @property
    def newest_limit(self) -> Limit | None:
        return self.limits[max(self.limits)] if self.limits else None

    @property
    def awaited(self) -> Tally:
        """The month that the index is waiting for."""
        if stop := next((entry for entry in self.tallies.values() if not entry.usable), None):
            return stop
        return self.tally_of(max(self.tallies) + 1 if self.tallies else Month.of(self.today) - 1)

    def tally_of(self, month: Month) -> Tally:
        return self.tallies.get(month) or tally(month, [], self.waivers, self.settings, self.today)

    def unreported(self, month: Month) -> tuple[Month, ...]:
        """This and its quarter's earlier months, where returns are still to come."""
        return tuple(other for other in month.quarter if other <= month and not self.tally_of(other).complete)

    def entries_of(self, month: Month, processor_id: int | None) -> list[Entry]:
        return [entry for entry in self.entries if entry.month == month and entry.processor_id == processor_id]

    def processor_tally(self, month: Month, processor_id: int | None) -> Tally:
        """One processor's own figures. A trip shared with another plant counts for each."""
        own = [
            deduction(repeat)
            for repeat in self.repeats
            if repeat.landing.processor_id == repeat.first.processor_id == processor_id
            and repeat.landing.trip.month == month
        ]
        return tally(month, self.entries_of(month, processor_id) + own, (), self.settings, self.today)

    def limit_for(self, month: Month) -> Limit:
        if month in self.limits:
            return self.limits[month]
        needed = index_month_for(month)
        if not self.tallies:
            cause = tr("Nothing has been imported yet.")
        elif needed < self.awaited.month and self.steps:
            cause = tr("The index starts in {month}.", month=min(self.steps))
        elif needed < self.awaited.month:
            cause = tr("No effort has been reported yet.")
        else:
            cause = self.stop_sentence()
        raise Refusal(
            tr(
                "There is no limit for {month}: it needs the index of {index_month}. {cause}",
                month=month,
                index_month=needed,
                cause=cause,
            )
        )

    def stop_sentence(self) -> str:
        stop = self.awaited
        if not stop.ended:
            return tr("The index stops at {month}: the month has not ended.", month=stop.month)
        names = listed(stop.missing, most=20)
        return tr("The index stops at {month}: no return from {names}.", month=stop.month, names=names)

    def cautions(self, month: Month) -> list[str]:
        """What the officer should know before relying on the month's index."""
        step = self.steps.get(month)
        if step is None:
            return []
        found = []
        if step.rests_on_few_days:
            message = tr(
                "The catch rate of {month} rests on only {days}.",
                month=month.name,
                days=counted(step.tally.effort_days, "day"),
            )
            found.append(message)
        if self.limits[month_limited_by(month)].lifted_by_recovery:
            message = tr(
                "Recovery alone lifted the index of {month} past a reference point. Nobody landed.", month=month.name
            )
            found.append(message)
        if step.basis is Basis.HELD:
            found.append(
                tr("{month} has no effort, but not every processor declared nil. The index is held.", month=month.name)
            )
        if not step.tally.complete:
            found.append(
                tr(
                    "{month} went on without {names}. What follows is provisional.",
                    month=month.name,
                    names=listed(step.tally.missing),
                )
            )
        opening = self.settings.opening_index
        trigger = in_force(self.settings.parameters, month + 1).rule.index_trigger
        if opening is not None and opening < trigger and month == min(self.steps):
            message = tr(
                "The opening index is below the trigger but sets no limit, so {month} counts in full in its "
                "quarter. Import the earlier months if they were restricted.",
                month=(month + 1).name,
            )
            found.append(message)
        return found
