"""The surplus for foreign fleets, from given reference points or from a production fit."""

import numpy as np

from assessment_core import methods
from assessment_core.language import Later, tr
from assessment_core.methods.values import Floats, require
from hcr_desk.fishery.names import listed
from hcr_desk.science.assessment.verdict import reservations
from hcr_desk.science.methods.given import Given
from hcr_desk.science.methods.outcome import Outcome, Plot, Result, Series, extent, listing

_TARGETS = {
    "fmsy": Later("Next year at Fmsy"),
    "transition": Later("Next year in transition"),
    "equilibrium": Later("At equilibrium"),
}
_SHORT_TARGETS = {"fmsy": "Fmsy", "transition": Later("Transition"), "equilibrium": Later("Equilibrium")}
_KEEPS = (Later("keeps::effort"), Later("keeps::share"), Later("keeps::catch"))


def _result(key: str, title: str, draws: Floats) -> Result:
    span = np.quantile(draws, (0.025, 0.975)).tolist() if draws.ndim else []
    return Result(key, title, float(np.median(draws)), *span)


def surplus(given: Given) -> Outcome:
    total, coastal = given.values["total_catch"], given.values["coastal_catch"]
    points, cautions = given.pick("f_current", "f_msy", "msy"), []
    if fit := given.fit:
        require(total > 0, tr("'total_catch' must be above zero."))
        found = methods.surplus_from_fit(fit, coastal / total)
        cautions.append(
            tr(
                "The form gives only the coastal state's share, {share:.1%}. All else is from the production fit, "
                "for a year, in {unit}.",
                share=coastal / total,
                unit=fit.data.catch_unit or tr("the unit of its catch"),
            )
        )
        cautions += reservations(fit)
    else:
        empty = [f"'{name}'" for name, value in points.items() if value is None]
        require(not empty, tr("Without a production fit, give {names}.", names=listed(empty)))
        found = methods.foreign_surplus(**given.values)
        if not 0.05 < total / points["msy"] < 20:
            cautions.append(tr("MSY and the total catch are very far apart. Are they in the same unit?"))
    cases = [(target, way, share) for target, share in found.items() for way in range(3)]
    results = [
        _result(
            f"{target}_{way + 1}",
            tr("{target}, if it keeps its {what}", target=_TARGETS[target], what=_KEEPS[way]),
            share.surplus[way],
        )
        for target, way, share in cases
    ]
    best = np.reshape([result.value or 0 for result in results], (3, 3))
    span = extent(float(best[2].min()), float(best[2].max()))
    table = listing(
        "shares",
        target=[str(_SHORT_TARGETS[target]) for target, _, _ in cases],
        coastal_state_keeps=[tr(_KEEPS[way]) for _, way, _ in cases],
        f=[np.median(share.f) for _, _, share in cases],
        total=[np.median(share.total) for _, _, share in cases],
        **{
            name: [np.median(getattr(share, name)[way]) for _, way, share in cases]
            for name in ("surplus", "coastal", "effort_ratio")
        },
    )
    series = [Series(tr("Keeps its {what}", what=_KEEPS[way]), range(3), best[:, way], "bars", way) for way in range(3)]
    return Outcome(
        tr(
            "At equilibrium the surplus is {span} a year, by whether the coastal state keeps its effort, "
            "its share of the catch, or its catch.",
            span=span,
        ),
        results,
        Plot("", tr("Surplus"), series, ticks=[*map(tr, _TARGETS.values())]),
        [table],
        cautions,
    )
