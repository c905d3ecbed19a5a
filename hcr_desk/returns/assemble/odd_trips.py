"""Trips that read well, but sit oddly among the rest: in another year, under a doubtful name, or as a sum."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby, pairwise
from statistics import median_low

from rapidfuzz import fuzz

from assessment_core.language import tr
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import counted, name_key
from hcr_desk.returns.model.inquiry import Inquiry
from hcr_desk.returns.model.rows import Claim, State, TripRow, figures_of
from hcr_desk.returns.vocabulary.titles import period_in, top_lines
from hcr_desk.sheets.grid import quoted
from hcr_desk.sheets.problems import Code

_FAR_DAYS = 270  # from every other date
_NEAR_DAYS = 45
_STRAY_SHARE = 0.34
_ALIKE = 75
_NO_CHANCE = 5  # rows that add up to another
_UNLOADING_DAYS = 2


def respell(rows: Sequence[TripRow], inquiry: Inquiry) -> None:
    """Applies the officer's spellings. Excel drops the zeros of 007, so it and 7 are one vessel."""
    said = {name_key(written): meant for written, meant in inquiry.layout.spellings.items()}
    written = {row.identity[0] for row in rows if row.identity}
    padded = {name.lstrip("0"): name for name in sorted(written, key=len) if name.isdecimal()}
    meant = {
        name: said.get(name_key(name)) or (name.isdecimal() and padded[name.lstrip("0")]) or name for name in written
    }
    if changed := {name: new for name, new in meant.items() if new != name}:
        inquiry.notes += [
            tr("{written} is read as {vessel}.", written=quoted(name), vessel=quoted(new))
            for name, new in sorted(changed.items())
        ]
        for row in rows:
            if row.identity and row.identity[0] in changed:
                row.identity = (changed[row.identity[0]], *row.identity[1:])


def ask_about_names(rows: Sequence[TripRow], inquiry: Inquiry) -> None:
    """A name that only ever stands under another trip's row, with its dates and a further grade."""
    if not any(row.grade for row in rows):
        return
    under: dict[str, list[tuple[TripRow, TripRow]]] = {}
    for above, row in pairwise(rows):
        if above.identity and row.identity and above.identity[2:] == row.identity[2:] and row.grade != above.grade:
            under.setdefault(row.identity[0], []).append((above, row))
    counts = Counter(row.identity[0] for row in rows if row.identity)
    for name, pairs in under.items():
        others = {above.identity[0] for above, _ in pairs if above.identity} - {name}
        is_alike = any(_are_alike(name, other) for other in others)
        if len(pairs) < counts[name] or not (is_alike or len(others) > 1) or _repeats_a_grade(pairs, rows):
            continue
        message = tr("{text} always has the dates of the row above it. Is it that row's vessel?", text=quoted(name))
        readings = {
            "above": tr("{text} is the vessel above", text=quoted(name)),
            "own": tr("{text} is a vessel of its own", text=quoted(name)),
        }
        problem, figures = pairs[0][1].problem(Code.MEANING_IN_DOUBT, message), figures_of(row for _, row in pairs)
        if inquiry.choose(f"vessel {name}", problem, readings, figures) == "above":
            for above, row in pairs:
                row.identity = above.identity


def _are_alike(one: str, other: str) -> bool:
    keys = name_key(one), name_key(other)
    numbers = [[c for c in key if c.isdigit()] for key in keys]
    return keys[0] != keys[1] and numbers[0] == numbers[1] and fuzz.ratio(*keys) >= _ALIKE


def _repeats_a_grade(pairs: Sequence[tuple[TripRow, TripRow]], rows: Sequence[TripRow]) -> bool:
    """Then it is a second vessel that sailed with the first."""
    above, first = pairs[0]
    return above.identity != first.identity and any(
        r.identity == above.identity and r.grade == first.grade for r in rows
    )


def ask_about_years(rows: Sequence[TripRow], today: date, inquiry: Inquiry) -> None:
    days = sorted(row.identity[3] for row in rows if row.identity)
    if not days:
        return
    middle = median_low(days)
    gaps = [(one, later) for one, later in pairwise(sorted(set(days))) if (later - one).days > _FAR_DAYS]
    first = max((later for _, later in gaps if later <= middle), default=days[0])
    last = min((one for one, _ in gaps if one >= middle), default=days[-1])
    strays = [row for row in rows if row.identity and not first <= row.identity[3] <= last] if gaps else []
    for row in strays if len(strays) <= _STRAY_SHARE * len(days) else ():
        assert row.identity
        returned = row.identity[3]
        for year in (first.year, last.year):
            moved = _in_year(returned, year)
            if (first - moved).days <= _NEAR_DAYS >= (moved - last).days and moved <= today:
                message = tr(
                    "{day} is far from the file's other dates, which are in {year}. Which year is it?",
                    day=day_name(returned),
                    year=year,
                )
                _offer_year(
                    [row for row in strays if row.identity and row.identity[3].year == returned.year],
                    message,
                    returned.year,
                    year,
                    inquiry,
                )
                return
    for table, under in groupby(rows, key=lambda row: row.table):
        stated = {*period_in(top_lines(table)).years} or {*period_in([table.sheet.name]).years}
        own = [row for row in under if row.identity] if len(stated) == 1 else []
        years = {day.year for row in own if row.identity for day in row.identity[2:] if day}
        if len(years) == 1 and abs((year := min(stated)) - (found := min(years))) == 1:
            message = tr(
                "The title or the tab says {year}, but the dates are in {other}. Which year is it?",
                year=year,
                other=found,
            )
            _offer_year(own, message, found, year, inquiry)


def _in_year(day: date, year: int) -> date:
    return date(year, day.month, 28 if (day.month, day.day) == (2, 29) else day.day)


def _offer_year(rows: Sequence[TripRow], message: str, written: int, other: int, inquiry: Inquiry) -> None:
    readings = {
        str(written): tr("It is {year}, as the dates say", year=written),
        str(other): tr("It is {year}", year=other),
    }
    problem = rows[0].problem(Code.MEANING_IN_DOUBT, message)
    if inquiry.choose(f"year {written} or {other}", problem, readings, figures_of(rows)) == str(other):
        for row in rows:
            assert row.identity
            vessel, number, departed, returned = row.identity
            moved = _in_year(returned, other)
            row.identity = vessel, number, departed and _in_year(departed, departed.year + other - written), moved


def ask_about_a_sum(rows: Sequence[TripRow], inquiry: Inquiry) -> None:
    """A row with a name and dates whose weight is that of the run of rows above it, or below it."""
    for _, under in groupby(rows, key=lambda row: row.table):
        own = [row for row in under if row.identity and row.claim is Claim.LANDING and row.catch_kg > 0]
        for row, count in [*_sums_in(own), *_sums_in(own[::-1])]:
            assert row.identity
            name = quoted(row.identity[0])
            message = tr(
                "{name} has the weight of {other_rows} together. What is it?",
                name=name,
                other_rows=counted(count, "other row"),
            )
            readings = {"total": tr("{name} is their total", name=name), "trip": tr("{name} is a vessel", name=name)}
            problem = row.problem(Code.ROWS_IN_DOUBT, message)
            if inquiry.choose(f"row {row.identity[0]}", problem, readings, figures_of([row])) == "total":
                row.state = State.TOTAL


def _sums_in(rows: Sequence[TripRow]) -> Iterator[tuple[TripRow, int]]:
    start, summed = 0, 0.0
    for at, row in enumerate(rows):
        if at - start > 1 and abs(row.catch_kg - summed) <= 0.5 and _could_sum_up(row, rows[start:at]):
            yield row, at - start
            start, summed = at + 1, 0.0
        else:
            summed += row.catch_kg


def _could_sum_up(row: TripRow, run: Sequence[TripRow]) -> bool:
    """Two weights may well add up to a third by chance, but then its dates do not span theirs."""
    others = [one.identity for one in run if one.identity]
    if not row.identity or row.identity in others:
        return False
    _, _, departed, returned = row.identity
    spans = all(departed and departed <= back <= returned for *_, back in others)
    return len(others) >= _NO_CHANCE or (
        spans and len({one[2:] for one in others}) > 1 and row.identity[0] not in {one[0] for one in others}
    )


def ask_about_second_returns(rows: Sequence[TripRow], inquiry: Inquiry) -> None:
    """A vessel that left once and is back twice was most likely unloaded over two days."""
    returns: dict[tuple[str, date], date] = {}
    split = set()
    for vessel, _, departed, returned in (row.identity for row in rows if row.identity):
        if departed and (returned - departed).days > _UNLOADING_DAYS:
            first = returns.setdefault((vessel, departed), returned)
            if 0 < abs((first - returned).days) <= _UNLOADING_DAYS:
                split.add((vessel, departed))
                returns[vessel, departed] = max(first, returned)
    split = {key for key in split if not _stands_for_several(key[0], rows)}
    own = [row for row in rows if row.identity and (row.identity[0], row.identity[2]) in split] if split else []
    if not own or not own[0].identity:
        return
    message = tr("{vessel} has one departure with two dates of return. Is that one trip?", vessel=own[0].identity[0])
    readings = {"one": tr("It is one trip, to the later date"), "two": tr("They are separate trips")}
    if inquiry.choose("two returns", own[0].problem(Code.SAME_TRIP, message), readings, figures_of(own)) == "one":
        for row in own:
            if row.identity and (departed := row.identity[2]):
                row.identity = (*row.identity[:3], returns[row.identity[0], departed])


def _stands_for_several(vessel: str, rows: Sequence[TripRow]) -> bool:
    """A name such as 'Unknown' leaves again while it is still at sea."""
    own = (row.identity for row in rows if row.identity and row.identity[0] == vessel)
    spans = sorted({(departed, returned) for _, _, departed, returned in own if departed})
    return any(one[0] < later[0] < one[1] for one, later in pairwise(spans))
