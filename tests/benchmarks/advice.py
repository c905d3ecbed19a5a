"""The advised rule on stocks that differ from the model: python -m tests.benchmarks.advice FOLDER [FIRST LAST]

Each run is saved in FOLDER and is not made again, so a second call only judges. All data are simulated.
"""

import json
import resource
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from assessment_core.advice import advise
from assessment_core.production import ProductionSettings
from assessment_core.rule import Rule, allowance_days, next_index
from assessment_core.size_model import SizeData, SizeSettings
from assessment_core.size_model.simulate import GRAMS, Stock, deviations, simulate
from hcr_desk.fishery.settings import Letterhead
from hcr_desk.science.assessment import running
from hcr_desk.science.assessment.totals import totals_of

HELD = ("grades", "samples", "grades", "catch and days", "samples")
FUTURES, YEARS = 300, 10


@dataclass
class World:
    stock: Stock
    data: SizeData
    held: str
    numbers: np.ndarray  # after the last month
    season: np.ndarray
    recruitment: tuple[float, float]  # sd and autocorrelation


def world(seed):
    chance = np.random.default_rng(seed)
    held, female = HELD[seed % len(HELD)], chance.normal(31.5, 1.2)
    stock = Stock(
        r0=chance.lognormal(20, 0.4),
        l_inf_mm=(female, female - chance.uniform(1, 4)),
        growth_sd_mm=chance.uniform(1.6, 2.4),
        logits=(*(np.array([-4, -2.2, 0.2, 2.5]) + chance.normal(0, 0.4)), 4, 4),
        m=chance.uniform(0.13, 0.26),
        h=chance.uniform(0.6, 0.9),
        dome=chance.choice([0, chance.uniform(0.2, 0.6)]),
        creep=chance.choice([0, chance.uniform(0.01, 0.025)]),
    )
    stock = replace(stock, q=stock.f_msy / chance.uniform(300, 2000))
    months = 12 * {"grades": chance.integers(5, 13), "samples": chance.integers(8, 13), "catch and days": 16}[held]
    # From a nearly new fishery to one that has long been overfished.
    trend = np.interp(range(months), (0, months // 3), (chance.uniform(0.15, 1.4), chance.uniform(0.7, 1.3)))
    effort = trend * stock.f_msy / stock.q * np.exp(deviations(chance, months, 0.2, 0.8))
    season = chance.choice([0, chance.uniform(0.3, 0.7)]) * np.cos(np.arange(12) * np.pi / 6 + chance.uniform(0, 6.3))
    season -= np.log(np.exp(season).mean())
    recruitment = chance.uniform(0.3, 0.5), chance.uniform(0, 0.5)
    anomaly = deviations(chance, months, *recruitment) + np.resize(season, months)
    data, _ = simulate(stock, "2010-01", effort.tolist(), anomaly, chance, sampled_months=84)
    grades = tuple(replace(row, mean_count=None, count_sd=None) for row in data.grades)
    data = {"samples": data, "grades": replace(data, grades=grades, samples=())}.get(
        held, SizeData(monthly=data.monthly)
    )
    fishing = stock.q * effort * np.exp(-stock.creep * np.arange(months)[::-1] / 12)
    numbers = stock.settled(fishing[0])
    for f, own in zip(fishing, anomaly, strict=True):
        numbers = stock.grown(numbers, f, stock.recruits(stock.ssb_kg(numbers)) * np.exp(own))
    return World(stock, data, held, numbers, season, recruitment)


def on_the_true_stock(own, rule):
    """The share of months under half the spawners at MSY, and the mean catch. It uses nothing of the projections."""
    stock, chance, (sd, rho) = own.stock, np.random.default_rng(1), own.recruitment
    spawning = np.array([stock.ssb_kg(np.stack([row, 0 * row])) for row in np.eye(30)])
    line, numbers = 0.5 * stock.ssb_kg(stock.settled(stock.f_msy)), np.tile(own.numbers, (FUTURES, 1, 1))
    index = [np.full(FUTURES, row.rate) for row in own.data.monthly[-2:]]
    anomaly, low, catches = chance.normal(0, sd, FUTURES), [], []
    for month in range(12 * YEARS):
        days = allowance_days(index[-2], rule)
        f = stock.q * np.exp(stock.creep * month / 12) * days * chance.lognormal(-0.005, 0.1, FUTURES)
        z = stock.m + f[:, None] * stock.selectivity
        catch = (numbers.sum(axis=1) * f[:, None] * stock.selectivity / z * (1 - np.exp(-z))) @ GRAMS / 1000
        spawners, anomaly = (
            numbers[:, 0] @ spawning,
            rho * anomaly + chance.normal(0, sd * np.sqrt(1 - rho**2), FUTURES),
        )
        numbers = np.einsum("nsi,sij->nsj", numbers * np.exp(-z)[:, None], stock.growth)
        numbers[:, :, 0] += (stock.recruits(spawners) * np.exp(anomaly - sd**2 / 2 + own.season[month % 12]))[
            :, None
        ] / 2
        index.append(next_index(index[-1], catch, days, rule))
        low.append(spawners < line)
        catches.append(catch)
    return float(np.mean(low)), float(np.mean(catches))


def fit_one(folder, seed):
    """The whole assessment, with its checks, advice and report."""
    own, began = world(seed), time.perf_counter()
    data, settings = (
        (totals_of(own.data), ProductionSettings()) if own.held == "catch and days" else (own.data, SizeSettings())
    )
    letterhead = Letterhead(fishery=f"Stock {seed}", simulated=True)
    running.run(running.Job(data=data, settings=settings, folder=folder, letterhead=letterhead), lambda _: None)
    cost = {"seconds": time.perf_counter() - began, "mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3}
    (folder / "cost.json").write_text(json.dumps(cost))


def judged(folder, seed):
    own, fit = world(seed), running.open_run(folder)
    truth, advice = own.stock.truth(), advise(fit)
    found = {
        "held": own.held,
        "converged": fit.converged,
        "base": fit.seconds,
        **json.loads((folder / "cost.json").read_text()),
    }
    for name, key in (("effort", "effort_msy_days"), ("index", "index_msy")):
        estimate = fit.ensemble.get(key) or fit.ensemble.get("effort_msy")
        found[name] = bool(estimate and estimate.low <= truth[key] <= estimate.high)
        found[f"{name} ratios"] = estimate and [
            round(x / truth[key], 2) for x in (estimate.low, estimate.median, estimate.high)
        ]
    if fit.assumed.get("natural_mortality"):
        found["M over the truth"] = fit.assumed["natural_mortality"].median / own.stock.m
    if advice.rule:
        target = truth["index_msy"]
        best = Rule(f_max_days=truth["effort_msy_days"], index_trigger=0.8 * target, index_limit=0.5 * target)
        found["risk"], catch = on_the_true_stock(own, advice.rule)
        found["yield"] = catch / on_the_true_stock(own, best)[1]
    return found | {"failed": [check.code for check in advice.failed]}


def main(root, first=1, last=30):
    results = []
    for seed in range(first, last + 1):
        folder = root / str(seed)
        if not (folder / "cost.json").exists():
            subprocess.run([sys.executable, "-m", "tests.benchmarks.advice", folder, "fit", str(seed)], check=True)
        results.append(judged(folder, seed))
        print(seed, {name: round(x, 3) if isinstance(x, float) else x for name, x in results[-1].items()}, flush=True)
    for held in sorted(set(HELD)):
        own = [one for one in results if one["held"] == held]
        advised = [one for one in own if "risk" in one]
        counts = {name: sum(one[name] for one in own) for name in ("converged", "effort", "index")}
        counts |= {"advised": len(advised), "risk under 5%": sum(one["risk"] < 0.05 for one in advised)}
        counts["85% of the yield"] = sum(one["yield"] >= 0.85 for one in advised)
        print(f"{held}, of {len(own)}: {counts}")
        for name, among in (("yield", advised), ("base", own), ("seconds", own), ("mb", own)):
            values = [one[name] for one in among] or [0]
            print(f"  {name}: median {statistics.median(values):.2f}, from {min(values):.2f} to {max(values):.2f}")


if __name__ == "__main__":
    if sys.argv[2:3] == ["fit"]:
        fit_one(Path(sys.argv[1]), int(sys.argv[3]))
    else:
        main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
