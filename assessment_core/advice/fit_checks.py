"""The checks on a fit itself, after the checklist in the SPiCT guidelines (Mildenberger, Kokkalis and Berg)."""

from assessment_core.advice.findings import check_of
from assessment_core.advice.situation import Check, Situation
from assessment_core.language import tr
from assessment_core.months import month_number, month_text
from assessment_core.projection.loop import Fit
from assessment_core.size_model import SizeFit
from assessment_core.summaries import Estimate

# The ratio of an interval's ends. spict allows 10; the bar for days is from our own simulations.
WIDEST = {"days": 5.0, "rate": 10.0}  # both at MSY
RUNS_LEVEL = 0.01  # five sources are tested, so one in twenty would cry wolf
USUAL_RHO = (-0.22, 0.3)  # Hurtado-Ferro and others (2015), for a short-lived species
WORST_MASE = 1.25  # 1 is no skill (Kell and others, 2021); a score on 5 to 15 forecasts is too noisy for that bar
MOST_MONTHS_BEHIND, OLDEST_MONTHS = 24, 36


def effort_at_msy(fit: Fit) -> Estimate:
    """A month's, with the doubt in what is assumed if the fit has it."""
    found = fit.widened.estimates["effort_msy_days" if isinstance(fit, SizeFit) else "effort_msy"]
    months = 1 if isinstance(fit, SizeFit) else 12 / fit.data.per_year
    return Estimate(*((value or found.median) / months for value in (found.median, found.low, found.high)))


def last_month(fit: Fit) -> int:
    last = fit.months[-1] if isinstance(fit, SizeFit) else fit.data.periods[-1]
    return month_number(last if "-" in last else f"{last}-12")


def months_behind(fit: Fit, situation: Situation) -> int:
    return month_number(situation.newest_month) - last_month(fit) if situation.newest_month else 0


def lacks_checks(fit: Fit) -> bool:
    """True of a run that was made without them, or by a release that had fewer."""
    was_checked = fit.checks if isinstance(fit, SizeFit) else fit.hindsight
    return not was_checked or not (fit.ensemble or fit.ensemble_faults)


def fit_checks(fit: Fit, situation: Situation) -> list[Check]:
    return [
        _convergence(fit),
        _width(fit),
        _residuals(fit),
        _retrospective(fit),
        _hindcast(fit),
        _prior(fit),
        _age(fit, situation),
        _index_age(fit),
        _agreement(fit, situation.other),
    ]


def _convergence(fit: Fit) -> Check:
    if faults := fit.obstacle(tr("used for advice")) or " ".join(fit.ensemble_faults):
        return Check("convergence", False, faults)  # a saved run holds its faults as sentences
    return check_of("convergence/settled" if fit.ensemble else "convergence/no-ensemble", passed=bool(fit.ensemble))


def _width(fit: Fit) -> Check:
    estimates = {"days": effort_at_msy(fit), "rate": fit.widened.estimates["index_msy"]}
    ratios = {name: (one.high or 1) / (one.low or 1) for name, one in estimates.items()}
    name = max(ratios, key=lambda name: ratios[name] / WIDEST[name])
    if ratios[name] > WIDEST[name]:
        return check_of(f"interval-width/wide-{name}", passed=False, ratio=ratios[name], most=WIDEST[name])
    return check_of(f"interval-width/firm-{name}", passed=True, ratio=ratios[name])


def _residuals(fit: Fit) -> Check:
    # Only the catch rates are judged: the rule rests on them, and long size series always show some pattern.
    rates = {"effort": fit.residuals["effort"]} if isinstance(fit, SizeFit) else fit.index_fits
    patterned = [name for name, entry in rates.items() if entry.runs_p is not None and entry.runs_p < RUNS_LEVEL]
    if not patterned:
        return check_of("residuals/no-runs", passed=True)
    if isinstance(fit, SizeFit):
        return check_of("residuals/runs-in-rate", passed=False)
    return check_of("residuals/runs-in-series", passed=False, series=patterned[0])


def _retrospective(fit: Fit) -> Check:
    if isinstance(fit, SizeFit):
        rho = fit.checks.mohns_rho if fit.checks else None
    else:
        rho = fit.hindsight.mohns_rho["b_over_bmsy"] if fit.hindsight else None
    if rho is None:
        return check_of("retrospective/not-run", passed=False)
    finding = "retrospective/higher" if rho > 0 else "retrospective/lower"
    return check_of(finding, passed=USUAL_RHO[0] <= rho <= USUAL_RHO[1], share=abs(rho))


def _hindcast(fit: Fit) -> Check:
    if isinstance(fit, SizeFit):
        score = fit.checks.mase if fit.checks else None
    else:
        score = next(iter(fit.hindsight.mase.values())) if fit.hindsight else None
    if score is None:
        return check_of("hindcast/not-run", passed=False)
    return check_of("hindcast/scored", passed=score <= WORST_MASE, score=score)


def _prior(fit: Fit) -> Check:
    if isinstance(fit, SizeFit):
        is_assumed = not (fit.data.grades or fit.data.samples)
    else:
        is_assumed = {"r", "K"} <= set(fit.ensemble_mostly_prior if fit.ensemble else fit.mostly_prior)
    return check_of("mostly-prior/assumed" if is_assumed else "mostly-prior/informed", passed=not is_assumed)


def _age(fit: Fit, situation: Situation) -> Check:
    end, first_month = month_text(last_month(fit)), situation.first_month
    if months_behind(fit, situation) > MOST_MONTHS_BEHIND:
        return check_of("data-age/behind", passed=False, end=end, newest=situation.newest_month)
    if first_month and month_number(first_month) - last_month(fit) > OLDEST_MONTHS:
        return check_of("data-age/old", passed=False, end=end, years=OLDEST_MONTHS // 12, month=first_month)
    return check_of("data-age/recent" if first_month else "data-age/no-first-month", passed=True, end=end)


def _index_age(fit: Fit) -> Check:
    if isinstance(fit, SizeFit):
        last = fit.residuals["effort"].months[-1]
        ended = last if last_month(fit) - month_number(last) >= 12 else ""
    else:
        ended = fit.data.early_ends.get(next(iter(fit.data.indices)), "")
    if ended:
        return check_of("index-age/ends-early", passed=False, period=ended)
    return check_of("index-age/whole", passed=True)


def _agreement(fit: Fit, other: Fit | None) -> Check:
    if other is None:
        return check_of("other-model/not-run", passed=True, checked=False)
    days, theirs = effort_at_msy(fit).median, effort_at_msy(other)
    return check_of(
        "other-model/compared", passed=days <= (theirs.high or 0), low=theirs.low, high=theirs.high, days=days
    )
