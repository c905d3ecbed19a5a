"""Checks the data and lays it out month by month (the report's section 2)."""

import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.special import expit

from assessment_core.errors import DataError
from assessment_core.language import tr
from assessment_core.months import month_number, month_text
from assessment_core.size_model.data import GROUPS, SizeData
from assessment_core.size_model.grades import Graded, lay_out_grades
from assessment_core.size_model.settings import SizeSettings
from assessment_core.size_model.sizes import BIN_G, BINS, Floats, whole_gram_classes

Integers = NDArray[np.int64]
FEWEST_MONTHS, FEWEST_EFFORT_MONTHS, FEWEST_TRIPS = 36, 24, 50
_HEAVIEST_G = 30


class Sampled(NamedTuple):
    months: Integers
    counts: Floats  # month by group by class
    merge: Floats  # bins by classes


class Observed(NamedTuple):
    """Arrays over the model's months, which begin before the monthly data. A weight of 0 means no datum."""

    catch_kg: Floats
    fished: Integers  # the months with a catch, each of which has its own F
    lead: Floats  # 1 in the months before any catch, which are fished at the initial F
    deviating: Integers  # the months whose recruitment has a deviation
    effort: Floats
    cpue_catch_kg: Floats
    period: Integers  # of catchability
    calendar: Integers  # 0 for January
    graded: Graded
    samples: tuple[Sampled, ...]  # weighed finely, then to the gram
    in_use: Floats  # 0 in months that a retrospective run leaves out


@dataclass(frozen=True)
class Prepared:
    observed: Observed
    months: tuple[str, ...]
    start: int  # the position of the first month of monthly data
    grades: tuple[str, ...]
    nominal_per_effort: float  # days at sea in one unit of the model's effort, in recent months
    trawlers_share: float  # of the recent catch that is modelled: the rest of F is the artisanal fleet's
    status_quo_days: float
    notes: tuple[str, ...]


def prepare(data: SizeData, settings: SizeSettings) -> Prepared:
    _require_amounts((*data.monthly, *data.grades, *data.samples, *data.annual, *data.trips))
    rows = sorted(data.monthly, key=lambda row: month_number(row.month))
    numbers = [month_number(row.month) for row in rows]
    if len(rows) < FEWEST_MONTHS:
        raise DataError(
            tr(
                "There are {count} months of catch. The model needs at least {fewest}.",
                count=len(rows),
                fewest=FEWEST_MONTHS,
            )
        )
    for before, after in zip(numbers, numbers[1:], strict=False):  # noqa: RUF007
        if after != before + 1:
            fault = tr(
                "The monthly catch of {month} is given twice. Write 0 for a month with no fishing."
                if after == before
                else "The monthly catch of {month} is missing. Write 0 for a month with no fishing.",
                month=month_text(min(before + 1, after)),
            )
            raise DataError(fault)
    early = burn_in(data, numbers[0])
    lead = 0 if early else settings.lead_months
    start = lead + len(early)
    months = tuple(month_text(number) for number in range(numbers[0] - start, numbers[-1] + 1))
    position = {month: at for at, month in enumerate(months) if at >= start}
    catch, days, cpue = np.zeros((3, len(months)))
    catch[lead:start] = early
    for at, row in enumerate(rows, start):
        catch[at] = row.catch_kg
        taken = row.catch_kg if row.cpue_catch_kg is None else row.cpue_catch_kg
        if taken > row.catch_kg * 1.25:
            raise DataError(
                tr(
                    "{month}: the catch with effort ({kg:,.0f} kg) is well above the whole catch.",
                    month=row.month,
                    kg=taken,
                )
            )
        if row.effort_days and row.catch_kg:
            days[at], cpue[at] = row.effort_days, taken
    if np.count_nonzero(cpue) < FEWEST_EFFORT_MONTHS:
        raise DataError(
            tr(
                "{count} months have catch and effort. The model needs at least {fewest}.",
                count=np.count_nonzero(cpue),
                fewest=FEWEST_EFFORT_MONTHS,
            )
        )
    if stray := {row.month for row in data.grades}.union(row.month for row in data.samples) - set(position):
        raise DataError(tr("There is size data for {month}, but no monthly catch.", month=min(stray)))
    graded, grades, whitebelly = lay_out_grades(data.grades, position, catch, settings)
    seabob = 1 - whitebelly / np.where(catch > 0, catch, 1)
    recent = slice(-settings.recent_months, None)
    fleet_days = days * catch / np.where(cpue > 0, cpue, np.inf)  # effort may be known for only part of the fleet
    if not cpue[recent].any():
        raise DataError(
            tr(
                "None of the last {count} months has effort, so today's catchability is unknown.",
                count=settings.recent_months,
            )
        )
    effort = days * (_standardisation(data, position, len(months)) if settings.standardise_effort else 1)
    catch, cpue = catch * seabob, cpue * seabob
    trawled = catch.copy()
    if settings.with_artisanal:
        catch[start:] += [row.artisanal_kg or 0 for row in rows]
    samples = _samples(data, position, settings)
    observed = Observed(
        catch_kg=catch,
        fished=np.flatnonzero(catch),
        lead=(np.arange(len(months)) < lead).astype(float),
        deviating=np.arange(len(early), len(months)),
        effort=effort,
        cpue_catch_kg=cpue,
        period=_periods(months, effort, settings),
        calendar=np.array([month_number(month) % 12 for month in months]),
        graded=graded,
        samples=samples,
        in_use=np.ones(len(months)),
    )
    notes = []
    if not grades and not samples:
        notes.append(
            tr(
                "There is no size data, so growth and selectivity rest on their priors. A production model "
                "suits such data better."
            )
        )
    elif not samples:
        notes.append(
            tr(
                "There are no samples, so the difference between the sexes and the spread of recruitment "
                "rest largely on their priors."
            )
        )
    if early:
        notes.append(
            tr("Annual catches are spread over {count} months before {month}.", count=len(early), month=rows[0].month)
        )
    nominal = float(days[recent].sum() / effort[recent].sum())
    # A closed month's days are not fished, so a mean over it would cut the days of every open one.
    status_quo = float(fleet_days[recent][cpue[recent] > 0].mean())
    share = float(trawled[recent].sum() / catch[recent].sum())
    return Prepared(observed, months, start, grades, nominal, share, status_quo, tuple(notes))


def _require_amounts(rows: Iterable[object]) -> None:
    for row in rows:
        values = astuple(row)  # type: ignore[call-overload]
        if any(isinstance(value, int | float) and not 0 <= value < math.inf for value in values):
            raise DataError(tr("{period}: a figure is negative or not a number in {row}.", period=values[0], row=row))


def burn_in(data: SizeData, first: int) -> list[float]:
    """Each early year's catch, in twelfths, for the months before the monthly series."""
    years = {row.year: row.catch_kg for row in data.annual}
    if len(years) < len(data.annual):
        raise DataError(tr("A year's annual catch is given twice."))
    if late := [year for year in years if year * 12 >= first]:
        raise DataError(tr("{year} has an annual catch, but the monthly catches have begun by then.", year=late[0]))
    numbers = range(min(years, default=first) * 12, first)
    if gaps := [number // 12 for number in numbers if number // 12 not in years]:
        raise DataError(tr("The annual catch of {year} is missing.", year=gaps[0]))
    return [years[number // 12] / 12 for number in numbers]


def _periods(months: tuple[str, ...], effort: Floats, settings: SizeSettings) -> Integers:
    breaks = sorted(map(month_number, settings.q_breaks))
    period = np.searchsorted(breaks, [month_number(month) for month in months], side="right")
    if np.bincount(period[effort > 0], minlength=len(breaks) + 1).min() < 6:
        raise DataError(tr("A break in catchability needs at least 6 months of effort on each side of it."))
    return np.asarray(period, dtype=np.int64)


def _standardisation(data: SizeData, position: dict[str, int], months: int) -> Floats:
    """Standard days in one day at sea, by month, from a logistic curve of trip catch on trip length."""
    trips = [trip for trip in data.trips if trip.month in position and trip.days]
    days, catch = (np.array([getattr(trip, name) for trip in trips], dtype=float) for name in ("days", "catch_kg"))
    if len(trips) < FEWEST_TRIPS or len(set(days)) < 3 or not catch.any():
        raise DataError(
            tr(
                "Standardising effort needs at least {fewest} trips, of three or more lengths.",
                fewest=FEWEST_TRIPS,
            )
        )

    def curve(shape: Floats) -> Floats:
        return np.asarray(shape[0] * expit(shape[1] * (days - shape[2])))

    fitted = least_squares(
        lambda shape: curve(shape) - catch / catch.mean(), [2, 0.5, days.mean()], bounds=([0, 0, -np.inf], np.inf)
    )
    standard = curve(fitted.x) * days.sum() / curve(fitted.x).sum()
    at = [position[trip.month] for trip in trips]
    nominal = np.bincount(at, days, months)
    return np.where(nominal > 0, np.bincount(at, standard, months) / np.maximum(nominal, 1), 1.0)


def _samples(data: SizeData, position: dict[str, int], settings: SizeSettings) -> tuple[Sampled, ...]:
    classes = whole_gram_classes(settings.peeled_share)
    rows = [row for row in data.samples if row.count]
    # Tails are weighed unpeeled. A month of nothing but whole numbers came from a scale that shows grams.
    fine = {row.month for row in rows if not row.unpeeled or row.weight_g % 1}
    tables: tuple[dict[int, Floats], ...] = ({}, {})
    merges = (np.eye(BINS), np.eye(classes.max() + 1)[classes])
    for row in rows:
        group = "immature" if row.group == "unknown" else row.group
        if group not in GROUPS:
            raise DataError(
                tr(
                    "{month}: '{group}' is no sample group. Use {groups} or unknown.",
                    month=row.month,
                    group=row.group,
                    groups=", ".join(GROUPS),
                )
            )
        if row.weight_g > _HEAVIEST_G or row.count % 1:
            raise DataError(
                tr(
                    "{month}: {count} tails of {weight_g:g} g cannot be right.",
                    month=row.month,
                    count=row.count,
                    weight_g=row.weight_g,
                )
            )
        coarse = row.month not in fine
        peeled_g = row.weight_g * (settings.peeled_share if row.unpeeled else 1)
        size = int(row.weight_g) if coarse else int(peeled_g / BIN_G + 1e-9)
        counts = tables[coarse].setdefault(position[row.month], np.zeros((len(GROUPS), merges[coarse].shape[1])))
        counts[GROUPS.index(group), min(size, counts.shape[1] - 1)] += row.count
    return tuple(
        Sampled(np.array(sorted(table)), np.stack([table[at] for at in sorted(table)]), merge)
        for table, merge in zip(tables, merges, strict=True)
        if table
    )
