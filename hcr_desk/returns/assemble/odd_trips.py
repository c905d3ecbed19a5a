"""Rows of trips that read well, but sit oddly among the rest: in another year, under a doubtful name, or as a sum."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby, pairwise
from statistics import median_low

from assessment_core.language import tr
from hcr_desk.fishery.matching import nearest_name
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import counted, name_key
from hcr_desk.fishery.trips import days_at_sea
from hcr_desk.returns.model import Claim, Inquiry, State, Table, TripRow, figures_of
from hcr_desk.returns.vocabulary.titles import period_in, top_lines
from hcr_desk.sheets.grid import quoted
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.words import mentions

_FAR_DAYS = 270  # from every other date
_NEAR_DAYS = 45
_STRAY_SHARE = 0.34
_ALIKE_PERCENT = 75
_ROWS_THAT_PROVE_A_SUM = 5  # fewer may add up to another row by chance
_STEEP = 1.5  # times the first trip's catch a day
_UNLOADING_DAYS = 2


def ask_about_names(rows: Sequence[TripRow], inquiry: Inquiry) -> Iterator[TripRow]:
    """A name that only ever stands under another trip's row, with its dates and a further grade."""
    under: dict[str, list[tuple[TripRow, TripRow]]] = {}
    for above, row in pairwise(rows):
        if row.grade != above.grade and row.key.dates == above.key.dates:
            under.setdefault(row.key.vessel, []).append((above, row))
    counts = Counter(row.key.vessel for row in rows) if under else {}
    for name, pairs in under.items():
        if len(pairs) < counts[name] or not _may_be_the_vessel_above(name, pairs, rows):
            continue
        message = tr("{text} always has the dates of the row above it. Is it that row's vessel?", text=quoted(name))
        readings = {
            "above": tr("{text} is the vessel above", text=quoted(name)),
            "own": tr("{text} is a vessel of its own", text=quoted(name)),
        }
        problem, figures = pairs[0][1].problem(Code.MEANING_IN_DOUBT, message), figures_of(row for _, row in pairs)
        if inquiry.habit(f"vessel {name}", problem, readings, figures) == "above":
            yield from _with_the_key_above(pairs)


def _with_the_key_above(pairs: Sequence[tuple[TripRow, TripRow]]) -> list[TripRow]:
    moved: dict[TripRow, TripRow] = {}
    for above, row in pairs:
        moved[row] = row.changed(key=moved.get(above, above).key)
    return list(moved.values())


def _may_be_the_vessel_above(name: str, pairs: Sequence[tuple[TripRow, TripRow]], rows: Sequence[TripRow]) -> bool:
    """A row that repeats a grade of the trip above is a second vessel's, which sailed with the first."""
    others = {above.key.vessel for above, _ in pairs} - {name}
    above, first = pairs[0]
    if len(others) < 2 and not any(_are_alike(name, other) for other in others):
        return False
    return above.key == first.key or not any(row.key == above.key and row.grade == first.grade for row in rows)


def _are_alike(one: str, other: str) -> bool:
    numbers = [[letter for letter in name if letter.isdigit()] for name in (one, other)]
    is_near = bool(nearest_name(one, {name_key(other): other}, _ALIKE_PERCENT))
    return is_near and name_key(one) != name_key(other) and numbers[0] == numbers[1]


def ask_about_years(rows: Sequence[TripRow], inquiry: Inquiry) -> Iterator[TripRow]:
    """A few trips that would fit among the rest in another year; or a title that is a year off from its dates."""
    strays, year = _strays(rows, inquiry.context.today)
    if strays:
        day = day_name(strays[0].key.returned)
        message = tr(
            "{day} is far from the file's other dates, which are in {year}. Which year is it?", day=day, year=year
        )
        yield from _offer_year(strays, message, year, inquiry)
        return
    for table, under in groupby(rows, key=lambda row: row.table):
        stated = period_in(top_lines(table)).years or period_in([table.sheet.name]).years
        own = list(under) if len(stated) == 1 else []
        years = {day.year for row in own for day in row.key.dates if day}
        if len(years) == 1 and abs((year := stated[0]) - (other := years.pop())) == 1:
            message = tr(
                "The title or the tab says {year}, but the dates are in {other}. Which year is it?",
                year=year,
                other=other,
            )
            yield from _offer_year(own, message, year, inquiry)


def _strays(rows: Sequence[TripRow], today: date) -> tuple[list[TripRow], int]:
    """The rows of one year that lie far from the others, and the year in which they would lie near them."""
    first, last = _main_run(sorted(row.key.returned for row in rows)) if rows else (today, today)
    strays = [row for row in rows if not first <= row.key.returned <= last]
    for row in strays if len(strays) <= _STRAY_SHARE * len(rows) else ():
        for year in (first.year, last.year):
            moved = _in_year(row.key.returned, year)
            if (first - moved).days <= _NEAR_DAYS >= (moved - last).days and moved <= today:
                return [one for one in strays if one.key.returned.year == row.key.returned.year], year
    return [], 0


def _main_run(days: Sequence[date]) -> tuple[date, date]:
    """The first and last of the sorted days that no long gap parts from the middle one."""
    middle = median_low(days)
    gaps = [(one, later) for one, later in pairwise(dict.fromkeys(days)) if (later - one).days > _FAR_DAYS]
    first = max((later for _, later in gaps if later <= middle), default=days[0])
    return first, min((one for one, _ in gaps if one >= middle), default=days[-1])


def _in_year(day: date, year: int) -> date:
    return date(year, day.month, 28 if (day.month, day.day) == (2, 29) else day.day)


def _offer_year(rows: Sequence[TripRow], message: str, other: int, inquiry: Inquiry) -> Iterator[TripRow]:
    written = rows[0].key.returned.year
    readings = {
        str(written): tr("It is {year}, as the dates say", year=written),
        str(other): tr("It is {year}", year=other),
    }
    problem = rows[0].problem(Code.MEANING_IN_DOUBT, message)
    if inquiry.choose(f"year {written} or {other}", problem, readings, figures_of(rows)) == str(other):
        for row in rows:
            departed, returned = row.key.dates
            departed = departed and _in_year(departed, departed.year + other - written)
            yield row.changed(key=row.key._replace(departed=departed, returned=_in_year(returned, other)))


def ask_about_a_sum(rows: Sequence[TripRow], inquiry: Inquiry) -> Iterator[TripRow]:
    """A row with a name and dates whose weight is that of the run of rows above it, or below it."""
    for _, under in groupby(rows, key=lambda row: row.table):
        own = [row for row in under if row.claim is Claim.LANDING and row.catch_kg > 0]
        for row, count in [*_sums_in(own), *_sums_in(own[::-1])]:
            name, others = quoted(row.key.vessel), counted(count, "other row")
            message = tr("{name} has the weight of {other_rows} together. What is it?", name=name, other_rows=others)
            readings = {"total": tr("{name} is their total", name=name), "trip": tr("{name} is a vessel", name=name)}
            problem = row.problem(Code.ROWS_IN_DOUBT, message)
            if inquiry.habit(f"row {row.key.vessel}", problem, readings, figures_of([row])) == "total":
                yield row.ruled(State.TOTAL)


def _sums_in(rows: Sequence[TripRow]) -> Iterator[tuple[TripRow, int]]:
    """Each row that weighs as much as the run above it, with the length of that run."""
    start, summed = 0, 0.0
    for at, row in enumerate(rows):
        if at - start > 1 and abs(row.catch_kg - summed) <= 0.5 and _could_sum_up(row, rows[start:at]):
            yield row, at - start
            start, summed = at + 1, 0.0
        else:
            summed += row.catch_kg


def _could_sum_up(row: TripRow, run: Sequence[TripRow]) -> bool:
    """Two weights may well add up to a third by chance, but then its dates do not span theirs."""
    key, others = row.key, [one.key for one in run]
    spans = all(key.departed and key.departed <= one.returned <= key.returned for one in others)
    is_apart = len({one.dates for one in others}) > 1 and key.vessel not in {one.vessel for one in others}
    return key not in others and (len(others) >= _ROWS_THAT_PROVE_A_SUM or (spans and is_apart))


def ask_about_running_weights(margins: Sequence[str], rows: Sequence[TripRow], inquiry: Inquiry) -> Iterator[TripRow]:
    """Weights that rise from trip to trip, down the page or for each vessel, as if each held those before it."""
    rows = [row for row in rows if row.counts]
    is_said = any(mentions(text, "running") for text in margins)
    ways = {"sum": _rises(rows, by_vessel=True), "all": _rises(rows, by_vessel=False)}
    ways = {key: steps for key, steps in ways.items() if steps and (is_said or _is_steep(steps))}
    if ways:
        words = {"sum": tr("Each row holds the vessel's catch so far"), "all": tr("Each row holds the catch so far")}
        readings = {"own": tr("Each row holds its own trip"), **{key: words[key] for key in ways}}
        problem = rows[1].problem(Code.MEANING_IN_DOUBT, tr("The weights rise with every trip. What are they?"))
        for before, row in ways.get(inquiry.habit("running weights", problem, readings, figures_of(rows)), ()):
            yield row.changed(catch_kg=row.catch_kg - before.catch_kg, graded=())


def _rises(rows: Sequence[TripRow], *, by_vessel: bool) -> list[tuple[TripRow, TripRow]]:
    """Each row with the one before it; or nothing, if any is no heavier."""
    last: dict[tuple[Table, str], TripRow] = {}
    steps = []
    for row in rows:
        series = row.table, row.key.vessel if by_vessel else ""
        if before := last.get(series):
            if not row.catch_kg > before.catch_kg or row.key == before.key:
                return []
            steps.append((before, row))
        last[series] = row
    return steps


def _is_steep(steps: Sequence[tuple[TripRow, TripRow]]) -> bool:
    """Whether the weights are too heavy for their trips, while each rise gives an ordinary catch a day."""
    usual = _rate(steps[0][0].catch_kg, steps[0][0])
    are_ordinary = all(usual / 3 < _rate(row.catch_kg - before.catch_kg, row) < 3 * usual for before, row in steps)
    return len(steps) > 2 and are_ordinary and median_low(_rate(row.catch_kg, row) for _, row in steps) > _STEEP * usual


def _rate(kg: float, row: TripRow) -> float:
    return kg / days_at_sea(row.key.departed or row.key.returned, row.key.returned)


def ask_about_second_returns(rows: Sequence[TripRow], inquiry: Inquiry) -> Iterator[TripRow]:
    """A vessel that left once and is back twice was most likely unloaded over two days."""
    returns: dict[tuple[str, date | None], date] = {}
    twice: set[tuple[str, date | None]] = set()
    for vessel, _, departed, returned in (row.key for row in rows):
        if departed and (returned - departed).days > _UNLOADING_DAYS:
            first = returns.setdefault((vessel, departed), returned)
            if 0 < abs((first - returned).days) <= _UNLOADING_DAYS:
                twice.add((vessel, departed))
                returns[vessel, departed] = max(first, returned)
    twice = {(vessel, departed) for vessel, departed in twice if not _stands_for_several(vessel, rows)}
    if own := [row for row in rows if twice and (row.key.vessel, row.key.departed) in twice]:
        message = tr("{vessel} has one departure with two dates of return. Is that one trip?", vessel=own[0].key.vessel)
        readings = {"one": tr("It is one trip, to the later date"), "two": tr("They are separate trips")}
        if inquiry.choose("two returns", own[0].problem(Code.SAME_TRIP, message), readings, figures_of(own)) == "one":
            for row in own:
                yield row.changed(key=row.key._replace(returned=returns[row.key.vessel, row.key.departed]))


def _stands_for_several(vessel: str, rows: Sequence[TripRow]) -> bool:
    """A name such as 'Unknown' leaves again while it is still at sea."""
    keys = (row.key for row in rows if row.key.vessel == vessel)
    spans = sorted({(key.departed, key.returned) for key in keys if key.departed})
    return any(one[0] < later[0] < one[1] for one, later in pairwise(spans))
