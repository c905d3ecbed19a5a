"""What a change of data would do, trip by trip and to the limits."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from assessment_core.language import Later, capitalised, tr
from hcr_desk.fishery.limits import Limit, Status, whole_days
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import amount, counted
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Trip

_KINDS = {"added": Later("change::added"), "removed": Later("change::removed"), "changed": Later("change::changed")}


@dataclass(frozen=True)
class Effect:
    month: Month  # of the limit
    before: Limit | None
    after: Limit | None

    @property
    def sentence(self) -> str:
        return tr("Limit for {month}: {limit}", month=self.month.name, limit=limit_sentence(self.after))

    def __str__(self) -> str:
        now = f"{self.month.name}: {limit_words(self.after)}"
        return tr("{now} (was {before})", now=now, before=limit_words(self.before)) if self.before else now


@dataclass(frozen=True)
class Change:
    kind: str  # added, removed or changed
    subject: str
    before: str
    after: str

    @property
    def kind_words(self) -> str:
        """For a reader. Code and scripts compare `kind`."""
        return capitalised(tr(_KINDS[self.kind]))

    def __str__(self) -> str:
        return f"{_KINDS[self.kind]}: {self.subject}, " + " -> ".join(filter(None, (self.before, self.after)))


def limit_words(limit: Limit | None) -> str:
    if limit is None:
        return tr("no limit can be set")
    monthly = "" if limit.monthly_limit_days is None else f", {counted(whole_days(limit.monthly_limit_days), 'day')}"
    quarter = whole_days(limit.quarter_limit_days)
    state = tr("closed season, 0 days") if limit.in_closed_season else f"{limit.status.words}{monthly}"
    words = tr("index {index:,.1f}, {state}, quarter {days:,}", index=limit.step.index, state=state, days=quarter)
    return f"{words}, {tr('provisional')}" if limit.step.provisional else words


def limit_sentence(limit: Limit | None) -> str:
    """For the window. The commands keep to `limit_words`."""
    if limit is None:
        return tr("No limit can be set.")
    if limit.in_closed_season:
        order = tr("Closed season: no days at sea.")
    elif limit.monthly_limit_days is None:
        order = tr("Fishing is open, with no limit for the month alone.")
    elif limit.status is Status.CLOSED:
        order = tr("The fishery is closed: no days at sea.")
    else:
        order = tr(
            "Fishing is reduced, to at most {days} at sea.", days=counted(whole_days(limit.monthly_limit_days), "day")
        )
    quarter = tr("The whole quarter is limited to {days}.", days=counted(whole_days(limit.quarter_limit_days), "day"))
    index = tr("The index is {index:,.1f} kg a day.", index=limit.step.index)
    return " ".join([order, quarter, index, *([tr("This is provisional.")] if limit.step.provisional else [])])


def effects_between(before: Standing, after: Standing) -> list[Effect]:
    effects = (Effect(m, before.limits.get(m), after.limits.get(m)) for m in sorted({*before.limits, *after.limits}))
    return [effect for effect in effects if limit_words(effect.before) != limit_words(effect.after)]


def _newest(paragraphs: Sequence[str], most: int) -> str:
    """The last `most` paragraphs, under a count of those that are left out."""
    hidden = len(paragraphs) - most
    note = [tr("({earlier_limits} not shown)", earlier_limits=counted(hidden, "earlier limit"))] if hidden > 0 else []
    return "\n".join([*note, *paragraphs[-most:]])


def brief(effects: Sequence[Effect], most: int) -> str:
    """The newest effects, a line each."""
    return _newest([tr("Limit for {month_and_limit}", month_and_limit=effect) for effect in effects], most)


def was_and_becomes(effects: Sequence[Effect]) -> str:
    """The newest three effects in plain words, for a dialog."""
    paragraphs = [
        tr(
            "Limit for {month}\nWas: {before}\nBecomes: {after}",
            month=one.month.name,
            before=limit_sentence(one.before),
            after=limit_sentence(one.after),
        )
        for one in effects
    ]
    return _newest(paragraphs, 3)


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
            yield Change("changed", tr("total of {month}", month=month.name), before, after)


def _key(trip: Trip, likeness: Sequence[int], aliases: Mapping[str, str]) -> tuple[object, ...]:
    traits = (*trip.voyage(aliases), round(trip.catch_kg, 2))
    return tuple(traits[at] for at in likeness)


def trip_words(trip: Trip) -> str:
    returned, kg = day_name(trip.returned), amount(trip.catch_kg)
    if not trip.departed:
        return tr("no effort to {returned}, {kg} kg", returned=returned, kg=kg)
    return tr("{departed} to {returned}, {kg} kg", departed=day_name(trip.departed), returned=returned, kg=kg)


def _total_words(entries: Sequence[Entry]) -> str:
    days = sum(entry.effort_days for entry in entries)
    return tr("{kg} kg in {days}", kg=amount(sum(entry.catch_kg for entry in entries)), days=counted(days, "day"))
