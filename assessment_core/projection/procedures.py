"""Ways of setting effort. Each is a frozen description, whose `plan` gives the effort of month after month."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import count

import numpy as np

from assessment_core.errors import DataError
from assessment_core.language import tr
from assessment_core.projection.stock import Floats
from assessment_core.rule import Rule, allowance_days, charged_days, is_restricted
from assessment_core.runs import Points

__all__ = ["AssessmentBased", "ClosedSeason", "ConstantEffort", "ControlRule", "MeanCatch", "SurveyBased"]

# A fleet that has a catch limit fishes until it is taken, but at most this many times its usual effort.
_FLEET_CAPACITY = 2.0


@dataclass(frozen=True)
class Seen:
    """What managers know. Series are months by draws; they begin with the past, and fill as the months go by."""

    start: int  # the row of the first projected month
    first_month: int  # its number
    delay_months: int
    points: Points
    index: Floats
    landed: Floats
    survey: Floats  # the catch rate, or in a month of no fishing what it would have been
    effort: Floats


@dataclass(frozen=True)
class ClosedSeason:
    """The same days every year, as MM-DD. Both ends are closed, and it may span the new year."""

    first_day: str
    last_day: str

    def __post_init__(self) -> None:
        self.open_shares()

    def open_shares(self) -> Floats:
        """Of each calendar month's days."""
        try:
            first, last = (date.fromisoformat(f"2001-{day}") for day in (self.first_day, self.last_day))
        except ValueError:
            raise DataError(tr("Write a closed season's first and last day as MM-DD, such as 08-15.")) from None
        days = [date(2001, 1, 1) + timedelta(number) for number in range(365)]
        is_open = [(day - first).days % 365 > (last - first).days % 365 for day in days]
        months = [day.month - 1 for day in days]
        return np.asarray(np.bincount(months, is_open) / np.bincount(months))


@dataclass(frozen=True)
class ControlRule:
    """The desk's rule. The fleet uses every day that it may, spread evenly.

    The rule lets days lost to a closed season be fished in the rest of their quarter. The fleet does so at up to
    `make_up` times the pace of f_max; 1 means that lost days stay lost.
    """

    rule: Rule
    closed_season: ClosedSeason | None = None
    make_up: float = 1.5

    def __post_init__(self) -> None:
        if not 1 <= self.make_up < math.inf:
            raise DataError("make_up must be 1 or more.")

    def plan(self, seen: Seen) -> Iterator[Floats]:
        rule, shares = self.rule, self.closed_season.open_shares() if self.closed_season else np.ones(12)
        spare = np.zeros(seen.index.shape[1])  # what the quarter's earlier months left of their allowances
        for at in count():
            month, index = (seen.first_month + at) % 12, seen.index[seen.start + at - seen.delay_months]
            allowed, restricted = allowance_days(index, rule), is_restricted(index, rule)
            ahead = shares[month : month - month % 3 + 3]
            spare = spare * (month % 3 > 0)
            left = np.maximum(spare + allowed + rule.f_max_days * (len(ahead) - 1), 0)
            even = left * ahead[0] / ahead.sum() if ahead[0] else 0 * left
            effort = np.where(restricted, np.minimum(allowed, left), even)
            effort = np.minimum(effort, self.make_up * rule.f_max_days * ahead[0])
            spare = spare + allowed - charged_days(effort, allowed, restricted)
            yield effort


@dataclass(frozen=True)
class ConstantEffort:
    days: float  # a month

    def __post_init__(self) -> None:
        if not 0 <= self.days < math.inf:
            raise DataError("Constant effort must be a number, zero or more.")

    def plan(self, seen: Seen) -> Iterator[Floats]:
        while True:
            yield np.full(seen.index.shape[1], float(self.days))


class _CatchLimit:
    """A procedure of STECF's 2012 report on surplus, section 7.2, which sets a year's catch."""

    def yearly_catch(self, seen: Seen, year: int) -> Floats:
        raise NotImplementedError

    def plan(self, seen: Seen) -> Iterator[Floats]:
        most = _FLEET_CAPACITY * max(seen.points.effort_msy, seen.points.status_quo_effort)
        for year in count():
            limit, first = self.yearly_catch(seen, year), seen.start + 12 * year
            for row in range(first, first + 12):
                # The fleet paces itself by what it has landed, and by last month's landings for a day.
                wanted = np.maximum(limit - seen.landed[first:row].sum(axis=0), 0) / (first + 12 - row)
                days = seen.effort[row - 1]
                rate = np.where(days > 0, seen.landed[row - 1] / np.where(days > 0, days, 1), seen.survey[row - 1])
                yield np.minimum(wanted / np.maximum(rate, 1e-300), most)


def _mean(series: Floats, seen: Seen, year: int, years: int) -> Floats:
    """Over the years before, up to the last month that has been reported."""
    end = seen.start + 12 * year - (seen.delay_months - 1 if year else 0)
    return np.asarray(series[max(0, end - 12 * years) : end].mean(axis=0))


@dataclass(frozen=True)
class AssessmentBased(_CatchLimit):
    """Takes `target` of the MSY harvest rate, less in proportion below `trigger` of the MSY stock.

    The limit stands until the next assessment. An assessment is imitated, not refitted: it reads the stock from the
    last year's survey, against the fit's median reference points.
    """

    lag_years: int = 1
    target: float = 0.75
    trigger: float = 0.5

    def yearly_catch(self, seen: Seen, year: int) -> Floats:
        stock = _mean(seen.survey, seen, year - year % self.lag_years, 1) / seen.points.index_msy
        msy = 12 * seen.points.effort_msy * seen.points.index_msy
        return np.asarray(self.target * msy * stock * np.minimum(stock / self.trigger, 1))


@dataclass(frozen=True)
class MeanCatch(_CatchLimit):
    """The mean landings of the last years."""

    years: int = 5

    def yearly_catch(self, seen: Seen, year: int) -> Floats:
        return 12 * _mean(seen.landed, seen, year, self.years)


@dataclass(frozen=True)
class SurveyBased(MeanCatch):
    """The mean landings, cut by 25% if the survey's mean is under the 10th percentile of its past years, and raised
    by 10% if it is over the 90th.
    """

    def yearly_catch(self, seen: Seen, year: int) -> Floats:
        past = seen.survey[seen.start % 12 : seen.start, 0].reshape(-1, 12).mean(axis=1)
        (low, high), now = np.quantile(past, (0.1, 0.9)), _mean(seen.survey, seen, year, self.years)
        return super().yearly_catch(seen, year) * np.where(now < low, 0.75, np.where(now > high, 1.1, 1))


Procedure = ControlRule | ConstantEffort | AssessmentBased | MeanCatch | SurveyBased
