"""A file that holds again what is on file: what is unchanged counts once, and what has changed is a change."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from assessment_core.language import tr
from hcr_desk.desk.effects import Change, total_changes, trip_change, trip_words
from hcr_desk.desk.intake.coverage import Batch, already_reporting
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Landing, Trip, Voyage, has_same_catch, has_same_number
from hcr_desk.returns.model.inquiry import Inquiry
from hcr_desk.sheets.problems import Code, Problem

_Key = tuple[int | None, Voyage]


@dataclass
class Resent:
    landings: list[Landing]  # the new ones, each with the stored trips that it replaces
    changes: list[Change] = field(default_factory=list)
    unchanged: set[int] = field(default_factory=set)  # id() of each new trip that is on file as it is


def settle_trips(
    new: Sequence[Landing],
    stored: Sequence[Landing],
    replaced: Sequence[Landing],
    aliases: Mapping[str, str],
    inquiry: Inquiry,
) -> Resent:
    """`stored` are the landings that stay on file, and `replaced` those of a return that this one corrects."""
    on_file = _by_voyage(stored, {landing.processor_id for landing in new}, aliases)
    if not on_file:
        return Resent(list(new))
    gone = {key for landing in stored for key in landing.replaces}
    twins = [_twins_of(one, on_file, aliases) for one in new]
    absent = _not_among(twins, on_file, gone)
    months = Counter(old.trip.month for own in twins for old in own[:1])
    had = {landing.trip.voyage(aliases) for landing in replaced}
    found = Resent([], unchanged=_each_with_a_twin(new, twins, gone))
    is_resent = bool(found.unchanged) or any(landing.trip.voyage(aliases) in had for landing in new)
    candidates = _Absent(absent, new, months, aliases)
    find_absent = candidates.take if is_resent else candidates.offer
    for landing, own in zip(new, twins, strict=True):
        if own:
            landing = _beside_its_twins(landing, own, gone, found, inquiry, is_resent=is_resent)
        elif landing.trip.voyage(aliases) not in had and (earlier := find_absent(landing, inquiry)):
            landing = _as_a_change(landing, earlier, earlier[-1], found, inquiry)
        found.landings.append(landing)
    left = [old for old in absent if old.id not in candidates.taken]
    inquiry.problems += _left_behind(left, months, max(landing.trip.returned for landing in new), aliases)
    return found


def _by_voyage(
    stored: Sequence[Landing], senders: Collection[int | None], aliases: Mapping[str, str]
) -> dict[_Key, list[Landing]]:
    found: dict[_Key, list[Landing]] = {}
    for landing in (landing for landing in stored if landing.processor_id in senders):
        found.setdefault((landing.processor_id, landing.trip.voyage(aliases)), []).append(landing)
    return found


def _twins_of(new: Landing, on_file: Mapping[_Key, list[Landing]], aliases: Mapping[str, str]) -> list[Landing]:
    alike = on_file.get((new.processor_id, new.trip.voyage(aliases)), ())
    return [old for old in alike if has_same_number(old.trip, new.trip)]


def _not_among(twins: list[list[Landing]], on_file: Mapping[_Key, list[Landing]], gone: set[int]) -> list[Landing]:
    held = gone | {old.id for own in twins for old in own}
    return [old for own in on_file.values() for old in own if old.id not in held]


def _beside_its_twins(
    new: Landing, twins: list[Landing], gone: set[int], found: Resent, inquiry: Inquiry, *, is_resent: bool
) -> Landing:
    counting = [old for old in twins if old.id not in gone]
    if any(has_same_catch(old.trip, new.trip) for old in counting):
        # It replaces what its twin replaced, so that withdrawing the twin revives nothing beside it.
        replaces = {key for old in twins for key in old.replaces} - {old.id for old in counting}
        return replace(new, replaces=tuple(sorted(replaces)))
    earlier = [old for old in twins if not _is_a_further_grade(old.trip, new.trip)]
    standing = [old for old in earlier if old.id not in gone]
    if earlier and (is_resent or not standing or _is_meant_as_a_change(standing[-1].trip, new.trip, inquiry)):
        return _as_a_change(new, earlier, (standing or earlier)[-1], found, inquiry)
    return new


def _as_a_change(new: Landing, earlier: list[Landing], was: Landing, found: Resent, inquiry: Inquiry) -> Landing:
    found.changes.append(trip_change(was.trip, new.trip))
    message = tr(
        "{vessel} was {old_trip} in import {import_id}. It becomes {new_trip}, and counts once.",
        vessel=was.trip.vessel,
        old_trip=trip_words(was.trip),
        import_id=was.import_id,
        new_trip=trip_words(new.trip),
    )
    inquiry.warn(Problem(Code.CHANGED, message, new.trip.sheet, new.trip.row))
    return replace(new, replaces=tuple(sorted({key for old in earlier for key in (old.id, *old.replaces)})))


def _each_with_a_twin(new: Sequence[Landing], twins: Sequence[Sequence[Landing]], gone: Collection[int]) -> set[int]:
    """One stored trip vouches for only one new one."""
    claimed, found = set(gone), set()
    for one, own in zip(new, twins, strict=True):
        if twin := next((old for old in own if old.id not in claimed and has_same_catch(old.trip, one.trip)), None):
            claimed.add(twin.id)
            found.add(id(one.trip))
    return found


def _is_a_further_grade(old: Trip, new: Trip) -> bool:
    grades = [{part.grade for part in trip.parts if part.grade} for trip in (old, new)]
    return all(grades) and grades[0].isdisjoint(grades[1])


def _is_meant_as_a_change(old: Trip, new: Trip, inquiry: Inquiry) -> bool:
    """With nothing else sent again, a second weight may be a correction or a late part of the landing."""
    message = tr(
        "{vessel} is on file as {old_trip}. This file gives {new_trip}. Which is meant?",
        vessel=old.vessel,
        old_trip=trip_words(old),
        new_trip=trip_words(new),
    )
    readings = {
        "change": tr("The new weight replaces the old"),
        "further": tr("It is a further weight, and both count"),
    }
    problem = Problem(Code.SAME_TRIP, message, new.sheet, new.row)
    return inquiry.choose("second weight", problem, readings) == "change"


class _Absent:
    """Stored trips that a resent file no longer has. One may be there under a corrected date or name."""

    def __init__(
        self, landings: Sequence[Landing], file: Sequence[Landing], held: Collection[Month], aliases: Mapping[str, str]
    ) -> None:
        self._aliases, self._held = aliases, held
        self._named = {self._vessel(landing) for landing in file} if landings else set()
        self._by_vessel: dict[tuple[object, ...], list[Landing]] = {}
        self._by_dates: dict[tuple[object, ...], list[Landing]] = {}
        self.taken: set[int] = set()
        for landing in landings:
            self._by_vessel.setdefault(self._vessel(landing), []).append(landing)
            self._by_dates.setdefault(self._dates(landing), []).append(landing)

    def _vessel(self, landing: Landing) -> tuple[object, ...]:
        return landing.processor_id, landing.trip.voyage(self._aliases)[0]

    def _dates(self, landing: Landing) -> tuple[object, ...]:
        return landing.processor_id, landing.trip.departed, landing.trip.returned

    def take(self, new: Landing, inquiry: Inquiry) -> list[Landing]:
        same_vessel, same_dates = self._by_vessel.get(self._vessel(new), []), self._by_dates.get(self._dates(new), [])
        as_heavy = [
            old for old in (*same_dates, *same_vessel) if new.trip.catch_kg and has_same_catch(old.trip, new.trip)
        ]
        fitting = [
            *(old for old in same_vessel if _overlap(old.trip, new.trip)),
            *(old for old in as_heavy if old.trip.month in self._held),
            *(old for old in same_dates if old.trip.month in self._held and self._vessel(old) not in self._named),
        ] or [
            old
            for old in as_heavy
            if _differs_only_in_month(old.trip, new.trip) and _is_moved(old.trip, new.trip, inquiry)
        ]
        return self._take_first(fitting)

    def _take_first(self, fitting: Sequence[Landing]) -> list[Landing]:
        first = next((old for old in fitting if old.id not in self.taken), None)
        # Each earlier file that held the trip has its own copy.
        copies = [
            old for old in fitting if first and old.trip.voyage(self._aliases) == first.trip.voyage(self._aliases)
        ]
        self.taken.update(old.id for old in copies)
        return copies

    def offer(self, new: Landing, inquiry: Inquiry) -> list[Landing]:
        """With nothing else sent again, a trip on nearly the same dates may be one that was phoned in."""
        near = [old for old in self._by_vessel.get(self._vessel(new), []) if _is_near(old.trip, new.trip)]
        return near if near and _is_moved(near[0].trip, new.trip, inquiry) else []


def _is_near(one: Trip, other: Trip) -> bool:
    if not (one.departed and other.departed and _overlap(one, other)):
        return False
    return abs((one.departed - other.departed).days) <= 1 >= abs((one.returned - other.returned).days)


def _differs_only_in_month(one: Trip, other: Trip) -> bool:
    return one.returned.day == other.returned.day and one.days == other.days and one.month != other.month


def _is_moved(old: Trip, new: Trip, inquiry: Inquiry) -> bool:
    message = tr(
        "{vessel} is on file as {old_trip}. This file gives {new_trip}. Is it the same trip?",
        vessel=old.vessel,
        old_trip=trip_words(old),
        new_trip=trip_words(new),
    )
    readings = {"same": tr("It is the same trip, as this file gives it"), "other": tr("They are two trips")}
    problem = Problem(Code.SAME_TRIP, message, new.sheet, new.row)
    return inquiry.choose("same trip", problem, readings) == "same"


def _overlap(one: Trip, other: Trip) -> bool:
    """Leaving on the day of return is no overlap."""
    if not (one.departed and other.departed):
        return False
    shared_days = (min(one.returned, other.returned) - max(one.departed, other.departed)).days
    return shared_days > 0


def _left_behind(
    absent: Sequence[Landing], held: Mapping[Month, int], last: date, aliases: Mapping[str, str]
) -> Iterator[Problem]:
    """Trips that are gone from a month which the file repeats, or from one between that and its `last` landing."""
    by_month: dict[Month, dict[Voyage, Trip]] = {}
    for landing in absent:
        by_month.setdefault(landing.trip.month, {})[landing.trip.voyage(aliases)] = landing.trip
    repeated = [month for month, count in held.items() if count >= len(by_month.get(month, ()))]
    for month, trips in by_month.items():
        if month in repeated or (repeated and min(repeated) < month < Month.of(last)):
            names = listed((f"{trip.vessel}, {trip_words(trip)}" for trip in trips.values()), 3)
            message = tr(
                "This file repeats {month} without {trips} on file: {names}. They still count. To drop them, "
                "take the file as a correction of that month.",
                month=month.name,
                trips=counted(len(trips), "trip"),
                names=names,
            )
            yield Problem(Code.CHANGED, message)


@dataclass
class ResentTotals:
    batches: list[Batch] = field(default_factory=list)  # those to be stored
    replaces: list[Entry] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    unchanged: list[Entry] = field(default_factory=list)  # as they are on file


def settle_totals(batches: Sequence[Batch], kept: Sequence[Entry], inquiry: Inquiry) -> ResentTotals:
    """A year-to-date sheet repeats earlier months, and a total, unlike a trip, cannot be recognised later."""
    found = ResentTotals([batch for batch in batches if not batch.entry.row])
    groups = by_month_and_sender(batch for batch in batches if batch.entry.row)
    on_file = {(month, sender): already_reporting(kept, [month], sender) for month, sender in groups}
    same = {key for key, own in groups.items() if have_same_sums(own, on_file[key])}
    for (month, sender), own in groups.items():
        old, first = on_file[month, sender], own[0].entry
        are_own_totals = _are_totals_of(sender, old)
        if (month, sender) in same:
            found.unchanged += old
        elif are_own_totals and (same or not first.declared or (len(groups) > 1 and _are_changes(first, inquiry))):
            _change_total(own, old, found, inquiry)
        elif old and not first.declared:
            message = tr(
                "{month} is already on file and is not among this file's months, so this row is not used.",
                month=month.name,
            )
            inquiry.warn(Problem(Code.NOT_READ, message, first.sheet, first.row))
        else:
            found.batches += own
    if same:
        inquiry.notes.append(_same_totals_sentence({month for month, _ in same}))
    found.batches.sort(key=lambda batch: batch.entry.month)
    return found


def by_month_and_sender(batches: Iterable[Batch]) -> dict[tuple[Month, int | None], list[Batch]]:
    groups: dict[tuple[Month, int | None], list[Batch]] = {}
    for batch in batches:
        groups.setdefault((batch.entry.month, batch.entry.processor_id), []).append(batch)
    return groups


def _are_totals_of(sender: int | None, entries: Sequence[Entry]) -> bool:
    return bool(entries) and all(entry.row and entry.processor_id == sender for entry in entries)


def _same_totals_sentence(months: Collection[Month]) -> str:
    names = listed(month.name for month in sorted(months))
    return tr("Already on file with the same figures, and counted once: {months}.", months=names)


def _change_total(new: Sequence[Batch], old: Sequence[Entry], found: ResentTotals, inquiry: Inquiry) -> None:
    first = new[0].entry
    found.batches += [replace(batch, entry=replace(batch.entry, declared=True)) for batch in new]
    found.replaces += old
    for change in total_changes(old, [batch.entry for batch in new]):
        found.changes.append(change)
        message = tr(
            "{month} was {before} in import {import_id}. It becomes {after}.",
            month=first.month.name,
            before=change.before,
            import_id=old[-1].import_id,
            after=change.after,
        )
        inquiry.warn(Problem(Code.CHANGED, message, first.sheet, first.row))


def have_same_sums(new: Sequence[Batch], old: Sequence[Entry]) -> bool:
    def sums(entries: Sequence[Entry]) -> tuple[float, float]:
        return round(math.fsum(e.catch_kg for e in entries), 2), round(math.fsum(e.effort_days for e in entries), 2)

    return bool(old) and sums([batch.entry for batch in new]) == sums(old) and any(entry.declared for entry in old)


def _are_changes(entry: Entry, inquiry: Inquiry) -> bool:
    message = tr("{month} is on file with other figures. What are this file's?", month=entry.month.name)
    readings = {"change": tr("They replace what is on file"), "further": tr("They are further landings, and add to it")}
    problem = Problem(Code.SAME_TRIP, message, entry.sheet, entry.row)
    return inquiry.choose("second total", problem, readings) == "change"
