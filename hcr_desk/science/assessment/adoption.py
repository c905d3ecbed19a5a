"""Turns a fit into a dated set of parameters."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path

from assessment_core.advice import Advice, Situation, advise, judge
from assessment_core.advice.fit_checks import MOST_MONTHS_BEHIND, lacks_checks, months_behind
from assessment_core.language import Later, tr
from assessment_core.progress import Report, unreported
from assessment_core.projection.loop import Fit
from assessment_core.rule import Rule
from assessment_core.size_model import SizeData, SizeFit
from hcr_desk.fishery.limits import Allowance, decide
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import Adoption, ParameterSet, in_force
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.standing import Standing
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.science.assessment import running
from hcr_desk.science.assessment.check_words import check_sentence, help_sentence
from hcr_desk.science.assessment.gathering import fishery_data
from hcr_desk.science.assessment.situation import situation_of
from hcr_desk.science.assessment.totals import totals_of

_CORRECTIONS = 0.1  # the share by which catches may have changed since the run


class RuleKind(Enum):
    """Where a rule that is offered for adoption takes its days from."""

    ADVISED = "Advised"
    MSY = "Days at MSY"
    STATUS_QUO = "Recent days"
    PRESENT = "Present"


KIND_TITLES = {
    RuleKind.ADVISED: Later("Advised"),
    RuleKind.MSY: Later("Days at MSY"),
    RuleKind.STATUS_QUO: Later("Recent days"),
    RuleKind.PRESENT: Later("rule::Present"),
}


@dataclass(frozen=True)
class Option:
    """A rule, the limit that it gives at the newest index, and its risk and checklist if the fit can give them."""

    kind: RuleKind
    parameters: ParameterSet
    allowance: Allowance | None
    advice: Advice | None
    loosens: bool

    @property
    def risk(self) -> float | None:
        return self.advice.risk if self.advice else None


@dataclass(frozen=True)
class Adopted:
    """The rule that was stored, and what it was judged on. The fit has any checks that were run for it."""

    fit: Fit
    advice: Advice
    situation: Situation


class Gated(Refusal):
    """Only an override lets this rule through. `has_advised` if the advised rule would need none."""

    def __init__(self, message: str, has_advised: bool = False) -> None:
        super().__init__(message)
        self.has_advised = has_advised


def obstacle(fit: Fit, own: SizeData) -> str:
    """Why the fit cannot be adopted by the fishery that has these data, if it cannot."""
    foreign = tr("This run was fitted to other catches than this fishery's. Run the fit on the fishery's own data.")
    return fit.obstacle(tr("adopted")) or ("" if _is_own(fit, own) else foreign)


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


def _proposed(fit: Fit, kind: RuleKind, present: ParameterSet, advice: Advice | None = None) -> ParameterSet:
    """The fit is in days at sea, so no effort constant is left to apply."""
    points = fit.widened.points if kind is RuleKind.ADVISED else fit.points
    days = points.status_quo_effort if kind is RuleKind.STATUS_QUO else points.effort_msy
    trigger, limit = points.index_trigger, points.index_limit
    if advice and advice.rule and kind is RuleKind.ADVISED:
        days, trigger, limit = advice.rule.f_max_days, advice.rule.index_trigger, advice.rule.index_limit
    return replace(
        present,
        f_max_days=round(days, 3),
        f_min_days=min(round(days, 3), present.rule.f_min_days),
        index_trigger=round(trigger, 3),
        index_limit=round(limit, 3),
        index_target=round(max(points.index_msy, trigger), 3),
        effort_factor=1.0,
    )


def options(fit: Fit, standing: Standing, situation: Situation, advice: Advice | None) -> list[Option]:
    """The advised rule first, and the present one last. With no advice, the fit cannot be adopted."""
    limit = standing.newest_limit
    present = in_force(standing.settings.parameters, Month.parse(situation.first_month or ""))
    kinds = [*([RuleKind.ADVISED] if advice.rule else []), RuleKind.MSY, RuleKind.STATUS_QUO] if advice else []
    sets = {kind: _proposed(fit, kind, present, advice) for kind in kinds} | {RuleKind.PRESENT: present}
    return [
        Option(
            kind,
            entry,
            decide(limit.month, limit.step.index, entry.rule) if limit else None,
            advice and (advice if kind is RuleKind.ADVISED else judge(fit, entry.rule, situation)),
            situation.loosening(entry.rule) > 0,
        )
        for kind, entry in sets.items()
    ]


def other_opinion(fit: Fit, folders: Sequence[Path], own: SizeData) -> Fit | None:
    """The newest run of the other model that could be adopted too."""
    for folder in () if obstacle(fit, own) else folders:
        with suppress(Refusal):
            if (other := running.open_run(folder)).model != fit.model and not obstacle(other, own):
                return other
    return None


def adopt(
    store: Store,
    fit: Fit,
    kind: RuleKind,
    first_month: Month,
    authority: str,
    override: str = "",
    progress: Report = unreported,
) -> Adopted:
    """Issued notices stay as they are. The run's record is kept in the fishery file."""
    own, override = fishery_data(store), override.strip()
    if reason := obstacle(fit, own):
        raise Refusal(reason)
    with store.reading() as ledger:
        standing, revision = ledger.standing(store.today), ledger.as_of
        if covered := [own[-1][1].number for month, own in ledger.acts().versions.items() if month >= first_month]:
            raise Refusal(tr("Notice {number} is already issued. Choose a first month after it.", number=covered[-1]))
    other = other_opinion(fit, running.saved_runs(store.path), own)
    situation, present = (
        replace(situation_of(standing, first_month), other=other),
        in_force(standing.settings.parameters, first_month),
    )
    replace(present, first_month=first_month, authority=authority)  # refuses a blank authority before any long work
    fit, situation, proposed, found = _judged(fit, kind, present, situation, progress, may_fail=bool(override))
    if _is_gated(fit, found, proposed.rule, situation) and not override:
        raise _refusal(fit, found, situation)
    assert found.outlook
    adoption = Adoption(
        index_low=found.outlook.index_low,
        index_high=found.outlook.index_high,
        share_under_trigger=found.outlook.share_under_trigger,
        failed_checks=tuple(check_sentence(check) for check in found.failed),
        override=override if found.failed else "",
    )
    record = fit.to_json()
    new = replace(proposed, first_month=first_month, authority=authority, run=sha256_of(record), adoption=adoption)
    _store(store, new, record, revision)
    return Adopted(fit, found, situation)


def _is_stale(fit: Fit, situation: Situation) -> bool:
    return months_behind(fit, situation) > MOST_MONTHS_BEHIND


def _is_gated(fit: Fit, found: Advice, rule: Rule, situation: Situation) -> bool:
    return bool(found.failed) and (_is_stale(fit, situation) or situation.loosening(rule) > 0)


def _refusal(fit: Fit, found: Advice, situation: Situation) -> Gated:
    """It offers only the ways on that are open."""
    failed = [f"- {check_sentence(check)} [{check.code}]" for check in found.failed]
    if _is_stale(fit, situation):
        ways = tr("Run the fit again, keep the present rule, or override with a reason.")
        return Gated("\n".join([tr("This run is out of date, and these checks fail:"), *failed, ways]))
    advice = advise(fit, situation)
    has_advised = advice.rule is not None and not _is_gated(fit, advice, advice.rule, situation)
    ways = tr(
        "Adopt the advised rule, keep the present one, or override with a reason."
        if has_advised
        else "This run advises no other rule. Keep the present one, or override with a reason."
    )
    cause = tr("This rule is looser than the present one, and these checks fail:")
    return Gated("\n".join([cause, *failed, ways]), has_advised)


def _judged(
    fit: Fit, kind: RuleKind, present: ParameterSet, situation: Situation, progress: Report, *, may_fail: bool
) -> tuple[Fit, Situation, ParameterSet, Advice]:
    """Whatever the run lacks is run now, if the answer hangs on it."""
    if kind is RuleKind.ADVISED and lacks_checks(fit):
        fit = running.with_checks(fit, progress)
    proposed, found = _proposal(fit, kind, present, situation)
    lacking = {"convergence", "retrospective", "hindcast"} if lacks_checks(fit) else set()
    could_pass = all(check.code in lacking for check in found.failed)
    needs_other = situation.other is None and isinstance(fit, SizeFit)
    if situation.loosening(proposed.rule) and could_pass and not may_fail and (lacking or needs_other):
        fit = running.with_checks(fit, progress) if lacking else fit
        if isinstance(fit, SizeFit) and needs_other:
            situation = replace(situation, other=running.second_opinion_on(fit, progress))
        proposed, found = _proposal(fit, kind, present, situation)
    return fit, situation, proposed, found


def _proposal(fit: Fit, kind: RuleKind, present: ParameterSet, situation: Situation) -> tuple[ParameterSet, Advice]:
    if kind is not RuleKind.ADVISED:
        proposed = _proposed(fit, kind, present)
        return proposed, judge(fit, proposed.rule, situation)
    advice = advise(fit, situation)
    if advice.rule is None:
        raise Refusal(
            " ".join(
                [
                    tr("The data support no new rule, so the advice is to keep the present one."),
                    *map(check_sentence, advice.failed),
                    help_sentence(advice),
                ]
            )
        )
    return _proposed(fit, kind, present, advice), advice


def _store(store: Store, new: ParameterSet, record: bytes, revision: int) -> None:
    with store.writing() as ledger:
        if ledger.as_of != revision:
            raise Refusal(tr("The fishery file changed while the rule was being checked. Adopt it again."))
        settings = ledger.settings()
        changed = replace(settings, parameters=(*settings.parameters, new))
        summary = tr(
            "From {month}: at most {days:g} days a month, trigger {trigger:g}, cut-off {limit:g}; {authority}; "
            "run {run}",
            month=new.first_month,
            days=new.f_max_days,
            trigger=new.index_trigger,
            limit=new.index_limit,
            authority=new.authority,
            run=new.run[:12],
        )
        if new.adoption and new.adoption.override:
            summary += "; " + tr("failed checks overridden: {reason}", reason=new.adoption.override)
        ledger.record("adoption", summary)
        ledger.attach("adopted run", "run.json", record)
        ledger.put_settings(changed)
