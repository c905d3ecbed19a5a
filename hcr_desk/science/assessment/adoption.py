"""Turns a fit into a dated set of parameters."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from assessment_core.projection import ControlRule, evaluate
from assessment_core.projection.loop import Fit
from assessment_core.size_model import SizeData, SizeFit
from hcr_desk.fishery.limits import Allowance, decide
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import ParameterSet, in_force
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.standing import Standing
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.science.assessment.gathering import fishery_data
from hcr_desk.science.assessment.running import open_run
from hcr_desk.science.assessment.totals import totals_of

_CORRECTIONS = 0.1  # the share by which catches may have changed since the run


@dataclass(frozen=True)
class Option:
    """A rule, the limit that it gives at the newest index, and its share of months under half the stock at MSY."""

    title: str
    parameters: ParameterSet
    allowance: Allowance | None
    risk: float | None


def obstacle(fit: Fit, own: SizeData) -> str:
    """Why the fit cannot be adopted by the fishery that has these data, if it cannot."""
    foreign = "This run was fitted to other catches than this fishery's. Run the fit on the fishery's own data."
    return fit.obstacle("adopted") or ("" if _is_own(fit, own) else foreign)


def _is_own(fit: Fit, own: SizeData) -> bool:
    """Another stock's reference points, or this one's in other units, would look like any others."""
    if isinstance(fit, SizeFit):
        theirs, ours = ({row.month: (row.catch_kg, row.rate) for row in data.monthly} for data in (fit.data, own))
    else:
        try:
            tables = fit.data, totals_of(own, annual=not fit.data.monthly)
        except Refusal:
            return False
        theirs, ours = (
            dict(zip(data.periods, zip(data.catch, next(iter(data.indices.values())), strict=True), strict=True))
            for data in tables
        )
    for column in (0, 1):
        both = [(theirs[period][column], ours[period][column]) for period in theirs.keys() & ours.keys()]
        pairs = [(one, other) for one, other in both if one is not None and other is not None]
        if not pairs or sum(abs(one - other) for one, other in pairs) > _CORRECTIONS * sum(other for _, other in pairs):
            return False
    return True


def _proposed(fit: Fit, present: ParameterSet, *, status_quo: bool) -> ParameterSet:
    """The fit is in days at sea, so no effort constant is left to apply."""
    points = fit.points
    f_max = round(points.status_quo_effort if status_quo else points.effort_msy, 3)
    return replace(
        present,
        f_max_days=f_max,
        f_min_days=min(f_max, present.rule.f_min_days),
        index_trigger=round(points.index_trigger, 3),
        index_limit=round(points.index_limit, 3),
        index_target=round(points.index_msy, 3),
        effort_factor=1.0,
    )


def risk_of(fit: Fit, parameters: ParameterSet) -> float:
    return evaluate(fit, ControlRule(parameters.rule)).p_ssb_below_limit


def options(fit: Fit, standing: Standing, own: SizeData) -> list[Option]:
    """The present rule; then, for a fit that can be adopted, the two that it proposes."""
    limit, usable = standing.newest_limit, not obstacle(fit, own)
    present = in_force(standing.settings.parameters, limit.month if limit else Month.of(standing.today))
    sets = {"Present": present}
    if usable:
        sets["Proposed, effort at MSY"] = _proposed(fit, present, status_quo=False)
        sets["Proposed, status quo effort"] = _proposed(fit, present, status_quo=True)
    return [
        Option(
            title,
            entry,
            decide(limit.month, limit.step.index, entry.rule) if limit else None,
            risk_of(fit, entry) if usable else None,
        )
        for title, entry in sets.items()
    ]


def other_opinion(fit: Fit, folders: Sequence[Path], own: SizeData) -> Fit | None:
    """The newest run of the other model that could be adopted too."""
    for folder in () if obstacle(fit, own) else folders:
        with suppress(Refusal):
            if (other := open_run(folder)).model != fit.model and not obstacle(other, own):
                return other
    return None


def first_open_month(standing: Standing, issued: list[Month]) -> Month:
    return max([Month.of(standing.today), *issued]) + 1


def adopt(store: Store, fit: Fit, first_month: Month, authority: str, *, status_quo: bool) -> ParameterSet:
    """Issued notices stay as they are. The run's record is kept in the fishery file."""
    if reason := obstacle(fit, fishery_data(store)):
        raise Refusal(reason)
    record = fit.to_json()
    with store.writing() as ledger:
        settings = ledger.settings()
        if covered := [notice.number for notice in ledger.notices() if notice.month >= first_month]:
            raise Refusal(f"Notice {covered[-1]} is already issued. Choose a first month after it.")
        proposed = _proposed(fit, in_force(settings.parameters, first_month), status_quo=status_quo)
        new = replace(proposed, first_month=first_month, authority=authority, run=sha256_of(record))
        changed = replace(settings, parameters=(*settings.parameters, new))
        points = f"f_max {new.f_max_days:g}, trigger {new.index_trigger:g}, limit {new.index_limit:g}"
        ledger.record("adoption", f"From {first_month}: {points}; {authority}; run {new.run[:12]}")
        ledger.attach("adopted run", "run.json", record)
        ledger.put_settings(changed)
    return new
