"""Which months a return reports, and which earlier returns it would replace."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.months import Month, month_list
from hcr_desk.fishery.names import amount, counted
from hcr_desk.fishery.tally import Entry, entry_of
from hcr_desk.fishery.trips import Part, Trip
from hcr_desk.returns.reading import Reading
from hcr_desk.sheets.problems import Code, Problem

# A month with under this share of the file's busiest month's trips may be only a few stray landings.
_THIN_SHARE = 0.25


@dataclass(frozen=True)
class Batch:
    """One entry to be stored, with the rows behind it."""

    entry: Entry
    trips: Sequence[Trip] = ()
    parts: Sequence[Part] = ()


def batches_of(reading: Reading, declared: Sequence[Month] | None, senders: Mapping[str, int | None]) -> list[Batch]:
    """`declared` is empty for whatever months the file holds, and None for no month."""
    found = [batch for name, sender in senders.items() for batch in _own_batches(reading, declared, name, sender)]
    return sorted(found, key=lambda batch: batch.entry.month)


def _own_batches(
    reading: Reading, declared: Sequence[Month] | None, name: str, processor_id: int | None
) -> list[Batch]:
    by_month: dict[tuple[int, int], list[Trip]] = {}
    for trip in reading.trips_by.get(name, ()):
        by_month.setdefault((trip.returned.year, trip.returned.month), []).append(trip)
    batches = [Batch(entry_of(Month(*key), trips, declared=True), trips) for key, trips in by_month.items()]
    batches += [Batch(line.entry, parts=line.parts) for line in reading.totals_by.get(name, ())]
    # A workbook of several processors does not report a month for one that it leaves out.
    empty = set() if name else set(declared or ()) - {batch.entry.month for batch in batches}
    batches += [Batch(Entry(month=month, trips=0, nil=reading.declaration.nil)) for month in empty]
    owned = []
    for batch in batches:
        inside = declared is not None and (not declared or batch.entry.month in declared)
        if inside or not batch.entry.nil:
            owned.append(replace(batch, entry=replace(batch.entry, processor_id=processor_id, declared=inside)))
    return owned


def coverage_problems(reading: Reading, batches: Sequence[Batch], *, stated: bool, today: date) -> Iterator[Problem]:
    filled = [batch for batch in batches if batch.trips or batch.entry.row]
    declared = sorted({batch.entry.month for batch in batches if batch.entry.declared})
    faulty = any(problem.blocks for problem in reading.problems)
    if reading.declaration.nil:
        yield from _of_a_nil_return(declared, today, has_rows=bool(filled) or faulty)
    elif not reading.trips and not reading.totals:
        advice = (
            tr("No row is valid.")
            if faulty
            else tr("It has a header but no rows. If nobody fished, record a nil return.")
        )
        yield Problem(Code.NO_DATA, tr("The file holds no landings. {advice}", advice=advice))
    elif not any(batch.entry.declared for batch in filled):
        found = month_list([batch.entry.month for batch in filled]) or tr("other months")
        message = tr(
            "The file is to report {months}, but it holds only {other_months}.",
            months=month_list(declared),
            other_months=found,
        )
        yield Problem(Code.WRONG_MONTH, message)
        return
    thin = [] if stated else thin_months(batches)
    yield from _of_each_month(batches, thin, today, is_filled=bool(filled), is_faulty=faulty)


def _of_a_nil_return(declared: Sequence[Month], today: date, *, has_rows: bool) -> Iterator[Problem]:
    if has_rows:
        yield Problem(Code.BAD_DECLARATION, tr("The nil-return box says yes, but the form holds trips."))
    elif not declared or declared[-1].first_day > today:
        yield Problem(Code.WRONG_MONTH, tr("A nil return needs a month that has begun."))


def _of_each_month(
    batches: Sequence[Batch], thin: Sequence[Month], today: date, *, is_filled: bool, is_faulty: bool
) -> Iterator[Problem]:
    for batch in batches:
        entry, month = batch.entry, batch.entry.month.name
        sheet, row = (batch.trips[0].sheet, batch.trips[0].row) if batch.trips else (entry.sheet, entry.row)
        if not entry.declared:
            what = counted(len(batch.trips), "landing") if batch.trips else tr("A total")
            message = tr(
                "{landings} in {month}: counted there, but that month is not reported by this file.",
                landings=what,
                month=month,
            )
            yield Problem(Code.OUTSIDE_MONTHS, message, sheet, row)
        elif entry.month.first_day > today:
            yield Problem(Code.WRONG_MONTH, tr("{month} has not begun.", month=month))
        elif entry.month.last_day >= today:
            message = tr(
                "{month} has not ended, yet this file reports it. Add any later landings as an instalment.", month=month
            )
            yield Problem(Code.PART_MONTH, message, sheet, row)
        elif is_filled and not row and is_faulty:
            yield Problem(
                Code.WRONG_MONTH, tr("The file is to report {month}, but has no valid row for it.", month=month)
            )
        elif is_filled and not row:
            message = tr(
                "The file has nothing for {month}. If nobody fished, record a nil return as well.", month=month
            )
            yield Problem(Code.PART_MONTH, message)
        elif entry.month in thin:
            message = tr(
                "{month} would count as reported on only {landings}. If that is not its whole return, say "
                "which months the file reports.",
                month=month,
                landings=counted(len(batch.trips), "landing"),
            )
            yield Problem(Code.PART_MONTH, message, sheet, row)


def thin_months(batches: Sequence[Batch]) -> list[Month]:
    """The file's first or last month, where it holds few of the trips or only ones that began the month before."""
    if len({batch.entry.month for batch in batches}) < 2:
        return []
    busiest = max(len(batch.trips) for batch in batches)

    def is_thin(batch: Batch) -> bool:
        has_few_trips = len(batch.trips) < _THIN_SHARE * busiest
        first_day = batch.entry.month.first_day
        all_sailed_earlier = all(trip.departed and trip.departed < first_day for trip in batch.trips)
        return has_few_trips or all_sailed_earlier

    return [batch.entry.month for batch in (batches[0], batches[-1]) if batch.trips and is_thin(batch)]


def months_lost_to_strays(batches: Sequence[Batch], standing: Sequence[Entry]) -> list[Month]:
    """Months, in a file of several, whose return would be replaced by what may be only stray landings."""
    thin, found = thin_months(batches), []
    is_of_several = len({batch.entry.month for batch in batches}) > 1
    for entry in (batch.entry for batch in batches if batch.trips and is_of_several):
        days = sum(old.effort_days for old in already_reporting(standing, [entry.month], entry.processor_id))
        if entry.effort_days < (days if entry.month in thin else days / 2):
            found.append(entry.month)
    return found


def double_counts(batches: Sequence[Batch], kept: Sequence[Entry]) -> Iterator[Problem]:
    """A monthly total cannot be searched for repeated trips, so whatever joins one may count twice."""
    on_file: dict[Month, list[Entry]] = {}
    for entry in kept:
        on_file.setdefault(entry.month, []).append(entry)
    for new in (batch.entry for batch in batches if batch.entry.catch_kg or batch.entry.effort_days):
        same_fleet = (
            e for e in on_file.get(new.month, ()) if new.processor_id in (None, e.processor_id) or not e.processor_id
        )
        if not (old := [e for e in same_fleet if (e.row or new.row) and (e.catch_kg or e.effort_days)]):
            continue
        if new.declared and new.effort_days and any(e.effort_days and e.processor_id != new.processor_id for e in old):
            message = tr(
                "{month} would hold days both for the whole fleet and for a part of it. Replace instead.",
                month=new.month.name,
            )
            yield Problem(Code.ALREADY_REPORTED, message, new.sheet, new.row)
        else:
            message = tr(
                "{month} is already on file, and a monthly total cannot be checked for repeats. This adds {kg} "
                "kg and {days} on top.",
                month=new.month.name,
                kg=amount(new.catch_kg),
                days=counted(new.effort_days, "day"),
            )
            yield Problem(Code.ADDED_TO_TOTAL, message, new.sheet, new.row)


def already_reporting(entries: Sequence[Entry], months: Sequence[Month], processor_id: int | None) -> list[Entry]:
    """The entries that already report any of these months for this processor, or for the whole fleet."""
    wanted = set(months)
    return [
        entry
        for entry in entries
        if entry.month in wanted
        and (entry.declared or entry.row or processor_id is None)
        and (None in (processor_id, entry.processor_id) or entry.processor_id == processor_id)
    ]


def replaced(
    standing: Sequence[Entry], all_live: Sequence[Entry], months: Sequence[Month], processor_id: int | None
) -> list[Entry]:
    """What a correction supersedes: returns for its months, and stray landings of a file left with nothing else.

    Entries that were replaced before are included, so that withdrawing a middle version never revives the first.
    """
    direct = already_reporting(all_live, months, processor_id)
    ids, touched = {entry.id for entry in direct}, {entry.import_id for entry in direct if entry.declared}
    surviving = {entry.import_id for entry in standing if entry.declared and entry.id not in ids}
    emptied = touched - surviving
    return direct + [
        entry for entry in all_live if entry.import_id in emptied and not entry.declared and entry.id not in ids
    ]
