"""What a check can find, by code, and the English sentence for each.

The sentences are here because `Check.message` is public and the core stands alone. Nothing here is translated: a
program that speaks another language does that itself, from a check's `finding` and `figures`.
"""

from assessment_core.advice.situation import Check
from assessment_core.language import Later

SENTENCES = {
    "convergence/settled": Later("The fit has settled, also under other assumptions."),
    "convergence/no-ensemble": Later("This run does not carry the doubt in what is assumed. Run the fit again."),
    "interval-width/wide-days": Later(
        "The data say too little: the top of the range for the days at MSY is {ratio:.1f} times the bottom, "
        "and {most:g} is the most."
    ),
    "interval-width/wide-rate": Later(
        "The data say too little: the top of the range for the catch rate at MSY is {ratio:.1f} times the bottom, "
        "and {most:g} is the most."
    ),
    "interval-width/firm-days": Later(
        "The estimates are firm enough: the top of the range for the days at MSY is {ratio:.1f} times the bottom."
    ),
    "interval-width/firm-rate": Later(
        "The estimates are firm enough: the top of the range for the catch rate at MSY is {ratio:.1f} times the bottom."
    ),
    "residuals/no-runs": Later("The model follows the catch rate with no lasting misses."),
    "residuals/runs-in-rate": Later("The model misses the catch rate on one side for long stretches."),
    "residuals/runs-in-series": Later("The model misses {series} on one side for long stretches."),
    "retrospective/not-run": Later("The comparison with earlier fits was not run. Run the fit again with its checks."),
    "retrospective/higher": Later("Earlier fits would have put the stock {share:.0%} higher than this one does."),
    "retrospective/lower": Later("Earlier fits would have put the stock {share:.0%} lower than this one does."),
    "hindcast/not-run": Later("The test of its forecasts was not run. Run the fit again with its checks."),
    "hindcast/scored": Later(
        "Its forecasts of the catch rate miss by {score:.2f} times as much as guessing that nothing changes."
    ),
    "mostly-prior/assumed": Later("The result rests mostly on what was assumed, not on the data."),
    "mostly-prior/informed": Later("The data, not only the assumptions, decide the result."),
    "data-age/behind": Later("The run's data end in {end}, but the fishery has data to {newest}. Run the fit again."),
    "data-age/old": Later("The run's data end in {end}, over {years} years before {month}."),
    "data-age/recent": Later("The run's data end in {end}."),
    "data-age/no-first-month": Later("The run's data end in {end}. Their age is judged at adoption."),
    "index-age/ends-early": Later("The catch rate ends in {period}, well before the catches do."),
    "index-age/whole": Later("The catch rate runs as far as the catches."),
    "other-model/not-run": Later("There is no run of the other model to compare with."),
    "other-model/compared": Later(
        "The other model puts the days at MSY from {low:,.0f} to {high:,.0f}; this one, at {days:,.0f}."
    ),
    "risk/projected": Later(
        "The stock is under half its level at MSY in {risk:.1%} of months, give or take {error:.1%} (two standard "
        "errors). The two together, {upper:.1%}, must be under the bar of {bar:.0%}. It is over the bar for "
        "{unsafe:.0%} of the stocks that fit the data; {most:.0%} is the most."
    ),
    "risk/no-safe-rule": Later("No rule that was tried keeps the risk under the bar, even with far fewer days."),
    "effort-observed/compared": Later("The rule allows {days:,.0f} days a month; busy months have had {most:,.0f}."),
    "trigger-observed/compared": Later(
        "The trigger is {trigger:,.4g}; the lowest catch rate on record is {lowest:,.4g}."
    ),
    "fleet/compared": Later("The rule allows {days:,.0f} days a month; the registered fleet can fish {most:,.0f}."),
    "step/looser": Later("It loosens the present rule by {step:.0%}; one adoption may by {most:.0%}."),
    "step/not-looser": Later("It does not loosen the present rule."),
}


def check_of(finding: str, *, passed: bool, checked: bool = True, **figures: object) -> Check:
    """The check that made this finding. Its code is the finding's first part."""
    message = SENTENCES[finding].message.format(**figures)
    return Check(finding.partition("/")[0], passed, message, checked, finding, figures)
