"""Simulated stocks with known answers. They share no arithmetic with the model, so each checks the other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq, minimize_scalar
from scipy.stats import norm

from assessment_core.months import month_number, month_text
from assessment_core.size_model.data import GROUPS, GradeCatch, MonthCatch, Sample, SizeData

Floats = NDArray[np.float64]
GRAMS = np.linspace(0.1, 5.9, 30)
GRADES = ((70, 90), (90, 110), (110, 130), (130, 150), (150, 200), (200, 300), (300, 500))
_K = 0.2


def _mm(grams: float) -> float:
    return math.pow(grams / 2.97e-4, 1 / 2.86)


def _logistic(x: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-x)))


@dataclass(frozen=True, kw_only=True)
class Stock:
    r0: float = 4.5e8
    l_inf_mm: tuple[float, float] = (32.0, 29.0)
    growth_sd_mm: float = 2.0
    logits: tuple[float, ...] = (-4, -2.2, 0.2, 2.5, 4, 4)
    q: float = 1e-3  # in the last month
    creep: float = 0.0  # the yearly rise in its logarithm
    m: float = 0.2
    h: float = 0.8
    dome: float = 0.0  # the share by which selectivity falls again for the largest shrimp

    @cached_property
    def selectivity(self) -> Floats:
        rising = _logistic(CubicSpline((0.1, 0.7, 1.5, 2.5, 4.0, 5.9), self.logits, bc_type="natural")(GRAMS))
        return np.asarray(rising * (1 - self.dome * _logistic(2 * (GRAMS - 3.8))))

    @cached_property
    def growth(self) -> Floats:
        matrix, tops = np.zeros((2, 30, 30)), [*(_mm(grams + 0.1) for grams in GRAMS[:-1]), math.inf]
        for sex, l_inf in enumerate(self.l_inf_mm):
            for at, grams in enumerate(GRAMS):
                mean = l_inf - (l_inf - _mm(grams)) * math.exp(-_K)
                matrix[sex, at, at:] = np.diff(norm.cdf(tops[at:], mean, self.growth_sd_mm), prepend=0)
        return matrix

    def ssb_kg(self, numbers: Floats) -> float:
        return float(
            sum(n * g / 1000 / (1 + math.exp(-0.5 * (_mm(g) - 15.5))) for n, g in zip(numbers[0], GRAMS, strict=True))
        )

    def caught(self, numbers: Floats, f: float) -> Floats:
        z = self.m + f * self.selectivity
        return np.asarray(numbers * f * self.selectivity / z * (1 - np.exp(-z)))

    def catch_kg(self, numbers: Floats, f: float) -> float:
        return float((self.caught(numbers, f) * GRAMS).sum() / 1000)

    def grown(self, numbers: Floats, f: float, recruits: float) -> Floats:
        after = np.stack([(numbers[sex] * np.exp(-self.m - f * self.selectivity)) @ self.growth[sex] for sex in (0, 1)])
        after[:, 0] += recruits / 2
        return after

    def _per_recruit(self, f: float) -> Floats:
        numbers = np.zeros((2, 30))
        for _ in range(160):
            numbers = self.grown(numbers, f, 1)
        return numbers

    @cached_property
    def _unfished_kg(self) -> float:
        return self.r0 * self.ssb_kg(self._per_recruit(0))

    def recruits(self, ssb_kg: float) -> float:
        return 4 * self.h * self.r0 * ssb_kg / (self._unfished_kg * (1 - self.h) + ssb_kg * (5 * self.h - 1))

    def settled(self, f: float) -> Floats:
        one = self._per_recruit(f)
        spawners = self.ssb_kg(one)
        return one * max(
            0, (4 * self.h * self.r0 * spawners - self._unfished_kg * (1 - self.h)) / ((5 * self.h - 1) * spawners)
        )

    @cached_property
    def f_msy(self) -> float:
        found = minimize_scalar(
            lambda f: -self.catch_kg(self.settled(f), f), bounds=(0.02, 1.5), options={"xatol": 1e-6}
        )
        return float(found.x)

    def truth(self) -> dict[str, float]:
        msy, days = self.catch_kg(self.settled(self.f_msy), self.f_msy), self.f_msy / self.q
        return {"msy_kg_per_month": msy, "effort_msy_days": days, "index_msy": msy / days}

    def f_for(self, numbers: Floats, catch_kg: float) -> float:
        return float(brentq(lambda f: self.catch_kg(numbers, f) - catch_kg, 0, 50)) if catch_kg else 0.0


def deviations(chance: np.random.Generator, months: int, sd: float, rho: float) -> Floats:
    series = [chance.normal(0, sd)]
    for _ in range(months - 1):
        series.append(rho * series[-1] + chance.normal(0, sd * math.sqrt(1 - rho**2)))
    return np.asarray(np.array(series) - sd**2 / 2)


def simulate(
    stock: Stock,
    first_month: str,
    effort_days: Sequence[float],
    recruitment_deviations: Floats,
    chance: np.random.Generator,
    *,
    known_kg: Sequence[float] = (),
    sampled_months: int = 120,
) -> tuple[SizeData, float]:
    """The data, and the last month's true SSB over SSB at MSY. `known_kg` fixes the catches of the last months."""
    first, months = month_number(first_month), len(effort_days)
    q = stock.q * np.exp(-stock.creep * np.arange(months)[::-1] / 12)
    numbers = stock.settled(q[0] * effort_days[0])
    monthly, grades, samples, shares = [], [], [], _grading()
    for at, days in enumerate(effort_days):
        month, ssb, known = month_text(first + at), stock.ssb_kg(numbers), at >= months - len(known_kg)
        f = stock.f_for(numbers, known_kg[at - months]) if known else q[at] * days
        caught, kg = stock.caught(numbers, f), stock.catch_kg(numbers, f)
        reported = kg if known else kg * chance.lognormal(0, 0.02)
        monthly.append(
            MonthCatch(month, round(reported), round(0.6 * kg * chance.lognormal(-0.005, 0.1)), round(0.6 * days, 1))
        )
        for (low, high), share in zip(GRADES, shares, strict=True) if kg else ():
            tails = caught.sum(axis=0) * share
            count, grade_kg = (
                453.59237 * tails.sum() / (tails @ GRAMS),
                tails @ GRAMS / 1000 * chance.lognormal(-0.005, 0.1),
            )
            grades.append(
                GradeCatch(
                    month,
                    f"{low}/{high}",
                    round(grade_kg),
                    round(chance.normal(count, 0.04 * count), 1),
                    round(0.04 * count, 1),
                )
            )
        if kg and at >= months - sampled_months:
            samples += _sample(month, caught, chance)
        numbers = stock.grown(numbers, f, stock.recruits(ssb) * math.exp(recruitment_deviations[at]))
    data = SizeData(monthly=tuple(monthly), grades=tuple(grades), samples=tuple(samples))
    return data, ssb / stock.ssb_kg(stock.settled(stock.f_msy))


def _grading() -> list[Floats]:
    left, shares = np.ones(30), []
    for low, high in GRADES[:-1]:
        shares.append(left * norm.cdf(GRAMS, 453.59237 / high, 0.16 * 453.59237 * (1 / low - 1 / high)))
        left = left - shares[-1]
    return [*shares, left]


def _sample(month: str, caught: Floats, chance: np.random.Generator) -> list[Sample]:
    rising = _logistic(1.6 * (GRAMS - 4.3))
    mature, male = 0.6 * rising * caught[0], (0.92 + 0.08 * rising) * caught[1]
    shares = np.concatenate([mature, male, caught.sum(axis=0) - mature - male]) / caught.sum()
    counts = chance.multinomial(3000, chance.dirichlet(250 * shares)).reshape(3, 30)
    return [
        Sample(month, GROUPS[g], round(float(GRAMS[at]), 1), int(counts[g, at]))
        for g, at in zip(*np.nonzero(counts), strict=True)
    ]
