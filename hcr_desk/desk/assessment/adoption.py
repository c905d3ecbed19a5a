"""Turns a fit into a dated set of parameters."""

from dataclasses import dataclass, replace

from assessment_core.size_model import SizeFit
from hcr_desk.desk.assessment.gathering import fishery_data
from hcr_desk.fishery.limits import Allowance, decide
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import ParameterSet, in_force
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.standing import Standing
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of

_CORRECTIONS = 0.1  # the share by which catches may have changed since the run


@dataclass(frozen=True)
class Option:
    """A rule, and the limit that it gives at the newest index."""

    title: str
    parameters: ParameterSet
    allowance: Allowance | None


def obstacle(fit: SizeFit) -> str:
    if fit.by_mode:
        return "A fit by the mode is biased, so it cannot be adopted."
    return f"This fit has not converged, so it cannot be adopted. {' '.join(fit.faults)}" if fit.faults else ""


def _proposed(fit: SizeFit, present: ParameterSet, *, status_quo: bool) -> ParameterSet:
    """The fit is in days at sea, so no effort constant is left to apply."""
    median = {name: round(estimate.median, 3) for name, estimate in fit.estimates.items()}
    f_max = round(fit.status_quo_days, 3) if status_quo else median["effort_msy_days"]
    return replace(
        present,
        f_max_days=f_max,
        f_min_days=min(f_max, present.rule.f_min_days),
        index_trigger=median["index_trigger"],
        index_limit=median["index_limit"],
        index_target=median["index_msy"],
        effort_factor=1.0,
    )


def options(fit: SizeFit, standing: Standing) -> list[Option]:
    """The present rule; then, for a fit that can be adopted, the two that it proposes."""
    limit = standing.newest_limit
    present = in_force(standing.settings.parameters, limit.month if limit else Month.of(standing.today))
    sets = {"Present": present}
    if fit.converged:
        sets["Proposed, effort at MSY"] = _proposed(fit, present, status_quo=False)
        sets["Proposed, status quo effort"] = _proposed(fit, present, status_quo=True)
    return [
        Option(title, entry, decide(limit.month, limit.step.index, entry.rule) if limit else None)
        for title, entry in sets.items()
    ]


def first_open_month(standing: Standing, issued: list[Month]) -> Month:
    return max([Month.of(standing.today), *issued]) + 1


def _require_own_data(store: Store, fit: SizeFit) -> None:
    """Another stock's reference points would look like any others."""
    own = {row.month: row.catch_kg for row in fishery_data(store).monthly}
    pairs = [(row.catch_kg, own[row.month]) for row in fit.data.monthly if row.month in own]
    if not pairs or sum(abs(theirs - ours) for theirs, ours in pairs) > _CORRECTIONS * sum(ours for _, ours in pairs):
        raise Refusal(
            "This run was fitted to other catches than this fishery's. Run the fit on the fishery's own data."
        )


def adopt(store: Store, fit: SizeFit, first_month: Month, authority: str, *, status_quo: bool) -> None:
    """Issued notices stay as they are. The run's record is kept in the fishery file."""
    if reason := obstacle(fit):
        raise Refusal(reason)
    _require_own_data(store, fit)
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
