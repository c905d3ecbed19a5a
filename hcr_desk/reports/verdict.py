"""An assessment's result in plain words."""

from assessment_core.size_model import SizeFit
from assessment_core.summaries import Estimate
from hcr_desk.fishery.months import Month

ESTIMATES = {
    "msy_kg_per_month": ("Maximum sustainable yield (MSY), kg a month", ",.0f"),
    "effort_msy_days": ("Effort at MSY, days a month", ",.0f"),
    "index_msy": ("Catch rate at MSY (the target), kg a day", ",.1f"),
    "index_trigger": ("Trigger, kg a day", ",.1f"),
    "index_limit": ("Limit, kg a day", ",.1f"),
    "ssb_over_ssb_msy": ("Spawning stock ÷ its level at MSY, last month", ".2f"),
    "f_over_f_msy": ("Fishing pressure ÷ its level at MSY, last month", ".2f"),
}
_RUNS_LEVEL = 0.01  # five sources are tested, so one in twenty would cry wolf


def interval(estimate: Estimate, pattern: str) -> str:
    return "–" if estimate.low is None else f"{estimate.low:{pattern}} to {estimate.high:{pattern}}"


def verdict(fit: SizeFit) -> tuple[str, str]:
    """A few sentences, and their tone."""
    if fit.by_mode:
        return (
            "This is a run by the mode. It is quick but biased: use it to compare settings, never for advice.",
            "caution",
        )
    if fit.faults:
        return "This fit has not converged. Its figures cannot be trusted or adopted.", "danger"
    stock, effort = fit.estimates["ssb_over_ssb_msy"], fit.estimates["effort_msy_days"]
    assert stock.low is not None and stock.high is not None and fit.below_limit_chance is not None
    where = "above" if stock.low > 1 else "below" if stock.high < 1 else "about"
    risk = (
        "under 1%"
        if fit.below_limit_chance < 0.01
        else "over 99%"
        if fit.below_limit_chance > 0.99
        else f"{fit.below_limit_chance:.0%}"
    )
    words = (
        f"In {Month.parse(fit.months[-1]).name} the spawning stock was {where} the level that gives the largest "
        "lasting "
        f"catch ({stock.median:.0%} of it). The chance that it was under half that level is {risk}. Recent effort, "
        f"{fit.status_quo_days:,.0f} days a month, is {fit.status_quo_days / effort.median:.0%} of the effort "
        "that gives that catch."
    )
    return words, "danger" if stock.median < 0.5 else "caution" if where == "below" or fit.status_quo_days > (
        effort.high or 0
    ) else "good"


def reservations(fit: SizeFit) -> list[str]:
    found = [*fit.faults, *fit.notes]
    if patterned := [
        name for name, entry in fit.residuals.items() if entry.runs_p is not None and entry.runs_p < _RUNS_LEVEL
    ]:
        found.append(
            f"The model misses in long runs for {' and '.join(patterned)}, so its intervals may be too narrow."
        )
    if fit.checks and (
        efforts := [run.estimates["effort_msy_days"] for run in fit.checks.sensitivities if run.settled]
    ):
        base = fit.checks.base.estimates.get("effort_msy_days")
        if base:
            found.append(
                f"Under other assumptions, effort at MSY is {min(efforts) / base:.1f} to "
                f"{max(efforts) / base:.1f} times "
                "as much. The intervals do not include that doubt."
            )
    return found
