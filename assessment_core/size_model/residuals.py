"""Each source's observed and fitted values, and its standardised residuals."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from assessment_core.size_model.prepare import Prepared
from assessment_core.size_model.results import Residuals
from assessment_core.size_model.settings import SizeSettings
from assessment_core.size_model.sizes import WEIGHTS_G, Floats
from assessment_core.summaries import runs_test

_SIZE_CLASSES = np.eye(6)[np.arange(len(WEIGHTS_G)) // 5]  # the bins, a gram at a time
_CLASS_NAMES = [f"{gram}-{gram + 1} g" for gram in range(5)] + ["5+ g"]


def residuals_of(
    prepared: Prepared, settings: SizeSettings, fitted: Mapping[str, Any], scales: Mapping[str, float]
) -> dict[str, Residuals]:
    seen, graded = prepared.observed, prepared.observed.graded

    def table(observed: Floats, expected: Floats, sd: Floats, used: Any, sizes: Sequence[str] = ("",)) -> Residuals:
        observed, expected, sd, used = (
            np.reshape(a, (len(prepared.months), -1)) for a in (observed, expected, sd, used)
        )
        at = np.nonzero(used)
        values = (observed[at] - expected[at]) / sd[at]
        # With several sizes a month, the test is on whether the month's shrimp are too large or too small.
        tilt = np.linspace(-1, 1, len(sizes))[at[1]] if len(sizes) > 1 else 1
        monthly = np.bincount(at[0], values * tilt)[np.unique(at[0])] if values.size else values
        months, names = tuple(prepared.months[m] for m in at[0]), tuple(sizes[int(s)] for s in at[1])
        figures = (tuple(np.round(column, 4).tolist()) for column in (observed[at], expected[at], values))
        return Residuals(months, names, *figures, runs_test(monthly.tolist()))  # type: ignore[call-arg,arg-type]

    catch, effort = fitted["catch"], fitted["effort"]
    found = {
        "catch": table(seen.catch_kg, catch, settings.catch_log_sd * catch, seen.catch_kg > 0),
        "effort": table(seen.cpue_catch_kg, effort, fitted["effort_sd"], seen.effort > 0),
    }
    if prepared.grades:
        whole = graded.exact > 0
        expected = fitted["shares"] * np.where(whole, catch[:, None], graded.total_kg[:, None])
        # A part-graded cell misses only by how far the fit lies outside what the grade may have got.
        nearest = np.clip(expected, graded.catch_kg, graded.catch_kg + graded.unallocated_kg)
        used = whole.copy()
        used[graded.partial] = graded.partial_weight > 0
        found["grades"] = table(nearest, expected, fitted["grade_sd"], used, prepared.grades)
        found["counts"] = table(graded.mean_count, fitted["counts"], graded.count_sd, graded.counted, prepared.grades)
    observed, expected, sd = np.zeros((3, len(prepared.months), len(_CLASS_NAMES)))
    for sampled, shares in zip(seen.samples, fitted["samples"], strict=True):
        # A whole-gram class is shown under the gram of its middle bin.
        to_class = np.eye(len(_CLASS_NAMES))[(sampled.merge.T @ _SIZE_CLASSES).argmax(axis=1)]
        counts, share, precision = (
            sampled.counts.sum(axis=1) @ to_class,
            shares.sum(axis=1) @ to_class,
            scales["sample_precision"],
        )
        n = counts.sum(axis=1, keepdims=True)
        observed[sampled.months], expected[sampled.months] = counts / n, share
        sd[sampled.months] = np.sqrt(np.abs(share * (1 - share)) * (n + precision) / (1 + precision) / n)
    found["samples"] = table(observed, expected, sd, sd > 0, _CLASS_NAMES)
    return {name: entry for name, entry in found.items() if entry.values}
