"""The checks on a fit itself, after the checklist in the SPiCT guidelines (Mildenberger, Kokkalis and Berg)."""

from assessment_core.advice.situation import Check, Situation
from assessment_core.language import Later, tr
from assessment_core.months import month_number, month_text
from assessment_core.projection.loop import Fit
from assessment_core.size_model import SizeFit
from assessment_core.summaries import Estimate

# The ratio of an interval's ends. spict allows 10; the bar for days is from our own simulations.
WIDEST = {"days at MSY": 5.0, "catch rate at MSY": 10.0}
RUNS_LEVEL = 0.01  # five sources are tested, so one in twenty would cry wolf
USUAL_RHO = (-0.22, 0.3)  # Hurtado-Ferro and others (2015), for a short-lived species
WORST_MASE = 1.25  # 1 is no skill (Kell and others, 2021); a score on 5 to 15 forecasts is too noisy for that bar
MOST_MONTHS_BEHIND, OLDEST_MONTHS = 24, 36
_WIDTH_NAMES = {name.message: name for name in (Later("days at MSY"), Later("catch rate at MSY"))}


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


def _check(code: str, fault: str, otherwise: str) -> Check:
    return Check(code, not fault, fault or otherwise)


def _convergence(fit: Fit) -> Check:
    fault = fit.obstacle(tr("used for advice")) or " ".join(fit.ensemble_faults)
    fault = fault or (
        "" if fit.ensemble else tr("This run does not carry the doubt in what is assumed. Run the fit again.")
    )
    return _check("convergence", fault, tr("The fit has settled, also under other assumptions."))


def _width(fit: Fit) -> Check:
    effort, index = effort_at_msy(fit), fit.widened.estimates["index_msy"]
    ratios = {
        name: (one.high or 1) / (one.low or 1) for name, one in (("days at MSY", effort), ("catch rate at MSY", index))
    }
    name = max(ratios, key=lambda name: ratios[name] / WIDEST[name])
    spread = tr(
        "the top of the range for the {estimate} is {ratio:.1f} times the bottom",
        estimate=_WIDTH_NAMES[name],
        ratio=ratios[name],
    )
    fault = tr("The data say too little: {spread}, and {most:g} is the most.", spread=spread, most=WIDEST[name])
    firm = tr("The estimates are firm enough: {spread}.", spread=spread)
    return _check("interval-width", fault if ratios[name] > WIDEST[name] else "", firm)


def _residuals(fit: Fit) -> Check:
    # Only the catch rates are judged: the rule rests on them, and long size series always show some pattern.
    rates = {tr("the catch rate"): fit.residuals["effort"]} if isinstance(fit, SizeFit) else fit.index_fits
    patterned = [name for name, entry in rates.items() if entry.runs_p is not None and entry.runs_p < RUNS_LEVEL]
    fault = tr("The model misses {series} on one side for long stretches.", series=patterned[0]) if patterned else ""
    return _check("residuals", fault, tr("The model follows the catch rate with no lasting misses."))


def _retrospective(fit: Fit) -> Check:
    if isinstance(fit, SizeFit):
        rho = fit.checks.mohns_rho if fit.checks else None
    else:
        rho = fit.hindsight.mohns_rho["b_over_bmsy"] if fit.hindsight else None
    if rho is None:
        fault = tr("The comparison with earlier fits was not run. Run the fit again with its checks.")
        return Check("retrospective", False, fault)
    words = tr(
        "Earlier fits would have put the stock {share:.0%} higher than this one does."
        if rho > 0
        else "Earlier fits would have put the stock {share:.0%} lower than this one does.",
        share=abs(rho),
    )
    return Check("retrospective", USUAL_RHO[0] <= rho <= USUAL_RHO[1], words)


def _hindcast(fit: Fit) -> Check:
    if isinstance(fit, SizeFit):
        score = fit.checks.mase if fit.checks else None
    else:
        score = next(iter(fit.hindsight.mase.values())) if fit.hindsight else None
    if score is None:
        return Check("hindcast", False, tr("The test of its forecasts was not run. Run the fit again with its checks."))
    words = tr(
        "Its forecasts of the catch rate miss by {score:.2f} times as much as guessing that nothing changes.",
        score=score,
    )
    return Check("hindcast", score <= WORST_MASE, words)


def _prior(fit: Fit) -> Check:
    if isinstance(fit, SizeFit):
        is_assumed = not (fit.data.grades or fit.data.samples)
    else:
        is_assumed = {"r", "K"} <= set(fit.ensemble_mostly_prior if fit.ensemble else fit.mostly_prior)
    fault = tr("The result rests mostly on what was assumed, not on the data.") if is_assumed else ""
    return _check("mostly-prior", fault, tr("The data, not only the assumptions, decide the result."))


def _age(fit: Fit, situation: Situation) -> Check:
    end, fault = month_text(last_month(fit)), ""
    if months_behind(fit, situation) > MOST_MONTHS_BEHIND:
        fault = tr(
            "The run's data end in {end}, but the fishery has data to {newest}. Run the fit again.",
            end=end,
            newest=situation.newest_month,
        )
    elif situation.first_month and month_number(situation.first_month) - last_month(fit) > OLDEST_MONTHS:
        fault = tr(
            "The run's data end in {end}, over {years} years before {month}.",
            end=end,
            years=OLDEST_MONTHS // 12,
            month=situation.first_month,
        )
    words = tr(
        "The run's data end in {end}."
        if situation.first_month
        else "The run's data end in {end}. Their age is judged at adoption.",
        end=end,
    )
    return _check("data-age", fault, words)


def _index_age(fit: Fit) -> Check:
    if isinstance(fit, SizeFit):
        last = fit.residuals["effort"].months[-1]
        ended = last if last_month(fit) - month_number(last) >= 12 else ""
    else:
        ended = fit.data.early_ends.get(next(iter(fit.data.indices)), "")
    fault = tr("The catch rate ends in {period}, well before the catches do.", period=ended) if ended else ""
    return _check("index-age", fault, tr("The catch rate runs as far as the catches."))


def _agreement(fit: Fit, other: Fit | None) -> Check:
    if other is None:
        return Check("other-model", True, tr("There is no run of the other model to compare with."), checked=False)
    ours, theirs = effort_at_msy(fit), effort_at_msy(other)
    words = tr(
        "The other model puts the days at MSY from {low:,.0f} to {high:,.0f}; this one, at {days:,.0f}.",
        low=theirs.low,
        high=theirs.high,
        days=ours.median,
    )
    return Check("other-model", ours.median <= (theirs.high or 0), words)
