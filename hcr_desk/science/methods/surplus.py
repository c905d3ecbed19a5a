"""The surplus for foreign fleets, from given reference points or from a production fit."""

import numpy as np

from assessment_core import methods
from assessment_core.methods.values import Floats, require
from hcr_desk.fishery.names import listed
from hcr_desk.science.assessment.verdict import reservations
from hcr_desk.science.methods.given import Given
from hcr_desk.science.methods.outcome import Outcome, Plot, Result, Series, listing, shown

_TARGETS = {"fmsy": "Next year at Fmsy", "transition": "Next year in transition", "equilibrium": "At equilibrium"}
_KEEPS = ("effort", "share", "catch")


def _result(key: str, title: str, draws: Floats) -> Result:
    span = np.quantile(draws, (0.025, 0.975)).tolist() if draws.ndim else []
    return Result(key, title, float(np.median(draws)), *span)


def surplus(given: Given) -> Outcome:
    total, coastal = given.values["total_catch"], given.values["coastal_catch"]
    points, cautions = given.pick("f_current", "f_msy", "msy"), []
    if fit := given.fit:
        require(total > 0, "'total_catch' must be above zero.")
        found = methods.surplus_from_fit(fit, coastal / total)
        cautions.append(
            f"The form gives only the coastal state's share, {coastal / total:.1%}. All else is from the production "
            f"fit, for a year{f', in {fit.data.catch_unit}' if fit.data.catch_unit else ', in the unit of its catch'}."
        )
        cautions += reservations(fit)
    else:
        empty = [f"'{name}'" for name, value in points.items() if value is None]
        require(not empty, f"Without a production fit, give {listed(empty)}.")
        found = methods.foreign_surplus(**given.values)
        if not 0.05 < total / points["msy"] < 20:
            cautions.append("MSY and the total catch are very far apart. Are they in the same unit?")
    cases = [(target, way, share) for target, share in found.items() for way in range(3)]
    results = [
        _result(f"{target}_{way + 1}", f"{_TARGETS[target]}, if it keeps its {_KEEPS[way]}", share.surplus[way])
        for target, way, share in cases
    ]
    best = np.reshape([result.value or 0 for result in results], (3, 3))
    span = " to ".join(dict.fromkeys(shown(float(end)) for end in (best[2].min(), best[2].max())))
    table = listing(
        "shares",
        target=[target.capitalize() for target, _, _ in cases],
        coastal_state_keeps=[_KEEPS[way] for _, way, _ in cases],
        f=[np.median(share.f) for _, _, share in cases],
        total=[np.median(share.total) for _, _, share in cases],
        **{
            name: [np.median(getattr(share, name)[way]) for _, way, share in cases]
            for name in ("surplus", "coastal", "effort_ratio")
        },
    )
    series = [Series(f"Keeps its {_KEEPS[way]}", range(3), best[:, way], "bars", way) for way in range(3)]
    return Outcome(
        f"At equilibrium the surplus is {span} a year, by whether the coastal state keeps its effort, "
        "its share of the catch, or its catch.",
        results,
        Plot("", "Surplus", series, ticks=[*_TARGETS.values()]),
        [table],
        cautions,
    )
