"""What a change of data would do, trip by trip and to the limits."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from hcr_desk.fishery.limits import Limit, Status, whole_days
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import amount, counted
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Trip


@dataclass(frozen=True)
class Effect:
    month: Month  # of the limit
    before: Limit | None
    after: Limit | None

    @property
    def sentence(self) -> str:
        return f"Limit for {self.month.name}: {limit_sentence(self.after)}"

    def __str__(self) -> str:
        was = f" (was {limit_words(self.before)})" if self.before else ""
        return f"{self.month.name}: {limit_words(self.after)}{was}"


@dataclass(frozen=True)
class Change:
    kind: str  # added, removed or changed
    subject: str
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.kind}: {self.subject}, " + " -> ".join(filter(None, (self.before, self.after)))


def limit_words(limit: Limit | None) -> str:
    if limit is None:
        return "no limit can be set"
    monthly = "" if limit.monthly_limit_days is None else f", {counted(whole_days(limit.monthly_limit_days), 'day')}"
    quarter = whole_days(limit.quarter_limit_days)
    provisional = ", provisional" if limit.step.provisional else ""
    state = "closed season, 0 days" if limit.in_closed_season else f"{limit.status}{monthly}"
    return f"index {limit.step.index:,.1f}, {state}, quarter {quarter:,}{provisional}"


def limit_sentence(limit: Limit | None) -> str:
    """For the window. The commands keep to `limit_words`."""
    if limit is None:
        return "No limit can be set."
    if limit.in_closed_season:
        order = "Closed season: no days at sea."
    elif limit.monthly_limit_days is None:
        order = "Fishing is open, with no limit for the month alone."
    elif limit.status is Status.CLOSED:
        order = "The fishery is closed: no days at sea."
    else:
        order = f"Fishing is reduced, to at most {counted(whole_days(limit.monthly_limit_days), 'day')} at sea."
    quarter = f"The whole quarter is limited to {counted(whole_days(limit.quarter_limit_days), 'day')}."
    index = f"The index is {limit.step.index:,.1f} kg a day."
    return " ".join([order, quarter, index, *(["This is provisional."] if limit.step.provisional else [])])


def effects_between(before: Standing, after: Standing) -> list[Effect]:
    effects = (Effect(m, before.limits.get(m), after.limits.get(m)) for m in sorted({*before.limits, *after.limits}))
    return [effect for effect in effects if limit_words(effect.before) != limit_words(effect.after)]


def brief(effects: Sequence[Effect], most: int = 6) -> str:
    """The newest effects, a line each."""
    cut = [f"({counted(len(effects) - most, 'earlier limit')} not shown)"] if len(effects) > most else []
    return "\n".join([*cut, *(f"Limit for {effect}" for effect in effects[-most:])])


def was_and_becomes(effects: Sequence[Effect], most: int = 3) -> str:
    """The newest effects in plain words, for a dialog."""
    cut = [f"({counted(len(effects) - most, 'earlier limit')} not shown)"] if len(effects) > most else []
    shown = (
        f"Limit for {one.month.name}\nWas: {limit_sentence(one.before)}\nBecomes: {limit_sentence(one.after)}"
        for one in effects[-most:]
    )
    return "\n".join([*cut, *shown])


def trip_changes(old: Sequence[Trip], new: Sequence[Trip], aliases: Mapping[str, str]) -> Iterator[Change]:
    gone, came = list(old), list(new)
    # Pair the closest likenesses first, so that a corrected date or name shows as one change.
    likenesses = ((0, 1, 2, 3), (0, 1, 2), (0, 1), (0, 2), (1, 2, 3))
    for likeness in likenesses:
        waiting: dict[tuple[object, ...], list[Trip]] = {}
        for trip in gone:
            waiting.setdefault(_key(trip, likeness, aliases), []).append(trip)
        unpaired = []
        for trip in came:
            if not (twins := waiting.get(_key(trip, likeness, aliases))):
                unpaired.append(trip)
            elif (twin := twins.pop()) and likeness is not likenesses[0]:
                yield trip_change(twin, trip)
        gone, came = [trip for twins in waiting.values() for trip in twins], unpaired
    yield from (Change("removed", trip.vessel, trip_words(trip), "") for trip in gone)
    yield from (Change("added", trip.vessel, "", trip_words(trip)) for trip in came)


def trip_change(old: Trip, new: Trip) -> Change:
    renamed = "" if old.vessel == new.vessel else f"{old.vessel}, "
    return Change("changed", new.vessel, renamed + trip_words(old), trip_words(new))


def total_changes(old: Sequence[Entry], new: Sequence[Entry]) -> Iterator[Change]:
    for month in sorted({entry.month for entry in old}):
        before, after = (_total_words([entry for entry in entries if entry.month == month]) for entries in (old, new))
        if before != after:
            yield Change("changed", f"total of {month.name}", before, after)


def _key(trip: Trip, likeness: Sequence[int], aliases: Mapping[str, str]) -> tuple[object, ...]:
    traits = (*trip.voyage(aliases), round(trip.catch_kg, 2))
    return tuple(traits[at] for at in likeness)


def trip_words(trip: Trip) -> str:
    start = day_name(trip.departed) if trip.departed else "no effort"
    return f"{start} to {day_name(trip.returned)}, {amount(trip.catch_kg)} kg"


def _total_words(entries: Sequence[Entry]) -> str:
    days = sum(entry.effort_days for entry in entries)
    return f"{amount(sum(entry.catch_kg for entry in entries))} kg in {counted(days, 'day')}"
