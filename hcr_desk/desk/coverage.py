"""Which months a return reports, and which earlier returns it would replace."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from hcr_desk.fishery.months import Month, month_list
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.tally import Entry, entry_of
from hcr_desk.fishery.trips import Part, Trip
from hcr_desk.returns.problems import Code, Problem
from hcr_desk.returns.reading import Reading

# A month with under this share of the file's busiest month's trips may be only a few stray landings.
_THIN_SHARE = 0.15


@dataclass(frozen=True)
class Batch:
    """One entry to be stored, with the rows behind it."""

    entry: Entry
    trips: Sequence[Trip] = ()
    parts: Sequence[Part] = ()


def batches_of(reading: Reading, declared: Sequence[Month], processor_id: int | None) -> list[Batch]:
    by_month: dict[tuple[int, int], list[Trip]] = {}
    for trip in reading.trips:
        by_month.setdefault((trip.returned.year, trip.returned.month), []).append(trip)
    batches = [Batch(entry_of(Month(*key), trips, declared=True), trips) for key, trips in by_month.items()]
    batches += [Batch(line.entry, parts=line.parts) for line in reading.totals]
    empty = set(declared) - {batch.entry.month for batch in batches}
    batches += [Batch(Entry(month=month, trips=0, nil=reading.declaration.nil)) for month in empty]
    owned = []
    for batch in sorted(batches, key=lambda batch: batch.entry.month):
        inside = not declared or batch.entry.month in declared
        if inside or not batch.entry.nil:
            owned.append(replace(batch, entry=replace(batch.entry, processor_id=processor_id, declared=inside)))
    return owned


def coverage_problems(reading: Reading, batches: Sequence[Batch], *, stated: bool, today: date) -> Iterator[Problem]:
    filled = [batch for batch in batches if batch.trips or batch.entry.row]
    declared = sorted({batch.entry.month for batch in batches if batch.entry.declared})
    faulty = any(problem.blocks for problem in reading.problems)
    if reading.declaration.nil:
        if filled or faulty:
            yield Problem(Code.BAD_DECLARATION, "The nil-return box says yes, but the form holds trips.")
        elif not declared or declared[-1].first_day > today:
            yield Problem(Code.WRONG_MONTH, "A nil return needs a month that has begun.")
    elif not reading.trips and not reading.totals:
        advice = "No row is valid." if faulty else "It has a header but no rows. If nobody fished, record a nil return."
        yield Problem(Code.NO_DATA, f"The file holds no landings. {advice}")
    elif not any(batch.entry.declared for batch in filled):
        found = month_list([batch.entry.month for batch in filled]) or "other months"
        yield Problem(Code.WRONG_MONTH, f"The file is to report {month_list(declared)}, but it holds only {found}.")
        return
    busiest = max((len(batch.trips) for batch in batches), default=0)
    for batch in batches:
        entry, name = batch.entry, batch.entry.month.name
        sheet, row = (batch.trips[0].sheet, batch.trips[0].row) if batch.trips else (entry.sheet, entry.row)
        if not entry.declared:
            what = counted(len(batch.trips), "landing") if batch.trips else "A total"
            message = f"{what} in {name}: counted there, but that month is not reported by this file."
            yield Problem(Code.OUTSIDE_MONTHS, message, sheet, row)
        elif entry.month.first_day > today:
            yield Problem(Code.WRONG_MONTH, f"{name} has not begun.")
        elif entry.month.last_day >= today:
            message = f"{name} has not ended, yet this file reports it. Add any later landings as an instalment."
            yield Problem(Code.PART_MONTH, message, sheet, row)
        elif filled and not row:
            message = f"The file has nothing for {name}. If nobody fished, record a nil return as well."
            yield Problem(Code.PART_MONTH, message)
        elif not stated and batch.trips and len(batch.trips) < _THIN_SHARE * busiest and name in _ends(declared):
            message = (
                f"{name} would count as reported on only {counted(len(batch.trips), 'landing')}. "
                "If that is not its whole return, say which months the file reports."
            )
            yield Problem(Code.PART_MONTH, message, sheet, row)


def _ends(months: Sequence[Month]) -> tuple[str, str]:
    return months[0].name, months[-1].name


def rivals(entries: Sequence[Entry], months: Sequence[Month], processor_id: int | None) -> list[Entry]:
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
    """What a correction supersedes: its rivals, and the stray landings of any file left with nothing else.

    Rivals that were replaced before are included, so that withdrawing a middle version never revives the first.
    """
    direct = rivals(all_live, months, processor_id)
    ids, touched = {entry.id for entry in direct}, {entry.import_id for entry in direct if entry.declared}
    surviving = {entry.import_id for entry in standing if entry.declared and entry.id not in ids}
    emptied = touched - surviving
    return direct + [
        entry for entry in all_live if entry.import_id in emptied and not entry.declared and entry.id not in ids
    ]
